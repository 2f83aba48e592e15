"""Calls: of Python's built-in functions, of this package's and the model's, and of the user's."""

import ast
import dataclasses
import functools
import inspect
import itertools
import operator
import sys
from collections.abc import Mapping, Sequence
from enum import Enum
from functools import partial, reduce
from types import FunctionType
from typing import Any, TypeVar

from laws._engine.language import claims, domains, shapes
from laws._engine.language.annotations import shape_of
from laws._engine.language.claims import Reason
from laws._engine.language.law import Law
from laws._engine.language.signatures import names_seen_by, signature_of, written_annotations
from laws._engine.language.subject import subject
from laws._engine.language.values import cons
from laws._engine.logic import datatypes, terms
from laws._engine.logic.datatypes import CLAIM, ON_NATURALS, STR
from laws._engine.logic.definitions import closure
from laws._engine.logic.inference import retagged
from laws._engine.logic.terms import BOOL, INT, ONE, ZERO, Term, Type, Unfollowable, arithmetic

from . import prelude
from .functions import Functions
from .iteration import folded, iterate
from .operations import is_small, successors
from .scopes import Chain, Closure, Domain, Method, Scope, Span, bind, closure_of
from .state import Leaf, Raises, is_record_class

_JOINS: list[tuple[Any, str]] = [(sum, "+"), (all, "and"), (any, "or")]
_OPERATORS: list[tuple[Any, ast.operator]] = [(operator.add, ast.Add()), (operator.mul, ast.Mult())]


def _among(function: Any, *known: Any) -> bool:
    return any(function is each for each in known)


def _as_modelled(shape: shapes.Shape) -> shapes.Shape:
    """Narrow a parameter of the model to a tuple, which is all that its clauses speak of."""
    if isinstance(shape, shapes.Either) and isinstance(shape.options[0], shapes.Collection):
        shape = shape.options[0]
    if isinstance(shape, shapes.Collection) and shape.abstract:
        return shapes.Collection(tuple, shape.element)
    return shape


