"""Beyond the paper: its closing question, for curves made by replacing edges.

A turn is an angle in degrees, anticlockwise. A generator is the curve of order 1.
"""

from typing import Annotated

from laws import Claim, Model, Nat, Order, UpTo, equal, law
from laws.catalogue.notation import mirror
from model import Curve, L

from .product import Flip, lay, mirror_by, times

Angles = tuple[int, ...]
Short = Annotated[Angles, UpTo(3)]
Shallow = Annotated[Nat, UpTo(4)]


def plain(u: Angles, v: Angles) -> Angles:
    """Copies of v, all facing the same way, with the turns of u between them."""
    return lay(lambda copy: copy, u, v)


def mirrored(m: Model, u: Angles, v: Angles) -> Angles:
    """The same, with every second copy walked backwards."""
    return times(m, lambda angle: -angle, u, v)


@law(induct="u", uses="append_assoc")
def plain_append(u: Short, t: int, v: Short, w: Short) -> Claim:
    return equal(plain(u + (t,) + v, w), plain(u, w) + (t,) + plain(v, w))


@law(states="two-ways", induct="u", uses="plain_append")
def plain_assoc(u: Short, v: Short, w: Short) -> Claim:
    return equal(plain(plain(u, v), w), plain(u, plain(v, w)))


@law(states="two-ways", uses="times_assoc")
def mirrored_assoc(m: Model, u: Short, v: Short, w: Short) -> Claim:
    return equal(mirrored(m, mirrored(m, u, v), w), mirrored(m, u, mirrored(m, v, w)))


@law(induct="u")
def angles_right_unit(m: Model, u: Angles) -> Claim:
    return equal(plain(u, ()), u) and equal(mirrored(m, u, ()), u)


def copy_and_join(m: Model, flip: Flip[int], g: Angles, n: int) -> Angles:
    """g ⋆ (g ⋆ (… ⋆ []))"""
    return m.fold_n(lambda curve: lay(flip, g, curve), (), n)


def replace_segments(m: Model, flip: Flip[int], g: Angles, n: int) -> Angles:
    """(([] ⋆ g) ⋆ …) ⋆ g"""
    return m.fold_n(lambda curve: lay(flip, curve, g), (), n)


def keep(copy: Angles) -> Angles:
    return copy


def backwards(m: Model, copy: Angles) -> Angles:
    return mirror_by(m, lambda angle: -angle, copy)


@law(induct="n", uses=("plain_assoc", "angles_right_unit"))
def plain_powers_commute(m: Model, g: Short, n: Shallow) -> Claim:
    power = copy_and_join(m, keep, g, n)
    return equal(plain(power, g), plain(g, power))


@law(induct="n", uses=("mirrored_assoc", "angles_right_unit"))
def mirrored_powers_commute(m: Model, g: Short, n: Shallow) -> Claim:
    power = copy_and_join(m, lambda copy: backwards(m, copy), g, n)
    return equal(mirrored(m, power, g), mirrored(m, g, power))


@law(states="two-ways", induct="n", uses="plain_powers_commute")
def two_ways_plain(m: Model, g: Short, n: Shallow) -> Claim:
    """For any generator, copying and joining gives what replacing each segment gives."""
    return equal(copy_and_join(m, keep, g, n), replace_segments(m, keep, g, n))


@law(states="two-ways", induct="n", uses="mirrored_powers_commute")
def two_ways_mirrored(m: Model, g: Short, n: Shallow) -> Claim:
    """So it does when every second copy is mirrored."""
    return equal(
        copy_and_join(m, lambda copy: backwards(m, copy), g, n),
        replace_segments(m, lambda copy: backwards(m, copy), g, n),
    )


def turtle(rule: str, angle: int, n: int) -> Angles:
    """The turns between the segments F of a Lindenmayer system."""
    word = "F"
    for _ in range(n):
        word = word.replace("F", rule)
    gaps = word.split("F")[1:-1]
    return tuple(angle * (gap.count("+") - gap.count("-")) for gap in gaps)


@law(states="two-ways")
def koch_curve(m: Model, n: Annotated[Order, UpTo(8)]) -> Claim:
    """Joining four copies draws what the usual Lindenmayer system draws."""
    return equal(copy_and_join(m, keep, (60, -120, 60), n), turtle("F+F--F+F", 60, n))


@law(states="two-ways")
def terdragon(m: Model, n: Annotated[Order, UpTo(10)]) -> Claim:
    """So does joining three, for the terdragon."""
    return equal(copy_and_join(m, keep, (120, -120), n), turtle("F+F-F", 120, n))


def in_degrees(m: Model, ts: Curve) -> Angles:
    return m.fmap(lambda t: 90 if t == L else -90, ts)


@law(induct="ts", uses="map_append")
def mirror_in_degrees(m: Model, ts: Annotated[Curve, UpTo(6)]) -> Claim:
    return equal(in_degrees(m, mirror(m, ts)), backwards(m, in_degrees(m, ts)))


@law(
    states="two-ways",
    induct="n",
    uses=("mirror_in_degrees", "main_theorem", "map_append", "append_assoc"),
)
def dragon_in_degrees(m: Model, n: Order) -> Claim:
    """The dragon is the mirrored case, with a single right angle as its generator."""
    return equal(
        copy_and_join(m, lambda copy: backwards(m, copy), (90,), n),
        in_degrees(m, m.dragon_i(n)),
    )
