"""Claims that a law computes and then throws away."""

import ast
import dis
import inspect
from collections.abc import Iterable, Iterator
from functools import cache
from types import CodeType

from laws._engine.language.claims import Unheeded
from laws._engine.language.errors import MalformedLaw, display_path, is_machinery
from laws._engine.language.law import Law
from laws._engine.language.syntax import FunctionNode, node_of, statements_of, tree_of

from .helpers import function_named


def _claim_at(law: Law, filename: str, line: int) -> str:
    index = "" if filename == law.code.co_filename else f" of {display_path(filename)}"
    return f"the claim on line {line}{index}"


def thrown_away(law: Law, filename: str, line: int) -> MalformedLaw:
    return MalformedLaw(f"{_claim_at(law, filename, line)} is thrown away: return it or assert it")


def perhaps_thrown_away(law: Law, filename: str, line: int) -> str:
    return f"nothing looks at {_claim_at(law, filename, line)}; if it matters, assert it"


def _line(code: CodeType, step: int) -> int:
    lines = (line for start, end, line in code.co_lines() if start <= step < end and line)
    return next(lines, code.co_firstlineno)


def _chooses(node: ast.AST) -> bool:
    """Whether this part of a text takes one thing and leaves another."""
    if isinstance(node, ast.Subscript):
        return not isinstance(node.slice, ast.Constant)
    if isinstance(node, ast.Call):
        return ast.unparse(node.func).rpartition(".")[2] in ("any", "get", "next", "min", "max")
    return isinstance(node, ast.Or | ast.Not | ast.IfExp | ast.If | ast.Match)


def _covers(node: ast.AST, line: int) -> bool:
    return getattr(node, "lineno", line + 1) <= line <= (getattr(node, "end_lineno", None) or 0)


def _outermost_function(filename: str, line: int) -> ast.AST:
    functions = (x for x in ast.walk(tree_of(filename)) if isinstance(x, FunctionNode))
    return next((each for each in functions if _covers(each, line)), ast.Pass())


def _reads(nodes: Iterable[ast.AST], name: str | None) -> bool:
    names = (x for node in nodes for x in ast.walk(node) if isinstance(x, ast.Name))
    return any(each.id == name and isinstance(each.ctx, ast.Load) for each in names)


def _assigned(node: ast.AST) -> str | None:
    match node:
        case ast.Assign([ast.Name(name)]) | ast.AnnAssign(ast.Name(name)):
            return name
    return None


def _plainly_overwrites(function: ast.AST, line: int) -> bool:
    """Whether this line always replaces a value before anything could have looked at it."""
    for parent in ast.walk(function):
        for block in (getattr(parent, part, None) for part in ("body", "orelse")):
            for index, node in enumerate(block if isinstance(block, list) else ()):
                if not (_covers(node, line) and (name := _assigned(node))):
                    continue
                earlier = [n for n in range(index) if _assigned(block[n]) == name]  # type: ignore[index]
                if earlier:
                    return not _reads(block[earlier[-1] + 1 : index + 1], name)  # type: ignore[index]
                return isinstance(parent, ast.For | ast.While) and not _reads([parent], name)
    return False


def _picks_a_fixed_one(function: ast.AST, line: int) -> bool:
    """Whether this line lies in something like `[a, b][0]`."""
    return any(
        isinstance(x.value, ast.List | ast.Tuple) and isinstance(x.slice, ast.Constant)
        for x in ast.walk(function)
        if isinstance(x, ast.Subscript) and _covers(x, line)
    )


def _lies_in_a_loop(function: ast.AST, line: int) -> bool:
    return any(isinstance(x, ast.For | ast.While) and _covers(x, line) for x in ast.walk(function))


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


def _connectives(law: Law, function: ast.AST, line: int) -> Iterator[ast.AST | None]:
    """Yield the texts of the user's functions to which this line's claim may be handed."""
    nodes = list(ast.walk(function))
    names = [name for x in nodes if _covers(x, line) and (name := _assigned(x))]
    for call in (each for each in nodes if isinstance(each, ast.Call)):
        given = [*call.args, *(each.value for each in call.keywords)]
        written = any(
            isinstance(x, ast.Call) and _covers(x, line) for a in given for x in ast.walk(a)
        )
        handed = written or any(_reads(given, name) for name in names)
        if handed and (helper := function_named(call.func, inspect.unwrap(law.function))):
            yield node_of(helper.__code__)


@cache
def verdict_on(law: Law, dropped: Unheeded) -> MalformedLaw | str | None:
    """Judge a claim that nothing looked at: an error if plainly dropped, a warning if in doubt.

    None says that the law chose another claim, as in `a or b`, or handed it to a connective.
    """
    maker, made, holder, let_go = dropped
    line, last_line = _line(maker, made), _line(holder, let_go)
    making = _outermost_function(maker.co_filename, line)
    holding = _outermost_function(holder.co_filename, last_line)
    instruction = "" if is_machinery(holder.co_filename) else dis.opname[holder.co_code[let_go]]
    if instruction == "POP_TOP":
        return thrown_away(law, holder.co_filename, last_line)
    overwritten = instruction.startswith("STORE")
    if (
        (overwritten and _plainly_overwrites(holding, last_line))
        or _never_read(making, line)
        or _picks_a_fixed_one(making, line)
    ):
        return thrown_away(law, maker.co_filename, line)
    texts = [making, node_of(law.code), *_connectives(law, making, line)]
    statements = (
        x for text in texts if isinstance(text, FunctionNode) for x in statements_of(text)
    )
    chosen = any(_chooses(x) for statement in statements for x in ast.walk(statement))
    if chosen and not (overwritten and _lies_in_a_loop(holding, last_line)):
        return None
    return perhaps_thrown_away(law, maker.co_filename, line)
