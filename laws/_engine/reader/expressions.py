"""Run an expression on symbols.

Python lets an object intercept `+`, but not `is`, `if` or `isinstance`, so handing a law symbolic
objects could silently turn it into another law. The syntax tree is read instead: the constructs
known here are followed exactly, all others are refused, and none of the law's code is run.
"""

import ast
import inspect
from collections.abc import Callable, Sequence
from enum import Enum
from functools import partial
from types import FunctionType, ModuleType
from typing import Any

from laws._engine.language.subject import subject
from laws._engine.language.values import Stream
from laws._engine.logic import datatypes, terms
from laws._engine.logic.inference import retagged
from laws._engine.logic.terms import BOOL, Term, Type, Unfollowable

from .hazards import refuse_raising_annotations, refuse_rebinding
from .iteration import folded, refuse_late_readers, spanned
from .operations import Operations
from .scopes import THE_MODEL, Closure, Domain, Method, Scope, Span, assigned_in, names_in
from .state import Raises, is_record_class

_KEYWORDS = {
    ast.Try: "`try`",
    ast.With: "`with`",
    ast.Delete: "`del`",
    ast.GeneratorExp: "a generator that is not used up where it is written",
    ast.JoinedStr: "an f-string",
    **dict.fromkeys((ast.Dict, ast.DictComp), "a dict"),
    **dict.fromkeys((ast.Set, ast.SetComp), "a set"),
}
_METHODS: dict[Any, tuple[str, ...]] = {
    **dict.fromkeys(("fixed", "tuple", "str"), ("count", "index")),
    "list": ("count", "index", "copy"),
    "Stream": ("take",),
}
Comprehension = ast.GeneratorExp | ast.ListComp


def refusal(node: ast.AST) -> Unfollowable:
    return Unfollowable(_KEYWORDS.get(type(node), f"this construct ({type(node).__name__})"))


