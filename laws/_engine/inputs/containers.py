"""Spaces of lists, sets and dictionaries. The size is the length plus the elements' sizes."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import chain, combinations, product
from math import comb, prod
from random import Random

from .spaces import UNBOUNDED, Product, Recipe, Space, Tiers, is_finite


class Lists(Space):
    """
    >>> from .spaces import Numbers
    >>> list(Lists(Numbers(0, 9)).level(2))
    [(1,), (0, 0)]
    """

    def __init__(
        self, element: Space, shortest: int = 0, longest: int = UNBOUNDED, *, doubling: bool = False
    ) -> None:
        super().__init__()
        self.element, self.children = element, (element,)
        self.shortest, self.longest, self.doubling = shortest, longest, doubling
        self.largest = longest * (1 + element.largest)
        self._plain = element.values if isinstance(element, Tiers) and is_finite(element) else None
        self._of_length = [Product([])]
        if build := element.build:
            self.build = lambda recipe, letters: tuple([build(each, letters) for each in recipe])

    def _shapes(self, size: int) -> list[tuple[Product, int]]:
        longest, known = min(size, self.longest), self._of_length
        while len(known) <= longest:
            known.append(Product([self.element] * len(known), known[-1]))
        return [(known[length], size - length) for length in range(self.shortest, longest + 1)]

    def _count(self, size: int) -> int:
        if self._plain is not None:
            return prod([len(self._plain)] * size) if self.shortest <= size <= self.longest else 0
        return sum(shape.count(rest) for shape, rest in self._shapes(size))

    def _cost(self, size: int) -> int:
        if self._plain is not None:
            return super()._cost(size)
        return sum(shape.cost(rest) for shape, rest in self._shapes(size))

    def level(self, size: int) -> Iterable[Recipe]:
        if self._plain is not None:
            return product(self._plain, repeat=size)
        shapes = self._shapes(size)
        return chain.from_iterable(shape.level(rest) for shape, rest in shapes if shape.count(rest))

    def parts(self, recipe: Recipe) -> Sequence[tuple[Space, Recipe]]:
        return [(self.element, each) for each in recipe]

    def rank(self, recipe: Recipe) -> tuple[int, int]:
        return len(recipe), 0

    def of_length(self, length: int, scale: int, rng: Random) -> Recipe:
        if self._plain is not None:
            return tuple(rng.choices(self._plain, k=length))
        return tuple([self.element.pick(scale, rng) for _ in range(length)])

    def pick(self, scale: int, rng: Random) -> Recipe:
        longest = min(self.longest, self.shortest + (min(scale, 3) if self.doubling else scale))
        length = rng.randint(self.shortest, max(self.shortest, longest))
        # Lists of lists or of trees would otherwise grow as a power of the scale.
        nested = bool(self.element.children)
        return self.of_length(length, scale // (1 + nested * length // 2), rng)

    def least(self) -> Recipe:
        return tuple(self.element.least() for _ in range(self.shortest))


class Keyed(Lists):
    """Lists of a key and a value each, with the keys distinct and in one order."""

    def __init__(self, keys: Space, values: Space, shortest: int, longest: int) -> None:
        super().__init__(Product([keys, values]), shortest, longest)
        self._keys = keys
        self._values = cache(lambda length: Product([values] * length))
        self._ways = cache(self._count_ways)

    def _count_ways(self, length: int, size: int, least: int) -> int:
        """Count the ways in which `length` keys, none of a size under `least`, add up to `size`."""
        if not length or least * length > size:
            return int(length == size == 0)
        return sum(
            comb(self._keys.count(least), k) * self._ways(length - k, size - k * least, least + 1)
            for k in range(length + 1)
        )

    def _key_sets(self, length: int, size: int, least: int) -> Iterator[tuple[Recipe, ...]]:
        if not length:
            yield ()
            return
        for k in range(min(length, self._keys.count(least)), -1, -1):
            rest = length - k, size - k * least, least + 1
            if self._ways(*rest):
                for first in combinations(self._keys.level(least) if k else (), k):
                    yield from (first + others for others in self._key_sets(*rest))

    def _splits(self, size: int) -> Iterator[tuple[int, int, int]]:
        """Yield each length, with what the keys and what the values then take of the size."""
        for length in range(self.shortest, min(size, self.longest) + 1):
            for keys in range(size - length + 1):
                values = size - length - keys
                if self._ways(length, keys, 0) and self._values(length).count(values):
                    yield length, keys, values

    def _count(self, size: int) -> int:
        return sum(self._ways(n, k, 0) * self._values(n).count(v) for n, k, v in self._splits(size))

    def _cost(self, size: int) -> int:
        return sum(self._ways(n, k, 0) * self._values(n).cost(v) for n, k, v in self._splits(size))

    def level(self, size: int) -> Iterator[Recipe]:
        for length, for_keys, for_values in self._splits(size):
            for keys in self._key_sets(length, for_keys, 0):
                for values in self._values(length).level(for_values):
                    yield tuple(zip(keys, values, strict=True))

    def least(self) -> Recipe:
        return Space.least(self)
