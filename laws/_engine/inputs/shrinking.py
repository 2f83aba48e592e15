"""Make a recipe small. Hypothesis shrinks only what it generated itself, and in its own order."""

from collections.abc import Callable, Iterator, Sequence
from itertools import chain, combinations, islice

from .containers import Lists
from .drawn import FromStrategy
from .spaces import InvalidValue, Numbers, Recipe, Recursive, Space, Sum, Tiers

_ATTEMPTS = 6000
_SHORT = 64
_COSTLY = 1000  # So many parts of a case count as one more attempt.
_MOST_NUMBERS = 12  # Beyond this many, trying every two of them would take all the attempts.

Path = tuple[int, ...]
Place = tuple[Path, Space, Recipe]


def _indices(space: Space, recipe: Recipe, path: Path = ()) -> Iterator[Place]:
    """Yield the parts of a recipe, outermost first.

    The elements of a long list wait till it is short.
    """
    yield path, space, recipe
    for number, part in enumerate(islice(space.parts(recipe), _SHORT)):
        yield from _indices(*part, (*path, number))


def _put(space: Space, recipe: Recipe, path: Path, new: Recipe) -> Recipe:
    if not path:
        return new
    parts = space.parts(recipe)
    inner = [each for _, each in parts]
    inner[path[0]] = _put(*parts[path[0]], path[1:], new)
    return space.with_parts(recipe, inner)


def _order(space: Space, recipe: Recipe) -> tuple[int, list[tuple[int, int]]]:
    """Return a key that sorts recipes by size, and then by what comes first in them."""
    ranks, pending = [], [(space, recipe)]
    while pending:
        space, recipe = pending.pop()
        ranks.append(space.rank(recipe))
        pending += reversed(space.parts(recipe))
    return sum(size for size, _ in ranks), ranks


def _lesser(n: int) -> Iterator[int]:
    """Yield naturals below `n`.

    Big steps first. Each keeps the parity or not in turn, since premises often ask for one.
    """
    step = n
    while step:
        yield from range(n - step, min(n - step + 2, n))
        step //= 2
    yield from range(max(0, n - 10), n - 1)


def _nearer(space: Numbers, n: int) -> Iterator[int]:
    sign = 1 if n >= space.origin else -1
    distance = abs(n - space.origin)
    yield from (space.origin + sign * each for each in _lesser(distance))
    yield from (space.origin - sign * each for each in (distance, distance - 1))


