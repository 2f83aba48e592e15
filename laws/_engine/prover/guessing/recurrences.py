"""How a list that grows with a number is made from the lists of the order before."""

from collections.abc import Iterator, Sequence
from functools import reduce
from typing import Any, NamedTuple

from laws._engine.logic import terms
from laws._engine.logic.definitions import Definition
from laws._engine.logic.matching import match
from laws._engine.logic.symbols import Field
from laws._engine.logic.terms import INT, TRUE, Term, Type, arithmetic, equals, length, number
from laws._engine.reader.formulas import Goal

from ..cases import Change, for_all_values
from ..loops.normal_form import folding
from ..simplification.simplifier import Simplifier
from ..theory.operations import first_of, plus
from .samples import NO_VALUE, Sampler, Samples

_MOST_LISTS, _MOST_LETTERS = 6, 8
_ORDERS = range(5)  # Only these orders are looked at, since the lists grow fast.


class Recurrence(NamedTuple):
    """Some lists that are built together, as the two of a pair are. The first is the one wanted."""

    lists: Change  # Each list has a variable, which maps to what it is at order n.
    steps: Change  # This gives each list at order n + 1, in terms of those variables.

    @property
    def first(self) -> Term:
        return next(iter(self.lists))


def _is_of_this_order(part: Term, n: Term, builders: set[object]) -> bool:
    call = part.args[0] if isinstance(part.op, Field) else part
    return part.type.name == "tuple" and call.op in builders and n in call.args


def recurrence_of(side: Term, n: Term, simplify: Simplifier) -> Recurrence | None:
    now = simplify(side)
    builders: set[object] = {
        x.op for x in terms.subterms(now) if n in x.args and terms.is_function(x)
    }
    found = Recurrence({terms.variable("xs", now.type, "of a construction"): now}, {})

    def named(part: Term) -> Term:
        for v, each in found.lists.items():
            values: Change = {}
            if match(each, part, values, {}) and values.get(n) == n:
                return v
        if not _is_of_this_order(part, n, builders):
            return part.over(map(named, part.args))
        v = terms.variable("ys", part.type, f"of a construction {len(found.lists)}")
        found.lists[v] = part
        return v

    while len(found.steps) < len(found.lists) <= _MOST_LISTS:
        v, each = [*found.lists.items()][len(found.steps)]
        found.steps[v] = named(simplify(terms.substitute(each, {n: plus(n, 1)})))
    parts = terms.parts_in(*found.steps.values())
    left = [x for x in parts if x.op in builders or (x.is_variable and x not in (n, *found.lists))]
    grows = found.first in parts or len(found.lists) > 1
    return found if grows and not left and found.steps.keys() == found.lists.keys() else None


def _constant(value: Any, kind: Type) -> Term:
    if kind == INT:
        return number(value)
    items = [_constant(x, kind.args[0]) for x in reversed(value)]
    return reduce(lambda rest, x: terms.cons(x, rest), items, terms.nil(kind.args[0]))


def letters_among(values: Sequence[Any], kind: Type) -> list[Term]:
    """Return some numbers or strings as terms, if there are so few that they are an alphabet."""
    is_a_letter = kind in (INT, terms.list_of(INT)) and NO_VALUE not in values
    few = sorted(set(values)) if is_a_letter else []
    return [_constant(x, kind) for x in few] if len(few) <= _MOST_LETTERS else []


def _alphabet(words: Sequence[Sequence[Any]], xs: Term) -> tuple[Term, Definition] | None:
    early, late = ([x for each in part for x in each] for part in (words[:-1], words))
    if not (letters := letters_among(late, xs.type.args[0])) or set(early) != set(late):
        return None
    return folding("all", xs, terms.disjunction(equals(first_of(xs), x) for x in letters), TRUE)


def shared_properties(
    recurrence: Recurrence, n: Term, sampler: Sampler
) -> Iterator[tuple[Term, list[Definition]]]:
    """Yield what seems true of the lists at every order but 0: their letters and their lengths."""
    lists, samples = recurrence.lists, Samples(sampler, [n], [[k] for k in _ORDERS[1:]])
    if any(set(terms.variables_of(x)) != {n} for x in lists.values()):
        return
    columns = {v: samples.column(x) for v, x in lists.items()}
    if any(NO_VALUE in each for each in columns.values()):
        return
    words = [sum(each, ()) for each in zip(*columns.values(), strict=True)]
    if alphabet := _alphabet(words, xs := recurrence.first):
        claims = (terms.substitute(alphabet[0], {xs: v}) for v in lists if v.type == xs.type)
        yield terms.conjunction(claims), [alphabet[1]]
    parities = {v: {len(x) % 2 for x in each} for v, each in columns.items()}
    even_or_odd = (
        equals(arithmetic("mod", length(v), number(2)), number(*each))
        for v, each in parities.items()
        if len(each) == 1
    )
    if (parity := terms.conjunction(even_or_odd)) != TRUE:
        yield parity, []
    if all(x for each in columns.values() for x in each):
        yield terms.conjunction(terms.made_by("cons", v) for v in lists), []


def symmetries(ours: Recurrence, changed: Term, xs: Term, sampler: Sampler) -> Goal | None:
    """Guess that a change of `xs`, such as a mirror image, turns each list into another."""
    lists, claims = [*ours.lists.values()], []
    for each in lists:
        tries = (equals(terms.substitute(changed, {xs: each}), other) for other in lists)
        if not (found := next((x for x in tries if sampler.passes(for_all_values(TRUE, x))), None)):
            return None
        claims.append(found)
    return for_all_values(TRUE, terms.conjunction(claims))
