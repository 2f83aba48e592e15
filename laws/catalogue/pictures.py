"""The paper's figures as exact geometry."""

from typing import Annotated

from laws import Claim, Model, Order, UpTo, equal, law
from model import A, C, Curve, L, R, Rot, Turn

from .notation import Instructions
from .plane import Point, creased, extended, rotated_backwards


@law(defines="path")
def path_starts_east(m: Model) -> Claim:
    return equal(m.path(()), ((0, 0), (1, 0)))


@law(defines="path")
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


def creases(rs: Instructions) -> Curve:
    """Fold a strip of cells in half once for each instruction, and open it."""
    # From the bottom up: each layer's cells from left to right, and whether it lies face up.
    layers = [(range(2 ** len(rs)), True)]
    marks: dict[int, Turn] = {}
    for r in rs:
        half = len(layers[0][0]) // 2
        for cells, face_up in layers:
            # C lifts the right half over the left: a valley in each layer that faces up.
            marks[max(cells[half - 1], cells[half])] = L if face_up == (r == C) else R
        still = [(cells[:half], face_up) for cells, face_up in layers]
        moved = [(cells[half:][::-1], not face_up) for cells, face_up in reversed(layers)]
        layers = still + moved if r == C else moved + still
    return tuple(marks[cell] for cell in sorted(marks))


@law(states="geo-paper-folding")
def paper_folds_into_the_curve(m: Model, rs: Instructions) -> Claim:
    """The creases of a simulated strip, which uses neither construction, are the curve."""
    return equal(m.general_m(rs), creases(rs))


def triangle(k: int) -> set[Point]:
    """The lattice points of the triangle (0, 0), (k, 0), (k, −k), less its last corner."""
    return {(x, -y) for x in range(k + 1) for y in range(x + 1)} - {(k, -k)}


@law(states="geo-triangle", when=lambda n: n >= 1)
def alternation_fills_a_triangle(m: Model, n: Annotated[Order, UpTo(8)]) -> Claim:
    return equal(set(m.path(m.general_m((C, A) * n))), triangle(2**n))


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
