"""The functions to find laws about, each at one type, and the background that goes with them."""

import inspect
import operator
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum
from typing import Any, Self

from laws._engine.conjectures.vectors import TypedFunction
from laws._engine.language import extensions, shapes
from laws._engine.language.annotations import shape_of
from laws._engine.language.errors import MalformedLaw, UsageError
from laws._engine.language.shapes import Shape
from laws._engine.language.signatures import (
    evaluated,
    names_seen_by,
    signature_of,
    written_annotations,
)
from laws._engine.language.sources import Source
from laws._engine.language.values import Stream
from laws._engine.logic import terms
from laws._engine.logic.symbols import NIL, Constructor, Op
from laws._engine.logic.terms import BOOL, INT, Type

from .methods import OPERATORS, methods_in

SINGLE, LENGTH = "single", "len"
_MOST_CONSTANTS = 4
# A method with one of these names is not the operation that formulas know by it.
_RESERVED = {
    *terms.LOGIC,
    *terms.ARITHMETIC,
    "append",
    "length",
    "head",
    "tail",
    "take",
    "succ",
    SINGLE,
    LENGTH,
}


class Unusable(Exception):
    """A function must be passed over. The message says why."""


@dataclass(frozen=True)
class SourceFunction:
    name: str
    spelling: str  # A law writes it so. For a method, `{0}` is its object and `{1}` the rest.
    value: Any
    arguments: tuple[Shape, ...]
    result: Shape
    # These are the names and values of the last parameters.
    defaults: tuple[tuple[str, str], ...] = ()

    def at_defaults(self, count: int) -> "SourceFunction":
        """Return it with its last few parameters left at their defaults."""
        kept = len(self.arguments) - count, len(self.defaults) - count
        return replace(self, arguments=self.arguments[: kept[0]], defaults=self.defaults[: kept[1]])


def _annotated(name: str, spelling: str, value: Any, cls: type | None = None) -> SourceFunction:
    if isinstance(value, Stream):
        return SourceFunction(
            name, spelling, value, (), shapes.StreamShape(shape_of(extensions.member(name).element))
        )
    names, arguments, defaults = names_seen_by(value), list[Shape](), []

    def shape(label: str, written: Any) -> Shape:
        hint = evaluated(label, written, names)
        return shape_of(cls if hint is Self else hint, names)

    try:
        for label, each in signature_of(value).parameters.items():
            plain = each.kind in (each.POSITIONAL_ONLY, each.POSITIONAL_OR_KEYWORD)
            if "{0}" in spelling and not arguments:
                arguments.append(shape_of(cls))
            elif plain and each.annotation is not each.empty:
                arguments.append(shape(label, each.annotation))
                defaults += [] if each.default is each.empty else [(label, repr(each.default))]
            elif each.default is not each.empty:
                break
            else:
                raise Unusable(
                    f"{label} has no annotation" if plain else f"{label} is not given by position"
                )
        if "return" not in (written := written_annotations(inspect.unwrap(value))):
            raise Unusable("its result has no annotation")
        result = shape("return", written["return"])
    except MalformedLaw as error:
        raise Unusable(str(error)) from None
    if result == shapes.NONE:
        raise Unusable("it returns nothing")
    if any(
        isinstance(x, shapes.Opaque | shapes.Narrowed | shapes.Provided)
        or getattr(x, "container", None) is Iterator
        for x in shapes.within(*arguments)
    ):
        raise Unusable("its arguments cannot be enumerated")
    return SourceFunction(name, spelling, value, tuple(arguments), result, tuple(defaults))


def _candidates(source: Source) -> Iterator[tuple[str, str, Any, type | None]]:
    """Yield each function's name, its spelling, itself, and its class if it has one."""
    if source.shipped:
        yield from ((name, f"m.{name}", x.value, None) for name, x in extensions.MEMBERS.items())
    else:
        functions = source.functions().items()
        yield from ((name, f"{source.name}.{name}", x, None) for name, x in functions)
        yield from methods_in(source)


