"""The values that break real code are tried on every run, without Hypothesis's help."""

import datetime as dt
import functools
from dataclasses import replace
from decimal import Decimal
from enum import Enum
from typing import Annotated

import pytest
from annotated_types import Lt, MaxLen
from hypothesis import Phase, seed, settings
from hypothesis import strategies as st

from laws import Model, law
from laws._engine.checker.hypothesis_settings import options_of
from laws._engine.checker.profiles import PROFILES
from laws._engine.checker.search import CounterexampleSearch
from laws._engine.checker.verdict import check
from laws._engine.inputs.constants import Constants
from laws._engine.language.law import Law
from laws._engine.language.library import load
from tests.engine.paths import ROOT

BUGS = load([str(ROOT / "tests/bench/everyday_bugs.py")])
PROFILE = replace(PROFILES["default"], lengths=(16,))


@pytest.fixture
def without_hypothesis(monkeypatch):
    monkeypatch.setattr(CounterexampleSearch, "sample", lambda *_: None)
    monkeypatch.setattr(CounterexampleSearch, "enumerate", lambda *_: None)
    monkeypatch.setattr(CounterexampleSearch, "scatter", lambda *_: None)
    monkeypatch.setattr(CounterexampleSearch, "_finished", lambda _, failure: failure)


@pytest.mark.parametrize("bug", BUGS, ids=lambda each: each.name)
def test_a_bug_at_an_edge_or_a_constant_is_found(without_hypothesis, bug):
    result = check(bug, Model(), PROFILE, verdict_only=True)
    assert result.status in ("refuted", "error")
    assert result.stages["edges"] + result.stages["long"] > 0


def test_edges_and_constants_stay_inside_the_annotation(without_hypothesis):
    def subject(
        n: Annotated[int, Lt(1000)],
        s: Annotated[str, MaxLen(2)],
        day: Annotated[dt.date, st.dates(dt.date(2030, 1, 1), dt.date(2030, 1, 9))],
    ):
        return n < 1000 and s != "too long" and day.year == 2030

    assert check(law(subject), Model(), PROFILE).status == "holds"


class Colour(Enum):
    RED = "crimson"


class Shop:
    LIMIT = Decimal("19.99")

    @property
    def opens(self):
        return dt.time(8, 15)

    @staticmethod
    @functools.cache
    def sizes(first=b"XL"):
        return range(70, 90), {"a set"}, Colour.RED, dt.timedelta(days=14)


@pytest.mark.parametrize(
    "value",
    [Decimal("20.00"), dt.time(8, 15), b"XL", 89, "a set", "crimson", dt.timedelta(days=14), 70.0],
)
def test_where_constants_are_found(value):
    assert value in Constants([functools.partial(Shop)]).of_type(type(value))


class TestSettings:
    @pytest.mark.parametrize("decorate", [settings(deadline=None), seed(1)])
    def test_other_settings_leave_the_examples_to_the_profile(self, decorate):
        def subject(n: Annotated[int, st.integers()]):
            return True

        made, profile = decorate(law(subject)), replace(PROFILES["thorough"], examples=30)
        assert check(made, Model(), profile, options_of(made, 0)).cases == 150

    def test_the_usual_values_count_when_they_are_given(self):
        @settings(max_examples=100, deadline=200, phases=[Phase.generate])
        @Law
        def given():
            return True

        options = options_of(given, 0)
        assert (options.examples, options.deadline) == (100, dt.timedelta(milliseconds=200))
        assert options_of(settings(max_examples=5)(Law(lambda: True)), 0).deadline is None
