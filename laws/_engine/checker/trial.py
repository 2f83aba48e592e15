"""Run a law on cases, and count those that ran to a true claim."""

import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import timedelta
from operator import ge, itemgetter
from time import perf_counter
from typing import Any

import pytest
from hypothesis.errors import DeadlineExceeded, UnsatisfiedAssumption

from laws._engine.inputs.shrinking import shrink
from laws._engine.inputs.spaces import InvalidValue, Recipe, size_of
from laws._engine.inputs.variants import Case, Variant, snapshot
from laws._engine.language import claims, equality, shapes
from laws._engine.language.claims import Calculation, Equation
from laws._engine.language.equality import STREAM_DEPTH
from laws._engine.language.errors import MalformedLaw
from laws._engine.language.hypothesis_internals import observations
from laws._engine.language.law import Law
from laws._engine.language.signatures import signature_of

from . import recursion, threads
from .assertions.assert_tracing import Reached, always_asserts, reaches_an_assert
from .assertions.dropped_claims import verdict_on
from .coroutines import awaiting
from .pace import Pace

# The first cases of a law compare streams this far. A law about `lr` or `dragon` has no others.
DEEP = 20_000
_DEEP_CASES = 2
_SHRINKS = 150  # A case that overflows the stack is shrunk only so often, as each try is slow.


@dataclass
class Failure:
    case: Case
    claim: object = None
    raised: BaseException | None = None
    # This and the recipe are None for a case that was written by hand.
    variant: Variant | None = None
    recipe: Recipe = None
    notes: list[str] | None = None  # This is set if Hypothesis has already run the case again.
    flaky: bool = False

    @property
    def refutes(self) -> bool:
        return self.raised is None or isinstance(
            self.raised, AssertionError | pytest.fail.Exception
        )


def _positional(function: Callable[..., Any]) -> Callable[..., Any]:
    parameters = signature_of(function).parameters
    if all(each.kind is not each.KEYWORD_ONLY for each in parameters.values()):
        return awaiting(function, function)
    return awaiting(lambda *x: function(**dict(zip(parameters, x, strict=True))), function)


def _premise_of(law: Law, outside: bool) -> Callable[[Case], Any] | None:
    indices = [list(law.parameters).index(name) for name in law.premise_parameters]
    if law.when is None:
        return None
    when = _positional(law.when)
    # With one index an itemgetter gives a bare value, so a slice stands in for it.
    few = slice(indices[0], indices[0] + 1) if indices else slice(0)
    pick = itemgetter(*indices) if len(indices) > 1 else itemgetter(few)
    return (lambda case: not when(*pick(case))) if outside else (lambda case: when(*pick(case)))


def _timed(body: Callable[..., Any], deadline: timedelta) -> Callable[..., Any]:
    def run(*case: Any) -> Any:
        started, claim = perf_counter(), body(*case)
        if (taken := timedelta(seconds=perf_counter() - started)) > deadline:
            raise DeadlineExceeded(taken, deadline)
        return claim

    return run


def _sizes(variant: Variant, recipe: Recipe) -> list[int]:
    return [size_of(*part) for part in variant.space.parts(recipe)]


