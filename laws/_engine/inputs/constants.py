"""The constants in a law and in the code that it calls. A branch may hide behind any of them."""

import ast
import datetime as dt
import dis
import inspect
import math
import re
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from enum import Enum
from fractions import Fraction
from functools import cached_property, partial
from itertools import islice, product
from types import CodeType, FunctionType, MethodType, ModuleType
from typing import Any

from laws._engine.language.law import Law
from laws._engine.language.syntax import node_of, statements_of

_MOST_OBJECTS, _MOST_OF_A_TYPE, _LONGEST_TEXT = 20_000, 600, 200
_TIMES = (dt.date, dt.datetime, dt.time, dt.timedelta)
_PLAIN = (int, float, str, bytes, Decimal, Fraction, *_TIMES)
_TOOLS = ("laws", "model", "hypothesis", "pytest", "_pytest", "numpy", "pydantic", "pydantic_core")


def _is_under_test(module: str | None) -> bool:
    """Whether a module may be the user's. One that is installed may be, as it is under tox."""
    top = (module or "").partition(".")[0]
    return top not in _TOOLS and top not in sys.stdlib_module_names


def _codes(code: CodeType) -> Iterator[CodeType]:
    yield code
    for each in code.co_consts:
        if isinstance(each, CodeType):
            yield from _codes(each)


def _written_in(code: CodeType) -> Iterator[Any]:
    """Yield the constants that `co_consts` may lack, as it lacks small integers from 3.14 on."""
    for statement in statements_of(node) if (node := node_of(code)) else ():
        yield from (x.value for x in ast.walk(statement) if isinstance(x, ast.Constant))
    if "LOAD_SMALL_INT" in dis.opmap:  # Python may have worked one out, as from `6 * 7`.
        steps = (x for each in _codes(code) for x in dis.get_instructions(each))
        yield from (each.arg for each in steps if each.opname == "LOAD_SMALL_INT")


def _mentioned_by(function: FunctionType) -> Iterator[Any]:
    codes = list(_codes(function.__code__))
    yield from (x for code in codes for x in code.co_consts if x is not function.__doc__)
    yield from _written_in(function.__code__)
    yield from (function.__defaults__, function.__kwdefaults__)
    names = dict.fromkeys(name for code in codes for name in code.co_names)
    found = [function.__globals__[name] for name in names if name in function.__globals__]
    # The function may import a module itself.
    found += [sys.modules[name] for name in names if name in sys.modules]
    for cell in function.__closure__ or ():
        with suppress(ValueError):  # The cell is empty.
            found.append(cell.cell_contents)
    for each in found:
        if isinstance(each, ModuleType) and _is_under_test(each.__name__):
            inner = (vars(each)[name] for name in names if name in vars(each))
            found += [x for x in inner if not any(x is known for known in found)]
    yield from found


def _parts(value: Any) -> Iterable[Any]:
    """Return what an object holds or mentions, without running any of its code."""
    kind = type(value)
    if kind is FunctionType:
        own = _mentioned_by(value) if _is_under_test(value.__globals__.get("__name__")) else ()
        return [*own, *vars(value).values()]
    if issubclass(kind, dict) or kind is type(type.__dict__):
        return [
            x
            for pair in (dict.items(value) if issubclass(kind, dict) else value.items())
            for x in pair
        ]
    if kind in (set, frozenset):
        # The order must be the same in every run.
        return sorted((x for x in value if type(x) in _PLAIN), key=repr)
    if issubclass(kind, tuple | list):
        return [*value, kind]
    if issubclass(kind, type):
        members = (vars(x).items() for x in value.__mro__ if _is_under_test(x.__module__))
        return [x for each in members for name, x in each if callable(x) or name[:2] != "__"]
    return _held_by(value)


def _held_by(value: Any) -> Iterable[Any]:
    kind = type(value)
    if kind in (range, slice):
        return value.start, value.stop
    if kind is re.Pattern:
        return [value.pattern]
    if kind in (MethodType, staticmethod, classmethod):
        return [value.__func__]
    if kind is property:
        return [value.fget]
    if kind is partial:
        return value.func, value.args, value.keywords
    if kind is Law:
        return [value.function]
    if issubclass(kind, Enum):
        return [value.value, value.name] if _is_under_test(kind.__module__) else []
    held = inspect.getattr_static(value, "__dict__", None) and kind is not ModuleType
    attributes: Mapping[str, Any] = vars(value) if held else {}
    if _is_under_test(kind.__module__):
        return [*attributes.values(), kind]
    # A cache holds its function in this way.
    return [attributes.get("__wrapped__"), attributes.get("func")]


