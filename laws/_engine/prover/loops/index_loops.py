"""Restate a loop over the indices of a list as one over its elements, to which more lemmas apply.

The loops here have variables for their lists, so that one lemma serves wherever they are called.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from laws._engine.logic import terms
from laws._engine.logic.definitions import Definition
from laws._engine.logic.terms import (
    INT,
    ONE,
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

from ..cases import Use, law_at
from ..lemmas.built_in import dropping_all, dropping_one_more
from ..simplification.normal_forms import linear, tidied
from ..theory.definitions import Theory
from ..theory.operations import (
    all_but_first,
    called,
    drop,
    first_of,
    is_nth,
    plus,
    prefixes,
    rest_of,
    suffixes,
    symbol,
    take,
    unwrapped,
)
from ..theory.termination import Recursion, moving_parameters
from .deferred_lemmas import DeferredLemma, deferred
from .normal_form import ITSELF, Loop, defined, fold_of, folding, loop_of, piece_of


class Restatement(NamedTuple):
    value: Term
    lemma: DeferredLemma  # It follows from this lemma that the loop has that value.
    values: Mapping[Term, Term]  # These are the values for the lemma's variables.
    lemmas: Sequence[Use] = ()  # The lemma's proof needs these.


class _IndexedList(NamedTuple):
    """A list that a loop reads an element of at each turn."""

    items: Term
    size: Term
    ahead: int  # The loop reads so far ahead of its counter.


class _Reading(NamedTuple):
    """All that one counter reads, as a single list."""

    source: Term
    sizes: list[Term]  # These are the ways to write its length.
    ahead: int
    rest: Term  # This variable stands for what is left of the list.
    reads: dict[Term, Term]  # This gives each read in terms of the first element of `rest`.


def _difference(left: Term, right: Term) -> int | None:
    parts = linear(arithmetic("-", left, right))
    return None if any(n for x, n in parts.items() if x != ONE) else parts[ONE]


def _views(read: Term, counter: Term, *, slices: bool) -> Iterator[_IndexedList]:
    ways = []
    if is_nth(read) and (xs := read.args[0]).is_variable:
        index = unwrapped(read.args[1])
        from_the_end = arithmetic("-", plus(length(xs), -1), index)
        ways = [(xs, length(xs), index), (called(prelude.backwards, xs), length(xs), from_the_end)]
    for part, every_part in ((prelude.take, prefixes), (prelude.drop, suffixes)) if slices else ():
        if read.op == symbol(part) and (xs := read.args[1]).is_variable:
            ways = [(called(every_part, xs), plus(length(xs), 1), unwrapped(read.args[0]))]
    for items, size, index in ways:
        if (ahead := _difference(index, counter)) is not None:
            yield _IndexedList(items, size, ahead)


def _reading(body: Term, counter: Term, *, slices: bool) -> _Reading | None:
    reads = {x: y for x in terms.parts_in(body) for y in _views(x, counter, slices=slices)}
    views = sorted(dict.fromkeys(reads.values()), key=lambda x: x.ahead)
    if len(views) not in (1, 2):
        return None
    skipped = [each.ahead - views[0].ahead for each in views]
    lists = [_without(n, each.items) for n, each in zip(skipped, views, strict=True)]
    sizes = [plus(each.size, -n) for n, each in zip(skipped, views, strict=True)]
    if views[1:] and views[0].size == views[1].size:
        sizes = sizes[1:]
    sizes += [arithmetic("min", *each) for each in (sizes, sizes[::-1]) if each[1:]]
    source = called(prelude.pairs, *lists) if lists[1:] else lists[0]
    first = first_of(rest := terms.variable("xs", source.type, f"rest after {counter}"))
    parts = {
        view: terms.field("tuple", n, first, view.items.type.args[0]) if views[1:] else first
        for n, view in enumerate(views)
    }
    return _Reading(source, sizes, views[0].ahead, rest, {x: parts[y] for x, y in reads.items()})


def _without(count: int, xs: Term) -> Term:
    return drop(terms.number(count), xs) if count else xs


def _as_sliced(term: Term) -> Term:
    """Write `xs[1:]` as the reader does, which takes no unfolding."""
    if term.op == symbol(prelude.drop) and term.args[0] == ONE:
        return all_but_first(term.args[1])
    return term


def _from(start: Term, reading: _Reading) -> Term | None:
    """Return what is read from a counter's first value on, if that is a constant."""
    skipped = plus(start, reading.ahead).value
    if skipped is None or skipped < 0:
        return None
    return terms.rebuilt(_without(skipped, reading.source), _as_sliced)


