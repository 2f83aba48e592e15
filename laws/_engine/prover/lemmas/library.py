"""Pick the lemmas that bear on a goal, among those about Python's operations and about loops."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from typing import NamedTuple

from laws._engine.language.law import Law
from laws._engine.logic import terms
from laws._engine.logic.definitions import Definition
from laws._engine.logic.symbols import Function, Op
from laws._engine.logic.terms import BOOL, TRUE, Term, Type
from laws._engine.reader.formulas import Goal, formula_of

from ..instantiation.triggers import facts_of
from ..loops.promises import Promise
from ..loops.rules import promises_of
from ..theory.definitions import Theory
from ..theory.operations import INTS, MARK, functions_in, is_nth, needed_by, symbol
from . import built_in

# places.py applies these, since the solver would find no end of places for them.
_APPLIED_BY_HAND = (
    built_in.lists_differ_somewhere,
    built_in.equal_lists_are_as_long,
    built_in.first_and_rest_by_place,
)
MARKED = Goal(MARK.call.args, TRUE, terms.equals(MARK.call, MARK.body))


class _Offer(NamedTuple):
    """Facts that are of use only where all the functions of one of their cues occur."""

    facts: Sequence[Term]
    cues: Sequence[frozenset[Op]]
    mentions: frozenset[Op]
    definitions: Sequence[Definition] = ()

    def is_cued(self, present: set[Op]) -> bool:
        return any(cue <= present for cue in self.cues)


def _offer(facts: Sequence[Term], definitions: Sequence[Definition] = ()) -> _Offer:
    places = (x for fact in facts for x in (fact.args[2:] if fact.op == "forall" else ()) or [fact])
    mentions = frozenset(op for fact in facts for op in functions_in(fact))
    return _Offer(facts, [*map(functions_in, places)], mentions, definitions)


@cache
def _stated(law: Law) -> _Offer:
    return _offer(facts_of(formula_of(law).goal), formula_of(law).definitions)


def _promised(promise: Promise) -> _Offer:
    goal, triggers = promise.goal, (Term("trigger", tuple(x), BOOL) for x in promise.triggers)
    fact = terms.forall(goal.variables, goal.claim)
    fact = fact.over([*fact.args, *triggers])
    inner = needed_by(*(each.body for each in promise.definitions))
    return _offer([fact], [*inner, *promise.definitions, *needed_by(fact)])


@cache
def _lead(fact: Term) -> _Offer:
    """Return what a fact that is at hand already may lead to."""
    return _offer([fact.args[0] if fact.op == "=" else fact])._replace(mentions=functions_in(fact))


@cache
def known_by_places() -> frozenset[Op]:
    """Return the functions whose lemmas give the length and each item of what they return."""
    lefts = (formula_of(x).goal.conclusion.args[:1] for x in built_in.LEMMAS)
    lists = (x.args[0] for each in lefts for x in each if is_nth(x))
    return frozenset(x.op for x in lists if isinstance(x.op, Function))


def _covers(general: Type, special: Type, earlier: bool) -> bool:
    is_the_same = terms.match_type(special, general, {})
    return terms.match_type(general, special, {}) and (earlier or not is_the_same)


class Library:
    def __init__(
        self, theory: Theory, laws: Iterable[Law], define: Callable[[Iterable[Definition]], None]
    ) -> None:
        """Offer these laws, and the lemmas of each loop that the theory comes to have."""
        self._theory, self.laws, self.define = theory, [*laws], define
        self._of_loops: dict[tuple[Op, Type], dict[Goal, _Offer]] = {}
        self._rules: dict[Goal, str] = {MARKED: "marking"}
        self.withheld: set[Hashable] = set()  # being proved, or beyond the search
        # Functions whose lemmas say all about them, and which the solver could unfold for ever.
        self.described: set[Op] = {symbol(built_in.agreed, INTS, INTS)}

    def look_for_loops(self) -> None:
        for key, recursion in list(self._theory.recursions.items()):
            if key not in self._of_loops:
                made = list(promises_of(recursion))
                self._of_loops[key] = {each.goal: _promised(each) for _, each in made}
                self._rules |= {each.goal: rule for rule, each in made}
                self.described.update(*(each.describes for _, each in made))

    def promises(self, goal: Goal) -> bool:
        return goal in self._rules

    def rule_of(self, promise: Goal) -> str:
        return f"rule: {self._rules.get(promise, 'by_elements')}"

    @contextmanager
    def proving(self, promise: Goal) -> Iterator[None]:
        """Withhold a promise for a while, with those about the same loop that come after it."""
        keys = next(([*each] for each in self._of_loops.values() if promise in each), [promise])
        self.withheld |= (later := set(keys[keys.index(promise) :]) - self.withheld)
        try:
            yield
        finally:
            self.withheld -= later

    def _offers(self) -> Iterator[tuple[Hashable, _Offer]]:
        yield from ((law, _stated(law)) for law in self.laws if law not in _APPLIED_BY_HAND)
        self.look_for_loops()
        keys = list(self._of_loops)
        for place, (op, kind) in enumerate(keys):
            twins = ((n, x) for n, (other, x) in enumerate(keys) if other == op and n != place)
            if not any(_covers(x, kind, n < place) for n, x in twins):
                yield from self._of_loops[op, kind].items()

    def bearing_on(
        self, claims: Sequence[Term], known: Iterable[Term]
    ) -> dict[Hashable, Sequence[Term]]:
        """Return the lemmas that the claims may lead to, by way of definitions and known facts."""
        self.define(needed_by(*claims))
        present = {op for each in claims for op in functions_in(each)}
        found, leads, before = dict[Hashable, Sequence[Term]](), [*map(_lead, known)], None
        while before != (before := (len(present), len(found))):
            defining = [_lead(whole) for whole, _ in self._theory.solver.definitions]
            for each in (*defining, *leads):
                present |= each.mentions if each.is_cued(present) else set()
            for key, each in list(self._offers()):
                if key in found or key in self.withheld or not each.is_cued(present):
                    continue
                needs = [*each.mentions, *(x.symbol.op for x in each.definitions)]
                if self._theory.pending.isdisjoint(needs):
                    self.define(each.definitions)
                    found[key] = each.facts
                    present |= each.mentions
        return found
