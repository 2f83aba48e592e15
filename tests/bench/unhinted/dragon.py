"""True laws that a reader of the paper might add. Each should be proved with no hints."""

from typing import Annotated

from laws import Model, Nat, UpTo, equal, law
from model import Curve, L, R, Rot, Turn

Low = Annotated[Nat, UpTo(6)]
Plan = Annotated[tuple[Rot, ...], UpTo(6)]


@law
def one_more_left_than_right(m: Model, n: Low):
    curve = m.dragon_m(n + 1)
    return equal(curve.count(L), curve.count(R) + 1)


@law
def ends_with_a_right_turn(m: Model, n: Low):
    return equal(m.dragon_i(n + 2)[-1], R)


@law
def starts_with_a_left_turn(m: Model, n: Low):
    return equal(m.dragon_m(n + 1)[0], L)


@law
def any_plan_has_the_same_length(m: Model, rs: Plan):
    return equal(len(m.general_i(rs)), 2 ** len(rs) - 1)


@law
def interleaving_loses_nothing(m: Model, t: Turn, xs: Curve):
    return equal(m.interleave(m.alts(t), xs)[1::2], xs)


@law
def mirroring_keeps_the_old_curve(m: Model, r: Rot, ts: Curve):
    return equal(m.mirror_step(r, ts)[: len(ts)], ts)


@law
def never_four_equal_turns(m: Model, n: Low, i: Nat):
    window = m.dragon_i(n)[i : i + 4]
    return len(window) < 4 or (L in window and R in window)


@law
def every_step_has_length_one(m: Model, ts: Curve):
    points = m.path(ts)
    return all(abs(a - c) + abs(b - d) == 1 for (a, b), (c, d) in zip(points, points[1:]))
