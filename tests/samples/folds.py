"""Calculations with folds, in which each reason is a law about any function."""

from collections.abc import Callable
from typing import TypeVar

from laws import by, calculation, equal, law


def foldr(f, e, xs):
    return f(xs[0], foldr(f, e, xs[1:])) if xs else e


def foldl(f, e, xs):
    for x in xs:
        e = f(e, x)
    return e


def each(f, xs):
    return [f(x) for x in xs]


def keep(p, xs):
    if not xs:
        return []
    return [xs[0], *keep(p, xs[1:])] if p(xs[0]) else keep(p, xs[1:])


def concat(xss):
    return [x for xs in xss for x in xs]


def rev(xs):
    return rev(xs[1:]) + [xs[0]] if xs else []


def plus(a, b):
    return a + b


def square(x):
    return x * x


def even(x):
    return x % 2 == 0


def total(xs):
    return foldr(plus, 0, xs)


def size(xs):
    return foldr(lambda _, n: n + 1, 0, xs)


A, B, C = TypeVar("A"), TypeVar("B"), TypeVar("C")


@law
def fold_map(f: Callable[[B, C], C], e: C, g: Callable[[A], B], xs: list[A]):
    return equal(foldr(f, e, each(g, xs)), foldr(lambda x, r: f(g(x), r), e, xs))


@law
def fold_keep(f: Callable[[A, C], C], e: C, p: Callable[[A], bool], xs: list[A]):
    return equal(foldr(f, e, keep(p, xs)), foldr(lambda x, r: f(x, r) if p(x) else r, e, xs))


@law
def keep_map(p: Callable[[B], bool], f: Callable[[A], B], xs: list[A]):
    return equal(keep(p, each(f, xs)), each(f, keep(lambda x: p(f(x)), xs)))


@law
def fold_append(f: Callable[[A, C], C], e: C, xs: list[A], ys: list[A]):
    return equal(foldr(f, e, xs + ys), foldr(f, foldr(f, e, ys), xs))


@law
def third_duality(f: Callable[[A, C], C], e: C, xs: list[A]):
    return equal(foldr(f, e, xs), foldl(lambda r, x: f(x, r), e, rev(xs)))


@law
def map_map(f: Callable[[B], C], g: Callable[[A], B], xs: list[A]):
    return equal(each(f, each(g, xs)), each(lambda x: f(g(x)), xs))


@law
def keep_concat(p: Callable[[A], bool], xss: list[list[A]]):
    return equal(keep(p, concat(xss)), concat(each(lambda xs: keep(p, xs), xss)))


@law
def rev_rev(xs: list[A]):
    return equal(rev(rev(xs)), xs)


@law
def total_cons(x: int, xs: list[int]):
    return equal(total([x, *xs]), x + total(xs))


@law
def one_pass(k: int, xs: list[int]):
    return calculation(
        total(each(square, keep(even, each(lambda x: x + k, xs)))),
        by(keep_map),
        total(each(square, each(lambda x: x + k, keep(lambda x: even(x + k), xs)))),
        by(map_map),
        total(each(lambda x: square(x + k), keep(lambda x: even(x + k), xs))),
        by(fold_map),
        foldr(lambda x, r: square(x + k) + r, 0, keep(lambda x: even(x + k), xs)),
        by(fold_keep),
        foldr(lambda x, r: square(x + k) + r if even(x + k) else r, 0, xs),
        by(third_duality),
        foldl(lambda r, x: square(x + k) + r if even(x + k) else r, 0, rev(xs)),
    )


@law
def counting(xss: list[list[int]], ys: list[int]):
    return calculation(
        size(keep(lambda x: x != 0, concat(xss)) + ys),
        by(keep_concat),
        size(concat(each(lambda xs: keep(lambda x: x != 0, xs), xss)) + ys),
        by(fold_append),
        foldr(
            lambda _, n: n + 1, size(ys), concat(each(lambda xs: keep(lambda x: x != 0, xs), xss))
        ),
    )


@law
def inner(x: int, xss: list[list[int]]):
    return calculation(
        each(lambda xs: total([x, *rev(rev(xs))]), xss),
        by(rev_rev),
        each(lambda xs: total([x, *xs]), xss),
        by(total_cons),
        each(lambda xs: x + total(xs), xss),
        by(map_map),
        each(lambda n: x + n, each(total, xss)),
        by(),
        each(lambda n: n + x, each(lambda xs: foldr(plus, 0, xs), xss)),
    )


@law
def backwards(xs: list[int]):
    return calculation(
        total(rev(xs)),
        by(third_duality),
        foldl(lambda r, x: x + r, 0, rev(rev(xs))),
        by(rev_rev),
        foldl(lambda r, x: x + r, 0, xs),
        by(),
        foldl(plus, 0, xs),
    )
