"""Run statements on symbols. Each `if` forks the run, and every branch goes on by itself."""

import ast
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from laws._engine.logic import datatypes, terms
from laws._engine.logic.inference import retagged
from laws._engine.logic.terms import Term, Type, Unfollowable

from .expressions import Expressions, refusal
from .hazards import refuse_overtaken_generators
from .iteration import RESULT, RETURNED, Values, iterate
from .scopes import Scope, assigned_in, names_in
from .state import Fork, Leaf, Raises, Tree, leaves

_CHANGES = ("append", "extend", "insert", "pop", "reverse", "sort", "clear", "remove")
Bindings = list[tuple[str, Term]]


class Statements(Expressions):
    claims: list[Term] | None = None  # what the law itself asserts, while its own body runs
    function_name = ""

    def is_new_list(self, node: ast.expr, scope: Scope) -> bool:
        raise NotImplementedError

    def assumed(self, node: ast.expr, scope: Scope) -> Term | None:
        """Return the condition, if this is a call of Hypothesis's `assume` in the law itself."""
        raise NotImplementedError

    def run(self, statements: Sequence[ast.stmt], scope: Scope) -> Tree:
        tree: Tree = Leaf("next", scope)
        for statement in statements:
            tree = self._then(tree, partial(self._statement, statement))
        return tree

    def _then(self, tree: Tree, more: Callable[[Scope], Tree]) -> Tree:
        if isinstance(tree, Fork):
            return self._fork(
                tree.test, partial(self._then, tree.yes, more), partial(self._then, tree.no, more)
            )
        return more(tree.scope) if tree and tree.how == "next" else tree

    def _fork(self, test: Term, yes: Callable[[], Tree], no: Callable[[], Tree]) -> Tree:
        if test.op in ("true", "false"):
            return yes() if test.op == "true" else no()
        with self.assuming(test):
            first = yes()
        with self.assuming(terms.negation(test)):
            return Fork(test, first, no())

    def _branch(
        self, test: Term, scope: Scope, yes: Callable[[Scope], Tree], no: Callable[[Scope], Tree]
    ) -> Tree:
        return self._fork(self.decided(test), lambda: yes(scope.copy()), lambda: no(scope.copy()))

    def _statement(self, node: ast.stmt, scope: Scope) -> Tree:
        with self.at(node):
            try:
                return self._execute(node, scope)
            except Raises:
                self.demand(terms.FALSE)
                return None

    def _execute(self, node: ast.stmt, scope: Scope) -> Tree:
        match node:
            case ast.Return(value):
                return Leaf("return", scope, value and self.value(value, scope))
            case ast.Break() | ast.Continue():
                return Leaf(type(node).__name__.lower(), scope)
            case ast.Raise():
                raise Raises
            case ast.If(test, yes, no):
                return self._branch(
                    self.truth(test, scope), scope, partial(self.run, yes), partial(self.run, no)
                )
            case ast.Match(subject, cases):
                return self._match(self.term(self.value(subject, scope)), cases, scope)
            case ast.For() | ast.While():
                return self._loop(node, scope)
            case ast.Assert(test):
                claim = self.truth(test, scope, branching=False)
                if self.claims is None:
                    self.demand(claim)
                else:
                    self.claims.append(terms.implies(terms.conjunction(self.path), claim))
            case ast.Assign(targets, value):
                new = len(targets) == 1 and self.is_new_list(value, scope)
                found = self.value(value, scope)
                for target in targets:
                    self.bind_target(target, found, scope, owned=new)
                self._own_each(targets, value, scope)
            case ast.AnnAssign(ast.Name() as target, _, value):
                if value:
                    new = self.is_new_list(value, scope)
                    self.bind_target(target, self.value(value, scope), scope, owned=new)
            case ast.AugAssign(ast.Name(name) as target, op, value):
                old = self.plain(self.peek(target, scope))
                if self.kind(old).name != "list":
                    scope.assign(name, self.binary(op, old, self.peek(value, scope)))
                else:
                    self._change(
                        name, "extend" if isinstance(op, ast.Add) else "*=", [value], scope
                    )
            case ast.AugAssign():
                raise Unfollowable("changing part of a value")
            case ast.FunctionDef(name, decorator_list=[]):
                scope.assign(name, self.capture(node, scope))
            case ast.Expr(ast.Call(ast.Attribute(ast.Name(name), how), given, [])) if (
                how in _CHANGES and self._holds_a_list(name, scope)
            ):
                self._change(name, how, given, scope)
            case ast.Expr(value):
                if wanted := self.assumed(value, scope):
                    return self._branch(
                        wanted, scope, partial(Leaf, "next"), partial(Leaf, "return", value=True)
                    )
                self.peek(value, scope)
            case ast.Pass():
                pass
            case _:
                raise refusal(node)
        return Leaf("next", scope)

    # Lists that a function changes

    def _own_each(self, targets: list[ast.expr], value: ast.expr, scope: Scope) -> None:
        """Note the new lists in an assignment such as `evens, odds = [], []`."""
        match targets, value:
            case [ast.Tuple(names)], ast.Tuple(parts) if not any(
                isinstance(x, ast.Starred) for x in (*names, *parts)
            ):
                last = {
                    x.id: part
                    for x, part in zip(names, parts, strict=True)
                    if isinstance(x, ast.Name)
                }
                if len(last) == len(names):
                    scope.owned |= {
                        name for name, x in last.items() if isinstance(x, ast.List | ast.ListComp)
                    }

    def _holds_a_list(self, name: str, scope: Scope) -> bool:
        value = scope.look_up(name)
        kinds = datatypes.members(self.kind(self.term(value))) if self.is_data(value) else ()
        return any(each.name == "list" for each in kinds)

    def _change(self, name: str, how: str, given: Sequence[ast.expr], scope: Scope) -> None:
        xs = self.listed(scope.look_up(name))
        more: Term | None
        match how, given:
            case "append", [item]:
                more = self.display([self.term(self.value(item, scope))], "list")
            case "extend", [items]:
                scope.share(names_in(items) & {name})  # a generator would see the list grow
                more = self.sequence_at(items, scope)
            case "insert", [ast.Constant(int(0)), item]:
                xs, more = self.display([self.term(self.value(item, scope))], "list"), xs
            case "reverse", []:
                xs, more = self.slice(xs, None, None, -1), None
            case _:
                raise Unfollowable(f"this way to change a list ({how})")
        if name not in scope.owned:
            raise Unfollowable("changing a list that something else may refer to")
        if more:
            xs = terms.append(*self.alike([xs, retagged(more, Type("list", self.kind(more).args))]))
        scope.assign(name, xs, owned=True)

    # Loops

    def _loop(self, node: ast.For | ast.While, scope: Scope) -> Tree:
        source = self.source(node.iter, scope) if isinstance(node, ast.For) else None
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
        start = {name: self.term(scope.values[name]) for name in ordered}
        owned = set(scope.owned)

        def turn(outer: Scope, element: Term | None, values: Values) -> Tree:
            inner = outer.copy()
            inner.values |= values
            if isinstance(node, ast.For):
                self.bind_target(node.target, element, inner)
                tree = self.run(node.body, inner)
            else:
                tree = self._branch(
                    self.truth(node.test, inner),
                    inner,
                    partial(self.run, node.body),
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
            name = f"{self.function_name}.loop"
            return iterate(self, name, source, start, partial(turn, outer), exits)

        claims, self.claims = self.claims, None
        try:
            after = self.with_variables(scope, names_in(node) - changed, whole)
        finally:
            self.claims = claims
        for name in ordered:
            scope.assign(name, after[name], owned=name in owned & scope.owned)
        if RETURNED not in after:
            return Leaf("next", scope)
        return self._branch(
            after[RETURNED],
            scope,
            partial(Leaf, "return", value=after[RESULT]),
            partial(Leaf, "next"),
        )

    # Patterns

    def _match(self, subject: Term, cases: Sequence[ast.match_case], scope: Scope) -> Tree:
        if not cases:
            return Leaf("next", scope)
        case, otherwise = cases[0], partial(self._match, subject, cases[1:])
        with self.at(case.pattern):
            test, bindings = self._pattern(case.pattern, subject, scope)

        def matched(inner: Scope) -> Tree:
            for name, value in bindings:
                inner.assign(name, value)
            guard = self.truth(case.guard, inner) if case.guard else terms.TRUE
            return self._branch(guard, inner, partial(self.run, case.body), otherwise)

        return self._branch(test, scope, matched, otherwise)

    def _pattern(self, node: ast.pattern, subject: Term, scope: Scope) -> tuple[Term, Bindings]:
        match node:
            case ast.MatchValue(value):
                return self.equal(subject, self.peek(value, scope)), []
            case ast.MatchSingleton(value):
                return self.identical(subject, value), []
            case ast.MatchAs(inner, name):
                test, bindings = self._pattern(inner, subject, scope) if inner else (terms.TRUE, [])
                return test, bindings + [(name, subject)] if name else bindings
            case ast.MatchStar(name):
                return terms.TRUE, [(name, subject)] if name else []
            case ast.MatchOr(options):
                found = [self._pattern(each, subject, scope) for each in options]
                found = [each for each in found if each[0] != terms.FALSE] or found[:1]
                with self.on_empty_path():  # one of them has matched by the time a name is used
                    bound = [
                        (n, self.by_cases([(t, dict(b)[n]) for t, b in found]))
                        for n, _ in found[0][1]
                    ]
                return terms.disjunction(test for test, _ in found), bound
            case ast.MatchSequence(parts):
                return self._parts(node, subject, (tuple, list), parts, scope)
            case ast.MatchClass(named, parts, _, keyed):
                if isinstance(cls := self.peek(named, scope), type):
                    return self._parts(node, subject, cls, parts + keyed, scope)
        raise refusal(node)

    def _parts(
        self, node: ast.pattern, subject: Term, cls: Any, parts: list[ast.pattern], scope: Scope
    ) -> tuple[Term, Bindings]:
        fitting = [
            (t, x)
            for t, _, x in self.alternatives(subject)
            if self.instance_of(x, cls) == terms.TRUE
        ]
        if (not parts and isinstance(node, ast.MatchClass)) or not fitting:
            return terms.disjunction(test for test, _ in fitting), []
        if len(fitting) > 1:
            raise Unfollowable("a pattern with parts that fits several classes")
        tests, whole = [fitting[0][0]], fitting[0][1]
        if isinstance(node, ast.MatchClass) and cls in (int, bool, str, tuple, list):
            if node.kwd_attrs or len(parts) > 1:
                raise Unfollowable("this pattern")
            values = [whole]
        elif isinstance(node, ast.MatchClass):
            names = [*getattr(cls, "__match_args__", ())[: len(node.patterns)], *node.kwd_attrs]
            fields = (
                list(datatypes.fields_of(self.kind(whole)))
                if datatypes.is_record(self.kind(whole))
                else []
            )
            if len(set(names)) != len(parts) or not set(names) <= set(fields):
                raise Unfollowable("a pattern that does not name each of its fields once")
            values = [self.parts(whole)[fields.index(name)] for name in names]
        else:
            star = next((n for n, x in enumerate(parts) if isinstance(x, ast.MatchStar)), None)
            length, unpack = self.unpacked(whole, len(parts), star)
            if length == terms.FALSE:
                return length, []
            tests, values = [*tests, length], unpack()
        found = [self._pattern(*pair, scope) for pair in zip(parts, values, strict=True)]
        return terms.conjunction([*tests, *(test for test, _ in found)]), [
            x for _, b in found for x in b
        ]
