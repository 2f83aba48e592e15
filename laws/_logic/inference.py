"""Types of terms: read from annotations, and inferred where Python gives none, as for `()`."""

import collections.abc
from itertools import count
from types import UnionType
from typing import Annotated, Any, TypeVar, Union, get_args, get_origin

from laws._stating.domains import CARRIER, Natural, UpTo
from model import Rot, Stream, Turn

from .terms import BOOL, INT, ROT, TURN, Type, Unfollowable, function_of, list_of, stream_of

_GROUND = {bool: BOOL, int: INT, Turn: TURN, Rot: ROT}


def marks_of(annotation: Any) -> tuple[object, ...]:
    return get_args(annotation)[1:] if get_origin(annotation) is Annotated else ()


def read_type(annotation: Any, variables: dict[TypeVar, Type]) -> Type:
    """Limits and a type variable's test types are dropped: a proof covers all values."""
    origin, args = get_origin(annotation), get_args(annotation)
    if isinstance(annotation, TypeVar):
        return variables.setdefault(annotation, Type(f"'{annotation.__name__}{len(variables)}"))
    if origin is Annotated:
        if not all(isinstance(mark, Natural | UpTo) or mark is CARRIER for mark in args[1:]):
            raise Unfollowable("an input with a strategy of its own")
        return read_type(args[0], variables)
    if isinstance(annotation, type) and annotation in _GROUND:
        return _GROUND[annotation]
    if origin is tuple and args[1:] == (...,):
        return list_of(read_type(args[0], variables))
    if origin is Stream:
        return stream_of(read_type(args[0], variables))
    if origin is collections.abc.Callable and args and args[0] is not ...:
        arguments = [read_type(arg, variables) for arg in args[0]]
        return function_of(arguments, read_type(args[1], variables))
    raise Unfollowable(f"a value of type {getattr(annotation, '__name__', annotation)}")


def as_tuple(annotation: Any) -> Any:
    """The model accepts any sequence, or a string of instructions. Terms are only ever tuples."""
    if get_origin(annotation) in (Union, UnionType):
        annotation = get_args(annotation)[0]
    if get_origin(annotation) is collections.abc.Sequence:
        return tuple.__class_getitem__((get_args(annotation)[0], ...))
    return annotation


class Unifier:
    def __init__(self) -> None:
        self._solved: dict[Type, Type] = {}
        self._numbers = count()

    def unknown(self) -> Type:
        return Type(f"?{next(self._numbers)}")

    def resolve(self, kind: Type) -> Type:
        if kind in self._solved:
            return self.resolve(self._solved[kind])
        return Type(kind.name, tuple(map(self.resolve, kind.args))) if kind.args else kind

    def settle(self, kind: Type) -> Type:
        """What nothing has fixed may be any type."""
        kind = self.resolve(kind)
        return Type(kind.name.replace("?", "'"), tuple(map(self.settle, kind.args)))

    def unify(self, left: Type, right: Type) -> None:
        left, right = self.resolve(left), self.resolve(right)
        if right.name[0] == "?":
            left, right = right, left
        if left == right:
            return
        if left.name[0] == "?" and not mentions(right, left.name):
            self._solved[left] = right
        elif left.name == right.name and len(left.args) == len(right.args):
            for pair in zip(left.args, right.args, strict=True):
                self.unify(*pair)
        else:
            raise Unfollowable(f"a mixture of the types {left} and {right}")


def mentions(kind: Type, *names: str) -> bool:
    return kind.name in names or any(mentions(arg, *names) for arg in kind.args)