def _reached(roots: Iterable[Any]) -> Iterator[Any]:
    """Yield the plain values under the roots, the nearest first."""
    pending, seen = list(roots), set[int]()
    for value in pending:
        if type(value) in _PLAIN:
            yield value
        elif value is not None and id(value) not in seen:
            seen.add(id(value))
            with suppress(Exception):  # An odd object only hides its own constants.
                pending += islice(_parts(value), max(0, _MOST_OBJECTS - len(pending)))


class Constants:
    """The constants under some functions and classes, as values of each type, with neighbours."""

    def __init__(self, roots: Iterable[Any]) -> None:
        self._roots = roots

    @cached_property
    def _found(self) -> list[Any]:
        return list(_reached(self._roots))

    def _of(self, *kinds: type) -> list[Any]:
        return list(dict.fromkeys(x for x in self._found if type(x) in kinds))

    def _numbers(self) -> list[Any]:
        found = self._of(int, float, Decimal, Fraction)
        found += [Decimal(x) for x in self._of(str) if re.fullmatch(r"-?[0-9]{1,40}(\.[0-9]+)?", x)]
        return [x for x in found if x == x and abs(x) < 10**300]

    def _integers(self) -> Iterator[int]:
        for each in map(math.floor, self._numbers()):
            yield from (each, each + 1, each - 1, -each)

    def _floats(self) -> Iterator[float]:
        for each in map(float, self._numbers()):
            yield from (each, math.nextafter(each, math.inf), math.nextafter(each, -math.inf))
            yield from (each + 1, each - 1, -each)

    def _exact(self, kind: type) -> Iterator[Any]:
        for each in self._numbers():
            number = Decimal(str(float(each) if isinstance(each, Fraction) else each))
            yield from (kind(number + Decimal(step)) for step in ("0", "0.01", "-0.01", "1", "-1"))

    def _texts(self) -> Iterator[str]:
        texts = [x for x in self._of(str) if len(x) <= _LONGEST_TEXT]
        yield from texts
        # The words in a pattern or a template are what it looks for.
        yield from (word for text in texts for word in re.findall(r"[^\W\d_]{2,}", text))
        yield from (str(n) for n in self._of(int) if abs(n) < 10**40)
        for text in texts:
            yield from (f"{text}a", f"a{text}", text * 2, text.swapcase())

    def _times(self, kind: type) -> Iterator[Any]:
        """Yield those that are written, and those that the code's numbers could be part of."""
        step = dt.timedelta(days=1) if kind is dt.date else dt.timedelta.resolution
        for each in self._of(kind):
            yield each
            with suppress(OverflowError, TypeError):
                yield from (each + step, each - step)
        numbers = [n for n in self._of(int) if n > 0][:8]
        small = [n for n in numbers if n < 60]
        given: Iterable[tuple[int, ...]]
        if kind is dt.timedelta:
            given = (each for n in self._integers() for each in ((n,), (0, n), (0, 3600 * n)))
        elif kind is dt.time:
            given = product([0, *small], repeat=2)
        else:
            years = [n + step for n in numbers if n > 1000 for step in (0, 1, -1)]
            hours = [(0,), *((n,) for n in small)] if kind is dt.datetime else [()]
            days = product([*years, 2001], [1, *small], [1, *small])
            given = (day + hour for hour, day in product(hours, days))
        for parts in given:
            with suppress(ValueError, OverflowError):
                yield kind(*parts)

    def _values(self, kind: type | None) -> Iterable[Any]:
        if kind in (int, float):
            return self._integers() if kind is int else self._floats()
        if kind is str:
            return self._texts()
        if kind is bytes:
            return [*self._of(bytes), *(bytes([n]) for n in self._of(int) if 0 <= n < 256)]
        if kind in (Decimal, Fraction):
            return self._exact(kind)
        return self._times(kind) if kind in _TIMES else ()

    def of_type(self, kind: type | None) -> Sequence[Any]:
        return list(islice(dict.fromkeys(self._values(kind)), _MOST_OF_A_TYPE))

    def as_written(self, kind: type | None) -> Sequence[Any]:
        """Return those of exactly this type, without their neighbours."""
        return self._of(kind)[:_MOST_OF_A_TYPE] if kind else ()
