"""Each private part of a library that we use is checked, and a change never passes a law."""

import sys
from collections import namedtuple
from types import SimpleNamespace

import hypothesis
import pytest

from laws import Model
from laws._engine.checker.hypothesis_settings import options_of
from laws._engine.checker.profiles import PROFILES
from laws._engine.checker.verdict import check
from laws._engine.language import hypothesis_internals as internals
from laws._engine.language import pydantic_models
from laws._engine.language.errors import LibraryChanged
from laws._engine.language.law import Law
from laws._engine.logic import solver
from laws._engine.mutation import cosmic_ray_operators
from laws._engine.runner import pytest_internals, xdist_scheduler


@pytest.fixture(autouse=True)
def unchecked():
    others = pydantic_models._check_pydantic, solver._check_names_of_elements
    for each in (*vars(internals).values(), cosmic_ray_operators._check_cosmic_ray, *others):
        getattr(each, "cache_clear", lambda: None)()


def test_decorators_that_leave_no_trace(monkeypatch):
    monkeypatch.setattr(hypothesis, "seed", lambda _: lambda test: test)
    with pytest.raises(LibraryChanged, match=r"hypothesis \d.* where it keeps @example"):
        options_of(Law(lambda: True), 0)


def test_a_deadline_that_is_copied(monkeypatch):
    usual = hypothesis.settings.get_profile("default").deadline
    monkeypatch.setattr("hypothesis._settings._validate_deadline", lambda _: usual)
    with pytest.raises(LibraryChanged, match="deadline"):
        options_of(Law(lambda: True), 0)


def test_events_that_are_kept_elsewhere(monkeypatch):
    monkeypatch.setattr(hypothesis, "event", lambda *_: None)
    result = check(Law(lambda: True), Model(), PROFILES["quick"])
    assert (result.status, "events and targets" in result.explanation[0]) == ("error", True)


@pytest.mark.parametrize("module", ["hypothesis.gone", "hypothesis.errors"])
def test_a_registry_that_has_moved(monkeypatch, module):
    monkeypatch.setattr(internals, "_TYPES", module)
    with pytest.raises(LibraryChanged, match="registered strategies"):
        internals.registered_strategies()


def test_a_scheduler_without_its_table(monkeypatch, request):
    class Other:
        def __init__(self, config, log):
            pass

    monkeypatch.setitem(xdist_scheduler._BY_GROUP, request.config.getoption("dist"), Other)
    with pytest.raises(pytest.UsageError, match="pytest-xdist"):
        xdist_scheduler.scheduler(request.config, None)


def test_cosmic_ray_without_its_functions(monkeypatch):
    monkeypatch.setitem(sys.modules, "cosmic_ray.mutating", None)
    with pytest.raises(LibraryChanged, match="cosmic-ray"):
        cosmic_ray_operators.mutated_texts("x = 1\n")


def test_pydantic_with_its_fields_elsewhere(monkeypatch):
    pydantic = pytest.importorskip("pydantic")
    monkeypatch.setattr(pydantic_models, "_own_fields", lambda _: None)
    with pytest.raises(LibraryChanged, match=r"pydantic \d"):
        pydantic_models.fields_of(pydantic.BaseModel)


def test_z3_with_other_names_for_values(monkeypatch):
    monkeypatch.setattr(pytest.importorskip("z3").ExprRef, "__str__", lambda _: "a value")
    with pytest.raises(LibraryChanged, match="z3-solver"):
        solver.number_of_element(None)


@pytest.mark.parametrize(
    "use",
    [
        lambda: pytest_internals.early_option(SimpleNamespace(), "model"),
        lambda: pytest_internals.why_not_run(SimpleNamespace(skipped=True, longrepr=None)),
        lambda: pytest_internals.without_names([namedtuple("Node", "name")("a")]).__enter__(),
        lambda: pytest_internals.unlisted(SimpleNamespace(), None).__enter__(),
    ],
)
def test_pytest_without_a_part_that_we_use(use):
    with pytest.raises(pytest.UsageError, match=r"pytest \d.* has changed"):
        use()
