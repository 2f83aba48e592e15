"""Run an expression on symbols.

Python lets an object intercept `+`, but not `is`, `if` or `isinstance`, so handing a law symbolic
objects could silently turn it into another law. The syntax tree is read instead: the constructs
known here are followed exactly, all others are refused, and none of the law's code is run.
"""

import ast
from collections.abc import Sequence
from functools import partial
from typing import Any

from laws._engine.logic import datatypes, terms
from laws._engine.logic.inference import retagged
from laws._engine.logic.terms import BOOL, Term, Type, Unsupported

from . import (
    attributes,
    calls,
    choices,
    comparisons,
    comprehensions,
    functions,
    hazards,
    iterators,
    operators,
    sequences,
    special_methods,
    tables,
    texts,
)
from .scopes import Scope
from .state import State


def evaluate(run: State, node: ast.expr, scope: Scope) -> Any:
    if isinstance(node, ast.Name):
        scope.share({node.id})
    return peek(run, node, scope)


def peek(run: State, node: ast.expr, scope: Scope) -> Any:
    """Return the value, for a use that keeps no reference to it."""
    with run.at(node):
        return run.small_enough(_value(run, node, scope))


def callee(run: State, node: ast.expr, scope: Scope) -> Any:
    """Return the value of what is called at once."""
    if not isinstance(node, ast.Attribute):
        return peek(run, node, scope)
    with run.at(node):
        return attributes.attribute(run, peek(run, node.value, scope), node.attr)


def _value(run: State, node: ast.expr, scope: Scope) -> Any:
    match node:
        case ast.Constant(value):
            return value
        case ast.Name(name):
            return scope.look_up(name)
        case ast.Attribute(owner, name):
            # A method that is kept, as in `f = xs.count`, goes on referring to its list.
            return attributes.attribute(run, evaluate(run, owner, scope), name)
        case ast.Tuple(items) | ast.List(items):
            return _display(run, items, type(node).__name__.lower(), scope)
        case ast.Dict():
            return tables.displayed(run, node, scope)
        case ast.JoinedStr(parts):
            return texts.formatted(run, parts, scope)
        case ast.ListComp():
            found = comprehensions.gather(run, node, scope, "append")
            return retagged(found, Type("list", run.kind(found).args))
        case ast.GeneratorExp():
            return iterators.iterator_at(run, node, scope)
        case ast.Lambda():
            return functions.capture(run, node, scope)
        case ast.Call():
            return calls.call_at(run, node, scope)
    return _operation(run, node, scope)


def _operation(run: State, node: ast.expr, scope: Scope) -> Any:
    part = partial(peek, run, scope=scope)
    match node:
        case ast.BinOp(left, op, right):
            return operators.binary(run, op, part(left), part(right))
        case ast.UnaryOp(ast.Not()) | ast.Compare():
            return _test(run, node, scope, branching=False)
        case ast.UnaryOp(sign, operand):
            return operators.unary(run, sign, part(operand))
        case ast.BoolOp(op, parts):
            return _short_circuit(run, isinstance(op, ast.And), parts, scope)
        case ast.IfExp(test, yes, no):
            branches = (partial(evaluate, run, each, scope) for each in (yes, no))
            return choices.either(run, truth(run, test, scope), *branches)
        case ast.Subscript(whole, ast.Slice(lower, upper, step)):
            return sequences.sliced(
                run, part(whole), *(each and part(each) for each in (lower, upper, step))
            )
        case ast.Subscript(whole, index):
            if table := tables.lookup(run, owner := part(whole)):
                return tables.value_at(run, table, part(index))
            return operators.item(run, owner, part(index))
    raise hazards.refusal(node)


