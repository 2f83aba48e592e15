"""What Python's built-in operations compute, as recursions that are read like any.

What may raise is the caller's to demand, but in those that take a function.
Tests compare each of these with Python itself.
"""

from collections.abc import Callable
from typing import Any

Items = tuple[Any, ...]


def take(n: int, xs: Items) -> Items:
    return (xs[0], *take(n - 1, xs[1:])) if xs and n > 0 else ()


def drop(n: int, xs: Items) -> Items:
    return drop(n - 1, xs[1:]) if xs and n > 0 else xs


def every(step: int, skipped: int, xs: Items) -> Items:
    if not xs:
        return ()
    if skipped > 0:
        return every(step, skipped - 1, xs[1:])
    return (xs[0], *every(step, step - 1, xs[1:]))


def front(xs: Items) -> Items:
    return (xs[0], *front(xs[1:])) if len(xs) > 1 else ()


def last(xs: Items) -> Any:
    return last(xs[1:]) if len(xs) > 1 else xs[0]


def nth(xs: Items, n: int) -> Any:
    return nth(xs[1:], n - 1) if xs and n > 0 else xs[0]


def backwards(xs: Items) -> Items:
    return backwards(xs[1:]) + (xs[0],) if xs else ()


def pairs(xs: Items, ys: Items) -> Items:
    return ((xs[0], ys[0]), *pairs(xs[1:], ys[1:])) if xs and ys else ()


def numbered(n: int, xs: Items) -> Items:
    return ((n, xs[0]), *numbered(n + 1, xs[1:])) if xs else ()


def greatest(xs: Items) -> Any:
    return max(xs[0], greatest(xs[1:])) if len(xs) > 1 else xs[0]


def least(xs: Items) -> Any:
    return min(xs[0], least(xs[1:])) if len(xs) > 1 else xs[0]


def position(x: Any, xs: Items) -> int:
    return 1 + position(x, xs[1:]) if xs and xs[0] != x else 0


def different(xs: Items) -> int:
    return different(xs[1:]) + (xs[0] not in xs[1:]) if xs else 0


def insert(x: int, xs: Items) -> Items:
    return (xs[0], *insert(x, xs[1:])) if xs and xs[0] < x else (x, *xs)


def in_order(xs: Items) -> Items:
    return insert(xs[0], in_order(xs[1:])) if xs else ()


def repeated(xs: Items, n: int) -> Items:
    return xs + repeated(xs, n - 1) if n > 0 else ()


def power(base: int, n: int) -> int:
    return base * power(base, n - 1) if n > 0 else 1


def updated(xs: Items, n: int, x: Any) -> Items:
    if not xs:
        return ()
    return (xs[0], *updated(xs[1:], n - 1, x)) if n > 0 else (x, *xs[1:])


def spread(step: int, skipped: int, xs: Items, ys: Items) -> Items:
    """Put `ys` at the indices that `every` picks."""
    if not xs or not ys:
        return xs
    if skipped > 0:
        return (xs[0], *spread(step, skipped - 1, xs[1:], ys))
    return (ys[0], *spread(step, step - 1, xs[1:], ys[1:]))


def occurs(part: Items, xs: Items) -> bool:
    return take(len(part), xs) == part or (len(xs) > 0 and occurs(part, xs[1:]))


def identity(x: Any) -> Any:
    return x


def runs(key: Callable[[Any], Any], xs: Items) -> Items:
    """Return what `groupby` gives: each key, with the neighbours that have it."""
    if not xs:
        return ()
    first, later = key(xs[0]), runs(key, xs[1:])
    if later and later[0][0] == first:
        return ((first, (xs[0], *later[0][1])), *later[1:])
    return ((first, (xs[0],)), *later)


def takewhile(test: Callable[[Any], Any], xs: Items) -> Items:
    return (xs[0], *takewhile(test, xs[1:])) if xs and test(xs[0]) else ()


def dropwhile(test: Callable[[Any], Any], xs: Items) -> Items:
    return dropwhile(test, xs[1:]) if xs and test(xs[0]) else xs


def common_bits(a: int, b: int) -> int:
    """Return `a & b`. Only -1 and 0 stay as they are when they are halved."""
    if -1 <= a <= 0:
        return b if a else 0
    return 2 * common_bits(a // 2, b // 2) + (b % 2 if a % 2 else 0)


def bit_count(n: int) -> int:
    return n % 2 + bit_count(n // 2) if n > 0 else 0


def bit_length(n: int) -> int:
    return 1 + bit_length(n // 2) if n > 0 else 0


def binary_digits(n: int) -> Items:
    """Return the codes of a natural number's digits. That of "0" is 48."""
    return (*binary_digits(n // 2), 48 + n % 2) if n > 1 else (48 + n,)
