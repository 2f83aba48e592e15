"""The marks in `Annotated[X, …]` that narrow a type: ours, and those of annotated-types."""

import math
import operator
import sys
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from .domains import LARGEST_NAT, NAT, ORDER, Natural, UpTo
from .errors import MalformedLaw
from .shapes import NONE, Alias, Atom, Collection, Either, Integer, Narrowed, Shape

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
    return _narrowed(shape, lambda value: _RELATIONS[name](value, bound), edges)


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
        return Either(tuple(x if x == NONE else _marked(x, mark) for x in shape.options))
    if isinstance(shape, Narrowed) and isinstance(shape.base, Integer | Collection):
        inner = _marked(shape.base, mark)
        return _narrowed(inner, shape.test)
    if isinstance(mark, UpTo):
        if not isinstance(shape, Integer | Collection):
            raise MalformedLaw("UpTo limits integers and the lengths of collections only")
        return replace(shape, up_to=_tighter(min, shape.up_to, mark.limit))
    if mark is NAT or mark is ORDER:
        if not isinstance(shape, Integer):  # the user registered a strategy for int
            shape = Integer()
        limit = _tighter(min, shape.up_to, LARGEST_NAT)
        return replace(shape, low=0, up_to=limit, order=shape.order or mark is ORDER)
    if name in _RELATIONS:
        return _compared(shape, name, getattr(mark, name.lower()))
    if name == "MinLen" and isinstance(shape, Collection):
        return replace(shape, shortest=max(shape.shortest, mark.min_length))
    if name == "MaxLen" and isinstance(shape, Collection):
        return replace(shape, longest=_tighter(min, shape.longest, mark.max_length))
    tests = {
        "MinLen": lambda value: len(value) >= mark.min_length,
        "MaxLen": lambda value: len(value) <= mark.max_length,
        "MultipleOf": lambda value: value % mark.multiple_of == 0,
        "Predicate": lambda value: mark.func(value),
    }
    return _narrowed(shape, tests[name]) if name in tests else shape


def bounded(shape: Shape, marks: Iterable[Any]) -> Shape:
    """Marks that say nothing of values, such as text, are passed over."""
    for mark in _single(marks):
        shape = _marked(shape, mark)
    return shape
