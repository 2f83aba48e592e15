"""Prove a law that has only a few inputs by running it on all of them.

That is a proof only if nothing but its inputs can sway the law, so its text is read first. Only
what is listed here passes.
"""

import ast
import builtins
import dis
import itertools
import math
from collections.abc import Iterator
from enum import Enum
from functools import partial
from types import CodeType, FunctionType
from typing import Any

from laws._engine.language import claims, equality, extensions, shapes
from laws._engine.language.law import Law
from laws._engine.language.library import known_by_clauses
from laws._engine.language.operations import Operation
from laws._engine.language.syntax import node_of, statements_of
from laws._engine.language.values import Stream, cons
from laws._engine.logic.plain_classes import oddity, own_bases
from laws._engine.processes.fork import CAN_FORK, JobLimits, Send, answers

from .outcome import Outcome

_MOST_INPUTS = 1024
_LIMITS = JobLimits(memory=2**30, seconds=10)
# No sets, whose order changes from run to run, and nothing that shows where an object lies.
_BUILT_INS = (
    *("abs", "all", "any", "bool", "dict", "divmod", "enumerate", "filter", "int", "isinstance"),
    *("iter", "len", "list", "map", "max", "min", "next", "range", "reversed", "sorted", "sum"),
    *("tuple", "zip", "RecursionError", "StopIteration", "ValueError"),
)
_METHODS = (
    *("append", "bit_length", "copy", "count", "endswith", "extend", "get", "index", "insert"),
    *("join", "pop", "replace", "reverse", "sort", "split", "startswith", "take"),
)
_PURE = [*map(vars(builtins).get, _BUILT_INS), claims.equal, cons, Stream, itertools.pairwise]
_PURE += [math.gcd, math.isqrt, Iterator]
_NEVER_CALLED = (
    *("__new__", "__new_member__", "__init__", "__repr__", "__str__", "__format__", "__dir__"),
    *("__reduce_ex__", "__objclass__", "__dict__", "__weakref__", "__annotate_func__"),
)
_REFUSED = (
    *(ast.Global, ast.Nonlocal, ast.Import, ast.ImportFrom, ast.ClassDef, ast.Set, ast.SetComp),
    *(ast.JoinedStr, ast.Assert, ast.With, ast.AsyncFunctionDef, ast.MatchClass),
)


def _values(shape: shapes.Shape) -> list[Any] | None:
    """Return every value of a type that has few. An `UpTo` only bounds the tests."""
    match shape:
        case shapes.Given(_, value, is_a_fixture):
            return None if is_a_fixture else [value()]
        case shapes.Provided(cls):
            return [cls()]
        case shapes.Choice(values):
            return list(values)
        case shapes.Integer(int(low), int(high)) if high - low < _MOST_INPUTS:
            return list(range(low, high + 1))
    return None


def _globals_read(code: CodeType) -> Iterator[str]:
    yield from (x.argval for x in dis.get_instructions(code) if x.opname == "LOAD_GLOBAL")
    for each in code.co_consts:
        yield from _globals_read(each) if isinstance(each, CodeType) else ()


def _attribute_names() -> set[str]:
    """Return all that a pure law may write after a dot."""
    return {*_METHODS, *known_by_clauses(), *extensions.constants()}


def _is_plain_text(value: object) -> bool:
    return type(value) is str and "%" not in value  # `"%r" % f` shows where f lies.


def _within_reach(member: Enum) -> list[Any] | None:
    """Return what of a member a pure law could get at, or None if its class is not plain."""
    cls = type(member)
    if cls in extensions.LETTERS:
        return []
    if oddity(cls) or isinstance(member, tuple | bytes):
        return None
    found = [str.__str__(member)] if isinstance(member, str) else []
    for owner in (member, *own_bases(cls)):
        for name, part in vars(owner).items():
            is_an_operator = name.startswith("__") and (callable(part) or hasattr(part, "__get__"))
            if name in _attribute_names() or (is_an_operator and name not in _NEVER_CALLED):
                found.append(part)
    return found


