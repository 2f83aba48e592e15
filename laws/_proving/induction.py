"""The ways to split a formula into cases. With the defining clauses, this is what is trusted."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from laws._logic import terms
from laws._logic.formulas import Formula
from laws._logic.terms import INT, Term


class Case(NamedTuple):
    label: str
    given: list[Term]
    goal: Term


class Plan(NamedTuple):
    method: str
    cases: list[Case]


def _case(formula: Formula, variable: Term, label: str, value: Term, *smaller: Term) -> Case:
    """The formula at `value`, assuming it at each smaller value for all the other variables."""
    others = [each for each in formula.variables if each != variable]
    given = [terms.substitute(formula.premise, {variable: value})]
    for each in smaller:
        hypothesis = terms.substitute(formula.claim, {variable: each})
        given += [hypothesis, terms.forall(others, hypothesis)]
    goal = terms.substitute(formula.conclusion, {variable: value})
    return Case(f"{variable.name} := {label}", given, goal)


def _inductions(formula: Formula, v: Term) -> Iterator[Plan]:
    method = f"induction on {v.name}"
    if v.natural:
        zero = _case(formula, v, "0", terms.number(0))
        yield Plan(method, [zero, _case(formula, v, f"1 + {v.name}", terms.succ(v), v)])
    if v.type.name != "tuple":
        return
    element = v.type.args[0]
    x0, x1 = Term("$x0.", (), element), Term("$x1.", (), element)
    single, longer = terms.cons(x0, terms.nil(element)), terms.cons(x1, v)
    empty = _case(formula, v, "[]", terms.nil(element))
    yield Plan(method, [empty, _case(formula, v, f"x : {v.name}", longer, v)])
    by_two = _case(formula, v, f"x0 : x1 : {v.name}", terms.cons(x0, longer), v, longer)
    yield Plan(f"{method}, two at a time", [empty, _case(formula, v, "[x]", single), by_two])
    at_end = _case(formula, v, f"{v.name} ++ [x]", terms.append(v, single), v)
    yield Plan(f"{method}, from the right", [empty, at_end])


def _by_elements(formula: Formula) -> Iterator[Plan]:
    """Two streams are equal if each element is."""
    if formula.conclusion.op == "=" and formula.conclusion.args[0].type.name == "Stream":
        position = Term("$position.", (), INT, natural=True)
        sides = (terms.element_at(side, position) for side in formula.conclusion.args)
        variables = (*formula.variables, position)
        pointwise = replace(formula, variables=variables, conclusion=terms.equals(*sides))
        yield from _inductions(pointwise, position)


def plans(formula: Formula, induct: str | None, *, search: bool) -> Iterator[Plan]:
    """Induction on `induct` if there is one. Otherwise none, or with `search`, on each variable."""
    if induct is None:
        yield Plan("rewriting", [Case("", [formula.premise], formula.conclusion)])
        yield from _by_elements(formula)
    for variable in formula.variables:
        if variable.name == induct or (search and induct is None):
            yield from _inductions(formula, variable)
