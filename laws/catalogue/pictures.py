"""The paper's figures as exact geometry."""

from typing import Annotated

from laws import Claim, Model, Order, UpTo, equal, law
from model import A, C, Curve, L, R, Rot, Turn, path

from .notation import LENGTHS, Instructions
from .plane import Point, creased, extended, rotated_backwards

Across = Annotated[int, UpTo(9)]


@law(defines="path", required=True)
def path_starts_east(m: Model) -> Claim:
    return equal(m.path(()), ((0, 0), (1, 0)))


def drawn(ts: Curve) -> tuple[Point, ...]:
    """The path by its two clauses, with no heading."""
    points: tuple[Point, ...] = ((0, 0), (1, 0))
    for t in ts:
        points = extended(points, t)
    return points


def draws(done: list[Turn], vertices: list[Point], x: int, y: int, dx: int, dy: int) -> bool:
    """The loop of `path` has drawn the turns so far, and is heading along its last edge."""
    so_far = len(vertices) > 1 and tuple(vertices) == drawn(tuple(done))
    return so_far and vertices[-1] == (x, y) and vertices[-2] == (x - dx, y - dy)


@law(defines="path", required=True, invariants={path: draws})
def path_turns(m: Model, ts: Curve, t: Turn) -> Claim:
    """A turn adds one vertex, after multiplying the heading by i (L) or by −i (R)."""
    return equal(m.path((*ts, t)), extended(m.path(ts), t))


@law(states="geo-mirror", uses=("calc_geo_mirror", "path_is_a_walk", "length_is_natural"))
def mirroring_rotates_a_copy(m: Model, r: Rot, ts: Curve) -> Claim:
    """The path goes on into its own copy, turned about the end point and walked backwards."""
    points = m.path(ts)
    return equal(
        m.path(m.mirror_step(r, ts)), points + rotated_backwards(m, points, points[-1], r)[1:]
    )


@law(states="geo-crease", uses=("walk_creased", "path_is_a_walk"))
def creasing_keeps_the_vertices(m: Model, ts: Curve, r: Rot) -> Claim:
    """Every other vertex is an old one, times 1+i for C or 1−i for A."""
    return equal(m.path(m.interleave_step(ts, r))[::2], m.fmap(lambda p: creased(p, r), m.path(ts)))


def crease(rs: Instructions, place: int, face_up: bool) -> Turn:
    """Follow one line across a strip, `place` cells from its end, until a fold runs along it.

    Each fold halves the strip. C lifts the right half over the left, and A bends it under.
    """
    half = 2 ** len(rs[1:])
    if place == half or not rs:  # C leaves a valley in each layer that faces up.
        return L if face_up == (rs[:1] == (C,)) else R
    if place < half:
        return crease(rs[1:], place, face_up)
    return crease(rs[1:], 2 * half - place, not face_up)  # Its layer is turned over.


def creases(rs: Instructions) -> Curve:
    """Fold a strip of cells in half once for each instruction, and open it."""
    return tuple([crease(rs, line + 1, True) for line in range(2 ** len(rs) - 1)])


@law(states="geo-paper-folding", uses=("each_crease_is_its_turn", "general_length", *LENGTHS))
def paper_folds_into_the_curve(m: Model, rs: Annotated[Instructions, UpTo(9)]) -> Claim:
    """The creases of a simulated strip, which uses neither construction, are the curve."""
    return equal(m.general_m(rs), creases(rs))


def in_triangle(p: Point, k: int) -> bool:
    """Whether p lies in the triangle (0, 0), (k, 0), (k, −k), and is not its last corner."""
    return 0 <= -p[1] <= p[0] <= k and p != (k, -k)


@law(
    states="geo-triangle",
    induct="n",
    uses=("vertices_after_mirroring", "end_after_mirroring", "alternation_ends_east"),
)
def alternation_fills_a_triangle(
    m: Model, n: Annotated[Order, UpTo(3)], x: Across, y: Across
) -> Claim:
    """The vertices are exactly the lattice points of the triangle, less one corner."""
    return equal((x, y) in m.path(m.general_m((C, A) * n)), in_triangle((x, y), 2**n))


def end_and_span(points: tuple[Point, ...]) -> tuple[Point, Point, Point]:
    xs, ys = zip(*points, strict=True)
    return points[-1], (min(xs), max(xs)), (min(ys), max(ys))


@law
def extent_of_order_12(m: Model) -> Claim:
    """The end point of figure 1(b), and its span in x and in y."""
    return equal(end_and_span(m.path(m.dragon_m(12))), ((-64, 0), (-74, 21), (-21, 42)))


@law
def extent_of_the_family(m: Model) -> Claim:
    """The same for "mama, baby and papa", figure 6(b)."""
    family = m.general_m((A, C, A, A, C, A, A, A, C, C, C, C))
    return equal(end_and_span(m.path(family)), ((64, 0), (-6, 70), (-6, 57)))
