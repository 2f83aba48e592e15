"""Lemmas about Python's own operations, in the words of reader/prelude.py.

None is trusted. Each is proved, from those above it, in every run that uses it. The solver applies
a lemma where it meets the left side of its equation, or else the first calls in it.
"""

from collections.abc import Callable
from typing import Any, TypeVar

from laws._engine.language.domains import Nat
from laws._engine.language.law import Function, Law
from laws._engine.language.values import Stream
from laws._engine.reader.prelude import (
    backwards,
    drop,
    every,
    front,
    greatest,
    in_order,
    insert,
    last,
    least,
    nth,
    numbered,
    pairs,
    position,
    power,
    repeated,
    spread,
    take,
    updated,
)

from ..theory.operations import prefixes, suffixes

T = TypeVar("T")
U = TypeVar("U")
Items = tuple[T, ...]
Numbers = tuple[int, ...]

LEMMAS: list[Law] = []


def lemma(when: Callable[..., Any] | None = None) -> Callable[[Function], Law]:
    def add(function: Function) -> Law:
        LEMMAS.append(Law(function, when))
        return LEMMAS[-1]

    return add


def meets(one: object, other: object) -> bool:
    """Say nothing, but have the solver apply a lemma only where it meets both of these."""
    return one == one and other == other


def agreed(xs: Items[T], ys: Items[T]) -> int:
    """Return how many elements two lists have alike at their start."""
    return 1 + agreed(xs[1:], ys[1:]) if xs and ys and xs[0] == ys[0] else 0


def joined(xss: Items[Items[T]]) -> Items[T]:
    """Return what `"".join` does, for a string is read as a list."""
    whole: Items[T] = ()
    for xs in xss:
        whole += xs
    return whole


# Lengths


@lemma()
def len_of_take(n: int, xs: Items[T]) -> bool:
    return len(take(n, xs)) == max(0, min(n, len(xs)))


@lemma()
def len_of_a_prefix(zs: Stream[T], n: Nat) -> bool:
    return len(zs.take(n)) == n


@lemma()
def len_of_drop(n: int, xs: Items[T]) -> bool:
    return len(drop(n, xs)) == max(0, len(xs) - max(0, n))


@lemma()
def len_of_front(xs: Items[T]) -> bool:
    return len(front(xs)) == max(0, len(xs) - 1)


@lemma()
def len_of_reversed(xs: Items[T]) -> bool:
    return len(backwards(xs)) == len(xs)


@lemma()
def len_of_zip(xs: Items[T], ys: Items[U]) -> bool:
    return len(pairs(xs, ys)) == min(len(xs), len(ys))


@lemma()
def len_of_enumerate(n: int, xs: Items[T]) -> bool:
    return len(numbered(n, xs)) == len(xs)


@lemma()
def len_of_updated(xs: Items[T], n: int, x: T) -> bool:
    return len(updated(xs, n, x)) == len(xs)


@lemma()
def len_of_spread(step: int, skipped: int, xs: Items[T], ys: Items[T]) -> bool:
    return len(spread(step, skipped, xs, ys)) == len(xs)


@lemma(lambda step: step > 0)
def len_of_a_stepped_slice(step: int, skipped: Nat, xs: Items[T]) -> bool:
    n = len(every(step, skipped, xs))
    return skipped + step * n >= len(xs) and (n == 0 or skipped + step * (n - 1) < len(xs))


@lemma()
def len_of_repeated(xs: Items[T], n: int) -> bool:
    return len(repeated(xs, n)) == len(xs) * max(0, n)


@lemma()
def len_of_insert(x: int, xs: Numbers) -> bool:
    return len(insert(x, xs)) == len(xs) + 1


@lemma()
def len_of_sorted(xs: Numbers) -> bool:
    return len(in_order(xs)) == len(xs)


# Elements by their indices


@lemma(lambda xs: len(xs) == 0)
def joined_to_nothing(xs: Items[T], ys: Items[T]) -> bool:
    return xs + ys == ys


# Here and below, a premise leaves out the case that would only give the same index in a new way.
@lemma(lambda xs, ys, i: len(xs) > 0 and i < len(xs) + len(ys))
def item_of_joined(xs: Items[T], ys: Items[T], i: Nat) -> bool:
    return nth(xs + ys, i) == (nth(xs, i) if i < len(xs) else nth(ys, i - len(xs)))


