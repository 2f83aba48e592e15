"""A function that a standard set of laws is given, with the checks that all its laws rely on."""

import copy
import inspect
import reprlib
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, fields, is_dataclass
from enum import Enum
from functools import cached_property
from typing import Any

from .annotations import shape_of
from .equality import refuse_coroutine, same
from .membership import is_outside
from .shapes import Shape
from .signatures import evaluated, loading_frame
from .values import Stream, Table

_UNCHANGING = frozenset({int, bool, float, complex, str, bytes, frozenset, type(None), Table})
_ANY_TYPE = object()


def _may_change(value: Any) -> bool:
    kind = type(value)
    if kind in _UNCHANGING or isinstance(value, Enum | Stream) or inspect.isroutine(value):
        return False
    if isinstance(value, tuple):
        return any(map(_may_change, value))
    if is_dataclass(kind) and kind.__dataclass_params__.frozen:  # type: ignore[attr-defined]
        return any(_may_change(getattr(value, each.name, None)) for each in fields(value))
    return kind is not Operation


def _copies(arguments: tuple[Any, ...]) -> tuple[Any, ...]:
    """Copy what may change. One object that is given twice is still one object."""
    memo: dict[int, Any] = {}
    return tuple(copy.deepcopy(x, memo) if _may_change(x) else x for x in arguments)


@dataclass(eq=False)
class Operation:
    """It fails if it changes an argument, or with `within`, if it takes or gives another type.

    A law in which it gives nothing but None is an error, with `if_only_none` as the message.
    """

    function: Callable[..., Any]
    within: Any = _ANY_TYPE
    if_only_none: str | None = "{} gives nothing but None; it may lack a `return`"
    # This says of each result whether it was None.
    results: set[bool] = field(default_factory=set, init=False)
    # Those of the module that makes the set, which a type in quotes may mention.
    _names: dict[str, Any] = field(default_factory=lambda: loading_frame().f_globals, repr=False)

    @property
    def name(self) -> str:
        return str(getattr(self.function, "__name__", "the operation"))

    @cached_property
    def shape(self) -> Shape | None:
        if self.within is _ANY_TYPE:
            return None
        return shape_of(evaluated("T", self.within, self._names), self._names)

    def _shown(self, arguments: tuple[Any, ...]) -> str:
        return f"{self.name}({', '.join(map(reprlib.repr, arguments))})"

    def _refuse_a_change(self, arguments: tuple[Any, ...]) -> None:
        """Call it on copies first, so that a unit which all cases share is never changed."""
        changed = []
        with suppress(Exception):  # The real call will raise it again, if it is the function's.
            trial = _copies(arguments)
            with suppress(Exception):
                refuse_coroutine(self.function(*trial))
            # What differs even from a fresh copy of itself tells nothing.
            pairs = (x for x in zip(arguments, trial, strict=True) if x[0] is not x[1])
            changed = [(x, y) for x, y in pairs if not same(x, y) and same(x, copy.deepcopy(x))]
        for before, after in changed:
            raise AssertionError(
                f"{self._shown(arguments)} changed its argument {reprlib.repr(before)} "
                f"to {reprlib.repr(after)}; it must leave its arguments as they are"
            )

    def __call__(self, *arguments: Any) -> Any:
        if any(map(_may_change, arguments)):
            self._refuse_a_change(arguments)
        result = self.function(*arguments)
        refuse_coroutine(result)
        self.results.add(result is None)
        if shape := self.shape:
            for verb, value in (*(("is given", x) for x in arguments), ("gives", result)):
                if is_outside(value, shape):
                    said = f"{self._shown(arguments)} {verb} {reprlib.repr(value)}"
                    raise AssertionError(f"{said}, which is not of the set's type")
        return result
