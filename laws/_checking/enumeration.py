"""How far the inputs of one variant have been enumerated, and whether the next size fits."""

from collections.abc import Iterable
from dataclasses import dataclass

from laws._inputs.spaces import Recipe
from laws._inputs.variants import Variant

from .sieve import Condition, OutOfWork, Sieve

LARGEST_SIZE = 128
_LARGEST_LABELLED = 12
_RARE = 10  # a premise met less than once in this many cases gets this many times the budget
_SIEVE_WORK = 20  # budgets; trying a part of a premise costs far less than running the law


@dataclass
class Progress:
    variant: Variant
    budget: int
    conditions: list[Condition]
    reach: int = -1
    spent: int = 0
    met: int = 0
    tried: int = 0
    sieve: Sieve | None = None
    _yield: float = 1 / _RARE  # the share of the last sifted size that met the whole premise

    @property
    def complete(self) -> bool:
        """Whether nothing is left to sample."""
        partial = any(each.partial for each in self.variant.within)
        return self.reach >= self.variant.space.largest and not partial

    def next_level(self, size: int) -> Iterable[Recipe] | None:
        """The cases of this size, if it is the next one and they fit the budget."""
        variant = self.variant
        largest = _LARGEST_LABELLED if variant.labelled else LARGEST_SIZE
        if size != self.reach + 1 or size > min(largest, variant.space.largest):
            return None
        if self.sieve is None:
            cost = self.spent + variant.space.cost(size)
            if cost <= self.budget:
                self.spent = cost
                return variant.level(size)
            if self.met * _RARE >= self.tried:
                return None
            conditions = [] if variant.labelled else self.conditions
            if not (sieve := Sieve(variant, conditions, _SIEVE_WORK * self.budget)):
                fits = cost <= self.budget * _RARE
                self.spent += variant.space.cost(size) * fits
                return variant.level(size) if fits else None
            self.sieve = sieve
        try:
            cost = self.sieve.cost(size)
        except OutOfWork:
            return None
        if self.spent + cost > self.budget * _RARE or self.met + cost * self._yield > self.budget:
            return None
        self.spent += cost
        return self.sieve.level(size)

    def record(self, size: int, met: int, unmet: int) -> None:
        self.reach = size
        self.met += met
        self.tried += met + unmet
        if self.sieve and met + unmet:
            self._yield = met / (met + unmet)