@lemma(lambda n, xs, i: i < n and i < len(xs))
def item_of_take(n: int, xs: Items[T], i: Nat) -> bool:
    return nth(take(n, xs), i) == nth(xs, i)


@lemma(lambda n, xs, i: n > 0 and i + n < len(xs))
def item_of_drop(n: int, xs: Items[T], i: Nat) -> bool:
    return nth(drop(n, xs), i) == nth(xs, i + n)


@lemma(lambda xs, i: i + 1 < len(xs))
def item_of_front(xs: Items[T], i: Nat) -> bool:
    return nth(front(xs), i) == nth(xs, i)


@lemma(lambda xs: len(xs) > 0)
def last_item(xs: Items[T]) -> bool:
    return last(xs) == nth(xs, len(xs) - 1)


@lemma(lambda xs: len(xs) > 1)
def last_item_but_one(xs: Items[T]) -> bool:
    return last(front(xs)) == nth(xs, len(xs) - 2)


@lemma(lambda xs, i: i < len(xs))
def item_of_reversed(xs: Items[T], i: Nat) -> bool:
    return nth(backwards(xs), i) == nth(xs, len(xs) - 1 - i)


@lemma(lambda xs, ys, i: i < len(xs) and i < len(ys))
def item_of_zip(xs: Items[T], ys: Items[U], i: Nat) -> bool:
    return nth(pairs(xs, ys), i) == (nth(xs, i), nth(ys, i))


@lemma(lambda xs, ys, i: i < len(xs) and i < len(ys) and meets(pairs(xs, ys), nth(xs, i)))
def zip_has_each_item(xs: Items[T], ys: Items[U], i: Nat) -> bool:
    return nth(pairs(xs, ys), i) == (nth(xs, i), nth(ys, i))


@lemma(lambda xs, i: i < len(xs))
def item_of_enumerate(n: int, xs: Items[T], i: Nat) -> bool:
    return nth(numbered(n, xs), i) == (n + i, nth(xs, i))


@lemma(lambda xs, i: i < len(xs))
def item_of_updated(xs: Items[T], n: Nat, x: T, i: Nat) -> bool:
    return nth(updated(xs, n, x), i) == (x if i == n else nth(xs, i))


@lemma(lambda step, skipped, xs, i: step > 0 and skipped + step * i < len(xs))
def item_of_a_stepped_slice(step: int, skipped: Nat, xs: Items[T], i: Nat) -> bool:
    return nth(every(step, skipped, xs), i) == nth(xs, skipped + step * i)


