"""The steps towards the folded strip and the triangle."""

from typing import Annotated

from laws import Claim, Model, Nat, Order, UpTo, by, calculation, equal, law
from laws.catalogue.notation import LENGTHS, Instructions
from laws.catalogue.pictures import crease
from laws.catalogue.plane import (
    ORIGIN,
    Bends,
    Near,
    rotated,
    rotated_backwards,
)
from model import A, C, Rot

# Lemmas are proved for all inputs, so their tests can keep to a few.
Few = Annotated[Instructions, UpTo(4)]


@law(
    when=lambda rs, place: 0 < place < 2 ** len(rs),
    induct="rs",
    uses=("general_length", "item_of_map", "reverse_is_a_slice", *LENGTHS),
)
def each_crease_is_its_turn(
    m: Model, rs: Few, place: Annotated[Nat, UpTo(15)], face_up: bool
) -> Claim:
    t = m.general_m(rs)[place - 1]
    return equal(crease(rs, place, face_up), t if face_up else m.inv(t))


@law(induct="points", uses=("map_append", "in_append"))
def in_a_rotated_copy(
    m: Model, points: Annotated[tuple[Near, ...], UpTo(1)], centre: Near, r: Rot, p: Near
) -> Claim:
    back = rotated(p, centre, A if r == C else C)
    return equal(p in rotated_backwards(m, points, centre, r), back in points)


_OF_PATHS = (
    "length_nil",
    "two_more_vertices_than_turns",
    "item_of_map",
    "reverse_is_a_slice",
    *LENGTHS,
)


@law(uses=_OF_PATHS)
def end_after_mirroring(m: Model, r: Rot, ts: Bends) -> Claim:
    points = m.path(ts)
    return calculation(
        m.path(m.mirror_step(r, ts))[-1],
        by("geo-mirror"),
        (points + rotated_backwards(m, points, points[-1], r)[1:])[-1],
        by("first_vertices"),
        rotated(ORIGIN, points[-1], r),
    )


@law(uses=_OF_PATHS)
def vertices_after_mirroring(m: Model, r: Rot, ts: Bends, p: Near) -> Claim:
    points = m.path(ts)
    copy = rotated_backwards(m, points, points[-1], r)
    return calculation(
        p in m.path(m.mirror_step(r, ts)),
        by("geo-mirror"),
        p in points + copy[1:],
        by(),
        p in points or p in copy,
        by("in_a_rotated_copy"),
        p in points or rotated(p, points[-1], A if r == C else C) in points,
    )


@law(induct="n", uses=("end_after_mirroring", "two_more_vertices_than_turns", *LENGTHS))
def alternation_ends_east(m: Model, n: Annotated[Order, UpTo(3)]) -> Claim:
    return equal(m.path(m.general_m((C, A) * n))[-1], (2**n, 0))
