"""Search with Hypothesis, which generates, shrinks and remembers."""

import random
import sys
from collections.abc import Callable, Sequence

import hypothesis
from hypothesis import HealthCheck, Phase, Verbosity, errors
from hypothesis import strategies as st
from hypothesis.database import ExampleDatabase

from laws._inputs.strategies import strategy_of
from laws._inputs.variants import Case, Variant, snapshot
from laws._stating.errors import MalformedLaw
from laws._stating.values import Table

from .shrinking import shrink
from .trial import Failure, Trial

_TRIES_FOR_AN_EXAMPLE = 15


class _Found(Exception):
    pass


class _Interrupted(BaseException):
    """Carries a timeout past Hypothesis, which would take it for a failure and run it again."""


def _unseed() -> None:
    """Hypothesis fixes the global generators for each case, which would hide a random law."""
    random.seed()
    if numpy_random := sys.modules.get("numpy.random"):
        numpy_random.seed()


def _freeze(value: object) -> None:
    """A generated function cannot draw more results once Hypothesis has finished."""
    if isinstance(value, Table):
        value.fresh = None
    elif type(value) is tuple:
        for each in value:
            _freeze(each)


def sample(
    trial: Trial,
    variants: Sequence[Variant],
    *,
    examples: int,
    seed: int,
    database: ExampleDatabase | None,
    on_met: Callable[[Case], None],
) -> Failure | None:
    mutable = any(variant.space is None for variant in variants)
    found: Failure | None = None
    found_in = variants[0]
    patience = trial.unmet + _TRIES_FOR_AN_EXAMPLE * examples

    # `settings` goes outside `seed`, which would otherwise switch the database off.
    @hypothesis.settings(
        max_examples=examples,
        database=database,
        derandomize=False,
        deadline=None,
        phases=(Phase.reuse, Phase.generate, Phase.shrink),
        report_multiple_bugs=False,
        suppress_health_check=list(HealthCheck),
        verbosity=Verbosity.quiet,
        print_blob=False,
    )
    @hypothesis.seed(seed)
    @hypothesis.given(st.one_of([st.tuples(st.just(v), strategy_of(v)) for v in variants]))
    def search(drawn: tuple[Variant, Case]) -> None:
        nonlocal found, found_in
        variant, case = drawn
        before, unmet = snapshot(case) if mutable else case, trial.unmet
        _unseed()
        try:
            failure = trial.retry(case) if found else trial.sweep([case])
        except BaseException as error:
            if type(error).__module__.startswith("hypothesis"):
                raise
            raise _Interrupted from error
        if failure and isinstance(failure.raised, errors.UnsatisfiedAssumption):
            trial.failure = found
            hypothesis.reject()
        if failure:
            found, found_in, failure.case = failure, variant, before
            _freeze(before)
            raise _Found
        if trial.unmet == unmet:
            on_met(case)
        elif trial.unmet < patience:
            hypothesis.reject()  # so that it does not count as one of the examples

    try:
        search()
    except _Interrupted as interruption:
        raise interruption.__cause__ or interruption from None
    except (_Found, errors.Flaky, errors.Unsatisfiable):
        pass
    except Exception as error:  # the law's own exceptions never get this far
        cause = f"{type(error).__name__}: {error}"
        raise MalformedLaw(f"nothing can generate its inputs: {cause}") from None
    # A list drawn with a least length cannot shrink below it by itself.
    return shrink(trial, found_in, found) if found and not mutable else found
