"""From a parameter's annotation to the values it stands for."""

import collections.abc
from dataclasses import dataclass
from enum import Enum, Flag
from itertools import product
from math import prod
from typing import Annotated, Any, Literal, TypeVar, get_args, get_origin

from hypothesis import strategies as st

from laws._stating.domains import CARRIER, NAT, ORDER, UpTo
from laws._stating.errors import MalformedLaw
from laws._stating.values import Cycle, Table
from model import Rot, Stream

from .labels import BLANK, BLANK_FUNCTION, BLANK_STREAM, Blank
from .spaces import UNBOUNDED, Cycles, Drawn, Finite, Lists, Numbers, Product, Space, Tables

_LARGEST_TABLE = 32
_LETTERS = Literal["a", "b", "c", "d", "e", "f", "g", "h"]


def type_variables(annotation: Any) -> list[TypeVar]:
    if isinstance(annotation, TypeVar):
        return [annotation]
    parts = annotation if isinstance(annotation, list) else get_args(annotation)
    return [variable for part in parts for variable in type_variables(part)]


def _functions(results: st.SearchStrategy[Any]) -> st.SearchStrategy[Table]:
    return st.functions(returns=results).map(lambda draw: Table({}, draw))


def _cycles(elements: st.SearchStrategy[Any]) -> st.SearchStrategy[Cycle[Any]]:
    prefixes, loops = (st.lists(elements, min_size=n, max_size=4).map(tuple) for n in (0, 1))
    return st.builds(Cycle, prefixes, loops)


@dataclass
class Reader:
    """Reads annotations, with each type variable standing for one type."""

    types: dict[TypeVar, Any]
    order: int

    def read(self, annotation: Any, limit: int = UNBOUNDED) -> Space | Drawn:
        origin, args = get_origin(annotation), get_args(annotation)
        if isinstance(annotation, TypeVar):
            return self.read(self.types[annotation], limit)
        if type(annotation).__name__ == "TypeAliasType":
            return self.read(annotation.__value__, limit)
        if origin is Annotated:
            return self._annotated(annotation, limit)
        if annotation is int:
            return Numbers(limit, signed=True)
        if origin is tuple and args[1:] == (...,):
            return self._lists(args[0], limit)
        if limit != UNBOUNDED:
            raise MalformedLaw("UpTo limits numbers and tuple[X, ...] only")
        if annotation is Blank:
            return Finite([BLANK])
        if annotation is bool:
            return Finite([False, True])
        if origin is Literal:
            return Finite(args)
        is_enum = isinstance(annotation, type) and issubclass(annotation, Enum)
        if is_enum and not issubclass(annotation, Flag) and len(annotation):
            return Finite(annotation)
        if origin is tuple:
            parts = [self.read(arg) for arg in args]
            spaces = [part for part in parts if isinstance(part, Space)]
            return Product(spaces) if spaces == parts else Drawn(st.tuples, *parts)
        if Stream in (origin, annotation):
            return self._streams(args)
        if origin is collections.abc.Callable and args:
            return self._functions(*args)
        return self._inferred(annotation)

    def _inferred(self, annotation: Any) -> Drawn:
        if get_origin(annotation) and type_variables(annotation):
            types = [self.types[variable] for variable in annotation.__parameters__]
            annotation = annotation[tuple(_LETTERS if each is Blank else each for each in types)]
        return Drawn(lambda: st.from_type(annotation))

    def _annotated(self, annotation: Any, limit: int) -> Space | Drawn:
        base, *marks = get_args(annotation)
        for mark in reversed(marks):
            if isinstance(mark, st.SearchStrategy):
                return Drawn(lambda strategy=mark: strategy)
        limit = min([limit, *(mark.limit for mark in marks if isinstance(mark, UpTo))])
        if ORDER in marks:
            return Numbers(min(limit, self.order), doubling=True)
        if NAT in marks:
            return Numbers(min(limit, NAT.largest))
        if CARRIER in marks:
            members = self.read(get_args(base)[0])
            if not isinstance(members, Finite) or BLANK in members.values:
                raise MalformedLaw("a Carrier needs a finite type, or a TypeVar of finite types")
            return Finite([members.values])
        if all(isinstance(mark, UpTo | str) for mark in marks):
            return self.read(base, limit)
        return self._inferred(annotation)

    def _lists(self, annotation: Any, limit: int) -> Space | Drawn:
        element = self.read(annotation)
        if isinstance(element, Drawn):
            return Drawn(lambda each: st.lists(each, max_size=min(limit, 48)).map(tuple), element)
        if annotation is Rot:
            return Lists(element, min(limit, self.order), doubling=True)
        return Lists(element, limit)

    def _streams(self, args: tuple[Any, ...]) -> Space | Drawn:
        if not args:
            raise MalformedLaw("say what the stream holds, as in Stream[Turn]")
        element = self.read(args[0])
        if not isinstance(element, Finite):
            return Drawn(_cycles, element)
        return Finite([BLANK_STREAM]) if BLANK in element.values else Cycles(element.values)

    def _functions(self, arguments: Any, returns: Any) -> Space | Drawn:
        result = self.read(returns)
        if not isinstance(result, Finite):
            return Drawn(_functions, result)
        if BLANK in result.values:
            return Finite([BLANK_FUNCTION])
        if arguments == [Annotated[int, NAT]]:
            return Cycles(result.values)
        parts = [None] if arguments is ... else [self.read(each) for each in arguments]
        domains = [p.values for p in parts if isinstance(p, Finite) and BLANK not in p.values]
        if len(domains) < len(parts) or prod(map(len, domains)) > _LARGEST_TABLE:
            return Drawn(_functions, result)
        return Tables(list(product(*domains)), result.values)
