"""Guess lemmas where a case is stuck, prove those that would close it, and so close it."""

from collections.abc import Sequence
from functools import partial
from itertools import islice
from typing import NamedTuple, cast

from laws._engine.logic import terms
from laws._engine.logic.terms import Term
from laws._engine.reader.formulas import Goal

from ..cases import Case, Change, Closed, Found, Stuck, Use, for_all_values, in_one_case, lemmas_in
from ..efforts import BY_CASES, CONFIRMING, LONG_CHAINS, POINTWISE, SCREENING, Effort
from ..guessing.equations import EquationGuesser, left_sides
from ..guessing.generalisations import (
    by_its_impossible_premise,
    canonical,
    generalisations,
    without_selectors,
)
from ..search import Purpose, Search, Task
from ..simplification.case_splitting import branches, stuck_parts, with_hypotheses_used
from ..theory.operations import functions_in, is_nth, needed_by
from .induction import likely_plans, plans_from_the_right
from .inner_lemmas import calls_under
from .rewriting import without_induction

_ROUNDS = 3  # A guess rewrites the case, which may then be stuck somewhere new.
_RETRIES = 4  # After a guess that cannot be proved, others may do in its place.
_SMALL, _MOST_PATTERNS = 4, 40  # Small left sides give the most general lemmas, so they go first.
_MOST_GENERALISATIONS = 4  # Each costs a whole search.
# These are in Z3's units. They leave enough for the strategies that come later.
_FOR_GENERALISING, _FOR_THE_NEXT_LEMMA = 9_000_000, 2_500_000
_TO_FINISH = 5_000_000  # A guess that is under way by then may take this much more.


class _FailedGuess(NamedTuple):
    depth: int = -1
    lemmas: int = -1  # So many lemmas had been proved by then.


