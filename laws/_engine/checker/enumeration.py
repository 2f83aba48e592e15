"""How far the inputs of one variant have been enumerated, and whether the next size fits."""

from collections.abc import Iterable
from dataclasses import dataclass

from laws._engine.inputs.spaces import Recipe
from laws._engine.inputs.variants import Variant

from .premise_filter import Condition, FilterTooCostly, PremiseFilter

LARGEST_SIZE = 128
_LARGEST_LABELLED = 12
_RARE = 10  # A premise met less than once in this many cases gets this many times the budget.
_FILTER_WORK = 20  # This counts budgets, since a part of a premise costs far less than the law.


@dataclass
class Enumeration:
    variant: Variant
    budget: int
    conditions: list[Condition]
    reach: int = -1
    spent: int = 0
    met: int = 0
    tried: int = 0
    premise_filter: PremiseFilter | None = None
    # This is the cost of the cases that the filter has let through past the budget.
    filtered: int = 0

    @property
    def complete(self) -> bool:
        """Whether nothing is left to sample."""
        partial = any(each.partial for each in self.variant.within)
        return self.reach >= self.variant.space.largest and not partial

    def next_level(self, size: int) -> Iterable[Recipe] | None:
        """Return the cases of this size, if it is the next one and they fit the budget."""
        variant = self.variant
        largest = _LARGEST_LABELLED if variant.labelled else LARGEST_SIZE
        if size != self.reach + 1 or size > min(largest, variant.space.largest):
            return None
        cost = self.spent + variant.space.cost(size)
        starved = self.met * _RARE < self.tried
        if starved and cost > self.budget and self.premise_filter is None and not variant.labelled:
            self.premise_filter = (
                PremiseFilter(variant, self.conditions, _FILTER_WORK * self.budget) or None
            )
        try:
            left = self.premise_filter.cost(size) if self.premise_filter else None
        except FilterTooCostly:
            return None
        if cost > self.budget * (_RARE if starved else 1):
            # Past that, only a size of which the filter leaves little is worth having.
            if left is None or self.filtered + left > self.budget:
                return None
            self.filtered += left
        self.spent = cost
        return self.premise_filter.level(size) if self.premise_filter else variant.level(size)

    def record(self, size: int, met: int, unmet: int) -> None:
        self.reach = size
        self.met += met
        self.tried += met + unmet
