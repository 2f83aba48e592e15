"""The methods, properties and operators of a source's value classes, as functions."""

import dataclasses
import inspect
from collections.abc import Iterator
from enum import Enum
from typing import Any

from laws._engine.language import pydantic_models
from laws._engine.language.classes import attrs_fields
from laws._engine.language.sources import Source

# The name that each operator goes by, and how a law writes it.
OPERATORS = {
    "__add__": ("plus", "{0} + {1}"),
    "__sub__": ("minus", "{0} - {1}"),
    "__mul__": ("times", "{0} * {1}"),
    "__rmul__": ("scaled", "{1} * {0}"),
    "__matmul__": ("matmul", "{0} @ {1}"),
    "__truediv__": ("over", "{0} / {1}"),
    "__floordiv__": ("floordiv", "{0} // {1}"),
    "__mod__": ("modulo", "{0} % {1}"),
    "__pow__": ("raised", "{0} ** {1}"),
    "__and__": ("meet", "{0} & {1}"),
    "__or__": ("join", "{0} | {1}"),
    "__xor__": ("xor", "{0} ^ {1}"),
    "__lt__": ("below", "{0} < {1}"),
    "__le__": ("at_most", "{0} <= {1}"),
    "__contains__": ("contains", "{1} in {0}"),
    "__getitem__": ("item", "{0}[{1}]"),
    "__neg__": ("negative", "-{0}"),
    "__invert__": ("inverted", "~{0}"),
    "__abs__": ("abs", "abs({0})"),
    "__len__": ("size", "len({0})"),
}


def _is_a_value_class(cls: type) -> bool:
    declared = dataclasses.is_dataclass(cls) or attrs_fields(cls) or pydantic_models.fields_of(cls)
    return bool(declared) or issubclass(cls, Enum | tuple) or "__eq__" in vars(cls)


def _as_a_function(cls: type, name: str, spelt: str) -> tuple[str, Any]:
    found = vars(cls)[name]
    if name in OPERATORS:
        return OPERATORS[name][1], found
    if isinstance(found, property):
        return f"{{0}}.{name}", found.fget
    if isinstance(found, classmethod | staticmethod):
        return f"{spelt}.{name}", getattr(cls, name)
    return f"{{0}}.{name}({{1}})", found


def methods_in(source: Source) -> Iterator[tuple[str, str, Any, type]]:
    """Yield the name, the spelling, the function and the class of each that the source writes."""
    for spelt, cls in vars(source.module).items():
        own = isinstance(cls, type) and cls.__module__ == source.module.__name__
        for name in vars(cls) if own and spelt == cls.__name__ and _is_a_value_class(cls) else ():
            spelling, function = _as_a_function(cls, name, f"{source.name}.{spelt}")
            written = inspect.isfunction(function) or inspect.ismethod(function)
            if written and function.__code__.co_filename == source.module.__file__:
                yield name, spelling, function, cls
