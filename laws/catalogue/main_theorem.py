"""Mirroring and interleaving give the same curve, and it begins the endless one."""

from laws import Claim, Model, Order, equal, law
from model import L, Stream

from .notation import T, mirror, odd_length


@law(states="dragon-odd", when=lambda n: n > 0, induct="n", uses="interleave_odd")
def dragon_odd(m: Model, n: Order) -> Claim:
    return odd_length(m, m.dragon_i(n))


@law(states="eq-1", uses=())
def dragon_i_mirrors_at_0(m: Model) -> Claim:
    return equal(m.dragon_i(1), m.dragon_i(0) + (L,) + mirror(m, m.dragon_i(0)))


@law(states="eq-1", uses=())
def dragon_i_mirrors_at_1(m: Model) -> Claim:
    return equal(m.dragon_i(2), m.dragon_i(1) + (L,) + mirror(m, m.dragon_i(1)))


@law(states="eq-1", induct="n", uses="calc_eq_1")
def dragon_i_mirrors(m: Model, n: Order) -> Claim:
    """The interleaved curve satisfies the recurrence that defines the mirrored one."""
    return equal(m.dragon_i(1 + n), m.dragon_i(n) + (L,) + mirror(m, m.dragon_i(n)))


@law(states="main-theorem", induct="n", uses="dragon_i_mirrors")
def main_theorem(m: Model, n: Order) -> Claim:
    """The two constructions agree."""
    return equal(m.dragon_m(n), m.dragon_i(n))


def begins(m: Model, stream: Stream[T], xs: tuple[T, ...]) -> Claim:
    return equal(stream.take(m.length(xs)), xs)


@law(states="prefix", induct="n", uses=("interleave_begins_streams", "length_is_natural"))
def dragon_prefix(m: Model, n: Order) -> Claim:
    """The curve of each order begins the endless curve."""
    return begins(m, m.dragon, m.dragon_i(n))
