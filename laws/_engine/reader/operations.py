"""Python's operators, on terms."""

import ast
import operator
import sys
from collections.abc import Callable
from enum import Enum
from functools import reduce
from typing import Any

from laws._engine.logic import datatypes, terms
from laws._engine.logic.datatypes import CLAIM, SEQUENCES, STR
from laws._engine.logic.inference import retagged
from laws._engine.logic.symbols import CONS, NIL, Constructor, Number, Op
from laws._engine.logic.terms import (
    BOOL,
    INT,
    NONE,
    ONE,
    ZERO,
    Term,
    Type,
    Unfollowable,
    arithmetic,
    number,
)

from . import prelude
from .iteration import folded
from .scopes import Span
from .state import State

_ARITHMETIC = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*"}
_CONSTANTS = {"+": operator.add, "-": operator.sub, "*": operator.mul}
_LARGEST_UNARY = 32  # numbers up to this are also written 1 + (1 + …), so that clauses apply
_NEAR = 4  # places this close to an end of a list are reached by taking it apart


def successors(n: Term, times: int) -> Term:
    return successors(terms.succ(n), times - 1) if times else n


def is_small(n: Term) -> bool:
    return n.value is not None and 0 <= n.value <= _LARGEST_UNARY


def _is_natural(n: Term) -> bool:
    if n.op in ("succ", "+", "*") or (n.op == "div" and (n.args[1].value or 0) > 0):
        return all(map(_is_natural, n.args))
    return n.natural or n.op == "length" or (n.value is not None and n.value >= 0)


def rest_of(xs: Term, times: int = 1) -> Term:
    return rest_of(terms.field("cons", 1, xs, xs.type), times - 1) if times else xs


def at_least(xs: Term, count: int) -> Term:
    return terms.conjunction(terms.made_by("cons", rest_of(xs, n)) for n in range(count))


