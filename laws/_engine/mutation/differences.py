"""The smallest input on which a mutant differs from its original: the law to write next."""

import ast
import copy
import inspect
import sys
import time
from collections.abc import AsyncIterator, Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, nullcontext, suppress
from dataclasses import dataclass, replace
from enum import Enum
from functools import partial
from types import FrameType, ModuleType
from typing import Any

from laws._engine.checker.profiles import PROFILES, Profile
from laws._engine.checker.verdict import check
from laws._engine.inputs.fingerprints import fingerprint, settled
from laws._engine.inputs.printing import abbreviate, source
from laws._engine.language.errors import MalformedLaw, describe
from laws._engine.language.law import Law
from laws._engine.language.signatures import evaluated, names_seen_by, signature_of
from laws._engine.processes.limits import TooLong, within_time

from .argument_types import ArgumentTypes
from .mutants import Mutant
from .scenarios import Scenario, has_hidden_state, methods_of
from .sites import sites_in
from .swapping import noting_lines

_PROFILE = replace(PROFILES["default"], budget=3000, examples=0, order=8)
_GLANCE = replace(PROFILES["quick"], budget=100, examples=0, lengths=(8,))
_SEQUENCES = replace(PROFILES["quick"], budget=1500, examples=30)
_SCENARIO = "_scenario"
_CALL_SECONDS = 0.25
_MOST_WAITED = 1.5
_MOST_ITEMS = 200
_LARGE_TABLE = 8
_ENDLESS = "does not finish"


@dataclass(frozen=True)
class Difference:
    function: str
    arguments: dict[str, str]
    original: str
    mutant: str
    calls: str | None = None  # For a method, these statements build the object and call it.

    @property
    def call(self) -> str:
        return (
            self.calls
            or f"{self.function}({', '.join(f'{name}={x}' for name, x in self.arguments.items())})"
        )


class _GivenUp(KeyboardInterrupt):
    """Ends the search, as only this kind of exception does."""


async def _gathered(items: AsyncIterator[Any]) -> list[Any]:
    found = []
    async for each in items:
        found.append(each)
        if len(found) == _MOST_ITEMS:
            break
    return found


def _run_out(result: Any) -> Any:
    """Return what a coroutine or a generator comes to, and any other result as it is."""
    if inspect.iscoroutine(result) or inspect.isasyncgen(result):
        import asyncio

        return asyncio.run(result if inspect.iscoroutine(result) else _gathered(result))
    if not inspect.isgenerator(result):
        return settled(result)
    items: list[Any] = []
    try:
        while len(items) < _MOST_ITEMS:
            items.append(next(result))
    except StopIteration as stop:
        if stop.value is not None:
            return {"yields": items, "returns": stop.value}
    return items


class _LineWatch:
    """Notes whether a mutant's changed line runs. If it never does, likeness shows nothing."""

    def __init__(self, mutant: Mutant) -> None:
        self._file, self._lines = str(mutant.source.path), mutant.lines
        self.ran = False

    def _trace(self, frame: FrameType, event: str, _: object) -> Any:
        if frame.f_code.co_filename != self._file:
            return None
        self.ran = self.ran or (event == "line" and frame.f_lineno in self._lines)
        return self._trace

    @contextmanager
    def watching(self) -> Iterator[None]:
        previous = sys.gettrace()
        sys.settrace(self._trace if self._lines and not self.ran else previous)
        try:
            yield
        finally:
            sys.settrace(previous)


def _outcome(
    function: Callable[..., Any], signature: inspect.Signature, values: dict[str, Any]
) -> tuple[object, Callable[[], str]]:
    """Call a function. Return a key to compare the outcome by, and what gives a text to show."""
    given = signature.bind_partial()
    given.arguments.update(values)
    before = fingerprint(values)
    try:
        result = within_time(_CALL_SECONDS, lambda: _run_out(function(*given.args, **given.kwargs)))
        found, after = fingerprint(result), fingerprint(values)
    except (TooLong, MemoryError, RecursionError):
        return _ENDLESS, lambda: _ENDLESS
    except (Exception, SystemExit) as error:
        return type(error).__name__, partial(lambda raised: f"raises {describe(raised)}", error)

    def text() -> str:
        left = ", ".join(f"{name}={source(x)}" for name, x in values.items())
        return source(result) + (f", leaving {left}" if after != before else "")

    return (found, after), text


