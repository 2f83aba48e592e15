"""Random values for a goal's variables, on which guesses are tried before the solver sees them."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cache
from itertools import chain, islice
from random import Random
from typing import Any

from laws._engine.logic import terms
from laws._engine.logic.evaluation import Evaluator, OutOfFuel, random_value
from laws._engine.logic.terms import Term, Type
from laws._engine.reader.formulas import Goal

from ..theory.definitions import Theory
from ..theory.operations import needed_by

_TRIES = 600  # This is enough for a premise that one value in five meets.
# More rows that meet the premise would tell little, and fewer would tell nothing.
_ENOUGH, _FEWEST = 120, 12
# If too few rows meet the premise, so many more are changed so often to make them meet it.
_MENDED, _CHANGES = 150, 6
_FUEL = 4000  # A sample is small, so whatever needs more calls than this doubles at each step.
_A_CALL, _A_VALUE, _A_TEST = 1, 12, 40  # These costs are in Z3's units.

NO_VALUE = object()


@cache
def _rows_of(kinds: tuple[tuple[Type, bool], ...], largest: int) -> tuple[list[Any], Random]:
    """Return the rows that have been made for some types so far, and what makes more."""
    return [], Random(0)


def random_rows(
    variables: Sequence[Term], largest: int = 7, *, natural: bool = False
) -> Iterator[list[Any]]:
    """Yield the same values in every run. Some rows are mostly of zeros and ones."""
    kinds = tuple((v.type, natural or v.natural) for v in variables)
    made, rng = _rows_of(kinds, largest)
    for n in range(_TRIES):
        if n == len(made):
            size, numbers = 2 + n % (largest - 1), (0, 1)[: n // largest % 3]
            made.append([random_value(x, rng, size, natural=y, numbers=numbers) for x, y in kinds])
        yield [*made[n]]


class Sampler:
    def __init__(self, theory: Theory) -> None:
        self.theory, self._evaluator = theory, Evaluator(())
        self._work = 0  # This work has yet to be charged.
        self.passes = cache(self._is_borne_out)

    def function(
        self, term: Term, variables: Sequence[Term], fuel: int = _FUEL
    ) -> Callable[..., Any]:
        self._evaluator.define([*self.theory.equations, *needed_by(term)])
        return self._evaluator.function(term, variables, fuel)

    def _charged(self, term: Term, variables: Sequence[Term]) -> Callable[..., Any]:
        """Return a function whose calls count as work. It gives `NO_VALUE` if it runs too long."""
        made = self.function(term, variables)

        def value(*row: Any) -> Any:
            try:
                return made(*row)
            except (OutOfFuel, RecursionError):
                return NO_VALUE
            finally:
                self._work += _A_VALUE + _A_CALL * (_FUEL - self._evaluator.fuel_left)

        return value

    def _constants(self, claim: Term) -> dict[Type, list[Any]]:
        """Return, by type, the constants that a claim or its function compares something with."""
        recursion = self.theory.recursions.get(terms.signature(claim))
        found: dict[Type, list[Any]] = {}
        for test in terms.parts_in(recursion.definition.body if recursion else claim):
            if test.op == "=" and not terms.variables_of(constant := test.args[1]):
                found.setdefault(constant.type, []).append(self.function(constant, [])())
        return found

    def _mended(self, variables: Sequence[Term], premise: Term) -> Iterator[list[Any]]:
        """Yield random rows, each with new values where it fails some part of a premise.

        Several parts are seldom met by chance, unless all the lists are empty. Nor is a claim that
        a list has only a few letters.
        """
        parts, rows, rng = terms.conjuncts(premise), [*random_rows(variables)], Random(0)
        tests = [self._charged(each, variables) for each in parts]
        indices = [
            [n for n, v in enumerate(variables) if v in terms.variables_of(x)] for x in parts
        ]
        constants = [self._constants(each) for each in parts]

        def fails(part: int, row: list[Any]) -> bool:
            with suppress(Exception):
                return tests[part](*row) is not True
            return True

        def other(index: int, among: dict[Type, list[Any]]) -> Any:
            kind, value = variables[index].type, rng.choice(rows)[index]
            if kind in among:
                return rng.choice(among[kind])
            letters = among.get(kind.args[0]) if kind.name == "tuple" else None
            return tuple(rng.choices(letters, k=len(value))) if letters else value

        for row in (
            map(list, rows[:_MENDED]) if (parts[1:] or any(constants)) and all(indices) else ()
        ):
            for _ in range(_CHANGES * len(parts)):
                if (part := next((n for n in range(len(parts)) if fails(n, row)), None)) is None:
                    yield row
                    break
                index = rng.choice(indices[part])
                row[index] = other(index, constants[part])

    def _rows(self, variables: Sequence[Term], premise: Term) -> Iterator[list[Any]]:
        return chain(random_rows(variables), self._mended(variables, premise))

    def meeting(self, variables: Sequence[Term], premise: Term) -> "Samples":
        holds = Samples(self, variables, []).function(premise)
        rows = (row for row in self._rows(variables, premise) if holds(*row) is True)
        return Samples(self, variables, list(islice(rows, _ENOUGH)))

    def _is_borne_out(self, goal: Goal) -> bool:
        """Whether a goal holds wherever it is tried, and enough tries meet its premise."""
        premise, claim = (self._charged(x, goal.variables) for x in (goal.premise, goal.conclusion))
        met = 0
        for row in self._rows(goal.variables, goal.premise):
            work, self._work = self._work, 0
            self.theory.solver.spend(_A_TEST + work)
            try:
                outcome = claim(*row) if premise(*row) is True else NO_VALUE
            except Exception:
                return False
            met += outcome is True
            if outcome is False or met == _ENOUGH:
                return outcome is True
        return met >= _FEWEST


class Samples:
    def __init__(
        self, sampler: Sampler, variables: Sequence[Term], rows: Sequence[Sequence[Any]]
    ) -> None:
        self.sampler, self.variables, self.rows = sampler, variables, rows
        self._columns: dict[Term, tuple[Any, ...]] = {}

    def function(self, term: Term, *more: Term) -> Callable[..., Any]:
        """Return what a term is worth on a row. That is `NO_VALUE` where it raises."""
        made = self.sampler.function(term, [*self.variables, *more])

        def value(*given: Any) -> Any:
            with suppress(Exception):
                return made(*given)
            return NO_VALUE

        return value

    def column(self, term: Term) -> tuple[Any, ...]:
        if term not in self._columns:
            value = self.function(term)
            self._columns[term] = tuple(value(*row) for row in self.rows)
            self.sampler.theory.solver.spend(_A_VALUE * len(self.rows))
        return self._columns[term]

    def where(self, claim: Term) -> "Samples":
        pairs = zip(self.rows, self.column(claim), strict=True)
        return Samples(self.sampler, self.variables, [row for row, holds in pairs if holds is True])


def size_of(value: Any) -> int:
    if type(value) in (tuple, list):
        return 1 + sum(1 + size_of(x) for x in value)
    return abs(value) if type(value) is int else 0


def shown_row(samples: Samples, variables: Sequence[Term]) -> str | None:
    """Return some variables in the smallest row, as in `xs = [0], n = 1`, if there is a row."""

    def plain(value: Any, kind: Type) -> Any:
        if kind.name == "fixed":
            return tuple(map(plain, value, kind.args))
        return [plain(x, kind.args[0]) for x in value] if kind.name == "tuple" else value

    if not samples.rows:
        return None
    row = dict(zip(samples.variables, min(samples.rows, key=size_of), strict=True))
    return ", ".join(
        f"{v.name} = {plain(row[v], v.type)}" for v in variables if v.type.name != "function"
    )
