"""Run a law's own text on symbols.

Python lets an object intercept `+`, but not `is`, `if` or `isinstance`, so handing a law symbolic
objects could silently turn it into another law. This interpreter reads the syntax tree instead.
It follows the few constructs it knows exactly, refuses all others, and runs none of the law's code.
"""

import ast
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import islice
from types import FunctionType, ModuleType
from typing import Any

import laws
from laws._stating.claims import Reason
from laws._stating.interface import REFERENCE, Model
from laws._stating.law import Law
from laws._stating.syntax import statements_of
from model import Rot, Stream, Turn

from . import terms
from .operations import Operations, count_argument
from .scopes import THE_MODEL, Chain, Closure, Domain, Scope, closure_of
from .terms import BOOL, INT, ROT, TURN, Term, Type, Unfollowable

_FUEL = 20_000
_LARGEST_TERM = 2_000
_KEYWORDS = {
    ast.If: "`if`",
    ast.For: "a `for` loop",
    ast.While: "a `while` loop",
    ast.Try: "`try`",
    ast.Assert: "`assert` in a helper",
    ast.Subscript: "indexing or slicing",
    ast.GeneratorExp: "a loop",
    ast.ListComp: "a loop",
    ast.Expr: "a statement run for its effect",
}


def _refusal(node: ast.AST) -> Unfollowable:
    return Unfollowable(_KEYWORDS.get(type(node), f"this construct ({type(node).__name__})"))