def _in_module(module: ModuleType, value: Any, old: ModuleType) -> Any:
    """Return a copy in which the old module's classes are the new one's."""
    kind = type(value)
    if kind in (tuple, list, set, frozenset):
        return kind(_in_module(module, each, old) for each in value)
    if kind is dict:
        return dict(_in_module(module, list(value.items()), old))
    if getattr(old, kind.__name__, None) is not kind or getattr(module, kind.__name__) is kind:
        return copy.deepcopy(value)
    new = getattr(module, kind.__name__)
    if isinstance(value, Enum | tuple):
        return (
            new[value.name]
            if isinstance(value, Enum)
            else new(*_in_module(module, list(value), old))
        )
    made = object.__new__(new)
    for name in getattr(value, "__dict__", None) or getattr(kind, "__slots__", ()):
        object.__setattr__(made, name, _in_module(module, getattr(value, name), old))
    return made


def _named(module: ModuleType, name: str) -> Any:
    found: Any = module
    for part in name.split("."):
        found = getattr(found, part, None)
    return found.fget if isinstance(found, property) else found


def _annotations(
    module: ModuleType, name: str, *, defaults: bool = False, seen: Mapping[str, Any] = {}
) -> dict[str, Any] | None:
    """Return the annotations of a function's parameters.

    `defaults` leaves out those that have one. `seen` has types for those that have no annotation.
    """
    function, found = _named(module, name), {}
    if not callable(function) or name.endswith("init__"):
        return None
    for index, (label, each) in enumerate(signature_of(function).parameters.items()):
        if defaults and each.default is not each.empty:
            continue
        if each.annotation is not each.empty and each.kind not in (
            each.VAR_POSITIONAL,
            each.VAR_KEYWORD,
        ):
            try:
                found[label] = evaluated(label, each.annotation, names_seen_by(function))
            except MalformedLaw:
                return None
        elif label == "self" and not index:
            found[label] = _named(module, name.rpartition(".")[0])
        elif label in seen:
            found[label] = seen[label]
        elif each.default is each.empty:
            return None
    return found


def _compare(
    name: str,
    annotations: dict[str, Any],
    old: ModuleType,
    new: ModuleType,
    watch: _LineWatch | None,
    profile: Profile,
    literals: Sequence[object],
    as_calls: Callable[..., str] | None = None,
) -> Difference | bool:
    """Return a difference between two versions, or else whether they were compared on any input."""
    seen: list[Difference] = []
    waited, compared = 0.0, 0
    versions = _named(old, name), _named(new, name)
    original, mutated = (partial(_outcome, each, signature_of(each)) for each in versions)

    def same(**values: Any) -> bool:
        nonlocal waited, compared
        started = time.process_time()
        ours, said = original(copy.deepcopy(values))
        if ours == _ENDLESS:  # The input is outside what the function is for.
            if (waited := waited + time.process_time() - started) > _MOST_WAITED:
                raise _GivenUp
            return True
        with watch.watching() if watch else nullcontext():
            theirs, text = mutated(_in_module(new, values, old))
        compared += 1
        if ours == theirs:
            return True
        # This is done now, as the next call may change a result.
        shown = abbreviate(said()), abbreviate(text())
        if ours != original(copy.deepcopy(values))[0]:
            return True
        seen.append(
            Difference(
                name,
                {x: source(v) for x, v in values.items()},
                *shown,
                as_calls(**values) if as_calls else None,
            )
        )
        if theirs == _ENDLESS:  # To shrink this would take many more such waits.
            raise _GivenUp
        return False

    parameters = [
        inspect.Parameter(x, inspect.Parameter.KEYWORD_ONLY, annotation=a)
        for x, a in annotations.items()
    ]
    vars(same)["__signature__"] = inspect.Signature(parameters)
    # The search tries the constants that it finds here. A glance has time only for the nearest.
    vars(same)["tries"] = (*literals, *(() if profile is _GLANCE else versions))
    with suppress(_GivenUp):
        check(Law(same), None, profile, verdict_only=True)
    return seen[-1] if seen else compared > 0


def _literals_of(mutant: Mutant) -> list[object]:
    """Return the constants on the changed line. One of them may be the key to a table."""
    nodes = ast.walk(ast.parse(mutant.source.text))
    return [x.value for x in nodes if isinstance(x, ast.Constant) and x.lineno == mutant.line]


def _subjects(mutant: Mutant) -> Iterator[str]:
    """Yield the changed function or class, or if it has no annotations, all that may call it."""
    owner, _, name = mutant.function.rpartition(".")
    is_a_default = not (mutant.lines or callable(_named(mutant.source.module, mutant.function)))
    if owner and (is_a_default or name.endswith("init__")):
        yield owner
    if _annotations(mutant.source.module, mutant.function) is not None:
        yield mutant.function
        return
    yield from mutant.source.functions()
    for owner, cls in vars(mutant.source.module).items():
        if isinstance(cls, type) and cls.__module__ == mutant.source.module.__name__:
            yield from (f"{owner}.{name}" for name in vars(cls) if not name.startswith("_"))


