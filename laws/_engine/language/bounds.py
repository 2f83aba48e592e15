"""The marks in `Annotated[X, …]` that narrow a type: ours, and those of annotated-types."""

import math
import operator
import sys
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from datetime import datetime, time
from decimal import InvalidOperation
from typing import Any

from .domains import LARGEST_NAT, NAT, ORDER, Natural, UpTo
from .errors import MalformedLaw
from .shapes import NONE, Alias, Atom, Collection, Either, Integer, Narrowed, Opaque, Shape

_RELATIONS = {"Gt": operator.gt, "Ge": operator.ge, "Lt": operator.lt, "Le": operator.le}


def _tighter(choose: Any, old: int | None, new: int) -> int:
    return new if old is None else int(choose(old, new))


def _single(marks: Iterable[Any]) -> Iterator[Any]:
    library = sys.modules.get("annotated_types")
    for mark in marks:
        if isinstance(mark, Natural | UpTo) or (library and isinstance(mark, library.BaseMetadata)):
            yield mark
        elif library and isinstance(mark, library.GroupedMetadata):
            yield from _single(mark)
        elif library and isinstance(mark, library.Predicate):
            yield mark


def _compared(shape: Shape, name: str, bound: Any) -> Shape:
    if isinstance(shape, Integer) and math.isfinite(bound):
        least = math.floor(bound) + 1 if name == "Gt" else math.ceil(bound)
        greatest = math.ceil(bound) - 1 if name == "Lt" else math.floor(bound)
        if name in ("Gt", "Ge"):
            return replace(shape, low=_tighter(max, shape.low, least))
        return replace(shape, high=_tighter(min, shape.high, greatest))
    edges: tuple[Any, ...] = ()
    if Atom(float) in (shape, getattr(shape, "base", None)):
        inwards = math.inf if name in ("Gt", "Ge") else -math.inf
        edges = (float(bound), math.nextafter(bound, inwards), bound + math.copysign(1, inwards))
    elif isinstance(getattr(shape, "base", shape), Opaque) and bound not in (math.inf, -math.inf):
        edges = (bound,)
    return _narrowed(shape, _quietly(lambda value: _RELATIONS[name](value, bound)), edges)


def _quietly(test: Callable[[Any], object]) -> Callable[[Any], object]:
    """Make a test false of a Decimal's NaN, as it is of a float's, where it would raise."""

    def passes(value: Any) -> object:
        try:
            return test(value)
        except InvalidOperation:
            return False

    return passes


def _narrowed(shape: Shape, test: Any, edges: tuple[Any, ...] = ()) -> Narrowed:
    if isinstance(shape, Narrowed):
        earlier = shape.test
        return Narrowed(shape.base, lambda x: earlier(x) and test(x), shape.edges + edges)
    return Narrowed(shape, test, edges)


def _marked(shape: Shape, mark: Any) -> Shape:
    name = type(mark).__name__
    if isinstance(shape, Alias):
        return _marked(shape.body(), mark)
    if isinstance(shape, Either) and name != "Predicate":
        marked = (x if x == NONE else _marked(x, mark) for x in shape.options)
        return replace(shape, options=tuple(marked))
    if isinstance(shape, Narrowed) and isinstance(shape.base, Integer | Collection):
        inner = _marked(shape.base, mark)
        return _narrowed(inner, shape.test)
    if isinstance(mark, UpTo):
        if not isinstance(shape, Integer | Collection):
            raise MalformedLaw("UpTo limits integers and the lengths of collections only")
        return replace(shape, up_to=_tighter(min, shape.up_to, mark.limit))
    if mark is NAT or mark is ORDER:
        if not isinstance(shape, Integer):  # The user registered a strategy for int.
            shape = Integer()
        limit = _tighter(min, shape.up_to, LARGEST_NAT)
        return replace(shape, low=0, up_to=limit, order=shape.order or mark is ORDER)
    return _marked_by_library(shape, mark)


def _in_zone(shape: Shape, zone: Any) -> Shape:
    """Narrow a datetime or a time to a time zone.

    `Timezone(None)` asks for no zone, `Timezone(...)` for any, and otherwise for that one.
    """
    from .time_zones import in_zone

    if isinstance(shape, Narrowed):
        return replace(shape, base=_in_zone(shape.base, zone))
    if isinstance(zone, str):
        from zoneinfo import ZoneInfo

        try:
            zone = ZoneInfo(zone)
        except (KeyError, ValueError):
            raise MalformedLaw(f"there is no time zone called {zone!r}") from None

    def fits(value: Any) -> bool:
        return value.tzinfo is not None if zone is ... else bool(value.tzinfo == zone)

    if isinstance(shape, Opaque) and (shape.strategy is not None or shape.registered):
        return _narrowed(shape, fits)
    if not (isinstance(shape, Opaque) and shape.annotation in (datetime, time)):
        raise MalformedLaw("Timezone is for a datetime or a time")
    return Opaque(shape.annotation, in_zone(shape.annotation, zone))


def _marked_by_library(shape: Shape, mark: Any) -> Shape:
    # A subclass of a mark means what that mark does.
    name = next(x.__name__ for x in type(mark).__mro__ if x.__module__ == "annotated_types")
    if name in _RELATIONS:
        return _compared(shape, name, getattr(mark, name.lower()))
    if name == "MinLen" and isinstance(shape, Collection):
        return replace(shape, shortest=max(shape.shortest, mark.min_length))
    if name == "MaxLen" and isinstance(shape, Collection):
        return replace(shape, longest=_tighter(min, shape.longest, mark.max_length))
    if name == "Timezone":
        return _in_zone(shape, mark.tz)
    if name == "Unit":  # It says what a number means, and allows any.
        return shape
    tests = {
        "MinLen": lambda value: len(value) >= mark.min_length,
        "MaxLen": lambda value: len(value) <= mark.max_length,
        "MultipleOf": _quietly(lambda value: value % mark.multiple_of == 0),
        "Predicate": lambda value: mark.func(value),
    }
    if name not in tests:
        raise MalformedLaw(f"there is no telling what {mark!r} allows; say it with Predicate")
    return _narrowed(shape, tests[name])


def bounded(shape: Shape, marks: Iterable[Any]) -> Shape:
    """Narrow a shape by its marks. Those that say nothing of values, such as text, are skipped."""
    for mark in _single(marks):
        shape = _marked(shape, mark)
    return shape


def drawn_within_bounds(shape: Opaque, marks: Iterable[Any]) -> Shape:
    """Narrow what a strategy draws by the marks of annotated-types. It sets its own sizes."""
    return bounded(shape, (x for x in _single(marks) if not isinstance(x, Natural | UpTo)))
