"""See through `functools.cache` and `lru_cache`, where a cache cannot change an answer."""

import functools
import gc
from collections.abc import Mapping, Sequence
from enum import Enum
from types import FunctionType
from typing import Any

from laws._engine.logic import datatypes
from laws._engine.logic.terms import INT, Unsupported

from .state import State

CACHED = type(functools.cache(abs))
_UNCHANGING = ("int", "bool", "None", "str", "tuple", "fixed", "union")


def inside(run: State, cached: Any, arguments: Sequence[Any], named: Mapping[str, Any]) -> Any:
    """Return the function behind a cache.

    Only a lone `int` is a key that no other value shares. `f(1, 2)` may get what `f(1.0, 2)` left.
    """
    if named or [run.kind(run.term(each)) for each in arguments] != [INT]:
        raise Unsupported("a cached function of anything but one integer")
    function = getattr(cached, "__wrapped__", None)
    # Anyone can set `__wrapped__`, and `functools.wraps` does.
    if type(function) is not FunctionType or all(
        each is not function for each in gc.get_referents(cached)
    ):
        raise Unsupported("a cached function that has been wrapped again")
    return function


def refuse_changeable(run: State, result: Any) -> None:
    """Refuse a result that one caller could change for all the later ones."""
    for kind in datatypes.types_within(run.kind(run.term(result))):
        is_enum = issubclass(datatypes.CLASSES.get(kind.name, object), Enum)
        if not (kind.name in _UNCHANGING or kind.is_unknown or is_enum):
            raise Unsupported("a cached function whose result can be changed")
