"""From an annotation to its shape. No other file takes annotations apart."""

import collections
import dataclasses
import inspect
import sys
import typing
from collections import abc
from collections.abc import Mapping, Sequence
from enum import Enum, Flag
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, ForwardRef, Literal, TypeVar, get_args, get_origin

from . import extensions, shapes
from .bounds import bounded, drawn_within_bounds
from .classes import (
    constructor_of,
    is_abstract,
    is_typed_dict,
    is_users,
    path_to,
    subclasses_of,
    unvaried_arguments,
)
from .domains import CARRIER
from .errors import MalformedLaw
from .hypothesis_internals import registered_strategies
from .interfaces import unrelated_members
from .pydantic_models import as_plain_marks
from .shapes import Shape
from .signatures import evaluated, names_seen_by, signature_of
from .values import Stream

_CONTAINERS = (list, set, frozenset, dict, collections.deque, abc.Iterator)
_STAND_INS: dict[Any, type] = {
    **dict.fromkeys((abc.Sequence, abc.MutableSequence, abc.Collection, abc.Iterable), list),
    **dict.fromkeys((abc.Mapping, abc.MutableMapping), dict),
    **{abc.Set: frozenset, abc.MutableSet: set},
}
# What Hypothesis itself registers for the types that we know something about.
_AS_SHIPPED = {
    "int": "integers()",
    "str": "text()",
    "bytes": "binary()",
    "float": "floats()",
    "bool": "booleans()",
    "NoneType": "none()",
    "complex": "complex_numbers()",
    "date": "dates()",
    "time": "times()",
    "datetime": "datetimes()",
    "timedelta": "timedeltas()",
    "Decimal": "decimals()",
    "Fraction": "fractions()",
}
_SIMPLE: dict[type, Shape] = {
    int: shapes.Integer(),
    bool: shapes.BOOLEAN,
    NoneType: shapes.NONE,
    float: shapes.Atom(float),
    str: shapes.Collection(str, shapes.Atom(str)),
    bytes: shapes.Collection(bytes, shapes.Atom(bytes)),
}
_QUALIFIERS = (
    typing.Required,
    typing.NotRequired,
    getattr(typing, "ReadOnly", typing.Final),
    typing.Final,
)
_DEEPEST = 12


def _is_registered(kind: Any) -> bool:
    """Whether the user gave Hypothesis a strategy for this type."""
    entry = registered_strategies().get(kind) if isinstance(kind, abc.Hashable) else None
    if entry is None:
        return False
    if inspect.isfunction(entry):
        return not entry.__module__.startswith("hypothesis")
    home = str(getattr(kind, "__module__", "")).partition(".")[0]
    if home in sys.stdlib_module_names and getattr(kind, "__name__", "") in _AS_SHIPPED:
        return repr(entry) != _AS_SHIPPED[kind.__name__]
    return home not in ("builtins", "collections", "typing")


def _parameters(cls: type) -> tuple[Any, ...]:
    return getattr(cls, "__parameters__", ())


def _never_varies(cls: type) -> bool:
    """Whether a constructor takes arguments, and we could only call it with none."""
    return not constructor_of(cls) and bool(unvaried_arguments(cls))


def _may_be_absent(cls: Any, key: str, annotation: Any) -> bool:
    """Whether a key of a TypedDict is optional. Python cannot tell of an annotation in quotes."""
    while (origin := get_origin(annotation)) in (Annotated, *_QUALIFIERS):
        if origin in (typing.Required, typing.NotRequired):
            return origin is typing.NotRequired
        annotation = get_args(annotation)[0]
    return key in cls.__optional_keys__


def _can_be_drawn(cls: type) -> bool:
    """Whether Hypothesis can make an instance of a class whose constructor we cannot read."""
    from hypothesis import errors, strategies

    if _never_varies(cls):
        return False
    try:
        strategies.builds(cls).validate()
        required = [x for x in signature_of(cls).parameters.values() if x.default is x.empty]
    except (errors.HypothesisException, ValueError, TypeError):
        return False
    variadic = (inspect.Parameter.VAR_POSITIONAL, inspect.Parameter.VAR_KEYWORD)
    return all(x.annotation is not x.empty and x.kind not in variadic for x in required)


