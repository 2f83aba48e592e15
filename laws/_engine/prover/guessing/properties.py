"""Guess what a part of a goal has to be like, for the goal to hold with a variable in its place.

To show that quicksort sorts, for one, it is not enough that both halves come back sorted. One must
also be below the pivot, and the other above it.
"""

from collections.abc import Iterator, Sequence

from laws._engine.logic import terms
from laws._engine.logic.symbols import Function
from laws._engine.logic.terms import BOOL, INT, Term

from ..theory.definitions import Theory
from ..theory.operations import INTS, at_least, at_most, called

_MOST_BOUNDS = 3  # Each gives two guesses for each list.


def _bounds(claims: Sequence[Term]) -> list[Term]:
    """Return the numbers that some claims put into lists, or compare with their items."""
    parts = terms.parts_in(*claims)
    items = [x.args[0] for x in parts if x.is_constructed and x.type == INTS and x.args]
    found = [*items, *(x for x in parts if x.is_variable and x.type == INT)]
    return list(dict.fromkeys(found))[:_MOST_BOUNDS]


def kept(goal: Term, v: Term) -> Iterator[Term]:
    """Yield the goal as it would be if a function of `v` gave `v` itself."""
    for call in terms.parts_in(goal):
        if isinstance(call.op, Function) and call.type == v.type and v in call.args:
            yield terms.substitute(goal, {call: v})


def properties(v: Term, goal: Term, given: Sequence[Term], theory: Theory) -> Iterator[Term]:
    """Yield claims about a variable that might be what a goal needs, the likeliest first."""
    yield from (x for x in kept(goal, v) if x.type == BOOL)
    if recursion := theory.recursions.get(terms.signature(goal)):
        # A loop raises nothing if no turn does, so its first turn says what to ask of `v`.
        inner = terms.parts_in(recursion.at(recursion.definition.body, goal))
        claims = (x for x in inner if x.type == BOOL and (terms.is_function(x) or x.op == "or"))
        yield from (x for x in claims if [*terms.variables_of(x)] == [v])
    if v.type == INTS:
        yield from (called(f, v, x) for x in _bounds([goal, *given]) for f in (at_most, at_least))
    if v.type.name == "tuple":
        yield terms.made_by("cons", v)
