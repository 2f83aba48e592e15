"""How ▷ passes through map, ++ and reverse."""

from collections.abc import Callable

from laws import Claim, Model, equal, law
from model import Curve, Stream, Turn

from .notation import T, U, mirror, odd_length


@law(states="map-inv-lr", uses="map_inv_alts")
def map_inv_lr(m: Model) -> Claim:
    return equal(m.fmap(m.inv, m.lr), m.rl)


@law(states="interleave-odd", induct="ys")
def interleave_odd(m: Model, xs: Stream[T], ys: tuple[T, ...]) -> Claim:
    return odd_length(m, m.interleave(xs, ys))


@law(states="naturality", induct="xs")
def naturality(m: Model, f: Callable[[T], U], zs: Stream[T], xs: tuple[T, ...]) -> Claim:
    """▷ moves elements about without looking at them."""
    return equal(m.interleave(m.fmap(f, zs), m.fmap(f, xs)), m.fmap(f, m.interleave(zs, xs)))


@law(states="eq-2", when=odd_length, induct="xs", uses=("calc_eq_2_base", "calc_eq_2_step"))
def interleave_append(m: Model, t: Turn, xs: Curve, z: Turn, ys: Curve) -> Claim:
    """After an odd number of turns and one more, the alternation is back where it began."""
    return equal(
        m.interleave(m.alts(t), xs + (z,) + ys),
        m.interleave(m.alts(t), xs) + (z,) + m.interleave(m.alts(t), ys),
    )


@law(states="eq-3", uses=("naturality", "map_inv_stream_involution"))
def interleave_map_inv(m: Model, zs: Stream[Turn], xs: Curve) -> Claim:
    """An inversion of the list can be moved outside, if the stream is inverted to match."""
    return equal(
        m.interleave(zs, m.fmap(m.inv, xs)),
        m.fmap(m.inv, m.interleave(m.fmap(m.inv, zs), xs)),
    )


@law(states="eq-4", when=odd_length, induct="xs", uses=("calc_eq_4_base", "calc_eq_4_step"))
def reverse_interleave(m: Model, t: Turn, xs: Curve) -> Claim:
    """Reversing an interleaving starts it from the other turn."""
    return equal(
        m.reverse(m.interleave(m.alts(t), xs)),
        m.interleave(m.alts(m.inv(t)), m.reverse(xs)),
    )


@law(
    states="eq-5",
    when=lambda m, xs: xs == () or odd_length(m, xs),
    uses=("eq-2", "eq-3", "eq-4", "map_inv_alts"),
)
def interleave_mirror(m: Model, t: Turn, xs: Curve, middle: Turn) -> Claim:
    """Creasing and mirroring can be done in either order."""
    return equal(
        m.interleave(m.alts(t), xs + (middle,) + mirror(m, xs)),
        m.interleave(m.alts(t), xs) + (middle,) + mirror(m, m.interleave(m.alts(t), xs)),
    )
