"""Mistakes that any code invites, and that Cosmic Ray does not make."""

import ast
from collections.abc import Iterator
from copy import copy

# An operator's name, and the text to put in the place of an expression or a statement.
Mutation = tuple[str, str]

_RIVALS = {"min": "max", "max": "min", "all": "any", "any": "all"}
_OTHER_SIGN = {ast.Add: ast.Sub, ast.Sub: ast.Add}

_text = ast.unparse


def _of_call(node: ast.Call) -> Iterator[Mutation]:
    match node:
        case ast.Call(ast.Name("len"), [_]):
            yield "off by one", f"({_text(node)} - 1)"
        case ast.Call(ast.Name("range"), [times]):
            yield "one step too many", f"range({_text(times)} + 1)"
            yield "one step too few", f"range({_text(times)} - 1)"
        case ast.Call(ast.Name("abs"), [argument]):
            yield "dropped abs", f"({_text(argument)})"
        case ast.Call(ast.Name("sorted" | "reversed" as name), [argument]):
            yield f"dropped {name}", f"list({_text(argument)})"


def _of_expression(node: ast.expr) -> Iterator[Mutation]:
    match node:
        case ast.Name(name, ast.Load()) if name in _RIVALS:
            yield f"{_RIVALS[name]} for {name}", _RIVALS[name]
        case ast.Call():
            yield from _of_call(node)
        case ast.BinOp(left, ast.Add(), ast.Call() | ast.Tuple() as right):
            yield "swapped operands", f"({_text(right)} + {_text(left)})"
        case ast.Compare(left, [ast.In() | ast.NotIn() as test], [right]):
            other = ast.NotIn() if isinstance(test, ast.In) else ast.In()
            yield "the other membership", _text(ast.Compare(left, [other], [right]))


def _of_statement(node: ast.stmt) -> Iterator[Mutation]:
    match node:
        case ast.AugAssign(target, op, value):
            yield "dropped statement", "pass"
            yield "assigned, not updated", f"{_text(target)} = {_text(value)}"
            if type(op) in _OTHER_SIGN:
                changed = copy(node)
                changed.op = _OTHER_SIGN[type(op)]()
                yield "the other sign", _text(changed)


def mutations(node: ast.expr | ast.stmt) -> Iterator[Mutation]:
    """Yield each mutation that fits an expression or a statement.

    >>> list(mutations(ast.parse("abs(n)", mode="eval").body))
    [('dropped abs', '(n)')]
    """
    return _of_statement(node) if isinstance(node, ast.stmt) else _of_expression(node)
