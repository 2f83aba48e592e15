# pearl/lemmas.py
from collections.abc import Callable
from typing import TypeVar

from segments import concat, extend, fmap, foldr, inits, maximum, mss, scanr, tails, total

from laws import equal, law

A = TypeVar("A")
B = TypeVar("B")
C = TypeVar("C")


@law(states="example")
def worked_example():
    return equal(mss([3, -4, 2, -1, 5, -7, 1]), 6)


@law(states="example")
def small_cases():
    return concat([[1], [2]]) == [1, 2] and maximum([]) == 0


@law(states="map-fusion")
def map_fusion(f: Callable[[B], C], g: Callable[[A], B], xs: list[A]):
    return equal(fmap(f, fmap(g, xs)), fmap(lambda x: f(g(x)), xs))


@law(states="map-promotion")
def map_promotion(f: Callable[[A], B], xss: list[list[A]]):
    return equal(fmap(f, concat(xss)), concat(fmap(lambda xs: fmap(f, xs), xss)))


@law(states="max-promotion")
def max_promotion(xss: list[list[int]]):
    return equal(maximum(concat(xss)), maximum(fmap(maximum, xss)))


@law(states="horner")
def horner(xs: list[int]):
    return equal(maximum(fmap(total, inits(xs))), foldr(extend, 0, xs))


@law(states="scan-lemma")
def scan_lemma(f: Callable[[A, B], B], e: B, xs: list[A]):
    return equal(fmap(lambda ys: foldr(f, e, ys), tails(xs)), scanr(f, e, xs))
