"""Work through the schedule for a goal, and close the cases of each plan that it proposes."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from enum import Enum
from typing import Any, NamedTuple, TypeVar, cast

from laws._engine.language.law import Law
from laws._engine.logic import terms
from laws._engine.logic.symbols import Op
from laws._engine.logic.terms import Term
from laws._engine.reader.formulas import Goal

from .cases import Case, Closed, Found, Plan, Stuck, Use, by_values, lemmas_in, with_lemmas
from .efforts import LONG_CHAINS, SCREENING, Effort, Instances
from .guessing.samples import Sampler
from .instantiation.chaining import chained
from .instantiation.grounding import grounded, without_idle_unfoldings
from .instantiation.triggers import facts_of, is_tame
from .lemmas.library import LemmaLibrary, known_pointwise
from .lemmas.pointwise import made_pointwise
from .queries import Lemmas, Query
from .simplification.case_splitting import MOST_SYMBOLS, TooManyCalls, met_by_cases, stuck_parts
from .simplification.simplifier import Simplifier
from .theory.definitions import Theory
from .theory.operations import functions_in

T = TypeVar("T")
_A_SYMBOL = 40  # Carrying one symbol through the cases costs this much, in Z3's units.


class WrongHint(Exception):
    """A hint is well formed, but does not hold."""


class Purpose(Enum):
    """What a goal is wanted for. Each purpose has its own rows in the schedule."""

    UNHINTED = "a law without hints"
    HINTED = "a law with hints"
    STEP = "a step of a calculation"
    BASIC_STEP = "that a step needs no reason"
    BRIDGE = "that two readings of a function agree"
    STATED_INVARIANTS = "a law that states invariants"
    STRUCTURE = "how a step of a construction meets other functions"
    CALCULATION = "a plan that only strings lemmas together"
    PROPERTY = "what is true of a construction at every order"
    ITEM_BY_ITEM = "how a formula's items follow from earlier ones"
    BY_INDEX = "that two lists have the same item at each index"
    BASE_CASE = "a base case, once the step has closed"
    GUESS = "a guessed lemma"
    GENERALISATION = "a whole goal's generalisation"
    WHOLE_LOOP = "what a whole loop gives, from a lemma about its turns so far"
    DEFERRED_LEMMA = "a lemma of a loop's shape"
    TERMINATION = "that a recursion ends"
    INVARIANTS = "that invariants add up"
    CERTIFICATE = "a gap in a certificate"


class Task(NamedTuple):
    goal: Goal
    induct: str | None = None  # This is the variable that the law's hint names.
    free: bool = True  # This says whether any variable will do, if there is no such hint.
    plan: Plan | None = None  # `as_planned` follows this plan.
    refutable: Law | None = None  # This is the law that a counterexample to the goal would refute.
    along: Sequence[Term] = ()  # These are the calls whose recursion the law's hint says to follow.
    by_invariants: bool = False  # This says whether the law states invariants.

    @property
    def variables(self) -> list[Term]:
        """Return the variables on which there may be an induction."""
        anyone = self.free and self.induct is None and not self.along
        return [v for v in self.goal.variables if anyone or v.name == self.induct]


Strategy = Callable[["Search", Task, Effort], Found | None]


class Row(NamedTuple):
    effort: Effort
    strategies: Sequence[Strategy]
    why: str


Schedule = dict[Purpose, list[Row]]


@dataclass
class Shared:
    """What all the searches for one law have in common."""

    schedule: Schedule
    law: Law
    theory: Theory
    library: LemmaLibrary
    sampler: Sampler
    basics: dict[Law, list[Term]] = field(default_factory=dict)  # These are the lemmas on lengths.
    # The certificate is written from these.
    proofs: dict[Goal, Found] = field(default_factory=dict)
    # Each name has its tries, its wins and its work.
    tally: dict[str, list[int]] = field(default_factory=dict)
    # Those that the law states, by their loops' states. Each has the location of its hint.
    invariants: dict[tuple[Term, ...], dict[Term, str]] = field(default_factory=dict)

    @contextmanager
    def counting(self, name: str) -> Iterator[Callable[[T], T]]:
        """Count a try, unless it does not apply, and its work. What is yielded counts its win."""
        counts, before = self.tally.setdefault(name, [0, 0, 0]), self.theory.solver.spent
        wins = counts[1]

        def won(result: T) -> T:
            counts[1] += bool(result)
            return result

        try:
            yield won
        finally:
            counts[0] += self.theory.solver.spent > before or counts[1] > wins
            counts[2] += self.theory.solver.spent - before


@dataclass
class ProofMethods:
    """The plans and efforts that closed goals. A proof that is only varied keeps to its own."""

    only: Sequence[str] | None = None
    taken: set[str] = field(default_factory=set)
    pointwise: bool = False

    def allows(self, method: str, effort: Effort) -> bool:
        return self.only is None or f"{method} at {effort.name}" in self.only

    def take(self, method: str, effort: Effort) -> None:
        # With a citation less, the same plan may need longer chains.
        self.taken |= {f"{method} at {each.name}" for each in (effort, LONG_CHAINS)}
        self.pointwise |= effort.pointwise


class Search:
    def __init__(
        self,
        shared: Shared,
        offered: Lemmas,
        rules: Sequence[Goal] = (),
        methods: ProofMethods | None = None,
        *,
        unhinted: bool = False,
        with_clauses: bool = True,
        unfolding: frozenset[Op] = frozenset(),
    ) -> None:
        """`rules` are equations to simplify with, and `unfolding` functions that a lemma is about.

        A search that is not `unhinted` has the library only for going index by index.
        """
        self.shared, self.theory, self.library = shared, shared.theory, shared.library
        self.methods, self._lemmas, self._rules = methods or ProofMethods(), dict(offered), rules
        self._unhinted, self._with_clauses, self._unfolding = unhinted, with_clauses, unfolding
        self.proved: dict[Goal, None] = {}  # These are the lemmas that it has found, in order.
        self.open_cases: dict[tuple[Goal, str], Case] = {}  # This says where each plan has failed.
        self._notes: dict[object, Any] = {}
        # These are the lemmas at the law's own variables, for each case with those.
        self.applied: list[Use] = []

    def prove(self, purpose: Purpose, task: Task) -> Found | None:
        for effort, strategies, _ in self.shared.schedule[purpose]:
            for strategy in strategies:
                name = f"{purpose.name.lower()}: {strategy.__name__} at {effort.name}"
                with self.shared.counting(name) as won:
                    if found := won(strategy(self, task, effort)):
                        return found
        return None

    def notes(self, kind: Callable[["Search"], T]) -> T:
        """Return what a strategy remembers from one task to the next. It is made on first use."""
        if kind not in self._notes:
            self._notes[kind] = kind(self)
        return cast(T, self._notes[kind])

    # Lemmas

    def keep(self, goal: Goal, found: Found) -> None:
        self.shared.proofs.setdefault(goal, found)

    def learn(self, lemmas: Iterable[Goal]) -> None:
        """Have proved goals at hand from now on."""
        for each in lemmas:
            self.proved[each], self._lemmas[each] = None, facts_of(each)

    def offer(self, lemma: Goal) -> None:
        """Let the solver have a proved goal that is no finding, and no rule to simplify with."""
        self._lemmas[lemma] = facts_of(lemma, both_ways=True)

    def proves_deferred(self, lemma: Goal, lemmas: Sequence[Use] = ()) -> bool:
        """Prove a lemma that the library has deferred. One that fails is withheld."""
        shared, library = self.shared, self.library
        if lemma not in shared.proofs and lemma not in library.withheld:
            about = functions_in(lemma.claim)
            apart = Search(shared, shared.basics, self._rules, unhinted=True, unfolding=about)
            apart.applied += lemmas
            with library.proving(lemma), shared.counting(library.rule_of(lemma)) as won:
                found = won(apart.prove(Purpose.DEFERRED_LEMMA, Task(lemma)))
            if found:
                self.keep(lemma, found)
            else:
                library.withheld.add(lemma)
        return lemma in shared.proofs

    # Plans

    def follow(
        self,
        plans: Iterable[Plan],
        effort: Effort,
        rescue: Callable[[Case], Closed | None] = lambda _: None,
    ) -> Found | None:
        """Return the first plan whose cases all close. One that does not is put to `rescue`."""
        for plan in (each for each in plans if self.methods.allows(each.method, effort)):
            found = Found(plan, [])
            for case in plan.cases[::-1]:  # The last is the likeliest to fail.
                closed = self.closes(case, effort)
                if not closed and found.closed and self._unhinted and not case.hypotheses:
                    alone = Plan("", plan.goal, [case])
                    base = self.prove(Purpose.BASE_CASE, Task(plan.goal, plan=alone))
                    closed = base and base.closed
                if not (closed := closed or rescue(case)):
                    # The try that got furthest says best where the plan fails.
                    if found.closed or (plan.goal, plan.method) not in self.open_cases:
                        self.open_cases[plan.goal, plan.method] = case
                    break
                found.closed.extend(closed)
            else:
                self.methods.take(plan.method, effort)
                return found
        return None

    # Cases

    def closes(self, case: Case, effort: Effort) -> Closed | None:
        """Put a case to the solver, and prove those of the deferred lemmas that it uses."""
        library = self.library
        case = with_lemmas(case, self.applied)
        case = made_pointwise(case, library) if effort.pointwise else case
        while closed := self._asked(case, effort):
            lemmas = (
                x for x in lemmas_in(closed) if isinstance(x, Goal) and library.is_deferred(x)
            )
            if all(map(self.proves_deferred, lemmas)):
                return closed
            if not library.withheld.isdisjoint(key for key, _ in case.lemmas):
                break
        return None

    def _asked(self, case: Case, effort: Effort) -> Closed | None:
        with self.shared.counting(f"effort: {effort.name}") as won:
            closed = won(self.closes_in_parts(case, effort))
        return closed or (effort.otherwise and self._asked(case, effort.otherwise))

    def closes_in_parts(self, case: Case, effort: Effort) -> Closed | None:
        closed = Closed()
        for part in by_values(case) if effort.instances is Instances.BY_REWRITING else [case]:
            if not (answered := self.theory.solver.closes(self._query(part, effort))):
                return None
            closed.append((part, answered))
        return closed

    def _query(self, case: Case, effort: Effort) -> Query:
        solver, library, clauses = self.theory.solver, self.library, self._with_clauses
        given = [*case.given, *case.optional.values()]
        lemmas = self._lemmas | {each: facts_of(each) for each in case.assumed}
        if effort.pointwise and self._unhinted:
            lemmas = {k: x for k, x in lemmas.items() if type(k) is Goal or all(map(is_tame, x))}

        def having(more: Lemmas) -> Query:
            folded = {*case.folded, *(known_pointwise() if effort.lean else ())}
            folded |= library.described - self._unfolding if effort.pointwise else set()
            every = {**lemmas, **more}
            return solver.query(case.goal, given, every, effort, clauses=clauses, folded=folded)

        has_the_library = (
            effort.pointwise or effort.with_library or (self._unhinted and not effort.alone)
        )
        query = library.query([case.goal, *given], having) if has_the_library else having({})
        goal, premises = query.goal, query.premises
        for index, key in enumerate(case.optional, -len(case.optional)):
            premises[index] = premises[index]._replace(lemma=key)
        match effort.instances if terms.is_ground(goal) else Instances.BY_Z3:
            case Instances.BY_CHAINING:
                premises = chained(goal, premises, solver.spend)
            case Instances.BY_REWRITING:
                premises = grounded(goal, premises, self.simplifier(case.assumed), solver.spend)
            case Instances.BY_CASES:
                simplify = self.simplifier(case.assumed, with_the_library=has_the_library)
                try:
                    met = met_by_cases(case, simplify)
                    solver.spend(_A_SYMBOL * sum(map(terms.size, met)))
                except TooManyCalls:
                    met = {}
                    solver.spend(_A_SYMBOL * MOST_SYMBOLS)
                premises = grounded(goal, premises, simplify, solver.spend, [*met])
                premises = without_idle_unfoldings(premises, met) if effort.sparing else premises
        return query._replace(premises=premises)

    def simplifier(
        self, assumed: Sequence[Goal] = (), *, with_the_library: bool = False
    ) -> Simplifier:
        known = self.library.equations() if with_the_library else ()
        return Simplifier(self.theory, [*self._rules, *self.proved, *assumed, *known])

    def parts(self, case: Case, assumed: Sequence[Goal] = ()) -> list[Stuck]:
        """Return the parts of a case that rewriting does not close."""
        return stuck_parts(case, self.simplifier(assumed, with_the_library=self._unhinted))

    def stuck(self, case: Case, assumed: Sequence[Goal] = ()) -> Iterator[Stuck]:
        """Yield the parts of a case that neither rewriting nor the solver closes."""
        for each in self.parts(case, assumed):
            if not self.closes(Case(list(each.given), each.goal, assumed=assumed), SCREENING):
                yield each

    def under(self, used: Iterable[Hashable]) -> list[Hashable]:
        """Return these laws and goals, with all that their proofs use."""
        reached = list(dict.fromkeys(used))
        for each in reached:
            more = self.shared.proofs[each].used if isinstance(each, Goal) else ()
            reached += [x for x in dict.fromkeys(more) if x not in reached]
        return reached
