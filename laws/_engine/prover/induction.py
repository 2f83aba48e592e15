"""The ways to split a goal into cases. They are trusted."""

from collections.abc import Iterator, Mapping
from itertools import product
from math import prod
from typing import NamedTuple

from laws._engine.logic import terms
from laws._engine.logic.datatypes import few_values
from laws._engine.logic.definitions import FINISHES, finishes
from laws._engine.logic.terms import INT, Term, Type
from laws._engine.reader.formulas import Goal

from . import facts
from .termination import Measure, Recursion, recursive_calls, smaller

Recursions = Mapping[tuple[str, Type], Recursion]
Change = dict[Term, Term]
_MOST_CASES = 16


class Case(NamedTuple):
    label: str
    given: list[Term]
    goal: Term


class Plan(NamedTuple):
    method: str
    cases: list[Case]
    variable: Term | None = None  # unless the plan is an unusual one, that of its induction
    along: bool = False  # whether it follows a function's own recursion


def _case(goal: Goal, variable: Term, label: str, value: Term, *lesser: Term) -> Case:
    """The goal at `value`, assuming it at each lesser value for all the other variables."""
    others = [each for each in goal.variables if each != variable]
    given = [terms.substitute(goal.premise, {variable: value})]
    for each in lesser:
        hypothesis = terms.substitute(goal.claim, {variable: each})
        given += [hypothesis, facts.hypothesis(others, hypothesis)]
    conclusion = terms.substitute(goal.conclusion, {variable: value})
    return Case(f"{variable.name} := {label}", given, conclusion)


def _by_constructors(goal: Goal, v: Term) -> Iterator[Plan]:
    method = f"induction on {v.name}"
    if v.natural:
        zero = _case(goal, v, "0", terms.ZERO)
        yield Plan(method, [zero, _case(goal, v, f"1 + {v.name}", terms.succ(v), v)], v)
    if v.type.name != "tuple":
        return
    element, serial = v.type.args[0], f"{v.op[1:]}.{terms.size(goal.claim)}"
    x0, x1 = (Term(f"${name}.of {serial}", (), element) for name in ("x0", "x"))
    if {x0, x1} & set(goal.variables):
        return
    single, longer = terms.cons(x0, terms.nil(element)), terms.cons(x1, v)
    empty = _case(goal, v, "[]", terms.nil(element))
    yield Plan(method, [empty, _case(goal, v, f"x : {v.name}", longer, v)], v)
    by_two = _case(goal, v, f"x0 : x1 : {v.name}", terms.cons(x0, longer), v, longer)
    yield Plan(f"{method}, two at a time", [empty, _case(goal, v, "[x]", single), by_two])
    at_end = _case(goal, v, f"{v.name} ++ [x]", terms.append(v, single), v)
    yield Plan(f"{method}, from the right", [empty, at_end])


def _by_elements(goal: Goal) -> Iterator[Plan]:
    """Two streams are equal if each element is."""
    if goal.conclusion.op == "=" and goal.conclusion.args[0].type.name == "Stream":
        position = Term("$position.", (), INT, natural=True)
        sides = (terms.element_at(side, position) for side in goal.conclusion.args)
        pointwise = Goal((*goal.variables, position), goal.premise, terms.equals(*sides))
        yield from (plan._replace(variable=None) for plan in _by_constructors(pointwise, position))


def _changes(goal: Goal, recursions: Recursions) -> Iterator[tuple[Measure, Change, str]]:
    """What each recursive call does to the variables that its function is applied to."""
    free = set(goal.variables)
    for call in dict.fromkeys(terms.subterms(goal.claim)):
        recursion = recursions.get(terms.signature(call))
        if recursion is None and call.op.startswith(FINISHES):
            fitting = (
                r
                for r in recursions.values()
                if terms.signature(finishes(r.definition.call)) == terms.signature(call)
            )
            recursion = next(fitting, None)
        if recursion is None or not free.issuperset(terms.variables_of(call)):
            continue
        measure = tuple(recursion.at(each, call) for each in recursion.measure)
        for inner, _ in recursive_calls(recursion.definition):
            pairs = zip(call.args, inner.args, strict=True)
            change = {
                v: recursion.at(new, call) for v, new in reversed(list(pairs)) if v.is_variable
            }
            yield (
                measure,
                {v: new for v, new in change.items() if new != v},
                recursion.definition.name,
            )


