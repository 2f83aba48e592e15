"""Prove that a fold from the left and a fold from the right build the same list.

This is the second duality theorem: they agree if their steps commute, and agree on one item.
"""

from itertools import permutations

from laws._engine.logic import terms
from laws._engine.logic.terms import TRUE, Term, equals, substitute

from ..cases import Found, for_all_values
from ..efforts import Effort
from ..search import Purpose, Search, Task
from .constructions import learn_homomorphisms, steps_commute
from .inner_lemmas import learnt
from .structural_induction import from_the_right, structural_plan, with_lemmas_in_its_step


def _step(search: Search, side: Term, xs: Term, longer: Term, so_far: Term) -> Term | None:
    """Return a side at a longer list, if that is in terms of what it is at this one."""
    simplify = search.simplifier(with_the_library=True)
    step = substitute(simplify(substitute(side, {xs: longer})), {simplify(side): so_far})
    own = terms.variables_of(step)
    return step if so_far in own and xs not in own else None


def two_folds(search: Search, task: Task, effort: Effort) -> Found | None:
    goal = task.goal
    sides = goal.conclusion.args if goal.conclusion.op == "=" else ()
    lists = [v for v in task.variables if v.type.name == "tuple"]
    if not (sides and sides[0].type.name == "tuple" and len(lists) == 1 and goal.premise == TRUE):
        return None
    [xs], so_far = lists, terms.variable("xs", sides[0].type, "of a construction")
    plan = structural_plan(goal, xs)
    in_front = plan.cases[-1].patterns[xs]
    last = terms.variable("y", xs.type.args[0], "of a fold")
    at_the_end = terms.append(xs, terms.cons(last, terms.nil(last.type)))
    for right, left in permutations(sides):
        outer, inner = (
            _step(search, right, xs, in_front, so_far),
            _step(search, left, xs, at_the_end, so_far),
        )
        if not (outer and inner):
            continue
        both = (substitute(x, {so_far: y}) for x, y in ((outer, inner), (inner, outer)))
        commuting = for_all_values(TRUE, equals(*both))
        if not search.shared.sampler.passes(commuting):
            return None
        learn_homomorphisms(search, commuting.conclusion)
        obeyed = equals(substitute(right, {xs: at_the_end}), substitute(inner, {so_far: right}))
        lemma = for_all_values(TRUE, obeyed)
        plan = with_lemmas_in_its_step(structural_plan(lemma, xs), [(commuting, {so_far: right})])
        if steps_commute(search, commuting, [so_far]) and learnt(
            search, Purpose.CALCULATION, Task(lemma, plan=plan)
        ):
            return search.prove(Purpose.CALCULATION, Task(goal, plan=from_the_right(goal, xs)))
    return None
