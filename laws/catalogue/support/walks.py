"""Lemmas for the pictures. A path is one walk, and an induction can speak of all walks."""

from laws import Claim, Model, by, calculation, equal, law
from laws.catalogue.notation import mirror
from laws.catalogue.plane import (
    EAST,
    ORIGIN,
    Bends,
    Near,
    creased,
    end,
    extended,
    heading,
    middle,
    rotated,
    rotated_backwards,
    turned,
    walk,
)
from model import Rot, Turn


@law(induct="ts", uses="length_is_natural")
def walk_extends(p: Near, d: Near, ts: Bends, t: Turn) -> Claim:
    return equal((p, *walk(p, d, (*ts, t))), extended((p, *walk(p, d, ts)), t))


@law(induct="ts", uses="walk_extends")
def path_is_a_walk(m: Model, ts: Bends) -> Claim:
    return equal(m.path(ts), (ORIGIN, *walk(ORIGIN, EAST, ts)))


@law(induct="ts", uses="length_is_natural")
def walk_ends(p: Near, d: Near, ts: Bends) -> Claim:
    return equal((p, *walk(p, d, ts))[-1], end(p, d, ts))


@law(induct="ts")
def walk_append(p: Near, d: Near, ts: Bends, t: Turn, us: Bends) -> Claim:
    """After a turn, a walk goes on from where it had got to."""
    q, e = end(p, d, ts), turned(heading(d, ts), t)
    return (
        equal(walk(p, d, ts + (t, *us)), walk(p, d, ts) + walk(q, e, us))
        and equal(end(p, d, ts + (t, *us)), end(q, e, us))
        and equal(heading(d, ts + (t, *us)), heading(e, us))
    )


# Mirroring


@law(induct="ts", uses=("walk_append", "reverse_append"))
def mirror_walks_back(m: Model, r: Rot, centre: Near, ts: Bends) -> Claim:
    """From the rotated end, the mirrored turns retrace the rotated path."""
    q = rotated(end(ORIGIN, EAST, ts), centre, r)
    e = turned(heading(EAST, ts), middle(r))
    back = rotated_backwards(m, (ORIGIN, *walk(ORIGIN, EAST, ts)), centre, r)
    return equal((q, *walk(q, e, mirror(m, ts))), back)


@law(uses=("path_is_a_walk", "length_is_natural"))
def calc_geo_mirror(m: Model, r: Rot, ts: Bends) -> Claim:
    points, q = (ORIGIN, *walk(ORIGIN, EAST, ts)), end(ORIGIN, EAST, ts)
    return calculation(
        m.path(m.mirror_step(r, ts)),
        by("def-mirror-step"),
        (ORIGIN, *walk(ORIGIN, EAST, ts + (middle(r), *mirror(m, ts)))),
        by("walk_append"),
        points + walk(q, turned(heading(EAST, ts), middle(r)), mirror(m, ts)),
        by("mirror_walks_back"),
        points + rotated_backwards(m, points, q, r)[1:],
        by("walk_ends"),
        m.path(ts) + rotated_backwards(m, m.path(ts), m.path(ts)[-1], r)[1:],
    )


# Creasing


def first_half(d: Near, t: Turn, r: Rot) -> Near:
    """The direction in which an edge sets off once it is creased by the turn t."""
    return d if t == middle(r) else turned(d, middle(r))


@law(induct="ts")
def walk_creased(m: Model, r: Rot, t: Turn, p: Near, d: Near, ts: Bends) -> Claim:
    """Every other vertex of the creased walk is an old one."""
    new = walk(creased(p, r), first_half(d, t, r), m.interleave(m.alts(t), ts))
    return equal((creased(p, r), *new)[::2], m.fmap(lambda q: creased(q, r), (p, *walk(p, d, ts))))


@law(induct="ts")
def end_creased(m: Model, r: Rot, t: Turn, p: Near, d: Near, ts: Bends) -> Claim:
    new = end(creased(p, r), first_half(d, t, r), m.interleave(m.alts(t), ts))
    return equal(new, creased(end(p, d, ts), r))