class Expressions(Operations):
    def call_at(self, node: ast.Call, scope: Scope) -> Any:
        raise NotImplementedError

    def iterator(self, node: ast.Call, scope: Scope) -> Term | Span | None:
        """Return the elements, if this is a call such as `zip` or `range`."""
        raise NotImplementedError

    def value(self, node: ast.expr, scope: Scope) -> Any:
        if isinstance(node, ast.Name):
            scope.share({node.id})
        return self.peek(node, scope)

    def peek(self, node: ast.expr, scope: Scope) -> Any:
        """Return the value, for a use that keeps no reference to it."""
        with self.at(node):
            return self.small_enough(self._value(node, scope))

    def callee(self, node: ast.expr, scope: Scope) -> Any:
        """Return the value of what is called at once."""
        if not isinstance(node, ast.Attribute):
            return self.peek(node, scope)
        with self.at(node):
            return self.attribute(self.peek(node.value, scope), node.attr)

    def _value(self, node: ast.expr, scope: Scope) -> Any:
        peek = partial(self.peek, scope=scope)
        match node:
            case ast.Constant(value):
                return value
            case ast.Name(name):
                return scope.look_up(name)
            case ast.Attribute(owner, name):
                # A method that is kept, as in `f = xs.count`, goes on referring to its list.
                return self.attribute(self.value(owner, scope), name)
            case ast.Tuple(items) | ast.List(items):
                return self._display(items, type(node).__name__.lower(), scope)
            case ast.BinOp(left, op, right):
                return self.binary(op, peek(left), peek(right))
            case ast.UnaryOp(ast.Not()) | ast.Compare():
                return self._test(node, scope, branching=False)
            case ast.UnaryOp(ast.USub(), operand):
                return self.sum("-", terms.ZERO, self.integer(peek(operand)))
            case ast.BoolOp(op, parts):
                return self._short_circuit(isinstance(op, ast.And), parts, scope)
            case ast.IfExp(test, yes, no):
                branches = (partial(self.value, each, scope) for each in (yes, no))
                return self.either(self.truth(test, scope), *branches)
            case ast.Subscript(whole, ast.Slice(lower, upper, step)):
                return self.slice(
                    peek(whole), *(each and peek(each) for each in (lower, upper, step))
                )
            case ast.Subscript(whole, place):
                return self.index(peek(whole), peek(place))
            case ast.ListComp():
                found = self.gather(node, scope, "append")
                return retagged(found, Type("list", self.kind(found).args))
            case ast.Lambda():
                return self.capture(node, scope)
            case ast.Call():
                return self.call_at(node, scope)
        raise refusal(node)

    def either(self, test: Term, yes: Callable[[], Any], no: Callable[[], Any]) -> Any:
        if test.op in ("true", "false"):
            return yes() if test == terms.TRUE else no()
        found = []
        for guard, branch in ((test, yes), (terms.negation(test), no)):
            with self.assuming(guard):
                try:
                    found.append(self.term(branch()))
                except Raises:
                    self.demand(terms.FALSE)
        if not found:
            raise Raises
        return terms.choice(test, *self.alike(found)) if len(found) == 2 else found[0]

    def _short_circuit(self, both: bool, parts: Sequence[ast.expr], scope: Scope) -> Any:
        first = self.value(parts[0], scope)
        if len(parts) == 1:
            return first
        test, first = self.truthy(first), self.term(first)
        rest = partial(self._short_circuit, both, parts[1:], scope)
        if self.kind(first) not in (BOOL, datatypes.CLAIM):
            kept = (
                (lambda: first)
                if both or self.kind(first).name != "union"
                else partial(self._not_none, first)
            )
            return self.either(test, rest, kept) if both else self.either(test, kept, rest)
        whole = self.term(
            self.either(test, *((rest, lambda: False) if both else (lambda: True, rest)))
        )
        if self.kind(whole) not in (BOOL, datatypes.CLAIM):
            raise Unfollowable("`and` or `or` between a bool and something else")
        return retagged(_connected(self.truthy(whole)), self.join(first.type, whole.type))

    def _not_none(self, term: Term) -> Term:
        return self.by_cases(
            [(t, x) for t, kind, x in self.alternatives(term) if kind != terms.NONE]
        )

    def truth(self, node: ast.expr, scope: Scope, *, branching: bool = True) -> Term:
        with self.at(node):
            return self.decided(self._test(node, scope, branching=branching))

    def _test(self, node: ast.expr, scope: Scope, *, branching: bool) -> Term:
        match node:
            case ast.UnaryOp(ast.Not(), operand):
                return terms.negation(self.truth(operand, scope, branching=branching))
            case ast.BoolOp(op, [first, *others]):
                test = self.truth(first, scope, branching=branching)
                rest = ast.copy_location(ast.BoolOp(op, others), node) if others[1:] else others[0]
                after = partial(self.truth, rest, scope, branching=branching)
                pair = (after, lambda: False) if isinstance(op, ast.And) else (lambda: True, after)
                return _connected(self.term(self.either(test, *pair)))
            case ast.Compare(first, operators, others):
                return self._chain(
                    self.peek(first, scope),
                    list(zip(operators, others, strict=True)),
                    scope,
                    branching,
                )
        return self.truthy(self.peek(node, scope))

    def _chain(
        self, left: Any, links: list[tuple[ast.cmpop, ast.expr]], scope: Scope, branching: bool
    ) -> Term:
        op, node = links[0]
        if isinstance(op, ast.In | ast.NotIn):
            if links[1:]:
                raise Unfollowable("`in` in a chain of comparisons")
            inside = self.contains(self.source(node, scope, sought=self.term(left)), left)
            return inside if isinstance(op, ast.In) else terms.negation(inside)
        right = self.peek(node, scope)
        test = self.compare(op, left, right)
        test = self.structural(test) if branching else test
        after = partial(self._chain, right, links[1:], scope, branching)
        return _connected(self.term(self.either(test, after, lambda: False))) if links[1:] else test

    def _display(self, items: Sequence[ast.expr], container: str, scope: Scope) -> Any:
        if not any(isinstance(item, ast.Starred) for item in items):
            values = [self.value(item, scope) for item in items]
            if values and container == "tuple" and all(isinstance(x, type) for x in values):
                return tuple(values)
            return self.display([*map(self.term, values)], container)
        pieces = [
            self.sequence_at(item.value, scope)
            if isinstance(item, ast.Starred)
            else self.display([self.term(self.value(item, scope))], "tuple")
            for item in items
        ]
        *pieces, built = self.alike(pieces)
        for item, piece in reversed(list(zip(items, pieces, strict=False))):
            starred = isinstance(item, ast.Starred)
            built = terms.append(piece, built) if starred else terms.cons(piece.args[0], built)
        return retagged(built, Type(container, self.kind(built).args))

    def attribute(self, owner: Any, name: str) -> Any:
        if owner is THE_MODEL and name in (parts := {**subject().functions, **subject().constants}):
            return parts[name]
        if isinstance(owner, type(Enum)) and name in owner.__members__:
            return owner.__members__[name]
        if type(owner) is ModuleType and name in vars(owner):
            return vars(owner)[name]
        if name.startswith("__") or not (isinstance(owner, Stream) or self.is_data(owner)):
            raise Unfollowable("this attribute")
        term = self.term(owner)
        kinds = [each for each in datatypes.members(self.kind(term)) if each != terms.NONE]
        if kinds and all(name in _METHODS.get(each.name, ()) for each in kinds):
            return Method(self.plain(term), name)
        having = [x for x in kinds if type(self.class_attribute(x, name)) is FunctionType]
        if having:
            self.demand(terms.disjunction(t for t, x, _ in self.alternatives(term) if x in having))
            return Method(term, name)
        return self.dispatch(term, lambda kind, x: self._field(kind, x, name))

    @staticmethod
    def class_attribute(kind: Type, name: str) -> Any:
        """Return what the class has under a name that is not one of its fields."""
        if datatypes.is_record(kind) and name in datatypes.fields_of(kind):
            return None
        return inspect.getattr_static(datatypes.CLASSES.get(kind.name, object), name, None)

    def dispatch(self, term: Term, operation: Callable[[Type, Term], Any]) -> Term:
        """Do something to each member that a value may be. On some it may raise."""
        cases = []
        for test, kind, member in self.alternatives(term):
            if self.decided(test) != terms.FALSE:
                with self.assuming(test):
                    try:
                        cases.append((test, self.term(operation(kind, member))))
                    except Raises:
                        continue
        return self.by_cases(cases)

    def _field(self, kind: Type, term: Term, name: str) -> Any:
        if datatypes.is_record(kind) and name in (names := list(datatypes.fields_of(kind))):
            return self.parts(term)[names.index(name)]
        found = self.class_attribute(kind, name)
        if type(found) is property:
            return self.call(found.fget, [term], {})
        cls = datatypes.CLASSES.get(kind.name, object)
        if issubclass(cls, Enum) and name == "value" and type(found).__module__ == "enum":
            values = [(self.equal(term, each), self.term(each.value)) for each in cls]
            with self.on_empty_path():  # it is one of them
                return self.by_cases(values)
        if kind == terms.NONE or (is_record_class(cls) and found is None):
            raise Raises
        raise Unfollowable("this attribute")

    def capture(self, node: ast.FunctionDef | ast.Lambda, scope: Scope) -> Closure:
        given = node.args
        parameters = [*given.posonlyargs, *given.args, *given.kwonlyargs]
        positional = zip(
            [*given.posonlyargs, *given.args][::-1], given.defaults[::-1], strict=False
        )
        written = [*positional, *zip(given.kwonlyargs, given.kw_defaults, strict=True)]
        defaults = {each.arg: self.value(default, scope) for each, default in written if default}
        scope.share(
            names_in(node) - {each.arg for each in parameters} - assigned_in(node), capture=True
        )
        refuse_raising_annotations(node, scope)
        return Closure(node, scope, defaults)

    # Iterating

    def source(self, node: ast.expr, scope: Scope, sought: Term | None = None) -> Term | Span:
        """Return what iterating gives, or what `sought in` looks through.

        An iterator is understood only here, where it is used up.
        """
        with self.at(node):
            if isinstance(node, ast.GeneratorExp):
                return self.gather(node, scope, "append")
            if isinstance(node, ast.Call) and (found := self.iterator(node, scope)):
                return found
            return self.source_of(self.peek(node, scope), sought)

    def source_of(self, value: Any, sought: Term | None = None) -> Term | Span:
        if isinstance(value, type(Enum)):
            members_only = sought and self.kind(sought) == datatypes.class_type(value)
            if sought and not (members_only and type(value) is type(Enum)):
                raise Unfollowable("`in` on an enum, but for its own members")
            value = list(value)
        if isinstance(value, Domain) and value.natural and value.up_to:
            return Span(terms.ZERO, self.sum("+", value.up_to, terms.ONE))
        if sought and self.kind(self.listed(value)) == datatypes.STR:
            raise Unfollowable("`in` on a str")
        return self.elements(value)

    def sequence_at(self, node: ast.expr, scope: Scope) -> Term:
        found = self.source(node, scope)
        return spanned(self, found) if isinstance(found, Span) else found

    def bind_target(
        self, target: ast.expr, value: Any, scope: Scope, *, owned: bool = False
    ) -> None:
        match target:
            case ast.Name(name):
                scope.assign(name, value, owned=owned)
            case ast.Tuple(parts) | ast.List(parts):
                star = next((n for n, x in enumerate(parts) if isinstance(x, ast.Starred)), None)
                test, values = self.unpacked(value, len(parts), star)
                self.demand(test)
                if test == terms.FALSE:
                    raise Raises
                for part, each in zip(parts, values(), strict=True):
                    self.bind_target(
                        part.value if isinstance(part, ast.Starred) else part, each, scope
                    )
            case _:
                raise Unfollowable("changing part of a value")

    def gather(self, node: Comprehension, scope: Scope, op: str, place: int = 0) -> Term:
        """Join what a comprehension gives by `op`: append, +, and, or or."""
        if place == len(node.generators):
            if op in ("and", "or"):
                return self.truth(node.elt, scope, branching=False)
            found = self.term(self.value(node.elt, scope))
            refuse_late_readers(self.kind(found), "made in a comprehension")
            return self.integer(found) if op == "+" else self.display([found], "tuple")
        loop = node.generators[place]
        local = frozenset(name for each in node.generators for name in names_in(each.target))
        refuse_rebinding(node)
        unit: Any = {"append": (), "+": 0, "and": True, "or": False}[op]

        def inside(outer: Scope, element: Term) -> Term:
            inner = Scope({}, outer, frozenset(names_in(loop.target)) if place else local)
            self.bind_target(loop.target, element, inner)
            tests = ast.copy_location(ast.BoolOp(ast.And(), [*loop.ifs, ast.Constant(True)]), node)
            test = self.truth(tests, inner) if loop.ifs else terms.TRUE
            rest = partial(self.gather, node, inner, op, place + 1)
            return _connected(self.term(self.either(test, rest, lambda: unit)))

        if op in ("and", "or") and (domain := self._domain(loop.iter, scope)):
            return self._quantified(domain, loop.target, partial(inside, scope), op == "and")
        source = self.source(loop.iter, scope)
        name = {"append": "comprehension", "+": "sum", "and": "all", "or": "any"}[op]
        whole: Term = self.with_variables(
            scope,
            names_in(node),
            lambda outer: folded(self, name, source, op, partial(inside, outer)),
        )
        return whole

    def with_variables(self, scope: Scope, names: set[str], job: Callable[[Scope], Any]) -> Any:
        """Run a loop with variables for the locals it reads, so that it is one function whatever
        they hold. The values are put back afterwards."""
        inner, values = scope.copy(), dict[Term, Term]()
        for name in sorted(names & set(scope.values)):
            if self.is_data(value := scope.values[name]):
                term = self.term(value)
                inner.values[name] = self.variable(name, term.type)
                values[inner.values[name]] = term
        with self.on_empty_path() as obligations:
            result = job(inner)
        scope.owned &= inner.owned
        scope.captured |= inner.captured
        for each in obligations:
            self.demand(terms.substitute(each, values))
        if isinstance(result, dict):
            return {name: terms.substitute(each, values) for name, each in result.items()}
        return terms.substitute(result, values)

    def _domain(self, node: ast.expr, scope: Scope) -> Domain | None:
        if isinstance(node, ast.GeneratorExp) or (
            isinstance(node, ast.Call) and self.iterator(node, scope)
        ):
            return None
        value = self.peek(node, scope)
        if isinstance(value, type(Enum)) and len(value):
            return Domain(datatypes.class_type(value))
        return value if isinstance(value, Domain) else None

    def _quantified(
        self, domain: Domain, target: ast.expr, claim_of: Callable[[Term], Term], universal: bool
    ) -> Term:
        """Return `all` or `any` over a domain as a quantified formula.

        Only `all` may lose a bound, and only a constant one: it then says more, not less.
        """
        variable = self.variable(getattr(target, "id", "x"), domain.type, natural=domain.natural)
        within = terms.TRUE
        if (bound := domain.up_to) and universal and (bound.value or 0) > 0:
            self.bounds[variable.op] = bound.value or 0
        elif bound:
            within = terms.arithmetic(
                "<=", variable if domain.natural else terms.length(variable), bound
            )
        if among := domain.among:
            listed = folded(self, "among", variable, "and", partial(self.contains, among))
            within = terms.conjunction([within, listed])
        with self.on_empty_path() as obligations:
            claim = claim_of(variable)
        self.demand(terms.forall([variable], terms.implies(within, terms.conjunction(obligations))))
        claim = terms.implies(within, claim if universal else terms.negation(claim))
        if claim.op == "forall":
            every = terms.forall([variable, *claim.args[0].args], claim.args[1])
        else:
            every = terms.forall([variable], claim)
        return every if universal else terms.negation(every)


def _connected(term: Term) -> Term:
    """Write a choice between truths with `and` or `or`, where that can be done."""
    if term.op != "ite":
        return term
    test, yes, no = term.args
    if no.op in ("true", "false"):
        connect, guard = (
            (terms.disjunction, terms.negation(test))
            if no.op == "true"
            else (terms.conjunction, test)
        )
        return connect([guard, yes])
    if yes.op in ("true", "false"):
        return _connected(Term("ite", (terms.negation(test), no, yes), term.type))
    return term