class Interpreter:
    def __init__(self, defined: Mapping[int, str]) -> None:
        """`defined` names, by id, the functions and streams that have defining clauses."""
        self.ops = Operations()
        self._defined = defined
        self._fuel = _FUEL

    @contextmanager
    def _at(self, node: ast.expr | ast.stmt) -> Iterator[None]:
        self._fuel -= 1
        try:
            if self._fuel < 0:
                raise Unfollowable("so long a computation")
            yield
        except Unfollowable as refusal:
            if not hasattr(refusal, "__notes__"):
                refusal.add_note(f"line {node.lineno}: {ast.unparse(node).splitlines()[0][:80]}")
            raise

    # Statements

    def run(self, closure: Closure, values: dict[str, Any], asserted: list[Term] | None) -> Any:
        """The result of a call. Only a law itself has a list to collect its assertions in."""
        scope = closure.enter(values)
        for statement in statements_of(closure.node):
            with self._at(statement):
                match statement:
                    case ast.Return(value) if value is not None:
                        result = self.value(value, scope)
                        self._nothing_follows(closure, statement)
                        return result
                    case ast.Assign([ast.Name(name)], value) | ast.AnnAssign(
                        ast.Name(name), _, ast.expr() as value
                    ):
                        scope.assign(name, self.value(value, scope))
                    case ast.Assign([ast.Tuple(names)], ast.Tuple(parts)):
                        self._assign_each(names, parts, scope)
                    case ast.FunctionDef(name, decorator_list=[]):
                        scope.assign(name, self._capture(statement, scope))
                    case ast.Assert(test) if asserted is not None:
                        asserted.append(self._truth(test, scope))
                    case _:
                        raise _refusal(statement)
        if not asserted:
            raise Unfollowable("a function that returns nothing")
        return terms.TRUE

    @staticmethod
    def _nothing_follows(closure: Closure, statement: ast.stmt) -> None:
        # Even unreachable code matters: a `yield` or a `global` changes the whole function.
        if isinstance(closure.node, ast.FunctionDef) and statement is not closure.node.body[-1]:
            raise Unfollowable("code after `return`")

    def _assign_each(self, names: list[ast.expr], parts: list[ast.expr], scope: Scope) -> None:
        plain = [name.id for name in names if isinstance(name, ast.Name)]
        if not len(plain) == len(names) == len(parts):
            raise Unfollowable("unpacking")
        for name, value in zip(plain, [self.value(part, scope) for part in parts], strict=True):
            scope.assign(name, value)

    @staticmethod
    def _capture(node: ast.FunctionDef | ast.Lambda, scope: Scope) -> Closure:
        scope.captured = True
        if isinstance(scope.outer, Scope):
            Interpreter._capture(node, scope.outer)
        return Closure(node, scope)

    # Expressions

    def term(self, value: Any) -> Term:
        if type(value) is Term:
            return value
        if isinstance(value, Stream) and id(value) in self._defined:
            return Term(self._defined[id(value)], (), terms.stream_of(TURN))
        if isinstance(value, Chain):
            raise Unfollowable("a calculation that is not the law's whole result")
        return self.ops.constant(value)

    def _term(self, node: ast.expr, scope: Scope) -> Term:
        with self._at(node):
            return self.term(self.value(node, scope))

    def _truth(self, node: ast.expr, scope: Scope) -> Term:
        """Only a bool: `and` and `or` would hand on anything else, not its truth."""
        with self._at(node):
            return self.ops.expect(self._term(node, scope), BOOL)

    def value(self, node: ast.expr, scope: Scope) -> Any:
        with self._at(node):
            value = self._value(node, scope)
            if type(value) is Term and any(islice(terms.subterms(value), _LARGEST_TERM, None)):
                raise Unfollowable("so large a value")
            return value

    def _value(self, node: ast.expr, scope: Scope) -> Any:
        ops = self.ops
        match node:
            case ast.Constant(value):
                return value
            case ast.Name(name):
                return scope.look_up(name)
            case ast.Attribute(owner, name):
                return self._attribute(self.value(owner, scope), name)
            case ast.Tuple(items):
                stars = [isinstance(item, ast.Starred) for item in items]
                bare = (item.value if isinstance(item, ast.Starred) else item for item in items)
                return ops.display(
                    list(zip([self._term(x, scope) for x in bare], stars, strict=True))
                )
            case ast.BinOp(left, operator, right):
                return ops.binary(operator, self._term(left, scope), self._term(right, scope))
            case ast.UnaryOp(ast.Not(), operand):
                return terms.negation(self._truth(operand, scope))
            case ast.UnaryOp(ast.USub(), operand):
                return ops.binary(ast.Sub(), terms.number(0), self._term(operand, scope))
            case ast.BoolOp(operator, parts):
                op = "and" if isinstance(operator, ast.And) else "or"
                return Term(op, tuple(self._truth(part, scope) for part in parts), BOOL)
            case ast.Compare(first, operators, rest):
                sides = [self._term(side, scope) for side in (first, *rest)]
                return terms.conjunction(list(map(ops.compare, operators, sides, sides[1:])))
            case ast.IfExp(test, then, otherwise):
                yes, no = self._term(then, scope), self._term(otherwise, scope)
                return Term(
                    "ite", (self._truth(test, scope), yes, ops.expect(no, yes.type)), yes.type
                )
            case ast.Lambda():
                return self._capture(node, scope)
            case ast.Call(function, arguments, keywords):
                return self._call_node(self.value(function, scope), arguments, keywords, scope)
        raise _refusal(node)

    def _attribute(self, owner: Any, name: str) -> Any:
        if owner is THE_MODEL and (name in REFERENCE or name in ("L", "R", "C", "A")):
            return REFERENCE[name] if name in REFERENCE else getattr(Model, name)
        if owner is Turn or owner is Rot:
            return owner.__members__.get(name)
        if type(owner) is ModuleType and name in vars(owner):
            return vars(owner)[name]
        if name == "take" and (type(owner) is Term or isinstance(owner, Stream)):
            return _Take(self.term(owner))
        raise Unfollowable("this attribute")

    def _quantify(self, loop: ast.GeneratorExp, scope: Scope, *, universal: bool) -> Term:
        inner = Scope(
            {}, scope, frozenset(getattr(each.target, "id", "") for each in loop.generators)
        )
        variables: list[Term] = []
        filters: list[Term] = []
        for each in loop.generators:
            domain = self.value(each.iter, inner if variables else scope)
            if domain is Turn or domain is Rot:
                domain = Domain(TURN if domain is Turn else ROT)
            if not isinstance(domain, Domain) or not isinstance(each.target, ast.Name):
                raise Unfollowable("a loop over an input")
            variables.append(self.ops.variable(each.target.id, domain.type, natural=domain.natural))
            inner.assign(each.target.id, variables[-1])
            filters += [self._truth(test, inner) for test in each.ifs]
        claim = self._truth(loop.elt, inner)
        claim = terms.implies(
            terms.conjunction(filters), claim if universal else terms.negation(claim)
        )
        every = terms.forall(variables, claim)
        return every if universal else terms.negation(every)

    # Calls

    def _call_node(
        self, function: Any, arguments: list[ast.expr], keywords: list[ast.keyword], scope: Scope
    ) -> Any:
        match arguments:
            case [ast.GeneratorExp() as loop] if function is all or function is any:
                return self._quantify(loop, scope, universal=function is all)
        if any(keyword.arg is None for keyword in keywords):
            raise Unfollowable("a call with **")
        named = {str(keyword.arg): self.value(keyword.value, scope) for keyword in keywords}
        return self.call(function, [self.value(each, scope) for each in arguments], named)

    def call(self, function: Any, arguments: Sequence[Any], named: Mapping[str, Any]) -> Any:
        if type(function) is Law:
            function = function.function
        if function is laws.lists or function is laws.naturals:
            return _range(function, [*arguments, *named.values()])
        if id(function) in self._defined and callable(function):
            return self._call_defined(self._defined[id(function)], function, arguments, named)
        if not named and (result := self._call_known(function, arguments)) is not None:
            return result
        if type(function) is FunctionType:
            function = closure_of(function)
        if not isinstance(function, Closure):
            raise Unfollowable(f"a call to {getattr(function, '__name__', 'this value')}")
        return self.run(function, _bind(function.parameters, arguments, named), None)

    def _call_known(self, function: Any, arguments: Sequence[Any]) -> Any:
        ops, element = self.ops, self.ops.unknown()
        match arguments:
            case _ if type(function) is Term:
                given = [self.term(each) for each in arguments]
                ops.expect(function, terms.function_of([each.type for each in given], element))
                return ops.apply("apply", [function, *given], element)
            case _ if function is laws.calculation:
                return self._chain(arguments)
            case _ if function is laws.by or function is laws.by_induction:
                if not all(type(each) in (str, Law) for each in arguments):
                    raise Unfollowable("a reason that is computed")
                return function(*arguments)
            case [left, right] if function is laws.equal:
                left = self.term(left)
                return terms.equals(left, ops.expect(self.term(right), left.type))
            case [x, xs] if function is laws.cons:
                x = self.term(x)
                xs = ops.expect(self.term(xs), terms.stream_of(x.type))
                return Term("stream_cons", (x, xs), xs.type)
            case [xs] if function is len:
                return Term("length", (ops.expect(self.term(xs), terms.list_of(element)),), INT)
            case [n] if isinstance(function, _Take):
                stream = ops.expect(function.stream, terms.stream_of(element))
                n = count_argument(ops.expect(self.term(n), INT))
                return ops.apply("take", [stream, n], terms.list_of(element))
        return None

    def _chain(self, parts: Sequence[Any]) -> Chain:
        reasons = tuple(parts[1::2])
        if not (len(parts) % 2 and reasons and all(isinstance(each, Reason) for each in reasons)):
            raise Unfollowable("a calculation whose values and reasons do not alternate")
        lines = [self.term(line) for line in parts[::2]]
        return Chain(tuple(self.ops.expect(line, lines[0].type) for line in lines), reasons)

    def _call_defined(
        self, op: str, function: Any, arguments: Sequence[Any], named: Mapping[str, Any]
    ) -> Term:
        types, result = self.ops.signature(function)
        given = _bind(list(types), arguments, named)
        if op == "fmap" and self.ops.resolve(self.term(given["xs"]).type).name == "Stream":
            op, result = "fmap_stream", terms.stream_of(result.args[0])
            types["xs"] = terms.stream_of(types["xs"].args[0])
        found: dict[str, Term] = {}
        # Functions go last: by then the types of their parameters are known.
        for name in sorted(types, key=lambda name: types[name].name == "function"):
            found[name] = self.ops.expect(self._argument(given[name], types[name]), types[name])
        if op in ("dragon_m", "dragon_i", "fold_n"):
            count_argument(found["n"])
        return self.ops.apply(op, [found[name] for name in types], result)

    def _argument(self, value: Any, kind: Type) -> Term:
        if kind.name != "function" or type(value) is Term:
            return self.term(value)
        parameters = [self.ops.variable("x", each) for each in kind.args[:-1]]
        return self.ops.closure(parameters, self.term(self.call(value, parameters, {})))


class _Take:
    """`stream.take`, waiting for its count."""

    def __init__(self, stream: Term) -> None:
        self.stream = stream


def _range(function: Any, arguments: Sequence[Any]) -> Domain:
    if function is laws.naturals:
        return Domain(INT, natural=True)
    for elements in arguments:
        if elements is Turn or elements is Rot:
            return Domain(terms.list_of(TURN if elements is Turn else ROT))
        if isinstance(elements, Domain) and not elements.natural:
            return Domain(terms.list_of(elements.type))
    raise Unfollowable("lists(...) of something other than a Carrier")


def _bind(
    names: Sequence[str], arguments: Sequence[Any], named: Mapping[str, Any]
) -> dict[str, Any]:
    if len(arguments) > len(names) or set(named) != set(names[len(arguments) :]):
        raise Unfollowable("a call that does not give each parameter exactly once")
    return dict(zip(names, arguments, strict=False)) | dict(named)
