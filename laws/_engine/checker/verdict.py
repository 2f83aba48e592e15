"""Check one law: find its verdict, and audit its premise."""

import gc
import random
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from time import process_time

import pytest

from laws._engine.inputs.printing import source
from laws._engine.inputs.variants import Case, variants_of
from laws._engine.language import claims, shapes
from laws._engine.language.equality import streams_by_elements
from laws._engine.language.errors import MalformedLaw, describe
from laws._engine.language.hypothesis_internals import decorations
from laws._engine.language.law import Law
from laws._engine.processes.limits import limiting_each_call

from . import threads
from .assertions.trivial_asserts import refuse_trivial_asserts
from .assertions.watching import stop_watching
from .coroutines import watching_coroutines
from .explanation import explain
from .hypothesis_context import in_test_context, notes_from
from .hypothesis_settings import SearchOptions
from .pace import Pace
from .pins import LawDatabase, named, pin_line
from .profiles import Profile
from .result import Result
from .search import ENOUGH_FOR_CHANCE, CounterexampleSearch
from .trial import Failure, Trial

_RETRIES = 20
# This is the least number of seconds after which the audit takes a case never to end.
_ENDLESS = 2.0
_NOT_VERDICTS = (KeyboardInterrupt, pytest.skip.Exception, pytest.xfail.Exception)


@contextmanager
def _collecting_seldom() -> Iterator[None]:
    """Look for garbage less often.

    Cases are made and dropped by the million, and hardly any of them in a cycle.
    """
    usual = gc.get_threshold()
    gc.set_threshold(max(usual[0], 50_000) if usual[0] else 0)
    try:
        yield
    finally:
        gc.set_threshold(*usual)


def check(
    law: Law,
    model: object,
    profile: Profile,
    options: SearchOptions | None = None,
    *,
    verdict_only: bool = False,
    audits: bool = True,
    goes_deep: bool = True,
    interruption: Callable[[], BaseException | None] = lambda: None,
    pace: Pace | None = None,
) -> Result:
    """Test a law, and return its result.

    Whatever the law does, short of skipping or ending the process, comes back as a result.

    With `verdict_only`, a failure is not explained and the premise is not audited. `interruption`
    tells of a timeout that was raised, since a law's own `except` may have swallowed it. `pace`
    has the time limit, if there is one.
    """
    result, law.has_run = Result.blank(law), True

    def stages() -> None:
        checker = _LawChecker(
            law, model, profile, options or SearchOptions(), result, pace or Pace()
        )
        failure = checker.decide(goes_deep)
        if running := threads.still_running():
            result.warnings.append(f"it left threads running, which may yet fail: {_few(running)}")
        if threads.has_crashed:
            failure = checker.find_the_threads_case(goes_deep)
        if not failure and (swallowed := interruption()):
            raise swallowed
        if failure and not verdict_only:
            checker.examine(failure)
        if (
            law.when
            and audits
            and result.status != "error"
            and not (verdict_only or checker.interrupted)
        ):
            checker.audit()

    try:
        if sys.flags.optimize:
            raise MalformedLaw("python -O removes asserts: run without -O and PYTHONOPTIMIZE")
        with (
            streams_by_elements(),
            _collecting_seldom(),
            threads.watching_threads(),
            watching_coroutines(law.code.co_filename),
        ):
            in_test_context(stages)
    except _NOT_VERDICTS:
        raise
    except BaseException as error:
        result.status = "error"
        result.explanation = [describe(error)]
    finally:
        claims.unheeded = None
        stop_watching()
    return result