class Discovery:
    def __init__(self, search: Search) -> None:
        self._search = search
        # These are the guesses that would each close a case of the law itself.
        self.wanted: dict[Goal, None] = {}
        self._failed: dict[Goal, _FailedGuess] = {}
        self._pending: list[Goal] = []
        self._guessers: dict[frozenset[object], EquationGuesser] = {}

    def prove(self, task: Task, effort: Effort, depth: int) -> Found | None:
        """Prove a goal with lemmas, which may have lemmas of their own to this depth."""
        goal, search = task.goal, self._search
        self._pending.append(canonical(goal.premise, goal.conclusion)[0])
        try:
            plans = [*without_induction(task), *likely_plans(task, search.theory)]
            plans += plans_from_the_right(task, search.theory)
            return search.follow(plans, effort, partial(self._rescue, goal, depth))
        finally:
            self._pending.pop()

    def _lemma(self, goal: Goal, depth: int, *, is_general: bool = False) -> bool:
        """Prove a guess. One that `is_general`, as a whole goal is, is worth more work, once."""
        search, task, before = self._search, Task(goal), self._failed.get(goal, _FailedGuess())
        if goal in search.proved or goal in self._pending:
            return goal in search.proved
        purposes = [Purpose.GUESS] if before.lemmas < len(search.proved) else []
        purposes += [Purpose.GENERALISATION] if is_general and goal not in self._failed else []
        found = next(filter(None, (search.prove(each, task) for each in purposes)), None)
        if not found and depth > max(0, before.depth):
            found = self.prove(task, SCREENING, depth - 1)
        if found:
            search.keep(goal, found)
            search.learn([goal])
        else:
            self._failed[goal] = _FailedGuess(max(depth, before.depth), len(search.proved))
        return found is not None

    def _is_worth_trying(self, goal: Goal, depth: int) -> bool:
        return goal not in self._pending and self._failed.get(goal, _FailedGuess()).depth < depth

    def _rescue(self, goal: Goal, depth: int, case: Case) -> Closed | None:
        search, whole = self._search, Stuck(tuple(terms.conjuncts(goal.premise)), goal.conclusion)
        # The whole goal comes first, before any splitting hides what its parts have in common.
        closed = None if case.label else self._by_generalising(case, [whole], depth)
        if closed := closed or self._by_equations(goal, case, depth):
            return closed
        # Rewriting might look into the results of a sort, and so hide what they have in common.
        if case.outline and goal.premise == terms.TRUE:
            closed = self._by_generalising(case, branches(case.outline), depth)
        return closed or self._by_generalising(case, search.parts(case), depth)

    # Equations

    def _guesser(self, goal: Goal) -> EquationGuesser:
        """Return a guesser for a goal's functions and types. Each is slow to make, so is shared."""
        parts = terms.parts_in(goal.claim)
        key = frozenset[object](map(terms.signature, filter(terms.is_function, parts)))
        key |= {each.type for each in parts}
        wider = next((each for known, each in self._guessers.items() if key <= known), None)
        self._guessers[key] = wider or EquationGuesser(self._search.shared.sampler, goal.claim)
        return self._guessers[key]

    def _by_equations(self, goal: Goal, case: Case, depth: int) -> Closed | None:
        search, guesses, seen = self._search, list[Goal](), set[Term]()
        guesser = self._guesser(goal)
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
        search, effort = self._search, POINTWISE if case.outline else SCREENING
        for _ in range(_RETRIES):
            closed = search.closes(case._replace(assumed=guesses), effort)
            if not (closed or case.outline or stuck_parts(case, search.simplifier(guesses))):
                closed = search.closes(case._replace(assumed=guesses), effort := CONFIRMING)
            if not closed:
                return None
            needed = [x for x in guesses if x in lemmas_in(closed) and x not in search.proved]
            for each in needed[::-1]:
                fewer = [x for x in needed if x != each]
                redundant = fewer and each in needed
                if redundant and (less := search.closes(case._replace(assumed=fewer), effort)):
                    closed, needed = less, [x for x in fewer if x in lemmas_in(less)]
            if not (failed := next((x for x in needed if not self._lemma(x, depth)), None)):
                return closed
            if len(self._pending) == 1 and all(x is failed or x in search.proved for x in needed):
                self.wanted[failed] = None
            guesses.remove(failed)
        return None

    # Generalisations

    def _as_it_stands(self, part: Stuck) -> list[Use] | None:
        """Return a part as a lemma, if the solver closes it. The whole case may be too much."""
        search, goal = self._search, for_all_values(terms.conjunction(part.plain), part.goal)
        if found := search.follow([in_one_case(goal, [])._replace(method="rewriting")], SCREENING):
            search.keep(goal, found)
            return [(goal, {v: part.origins.get(v, v) for v in goal.variables})]
        has_more = len(part.plain) < len(part.given)
        return [] if has_more and search.closes(Case([*part.given], part.goal), SCREENING) else None

    def _by_generalising(self, case: Case, parts: list[Stuck], depth: int) -> Closed | None:
        """Close a case from lemmas for its parts. One lemma may serve the parts after its own."""
        search, used = self._search, list[Use]()
        for n, part in enumerate(parts):
            missing = list[Goal]()
            if (found := self._as_it_stands(part)) is None:
                part = by_its_impossible_premise(without_selectors(part), search.shared.sampler)
                forms = [*with_hypotheses_used(part, search.simplifier()), part]
                found = self._generalised(forms, depth, missing, whole=not case.label)
            if found is None:
                is_wanted = missing and case.label and len(self._pending) == 1
                if is_wanted and None not in map(self._as_it_stands, parts[n + 1 :]):
                    self.wanted |= dict.fromkeys(missing)
                return None
            used += found
        given = [*case.given, *(terms.instance(cast(Goal, x).claim, y) for x, y in used)]
        case = case._replace(given=given, lemmas=[*case.lemmas, *used])
        # The lemmas say all that matters of any function but the one that is followed.
        followed = {x.op for x in case.whole.origins.values()}
        others = {op for op, _ in search.theory.recursions} - followed if followed else set()
        closed = search.closes(case._replace(folded=others), SCREENING)
        return closed or search.closes(case, BY_CASES) or search.closes(case, LONG_CHAINS)

    def _generalised(
        self, forms: Sequence[Stuck], depth: int, missing: list[Goal], *, whole: bool
    ) -> list[Use] | None:
        """Return lemmas that give one of a part's forms. `missing` gets those that fail."""
        search = self._search
        guesses = (
            (x, form)
            for form in forms
            for x in generalisations(form, search.shared.sampler, whole=whole)
        )
        usable = (
            x
            for x in guesses
            if x[0].lemma in search.proved or self._is_worth_trying(x[0].lemma, depth)
        )
        for (lemma, values, owed), form in islice(usable, _MOST_GENERALISATIONS):
            if not whole and self._leads_nowhere(lemma, values):
                continue
            search.library.define(needed_by(lemma.claim))
            if self._lemma(lemma, depth, is_general=True):
                if (more := self._premises(form, owed, depth)) is not None:
                    return [(lemma, values), *more]
                continue
            # With no new variable, it would be the open case once again.
            is_new = not all(each.is_variable for each in values.values())
            missing += [lemma] if is_new and not owed else []
        return None

    def _leads_nowhere(self, lemma: Goal, values: Change) -> bool:
        """Whether a guess is only the goal that it is wanted for, one step further on."""
        new, old = lemma.conclusion, self._pending[-1].conclusion
        is_alike = functions_in(new) == functions_in(old) and terms.size(new) > terms.size(old)
        return is_alike and not any(map(terms.is_function, values.values()))

    def _premises(self, stuck: Stuck, owed: Sequence[Term], depth: int) -> list[Use] | None:
        """Prove the premises that a generalisation has added, and return the lemmas for that."""
        given, used = [terms.substitute(x, stuck.origins) for x in stuck.plain], list[Use]()
        for claim in owed:
            part = Stuck(tuple(given), claim)
            forms = [without_selectors(part)]
            if not (
                found := self._as_it_stands(part)
                or self._generalised(forms, depth, [], whole=False)
            ):
                return None
            used += found
        return used


