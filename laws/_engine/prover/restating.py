"""Restate a loop as a plainer function, to which more lemmas apply.

A loop over the places of a list becomes one over its elements. A loop that builds a list at its
front, or from its own start, becomes a comprehension. Each restatement has yet to be proved.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from laws._engine.kernel.formulas import recursive_calls
from laws._engine.logic import terms
from laws._engine.logic.definitions import Definition, define
from laws._engine.logic.symbols import IS_CONS, NIL, Function
from laws._engine.logic.terms import (
    ZERO,
    Term,
    arithmetic,
    choice,
    conjunction,
    equals,
    length,
    substitute,
    variables_of,
)
from laws._engine.reader import prelude
from laws._engine.reader.formulas import Goal
from laws._engine.reader.iteration import combined
from laws._engine.reader.state import State

from .folds import Promise, fold_of, piece_of, promise
from .operations import (
    NEEDS,
    called,
    drop,
    first_of,
    is_nth,
    needed_by,
    plus,
    rest_of,
    take,
    unwrapped,
    within,
)
from .rewriting import linear
from .termination import Recursion

_ITSELF = Function("itself")


def _defined(name: str, call: Term, body: Term) -> Term:
    definition, captured = define(State({}), name, call, body)
    NEEDS.setdefault(terms.signature(definition.call), (*needed_by(body), definition))
    return definition.call.over([*call.args, *captured])


def _fold(name: str, xs: Term, join: str, piece: Term, unit: Term) -> Term:
    """Return the pieces for a list, joined. `piece` is in terms of the first element."""
    call = Term(_ITSELF, (xs,), unit.type)
    turn = combined(join, piece, call.over([rest_of(xs)]))
    return _defined(name, call, choice(terms.made_by("cons", xs), turn, unit))


def _last_turn(definition: Definition) -> tuple[Term, Term, Term] | None:
    """Return the start and the stop of a loop that goes by its last turn, and its earlier call."""
    call, body = definition.call, definition.body
    if body.op != "ite" or body.args[0] != arithmetic("<", *(*call.args, ZERO, ZERO)[:2]):
        return None
    start, stop = call.args[:2]
    earlier = substitute(call, {stop: plus(stop, -1)})
    return (start, stop, earlier) if earlier in terms.subterms(body) else None


# Loops over places


class _Reading(NamedTuple):
    """The list whose elements a loop reads in turn."""

    source: Term
    sizes: list[Term]  # the ways to write its length
    premise: Term
    rest: Term  # a variable for what is left of it
    reads: dict[Term, Term]  # each read, in terms of the first element of `rest`


def _reading(definition: Definition, place: Term) -> _Reading | None:
    views, premises, own = dict[Term, Term](), [], definition.call.args
    for read in filter(is_nth, terms.subterms(definition.body)):
        xs, index = read.args[0], unwrapped(read.args[1])
        if xs in own and index == place:
            views[read] = xs
        elif xs in own and index.op == "-" and index.args[0] in own and index.args[1] == place:
            views[read] = called(prelude.backwards, xs)
            premises.append(equals(index.args[0], plus(length(xs), -1)))
    lists = list(dict.fromkeys(views.values()))
    if len(lists) not in (1, 2):
        return None
    source = called(prelude.pairs, *lists) if lists[1:] else lists[0]
    sizes = [length(*variables_of(each)) for each in lists]
    sizes += [arithmetic("min", *each) for each in (sizes, sizes[::-1]) if each[1:]]
    rest = terms.variable("xs", source.type, "of a restatement")
    first = first_of(rest)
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
    lemma: Goal


def _upwards(definition: Definition) -> _ByElements | None:
    call, inner = definition.call, [x for x, _ in recursive_calls(definition)]
    moving = [v for n, v in enumerate(call.args) if any(x.args[n] != v for x in inner)]
    bounds = (x for x in terms.subterms(definition.body) if x.op == "<" and x.args[0] in moving)
    test = next((x for x in bounds if x.args[1] in call.args and x.args[1] not in moving), None)
    if not test or not (reading := _reading(definition, test.args[0])):
        return None
    (i, stop), rest = test.args, reading.rest
    others = [v for v in moving if v != i]
    new = Term(_ITSELF, (rest, *others), call.type)

    def onwards(term: Term) -> Term:
        if term.op != call.op or term.args[call.args.index(i)] != plus(i, 1):
            return term
        return new.over([rest_of(rest), *(term.args[call.args.index(v)] for v in others)])

    body = substitute(definition.body, reading.reads | {test: terms.made_by("cons", rest)})
    body = terms.rebuilt(body, onwards)
    if i in variables_of(body):
        return None
    value = _defined(definition.name, new, body)
    premise = [reading.premise, arithmetic("<=", ZERO, i), equals(stop, length(reading.source))]
    claim = equals(call, substitute(value, {rest: drop(i, reading.source)}))
    return _ByElements(reading, i, stop, value, promise(claim, conjunction(premise)).goal)


def _by_last_turn(definition: Definition) -> _ByElements | None:
    if not (found := _last_turn(definition)):
        return None
    (start, stop, earlier), call = found, definition.call
    if not (reading := _reading(definition, plus(stop, -1))):
        return None
    rest, (_, turn, first) = reading.rest, definition.body.args
    state = terms.variable("so_far", call.type, "of a restatement")
    turn = substitute(turn, reading.reads | {earlier: state})
    if stop in variables_of(turn):
        return None
    if (fold := fold_of(definition)) and (piece := piece_of(turn, state, first, after=True)):
        value = _fold(definition.name, rest, fold.join, piece, first)
    else:
        new = Term(_ITSELF, (rest, state), call.type)
        again = new.over([rest_of(rest), turn])
        value = _defined(definition.name, new, choice(terms.made_by("cons", rest), again, state))
        value = substitute(value, {state: first})
    premise = [reading.premise, arithmetic("<=", ZERO, start)]
    premise.append(arithmetic("<=", stop, length(reading.source)))
    claim = equals(call, substitute(value, {rest: drop(start, take(stop, reading.source))}))
    return _ByElements(reading, start, stop, value, promise(claim, conjunction(premise)).goal)


class Restatement(NamedTuple):
    value: Term
    lemma: Goal  # from which it follows that the call has this value
    values: Mapping[Term, Term]  # for its variables


def by_elements(call: Term, recursion: Recursion) -> Restatement | None:
    """Restate a call of a loop that reads a list in turn to its end, and uses no place besides."""
    definition = recursion.definition
    if not (found := _by_last_turn(definition) or _upwards(definition)):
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
    values = dict(zip(definition.call.args, call.args, strict=True))
    return Restatement(value, found.lemma, values)


# Loops that build lists


def _at_the_front(definition: Definition) -> Iterator[Promise]:
    call, body = definition.call, definition.body
    if not (body.op == "ite" and body.args[0].op == IS_CONS and body.args[1].op == call.op):
        return
    ((xs,), turn, built), empty = (body.args[0].args, *body.args[1:]), terms.nil(call.type.args[0])
    if built not in call.args or xs not in call.args:
        return
    longer, rest = turn.args[call.args.index(built)], rest_of(xs)
    piece = piece_of(longer, built, empty, after=False)
    if piece and turn == substitute(call, {xs: rest, built: longer}):
        pieces = _fold(definition.name, xs, "append", piece, empty)
        pieces = substitute(pieces, {xs: called(prelude.backwards, xs)})
        yield promise(equals(call, terms.append(pieces, built)))


def _from_the_back(definition: Definition) -> Iterator[Promise]:
    call, body = definition.call, definition.body
    if not (body.op == "ite" and body.args[0].op == IS_CONS and body.args[2].op == NIL):
        return
    ((xs,), turn, empty) = (body.args[0].args, *body.args[1:])
    first, backwards = first_of(xs), called(prelude.backwards, xs)
    piece = piece_of(turn, substitute(call, {xs: rest_of(xs)}), empty, after=True)
    if not piece or xs not in call.args or call.op == backwards.op:
        return
    besides = substitute(piece, {first: terms.variable("x", first.type, "of a piece")})
    if not any(x == xs or x.op == call.op for x in terms.subterms(besides)):
        pieces = _fold(definition.name, xs, "append", piece, empty)
        yield promise(equals(call, substitute(pieces, {xs: backwards})))


def _from_its_own_start(definition: Definition) -> Iterator[Promise]:
    call, body = definition.call, definition.body
    found = _last_turn(definition)
    if not found or body.args[1].op != "append" or body.args[1].args[0] != found[2]:
        return
    (start, stop, earlier), (test, turn, first) = found, body.args
    places: Sequence[Term] = [
        unwrapped(x.args[1]) for x in terms.subterms(turn) if is_nth(x) and x.args[0] == earlier
    ]
    new = Term(_ITSELF, (start, stop), call.type)
    piece = substitute(terms.rebuilt(turn.args[1], unwrapped), {earlier: first})
    turn = terms.append(new.over([start, plus(stop, -1)]), piece)
    if places and first in call.args:
        pieces = _defined(definition.name, new, choice(test, turn, terms.nil(call.type.args[0])))
        ends = [*places, *(substitute(each, {plus(stop, -1): start}) for each in places)]
        inside = conjunction(within(ZERO, each, length(first)) for each in ends)
        yield promise(equals(call, terms.append(first, pieces)), terms.implies(test, inside))


def as_a_comprehension(definition: Definition) -> list[Promise]:
    if definition.call.type.name != "tuple":
        return []
    return [
        x for way in (_at_the_front, _from_the_back, _from_its_own_start) for x in way(definition)
    ]


# Recursions that are loops


def one_step_last(definition: Definition) -> list[Promise]:
    """Return that a recursion which counts down, and passes its result on, takes one step last."""
    call, body = definition.call, definition.body
    if body.op != "ite" or len(counters := [*variables_of(body.args[0])]) != 1:
        return []
    test, (n,) = body.args[0], counters
    ways = ((test, *body.args[1:]), (terms.negation(test), *body.args[:0:-1]))
    for going, again, state in ways:
        if again.op == call.op and state in call.args and state != n and n.type == terms.INT:
            step, fewer = again.args[call.args.index(state)], {n: plus(n, -1)}
            if again == substitute(call, fewer | {state: step}) and n not in variables_of(step):
                more, last = {n: terms.succ(n)}, substitute(step, {state: call})
                premise = conjunction([substitute(going, more), arithmetic("<=", ZERO, n)])
                return [promise(equals(substitute(call, more), last), premise)]
    return []
