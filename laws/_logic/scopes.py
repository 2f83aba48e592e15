"""The values that the interpreter handles besides terms, and the names they go by."""

import ast
import builtins
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache
from types import CodeType, FunctionType
from typing import Any

from laws._stating.claims import Reason
from laws._stating.syntax import FunctionNode, node_of, text_of

from .terms import Term, Type, Unfollowable

THE_MODEL = object()


@dataclass(frozen=True)
class Domain:
    """The range of a quantifier: every value of a type."""

    type: Type
    natural: bool = False


@dataclass(frozen=True)
class Chain:
    """A calculation."""

    lines: tuple[Term, ...]
    reasons: tuple[Reason, ...]


@dataclass
class Scope:
    values: dict[str, Any]
    outer: "Scope | Mapping[str, Any]"
    assigned: frozenset[str] = frozenset()  # local names, with or without a value yet
    captured: bool = field(default=False, init=False)

    def look_up(self, name: str) -> Any:
        if name in self.values:
            return self.values[name]
        if name not in self.assigned:
            if isinstance(self.outer, Scope):
                return self.outer.look_up(name)
            if name in self.outer or hasattr(builtins, name):
                return self.outer.get(name, getattr(builtins, name, None))
        raise Unfollowable("a name that has no value yet")

    def assign(self, name: str, value: Any) -> None:
        # A lambda sees later assignments, and a stream may call it at any time.
        if self.captured and name in self.values:
            raise Unfollowable("assigning to a name again after a lambda or an inner function")
        self.values[name] = value


@dataclass(frozen=True)
class Closure:
    node: FunctionNode
    scope: Scope

    @property
    def parameters(self) -> list[str]:
        given = self.node.args
        if given.vararg or given.kwarg:
            raise Unfollowable("a function with *args or **kwargs")
        return [each.arg for each in given.posonlyargs + given.args + given.kwonlyargs]

    def enter(self, values: dict[str, Any]) -> Scope:
        return Scope(values, self.scope, _assigned(self.node))


@cache
def _assigned(node: FunctionNode) -> frozenset[str]:
    def walk(part: ast.AST) -> Iterator[str]:
        if isinstance(part, ast.Name) and isinstance(part.ctx, ast.Store):
            yield part.id
        for child in ast.iter_child_nodes(part):
            if isinstance(child, ast.FunctionDef):
                yield child.name
            elif not isinstance(child, ast.Lambda | ast.GeneratorExp):
                yield from walk(child)

    return frozenset(walk(node))


@cache
def _compiled(filename: str) -> frozenset[CodeType]:
    def walk(code: CodeType) -> Iterator[CodeType]:
        yield code
        for constant in code.co_consts:
            if isinstance(constant, CodeType):
                yield from walk(constant)

    return frozenset(walk(compile(text_of(filename), filename, "exec", dont_inherit=True)))


def closure_of(function: FunctionType) -> Closure:
    """A real function's text, once it is known to be the text of the code that tests run."""
    code = function.__code__
    node = node_of(code)
    if node is None or code not in _compiled(code.co_filename):
        raise Unfollowable(f"{function.__name__}, whose source cannot be found")
    cells = zip(code.co_freevars, function.__closure__ or (), strict=True)
    try:
        free = {name: cell.cell_contents for name, cell in cells}
    except ValueError:
        raise Unfollowable("a name that has no value yet") from None
    return Closure(node, Scope(free, function.__globals__))
