"""Whether a value lies inside a type, for values that something else has made up."""

from collections.abc import Callable, Collection
from dataclasses import is_dataclass
from numbers import Integral, Number, Real
from types import UnionType
from typing import Annotated, Any, get_args, get_origin

from . import shapes
from .classes import is_typed_dict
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
        case shapes.VariableShape(variable):
            return not (variable.__constraints__ or variable.__bound__)
    return False


def _has_a_part_outside(value: Any, shape: shapes.Collection) -> bool:
    kinds = shape.interface or (set | frozenset if shape.container in (set, frozenset) else None)
    if not isinstance(value, kinds or shape.container):
        return True
    if not isinstance(value, Collection):  # To look into an iterator would use it up.
        return False
    items = value.items() if shape.container is dict else value  # type: ignore[attr-defined]
    inside = isinstance(value, str | bytes) or not any(is_outside(x, shape.element) for x in items)
    return not (inside and _between(shape.shortest, len(value), shape.longest))


def _has_a_field_outside(value: Any, shape: shapes.Record) -> bool:
    cls = shape.cls
    if is_typed_dict(cls):
        return not isinstance(value, dict) or any(
            is_outside(value.get(key, shapes.ABSENT), x) for key, x in shape.fields().items()
        )
    # Any other constructor may keep something else than what it is given.
    kept_as_given = hasattr(cls, "_fields") or (
        is_dataclass(cls) and cls.__init__.__code__.co_filename.startswith("<")
    )
    if type(value) is not cls or not kept_as_given or hasattr(cls, "__post_init__"):
        return not isinstance(value, cls)
    fields = shape.fields().items()
    return any(hasattr(value, name) and is_outside(getattr(value, name), x) for name, x in fields)


def _is_of_another_class(value: Any, annotation: Any) -> bool:
    cls = get_origin(annotation) or annotation
    if cls is Annotated:
        return _is_of_another_class(value, get_args(annotation)[0])
    # Numbers stand in for each other, as 0 does for a Fraction, and a number for an array.
    numeric = isinstance(cls, type) and (issubclass(cls, Number) or hasattr(cls, "__array__"))
    if numeric and isinstance(value, Number):
        return False
    is_a_class = numeric or (type(cls) is type and cls not in (UnionType, Any))
    return is_a_class and not isinstance(value, cls)


def _fails(test: Callable[[Any], object], value: Any) -> bool:
    try:
        return not test(value)
    except Exception:
        return True


def is_outside(value: Any, shape: Shape) -> bool:
    """Whether the value is plainly not of this shape. Of one that we cannot look into, say no.

    >>> natural = shapes.Integer(0, None, up_to=10)
    >>> is_outside(-1, natural), is_outside(0.5, natural), is_outside(11, natural)
    (True, True, False)
    """
    match shape:
        case shapes.Integer(low, high):
            return not (isinstance(value, Integral) and _between(low, int(value), high))
        case shapes.Choice(values):
            return _fails(values.__contains__, value)
        case shapes.Atom(kind):
            return kind is float and not isinstance(value, Real)
        case shapes.Collection():
            return _has_a_part_outside(value, shape)
        case shapes.Fixed(parts):
            fits = isinstance(value, tuple) and len(value) == len(parts)
            return not fits or any(map(is_outside, value, parts))
        case shapes.Either(options, base):
            # A subclass's instance is judged by its own fields, and not by those of the others.
            own = [x for x in options if base and getattr(x, "cls", None) is type(value)]
            every_class_is_known = not (shape.left_out or shape.open)
            return bool(own or every_class_is_known) and all(
                is_outside(value, each) for each in own or options
            )
    return _is_outside_a_named_type(value, shape)


def _is_outside_a_named_type(value: Any, shape: Shape) -> bool:
    match shape:
        case shapes.Record():
            return _has_a_field_outside(value, shape)
        case shapes.Alias():
            return is_outside(value, shape.body())
        case shapes.Narrowed(base, test):
            return is_outside(value, base) or _fails(test, value)
        case shapes.Opaque(annotation):
            return _is_of_another_class(value, annotation)
    return False
