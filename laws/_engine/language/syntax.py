"""The syntax tree behind a function, for printing it and for running it on symbols."""

import ast
import dis
import linecache
import sys
from functools import cache
from types import CodeType

FunctionNode = ast.FunctionDef | ast.AsyncFunctionDef | ast.Lambda


def text_of(filename: str) -> str:
    return "".join(linecache.getlines(filename))


@cache
def tree_of(filename: str) -> ast.Module:
    """Return a file's tree, which is empty if its text is lost."""
    try:
        return ast.parse(text_of(filename))
    except SyntaxError:
        return ast.Module([], [])


@cache
def _functions_by_line(filename: str) -> dict[int, list[FunctionNode]]:
    found: dict[int, list[FunctionNode]] = {}
    for node in ast.walk(tree_of(filename)):
        if isinstance(node, FunctionNode):
            first = min(part.lineno for part in [node, *getattr(node, "decorator_list", ())])
            found.setdefault(first, []).append(node)
    return found


def _encloses(body: ast.expr, code: CodeType) -> bool:
    """Whether all that `code` loads is written inside `body`."""
    start, end = (body.lineno, body.col_offset), (body.end_lineno, body.end_col_offset)
    loads = [op.positions for op in dis.get_instructions(code) if op.opname.startswith("LOAD")]
    starts = [(at.lineno, at.col_offset) for at in loads if at and at.col_offset is not None]
    return bool(starts) and all(start <= index < end for index in starts)


def node_of(code: CodeType) -> FunctionNode | None:
    """Return the `def` or `lambda` that was compiled to `code`, if it can be told."""
    on_line = _functions_by_line(code.co_filename).get(code.co_firstlineno, [])
    named = [node for node in on_line if getattr(node, "name", "<lambda>") == code.co_name]
    if len(named) > 1:
        # ast.walk meets outer lambdas first, so the last that fits is the innermost.
        named = [n for n in named if isinstance(n, ast.Lambda) and _encloses(n.body, code)]
    return named[-1] if named else None


@cache
def class_nodes(cls: type) -> list[ast.ClassDef]:
    """Return each `class` statement in a class's file that has its name."""
    file = getattr(sys.modules.get(cls.__module__), "__file__", None) or ""
    nodes = ast.walk(tree_of(file))
    return [x for x in nodes if isinstance(x, ast.ClassDef) and x.name == cls.__name__]


def statements_of(node: FunctionNode) -> list[ast.stmt]:
    """Return a function's body without its docstring."""
    if isinstance(node, ast.Lambda):
        return [ast.copy_location(ast.Return(node.body), node)]
    return node.body[1:] if ast.get_docstring(node) is not None else node.body


def bound_name(node: ast.AST) -> str | None:
    """Return the name that this node gives a value to, if it gives one."""
    if isinstance(node, ast.Name):
        return None if isinstance(node.ctx, ast.Load) else node.id
    if isinstance(node, ast.arg):
        return node.arg
    return getattr(node, "asname", None) or getattr(node, "name", None)
