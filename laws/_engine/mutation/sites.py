"""The parts of a source file that are code under test, each with the function that owns it."""

import ast
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

Definition = ast.FunctionDef | ast.AsyncFunctionDef

LEFT_OUT = re.compile(r"#\s*pragma:?\s*no mutate")
_LEVELS = "debug|info|warn|warning|error|exception|critical|fatal|log"
_TALKING = re.compile(
    rf"p?print|warn|(\w+\.)*(_*(\w+_)?(log|logger|logging|warnings)|get_?logger\(.*\))\.({_LEVELS})",
    re.IGNORECASE,
)


class MutationSite(NamedTuple):
    owner: str  # The owner is a function, a method or a constant.
    node: Any  # The node is a statement without a block, or an expression that heads one.
    lines: range  # This is empty for code that runs on import.


def prints_or_logs(node: ast.AST) -> bool:
    """Whether it prints or logs. That is for people, so no law is expected to notice a change."""
    return isinstance(node, ast.Call) and bool(_TALKING.fullmatch(ast.unparse(node.func)))


def _blocks(node: ast.stmt) -> list[ast.stmt]:
    arms = [*getattr(node, "cases", ()), *getattr(node, "handlers", ())]
    own = [x for name in ("body", "orelse", "finalbody") for x in getattr(node, name, ())]
    return own + [x for arm in arms for x in arm.body]


def _does_nothing(node: ast.stmt) -> bool:
    """Whether it is a docstring, a declaration, or the stub of an abstract method."""
    match node:
        case ast.Expr(ast.Constant()) | ast.Pass() | ast.Global() | ast.Nonlocal():
            return True
        case ast.Raise(ast.expr() as error):
            return ast.unparse(error).startswith("NotImplementedError")
    return False


def _heads(node: ast.stmt) -> list[Any]:
    """Return the code of a statement that lies outside its blocks. Annotations are not code."""
    if not _blocks(node):
        return [node.value if isinstance(node, ast.AnnAssign) else node]
    heads = [getattr(node, name, None) for name in ("test", "iter", "subject")]
    heads += [each.context_expr for each in getattr(node, "items", ())]
    return heads + [part for arm in getattr(node, "cases", ()) for part in (arm.pattern, arm.guard)]


def _inside(owner: str, statements: list[ast.stmt]) -> Iterator[MutationSite]:
    for node in statements:
        if not _does_nothing(node):
            for head in filter(None, _heads(node)):
                yield MutationSite(
                    owner, head, range(min(node.lineno, head.lineno), head.end_lineno + 1)
                )
            yield from _inside(owner, _blocks(node))


def _is_under_test(node: Definition) -> bool:
    marks = " ".join(map(ast.unparse, node.decorator_list))
    return not node.name.startswith("test_") and not re.search(r"\b(law|law_set|overload)\b", marks)


def _is_a_constant(name: str, value: ast.expr) -> bool:
    called = ast.unparse(value.func) if isinstance(value, ast.Call) else ""
    is_type = isinstance(value, ast.Subscript) or called.endswith(("TypeVar", "NewType"))
    return not (is_type or name.startswith("__") or name == "TYPE_CHECKING")


def sites_in(statements: list[ast.stmt], prefix: str = "") -> Iterator[MutationSite]:
    """Yield the mutation sites in the body of a module or a class."""
    for node in statements:
        match node:
            case ast.FunctionDef(name, given, body) | ast.AsyncFunctionDef(name, given, body):
                if _is_under_test(node):
                    defaults = filter(None, (*given.defaults, *given.kw_defaults))
                    yield from (MutationSite(prefix + name, each, range(0)) for each in defaults)
                    yield from _inside(prefix + name, body)
            case ast.ClassDef(name, body=body):
                yield from sites_in(body, f"{prefix}{name}.")
            case ast.Assign([ast.Name(name)], value) | ast.AnnAssign(
                ast.Name(name), _, ast.expr() as value
            ):
                if _is_a_constant(name, value):
                    yield MutationSite(prefix + name, value, range(0))
            case ast.If(test, _, otherwise) if re.search(
                "TYPE_CHECKING|__main__", ast.unparse(test)
            ):
                yield from sites_in(otherwise, prefix)
            case _:
                yield from sites_in(_blocks(node), prefix)
