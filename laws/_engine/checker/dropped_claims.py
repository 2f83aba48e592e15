"""Claims that a law computes and then throws away."""

import ast
import dis
import inspect
from collections.abc import Iterable, Iterator
from functools import cache
from types import CodeType, FunctionType, ModuleType
from typing import Any

from laws._engine.language.errors import MalformedLaw, display_path, is_machinery
from laws._engine.language.law import Law
from laws._engine.language.syntax import FunctionNode, node_of, statements_of, tree_of


def _thrown_away(law: Law, filename: str, line: int) -> MalformedLaw:
    place = "" if filename == law.code.co_filename else f" of {display_path(filename)}"
    return MalformedLaw(f"the claim on line {line}{place} is thrown away: return it or assert it")


def _line(code: CodeType, step: int) -> int:
    lines = (line for start, end, line in code.co_lines() if start <= step < end and line)
    return next(lines, code.co_firstlineno)


def _chooses(node: ast.AST) -> bool:
    return any(
        isinstance(each, ast.Or | ast.Not | ast.IfExp | ast.If | ast.Match)
        or (isinstance(each, ast.Name) and each.id == "any")
        for each in ast.walk(node)
    )


def _never_read(function: ast.AST, line: int) -> bool:
    """Whether this line puts its value in a name, or a list, that nothing goes on to look at."""
    nodes = list(ast.walk(function))
    adding = [x for x in nodes if isinstance(x, ast.Attribute) and x.attr in ("append", "extend")]
    names = [x for x in nodes if isinstance(x, ast.Name) and all(x is not y.value for y in adding)]
    read = {each.id for each in names if isinstance(each.ctx, ast.Load)}
    for node in nodes:
        match node:
            case (
                ast.Assign([ast.Name(name)])
                | ast.AnnAssign(ast.Name(name))
                | ast.Expr(ast.Call(ast.Attribute(ast.Name(name))))
            ) if node.lineno <= line <= (node.end_lineno or 0) and name not in read:
                return True
    return False


@cache
def verdict_on(
    law: Law, maker: CodeType, made: int, holder: CodeType, let_go: int
) -> MalformedLaw | None:
    """A claim that nothing judged is a mistake, unless the law chose another, as in `a or b`."""
    line = _line(maker, made)
    around = [
        node
        for node in ast.walk(tree_of(maker.co_filename))
        if isinstance(node, FunctionNode) and node.lineno <= line <= (node.end_lineno or 0)
    ]
    instruction = dis.opname[holder.co_code[let_go]]
    if instruction == "POP_TOP" and holder.co_filename != __file__:
        return _thrown_away(law, holder.co_filename, _line(holder, let_go))
    texts = [node for node in (*around[:1], node_of(law.code)) if node]
    overwritten = instruction.startswith("STORE") and not is_machinery(holder.co_filename)
    unread = any(_never_read(node, line) for node in around[:1])
    if overwritten or unread or not any(_chooses(x) for node in texts for x in statements_of(node)):
        return _thrown_away(law, maker.co_filename, line)
    return None


def _named(node: ast.expr, function: FunctionType) -> FunctionType | None:
    """The user's function that an expression names, as far as its text tells."""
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


def is_a_truth(node: ast.expr | None, function: FunctionType, depth: int = 0) -> bool:
    match node:
        case ast.Compare() | ast.Call(ast.Name("all" | "any" | "isinstance")):
            return True
        case ast.UnaryOp(ast.Not()):
            return True
        case ast.BoolOp(_, parts) | ast.Tuple(parts):
            return bool(parts) and is_a_truth(parts[-1], function, depth)
        case ast.Call(called) if depth < 3 and (helper := _named(called, function)):
            # Only a helper that does nothing but answer: others may be called for their effect.
            text = node_of(helper.__code__)
            *steps, last = (statements_of(text) if text else None) or [ast.Pass()]
            named = (
                isinstance(x, ast.Assign) and isinstance(x.targets[0], ast.Name) for x in steps
            )
            answer = last.value if isinstance(last, ast.Return) else None
            return all(named) and is_a_truth(answer, helper, depth + 1)
    return False


def _statements(node: ast.AST) -> Iterator[ast.Expr]:
    """Those that stand where no exception is awaited, as one is under `pytest.raises`."""
    for child in ast.iter_child_nodes(node):
        if isinstance(child, ast.Expr):
            yield child
        elif not isinstance(child, ast.With | ast.Try):
            yield from _statements(child)


def texts_under(law: Law) -> Iterator[tuple[FunctionType, FunctionNode]]:
    """The law's function, and the helpers that it calls by name."""
    functions = [inspect.unwrap(law.function)]
    for function in functions:
        if node := node_of(function.__code__):
            yield function, node
            calls = (each for each in ast.walk(node) if isinstance(each, ast.Call))
            helpers = dict.fromkeys(_named(call.func, function) for call in calls)
            functions += [each for each in helpers if each and each not in functions]


def refuse_dropped_truths(law: Law, texts: Iterable[tuple[FunctionType, FunctionNode]]) -> None:
    """A bool leaves no trace when it is thrown away, so the law and its helpers are read."""
    for function, node in texts:
        for statement in _statements(node):
            if is_a_truth(statement.value, function):
                raise _thrown_away(law, function.__code__.co_filename, statement.lineno)
