"""Look for a failing case: all small inputs first, then random ones, then long ones."""

from collections.abc import Sequence
from dataclasses import dataclass

from hypothesis.database import ExampleDatabase

from laws._inputs.spaces import Cycles, Finite, Product, Tables
from laws._inputs.variants import Case, Variant, size_of

from .profiles import Profile
from .sampling import sample
from .shrinking import shrink
from .trial import DEEP, Failure, Trial

_LARGEST_SIZE = 128
_LARGEST_LABELLED = 12
_RARE = 10  # a premise met less than once in this many cases gets this many times the budget
_FEWEST_EXAMPLES = 20


@dataclass
class _Progress:
    variant: Variant
    space: Product
    budget: int
    reach: int = -1
    spent: int = 0
    met: int = 0
    tried: int = 0

    @property
    def complete(self) -> bool:
        """Whether nothing is left to sample. Streams and labels always leave some values out."""
        partial = self.variant.labelled or any(isinstance(p, Cycles) for p in self.space.parts)
        return self.reach >= self.space.largest and not partial

    def affords(self, size: int) -> bool:
        largest = _LARGEST_LABELLED if self.variant.labelled else _LARGEST_SIZE
        if size != self.reach + 1 or size > min(largest, self.space.largest):
            return False
        starved = self.met * _RARE < self.tried
        return self.spent + self.space.cost(size) <= self.budget * (_RARE if starved else 1)


class Search:
    def __init__(self, trial: Trial, variants: Sequence[Variant], profile: Profile) -> None:
        self.trial, self.variants, self.profile = trial, variants, profile
        self.largest = 0  # the longest list or greatest number that met the premise
        self.stages = {"enumerated": 0, "sampled": 0, "long": 0}
        share = profile.budget // sum(not variant.labelled for variant in variants)
        self._progress = [
            _Progress(variant, variant.space, share // 10 if variant.labelled else share)
            for variant in variants
            if variant.space
        ]

    @property
    def enumerable(self) -> bool:
        return len(self._progress) == len(self.variants)

    @property
    def complete(self) -> bool:
        return self.enumerable and all(each.complete for each in self._progress)

    @property
    def exhausted(self) -> bool:
        """Whether the law has finitely many inputs, and all were tried."""
        parts = (part for each in self._progress for part in each.space.parts)
        return self.complete and all(isinstance(part, Finite | Tables) for part in parts)

    @property
    def reach(self) -> int | None:
        """The size up to which every input was tried. Labels are extra, and do not count."""
        plain = [each for each in self._progress if not each.variant.labelled]
        unfinished = [each.reach for each in plain if each.reach < each.space.largest]
        reach = min(unfinished) if unfinished else max((each.reach for each in plain), default=-1)
        return reach if reach >= 0 else None

    def enumerate(self) -> Failure | None:
        trial = self.trial
        for size in range(_LARGEST_SIZE + 1):
            for progress in [each for each in self._progress if each.affords(size)]:
                met, unmet = trial.met, trial.unmet
                failure = trial.sweep(progress.variant.level(size))
                self.stages["enumerated"] += trial.met - met
                if failure:
                    return failure
                progress.reach = size
                progress.spent += progress.space.cost(size)
                progress.met += trial.met - met
                progress.tried += trial.met - met + trial.unmet - unmet
                if trial.met > met:
                    self.largest = max(self.largest, size)
        return None

    def sample(self, seed: int, database: ExampleDatabase | None) -> Failure | None:
        examples = self.profile.examples
        if self.reach is None:  # Hypothesis is all that this law gets
            examples = max(examples * 5, _FEWEST_EXAMPLES)
        if self.complete or not examples:
            return None
        met = self.trial.met
        failure = sample(
            self.trial,
            self.variants,
            examples=examples,
            seed=seed,
            database=database,
            on_met=self._note_size,
        )
        self.stages["sampled"] = self.trial.met - met
        return failure

    def stretch(self, lengths: tuple[int, ...]) -> Failure | None:
        for progress in self._progress if lengths else ():
            for case in progress.variant.long_cases(lengths, beyond=progress.reach):
                met = self.trial.met
                failure = self.trial.sweep([case], DEEP // 50)
                if self.trial.met > met:
                    self.stages["long"] += 1
                    self._note_size(case)
                if failure:
                    return shrink(self.trial, progress.variant, failure)
        return None

    def _note_size(self, case: Case) -> None:
        self.largest = max(self.largest, *map(size_of, case), 0)