def _is_in_a_large_table(mutant: Mutant, ran_on_import: bool) -> bool:
    """Whether the change is in a large global container, or in a procedure that fills one."""
    module = mutant.source.module
    value = _named(module, mutant.function)
    if isinstance(value, list | tuple | dict | set | frozenset):
        return len(value) > _LARGE_TABLE
    returns = signature_of(value).return_annotation if inspect.isfunction(value) else ""
    return ran_on_import and returns in (None, "None") and "." not in mutant.function


def _by_sequences(
    mutant: Mutant, cls: type, mutated: ModuleType, seen: ArgumentTypes, profile: Profile
) -> Difference | bool:
    """Compare two versions of a class on short sequences of calls.

    They count as alike only if every method could be called, and the calls ran every line of them.
    """
    old, owner, path = mutant.source.module, cls.__qualname__, mutant.source.path

    def parameters(name: str, *, guessing: bool) -> dict[str, Any] | None:
        known = seen.get((path, f"{owner}.{name or '__init__'}"), {}) if guessing else {}
        found = _annotations(
            old, f"{owner}.{name}".rstrip("."), defaults=guessing and bool(known), seen=known
        )
        return found and {k: x for k, x in found.items() if k != "self"}

    names = ["", *methods_of(cls)]
    known = {x: y for x in names if (y := parameters(x, guessing=True)) is not None}
    if "" not in known or len(known) == 1:
        return False
    scenario = Scenario(owner, known)
    versions = (ModuleType(x.__name__) for x in (old, mutated))
    ours, theirs = versions
    for version, module in ((ours, old), (theirs, mutated)):
        vars(version).update(
            vars(module), **{_SCENARIO: partial(scenario.play, _named(module, owner))}
        )
    literals = _literals_of(mutant)
    with noting_lines([mutant.source]) as ran:
        found = _compare(
            _SCENARIO, scenario.annotations, ours, theirs, None, profile, literals, scenario.shown
        )
    if isinstance(found, Difference):
        return replace(found, function=mutant.function)
    lines = (
        x
        for x in sites_in(ast.parse(mutant.source.text).body)
        if x.owner.startswith(f"{owner}.") and x.lines
    )
    is_whole = all(parameters(x, guessing=False) is not None for x in names)
    return found and is_whole and all(any((path, n) in ran for n in x.lines) for x in lines)


def difference(
    mutant: Mutant,
    mutated: ModuleType,
    *,
    ran_on_import: bool = False,
    seen: ArgumentTypes | None = None,
) -> Difference | bool:
    """Return the smallest difference, or else whether a search ran the changed code at all."""
    old, searched, watch = mutant.source.module, False, _LineWatch(mutant)
    seen, literals = seen or {}, _literals_of(mutant)
    # A table may have hundreds of mutants, and a few small inputs reach few of its entries.
    profile = _GLANCE if _is_in_a_large_table(mutant, ran_on_import) else _PROFILE
    for name in sorted(
        _subjects(mutant), key=lambda each: not _mentions(old, each, mutant.function)
    ):
        choices = [_annotations(old, name, defaults=each) for each in (True, False)]
        for annotations in (
            x for n, x in enumerate(choices) if x is not None and x not in choices[:n]
        ):
            found = _compare(name, annotations, old, mutated, watch, profile, literals)
            if isinstance(found, Difference):
                return found
            # A new object shows nothing of what a function does with one that has been used.
            is_built = not any(
                isinstance(x, type) and has_hidden_state(x) for x in annotations.values()
            )
            searched |= (
                found
                and is_built
                and (watch.ran if mutant.lines else _mentions(old, name, mutant.function))
            )
    owner = _named(old, mutant.function.rpartition(".")[0])
    if isinstance(owner, type) and has_hidden_state(owner):
        found = _by_sequences(
            mutant, owner, mutated, seen, _SEQUENCES if profile is _PROFILE else profile
        )
        return found if isinstance(found, Difference) else found and profile is _PROFILE
    own = seen.get((mutant.source.path, mutant.function))
    if (
        own
        and not searched
        and (guessed := _annotations(old, mutant.function, defaults=True, seen=own))
    ):
        # Types that were only seen may leave values out, so they can show no likeness.
        found = _compare(mutant.function, guessed, old, mutated, watch, profile, literals)
        return isinstance(found, Difference) and found
    return searched and profile is _PROFILE


def _mentions(module: ModuleType, name: str, wanted: str) -> bool:
    """Whether a function's text mentions a name, or that of a function which does."""
    names = [name]
    for each in names:
        codes = [getattr(inspect.unwrap(_named(module, each) or object), "__code__", None)]
        for code in filter(None, codes):
            codes += [x for x in code.co_consts if inspect.iscode(x)]
            names += [x for x in code.co_names if x not in names]
    return any(part in names for part in (wanted, *wanted.split(".")))
