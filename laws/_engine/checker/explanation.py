"""Why a case failed, in the paper's terms."""

from collections.abc import Callable
from functools import partial
from typing import Any

from laws._engine.inputs import printing
from laws._engine.inputs.printing import abbreviate
from laws._engine.language import equality, shapes
from laws._engine.language.claims import Calculation, Equation
from laws._engine.language.equality import same
from laws._engine.language.errors import MalformedLaw, authors_frame, describe, display_path
from laws._engine.language.law import Law
from laws._engine.language.values import Stream

from .pins import named
from .trial import DEEP, Failure

Show = Callable[[Any], str]


def _first_difference(left: Any, right: Any, show: Show) -> list[str]:
    if isinstance(left, Stream) and isinstance(right, Stream):
        left, right = left.take(DEEP), right.take(DEEP)
    if type(left) is not type(right):
        return [f"the left is of type {type(left).__name__}, the right {type(right).__name__}"]
    if not isinstance(left, tuple | list | str):
        return []
    for i, (ours, theirs) in enumerate(zip(left, right, strict=False)):
        if not same(ours, theirs):
            return [f"first difference at index {i}: {show(ours)} against {show(theirs)}"]
    shorter = min(len(left), len(right))
    return [f"first difference at index {shorter}: lengths {len(left)} against {len(right)}"]


def _sides(left: Any, right: Any, show: Show) -> list[str]:
    return [f"left:  {show(left)}", f"right: {show(right)}", *_first_difference(left, right, show)]


def _raised(error: BaseException) -> list[str]:
    if isinstance(error, MalformedLaw):
        return [str(error)]
    lines = [abbreviate(describe(error), 400)]
    if isinstance(error, RecursionError):
        lines.append("a far higher recursion limit did not help")
    if frame := authors_frame(error):
        lines.append(f"at {display_path(frame.filename)}:{frame.lineno}: {frame.line}")
    return lines


def _cause(failure: Failure, show: Show) -> list[str]:
    claim = failure.claim
    if failure.raised is not None:
        return _raised(failure.raised)
    if isinstance(claim, Equation):
        return _sides(claim.left, claim.right, show)
    if isinstance(claim, Calculation) and (step := claim.wrong_step):
        sides = _sides(claim.lines[step - 1], claim.lines[step], show)
        return [f"step {step} ({claim.reasons[step - 1]}) is wrong", *sides]
    return ["the law returned False"]


def explain(law: Law, failure: Failure) -> list[str]:
    equality.depth = DEEP
    # A law about `tuple[X, ...]` uses tuples as the paper's lists, unless it has pairs as well.
    parts = shapes.within(*law.shapes.values())
    has_lists = any(isinstance(x, shapes.Collection) and x.container is tuple for x in parts)
    has_pairs = any(isinstance(x, shapes.Fixed) for x in parts)
    show = partial(printing.show, as_lists=has_lists and not has_pairs)
    inputs = [f"{name} = {show(value)}" for name, value in named(law, failure.case).items()]
    return inputs + _cause(failure, show)
