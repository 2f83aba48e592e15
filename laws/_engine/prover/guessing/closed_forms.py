"""Find, in a goal, a list that grows with a number and a formula for its item at each index."""

from collections.abc import Iterator
from itertools import permutations
from typing import NamedTuple

from laws._engine.conjectures.relations import relations, total
from laws._engine.logic import terms
from laws._engine.logic.definitions import Definition
from laws._engine.logic.symbols import CONS, NIL
from laws._engine.logic.terms import (
    INT,
    ONE,
    TRUE,
    Term,
    arithmetic,
    equals,
    length,
    number,
    substitute,
)
from laws._engine.reader import prelude

from ..loops.normal_form import ITSELF, Fold, defined, fold_of, only_element
from ..simplification.normal_forms import linear, settled
from ..theory.definitions import Theory
from ..theory.operations import called, first_of, is_nth, plus, symbol, within
from .invariants import plainer
from .samples import NO_VALUE, Sampler, Samples

INDEX = terms.variable("i", INT, "of a closed form", natural=True)
BASES = range(2, 9)  # A list may grow by any of these factors at each order.


class ClosedForm(NamedTuple):
    """The claim that `built` is `[item for i in range(start, …)]`."""

    built: Term
    n: Term
    start: Term
    item: Term  # The item is given in terms of INDEX.


def _fold_at(call: Term, theory: Theory) -> Fold | None:
    """Return the fold that a term calls, with the call's arguments for its parameters."""
    recursion = theory.recursions.get(terms.signature(call))
    if not (recursion and (fold := fold_of(recursion.definition))):
        return None
    source = tuple(recursion.at(x, call) for x in fold.loop.source)
    element = terms.variable("x", source[0].type.args[0] if len(source) == 1 else INT, "of a fold")
    piece = recursion.at(substitute(fold.piece, {fold.element: element}), call)
    return Fold(fold.loop._replace(source=source), fold.join, piece, element)


def _as_lists(claim: Term, theory: Theory) -> Iterator[tuple[Term, Term, Term]]:
    for built, listed in (claim.args, claim.args[::-1]) if claim.op == "=" else ():
        fold = _fold_at(listed, theory)
        if fold and fold.loop.over_a_range and fold.join == "append":
            piece = fold.at(INDEX)  # A letter of a string is a list of its own.
            yield built, fold.ends[0], only_element(piece) or first_of(piece)


def _equations(claim: Term, theory: Theory) -> Iterator[Term]:
    """Yield the equations in a claim, and those that an `all` in it makes of each index."""
    for part in terms.parts_in(terms.rebuilt(claim, plainer)):
        if part.op == "=":
            yield part
        elif (fold := _fold_at(part, theory)) and fold.join == "and":
            yield from _equations(fold.item(terms.variable("j", INT, "of an all")), theory)


def _by_index(claim: Term, theory: Theory) -> Iterator[tuple[Term, Term, Term]]:
    for read, item in (x for each in _equations(claim, theory) for x in permutations(each.args)):
        if read.op == CONS and read.args[1].op == NIL:
            read, item = read.args[0], first_of(item)
        index = linear(read.args[1]) if is_nth(read) else {}
        if [n for x, n in index.items() if n and x != ONE] == [1]:
            (i,) = (x for x, n in index.items() if n and x != ONE)
            yield read.args[0], number(-index.get(ONE, 0)), substitute(item, {i: INDEX})


def closed_forms(claim: Term, theory: Theory) -> Iterator[ClosedForm]:
    for built, start, item in (*_as_lists(claim, theory), *_by_index(claim, theory)):
        match [*terms.variables_of(built)]:
            case [n] if n.natural and start.value is not None and start.value >= 0:
                if set(terms.variables_of(item)) - {n} == {INDEX}:
                    yield ClosedForm(built, n, start, item)


def size_of(form: ClosedForm, sampler: Sampler) -> tuple[Term, int] | None:
    """Return the length of the list in terms of a power of its order, and that power's base."""
    whole, samples = length(form.built), Samples(sampler, [form.n], [[k] for k in range(5)])
    for base in BASES if NO_VALUE not in samples.column(whole) else ():
        power = called(prelude.power, number(base), form.n)
        for found in relations({x: samples.column(x) for x in (power, whole)}):
            if found.pop(whole, 0) == 1:
                return total({x: -n for x, n in found.items()}), base
    return None


def listing(form: ClosedForm, stop: Term) -> tuple[Term, Definition]:
    """Make up the function that lists a closed form, and return its call up to `stop`."""
    low, high = (terms.variable(name, INT, f"{name} of a listing") for name in ("start", "n"))
    call, empty = Term(ITSELF, (low, high), form.built.type), terms.nil(form.item.type)
    last = terms.cons(substitute(form.item, {INDEX: plus(high, -1)}), empty)
    turn = terms.append(call.over([low, plus(high, -1)]), last)
    body = terms.choice(arithmetic("<", low, high), turn, empty)
    call, definition = defined("comprehension", call, body)
    return substitute(call, {low: form.start, high: stop}), definition


class Stretch(NamedTuple):
    """Some neighbouring items of a list."""

    size: Term
    item: Term  # The item is in terms of INDEX, which counts from the start of the stretch.


def stretches(xs: Term, known: dict[Term, Stretch], theory: Theory) -> list[Stretch] | None:
    """Cut a list into stretches, if it is joined from known ones that are reversed or mapped."""
    if xs in known or xs.op == NIL:
        return [known[xs]] if xs in known else []
    fold = _fold_at(xs, theory)
    piece = fold and fold.join == "append" and fold.loop.over_a_list and only_element(fold.piece)
    lists = xs.args if xs.op == "append" else xs.args[1:] if xs.op == CONS else xs.args[:1]
    inner = [stretches(each, known, theory) for each in lists]
    if not inner or None in inner:
        return None
    parts = [x for each in inner for x in each or ()]
    if xs.op in ("append", CONS):
        return [Stretch(ONE, xs.args[0])] * (xs.op == CONS) + parts
    if xs.op == symbol(prelude.backwards):
        return [_at(x, arithmetic("-", plus(x.size, -1), INDEX)) for x in reversed(parts)]
    if fold and piece:
        return [x._replace(item=substitute(piece, {fold.element: x.item})) for x in parts]
    return None


def _at(stretch: Stretch, index: Term) -> Stretch:
    return stretch._replace(item=substitute(stretch.item, {INDEX: index}))


def claims_by_halves(form: ClosedForm, parts: list[Stretch]) -> Iterator[tuple[Term, Term]]:
    """Yield, for each stretch, where it lies, and that the closed form gives its item there."""
    low, later = form.start, substitute(form.item, {form.n: plus(form.n, 1)})
    for each in parts:
        high, item = arithmetic("+", low, each.size), _at(each, arithmetic("-", INDEX, low)).item
        where, claim = (
            terms.rebuilt(x, settled) for x in (within(low, INDEX, high), equals(later, item))
        )
        yield from [(where, claim)] if claim != TRUE else []
        low = high
