"""Run statements on symbols. Each `if` forks the run, and every branch goes on by itself."""

import ast
import sys
from collections.abc import Callable, Sequence
from functools import partial

from laws._engine.logic import datatypes, terms
from laws._engine.logic.terms import (
    Term,
    Unfollowable,
)

from . import built_ins, comprehensions, expressions, operators, patterns
from .hazards import refuse_overtaken_generators
from .iteration import (
    RESULT,
    RETURNED,
    Values,
    iterate,
)
from .scopes import Method, Scope, assigned_in, names_in
from .state import (
    Fork,
    Leaf,
    Raises,
    State,
    Tree,
    leaves,
)

_CHANGES = ("append", "extend", "insert", "pop", "reverse", "sort", "clear", "remove")


def execute(run: State, statements: Sequence[ast.stmt], scope: Scope) -> Tree:
    tree: Tree = Leaf("next", scope)
    for statement in statements:
        tree = _then(run, tree, partial(_statement, run, statement))
    return tree


def _then(run: State, tree: Tree, more: Callable[[Scope], Tree]) -> Tree:
    if isinstance(tree, Fork):
        return _fork(
            run, tree.test, partial(_then, run, tree.yes, more), partial(_then, run, tree.no, more)
        )
    return more(tree.scope) if tree and tree.how == "next" else tree


def _fork(run: State, test: Term, yes: Callable[[], Tree], no: Callable[[], Tree]) -> Tree:
    if test.op in ("true", "false"):
        return yes() if test.op == "true" else no()
    with run.assuming(test):
        first = yes()
    with run.assuming(terms.negation(test)):
        return Fork(test, first, no())