# A `for` over a range


def over_a_range(call: Term, recursion: Recursion) -> Restatement | None:
    loop = loop_of(whole := recursion.definition)
    if not (loop and loop.over_a_range):
        return None
    own_stop = loop.source[1]
    start, stop, first = (recursion.at(x, call) for x in (*loop.source, loop.at_end))
    n = terms.variable("n", INT, "stop of a restatement")
    general = call.over(
        n if x == own_stop else y for x, y in zip(loop.call.args, call.args, strict=True)
    )
    state = terms.variable("so_far", call.type, "state of a restatement")
    turn = substitute(recursion.at(loop.turn, general), {recursion.at(loop.again, general): state})
    reading = _reading(turn, plus(n, -1), slices=True)
    if not reading or (source := _from(start, reading)) is None:
        return None
    turn, rest = substitute(turn, reading.reads), reading.rest
    to_the_end = any(_difference(plus(stop, reading.ahead), x) == 0 for x in reading.sizes)
    if n in terms.variables_of(turn) or not to_the_end:
        return None
    value, definitions = _by_elements(loop._replace(turn=turn, at_end=first), rest, state, whole)
    last = plus(n, reading.ahead)
    so_far = drop(plus(start, reading.ahead), take(last, reading.source))
    claim = equals(general, substitute(value, {rest: so_far}))
    lemma = deferred(claim, arithmetic("<=", last, length(reading.source)), using=definitions)
    return Restatement(substitute(value, {rest: source}), lemma, {n: stop})


def _by_elements(
    loop: Loop, rest: Term, state: Term, whole: Definition
) -> tuple[Term, list[Definition]]:
    """Make up the function that takes a loop's turn for each element of `rest`."""
    if fold_of(whole) and (piece := piece_of(loop.turn, state, loop.at_end, after=True)):
        if piece == terms.cons(first_of(rest), terms.nil(rest.type.args[0])):
            return rest, []
        value, definition = folding(loop.name, rest, piece, loop.at_end)
        return value, [definition]
    new = Term(ITSELF, (rest, state), state.type)
    body = choice(terms.made_by("cons", rest), new.over([rest_of(rest), loop.turn]), state)
    value, definition = defined(loop.name, new, body)
    return substitute(value, {state: loop.at_end}), [definition]


# A `while`, or a `for` that may leave early


def counts_up(recursion: Recursion) -> bool:
    loop = loop_of(recursion.definition)
    return bool(loop and loop.counters)


