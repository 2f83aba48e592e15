"""Infer the types that Python does not give, as for `()`, and bring two values to one type."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import reduce
from itertools import count

from . import datatypes, terms
from .datatypes import CLAIM, SEQUENCES, members, readable, tag
from .symbols import CONS, NIL, NOTHING, TUPLE, Constructor, Op, Unknown
from .terms import BOOL, NONE, Term, Type, Unsupported


class Types(ABC):
    def __init__(self) -> None:
        self._solved: dict[Type, Type] = {}
        self._finished: dict[Type, Type] = {}  # These hold for as long as nothing more is solved.
        self._numbers = count()
        self._unsettled: list[tuple[Type, Callable[[Type], None]]] = []

    def unknown(self) -> Type:
        return Type(Unknown(next(self._numbers)))

    def variable(self, name: str, kind: Type, *, natural: bool = False) -> Term:
        return terms.variable(name, kind, next(self._numbers), natural=natural)

    def resolve(self, kind: Type) -> Type:
        if kind in self._solved:
            return self.resolve(self._solved[kind])
        return Type(kind.name, tuple(map(self.resolve, kind.args))) if kind.args else kind

    def kind(self, term: Term) -> Type:
        return self.resolve(term.type)

    def settle(self, kind: Type) -> Type:
        """Return the type with a type variable for each part that nothing has fixed."""
        kind = self.resolve(kind)
        if isinstance(kind.name, Unknown):
            return terms.type_variable(f"_{kind.name.number}")
        return Type(kind.name, tuple(map(self.settle, kind.args)))

    def finish(self, term: Term) -> Term:
        if term.op == "as":
            return self.finish(term.args[0])
        if (kind := self._finished.get(term.type)) is None:
            kind = self._finished[term.type] = datatypes.erased(self.settle(term.type))
        return Term(term.op, tuple(map(self.finish, term.args)), kind, term.natural)

    def check_type(self, kind: Type, check: Callable[[Type], None]) -> None:
        """Check a type now, and again at the end, since a later line may say what a list holds."""
        check(self.resolve(kind))
        self._unsettled.append((kind, check))

    def check_types_again(self) -> None:
        for kind, check in dict.fromkeys(self._unsettled):
            check(self.resolve(kind))

    def _mixture(self, *kinds: Type) -> Unsupported:
        names = (readable(self.resolve(each)) for each in kinds)
        return Unsupported(f"a mixture of the types {' and '.join(names)}")

    def unify(self, left: Type, right: Type) -> None:
        left, right = self.resolve(left), self.resolve(right)
        if right.is_unknown:
            left, right = right, left
        if left == right:
            return
        if left.is_unknown and not mentions(right, left.name):
            self._solved[left] = right
            self._finished.clear()
        elif left.name == right.name and len(left.args) == len(right.args):
            for pair in zip(left.args, right.args, strict=True):
                self.unify(*pair)
        else:
            raise self._mixture(left, right)

    def expect(self, term: Term, kind: Type) -> Term:
        self.unify(term.type, kind)
        return term

    def join(self, left: Type, right: Type) -> Type:
        """Return the least type that holds the values of both."""
        left, right = self.resolve(left), self.resolve(right)
        if left == right or left.is_unknown or right.is_unknown:
            self.unify(left, right)
            return self.resolve(left)
        if {left, right} == {BOOL, CLAIM}:
            return CLAIM
        if left.name == right.name != "union" and len(left.args) == len(right.args):
            return Type(left.name, tuple(map(self.join, left.args, right.args)))
        if {left.name, right.name} <= {"fixed", "tuple"}:
            return terms.list_of(reduce(self.join, left.args + right.args))
        joined: dict[str, Type] = {}
        for each in (*members(left), *members(right)):
            if tag(each) in joined and "union" not in (left.name, right.name):
                raise self._mixture(left, right)
            joined[tag(each)] = self.join(joined.get(tag(each), each), each)
        return datatypes.union(joined.values())

    def coerce(self, term: Term, wanted: Type) -> Term:
        """Return the same Python value, at a type that holds it."""
        kind, wanted = self.kind(term), self.resolve(wanted)
        if kind == wanted:
            return term
        if (kind, wanted) == (BOOL, CLAIM):
            return retagged(term, CLAIM)
        if wanted.is_unknown or kind.is_unknown:
            return self.expect(term, wanted)
        if term.op == "ite":
            test, yes, no = term.args
            return terms.choice(test, self.coerce(yes, wanted), self.coerce(no, wanted))
        if wanted.name == "union":
            return self._into_union(term, kind, wanted)
        if kind.name == "fixed" and wanted.name == "tuple":
            return self.sequence(self.parts(term), wanted)
        if kind.name == wanted.name == "fixed" and len(kind.args) == len(wanted.args):
            return Term(TUPLE, tuple(map(self.coerce, self.parts(term), wanted.args)), wanted)
        if kind.name == wanted.name and kind.name in SEQUENCES:
            if term.op == NIL:
                return Term(NIL, (), wanted)
            if term.op in (CONS, "append"):
                first = self.coerce(term.args[0], wanted.args[0] if term.op == CONS else wanted)
                return Term(term.op, (first, self.coerce(term.args[1], wanted)), wanted)
            if _gains_a_union(kind, wanted):
                return self.widened(term, wanted)
        return self.expect(term, wanted)

    @abstractmethod
    def widened(self, xs: Term, wanted: Type) -> Term:
        """Return a list with each element at a wider type. That takes a loop."""

    def _into_union(self, term: Term, kind: Type, wanted: Type) -> Term:
        def put(member: Type, value: Term) -> Term:
            index = next((each for each in wanted.args if tag(each) == tag(member)), None)
            if index is None:
                raise self._mixture(kind, wanted)
            inside = () if member == NONE else (self.coerce(value, index),)
            return Term(Constructor(tag(member)), inside, wanted)

        *others, (_, last) = [(test, put(m, x)) for test, m, x in self.alternatives(term)]
        return reduce(lambda no, case: terms.choice(case[0], case[1], no), others, last)

    def alternatives(self, term: Term) -> list[tuple[Term, Type, Term]]:
        """Return a test, a type and a value for each member of a union that the term may be."""
        kind = self.kind(term)
        if kind.name != "union":
            return [(terms.TRUE, kind, term)]
        found = [(terms.made_by(tag(each), term), each) for each in kind.args]
        return [
            (test, m, Term(NOTHING, (), NONE) if m == NONE else terms.field(tag(m), 0, term, m))
            for test, m in found
            if test != terms.FALSE
        ]

    def parts(self, term: Term) -> list[Term]:
        """Return the parts of a pair, a longer fixed tuple, or a record."""
        ((name, kinds),) = datatypes.constructors(self.kind(term)).items()
        return [terms.field(name, index, term, kind) for index, kind in enumerate(kinds)]

    def alike(self, values: Sequence[Term]) -> list[Term]:
        kind = reduce(self.join, (each.type for each in values))
        return [self.coerce(each, kind) for each in values]

    def sequence(self, items: Sequence[Term], kind: Type) -> Term:
        built = Term(NIL, (), kind)
        for item in reversed(items):
            built = terms.cons(self.coerce(item, kind.args[0]), built)
        return built


def _gains_a_union(kind: Type, wanted: Type) -> bool:
    if wanted.name == "union":
        return not kind.is_unknown and len(members(kind)) < len(wanted.args)
    return kind.name == wanted.name and any(map(_gains_a_union, kind.args, wanted.args))


def retagged(term: Term, kind: Type) -> Term:
    """Return the term at a type that differs only in what is erased. A variable stays itself."""
    if term.type == kind:
        return term
    if term.op == "as":
        return retagged(term.args[0], kind)
    if term.is_variable:
        return Term("as", (term,), kind)
    same_type: dict[Op, tuple[int, ...]] = {"ite": (1, 2), CONS: (1,), "append": (0, 1)}
    alike = same_type.get(term.op, ())
    parts = (retagged(arg, kind) if n in alike else arg for n, arg in enumerate(term.args))
    return Term(term.op, tuple(parts), kind)


def mentions(kind: Type, *names: Op) -> bool:
    return kind.name in names or any(mentions(arg, *names) for arg in kind.args)
