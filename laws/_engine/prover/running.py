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

from laws._engine.language import claims, shapes
from laws._engine.language.law import Law
from laws._engine.language.subject import subject
from laws._engine.language.syntax import node_of
from laws._engine.language.values import Stream, cons
from laws._engine.processes.fork import CAN_FORK, Limits, Send, answers

_MOST_INPUTS = 1024
_LIMITS = Limits(memory=2**30, seconds=10)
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
_PURE += [math.gcd, math.isqrt, Iterator, *subject().symbols]
_REFUSED = (
    *(ast.Global, ast.Nonlocal, ast.Import, ast.ImportFrom, ast.ClassDef, ast.Set, ast.SetComp),
    *(ast.JoinedStr, ast.Assert, ast.With, ast.AsyncFunctionDef, ast.MatchClass),
)


def _values(shape: shapes.Shape) -> list[Any] | None:
    """Return every value of a type that has few. An `UpTo` only bounds the tests."""
    match shape:
        case shapes.TheModel():
            return [subject().model()]
        case shapes.Choice(values):
            return list(values)
        case shapes.Integer(int(low), int(high)) if high - low < _MOST_INPUTS:
            return list(range(low, high + 1))
    return None


def _globals_read(code: CodeType) -> Iterator[str]:
    yield from (x.argval for x in dis.get_instructions(code) if x.opname == "LOAD_GLOBAL")
    for each in code.co_consts:
        yield from _globals_read(each) if isinstance(each, CodeType) else ()


def _is_pure(value: Any, seen: set[int], mentioned: set[str]) -> bool:
    """Whether a value never changes, and a call of it depends on its arguments alone."""
    modelled = {id(each): name for name, each in subject().functions.items()}
    if id(value) in modelled:
        mentioned.add(modelled[id(value)])
    if id(value) in seen or id(value) in modelled or any(value is each for each in _PURE):
        return True
    seen.add(id(value))
    if type(value) is tuple:
        return all(_is_pure(each, seen, mentioned) for each in value)
    if type(value) is not FunctionType:
        symbol = isinstance(value, Enum) and type(value) in subject().symbols
        return symbol or type(value) in (int, bool, str, type(None))
    if (node := node_of(value.__code__)) is None:
        return False
    for part in ast.walk(node):
        if isinstance(part, ast.Attribute) and part.attr in subject().functions:
            mentioned.add(part.attr)
        known = (*_METHODS, *subject().functions, *subject().constants)
        unknown = isinstance(part, ast.Attribute) and not (
            part.attr in known and isinstance(part.ctx, ast.Load)
        )
        if (unknown or isinstance(part, _REFUSED)) and not _is_in_a_decorator(part, node):
            return False
    names = vars(builtins) | value.__globals__
    reached = [names.get(each, NotImplemented) for each in _globals_read(value.__code__)]
    try:
        reached += [each.cell_contents for each in value.__closure__ or ()]
    except ValueError:  # a name that has no value yet
        return False
    reached += [*(value.__defaults__ or ()), *(value.__kwdefaults__ or {}).values()]
    return all(_is_pure(each, seen, mentioned) for each in reached)


def _is_in_a_decorator(part: ast.AST, node: ast.AST) -> bool:
    return any(part in ast.walk(each) for each in getattr(node, "decorator_list", ()))


def mentions(law: Law) -> set[str] | None:
    """Return the model's functions that a law may call, or None if it cannot be run in full."""
    options, found = [*map(_values, law.shapes.values())], set[str]()
    few = all(options) and math.prod(len(each or ()) for each in options) <= _MOST_INPUTS
    return found if few and law.when is None and _is_pure(law.function, set(), found) else None


def _refuse(*_: object) -> bool:
    raise TypeError("no run can tell whether two streams are equal")


def _run(law: Law, send: Send) -> None:
    for name in ("__eq__", "__ne__"):
        setattr(Stream, name, _refuse)  # this process ends with the run
    inputs = list(itertools.product(*(_values(each) or () for each in law.shapes.values())))
    for each in inputs:
        result = law.function(**dict(zip(law.shapes, each, strict=True)))
        # Streams are compared only in part, and any other object may be true for its own reasons.
        sides = (result.left, result.right) if type(result) is claims.Equation else (result,)
        if not (all(map(_is_finite, sides)) and (result is True or (sides[1:] and result))):
            return
    send(len(inputs))


def _is_finite(value: Any) -> bool:
    if type(value) in (tuple, list):
        return all(map(_is_finite, value))
    return isinstance(value, int | str | None)


def inputs_run(law: Law) -> int | None:
    """Return how many inputs a law has, if it is pure and holds on every one."""
    if not CAN_FORK or mentions(law) is None:
        return None
    count: int | None = answers([partial(_run, law)], _LIMITS)[0].value
    return count