def functions_of(
    sources: Sequence[Source], chosen: Sequence[str]
) -> tuple[list[SourceFunction], dict[str, str]]:
    """Return the functions that can be used, and why each of the others cannot."""
    found, passed_over = list[SourceFunction](), dict[str, str]()
    for source in sources:
        if source.name is None:
            raise UsageError(
                f"{source.file}: a law file could not import it by that name; rename it"
            )
        for name, spelling, value, cls in _candidates(source):
            if name in chosen or not (chosen or (name.startswith("_") and name not in OPERATORS)):
                owner = cls.__name__ if cls else spelling.rpartition(".")[0]
                taken = name in (each.name for each in found) or (cls and name in _RESERVED)
                try:
                    found.append(
                        _annotated(f"{owner}.{name}" if taken else name, spelling, value, cls)
                    )
                except Unusable as why:
                    passed_over[name] = str(why)
    if unknown := set(chosen) - {each.name for each in found} - set(passed_over):
        raise UsageError(f"there is no function called {min(unknown)} in the source")
    return found, passed_over


@dataclass
class Signature:
    """The symbols that terms are built from.

    Each type variable stands for the type that the source's lists hold most often.
    """

    functions: Sequence[SourceFunction]
    # This says what a variable of each type holds.
    held: dict[Type, Shape] = field(default_factory=dict)
    # This says how a law writes each function and constant.
    spellings: dict[Op, str] = field(default_factory=dict)
    symbols: list[TypedFunction] = field(default_factory=list)
    own: set[str] = field(default_factory=set)  # These are the operations that are not background.

    def __post_init__(self) -> None:
        every = [
            x for f in self.functions for part in (*f.arguments, f.result) for x in _parts(part)
        ]
        lists = [
            x for x in every if isinstance(x, shapes.Collection) and x.container in (tuple, list)
        ]
        elements = Counter(
            x.element for x in lists if isinstance(x.element, shapes.Choice | shapes.Integer)
        )
        self._element: Shape = next((x for x, _ in elements.most_common()), shapes.Integer())
        self._container = next((x.container for x in lists if not x.abstract), list)
        if any(f.spelling.startswith("m.") for f in self.functions):
            self._element, self._container = shape_of(extensions.SOURCES[0].element), tuple
        self._taken = [self._concrete(x) for f in self.functions for x in f.arguments]
        for each in self.functions:
            self._add_function(each)
        self.symbols += list(self._background())

    def _concrete(self, shape: Shape) -> Shape:
        match shape:
            case shapes.VariableShape(variable):
                fixed = (*variable.__constraints__, variable.__bound__)[0]
                return (
                    shape_of(fixed)
                    if fixed and not isinstance(shape_of(fixed), shapes.Opaque)
                    else self._element
                )
            case shapes.Either(
                (
                    shapes.Collection(abstract=True)
                    | shapes.Collection(element=shapes.VariableShape()) as first,
                    *_,
                )
            ):
                return self._concrete(first)  # Of the kinds of list that it takes, one will do.
            case shapes.Collection(container, element, abstract=abstract):
                kind = self._container if abstract and container is list else container
                return replace(
                    shape, container=kind, element=self._concrete(element), interface=None
                )
            case shapes.Fixed(parts):
                return shapes.Fixed(tuple(map(self._concrete, parts)))
            case shapes.Either(options):
                return replace(shape, options=tuple(map(self._concrete, options)))
            case shapes.StreamShape(element):
                return shapes.StreamShape(self._concrete(element))
            case shapes.FunctionShape(arguments, result):
                return shapes.FunctionShape(
                    tuple(map(self._concrete, arguments or ())), self._concrete(result)
                )
            case shapes.Alias() if shape not in shapes.within(shape.body()):
                return self._concrete(shape.body())
        return shape

    def type_of(self, shape: Shape) -> Type:
        """Return the type of a shape, and note what a variable of that type holds.

        Bounds do not make a type of their own. A variable keeps to the first that are met.
        """
        match shape:
            case shapes.Integer():
                kind = INT
            case shapes.Collection(container, element) if container not in (str, bytes):
                kind = Type(container.__name__, (self.type_of(element),))
            case shapes.StreamShape(element):
                kind = Type("Stream", (self.type_of(element),))
            case shapes.FunctionShape(arguments, result):
                kind = Type("function", tuple(map(self.type_of, (*(arguments or ()), result))))
            case shapes.Fixed(parts) | shapes.Either(parts):
                kind = Type(type(shape).__name__, tuple(map(self.type_of, parts)))
            case _:
                kind = (
                    BOOL
                    if shape == shapes.BOOLEAN
                    else Type(
                        repr(
                            replace(shape, shortest=0, longest=None, up_to=None)
                            if isinstance(shape, shapes.Collection)
                            else shape
                        )
                    )
                )
        if kind not in self.held or not _is_bounded(self.held[kind]):
            self.held[kind] = shape
        return kind

    def _add_function(self, function: SourceFunction) -> None:
        result = self._concrete(function.result)
        if (
            result not in self._taken
        ):  # A tree that is returned may go where a tree or None is taken.
            result = next((x for x in self._taken if result in getattr(x, "options", ())), result)
        arguments = tuple(self.type_of(self._concrete(each)) for each in function.arguments)
        call = (lambda: function.value) if isinstance(function.value, Stream) else function.value
        self.symbols.append(TypedFunction(function.name, arguments, self.type_of(result), call))
        self.spellings[function.name] = function.spelling
        self.own.add(function.name)

    def is_list(self, kind: Type) -> bool:
        return getattr(self.held[kind], "container", None) in (tuple, list, str)

    def _background(self) -> Iterator[TypedFunction]:
        def constant(op: Op, kind: Type, value: Any) -> TypedFunction:
            return TypedFunction(op, (), kind, lambda: value)

        taken = {kind for each in self.symbols for kind in each.arguments}
        lists = [
            kind
            for kind in self.held
            if self.is_list(kind) and (kind in taken or not any(map(self.is_list, taken)))
        ]
        for kind in lists:
            container = self.held[kind].container  # type: ignore[union-attr]
            yield from (
                constant(NIL, kind, container()),
                TypedFunction("append", (kind, kind), kind, operator.add),
            )
            if kind.args:
                yield TypedFunction(
                    SINGLE, kind.args, kind, lambda x, container=container: container([x])
                )
        for kind in filter(self.is_list, list(self.held)):
            if not any(x.op == "length" and x.arguments == (kind,) for x in self.symbols):
                yield TypedFunction(LENGTH, (kind,), self.type_of(shapes.Integer()), len)
        if INT in self.held:
            yield from (
                constant(terms.ZERO.op, INT, 0),
                constant(terms.ONE.op, INT, 1),
                TypedFunction("+", (INT, INT), INT, operator.add),
            )
        for kind, shape in self.held.items():
            values = getattr(shape, "values", ()) + (
                (None,) if shapes.NONE in getattr(shape, "options", ()) else ()
            )
            for value in values if len(values) <= _MOST_CONSTANTS else ():
                op = (
                    str(value).lower()
                    if kind == BOOL
                    else Constructor(f"<{type(value).__name__}>.{value.name}")
                    if isinstance(value, Enum)
                    else Constructor(repr(value))
                )
                self.spellings[op] = spelling_of(value)
                yield constant(op, kind, value)
            for each in self.symbols if kind.name == "function" else ():
                if kind.args == (*each.arguments, each.result):
                    yield constant(each.op, kind, each.function)


def _parts(shape: Shape) -> list[Shape]:
    inner = () if isinstance(shape, shapes.Record | shapes.Alias) else shapes.parts_of(shape)
    return [shape, *(x for each in inner for x in _parts(each))]


def _is_bounded(shape: Shape) -> bool:
    return any(isinstance(x, shapes.Integer) and x != shapes.Integer() for x in _parts(shape))


def name_of(thing: Any) -> str:
    """Return how a law file that imports modules spells a class or an alias."""
    module = "model" if thing.__module__.startswith("model.") else thing.__module__
    return f"{module}.{getattr(thing, '__qualname__', thing.__name__)}"


def spelling_of(value: Any) -> str:
    if isinstance(value, Enum):
        return (
            f"model.{value.name}"
            if name_of(type(value)).startswith("model.")
            else f"{name_of(type(value))}.{value.name}"
        )
    return f'"{value}"' if isinstance(value, str) and value.isalnum() else repr(value)
