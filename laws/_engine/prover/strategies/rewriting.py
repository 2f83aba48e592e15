"""Prove a goal with no induction, from the definitions and the lemmas at hand."""

from ..cases import Found, Plan, in_one_case
from ..efforts import Effort
from ..search import Search, Task


def without_induction(task: Task) -> list[Plan]:
    return (
        []
        if task.induct or task.along
        else [in_one_case(task.goal, [])._replace(method="rewriting")]
    )


def rewriting(search: Search, task: Task, effort: Effort) -> Found | None:
    return search.follow(without_induction(task), effort)


def as_planned(search: Search, task: Task, effort: Effort) -> Found | None:
    """Follow the plan that comes with the task."""
    return search.follow([task.plan] if task.plan else [], effort)
