"""Hypothesis strategies for recipes, reaching beyond the sizes that are enumerated."""

from collections.abc import Sequence
from typing import Any

from hypothesis import strategies as st
from hypothesis.errors import InvalidArgument

from laws._engine.language.errors import MalformedLaw

from .containers import Lists
from .drawn import FromStrategy
from .from_shapes import Atoms
from .spaces import Numbers, Product, Recipe, Recursive, Space, Sum, Tiers, is_finite
from .variants import Variant

Strategy = st.SearchStrategy[Any]

_LONGEST = 48


def _words(values: Sequence[Any], shortest: int, longest: int) -> Strategy:
    if len(values) > 256:
        return st.lists(st.sampled_from(values), min_size=shortest, max_size=longest).map(tuple)
    # One draw for the whole list costs a fraction of one for each element, and shrinks as well.
    return st.binary(min_size=shortest, max_size=longest).map(
        lambda word: tuple([values[byte % len(values)] for byte in word])
    )


def given_by(space: FromStrategy) -> Strategy:
    try:
        strategy: Strategy = space.strategy()
        strategy.validate()
    except InvalidArgument as error:
        raise MalformedLaw(
            f"nothing can generate parameter {space.name!r}; give it Annotated[X, strategy]. "
            f"Hypothesis says: {error}"
        ) from None
    return strategy


class _Strategies:
    def __init__(self, variant: Variant) -> None:
        # Orders share the highest one, since a law may add them up.
        self._orders = sum(each.doubling for each in variant.within)
        self._knots: dict[Space, Strategy] = {}

    def of(self, space: Space) -> Strategy:
        share = self._orders if space.doubling else 1
        match space:
            case FromStrategy():
                return given_by(space)
            case Atoms(kind=kind):
                return st.floats() if kind is float else st.integers(0, 255)
            case Tiers(values=values):
                return st.sampled_from(values)
            case Numbers(low=low, high=high):
                return st.integers(
                    low, max(low or 0, high // share) if high and share > 1 else high
                )
            case Lists():
                return self._lists(space, max(space.shortest, space.longest // share))
            case Sum():
                options = enumerate(space.children)
                return st.one_of([st.tuples(st.just(n), self.of(each)) for n, each in options])
            case Product(children=[Tiers(values=values) as first, *others]) if others and all(
                each is first for each in others
            ):
                return _words(values, len(space.children), len(space.children))
            case Product():
                return st.tuples(*map(self.of, space.children))
            case Recursive():
                inner = space.children[0]
                return self._knots.setdefault(space, st.deferred(lambda: self.of(inner)))
        return self.of(space.children[0])

    def _lists(self, space: Lists, longest: int) -> Strategy:
        element, shortest = space.element, space.shortest
        longest = min(longest, shortest + _LONGEST)
        if isinstance(element, Atoms) and element.kind is str:
            return st.text(min_size=shortest, max_size=longest).map(tuple)
        if isinstance(element, Tiers) and (is_finite(element) or element.values == (None,)):
            words = _words(element.values, shortest, longest)
            return words | _words(element.values, max(shortest, longest // 3), longest)
        return st.lists(self.of(element), min_size=shortest, max_size=longest).map(tuple)


def recipes_of(variant: Variant) -> Strategy:
    return _Strategies(variant).of(variant.space)


def redrawing(space: Space, recipe: Recipe) -> Strategy:
    """Return a strategy that keeps this recipe, but draws anew the parts that come from
    strategies.
    """
    if isinstance(space, FromStrategy):
        return given_by(space)
    if not (parts := space.parts(recipe)):
        return st.just(recipe)
    redrawn = st.tuples(*(redrawing(*part) for part in parts))
    return redrawn.map(lambda new: space.with_parts(recipe, new))