def _by_recursion(goal: Goal, recursions: Recursions) -> Iterator[Plan]:
    """The goal may be assumed at any values whose measure is smaller.

    That condition is part of each hypothesis, so a poor choice of values can do no harm.
    """
    found = list(_changes(goal, recursions))
    changes = [change for _, change, _ in found]
    for first in list(changes):
        for second in changes[: len(found)]:
            shared = first.keys() & second.keys()
            if (
                shared
                and all(first[v] == second[v] for v in shared)
                and first | second not in changes
            ):
                changes.append(first | second)
    for measure, name in {measure: name for measure, _, name in found}.items():
        measured = [v for each in measure for v in terms.variables_of(each)]
        if any(each.type != INT and not each.is_variable for each in measure):
            continue
        given, moving = [goal.premise], None
        for change in (each for each in changes if not each.keys().isdisjoint(measured)):
            less = smaller(tuple(terms.substitute(each, change) for each in measure), measure)
            given.append(terms.implies(less, terms.instance(goal.claim, change)))
            # For all values of the others, each under a name that the new values cannot mention.
            others = {v: v._replace(op=f"{v.op}.any") for v in goal.variables if v not in measured}
            step = {v: new for v, new in change.items() if v in measured}
            general = facts.hypothesis(
                list(others.values()), terms.instance(goal.claim, step | others)
            )
            given.append(
                terms.implies(
                    less, terms.substitute(general, {new: v for v, new in others.items()})
                )
            )
            moving = moving or next(iter(step))
        if moving:
            case = Case(f"{moving.name}, along {name}", list(dict.fromkeys(given)), goal.conclusion)
            yield Plan(f"induction on {moving.name}, along {name}", [case], moving, along=True)


def by_values(case: Case) -> list[Case]:
    """A case for each value of its turns, bools and the like, with its pairs written as pairs."""
    options: dict[Term, list[Term]] = {}
    for v in terms.variables_of(Term("all", (case.goal, *case.given), terms.BOOL)):
        if v.type.name == "fixed":
            parts = (Term(f"{v.op}.place {n}", (), kind) for n, kind in enumerate(v.type.args))
            options[v] = [Term("!tuple", tuple(parts), v.type)]
        elif (values := few_values(v.type)) and prod(
            map(len, (values, *options.values()))
        ) <= _MOST_CASES:
            options[v] = values

    def at(term: Term, values: Change) -> Term:
        return terms.rebuilt(terms.substitute(term, values), terms.taken_apart)

    chosen = (dict(zip(options, each, strict=True)) for each in product(*options.values()))
    return [
        Case(case.label, [at(x, values) for x in case.given], at(case.goal, values))
        for values in chosen
    ]


def plans(
    goal: Goal, recursions: Recursions, induct: str | None, *, search: bool
) -> Iterator[Plan]:
    """Induction on `induct` if there is one. Otherwise none, or with `search`, on each variable."""
    if induct is None:
        yield Plan("rewriting", [Case("", [goal.premise], goal.conclusion)])
        yield from _by_elements(goal)
    chosen = [v for v in goal.variables if v.name == induct or (search and induct is None)]
    yield from (plan for plan in _by_recursion(goal, recursions) if plan.variable in chosen)
    structural = [plan for variable in chosen for plan in _by_constructors(goal, variable)]
    yield from sorted(structural, key=lambda plan: plan.variable is None)
