"""Two sides that differ are not equal, and the report says how they differ."""

from dataclasses import dataclass
from decimal import Decimal

import numpy as np
import pytest

from laws import Model, equal
from laws._engine.checker.profiles import PROFILES
from laws._engine.checker.verdict import check
from laws._engine.language.law import Law


@dataclass
class Box:
    inside: object


class Plain:
    def __repr__(self):
        return "plain"


class Unequal(Plain):
    def __eq__(self, other):
        return False


def with_a_one(shape, place):
    table = np.zeros(shape)
    table[place] = 1
    return table


MANY = dict.fromkeys(range(500), 0)


@pytest.mark.parametrize(
    ("left", "right", "said"),
    [
        (np.zeros((0, 1)), np.zeros((0, 2)), "shape (0, 1) against (0, 2)"),
        ([np.ones(1)], [np.ones((1, 1))], "at index 0: shape (1,) against (1, 1)"),
        (Box(np.ones(1)), Box(np.ones((1, 1))), "at .inside: shape (1,) against (1, 1)"),
        ({"a": np.ones(1)}, {"a": 1.0}, "at ['a']: "),
        (with_a_one(1200, 600), np.zeros(1200), "at index 600: 1.0 against 0.0"),
        (with_a_one((50, 50), (20, 30)), np.zeros((50, 50)), "at [20][30]: 1.0 against 0.0"),
        (MANY | {250: 1}, MANY, "at [250]: 1 against 0"),
        (set(MANY) - {250}, set(MANY), "only one side has 250"),
        (Box("a" * 300 + "b" + "a" * 300), Box("a" * 601), "at .inside[300]: 'b' against 'a'"),
        (Box([0] * 300), Box([0] * 301), "at .inside: "),
        (10**400, 10**400 + 10**200, "they differ by -1000"),
        (float("nan"), float("nan"), "NaN, which is not equal to itself"),
        ([Box(Decimal("NaN"))], [Box(Decimal("NaN"))], "at [0].inside: both are NaN"),
        (np.array([0, np.nan]), np.array([0, np.nan]), "at index 1: both are NaN"),
        (Plain(), Plain(), "Plain has no __eq__"),
        (Unequal(), Unequal(), "they print alike, but Unequal's == says that they differ"),
        ([Plain()], [Unequal()], "Plain against test_differences.Unequal"),
    ],
)
def test_the_report_says_where(left, right, said):
    result = check(Law(lambda: equal(left, right)), Model(), PROFILES["quick"])
    assert result.status == "refuted"
    assert said in result.explanation[-1]


def test_arrays_of_one_shape_are_compared_by_their_elements():
    assert equal([np.zeros((0, 2)), {"a": np.ones(3)}], [np.zeros((0, 2)), {"a": np.ones(3)}])
