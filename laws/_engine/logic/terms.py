"""Typed first-order terms: what a law becomes when it runs on symbols."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cache
from itertools import islice, repeat
from typing import NamedTuple, cast

from .symbols import (
    CONS,
    NIL,
    Constructor,
    Field,
    MadeBy,
    Number,
    Op,
    TypeVariable,
    Unknown,
    Variable,
    escaped,
)


class Unsupported(Exception):
    """The law uses Python that has no exact meaning on symbols."""


class Type(NamedTuple):
    name: Op
    args: tuple["Type", ...] = ()

    @property
    def is_variable(self) -> bool:
        return type(self.name) is TypeVariable

    @property
    def is_unknown(self) -> bool:
        return type(self.name) is Unknown

    def __str__(self) -> str:
        name = escaped(str(self.name), " ")
        return f"{name}[{', '.join(map(str, self.args))}]" if self.args else name


BOOL, INT, NONE = Type("bool"), Type("int"), Type("None")


def type_variable(label: object) -> Type:
    return Type(TypeVariable(str(label)))


def list_of(element: Type) -> Type:
    return Type("tuple", (element,))


def stream_of(element: Type) -> Type:
    return Type("Stream", (element,))


def function_of(arguments: Sequence[Type], result: Type) -> Type:
    return Type("function", (*arguments, result))


class Term(NamedTuple):
    """An operation on terms. That is a symbol, or a plain name such as `+`, `and` or `length`."""

    op: Op
    args: tuple["Term", ...]
    type: Type
    natural: bool = False  # A variable that is natural is never negative.

    @property
    def is_variable(self) -> bool:
        return type(self.op) is Variable

    @property
    def is_constructed(self) -> bool:
        return type(self.op) is Constructor

    @property
    def name(self) -> str:
        """Return a variable's name in the law."""
        return cast(Variable, self.op).name

    def marked(self, mark: str) -> "Term":
        """Return another variable that is like this one, and has its name."""
        return self._replace(op=Variable(self.name, cast(Variable, self.op).mark + mark))

    @property
    def value(self) -> int | None:
        return op.value if type(op := self.op) is Number else None

    def over(self, args: Iterable["Term"]) -> "Term":
        # Most terms are made here, and a named tuple's own constructor takes twice as long.
        return tuple.__new__(Term, (self.op, tuple(args), self.type, self.natural))


# Operations that Z3 knows. The rest mean only what definitions and clauses say.
LOGIC = {"true", "false", "not", "and", "or", "=>", "=", "ite", "forall"}
ARITHMETIC = {"+", "-", "*", "div", "mod", "<", "<=", "max", "min"}

TRUE, FALSE = Term("true", (), BOOL), Term("false", (), BOOL)


def is_function(term: Term) -> bool:
    """Whether the term's operation is known only through facts."""
    known = term.op in LOGIC or term.op in ARITHMETIC or term.op in ("variables", "trigger")
    return not known and type(term.op) not in (Variable, Number, Constructor, MadeBy, Field)


def variable(name: str, kind: Type, mark: object = "", *, natural: bool = False) -> Term:
    return Term(Variable(name, str(mark)), (), kind, natural)


def number(n: int) -> Term:
    return Term(Number(int(n)), (), INT)


ZERO, ONE = number(0), number(1)


def arithmetic(op: str, left: Term, right: Term) -> Term:
    return Term(op, (left, right), BOOL if op in ("<", "<=") else INT)


def succ(n: Term) -> Term:
    """Return `1 + n` as a function of its own, since Z3 cannot match on sums."""
    return Term("succ", (n,), INT)


def nil(element: Type) -> Term:
    return Term(NIL, (), list_of(element))


def cons(x: Term, xs: Term) -> Term:
    return Term(CONS, (x, xs), xs.type)


def append(xs: Term, ys: Term) -> Term:
    return Term("append", (xs, ys), xs.type)