class _Lockstep:
    """An expression in the results of one loop, which all take their turns together."""

    def __init__(self, expression: Term, calls: Sequence[Term], theory: Theory) -> None:
        # This has the first value of each variable of its state.
        self.starts: dict[Term, Term] = {}
        self._calls: dict[Term, Recursion] = {}
        self._indices: dict[object, dict[int, Term]] = {}
        general = {}
        for call in calls:
            recursion, args = theory.recursions[terms.signature(call)], list(call.args)
            for n in moving_parameters(recursion.definition):
                name = recursion.definition.call.args[n].name
                args[n] = terms.variable(name, args[n].type, "state of a restatement")
                self.starts[args[n]] = call.args[n]
                self._indices.setdefault(call.op, {})[n] = args[n]
            general[call] = call.over(args)
            self._calls[general[call]] = recursion
        self.midway = substitute(expression, general)

    def body(self, again: Term) -> Term:
        """Return one turn of the expression. `again` stands for the rest, at the state."""
        turns = {x: each.at(each.definition.body, x) for x, each in self._calls.items()}
        return self._folded(self.midway, turns, again)

    def _folded(self, whole: Term, turns: dict[Term, Term], again: Term) -> Term:
        def given(test: Term, truth: Term) -> Term:
            known = {
                x: terms.rebuilt(substitute(y, {test: truth}), terms.taken_apart)
                for x, y in turns.items()
            }
            return self._folded(whole, known, again)

        if test := next((x.args[0] for x in turns.values() if x.op == "ite"), None):
            return choice(test, given(test, terms.TRUE), given(test, terms.FALSE))
        inner = [x for x in terms.parts_in(*turns.values()) if x.op in self._indices]
        state = {v: x.args[n] for x in inner for n, v in self._indices[x.op].items()}
        later = {tidied(substitute(whole, state)): substitute(again, state)} if inner else {}
        return substitute(tidied(substitute(whole, turns)), later)


def _has_more(body: Term, counter: Term, reading: _Reading) -> dict[Term, Term]:
    """Return the tests that a counter has not reached its end, each as a test of what is left."""
    tests = (x for x in terms.parts_in(body) if x.op == "<")
    left = [arithmetic("-", size, plus(counter, reading.ahead)) for size in reading.sizes]
    gaps = {x: arithmetic("-", *x.args[::-1]) for x in tests}
    more = terms.made_by("cons", reading.rest)
    return {x: more for x, gap in gaps.items() if any(_difference(gap, y) == 0 for y in left)}


def upwards(
    expression: Term, calls: Sequence[Term], theory: Theory, name: str
) -> Restatement | None:
    """Restate an expression in the `calls` of one loop, whose counters each read a list in turn."""
    loop = _Lockstep(expression, calls, theory)
    again = Term(ITSELF, tuple(loop.starts), expression.type)
    body = terms.rebuilt(loop.body(again), unwrapped)
    readings = {
        v: x for v in loop.starts if v.type == INT and (x := _reading(body, v, slices=False))
    }
    sources = {x.rest: _from(loop.starts[i], x) for i, x in readings.items()}
    left = {x.rest: drop(plus(i, x.ahead), x.source) for i, x in readings.items()}
    for i, reading in readings.items():
        rest = reading.rest
        body = substitute(body, reading.reads | _has_more(body, i, reading) | {left[rest]: rest})
    rests = {i: x.rest for i, x in readings.items()}
    onward = rests | {plus(i, 1): rest_of(rest) for i, rest in rests.items()}
    body, again = (
        terms.rebuilt(
            x, lambda y: y.over(onward.get(z, z) for z in y.args) if y.op == ITSELF else y
        )
        for x in (body, again)
    )
    stays = {*rests, *(x.op for x in calls)} & {y for x in terms.parts_in(body) for y in (x, x.op)}
    if stays or not readings or None in sources.values():
        return None
    value, definition = defined(name, again, body)
    signs = (arithmetic("<=", ZERO, plus(i, x.ahead)) for i, x in readings.items())
    claim = equals(loop.midway, substitute(value, left))
    first = loop.starts | {rest: x for rest, x in sources.items() if x}
    lemma = deferred(claim, conjunction(signs), using=[definition])
    lemmas = [use for rest in left.values() for use in _about_what_is_left(*rest.args)]
    return Restatement(substitute(value, first), lemma, loop.starts, lemmas)


def _about_what_is_left(i: Term, xs: Term) -> list[Use]:
    return [law_at(dropping_one_more, xs, i, plus(i, 1)), law_at(dropping_all, i, xs)]
