"""From an annotation to its shape. No other file takes annotations apart."""

import collections
import dataclasses
import inspect
import sys
import typing
from collections import abc
from collections.abc import Callable, Mapping
from enum import Enum, Flag
from functools import cache
from types import NoneType, SimpleNamespace, UnionType
from typing import Annotated, Any, ForwardRef, Literal, TypeVar, get_args, get_origin

from . import shapes
from .bounds import bounded
from .domains import CARRIER
from .errors import MalformedLaw, describe, is_machinery
from .hypothesis_internals import registered_strategies
from .shapes import Shape
from .subject import subject
from .type_checking import bind_for_type_checker
from .values import Stream

_CONTAINERS = (list, set, frozenset, dict, collections.deque)
_STAND_INS: dict[Any, type] = {
    **dict.fromkeys((abc.Sequence, abc.MutableSequence, abc.Collection, abc.Iterable), list),
    **dict.fromkeys((abc.Mapping, abc.MutableMapping), dict),
    **{abc.Set: frozenset, abc.MutableSet: set},
}
_AS_SHIPPED = ("integers()", "text()", "binary()", "floats()", "booleans()", "none()")
_DEEPEST = 12


def written_annotations(owner: Any) -> dict[str, Any]:
    """Python 3.14 evaluates annotations here, so a misspelt name must not raise yet."""
    if sys.version_info >= (3, 14):
        from annotationlib import Format, get_annotations

        return get_annotations(owner, format=Format.FORWARDREF)
    return inspect.get_annotations(owner)


def signature_of(function: Callable[..., Any]) -> inspect.Signature:
    if sys.version_info >= (3, 14):
        from annotationlib import Format

        return inspect.signature(function, annotation_format=Format.FORWARDREF)
    return inspect.signature(function)


def names_seen_by(owner: Any) -> dict[str, Any]:
    """What the annotations of a function, a class or an alias can mention."""
    owner = inspect.unwrap(owner)
    module = sys.modules.get(getattr(owner, "__module__", ""))
    names = getattr(owner, "__globals__", None) or getattr(module, "__dict__", {})
    own = [*getattr(owner, "__type_params__", ()), *([owner] if isinstance(owner, type) else [])]
    return names | {each.__name__: each for each in own}


def evaluated(name: str, annotation: Any, names: dict[str, Any]) -> Any:
    """Return an annotation with all that it has in quotes worked out."""
    holder, names = SimpleNamespace(__annotations__={name: annotation}), dict(names)
    while True:
        try:
            # With locals of its own, typing does not reuse what a name meant in another file.
            return typing.get_type_hints(holder, names, {"": None}, include_extras=True)[name]
        except Exception as error:
            missing = error.name if isinstance(error, NameError) else None
            if not missing or missing in names or not bind_for_type_checker(missing, names):
                raise MalformedLaw(f"the annotation of {name!r}: {describe(error)}") from None


def _is_registered(kind: Any) -> bool:
    """Whether the user gave Hypothesis a strategy for this type."""
    entry = registered_strategies().get(kind) if isinstance(kind, abc.Hashable) else None
    if entry is None:
        return False
    if inspect.isfunction(entry):
        return not entry.__module__.startswith("hypothesis")
    home = str(getattr(kind, "__module__", "")).partition(".")[0]
    if home == "builtins" and kind in (int, str, bytes, float, bool, NoneType):
        return repr(entry) not in _AS_SHIPPED
    return home not in ("builtins", "collections", "typing")


def attrs_fields(cls: type) -> dict[str, Any]:
    """Return the fields of an attrs class, by the names that its constructor takes."""
    return {x.alias: x for x in getattr(cls, "__attrs_attrs__", ()) if x.init}


def _constructor(cls: type) -> dict[str, tuple[Any, Any]] | None:
    """Each argument's annotation and where it was written, if those are all that a class needs."""
    owners = {name: base for base in cls.__mro__[::-1] for name in written_annotations(base)}
    if typing.is_typeddict(cls):
        return {name: (written_annotations(cls)[name], cls) for name in owners}
    declared = dataclasses.is_dataclass(cls) or hasattr(cls, "_fields") or attrs_fields(cls)
    made_by = cls.__new__ if issubclass(cls, tuple) else vars(cls).get("__init__", cls.__init__)
    if inspect.isabstract(cls) or not inspect.isfunction(made_by):
        return None
    if not declared and is_machinery(made_by.__code__.co_filename):
        return None
    generated = made_by.__code__.co_filename.startswith("<")
    found: dict[str, tuple[Any, Any]] = {}
    for name, each in list(signature_of(made_by).parameters.items())[1:]:
        by_name = each.kind in (each.POSITIONAL_OR_KEYWORD, each.KEYWORD_ONLY)
        validator = getattr(attrs_fields(cls).get(name), "validator", None)
        if isinstance(options := getattr(validator, "options", None), tuple | list) and options:
            found[name] = Literal[tuple(options)], cls  # attrs' `in_`, which chance would not meet
        elif generated and name in owners:
            found[name] = written_annotations(owners[name])[name], owners[name]
        elif by_name and each.annotation is not each.empty:
            found[name] = each.annotation, made_by
        elif each.default is each.empty:
            return None
    return found


