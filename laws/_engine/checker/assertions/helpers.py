"""The user's functions that a law calls, as far as its text tells."""

import ast
import inspect
from collections.abc import Iterator
from types import FunctionType, ModuleType
from typing import Any

from laws._engine.language.errors import is_machinery
from laws._engine.language.law import Law
from laws._engine.language.syntax import FunctionNode, node_of


def function_named(node: ast.expr, function: FunctionType) -> FunctionType | None:
    """Return the user's function that an expression names, as far as its text tells."""
    value: Any = None
    match node:
        case ast.Name(name) if name not in function.__code__.co_varnames:
            value = function.__globals__.get(name)
        case ast.Attribute(ast.Name(owner), name):
            module = function.__globals__.get(owner)
            value = vars(module).get(name) if isinstance(module, ModuleType) else None
    value = value.function if isinstance(value, Law) else value
    value = inspect.unwrap(value) if isinstance(value, FunctionType) else None
    usable = isinstance(value, FunctionType) and not is_machinery(value.__code__.co_filename)
    return value if usable else None


def texts_under(law: Law) -> Iterator[tuple[FunctionType, FunctionNode]]:
    """Yield the law's function, and the helpers that it calls by name."""
    functions = [inspect.unwrap(law.function)]
    for function in functions:
        if node := node_of(function.__code__):
            yield function, node
            calls = (each for each in ast.walk(node) if isinstance(each, ast.Call))
            helpers = dict.fromkeys(function_named(call.func, function) for call in calls)
            functions += [each for each in helpers if each and each not in functions]
