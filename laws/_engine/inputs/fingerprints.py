"""Compare what functions return, whatever its class says of `==`."""

from collections.abc import Hashable, Iterator
from enum import Enum
from itertools import islice
from typing import Any

from laws._engine.language.equality import is_array
from laws._engine.language.values import Stream, Table

_LONGEST = 200
_STREAM = 24


def settled(value: Any) -> Any:
    """Turn an iterator, which can be looked at only once, into a list."""
    return list(islice(value, _LONGEST)) if isinstance(value, Iterator) else value


def fingerprint(value: Any) -> Hashable:
    """Return a key that is equal for values that hold the same, even if their class was redefined.

    >>> fingerprint([1, {2}]) == fingerprint([1, {2}]) != fingerprint((1, {2}))
    True
    """
    kind = type(value)
    if kind in (int, str, bytes, bool) or value is None or isinstance(value, Enum):
        return value.name if isinstance(value, Enum) else value
    if isinstance(value, tuple | list):
        return kind.__name__, *map(fingerprint, value)
    if isinstance(value, set | frozenset | dict):
        return kind.__name__, frozenset(
            map(fingerprint, value.items() if isinstance(value, dict) else value)
        )
    if isinstance(value, Stream):
        return "Stream", *map(fingerprint, value.take(_STREAM))
    if is_array(value):
        return fingerprint(value.tolist())
    if isinstance(value, Table) or (callable(value) and hasattr(value, "__qualname__")):
        return "function"
    names = getattr(value, "__dict__", None) or getattr(kind, "__slots__", None)
    if names is None or kind.__module__ in ("decimal", "fractions"):
        return kind.__name__ if repr(value) == object.__repr__(value) else repr(value)
    return kind.__name__, *(
        (name, fingerprint(getattr(value, name, None))) for name in sorted(names)
    )
