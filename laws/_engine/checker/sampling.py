"""Search with Hypothesis, which generates, shrinks and remembers."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import hypothesis
from hypothesis import Phase, errors
from hypothesis import strategies as st

from laws._engine.inputs.drawn import FromStrategy
from laws._engine.inputs.spaces import InvalidValue, Recipe
from laws._engine.inputs.strategies import given_by
from laws._engine.inputs.variants import Variant, snapshot
from laws._engine.language.copying import from_hypothesis
from laws._engine.language.errors import MalformedLaw, describe

from .hypothesis_context import PLAINLY, FailureFound, notes_in, unseed
from .hypothesis_settings import SearchOptions
from .trial import Failure, Trial

_TRIES_FOR_AN_EXAMPLE = 15
_PLENTY = 100
_POOL = 8


class _Interrupted(BaseException):
    """Carries a skip or an xfail past Hypothesis, which would take it for a failure."""


def _explore(
    strategy: st.SearchStrategy[Any], test: Callable[[Any], None], options: SearchOptions
) -> None:
    """Run a Hypothesis test. It raises `FailureFound`, or whatever kept it from finishing."""
    phases = [each for each in options.phases if each not in (Phase.explicit, Phase.explain)]
    settings = hypothesis.settings(
        max_examples=options.examples or 1, database=options.database, phases=phases, **PLAINLY
    )
    try:
        # `settings` goes outside `seed`, which would otherwise switch the database off.
        settings(hypothesis.seed(options.seed)(hypothesis.given(strategy)(test)))()
    except _Interrupted as interruption:
        raise interruption.__cause__ or interruption from None


def _broken(error: Exception) -> MalformedLaw:
    if isinstance(error, errors.Flaky):
        return MalformedLaw("a strategy is flaky: what it draws depends on something outside it")
    if isinstance(error, MalformedLaw):
        return error
    error.__notes__ = []
    return MalformedLaw(f"nothing can generate its inputs: {describe(error)}")


def _collected(strategy: st.SearchStrategy[Any], count: int, seed: int) -> list[Any]:
    values: list[Any] = []

    def collect(value: Any) -> None:
        values.append(value)

    _explore(strategy, collect, SearchOptions(seed, None, count, (Phase.generate,)))
    return values


def draws(strategy: st.SearchStrategy[Any], count: int, seed: int) -> list[Any]:
    try:
        return _collected(strategy, count, seed)
    except Exception as error:
        raise _broken(error) from None


def fill(space: FromStrategy, seed: int) -> None:
    """Draw the few values that stand for a strategy while other inputs are enumerated."""
    try:
        values = _collected(given_by(space), _POOL, seed)
    except Exception as error:
        if space.kind is None or isinstance(error, MalformedLaw | errors.Flaky):
            raise _broken(error) from None
        kind = space.kind.__name__
        raise MalformedLaw(
            f"nothing can generate a {kind} for parameter {space.name!r}: call "
            f"st.register_type_strategy({kind}, …), or give it Annotated[{kind}, strategy]"
        ) from None
    space.keep(values)


def _has_live_part(variant: Variant, recipe: Recipe) -> bool:
    pending = [(variant.space, recipe)] if variant.drawn else []
    while pending:
        space, recipe = pending.pop()
        if isinstance(space, FromStrategy) and from_hypothesis(recipe):
            return True
        pending += space.parts(recipe)  # type: ignore[arg-type]
    return False


def sample(
    trial: Trial,
    strategy: st.SearchStrategy[tuple[Variant, Recipe]],
    options: SearchOptions,
    on_met: Callable[[Variant, Recipe], None],
) -> Failure | None:
    """Return the failure that Hypothesis finds, or None if its search ran to the end."""
    found: Failure | None = None
    drawn, live = 0, False
    # Trying again and again for a rare premise is worth it only while few cases have met it.
    tries = _TRIES_FOR_AN_EXAMPLE if trial.met < _PLENTY else 2
    patience = trial.unmet + trial.rejected + tries * (options.examples or 1)

    def search(pair: tuple[Variant, Recipe]) -> None:
        nonlocal found, drawn, live
        variant, recipe = pair
        drawn, met = drawn + 1, trial.met
        # With st.random_module() the generators have just been seeded, and must stay so.
        if not (alive := _has_live_part(variant, recipe)):
            unseed()
        try:
            before = snapshot(variant.case(recipe)) if variant.drawn else None
            failure = trial.retry(recipe, variant) if found else trial.sweep([recipe], variant)
        except InvalidValue:
            trial.rejected, failure = trial.rejected + 1, None
        except BaseException as error:
            if from_hypothesis(error):
                raise
            raise _Interrupted from error
        if failure:
            # A value from a strategy cannot be built again, so the copy stands for it.
            found = failure if before is None else replace(failure, recipe=before, variant=None)
            found.case = found.case if before is None else before
            trial.failure, live = found, alive
            raise FailureFound
        if trial.met > met:
            on_met(variant, recipe)
        elif trial.unmet + trial.rejected < patience and not found:
            hypothesis.reject()  # The case then does not count as one of the examples.

    try:
        _explore(strategy, search, options)
    except Exception as error:
        if found and live:
            found.notes, found.flaky = notes_in(error), isinstance(error, errors.Flaky)
        if not (found or (drawn and isinstance(error, errors.Unsatisfiable))):
            raise _broken(error) from None
    return found
