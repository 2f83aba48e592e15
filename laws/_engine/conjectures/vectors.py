"""The values that terms take on test cases. Each value is kept once, and known by its number."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from laws._engine.logic import terms
from laws._engine.logic.symbols import Op
from laws._engine.logic.terms import Term, Type

# A vector has a term's value on each case.
Vector = tuple[int, ...]
UNDEFINED = 0


class TypedFunction(NamedTuple):
    """A function at one type. It raises where it has no value."""

    op: Op
    arguments: tuple[Type, ...]
    result: Type
    function: Callable[..., Any]

    def of(self, arguments: Iterable[Term]) -> Term:
        return Term(self.op, tuple(arguments), self.result)


class _Results(dict[tuple[int, ...], int]):
    def __init__(self, values: "Values", symbol: TypedFunction) -> None:
        self._values, self._symbol = values, symbol

    def __missing__(self, given: tuple[int, ...]) -> int:
        values, found = self._values, UNDEFINED
        if UNDEFINED not in given:
            values.work += 1
            try:
                result = self._symbol.function(*[values.known[n] for n in given])
                found = values.number(result, self._symbol.result)
            except Exception:
                found = UNDEFINED
        self[given] = found
        return found


class Values:
    def __init__(self, key: Callable[[Any], Hashable] = lambda value: value) -> None:
        """Take values of one type as the same if their keys are.

        `key` raises on one that is too big.
        """
        self.known: list[Any] = [None]
        self.work = 0  # This counts the calls made.
        self._key = key
        self._numbers: dict[Type, dict[Hashable, int]] = {}
        self._results: dict[TypedFunction, _Results] = {}

    def number(self, value: Any, kind: Type) -> int:
        found = self._numbers.setdefault(kind, {}).setdefault(self._key(value), len(self.known))
        if found == len(self.known):
            self.known.append(value)
        return found

    def results(self, symbol: TypedFunction) -> Callable[[tuple[int, ...]], int]:
        if symbol not in self._results:
            self._results[symbol] = _Results(self, symbol)
        return self._results[symbol].__getitem__


class Cases:
    """A column of values for each variable."""

    def __init__(
        self,
        values: Values,
        symbols: Sequence[TypedFunction],
        columns: Mapping[Term, Sequence[Any]],
        count: int,
    ) -> None:
        self.values, self.symbols, self.count = values, symbols, count
        self.variables = {
            v: tuple(values.number(x, v.type) for x in column) for v, column in columns.items()
        }
        self._named = {
            (each.op, terms.function_of(each.arguments, each.result)): each for each in symbols
        }
        self._vectors = dict(self.variables)

    def applied(self, symbol: TypedFunction, arguments: Sequence[Vector]) -> Vector:
        given = zip(*arguments, strict=True) if arguments else [()] * self.count
        return tuple(map(self.values.results(symbol), given))

    def vector(self, term: Term) -> Vector:
        if term not in self._vectors:
            arguments = [*map(self.vector, term.args)]
            self._vectors[term] = self.applied(self._named[terms.signature(term)], arguments)
        return self._vectors[term]

    def where(self, truth: Vector) -> list[int]:
        """Return the cases on which a premise holds."""
        return [case for case, value in enumerate(truth) if self.values.known[value]]