def _shorter(space: Lists, items: tuple[Recipe, ...]) -> Iterator[tuple[Recipe, ...]]:
    for n in _lesser(len(items)):
        yield items[:n]
        yield items[len(items) - n :]
    if items:
        yield (plain := (space.element.least(),) * len(items))
    if len(items) > _SHORT:
        for n in (1, 2, len(items) // 2):
            yield from (items[:n] + plain[n:], plain[:-n] + items[-n:])
        return
    yield from (items[:i] + items[i + n :] for n in (1, 2) for i in range(len(items)))
    for i in range(len(items) - 1):
        yield (*items[:i], items[i + 1], items[i], *items[i + 2 :])
        if any(
            isinstance(each, Lists) for _, each, _ in islice(_indices(space.element, items[i]), 2)
        ):
            yield (*items[:i], items[i] + items[i + 1], *items[i + 2 :])


def _simpler(space: Space, recipe: Recipe) -> Iterator[Recipe]:
    if isinstance(space, Numbers):
        yield from filter(space.holds, _nearer(space, recipe))
    elif isinstance(space, Lists):
        yield from (each for each in _shorter(space, recipe) if len(each) >= space.shortest)
    elif isinstance(space, Tiers):
        yield from space.values[:_SHORT]
    elif isinstance(space, Sum | Recursive | FromStrategy):
        least = space.least_size()
        for size in (least, least + 1):
            yield from islice(space.level(size) if space.count(size) else (), 4)
        yield from (
            part for path, inner, part in _indices(space, recipe) if path and inner is space
        )


# A number's place in a recipe, its space, and a value for it.
Number = tuple[Path, Numbers, int]


def _changed(space: Space, recipe: Recipe, changes: Sequence[Number]) -> Iterator[Recipe]:
    """Yield the recipe with these numbers in it, unless one is out of its range."""
    if all(each.holds(n) for _, each, n in changes):
        for path, _, n in changes:
            recipe = _put(space, recipe, path, n)
        yield recipe


def _keeping_equalities(numbers: Sequence[Number]) -> Iterator[list[Number]]:
    """Lower equal numbers together, and then replace all numbers by their ranks."""
    for value, kind in {n: each for _, each, n in numbers}.items():
        if len(alike := [(path, each) for path, each, n in numbers if n == value]) > 1:
            for lower in _nearer(kind, value):
                yield [(path, each, lower) for path, each in alike]
    values = sorted({n for _, _, n in numbers})
    for start in (0, -(len(values) // 2), -((len(values) - 1) // 2)):
        yield [(path, each, start + values.index(n)) for path, each, n in numbers]


def _in_pairs(numbers: Sequence[Number]) -> Iterator[list[Number]]:
    """Swap two numbers, or lower one while their sum or their difference stays."""
    for (p, first, m), (q, second, n) in combinations(numbers, 2):
        yield [(p, first, n), (q, second, m)]
        for lower in _nearer(first, m):
            for sign in (1, -1):
                yield [(p, first, lower), (q, second, n + sign * (lower - m))]


def _without_an_element(
    space: Space, recipe: Recipe, where: Path, length: int, numbers: Sequence[Number]
) -> Iterator[Recipe]:
    """Drop an element of a list, and lower an index or a count that has to follow it."""
    for i in range(length):
        for group in [[each] for each in numbers] + [[x for x in numbers if x[2] > i]]:
            for lowered in _changed(space, recipe, [(p, each, n - 1) for p, each, n in group]):
                now = next(x for p, _, x in _indices(space, lowered) if p == where)
                yield _put(space, lowered, where, now[:i] + now[i + 1 :])


def _together(space: Space, recipe: Recipe, indices: Sequence[Place]) -> Iterator[Recipe]:
    """Change several numbers at once: a failure may tie them to each other or to a length."""
    numbers = [(path, each, n) for path, each, n in indices if isinstance(each, Numbers)]
    for changes in _keeping_equalities(numbers):
        yield from _changed(space, recipe, changes)
    if len(numbers) > _MOST_NUMBERS:
        return
    for changes in _in_pairs(numbers):
        yield from _changed(space, recipe, changes)
    for where, each, items in indices:
        if isinstance(each, Lists) and each.shortest < len(items) <= _SHORT:
            yield from _without_an_element(space, recipe, where, len(items), numbers)


def _neighbours(space: Space, recipe: Recipe) -> Iterator[Recipe]:
    indices = list(_indices(space, recipe))
    alone = (
        _put(space, recipe, path, simpler)
        for path, inner, part in indices
        for simpler in _simpler(inner, part)
    )
    return chain(alone, _together(space, recipe, indices))


def shrink(
    space: Space, recipe: Recipe, fails: Callable[[Recipe], object], attempts: int = _ATTEMPTS
) -> Recipe:
    """
    >>> shrink(Lists(Numbers(0, 99)), (7, 50, 3, 50), lambda xs: len(set(xs)) < len(xs))
    (0, 0)
    """
    while attempts > 0:
        order = _order(space, recipe)
        for candidate in _neighbours(space, recipe):
            if _order(space, candidate) < order:
                attempts -= 1 + len(order[1]) // _COSTLY

                try:
                    if fails(candidate):
                        recipe = candidate
                        break
                except InvalidValue:
                    pass
                if attempts <= 0:
                    break
        else:
            break
    return recipe
