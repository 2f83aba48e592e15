"""The steps towards where a path ends, and that it draws no edge twice."""

from typing import Annotated

from laws import Claim, Model, UpTo, equal, law
from laws.catalogue.beyond.paths import midpoints, product
from laws.catalogue.notation import Instructions
from laws.catalogue.plane import (
    EAST,
    ORIGIN,
    Bends,
    Near,
    Point,
    creased,
    end,
    middle,
    plus,
    turned,
    walk,
)
from laws.catalogue.support.walks import first_half
from model import C, Curve, Rot, Turn

Few = Annotated[Instructions, UpTo(6)]


OneBend = Annotated[Curve, UpTo(1)]


@law(induct="rs", uses=("end_creased", "foldl_snoc"))
def interleaving_moves_the_end(m: Model, rs: Few) -> Claim:
    return equal(end(ORIGIN, EAST, m.general_i(rs)), product(m, rs))


def edge(p: Point, d: Point) -> Point:
    return plus(p, plus(p, d))


def edges(p: Point, d: Point, ts: Curve) -> tuple[Point, ...]:
    return (edge(p, d), *(edges(plus(p, d), turned(d, ts[0]), ts[1:]) if ts else ()))


def in_step(r: Rot, t: Turn, p: Point, d: Point) -> bool:
    """Horizontal edges leave exactly the vertices with even x + y, and are all creased one way."""
    if (p[0] + p[1]) % 2 == 0:
        return d in ((1, 0), (-1, 0)) and t == middle(r)
    return d in ((0, 1), (0, -1)) and t != middle(r)


def creased_edges(m: Model, r: Rot, t: Turn, p: Point, d: Point, ts: Curve) -> tuple[Point, ...]:
    return edges(creased(p, r), first_half(d, t, r), m.interleave(m.alts(t), ts))


def halves(old: Point, r: Rot) -> tuple[Point, Point]:
    """The two edges that creasing makes of one: sides of the square whose diagonal it becomes."""
    (x, y), side = creased(old, r), 1 if r == C else -1
    return (x, y - side if x % 4 == 1 else y + side), (x + side if y % 4 == 1 else x - side, y)


@law(induct="ts")
def midpoints_of_a_walk(p: Near, d: Near, ts: Bends) -> Claim:
    return equal(midpoints((p, *walk(p, d, ts))), edges(p, d, ts))


@law(when=lambda r, t, p, d, old: in_step(r, t, p, d) and (old[0] + old[1]) % 2 == 1, induct="ts")
def a_half_tells_its_edge(
    m: Model, r: Rot, t: Turn, p: Near, d: Near, ts: OneBend, old: Near
) -> Claim:
    """Each edge of a creased curve determines the edge that it came from."""
    new, drawn = creased_edges(m, r, t, p, d, ts), old in edges(p, d, ts)
    return equal(halves(old, r)[0] in new, drawn) and equal(halves(old, r)[1] in new, drawn)


@law(when=in_step, induct="ts", uses="a_half_tells_its_edge")
def creasing_doubles_the_edges(m: Model, r: Rot, t: Turn, p: Near, d: Near, ts: Bends) -> Claim:
    return equal(len(set(creased_edges(m, r, t, p, d, ts))), 2 * len(set(edges(p, d, ts))))


@law(
    induct="rs",
    uses=("creasing_doubles_the_edges", "foldl_snoc", "length_append", "length_is_natural"),
)
def interleaving_draws_new_edges(m: Model, rs: Few) -> Claim:
    return equal(len(set(edges(ORIGIN, EAST, m.general_i(rs)))), 2 ** len(rs))
