"""Random values for a goal's variables, on which guesses are tried before the solver sees them."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from random import Random
from typing import Any

from laws._engine.logic.evaluation import Evaluator, random_value
from laws._engine.logic.terms import Term

from .operations import needed_by
from .theory import Theory

_RUNS, _TRIES, _FUEL = 120, 600, 4000
_A_VALUE = 12  # in Z3's units

NO_VALUE = object()


class Samples:
    def __init__(
        self, theory: Theory, variables: Sequence[Term], rows: Sequence[Sequence[Any]]
    ) -> None:
        self.theory, self.variables, self.rows = theory, variables, rows
        self._evaluator = Evaluator(theory.equations)
        self._columns: dict[Term, tuple[Any, ...]] = {}

    @classmethod
    def at_random(cls, theory: Theory, variables: Sequence[Term], premise: Term) -> "Samples":
        rng = Random(0)
        rows = (
            [
                random_value(v.type, rng, 2 + n % 6, natural=v.natural, numbers=(0, 1)[: n % 3])
                for v in variables
            ]
            for n in range(_TRIES)
        )
        holds = cls(theory, variables, []).function(premise)
        chosen = (row for row in rows if holds(*row) is True)
        return cls(theory, variables, [row for row, _ in zip(chosen, range(_RUNS), strict=False)])

    def function(self, term: Term, *more: Term) -> Callable[..., Any]:
        """Return what a term is worth on a row. That is `NO_VALUE` where it raises."""
        self._evaluator.define(needed_by(term))
        made = self._evaluator.function(term, [*self.variables, *more], _FUEL)

        def value(*given: Any) -> Any:
            with suppress(Exception):
                return made(*given)
            return NO_VALUE

        return value

    def column(self, term: Term) -> tuple[Any, ...]:
        if term not in self._columns:
            value = self.function(term)
            self._columns[term] = tuple(value(*row) for row in self.rows)
            self.theory.solver.spend(_A_VALUE * len(self.rows))
        return self._columns[term]

    def where(self, claim: Term) -> "Samples":
        pairs = zip(self.rows, self.column(claim), strict=True)
        return Samples(self.theory, self.variables, [row for row, holds in pairs if holds is True])
