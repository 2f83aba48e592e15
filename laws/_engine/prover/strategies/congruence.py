"""Prove `f(xs) = f(ys)` from `xs = ys`, if tests pass that."""

from collections.abc import Sequence
from dataclasses import replace

from laws._engine.logic import terms
from laws._engine.logic.symbols import Function
from laws._engine.reader.formulas import Goal

from ..cases import Found, Use, at_values, in_one_case
from ..efforts import Effort
from ..search import Purpose, Search, Task


def by_way_of(
    search: Search, goal: Goal, other: Goal, found: Found, effort: Effort, also: Sequence[Use] = ()
) -> Found | None:
    """Close a goal that follows at once from another, and name its method after that one."""
    search.keep(other, found)
    lemmas, folded = [(other, {}), *also], {op for op, _ in search.theory.recursions}
    plan = in_one_case(goal, [at_values(*x) for x in lemmas], lemmas=lemmas, folded=folded)
    return search.follow([plan._replace(method=found.plan.method)], effort)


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
    search.learn([inner])  # It may also show that nothing raises.
    return by_way_of(search, goal, inner, found, effort)
