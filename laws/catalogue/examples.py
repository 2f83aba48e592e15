"""The paper's worked examples."""

from laws import Claim, Model, equal, law
from model import Curve, L, R, Turn

from .notation import odd_length


@law(states="first-curves", uses=())
def first_curves_by_mirroring(m: Model) -> Claim:
    return (
        equal(m.dragon_m(0), ())
        and equal(m.dragon_m(1), (L,))
        and equal(m.dragon_m(2), (L, L, R))
        and equal(m.dragon_m(3), (L, L, R, L, L, R, R))
        and equal(m.dragon_m(4), (L, L, R, L, L, R, R, L, L, L, R, R, L, R, R))
    )


@law(states="first-curves", uses=())
def first_curves_by_interleaving(m: Model) -> Claim:
    return (
        equal(m.dragon_i(0), ())
        and equal(m.dragon_i(1), (L,))
        and equal(m.dragon_i(2), (L, L, R))
        and equal(m.dragon_i(3), (L, L, R, L, L, R, R))
        and equal(m.dragon_i(4), (L, L, R, L, L, R, R, L, L, L, R, R, L, R, R))
    )


@law(states="example-cat", uses=())
def example_cat(m: Model, a: Turn, b: Turn, c: Turn, z: Turn, d: Turn, e: Turn) -> Claim:
    whole = m.interleave(m.lr, (a, b, c) + (z,) + (d, e))
    return (
        equal(whole, (L, a, R, b, L, c, R, z, L, d, R, e, L))
        and equal(whole, (L, a, R, b, L, c, R) + (z,) + (L, d, R, e, L))
        and equal(whole, m.interleave(m.lr, (a, b, c)) + (z,) + m.interleave(m.lr, (d, e)))
    )


@law(states="example-reverse", uses="append_assoc")
def example_reverse(m: Model, a: Turn, b: Turn, c: Turn) -> Claim:
    backwards = m.reverse(m.interleave(m.lr, (a, b, c)))
    return (
        equal(backwards, m.reverse((L, a, R, b, L, c, R)))
        and equal(backwards, (R, c, L, b, R, a, L))
        and equal(backwards, m.interleave(m.rl, (c, b, a)))
    )


@law(states="last-turn-parity", uses=("last_turn", "length_interleave", "length_is_natural"))
def last_turn_parity(m: Model, xs: Curve) -> Claim:
    """lr ▷ xs ends in R exactly when xs has odd length."""
    return equal(m.interleave(m.lr, xs)[-1] == R, odd_length(m, xs))
