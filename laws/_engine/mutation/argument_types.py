"""The types of the values that tests pass to a function, for one that has no annotations."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import reduce
from itertools import islice
from operator import or_
from pathlib import Path
from types import FrameType, GenericAlias
from typing import Any

from laws._engine.language.sources import Source

# The types are kept by file and function, and then by parameter.
ArgumentTypes = dict[tuple[Path, str], dict[str, Any]]
_MOST_EVENTS = 100_000  # Watching calls makes a test several times slower.
_FEW = 4


def _joined(kinds: Iterable[Any]) -> Any:
    found = [*dict.fromkeys(kinds)]
    return None if None in found else reduce(or_, found or [int])


def type_of(value: Any, depth: int = 0) -> Any:
    """Return an annotation for a plain value, or None for any other.

    >>> type_of([{"a": (1, 2)}]), type_of([len])
    (list[dict[str, tuple[int, ...]]], None)
    """
    kind = type(value)
    if value is None or kind in (bool, int, float, str, bytes):
        return kind
    if kind not in (list, tuple, set, frozenset, dict) or depth > _FEW:
        return None
    groups = (value, value.values()) if kind is dict else (value,)
    parts = [_joined(type_of(x, depth + 1) for x in islice(each, _FEW)) for each in groups]
    return None if None in parts else GenericAlias(kind, (*parts, *[...] * (kind is tuple)))


@contextmanager
def noting_arguments(sources: Iterable[Source]) -> Iterator[ArgumentTypes]:
    """Collect a type for each argument of the sources' functions, from the calls made meanwhile."""
    paths, found, left = {str(x.path): x.path for x in sources}, ArgumentTypes(), _MOST_EVENTS

    def watch(frame: FrameType, event: str, _: object) -> None:
        nonlocal left
        code, left = frame.f_code, left - 1
        if left < 0:
            sys.setprofile(None)
        elif event == "call" and code.co_filename in paths:
            known = found.setdefault((paths[code.co_filename], code.co_qualname), {})
            for name in code.co_varnames[: code.co_argcount + code.co_kwonlyargcount]:
                value = frame.f_locals.get(name)
                if (kind := type_of(value)) and (value or name not in known):
                    known[name] = kind  # An empty value says least of its type.

    sys.setprofile(watch)
    try:
        yield found
    finally:
        sys.setprofile(None)
