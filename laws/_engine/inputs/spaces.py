"""The values of a type, in order of size: leaves, sums and products, and what they make.

A space lists *recipes*, which nothing can change, and builds a fresh value from one on demand.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, cached_property
from itertools import chain, islice, product
from random import Random
from typing import Any

UNBOUNDED = 10**9
_BATCH = 1024

Recipe = Any
# This hands out the labels of one case.
Letters = Iterator[Any]
Builder = Callable[[Recipe, Letters], Any]


class InvalidValue(Exception):
    """A constructor or a bound does not accept what a recipe gives it, so there is no value."""


class Space(ABC):
    largest = 0  # No value has a greater size.
    doubling = False  # This says whether work doubles with each size, as it does for orders.
    partial = False  # This says whether the type has values that no size reaches.
    mutable = False  # This says whether a law could change a value.
    children: Sequence["Space"] = ()
    build: Builder | None = None  # This is None where a recipe is its own value.

    def __init__(self) -> None:
        self.count = cache(self._count)
        self.cost = cache(self._cost)
        self.small_level = cache(lambda size: tuple(self.level(size)))

    @abstractmethod
    def _count(self, size: int) -> int:
        """Return how many recipes have this size."""

    def _cost(self, size: int) -> int:
        """Return that count, with a case of high order weighed as the many small ones that it is
        worth.
        """
        return self.count(size) << (max(0, size - 4) if self.doubling else 0)

    @abstractmethod
    def level(self, size: int) -> Iterable[Recipe]:
        """Return the recipes of this size, if there are any."""

    def parts(self, recipe: Recipe) -> Sequence[tuple["Space", Recipe]]:
        return ()

    def with_parts(self, recipe: Recipe, parts: Sequence[Recipe]) -> Recipe:
        return tuple(parts)

    def rank(self, recipe: Recipe) -> tuple[int, int]:
        """Return a recipe's size without its parts, and its rank among others of that size."""
        return 0, 0

    def pick(self, scale: int, rng: Random) -> Recipe:
        """Return a random recipe, of a size up to about `scale`."""
        sizes = [n for n in range(min(scale, self.largest) + 1) if self.count(n)]
        size = rng.choice(sizes) if sizes else self.least_size()
        return rng.choice(list(islice(self.level(size), _BATCH)))

    def least_size(self) -> int:
        for size in range(min(self.largest, _BATCH) + 1):
            if self.count(size):
                return size
        raise InvalidValue

    def least(self) -> Recipe:
        return next(iter(self.level(self.least_size())))

    def value(self, recipe: Recipe, letters: Letters) -> Any:
        return self.build(recipe, letters) if self.build else recipe


def spaces_within(space: Space) -> list[Space]:
    found, pending = dict[Space, None](), [space]
    while pending:
        if (space := pending.pop()) not in found:
            found[space] = None
            pending += space.children
    return list(found)


def size_of(space: Space, recipe: Recipe) -> int:
    return space.rank(recipe)[0] + sum(size_of(*part) for part in space.parts(recipe))


class Tiers(Space):
    """Some values, listed size by size. One tier makes a finite type.

    >>> Tiers("LR").count(0), Tiers("LR").count(1)
    (2, 0)
    """

    def __init__(self, *tiers: Iterable[Any]) -> None:
        super().__init__()
        self.tiers = [tuple(tier) for tier in tiers]
        self.values = tuple(chain(*self.tiers))
        self.largest = len(tiers) - 1
        # By identity first, since 0.0 == -0.0 and NaN equals nothing.
        indices = [(x, (n, i)) for n, tier in enumerate(self.tiers) for i, x in enumerate(tier)]
        self._ranks = {id(x): rank for x, rank in indices}

    @cached_property
    def _by_text(self) -> dict[str, tuple[int, int]]:
        return {repr(x): self._ranks[id(x)] for x in self.values}

    def _count(self, size: int) -> int:
        return len(self.tiers[size]) if size <= self.largest else 0

    def level(self, size: int) -> Iterable[Any]:
        return self.tiers[size]

    def rank(self, recipe: Any) -> tuple[int, int]:
        known = self._ranks.get(id(recipe))
        return known or self._by_text.get(repr(recipe), (self.largest + 1, 0))

    def pick(self, scale: int, rng: Random) -> Any:
        return rng.choice(self.values) if scale > self.largest else super().pick(scale, rng)


