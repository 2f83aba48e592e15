"""Find the linear and polynomial equations that some integer terms meet on every sample."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial, reduce
from itertools import combinations_with_replacement
from math import prod

from laws._engine.logic import terms
from laws._engine.logic.terms import ONE, ZERO, Term, arithmetic

_PRIME = 2**61 - 1  # Sums are taken modulo this, which keeps the numbers small.
_LARGEST_FACTOR, _MOST_PARTS, _MOST_FACTORS = 30, 6, 9

Column = Sequence[int]
Relation = dict[Term, int]  # A relation has a factor for each term of a sum that is zero.


class _LinearSpan:
    """The columns so far that are no sums of each other, by Gaussian elimination."""

    def __init__(self) -> None:
        self._rows: list[tuple[int, list[int], Relation]] = []

    def add(self, term: Term, column: Column) -> Relation | None:
        """Return how a column is a sum of earlier ones. If it is not, keep it."""
        rest, made = [x % _PRIME for x in column], {term: 1}
        for pivot, row, parts in self._rows:
            if scale := rest[pivot]:
                rest = [(x - scale * y) % _PRIME for x, y in zip(rest, row, strict=True)]
                for each, n in parts.items():
                    made[each] = (made.get(each, 0) - scale * n) % _PRIME
        first = next((index for index, x in enumerate(rest) if x), None)
        if first is None:
            return _in_small_numbers(made)
        scale = pow(rest[first], -1, _PRIME)
        made = {each: n * scale % _PRIME for each, n in made.items()}
        self._rows.append((first, [x * scale % _PRIME for x in rest], made))
        return None


def _in_small_numbers(relation: Relation) -> Relation:
    """Return a short relation in small whole numbers. Any other is luck, and comes back empty."""
    half = _PRIME // 2
    for scale in range(1, _LARGEST_FACTOR + 1):
        found = {x: (n * scale + half) % _PRIME - half for x, n in relation.items() if n}
        if len(found) <= _MOST_PARTS and all(abs(n) <= _LARGEST_FACTOR for n in found.values()):
            return found
    return {}


def relations(columns: Mapping[Term, Column], *, products: bool = False) -> Iterator[Relation]:
    """Yield each term that is a sum of earlier ones. It comes first in its relation.

    With `products`, those of two terms and the low powers of one are tried after them.
    """
    span, free = _LinearSpan(), []
    span.add(ONE, [1] * len(next(iter(columns.values()), ())))
    for term, column in columns.items():
        if (found := span.add(term, column)) is None:
            free.append(term)
        elif found:
            yield found
    free = free[-_MOST_FACTORS:] if products else []
    powers = [(x,) * n for n in (3, 4) for x in free if x.is_variable]
    for factors in (*combinations_with_replacement(free, 2), *powers):
        column = [*map(prod, zip(*(columns[x] for x in factors), strict=True))]
        if found := span.add(reduce(partial(arithmetic, "*"), factors), column):
            yield found


def total(parts: Mapping[Term, int]) -> Term:
    """Return a sum of terms with these factors."""
    built = None
    for x, n in sorted(parts.items(), key=lambda pair: (pair[1] < 0, pair[0] == ONE)):
        size = terms.number(abs(n))
        part = size if x == ONE else x if size == ONE else arithmetic("*", size, x)
        if n:
            built = (
                part
                if not built and n > 0
                else arithmetic("+" if n > 0 else "-", built or ZERO, part)
            )
    return built or ZERO


def equation(relation: Relation) -> Term:
    (first, factor), *others = relation.items()
    return terms.equals(total({first: factor}), total({x: -n for x, n in others}))