class Interpreter(Functions):
    def is_new_list(self, node: ast.expr, scope: Scope) -> bool:
        match node:
            case ast.Call(ast.Attribute(_, "copy") as method):
                found = self.callee(method, scope)
                return type(found) is Method and self.kind(found.owner).name == "list"
            case ast.Call(ast.Name(name)):
                return _among(scope.look_up(name), list, sorted)
        return isinstance(node, ast.List | ast.ListComp | ast.BinOp) or isinstance(
            getattr(node, "slice", None), ast.Slice
        )

    def assumed(self, node: ast.expr, scope: Scope) -> Term | None:
        match node, getattr(sys.modules.get("hypothesis"), "assume", None):
            case ast.Call(function, [test], []), assume if assume and self.claims is not None:
                if self.callee(function, scope) is assume:
                    return self.truth(test, scope, branching=False)
        return None

    def call_at(self, node: ast.Call, scope: Scope) -> Any:
        owned, result = scope.owned, self._call_at(node, scope)
        # No function here can store what it is given, so only its result could refer to that.
        if type(result) is Term and self.kind(result) in (BOOL, INT):
            scope.owned = owned - scope.captured
        return result

    def _call_at(self, node: ast.Call, scope: Scope) -> Any:
        function = self.callee(node.func, scope)
        if any(each.arg is None for each in node.keywords):
            raise Unfollowable("a call with **")
        named = {str(each.arg): self.value(each.value, scope) for each in node.keywords}
        if (found := self._consumed(function, node.args, named, scope)) is not None:
            return found
        arguments: list[Any] = []
        for each in node.args:
            if not isinstance(each, ast.Starred):
                arguments.append((self.peek if function is len else self.value)(each, scope))
            elif self.kind(whole := self.plain(self.value(each.value, scope))).name == "fixed":
                arguments += self.parts(whole)
            else:
                raise Unfollowable("a call with * on a list of any length")
        return self.call(function, arguments, named)

    def _consumed(
        self, function: Any, nodes: list[ast.expr], named: dict[str, Any], scope: Scope
    ) -> Term | None:
        """Read a call that uses up an iterable, which may therefore be a generator."""
        op = next((op for each, op in _JOINS if each is function), None)
        match nodes:
            case [ast.GeneratorExp() | ast.ListComp() as loop] if op and not named:
                return self.gather(loop, scope, op)
            case [ast.Call(ast.Name("set") as maker, [items], [])] if (
                function is len and self.peek(maker, scope) is set
            ):
                return self._count_different(self.sequence_at(items, scope))
            case [ast.SetComp(item, loops) as node] if function is len:
                return self._count_different(
                    self.gather(ast.copy_location(ast.ListComp(item, loops), node), scope, "append")
                )
            case [items] if op and not named:
                return self._joined(function, self.source(items, scope))
            case [items] if _among(function, tuple, list, sorted, max, min):
                return self._collected(function, self.sequence_at(items, scope), named)
            case [step, items, first] if function is functools.reduce and not named:
                step, source = self.value(step, scope), self.source(items, scope)
                start = {"so_far": self.term(self.value(first, scope))}

                def turn(x: Term | None, old: dict[str, Term]) -> Leaf:
                    new = self.call(step, [old["so_far"], x], {})
                    return Leaf("next", Scope({"so_far": new}, {}))

                return iterate(self, "reduce", source, start, turn)["so_far"]
        return None

    def _count_different(self, xs: Term) -> Term:
        self.check_type(xs.type, datatypes.refuse_unhashable)
        return self.built_in(prelude.different, xs)

    def _joined(self, function: Any, source: Term | Span) -> Term:
        op = next(op for each, op in _JOINS if each is function)
        return folded(
            self, function.__name__, source, op, self.integer if op == "+" else self.truthy
        )

    def _collected(self, function: Any, xs: Term, named: Mapping[str, Any]) -> Term:
        if set(named) - ({"default"} if _among(function, max, min) else set()):
            raise Unfollowable(f"{function.__name__} with {min(named)}=")
        if not _among(function, tuple, list):
            xs = self.expect(xs, terms.list_of(INT))
        if _among(function, tuple, list, sorted):
            xs = self.built_in(prelude.in_order, xs) if function is sorted else xs
            return retagged(xs, Type("tuple" if function is tuple else "list", self.kind(xs).args))
        best = self.built_in(prelude.greatest if function is max else prelude.least, xs)
        cases = [
            (terms.made_by("cons", xs), best),
            *((terms.TRUE, self.term(x)) for x in named.values()),
        ]
        return self.by_cases(cases)

    def iterator(self, node: ast.Call, scope: Scope) -> Term | Span | None:
        function = self.callee(node.func, scope)
        items, named = (
            partial(self.sequence_at, scope=scope),
            {x.arg: x.value for x in node.keywords},
        )
        match node.args, list(named):
            case [_, *_], [] if function is range and len(node.args) <= 3:
                return self._range(*(self.integer(self.peek(each, scope)) for each in node.args))
            case [whole], [] if function is reversed:
                ranged = isinstance(whole, ast.Call) and self.callee(whole.func, scope) is range
                xs = items(whole) if ranged else self.elements(self.peek(whole, scope))
                return self.built_in(prelude.backwards, xs)
            case [left, right], [] | ["strict"] if function is zip:
                xs, ys = items(left), items(right)
                strict = self.truth(named["strict"], scope) if named else terms.FALSE
                self.demand(terms.implies(strict, terms.equals(terms.length(xs), terms.length(ys))))
                return self.built_in(prelude.pairs, xs, ys)
            case [whole], [] if function is itertools.pairwise:
                xs = items(whole)
                return self.built_in(prelude.pairs, xs, self.slice(xs, 1, None, None))
            case ([whole, *more], []) | ([whole, *more], ["start"]) if (
                function is enumerate and len(more) + len(named) < 2
            ):
                starts = [self.integer(self.peek(each, scope)) for each in (*more, *named.values())]
                return self.built_in(prelude.numbered, *starts or [ZERO], items(whole))
            case [step, whole], [] if _among(function, map, filter):
                each = partial(
                    self._mapped if function is map else self._kept_if, self.value(step, scope)
                )
                return folded(self, function.__name__, self.source(whole, scope), "append", each)
        return None

    def _mapped(self, function: Any, x: Term) -> Term:
        return self.display([self.term(self.call(function, [x], {}))], "tuple")

    def _kept_if(self, function: Any, x: Term) -> Term:
        test = self.truthy(x if function is None else self.call(function, [x], {}))
        return self.term(self.either(test, lambda: self.display([x], "tuple"), lambda: ()))

    def _range(self, *bounds: Term) -> Term | Span:
        start, stop, step = (*((ZERO,) if len(bounds) == 1 else ()), *bounds, ONE)[:3]
        if step == ONE:
            return Span(start, stop)
        if not step.value:
            raise Unfollowable("a range whose step is zero, or not a constant")
        stride = abs(step.value)
        way = arithmetic("-", *((stop, start) if step.value > 0 else (start, stop)))
        count = arithmetic(
            "div", arithmetic("+", way, terms.number(stride - 1)), terms.number(stride)
        )
        return self.built_in(prelude.stepped, start, step, count if stride > 1 else way)

    def call(self, function: Any, arguments: Sequence[Any], named: Mapping[str, Any]) -> Any:
        if type(function) is Law:
            function = function.function
        if id(function) in self.modelled and callable(function):
            return self._call_modelled(self.modelled[id(function)], function, arguments, named)
        if _among(function, domains.lists, domains.naturals):
            return self._domain_of(bind(signature_of(function), arguments, named))
        if is_record_class(function):
            return self._construct(function, arguments, named)
        if function is dataclasses.replace and len(arguments) == 1:
            return self.dispatch(self.term(arguments[0]), partial(self._replaced, named))
        if type(function) is Method:
            return self._call_method(function, arguments, named)
        if not named and (result := self._call_known(function, arguments)) is not None:
            return result
        if type(function) is FunctionType:
            function = closure_of(function)
        if not isinstance(function, Closure):
            raise Unfollowable(f"a call to {getattr(function, '__name__', 'this value')}")
        return self.enter(function, bind(function.signature, arguments, named))

    def _call_known(self, function: Any, arguments: Sequence[Any]) -> Any:
        match arguments:
            case _ if type(function) is Term:
                return self._apply(function, arguments)
            case _ if function is claims.calculation:
                return self._calculation(arguments)
            case _ if _among(function, claims.by, claims.by_induction):
                if not all(type(each) in (str, Law) for each in arguments):
                    raise Unfollowable("a reason that is computed")
                return function(*arguments)
            case [left, right] if function is claims.equal:
                return retagged(self.equal(left, right, streams=True), CLAIM)
            case [x, xs] if function is cons:
                xs = self.expect(self.term(xs), terms.stream_of(self.term(x).type))
                return Term("stream_cons", (self.term(x), xs), self.kind(xs))
            case [xs] if function is len:
                return terms.length(self.listed(xs))
            case [x, classes] if function is isinstance:
                return self.instance_of(x, classes)
            case [x] if function is bool:
                return self.truthy(x)
            case [n] if _among(function, abs, int):
                n = self.integer(n)
                return arithmetic("max", n, self.sum("-", ZERO, n)) if function is abs else n
            case [_, _, *_] if _among(function, max, min):
                numbers = (self.expect(self.plain(each), INT) for each in arguments)
                return reduce(partial(arithmetic, function.__name__), numbers)
            case [a, b] if function is divmod:
                return self.display(
                    [self.binary(op, a, b) for op in (ast.FloorDiv(), ast.Mod())], "tuple"
                )
            case [a, b] if op := next((op for each, op in _OPERATORS if each is function), None):
                return self.binary(op, a, b)
            case [] if _among(function, tuple, list):
                return self.display([], function.__name__)
            case [xs] if _among(function, sum, all, any):
                return self._joined(function, self.source_of(xs))
            case [xs] if _among(function, tuple, list, sorted, max, min):
                return self._collected(function, self.elements(xs), {})
        return None

    def _apply(self, function: Term, arguments: Sequence[Any]) -> Term:
        kind = self.kind(function)
        if kind.name not in ("function", ON_NATURALS) or len(arguments) != len(kind.args) - 1:
            raise Unfollowable("a call that does not fit the function's type")
        given = [
            self.fitted(self.term(x), wanted)
            for x, wanted in zip(arguments, kind.args, strict=False)
        ]
        for each in given if kind.name == ON_NATURALS else ():
            if self.kind(each) == INT:
                self.demand_natural(each)
        return _applied("apply", [function, *given], kind.args[-1])

    def _call_method(
        self, method: Method, arguments: Sequence[Any], named: Mapping[str, Any]
    ) -> Term:
        owner, kind = method.owner, self.kind(method.owner)
        if any(each.name in datatypes.CLASSES for each in datatypes.members(kind)):

            def on(member: Type, term: Term) -> Any:
                if type(found := self.class_attribute(member, method.name)) is not FunctionType:
                    raise Raises
                return self.call(found, [term, *arguments], named)

            return self.dispatch(owner, on)
        match method.name, arguments if not named and kind != STR else None:
            case "take", [n] if kind.name == "Stream":
                n = self.demand_natural(self.expect(self.term(n), INT))
                return _applied("take", [owner, n], terms.list_of(kind.args[0]))
            case "count", [x]:
                return self.searching("count", self.listed(owner), x, "+", self.integer)
            case "index", [x]:
                self.demand(self.contains(self.listed(owner), x))
                items = self.elements(owner)
                with (
                    self.on_empty_path()
                ):  # not `built_in`, which would take a list that is sought for a tuple
                    return self.term(self.call(prelude.position, [x, items], {}))
            case "copy", [] if kind.name == "list":
                return owner
        raise Unfollowable("this method")

    def _construct(self, cls: Any, arguments: Sequence[Any], named: Mapping[str, Any]) -> Term:
        datatypes.class_type(cls)
        values = bind(signature_of(cls), arguments, named)
        for each in dataclasses.fields(cls) if dataclasses.is_dataclass(cls) else ():
            if type(values[each.name]).__module__ == "dataclasses":
                values[each.name] = self.call(each.default_factory, [], {})
        return self.record(cls, values)

    def _replaced(self, changes: Mapping[str, Any], kind: Type, term: Term) -> Term:
        cls = datatypes.CLASSES.get(kind.name)
        if not (cls and dataclasses.is_dataclass(cls)):
            raise Raises
        old = dict(zip(datatypes.fields_of(kind), self.parts(term), strict=True))
        return self._construct(cls, [], old | dict(changes))

    def _calculation(self, parts: Sequence[Any]) -> Chain:
        reasons = tuple(parts[1::2])
        if not (len(parts) % 2 and reasons and all(isinstance(each, Reason) for each in reasons)):
            raise Unfollowable("a calculation whose values and reasons do not alternate")
        lines = self.alike([*map(self.term, parts[::2])])
        self.equal(lines[0], lines[-1], streams=True)  # refuses what cannot be compared
        return Chain(tuple(lines), reasons)

    def _domain_of(self, given: Mapping[str, Any]) -> Domain:
        up_to, elements = self.integer(given["up_to"]), given.get("elements")
        if "elements" not in given:
            return Domain(INT, True, up_to)
        if isinstance(elements, type(Enum)):
            elements = Domain(datatypes.class_type(elements))
        if type(elements) is tuple and elements:
            among = self.elements(elements)
            return Domain(among.type, False, up_to, among)
        if not isinstance(elements, Domain) or elements.up_to:
            raise Unfollowable("lists(...) of something other than a Carrier")
        return Domain(terms.list_of(elements.type), False, up_to)

    # The model

    def _call_modelled(
        self, op: str, function: Any, arguments: Sequence[Any], named: Mapping[str, Any]
    ) -> Term:
        self.mentioned.add(op)
        unknowns: dict[TypeVar, Type] = {}
        types = {
            name: datatypes.type_of(
                _as_modelled(shape_of(hint, names_seen_by(function))),
                lambda v: unknowns.setdefault(v, self.unknown()),
            )
            for name, hint in written_annotations(inspect.unwrap(function)).items()
        }
        result, given = types.pop("return"), bind(signature_of(function), arguments, named)
        modelled = function is subject().functions.get(
            op
        )  # a user's function may have the same name
        if (
            modelled
            and op in subject().on_streams
            and self.kind(self.term(given["xs"])).name == "Stream"
        ):
            op, result = subject().on_streams[op], terms.stream_of(result.args[0])
            types["xs"] = terms.stream_of(types["xs"].args[0])
        found: dict[str, Term] = {}
        # Functions go last: by then the types of their parameters are known.
        for name in sorted(types, key=lambda name: types[name].name == "function"):
            found[name] = self._argument(given[name], types[name])
        if modelled and (natural := subject().takes_natural.get(op)):
            self.demand_natural(found[natural])
        return _applied(op, [found[name] for name in types], self.resolve(result))

    def _argument(self, value: Any, kind: Type) -> Term:
        if kind.name != "function" or type(value) is Term:
            term = self.term(value)
            if self.kind(term).name == "fixed" and self.resolve(kind).name == "tuple":
                term = self.listed(term)
            return self.fitted(term, kind)
        parameters = [self.variable("x", self.resolve(each)) for each in kind.args[:-1]]
        with self.on_empty_path() as obligations:
            body = self.fitted(self.term(self.call(value, parameters, {})), kind.args[-1])
        self.demand(terms.forall(parameters, terms.conjunction(obligations)))
        meaning, function = closure(self, parameters, body)
        self.definitions.append(meaning)
        return function


def _applied(op: str, arguments: Sequence[Term], result: Type) -> Term:
    unary = (successors(ZERO, x.value or 0) if is_small(x) else x for x in arguments)
    return Term(op, tuple(unary), result)
