# segments.py
"""The greatest sum of a run of neighbouring numbers in a list, computed in three ways."""

from collections.abc import Callable
from typing import TypeVar

A = TypeVar("A")
B = TypeVar("B")


def fmap(f: Callable[[A], B], xs: list[A]) -> list[B]:
    return [f(xs[0]), *fmap(f, xs[1:])] if xs else []


def foldr(f: Callable[[A, B], B], e: B, xs: list[A]) -> B:
    return f(xs[0], foldr(f, e, xs[1:])) if xs else e


def scanr(f: Callable[[A, B], B], e: B, xs: list[A]) -> list[B]:
    if not xs:
        return [e]
    later = scanr(f, e, xs[1:])
    return [f(xs[0], later[0]), *later]


def concat(xss: list[list[A]]) -> list[A]:
    return xss[0] + concat(xss[1:]) if xss else []


def inits(xs: list[A]) -> list[list[A]]:
    return [[], *fmap(lambda ys: [xs[0], *ys], inits(xs[1:]))] if xs else [[]]


def tails(xs: list[A]) -> list[list[A]]:
    return [xs, *tails(xs[1:])] if xs else [[]]


def total(xs: list[int]) -> int:
    return xs[0] + total(xs[1:]) if xs else 0


def maximum(xs: list[int]) -> int:
    return max(xs[0], maximum(xs[1:])) if xs else 0


def extend(x: int, best: int) -> int:
    return max(0, x + best)


def mss(xs: list[int]) -> int:
    """Try every run. This is plainly right, and takes cubic time."""
    return maximum(fmap(total, concat(fmap(inits, tails(xs)))))


def mss_linear(xs: list[int]) -> int:
    return maximum(scanr(extend, 0, xs))


def kadane(xs: list[int]) -> int:
    best = here = 0
    for x in reversed(xs):
        here = max(0, x + here)
        best = max(best, here)
    return best
