"""The lemmas of loops that are no folds. Each rule yields those that apply to a loop, if any do."""

from collections.abc import Iterator

from laws._engine.logic import terms
from laws._engine.logic.definitions import SAFE
from laws._engine.logic.symbols import NIL
from laws._engine.logic.terms import (
    BOOL,
    INT,
    TRUE,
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

from ..theory.operations import called, is_nth, plus, unwrapped, within
from .deferred_lemmas import DeferredLemma, deferred
from .fold_rules import bounds, items
from .normal_form import INDEX, ITSELF, Loop, as_a_fold, defined, folding, options, piece_of


def _backwards(loop: Loop, piece: Term, after: Term) -> DeferredLemma:
    """State that a loop joins these pieces in the reverse of its list's order."""
    (xs,), empty = loop.source, terms.nil(piece.type.args[0])
    pieces, definition = folding(loop.name, xs, piece, empty)
    pieces = substitute(pieces, {xs: called(prelude.backwards, xs)})
    return deferred(equals(loop.call, terms.append(pieces, after)), using=[definition])


def at_the_front(loop: Loop) -> Iterator[DeferredLemma]:
    """For `out = piece + out`."""
    built, is_a_tail_call = loop.at_end, loop.turn.op == loop.call.op
    if loop.over_a_list and is_a_tail_call and built.type.name == "tuple":
        changes, empty = loop.changes(loop.turn), terms.nil(built.type.args[0])
        if [*changes] == [built] and (piece := piece_of(changes[built], built, empty, after=False)):
            yield _backwards(loop, piece, built)


def from_its_own_start(loop: Loop) -> Iterator[DeferredLemma]:
    """For `out.append(f(out[i]))`, where only what `out` began with is read."""
    match loop.turn:
        case Term("append", (earlier, piece)) if loop.over_a_range and earlier == loop.again:
            first, start = loop.at_end, loop.source[0]
        case _:
            return
    reads = (x.args for x in terms.subterms(piece) if is_nth(x))
    if (indices := [unwrapped(i) for xs, i in reads if xs == earlier]) and first in loop.call.args:
        new = Term(ITSELF, loop.source, first.type)
        piece = substitute(terms.rebuilt(piece, unwrapped), {earlier: first})
        turn = terms.append(new.over([start, loop.element]), piece)
        body = choice(loop.goes_on, turn, terms.nil(first.type.args[0]))
        pieces, definition = defined(loop.name, new, body)
        ends = [*indices, *(substitute(each, {loop.element: start}) for each in indices)]
        inside = conjunction(within(ZERO, each, length(first)) for each in ends)
        claim = equals(loop.call, terms.append(first, pieces))
        yield deferred(claim, terms.implies(loop.goes_on, inside), using=[definition])


def alternating(loop: Loop) -> Iterator[DeferredLemma]:
    """For a variable that goes back and forth between two values."""
    changes = loop.changes(loop.calls[0]) if loop.over_a_list and len(loop.calls) == 1 else {}
    if len(changes) != 1:
        return
    ((v, other),), (xs,), (again,) = changes.items(), loop.source, loop.calls
    may_come_back = other.op in ("not", "ite", "-") or (other.op == "*" and v.type == INT)
    if xs in terms.variables_of(other) or not may_come_back:
        return
    back = substitute(other, {v: other})  # This equals `v`, but has its shape in sight.

    def at(index: Term, term: Term) -> Term:
        even = equals(arithmetic("mod", index, terms.number(2)), ZERO)
        return choice(even, *(substitute(term, {v: each}) for each in (back, other)))

    found = [deferred(equals(loop.call, at(length(xs), loop.at_end)))] if loop.turn == again else []
    piece = loop.at_end.op == NIL and piece_of(loop.turn, again, loop.at_end, after=False)
    if not found and piece and (fold := as_a_fold(loop, at(INDEX, piece))):
        found = [*bounds(fold), *items(fold)][:2]
    for goal, triggers, *_ in found:
        yield deferred(goal.conclusion, conjunction([goal.premise, equals(back, v)]), *triggers)


def in_two_stretches(loop: Loop) -> Iterator[DeferredLemma]:
    """A loop with one variable can run over two lists in turn."""
    state, turns = loop.at_end, options(loop.turn)
    if not (loop.over_a_list and state in loop.call.args and state not in loop.source):
        return
    if all(x.op == loop.call.op and loop.changes(x).keys() <= {state} for x in turns):
        (xs,), call = loop.source, loop.call
        ys = terms.variable("ys", xs.type, "rest of a fold")
        whole = substitute(call, {xs: terms.append(xs, ys)})
        yield deferred(equals(whole, substitute(call, {xs: ys, state: call})))


def one_step_last(loop: Loop) -> Iterator[DeferredLemma]:
    """A recursion that counts down, and passes its result on, may take one step last instead."""
    call, state, counters = loop.call, loop.at_end, [*terms.variables_of(loop.goes_on)]
    changes = loop.changes(loop.turn) if loop.turn.op == call.op else {}
    if len(counters) != 1 or changes.keys() != {state, n := counters[0]} or n == state:
        return
    if changes[n] == plus(n, -1) and n not in terms.variables_of(changes[state]):
        more, last = {n: terms.succ(n)}, substitute(changes[state], {state: call})
        premise = conjunction([substitute(loop.goes_on, more), arithmetic("<=", ZERO, n)])
        yield deferred(equals(substitute(call, more), last), premise, describes=[call.op])


def never_raises(loop: Loop) -> Iterator[DeferredLemma]:
    """For the test that a loop raises nothing, where none of its turns can."""
    body = choice(loop.goes_on, loop.turn, loop.at_end)
    rest = terms.rebuilt(body, lambda x: TRUE if x.op == loop.call.op else terms.taken_apart(x))
    if loop.call.type == BOOL and rest == TRUE:
        yield deferred(loop.call, loop.domain, [loop.call])
    elif loop.name.startswith(SAFE) and (counters := loop.counters):
        # Most often all that could go wrong is a negative index, and a counter starts at zero.
        signs = (arithmetic("<=", ZERO, each) for each in counters)
        yield deferred(loop.call, conjunction([loop.domain, *signs]), [loop.call])