@lemma(lambda xs, i: i < len(xs))
def item_of_spread(skipped: Nat, xs: Items[T], ys: Items[T], i: Nat) -> bool:
    new = skipped <= i < skipped + 2 * len(ys) and (i - skipped) % 2 == 0
    return nth(spread(2, skipped, xs, ys), i) == (
        nth(ys, (i - skipped) // 2) if new else nth(xs, i)
    )


@lemma(lambda n, i: i < n)
def item_of_repeated(x: T, n: int, i: Nat) -> bool:
    return nth(repeated((x,), n), i) == x


@lemma(lambda xss: all(len(xs) == 1 for xs in xss))
def len_of_joined_letters(xss: Items[Items[T]]) -> bool:
    return len(joined(xss)) == len(xss)


@lemma(lambda xss, i: i < len(xss) and all(len(xs) == 1 for xs in xss))
def item_of_joined_letters(xss: Items[Items[T]], i: Nat) -> bool:
    return nth(joined(xss), i) == nth(xss, i)[0]


@lemma()
def lists_differ_somewhere(xs: Items[T], ys: Items[T]) -> bool:
    i = agreed(xs, ys)
    return (0 <= i < len(xs) and len(xs) == len(ys) and nth(xs, i) != nth(ys, i)) or (
        len(xs) != len(ys) or xs == ys
    )


@lemma()
def equal_lists_are_as_long(xs: Items[T], ys: Items[T]) -> bool:
    return xs != ys or 0 <= len(xs) <= len(ys) <= len(xs)


# `nth(xs, 0)` would be read as `xs[0]` at once, so the index is a variable.
@lemma(lambda i: i == 0)
def first_and_rest_by_place(xs: Items[T], i: int) -> bool:
    return not xs or (xs[0] == nth(xs, i) and xs[1:] == drop(1, xs) and xs == (xs[0], *xs[1:]))


# Parts of lists


@lemma(lambda n: n <= 0)
def taking_none(n: int, xs: Items[T]) -> bool:
    return take(n, xs) == ()


@lemma(lambda n, xs: n >= len(xs))
def taking_all(n: int, xs: Items[T]) -> bool:
    return take(n, xs) == xs


@lemma(lambda n: n <= 0)
def dropping_none(n: int, xs: Items[T]) -> bool:
    return drop(n, xs) == xs


@lemma(lambda n, xs: n >= len(xs))
def dropping_all(n: int, xs: Items[T]) -> bool:
    return drop(n, xs) == ()


@lemma()
def take_of_joined(n: int, xs: Items[T], ys: Items[T]) -> bool:
    return take(n, xs + ys) == take(n, xs) + take(n - len(xs), ys)


@lemma()
def drop_of_joined(n: int, xs: Items[T], ys: Items[T]) -> bool:
    return drop(n, xs + ys) == drop(n, xs) + drop(n - len(xs), ys)


@lemma(lambda n, xs: meets(take(n, xs), drop(n, xs)))
def take_then_drop(n: int, xs: Items[T]) -> bool:
    return take(n, xs) + drop(n, xs) == xs


@lemma(lambda xs, i, j: j == i + 1 and i < len(xs) and meets(take(i, xs), take(j, xs)))
def taking_one_more(xs: Items[T], i: Nat, j: int) -> bool:
    return take(j, xs) == take(i, xs) + (nth(xs, i),)


@lemma(lambda xs, i, j: j == i + 1 and i < len(xs) and meets(drop(i, xs), drop(j, xs)))
def dropping_one_more(xs: Items[T], i: Nat, j: int) -> bool:
    return drop(i, xs) == (nth(xs, i), *drop(j, xs))


@lemma(lambda xs, i, j: j == i + 1 and i < len(xs) and meets(take(i, xs), drop(j, xs)))
def around_an_item(xs: Items[T], i: Nat, j: int) -> bool:
    return take(i, xs) + (nth(xs, i), *drop(j, xs)) == xs


@lemma(lambda xs: meets(front(xs), front(xs)))
def front_then_last(xs: Items[T]) -> bool:
    return not xs or front(xs) + (last(xs),) == xs


@lemma(lambda xs, x: meets(front(xs), xs + (x,)))
def one_more_at_the_end(xs: Items[T], x: T) -> bool:
    return 0 <= len(xs) < len(xs + (x,))


@lemma()
def reversed_of_joined(xs: Items[T], ys: Items[T]) -> bool:
    return backwards(xs + ys) == backwards(ys) + backwards(xs)


@lemma()
def reversed_of_one_more(x: T, xs: Items[T]) -> bool:
    return backwards((x, *xs)) == backwards(xs) + (x,)


@lemma()
def reversed_twice(xs: Items[T]) -> bool:
    return backwards(backwards(xs)) == xs


@lemma()
def len_of_prefixes(xs: Items[T]) -> bool:
    return len(prefixes(xs)) == len(xs) + 1


@lemma()
def len_of_suffixes(xs: Items[T]) -> bool:
    return len(suffixes(xs)) == len(xs) + 1


@lemma(lambda xs, i: i <= len(xs))
def item_of_prefixes(xs: Items[T], i: Nat) -> bool:
    return nth(prefixes(xs), i) == take(i, xs)


@lemma(lambda xs, i: i <= len(xs))
def item_of_suffixes(xs: Items[T], i: Nat) -> bool:
    return nth(suffixes(xs), i) == drop(i, xs)


# Searching and sorting


@lemma(lambda xs, x: meets(xs.count(x), x in xs))
def counted_if_in(xs: Items[T], x: T) -> bool:
    return (xs.count(x) > 0) == (x in xs)


@lemma()
def index_finds_it(x: T, xs: Items[T]) -> bool:
    i = position(x, xs)
    return i >= 0 and (
        (i < len(xs) and nth(xs, i) == x and x in xs) or (i == len(xs) and x not in xs)
    )


@lemma(lambda x, xs, i: i < position(x, xs) and meets(position(x, xs), nth(xs, i)))
def index_finds_the_first(x: T, xs: Items[T], i: Nat) -> bool:
    return nth(xs, i) != x


@lemma()
def index_in_joined(x: T, xs: Items[T], ys: Items[T]) -> bool:
    return position(x, xs + ys) == position(x, xs) + (0 if x in xs else position(x, ys))


@lemma(lambda xs: len(xs) > 0 and meets(greatest(xs), greatest(xs)))
def max_is_in(xs: Numbers) -> bool:
    return greatest(xs) in xs


@lemma(lambda xs: len(xs) > 0 and meets(least(xs), least(xs)))
def min_is_in(xs: Numbers) -> bool:
    return least(xs) in xs


@lemma(lambda xs, i: i < len(xs) and meets(greatest(xs), nth(xs, i)))
def max_bounds_each(xs: Numbers, i: Nat) -> bool:
    return nth(xs, i) <= greatest(xs)


@lemma(lambda xs, i: i < len(xs) and meets(least(xs), nth(xs, i)))
def min_bounds_each(xs: Numbers, i: Nat) -> bool:
    return least(xs) <= nth(xs, i)


@lemma(lambda xs, ys: len(xs) > 0 and len(ys) > 0)
def max_of_joined(xs: Numbers, ys: Numbers) -> bool:
    return greatest(xs + ys) == max(greatest(xs), greatest(ys))


@lemma(lambda xs, ys: len(xs) > 0 and len(ys) > 0)
def min_of_joined(xs: Numbers, ys: Numbers) -> bool:
    return least(xs + ys) == min(least(xs), least(ys))


@lemma()
def count_of_insert(x: int, xs: Numbers, y: int) -> bool:
    return insert(x, xs).count(y) == xs.count(y) + (x == y)


@lemma()
def count_of_sorted(xs: Numbers, y: int) -> bool:
    return in_order(xs).count(y) == xs.count(y)


@lemma()
def in_insert(x: int, xs: Numbers, y: int) -> bool:
    return (y in insert(x, xs)) == (x == y or y in xs)


@lemma(lambda xs, y: meets(in_order(xs), y in xs))
def in_before_sorting(xs: Numbers, y: int) -> bool:
    return (y in xs) == (y in in_order(xs))


@lemma()
def in_sorted(xs: Numbers, y: int) -> bool:
    return (y in in_order(xs)) == (y in xs)


def rising(xs: Numbers) -> bool:
    return len(xs) < 2 or (xs[0] <= xs[1] and rising(xs[1:]))


@lemma(lambda xs: rising(xs))
def insert_keeps_rising(x: int, xs: Numbers) -> bool:
    return rising(insert(x, xs))


@lemma(lambda xs: meets(in_order(xs), in_order(xs)))
def sorted_rises(xs: Numbers) -> bool:
    return rising(in_order(xs))


@lemma(lambda xs, j: rising(xs) and j < len(xs) and meets(rising(xs), nth(xs, j)))
def rising_from_the_first(xs: Numbers, j: Nat) -> bool:
    return xs[0] <= nth(xs, j)


@lemma(
    lambda xs, i, j: rising(xs) and i <= j < len(xs) and meets((rising(xs), nth(xs, i)), nth(xs, j))
)
def rising_throughout(xs: Numbers, i: Nat, j: Nat) -> bool:
    return nth(xs, i) <= nth(xs, j)


# Powers


@lemma(lambda base, k, n: k == n // 2 and meets(power(base, k), power(base, n)))
def power_by_halves(base: int, k: Nat, n: int) -> bool:
    square = power(base, k) * power(base, k)
    return power(base, n) == (base * square if n % 2 else square)


@lemma(lambda base: base >= 1)
def power_is_positive(base: int, n: int) -> bool:
    return power(base, n) >= 1


@lemma(lambda base, k, n: base >= 2 and k < n and meets(power(base, k), power(base, n)))
def powers_grow(base: int, k: Nat, n: int) -> bool:
    return 2 * power(base, k) <= power(base, n)


@lemma(
    lambda base, square, k, n: (
        square == base * base and k == n // 2 and meets(power(square, k), power(base, n))
    )
)
def power_of_a_square(base: int, square: int, k: Nat, n: Nat) -> bool:
    return power(base, n) == (base * power(square, k) if n % 2 else power(square, k))
