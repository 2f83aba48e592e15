"""Checks that cannot fail, as far as their text shows."""

import ast
import builtins
import inspect
from collections import Counter
from collections.abc import Iterator
from functools import cache, cached_property
from types import FunctionType
from typing import Any, get_origin

from laws._engine.language.errors import MalformedLaw
from laws._engine.language.law import Law
from laws._engine.language.signatures import written_annotations
from laws._engine.language.syntax import FunctionNode, bound_name, statements_of

from ..assertions.dropped_bools import dropped_bools, is_a_truth
from .helpers import texts_under

_LAZY = ("map", "filter", "zip")
_UNSTARTED = inspect.CO_GENERATOR | inspect.CO_COROUTINE


class _Text:
    """One function, and what its names can be told to mean."""

    def __init__(self, function: FunctionType, node: FunctionNode, types: dict[str, Any]) -> None:
        self.function, self.node, self.types = function, node, types

    @cached_property
    def _bindings(self) -> Counter[str | None]:
        return Counter(map(bound_name, ast.walk(self.node)))

    def _global(self, node: ast.expr) -> Any:
        name, function = getattr(node, "id", ""), self.function
        if self._bindings[name] or name in function.__code__.co_freevars:
            return None
        return function.__globals__.get(name, getattr(builtins, name, None))

    def _class_of(self, name: str) -> Any:
        """Return a name's class, from its annotation or from the one line that makes it."""
        if self._bindings[name] != 1:
            return None
        for each in ast.walk(self.node):
            match each:
                case ast.Assign([ast.Name(target)], ast.Call(maker)) if target == name:
                    return self._global(maker)
        hint = self.types.get(name)
        return get_origin(hint) or hint

    def _only_starts(self, called: ast.expr) -> bool:
        found = self._global(called)
        return inspect.isfunction(found) and bool(found.__code__.co_flags & _UNSTARTED)

    def _is_never_called(self, name: ast.Name) -> bool:
        """Whether the name is a function that is never called, as it is in `assert f and f(x)`."""
        called = (each.func for each in ast.walk(self.node) if isinstance(each, ast.Call))
        return inspect.isfunction(self._global(name)) and name.id not in map(ast.unparse, called)

    def _why_true(self, test: ast.expr) -> str | None:
        match test:
            case ast.BoolOp(ast.And(), parts):
                return next(filter(None, map(self._why_true, parts)), None)
            case ast.Tuple([first, *_]) if not isinstance(first, ast.Starred):
                return "a tuple is always true: leave out the brackets"
            case ast.GeneratorExp():
                return "a generator is always true: use all(...)"
            case ast.ListComp(item) | ast.List([item, *_]) if is_a_truth(item, self.function):
                return "a list is true whatever it holds: use all(...)"
            case ast.Call(called, [ast.GeneratorExp(item) | ast.ListComp(item)]) if (
                self._global(called) is all
            ):
                return self._why_true(item)
            case ast.Call(ast.Name(name) as called) if name in _LAZY and (
                self._global(called) is getattr(builtins, name)
            ):
                return f"what {name} returns is always true: use all(...)"
            case ast.Call(called) if self._only_starts(called):
                return f"{ast.unparse(called)} is a generator or a coroutine, which nothing runs"
            case ast.Name(name) if self._is_never_called(test):
                return f"{name} is a function: call it"
            case ast.Attribute(ast.Name(owner), name) if _is_a_method(self._class_of(owner), name):
                return f"{name} is a method: call it"
        return None

    def trivial_checks(self, *, is_law: bool) -> Iterator[tuple[int, str | None]]:
        for each in ast.walk(self.node):
            match each:
                case ast.Assert(test):
                    yield each.lineno, self._why_true(test)
                case ast.Return(ast.Call() | ast.BoolOp() as value) if is_law and (
                    each in statements_of(self.node)
                ):
                    yield each.lineno, self._why_true(value)
                case ast.Expr(ast.Call(called) as call) if self._only_starts(called):
                    yield each.lineno, self._why_true(call)
                case ast.Try([*_, ast.Assert() as last], handlers, []) if _swallows(
                    handlers, at_the_end=each is statements_of(self.node)[-1]
                ):
                    yield last.lineno, "its failure is caught and ignored"


def _is_a_method(cls: Any, name: str) -> bool:
    found = inspect.getattr_static(cls, name, None) if isinstance(cls, type) else None
    plain = inspect.isfunction(found) or isinstance(found, type(str.upper))
    return plain and name not in written_annotations(cls)


def _swallows(handlers: list[ast.ExceptHandler], *, at_the_end: bool) -> bool:
    """Whether the handlers ignore a failed assert by accident, without naming AssertionError."""
    for each in handlers:
        caught = ast.unparse(each.type) if each.type else "BaseException"
        if "AssertionError" in caught or caught in ("Exception", "BaseException"):
            ignored = ("pass", "return", "return True") if at_the_end else ("pass",)
            return "Assertion" not in caught and all(ast.unparse(x) in ignored for x in each.body)
    return False


@cache
def refuse_trivial_asserts(law: Law) -> list[str]:
    """Raise for a check that cannot fail, and return warnings about those that are in doubt."""
    texts = list(texts_under(law))
    warnings = list(dropped_bools(law, texts))
    for function, node in texts:
        # Code under test in another file may make this mistake, and its laws still count.
        if function.__code__.co_filename == law.code.co_filename:
            is_law = function.__code__ is law.code
            text = _Text(function, node, law.parameters if is_law else {})
            for line, reason in text.trivial_checks(is_law=is_law):
                if reason:
                    raise MalformedLaw(f"the check on line {line} cannot fail, as {reason}")
    return warnings
