"""Mutants for code that has no operator to swap: something is left out, or a value is wrong."""

import ast
import re
from collections.abc import Iterator, Sequence

from .operators import Mutation
from .sites import prints_or_logs

_WRONG_RESULTS = {
    "bool": ("True", "False"),
    "int": ("0",),
    "float": ("0.0",),
    "str": ('""',),
    "list": ("[]",),
    "dict": ("{}",),
    "set": ("set()",),
}

Node = ast.expr | ast.stmt


def _parts(node: ast.AST) -> Iterator[ast.AST]:
    """Yield a node and its parts, but for messages and for the insides of f-strings."""
    if prints_or_logs(node):
        return
    yield node
    children = [node.test] if isinstance(node, ast.Assert) else ast.iter_child_nodes(node)
    if not isinstance(node, ast.Raise | ast.JoinedStr):
        for child in children:
            yield from _parts(child)


def _as_operand(node: ast.expr) -> str:
    tight = isinstance(node, ast.Name | ast.Attribute | ast.Call | ast.Subscript | ast.Constant)
    return ast.unparse(node) if tight else f"({ast.unparse(node)})"


class _Module:
    """What a module's text says of its names and functions."""

    def __init__(self, tree: ast.Module) -> None:
        nodes = list(ast.walk(tree))
        aliases = (x for node in nodes if isinstance(node, ast.Import) for x in node.names)
        self._imported = {(each.asname or each.name).partition(".")[0] for each in aliases}
        self._statements = {x.value for x in nodes if isinstance(x, ast.Expr)}
        # Outer functions come first, so each node ends up with its innermost one.
        functions = (x for x in nodes if isinstance(x, ast.FunctionDef | ast.AsyncFunctionDef))
        self._owners = {part: each for each in functions for part in ast.walk(each)}

    def _is_a_value(self, owner: ast.expr) -> bool:
        """Whether a method's owner could stand for its result, as a module or `self` cannot."""
        root = re.split(r"\W", ast.unparse(owner))[0]
        if isinstance(owner, ast.Call):
            return ast.unparse(owner.func) != "super"
        return root not in (*self._imported, "cls") and ast.unparse(owner) != "self"

    def _only_updates(self, node: ast.Assign) -> bool:
        """Whether its names all have values already.

        To drop a first assignment would only raise.
        """
        owner = self._owners[node]
        known = {x.arg for x in ast.walk(owner.args) if isinstance(x, ast.arg)}
        names = (x for x in ast.walk(owner) if isinstance(x, ast.Name) and x.lineno < node.lineno)
        known |= {each.id for each in names}
        targets = (x for target in node.targets for x in ast.walk(target))
        return all(each.id in known for each in targets if isinstance(each, ast.Name))

    def _wrong_results(self, node: ast.Return) -> Sequence[str]:
        annotation = self._owners[node].returns
        written = ast.unparse(annotation).strip("'") if annotation else ""
        return _WRONG_RESULTS.get(written.partition("[")[0], ("None",))

    def mutations(self, node: ast.AST) -> Iterator[Mutation]:
        match node:
            case ast.Constant(str(text)):
                yield "changed string", repr(f"{text}X")
            case ast.Constant(bytes(data)):
                yield "changed string", repr(data + b"X")
            case ast.JoinedStr():
                yield "changed string", f"({ast.unparse(node)} + 'X')"
            case ast.Call(ast.Attribute(owner, method)):
                if node not in self._statements and self._is_a_value(owner):
                    yield f"dropped .{method}()", _as_operand(owner)
            case ast.Return(ast.expr()):
                yield from (("changed result", f"return {x}") for x in self._wrong_results(node))
            case ast.Expr(value) if not prints_or_logs(value):
                yield "dropped statement", "pass"
            case ast.Assign() if self._only_updates(node):
                yield "dropped statement", "pass"
            case ast.Raise() | ast.Delete() | ast.Return():
                yield "dropped statement", "pass"


def omissions(tree: ast.Module, roots: Sequence[ast.AST]) -> Iterator[tuple[Node, Mutation]]:
    """Yield each node under the roots that can be left out or changed, with how."""
    module = _Module(tree)
    for node in (part for root in roots for part in _parts(root)):
        if isinstance(node, Node):
            yield from ((node, mutation) for mutation in module.mutations(node))
