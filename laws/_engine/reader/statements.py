"""Run statements on symbols. Each `if` forks the run, and every branch goes on by itself."""

import ast
import sys
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from laws._engine.logic import terms
from laws._engine.logic.terms import Term, Unsupported

from . import (
    built_ins,
    changes,
    choices,
    comprehensions,
    expressions,
    functions,
    hazards,
    iterators,
    operators,
    patterns,
)
from .arguments import Argument
from .hazards import refuse_overtaken_generators
from .iteration import LOOP, RESULT, RETURNED, Values, iterate
from .plain_syntax import yields
from .scopes import YIELDED, Scope, assigned_in, names_in
from .state import Fork, Leaf, Raises, State, Tree, leaves


def execute(run: State, statements: Sequence[ast.stmt], scope: Scope) -> Tree:
    tree: Tree = Leaf("next", scope)
    for statement in statements:
        tree = _then(run, tree, partial(_statement, run, statement))
    return tree


def _then(run: State, tree: Tree, more: Callable[[Scope], Tree]) -> Tree:
    if isinstance(tree, Fork):
        return choices.fork(
            run, tree.test, partial(_then, run, tree.yes, more), partial(_then, run, tree.no, more)
        )
    return more(tree.scope) if tree and tree.how == "next" else tree


def _statement(run: State, node: ast.stmt, scope: Scope) -> Tree:
    with run.at(node):
        try:
            return _outcome(run, node, scope)
        except Raises:
            run.demand(terms.FALSE)
            return None


def _outcome(run: State, node: ast.stmt, scope: Scope) -> Tree:
    match node:
        case ast.Return(value):
            return Leaf("return", scope, _returned(run, value, scope))
        case ast.Break() | ast.Continue():
            return Leaf(type(node).__name__.lower(), scope)
        case ast.Raise():
            raise Raises
        case ast.If(test, yes, no):
            return choices.branch(
                run,
                expressions.truth(run, test, scope),
                scope,
                partial(execute, run, yes),
                partial(execute, run, no),
            )
        case ast.Match(subject, cases):
            return patterns.match_cases(
                run, run.term(expressions.evaluate(run, subject, scope)), cases, scope
            )
        case ast.For() | ast.While():
            return _loop(run, node, scope)
        case ast.Expr(ast.Call(ast.Attribute(ast.Name(name), how), given, [])) if (
            how in changes.METHODS and changes.holds_a_list(run, name, scope)
        ):
            _change_by_method(run, name, how, given, scope)
        case ast.Expr(value) if wanted := _assumed(run, value, scope):
            return choices.branch(
                run, wanted, scope, partial(Leaf, "next"), partial(Leaf, "return", value=True)
            )
        case ast.Assign() | ast.AnnAssign():
            _assignment(run, node, scope)
        case ast.AugAssign():
            _augmentation(run, node, scope)
        case _:
            _effect(run, node, scope)
    return Leaf("next", scope)


def _returned(run: State, value: ast.expr | None, scope: Scope) -> Any:
    if YIELDED not in scope.values:
        return value and expressions.evaluate(run, value, scope)
    if value:
        raise Unsupported("a generator function that returns a value")
    return scope.values[YIELDED]


def _yield(run: State, items: Term, scope: Scope) -> None:
    scope.assign(YIELDED, built_ins.followed_by(run, scope.values[YIELDED], items))


def _assignment(run: State, node: ast.stmt, scope: Scope) -> None:
    match node:
        case ast.Assign([ast.Subscript(_, ast.Slice()) as part], value):
            changes.assign(run, part, comprehensions.sequence_at(run, value, scope), scope)
        case ast.Assign(targets, value):
            _assign(run, targets, value, scope)
        case ast.AnnAssign(ast.Name() as target, _, value):
            if value:
                _assign(run, [target], value, scope)
        case _:
            raise hazards.refusal(node)


def _augmentation(run: State, node: ast.stmt, scope: Scope) -> None:
    match node:
        case ast.AugAssign(ast.Name(name) as target, op, value):
            old = expressions.peek(run, target, scope)
            if not changes.holds_a_list(run, name, scope):
                given = expressions.peek(run, value, scope)
                scope.assign(name, operators.binary(run, op, old, given, in_place=True))
            else:
                _change_by_method(
                    run, name, "extend" if isinstance(op, ast.Add) else "*=", [value], scope
                )
        case ast.AugAssign(ast.Subscript() as part, op, value):
            changes.augment(run, part, op, value, scope)
        case _:
            raise Unsupported("changing part of a value")


def _effect(run: State, node: ast.stmt, scope: Scope) -> None:
    match node:
        case ast.Assert(test):
            claim = expressions.truth(run, test, scope, branching=False)
            if run.claims is None:
                run.demand(claim)
            else:
                run.claims.append(terms.implies(terms.conjunction(run.path), claim))
        case ast.FunctionDef(name, decorator_list=[]):
            scope.assign(name, functions.capture(run, node, scope))
        case ast.Expr(ast.Yield(item)):
            _yield(
                run, run.display([item and expressions.evaluate(run, item, scope)], "list"), scope
            )
        case ast.Expr(ast.YieldFrom(items)):
            _yield(run, comprehensions.sequence_at(run, items, scope), scope)
        case ast.Expr(value):
            expressions.peek(run, value, scope)
        case ast.Pass():
            pass
        case _:
            raise hazards.refusal(node)


