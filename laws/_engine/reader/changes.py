"""Change a list in place. That is followed only if nothing else refers to the list."""

import ast
from collections.abc import Callable, Iterator
from typing import Any

from laws._engine.logic import datatypes, terms
from laws._engine.logic.inference import retagged
from laws._engine.logic.terms import ZERO, Term, Type, Unsupported, arithmetic

from . import functions, operators, prelude, sequences
from .scopes import Method, Scope
from .state import State

METHODS = ("append", "extend", "insert", "pop", "reverse", "sort", "clear", "remove")


def is_new_list(run: State, node: ast.expr, scope: Scope) -> bool:
    match node:
        case ast.Call(ast.Attribute(_, "copy") as method):
            found = run.callee(method, scope)
            return type(found) is Method and run.kind(found.owner).name == "list"
        case ast.Call(ast.Name(name)):
            return scope.look_up(name) is list or scope.look_up(name) is sorted
    return isinstance(node, ast.List | ast.ListComp | ast.BinOp) or isinstance(
        getattr(node, "slice", None), ast.Slice
    )


def holds_a_list(run: State, name: str, scope: Scope) -> bool:
    value = scope.look_up(name)
    kinds = datatypes.members(run.kind(run.term(value))) if run.is_data(value) else ()
    return any(each.name == "list" for each in kinds)


def changed_in(node: ast.AST) -> Iterator[str]:
    """Yield the names whose lists a piece of code may change."""
    for each in ast.walk(node):
        match each:
            case ast.Attribute(ast.Name(name), how) if how in METHODS:
                yield name
            case ast.Subscript(ast.Name(name), _, ast.Store()):
                yield name


def change(run: State, name: str, scope: Scope, new: Callable[[Term], Term]) -> None:
    changed = new(run.listed(scope.look_up(name)))
    if name not in scope.owned:
        raise Unsupported("changing a list that something else may refer to")
    scope.assign(name, retagged(changed, Type("list", run.kind(changed).args)), owned=True)


def assign(run: State, target: ast.Subscript, value: Any, scope: Scope) -> None:
    """Read `xs[i] = value`, or the same for a slice."""
    if not (isinstance(target.value, ast.Name) and holds_a_list(run, target.value.id, scope)):
        raise Unsupported("changing part of a value")
    index = target.slice

    def new(xs: Term) -> Term:
        if isinstance(index, ast.Slice):
            parts = (index.lower, index.upper, index.step)
            bounds = (each and run.peek(each, scope) for each in parts)
            return _with_slice(run, xs, sequences.elements_of(run, value), *bounds)
        xs, single = _alike(run, xs, run.display([run.term(value)], "list"))
        i = sequences.checked_index(run, xs, run.integer(run.peek(index, scope)))
        return functions.from_prelude(run, prelude.updated, xs, i, single.args[0])

    change(run, target.value.id, scope, new)


def augment(
    run: State, target: ast.Subscript, op: ast.operator, value: ast.expr, scope: Scope
) -> None:
    """Read `xs[i] += value` and the like."""
    old = run.plain(run.peek(target, scope))
    if run.kind(old).name == "list":  # Python would change that inner list in place.
        raise Unsupported("changing part of a value")
    assign(
        run,
        target,
        operators.binary(run, op, old, run.peek(value, scope), in_place=True),
        scope,
    )


def _alike(run: State, *lists: Term) -> list[Term]:
    return run.alike([retagged(each, Type("list", run.kind(each).args)) for each in lists])


def _with_slice(run: State, xs: Term, ys: Term, lower: Any, upper: Any, step: Any) -> Term:
    xs, ys = _alike(run, xs, ys)
    stride = 1 if step is None else run.integer(step).value or 0
    if stride < 1:
        raise Unsupported("assigning to a slice whose step is not a positive constant")
    start, stop = (
        otherwise if given is None else sequences.from_the_front(run, xs, run.integer(given))
        for given, otherwise in ((lower, ZERO), (upper, terms.length(xs)))
    )
    if stride > 1:
        old = sequences.sliced(run, xs, lower, upper, step)
        run.demand(terms.equals(terms.length(old), terms.length(ys)))
        return functions.from_prelude(run, prelude.spread, terms.number(stride), start, xs, ys)
    before = functions.from_prelude(run, prelude.take, start, xs)
    after = functions.from_prelude(run, prelude.drop, arithmetic("max", start, stop), xs)
    before, ys, after = _alike(run, before, ys, after)
    return terms.append(before, terms.append(ys, after))
