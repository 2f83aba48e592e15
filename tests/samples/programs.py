"""True laws about loops, comprehensions and records, which the prover must close with no hints."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import Enum
from functools import reduce
from itertools import pairwise
from typing import Annotated, Literal, NamedTuple, TypeVar

from laws import Nat, UpTo, equal, law

T = TypeVar("T")


def total(xs):
    s = 0
    for x in xs:
        s += x
    return s


def doubled(xs):
    out = []
    for x in xs:
        out.append(2 * x)
    return out


def contains(xs, wanted):
    for x in xs:
        if x == wanted:
            return True
    return False


def first_negative(xs):
    for x in xs:
        if x < 0:
            return x
    return None


def largest(xs):
    best = xs[0]
    for x in xs[1:]:
        if x > best:
            best = x
    return best


def running_sums(xs):
    out, s = [], 0
    for x in xs:
        s += x
        out.append(s)
    return out


def unique(xs):
    seen = []
    for x in xs:
        if x not in seen:
            seen.append(x)
    return seen


def split(xs):
    evens, odds = [], []
    for x in xs:
        if x % 2 == 0:
            evens.append(x)
        else:
            odds.append(x)
    return evens, odds


def flipped(xs):
    out = []
    for x in xs:
        out = [x, *out]
    return out


def fib(n):
    return n if n < 2 else fib(n - 1) + fib(n - 2)


def fib_by_loop(n):
    a, b = 0, 1
    for _ in range(n):
        a, b = b, a + b
    return a


def factorial(n):
    return 1 if n == 0 else n * factorial(n - 1)


def factorial_by_loop(n):
    product = 1
    for i in range(1, n + 1):
        product *= i
    return product


def count_down(n):
    steps = 0
    while n > 0:
        n -= 1
        steps += 1
    return steps


def clamp(x, low=0, high=10):
    if x < low:
        return low
    return high if x > high else x


def quicksort(xs):
    if not xs:
        return []
    pivot, *rest = xs
    return [
        *quicksort([x for x in rest if x < pivot]),
        pivot,
        *quicksort([x for x in rest if x >= pivot]),
    ]


def gcd(a, b):
    return a if b == 0 else gcd(b, a % b)


class Light(Enum):
    RED = 1
    AMBER = 2
    GREEN = 3


def following(light):
    match light:
        case Light.RED:
            return Light.GREEN
        case Light.GREEN:
            return Light.AMBER
        case Light.AMBER:
            return Light.RED


class Vector(NamedTuple):
    x: int
    y: int


@dataclass
class Item:
    price: Nat
    count: Nat = 1

    @property
    def cost(self):
        return self.price * self.count


@dataclass(frozen=True)
class Node:
    left: Node | None
    key: int
    right: Node | None


def size(t):
    return 0 if t is None else size(t.left) + 1 + size(t.right)


def height(t):
    return 1 + max(height(t.left), height(t.right)) if t else 0


def keys(t):
    return [] if t is None else [*keys(t.left), t.key, *keys(t.right)]


def mirrored(t):
    match t:
        case None:
            return None
        case Node(left, key, right):
            return Node(mirrored(right), key, mirrored(left))


def inserted(t, key):
    if t is None:
        return Node(None, key, None)
    if key < t.key:
        return replace(t, left=inserted(t.left, key))
    return Node(t.left, t.key, inserted(t.right, key)) if key > t.key else t


def found(t, key):
    if t is None:
        return False
    return key == t.key or found(t.left if key < t.key else t.right, key)


@dataclass(frozen=True)
class Number:
    value: Nat


@dataclass(frozen=True)
class Plus:
    left: Number | Plus
    right: Number | Plus


def value_of(e):
    if isinstance(e, Number):
        return e.value
    return value_of(e.left) + value_of(e.right)


def swapped(e):
    match e:
        case Number():
            return e
        case Plus(left=a, right=b):
            return Plus(swapped(b), swapped(a))


@law
def a_loop_sums(xs: list[int]):
    return equal(total(xs), sum(xs))


@law
def sums_add(xs: list[int], ys: list[int]):
    return equal(total(xs + ys), total(xs) + total(ys))


@law
def doubling_doubles_the_sum(xs: list[int]):
    return equal(sum(doubled(xs)), 2 * sum(xs))


@law
def a_loop_is_a_comprehension(xs: list[int]):
    return equal(doubled(xs), [x + x for x in xs])


@law
def a_search_is_in(xs: list[int], x: int):
    return equal(contains(xs, x), x in xs)


@law
def what_is_found_is_negative(xs: list[int]):
    x = first_negative(xs)
    return all(y >= 0 for y in xs) if x is None else x < 0 and x in xs


@law(when=lambda xs: len(xs) > 0)
def a_loop_finds_the_maximum(xs: list[int]):
    return equal(largest(xs), max(xs))


@law(when=lambda xs: xs)
def the_maximum_is_an_element(xs: list[int]):
    return max(xs) in xs and min(xs) <= max(xs)


@law(when=lambda xs, x: x in xs)
def nothing_is_above_the_maximum(xs: list[int], x: int):
    return x <= max(xs)


@law
def running_sums_keep_the_length(xs: list[int]):
    return equal(len(running_sums(xs)), len(xs))


@law
def unique_keeps_the_members(xs: list[int], x: int):
    return equal(x in unique(xs), x in xs)


@law
def splitting_loses_nothing(xs: list[int]):
    evens, odds = split(xs)
    return equal(len(evens) + len(odds), len(xs)) and all(x % 2 == 0 for x in evens)


@law
def a_loop_reverses(xs: list[T]):
    return equal(flipped(xs), xs[::-1])


@law
def reversing_twice(xs: list[T]):
    return equal(list(reversed(xs[::-1])), xs)


@law
def reversing_keeps_the_sum(xs: tuple[int, ...]):
    return equal(sum(reversed(xs)), sum(xs))


@law
def slices_make_the_whole(xs: list[T], k: int):
    return equal(xs[:k] + xs[k:], xs)


@law
def evens_and_odds(xs: list[T]):
    return equal(len(xs[::2]) + len(xs[1::2]), len(xs))


@law
def the_last_is_what_was_added(xs: list[T], x: T):
    return equal([*xs, x][-1], x) and equal([*xs, x][:-1], xs)


@law(when=lambda xs, i: i < len(xs))
def an_index_gives_a_member(xs: list[int], i: Nat):
    return xs[i] in xs


@law
def counts_add(xs: list[int], ys: list[int], x: int):
    return equal((xs + ys).count(x), xs.count(x) + ys.count(x))


@law
def counted_is_present(xs: list[int], x: int):
    return equal(xs.count(x) > 0, x in xs)


@law
def zip_takes_the_shorter(xs: list[int], ys: list[T]):
    return equal(len(list(zip(xs, ys, strict=False))), min(len(xs), len(ys)))


@law
def de_morgan(p: Callable[[T], bool], xs: list[T]):
    return equal(not any(p(x) for x in xs), all(not p(x) for x in xs))


@law
def filtering_twice(xs: list[int]):
    kept = [x for x in xs if x > 0]
    return equal([x for x in kept if x > 0], kept) and len(kept) <= len(xs)


@law
def naturals_sum_to_a_natural(xs: list[Nat]):
    return sum(xs) >= 0


@law
def the_triangle_inequality(xs: list[int]):
    return abs(sum(xs)) <= sum(abs(x) for x in xs)


@law
def flattening_adds_lengths(rows: list[list[int]]):
    return equal(len([x for row in rows for x in row]), sum(len(row) for row in rows))


@law
def reducing_sums(xs: list[int]):
    return equal(reduce(lambda a, b: a + b, xs, 0), sum(xs))


@law
def sorting_sorts(xs: list[int]):
    return len(sorted(xs)) == len(xs) and sum(sorted(xs)) == sum(xs)


@law(when=lambda xs: xs != [])
def differences_telescope(xs: list[int]):
    return equal(sum(b - a for a, b in pairwise(xs)), xs[-1] - xs[0])


@law
def gauss(n: Nat):
    return equal(sum(range(n + 1)), n * (n + 1) // 2)


@law
def powers_of_two_add_up(n: Annotated[Nat, UpTo(200)]):
    return equal(sum(2**i for i in range(n)), 2**n - 1)


@law
def powers_outgrow(n: Nat):
    return n < 2**n


@law
def fibonacci_two_ways(n: Annotated[Nat, UpTo(15)]):
    return equal(fib_by_loop(n), fib(n))


@law
def factorial_two_ways(n: Nat):
    return equal(factorial_by_loop(n), factorial(n))


@law
def a_while_loop_counts(n: Nat):
    return equal(count_down(n), n)


@law
def clamping_is_idempotent(x: int):
    return equal(clamp(clamp(x), high=10), clamp(x))


@law
def quicksort_ends(xs: list[int]):
    return equal(bool(quicksort(xs)), bool(xs))


@law
def a_gcd_is_natural(a: Nat, b: Nat):
    return gcd(a, b) >= 0


@law(when=lambda b: b != 0)
def division_leaves_a_remainder(a: int, b: int):
    return equal(a // b * b + a % b, a)


@law
def lights_cycle(light: Light):
    return following(following(following(light))) is light


@law
def signs_square_to_one(sign: Literal[-1, 1], unit: Literal["m", "km"]):
    return sign * sign == 1 and unit[-1] == "m"


@law
def a_default_stands_in(x: int | None):
    return (x or 0) == (0 if x is None else x)


@law
def a_named_tuple_unpacks(v: Vector):
    x, y = v
    return equal(Vector(y=y, x=x), v) and v[0] == v.x


@law
def a_bill_is_never_negative(items: list[Item]):
    return sum(each.cost for each in items) >= 0


@law
def a_list_is_no_tuple(xs: list[int]):
    return xs != tuple(xs)


@law
def text_lengths_add(s: str, t: str):
    return equal(len(s + t), len(s) + len(t))


@law
def keys_are_as_many_as_nodes(t: Node | None):
    return equal(len(keys(t)), size(t))


@law
def a_tree_is_no_higher_than_large(t: Node | None):
    return height(t) <= size(t)


@law
def mirroring_twice(t: Node | None):
    return equal(mirrored(mirrored(t)), t)


@law
def mirroring_reverses_the_keys(t: Node | None):
    return equal(keys(mirrored(t)), keys(t)[::-1])


@law
def what_is_inserted_is_found(t: Node | None, key: int, other: int):
    return equal(found(inserted(t, key), other), other == key or found(t, other))


@law
def a_node_has_a_size(t: Node):
    return size(t) >= 1


@law
def swapping_keeps_the_value(e: Number | Plus):
    return equal(value_of(swapped(e)), value_of(e))


@law
def naturals_at_any_depth(e: Number | Plus):
    return value_of(e) >= 0
