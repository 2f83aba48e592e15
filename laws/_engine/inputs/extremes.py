"""Cases that enumeration would never reach: long ones, and those with telling values in them."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import islice, product
from random import Random

from laws._engine.language.domains import LARGEST_NAT

from .constants import Constants
from .containers import Lists
from .drawn import FromStrategy
from .from_shapes import Atoms
from .spaces import Mapped, Numbers, Product, Recipe, Recursive, Space, Sum, Tiers, is_finite

_LONGEST_BY_CONSTANT, _MOST_LENGTHS = 5000, 30

# The recipes that are wanted at one space, wherever it lies in a case.
Wanted = Callable[[Space], Sequence[Recipe]]


def _element_scale(space: Lists) -> int:
    return 1 if space.element.children else 3


def each_in_turn(
    space: Space, wanted: Wanted, rng: Random, around: frozenset[Space] = frozenset()
) -> Iterator[Recipe]:
    """Yield cases with each wanted recipe in its place, at any depth, among small random ones."""

    def inside(part: Space) -> Iterator[Recipe]:
        if part not in around:
            yield from each_in_turn(part, wanted, rng, around | {space})

    yield from wanted(space)
    if isinstance(space, Lists) and space.longest:
        others = space.of_length(max(0, space.shortest - 1), _element_scale(space), rng)
        yield from ((each, *others) for each in inside(space.element))
    elif isinstance(space, Product):
        for index, chosen in enumerate(space.children):
            for each in inside(chosen):
                yield tuple(
                    each if n == index else part.pick(rng.randint(0, 3), rng)
                    for n, part in enumerate(space.children)
                )
    elif isinstance(space, Sum):
        yield from ((n, each) for n, part in enumerate(space.children) for each in inside(part))
    elif isinstance(space, Mapped) and not space.partial:
        yield from inside(space.children[0])


def long_values(lengths: Sequence[int], beyond: int, rng: Random) -> Wanted:
    """Want each list and number at these sizes, and at its limit, if they are beyond some size."""

    def sizes(space: Space, limit: int) -> list[int]:
        chosen = set(range(limit) if space.doubling else lengths)
        if limit <= LARGEST_NAT or (isinstance(space, Numbers) and space.bounded):
            chosen.add(limit)
        return sorted(size for size in chosen if beyond < size <= limit)

    def wanted(space: Space) -> Sequence[Recipe]:
        if isinstance(space, Numbers):
            return [n for size in sizes(space, space.largest) for n in space.level(size)]
        if isinstance(space, Lists):
            fitting = (n for n in sizes(space, space.longest) if n >= space.shortest)
            return [space.of_length(n, _element_scale(space), rng) for n in fitting]
        return ()

    return wanted


def values_from(values_of: Callable[[type | None], Sequence[Recipe]]) -> Wanted:
    """Want the given values of its type at each number, text, date and the like."""

    @cache
    def wanted(space: Space) -> Sequence[Recipe]:
        match space:
            case Numbers(doubling=False):
                return [n for n in values_of(int) if space.holds(n)]
            case Atoms(kind=kind) if kind is float:
                return values_of(float)
            case Lists(element=Atoms(kind=kind)) if kind is not float:
                return [
                    tuple(x) for x in values_of(kind) if space.shortest <= len(x) <= space.longest
                ]
            case FromStrategy():
                return values_of(space.kind)
        return ()

    return wanted


def constant_lengths(constants: Constants, beyond: int, rng: Random) -> Wanted:
    """Want each list at the lengths that the constants name, as in `len(xs) > 500`."""

    def wanted(space: Space) -> Sequence[Recipe]:
        if not isinstance(space, Lists) or space.doubling:
            return ()
        low, high = max(beyond + 1, space.shortest), min(space.longest, _LONGEST_BY_CONSTANT)
        lengths = [n for n in constants.of_type(int) if low <= n <= high][:_MOST_LENGTHS]
        return [space.of_length(n, _element_scale(space), rng) for n in lengths]

    return wanted


def combinations(space: Space, wanted: Wanted, most: int) -> list[Recipe]:
    """Return cases in which every place has its least value or a wanted one, in all ways."""
    if recipes := wanted(space):
        return [space.least(), *recipes]
    if isinstance(space, Product):
        parts = (combinations(part, wanted, most) for part in space.children)
        return list(islice(product(*parts), most))
    if isinstance(space, Sum):
        options = enumerate(space.children)
        return [(n, each) for n, part in options for each in combinations(part, wanted, most)]
    if type(space) is Mapped and not space.partial:
        return combinations(space.children[0], wanted, most)
    return list(space.values) if isinstance(space, Tiers) and is_finite(space) else [space.least()]


def mixed(space: Space, wanted: Wanted, rng: Random, depth: int = 6) -> Recipe:
    """Return a random case in which most places that want something have it."""
    if (recipes := wanted(space)) and rng.random() < 0.85:
        # The first are the nearest to the law, so they come up most often.
        return recipes[int(len(recipes) * rng.random() ** 2)]
    if isinstance(space, Product):
        return tuple(mixed(part, wanted, rng, depth) for part in space.children)
    if depth and isinstance(space, Lists):
        length = min(space.longest, space.shortest + rng.randint(1, 3))
        return tuple(mixed(space.element, wanted, rng, depth - 1) for _ in range(length))
    if depth and isinstance(space, Sum):
        option = rng.randrange(len(space.children))
        return option, mixed(space.children[option], wanted, rng, depth - 1)
    if depth and isinstance(space, Mapped) and not space.partial:
        left = depth // 2 if isinstance(space, Recursive) else depth
        return mixed(space.children[0], wanted, rng, left)
    return space.pick(rng.randint(0, 3), rng)
