"""Enumeration gives every value of a size exactly once, and knows beforehand how many."""

from collections.abc import Callable
from itertools import product
from random import Random
from typing import Annotated, Literal

import pytest
from laws._inputs.annotations import Reader

from laws import Nat, Order, UpTo
from laws._inputs.printing import source
from laws._inputs.spaces import Cycles, Drawn
from model import Curve, Rot, Stream, Turn


def space_of(annotation):
    return Reader({}, 16).read(annotation)


@pytest.mark.parametrize(
    ("annotation", "counts"),
    [
        (bool, [2, 0, 0, 0]),
        (int, [1, 2, 2, 2]),
        (Annotated[Nat, UpTo(2)], [1, 1, 1, 0]),
        (Curve, [1, 2, 4, 8]),
        (Annotated[Curve, UpTo(2)], [1, 2, 4, 0]),
        (tuple[Nat, ...], [1, 1, 2, 4]),
        (tuple[Curve, ...], [1, 1, 3, 9]),
        (tuple[Curve, Rot, Nat], [2, 6, 14, 30]),
        (Stream[Turn], [2, 4, 12, 30]),
        (Callable[[Turn], Literal[0, 1, 2]], [1, 4, 4, 0]),
    ],
)
def test_levels_are_distinct_and_as_large_as_counted(annotation, counts):
    space = space_of(annotation)
    assert [space.count(size) for size in range(4)] == counts
    values = [source(value) for size in range(4) if counts[size] for value in space.level(size)]
    assert len(values) == len(set(values)) == sum(counts)


def test_a_product_larger_than_a_batch_is_whole():
    assert set(space_of(tuple[Curve, Turn]).level(12)) == set(
        product(product(Turn, repeat=12), Turn)
    )


def test_no_stream_comes_twice():
    streams = [each.take(30) for size in range(8) for each in Cycles((0, 1)).level(size)]
    assert len(streams) == len(set(streams))


def test_high_orders_weigh_more_than_small_cases():
    assert [space_of(Order).cost(n) for n in (0, 4, 10)] == [1, 1, 64]
    assert space_of(tuple[Rot, ...]).cost(10) == 1024 * 64


def test_a_pick_has_the_length_asked_for():
    assert len(space_of(tuple[tuple[int, Turn], ...]).pick(500, Random(0))) == 500


@pytest.mark.parametrize(
    "annotation", [str, tuple[str, ...], tuple[int, str], Stream[int], Callable[[int], bool]]
)
def test_other_types_are_left_to_hypothesis(annotation):
    assert isinstance(space_of(annotation), Drawn)