def _is_pure(value: Any, seen: set[int], mentioned: set[str]) -> bool:
    """Whether a value never changes, and a call of it depends on its arguments alone."""
    modelled = {id(each): name for name, each in known_by_clauses().items()}
    if id(value) in modelled:
        mentioned.add(modelled[id(value)])
    if id(value) in seen:
        return True
    seen.add(id(value))
    # A function's attribute passes for a method, if it has the name of one.
    attributes = vars(value) if type(value) is FunctionType else {}
    if not attributes.keys().isdisjoint(_attribute_names()):
        return False
    if id(value) in modelled or any(value is each for each in (*_PURE, *extensions.LETTERS)):
        return True
    if type(value) is tuple:
        return all(_is_pure(each, seen, mentioned) for each in value)
    if isinstance(value, Enum):
        parts = _within_reach(value)
        return parts is not None and all(_is_pure(each, seen, mentioned) for each in parts)
    if type(value) is Operation:
        return _is_pure(value.function, seen, mentioned)
    if type(value) is not FunctionType:
        return type(value) in (int, bool, type(None)) or _is_plain_text(value)
    return _is_a_pure_function(value, seen, mentioned)


def _is_a_pure_function(value: FunctionType, seen: set[int], mentioned: set[str]) -> bool:
    node = node_of(value.__code__)
    if node is None or isinstance(node, ast.AsyncFunctionDef):
        return False
    for part in (x for each in statements_of(node) for x in ast.walk(each)):
        if isinstance(part, ast.Attribute) and part.attr in known_by_clauses():
            mentioned.add(part.attr)
        unknown = isinstance(part, ast.Attribute) and not (
            part.attr in _attribute_names() and isinstance(part.ctx, ast.Load)
        )
        formats = isinstance(part, ast.Constant) and "%" in repr(part.value)
        if unknown or formats or isinstance(part, _REFUSED):
            return False
    names = vars(builtins) | value.__globals__
    reached = [names.get(each, NotImplemented) for each in _globals_read(value.__code__)]
    try:
        reached += [each.cell_contents for each in value.__closure__ or ()]
    except ValueError:  # The name has no value yet.
        return False
    reached += [*(value.__defaults__ or ()), *(value.__kwdefaults__ or {}).values()]
    return all(_is_pure(each, seen, mentioned) for each in reached)


def mentions(law: Law) -> set[str] | None:
    """Return the members of interfaces that a law may call, or None if it cannot be run in full."""
    options, found = [*map(_values, law.shapes.values())], set[str]()
    few = all(options) and math.prod(len(each or ()) for each in options) <= _MOST_INPUTS
    given = (x for each in options for x in each or () if type(x) not in extensions.INTERFACES)
    pure = few and not (law.when or law.fixtures) and _is_pure((law.function, *given), set(), found)
    return found if pure else None


def _run(law: Law, send: Send) -> None:
    inputs = list(itertools.product(*(_values(each) or () for each in law.shapes.values())))
    before = equality.inexact_comparisons
    with equality.streams_by_elements():
        results = (law.function(**dict(zip(law.shapes, each, strict=True))) for each in inputs)
        # Any other object may be true for reasons of its own.
        holds = all(x is True or (type(x) is claims.Equation and x) for x in results)
    if holds and equality.inexact_comparisons == before:
        send(len(inputs))


def inputs_run(law: Law) -> int | None:
    """Return how many inputs a law has, if it is pure and holds on every one."""
    if not CAN_FORK or mentions(law) is None:
        return None
    count: int | None = answers([partial(_run, law)], _LIMITS)[0].value
    return count


def or_by_running(law: Law, outcome: Outcome) -> Outcome:
    """Return what came of a search, unless that is nothing and the law can be run in full."""
    settled = outcome.closed or outcome.broken or outcome.refuted
    if settled or law.reads_the_code or not (count := inputs_run(law)):
        return outcome
    inputs = "its only input" if count == 1 else f"all its {count} inputs"
    return Outcome(True, f"by running it on {inputs}", ran=True)
