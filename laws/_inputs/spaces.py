"""The values of a type, in order of size.

The size of a list is its length plus the sizes of its elements, and that of a number is its
magnitude. Turns and other members of finite types have size 0.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from itertools import chain, islice, product
from math import prod
from random import Random
from typing import Any

from laws._stating.values import Cycle, Table

UNBOUNDED = 10**9
_BATCH = 1024
_LONGEST_CYCLE = 8


class Space(ABC):
    largest = 0  # no value has a greater size
    doubling = False  # whether work doubles with each size, as it does for orders

    def __init__(self) -> None:
        self.count = cache(self._count)
        self.cost = cache(self._cost)

    @abstractmethod
    def _count(self, size: int) -> int:
        """How many values have this size."""

    def _cost(self, size: int) -> int:
        """The same, with a case of high order weighed as the many small ones it is worth."""
        return self.count(size) << (max(0, size - 4) if self.doubling else 0)

    @abstractmethod
    def level(self, size: int) -> Iterable[Any]:
        """The values of this size, if there are any."""

    def pick(self, size: int, rng: Random) -> Any:
        """A random value of this size, or of the largest there is."""
        size = next(n for n in range(min(size, self.largest), -1, -1) if self.count(n))
        return rng.choice(list(islice(self.level(size), _BATCH)))


class Finite(Space):
    """
    >>> Finite("LR").count(0), Finite("LR").count(1)
    (2, 0)
    """

    def __init__(self, values: Iterable[Any]) -> None:
        super().__init__()
        self.values = tuple(values)

    def _count(self, size: int) -> int:
        return 0 if size else len(self.values)

    def level(self, size: int) -> Iterable[Any]:
        return self.values


class Numbers(Space):
    def __init__(self, largest: int, *, signed: bool = False, doubling: bool = False) -> None:
        super().__init__()
        self.largest, self.signed, self.doubling = largest, signed, doubling

    def _count(self, size: int) -> int:
        return len(self.level(size)) if size <= self.largest else 0

    def level(self, size: int) -> tuple[int, ...]:
        return (size, -size) if self.signed and size else (size,)


def _combine(factors: Sequence[tuple[Space, int]]) -> Iterable[tuple[Any, ...]]:
    """Like `product`, which would hold each factor in memory, but a batch at a time."""

    def batches(space: Space, size: int) -> Iterator[tuple[Any, ...]]:
        values = iter(space.level(size))
        return iter(lambda: tuple(islice(values, _BATCH)), ())

    def blocks(chosen: tuple[tuple[Any, ...], ...]) -> Iterator[Iterable[tuple[Any, ...]]]:
        if len(chosen) == len(factors):
            yield product(*chosen)
        else:
            for batch in batches(*factors[len(chosen)]):
                yield from blocks((*chosen, batch))

    return chain.from_iterable(blocks(()))


class Product(Space):
    """Tuples with one value from each part.

    >>> list(Product([Numbers(9), Numbers(9)]).level(2))
    [(0, 2), (1, 1), (2, 0)]
    """

    def __init__(self, parts: Sequence[Space]) -> None:
        super().__init__()
        self.parts = tuple(parts)
        self.largest = sum(part.largest for part in parts)
        self._rest = Product(parts[1:]) if parts else self

    def _firsts(self, size: int) -> range:
        """The sizes that the first part can have."""
        return range(max(0, size - self._rest.largest), min(size, self.parts[0].largest) + 1)

    def _count(self, size: int) -> int:
        if not self.parts:
            return int(size == 0)
        return sum(self.parts[0].count(n) * self._rest.count(size - n) for n in self._firsts(size))

    def _cost(self, size: int) -> int:
        if not self.parts:
            return int(size == 0)
        return sum(self.parts[0].cost(n) * self._rest.cost(size - n) for n in self._firsts(size))

    def _shares(self, size: int) -> Iterator[tuple[int, ...]]:
        if not self.parts:
            yield ()
            return
        for n in self._firsts(size):
            if self.parts[0].count(n) and self._rest.count(size - n):
                yield from ((n, *rest) for rest in self._rest._shares(size - n))

    def level(self, size: int) -> Iterable[tuple[Any, ...]]:
        return chain.from_iterable(
            _combine(list(zip(self.parts, share, strict=True))) for share in self._shares(size)
        )


class Lists(Space):
    """
    >>> list(Lists(Numbers(9)).level(2))
    [(1,), (0, 0)]
    """

    def __init__(self, element: Space, longest: int = UNBOUNDED, *, doubling: bool = False) -> None:
        super().__init__()
        self.element, self.longest, self.doubling = element, longest, doubling
        self.largest = longest * (1 + element.largest)
        self._of_length = cache(lambda length: Product([element] * length))

    def _shapes(self, size: int) -> list[tuple[Product, int]]:
        lengths = range(min(size, self.longest) + 1)
        return [(self._of_length(length), size - length) for length in lengths]

    def _count(self, size: int) -> int:
        if isinstance(self.element, Finite):
            return prod([self.element.count(0)] * size) if size <= self.longest else 0
        return sum(shape.count(rest) for shape, rest in self._shapes(size))

    def level(self, size: int) -> Iterable[Any]:
        if isinstance(self.element, Finite):
            return product(self.element.values, repeat=size)
        shapes = self._shapes(size)
        return chain.from_iterable(shape.level(rest) for shape, rest in shapes if shape.count(rest))

    def pick(self, size: int, rng: Random) -> Any:
        length = min(size, self.longest)
        if isinstance(self.element, Finite):
            return tuple(rng.choices(self.element.values, k=length))
        return tuple(self.element.pick(rng.randint(0, 3), rng) for _ in range(length))


class Cycles(Space):
    """Streams that end in a loop, each written in its shortest way. The size is that length − 1.

    >>> [each.take(3) for each in Cycles((0, 1)).level(1)]
    [(0, 1, 0), (1, 0, 1), (0, 1, 1), (1, 0, 0)]
    """

    def __init__(self, values: tuple[Any, ...]) -> None:
        super().__init__()
        self.values = values
        self.largest = _LONGEST_CYCLE - 1

    def _loops(self, n: int) -> int:
        """How many words of length `n` repeat no shorter word."""
        repeats = sum(self._loops(d) for d in range(1, n) if n % d == 0)
        return prod([len(self.values)] * n) - repeats

    def _count(self, size: int) -> int:
        if size > self.largest:
            return 0
        k = len(self.values)
        prefixes = [1] + [(k - 1) * k**n for n in range(size)]
        return sum(count * self._loops(size + 1 - n) for n, count in enumerate(prefixes))

    def level(self, size: int) -> Iterator[Cycle[Any]]:
        for cut in range(size + 1):
            for word in product(self.values, repeat=size + 1):
                prefix, loop = word[:cut], word[cut:]
                repeats = any(loop == loop[n:] + loop[:n] for n in range(1, len(loop)))
                if not repeats and prefix[-1:] != loop[-1:]:
                    yield Cycle(prefix, loop)


class _Entries(Finite):
    """Results in a table. All but the first have size 1, so near-constant tables come first."""

    largest = 1

    def _count(self, size: int) -> int:
        return len(self.level(size)) if size <= 1 else 0

    def level(self, size: int) -> tuple[Any, ...]:
        return self.values[1:] if size else self.values[:1]


class Tables(Space):
    """All functions between two finite types."""

    def __init__(self, keys: Sequence[tuple[Any, ...]], values: tuple[Any, ...]) -> None:
        super().__init__()
        self.keys, self.values = keys, values
        self._results = Product([_Entries(values)] * len(keys))
        self.largest = self._results.largest

    def make(self, results: Iterable[Any]) -> Table:
        return Table(dict(zip(self.keys, results, strict=True)))

    def _count(self, size: int) -> int:
        return self._results.count(size)

    def level(self, size: int) -> Iterable[Table]:
        return map(self.make, self._results.level(size))

    def pick(self, size: int, rng: Random) -> Table:
        return self.make(rng.choices(self.values, k=len(self.keys)))


class Drawn:
    """A type that cannot be enumerated. `build` makes its strategy from those of `parts`."""

    def __init__(self, build: Callable[..., Any], *parts: "Space | Drawn") -> None:
        self.build, self.parts = build, parts
