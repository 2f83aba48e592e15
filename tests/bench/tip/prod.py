"""The `prod` problems of TIP (Tons of Inductive Problems), as everyday Python. All are true.

TIP is by Koen Claessen, Moa Johansson, Dan Rosén and Nicholas Smallbone.
"""

from typing import TypeVar

from laws import Nat, equal, law

T = TypeVar("T")
Ints = tuple[int, ...]


def twice(n: int) -> int:
    if n == 0:
        return 0
    return 2 + twice(n - 1)


def is_even(n: int) -> bool:
    match n:
        case 0:
            return True
        case 1:
            return False
        case _:
            return is_even(n - 2)


def halved(n: int) -> int:
    if n <= 1:
        return 0
    return 1 + halved(n - 2)


def times_onto(a: int, b: int, total: int) -> int:
    if a == 0:
        return total
    return times_onto(a - 1, b, b + total)


def factorial(n: int) -> int:
    if n == 0:
        return 1
    return n * factorial(n - 1)


def factorial_onto(n: int, total: int) -> int:
    if n == 0:
        return total
    return factorial_onto(n - 1, n * total)


def power(base: int, n: int) -> int:
    if n == 0:
        return 1
    return base * power(base, n - 1)


def power_onto(base: int, n: int, total: int) -> int:
    if n == 0:
        return total
    return power_onto(base, n - 1, base * total)


def skip(n: int, xs: tuple[T, ...]) -> tuple[T, ...]:
    if n == 0 or not xs:
        return xs
    return skip(n - 1, xs[1:])


def backwards(xs: tuple[T, ...]) -> tuple[T, ...]:
    if not xs:
        return ()
    return backwards(xs[1:]) + (xs[0],)


def backwards_onto(xs: tuple[T, ...], done: tuple[T, ...]) -> tuple[T, ...]:
    if not xs:
        return done
    return backwards_onto(xs[1:], (xs[0],) + done)


def flat_backwards(rows: tuple[tuple[T, ...], ...]) -> tuple[T, ...]:
    if not rows:
        return ()
    return flat_backwards(rows[1:]) + backwards(rows[0])


def flat_backwards_onto(rows: tuple[tuple[T, ...], ...], done: tuple[T, ...]) -> tuple[T, ...]:
    if not rows:
        return done
    return flat_backwards_onto(rows[1:], backwards(rows[0]) + done)


def spin(n: int, xs: tuple[T, ...]) -> tuple[T, ...]:
    if n == 0 or not xs:
        return xs
    return spin(n - 1, xs[1:] + (xs[0],))


def has(v: int, xs: Ints) -> bool:
    if not xs:
        return False
    return xs[0] == v or has(v, xs[1:])


def within(xs: Ints, ys: Ints) -> bool:
    if not xs:
        return True
    return has(xs[0], ys) and within(xs[1:], ys)


def common(xs: Ints, ys: Ints) -> Ints:
    if not xs:
        return ()
    if has(xs[0], ys):
        return (xs[0],) + common(xs[1:], ys)
    return common(xs[1:], ys)


def joined(xs: Ints, ys: Ints) -> Ints:
    if not xs:
        return ys
    if has(xs[0], ys):
        return joined(xs[1:], ys)
    return (xs[0],) + joined(xs[1:], ys)


def place(v: int, xs: Ints) -> Ints:
    if not xs or v <= xs[0]:
        return (v,) + xs
    return (xs[0],) + place(v, xs[1:])


def ordered(xs: Ints) -> Ints:
    if not xs:
        return ()
    return place(xs[0], ordered(xs[1:]))


def tally(v: int, xs: Ints) -> int:
    if not xs:
        return 0
    if xs[0] == v:
        return 1 + tally(v, xs[1:])
    return tally(v, xs[1:])


def ascending(xs: Ints) -> bool:
    match xs:
        case (a, b, *_):
            return a <= b and ascending(xs[1:])
        case _:
            return True


@law
def prod_01(n: Nat):
    return equal(twice(n), n + n)


@law
def prod_02(xs: tuple[T, ...], ys: tuple[T, ...]):
    return equal(len(xs + ys), len(ys + xs))


@law
def prod_03(xs: tuple[T, ...], ys: tuple[T, ...]):
    return equal(len(xs + ys), len(ys) + len(xs))


@law
def prod_04(xs: tuple[T, ...]):
    return equal(len(xs + xs), twice(len(xs)))


@law
def prod_05(xs: tuple[T, ...]):
    return equal(len(backwards(xs)), len(xs))


@law
def prod_06(xs: tuple[T, ...], ys: tuple[T, ...]):
    return equal(len(backwards(xs + ys)), len(xs) + len(ys))


@law
def prod_07(xs: tuple[T, ...], ys: tuple[T, ...]):
    return equal(len(backwards_onto(xs, ys)), len(xs) + len(ys))


@law
def prod_08(n: Nat, m: Nat, xs: tuple[T, ...]):
    return equal(skip(n, skip(m, xs)), skip(m, skip(n, xs)))


@law
def prod_09(n: Nat, m: Nat, xs: tuple[T, ...], k: Nat):
    return equal(skip(k, skip(n, skip(m, xs))), skip(m, skip(n, skip(k, xs))))


@law
def prod_10(xs: tuple[T, ...]):
    return equal(backwards(backwards(xs)), xs)


