"""Python's operators and the model's functions, on terms."""

import ast
import hashlib
from collections.abc import Callable, Sequence
from itertools import count
from typing import Any, TypeVar, get_type_hints

from model import Rot, Turn

from . import terms
from .inference import Unifier, as_tuple, mentions, read_type
from .terms import BOOL, INT, ROT, TURN, Term, Type, Unfollowable

_COMPARISONS = {ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">="}
_ARITHMETIC = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.FloorDiv: "div", ast.Mod: "mod"}
_LARGEST_UNARY = 32  # numbers up to this are also written 1 + (1 + …), so that clauses apply


def _successors(n: Term, times: int) -> Term:
    return _successors(terms.succ(n), times - 1) if times else n


def _is_small(n: Term) -> bool:
    return n.value is not None and 0 <= n.value <= _LARGEST_UNARY


def _is_natural(n: Term) -> bool:
    if n.op in ("succ", "+", "*", "div"):
        return all(map(_is_natural, n.args))
    return n.natural or n.op in ("length", "mod") or (n.value is not None and n.value >= 0)


def count_argument(n: Term) -> Term:
    """The model refuses a negative count, and the clauses say nothing of one."""
    if not _is_natural(n):
        raise Unfollowable("a count or order that may be negative")
    return n


class Operations(Unifier):
    def __init__(self) -> None:
        super().__init__()
        self.closures: list[Term] = []  # for each lambda, an equation that says what it computes
        self._serials = count()

    def variable(self, name: str, kind: Type, *, natural: bool = False) -> Term:
        return Term(f"${name}.{next(self._serials)}", (), kind, natural)

    def expect(self, term: Term, kind: Type) -> Term:
        self.unify(term.type, kind)
        return term

    def constant(self, value: object) -> Term:
        """Types must match exactly: a subclass could mean anything by == or +."""
        if type(value) is bool:
            return terms.TRUE if value else terms.FALSE
        if type(value) is int:
            return terms.number(value)
        if type(value) in (Turn, Rot):
            return Term(str(value), (), TURN if type(value) is Turn else ROT)
        if type(value) is tuple:
            return self.display([(self.constant(each), False) for each in value])
        raise Unfollowable(f"a value of type {type(value).__name__}")

    def display(self, items: Sequence[tuple[Term, bool]]) -> Term:
        """A tuple display. Each item comes with whether it is starred."""
        element = self.unknown()
        built = terms.nil(element)
        for place, (item, starred) in enumerate(reversed(items)):
            if not starred:
                built = terms.cons(self.expect(item, element), built)
            else:
                self.expect(item, terms.list_of(element))
                built = terms.append(item, built) if place else item
        return built

    def binary(self, operator: ast.operator, left: Term, right: Term) -> Term:
        self.unify(left.type, right.type)
        op = _ARITHMETIC.get(type(operator))
        if op == "+" and self.resolve(left.type).name == "tuple":
            return terms.append(left, right)
        # Z3 and Python agree on division only where the divisor is positive.
        if op is None or (op in ("div", "mod") and (right.value or 0) <= 0):
            raise Unfollowable("this operator")
        self.expect(left, INT)
        for small, other in ((left, right), (right, left)):
            if op == "+" and _is_small(small):
                return _successors(other, small.value or 0)
        return Term(op, (left, right), INT)

    def compare(self, operator: ast.cmpop, left: Term, right: Term) -> Term:
        if type(operator) in _COMPARISONS:
            sides = self.expect(left, INT), self.expect(right, INT)
            return Term(_COMPARISONS[type(operator)], sides, BOOL)
        if not isinstance(operator, ast.Eq | ast.NotEq):
            raise Unfollowable("`is`" if isinstance(operator, ast.Is | ast.IsNot) else "`in`")
        same = Term("==", (left, self.expect(right, left.type)), BOOL)
        return same if isinstance(operator, ast.Eq) else terms.negation(same)

    def signature(self, function: Callable[..., Any]) -> tuple[dict[str, Type], Type]:
        """A function's parameter types and result type, with its type variables unknown."""
        hints = get_type_hints(function)
        variables: dict[TypeVar, Type] = {}
        types = {name: read_type(as_tuple(hint), variables) for name, hint in hints.items()}
        unknowns = {variable: self.unknown() for variable in variables.values()}
        types = {name: terms.specialise(kind, unknowns) for name, kind in types.items()}
        result = types.pop("return")
        return types, result

    def apply(self, op: str, arguments: Sequence[Term], result: Type) -> Term:
        unary = (
            _successors(terms.number(0), each.value or 0) if _is_small(each) else each
            for each in arguments
        )
        return Term(op, tuple(unary), result)

    def closure(self, parameters: Sequence[Term], body: Term) -> Term:
        """A lambda as a function symbol, applied to the parts that do not vary with its arguments.

        The symbol is named after the rest, so like lambdas in different laws are one function.
        """
        captured: dict[Term, Term] = {}

        def hollow(term: Term) -> tuple[Term, str]:
            if term.op == "forall":
                raise Unfollowable("a quantifier inside a function value")
            if term in parameters:
                return term, f"p{parameters.index(term)}"
            if terms.variables_of(term).keys().isdisjoint(parameters) and term.value is None:
                captured[hole := self.variable("c", term.type)] = term
                return hole, "_"
            parts = [hollow(arg) for arg in term.args]
            shape = f"{term.op}({' '.join(text for _, text in parts)})"
            return term._replace(args=tuple(part for part, _ in parts)), shape

        skeleton, shape = hollow(body)
        op = f"lambda{hashlib.sha256(shape.encode()).hexdigest()[:24]}"
        function = Term(
            op, tuple(captured), terms.function_of([p.type for p in parameters], body.type)
        )
        meaning = Term(
            "defined", (Term("apply", (function, *parameters), body.type), skeleton), BOOL
        )
        self.closures.append(meaning)
        return function._replace(args=tuple(captured.values()))

    def finish(self, term: Term) -> Term:
        """Fill in the inferred types, and refuse comparisons that Python makes by identity."""
        args = tuple(map(self.finish, term.args))
        if term.op == "defined":
            return terms.equals(*args)
        if term.op in ("==", "="):
            kind = args[0].type
            by_elements = term.op == "=" and kind.name == "Stream"
            if mentions(kind.args[0] if by_elements else kind, "Stream", "function"):
                raise Unfollowable("comparing functions, or streams other than with equal(...)")
            return terms.equals(*args)
        return Term(term.op, args, self.settle(term.type), term.natural)