def length(xs: Term) -> Term:
    return Term("length", (xs,), INT)


def head(stream: Term) -> Term:
    return Term("head", (stream,), stream.type.args[0])


def tail(stream: Term) -> Term:
    return Term("tail", (stream,), stream.type)


def element_at(stream: Term, n: Term) -> Term:
    return Term("at", (stream, n), stream.type.args[0])


def made_by(constructor: str, term: Term) -> Term:
    if isinstance(term.op, Constructor):
        return TRUE if term.op.name == constructor else FALSE
    return Term(MadeBy(constructor), (term,), BOOL)


def field(constructor: str, index: int, term: Term, kind: Type) -> Term:
    if term.op == Constructor(constructor):
        return term.args[index]
    if term.op == "ite" and all(each.op == Constructor(constructor) for each in term.args[1:]):
        return choice(term.args[0], term.args[1].args[index], term.args[2].args[index])
    return Term(Field(constructor, index), (term,), kind)


def equals(left: Term, right: Term) -> Term:
    return Term("=", (left, right), BOOL)


def negation(claim: Term) -> Term:
    if claim.op in ("true", "false"):
        return TRUE if claim.op == "false" else FALSE
    return claim.args[0] if claim.op == "not" else Term("not", (claim,), BOOL)


def _connect(op: str, claims: Iterable[Term], unit: Term, zero: Term) -> Term:
    parts = [x for claim in claims for x in (claim.args if claim.op == op else [claim])]
    parts = [each for each in dict.fromkeys(parts) if each.op != unit.op]
    if any(each.op == zero.op for each in parts):
        return zero
    return Term(op, tuple(parts), BOOL) if len(parts) > 1 else parts[0] if parts else unit


def conjunction(claims: Iterable[Term]) -> Term:
    return _connect("and", claims, TRUE, FALSE)


def disjunction(claims: Iterable[Term]) -> Term:
    return _connect("or", claims, FALSE, TRUE)


def conjuncts(claim: Term) -> list[Term]:
    if claim.op == "not" and claim.args[0].op == "or":
        return [each for part in claim.args[0].args for each in conjuncts(negation(part))]
    if claim.op == "and":
        return [each for part in claim.args for each in conjuncts(part)]
    return [] if claim.op == "true" else [claim]


def implies(premise: Term, claim: Term) -> Term:
    if premise.op == "false" or claim.op == "true":
        return TRUE
    return claim if premise.op == "true" else Term("=>", (premise, claim), BOOL)


def choice(test: Term, yes: Term, no: Term) -> Term:
    if test.op == "not":
        return choice(test.args[0], no, yes)
    if test.op in ("true", "false") or yes == no:
        return no if test.op == "false" else yes
    return Term("ite", (test, yes, no), yes.type)


def forall(variables: Sequence[Term], claim: Term) -> Term:
    """Quantify a claim.

    The term's arguments are the variables, the claim, and later its triggers.
    """
    free = variables_of(claim)
    used = tuple(each for each in dict.fromkeys(variables) if each in free)
    return Term("forall", (Term("variables", used, BOOL), claim), BOOL) if used else claim


def subterms(term: Term) -> Iterator[Term]:
    pending = [term]
    while pending:
        yield (term := pending.pop())
        pending += reversed(term.args)


def size(term: Term) -> int:
    return 1 + sum(map(size, term.args))


def is_larger(term: Term, limit: int) -> bool:
    """Compare a term's size with a limit, and look at no more of it than that."""
    return any(islice(subterms(term), limit, None))


def guarded_subterms(
    term: Term, guards: tuple[Term, ...] = ()
) -> Iterator[tuple[Term, tuple[Term, ...]]]:
    """Yield each subterm, with what must hold for the value of the whole to depend on it."""
    yield term, guards
    for index, arg in enumerate(term.args):
        before = term.args[:index]
        if term.op == "ite":
            before = (term.args[0], negation(term.args[0]))[index - 1 : index] if index else ()
        elif term.op == "or":
            before = tuple(map(negation, before))
        elif term.op not in ("and", "=>"):
            before = ()
        yield from guarded_subterms(arg, guards + before)


