"""From a shape to the space of its values."""

import math
from collections import UserDict, UserList, abc
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from itertools import product
from types import MappingProxyType
from typing import Any, Literal, TypeVar

from laws._engine.language import extensions, shapes
from laws._engine.language.annotations import shape_of
from laws._engine.language.domains import LARGEST_NAT
from laws._engine.language.errors import MalformedLaw
from laws._engine.language.shapes import Shape
from laws._engine.language.values import Cycle, Label

from .containers import Keyed, Lists
from .drawn import FromStrategy
from .functions import Answers, Cycles, Labels, prefix_and_loop, rejecting, tables
from .spaces import (
    UNBOUNDED,
    InvalidValue,
    Mapped,
    Numbers,
    Product,
    Recursive,
    Space,
    Sum,
    Tiers,
    is_finite,
)

_LARGEST_TABLE = 32
_LETTERS = Literal["a", "b", "c", "d", "e", "f", "g", "h"]
_ATOMS: dict[type, list[Any]] = {
    str: ["0", "a ", "1Ab\n", "-,\"'\\./_", "\t\r\0éßİ%😀"],
    bytes: [[0], [1, 255], [10, 32, 48, 97], [13, 127, 128]],
    float: [[0.0], [1.0, -0.0, math.nan], [-1.0, math.inf, -math.inf], [0.5, 0.1, 2.0, 1e308]],
}


class Atoms(Tiers):
    """A few telling floats, characters or bytes. Hypothesis knows the rest."""

    partial = True

    def __init__(self, kind: type, edges: tuple[Any, ...] = ()) -> None:
        first, *others = _ATOMS[kind]
        super().__init__([*first, *edges], *others)
        self.kind = kind


def _checked(test: Callable[[Any], object]) -> Callable[[Any], Any]:
    def passed(value: Any) -> Any:
        if not test(value):
            raise InvalidValue
        return value

    return passed


def _one_shot(items: Any) -> Any:
    return iter(list(items))


_MAKERS: dict[type, Callable[[Any], Any]] = {str: "".join, abc.Iterator: _one_shot}
# What else stands for an abstract container. A deque is no `Sequence` here: it cannot be sliced.
_OTHER_CONTAINERS: dict[Any, tuple[Callable[[Any], Any], ...]] = {
    abc.Iterable: (_one_shot, tuple),
    abc.Collection: (tuple, frozenset),
    abc.Sequence: (tuple,),
    abc.MutableSequence: (UserList,),
    abc.Mapping: (MappingProxyType,),
    abc.MutableMapping: (UserDict,),
    abc.Set: (set,),
}


def _converter(container: Callable[[Any], Any], shortest: int) -> Callable[[Any], Any]:
    """Return a function that rejects what a set cannot hold, or would hold too little of."""
    if container is not frozenset:
        return container
    long_enough = _checked(lambda made: len(made) >= shortest)
    return rejecting(lambda items: long_enough(frozenset(items)))


def _given(names: Iterable[str], values: Iterable[Any]) -> dict[str, Any]:
    return {n: x for n, x in zip(names, values, strict=True) if x is not shapes.ABSENT}


def _by_keys(pairs: Any) -> dict[Any, Any]:
    try:
        return dict(pairs)
    except TypeError as error:
        # It is the one value without a hash in a type that has them.
        if "signaling NaN" in str(error):
            raise InvalidValue from error
        raise


def _any_of(spaces: list[Space]) -> Space:
    if all(map(is_finite, spaces)):
        return Tiers(value for space in spaces for value in space.level(0))
    return Sum(spaces)