def _assumed(run: State, node: ast.expr, scope: Scope) -> Term | None:
    match node, getattr(sys.modules.get("hypothesis"), "assume", None):
        case ast.Call(function, [test], []), assume if assume and run.claims is not None:
            if expressions.callee(run, function, scope) is assume:
                return expressions.truth(run, test, scope, branching=False)
    return None


def _assign(run: State, targets: list[ast.expr], value: ast.expr, scope: Scope) -> None:
    new = _given_new_lists(run, targets, value, scope)
    found = expressions.evaluate(run, value, scope)
    for target in targets:
        comprehensions.bind_target(run, target, found, scope)
    scope.owned |= new


def _given_new_lists(
    run: State, targets: list[ast.expr], value: ast.expr, scope: Scope
) -> set[str]:
    """Return the names that get a list of their own, as in `evens, odds = [], list(xs)`."""
    names, parts = targets, [value]
    if len(names) == 1 and isinstance(names[0], ast.Tuple) and isinstance(value, ast.Tuple):
        names, parts = names[0].elts, value.elts
    given = {x.id: part for x, part in zip(names, parts, strict=False) if isinstance(x, ast.Name)}
    if not len(given) == len(names) == len(parts) or any(type(x) is ast.Starred for x in parts):
        return set()
    return {name for name, part in given.items() if changes.is_new_list(run, part, scope)}


def _still_read(node: ast.AST, scope: Scope) -> set[str]:
    """Return the names that a loop's source may go on reading. `range` reads its own at once."""
    match node:
        case ast.Name(name):
            return {name}
        case ast.Call(ast.Name("range")) if scope.look_up("range") is range:
            return set()
        case ast.GeneratorExp():  # It may have a `range` of its own.
            return names_in(node)
    return {x for each in ast.iter_child_nodes(node) for x in _still_read(each, scope)}


def _loop(run: State, node: ast.For | ast.While, scope: Scope) -> Tree:
    source = iterators.iterated(run, node.iter, scope) if isinstance(node, ast.For) else None
    changed = assigned_in(node).union(changes.changed_in(node)) & set(scope.values)
    changed |= {YIELDED} if yields(node) else set()
    read = _still_read(node.iter, scope) if isinstance(node, ast.For) else set()
    if node.orelse:
        raise Unsupported("a loop with `else`")
    refuse_overtaken_generators(node)
    scope.share(read & changed)  # The loop would see its own changes.
    ordered = [name for name in scope.values if name in changed]
    start = {name: run.term(scope.values[name]) for name in ordered}
    owned, seen = set(scope.owned), dict[str, object]()

    def turn(outer: Scope, element: Term | None, values: Values) -> Tree:
        inner = outer.copy()
        inner.values |= values
        if isinstance(node, ast.For):
            comprehensions.bind_target(run, node.target, element, inner)
        seen.update(inner.values)
        if isinstance(node, ast.For):
            tree = execute(run, node.body, inner)
        else:
            tree = choices.branch(
                run,
                expressions.truth(run, node.test, inner),
                inner,
                partial(execute, run, node.body),
                partial(Leaf, "break"),
            )
        ends = [leaf.scope for leaf in leaves(tree) if leaf.how != "return"]
        for end in ends:
            outer.captured |= end.captured
        if lost := {name for end in ends for name in outer.owned - end.owned}:
            outer.owned -= lost  # The next turn starts without them.
            return turn(outer, element, values)
        return tree

    def whole(outer: Scope) -> Values:
        name = run.function_name + LOOP
        item = getattr(getattr(node, "target", None), "id", "x")
        loops = len(run.loops)
        after = iterate(run, name, source, start, partial(turn, outer), item)
        known = {name: run.term(x) for name, x in seen.items() if run.is_data(x)}
        known = {f"old_{name}": x for name, x in start.items()} | known
        names = tuple((terms.variable(name, x.type, "hint"), x) for name, x in known.items())
        run.loops[loops:] = [
            x._replace(function=run.function_name, names=names) for x in run.loops[loops:]
        ]
        return after

    claims, run.claims, earlier = run.claims, None, len(run.definitions)
    try:
        after = comprehensions.with_variables(run, scope, names_in(node) - changed, whole)
    finally:
        run.claims = claims
    run.definitions[earlier:] = [replace(x, text=x.text or node) for x in run.definitions[earlier:]]
    for name in ordered:
        scope.assign(name, after[name], owned=name in owned & scope.owned)
    if RETURNED not in after:
        return Leaf("next", scope)
    return choices.branch(
        run,
        after[RETURNED],
        scope,
        partial(Leaf, "return", value=after[RESULT]),
        partial(Leaf, "next"),
    )


def _change_by_method(
    run: State, name: str, how: str, given: Sequence[ast.expr], scope: Scope
) -> None:
    if not (known := built_ins.change(how)):
        raise Unsupported(f"this way to change a list ({how})")
    if how == "extend":  # A generator would see the list grow.
        lazy = (each for each in given if not changes.is_new_list(run, each, scope))
        scope.share({name} & {x for each in lazy for x in names_in(each)})
    others = [Argument(run, each, scope) for each in given]
    changes.change(run, name, scope, lambda xs: known.read(run, [Argument(run, xs), *others], {}))
