"""Run in Python the values that Z3 offers against a law."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any, cast

from hypothesis import Phase

from laws._engine.checker.hypothesis_settings import SearchOptions
from laws._engine.checker.profiles import PROFILES
from laws._engine.checker.result import Result
from laws._engine.checker.verdict import check
from laws._engine.inputs.shrinking import shrink
from laws._engine.inputs.spaces import Numbers, Product
from laws._engine.language import shapes
from laws._engine.language.domains import LARGEST_NAT
from laws._engine.language.law import Law
from laws._engine.language.membership import belongs
from laws._engine.logic.evaluation import to_python
from laws._engine.processes.fork import CAN_FORK, JobLimits, Send, answers
from laws._engine.reader.formulas import Goal, formula_of
from laws._engine.reader.state import Typed

from ..efforts import Effort
from ..queries import Solver
from ..search import Search, Task

_SECONDS, _MEMORY = 2, 2**30  # Z3 may offer a number that takes for ever.
_SHRINKS = 150  # This is enough to halve a few numbers of twenty digits down to nothing.


class Refuted(Exception):
    def __init__(self, result: Result) -> None:
        self.result = result


def _is_within_limits(shape: shapes.Shape, value: Any) -> bool:
    """Whether a value is within its `UpTo` and the highest order, past which no law is run."""
    for each in shapes.within(shape):
        if isinstance(each, shapes.Integer | shapes.Collection):
            limit = PROFILES["default"].order if getattr(each, "order", False) else each.up_to
            size = abs(value) if type(value) is int else len(value) if each is shape else None
            may_pass_it = each is not shape or (size or 0) > (limit or 0)
            if limit not in (None, LARGEST_NAT) and may_pass_it:
                return False
    return True


def _run(law: Law, values: Mapping[str, Any], send: Send) -> None:
    numbers = {n: x for n, x in law.shapes.items() if isinstance(x, shapes.Integer)}

    def fails(chosen: tuple[int, ...]) -> bool:
        pinned = replace(law, pins=[{**values, **dict(zip(numbers, chosen, strict=True))}])
        options = SearchOptions(phases=(Phase.explicit,))
        result = check(pinned, None, PROFILES["quick"], options, audits=False)
        failed = result.counterexample and result.raised not in ("RecursionError", "MemoryError")
        if failed:
            send(result)
        return bool(failed)

    if fails(first := tuple(values[name] for name in numbers)):
        shrink(Product([Numbers(x.low, x.high) for x in numbers.values()]), first, fails, _SHRINKS)


def refutation(law: Law, goal: Goal, solver: Solver, effort: Effort) -> Result | None:
    given = formula_of(law).probes[-1].arguments
    inputs = {name: each for name, each in given.items() if type(each) is Typed}
    carriers = any(isinstance(each, shapes.Every) for each in law.shapes.values())
    found = solver.guess(
        goal.conclusion, [goal.premise], [each.term for each in inputs.values()], effort
    )
    if found is None or carriers or not CAN_FORK:
        return None
    try:
        values = {
            name: to_python(x, inputs[name].type) for name, x in zip(inputs, found, strict=True)
        }
    except (ValueError, OverflowError):  # A number may be no character.
        return None
    for name, value in values.items():
        if not (belongs(value, law.shapes[name]) and _is_within_limits(law.shapes[name], value)):
            return None
    [answer] = answers([partial(_run, law, values)], JobLimits(_MEMORY, _SECONDS))
    return cast(Result | None, answer.value)


def counterexample(search: Search, task: Task, effort: Effort) -> None:
    """End the whole search, if the law turns out to be false."""
    law = task.refutable
    if law and (result := refutation(law, task.goal, search.theory.solver, effort)):
        raise Refuted(result)
