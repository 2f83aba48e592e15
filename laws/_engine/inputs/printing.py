"""Values as the paper writes them, and as Python source."""

import dataclasses
import inspect
import math
from collections import deque
from collections.abc import Iterable
from enum import Enum
from typing import Any

from laws._engine.language.annotations import attrs_fields
from laws._engine.language.subject import subject
from laws._engine.language.values import Cycle, Label, Stream, Table

_SYMBOLS = subject().symbols
_WIDTH = 160
_REPEATS = 16
_DECIMAL_BITS = 10_000  # Python will not read or write a much longer number in decimal


def abbreviate(text: str, width: int = _WIDTH) -> str:
    """
    >>> abbreviate("abcdefghij", 6)
    'abc … hij'
    """
    return text if len(text) <= width else f"{text[: width // 2]} … {text[-(width // 2) :]}"


def _repr(value: object) -> str:
    try:
        return repr(value)
    except Exception:  # a broken __repr__, or an int with too many digits
        return f"<{type(value).__name__}>"


def _has_no_repr(value: object) -> bool:
    return _repr(value) == object.__repr__(value)


def _terms(value: Any) -> str:
    if isinstance(value, (*_SYMBOLS, Label)):
        return str(value)
    if type(value) is tuple:
        ends = value if len(value) <= _WIDTH else value[:_WIDTH] + value[-_WIDTH:]
        if value and all(isinstance(each, _SYMBOLS) for each in ends):
            return "".join(ends)
        return f"[{', '.join(map(_terms, ends))}]"
    if type(value) in (set, frozenset) and value:  # in an order that does not change between runs
        return f"{{{', '.join(sorted(map(_terms, value)))}}}"
    if isinstance(value, Stream):
        return " : ".join(map(_terms, value.take(8))) + " : …"
    if isinstance(value, Table):
        rows = (
            f"{' '.join(map(_terms, args)) if type(args) is tuple else args} ↦ {_terms(result)}"
            for args, result in value.rows.items()
        )
        return f"{{{', '.join(rows)}}}"
    return source(value) if _has_no_repr(value) else _repr(value)


def show(value: object) -> str:
    """
    >>> from model import Turn
    >>> show((Turn.L, Turn.L, Turn.R)), show(()), show(Table({(Turn.L,): 1}))
    ('LLR', '[]', '{L ↦ 1}')
    """
    text = _terms(value)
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
    if _has_no_repr(value) and inspect.isfunction(type(value).__init__):
        names = list(inspect.signature(type(value)).parameters)
        return {name: name for name in names} if all(hasattr(value, x) for x in names) else None
    return None


def source(value: Any) -> str:
    """
    >>> from model import Rot, Turn
    >>> source((Turn.L, Turn.R)), source(Cycle((), (Rot.C,))), source((0,) * 99)
    ('(L, R)', 'Cycle((), (C,))', '(0,) * 99')
    """
    kind = type(value)
    if kind is tuple:
        if len(value) > _REPEATS and all(each is value[0] for each in value):
            return f"{source(value[:1])} * {len(value)}"
        return f"({_listed(value)}{',' * (len(value) == 1)})"
    if kind is list:
        if (
            len(value) > _REPEATS
            and type(value[0]) is int
            and set(map(id, value)) == {id(value[0])}
        ):
            return f"{source(value[:1])} * {len(value)}"
        return f"[{_listed(value)}]"
    if kind in (set, frozenset):
        return f"{kind.__name__}([{', '.join(sorted(map(source, value)))}])"
    if kind is dict:
        return f"{{{', '.join(f'{source(k)}: {source(v)}' for k, v in value.items())}}}"
    if kind is float and not math.isfinite(value):
        return f"float('{value}')"
    if isinstance(value, Enum) and kind not in _SYMBOLS:
        named = value.name in kind.__members__
        return f"{kind.__name__}.{value.name}" if named else f"{kind.__name__}({value.value!r})"
    if kind is deque:
        return f"deque({source(list(value))})"
    if kind is int and value.bit_length() > _DECIMAL_BITS:
        return hex(value)
    if isinstance(value, Cycle):
        return f"Cycle({_listed([value.prefix, value.loop])})"
    if isinstance(value, Table):
        return f"Table({source(value.rows)})"
    if (names := _fields(value)) is not None:
        given = (f"{name}={source(getattr(value, kept))}" for name, kept in names.items())
        return f"{kind.__name__}({', '.join(given)})"
    return _repr(value)
