"""A value that Z3 offers against a law counts only if it is surely of its type."""

from dataclasses import dataclass
from typing import TypeVar

import pytest

from laws import Nat
from laws._engine.language.annotations import shape_of
from laws._engine.language.membership import belongs


@dataclass
class Box:
    size: Nat


@pytest.mark.parametrize(
    ("annotation", "inside", "outside"),
    [
        (tuple[Nat, bool], (0, True), (-1, True)),
        (tuple[Nat, bool], (0, True), (0,)),
        (Nat | None, None, -1),
        (Box, Box(0), Box(-1)),
        (list[TypeVar("T")], [1], (1,)),
        (list[TypeVar("B", bound=bool)], [], [7]),
    ],
)
def test_a_value_is_judged_by_all_its_parts(annotation, inside, outside):
    shape = shape_of(annotation)
    assert (belongs(inside, shape), belongs(outside, shape)) == (True, False)
