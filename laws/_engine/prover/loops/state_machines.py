"""A loop as a state machine, and the states that it passes through on random inputs."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, islice, zip_longest
from random import Random
from typing import Any

from laws._engine.logic import terms
from laws._engine.logic.definitions import Definition
from laws._engine.logic.digests import digest
from laws._engine.logic.symbols import TUPLE, Function, Lambda, Op, Variable
from laws._engine.logic.terms import (
    BOOL,
    TRUE,
    ZERO,
    Term,
    Type,
    arithmetic,
    conjunction,
    equals,
    implies,
)
from laws._engine.reader import prelude
from laws._engine.reader.choices import connected
from laws._engine.reader.loops import LoopDescription

from ..guessing.samples import NO_VALUE, Samples
from ..simplification.normal_forms import tidied
from ..theory.definitions import Theory
from ..theory.operations import drop, functions_in, needed_by, nth, plus, symbol, take

_MOST_TURNS, _MOST_STATES = 24, 150  # Samples are short, and each guess is tried on every state.


@dataclass(eq=False)
class Machine:
    """Like a `LoopDescription`, but a `for` has a counter, which comes first in its state."""

    reached: Term
    state: tuple[Term, ...]
    first: tuple[Term, ...]
    following: tuple[Term, ...]
    inside: Term  # This says whether the source has another element.
    goes_on: Term
    safe: Term
    results: tuple[Term, ...]
    outputs: tuple[Term | None, ...]  # Each result is the last value of one of these variables.
    ends: tuple[Term, ...]
    returns: Term
    source: tuple[Term, ...]
    by_last_turn: bool
    inner: list["Machine"]
    loop: LoopDescription  # This is the reader's description, but in terms of the counter.
    stated: Collection[Term] = ()  # These are the invariants that the law gives it.

    @property
    def over_a_list(self) -> bool:
        return len(self.source) == 1

    @property
    def entered(self) -> Term:
        ordered = arithmetic("<=", *self.source) if self.by_last_turn else TRUE
        return conjunction([self.reached, ordered])

    @property
    def turning(self) -> Term:
        return conjunction([self.inside, self.goes_on])

    @property
    def parts(self) -> tuple[Term, ...]:
        """Return the terms that say what one turn does."""
        return self.inside, self.goes_on, *self.following, self.safe

    @property
    def constants(self) -> list[Term]:
        found = terms.variables_in(*self.parts, *self.first, *self.results, self.reached)
        return [each for each in found if each not in self.state]

    def at(self, term: Term, state: Sequence[Term]) -> Term:
        return terms.substitute(term, dict(zip(self.state, state, strict=True)))

    def functions(self, *more: Term) -> set[Op]:
        """Return the functions that run this loop, among those of its results and of `more`."""
        made = {op for x in (*self.results, self.returns, *more) for op in functions_in(x)}
        given = {op for x in (*self.first, *self.source, *self.parts) for op in functions_in(x)}
        given.add(symbol(prelude.drop))
        return {op for op in made - given if isinstance(op, Function)}

    @cached_property
    def definitions(self) -> list[Definition]:
        """Return a function for the state in which the last turn begins, after all that it calls.

        A loop that goes by its last turn has such functions already.
        """
        if self.by_last_turn:
            return []
        kind = Type("fixed", tuple(each.type for each in self.state))
        whole = Term(TUPLE, self.state, kind) if self.state[1:] else self.state[0]
        given = tuple(terms.variables_in(whole, self.turning, *self.following))
        parts = (x for y in (whole, self.turning, *self.following) for x in terms.subterms(y))
        shape = [(given.index(x) if x in given else str(x.op), str(x.type)) for x in parts]
        call = Term(Function(digest(shape)[:24]), given, whole.type)
        body = terms.choice(self.turning, self.at(call, self.following), whole)
        return [*needed_by(*self.parts), Definition("last_state", call, body)]

    @cached_property
    def last(self) -> tuple[Term, ...]:
        """Return the state at the last turn, in terms of the state now."""
        if self.by_last_turn:
            return self.state[0], *self.results
        call = self.definitions[-1].call
        fields = (terms.field("tuple", n, call, each.type) for n, each in enumerate(self.state))
        return tuple(fields) if self.state[1:] else (call,)

    def from_here(self, guess: Term) -> Term:
        """Return what an invariant says of the results, or for `TRUE` what the loop does."""
        if self.by_last_turn:
            start, counter = self.first[0], self.state[0]
            if guess != TRUE:
                return implies(arithmetic("<=", start, counter), self.at(guess, self.last))
            still = conjunction(map(equals, self.results, self.first[1:]))
            return conjunction([self.returns, implies(arithmetic("<=", counter, start), still)])
        if guess != TRUE:
            return self.at(guess, self.last)
        ends = (self.at(each, self.last) for each in self.ends)
        over = terms.negation(self.at(self.turning, self.last))
        return conjunction([self.returns, over, *map(equals, self.results, ends)])

    @property
    def whole(self) -> dict[Term, Term]:
        """Return the state at which `from_here` speaks of the whole loop."""
        if self.by_last_turn:
            return {self.state[0]: self.source[1]}
        return dict(zip(self.state, self.first, strict=True))

    def afterwards(self, guess: Term) -> Term:
        claim = self.from_here(guess)
        if guess in self.stated and self.over_a_list and self.goes_on == TRUE:
            # It has been through the whole list, and what it computes is its last state.
            ends = {v: x for v, x in zip(self.outputs, self.results, strict=True) if v}
            ends[take(self.state[0], self.source[0])] = self.source[0]
            claim = terms.substitute(guess, dict(zip(self.state, self.last, strict=True)) | ends)
        claim = terms.substitute(claim, self.whole)
        claim = _without_dropping_none(claim) if self.over_a_list else claim
        return implies(self.reached, tidied(claim))

    def as_its_state(self, around: Iterable["Machine"]) -> dict[Term, Term]:
        """Return a variable of the state for each result, and for itself in the loops around."""
        named = {(v.name, v.type): v for v in self.state}
        results = (_without_dropping_none(terms.substitute(x, self.whole)) for x in self.results)
        pairs = zip(map(tidied, results), self.outputs, strict=True)
        outer = (v for each in around for v in each.state)
        found = {result: v for result, v in pairs if v and result.args}
        return found | {v: named[v.name, v.type] for v in outer if (v.name, v.type) in named}


def is_a_count_of_turns(term: Term) -> bool:
    """Whether a term is the counter that a loop over a list has been given."""
    return isinstance(term.op, Variable) and term.op.mark.startswith("done ")


def _without_dropping_none(claim: Term) -> Term:
    def step(part: Term) -> Term:
        return part.args[1] if part.op == symbol(prelude.drop) and part.args[0] == ZERO else part

    return terms.rebuilt(claim, step)


def _machine(loop: LoopDescription, theory: Theory) -> Machine | None:
    defined = {op for op, _ in theory.admitted}

    def is_known(term: Term) -> bool:
        """Whether the law uses what a term computes. If not, it has no definition."""
        own = (op for op in functions_in(term) if isinstance(op, Function | Lambda))
        return defined.issuperset(own) and terms.is_ground(term)

    wanted = [n for n, x in enumerate(loop.results) if is_known(x) and is_known(loop.ends[n])]
    kept = [n for n, x in enumerate(loop.following) if is_known(x) and is_known(loop.first[n])]
    kept = [n for n in kept if n in wanted or not loop.by_last_turn]
    wanted = kept if loop.by_last_turn else wanted
    shared = (loop.reached, loop.goes_on, loop.safe, loop.returns, *loop.source)
    if not all(map(is_known, shared)):
        return None
    counter, start, inside, values = loop.element, loop.source[:1], TRUE, {}
    if loop.rest:
        (xs,), (x,) = loop.source, loop.element
        counter, start = (terms.variable("done", terms.INT, f"done {x.op}"),), (ZERO,)
        inside = arithmetic("<", counter[0], terms.length(xs))
        values = {x: nth(xs, counter[0]), loop.rest[0]: drop(counter[0], xs)}
    elif loop.source:
        inside = arithmetic("<", counter[0], loop.source[1])
    loop = loop._replace(element=(), rest=(), inner=()).changed(
        lambda each: tidied(theory.simplified(terms.substitute(each, values)))
    )
    goes_on = terms.rebuilt(loop.goes_on, lambda x: connected(x) if x.type == BOOL else x)
    known = dict.fromkeys(terms.conjuncts(goes_on), TRUE)
    known |= {terms.negation(x): terms.FALSE for x in known}
    following = [
        terms.rebuilt(terms.substitute(x, known), terms.taken_apart) for x in loop.following
    ]
    return Machine(
        loop.reached,
        (*counter, *(loop.variables[n] for n in kept)),
        (*map(tidied, start), *(loop.first[n] for n in kept)),
        (*(plus(each, 1) for each in counter), *(following[n] for n in kept)),
        tidied(inside),
        goes_on,
        loop.safe,
        tuple(loop.results[n] for n in wanted),
        tuple(loop.variables[n] if n in kept else None for n in wanted),
        tuple(terms.choice(tidied(inside), loop.ends[n], loop.unchanged[n]) for n in wanted),
        loop.returns,
        loop.source,
        loop.by_last_turn,
        [],
        loop,
    )


def _inner(loop: LoopDescription, outer: Machine) -> list[LoopDescription]:
    """Return the loops within a loop, in terms of its counter if it goes over a list."""
    values = {x: nth(loop.source[0], outer.state[0]) for x in loop.element if loop.rest}
    return [each.changed(lambda x: terms.substitute(x, values)) for each in loop.inner]


def machines(
    loops: Iterable[LoopDescription], theory: Theory, outside: Sequence[Term]
) -> list[Machine]:
    """Return the loops that speak only of these variables. One in a recursion does not."""
    found: dict[tuple[Term, ...], Machine] = {}
    for loop in loops:
        made = _machine(loop, theory)
        if made and made.state and set(outside).issuperset(made.constants):
            made.inner = machines(_inner(loop, made), theory, [*outside, *made.state])
            end = (made.source[-1], *made.first[1:]) if made.by_last_turn else made.first
            key = (made.reached, *(made.at(x, end) for x in (*made.results, made.returns)))
            if any(isinstance(op, Function) for x in key[1:] for op in functions_in(x)):
                found.setdefault(key, made)
    return list(found.values())


def states(machine: Machine, outside: Samples) -> Samples:
    """Return the states in which a loop begins its turns, on each of these rows."""
    own = Samples(outside.sampler, [*outside.variables, *machine.state], [])
    first = outside.function(Term(TUPLE, (*machine.first, TRUE), BOOL))
    following = own.function(Term(TUPLE, (*machine.following, TRUE), BOOL))
    turning = own.function(machine.turning)

    def run(row: Sequence[Any]) -> Iterator[list[Any]]:
        state = first(*row)
        for _ in range(_MOST_TURNS):
            if state is NO_VALUE or any(map(_is_huge, state)):
                return
            yield (whole := [*row, *state[:-1]])
            state = following(*whole) if turning(*whole) is True else NO_VALUE

    # Few runs last long if a test can end them, so each turn gets an equal share of the states.
    runs = [[*run(row)] for row in outside.where(machine.entered).rows]
    turns = [[each[n] for each in runs if each[n:]] for n in range(_MOST_TURNS)]
    for each in turns:
        Random(len(each)).shuffle(each)
    own.rows = [*islice(filter(None, chain(*zip_longest(*turns))), _MOST_STATES)]
    return own


def _is_huge(value: Any) -> bool:
    """Whether a value must be doubling at each turn, as no sample starts anywhere near this."""
    long = type(value) is tuple and len(value) > 70
    return long or (type(value) is int and abs(value) > 2**200)
