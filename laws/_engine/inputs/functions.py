"""Spaces of streams, of functions, and of the labels that stand for a type variable."""

from collections.abc import Callable, Iterator, Sequence
from itertools import chain, cycle, product
from math import prod
from typing import Any

from laws._engine.language.values import Cycle, Label, Table

from .containers import Lists
from .spaces import InvalidValue, Letters, Mapped, Product, Recipe, Space, Tiers

_LONGEST_CYCLE = 8


def letters() -> Letters:
    # One character each, so that they survive an implementation that returns strings.
    latin, greek, han = range(0x61, 0x7B), range(0x3B1, 0x3CA), range(0x20000, 0x110000)
    return map(Label, map(chr, chain(latin, greek, han)))


class Labels(Tiers):
    """The most general input of a polymorphic law: each element gets a letter of its own."""

    partial = True

    def __init__(self) -> None:
        super().__init__([None])
        self.build = lambda _, letters: next(letters)


class Cycles(Mapped):
    """Streams that end in a loop, each written in its shortest way. The size is that length − 1.

    >>> space = Cycles(Tiers((0, 1)))
    >>> [space.value(each, letters()).take(3) for each in space.level(1)]
    [(0, 1, 0), (1, 0, 1), (0, 1, 1), (1, 0, 0)]
    """

    partial = True

    def __init__(self, element: Tiers) -> None:
        super().__init__(prefix_and_loop(element), lambda pair: Cycle(*pair))
        self.values = element.values
        self.largest = _LONGEST_CYCLE - 1

    def _loops(self, n: int) -> int:
        """Return how many words of length `n` repeat no shorter word."""
        repeats = sum(self._loops(d) for d in range(1, n) if n % d == 0)
        return prod([len(self.values)] * n) - repeats

    def _count(self, size: int) -> int:
        if size > self.largest:
            return 0
        k = len(self.values)
        prefixes = [1] + [(k - 1) * k**n for n in range(size)]
        return sum(count * self._loops(size + 1 - n) for n, count in enumerate(prefixes))

    def _cost(self, size: int) -> int:
        return self.count(size)

    def level(self, size: int) -> Iterator[Recipe]:
        for cut in range(size + 1):
            for word in product(self.values, repeat=size + 1):
                prefix, loop = word[:cut], word[cut:]
                repeats = any(loop == loop[n:] + loop[:n] for n in range(1, len(loop)))
                if not repeats and prefix[-1:] != loop[-1:]:
                    yield prefix, loop

    def rank(self, recipe: Recipe) -> tuple[int, int]:
        return -1, 0


def prefix_and_loop(element: Space) -> Product:
    half = _LONGEST_CYCLE // 2
    return Product([Lists(element, 0, half), Lists(element, 1, half)])


def tables(keys: Sequence[tuple[Any, ...]], values: tuple[Any, ...]) -> Space:
    """Return all functions between two finite types. Those that are nearly constant come first."""
    results = Product([Tiers(values[:1], values[1:])] * len(keys))
    return Mapped(results, lambda each: Table(zip(keys, each, strict=True)))


class Answers(Mapped):
    """Functions, each given by what it answers to each new argument in turn. The answers repeat."""

    partial = True

    def __init__(self, result: Space) -> None:
        answers = Lists(result, 1, 1 if isinstance(result, Labels) else 48)
        super().__init__(answers, tuple)

        def build(recipe: Recipe, letters: Letters) -> Table:
            if not isinstance(result, Labels):
                answers.value(recipe, letters)  # A rejection should come now, and not in the law.
            turns = cycle(recipe)
            return Table({}, lambda: result.value(next(turns), letters))

        self.build = build


def rejecting(make: Callable[[Any], Any]) -> Callable[[Any], Any]:
    """Return a function that makes no value where `make` raises."""

    def attempt(ingredients: Any) -> Any:
        try:
            return make(ingredients)
        except RecursionError:
            raise
        except Exception as error:
            raise InvalidValue from error

    return attempt
