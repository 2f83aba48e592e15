"""Put a function of a list for each loop over its places, and prove the goal in that form."""

from laws._engine.logic import terms
from laws._engine.logic.terms import Term
from laws._engine.reader.formulas import Goal

from ..cases import Found, at_values, in_one_case
from ..efforts import Effort
from ..loops.index_loops import by_elements
from ..search import Purpose, Search, Task
from ..theory.operations import needed_by
from .congruence import by_way_of


def loop_restatement(search: Search, task: Task, effort: Effort) -> Found | None:
    goal, equations = task.goal, dict[Goal, Found]()

    def restated(call: Term) -> Term:
        recursion = search.theory.recursions.get(terms.signature(call))
        free = set(goal.variables).issuperset(terms.variables_of(call))
        if not (recursion and free and (new := by_elements(call, recursion))):
            return call
        search.library.define([*new.promise.definitions, *needed_by(new.value)])
        equation = Goal(goal.variables, terms.TRUE, terms.equals(call, new.value))
        lemma, own = (new.promise.goal, new.values), {call.op, new.value.op}
        plan = in_one_case(equation, [at_values(*lemma)], lemmas=[lemma], folded=own)
        if equation not in equations:
            if not (search.keeps(lemma[0]) and (found := search.follow([plan], effort))):
                return call
            equations[equation] = found
        return new.value

    premise, conclusion = (terms.rebuilt(x, restated) for x in (goal.premise, goal.conclusion))
    inner = Goal(goal.variables, premise, conclusion)
    found = equations and search.prove(Purpose.UNHINTED, Task(inner, task.induct, along=task.along))
    return by_way_of(search, goal, {inner: found} | equations, effort) if found else None