class Operations(State):
    def call(self, function: Any, arguments: Any, named: Any) -> Any:
        raise NotImplementedError

    def built_in(self, function: Callable[..., Any], *arguments: Term) -> Term:
        """Call a function of the prelude, to which every list is a tuple."""
        given = [
            retagged(x, terms.list_of(kind.args[0]))
            if (kind := self.kind(x)).name in SEQUENCES
            else x
            for x in arguments
        ]
        with self.on_empty_path():
            return self.term(self.call(function, given, {}))

    def demand_natural(self, n: Term) -> Term:
        if not _is_natural(n):
            self.demand(arithmetic("<=", ZERO, n))
        return n

    def sum(self, op: str, left: Term, right: Term) -> Term:
        if left.value is not None and right.value is not None:
            return self.term(_CONSTANTS[op](left.value, right.value))
        for small, other in ((left, right), (right, left)):
            if op == "+" and is_small(small):
                return successors(other, small.value or 0)
        return arithmetic(op, left, right)

    def binary(self, op: ast.operator, left: Any, right: Any) -> Term:
        left, right = self.plain(left), self.plain(right)
        listlike = [self.kind(each).name in (*SEQUENCES, "fixed") for each in (left, right)]
        if isinstance(op, ast.Add) and any(listlike):
            return terms.append(*self.alike([self.listed(left), self.listed(right)]))
        if isinstance(op, ast.Mult) and any(listlike):
            xs, n = (left, right) if listlike[0] else (right, left)
            xs = self.listed(xs)
            return retagged(self.built_in(prelude.repeated, xs, self._times(xs, n)), xs.type)
        left, right = self.integer(left), self.integer(right)
        if type(op) in _ARITHMETIC:
            return self.sum(_ARITHMETIC[type(op)], left, right)
        if isinstance(op, ast.FloorDiv | ast.Mod):
            return self._divided("div" if isinstance(op, ast.FloorDiv) else "mod", left, right)
        if isinstance(op, ast.Pow):
            return self._power(left, right)
        if isinstance(op, ast.LShift | ast.RShift):
            scale = self._power(number(2), right)
            return arithmetic("*" if isinstance(op, ast.LShift) else "div", left, scale)
        raise Unfollowable("this operator")

    def _times(self, xs: Term, value: Any) -> Term:
        """Return how often a list is repeated. Python wants that to fit a machine integer.

        More copies than that of a list with elements would pass the limit of memory, which proofs
        do not see.
        """
        n = self.integer(value)
        if n.op != "length":
            if not _is_natural(n):
                self.demand(arithmetic("<=", number(-sys.maxsize - 1), n))
            fits = arithmetic("<=", n, number(sys.maxsize))
            self.demand(terms.disjunction([terms.made_by("cons", xs), fits]))
        return n

    def _divided(self, op: str, left: Term, right: Term) -> Term:
        """Divide as Python does, whose remainder has the divisor's sign. Z3's is never negative."""
        found = arithmetic(op, left, right)
        if (right.value or 0) > 0:
            return found
        self.demand(terms.negation(terms.equals(right, ZERO)))
        exact = terms.equals(arithmetic("mod", left, right), ZERO)
        other = arithmetic("-", found, ONE) if op == "div" else arithmetic("+", found, right)
        return terms.choice(terms.disjunction([arithmetic("<", ZERO, right), exact]), found, other)

    def _power(self, base: Term, n: Term) -> Term:
        self.demand_natural(n)  # a negative one gives a float
        if base.value is not None and n.value is not None and n.value >= 0:
            if base.value.bit_length() * n.value > 10**5:
                raise Unfollowable("so large a constant")
            return self.term(base.value**n.value)
        if n.value is not None and 0 < n.value <= _NEAR:
            return reduce(lambda so_far, x: arithmetic("*", so_far, x), [base] * n.value)
        return self.built_in(prelude.power, base, n)

    # Comparisons

    def equal(self, left: Any, right: Any, *, streams: bool = False) -> Term:
        left, right = self.term(left), self.term(right)
        kinds = {self.kind(left), self.kind(right)}
        names = {"tuple" if each.name == "fixed" else each.name for each in kinds}
        if len(names) == 2 and names <= set(SEQUENCES):
            return terms.FALSE
        if kinds == {BOOL, INT}:
            left, right = self.integer(left), self.integer(right)
        left, right = self.alike([left, right])
        kind = self.kind(left)
        elements = streams and kind.name == "Stream"
        self.check_type(kind.args[0] if elements else kind, datatypes.refuse_incomparable)
        if streams:
            self.check_type(kind, datatypes.refuse_arrays)
        literal = type(left.op) is type(right.op) and type(left.op) in (Number, Constructor)
        if literal and not (left.args and right.args):
            return terms.TRUE if left.op == right.op else terms.FALSE
        return terms.equals(left, right)

    def identical(self, left: Any, right: Any) -> Term:
        """Read `is`. Only None, bools and enum members are the same whenever they are equal."""
        left, right = self.term(left), self.term(right)
        for one, other in ((left, right), (right, left)):
            kinds = datatypes.members(self.kind(other))
            if self.kind(one) == NONE and not any(x.is_variable or x.is_unknown for x in kinds):
                cases = self.alternatives(other)
                return terms.disjunction(test for test, kind, _ in cases if kind == NONE)
        for kind in (each for x in (left, right) for each in datatypes.members(self.kind(x))):
            is_enum = issubclass(datatypes.CLASSES.get(kind.name, object), Enum)
            if not (is_enum or kind in (BOOL, NONE)):
                raise Unfollowable("`is`, but for None, bools and enums")
        return self.equal(left, right)

    def contains(self, source: Term | Span, x: Any) -> Term:
        if isinstance(source, Span):
            n = self.expect(self.term(x), INT)
            return terms.conjunction(
                [arithmetic("<=", source.start, n), arithmetic("<", n, source.stop)]
            )
        if source.op == CONS:
            return terms.disjunction(
                [self.equal(x, source.args[0]), self.contains(source.args[1], x)]
            )
        if source.op == NIL:
            return terms.FALSE
        return self.searching("in", source, x, "or", lambda same: same)

    def searching(
        self, name: str, xs: Term, x: Any, op: str, worth: Callable[[Term], Term]
    ) -> Term:
        """Fold a search over a list, with a variable for what is sought, so that all share one
        function.
        """
        sought = self.variable("x", self.term(x).type)
        found = folded(self, name, xs, op, lambda each: worth(self.equal(each, sought)))
        return terms.substitute(found, {sought: self.term(x)})

    def compare(self, op: ast.cmpop, left: Any, right: Any) -> Term:
        if isinstance(op, ast.Eq | ast.NotEq | ast.Is | ast.IsNot):
            same = (self.equal if isinstance(op, ast.Eq | ast.NotEq) else self.identical)(
                left, right
            )
            return same if isinstance(op, ast.Eq | ast.Is) else terms.negation(same)
        left, right = self.integer(left), self.integer(right)
        if isinstance(op, ast.Gt | ast.GtE):
            left, right = right, left
        strict = isinstance(op, ast.Lt | ast.Gt)
        if left.value is not None and right.value is not None:
            return self.term(left.value + strict <= right.value)
        return arithmetic("<" if strict else "<=", left, right)

    def structural(self, test: Term) -> Term:
        """Write a test of a small length as one of constructors, which a recursion can be split
        on.
        """
        if test.op == "not":
            return terms.negation(self.structural(test.args[0]))
        sides = test.args if test.op in ("=", "<", "<=") else ()
        for flipped, (one, other) in enumerate([sides, sides[::-1]] if sides else []):
            if test.op == "=" and other.op == NIL:
                return terms.negation(terms.made_by("cons", one))
            if one.op == "length" and (n := other.value) is not None and 0 <= n < _NEAR:
                xs = self.listed(one.args[0])
                if test.op == "=":
                    return terms.conjunction(
                        [at_least(xs, n), terms.negation(at_least(rest_of(xs, n), 1))]
                    )
                if flipped:
                    return at_least(xs, n + (test.op == "<"))
                return terms.negation(at_least(xs, n + (test.op == "<=")))
        return test

    # Lists

    def _element(self, xs: Term, element: Term) -> Term:
        """Return an element as Python gives it. That of a str is a str."""
        return terms.cons(element, Term(NIL, (), STR)) if xs.type == STR else element

    def elements(self, value: Any) -> Term:
        """Return what iterating gives, as a tuple."""
        xs = self.listed(value)
        if xs.type == STR:
            return folded(
                self,
                "characters",
                xs,
                "append",
                lambda x: self.display([self._element(xs, x)], "tuple"),
            )
        return retagged(xs, terms.list_of(xs.type.args[0]))

    def _is_fixed(self, term: Term) -> bool:
        kind = self.kind(term)
        return kind.name == "fixed" or (
            datatypes.is_record(kind) and issubclass(datatypes.CLASSES[kind.name], tuple)
        )

    def index(self, value: Any, place: Any) -> Term:
        whole, i = self.plain(value), self.integer(place)
        n = i.value
        if (
            self._is_fixed(whole)
            and n is not None
            and -len(parts := self.parts(whole)) <= n < len(parts)
        ):
            return parts[n]
        xs = self.listed(whole)
        if n is not None and 0 <= n < _NEAR:
            self.demand(at_least(xs, n + 1))
            found = terms.field("cons", 0, rest_of(xs, n), xs.type.args[0])
        elif n is not None and -_NEAR <= n < 0:
            self.demand(arithmetic("<=", number(-n), terms.length(xs)))
            found = self.built_in(prelude.last, self.slice(xs, None, n + 1 or None, None))
        else:
            i = self._from_the_front(xs, i)
            self.demand(arithmetic("<", self.demand_natural(i), terms.length(xs)))
            found = self.built_in(prelude.nth, xs, i)
        return self._element(xs, found)

    def _from_the_front(self, xs: Term, i: Term) -> Term:
        if _is_natural(i):
            return i
        wrapped = arithmetic("+", terms.length(xs), i)
        return (
            wrapped if i.value is not None else terms.choice(arithmetic("<", i, ZERO), wrapped, i)
        )

    def slice(self, value: Any, lower: Any, upper: Any, step: Any) -> Term:
        whole = xs = self.listed(value)
        start, stop = (None if each is None else self.integer(each) for each in (lower, upper))
        stride = 1 if step is None else self.integer(step).value
        if not stride:
            raise Unfollowable("a slice whose step is zero, or not a constant")
        if stride < 0:
            xs = self.built_in(prelude.backwards, xs)
            start, stop = (x and self.sum("-", number(-1), x) for x in (start, stop))
        if stop and -_NEAR <= (stop.value or 0) < 0:
            xs = reduce(
                lambda so_far, _: self.built_in(prelude.front, so_far),
                range(-(stop.value or 0)),
                xs,
            )
        elif stop:
            xs = self.built_in(prelude.take, self._from_the_front(whole, stop), xs)
        if start and start.value is not None and 0 <= start.value <= _NEAR:
            for _ in range(start.value):
                xs = terms.choice(self.decided(terms.made_by("cons", xs)), rest_of(xs), xs)
        elif start:
            xs = self.built_in(prelude.drop, self._from_the_front(whole, start), xs)
        if abs(stride) > 1:
            xs = self.built_in(prelude.every, number(abs(stride)), ZERO, xs)
        return retagged(xs, whole.type)

    def unpacked(
        self, value: Any, count: int, star: int | None
    ) -> tuple[Term, Callable[[], list[Term]]]:
        """Return the test that a value has `count` parts, one of them starred, and then those
        parts.
        """
        whole = self.plain(value)
        if self._is_fixed(whole) and star is None:
            return self.term(len(self.parts(whole)) == count), lambda: self.parts(whole)
        xs = self.listed(whole)
        ahead, needed = count if star is None else star, count - (star is not None)
        test = at_least(xs, needed)
        if star is None:
            test = terms.conjunction([test, terms.negation(at_least(rest_of(xs, count), 1))])

        def parts() -> list[Term]:
            firsts = (terms.field("cons", 0, rest_of(xs, n), xs.type.args[0]) for n in range(ahead))
            found = [self._element(xs, each) for each in firsts]
            if star is not None:
                middle = self.elements(
                    self.slice(rest_of(xs, ahead), None, ahead - needed or None, None)
                )
                found.append(retagged(middle, Type("list", middle.type.args)))
                with self.on_empty_path():  # the test has seen to the length
                    found += [self.index(xs, n) for n in range(ahead - needed, 0)]
            return found

        return test, parts

    def instance_of(self, value: Any, classes: Any) -> Term:
        term = self.term(value)  # first, since its class may be new to CLASSES
        built_in: dict[Op, type] = {
            "fixed": tuple,
            "tuple": tuple,
            "list": list,
            "str": str,
            "None": type(None),
        }
        known: dict[Op, type] = {"int": int, "bool": bool, **built_in, **datatypes.CLASSES}
        classes = classes if type(classes) is tuple else (classes,)
        if any(type(each) not in (type, type(Enum)) for each in classes):
            raise Unfollowable("isinstance with anything but plain classes")
        tests = []
        for test, kind, _ in self.alternatives(term):
            if kind.name not in known or kind == CLAIM:
                raise Unfollowable(f"isinstance of a value of type {datatypes.readable(kind)}")
            tests += [test] if issubclass(known[kind.name], classes) else []
        return terms.disjunction(tests)
