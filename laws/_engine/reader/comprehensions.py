"""Iterate: what a value gives in turn, and what a comprehension makes of that."""

import ast
from collections.abc import Callable
from enum import Enum
from functools import partial
from typing import Any

from laws._engine.logic import datatypes, terms
from laws._engine.logic.terms import Term, Unsupported

from . import changes, choices, comparisons, sequences
from .hazards import refuse_rebinding
from .iteration import as_list, folded, refuse_late_readers
from .scopes import Domain, Group, Scope, names_in
from .state import Raises, State

Comprehension = ast.GeneratorExp | ast.ListComp


def sequence_at(run: State, node: ast.expr, scope: Scope) -> Term:
    return as_list(run, run.iterated(node, scope))


def bind_target(run: State, target: ast.expr, value: Any, scope: Scope) -> None:
    match target:
        case ast.Name(name):
            scope.assign(name, value)
        case ast.Tuple([key, ast.Name() as items]) if type(value) is Group:
            bind_target(run, key, value.key, scope)
            bind_target(run, items, value.items, scope)
        case ast.Tuple(parts) | ast.List(parts):
            star = next((n for n, x in enumerate(parts) if isinstance(x, ast.Starred)), None)
            test, values = sequences.unpacked(run, value, len(parts), star)
            run.demand(test)
            if test == terms.FALSE:
                raise Raises
            for part, each in zip(parts, values(), strict=True):
                bind_target(run, part.value if isinstance(part, ast.Starred) else part, each, scope)
        case ast.Subscript():
            changes.assign(run, target, value, scope)
        case _:
            raise Unsupported("changing part of a value")


def gather(
    run: State,
    node: Comprehension,
    scope: Scope,
    op: str,
    index: int = 0,
    *,
    spread: Callable[[Term], Term] | None = None,
) -> Term:
    """Join what a comprehension gives by `op`: append, +, and, or or.

    With `spread`, each value stands for the list that this makes of it.
    """
    if index == len(node.generators):
        if op in ("and", "or"):
            return run.truth(node.elt, scope, branching=False)
        found = run.term(run.evaluate(node.elt, scope))
        refuse_late_readers(run.kind(found), "made in a comprehension")
        if spread:
            return spread(found)
        return run.integer(found) if op == "+" else run.display([found], "tuple")
    loop = node.generators[index]
    local = frozenset(name for each in node.generators for name in names_in(each.target))
    refuse_rebinding(node)
    unit: Any = {"append": (), "+": 0, "and": True, "or": False}[op]

    def inside(outer: Scope, element: Term) -> Term:
        inner = Scope({}, outer, frozenset(names_in(loop.target)) if index else local)
        bind_target(run, loop.target, element, inner)
        tests = ast.copy_location(ast.BoolOp(ast.And(), [*loop.ifs, ast.Constant(True)]), node)
        test = run.truth(tests, inner) if loop.ifs else terms.TRUE
        rest = partial(gather, run, node, inner, op, index + 1, spread=spread)
        return choices.connected(run.term(choices.either(run, test, rest, lambda: unit)))

    if op in ("and", "or") and (domain := _domain(run, loop.iter, scope)):
        return _quantified(run, domain, loop.target, partial(inside, scope), op == "and")
    source = run.iterated(loop.iter, scope)
    name = {"append": "comprehension", "+": "sum", "and": "all", "or": "any"}[op]
    counted = not isinstance(getattr(source, "source", source), Term)
    item = getattr(loop.target, "id", "x") if op == "+" and counted else None
    whole: Term = with_variables(
        run,
        scope,
        names_in(node),
        lambda outer: folded(run, name, source, op, partial(inside, outer), item),
    )
    return whole


def with_variables(run: State, scope: Scope, names: set[str], job: Callable[[Scope], Any]) -> Any:
    """Run a loop with variables for the locals it reads, so that it is one function whatever
    they hold. The values are put back afterwards."""
    inner, values = scope.copy(), dict[Term, Term]()
    for name in (each for each in scope.values if each in names):
        if run.is_data(value := scope.values[name]):
            term = run.term(value)
            inner.values[name] = run.variable(name, term.type)
            values[inner.values[name]] = term
    earlier = len(run.loops)
    with run.on_empty_path() as obligations:
        result = job(inner)
    loops = (each.changed(lambda x: terms.substitute(x, values)) for each in run.loops[earlier:])
    run.loops[earlier:] = [each._replace(reached=terms.conjunction(run.path)) for each in loops]
    scope.owned &= inner.owned
    scope.captured |= inner.captured
    for each in obligations:
        run.demand(terms.substitute(each, values))
    if isinstance(result, dict):
        return {name: terms.substitute(each, values) for name, each in result.items()}
    return terms.substitute(result, values)


def _domain(run: State, node: ast.expr, scope: Scope) -> Domain | None:
    if run.is_iterator(node, scope):
        return None
    value = run.peek(node, scope)
    if isinstance(value, type(Enum)) and len(value):
        return Domain(datatypes.class_type(value))
    return value if isinstance(value, Domain) else None


def _quantified(
    run: State, domain: Domain, target: ast.expr, claim_of: Callable[[Term], Term], universal: bool
) -> Term:
    """Return `all` or `any` over a domain as a quantified formula.

    Only `all` may lose a bound, and only a constant one: it then says more, not less.
    """
    variable = run.variable(getattr(target, "id", "x"), domain.type, natural=domain.natural)
    within = terms.TRUE
    if (bound := domain.up_to) and universal and (bound.value or 0) > 0:
        run.bounds[variable.op] = bound.value or 0
    elif bound:
        within = terms.arithmetic(
            "<=", variable if domain.natural else terms.length(variable), bound
        )
    if among := domain.among:
        listed = folded(run, "among", variable, "and", partial(comparisons.contains, run, among))
        within = terms.conjunction([within, listed])
    with run.on_empty_path() as obligations:
        claim = claim_of(variable)
    run.demand(terms.forall([variable], terms.implies(within, terms.conjunction(obligations))))
    claim = terms.implies(within, claim if universal else terms.negation(claim))
    if claim.op == "forall":
        every = terms.forall([variable, *claim.args[0].args], claim.args[1])
    else:
        every = terms.forall([variable], claim)
    return every if universal else terms.negation(every)
