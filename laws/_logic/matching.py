"""Match a term against a pattern."""

from . import terms
from .terms import Term, Type


def match(pattern: Term, term: Term, values: dict[Term, Term], types: dict[Type, Type]) -> bool:
    """Extend `values` and `types` so that they turn `pattern` into `term`, if that can be done."""
    if pattern.is_variable:
        return (
            terms.match_type(pattern.type, term.type, types)
            and values.setdefault(pattern, term) == term
        )
    if pattern.op != term.op or len(pattern.args) != len(term.args):
        return False
    parts = zip(pattern.args, term.args, strict=True)
    return terms.match_type(pattern.type, term.type, types) and all(
        match(*pair, values, types) for pair in parts
    )


def instantiated(pattern: Term, values: dict[Term, Term], types: dict[Type, Type]) -> Term:
    if pattern in values:
        return values[pattern]
    parts = tuple([instantiated(arg, values, types) for arg in pattern.args])
    return Term(pattern.op, parts, terms.specialise(pattern.type, types), pattern.natural)
