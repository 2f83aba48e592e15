"""Guess that a function only rearranges items: any total of its result is that of what it is given.

A *total* here is a length, or a sum, a count or an `all` of the goal's own. Their values do not
depend on the order of a list.
"""

from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import combinations, islice

from laws._engine.logic import terms
from laws._engine.logic.terms import INT, TRUE, ZERO, Term, arithmetic, equals
from laws._engine.reader.formulas import Goal

from ..cases import for_all_values
from ..loops.normal_form import fold_of
from ..theory.definitions import Theory
from .samples import Sampler

_LIST = "in a total"


def totals_in(claim: Term, theory: Theory) -> list[Term]:
    """Return the totals that a claim takes of results, each at a variable for its list."""
    found = []
    for call in (x for x in terms.parts_in(claim) if x.args and terms.is_function(x.args[0])):
        recursion = theory.recursions.get(terms.signature(call))
        fold = recursion and fold_of(recursion.definition)
        if call.op == "length" or (fold and fold.loop.over_a_list and fold.join != "append"):
            given = (terms.variable("y", x.type, f"{_LIST} {n}") for n, x in enumerate(call.args))
            found.append(call.over(given))
    return list(dict.fromkeys(found))


def _as_a_list(given: Term, kind: terms.Type) -> Term:
    return given if given.type == kind else terms.cons(given, terms.nil(given.type))


def _guesses(total: Term, call: Term) -> Iterator[Goal]:
    given = [x for x in call.args if call.type in (x.type, terms.list_of(x.type))]
    for chosen in (x for n in range(len(given), 0, -1) for x in combinations(given, n)):
        joined = reduce(terms.append, (_as_a_list(x, call.type) for x in chosen))
        sides = (total.over([xs, *total.args[1:]]) for xs in (call, joined))
        yield for_all_values(TRUE, equals(*sides))


def kept_totals(totals: Sequence[Term], call: Term, sampler: Sampler) -> Iterator[Goal]:
    """Yield, for each total, what it is of a function's result, if tests bear out some guess."""
    own = sampler.theory.recursions[terms.signature(call)].definition
    if not fold_of(own):  # A fold's lemmas come from its shape.
        for total in (x for x in totals if x.args[0].type == call.type):
            yield from islice(filter(sampler.passes, _guesses(total, own.call)), 1)


def signs(call: Term, sampler: Sampler) -> Iterator[Goal]:
    """Yield that a function never gives a negative number, if it seems not to."""
    own = sampler.theory.recursions[terms.signature(call)].definition
    if own.call.type == INT and not fold_of(own):
        yield from filter(sampler.passes, [for_all_values(TRUE, arithmetic("<=", ZERO, own.call))])
