"""Choose among the inductions, where there is not the work to try them all."""

from laws._engine.language import extensions
from laws._engine.logic import terms
from laws._engine.logic.terms import Term

from ..cases import Found, Plan
from ..efforts import Effort
from ..loops.loop_rules import in_two_stretches
from ..loops.normal_form import loop_of
from ..search import Search, Task
from ..theory.definitions import Theory
from .recursion_induction import recursion_plans
from .structural_induction import from_the_right, structural_plans

_MOST_LIKELY = 3  # Few goals have more variables that a function goes down.


def likely_plans(task: Task, theory: Theory) -> list[Plan]:
    """Return one induction for each variable that a function goes down."""
    calls = [x for x in terms.subterms(task.goal.claim) if terms.is_function(x)]
    # Defining clauses need the patterns `1 + n` and `x : xs`.
    modelled = (x for x in calls if x.op in extensions.MEMBERS and x.op != "length")
    matched = terms.variables_in(*modelled)
    named = (x for x in calls if isinstance(x.op, str))
    lists = [v for x in named for v in (x.args[:1] if x.op == "append" else x.args)]
    along = [x for x in recursion_plans(task, theory) if x.variable not in matched]
    structural = structural_plans(task)
    plain = [x for x in structural if x.measure[0].natural or x.variable in lists]
    first: dict[Term | None, Plan] = {}
    for plan in (*along, *plain):
        first.setdefault(plan.variable, plan)
    hinted = structural if task.induct else []
    return list(first.values())[:_MOST_LIKELY] or hinted


def likely_inductions(search: Search, task: Task, effort: Effort) -> Found | None:
    return search.follow(likely_plans(task, search.theory), effort)


def plans_from_the_right(task: Task, theory: Theory) -> list[Plan]:
    """Return an induction from the right, if a loop carries a state along, as `foldl` does."""
    for call in terms.parts_in(task.goal.conclusion):
        recursion = theory.recursions.get(terms.signature(call))
        loop = recursion and loop_of(recursion.definition)
        xs = (
            recursion
            and loop
            and any(in_two_stretches(loop))
            and recursion.at(loop.source[0], call)
        )
        if xs and xs in task.variables:
            return [from_the_right(task.goal, xs)]
    return []
