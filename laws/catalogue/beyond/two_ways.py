"""Beyond the paper: its closing question, for curves made by replacing edges.

A turn is an angle in degrees, anticlockwise. A generator is the curve of order 1.
"""

from typing import Annotated

from laws import Claim, Model, Nat, Order, UpTo, equal, law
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


@law(states="two-ways", induct="u", uses="plain_append")
def plain_assoc(u: Short, v: Short, w: Short) -> Claim:
    return equal(plain(plain(u, v), w), plain(u, plain(v, w)))


@law(states="two-ways", uses="times_assoc")
def mirrored_assoc(m: Model, u: Short, v: Short, w: Short) -> Claim:
    return equal(mirrored(m, mirrored(m, u, v), w), mirrored(m, u, mirrored(m, v, w)))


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


def rewritten(word: str, rule: str) -> str:
    return "".join(rule if letter == "F" else letter for letter in word)


def generation(rule: str, n: int) -> str:
    word = "F"
    for _ in range(n):
        word = rewritten(word, rule)
    return word


def turns_before(word: str, angle: int, turned: int) -> Angles:
    """How far a turtle turns before each segment F, if it has `turned` so far already."""
    turns = []
    for letter in word:
        if letter == "F":
            turns.append(turned)
            turned = 0
        else:
            turned += angle if letter == "+" else -angle
    return tuple(turns)


def turtle(rule: str, angle: int, n: int) -> Angles:
    """The turns between the segments of a Lindenmayer system."""
    return turns_before(generation(rule, n), angle, 0)[1:]


KOCH, TERDRAGON = ("F+F--F+F", 60, [60, -120, 60]), ("F+F-F", 120, [120, -120])
# A system is a rule, its angle, and the generator that it draws.
System = tuple[str, int, list[int]]


def joins(m: Model, system: System, n: int) -> Claim:
    rule, angle, g = system
    return equal(copy_and_join(m, keep, tuple(g), n), turtle(rule, angle, n))


@law(states="two-ways", uses=("generations_replace_segments", "two_ways_plain"))
def koch_curve(m: Model, n: Annotated[Order, UpTo(8)]) -> Claim:
    """Joining four copies draws what the usual Lindenmayer system draws."""
    return joins(m, KOCH, n)


@law(states="two-ways", uses=("generations_replace_segments", "two_ways_plain"))
def terdragon(m: Model, n: Annotated[Order, UpTo(10)]) -> Claim:
    """So does joining three, for the terdragon."""
    return joins(m, TERDRAGON, n)


def in_degrees(m: Model, ts: Curve) -> Angles:
    return m.fmap(lambda t: 90 if t == L else -90, ts)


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
