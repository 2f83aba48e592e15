"""Close the cases of a plan with the lemmas at hand, and remember where a plan fails."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence, Set
from contextlib import suppress
from itertools import islice
from types import MappingProxyType
from typing import Any

from laws._engine.logic import terms
from laws._engine.logic.symbols import Op
from laws._engine.logic.terms import Term
from laws._engine.reader.formulas import Goal

from .case_splitting import Stuck, stuck_parts
from .chaining import chained
from .facts import facts_of, is_tame
from .found import Closed, Found, Ways, lemmas_in
from .grounding import grounded
from .induction import (
    Case,
    Plan,
    by_values,
    plans,
    promising_plans,
    usual_plans,
    without_quantified_hypotheses,
)
from .library import Library, functions_in, known_by_places
from .operations import is_nth
from .rewriting import Simplifier
from .solver import (
    BRISK,
    CAREFUL,
    CHAINED,
    GROUND,
    LEAN,
    ONE_TURN,
    PATIENT,
    POINTWISE,
    SHALLOW,
    Effort,
    Lemmas,
    OutOfWork,
    Query,
    Solver,
)
from .theory import Theory

_AN_INSTANCE = 400  # in Z3's units


class DirectSearch:
    def __init__(
        self,
        solver: Solver,
        theory: Theory,
        offered: Lemmas,
        rules: Sequence[Goal],
        proofs: dict[Goal, Found],
    ) -> None:
        """Start a search.

        `rules` are equations among the facts and the lemmas, to simplify with.
        """
        self.solver, self.theory, self._rules = solver, theory, rules
        self._proofs = proofs  # shared by all the searches for one law, for its certificate
        self._lemmas, self.ways = dict(offered), Ways()
        self.with_clauses = True  # in a calculation they count only where they are cited
        self.library: Library | None = None
        self.always_in_reach = False  # or else the library serves only to go place by place
        self.basics: Lemmas = {}  # what the library's promises are proved from
        self._unfolding: set[Op] = set()
        self.proved: dict[Goal, Found] = {}
        self._open_cases: dict[tuple[Goal, str], Case] = {}

    def adopt(self, other: "DirectSearch") -> None:
        """Take over the lemmas that another search has proved."""
        self.proved |= other.proved
        self._lemmas |= {each: facts_of(each) for each in other.proved}

    def keep(self, goal: Goal, found: Found) -> None:
        self._proofs.setdefault(goal, found)

    def has_proved(self, goal: Goal) -> bool:
        return goal in self._proofs

    def under(self, used: Iterable[Hashable]) -> tuple[list[Hashable], list[Goal]]:
        """Return the offered lemmas, and the found ones in the order of proof, that these
        rest on.
        """
        reached = list(dict.fromkeys(used))
        for each in reached:
            more = self._proofs[each].used if isinstance(each, Goal) else ()
            reached += [x for x in dict.fromkeys(more) if x not in reached]
        return [x for x in reached if not isinstance(x, Goal)], [
            x for x in self.proved if x in reached
        ]

    def closes(
        self,
        case: Case,
        effort: Effort,
        *,
        assuming: Sequence[Goal] = (),
        optional: Mapping[Any, Term] = MappingProxyType({}),
        folded: Set[Op] = frozenset(),
    ) -> Closed | None:
        """Put a case to the solver, with the lemmas at hand and any that are only assumed.

        The `optional` premises count as lemmas too, so that the result tells which were needed.
        The functions in `folded` are not unfolded.
        """
        library = self.library if effort.pointwise or self.always_in_reach else None
        if effort.pointwise and library:
            case = library.by_elements(case)
        while True:
            lemmas = self._lemmas | {each: facts_of(each) for each in assuming}
            if effort.pointwise and self.always_in_reach:
                lemmas = {
                    key: x
                    for key, x in lemmas.items()
                    if isinstance(key, Goal) or all(map(is_tame, x))
                }
            if library:
                known = [*self.solver.clauses, *(x for each in lemmas.values() for x in each)]
                lemmas |= library.bearing_on([case.goal, *case.given, *optional.values()], known)
                folded = (
                    folded | library.described - self._unfolding if effort.pointwise else folded
                )
            # Z3 makes its instances before it thinks, so too many can drown even an easy goal.
            efforts = (SHALLOW, LEAN, CHAINED) if effort is POINTWISE else (effort,)
            tries = (self._closes(case, x, lemmas, assuming, optional, folded) for x in efforts)
            closed = next(filter(None, tries), None)
            used = dict.fromkeys(lemmas_in(closed or []))
            if not library or all(self._keeps(x) for x in used if x in library.promised):
                return closed
            if not library.withheld.isdisjoint(key for key, _ in case.lemmas):
                return None

    def _closes(
        self,
        case: Case,
        effort: Effort,
        lemmas: Lemmas,
        assuming: Sequence[Goal],
        optional: Mapping[Any, Term],
        folded: Set[Op],
    ) -> Closed | None:
        solver, closed = self.solver, Closed()
        for part in by_values(case) if effort.ground else [case]:
            if not effort.ground:
                given = [*part.given, *optional.values()]
                folded = folded | known_by_places() if effort is LEAN else folded
                query = solver.query(
                    part.goal, given, lemmas, effort, clauses=self.with_clauses, folded=folded
                )
                for place, key in enumerate(optional, -len(optional)):
                    query.premises[place] = query.premises[place]._replace(lemma=key)
                if effort.chained and terms.is_ground(part.goal):
                    query = chained(query, solver.spend)
            elif terms.is_ground(part.goal):
                facts = [x for each in solver.facts(clauses=self.with_clauses) for x in each]
                premises = grounded(
                    part.goal, part.given, facts, lemmas, self._simplifier(assuming)
                )
                solver.spend(_AN_INSTANCE * sum(each.lemma is None for each in premises))
                query = Query(premises, part.goal, effort)
            else:
                return None
            if (answered := solver.closes(query)) is None:
                return None
            closed.append((part, answered))
        return closed

    def _keeps(self, promise: Any) -> bool:
        """Prove a lemma that the library has only promised. One that fails is withheld."""
        if promise in self._proofs or not self.library or promise in self.library.withheld:
            return promise in self._proofs
        later = self.library.from_here_on(promise) - self.library.withheld
        self.library.withheld |= later
        apart = DirectSearch(self.solver, self.theory, self.basics, self._rules, self._proofs)
        apart.library, apart.basics = self.library, self.basics
        apart._unfolding = set(functions_in(promise.claim))
        try:
            usual = usual_plans(apart.plans(promise))
            usual = usual[1:3] or usual
            narrow = [x for x in map(without_quantified_hypotheses, usual[:1]) if x.along]
            ways = ((usual, BRISK), (narrow, POINTWISE), (usual, POINTWISE), (usual, PATIENT))
            found = apart.directly(narrow, ONE_TURN)
            apart.always_in_reach = True
            found = found or next(filter(None, (apart.directly(*each) for each in ways)), None)
        finally:
            self.library.withheld -= later
        if found:
            self._proofs[promise] = found
        else:
            self.library.withheld.add(promise)
        return found is not None

    def directly(self, candidates: Sequence[Plan], effort: Effort) -> Found | None:
        for plan in (x for x in candidates if self.ways.allows(x.method, effort)):
            found = Found(plan)
            for case in plan.cases[::-1]:  # the last is the one that fails
                if (closed := self._closes_its_case(case, effort, found)) is None:
                    self._blame(plan, case)
                    break
                found.closed += closed
            else:
                self.ways.taken.add((plan.method, effort))
                return found
        return None

    def _blame(self, plan: Plan, case: Case) -> None:
        """Note the case that a plan fails at. The earliest counts, as it is tried last."""
        known = self._open_cases.setdefault((plan.goal, plan.method), case)
        labels = [each.label for each in plan.cases]
        if labels.index(case.label) < labels.index(known.label):
            self._open_cases[plan.goal, plan.method] = case

    def _closes_its_case(self, case: Case, effort: Effort, so_far: Found) -> Closed | None:
        """Close a case. A base case is worth more work, once the step has closed."""
        closed = self.closes(case, effort)
        if closed is None and so_far.closed and self.always_in_reach and not case.hypotheses:
            return self.closes(case, GROUND) or self.closes(case, POINTWISE)
        return closed

    def guided(self, candidates: Sequence[Plan]) -> Found | None:
        """Prove with the offered lemmas alone, trying first what is cheap when it fails."""
        plain = [each for each in candidates if not each.along]
        along = [each for each in candidates if each.along]
        attempts = [
            (plain[:1], CAREFUL),
            (plain[:1], GROUND),
            (plain[1:], CAREFUL),
            (plain[1:], GROUND),
            (along, CAREFUL),
            (candidates, PATIENT),
            (candidates, BRISK),
        ]
        by_places = (
            any(map(is_nth, terms.subterms(candidates[0].goal.claim))) if candidates else False
        )
        attempts.insert(1 if by_places else len(attempts), ([*plain, *along], POINTWISE))
        return next(filter(None, (self.directly(*each) for each in attempts)), None)

    def plans(self, goal: Goal, induct: str | None = None, *, search: bool = True) -> list[Plan]:
        return list(plans(goal, self.theory.recursions, induct, search=search))

    def _simplifier(self, assuming: Sequence[Goal] = ()) -> Simplifier:
        # Of two equations for one term, and of one that would go round in circles, use the first.
        guesses = [each for each in (*self.proved, *assuming) if _simplifies(each)]
        promised = self.library.rewrites() if self.library and self.always_in_reach else []
        return Simplifier(self.theory, [*self._rules, *promised, *guesses])

    def stuck(self, case: Case, assuming: Sequence[Goal] = ()) -> Iterator[Stuck]:
        for each in stuck_parts(case, self._simplifier(assuming)):
            if self.closes(Case("", list(each.given), each.goal), BRISK, assuming=assuming) is None:
                yield each

    def left_open(self, goal: Goal, candidates: Sequence[Plan]) -> tuple[str, list[Stuck]]:
        """Return the case at which the likeliest plan failed: what is left of it, and the whole."""
        for plan in sorted(
            promising_plans(goal, candidates), key=lambda each: each.variable is None
        ):
            if case := self._open_cases.get((goal, plan.method)):
                parts = stuck_parts(case, self._simplifier())
                with suppress(OutOfWork):
                    parts = [*islice(self.stuck(case), 1)] or parts
                whole = Stuck(*case.outline) if case.outline else Stuck((*case.given,), case.goal)
                return case.label, [*parts[:1], whole]
        return "", [Stuck((goal.premise,), goal.conclusion)]


def _simplifies(lemma: Goal) -> bool:
    if lemma.conclusion.op != "=":
        return True
    left, right = lemma.conclusion.args
    return not any(
        x.op == left.op and terms.size(x) >= terms.size(left) for x in terms.subterms(right)
    )