@dataclasses.dataclass(frozen=True)
class _AnnotationReader:
    names: dict[str, Any]
    bound: Mapping[Any, Shape]  # the type parameters of the class or alias being read
    depth: int = 0

    def read(self, annotation: Any) -> Shape:
        origin, args = get_origin(annotation), get_args(annotation)
        kind = origin or annotation
        if isinstance(annotation, TypeVar):
            return self.bound.get(annotation, shapes.Variable(annotation))
        if isinstance(annotation, str | ForwardRef):
            return self._forward(str(getattr(annotation, "__forward_arg__", annotation)))
        if origin is Annotated:
            return self._annotated(annotation)
        if isinstance(annotation, dataclasses.InitVar):
            return self.read(annotation.type)
        if origin in (typing.Required, typing.NotRequired, typing.Final):
            return self.read(args[0])
        if annotation is subject().model:
            return shapes.TheModel()
        if _is_registered(kind):
            return shapes.Opaque(annotation)
        if isinstance(annotation, typing.NewType):
            return self.read(annotation.__supertype__)
        if type(kind).__name__ == "TypeAliasType":
            inner = self._inside(kind, kind.__type_params__, args)
            body = cache(lambda: inner.read(kind.__value__))
            return shapes.Alias(kind.__name__, kind, tuple(inner.bound.values()), body)
        if origin in (typing.Union, UnionType):
            options = sorted(map(self.read, args), key=lambda each: each != shapes.NONE)
            return shapes.Either(tuple(options))
        if origin is Literal:
            return shapes.Choice(args)
        if annotation is None:
            return shapes.NONE
        shape = self._class(kind, args, bare=origin is None) if isinstance(kind, type) else None
        return shape or shapes.Opaque(annotation)

    def _class(self, kind: Any, args: tuple[Any, ...], *, bare: bool) -> Shape | None:
        simple: dict[type, Shape] = {
            **{int: shapes.Integer(), bool: shapes.BOOLEAN, NoneType: shapes.NONE},
            **{float: shapes.Atom(float)},
            **{text: shapes.Collection(text, shapes.Atom(text)) for text in (str, bytes)},
        }
        if kind in simple:
            return simple[kind]
        if issubclass(kind, Enum):
            return None if issubclass(kind, Flag) or not len(kind) else shapes.Choice(tuple(kind))
        if kind is Stream:
            if not args:
                raise MalformedLaw("say what the stream holds, as in Stream[Turn]")
            return shapes.Endless(self.read(args[0]))
        if kind is tuple and not bare:
            if args[1:] == (...,):
                return shapes.Collection(tuple, self.read(args[0]))
            return shapes.Fixed(tuple(map(self.read, args)))
        if kind is abc.Callable and args:
            arguments = tuple(map(self.read, args[0])) if isinstance(args[0], list) else None
            return shapes.Function(arguments, self.read(args[1]))
        if (kind in _CONTAINERS or kind in _STAND_INS) and args:
            parts, container = tuple(map(self.read, args)), _STAND_INS.get(kind, kind)
            element = shapes.Fixed(parts) if container is dict else parts[0]
            return shapes.Collection(container, element, abstract=kind in _STAND_INS)
        return self._record(kind, args)

    def _inside(
        self, owner: Any, parameters: tuple[Any, ...], args: tuple[Any, ...]
    ) -> "_AnnotationReader":
        bound = dict(zip(parameters, map(self.read, args), strict=False))
        if bound and self.depth > _DEEPEST:
            raise MalformedLaw(f"{owner.__name__} holds itself at ever larger types")
        return _AnnotationReader(
            self.names | names_seen_by(owner), bound, (self.depth + 1) * bool(bound)
        )

    def _record(self, cls: type, args: tuple[Any, ...]) -> Shape | None:
        if (arguments := _constructor(cls)) is None:
            return None
        inner = self._inside(cls, getattr(cls, "__parameters__", ()), args)

        @cache
        def fields() -> dict[str, Shape]:
            return {
                name: inner.read(evaluated(name, hint, inner.names | names_seen_by(owner)))
                for name, (hint, owner) in arguments.items()
            }

        return shapes.Record(cls, tuple(inner.bound.values()), fields)

    def _forward(self, name: str) -> Shape:
        """A name in quotes that typing leaves alone, since it stands inside its own meaning."""
        if name not in self.names:
            return self.read(evaluated(name, name, self.names))
        meaning = self.names[name]
        if isinstance(meaning, type):
            return self.read(meaning)
        return shapes.Alias(name, id(meaning), (), cache(lambda: self.read(meaning)))

    def _annotated(self, annotation: Any) -> Shape:
        base, *marks = get_args(annotation)
        strategies = sys.modules.get("hypothesis.strategies")
        for mark in reversed(marks):
            if strategies and isinstance(mark, strategies.SearchStrategy):
                return shapes.Opaque(annotation, mark)
        if any(mark is CARRIER for mark in marks):
            return shapes.Every(self.read(get_args(base)[0]))
        return bounded(self.read(base), marks)


def shape_of(annotation: Any, names: dict[str, Any] | None = None) -> Shape:
    """`names` are those that the annotation can mention in quotes.

    >>> shape_of(list[int]).element
    Integer(low=None, high=None, up_to=None, order=False)
    """
    shape = _AnnotationReader(names or {}, {}).read(annotation)
    shapes.within(shape)  # a mistake in a field should show now
    return shape
