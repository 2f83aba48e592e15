"""Assume the goal at the values which a function's own calls lead to.

That the measure is smaller there is part of each hypothesis, so a poor choice can do no harm.
"""

from collections.abc import Iterator
from itertools import islice

from laws._engine.kernel.certificate import Hypothesis, Measure
from laws._engine.kernel.formulas import recursive_calls
from laws._engine.logic import terms
from laws._engine.logic.terms import INT, Term
from laws._engine.reader.formulas import Goal

from ..cases import Change, Found, Plan, Stuck, in_one_case
from ..efforts import Effort
from ..instantiation.triggers import bindable
from ..search import Search, Task
from ..theory.definitions import Theory
from ..theory.operations import functions_in
from ..theory.termination import Recursion


def _change(recursion: Recursion, call: Term, inner: Term) -> Change:
    """Return what a recursive call does to the variables that its function is applied to."""
    pairs = reversed(list(zip(call.args, inner.args, strict=True)))
    change = {v: recursion.at(new, call) for v, new in pairs if v.is_variable}
    return {v: new for v, new in change.items() if new != v}


def _outline(goal: Goal, theory: Theory, measure: Measure) -> Stuck | None:
    """Unfold a call that splits its list by some other rule than the list's own constructors.

    Rewriting cannot tell that the parts are shorter, so here the hypotheses take it for granted.
    """
    for call in terms.subterms(goal.conclusion):
        recursion = theory.recursions.get(terms.signature(call))
        if not (recursion and recursion.divides_a_list and measure == recursion.measure_at(call)):
            continue
        given, results = [goal.premise], Change()
        for inner, condition in recursive_calls(recursion.definition):
            name = f"{recursion.definition.name}.result"
            result = terms.variable(name, call.type, f"of a part {len(results)}")
            results.setdefault(recursion.at(inner, call), result)
            assumed = terms.instance(goal.claim, _change(recursion, call, inner))
            given.append(terms.implies(recursion.at(condition, call), assumed))
        body = recursion.at(recursion.definition.body, call)
        parts = (*given, terms.substitute(goal.conclusion, {call: body}))
        *given, claim = (terms.substitute(each, results) for each in parts)
        return Stuck(tuple(given), claim, {v: old for old, v in results.items()})
    return None


def _hypotheses(goal: Goal, measure: Measure, change: Change, wide: bool) -> Iterator[Hypothesis]:
    """Yield the goal after a change, and if `wide` for all values of what is not measured too."""
    yield Hypothesis(change)
    if wide:
        measured = terms.variables_in(*measure)
        # Each is under a name that the new values cannot mention.
        others = {v: v.marked(".any") for v in goal.variables if v not in measured}
        step = {v: new for v, new in change.items() if v in measured}
        bound = bindable(list(others.values()), terms.instance(goal.claim, step | others))
        yield Hypothesis(step | {v: new for v, new in others.items() if new in bound}, bound)


def recursion_plans(task: Task, theory: Theory, *, wide: bool = True) -> Iterator[Plan]:
    goal, names, changes = task.goal, dict[Measure, tuple[str, Term]](), list[Change]()
    for call in task.along or (terms.parts_in(goal.claim) if task.variables else ()):
        recursion = theory.recursion_of(call)
        if recursion and set(goal.variables).issuperset(terms.variables_of(call)):
            inner = [x for x, _ in recursive_calls(recursion.definition)]
            changes += [_change(recursion, call, each) for each in inner]
            names[recursion.measure_at(call)] = recursion.definition.name.partition(".")[0], call
    for measure, (name, followed) in names.items():
        measured = terms.variables_in(*measure).keys()
        moves = [each for each in changes if not measured.isdisjoint(each)]
        moving = next((v for each in moves for v in each if v in measured), None)
        if (
            moving
            and (task.along or moving in task.variables)
            and all(x.type == INT or x.is_variable for x in measure)
        ):
            label, outline = f"{moving.name}, along {name}", _outline(goal, theory, measure)
            assumed = (x for each in moves for x in _hypotheses(goal, measure, each, wide))
            parts = {"label": label, "outline": outline, "opening": [followed]}
            plan = in_one_case(goal, [], measure, *assumed, **parts)
            yield plan._replace(method=f"induction on {label}", variable=moving)


def recursion_induction(search: Search, task: Task, effort: Effort) -> Found | None:
    return search.follow(recursion_plans(task, search.theory), effort)


def narrow_induction(search: Search, task: Task, effort: Effort) -> Found | None:
    """Follow the goal's first recursion. A wide hypothesis might have no end of instances."""
    return search.follow(islice(recursion_plans(task, search.theory, wide=False), 1), effort)


def induction_by_lemmas(search: Search, task: Task, effort: Effort) -> Found | None:
    """Unfold only the functions that the goal names. Lemmas must tell of those that they call."""
    inner = {op for op, _ in search.theory.recursions} - functions_in(task.goal.claim)
    plans = (
        plan._replace(cases=[case._replace(folded=inner) for case in plan.cases])
        for plan in recursion_plans(task, search.theory)
    )
    return search.follow(plans, effort)
