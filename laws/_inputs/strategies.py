"""Hypothesis strategies for the spaces, reaching beyond the sizes that are enumerated."""

from collections.abc import Sequence
from typing import Any

from hypothesis import strategies as st
from hypothesis.errors import InvalidArgument

from laws._stating.errors import MalformedLaw
from laws._stating.values import Cycle

from .spaces import UNBOUNDED, Cycles, Drawn, Finite, Lists, Numbers, Product, Space, Tables
from .variants import Case, Variant

_LONGEST = 48


def _words(values: Sequence[Any], shortest: int, longest: int) -> st.SearchStrategy[Any]:
    if len(values) > 256:
        return st.lists(st.sampled_from(values), min_size=shortest, max_size=longest).map(tuple)
    # One draw for the whole list costs a fraction of one for each element, and shrinks as well.
    return st.binary(min_size=shortest, max_size=longest).map(
        lambda word: tuple([values[byte % len(values)] for byte in word])
    )


def _strategy(space: Space | Drawn, orders: int) -> st.SearchStrategy[Any]:
    """`orders` parameters share the highest order, since a law may add them up."""
    if isinstance(space, Drawn):
        built: st.SearchStrategy[Any] = space.build(*(_strategy(p, orders) for p in space.parts))
        return built
    share = orders if space.doubling else 1
    match space:
        case Finite(values=values):
            return st.sampled_from(values)
        case Numbers(largest=largest) if largest == UNBOUNDED:
            return st.integers()
        case Numbers(largest=largest):
            return st.integers(-largest if space.signed else 0, largest // share)
        case Lists(element=Finite(values=values)):
            longest = min(space.longest // share, _LONGEST)
            return _words(values, 0, longest) | _words(values, longest // 3, longest)
        case Lists(element=element):
            longest = min(space.longest, _LONGEST)
            return st.lists(_strategy(element, orders), max_size=longest).map(tuple)
        case Cycles(values=values):
            return st.builds(Cycle, _words(values, 0, 4), _words(values, 1, 4))
        case Tables(keys=keys):
            return _words(space.values, len(keys), len(keys)).map(space.make)
    assert isinstance(space, Product)
    return st.tuples(*(_strategy(part, orders) for part in space.parts))


def strategy_of(variant: Variant) -> st.SearchStrategy[Case]:
    orders = sum(isinstance(part, Space) and part.doubling for part in variant.parts.values())
    strategies = []
    for name, part in variant.parts.items():
        try:
            strategies.append(_strategy(part, max(1, orders)))
            strategies[-1].validate()
        except InvalidArgument as error:
            raise MalformedLaw(
                f"nothing can generate parameter {name!r}; give it Annotated[X, strategy]. "
                f"Hypothesis says: {error}"
            ) from None
    return st.tuples(*strategies).map(variant.finish)
