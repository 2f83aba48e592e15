"""The lemmas that any search may use: those about Python's operations, and those about loops."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from typing import NamedTuple, cast

from laws._engine.language.law import Law
from laws._engine.logic import terms
from laws._engine.logic.definitions import Definition
from laws._engine.logic.symbols import Function, Op
from laws._engine.logic.terms import BOOL, TRUE, Term, Type
from laws._engine.reader.formulas import Goal, formula_of

from ..instantiation.triggers import facts_of
from ..loops.deferred_lemmas import DeferredLemma
from ..loops.rules import lemmas_of
from ..queries import Lemmas, Query
from ..theory.definitions import Theory
from ..theory.operations import INTS, MARK, functions_in, is_nth, needed_by, symbol
from . import built_in

# pointwise.py applies these, since the solver would find no end of indices for them.
_APPLIED_BY_HAND = (
    built_in.lists_differ_somewhere,
    built_in.equal_lists_are_as_long,
    built_in.first_and_rest_by_place,
)
MARKED = Goal(MARK.call.args, TRUE, terms.equals(MARK.call, MARK.body))


class _Offer(NamedTuple):
    facts: Sequence[Term]
    definitions: Sequence[Definition]
    functions: frozenset[Op]  # The lemma speaks of these functions.


def _offer(facts: Sequence[Term], definitions: Sequence[Definition]) -> _Offer:
    own = frozenset(each.symbol.op for each in definitions)
    return _Offer(facts, definitions, own.union(*map(functions_in, facts)))


@cache
def _stated(law: Law) -> _Offer:
    return _offer(facts_of(formula_of(law).goal), formula_of(law).definitions)


def _promised(lemma: DeferredLemma) -> _Offer:
    goal, triggers = lemma.goal, (Term("trigger", tuple(x), BOOL) for x in lemma.triggers)
    fact = terms.forall(goal.variables, goal.claim)
    fact = fact.over([*fact.args, *triggers])
    inner = needed_by(*(each.body for each in lemma.definitions))
    return _offer([fact], [*inner, *lemma.definitions, *needed_by(fact)])


@cache
def known_pointwise() -> frozenset[Op]:
    """Return the functions whose lemmas give the length and each item of what they return."""
    lefts = (formula_of(x).goal.conclusion.args[:1] for x in built_in.LEMMAS)
    lists = (x.args[0] for each in lefts for x in each if is_nth(x))
    return frozenset(x.op for x in lists if isinstance(x.op, Function))


class LemmaLibrary:
    def __init__(
        self, theory: Theory, laws: Iterable[Law], define: Callable[[Iterable[Definition]], None]
    ) -> None:
        """Offer these laws, and the lemmas of each loop that the theory comes to have."""
        self._theory, self.laws, self.define = theory, [*laws], define
        self._of_loops: dict[tuple[Op, Type], dict[Goal, _Offer]] = {}
        self._rules: dict[Goal, str] = {MARKED: "marking"}
        self._barred = frozenset[Op]()
        # These lemmas are being proved, or are beyond the search.
        self.withheld: set[Hashable] = set()
        # Functions whose lemmas say all about them, and which the solver could unfold for ever.
        self.described: set[Op] = {symbol(built_in.agreed, INTS, INTS)}

    def look_for_loops(self) -> None:
        for key, recursion in list(self._theory.recursions.items()):
            if key not in self._of_loops:
                made = list(lemmas_of(recursion))
                self._of_loops[key] = {each.goal: _promised(each) for _, each in made}
                self._rules |= {each.goal: rule for rule, each in made}
                self.described.update(*(each.describes for _, each in made))

    def is_deferred(self, goal: Goal) -> bool:
        return goal in self._rules

    def rule_of(self, lemma: Goal) -> str:
        return f"rule: {self._rules.get(lemma, 'by_elements')}"

    @contextmanager
    def proving(self, lemma: Goal) -> Iterator[None]:
        """Withhold a lemma for a while, with those about the same loop that come after it."""
        keys = next(([*each] for each in self._of_loops.values() if lemma in each), [lemma])
        self.withheld |= (later := set(keys[keys.index(lemma) :]) - self.withheld)
        try:
            yield
        finally:
            self.withheld -= later

    @contextmanager
    def only_about_python(self, own: frozenset[Op]) -> Iterator[None]:
        """Offer no lemma about these functions for a while."""
        before, self._barred = self._barred, own
        try:
            yield
        finally:
            self._barred = before

    def _offers(self) -> Iterator[tuple[Hashable, _Offer]]:
        stated = ((law, _stated(law)) for law in self.laws if law not in _APPLIED_BY_HAND)
        yield from (x for x in stated if x[1].functions.isdisjoint(self._barred))
        self.look_for_loops()
        promised = (x for each in self._of_loops.values() for x in each.items())
        yield from (x for x in promised if x[1].functions.isdisjoint(self._barred))

    def equations(self) -> list[Goal]:
        """Return the lemmas on offer that hold with no premise, and so can be rewritten with."""
        keys = (key for key, _ in self._offers() if key not in self.withheld)
        goals = (formula_of(x).goal if isinstance(x, Law) else cast(Goal, x) for x in keys)
        return [x for x in goals if x.premise == TRUE and x.conclusion.op == "="]

    def query(self, claims: Sequence[Term], ask: Callable[[Lemmas], Query]) -> Query:
        """Make a query with all that is on offer, and define what the lemmas in it speak of.

        New definitions bring more facts to bear, so it is made again until there are none.
        """
        theory = self._theory
        self.define(needed_by(*claims))
        while True:
            ready = (x for x in self._offers() if theory.pending.isdisjoint(x[1].functions))
            offers = {key: each for key, each in ready if key not in self.withheld}
            known, query = len(theory.admitted), ask({x: offers[x].facts for x in offers})
            self.define(x for key in query.lemmas if key in offers for x in offers[key].definitions)
            if len(theory.admitted) == known:
                return query
