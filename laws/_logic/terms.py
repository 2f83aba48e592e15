"""Typed first-order terms: what a law becomes when it runs on symbols."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple


class Unfollowable(Exception):
    """The law uses Python that has no exact meaning on symbols."""


class Type(NamedTuple):
    """A name that starts with ' is a type variable, and one with ? is still being inferred."""

    name: str
    args: tuple["Type", ...] = ()

    def __str__(self) -> str:
        return f"{self.name}[{', '.join(map(str, self.args))}]" if self.args else self.name


BOOL, INT, TURN, ROT = Type("bool"), Type("int"), Type("Turn"), Type("Rot")


def list_of(element: Type) -> Type:
    return Type("tuple", (element,))


def stream_of(element: Type) -> Type:
    return Type("Stream", (element,))


def function_of(arguments: Sequence[Type], result: Type) -> Type:
    return Type("function", (*arguments, result))


class Term(NamedTuple):
    """An `op` that starts with $ is a variable, and one with # an integer."""

    op: str
    args: tuple["Term", ...]
    type: Type
    natural: bool = False  # of a variable: it is never negative

    @property
    def is_variable(self) -> bool:
        return self.op[0] == "$"

    @property
    def name(self) -> str:
        """A variable's name in the law."""
        return self.op[1:].partition(".")[0]

    @property
    def value(self) -> int | None:
        return int(self.op[1:]) if self.op[0] == "#" else None


# Operations that Z3 knows. The rest mean only what the defining clauses say.
LOGIC = {"true", "false", "not", "and", "or", "=>", "=", "ite", "forall"}
ARITHMETIC = {"+", "-", "*", "div", "mod", "<", "<=", ">", ">="}
CONSTRUCTORS = {"nil", "cons", "L", "R", "C", "A"}

TRUE, FALSE = Term("true", (), BOOL), Term("false", (), BOOL)


def number(n: int) -> Term:
    return Term(f"#{n}", (), INT)


def succ(n: Term) -> Term:
    """`1 + n` as a function of its own, since Z3 cannot match on sums."""
    return Term("succ", (n,), INT)


def nil(element: Type) -> Term:
    return Term("nil", (), list_of(element))


def cons(x: Term, xs: Term) -> Term:
    return Term("cons", (x, xs), xs.type)


def append(xs: Term, ys: Term) -> Term:
    return Term("append", (xs, ys), xs.type)


def head(stream: Term) -> Term:
    return Term("head", (stream,), stream.type.args[0])


def tail(stream: Term) -> Term:
    return Term("tail", (stream,), stream.type)


def element_at(stream: Term, n: Term) -> Term:
    return Term("at", (stream, n), stream.type.args[0])


def equals(left: Term, right: Term) -> Term:
    return Term("=", (left, right), BOOL)


def negation(claim: Term) -> Term:
    return Term("not", (claim,), BOOL)


def conjunction(claims: Sequence[Term]) -> Term:
    claims = [claim for claim in claims if claim != TRUE] or [TRUE]
    return claims[0] if len(claims) == 1 else Term("and", tuple(claims), BOOL)


def implies(premise: Term, claim: Term) -> Term:
    return claim if premise == TRUE else Term("=>", (premise, claim), BOOL)


def forall(variables: Sequence[Term], claim: Term) -> Term:
    """Its arguments are the variables, the claim, and later its triggers."""
    used = tuple(each for each in variables if each in variables_of(claim))
    return Term("forall", (Term("variables", used, BOOL), claim), BOOL) if used else claim


def subterms(term: Term) -> Iterator[Term]:
    pending = [term]
    while pending:
        yield (term := pending.pop())
        pending += reversed(term.args)


def variables_of(term: Term) -> dict[Term, None]:
    """The free variables, in order."""
    if term.is_variable:
        return {term: None}
    found = {each: None for arg in term.args for each in variables_of(arg)}
    if term.op == "forall":
        return {each: None for each in found if each not in term.args[0].args}
    return found


def substitute(term: Term, values: Mapping[Term, Term]) -> Term:
    """Bound variables have names of their own, so none can be captured."""
    if term in values:
        return values[term]
    return term._replace(args=tuple(substitute(arg, values) for arg in term.args))


def specialise(kind: Type, types: Mapping[Type, Type]) -> Type:
    if not kind.args:
        return types.get(kind, kind)
    return Type(kind.name, tuple(specialise(arg, types) for arg in kind.args))


def retype(term: Term, types: Mapping[Type, Type]) -> Term:
    args = tuple([retype(arg, types) for arg in term.args])
    return Term(term.op, args, specialise(term.type, types), term.natural)


def match_type(pattern: Type, kind: Type, types: dict[Type, Type]) -> bool:
    """Extend `types` so that it specialises `pattern` to `kind`, if that can be done."""
    if pattern.name[0] == "'":
        return types.setdefault(pattern, kind) == kind
    alike = pattern.name == kind.name and len(pattern.args) == len(kind.args)
    return alike and all(
        match_type(*pair, types) for pair in zip(pattern.args, kind.args, strict=True)
    )
