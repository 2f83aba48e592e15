"""Short names for terms, which are the same in every run and differ whenever the terms do."""

import hashlib
from functools import cache

from . import datatypes, terms
from .terms import Term, Type


def digest(*parts: object) -> str:
    """Name some plain data: strings, numbers, and tuples or lists of those."""
    return hashlib.sha256(ascii(parts).encode()).hexdigest()


@cache
def of_type(kind: Type) -> str:
    """Name a type with all that it is made of, since a class may gain a field or a member."""
    made_of = [
        (str(each), [(name, [*map(str, x)]) for name, x in datatypes.constructors(each).items()])
        for each in datatypes.types_within(kind)
    ]
    return digest(made_of)[:32]


@cache
def of_term(term: Term) -> str:
    nodes = terms.subterms(term)
    return digest([(repr(x.op), len(x.args), of_type(x.type), x.natural) for x in nodes])