class _Generalising(Discovery):
    """Guesses no equations, which are many and slow, and gives up once it stops finding lemmas."""

    def __init__(self, search: Search) -> None:
        super().__init__(search)
        self._lemmas, self._progress = len(search.proved), search.theory.solver.spent
        self._limit = self._progress + _FOR_GENERALISING

    def _has_work_left(self) -> bool:
        spent, lemmas = self._search.theory.solver.spent, len(self._search.proved)
        if lemmas > self._lemmas:
            self._lemmas, self._progress = lemmas, spent
        return spent < min(self._limit, self._progress + _FOR_THE_NEXT_LEMMA)

    def _rescue(self, goal: Goal, depth: int, case: Case) -> Closed | None:
        return super()._rescue(goal, depth, case) if self._has_work_left() else None

    def _is_worth_trying(self, goal: Goal, depth: int) -> bool:
        return self._has_work_left() and super()._is_worth_trying(goal, depth)

    def _by_equations(self, goal: Goal, case: Case, depth: int) -> None:
        return None


def _by_generalising(search: Search, task: Task, effort: Effort) -> Found | None:
    with search.theory.solver.giving_up_after(_FOR_GENERALISING + _TO_FINISH):
        return _Generalising(search).prove(task, effort, 2)
    return None


def generalisation(search: Search, task: Task, effort: Effort) -> Found | None:
    """Use only lemmas that are a stuck case with variables for some of its parts."""
    if any(map(is_nth, calls_under(task.goal.claim, search.theory))):
        return None
    return _by_generalising(search, task, effort)


def generalisation_with_indices(search: Search, task: Task, effort: Effort) -> Found | None:
    """Do the same for a goal whose functions read a list by index."""
    if any(map(is_nth, calls_under(task.goal.claim, search.theory))):
        return _by_generalising(search, task, effort)
    return None


def lemma_discovery(search: Search, task: Task, effort: Effort) -> Found | None:
    """Use lemmas that need no lemmas."""
    return search.notes(Discovery).prove(task, effort, 0)


def nested_lemma_discovery(search: Search, task: Task, effort: Effort) -> Found | None:
    return search.notes(Discovery).prove(task, effort, 1)


def deep_lemma_discovery(search: Search, task: Task, effort: Effort) -> Found | None:
    return search.notes(Discovery).prove(task, effort, 2)
