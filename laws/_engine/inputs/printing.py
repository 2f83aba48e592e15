"""Values as the paper writes them, and as Python source."""

import copy
import dataclasses
import inspect
import math
from collections import UserDict, UserList, deque
from collections.abc import Iterable, Sequence
from enum import Enum
from keyword import iskeyword
from types import MappingProxyType
from typing import Any

from laws._engine.language import pydantic_models
from laws._engine.language.classes import attrs_fields, constructor_of, is_users
from laws._engine.language.extensions import LETTERS
from laws._engine.language.values import Cycle, Label, Stream, Table

_ONE_SHOT: type = type(iter([0]))
_WIDTH = 160
_REPEATS = 16
_DECIMAL_BITS = 10_000  # Python will not read or write a much longer number in decimal.


def abbreviate(text: str, width: int = _WIDTH) -> str:
    """
    >>> abbreviate("abcdefghij", 6)
    'abc … hij'
    """
    return text if len(text) <= width else f"{text[: width // 2]} … {text[-(width // 2) :]}"


def _repr(value: object) -> str:
    try:
        return repr(value)
    except Exception:  # A __repr__ may be broken, or an int may have too many digits.
        return f"<{type(value).__name__}>"


def _has_no_repr(value: object) -> bool:
    return _repr(value) == object.__repr__(value)


def _terms(value: Any, *, as_lists: bool = False) -> str:
    if isinstance(value, (*LETTERS, Label)):
        return str(value)
    if type(value) is tuple:
        ends = value if len(value) <= _WIDTH else value[:_WIDTH] + value[-_WIDTH:]
        if value and all(type(each) in LETTERS for each in ends):
            return "".join(ends)
        listed = ", ".join(_terms(each, as_lists=as_lists) for each in ends)
        if as_lists or all(isinstance(each, (*LETTERS, Label)) for each in ends):
            return f"[{listed}]"
        return f"({listed}{',' * (len(value) == 1)})"
    if type(value) in (set, frozenset) and value:  # The order must not change between runs.
        return f"{{{', '.join(sorted(map(_terms, value)))}}}"
    if isinstance(value, Stream):
        return " : ".join(map(_terms, value.take(8))) + " : …"
    if isinstance(value, Table):
        rows = (
            f"{' '.join(map(_terms, args)) if type(args) is tuple else args} ↦ {_terms(result)}"
            for args, result in value.rows.items()
        )
        return f"{{{', '.join(rows)}}}"
    text = _repr(value)
    # An address says nothing, and a UserList would pass for a list.
    return source(value) if " at 0x" in text or type(value) in (UserList, UserDict) else text


def show(value: object, *, as_lists: bool = False) -> str:
    """With `as_lists`, any tuple is written as the paper writes a list.

    >>> from model import Turn
    >>> show((Turn.L, Turn.L, Turn.R)), show(()), show(Table({(Turn.L,): 1}))
    ('LLR', '[]', '{L ↦ 1}')
    >>> show((0, 1)), show((0,))
    ('(0, 1)', '(0,)')
    """
    text = _terms(value, as_lists=as_lists)
    if len(text) > _WIDTH and isinstance(value, tuple | list | str | set):
        return f"{abbreviate(text, _WIDTH // 2)} (length {len(value)})"
    return abbreviate(text)


def _listed(values: Iterable[Any]) -> str:
    return ", ".join(map(source, values))


def _fields(value: Any) -> dict[str, str] | None:
    """Return the attribute that keeps each of the constructor's arguments, if all are kept."""
    if dataclasses.is_dataclass(value):
        return {field.name: field.name for field in dataclasses.fields(value) if field.init}
    if isinstance(value, tuple) and hasattr(value, "_fields"):
        return {name: name for name in value._fields}
    if declared := attrs_fields(type(value)):
        return {argument: field.name for argument, field in declared.items()}
    if _has_no_repr(value) and is_users(type(value)) and constructor_of(type(value)) == {}:
        return {}
    if _has_no_repr(value) and inspect.isfunction(type(value).__init__):
        names = list(inspect.signature(type(value)).parameters)
        return {name: name for name in names} if all(hasattr(value, x) for x in names) else None
    return None


def _arguments(value: Any) -> dict[str, Any] | None:
    if (found := pydantic_models.arguments_of(value)) is not None:
        return found
    names = _fields(value)
    return None if names is None else {name: getattr(value, kept) for name, kept in names.items()}


def _is_one_value_many_times(items: Sequence[Any]) -> bool:
    return len(items) > _REPEATS and all(each is items[0] for each in items)


def _container_source(value: Any) -> str | None:
    kind = type(value)
    # A list that is repeated would hold one object many times, so its element must not change.
    repeatable = kind is tuple or (kind is list and value and type(value[0]) is int)
    if repeatable and _is_one_value_many_times(value):
        return f"{source(value[:1])} * {len(value)}"
    if kind is tuple:
        return f"({source(value[0])},)" if len(value) == 1 else f"({_listed(value)})"
    if kind is list:
        return f"[{_listed(value)}]"
    if kind in (set, frozenset):
        return f"{kind.__name__}([{', '.join(sorted(map(source, value)))}])"
    if kind is dict:
        return f"{{{', '.join(f'{source(k)}: {source(v)}' for k, v in value.items())}}}"
    if kind in (deque, UserList):
        return f"{kind.__name__}({source(list(value))})"
    if kind in (MappingProxyType, UserDict):
        return f"{'UserDict' if kind is UserDict else 'MappingProxyType'}({source(dict(value))})"
    if kind is _ONE_SHOT:
        return f"iter({source(list(copy.copy(value)))})"
    return None


def _by_keyword(name: str, text: str) -> str:
    return (
        f"{name}={text}"
        if name.isidentifier() and not iskeyword(name)
        else f"**{{{name!r}: {text}}}"
    )


def source(value: Any) -> str:
    """Return Python text that makes the value again, as far as that can be done.

    >>> from model import Rot, Turn
    >>> source((Turn.L, Turn.R)), source(Cycle((), (Rot.C,))), source((0,) * 99), source(iter([1]))
    ('(L, R)', 'Cycle((), (C,))', '(0,) * 99', 'iter([1])')
    """
    kind = type(value)
    if (text := _container_source(value)) is not None:
        return text
    if kind is float and not math.isfinite(value):
        return f"float('{value}')"
    if isinstance(value, Enum) and kind not in LETTERS:
        named = value.name in kind.__members__
        return f"{kind.__name__}.{value.name}" if named else f"{kind.__name__}({value.value!r})"
    if kind is int and value.bit_length() > _DECIMAL_BITS:
        return hex(value)
    if isinstance(value, Cycle):
        return f"Cycle({_listed([value.prefix, value.loop])})"
    if isinstance(value, Table):
        return f"Table({source(value.rows)})"
    if (arguments := _arguments(value)) is not None:
        given = (_by_keyword(name, source(each)) for name, each in arguments.items())
        return f"{kind.__name__}({', '.join(given)})"
    return _repr(value)