def branch(
    run: State, test: Term, scope: Scope, yes: Callable[[Scope], Tree], no: Callable[[Scope], Tree]
) -> Tree:
    return _fork(run, run.decided(test), lambda: yes(scope.copy()), lambda: no(scope.copy()))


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
            return Leaf("return", scope, value and expressions.evaluate(run, value, scope))
        case ast.Break() | ast.Continue():
            return Leaf(type(node).__name__.lower(), scope)
        case ast.Raise():
            raise Raises
        case ast.If(test, yes, no):
            return branch(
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
        case ast.Assert(test):
            claim = expressions.truth(run, test, scope, branching=False)
            if run.claims is None:
                run.demand(claim)
            else:
                run.claims.append(terms.implies(terms.conjunction(run.path), claim))
        case ast.Assign(targets, value):
            new = len(targets) == 1 and _is_new_list(run, value, scope)
            found = expressions.evaluate(run, value, scope)
            for target in targets:
                comprehensions.bind_target(run, target, found, scope, owned=new)
            _own_each(run, targets, value, scope)
        case ast.AnnAssign(ast.Name() as target, _, value):
            if value:
                new = _is_new_list(run, value, scope)
                comprehensions.bind_target(
                    run, target, expressions.evaluate(run, value, scope), scope, owned=new
                )
        case ast.AugAssign(ast.Name(name) as target, op, value):
            old = run.plain(expressions.peek(run, target, scope))
            if run.kind(old).name != "list":
                scope.assign(
                    name, operators.binary(run, op, old, expressions.peek(run, value, scope))
                )
            else:
                _change(run, name, "extend" if isinstance(op, ast.Add) else "*=", [value], scope)
        case ast.AugAssign():
            raise Unfollowable("changing part of a value")
        case ast.FunctionDef(name, decorator_list=[]):
            scope.assign(name, expressions.capture(run, node, scope))
        case ast.Expr(ast.Call(ast.Attribute(ast.Name(name), how), given, [])) if (
            how in _CHANGES and _holds_a_list(run, name, scope)
        ):
            _change(run, name, how, given, scope)
        case ast.Expr(value):
            if wanted := _assumed(run, value, scope):
                return branch(
                    run, wanted, scope, partial(Leaf, "next"), partial(Leaf, "return", value=True)
                )
            expressions.peek(run, value, scope)
        case ast.Pass():
            pass
        case _:
            raise expressions.refusal(node)
    return Leaf("next", scope)


def _assumed(run: State, node: ast.expr, scope: Scope) -> Term | None:
    match node, getattr(sys.modules.get("hypothesis"), "assume", None):
        case ast.Call(function, [test], []), assume if assume and run.claims is not None:
            if expressions.callee(run, function, scope) is assume:
                return expressions.truth(run, test, scope, branching=False)
    return None


def _is_new_list(run: State, node: ast.expr, scope: Scope) -> bool:
    match node:
        case ast.Call(ast.Attribute(_, "copy") as method):
            found = expressions.callee(run, method, scope)
            return type(found) is Method and run.kind(found.owner).name == "list"
        case ast.Call(ast.Name(name)):
            return scope.look_up(name) is list or scope.look_up(name) is sorted
    return isinstance(node, ast.List | ast.ListComp | ast.BinOp) or isinstance(
        getattr(node, "slice", None), ast.Slice
    )


def _own_each(run: State, targets: list[ast.expr], value: ast.expr, scope: Scope) -> None:
    """Note the new lists in an assignment such as `evens, odds = [], []`."""
    match targets, value:
        case [ast.Tuple(names)], ast.Tuple(parts) if not any(
            isinstance(x, ast.Starred) for x in (*names, *parts)
        ):
            last = {
                x.id: part for x, part in zip(names, parts, strict=True) if isinstance(x, ast.Name)
            }
            if len(last) == len(names):
                scope.owned |= {
                    name for name, x in last.items() if isinstance(x, ast.List | ast.ListComp)
                }


def _holds_a_list(run: State, name: str, scope: Scope) -> bool:
    value = scope.look_up(name)
    kinds = datatypes.members(run.kind(run.term(value))) if run.is_data(value) else ()
    return any(each.name == "list" for each in kinds)


def _change(run: State, name: str, how: str, given: Sequence[ast.expr], scope: Scope) -> None:
    if not (known := built_ins.change(how)):
        raise Unfollowable(f"this way to change a list ({how})")
    if how == "extend":  # a generator would see the list grow
        scope.share({name} & {x for each in given for x in names_in(each)})
    xs = built_ins.Argument(run, run.listed(scope.look_up(name)))
    changed = known.read(run, [xs, *(built_ins.Argument(run, x, scope) for x in given)], {})
    if name not in scope.owned:
        raise Unfollowable("changing a list that something else may refer to")
    scope.assign(name, changed, owned=True)


def _loop(run: State, node: ast.For | ast.While, scope: Scope) -> Tree:
    source = comprehensions.iterated(run, node.iter, scope) if isinstance(node, ast.For) else None
    inside = ast.Module(node.body, [])
    calls = (
        x.value for x in ast.walk(inside) if isinstance(x, ast.Attribute) and x.attr in _CHANGES
    )
    mutated = {each.id for each in calls if isinstance(each, ast.Name)}
    changed = (assigned_in(node) | mutated) & set(scope.values)
    read = names_in(node.iter) if isinstance(node, ast.For) else set()
    exits = any(isinstance(each, ast.Break | ast.Return) for each in ast.walk(inside))
    if node.orelse:
        raise Unfollowable("a loop with `else`")
    refuse_overtaken_generators(node)
    scope.share(read & changed)  # the loop would see its own changes
    ordered = [name for name in scope.values if name in changed]
    start = {name: run.term(scope.values[name]) for name in ordered}
    owned = set(scope.owned)

    def turn(outer: Scope, element: Term | None, values: Values) -> Tree:
        inner = outer.copy()
        inner.values |= values
        if isinstance(node, ast.For):
            comprehensions.bind_target(run, node.target, element, inner)
            tree = execute(run, node.body, inner)
        else:
            tree = branch(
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
            outer.owned -= lost  # the next turn starts without them
            return turn(outer, element, values)
        return tree

    def whole(outer: Scope) -> Values:
        name = f"{run.function_name}.loop"
        return iterate(run, name, source, start, partial(turn, outer), exits)

    claims, run.claims = run.claims, None
    try:
        after = comprehensions.with_variables(run, scope, names_in(node) - changed, whole)
    finally:
        run.claims = claims
    for name in ordered:
        scope.assign(name, after[name], owned=name in owned & scope.owned)
    if RETURNED not in after:
        return Leaf("next", scope)
    return branch(
        run,
        after[RETURNED],
        scope,
        partial(Leaf, "return", value=after[RESULT]),
        partial(Leaf, "next"),
    )
