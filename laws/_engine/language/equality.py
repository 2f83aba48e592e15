"""When two values are equal, for a law."""

import sys
from array import array
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import fields, is_dataclass
from types import CoroutineType
from typing import Any

from .errors import MalformedLaw
from .values import Stream

STREAM_DEPTH = 64

# How many elements of two streams are compared just now.
depth = STREAM_DEPTH
# Two streams are only ever compared in part, so a proof by running must leave this as it is.
inexact_comparisons = 0


def not_awaited(name: str) -> MalformedLaw:
    return MalformedLaw(
        f"the coroutine {name}(…) was not awaited; "
        "await it in an `async def` law, or pass it to asyncio.run"
    )


def refuse_coroutine(value: Any) -> None:
    if type(value) is CoroutineType:
        value.close()  # Python would otherwise warn of it as well.
        raise not_awaited(value.__name__)


def paired_parts(left: Any, right: Any) -> Iterator[tuple[str, Any, Any]]:
    """Yield the parts that two values have at the same places, each with how it is reached."""
    if isinstance(left, tuple | list) and isinstance(right, tuple | list):
        yield from ((f"[{n}]", *pair) for n, pair in enumerate(zip(left, right, strict=False)))
    elif isinstance(left, dict) and isinstance(right, dict):
        yield from ((f"[{key!r}]", left[key], right[key]) for key in left if key in right)
    elif is_dataclass(type(left)) and type(left) is type(right):
        names = (x.name for x in fields(left) if x.compare)
        yield from ((f".{x}", getattr(left, x, None), getattr(right, x, None)) for x in names)


def _may_hold_an_array(value: Any) -> bool:
    kinds = set(map(type, value)) if isinstance(value, tuple | list) else {dict}
    return any(
        issubclass(x, tuple | list | dict) or hasattr(x, "__array__") or is_dataclass(x)
        for x in kinds
    )


def _shapes_agree(left: Any, right: Any) -> bool:
    """Whether arrays at the same places have one shape, which their `==` does not ask."""
    if is_array(left) and is_array(right):
        return len({tuple(x.shape) for x in (left, right) if hasattr(x, "shape")}) < 2
    if is_array(left) or is_array(right):  # `==` would stretch a number to fit the array.
        return isinstance(_nested_lists(left), list) == isinstance(_nested_lists(right), list)
    # A class with an `==` of its own decides for itself.
    written = getattr(getattr(type(left).__eq__, "__code__", None), "co_filename", "<")[0] != "<"
    if left is right or written or not _may_hold_an_array(left):
        return True
    return all(_shapes_agree(x, y) for _, x, y in paired_parts(left, right))


def _nested_lists(value: Any) -> Any:
    value = value.tolist() if hasattr(value, "tolist") else value
    return [*map(_nested_lists, value)] if isinstance(value, tuple | list) else value


def is_array(value: Any) -> bool:
    """Whether a value is an array of NumPy's, or like one.

    A `tolist` alone does not say so: it may leave out a unit, say, that `==` looks at.
    """
    known = hasattr(type(value), "__array__") or isinstance(value, array | memoryview)
    return known and hasattr(value, "tolist")


def _goes_by_elements(value: Any) -> bool:
    kind: Any = type(value)
    uncompared = kind.__eq__ is object.__eq__ and hasattr(value, "tolist")
    return uncompared or kind in (tuple, list) or is_array(value)


def _same_with_tolist(left: Any, right: Any) -> bool:
    if not (_goes_by_elements(left) or _goes_by_elements(right)):
        try:
            if type(verdict := left == right) is bool:
                return verdict
        except ValueError:  # An array inside has no single truth value.
            if is_dataclass(left) and type(left) is type(right):
                compared = (each.name for each in fields(left) if each.compare)
                return all(same(getattr(left, x), getattr(right, x)) for x in compared)
    return bool(_nested_lists(left) == _nested_lists(right))


def same(left: Any, right: Any) -> bool:
    """Compare as `==` does, except that streams and arrays are compared by their elements.

    >>> same(array("i", [1, 2]), (1, 2)), same([1, 2], (1, 2))
    (True, False)
    """
    # Only NumPy's arrays, and those that are built on them, stretch to fit each other.
    return _same(left, right) and ("numpy" not in sys.modules or _shapes_agree(left, right))


def _same(left: Any, right: Any) -> bool:
    kind = type(left)
    if kind is type(right) and (kind is tuple or kind in (list, dict)):
        try:
            return bool(left == right)
        except ValueError:  # An array inside has no single truth value.
            if kind is dict:
                return left.keys() == right.keys() and all(same(left[k], right[k]) for k in left)
            return len(left) == len(right) and all(map(same, left, right))
    if isinstance(left, Stream) and isinstance(right, Stream):
        global inexact_comparisons
        inexact_comparisons += 1
        return same(left.take(depth), right.take(depth))
    if hasattr(left, "tolist") or hasattr(right, "tolist"):
        return _same_with_tolist(left, right)
    return bool(left == right)


def _by_elements(left: Stream[Any], right: object) -> Any:
    return same(left, right) if isinstance(right, Stream) else NotImplemented


def _unhashable(_: object) -> int:
    raise TypeError("in a law a stream cannot be a key or a set's member: use equal(...) on it")


@contextmanager
def streams_by_elements() -> Iterator[None]:
    """Make `==`, `in` and containers go by a stream's elements, and never by its identity."""
    if "__eq__" in vars(Stream):
        yield
        return
    Stream.__eq__, Stream.__hash__ = _by_elements, _unhashable  # type: ignore[assignment,method-assign]
    try:
        yield
    finally:
        del Stream.__eq__, Stream.__hash__
