"""Some laws again: in plainer forms than proofs can follow, or beyond every profile's sizes."""

from itertools import product

import pytest

from laws import Model
from laws.catalogue.beyond import sequence, two_ways
from laws.catalogue.pictures import creases, in_triangle
from laws.catalogue.sharpenings import tie_knot
from model import (
    A,
    C,
    L,
    R,
    dragon,
    dragon_i,
    dragon_m,
    foldr,
    general_m,
    interleave_streams,
    lr,
    path,
)

PLANS = [rs for n in range(9) for rs in product((C, A), repeat=n)]


def creases_of_a_pile(rs):
    """Fold a strip as a pile of layers, each with its cells and whether it lies face up."""
    layers, marks = [(range(2 ** len(rs)), True)], {}
    for r in rs:
        half = len(layers[0][0]) // 2
        for cells, face_up in layers:
            marks[max(cells[half - 1], cells[half])] = L if face_up == (r == C) else R
        still = [(cells[:half], face_up) for cells, face_up in layers]
        moved = [(cells[half:][::-1], not face_up) for cells, face_up in reversed(layers)]
        layers = still + moved if r == C else moved + still
    return tuple(marks[cell] for cell in sorted(marks))


def test_following_each_line_gives_the_creases_of_the_whole_pile():
    assert all(creases(rs) == creases_of_a_pile(rs) == general_m(rs) for rs in PLANS)


@pytest.mark.parametrize("n", range(1, 8))
def test_the_vertices_are_the_triangle_as_a_set(n):
    k = 2**n
    triangle = {(x, -y) for x in range(k + 1) for y in range(x + 1)} - {(k, -k)}
    around = product(range(-2, k + 3), range(-k - 2, 3))
    assert set(path(general_m((C, A) * n))) == triangle == {p for p in around if in_triangle(p, k)}


def test_the_knot_ties_itself_at_every_order():
    assert all(tie_knot(interleave_streams, lr, 2**n - 1) == dragon_i(n) for n in range(17))


@pytest.mark.parametrize("system", [two_ways.KOCH, two_ways.TERDRAGON])
def test_the_turtle_turns_between_the_segments(system):
    (rule, angle, _), word = system, "F"
    for n in range(7):
        gaps = word.split("F")[1:-1]
        turns = tuple(angle * (gap.count("+") - gap.count("-")) for gap in gaps)
        assert two_ways.turtle(rule, angle, n) == turns
        word = word.replace("F", rule)


def test_the_longest_palindrome_has_thirteen_turns():
    def lengths(ts):
        return {n for n in (13, 14, 15) if any(w == w[::-1] for w in sequence.factors(ts, n))}

    for ts in map(general_m, PLANS[::7]):
        found = {n for n in (13, 14, 15) for i in range(len(ts)) if sequence.reads_back(ts, i, n)}
        assert found == lengths(ts) <= {13}
    assert lengths(dragon_i(8)) == {13}


def test_squares_stay_short_beyond_the_bound_of_their_tests():
    assert sequence.squares_are_short(Model(), (C, A, A, C, C, A, C, A, A, A, C, C, A))


def test_long_curves_meet_no_recursion_limit():
    curve = dragon_i(20)
    assert curve == dragon_m(20) == dragon.take(2**20 - 1)
    assert foldr(lambda _, n: n + 1, 0, curve) == len(curve)
