"""The IsaPlanner problems of TIP (Tons of Inductive Problems), as everyday Python. All are true.

TIP is by Koen Claessen, Moa Johansson, Dan Rosén and Nicholas Smallbone.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from laws import Nat, equal, law

T = TypeVar("T")
U = TypeVar("U")
Ints = tuple[int, ...]


def monus(a: int, b: int) -> int:
    return max(a - b, 0)


def first(n: int, xs: tuple[T, ...]) -> tuple[T, ...]:
    if n == 0 or not xs:
        return ()
    return (xs[0],) + first(n - 1, xs[1:])


def skip(n: int, xs: tuple[T, ...]) -> tuple[T, ...]:
    if n == 0 or not xs:
        return xs
    return skip(n - 1, xs[1:])


def backwards(xs: tuple[T, ...]) -> tuple[T, ...]:
    if not xs:
        return ()
    return backwards(xs[1:]) + (xs[0],)


def pairs(xs: tuple[T, ...], ys: tuple[U, ...]) -> tuple[tuple[T, U], ...]:
    if not xs or not ys:
        return ()
    return ((xs[0], ys[0]),) + pairs(xs[1:], ys[1:])


def pairs_after(x: T, xs: tuple[T, ...], ys: tuple[U, ...]) -> tuple[tuple[T, U], ...]:
    if not ys:
        return ()
    return ((x, ys[0]),) + pairs(xs, ys[1:])


def without(v: int, xs: Ints) -> Ints:
    if not xs:
        return ()
    if xs[0] == v:
        return without(v, xs[1:])
    return (xs[0],) + without(v, xs[1:])


def has(v: int, xs: Ints) -> bool:
    if not xs:
        return False
    return xs[0] == v or has(v, xs[1:])


def tally(v: int, xs: Ints) -> int:
    if not xs:
        return 0
    if xs[0] == v:
        return 1 + tally(v, xs[1:])
    return tally(v, xs[1:])


def each(f: Callable[[T], U], xs: tuple[T, ...]) -> tuple[U, ...]:
    if not xs:
        return ()
    return (f(xs[0]),) + each(f, xs[1:])


def keep(p: Callable[[T], bool], xs: tuple[T, ...]) -> tuple[T, ...]:
    if not xs:
        return ()
    if p(xs[0]):
        return (xs[0],) + keep(p, xs[1:])
    return keep(p, xs[1:])


def leading(p: Callable[[T], bool], xs: tuple[T, ...]) -> tuple[T, ...]:
    if xs and p(xs[0]):
        return (xs[0],) + leading(p, xs[1:])
    return ()


def trailing(p: Callable[[T], bool], xs: tuple[T, ...]) -> tuple[T, ...]:
    if xs and p(xs[0]):
        return trailing(p, xs[1:])
    return xs


def front(xs: tuple[T, ...]) -> tuple[T, ...]:
    if len(xs) <= 1:
        return ()
    return (xs[0],) + front(xs[1:])


def final(xs: Ints) -> int:
    match xs:
        case ():
            return 0
        case (only,):
            return only
        case _:
            return final(xs[1:])


def front_of_both(xs: tuple[T, ...], ys: tuple[T, ...]) -> tuple[T, ...]:
    if not ys:
        return front(xs)
    return xs + front(ys)


def final_of_both(xs: Ints, ys: Ints) -> int:
    if not ys:
        return final(xs)
    return final(ys)


def ascending(xs: Ints) -> bool:
    match xs:
        case (a, b, *_):
            return a <= b and ascending(xs[1:])
        case _:
            return True


def place(v: int, xs: Ints) -> Ints:
    if not xs or v <= xs[0]:
        return (v,) + xs
    return (xs[0],) + place(v, xs[1:])


def place_late(v: int, xs: Ints) -> Ints:
    if not xs or v < xs[0]:
        return (v,) + xs
    return (xs[0],) + place_late(v, xs[1:])


def add_once(v: int, xs: Ints) -> Ints:
    if not xs:
        return (v,)
    if xs[0] == v:
        return xs
    return (xs[0],) + add_once(v, xs[1:])


def ordered(xs: Ints) -> Ints:
    if not xs:
        return ()
    return place(xs[0], ordered(xs[1:]))


@dataclass(frozen=True)
class Fork:
    left: Fork | None
    value: int
    right: Fork | None


def depth(t: Fork | None) -> int:
    if t is None:
        return 0
    return 1 + max(depth(t.left), depth(t.right))


def flipped(t: Fork | None) -> Fork | None:
    if t is None:
        return None
    return Fork(flipped(t.right), t.value, flipped(t.left))


@law
def isa_01(n: Nat, xs: tuple[T, ...]):
    return equal(first(n, xs) + skip(n, xs), xs)


@law
def isa_02(v: int, a: Ints, b: Ints):
    return equal(tally(v, a) + tally(v, b), tally(v, a + b))


@law
def isa_03(v: int, a: Ints, b: Ints):
    return tally(v, a) <= tally(v, a + b)


@law
def isa_04(v: int, a: Ints):
    return equal(1 + tally(v, a), tally(v, (v,) + a))


@law(when=lambda v, w: v == w)
def isa_05(v: int, w: int, a: Ints):
    return equal(1 + tally(v, a), tally(v, (w,) + a))


@law
def isa_06(n: Nat, m: Nat):
    return equal(monus(n, n + m), 0)


@law
def isa_07(n: Nat, m: Nat):
    return equal(monus(n + m, n), m)


@law
def isa_08(k: Nat, m: Nat, n: Nat):
    return equal(monus(k + m, k + n), monus(m, n))


@law
def isa_09(n: Nat, m: Nat, k: Nat):
    return equal(monus(monus(n, m), k), monus(n, m + k))


@law
def isa_10(m: Nat):
    return equal(monus(m, m), 0)


@law
def isa_11(xs: tuple[T, ...]):
    return equal(skip(0, xs), xs)


@law
def isa_12(n: Nat, f: Callable[[T], U], xs: tuple[T, ...]):
    return equal(skip(n, each(f, xs)), each(f, skip(n, xs)))


@law
def isa_13(n: Nat, x: T, xs: tuple[T, ...]):
    return equal(skip(n + 1, (x,) + xs), skip(n, xs))


@law
def isa_14(p: Callable[[T], bool], xs: tuple[T, ...], ys: tuple[T, ...]):
    return equal(keep(p, xs + ys), keep(p, xs) + keep(p, ys))


@law
def isa_15(v: int, a: Ints):
    return equal(len(place_late(v, a)), len(a) + 1)


@law(when=lambda a: a == ())
def isa_16(v: int, a: Ints):
    return equal(final((v,) + a), v)


@law
def isa_17(n: Nat):
    return equal(n <= 0, n == 0)


@law
def isa_18(n: Nat, m: Nat):
    return n < n + m + 1


@law
def isa_19(n: Nat, xs: tuple[T, ...]):
    return equal(len(skip(n, xs)), monus(len(xs), n))


@law
def isa_20(a: Ints):
    return equal(len(ordered(a)), len(a))


@law
def isa_21(n: Nat, m: Nat):
    return n <= n + m


@law
def isa_22(n: Nat, m: Nat, k: Nat):
    return equal(max(max(n, m), k), max(n, max(m, k)))


@law
def isa_23(n: Nat, m: Nat):
    return equal(max(n, m), max(m, n))


@law
def isa_24(n: Nat, m: Nat):
    return equal(max(n, m) == n, m <= n)


@law
def isa_25(n: Nat, m: Nat):
    return equal(max(n, m) == m, n <= m)


@law(when=lambda v, a: has(v, a))
def isa_26(v: int, a: Ints, b: Ints):
    return has(v, a + b)


@law(when=lambda v, b: has(v, b))
def isa_27(v: int, a: Ints, b: Ints):
    return has(v, a + b)


@law
def isa_28(v: int, a: Ints):
    return has(v, a + (v,))


@law
def isa_29(v: int, a: Ints):
    return has(v, add_once(v, a))


@law
def isa_30(v: int, a: Ints):
    return has(v, place_late(v, a))


@law
def isa_31(n: Nat, m: Nat, k: Nat):
    return equal(min(min(n, m), k), min(n, min(m, k)))


@law
def isa_32(n: Nat, m: Nat):
    return equal(min(n, m), min(m, n))


@law
def isa_33(n: Nat, m: Nat):
    return equal(min(n, m) == n, n <= m)


@law
def isa_34(n: Nat, m: Nat):
    return equal(min(n, m) == m, m <= n)


@law
def isa_35(xs: tuple[T, ...]):
    return equal(trailing(lambda _: False, xs), xs)


@law
def isa_36(xs: tuple[T, ...]):
    return equal(leading(lambda _: True, xs), xs)


@law
def isa_37(v: int, a: Ints):
    return not has(v, without(v, a))


@law
def isa_38(v: int, a: Ints):
    return equal(tally(v, a + (v,)), tally(v, a) + 1)


@law
def isa_39(v: int, w: int, a: Ints):
    return equal(tally(v, (w,)) + tally(v, a), tally(v, (w,) + a))


@law
def isa_40(xs: tuple[T, ...]):
    return equal(first(0, xs), ())


@law
def isa_41(n: Nat, f: Callable[[T], U], xs: tuple[T, ...]):
    return equal(first(n, each(f, xs)), each(f, first(n, xs)))


@law
def isa_42(n: Nat, x: T, xs: tuple[T, ...]):
    return equal(first(n + 1, (x,) + xs), (x,) + first(n, xs))


@law
def isa_43(p: Callable[[T], bool], xs: tuple[T, ...]):
    return equal(leading(p, xs) + trailing(p, xs), xs)


@law
def isa_44(x: T, xs: tuple[T, ...], us: tuple[U, ...]):
    return equal(pairs((x,) + xs, us), pairs_after(x, xs, us))


@law
def isa_45(x: T, y: U, xs: tuple[T, ...], us: tuple[U, ...]):
    return equal(pairs((x,) + xs, (y,) + us), ((x, y),) + pairs(xs, us))


@law
def isa_46(xs: tuple[T, ...]):
    return equal(pairs((), xs), ())


@law
def isa_47(t: Fork | None):
    return equal(depth(flipped(t)), depth(t))


@law(when=lambda a: a != ())
def isa_48(a: Ints):
    return equal(front(a) + (final(a),), a)


@law
def isa_49(xs: tuple[T, ...], ys: tuple[T, ...]):
    return equal(front(xs + ys), front_of_both(xs, ys))


@law
def isa_50(xs: tuple[T, ...]):
    return equal(front(xs), first(monus(len(xs), 1), xs))


@law
def isa_51(xs: tuple[T, ...], x: T):
    return equal(front(xs + (x,)), xs)


@law
def isa_52(v: int, a: Ints):
    return equal(tally(v, a), tally(v, backwards(a)))


@law
def isa_53(v: int, a: Ints):
    return equal(tally(v, a), tally(v, ordered(a)))


@law
def isa_54(n: Nat, m: Nat):
    return equal(monus(m + n, n), m)


@law
def isa_55(n: Nat, xs: tuple[T, ...], ys: tuple[T, ...]):
    return equal(skip(n, xs + ys), skip(n, xs) + skip(monus(n, len(xs)), ys))


@law
def isa_56(n: Nat, m: Nat, xs: tuple[T, ...]):
    return equal(skip(n, skip(m, xs)), skip(n + m, xs))


@law
def isa_57(n: Nat, m: Nat, xs: tuple[T, ...]):
    return equal(skip(n, first(m, xs)), first(monus(m, n), skip(n, xs)))


@law
def isa_58(n: Nat, xs: tuple[T, ...], us: tuple[U, ...]):
    return equal(skip(n, pairs(xs, us)), pairs(skip(n, xs), skip(n, us)))


@law(when=lambda b: b == ())
def isa_59(a: Ints, b: Ints):
    return equal(final(a + b), final(a))


@law(when=lambda b: b != ())
def isa_60(a: Ints, b: Ints):
    return equal(final(a + b), final(b))


@law
def isa_61(a: Ints, b: Ints):
    return equal(final(a + b), final_of_both(a, b))


@law(when=lambda a: a != ())
def isa_62(v: int, a: Ints):
    return equal(final((v,) + a), final(a))


@law(when=lambda n, a: n < len(a))
def isa_63(n: Nat, a: Ints):
    return equal(final(skip(n, a)), final(a))


@law
def isa_64(v: int, a: Ints):
    return equal(final(a + (v,)), v)


@law
def isa_65(n: Nat, m: Nat):
    return n < m + n + 1


@law
def isa_66(p: Callable[[T], bool], xs: tuple[T, ...]):
    return len(keep(p, xs)) <= len(xs)


@law
def isa_67(xs: tuple[T, ...]):
    return equal(len(front(xs)), monus(len(xs), 1))


@law
def isa_68(v: int, a: Ints):
    return len(without(v, a)) <= len(a)


@law
def isa_69(n: Nat, m: Nat):
    return n <= m + n


@law(when=lambda m, n: m <= n)
def isa_70(m: Nat, n: Nat):
    return m <= n + 1


@law(when=lambda v, w: v != w)
def isa_71(v: int, w: int, a: Ints):
    return equal(has(v, place_late(w, a)), has(v, a))


@law
def isa_72(n: Nat, xs: tuple[T, ...]):
    return equal(backwards(skip(n, xs)), first(monus(len(xs), n), backwards(xs)))


@law
def isa_73(p: Callable[[T], bool], xs: tuple[T, ...]):
    return equal(backwards(keep(p, xs)), keep(p, backwards(xs)))


@law
def isa_74(n: Nat, xs: tuple[T, ...]):
    return equal(backwards(first(n, xs)), skip(monus(len(xs), n), backwards(xs)))


@law
def isa_75(v: int, w: int, a: Ints):
    return equal(tally(v, a) + tally(v, (w,)), tally(v, (w,) + a))


@law(when=lambda v, w: v != w)
def isa_76(v: int, w: int, a: Ints):
    return equal(tally(v, a + (w,)), tally(v, a))


@law(when=lambda a: ascending(a))
def isa_77(v: int, a: Ints):
    return ascending(place(v, a))


@law
def isa_78(a: Ints):
    return ascending(ordered(a))


@law
def isa_79(m: Nat, n: Nat, k: Nat):
    return equal(monus(monus(m + 1, n), k + 1), monus(monus(m, n), k))


@law
def isa_80(n: Nat, xs: tuple[T, ...], ys: tuple[T, ...]):
    return equal(first(n, xs + ys), first(n, xs) + first(monus(n, len(xs)), ys))


@law
def isa_81(n: Nat, m: Nat, xs: tuple[T, ...]):
    return equal(first(n, skip(m, xs)), skip(m, first(n + m, xs)))


@law
def isa_82(n: Nat, xs: tuple[T, ...], us: tuple[U, ...]):
    return equal(first(n, pairs(xs, us)), pairs(first(n, xs), first(n, us)))


@law
def isa_83(xs: tuple[T, ...], ys: tuple[T, ...], us: tuple[U, ...]):
    return equal(pairs(xs + ys, us), pairs(xs, first(len(xs), us)) + pairs(ys, skip(len(xs), us)))


@law
def isa_84(us: tuple[U, ...], xs: tuple[T, ...], ys: tuple[T, ...]):
    return equal(pairs(us, xs + ys), pairs(first(len(xs), us), xs) + pairs(skip(len(xs), us), ys))


@law(when=lambda xs, us: len(xs) == len(us))
def isa_85(xs: tuple[T, ...], us: tuple[U, ...]):
    return equal(pairs(backwards(xs), backwards(us)), backwards(pairs(xs, us)))


@law(when=lambda v, w: v < w)
def isa_86(v: int, w: int, a: Ints):
    return equal(has(v, place_late(w, a)), has(v, a))
