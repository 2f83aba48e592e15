"""Load the module given to `--model`."""

import difflib
import importlib
import inspect
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from types import ModuleType

from laws._stating.errors import UsageError
from laws._stating.importing import import_file, reporting_mistakes, searching
from laws._stating.interface import REFERENCE, Model

from .adapting import STREAMS, adapt


@dataclass(frozen=True)
class Implementation:
    model: Model
    replaced: tuple[str, ...] = ()
    near_misses: tuple[str, ...] = ()


def _import(given: str) -> ModuleType:
    for path in (Path(given), Path(f"{given}.py")):
        if path.is_file():
            return import_file(path)
    if given.endswith(".py") or not all(map(str.isidentifier, given.split("."))):
        raise UsageError(f"{given}: no such file")
    with reporting_mistakes(given), searching(Path.cwd()):
        return importlib.import_module(given)


def _near_misses(module: ModuleType, replaced: Iterable[str]) -> tuple[str, ...]:
    open_names = {name.replace("_", ""): name for name in REFERENCE if name not in replaced}
    found = []
    for name, value in vars(module).items():
        own = callable(value) and not isinstance(value, type) and not name.startswith("_")
        if own and name not in REFERENCE:
            close = difflib.get_close_matches(name.lower().replace("_", ""), open_names, 1, 0.7)
            found += [f"{name} (did you mean {open_names[each]}?)" for each in close]
    return tuple(found)


def _check_kind(given: str, name: str, value: object) -> None:
    if name not in STREAMS:
        if not callable(value):
            raise UsageError(f"{given}: {name} must be a function, not {type(value).__name__}")
        return
    try:
        inspect.signature(value).bind() if callable(value) else iter(value)  # type: ignore[call-overload]
    except TypeError:
        advice = "; the curve of one order is dragon_m or dragon_i" * (name == "dragon")
        raise UsageError(
            f"{given}: {name} must be an endless iterable, "
            f"or a function of no arguments that returns one{advice}"
        ) from None


@cache
def implementation(given: str | None) -> Implementation:
    """The reference, with whatever a file or an importable module defines put in its place."""
    if given is None:
        return Implementation(Model())
    module = _import(given)
    replaced = {
        name: value
        for name, reference in REFERENCE.items()
        if (value := getattr(module, name, reference)) is not reference
        and not isinstance(value, ModuleType)  # as in `from os import path`
    }
    near_misses = _near_misses(module, replaced)
    if not replaced:
        found = f" It has {', '.join(near_misses)}." if near_misses else ""
        names = ", ".join(REFERENCE)
        raise UsageError(f"{given} replaces nothing in the model.{found}\nThe names are: {names}")
    for name, value in replaced.items():
        _check_kind(given, name, value)
    adapted = {name: adapt(name, value) for name, value in replaced.items()}
    return Implementation(Model(**adapted), tuple(replaced), near_misses)