@dataclass
class Trial:
    """A law on the cases that meet its premise, or with `outside`, on those that do not."""

    law: Law
    outside: bool = False
    deadline: timedelta | None = None
    goes_deep: bool = True  # This says whether a case that overflows the stack gets a larger one.
    pace: Pace = field(default_factory=Pace)
    met: int = 0
    unmet: int = 0
    rejected: int = 0  # This counts the recipes that made no case.
    # This counts the unmet cases on which the law returned nothing and asserted nothing.
    silent: int = 0
    # This counts the met cases on which the law returned nothing but asserted something.
    asserting: int = 0
    _unanswered: Case | None = None  # This is the first of those where None may have meant "no".
    overflow_size: int | None = None
    events: Counter[str] = field(default_factory=Counter)
    warnings: list[str] = field(default_factory=list)
    failure: Failure | None = None  # This is the smallest so far.
    running: Case | None = None  # This is set when a timeout cuts a case short.
    # The sizes of the parameters, for cases from which on the stack does not reach.
    _too_deep: list[tuple[Variant, list[int]]] = field(default_factory=list)

    def __post_init__(self) -> None:
        body = _positional(self.law.function)
        body = _timed(body, self.deadline) if self.deadline else body
        self.body = threads.waiting(body) if threads.is_patient else body
        self.premise = _premise_of(self.law, self.outside)
        parts = shapes.within(*self.law.shapes.values())
        kinds = [(x.container, x.interface) for x in parts if isinstance(x, shapes.Collection)]
        self._has_iterators = any(Iterator in each or Iterable in each for each in kinds)
        self._always_asserts = always_asserts(self.law)

    def sweep(
        self, recipes: Iterable[Recipe], variant: Variant | None = None, depth: int = STREAM_DEPTH
    ) -> Failure | None:
        """Return the first failure. Without a variant, the recipes are the cases themselves."""
        return self._sweep(iter(self.pace.of(recipes, variant)), variant, depth)

    def _sweep(
        self, pending: Iterator[Recipe], variant: Variant | None, depth: int
    ) -> Failure | None:
        while failure := self._run(self._within_reach(pending, variant), variant, depth):
            if isinstance(failure.raised, RecursionError) and self.goes_deep:
                failure = self._overflowed(failure, failure.raised)
            if failure:
                threads.raised.clear()  # The next case would be blamed otherwise.
                self.met += 1
                self.failure = failure
                return failure
        return None

    def retry(self, recipe: Recipe, variant: Variant | None = None) -> Failure | None:
        """Run a case without counting it."""
        with self._uncounted():
            return self._sweep(iter([recipe]), variant, DEEP)

    @contextmanager
    def _uncounted(self) -> Iterator[None]:
        counts = self.met, self.unmet, self.rejected, self.silent, self.asserting
        events, self.events = self.events, Counter()
        try:
            yield
        finally:
            self.met, self.unmet, self.rejected, self.silent, self.asserting = counts
            self.events = events

    def _run(  # noqa: C901
        self, recipes: Iterator[Recipe], variant: Variant | None, depth: int
    ) -> Failure | None:
        """Return the first failure among some recipes.

        This loop is the hot path of the whole suite. It stays one function, since a call for each
        of its steps would be paid a million times in a run.
        """
        body, premise, (events, targets) = self.body, self.premise, observations()
        build = snapshot if variant is None else variant.case if variant.space.build else None
        claims.unheeded = unheeded = list[Any]()
        equality.depth, in_threads = depth, threads.raised
        for recipe in recipes:
            case, claim = recipe, None
            try:
                if events or targets or unheeded:
                    events.clear(), targets.clear(), unheeded.clear()  # type: ignore[func-returns-value]
                if build is not None:
                    case = build(recipe)
                if premise is not None:
                    if not premise(case):
                        self.unmet += 1
                        continue
                    if self._has_iterators and build is not None:
                        case = build(recipe)  # The premise may have used them up.
                equality.depth = DEEP if self.met < _DEEP_CASES else depth
                claim = body(*case)
                if in_threads:
                    raise in_threads[0]
                if type(claim) is Equation:
                    claim.maker = None
                    holds: bool | None = claim.holds
                else:
                    holds = claim is True or self._holds(claim, build, recipe)
                equality.depth = depth
                if holds is False:
                    return Failure(case, claim, None, variant, recipe)
                if unheeded:
                    self._judge_dropped(unheeded)
            except InvalidValue:
                self.rejected += 1
                continue
            except UnsatisfiedAssumption:
                holds = None
            except (Exception, SystemExit, pytest.fail.Exception) as error:
                if isinstance(error, pytest.xfail.Exception):
                    raise
                return Failure(case, None, error, variant, recipe)
            except BaseException:
                self.running = case
                raise
            if holds:
                self.met += 1
            else:
                self.unmet += 1
            if events:
                self.events.update(f"{k}: {v}" if v != "" else k for k, v in events.items())
        return None

    def _judge_dropped(self, unheeded: list[claims.Unheeded]) -> None:
        for verdict in (verdict_on(self.law, each) for each in unheeded):
            if isinstance(verdict, MalformedLaw):
                raise verdict
            if verdict and verdict not in self.warnings:
                self.warnings.append(verdict)

    def _holds(self, claim: object, build: Any, recipe: Recipe) -> bool | None:
        """Return the truth of what the law returned, or None if the case claimed nothing."""
        if claim is None:
            return self._has_asserted(lambda: build(recipe) if build else recipe) or None
        kind = type(claim)
        from_numpy = (kind.__module__, kind.__name__.rstrip("_")) == ("numpy", "bool")
        if kind is bool or kind is Calculation or from_numpy:
            return bool(claim)
        raise MalformedLaw(f"it returned a value of type {kind.__name__}, not equal(...) or a bool")

    def _has_asserted(self, fresh: Callable[[], Case]) -> bool:
        reached = Reached.AN_ASSERT if self._always_asserts else self._asserts_on(fresh())
        if reached is Reached.NO_ASSERT:
            self.silent += 1
            return False
        if reached is Reached.AN_EARLIER_ASSERT and self._unanswered is None:
            self._unanswered = fresh()
        self.asserting += 1
        return True

    def unanswered(self) -> Failure | None:
        """Return a case on which the law passed on a None, if on others it gave a verdict."""
        if self._unanswered is None or self.met <= self.asserting:
            return None
        mistake = MalformedLaw("it returns None here and a verdict elsewhere: return a bool")
        return Failure(self._unanswered, raised=mistake)

    def _asserts_on(self, case: Case) -> Reached:
        observations()[1].clear()
        unheeded, claims.unheeded = claims.unheeded, None
        try:
            return reaches_an_assert(self.law, lambda: self.body(*case))
        finally:
            claims.unheeded = unheeded

    # Deep recursion

    def whole_up_to(self, size: int) -> int:
        """Return the size up to which no case was left out for its depth, which is `size`
        at most.
        """
        return min([size, *(sum(sizes) - 1 for _, sizes in self._too_deep)])

    def _within_reach(self, recipes: Iterator[Recipe], variant: Variant | None) -> Iterator[Recipe]:
        limits = [sizes for where, sizes in self._too_deep if where is variant]
        if not (limits and variant):
            return recipes
        return (
            recipe
            for recipe in recipes
            if not any(all(map(ge, _sizes(variant, recipe), sizes)) for sizes in limits)
        )

    def _deeply(self, recipe: Recipe, variant: Variant | None) -> Failure | None:
        """Double the recursion limit while that is what stops the case, and memory allows."""
        limit = sys.getrecursionlimit()
        while True:
            limit = min(2 * limit, max(recursion.HIGHEST_LIMIT, limit))
            failure = recursion.with_limit(limit, lambda: self._run(iter([recipe]), variant, DEEP))
            error = failure.raised if failure else None
            if not (isinstance(error, RecursionError) and recursion.can_go_deeper(error, limit)):
                return failure
            failure = error = None  # Their frames hold the memory.

    def _overflowed(self, failure: Failure, error: RecursionError) -> Failure | None:
        variant, recipe, heavy = failure.variant, failure.recipe, recursion.is_heavy(error)
        error.__traceback__ = None
        if variant is None:
            return self._deeply(recipe, None)

        def overflows(smaller: Recipe) -> bool:
            found = self._run(iter([smaller]), variant, STREAM_DEPTH)
            return found is not None and isinstance(found.raised, RecursionError)

        if heavy or self.overflow_size is None:
            with self._uncounted():
                smallest = shrink(variant.space, recipe, overflows, _SHRINKS)
            if again := self._deeply(smallest, variant):
                return again
            sizes = _sizes(variant, smallest)
            self.overflow_size = min(sum(sizes), self.overflow_size or sum(sizes))
            if heavy:
                self._too_deep.append((variant, sizes))
            if heavy or smallest is recipe:
                return None
        again = self._deeply(recipe, variant)
        if (
            again
            and isinstance(again.raised, RecursionError)
            and not recursion.runs_away(again.raised)
        ):
            self._too_deep.append((variant, _sizes(variant, recipe)))
            return None
        return again
