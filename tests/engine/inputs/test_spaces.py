"""Enumeration gives every value of a size exactly once, and knows beforehand how many."""

from __future__ import annotations

import collections.abc
import datetime
import enum
import sys
from collections import deque
from collections.abc import Callable, Mapping, Sequence
from dataclasses import InitVar, dataclass
from itertools import product
from random import Random
from typing import Annotated, Generic, Literal, NamedTuple, NewType, NotRequired, TypedDict, TypeVar

import annotated_types as marks
import pytest
from hypothesis import strategies as st

from laws import Nat, Order, UpTo
from laws._engine.inputs.drawn import FromStrategy
from laws._engine.inputs.from_shapes import SpaceBuilder
from laws._engine.inputs.functions import Cycles, letters
from laws._engine.inputs.printing import source
from laws._engine.inputs.spaces import InvalidValue, Tiers, size_of, spaces_within
from laws._engine.language.annotations import shape_of
from laws._engine.language.errors import MalformedLaw
from model import Curve, Rot, Stream, Turn

T = TypeVar("T")
Age = NewType("Age", Nat)
Nested = tuple["Nested", ...] | None


@dataclass
class Tree:
    left: Tree | None
    right: Tree | None


@dataclass
class Box(Generic[T]):
    inside: T
    spare: InitVar[bool] = False


@dataclass
class Growing(Generic[T]):
    rest: Growing[list[T]] | None


class Point(NamedTuple):
    x: Nat
    up: bool


class Row(TypedDict):
    count: NotRequired[Nat]


@dataclass
class Interval:
    low: Nat
    high: Nat

    def __post_init__(self):
        assert self.low <= self.high


def space_of(annotation):
    return SpaceBuilder({}, 16).read(shape_of(annotation, globals()))


def values_of(annotation, sizes=4):
    space = space_of(annotation)
    for size in filter(space.count, range(sizes)):
        for recipe in space.level(size):
            assert size_of(space, recipe) == size
            try:
                yield space.value(recipe, letters())
            except InvalidValue:
                continue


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
        (list[Nat], [1, 1, 2, 4]),
        (Sequence[bool], [2, 4, 8, 16]),
        (deque[bool], [1, 2, 4, 8]),
        (set[bool], [1, 2, 1, 0]),
        (frozenset[Nat], [1, 1, 1, 2]),
        (dict[bool, Nat], [1, 2, 3, 4]),
        (Mapping[Nat, bool], [2, 4, 4, 12]),
        (str, [1, 1, 3, 9]),
        (bytes, [1, 1, 3, 9]),
        (float, [1, 3, 3, 4]),
        (None, [1, 0, 0, 0]),
        (bool | None, [3, 0, 0, 0]),
        (Nat | list[bool] | None, [3, 3, 5, 9]),
        (Age, [1, 1, 1, 1]),
        (Point, [2, 2, 2, 2]),
        (Row, [2, 1, 1, 1]),
        (Tree | None, [1, 1, 2, 5]),
        (Nested, [2, 0, 2, 0]),
        (Annotated[int, marks.Interval(gt=4, le=7.5)], [1, 1, 1, 0]),
        (Annotated[int | None, marks.Lt(-1), "a remark"], [2, 1, 1, 1]),
        (Annotated[list[bool], marks.Len(1, 2)], [0, 2, 4, 0]),
    ],
    ids=str,
)
def test_levels_are_distinct_and_as_large_as_counted(annotation, counts):
    assert [space_of(annotation).count(size) for size in range(4)] == counts
    values = [*map(source, values_of(annotation))]
    assert len(values) == len(set(values)) == sum(counts)


@pytest.mark.skipif(sys.version_info < (3, 12), reason="`type` statements came with Python 3.12")
def test_a_recursive_type_alias():
    exec("type Pile[X] = None | tuple[X, Pile[X]]", names := {})
    assert [*values_of(names["Pile"][Literal[7]], 3)] == [None, (7, None)]


def test_the_telling_floats_come_early():
    assert {repr(each) for each in values_of(float, 3)} >= {"0.0", "-0.0", "nan", "inf", "-inf"}


@pytest.mark.parametrize(
    ("annotation", "inside"),
    [
        (dict[Annotated[Nat, UpTo(1)], Box[Nat]], lambda d: all(0 <= k <= 1 for k in d)),
        (list[Annotated[Nat, marks.Gt(20_000)]], lambda xs: all(x > 20_000 for x in xs)),
        (Box[Order], lambda box: 0 <= box.inside <= 16),
        (Annotated[float, marks.Gt(10), marks.Lt(11)], lambda x: 10 < x < 11),
        (Annotated[int, marks.MultipleOf(3), marks.Ge(1)], lambda n: n > 0 == n % 3),
        (Annotated[str, marks.Predicate(str.isdigit), marks.MaxLen(2)], lambda s: int(s) < 100),
        (Annotated[set[Nat], marks.MinLen(2)], lambda xs: len(xs) >= 2),
        (Interval, lambda each: each.low <= each.high),
    ],
)
def test_bounds_and_constructors_hold_at_any_depth(annotation, inside):
    space, rng, values = space_of(annotation), Random(0), [*values_of(annotation, 6)]
    for recipe in (space.pick(24, rng) for _ in range(100)):
        try:
            values.append(space.value(recipe, letters()))
        except InvalidValue:
            continue
    assert values
    assert all(map(inside, values))


@pytest.mark.parametrize(
    ("annotation", "message"),
    [
        (Annotated[Nat, marks.Lt(0)], "no integer is within"),
        (Annotated[str, marks.Len(3, 2)], "no length is within"),
        (Growing[int], "ever larger types"),
    ],
)
def test_a_type_without_values_is_refused(annotation, message):
    with pytest.raises(MalformedLaw, match=message):
        space_of(annotation)


def test_a_product_larger_than_a_batch_is_whole():
    assert set(space_of(tuple[Curve, Turn]).level(12)) == set(
        product(product(Turn, repeat=12), Turn)
    )


def test_no_stream_comes_twice():
    space = Cycles(Tiers((0, 1)))
    recipes = (each for size in range(8) for each in space.level(size))
    streams = [space.value(each, letters()).take(30) for each in recipes]
    assert len(streams) == len(set(streams))


def test_high_orders_weigh_more_than_small_cases():
    assert [space_of(Order).cost(n) for n in (0, 4, 10)] == [1, 1, 64]
    assert space_of(tuple[Rot, ...]).cost(10) == 1024 * 64
    assert space_of(Box[Order] | None).cost(10) == 2 * 64


def test_a_long_list_has_the_length_asked_for():
    assert len(space_of(tuple[tuple[int, Turn], ...]).of_length(500, 3, Random(0))) == 500


@pytest.mark.parametrize(
    "annotation",
    [
        datetime.date,
        list,
        enum.Flag("Flags", "A B"),
        collections.abc.Generator[int, None, None],
        list[Annotated[int, st.just(1)]],
    ],
)
def test_other_types_are_left_to_hypothesis(annotation):
    assert any(isinstance(each, FromStrategy) for each in spaces_within(space_of(annotation)))
