"""The space of a type that only a Hypothesis strategy can give."""

import copy
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from laws._engine.language.copying import copied, from_hypothesis

from .edges import edges_of
from .spaces import Recipe, Space

# In a recipe, where Hypothesis has still to draw a value.
PENDING = object()
# Hypothesis's strategies that take a least and a greatest value, by their types.
_RANGES = {
    x: f"{x.lower()}s" for x in ("Decimal", "Fraction", "date", "datetime", "time", "timedelta")
}


@dataclass(frozen=True, eq=False)
class _Kept:
    value: Any
    size: int


def _can_be_kept(value: Any) -> bool:
    with suppress(Exception):
        return not (callable(value) or from_hypothesis(value)) and bool(
            copy.deepcopy(value) == value
        )
    return False


class FromStrategy(Space):
    """A few values are drawn beforehand, so that the inputs beside it can still be enumerated.

    If they cannot be kept and copied, its one recipe is `PENDING`.
    """

    partial = mutable = True
    largest = 3

    def __init__(self, strategy: Callable[[], Any], name: str, kind: type | None = None) -> None:
        """Make a space for a strategy. `kind` is its type, if any value of that type will do."""
        super().__init__()
        self.strategy, self.name, self.kind = strategy, name, kind
        self._pool = self._pool_of(edges_of(kind))
        self.build = lambda recipe, _: copied(recipe.value) if type(recipe) is _Kept else recipe

    @property
    def kept(self) -> bool:
        return bool(self._pool)

    def draw_also_between(self, bounds: Sequence[Any]) -> None:
        """Draw from a range too, since few of the usual values of its type may lie in it."""
        from hypothesis import strategies as st

        usual = self.strategy
        kind: Any = self.kind
        if kind is None or kind.__name__ not in _RANGES:
            return
        ends = sorted(x if isinstance(x, kind) else kind(str(x)) for x in bounds)
        aware = any(getattr(x, "tzinfo", None) for x in ends)
        if not aware:
            ranged = getattr(st, _RANGES[kind.__name__])(ends[0], ends[-1])
            self.strategy = lambda: usual() | ranged
            self._pool = self._pool and self._pool_of([*dict.fromkeys(ends), *edges_of(kind)])

    def keep(self, values: list[Any]) -> None:
        if all(map(_can_be_kept, values)):
            self._pool = self._pool_of(values)

    def _pool_of(self, values: Sequence[Any]) -> list[_Kept]:
        first = values[: 2**self.largest]
        return [_Kept(x, index.bit_length()) for index, x in enumerate(first)]

    def _count(self, size: int) -> int:
        return len(list(self.level(size)))

    def level(self, size: int) -> Iterable[Recipe]:
        if not self._pool:
            return [] if size else [PENDING]
        return [each for each in self._pool if each.size == size]

    def rank(self, recipe: Recipe) -> tuple[int, int]:
        return (recipe.size if type(recipe) is _Kept else 0), 0
