"""A law as a formula."""

from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from types import FunctionType
from typing import Any, TypeVar, get_args

from laws._library import catalogue
from laws._stating.claims import Reason
from laws._stating.domains import CARRIER, Natural
from laws._stating.interface import REFERENCE, Model
from laws._stating.law import Law

from . import terms
from .inference import marks_of, read_type
from .interpreter import Interpreter
from .scopes import THE_MODEL, Chain, Domain, closure_of
from .terms import BOOL, Term, Type, Unfollowable


@dataclass(frozen=True)
class Formula:
    """For all `variables`, `premise` implies `conclusion`."""

    variables: tuple[Term, ...]
    premise: Term
    conclusion: Term
    closures: tuple[Term, ...] = ()
    steps: tuple[tuple[Term, Reason], ...] = ()  # of a calculation, each an equation

    @property
    def hypotheses(self) -> list[str]:
        """The laws that its steps assume by induction."""
        return [reason.hypothesis for _, reason in self.steps if reason.hypothesis]

    @property
    def claim(self) -> Term:
        return terms.implies(self.premise, self.conclusion)


def is_axiom(law: Law) -> bool:
    """A clause outside the catalogue is an ordinary law: one false axiom would prove anything."""
    return law.in_catalogue and law.defines is not None


@cache
def _defined() -> dict[int, str]:
    beside = {
        str(law.defines): law.namespace[str(law.defines)]
        for law in catalogue()
        if law.defines in law.namespace
    }
    return {id(value): name for name, value in (beside | REFERENCE).items()}


def _symbols(law: Law) -> dict[str, Any]:
    types: dict[TypeVar, Type] = {}
    symbols: dict[str, Any] = {}
    for name, hint in law.parameters.items():
        marks = marks_of(hint)
        if hint is Model:
            symbols[name] = THE_MODEL
        elif any(mark is CARRIER for mark in marks):
            element = get_args(get_args(hint)[0])[0]
            natural = any(isinstance(mark, Natural) for mark in marks_of(element))
            symbols[name] = Domain(read_type(hint, types).args[0], natural)
        else:
            natural = any(isinstance(mark, Natural) for mark in marks)
            symbols[name] = Term(f"${name}", (), read_type(hint, types), natural)
    return symbols


def _translate(law: Law) -> Formula:
    interpreter, symbols = Interpreter(_defined()), _symbols(law)
    ops = interpreter.ops
    premise = terms.TRUE
    if law.when is not None:
        given = {name: symbols[name] for name in law.premise_parameters}
        premise = ops.expect(interpreter.term(interpreter.call(law.when, (), given)), BOOL)
    if type(law.function) is not FunctionType:
        raise Unfollowable("a law that is wrapped in an object")
    body, asserted = closure_of(law.function), list[Term]()
    if body.parameters != list(symbols):
        raise Unfollowable("a law whose decorator changes its parameters")
    result = interpreter.run(body, dict(symbols), asserted)
    steps: tuple[tuple[Term, Reason], ...] = ()
    if isinstance(result, Chain) and not asserted:
        equations = (ops.finish(terms.equals(*pair)) for pair in pairwise(result.lines))
        steps = tuple(zip(equations, result.reasons, strict=True))
        result = terms.equals(result.lines[0], result.lines[-1])
    conclusion = ops.finish(
        terms.conjunction([*asserted, ops.expect(interpreter.term(result), BOOL)])
    )
    variables = tuple(each for each in symbols.values() if isinstance(each, Term))
    while conclusion.op == "forall":  # so that induction can reach these variables too
        variables, conclusion = variables + conclusion.args[0].args, conclusion.args[1]
    meanings = map(ops.finish, ops.closures)
    closures = {terms.forall(list(terms.variables_of(each)), each): None for each in meanings}
    return Formula(variables, ops.finish(premise), conclusion, tuple(closures), steps)


@cache
def formula_of(law: Law) -> Formula:
    try:
        return _translate(law)
    except RecursionError:
        raise Unfollowable("recursion, or so deep a value") from None