@dataclasses.dataclass(frozen=True)
class _AnnotationReader:
    names: dict[str, Any]
    bound: Mapping[Any, Shape]  # These are the type parameters of the class or alias being read.
    depth: int = 0

    def read(self, annotation: Any) -> Shape:
        origin, args = get_origin(annotation), get_args(annotation)
        if isinstance(annotation, TypeVar):
            return self.bound.get(annotation, shapes.VariableShape(annotation))
        if isinstance(annotation, str | ForwardRef):
            return self._forward(str(getattr(annotation, "__forward_arg__", annotation)))
        if origin is Annotated:
            return self._annotated(annotation)
        if isinstance(annotation, dataclasses.InitVar):
            return self.read(annotation.type)
        if origin in _QUALIFIERS:
            return self.read(args[0])
        if type(annotation) is type and annotation in extensions.INTERFACES:
            return shapes.Provided(annotation)
        if _is_registered(origin or annotation):
            return shapes.Opaque(annotation, registered=True)
        return self._type(annotation) or shapes.Opaque(annotation)

    def _type(self, annotation: Any) -> Shape | None:
        origin, args = get_origin(annotation), get_args(annotation)
        kind = origin or annotation
        if isinstance(annotation, typing.NewType):
            return self.read(annotation.__supertype__)
        if type(kind).__name__ == "TypeAliasType":
            inner = self._inside(kind, kind.__type_params__, tuple(map(self.read, args)))
            body = cache(lambda: inner.read(kind.__value__))
            return shapes.Alias(kind.__name__, kind, tuple(inner.bound.values()), body)
        if origin in (typing.Union, UnionType):
            options = sorted(map(self.read, args), key=lambda each: each != shapes.NONE)
            return shapes.Either(tuple(options))
        if origin is Literal:
            return shapes.Choice(args)
        if annotation is None:
            return shapes.NONE
        return self._class(kind, args, bare=origin is None) if isinstance(kind, type) else None

    def _class(self, kind: Any, args: tuple[Any, ...], *, bare: bool) -> Shape | None:
        if kind in _SIMPLE:
            return _SIMPLE[kind]
        if issubclass(kind, Enum):
            return None if issubclass(kind, Flag) or not len(kind) else shapes.Choice(tuple(kind))
        if kind is Stream:
            if not args:
                raise MalformedLaw("say what the stream holds, as in Stream[Turn]")
            return shapes.StreamShape(self.read(args[0]))
        if kind is tuple and not bare:
            if args[1:] == (...,):
                return shapes.Collection(tuple, self.read(args[0]))
            return shapes.Fixed(tuple(map(self.read, args)))
        if kind is abc.Callable and args:
            arguments = tuple(map(self.read, args[0])) if isinstance(args[0], list) else None
            return shapes.FunctionShape(arguments, self.read(args[1]))
        if (kind in _CONTAINERS or kind in _STAND_INS) and args:
            parts, container = tuple(map(self.read, args)), _STAND_INS.get(kind, kind)
            element = shapes.Fixed(parts) if container is dict else parts[0]
            return shapes.Collection(
                container, element, interface=kind if kind in _STAND_INS else None
            )
        return self._family(kind, args)

    def _inside(
        self, owner: Any, parameters: Sequence[Any], args: Sequence[Shape]
    ) -> "_AnnotationReader":
        bound = dict(zip(parameters, args, strict=False))
        if bound and self.depth > _DEEPEST:
            raise MalformedLaw(f"{owner.__name__} holds itself at ever larger types")
        depth = self.depth + 1 if bound else 0
        return _AnnotationReader(self.names | names_seen_by(owner), bound, depth)

    def _as_base(self, cls: type, base: type) -> "_AnnotationReader":
        """From a reader inside `cls`, return one inside a base, whose parameters may differ."""
        reader = self
        for parent, args in path_to(cls, base):
            reader = reader._inside(parent, _parameters(parent), [*map(reader.read, args)])
        return reader

    def record(self, cls: type, args: Sequence[Shape]) -> Shape | None:
        if (arguments := constructor_of(cls)) is None or _never_varies(cls):
            return None
        inner = self._inside(cls, _parameters(cls), args)

        @cache
        def fields() -> dict[str, Shape]:
            found = {}
            for name, (hint, written_in, declared_by) in arguments.items():
                annotation = evaluated(name, hint, inner.names | names_seen_by(written_in))
                found[name] = inner._as_base(cls, declared_by).read(annotation)
                if is_typed_dict(cls) and _may_be_absent(cls, name, annotation):
                    found[name] = shapes.Either((shapes.Choice((shapes.ABSENT,)), found[name]))
            return found

        unvaried = tuple(unvaried_arguments(cls))
        return shapes.Record(cls, tuple(inner.bound.values()), fields, unvaried)

    def _arguments_for(
        self, child: type, base: type, wanted: Sequence[Shape]
    ) -> list[Shape] | None:
        """Return the type arguments that make `child` a `base[wanted]`, or None if none do."""
        own: list[Shape] = [shapes.VariableShape(each) for each in _parameters(child)]
        given = self._inside(child, _parameters(child), own)._as_base(child, base).bound
        chosen: dict[Shape, Shape] = {}
        for parameter, shape in zip(_parameters(base), wanted, strict=False):
            found = given.get(parameter, shape)
            if (chosen.setdefault(found, shape) if found in own else found) != shape:
                return None
        return [chosen.get(each, each) for each in own]

    def _family(self, cls: type, written: tuple[Any, ...]) -> Shape | None:
        """Return the shape of a class together with the loaded classes that belong to it."""
        readable = constructor_of(cls) is not None
        standard = cls.__module__.partition(".")[0] in sys.stdlib_module_names
        if not (readable or is_users(cls) or (is_abstract(cls) and not standard)):
            return None
        args = [*map(self.read, written)] if readable or subclasses_of(cls) else []
        own = self.record(cls, args)
        options, left_out, unrelated = [], [], unrelated_members(cls)
        for child in (each for each in subclasses_of(cls) if not is_abstract(each)):
            child_args = self._arguments_for(child, cls, args)
            option = None if child_args is None else self._member(child, child_args)
            if option is None:
                left_out.append((child.__name__, child_args is not None))
            else:
                options.append(option)
        for other in unrelated or ():
            option = self._member(other, ()) if is_users(other) else self.read(other)
            options += [option] if option else []
            left_out += [] if option else [(other.__name__, True)]
        if not options and _never_varies(cls):
            raise MalformedLaw(
                f"only one {cls.__name__} could be tried, as nothing says what its constructor "
                f"takes for {', '.join(unvaried_arguments(cls))}: annotate each argument by name, "
                f"or give it Annotated[{cls.__name__}, strategy]"
            )
        if not (options or (own and (left_out or unrelated is not None))):
            return own
        if not is_abstract(cls):
            first = own or (shapes.Opaque(cls) if _can_be_drawn(cls) else None)
            options[:0] = [first] if first else []
            left_out += [] if first else [(cls.__name__, True)]
        base = own or shapes.Opaque(cls)
        return shapes.Either(tuple(options), base, tuple(left_out), open=unrelated is not None)

    def _member(self, cls: type, args: Sequence[Shape]) -> Shape | None:
        """Return the shape of one subclass alone, or None if nothing can make it."""
        if _is_registered(cls):
            return shapes.Opaque(cls, registered=True)
        if issubclass(cls, Enum):
            return self._class(cls, (), bare=True)
        return self.record(cls, args) or (shapes.Opaque(cls) if _can_be_drawn(cls) else None)

    def _forward(self, name: str) -> Shape:
        """Read a name in quotes that typing left alone, since it stands inside its own meaning."""
        if name not in self.names:
            return self.read(evaluated(name, name, self.names))
        meaning = self.names[name]
        if isinstance(meaning, type):
            return self.read(meaning)
        return shapes.Alias(name, id(meaning), (), cache(lambda: self.read(meaning)))

    def _annotated(self, annotation: Any) -> Shape:
        base, marks = get_args(annotation)[0], as_plain_marks(get_args(annotation)[1:])
        strategies = sys.modules.get("hypothesis.strategies")
        for mark in reversed(marks):
            if strategies and isinstance(mark, strategies.SearchStrategy):
                return drawn_within_bounds(shapes.Opaque(annotation, mark), marks)
        if any(mark is CARRIER for mark in marks):
            if bounded(whole := self.read(base), marks) != whole:
                raise MalformedLaw("a Carrier is every value of its type, and takes no bounds")
            return shapes.Every(self.read(get_args(base)[0]))
        return bounded(self.read(base), marks)


def shape_of(annotation: Any, names: dict[str, Any] | None = None) -> Shape:
    """Return the shape of an annotation. `names` are those that it can mention in quotes.

    >>> shape_of(list[int]).element
    Integer(low=None, high=None, up_to=None, order=False)
    """
    shape = _AnnotationReader(names or {}, {}).read(annotation)
    shapes.within(shape)  # A mistake in a field should show now.
    return shape


def record_shape_of(cls: type) -> Shape | None:
    """Return the shape of a class without its subclasses, if it is made from its annotations."""
    return _AnnotationReader({}, {}).record(cls, ())
