"""Why a case failed, in the paper's terms."""

import re
from collections import deque
from collections.abc import Callable, Iterator, Sized
from dataclasses import is_dataclass
from enum import Enum
from functools import partial
from numbers import Number, Rational
from typing import Any

from laws._engine.inputs import printing
from laws._engine.inputs.printing import abbreviate
from laws._engine.language import equality, shapes
from laws._engine.language.claims import Calculation, Equation
from laws._engine.language.equality import is_array, paired_parts, same
from laws._engine.language.errors import MalformedLaw, authors_frame, describe, display_path
from laws._engine.language.law import Law
from laws._engine.language.values import Stream

from .pins import named
from .trial import DEEP, Failure

Show = Callable[[Any], str]
_DEEPEST = 50  # A value may hold itself.


def _first_difference(left: Any, right: Any, show: Show) -> list[str]:
    if type(left) is not type(right):
        return [f"the left is of type {type(left).__name__}, the right {type(right).__name__}"]
    if not isinstance(left, tuple | list | str | bytes):
        return []
    for i, (ours, theirs) in enumerate(zip(left, right, strict=False)):
        if _differ(ours, theirs):
            return [f"first difference at index {i}: {show(ours)} against {show(theirs)}"]
    shorter = min(len(left), len(right))
    return [f"first difference at index {shorter}: lengths {len(left)} against {len(right)}"]


def _differ(left: Any, right: Any) -> bool:
    """Compare as a container does its elements, where one object is always equal to itself."""
    try:
        return left is not right and not same(left, right)
    except Exception:
        return True


def _parts(left: Any, right: Any) -> Iterator[tuple[str, Any, Any]]:
    if isinstance(left, str | bytes | deque) and type(left) is type(right):
        return paired_parts([*left], [*right]) if len(left) > 1 else iter(())
    if is_array(left) or is_array(right):
        return paired_parts(*(x.tolist() if is_array(x) else x for x in (left, right)))
    if type(left) is type(right) and not is_dataclass(left) and getattr(left, "__dict__", None):
        pairs = paired_parts(vars(left), vars(right))
        return ((f".{key[2:-2]}", x, y) for key, x, y in pairs if not isinstance(left, Enum))
    return paired_parts(left, right)


def _shape(value: Any) -> Any:
    return getattr(value, "shape", None) if is_array(value) else None


def _innermost(left: Any, right: Any) -> tuple[str, Any, Any]:
    """Return the way to the first place where two values differ, and what they have there."""
    way = ""
    for _ in range(_DEEPEST):
        found = next((x for x in _parts(left, right) if _differ(x[1], x[2])), None)
        if not found or len({_shape(left), _shape(right)} - {None}) > 1:
            break
        way, left, right = way + found[0], found[1], found[2]
    return way, left, right


def _is_nan(value: Any) -> bool:
    return (
        isinstance(value, Number)
        and not isinstance(value, Rational)
        and "nan" in str(value).lower()
    )


def _is_keyed(*values: Any) -> bool:
    return all(isinstance(each, set | frozenset | dict) for each in values)


def _how_they_differ(left: Any, right: Any, show: Show) -> str:
    if _is_nan(left) and _is_nan(right):
        return "both are NaN, which is not equal to itself; leave it out with a premise or a bound"
    if None not in (sizes := [_shape(left), _shape(right)]) and sizes[0] != sizes[1]:
        return f"shape {sizes[0]} against {sizes[1]}"
    # A long value is printed with a gap, in which the difference may lie.
    if show(left) != show(right) and not (_is_keyed(left, right) and "…" in show(left)):
        return f"{show(left)} against {show(right)}"
    if type(left) is not type(right):
        names = [f"{type(x).__module__}.{type(x).__qualname__}" for x in (left, right)]
        return f"type {names[0]} against {names[1]}"
    if _is_keyed(left, right) and (odd := set(left) ^ set(right)):
        return f"only one side has {min(map(show, odd))}"
    if isinstance(left, Sized) and len(left) != len(right):
        return f"lengths {len(left)} against {len(right)}"
    if type(left) is int:
        return f"they differ by {show(left - right)}"
    if not any("__eq__" in vars(each) for each in type(left).__mro__[:-1]):
        return f"{type(left).__name__} has no __eq__, so an object is equal only to itself"
    return f"they print alike, but {type(left).__name__}'s == says that they differ"


def _sides(left: Any, right: Any, show: Show) -> list[str]:
    lines = [f"left:  {show(left)}", f"right: {show(right)}"]
    if isinstance(left, Stream) and isinstance(right, Stream):
        left, right = left.take(DEEP), right.take(DEEP)
    lines += _first_difference(left, right, show)
    way, ours, theirs = _innermost(left, right)
    said = _how_they_differ(ours, theirs, show)
    in_plain_sight = said == f"{show(ours)} against {show(theirs)}" and (
        not way or any(line.endswith(said) for line in lines[2:])
    )
    if in_plain_sight:
        return lines
    location = (
        f"index {way[1:-1]}" if re.fullmatch(r"\[\d+\]", way) and not _is_keyed(left) else way
    )
    return [*lines, f"at {location}: {said}" if way else said]


def _raised(error: BaseException) -> list[str]:
    if isinstance(error, MalformedLaw):
        return [str(error)]
    lines = [abbreviate(describe(error), 400)]
    if isinstance(error, RecursionError):
        lines.append("a far higher recursion limit did not help")
    if frame := authors_frame(error):
        lines.append(f"at {display_path(frame.filename)}:{frame.lineno}: {frame.line}")
    return lines


def _cause(law: Law, failure: Failure, show: Show) -> list[str]:
    claim = failure.claim
    if failure.raised is not None:
        return _raised(failure.raised)
    if isinstance(claim, Equation):
        return _sides(claim.left, claim.right, show)
    if isinstance(claim, Calculation) and (step := claim.wrong_step):
        sides = _sides(claim.lines[step - 1], claim.lines[step], show)
        said = claim.reasons[step - 1].said(has_a_premise=law.when is not None)
        return [f"step {step} ({said}) is wrong", *sides]
    return ["the law returned False"]


def explain(law: Law, failure: Failure) -> list[str]:
    equality.depth = DEEP
    # A law about `tuple[X, ...]` uses tuples as the paper's lists, unless it has pairs as well.
    parts = shapes.within(*law.shapes.values())
    has_lists = any(isinstance(x, shapes.Collection) and x.container is tuple for x in parts)
    has_pairs = any(isinstance(x, shapes.Fixed) for x in parts)
    show = partial(printing.show, as_lists=has_lists and not has_pairs)
    inputs = [f"{name} = {show(value)}" for name, value in named(law, failure.case).items()]
    return inputs + _cause(law, failure, show)