@law
def prod_11(xs: tuple[T, ...], ys: tuple[T, ...]):
    return equal(backwards(backwards(xs) + backwards(ys)), ys + xs)


@law
def prod_12(xs: tuple[T, ...], ys: tuple[T, ...]):
    return equal(backwards_onto(xs, ys), backwards(xs) + ys)


@law
def prod_13(n: Nat):
    return equal(halved(n + n), n)


@law
def prod_14(a: Ints):
    return ascending(ordered(a))


@law
def prod_15(n: Nat):
    return equal(n + (n + 1), (n + n) + 1)


@law
def prod_16(n: Nat):
    return is_even(n + n)


@law
def prod_17(xs: tuple[T, ...], ys: tuple[T, ...]):
    return equal(backwards(backwards(xs + ys)), backwards(backwards(xs)) + backwards(backwards(ys)))


@law
def prod_18(xs: tuple[T, ...], ys: tuple[T, ...]):
    return equal(backwards(backwards(xs) + ys), backwards(ys) + xs)


@law
def prod_19(xs: tuple[T, ...], ys: tuple[T, ...]):
    return equal(backwards(backwards(xs)) + ys, backwards(backwards(xs + ys)))


@law
def prod_20(xs: tuple[T, ...]):
    return is_even(len(xs + xs))


@law
def prod_21(xs: tuple[T, ...], ys: tuple[T, ...]):
    return equal(spin(len(xs), xs + ys), ys + xs)


@law
def prod_22(xs: tuple[T, ...], ys: tuple[T, ...]):
    return equal(is_even(len(xs + ys)), is_even(len(ys + xs)))


@law
def prod_23(xs: tuple[T, ...], ys: tuple[T, ...]):
    return equal(halved(len(xs + ys)), halved(len(ys + xs)))


@law
def prod_24(n: Nat, m: Nat):
    return equal(is_even(n + m), is_even(m + n))


@law
def prod_25(xs: tuple[T, ...], ys: tuple[T, ...]):
    return equal(is_even(len(xs + ys)), is_even(len(ys) + len(xs)))


@law
def prod_26(n: Nat, m: Nat):
    return equal(halved(n + m), halved(m + n))


@law
def prod_27(xs: tuple[T, ...]):
    return equal(backwards(xs), backwards_onto(xs, ()))


@law
def prod_28(rows: tuple[tuple[T, ...], ...]):
    return equal(flat_backwards(rows), flat_backwards_onto(rows, ()))


@law
def prod_29(xs: tuple[T, ...]):
    return equal(backwards(backwards_onto(xs, ())), xs)


@law
def prod_30(xs: tuple[T, ...]):
    return equal(backwards(backwards(xs) + ()), xs)


@law
def prod_31(xs: tuple[T, ...]):
    return equal(backwards_onto(backwards_onto(xs, ()), ()), xs)


@law
def prod_32(xs: tuple[T, ...]):
    return equal(spin(len(xs), xs), xs)


@law
def prod_33(n: Nat):
    return equal(factorial(n), factorial_onto(n, 1))


@law
def prod_34(n: Nat, m: Nat):
    return equal(n * m, times_onto(n, m, 0))


@law
def prod_35(n: Nat, m: Nat):
    return equal(power(n, m), power_onto(n, m, 1))


@law(when=lambda v, a: has(v, a))
def prod_36(v: int, a: Ints, b: Ints):
    return has(v, a + b)


@law(when=lambda v, b: has(v, b))
def prod_37(v: int, a: Ints, b: Ints):
    return has(v, a + b)


@law(when=lambda v, a, b: has(v, a) and has(v, b))
def prod_38(v: int, a: Ints, b: Ints):
    return has(v, a + b)


@law(when=lambda v, n, a: has(v, skip(n, a)))
def prod_39(v: int, n: Nat, a: Ints):
    return has(v, a)


@law(when=lambda a, b: within(a, b))
def prod_40(a: Ints, b: Ints):
    return equal(joined(a, b), b)


@law(when=lambda a, b: within(a, b))
def prod_41(a: Ints, b: Ints):
    return equal(common(a, b), a)


@law(when=lambda v, a: has(v, a))
def prod_42(v: int, a: Ints, b: Ints):
    return has(v, joined(a, b))


@law(when=lambda v, a: has(v, a))
def prod_43(v: int, a: Ints, b: Ints):
    return has(v, joined(b, a))


@law(when=lambda v, a, b: has(v, a) and has(v, b))
def prod_44(v: int, a: Ints, b: Ints):
    return has(v, common(a, b))


@law
def prod_45(v: int, a: Ints):
    return has(v, place(v, a))


@law(when=lambda v, w: v == w)
def prod_46(v: int, w: int, a: Ints):
    return has(v, place(w, a))


@law(when=lambda v, w: v != w)
def prod_47(v: int, w: int, a: Ints):
    return equal(has(v, place(w, a)), has(v, a))


@law
def prod_48(a: Ints):
    return equal(len(ordered(a)), len(a))


@law(when=lambda v, a: has(v, ordered(a)))
def prod_49(v: int, a: Ints):
    return has(v, a)


@law
def prod_50(v: int, a: Ints):
    return equal(tally(v, ordered(a)), tally(v, a))
