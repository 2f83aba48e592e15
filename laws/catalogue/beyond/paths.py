"""Beyond the paper: where a path ends, and that it draws no edge twice."""

from itertools import pairwise

from laws import Claim, Model, equal, law
from laws.catalogue.notation import Instructions
from laws.catalogue.plane import (
    EAST,
    Point,
    creased,
)


def product(m: Model, rs: Instructions) -> Point:
    return m.foldl(creased, EAST, rs)


@law(
    states="end-point",
    uses=(
        "interleaving_moves_the_end",
        "general_theorem",
        "path_is_a_walk",
        "walk_ends",
        "length_is_natural",
    ),
)
def end_point(m: Model, rs: Instructions) -> Claim:
    """The path ends at the product of 1+i for each C and 1−i for each A."""
    return equal(m.path(m.general_m(rs))[-1], product(m, rs))


# An edge is known by its midpoint, doubled to keep it whole.


def midpoints(points: tuple[Point, ...]) -> tuple[Point, ...]:
    return tuple([(x0 + x1, y0 + y1) for (x0, y0), (x1, y1) in pairwise(points)])


@law(
    states="no-edge-twice",
    uses=(
        "interleaving_draws_new_edges",
        "general_theorem",
        "midpoints_of_a_walk",
        "path_is_a_walk",
    ),
)
def no_edge_twice(m: Model, rs: Instructions) -> Claim:
    """The 2ⁿ edges have 2ⁿ different midpoints."""
    return equal(len(set(midpoints(m.path(m.general_m(rs))))), 2 ** len(rs))
