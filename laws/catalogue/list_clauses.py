"""The clauses of the functions that the paper takes as known."""

from collections.abc import Callable

from laws import Claim, Model, Nat, cons, equal, law
from model import Stream

from .notation import T, U


@law(defines="+", required=True)
def append_nil(ys: tuple[T, ...]) -> Claim:
    return equal(() + ys, ys)


@law(defines="+", required=True)
def append_cons(x: T, xs: tuple[T, ...], ys: tuple[T, ...]) -> Claim:
    return equal((x, *xs) + ys, (x, *(xs + ys)))


@law(defines="fmap", required=True)
def map_nil(m: Model, f: Callable[[T], U]) -> Claim:
    return equal(m.fmap(f, ()), ())


@law(defines="fmap", required=True)
def map_cons(m: Model, f: Callable[[T], U], x: T, xs: tuple[T, ...]) -> Claim:
    return equal(m.fmap(f, (x, *xs)), (f(x), *m.fmap(f, xs)))


@law(defines="fmap", required=True)
def map_stream(m: Model, f: Callable[[T], U], x: T, xs: Stream[T]) -> Claim:
    return equal(m.fmap(f, cons(x, xs)), cons(f(x), m.fmap(f, xs)))


@law(defines="take", required=True)
def take_zero(xs: Stream[T]) -> Claim:
    return equal(xs.take(0), ())


@law(defines="take", required=True)
def take_next(x: T, xs: Stream[T], n: Nat) -> Claim:
    return equal(cons(x, xs).take(1 + n), (x, *xs.take(n)))


@law(defines="reverse", required=True)
def reverse_nil(m: Model) -> Claim:
    return equal(m.reverse(()), ())


@law(defines="reverse", required=True)
def reverse_cons(m: Model, x: T, xs: tuple[T, ...]) -> Claim:
    return equal(m.reverse((x, *xs)), m.reverse(xs) + (x,))


@law(defines="length", required=True)
def length_nil(m: Model) -> Claim:
    return equal(m.length(()), 0)


@law(defines="length", required=True)
def length_cons(m: Model, x: T, xs: tuple[T, ...]) -> Claim:
    return equal(m.length((x, *xs)), 1 + m.length(xs))


@law(defines="odd", required=True)
def odd_zero(m: Model) -> Claim:
    return equal(m.odd(0), False)


@law(defines="odd", required=True)
def odd_next(m: Model, n: int) -> Claim:
    return equal(m.odd(1 + n), not m.odd(n))


@law(defines="foldr", required=True)
def foldr_nil(m: Model, f: Callable[[T, U], U], e: U) -> Claim:
    return equal(m.foldr(f, e, ()), e)


@law(defines="foldr", required=True)
def foldr_cons(m: Model, f: Callable[[T, U], U], e: U, x: T, xs: tuple[T, ...]) -> Claim:
    return equal(m.foldr(f, e, (x, *xs)), f(x, m.foldr(f, e, xs)))


@law(defines="foldl", required=True)
def foldl_nil(m: Model, f: Callable[[U, T], U], e: U) -> Claim:
    return equal(m.foldl(f, e, ()), e)


@law(defines="foldl", required=True)
def foldl_cons(m: Model, f: Callable[[U, T], U], e: U, x: T, xs: tuple[T, ...]) -> Claim:
    return equal(m.foldl(f, e, (x, *xs)), m.foldl(f, f(e, x), xs))