class _LawChecker:
    def __init__(
        self,
        law: Law,
        model: object,
        profile: Profile,
        options: SearchOptions,
        result: Result,
        pace: Pace,
    ) -> None:
        self.law, self.model, self.profile = law, model, profile
        self.options, self.result, self.pace = options, result, pace
        if any(decorations(law.attached).reproductions):
            raise MalformedLaw("in place of @reproduce_failure, pin the case with @law.pin(...)")
        self.variants = variants_of(law.shapes, model, profile.order, law.paper.elements)
        self.interrupted, self._started = False, process_time()

    def _sources(self, case: Case) -> dict[str, str]:
        return {name: source(value) for name, value in named(self.law, case).items()}

    def _search(
        self, search: CounterexampleSearch, database: LawDatabase | None = None
    ) -> Failure | None:
        trial = search.trial
        try:
            return search.run(self.model, database)
        except (KeyboardInterrupt, Exception):
            raise
        except BaseException as error:  # A timeout may come while a known failure is shrinking.
            skipping = isinstance(error, _NOT_VERDICTS) and not trial.outside
            if trial.failure is None and (skipping or trial.running is None):
                raise
            self.interrupted = True
            return trial.failure or Failure(trial.running or (), raised=error)

    def decide(self, goes_deep: bool) -> Failure | None:
        law, result, options = self.law, self.result, self.options
        for each in law.operations:
            each.results.clear()
        result.warnings = [*refuse_trivial_asserts(law), *_untried_classes(law)]
        trial = Trial(law, deadline=options.deadline, goes_deep=goes_deep, pace=self.pace)
        search = CounterexampleSearch(trial, self.variants, self.profile, options)
        database = None if options.database is None else LawDatabase(law, options.database)
        try:
            failure = self._search(search, database)
        finally:
            result.cases, result.unmet, result.stages = trial.met, trial.unmet, search.counts
            leaves_out = any(map(_leaves_values_out, shapes.within(*law.shapes.values())))
            result.exhaustive_size = None if search.drawn or leaves_out else search.reach
            result.exhausted = search.exhausted and not leaves_out
            result.largest_size, result.cut_short = search.largest, search.cut_short
            result.sampled_only, result.events = search.drawn, dict(trial.events)
            result.overflow_size = trial.overflow_size
            result.warnings += trial.warnings
        if database and not search.drawn:
            database.remember(failure.case if failure else None)
        if failure := failure or trial.unanswered():
            result.status = "refuted" if failure.refutes else "error"
            result.raised = type(failure.raised).__name__ if failure.raised else None
        elif trial.silent and not trial.asserting:
            raise MalformedLaw("it returns nothing and asserts nothing")
        elif threads.raised and not threads.has_crashed:
            raise threads.raised[0]
        elif said := _only_none(law):
            raise MalformedLaw(said)
        elif search.cut_short and law.paper.all_cases:
            raise MalformedLaw(
                f"it was cut short at {trial.met:,} cases, as all would not fit in "
                f"{self.pace.limit:g} s; a law of this paper must run them all: raise --timeout"
            )
        elif trial.met:
            result.status = "holds"
        else:
            result.status, result.explanation = "vacuous", [_why_vacuous(trial)]
        return failure

    def find_the_threads_case(self, goes_deep: bool) -> Failure | None:
        """Search again, with each case waiting for its threads, so that the right one is blamed."""
        threads.is_patient, crashes = True, [*threads.raised]
        threads.raised.clear()
        if not (failure := self.decide(goes_deep)):
            self.result.status = "refuted"
            said = str(crashes[0]) if crashes else "a thread that it started raised an exception"
            self.result.explanation = [f"{said}, but not when the case was run again"]
        return failure

    def examine(self, failure: Failure) -> None:
        result = self.result
        result.counterexample = self._sources(failure.case)
        result.explanation = explain(self.law, failure)
        if isinstance(failure.raised, MalformedLaw):
            return
        costly = self.interrupted or isinstance(failure.raised, MemoryError | RecursionError)
        if failure.notes is None and not costly and self.pace.has_time_for(1):
            trial = Trial(self.law, deadline=self.options.deadline)
            failure.flaky = not _always_fails(trial, failure.case, self.pace)
            with suppress(Exception):
                failure.notes = notes_from(lambda: trial.retry(failure.case))
        result.explanation += failure.notes or ()
        if failure.flaky:
            result.status = "error"
            result.explanation.append("flaky: these inputs both fail and pass; seed what is random")
        else:
            result.pin = pin_line(self.law, failure.case)

    def audit(self) -> None:
        """Run the law outside its premise, and note whether the premise is needed.

        A timeout counts as a failure here: the premise may be what makes the law finish.
        """
        trial = Trial(self.law, outside=True, goes_deep=False, pace=self.pace)
        # One case that outlasts the whole test would most likely have run into the timeout.
        with limiting_each_call(self.law.function, max(_ENDLESS, process_time() - self._started)):
            failure = self._search(
                CounterexampleSearch(trial, self.variants, self.profile, self.options)
            )
        self.result.premise = "needed" if failure else "unneeded"
        self.result.witness = self._sources(failure.case) if failure else None


def _few(names: list[str]) -> str:
    return ", ".join(names[:3]) + f" and {len(names) - 3:,} more" * (len(names) > 3)


def _only_none(law: Law) -> str | None:
    """Return what to say of a function of a standard set that gave nothing but None."""
    silent = (x for x in law.operations if x.results == {True})
    return next((x.if_only_none.format(x.name) for x in silent if x.if_only_none), None)


def _leaves_values_out(shape: shapes.Shape) -> bool:
    if isinstance(shape, shapes.Either):
        return shape.open or any(belongs for _, belongs in shape.left_out)
    return isinstance(shape, shapes.Record) and bool(shape.unvaried)


def _untried_classes(law: Law) -> list[str]:
    parts, advice = shapes.within(*law.shapes.values()), "or register a strategy"
    families = (x for x in parts if isinstance(x, shapes.Either))
    names = dict.fromkeys(name for each in families for name, belongs in each.left_out if belongs)
    unvaried = (x for x in parts if isinstance(x, shapes.Record) and x.unvaried)
    return [f"no {name} was tried: annotate its constructor, {advice}" for name in names] + [
        f"{x.cls.__name__} was only tried with the default of {', '.join(x.unvaried)}: "
        f"annotate it, {advice}"
        for x in unvaried
    ]


def _why_vacuous(trial: Trial) -> str:
    if trial.unmet:
        return f"none of the {trial.unmet:,} cases tried met the premise"
    if trial.rejected:
        return f"constructors and bounds rejected all {trial.rejected:,} inputs tried"
    return "no case was tried"


def _always_fails(trial: Trial, case: Case, pace: Pace) -> bool:
    def fails(times: int) -> bool:
        # One more run is kept back, for the law's notes.
        return all(trial.retry(case) for _ in range(times) if pace.has_time_for(2))

    chance = random.getstate()
    return fails(_RETRIES) and (random.getstate() == chance or fails(ENOUGH_FOR_CHANCE))
