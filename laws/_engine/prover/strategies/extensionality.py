"""Prove a claim about a whole stream or list by induction on the index of an element."""

from laws._engine.kernel.certificate import Hypothesis
from laws._engine.logic import terms
from laws._engine.logic.terms import INT, Term, Type
from laws._engine.reader.formulas import Goal

from ..cases import Found, at_values, in_one_case
from ..efforts import Effort
from ..loops.normal_form import fold_of
from ..search import Search, Task
from ..theory.operations import needed_by, plus, within
from .structural_induction import structural_plan


def stream_extensionality(search: Search, task: Task, effort: Effort) -> Found | None:
    goal = task.goal
    match goal.conclusion:
        case Term("=", (Term(type=Type("Stream")), _) as streams) if not task.induct:
            position = terms.variable("position", INT, "in a stream", natural=True)
            sides = (terms.element_at(each, position) for each in streams)
            pointwise = Goal((*goal.variables, position), goal.premise, terms.equals(*sides))
            return search.follow([structural_plan(pointwise, position)], effort)
    return None


def induction_on_the_index(search: Search, task: Task, effort: Effort) -> Found | None:
    """Prove an `all`, by showing that each piece holds if the one before it does."""
    goal, call = task.goal, task.goal.conclusion
    recursion = search.theory.recursions.get(terms.signature(call))
    fold = recursion and fold_of(recursion.definition)
    if not (recursion and fold and fold.join == "and"):
        return None
    i, (low, high) = terms.variable("i", INT, "of an all", natural=True), fold.ends
    inside, piece = (recursion.at(x, call) for x in (within(low, i, high), fold.item(i)))
    inner = Goal((*goal.variables, i), terms.conjunction([goal.premise, inside]), piece)
    search.library.define(needed_by(inner.claim))
    steps = in_one_case(inner, [], (i,), Hypothesis({i: plus(i, -1)}))
    if not (found := search.follow([steps], effort)):
        return None
    search.keep(inner, found)
    search.library.define([fold.witness])
    lemma = inner, {i: recursion.at(fold.witness.call, call)}
    plan = in_one_case(goal, [at_values(*lemma)], lemmas=[lemma])
    return search.follow([plan._replace(method="induction on the place")], effort)
