"""Guess lemmas where a case is stuck, prove those that would close it, and so close it."""

from collections.abc import Sequence
from functools import partial
from itertools import islice
from typing import NamedTuple

from laws._engine.logic import terms
from laws._engine.logic.terms import Term
from laws._engine.reader.formulas import Goal

from ..cases import Case, Closed, Found, Stuck, Use, lemmas_in
from ..efforts import BY_PLACES, CONFIRMING, LONG_CHAINS, SCREENING, Effort
from ..guessing.equations import EquationGuesser, left_sides
from ..guessing.generalisations import canonical, generalisations
from ..search import Purpose, Search, Task
from ..simplification.case_splitting import stuck_parts, with_hypotheses_used
from .induction import likely_plans
from .rewriting import without_induction

_ROUNDS = 3  # a guess rewrites the case, which may then be stuck somewhere new
_RETRIES = 4  # after a guess that cannot be proved, others may do in its place
_SMALL, _MOST_PATTERNS = 4, 40  # small left sides give the most general lemmas, so they go first
_MOST_GENERALISATIONS = 4  # each costs a whole search


class _Failure(NamedTuple):
    depth: int = -1
    lemmas: int = -1  # how many had been proved by then


class Discovery:
    def __init__(self, search: Search) -> None:
        self._search = search
        self.wanted: dict[Goal, None] = {}  # guesses that would each close a case of the law itself
        self._failed: dict[Goal, _Failure] = {}
        self._pending: list[Goal] = []
        self._guessers: dict[frozenset[object], EquationGuesser] = {}

    def prove(self, task: Task, effort: Effort, depth: int) -> Found | None:
        """Prove a goal with lemmas, which may have lemmas of their own to this depth."""
        goal, search = task.goal, self._search
        self._pending.append(canonical(goal.premise, goal.conclusion)[0])
        try:
            plans = [*without_induction(task), *likely_plans(task, search.theory)]
            return search.follow(plans, effort, partial(self._rescue, goal, depth))
        finally:
            self._pending.pop()

    def _lemma(self, goal: Goal, depth: int, *, whole: bool = False) -> bool:
        """Prove a guess. One that generalises a `whole` goal is worth more work, once."""
        search, task, before = self._search, Task(goal), self._failed.get(goal, _Failure())
        if goal in search.proved or goal in self._pending:
            return goal in search.proved
        purposes = [Purpose.GUESS] if before.lemmas < len(search.proved) else []
        purposes += [Purpose.GENERALISATION] if whole and goal not in self._failed else []
        found = next(filter(None, (search.prove(each, task) for each in purposes)), None)
        if not found and depth > max(0, before.depth):
            found = self.prove(task, SCREENING, depth - 1)
        if found:
            search.keep(goal, found)
            search.learn([goal])
        else:
            self._failed[goal] = _Failure(max(depth, before.depth), len(search.proved))
        return found is not None

    def _is_worth_trying(self, goal: Goal, depth: int) -> bool:
        return goal not in self._pending and self._failed.get(goal, _Failure()).depth < depth

    def _rescue(self, goal: Goal, depth: int, case: Case) -> Closed | None:
        search, whole = self._search, Stuck(tuple(terms.conjuncts(goal.premise)), goal.conclusion)
        # The whole goal comes first, before any splitting hides what its parts have in common.
        closed = None if case.label else self._by_generalising(case, [[whole]], depth)
        if closed := closed or self._by_equations(self._guesser(goal), case, depth):
            return closed
        parts = [[*with_hypotheses_used(x, search.simplifier()), x] for x in search.stuck(case)]
        return self._by_generalising(case, parts, depth)

    # Equations

    def _guesser(self, goal: Goal) -> EquationGuesser:
        """Return a guesser for a goal's functions and types. They are dear, so a wider will do."""
        parts = terms.parts_in(goal.claim)
        key = frozenset[object](map(terms.signature, filter(terms.is_function, parts)))
        key |= {each.type for each in parts}
        wider = next((each for known, each in self._guessers.items() if key <= known), None)
        self._guessers[key] = wider or EquationGuesser(self._search.shared.sampler, goal.claim)
        return self._guessers[key]

    def _by_equations(self, guesser: EquationGuesser, case: Case, depth: int) -> Closed | None:
        search, guesses, seen = self._search, list[Goal](), set[Term]()
        for _ in range(_ROUNDS):
            simplify, known = search.simplifier(guesses), len(guesses)
            parts = list(search.stuck(case, guesses))
            parts += [x for each in parts for x in with_hypotheses_used(each, simplify)]
            lefts = [x for x in left_sides(parts) if x not in seen and simplify(x) == x]
            for small in (True, False):
                batch = [x for x in lefts if (terms.size(x) <= _SMALL) == small][:_MOST_PATTERNS]
                seen.update(batch)
                found = dict.fromkeys(guesser.conjectures(batch))
                new = [x for x in found if x not in guesses and x not in search.proved]
                guesses += (new := [x for x in new if self._is_worth_trying(x, depth)])
                if new and (closed := self._by_some_of(guesses, case, depth)):
                    return closed
            if len(guesses) == known:
                break
        return None

    def _by_some_of(self, guesses: list[Goal], case: Case, depth: int) -> Closed | None:
        """Prove the guesses that would close the case, and drop those that fail."""
        search, effort = self._search, BY_PLACES if case.outline else SCREENING
        for _ in range(_RETRIES):
            closed = search.closes(case._replace(assumed=guesses), effort)
            if not (closed or case.outline or stuck_parts(case, search.simplifier(guesses))):
                closed = search.closes(case._replace(assumed=guesses), effort := CONFIRMING)
            if not closed:
                return None
            needed = [x for x in guesses if x in lemmas_in(closed) and x not in search.proved]
            for each in needed[::-1]:
                fewer = [x for x in needed if x != each]
                spare = fewer and each in needed
                if spare and (less := search.closes(case._replace(assumed=fewer), effort)):
                    closed, needed = less, [x for x in fewer if x in lemmas_in(less)]
            if not (failed := next((x for x in needed if not self._lemma(x, depth)), None)):
                return closed
            if len(self._pending) == 1 and all(x is failed or x in search.proved for x in needed):
                self.wanted[failed] = None
            guesses.remove(failed)
        return None

    # Generalisations

    def _by_generalising(
        self, case: Case, parts: Sequence[Sequence[Stuck]], depth: int
    ) -> Closed | None:
        """Close a case from a lemma for each of its parts, each of which comes in several forms."""
        given, used = list(case.given), list[Use]()
        for forms in parts:
            if not (found := self._generalised(case, forms, depth, alone=len(parts) == 1)):
                return None
            given.append(terms.instance(found[0].claim, found[1]))
            used.append(found)
        return self._search.closes(case._replace(given=given, lemmas=used), LONG_CHAINS)

    def _generalised(
        self, case: Case, forms: Sequence[Stuck], depth: int, *, alone: bool
    ) -> tuple[Goal, dict[Term, Term]] | None:
        search, whole = self._search, not case.label
        guesses = (x for y in forms for x in generalisations(y, search.shared.sampler, whole=whole))
        usable = (x for x in guesses if x[0] in search.proved or self._is_worth_trying(x[0], depth))
        for lemma, values in islice(usable, _MOST_GENERALISATIONS):
            if self._lemma(lemma, depth, whole=whole):
                return lemma, values
            # With no new variable, it would be the open case once again.
            is_new = not all(each.is_variable for each in values.values())
            if is_new and alone and not whole and len(self._pending) == 1:
                self.wanted.setdefault(lemma)
        return None


def lemma_discovery(search: Search, task: Task, effort: Effort) -> Found | None:
    """Use lemmas that need no lemmas."""
    return search.notes(Discovery).prove(task, effort, 0)


def nested_lemma_discovery(search: Search, task: Task, effort: Effort) -> Found | None:
    return search.notes(Discovery).prove(task, effort, 1)


def deep_lemma_discovery(search: Search, task: Task, effort: Effort) -> Found | None:
    return search.notes(Discovery).prove(task, effort, 2)
