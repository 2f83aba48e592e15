"""Build well-typed terms by size, and group them by their values."""

from collections.abc import Callable, Iterator, Sequence
from itertools import chain, islice, product
from math import prod
from operator import itemgetter
from typing import Any, NamedTuple

from laws._engine.logic import terms
from laws._engine.logic.terms import Term, Type

from .vectors import UNDEFINED, Cases, TypedFunction, Vector

_MOST_PARTS = 24
# For an operation, whether a value could be the left or the right part of a result.
_FITS: dict[str, tuple[Callable[[Any, Any], bool], ...]] = {
    "append": (
        lambda x, whole: whole[: len(x)] == x,
        lambda x, whole: not x or whole[-len(x) :] == x,
    ),
    "+": (lambda x, whole: 0 <= x <= whole,) * 2,
    "max": (lambda x, whole: x <= whole,) * 2,
    "*": (lambda x, whole: not (whole % x if x else whole),) * 2,
    "or": (lambda x, whole: x <= whole,) * 2,
    "and": (lambda x, whole: x >= whole,) * 2,
}


class Entry(NamedTuple):
    term: Term
    vector: Vector


class Conjecture(NamedTuple):
    left: Term
    right: Term
    premise: Term = terms.TRUE


def _shares(total: int, parts: int) -> Iterator[tuple[int, ...]]:
    if parts <= 1:
        if bool(total) == bool(parts):
            yield (total,) * parts
        return
    for first in range(1, total - parts + 2):
        yield from ((first, *rest) for rest in _shares(total - first, parts - 1))


class TermBank:
    """The terms built so far, in groups that have equal values.

    Only the first term of a group is built on, which is what keeps the numbers down.
    """

    def __init__(self, cases: Cases, wanted: Callable[[Term], bool] = lambda _: True) -> None:
        self.cases, self._wanted = cases, wanted
        self.levels: list[dict[Type, list[Entry]]] = [{}]
        self.groups: dict[tuple[Type, Vector], list[Term]] = {}
        self.built = 0

    def _pools(self, size: int) -> Iterator[tuple[TypedFunction, list[Sequence[Entry]]]]:
        """Yield each symbol with the terms that could be its arguments in a term of this size."""
        for symbol in self.cases.symbols:
            for sizes in _shares(size - 1, len(symbol.arguments)):
                pairs = zip(sizes, symbol.arguments, strict=True)
                yield symbol, [self.levels[n].get(kind, ()) for n, kind in pairs]

    def _candidates(self, size: int, goes_on: Callable[[float], bool]) -> Iterator[Entry]:
        if size == 1:
            yield from (Entry(*pair) for pair in self.cases.variables.items())
        choices = list(self._pools(size))
        total = sum(prod(map(len, pools)) for _, pools in choices)
        applications = ((symbol, parts) for symbol, pools in choices for parts in product(*pools))
        for done, (symbol, parts) in enumerate(applications):
            if self._wanted(term := symbol.of(each.term for each in parts)):
                if not goes_on(done / total):
                    return
                yield Entry(term, self.cases.applied(symbol, [each.vector for each in parts]))

    def grow(
        self, most: int | None = None, goes_on: Callable[[float], bool] = lambda _: True
    ) -> list[Conjecture]:
        """Add the terms of the next size. Those equal to earlier ones come back as equations.

        `goes_on` is told what share of them is done, and may end the size early.
        """
        level: dict[Type, list[Entry]] = {}
        found = []
        for entry in islice(self._candidates(len(self.levels), goes_on), most):
            self.built += 1
            if 4 * entry.vector.count(UNDEFINED) > 3 * len(entry.vector):
                continue
            group = self.groups.setdefault((entry.term.type, entry.vector), [])
            group.append(entry.term)
            if len(group) == 1:
                level.setdefault(entry.term.type, []).append(entry)
            else:
                found.append(Conjecture(entry.term, group[0]))
        self.levels.append(level)
        return found

    def entries(self, kind: Type, largest: int) -> Iterator[Entry]:
        return chain.from_iterable(level.get(kind, ()) for level in self.levels[: largest + 1])

    def equal_on(
        self, chosen: Sequence[int], kind: Type, target: Vector, largest: int
    ) -> Iterator[Term]:
        """Yield the terms that have these values on the chosen cases, the smallest groups first."""
        pick = itemgetter(*chosen)
        wanted = pick(target)
        for entry in self.entries(kind, largest):
            if entry.vector[chosen[-1]] == target[chosen[-1]] and pick(entry.vector) == wanted:
                yield from self.groups[kind, entry.vector]

    def composed(
        self, chosen: Sequence[int], kind: Type, target: Vector, largest: int
    ) -> Iterator[Term]:
        """Yield such terms that join two by `++` or the like, which reaches twice the size."""
        known, pick = self.cases.values.known, itemgetter(*chosen)
        for symbol in self.cases.symbols:
            if symbol.op not in _FITS or symbol.result != kind:
                continue
            sides = []
            for fits in _FITS[symbol.op]:
                able = (
                    entry
                    for entry in self.entries(kind, largest)
                    if all(
                        entry.vector[n] and fits(known[entry.vector[n]], known[target[n]])
                        for n in chosen
                    )
                    and pick(entry.vector) != pick(target)
                )
                sides.append(list(islice(able, _MOST_PARTS)))
            result = self.cases.values.results(symbol)
            for left, right in sorted(
                product(*sides), key=lambda pair: sum(terms.size(x.term) for x in pair)
            ):
                if all(result((left.vector[n], right.vector[n])) == target[n] for n in chosen):
                    yield symbol.of((left.term, right.term))
