"""Bools that a law computes and then throws away. They leave no trace, so its text is read."""

import ast
import builtins
from collections.abc import Iterable, Iterator
from enum import IntEnum
from types import FunctionType

from laws._engine.language.law import Law
from laws._engine.language.syntax import FunctionNode, bound_name, node_of, statements_of

from .dropped_claims import perhaps_thrown_away, thrown_away
from .helpers import function_named

_DEEPEST = 6
_READING = {*dir(str), *dir(tuple), *dir(frozenset), *dir(int), "get", "keys", "values", "items"}
_CHANGING = {*dir(list), *dir(set), *dir(dict), "popleft", "appendleft", "write"} - _READING
_ACTING_BUILT_INS = ("next", "print", "open", "setattr", "delattr", "exec")


class _SideEffects(IntEnum):
    NONE = 0
    UNKNOWN = 1
    SOME = 2


def _effect_of_part(
    node: ast.AST, function: FunctionType, own: set[str | None], depth: int
) -> _SideEffects:
    match node:
        case ast.Call(called) if helper := function_named(called, function):
            return _effect_of(helper, depth + 1)
        case ast.Call(ast.Attribute(owner, method)) if method in _CHANGING:
            return _SideEffects.NONE if getattr(owner, "id", "") in own else _SideEffects.SOME
        case ast.Call(ast.Name(name)) if name in _ACTING_BUILT_INS:
            return _SideEffects.SOME
        case ast.Call(ast.Name(name)) if hasattr(builtins, name) or isinstance(
            function.__globals__.get(name), type
        ):
            return _SideEffects.NONE
        case ast.Call(called):
            return (
                _SideEffects.NONE
                if getattr(called, "attr", "") in _READING
                else _SideEffects.UNKNOWN
            )
        case ast.Attribute(owner, _, ast.Store() | ast.Del()) | ast.Subscript(
            owner, _, ast.Store() | ast.Del()
        ):
            return _SideEffects.NONE if getattr(owner, "id", "") in own else _SideEffects.SOME
        case ast.Global() | ast.Nonlocal():
            return _SideEffects.SOME
    return _SideEffects.NONE


def _effect_of(function: FunctionType, depth: int = 0) -> _SideEffects:
    """Tell from its text whether calling a function changes anything that outlives the call."""
    text = node_of(function.__code__)
    if text is None or depth > _DEEPEST:
        return _SideEffects.NONE if text else _SideEffects.UNKNOWN
    nodes = [each for statement in statements_of(text) for each in ast.walk(statement)]
    fresh = ast.List | ast.ListComp | ast.Dict | ast.Set | ast.Call
    own = {
        bound_name(x.targets[0])
        for x in nodes
        if isinstance(x, ast.Assign) and isinstance(x.value, fresh)
    }
    effects = (_effect_of_part(each, function, own, depth) for each in nodes)
    return max(effects, default=_SideEffects.NONE)


def is_a_truth(node: ast.expr | None, function: FunctionType, depth: int = 0) -> bool:
    """Whether an expression gives a bool, by itself or from a helper that has no branches."""
    match node:
        case ast.Compare() | ast.Call(ast.Name("all" | "any" | "isinstance")):
            return True
        case ast.UnaryOp(ast.Not()):
            return True
        case ast.BoolOp(_, parts) | ast.Tuple(parts):
            return bool(parts) and is_a_truth(parts[-1], function, depth)
        case ast.Call(called) if depth < 3 and (helper := function_named(called, function)):
            text = node_of(helper.__code__)
            *steps, last = (statements_of(text) if text else None) or [ast.Pass()]
            named = (
                isinstance(x, ast.Assign) and isinstance(x.targets[0], ast.Name) for x in steps
            )
            answer = last.value if isinstance(last, ast.Return) else None
            return all(named) and is_a_truth(answer, helper, depth + 1)
    return False


def _statements(node: ast.AST) -> Iterator[ast.Expr]:
    """Yield the bare expressions, but not those under `with` or `try`, which may have to raise."""
    for child in ast.iter_child_nodes(node):
        if isinstance(child, ast.Expr):
            yield child
        elif not isinstance(child, ast.With | ast.Try):
            yield from _statements(child)


def dropped_bools(law: Law, texts: Iterable[tuple[FunctionType, FunctionNode]]) -> Iterator[str]:
    """Raise for a bool that is plainly thrown away, and yield a warning for one that may be."""
    for function, node in texts:
        for statement in _statements(node):
            if not is_a_truth(statement.value, function):
                continue
            called = getattr(statement.value, "func", None)
            helper = function_named(called, function) if called else None
            effect = _effect_of(helper) if helper else _SideEffects.NONE
            index = function.__code__.co_filename, statement.lineno
            if effect is _SideEffects.NONE:
                raise thrown_away(law, *index)
            if effect is _SideEffects.UNKNOWN:
                yield perhaps_thrown_away(law, *index)
