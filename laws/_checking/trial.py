"""Run a law on cases, and count them."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from inspect import signature
from operator import itemgetter
from typing import Any

from laws._inputs.variants import Case
from laws._stating.claims import STREAM_DEPTH, Calculation, Equation, same
from laws._stating.errors import MalformedLaw
from laws._stating.law import Law

from .asserts import reaches_an_assert

# The first cases of a law compare streams this far. A law about `lr` or `dragon` has no others.
DEEP = 20_000
_DEEP_CASES = 2


@dataclass
class Failure:
    case: Case
    claim: object = None
    raised: BaseException | None = None

    @property
    def refutes(self) -> bool:
        return self.raised is None or isinstance(self.raised, AssertionError)


def _positional(function: Callable[..., Any]) -> Callable[..., Any]:
    parameters = signature(function).parameters
    if all(each.kind is not each.KEYWORD_ONLY for each in parameters.values()):
        return function
    return lambda *values: function(**dict(zip(parameters, values, strict=True)))


def _premise_of(law: Law, outside: bool) -> Callable[[Case], Any] | None:
    places = [list(law.parameters).index(name) for name in law.premise_parameters]
    if law.when is None:
        return None
    when = _positional(law.when)
    # With one index an itemgetter gives a bare value, so a slice stands in for it.
    few = slice(places[0], places[0] + 1) if places else slice(0)
    pick = itemgetter(*places) if len(places) > 1 else itemgetter(few)
    return (lambda case: not when(*pick(case))) if outside else (lambda case: when(*pick(case)))


class Trial:
    """A law on the cases that meet its premise, or with `outside`, on those that do not."""

    def __init__(self, law: Law, *, outside: bool = False) -> None:
        self.law = law
        self.body = _positional(law.function)
        self.premise = _premise_of(law, outside)
        self.met = self.unmet = 0
        self.returned_nothing = self.asserted = False
        self.failure: Failure | None = None  # the smallest so far
        self.running: Case | None = None  # set when a timeout cuts a case short

    def sweep(self, cases: Iterable[Case], depth: int = STREAM_DEPTH) -> Failure | None:
        """The first failure. This loop is the hot path of the whole suite."""
        body, premise = self.body, self.premise
        met, unmet = self.met, self.unmet
        case: Case = ()
        try:
            for case in cases:
                if premise is not None and not premise(case):
                    unmet += 1
                    continue
                met += 1
                claim = body(*case)
                if claim is True:
                    continue
                if type(claim) is Equation:
                    left = claim.left
                    if type(left) is tuple and (left == claim.right) is True:
                        continue
                if not self._holds(claim, case, DEEP if met <= _DEEP_CASES else depth):
                    self.failure = Failure(case, claim)
                    return self.failure
        except (Exception, SystemExit) as error:
            self.failure = Failure(case, raised=error)
            return self.failure
        except BaseException:
            self.running = case
            raise
        finally:
            self.met, self.unmet = met, unmet
        return None

    def retry(self, case: Case) -> Failure | None:
        """Run a case without counting it."""
        counts = self.met, self.unmet
        try:
            return self.sweep([case], DEEP)
        finally:
            self.met, self.unmet = counts

    def _holds(self, claim: object, case: Case, depth: int) -> bool:
        if isinstance(claim, Equation):
            return same(claim.left, claim.right, depth)
        if isinstance(claim, Calculation):
            return claim.wrong_step(depth) is None
        if claim is None:
            self.returned_nothing = True
            self.asserted = self.asserted or reaches_an_assert(self.law, lambda: self.body(*case))
            return True
        kind = type(claim)
        if kind is bool or (kind.__module__, kind.__name__.rstrip("_")) == ("numpy", "bool"):
            return bool(claim)
        raise MalformedLaw(f"it returned a value of type {kind.__name__}, not equal(...) or a bool")
