"""Textbook laws of lists. The search has not been tuned on these."""

import math
from itertools import accumulate, chain, groupby, takewhile

from laws import Nat, equal, law


@law
def product_of_pieces(xss: list[list[int]]):
    return equal(math.prod(chain(*xss)), math.prod(math.prod(xs) for xs in xss))


@law
def last_running_maximum(x: int, xs: list[int]):
    return equal(list(accumulate([x, *xs], max))[-1], max([x, *xs]))


@law
def groups_cover_the_list(xs: list[int]):
    return equal(sum(len(list(group)) for _, group in groupby(xs)), len(xs))


def differences(xs):
    return [xs[i + 1] - xs[i] for i in range(len(xs) - 1)]


@law
def differences_telescope(x: int, xs: list[int]):
    ys = [x, *xs]
    return equal(sum(differences(ys)), ys[-1] - ys[0])


def selection_sort(xs):
    if not xs:
        return []
    least = min(xs)
    rest = list(xs)
    rest.remove(least)
    return [least, *selection_sort(rest)]


@law
def selection_keeps_the_length(xs: list[int]):
    return equal(len(selection_sort(xs)), len(xs))


def insert(x, xs):
    return [xs[0], *insert(x, xs[1:])] if xs and xs[0] < x else [x, *xs]


def insertion_sort(xs):
    done = []
    for x in xs:
        done = insert(x, done)
    return done


def ascending(xs):
    return len(xs) < 2 or (xs[0] <= xs[1] and ascending(xs[1:]))


@law
def insertion_sorts(xs: list[int]):
    return ascending(insertion_sort(xs))


def unzip(pairs):
    firsts, seconds = [], []
    for a, b in pairs:
        firsts.append(a)
        seconds.append(b)
    return firsts, seconds


@law
def zip_undoes_unzip(pairs: list[tuple[int, bool]]):
    firsts, seconds = unzip(pairs)
    return equal(list(zip(firsts, seconds, strict=False)), pairs)


@law
def a_taken_prefix_is_a_prefix(xs: list[int], bound: int):
    taken = list(takewhile(lambda x: x < bound, xs))
    return equal(xs[: len(taken)], taken)


def pairs_of(xs, ys):
    return [(x, y) for x in xs for y in ys]


@law
def size_of_a_product(xs: list[int], ys: list[bool]):
    return equal(len(pairs_of(xs, ys)), len(xs) * len(ys))


def chunks(xs, n):
    return [xs[: n + 1], *chunks(xs[n + 1 :], n)] if xs else []


@law
def chunks_rejoin(xs: list[int], n: Nat):
    return equal([x for chunk in chunks(xs, n) for x in chunk], xs)


def horner(coefficients, x):
    value = 0
    for c in reversed(coefficients):
        value = value * x + c
    return value


@law
def a_polynomial_at_one(coefficients: list[int]):
    return equal(horner(coefficients, 1), sum(coefficients))


def positives(xs):
    for x in xs:
        if x > 0:
            yield x


@law
def filter_commutes_with_reverse(xs: list[int]):
    return equal(list(positives(xs[::-1])), list(positives(xs))[::-1])
