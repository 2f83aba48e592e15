"""Reject a term that is not well typed, since the solver might give it some other meaning."""

from functools import cache

from laws._engine.logic import terms
from laws._engine.logic.datatypes import constructors, erased
from laws._engine.logic.symbols import (
    Constructor,
    Field,
    Finishes,
    Function,
    Lambda,
    MadeBy,
    Number,
    Op,
    Undefined,
)
from laws._engine.logic.terms import BOOL, INT, Term, Type

from .certificate import InvalidCertificate
from .well_formed import check_type

_SIGNATURES: dict[Op, tuple[Type, ...]] = {
    **dict.fromkeys(("true", "false"), (BOOL,)),
    **dict.fromkeys(("+", "-", "*", "div", "mod", "max", "min"), (INT, INT, INT)),
    **dict.fromkeys(("<", "<="), (INT, INT, BOOL)),
    "not": (BOOL, BOOL),
    "=>": (BOOL, BOOL, BOOL),
}


def _fields(kind: Type, constructor: str) -> tuple[Type, ...] | None:
    found = constructors(kind).get(constructor)
    return None if found is None else tuple(map(erased, found))


def _fits(term: Term) -> bool:
    """Whether a term's own type and those of its arguments suit its operation."""
    op, given = term.op, tuple(arg.type for arg in term.args)
    if term.is_variable:
        return not given and (term.type == INT or not term.natural)
    if term.natural or op in ("variables", "trigger"):
        return False
    if op in _SIGNATURES:
        return (*given, term.type) == _SIGNATURES[op]
    if op in ("and", "or"):
        return len(given) > 1 and {*given, term.type} == {BOOL}
    if op == "=":
        return len(given) == 2 and given[0] == given[1] and term.type == BOOL
    if op == "ite":
        return given == (BOOL, term.type, term.type)
    match op:
        case Number(value):
            return term == terms.number(value)
        case Constructor(name):
            return given == _fields(term.type, name)
        case MadeBy(name):
            return len(given) == 1 and _fields(given[0], name) is not None and term.type == BOOL
        case Field(name, index):
            fields = _fields(given[0], name) if len(given) == 1 else None
            return dict(enumerate(fields or ())).get(index) == term.type
    # The solver sees a function at each of its types as a symbol of its own.
    return isinstance(op, Function | Finishes | Undefined | Lambda) or str(op).isidentifier()


@cache
def check_types(term: Term) -> None:
    check_type(term.type)
    parts = term.args
    if term.op == "forall":
        bound, claim, *triggers = term.args
        fits = term.type == claim.type == BOOL and all(each.is_variable for each in bound.args)
        parts = (*bound.args, claim, *(part for each in triggers for part in each.args))
    else:
        fits = _fits(term)
    if not fits:
        raise InvalidCertificate(f"a term has the wrong type for {term.op}")
    for part in parts:
        check_types(part)


def check_formula(term: Term) -> Term:
    check_types(term)
    if term.type != BOOL:
        raise InvalidCertificate("a formula has the wrong type")
    return term
