"""Prove `f(xs) = f(ys)` from `xs = ys`, if tests pass that."""

from collections.abc import Mapping
from dataclasses import replace

from laws._engine.logic import terms
from laws._engine.logic.symbols import Function
from laws._engine.reader.formulas import Goal

from ..cases import Found, in_one_case
from ..efforts import Effort
from ..search import Purpose, Search, Task


def by_way_of(
    search: Search, goal: Goal, parts: Mapping[Goal, Found], effort: Effort
) -> Found | None:
    """Close a goal that follows at once from others, and name its method after the first."""
    for each in parts.items():
        search.keep(*each)
    known, folded = [each.claim for each in parts], {op for op, _ in search.theory.recursions}
    plan = in_one_case(goal, known, lemmas=[(each, {}) for each in parts], folded=folded)
    method = next(iter(parts.values())).plan.method
    return search.follow([plan._replace(method=method)], effort)


def congruence(search: Search, task: Task, effort: Effort) -> Found | None:
    goal = task.goal
    left, right = goal.conclusion.args if goal.conclusion.op == "=" else (terms.TRUE,) * 2
    if not (isinstance(left.op, Function) and terms.signature(left) == terms.signature(right)):
        return None
    differing = [(x, y) for x, y in zip(left.args, right.args, strict=True) if x != y]
    if len(differing) != 1 or not terms.is_ground(goal.premise):
        return None
    inner = replace(goal, conclusion=terms.equals(*differing[0]))
    found = search.shared.sampler.passes(inner) and search.prove(Purpose.UNHINTED, Task(inner))
    if not found:
        return None
    search.learn([inner])  # it may also show that nothing raises
    return by_way_of(search, goal, {inner: found}, effort)
