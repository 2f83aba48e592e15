"""Whether a case on which a law returned nothing has checked anything."""

import ast
import inspect
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from enum import Enum, auto
from functools import cache
from itertools import islice
from types import CodeType, FrameType
from typing import Any

from laws._engine.language.errors import is_machinery
from laws._engine.language.law import Law
from laws._engine.language.syntax import node_of, statements_of, tree_of

from .watching import Interest, watching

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
    """Yield the lines of each `assert`, and of each test that guards a `pytest.fail` or the
    like.
    """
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
    """Return the lines of each `return f(x)`, where None may stand for "no"."""
    nodes = [x for x in ast.walk(node_of(law.code) or ast.Pass()) if isinstance(x, ast.stmt)]
    answers = [x for x in nodes if isinstance(x, ast.Return) and _may_pass_on_none(x.value)]
    lines = {n for each in answers for n in range(each.lineno, (each.end_lineno or 0) + 1)}
    return frozenset(lines - {each.lineno for each in nodes if each not in answers})


@cache
def always_asserts(law: Law) -> bool:
    """Whether its text shows that no call ends before an `assert`."""
    node = node_of(law.code) if getattr(law.function, "__code__", None) is law.code else None
    for statement in statements_of(node) if node and not _answering_lines(law) else ():
        if isinstance(statement, ast.Assert):
            return True
        if any(isinstance(each, ast.Return) for each in ast.walk(statement)):
            break
    return False


def _calls_for_checks(node: ast.AST | None) -> Iterator[ast.AST]:
    """Yield the parts of an expression whose results nothing uses, or that are only passed on."""
    if node is None:
        return
    yield node
    parts: Iterable[ast.AST] = ()
    match node:
        case ast.IfExp(_, yes, no):
            parts = yes, no
        case ast.BoolOp(_, values):
            parts = values[-1:]
        case (
            ast.Await(value) | ast.YieldFrom(value) | ast.ListComp(value) | ast.GeneratorExp(value)
        ):
            parts = [value]
        case ast.Tuple(items) | ast.List(items):
            parts = items
        case ast.Call(_, arguments):
            parts = (each for each in arguments if isinstance(each, ast.GeneratorExp))
    for part in parts:
        yield from _calls_for_checks(part)


@cache
def _ends_of_calls_for_checks(filename: str) -> frozenset[tuple[int, int]]:
    found: list[Any] = []
    for node in ast.walk(tree_of(filename)):
        match node:
            case ast.Expr(value) | ast.Return(ast.expr() as value) | ast.Lambda(_, value):
                found += _calls_for_checks(value)
            case ast.Assign(_, ast.Call() as call) if _called(call).startswith(_CHECKERS):
                found.append(call)  # It may be kept, as in `caught = pytest.raises(…)`.
            case ast.With(items) | ast.AsyncWith(items):
                found += [node, *(each.context_expr for each in items)]
    return frozenset((each.end_lineno, each.end_col_offset) for each in found)


@cache
def _calls_for_a_result(code: CodeType, instruction: int) -> bool:
    """Whether the call at this instruction is made for what it returns."""
    if is_machinery(code.co_filename) or code.co_flags & inspect.CO_VARARGS:
        return False  # A library or a decorator only passes the call on.
    _, line, _, column = next(islice(code.co_positions(), instruction // 2, None))
    ends = _ends_of_calls_for_checks(code.co_filename)
    return bool(ends) and column is not None and (line, column) not in ends


def _is_called_for_checks(frame: FrameType, law: CodeType) -> bool:
    """Whether every call from the law down to this frame is made for its checks.

    An assert in a function that is called for its result belongs to the code under test.
    """
    for_a_result = False
    while frame.f_code is not law:
        if frame.f_back is None:
            return True  # It is in a decorator around the law.
        frame = frame.f_back
        for_a_result = for_a_result or _calls_for_a_result(frame.f_code, frame.f_lasti)
    return not for_a_result


class Reached(Enum):
    NO_ASSERT = auto()
    AN_ASSERT = auto()
    # A `return f(x)` came after it, which gave None and asserted nothing.
    AN_EARLIER_ASSERT = auto()


@cache
def _interest(law: Law) -> Interest:
    own, answering = law.code, _answering_lines(law)

    # A library's own asserts say nothing of the law, though a law may be installed among them.
    @cache
    def is_theirs(file: str) -> bool:
        return file == own.co_filename or not is_machinery(file)

    return Interest(
        is_theirs,
        lambda code, n: n in _checking_lines(code.co_filename) or (code is own and n in answering),
        lambda code: code.co_name.startswith(_CHECKERS) and not is_theirs(code.co_filename),
    )


def reaches_an_assert(law: Law, call: Callable[[], object]) -> Reached:
    """Whether `call` runs an `assert`, or a helper such as `assert_equal` or `pytest.raises`."""
    reached, earlier, answering, own = False, False, _answering_lines(law), law.code
    interest = _interest(law)

    def has_seen_enough(frame: FrameType) -> bool:
        nonlocal reached, earlier, answering
        file = frame.f_code.co_filename
        if frame.f_code is own and frame.f_lineno in answering:
            reached, earlier, answering = False, reached, frozenset()
        checks = not interest.file(file) or frame.f_lineno in _checking_lines(file)
        reached = reached or (checks and _is_called_for_checks(frame, own))
        return reached and not answering

    # The run that counts has passed; this one only looks.
    with watching(interest, has_seen_enough), suppress(Exception):
        call()
    if reached:
        return Reached.AN_ASSERT
    return Reached.AN_EARLIER_ASSERT if earlier else Reached.NO_ASSERT
