"""What Python's built-in operations compute, as recursions that are read like any.

What may raise is the caller's to demand. Tests compare each of these with Python itself.
"""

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
    """Put `ys` in the places that `every` picks."""
    if not xs or not ys:
        return xs
    if skipped > 0:
        return (xs[0], *spread(step, skipped - 1, xs[1:], ys))
    return (ys[0], *spread(step, step - 1, xs[1:], ys[1:]))


def occurs(part: Items, xs: Items) -> bool:
    return take(len(part), xs) == part or (len(xs) > 0 and occurs(part, xs[1:]))
