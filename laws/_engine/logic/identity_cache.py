"""Remember a function's results by the identity of a term, since hashing a large term is slow."""

from collections.abc import Callable
from functools import cache
from typing import TypeVar

from .terms import Term

T = TypeVar("T")
_MOST_REMEMBERED = 20_000


def cache_by_identity(function: Callable[[Term], T]) -> Callable[[Term], T]:
    """Like `functools.cache`, but quick for the very objects that it has met."""
    by_value, by_identity = cache(function), dict[int, tuple[Term, T]]()

    def remembered(term: Term) -> T:
        if (found := by_identity.get(id(term))) is None:
            if len(by_identity) >= _MOST_REMEMBERED:
                by_identity.clear()
            # The term is kept too, so that no other can come to have its id.
            found = by_identity[id(term)] = term, by_value(term)
        return found[1]

    return remembered
