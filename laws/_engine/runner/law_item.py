"""Check the law of one pytest item, and fail that item as pytest's marks expect."""

from collections.abc import Iterator, Sequence
from contextlib import nullcontext

import hypothesis
import pytest

from laws._engine.checker.hypothesis_settings import options_of
from laws._engine.checker.profiles import PROFILES
from laws._engine.checker.result import Result
from laws._engine.checker.verdict import check
from laws._engine.language.hypothesis_internals import decorations
from laws._engine.language.law import Law
from laws._engine.language.shapes import Provided
from laws._engine.mutation.line_coverage import tracing
from laws._engine.reports.checks import failure_text

from .settings import SETTINGS
from .timeout import Timer


def run_law(law: Law, item: pytest.Item, timer: Timer | None) -> Result:
    settings, traced = item.config.stash[SETTINGS], item.config.getoption("laws_trace")
    options = options_of(law, settings.seed, seed_was_given=settings.seed_was_given)
    model = settings.implementation.model if settings.implementation else None
    # Tracing takes three times as long, and a few cases of a pure law run all that many do.
    briefly = law.paper.pure and settings.profile.name != "quick"
    with tracing(law.name, tuple(traced)) if traced and not briefly else nullcontext() as touches:
        result = check(
            law,
            model,
            settings.profile,
            options,
            interruption=lambda: timer.rang if timer else None,
            pace=timer.pace if timer else None,
        )
    if traced and briefly:
        with tracing(law.name, tuple(traced)) as touches:
            check(law, model, PROFILES["quick"], verdict_only=True)
    result.touches = touches
    return result


def shared_by_its_cases(law: Law, per_test: Sequence[str]) -> list[str]:
    """Warn, as Hypothesis does, of a fixture that seems to be made for each case and is not."""
    if not (names := [x for x in law.fixtures if x in per_test]):
        return []
    settings = [hypothesis.settings(), *decorations(law.attached).settings][-1]
    check = hypothesis.HealthCheck.function_scoped_fixture
    has_cases = not all(isinstance(x, Provided) for x in law.shapes.values())
    if check in settings.suppress_health_check or not has_cases:
        return []
    return [
        f"it uses the function-scoped fixture {', '.join(names)}, which is set up once and is not "
        "reset between cases. If that is meant, add "
        "@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])"
    ]


def _family(kind: type) -> Iterator[type]:
    yield kind
    children: list[type] = type.__subclasses__(kind)
    for child in children:
        yield from _family(child)


def fail(law: Law, item: pytest.Item, result: Result) -> None:
    text = failure_text(law, result, item.config.stash[SETTINGS].command(item, law, result))
    for mark in item.iter_markers("xfail"):
        raises = mark.kwargs.get("raises", ())
        for kind in raises if isinstance(raises, tuple) else [raises]:
            family = _family(kind) if isinstance(kind, type) else ()
            if (result.raised or "AssertionError") in (each.__name__ for each in family):
                raise kind.__new__(kind, text)
    pytest.fail(text, pytrace=False)
