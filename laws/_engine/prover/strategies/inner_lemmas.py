"""Prove lemmas about the functions that a goal leads to, before any about the goal itself."""

from laws._engine.logic import terms
from laws._engine.logic.terms import Term

from ..cases import Found
from ..efforts import Effort
from ..guessing.totals import kept_totals, signs, totals_in
from ..lemmas.library import known_pointwise
from ..search import Purpose, Search, Task
from ..theory.definitions import Theory
from .induction import likely_plans
from .rewriting import without_induction

_MOST_FUNCTIONS = 10


def calls_under(claim: Term, theory: Theory) -> list[Term]:
    """Return a call of each function that a claim leads to, those that others call first."""
    calls: dict[object, Term] = {}
    parts = terms.parts_in(claim)
    for each in parts:
        key = terms.signature(each)
        if (recursion := theory.recursions.get(key)) and key not in calls:
            calls[key] = each
            parts += terms.parts_in(recursion.at(recursion.definition.body, each))
    order = [*theory.recursions]
    return sorted(calls.values(), key=lambda x: order.index(terms.signature(x)))[:_MOST_FUNCTIONS]


def learnt(search: Search, purpose: Purpose, task: Task) -> bool:
    """Prove a lemma unless that is done, and have it at hand from now on."""
    goal = task.goal
    if goal not in search.proved and (found := search.prove(purpose, task)):
        search.keep(goal, found)
        search.learn([goal])
    return goal in search.proved


def totals_and_signs(search: Search, task: Task, effort: Effort) -> Found | None:
    claim, theory, known = task.goal.claim, search.theory, len(search.proved)
    totals, sampler = totals_in(claim, theory), search.shared.sampler
    for call in calls_under(claim, theory):
        if call.op not in known_pointwise():  # The library has the lemmas of these.
            for lemma in (*kept_totals(totals, call, sampler), *signs(call, sampler)):
                learnt(search, Purpose.GUESS, Task(lemma))
    if len(search.proved) == known:
        return None
    return search.follow([*without_induction(task), *likely_plans(task, theory)], effort)