def _short_circuit(run: State, both: bool, parts: Sequence[ast.expr], scope: Scope) -> Any:
    first = evaluate(run, parts[0], scope)
    if len(parts) == 1:
        return first
    test, first = run.truthy(first), run.term(first)
    rest = partial(_short_circuit, run, both, parts[1:], scope)
    if run.kind(first) not in (BOOL, datatypes.CLAIM):
        kept = (
            (lambda: first)
            if both or run.kind(first).name != "union"
            else partial(_not_none, run, first)
        )
        return (
            choices.either(run, test, rest, kept) if both else choices.either(run, test, kept, rest)
        )
    whole = run.term(
        choices.either(run, test, *((rest, lambda: False) if both else (lambda: True, rest)))
    )
    if run.kind(whole) not in (BOOL, datatypes.CLAIM):
        raise Unsupported("`and` or `or` between a bool and something else")
    return retagged(choices.connected(run.truthy(whole)), run.join(first.type, whole.type))


def _not_none(run: State, term: Term) -> Term:
    return run.by_cases([(t, x) for t, kind, x in run.alternatives(term) if kind != terms.NONE])


def truth(run: State, node: ast.expr, scope: Scope, *, branching: bool = True) -> Term:
    with run.at(node):
        return run.decided(_test(run, node, scope, branching=branching))


def _test(run: State, node: ast.expr, scope: Scope, *, branching: bool) -> Term:
    match node:
        case ast.UnaryOp(ast.Not(), operand):
            return terms.negation(truth(run, operand, scope, branching=branching))
        case ast.BoolOp(op, [first, *others]):
            test = truth(run, first, scope, branching=branching)
            rest = ast.copy_location(ast.BoolOp(op, others), node) if others[1:] else others[0]
            after = partial(truth, run, rest, scope, branching=branching)
            pair = (after, lambda: False) if isinstance(op, ast.And) else (lambda: True, after)
            return choices.connected(run.term(choices.either(run, test, *pair)))
        case ast.Compare(
            ast.Call(ast.Name("type"), [value], []), [ast.Is() | ast.IsNot() as op], [named]
        ) if scope.look_up("type") is type and isinstance(cls := peek(run, named, scope), type):
            test = comparisons.instance_of(run, peek(run, value, scope), cls, exactly=True)
            return test if isinstance(op, ast.Is) else terms.negation(test)
        case ast.Compare(first, operators, others):
            return _chain(
                run,
                peek(run, first, scope),
                list(zip(operators, others, strict=True)),
                scope,
                branching,
            )
    return run.truthy(peek(run, node, scope))


def _chain(
    run: State, left: Any, links: list[tuple[ast.cmpop, ast.expr]], scope: Scope, branching: bool
) -> Term:
    op, node = links[0]
    if isinstance(op, ast.In | ast.NotIn):
        if links[1:]:
            raise Unsupported("`in` in a chain of comparisons")
        inside = _membership(run, run.term(left), node, scope)
        return inside if isinstance(op, ast.In) else terms.negation(inside)
    right = peek(run, node, scope)
    test = special_methods.compare(run, op, left, right)
    test = comparisons.structural(run, test) if branching else test
    after = partial(_chain, run, right, links[1:], scope, branching)
    return (
        choices.connected(run.term(choices.either(run, test, after, lambda: False)))
        if links[1:]
        else test
    )


def _membership(run: State, sought: Term, node: ast.expr, scope: Scope) -> Term:
    if iterators.is_iterator(run, node, scope):
        return comparisons.contains(run, iterators.iterated(run, node, scope), sought)
    return operators.membership(run, sought, peek(run, node, scope))


def _display(run: State, items: Sequence[ast.expr], container: str, scope: Scope) -> Any:
    if not any(isinstance(item, ast.Starred) for item in items):
        values = [evaluate(run, item, scope) for item in items]
        if values and container == "tuple" and all(isinstance(x, type) for x in values):
            return tuple(values)
        return run.display(values, container)
    pieces = [
        comprehensions.sequence_at(run, item.value, scope)
        if isinstance(item, ast.Starred)
        else run.display([evaluate(run, item, scope)], "tuple")
        for item in items
    ]
    *pieces, built = run.alike(pieces)
    for item, piece in reversed(list(zip(items, pieces, strict=False))):
        starred = isinstance(item, ast.Starred)
        built = terms.append(piece, built) if starred else terms.cons(piece.args[0], built)
    return retagged(built, Type(container, run.kind(built).args))