@dataclass
class SpaceBuilder:
    """Reads shapes, with each type variable standing for one type, or with `Label` for labels."""

    types: dict[TypeVar, Any]
    order: int
    model: object = None  # This is the instance of an interface, if it is not the usual one.
    parameter: str = ""  # This is the parameter that is being read.
    _knots: dict[Shape, Recursive] = field(default_factory=dict)

    def read(self, shape: Shape) -> Space:
        match shape:
            case shapes.Given(_, value):
                return Tiers([value()])
            case shapes.Provided(cls):
                return Tiers([self.model if isinstance(self.model, cls) else cls()])
            case shapes.VariableShape(variable):
                chosen = self.types[variable]
                return Labels() if chosen is Label else self.read(shape_of(chosen))
            case shapes.Choice(values):
                return Tiers(values)
            case shapes.Atom(kind):
                return Atoms(kind)
            case shapes.Integer():
                return self._numbers(shape)
            case shapes.Collection():
                return self._collection(shape)
            case shapes.Fixed(parts):
                return Product([*map(self.read, parts)])
            case shapes.Either(options):
                return _any_of([*map(self.read, options)])
            case shapes.Record() | shapes.Alias():
                return self._named(shape)
        return self._read_rarer(shape)

    def _read_rarer(self, shape: Shape) -> Space:
        match shape:
            case shapes.Narrowed(base, test, edges):
                return Mapped(self._with_edges(base, edges), _checked(test))
            case shapes.StreamShape(element):
                return self._streams(self.read(element))
            case shapes.FunctionShape():
                return self._functions(shape)
            case shapes.Every(element):
                if not is_finite(members := self.read(element)):
                    raise MalformedLaw(
                        "a Carrier needs a finite type, or a TypeVar of finite types"
                    )
                return Tiers([tuple(members.level(0))])
        assert isinstance(shape, shapes.Opaque)
        usual = shape.strategy is None and not shape.registered
        kind = shape.annotation if usual and isinstance(shape.annotation, type) else None
        return FromStrategy(lambda: self._strategy(shape), self.parameter, kind)

    def _with_edges(self, shape: Shape, edges: tuple[Any, ...]) -> Space:
        """Return a space that also has values at these bounds and between them."""
        if edges and shape == shapes.Atom(float):
            return Atoms(float, edges)
        space = self.read(shape)
        if edges and isinstance(space, FromStrategy) and space.kind:
            space.draw_also_between(edges)
        return space

    def _strategy(self, shape: shapes.Opaque) -> Any:
        from hypothesis import strategies

        if shape.strategy is not None:
            return shape.strategy
        annotation = shape.annotation
        if variables := () if isinstance(annotation, type) else variables_in(shape):
            types = (self.types[each] for each in variables)
            annotation = annotation[tuple(_LETTERS if each is Label else each for each in types)]
        return strategies.from_type(annotation)

    def _numbers(self, shape: shapes.Integer) -> Space:
        low, high, limit = shape.low, shape.high, shape.up_to
        if limit is not None:
            if limit == LARGEST_NAT and (low or 0) > limit:
                limit += low or 0
            limit = min(limit, self.order) if shape.order else limit
            low = -limit if low is None else max(low, -limit)
            high = limit if high is None else min(high, limit)
        if low is not None and high is not None and low > high:
            raise MalformedLaw("no integer is within its bounds")
        return Numbers(low, high, doubling=shape.order)

    def _collection(self, shape: shapes.Collection) -> Space:
        element, container, shortest = self.read(shape.element), shape.container, shape.shortest
        longest = min(n for n in (shape.longest, shape.up_to, UNBOUNDED) if n is not None)
        if shortest > longest:
            raise MalformedLaw("no length is within its bounds")
        doubling = [shapes.Choice(tuple(each)) for each in extensions.DOUBLING]
        if shape.element in doubling and container in (tuple, list):
            lists = Lists(element, shortest, min(longest, self.order), doubling=True)
        else:
            lists = Lists(element, shortest, longest)
        if container in (set, frozenset, dict):
            first = self._keyed(shape, element, longest)
        elif container is tuple:
            first = lists
        else:
            make = _MAKERS.get(container, container)
            first = Mapped(lists, make, mutable=container not in (str, bytes))
        others = _OTHER_CONTAINERS.get(shape.interface, ())
        if not others:
            return first
        return Sum([first, *(Mapped(first, _converter(each, shortest)) for each in others)])

    @staticmethod
    def _keyed(shape: shapes.Collection, element: Space, longest: int) -> Space:
        container, shortest = shape.container, shape.shortest
        keys, values = element.children if container is dict else (element, Tiers([None]))
        # Labels differ of their own accord.
        entries = Keyed(keys, values, shortest, longest)
        pairs = Lists(entries.element, shortest, longest) if isinstance(keys, Labels) else entries
        long_enough = _checked(lambda made: len(made) >= shortest)
        return Mapped(pairs, lambda each: long_enough(container(_by_keys(each))), mutable=True)

    def _named(self, shape: shapes.Record | shapes.Alias) -> Space:
        if shape in self._knots:
            return self._knots[shape]
        knot = Recursive() if shape in shapes.within(*shapes.parts_of(shape)) else None
        if knot:
            self._knots[shape] = knot
        if isinstance(shape, shapes.Alias):
            space = self.read(shape.body())
        else:
            cls, fields = shape.cls, shape.fields()
            make = rejecting(lambda values: cls(**_given(fields, values)))
            space = Mapped(Product([*map(self.read, fields.values())]), make, mutable=True)
        if knot:
            knot.children = (space,)
        return knot or space

    @staticmethod
    def _streams(element: Space) -> Space:
        if isinstance(element, Tiers) and is_finite(element):
            return Cycles(element)
        labelled = isinstance(element, Labels)
        pairs = Product([Tiers([()]), Product([element] * 14)]) if labelled else None
        space = Mapped(pairs or prefix_and_loop(element), lambda pair: Cycle(*pair))
        space.partial = True
        return space

    def _functions(self, shape: shapes.FunctionShape) -> Space:
        result = self.read(shape.result)
        if not (isinstance(result, Tiers) and is_finite(result)) or shape.arguments is None:
            return Answers(result)
        if shape.arguments == (shapes.Integer(0, None, LARGEST_NAT),):
            return Cycles(result)
        parts = [*map(self.read, shape.arguments)]
        domains = [tuple(part.level(0)) for part in parts if is_finite(part)]
        if len(domains) < len(parts) or math.prod(map(len, domains)) > _LARGEST_TABLE:
            return Answers(result)
        return tables(list(product(*domains)), result.values)


def variables_in(*roots: Shape) -> list[TypeVar]:
    found: list[TypeVar] = []
    for shape in shapes.within(*roots):
        if isinstance(shape, shapes.VariableShape):
            found.append(shape.variable)
        elif isinstance(shape, shapes.Opaque) and not isinstance(shape.annotation, type):
            open_ones = getattr(shape.annotation, "__parameters__", ())
            found += [each for each in open_ones if isinstance(each, TypeVar)]
    return list(dict.fromkeys(found))