def is_finite(space: Space) -> bool:
    return type(space) is Tiers and not space.largest


class Numbers(Space):
    """The size of an integer is its distance from the one in range that is nearest to zero."""

    def __init__(self, low: int | None, high: int | None, *, doubling: bool = False) -> None:
        super().__init__()
        self.low, self.high, self.doubling = low, high, doubling
        self.origin = low if low and low > 0 else high if high and high < 0 else 0
        self.bounded = low is not None and high is not None
        self.largest = UNBOUNDED
        if low is not None and high is not None:
            self.largest = max(0, high - self.origin, self.origin - low)

    def holds(self, n: int) -> bool:
        return (self.low is None or self.low <= n) and (self.high is None or n <= self.high)

    def _count(self, size: int) -> int:
        return len(self.level(size))

    def level(self, size: int) -> tuple[int, ...]:
        around = (self.origin + size, self.origin - size) if size else (self.origin,)
        return tuple(filter(self.holds, around))

    def rank(self, recipe: int) -> tuple[int, int]:
        return abs(recipe - self.origin), int(recipe < self.origin)

    def pick(self, scale: int, rng: Random) -> int:
        reach = min(scale, 3) if self.doubling else scale
        if not self.doubling and scale > 8 and rng.random() < 0.2:
            reach = 1 << rng.randint(4, max(4, self.largest.bit_length() if self.bounded else 12))
        return rng.choice(self.level(rng.randint(0, min(reach, self.largest))))


def _combine(factors: Sequence[tuple[Space, int]]) -> Iterable[tuple[Any, ...]]:
    """Yield what `product` would, a batch at a time, so that no factor is held in memory whole."""

    def batches(space: Space, size: int) -> Iterable[tuple[Any, ...]]:
        if space.count(size) <= _BATCH:
            return [space.small_level(size)]
        values = iter(space.level(size))
        return iter(lambda: tuple(islice(values, _BATCH)), ())

    if all(space.count(size) <= _BATCH for space, size in factors):
        return product(*[space.small_level(size) for space, size in factors])

    def blocks(chosen: tuple[tuple[Any, ...], ...]) -> Iterator[Iterable[tuple[Any, ...]]]:
        if len(chosen) == len(factors):
            yield product(*chosen)
        else:
            for batch in batches(*factors[len(chosen)]):
                yield from blocks((*chosen, batch))

    return chain.from_iterable(blocks(()))


class Product(Space):
    """Tuples with one value from each part.

    >>> list(Product([Numbers(0, 9), Numbers(0, 9)]).level(2))
    [(0, 2), (1, 1), (2, 0)]
    """

    def __init__(self, parts: Sequence[Space], rest: "Product | None" = None) -> None:
        super().__init__()
        self.children = tuple(parts)
        self.largest = sum(part.largest for part in parts)
        self._rest = rest or (Product(parts[1:]) if parts else self)
        if builders := [(index, part.build) for index, part in enumerate(parts) if part.build]:

            def build(recipe: Recipe, letters: Letters) -> tuple[Any, ...]:
                values = [*recipe]
                for index, builder in builders:
                    values[index] = builder(values[index], letters)
                return tuple(values)

            self.build = build

    def _firsts(self, size: int) -> range:
        """Return the sizes that the first part can have."""
        return range(max(0, size - self._rest.largest), min(size, self.children[0].largest) + 1)

    def _count(self, size: int) -> int:
        if not self.children:
            return int(size == 0)
        first = self.children[0]
        return sum(first.count(n) * self._rest.count(size - n) for n in self._firsts(size))

    def _cost(self, size: int) -> int:
        if not self.children:
            return int(size == 0)
        first = self.children[0]
        return sum(first.cost(n) * self._rest.cost(size - n) for n in self._firsts(size))

    def _shares(self, size: int) -> Iterator[tuple[int, ...]]:
        if not self.children:
            yield ()
            return
        for n in self._firsts(size):
            if self.children[0].count(n) and self._rest.count(size - n):
                yield from ((n, *rest) for rest in self._rest._shares(size - n))

    def level(self, size: int) -> Iterable[tuple[Any, ...]]:
        return chain.from_iterable(
            _combine(list(zip(self.children, share, strict=True))) for share in self._shares(size)
        )

    def parts(self, recipe: Recipe) -> Sequence[tuple[Space, Recipe]]:
        return list(zip(self.children, recipe, strict=True))

    def pick(self, scale: int, rng: Random) -> Recipe:
        return tuple([part.pick(scale, rng) for part in self.children])

    def least(self) -> Recipe:
        return tuple(part.least() for part in self.children)


