"""Restate a loop over the places of a list as one over its elements, to which more lemmas apply."""

from collections.abc import Mapping
from typing import NamedTuple

from laws._engine.logic import terms
from laws._engine.logic.definitions import Definition
from laws._engine.logic.terms import (
    ZERO,
    Term,
    arithmetic,
    choice,
    conjunction,
    equals,
    length,
    substitute,
)
from laws._engine.reader import prelude

from ..simplification.normal_forms import linear
from ..theory.operations import called, drop, first_of, is_nth, plus, rest_of, take, unwrapped
from ..theory.termination import Recursion
from .normal_form import ITSELF, Loop, defined, fold_of, folding, loop_of, piece_of
from .promises import Promise, promise


class _Reading(NamedTuple):
    """The list whose elements a loop reads in turn."""

    source: Term
    sizes: list[Term]  # the ways to write its length
    premise: Term
    rest: Term  # a variable for what is left of it
    reads: dict[Term, Term]  # each read, in terms of the first element of `rest`


def _reading(loop: Loop, place: Term) -> _Reading | None:
    views, premises, own = dict[Term, Term](), [], loop.call.args
    for read in filter(is_nth, terms.parts_in(loop.goes_on, loop.turn)):
        match read.args[0], unwrapped(read.args[1]):
            case xs, index if xs in own and index == place:
                views[read] = xs
            case xs, Term("-", (last, index)) if xs in own and last in own and index == place:
                views[read] = called(prelude.backwards, xs)
                premises.append(equals(last, plus(length(xs), -1)))
    lists = list(dict.fromkeys(views.values()))
    if len(lists) not in (1, 2):
        return None
    source = called(prelude.pairs, *lists) if lists[1:] else lists[0]
    sizes = [length(*terms.variables_of(each)) for each in lists]
    sizes += [arithmetic("min", *each) for each in (sizes, sizes[::-1]) if each[1:]]
    first = first_of(rest := terms.variable("xs", source.type, "rest of a restatement"))
    parts = {
        each: terms.field("tuple", n, first, each.type.args[0]) if lists[1:] else first
        for n, each in enumerate(lists)
    }
    reads = {read: parts[each] for read, each in views.items()}
    return _Reading(source, sizes, conjunction(premises), rest, reads)


class _ByElements(NamedTuple):
    reading: _Reading
    start: Term
    stop: Term
    value: Term  # of the loop, in terms of `reading.rest`
    promise: Promise


def _upwards(loop: Loop) -> _ByElements | None:
    """For a loop that may leave early, or a `while`, which count up to their end."""
    call, body = loop.call, choice(loop.goes_on, loop.turn, loop.at_end)
    moving = [v for v in call.args if any(v in loop.changes(each) for each in loop.calls)]
    bounds = (x for x in terms.subterms(body) if x.op == "<" and x.args[0] in moving)
    test = next((x for x in bounds if x.args[1] in call.args and x.args[1] not in moving), None)
    if not test or not (reading := _reading(loop, test.args[0])):
        return None
    (i, stop), rest = test.args, reading.rest
    others = [v for v in moving if v != i]
    new = Term(ITSELF, (rest, *others), call.type)

    def onwards(term: Term) -> Term:
        if term.op != call.op or (changes := loop.changes(term)).get(i) != plus(i, 1):
            return term
        return new.over([rest_of(rest), *(changes.get(v, v) for v in others)])

    body = substitute(body, reading.reads | {test: terms.made_by("cons", rest)})
    if i in terms.variables_of(body := terms.rebuilt(body, onwards)):
        return None
    value, definition = defined(loop.name, new, body)
    premise = [reading.premise, arithmetic("<=", ZERO, i), equals(stop, length(reading.source))]
    claim = equals(call, substitute(value, {rest: drop(i, reading.source)}))
    lemma = promise(claim, conjunction(premise), using=[definition])
    return _ByElements(reading, i, stop, value, lemma)


def _over_a_range(loop: Loop, whole: Definition) -> _ByElements | None:
    if not (reading := _reading(loop, loop.element)):
        return None
    (start, stop), rest = loop.source, reading.rest
    state = terms.variable("so_far", loop.call.type, "state of a restatement")
    turn = substitute(loop.turn, reading.reads | {loop.again: state})
    if stop in terms.variables_of(turn):
        return None
    if fold_of(whole) and (piece := piece_of(turn, state, loop.at_end, after=True)):
        value, definition = folding(loop.name, rest, piece, loop.at_end)
    else:
        new = Term(ITSELF, (rest, state), state.type)
        body = choice(terms.made_by("cons", rest), new.over([rest_of(rest), turn]), state)
        value, definition = defined(loop.name, new, body)
        value = substitute(value, {state: loop.at_end})
    premise = [arithmetic("<=", ZERO, start), arithmetic("<=", stop, length(reading.source))]
    claim = equals(loop.call, substitute(value, {rest: drop(start, take(stop, reading.source))}))
    lemma = promise(claim, conjunction([reading.premise, *premise]), using=[definition])
    return _ByElements(reading, start, stop, value, lemma)


class Restatement(NamedTuple):
    value: Term
    promise: Promise  # from which it follows that the call has this value
    values: Mapping[Term, Term]  # for its variables


def by_elements(call: Term, recursion: Recursion) -> Restatement | None:
    """Restate a call of a loop that reads a list in turn to its end, and uses no place besides."""
    loop = loop_of(whole := recursion.definition)
    found = loop and (_over_a_range(loop, whole) if loop.over_a_range else _upwards(loop))
    if not found:
        return None
    reading, start = found.reading, recursion.at(found.start, call)

    def is_zero(left: Term, right: Term) -> bool:
        return not any(linear(recursion.at(arithmetic("-", left, right), call)).values())

    to_the_end = any(is_zero(found.stop, each) for each in reading.sizes)
    from_the_end = all(is_zero(*each.args) for each in terms.conjuncts(reading.premise))
    if not (to_the_end and from_the_end) or start.value is None or start.value < 0:
        return None
    source = drop(start, reading.source) if start.value else reading.source
    value = recursion.at(substitute(found.value, {reading.rest: source}), call)
    return Restatement(value, found.promise, dict(zip(whole.call.args, call.args, strict=True)))
