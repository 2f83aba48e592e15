"""Whether a value lies inside a type, for values that something else has made up."""

from typing import Any

from . import shapes
from .shapes import Shape


def _between(low: int | None, n: int, high: int | None) -> bool:
    return (low is None or low <= n) and (high is None or n <= high)


def belongs(value: Any, shape: Shape) -> bool:
    """Whether the value is surely of this shape. Of one that we cannot look into, say no.

    >>> bits = shapes.Collection(list, shapes.Choice((0, 1)))
    >>> belongs([1, 0], bits), belongs([33], bits), belongs([True], bits)
    (True, False, False)
    """
    match shape:
        case shapes.Integer(low, high):
            return type(value) is int and _between(low, value, high)
        case shapes.Choice(values):
            return any(type(each) is type(value) and each == value for each in values)
        case shapes.Collection(container, element, shortest, longest) if type(value) is container:
            items: Any = value
            inside = container is str or all(belongs(each, element) for each in items)
            return inside and _between(shortest, len(items), longest)
        case shapes.Fixed(parts) if type(value) is tuple and len(value) == len(parts):
            return all(map(belongs, value, parts))
        case shapes.Either(options):
            return any(belongs(value, each) for each in options)
        case shapes.Record(cls) if type(value) is cls:
            return all(belongs(getattr(value, name), x) for name, x in shape.fields().items())
        case shapes.Alias():
            return belongs(value, shape.body())
        case shapes.Variable(variable):
            return not (variable.__constraints__ or variable.__bound__)
    return False
