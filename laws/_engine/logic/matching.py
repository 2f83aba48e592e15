"""Match a term against a pattern."""

from collections.abc import Mapping

from . import terms
from .symbols import Variable
from .terms import Term, Type


def match(pattern: Term, term: Term, values: dict[Term, Term], types: dict[Type, Type]) -> bool:
    """Extend `values` and `types` so that they turn `pattern` into `term`, if that can be done."""
    op, parts, kind, _ = pattern
    if type(op) is Variable:
        return terms.match_type(kind, term.type, types) and values.setdefault(pattern, term) == term
    if op != term.op or len(parts) != len(term.args):
        return False
    for index, part in enumerate(parts):
        if not match(part, term.args[index], values, types):
            return False
    return terms.match_type(kind, term.type, types)


def instantiated(pattern: Term, values: dict[Term, Term], types: dict[Type, Type]) -> Term:
    op, parts, kind, natural = pattern
    if type(op) is Variable and pattern in values:
        return values[pattern]
    parts = tuple([instantiated(part, values, types) for part in parts])
    return Term(op, parts, terms.specialise(kind, types), natural)


def types_between(values: Mapping[Term, Term]) -> dict[Type, Type]:
    """Return the types at which some variables can have these values."""
    types: dict[Type, Type] = {}
    for variable, value in values.items():
        terms.match_type(variable.type, value.type, types)
    return types
