"""Load the module given to `--model`."""

import difflib
import inspect
from collections.abc import Callable, Iterable, Mapping, Sequence, Sized
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any

from laws._engine.language.errors import UsageError, is_machinery
from laws._engine.language.importing import import_source
from laws._engine.language.law import Law
from laws._engine.language.signatures import signature_of
from laws._engine.reports.checks import listing

from .adapters import ON_ORDERS, STREAMS, adapt
from .diagnosis import diagnose
from .interface import REFERENCE, Model
from .sameness import sameness_laws

CURVES = (*ON_ORDERS, "dragon")


@dataclass(frozen=True)
class Implementation:
    model: Model
    replaced: tuple[str, ...] = ()
    near_misses: tuple[str, ...] = ()
    passed_over: tuple[str, ...] = ()  # Each name comes with its reason.
    module: str = ""
    # These are all the user's own.
    functions: dict[str, Callable[..., Any]] = field(default_factory=dict)
    # These are the replaced functions, before they were adapted.
    originals: dict[str, Any] = field(default_factory=dict)

    @property
    def checks_a_curve(self) -> bool:
        return any(name in CURVES for name in self.replaced)

    @property
    def unchecked(self) -> list[str]:
        return [name for name in self.functions if name not in self.replaced]

    def remarks(self, broken: Sequence[str]) -> list[str]:
        lines = []
        if self.replaced and not self.checks_a_curve:
            lines += [f"No curve was checked: the file has none of {', '.join(CURVES)}."]
            lines += listing("Not checked", self.unchecked, len(self.unchecked))
        lines += listing("Replaced in the model", self.replaced, len(self.replaced))
        lines += listing("Not used", self.near_misses)
        lines += [f"Passed over: {why}" for why in self.passed_over]
        wrong_curve = any(each in CURVES for each in broken)
        return lines + (self.diagnosis() if wrong_curve or not self.checks_a_curve else [])

    def sameness_laws(self) -> Mapping[str, Sequence[Law]]:
        return {name: sameness_laws(name, theirs) for name, theirs in self.originals.items()}

    def diagnosis(self) -> list[str]:
        """Return what can be guessed of the user's functions. Those with our names go first."""
        names = sorted(self.functions, key=lambda name: name not in CURVES)
        chosen = {name: self.functions[name] for name in names if _takes(self.functions[name], 1)}
        return diagnose(chosen, self.module)


def _takes(function: Callable[..., Any], count: int) -> bool:
    try:
        signature_of(function).bind(*[None] * count)
    except TypeError:
        return False
    except ValueError:  # Some built-in functions do not tell.
        pass
    return True


def _own_functions(module: ModuleType) -> dict[str, Callable[..., Any]]:
    def is_own(value: Any) -> bool:
        value = inspect.unwrap(value) if callable(value) else None
        if not inspect.isfunction(value):
            return False
        return value.__globals__ is vars(module) or not is_machinery(value.__code__.co_filename)

    return {name: value for name, value in vars(module).items() if is_own(value)}


def _near_misses(module: ModuleType, replaced: Iterable[str]) -> tuple[str, ...]:
    open_names = {name.replace("_", ""): name for name in REFERENCE if name not in replaced}
    found = []
    for name, value in vars(module).items():
        own = callable(value) and not isinstance(value, type) and not name.startswith("_")
        if own and name not in REFERENCE:
            close = difflib.get_close_matches(name.lower().replace("_", ""), open_names, 1, 0.7)
            found += [f"{name} (did you mean {open_names[each]}?)" for each in close]
    return tuple(found)


def _misfit(name: str, value: Any) -> str | None:
    """Return why this cannot be our function of that name."""
    if name in STREAMS:
        endless = isinstance(value, Iterable) and not (
            name == "dragon" and isinstance(value, Sized)
        )
        if _takes(value, 0) if callable(value) else endless:
            return None
        advice = "; the curve of one order is dragon_m or dragon_i" if name == "dragon" else ""
        return f"{name} must be an endless iterable, or a function of no arguments for one{advice}"
    if not callable(value):
        return f"{name} must be a function, not {type(value).__name__}"
    parameters = signature_of(REFERENCE[name]).parameters
    return None if _takes(value, len(parameters)) else f"{name} must take ({', '.join(parameters)})"


@cache
def implementation(given: str | None) -> Implementation:
    """Return the reference, with whatever a file or an importable module defines put in its
    place.
    """
    if given is None:
        return Implementation(Model())
    module = import_source(given)
    named = {
        name: value
        for name, reference in REFERENCE.items()
        if (value := getattr(module, name, reference)) is not reference
        # A module may have the name by chance, as after `from os import path`.
        and not isinstance(value, ModuleType)
    }
    misfits = {name: why for name, value in named.items() if (why := _misfit(name, value))}
    replaced = {name: adapt(name, value) for name, value in named.items() if name not in misfits}
    found = Implementation(
        Model(**replaced),
        tuple(replaced),
        _near_misses(module, replaced),
        tuple(misfits.values()),
        Path(given).stem if given.endswith(".py") or "/" in given else given,
        _own_functions(module),
        {name: named[name] for name in replaced},
    )
    # Nobody calls something `dragon_m` by chance, as they may `length` or `path`.
    if meant := [why for name, why in misfits.items() if "_" in name]:
        raise UsageError(f"{given}: {meant[0]}")
    if not replaced:
        has = f" It has {', '.join(found.near_misses)}." if found.near_misses else ""
        lines = [f"{given} replaces nothing in the model, so no curve was checked.{has}"]
        lines += [f"Passed over: {why}" for why in found.passed_over]
        lines += [f"Not checked: {', '.join(found.unchecked)}"] if found.unchecked else []
        lines += found.diagnosis()
        if lines[-1]:  # An adapter ends in an empty line.
            lines.append(f"The names are: {', '.join(REFERENCE)}")
        raise UsageError("\n".join(lines).rstrip())
    return found
