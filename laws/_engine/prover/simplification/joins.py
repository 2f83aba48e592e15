"""A list as the pieces that it is joined from, however those are bracketed."""

from collections.abc import Sequence
from functools import reduce

from laws._engine.logic import terms
from laws._engine.logic.symbols import CONS, NIL
from laws._engine.logic.terms import Term, append


def pieces(term: Term) -> list[Term]:
    if term.op == "append":
        return [x for each in term.args for x in pieces(each)]
    if term.op == CONS:
        return [terms.cons(term.args[0], terms.nil(term.args[0].type)), *pieces(term.args[1])]
    return [] if term.op == NIL else [term]


def joined(parts: Sequence[Term]) -> Term:
    return reduce(lambda rest, first: append(first, rest), reversed(parts))


def regrouped(term: Term, wanted: Term) -> Term:
    """Bracket the joins in a term so that `wanted` is a part of them, wherever it is in effect."""
    ours, sought = pieces(term), pieces(wanted)
    for n in range(len(ours) - len(sought) + 1) if sought[1:] and term != wanted else ():
        if ours[n : n + len(sought)] == sought:
            return joined([*ours[:n], wanted, *ours[n + len(sought) :]])
    return term.over(regrouped(x, wanted) for x in term.args) if sought[1:] else term