class Sum(Space):
    """A value from any one option. Its recipe is the option's number and the option's recipe."""

    def __init__(self, options: Sequence[Space]) -> None:
        super().__init__()
        self.children = tuple(options)
        self.largest = max(option.largest for option in options)
        self.build = lambda recipe, letters: options[recipe[0]].value(recipe[1], letters)

    def _count(self, size: int) -> int:
        return sum(option.count(size) for option in self.children)

    def _cost(self, size: int) -> int:
        return sum(option.cost(size) for option in self.children)

    def level(self, size: int) -> Iterable[Recipe]:
        options = (each for each in enumerate(self.children) if each[1].count(size))
        return ((number, recipe) for number, option in options for recipe in option.level(size))

    def parts(self, recipe: Recipe) -> Sequence[tuple[Space, Recipe]]:
        return [(self.children[recipe[0]], recipe[1])]

    def with_parts(self, recipe: Recipe, parts: Sequence[Recipe]) -> Recipe:
        return recipe[0], parts[0]

    def rank(self, recipe: Recipe) -> tuple[int, int]:
        return 0, recipe[0]

    def pick(self, scale: int, rng: Random) -> Recipe:
        sizes = [option.least_size() for option in self.children]
        # Taking None as often as a node would make nearly every tree tiny.
        weights = [
            (least <= max(scale, min(sizes))) * (1 + scale * bool(option.largest))
            for least, option in zip(sizes, self.children, strict=True)
        ]
        (number,) = rng.choices(range(len(weights)), weights)
        return number, self.children[number].pick(scale, rng)


class Mapped(Space):
    """The values of another space, each handed to a function, which may reject it."""

    def __init__(self, inner: Space, make: Callable[[Any], Any], *, mutable: bool = False) -> None:
        super().__init__()
        self.children, self.largest, self.mutable = (inner,), inner.largest, mutable
        self.build = lambda recipe, letters: make(inner.value(recipe, letters))

    def _count(self, size: int) -> int:
        return self.children[0].count(size)

    def _cost(self, size: int) -> int:
        return self.children[0].cost(size)

    def level(self, size: int) -> Iterable[Recipe]:
        return self.children[0].level(size)

    def parts(self, recipe: Recipe) -> Sequence[tuple[Space, Recipe]]:
        return [(self.children[0], recipe)]

    def with_parts(self, recipe: Recipe, parts: Sequence[Recipe]) -> Recipe:
        return parts[0]

    def pick(self, scale: int, rng: Random) -> Recipe:
        return self.children[0].pick(scale, rng)

    def least(self) -> Recipe:
        return self.children[0].least()


class Recursive(Mapped):
    """A space that holds itself. Each time round adds one to the size, so levels are finite."""

    def __init__(self) -> None:
        Space.__init__(self)
        self.largest = UNBOUNDED
        self.build = lambda recipe, letters: self.children[0].value(recipe, letters)

    def _count(self, size: int) -> int:
        return self.children[0].count(size - 1) if size else 0

    def _cost(self, size: int) -> int:
        return self.children[0].cost(size - 1) if size else 0

    def level(self, size: int) -> Iterable[Recipe]:

        return self.children[0].level(size - 1)

    def rank(self, recipe: Recipe) -> tuple[int, int]:
        return 1, 0

    def pick(self, scale: int, rng: Random) -> Recipe:
        if scale <= 0:
            return self.least()
        return self.children[0].pick(rng.randint(scale // 3, (2 * scale - 1) // 3), rng)

    def least(self) -> Recipe:
        return Space.least(self)
