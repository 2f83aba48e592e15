"""Everyday facts about lists, for the paper's proofs and for users' own."""

from collections.abc import Callable

from laws import Claim, Model, Nat, equal, law
from laws.catalogue.notation import T, U
from model import Curve, Stream


@law(induct="xs")
def append_right_unit(xs: tuple[T, ...]) -> Claim:
    return equal(xs + (), xs)


@law(induct="xs")
def length_is_natural(m: Model, xs: tuple[T, ...]) -> Claim:
    return m.length(xs) >= 0


@law(induct="xs")
def length_append(m: Model, xs: tuple[T, ...], ys: tuple[T, ...]) -> Claim:
    return equal(m.length(xs + ys), m.length(xs) + m.length(ys))


@law(induct="xs")
def length_map(m: Model, f: Callable[[T], U], xs: tuple[T, ...]) -> Claim:
    return equal(m.length(m.fmap(f, xs)), m.length(xs))


@law(induct="xs")
def length_interleave(m: Model, zs: Stream[T], xs: tuple[T, ...]) -> Claim:
    return equal(m.length(m.interleave(zs, xs)), 2 * m.length(xs) + 1)


@law(induct="n")
def odd_is_remainder(m: Model, n: Nat) -> Claim:
    return equal(m.odd(n), n % 2 == 1)


@law(induct="xs", uses=("append_assoc", "append_right_unit"))
def reverse_append(m: Model, xs: tuple[T, ...], ys: tuple[T, ...]) -> Claim:
    return equal(m.reverse(xs + ys), m.reverse(ys) + m.reverse(xs))


@law(induct="xs", uses="reverse_append")
def reverse_involution(m: Model, xs: tuple[T, ...]) -> Claim:
    return equal(m.reverse(m.reverse(xs)), xs)


@law(induct="xs")
def map_append(m: Model, f: Callable[[T], U], xs: tuple[T, ...], ys: tuple[T, ...]) -> Claim:
    return equal(m.fmap(f, xs + ys), m.fmap(f, xs) + m.fmap(f, ys))


@law(induct="xs", uses="map_append")
def reverse_map(m: Model, f: Callable[[T], U], xs: tuple[T, ...]) -> Claim:
    return equal(m.reverse(m.fmap(f, xs)), m.fmap(f, m.reverse(xs)))


@law(induct="xs")
def map_inv_involution(m: Model, xs: Curve) -> Claim:
    return equal(m.fmap(m.inv, m.fmap(m.inv, xs)), xs)


@law(induct="xs")
def foldl_snoc(m: Model, f: Callable[[U, T], U], e: U, xs: tuple[T, ...], x: T) -> Claim:
    return equal(m.foldl(f, e, xs + (x,)), f(m.foldl(f, e, xs), x))
