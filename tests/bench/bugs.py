"""False laws, each with the smallest input that refutes it.

They are written after the shrinking challenge, John Hughes's *How to Specify It*, and the false
problems of TIP.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated

from laws import Nat, UpTo, equal, law

# By law: the size of its smallest counterexample, as docs/reference/inputs.md counts sizes.
SMALLEST = {}


def false(size, when=None):
    def decorate(function):
        SMALLEST[function.__name__] = size
        return law(when=when)(function)

    return decorate


@false(3)
def reversing_changes_nothing(xs: list[int]):
    return equal(xs[::-1], xs)


@false(5)
def fewer_than_three_distinct(xs: list[int]):
    return len(set(xs)) < 3


@false(12)
def a_union_is_small(rows: list[list[int]]):
    return len({x for row in rows for x in row}) < 5


@false(12)
def nested_lists_are_short(rows: list[list[None]]):
    return sum(map(len, rows)) <= 10


@false(901)
def nothing_reaches_900(xs: list[Annotated[Nat, UpTo(1000)]]):
    return max(xs, default=0) < 900


@false(2, when=lambda xs, i: i < len(xs))
def deleting_removes_it(xs: list[int], i: Nat):
    return xs[i] not in xs[:i] + xs[i + 1 :]


@false(3, when=lambda xs: all(x < len(xs) for x in xs))
def no_two_point_at_each_other(xs: list[Nat]):
    return all(xs[j] != i for i, j in enumerate(xs) if i != j)


@false(20)
def large_numbers_differ(a: Nat, b: Nat):
    return a < 10 or a != b


@false(19)
def large_numbers_are_not_neighbours(a: Nat, b: Nat):
    return a < 10 or abs(a - b) != 1


@false(3)
def dropping_twice(n: Nat, xs: list[Nat]):
    return equal(xs[n:][n:], xs[n:])


def spin(n, xs):
    return xs[n:] + xs[:n]


@false(
    14,
    when=lambda n, k, xs, ys: (
        n < len(xs)
        and k < len(ys)
        and xs == ys
        and spin(1, xs) != xs
        and spin(n, xs) == spin(k, ys)
    ),
)
def rotation_is_injective(n: Nat, k: Nat, xs: list[Nat], ys: list[Nat]):
    return equal(n, k)


@false(3)
def appending_commutes(s: str, t: str):
    return equal(s + t, t + s)


@false(2)
def splitting_and_joining(s: str):
    return equal(" ".join(s.split()), s)


@false(3)
def merging_commutes(a: dict[int, int], b: dict[int, int]):
    return equal(a | b, b | a)


@false(1)
def difference_commutes(a: set[int], b: set[int]):
    return equal(a - b, b - a)


@false(1)
def adding_zero_keeps_the_sign(x: float):
    return math.isnan(x) or math.copysign(1, x + 0.0) == math.copysign(1, x)


@false(3)
def filtering_commutes_with_mapping(f: Callable[[int], int], xs: list[int]):
    return equal([f(x) for x in xs if x >= 0], [y for y in map(f, xs) if y >= 0]) or len(xs) < 2


@dataclass(frozen=True)
class Add:
    left: int | Add | Div
    right: int | Add | Div


@dataclass(frozen=True)
class Div:
    left: int | Add | Div
    right: int | Add | Div


def no_literal_zero(e):
    if isinstance(e, int):
        return True
    return not (isinstance(e, Div) and e.right == 0) and all(map(no_literal_zero, vars(e).values()))


def value(e):
    if isinstance(e, int):
        return e
    a, b = value(e.left), value(e.right)
    return None if None in (a, b) else a + b if isinstance(e, Add) else a // b if b else None


@false(2, when=no_literal_zero)
def no_division_by_zero(e: int | Add | Div):
    return value(e) is not None


@dataclass(frozen=True)
class Node:
    left: Node | None
    key: int
    item: int
    right: Node | None


def pairs(t):
    return [] if t is None else [*pairs(t.left), (t.key, t.item), *pairs(t.right)]


def valid(t):
    keys = [key for key, _ in pairs(t)]
    return keys == sorted(set(keys))


def insert_keeping_the_old(key, item, t):
    if t is None:
        return Node(None, key, item, None)
    if key < t.key:
        return Node(insert_keeping_the_old(key, item, t.left), t.key, t.item, t.right)
    return (
        Node(t.left, t.key, t.item, insert_keeping_the_old(key, item, t.right))
        if key > t.key
        else t
    )


def delete_losing_the_top(key, t):
    if t is None or key != t.key:
        return t and delete_losing_the_top(key, t.left if key < t.key else t.right)
    return t.left or t.right


def union_by_roots(a, b):
    if a is None or b is None:
        return a or b
    if a.key > b.key:
        return union_by_roots(b, a)
    if a.key == b.key:
        return Node(union_by_roots(a.left, b.left), a.key, a.item, union_by_roots(a.right, b.right))
    return Node(
        a.left, a.key, a.item, Node(union_by_roots(a.right, b.left), b.key, b.item, b.right)
    )


@false(2, when=lambda t: valid(t))
def inserting_overwrites(key: int, item: int, t: Node | None):
    return equal(dict(pairs(insert_keeping_the_old(key, item, t))), dict(pairs(t)) | {key: item})


@false(2, when=lambda t: valid(t))
def deleting_keeps_the_rest(key: int, t: Node | None):
    return equal(pairs(delete_losing_the_top(key, t)), [x for x in pairs(t) if x[0] != key])


@false(4, when=lambda a, b: valid(a) and valid(b))
def a_union_is_valid(a: Node | None, b: Node | None):
    return valid(union_by_roots(a, b))


def spine(t):
    return 0 if t is None else 1 + spine(t.left)


@false(9)
def never_nine_nodes_with_a_spine_of_four(t: Node | None):
    return (len(pairs(t)), spine(t)) != (9, 4)
