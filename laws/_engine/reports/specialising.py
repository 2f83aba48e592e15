"""Put the user's own operators, functions and values into the text of a law from a set."""

import ast
import copy
import operator
from collections.abc import Mapping
from typing import Any

from laws._engine.inputs.printing import show
from laws._engine.language.syntax import FunctionNode, bound_name
from laws._engine.logic.plain_classes import ARITHMETIC

_OPERATORS = {id(getattr(operator, f"__{name}__")): op for op, name in ARITHMETIC.items()}
_OPERATORS[id(operator.concat)] = ast.Add
_SIGNS = {id(operator.neg): ast.USub, id(operator.invert): ast.Invert, id(operator.not_): ast.Not}


def spelling(name: str, given: Mapping[str, Any]) -> str:
    """Return what the user calls a set's argument. A lambda goes by the parameter's name."""
    if not callable(value := given[name]):
        return show(value)
    own = str(getattr(value, "__qualname__", "<")).rpartition("<locals>.")[2]
    return next(x for x in given if given[x] is value) if "<" in own else own


class _Specialiser(ast.NodeTransformer):
    def __init__(self, given: Mapping[str, Any]) -> None:
        self._given = given

    def visit_Name(self, node: ast.Name) -> ast.AST:
        if node.id in self._given:
            node.id = spelling(node.id, self._given)
        return node

    def visit_Call(self, node: ast.Call) -> ast.AST:
        called = id(self._given.get(getattr(node.func, "id", "")))
        self.generic_visit(node)
        match node.args:
            case [left, right] if called in _OPERATORS:
                return ast.copy_location(ast.BinOp(left, _OPERATORS[called](), right), node)
            case [operand] if called in _SIGNS:
                return ast.copy_location(ast.UnaryOp(_SIGNS[called](), operand), node)
        return node


def specialised(node: FunctionNode, given: Mapping[str, Any]) -> FunctionNode:
    own = {bound_name(each) for child in ast.iter_child_nodes(node) for each in ast.walk(child)}
    outside = {name: value for name, value in given.items() if name not in own}
    made: FunctionNode = _Specialiser(outside).visit(copy.deepcopy(node))
    return made
