"""Whether a case on which a law returned nothing has checked anything."""

import ast
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from enum import Enum, auto
from functools import cache
from types import FrameType
from typing import Any

from laws._engine.language.errors import is_machinery
from laws._engine.language.law import Law
from laws._engine.language.syntax import node_of, statements_of, tree_of

_CHECKERS = ("assert", "raises", "warns", "deprecated_call")


def _called(node: ast.AST | None) -> str:
    node = node.func if isinstance(node, ast.Call) else node
    return str(getattr(node, "attr", None) or getattr(node, "id", ""))


def _fails(block: list[ast.stmt]) -> bool:
    return any(
        (isinstance(each, ast.Raise) and _called(each.exc) == "AssertionError")
        or (isinstance(each, ast.Expr) and _called(each.value) == "fail")
        for each in block
    )


def _checks(tree: ast.AST) -> Iterator[int]:
    """The lines of each `assert`, and of each test that guards a `pytest.fail` or the like."""
    for node in ast.walk(tree):
        match node:
            case ast.Assert(test):
                yield from range(test.lineno, (test.end_lineno or 0) + 1)
            case ast.If(test, body, orelse) if _fails(body + orelse):
                yield from range(test.lineno, (test.end_lineno or 0) + 1)
            case ast.Try(body, handlers, orelse) if _fails(
                [*body, *orelse, *(each for handler in handlers for each in handler.body)]
            ):
                yield body[0].lineno


@cache
def _checking_lines(filename: str) -> frozenset[int]:
    return frozenset(_checks(tree_of(filename)))


def _may_pass_on_none(value: ast.expr | None) -> bool:
    """Whether it may come to None without saying so."""
    if isinstance(value, ast.IfExp):
        parts = value.body, value.orelse
        return any(map(_may_pass_on_none, parts)) and "None" not in map(ast.unparse, parts)
    plain = value is None or isinstance(value, ast.Constant | ast.Compare | ast.UnaryOp)
    return not plain and _called(value) not in ("equal", "calculation", "all", "any")


@cache
def _answering_lines(law: Law) -> frozenset[int]:
    """Those of each `return f(x)`, where None may stand for "no"."""
    nodes = [x for x in ast.walk(node_of(law.code) or ast.Pass()) if isinstance(x, ast.stmt)]
    answers = [x for x in nodes if isinstance(x, ast.Return) and _may_pass_on_none(x.value)]
    lines = {n for each in answers for n in range(each.lineno, (each.end_lineno or 0) + 1)}
    return frozenset(lines - {each.lineno for each in nodes if each not in answers})


def always_asserts(law: Law) -> bool:
    """Whether its text shows that no call ends before an `assert`."""
    node = node_of(law.code) if getattr(law.function, "__code__", None) is law.code else None
    for statement in statements_of(node) if node and not _answering_lines(law) else ():
        if isinstance(statement, ast.Assert):
            return True
        if any(isinstance(each, ast.Return) for each in ast.walk(statement)):
            break
    return False


class Reached(Enum):
    NO_ASSERT = auto()
    AN_ASSERT = auto()
    AN_EARLIER_ASSERT = auto()  # and then a `return f(x)`, which gave None and asserted nothing


def reaches_an_assert(law: Law, call: Callable[[], object]) -> Reached:
    """Whether `call` runs an `assert`, or a helper such as `assert_equal` or `pytest.raises`."""
    reached, earlier, answering, own = False, False, _answering_lines(law), law.code

    def trace(frame: FrameType, event: str, _: object) -> Any:
        nonlocal reached, earlier, answering
        file = frame.f_code.co_filename
        if event == "line" and frame.f_code is own and frame.f_lineno in answering:
            reached, earlier, answering = False, reached, frozenset()
        # A library's own asserts say nothing of the law, though a law may be installed among them.
        theirs = file == own.co_filename or not is_machinery(file)
        if theirs:
            reached = reached or (event == "line" and frame.f_lineno in _checking_lines(file))
        else:
            reached = reached or frame.f_code.co_name.startswith(_CHECKERS)
        if reached and not answering:
            sys.settrace(None)
        return trace if theirs and (not reached or frame.f_code is own) else None

    previous = sys.gettrace()
    sys.settrace(trace)
    try:
        with suppress(Exception):  # the run that counts has passed; this one only looks
            call()
    finally:
        sys.settrace(previous)
    if reached:
        return Reached.AN_ASSERT
    return Reached.AN_EARLIER_ASSERT if earlier else Reached.NO_ASSERT