def variables_of(term: Term) -> dict[Term, None]:
    """Return the free variables, in order."""
    found, pending = dict[Term, None](), [term]
    while pending:
        op, args, _, _ = term = pending.pop()
        if type(op) is Variable:
            found[term] = None
        elif op == "forall":
            found |= {each: None for each in variables_in(*args) if each not in args[0].args}
        else:
            pending += args[::-1]
    return found


def variables_in(*parts: Term) -> dict[Term, None]:
    return variables_of(Term("all", parts, BOOL))


def parts_in(*wholes: Term) -> list[Term]:
    """Return the subterms of some terms, each once."""
    return list(dict.fromkeys(x for each in wholes for x in subterms(each)))


def substitute(term: Term, values: Mapping[Term, Term]) -> Term:
    """Replace some subterms, all in one pass, but for those that mention a bound variable.

    The values must not mention a bound variable. The kernel has its own substitution.
    """
    if (found := values.get(term)) is not None:
        return found
    if term.op == "forall":
        bound = term.args[0].args
        values = {
            old: new for old, new in values.items() if variables_of(old).keys().isdisjoint(bound)
        }
    return term.over([substitute(arg, values) for arg in term.args]) if term.args else term


def rebuilt(term: Term, change: Callable[[Term], Term]) -> Term:
    """Apply `change` to every subterm, from the inside out."""
    return change(term.over([rebuilt(arg, change) for arg in term.args]) if term.args else term)


def taken_apart(term: Term) -> Term:
    """Simplify the outermost operation, as far as constructors alone decide it."""
    op, args = term.op, term.args
    if isinstance(op, MadeBy):
        return made_by(op.constructor, *args)
    if isinstance(op, Field):
        return field(op.constructor, op.index, args[0], term.type)
    if op == "=" and all(each.is_constructed and not each.args for each in args):
        return TRUE if args[0] == args[1] else FALSE
    return choice(*args) if op == "ite" else negation(*args) if op == "not" else term


def instance(claim: Term, values: Mapping[Term, Term]) -> Term:
    """Return a claim at some values. One about naturals says nothing of a negative value."""
    signs = [arithmetic("<=", ZERO, x) for v, x in values.items() if v.natural and not x.natural]
    return implies(conjunction(signs), substitute(claim, values))


@cache
def _is_concrete(kind: Type) -> bool:
    return not kind.is_variable and all(map(_is_concrete, kind.args))


def specialise(kind: Type, types: Mapping[Type, Type]) -> Type:
    if not (types and kind.args):
        return types.get(kind, kind)
    return Type(kind.name, tuple([specialise(arg, types) for arg in kind.args]))


def retype(term: Term, types: Mapping[Type, Type]) -> Term:
    if not types:
        return term
    args = tuple([retype(arg, types) for arg in term.args])
    return Term(term.op, args, specialise(term.type, types), term.natural)


def match_type(pattern: Type, kind: Type, types: dict[Type, Type]) -> bool:
    """Extend `types` so that it specialises `pattern` to `kind`, if that can be done."""
    if _is_concrete(pattern):
        return pattern == kind
    if pattern.is_variable:
        return types.setdefault(pattern, kind) == kind
    alike = pattern.name == kind.name and len(pattern.args) == len(kind.args)
    return alike and all(map(match_type, pattern.args, kind.args, repeat(types)))


def signature(term: Term) -> tuple[Op, Type]:
    """Return a function at one type: its name, and the types of its arguments and result."""
    return term.op, function_of([arg.type for arg in term.args], term.type)


def is_ground(term: Term) -> bool:
    """Whether a term has no quantifier."""
    return term.op != "forall" and all(map(is_ground, term.args))
