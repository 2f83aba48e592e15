"""Check one law: find its verdict, and audit its premise."""

import random
from dataclasses import replace
from itertools import chain, cycle, islice

from hypothesis.database import ExampleDatabase

from laws._inputs.printing import source
from laws._inputs.variants import Case, snapshot, variants_of
from laws._stating.errors import MalformedLaw, describe
from laws._stating.interface import Model
from laws._stating.law import Law

from .asserts import dropped_claim
from .explaining import explain
from .pins import Memory, case_of, named, pin_line
from .profiles import Profile
from .result import Result
from .search import Search
from .trial import DEEP, Failure, Trial

_RETRIES = 20
_ENOUGH_FOR_CHANCE = 1000  # runs of a law that is seen to draw on `random`


def check(
    law: Law,
    model: Model,
    profile: Profile,
    *,
    seed: int = 0,
    database: ExampleDatabase | None = None,
    verdict_only: bool = False,
) -> Result:
    """Whatever the law does, short of ending the process, comes back as a result.

    With `verdict_only`, a failure is not explained and the premise is not audited.
    """
    result = Result.blank(law)
    try:
        checker = _Checker(law, model, profile, seed, result)
        failure = checker.decide(Memory(law, database) if database is not None else None)
        if failure and not verdict_only:
            checker.examine(failure)
        if law.when and result.status != "error" and not (verdict_only or checker.timed_out):
            checker.audit()
    except KeyboardInterrupt:
        raise
    except BaseException as error:
        result.status = "error"
        result.explanation = [str(error) if isinstance(error, MalformedLaw) else describe(error)]
    return result


class _Checker:
    def __init__(self, law: Law, model: Model, profile: Profile, seed: int, result: Result) -> None:
        self.law, self.model, self.profile = law, model, profile
        self.seed, self.result = seed, result
        self.variants = variants_of(law, model, profile.order)
        self.timed_out = False
        self.lengths = profile.clause_lengths if law.defines else profile.lengths

    def _sources(self, case: Case) -> dict[str, str]:
        return {name: source(value) for name, value in named(self.law, case).items()}

    def _find(self, search: Search, memory: Memory | None) -> Failure | None:
        trial = search.trial
        for case in [case_of(self.law, pin, self.model) for pin in self.law.pins]:
            if failure := trial.sweep([snapshot(case)], DEEP):
                return replace(failure, case=case)
        # Where inputs come from a user's strategy, Hypothesis replays, as only it can.
        last = memory.last_failures(self.model) if memory and search.enumerable else ()
        again = next(filter(None, map(trial.retry, last)), None)
        chance = random.getstate()
        # If the last failure fails again, a changed law may still have a smaller one.
        if failure := search.enumerate() or again:
            return failure
        if random.getstate() != chance and 0 < trial.met < _ENOUGH_FOR_CHANCE:
            levels = (v.level(n) for v in self.variants for n in range((search.reach or 0) + 1))
            cases = islice(cycle(chain.from_iterable(levels)), _ENOUGH_FOR_CHANCE)
            failure = next(filter(None, map(trial.retry, cases)), None)
        return failure or search.sample(self.seed, memory) or search.stretch(self.lengths)

    def decide(self, memory: Memory | None) -> Failure | None:
        trial, result = Trial(self.law), self.result
        search = Search(trial, self.variants, self.profile)
        try:
            failure = self._find(search, memory)
        except (KeyboardInterrupt, Exception):
            raise
        except BaseException as error:  # a timeout, perhaps while a known failure was shrinking
            if trial.failure is None and trial.running is None:
                raise
            self.timed_out = True
            failure = trial.failure or Failure(trial.running or (), raised=error)
        finally:
            result.cases, result.unmet, result.stages = trial.met, trial.unmet, search.stages
            result.exhaustive_size, result.exhausted = search.reach, search.exhausted
            result.largest_size = search.largest
        if memory and search.enumerable:
            memory.remember(failure.case if failure else None)
        if failure:
            result.status = "refuted" if failure.refutes else "error"
            result.raised = type(failure.raised).__name__ if failure.raised else None
        else:
            self._accept(trial)
        return failure

    def examine(self, failure: Failure) -> None:
        result = self.result
        result.counterexample = self._sources(failure.case)
        result.explanation = explain(self.law, failure)
        if isinstance(failure.raised, MalformedLaw):
            return
        costly = self.timed_out or isinstance(failure.raised, MemoryError)
        if costly or self._always_fails(failure.case):
            result.pin = pin_line(self.law, failure.case)
        else:
            result.status = "error"
            result.explanation.append("flaky: these inputs both fail and pass; seed what is random")

    def _always_fails(self, case: Case) -> bool:
        trial = Trial(self.law)

        def fails(times: int) -> bool:
            return all(trial.retry(snapshot(case)) for _ in range(times))

        chance = random.getstate()
        return fails(_RETRIES) and (random.getstate() == chance or fails(_ENOUGH_FOR_CHANCE))

    def _accept(self, trial: Trial) -> None:
        if not trial.met:
            self.result.status = "vacuous"
            self.result.explanation = [f"none of the {trial.unmet:,} cases tried met the premise"]
            return
        if trial.returned_nothing and (line := dropped_claim(self.law)):
            raise MalformedLaw(f"the claim on line {line} is thrown away: return it or assert it")
        if trial.returned_nothing and not trial.asserted:
            raise MalformedLaw("it returns nothing and asserts nothing")
        self.result.status = "holds"

    def audit(self) -> None:
        trial = Trial(self.law, outside=True)
        search = Search(trial, self.variants, self.profile)
        try:
            search.enumerate() or search.sample(self.seed, None) or search.stretch(self.lengths)
        except (KeyboardInterrupt, Exception):
            raise
        except BaseException as error:  # the premise is what keeps the law from running for ever
            if trial.running is None:
                raise
            trial.failure = trial.failure or Failure(trial.running, raised=error)
        self.result.premise = "needed" if trial.failure else "unneeded"
        self.result.witness = self._sources(trial.failure.case) if trial.failure else None
