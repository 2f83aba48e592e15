"""Look for a proof by every means: restate the goal, and guess lemmas and then prove them."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from typing import NamedTuple

from laws._engine.kernel.certificate import Values
from laws._engine.logic import terms
from laws._engine.logic.symbols import Function
from laws._engine.logic.terms import Term
from laws._engine.reader.formulas import Goal

from .case_splitting import Stuck, stuck_parts, with_hypotheses_used
from .direct_search import DirectSearch
from .facts import facts_of
from .folds import fold_of, witness
from .found import Closed, Found, lemmas_in
from .induction import (
    FROM_THE_RIGHT,
    IN_TWOS,
    ON_BOTH,
    Case,
    Plan,
    promising_plans,
    usual_plans,
    without_quantified_hypotheses,
)
from .lemmas import LemmaGuesser, canonical
from .library import at_values
from .operations import needed_by, within
from .restating import by_elements
from .solver import (
    BRISK,
    CAREFUL,
    FAR,
    GROUND,
    LEAN,
    PATIENT,
    POINTWISE,
    UNFOLDING,
    Lemmas,
    Solver,
)
from .theory import Theory

_MOST_PLANS = 8
_DEEPEST = 3  # lemmas for lemmas for lemmas
_ROUNDS, _RETRIES, _MOST_PATTERNS, _MOST_GENERALISATIONS = 3, 4, 40, 4


class _Restated(NamedTuple):
    goal: Goal
    equations: list[tuple[Goal, Found]]


class ProofSearch(DirectSearch):
    def __init__(
        self,
        solver: Solver,
        theory: Theory,
        offered: Lemmas,
        rules: Sequence[Goal],
        proofs: dict[Goal, Found],
    ) -> None:
        super().__init__(solver, theory, offered, rules, proofs)
        self._failed: dict[Goal, tuple[int, int]] = {}  # at what depth, and with how many lemmas
        self.used_on_the_side: list[Hashable] = []
        self.wanted: dict[Goal, None] = {}  # guesses that would each close a case of the law itself
        self._pending: list[Goal] = []
        self._guessers: dict[frozenset[object], LemmaGuesser] = {}

    def with_lemmas(
        self,
        goal: Goal,
        induct: str | None = None,
        otherwise: Callable[[Goal], Found | None] = lambda _: None,
    ) -> Found | None:
        """Prove a goal by every means. `otherwise` is one to try before lemmas are guessed."""
        candidates = self.plans(goal, induct)
        self._pending = [canonical(goal.premise, goal.conclusion)[0]]
        if found := self.directly(usual_plans(candidates), BRISK) or self.directly(
            candidates[:1], CAREFUL
        ):
            return found
        if found := self._by_its_arguments(goal, otherwise):
            return found
        if (restated := self._restated(goal)).goal != goal:
            found = self.with_lemmas(restated.goal, induct, lambda _: otherwise(goal))
            if not found or found.plan.goal == goal:
                return found
            return self._from(goal, [(restated.goal, found), *restated.equations], found)
        promising = promising_plans(goal, candidates)
        backwards = [each for each in candidates if FROM_THE_RIGHT in each.method]
        on_both = [each for each in candidates if ON_BOTH in each.method]
        if found := (
            self.directly(promising[:1], POINTWISE)
            or otherwise(goal)
            or self.directly([*on_both[:1], *promising[1:], *backwards[:1]], POINTWISE)
            or self._from_place_to_place(goal)
        ):
            return found
        for depth in (
            *range(_DEEPEST),
            _DEEPEST,
        ):  # the last time with all that has been proved since
            known = len(self.proved)
            if found := self._deepen(goal, candidates, depth):
                return found

            if depth >= _DEEPEST - 1 and len(self.proved) == known:
                break
            # Dearer ways without lemmas, once the cheap ways with them have failed.
            effort = {0: GROUND, 1: PATIENT}.get(depth)
            if effort and (found := self.directly(candidates[:_MOST_PLANS], effort)):
                return found
        return None

    def _by_its_arguments(
        self, goal: Goal, otherwise: Callable[[Goal], Found | None]
    ) -> Found | None:
        """Prove `f(xs) = f(ys)` from `xs = ys`, if tests pass that."""
        left, right = goal.conclusion.args if goal.conclusion.op == "=" else (terms.TRUE,) * 2
        if not (isinstance(left.op, Function) and terms.signature(left) == terms.signature(right)):
            return None
        pairs = [pair for pair in zip(left.args, right.args, strict=True) if pair[0] != pair[1]]
        inner = replace(goal, conclusion=terms.conjunction(terms.equals(*each) for each in pairs))
        if len(pairs) != 1 or not (
            terms.is_ground(goal.premise) and self._guesser(goal).true(inner)
        ):
            return None
        if not (found := self.with_lemmas(inner, None, otherwise)):
            return None
        return self._from(goal, [(inner, found)], found)

    def _from(self, goal: Goal, parts: Sequence[tuple[Goal, Found]], main: Found) -> Found | None:
        """Close a goal that follows at once from some others about the same variables."""
        for each in parts:
            self.keep(*each)
        given = [goal.premise, *(each.claim for each, _ in parts)]
        case = Case("", given, goal.conclusion, lemmas=[(each, {}) for each, _ in parts])
        closed = self.closes(case, BRISK, folded={op for op, _ in self.theory.recursions})
        return Found(Plan(main.plan.method, goal, [case]), closed) if closed else None

    def _from_place_to_place(self, goal: Goal) -> Found | None:
        """Prove an `all` by induction on the place."""
        call, recursion = (
            goal.conclusion,
            self.theory.recursions.get(terms.signature(goal.conclusion)),
        )
        fold = recursion and fold_of(recursion.definition)
        if not (recursion and fold and fold.join == "and" and self.library):
            return None
        i, (low, high) = terms.variable("i", terms.INT, "of an all", natural=True), fold.ends
        inside, piece = (recursion.at(x, call) for x in (within(low, i, high), fold.item(i)))
        inner = Goal((*goal.variables, i), terms.conjunction([goal.premise, inside]), piece)
        self.library.define(needed_by(inner.claim))
        steps = [x for x in self.plans(inner) if x.variable == i and not x.along]
        if not (found := self.directly([*map(without_quantified_hypotheses, steps)], POINTWISE)):
            return None
        self.keep(inner, found)
        lemma = inner, {i: recursion.at(witness(fold), call)}
        case = Case("", [goal.premise, at_values(*lemma)], call, lemmas=[lemma])
        closed = self.closes(case, POINTWISE)
        return Found(Plan("induction on the place", goal, [case]), closed) if closed else None

    def _restated(self, goal: Goal) -> _Restated:
        """Put a function of a list for each loop over its places, and prove the two equal."""
        equations: dict[Goal, Found] = {}

        def restated(call: Term) -> Term:
            recursion = self.theory.recursions.get(terms.signature(call))
            free = set(goal.variables).issuperset(terms.variables_of(call))
            if not (self.library and recursion and free and (new := by_elements(call, recursion))):
                return call
            self.library.define(needed_by(new.lemma.claim, new.value))
            equation = Goal(goal.variables, terms.TRUE, terms.equals(call, new.value))
            lemma = new.lemma, new.values
            case = Case("", [at_values(*lemma)], equation.conclusion, lemmas=[lemma])
            own = {call.op, new.value.op}
            if equation not in equations:
                if not (self._keeps(new.lemma) and (closed := self.closes(case, LEAN, folded=own))):
                    return call
                equations[equation] = Found(Plan("", equation, [case]), closed)
            return new.value

        premise, conclusion = (terms.rebuilt(x, restated) for x in (goal.premise, goal.conclusion))
        return _Restated(Goal(goal.variables, premise, conclusion), [*equations.items()])

    def holds(self, goal: Goal, with_lemmas: bool) -> bool:
        """Prove a goal on the side, such as that a recursion ends, and keep its proof."""
        if with_lemmas:
            found = self.with_lemmas(goal)
        else:
            found = self.directly(self.plans(goal, search=False), BRISK)
        if found:
            self._proofs.setdefault(goal, found)
            self.used_on_the_side += found.used
        return found is not None

    def _deepen(self, goal: Goal, candidates: Sequence[Plan], depth: int) -> Found | None:
        for plan in promising_plans(goal, candidates):
            found = Found(plan)
            for case in plan.cases[::-1]:
                closed = self._closes_its_case(case, BRISK, found)
                if closed is None and (closed := self._by_guessing(goal, case, depth)) is None:
                    self._blame(plan, case)
                    break
                found.closed += closed
            else:
                return found
        return None

    def _lemma(self, goal: Goal, depth: int, *, hope: int = 0) -> bool:
        """Prove a guess, with lemmas of its own to this depth. More `hope` gets it more plans."""
        if goal in self.proved:
            return True
        before = self._failed.get(goal, (-1, -1))
        if goal in self._pending or (before[0] >= depth and before[1] == len(self.proved)):
            return False
        candidates = self.plans(goal)
        self._pending.append(goal)
        try:
            found = (
                self.directly(usual_plans(candidates), BRISK)
                if before[1] < len(self.proved)
                else None
            )
            if not found and hope and before[0] < 0:
                found = self.directly([x for x in candidates if IN_TWOS in x.method][:1], GROUND)
            if not found and hope > 1 and before[0] < 0:
                found = self.directly([x for x in candidates if x.along][:2], UNFOLDING)
            if not found and depth > max(0, before[0]):
                found = self._deepen(goal, candidates, depth - 1)
        finally:
            self._pending.pop()
        if found:
            self.proved[goal], self._lemmas[goal] = found, facts_of(goal)
            self._proofs.setdefault(goal, found)
        else:
            self._failed[goal] = max(depth, before[0]), len(self.proved)
        return found is not None

    def _worth_trying(self, goal: Goal, depth: int) -> bool:
        return (
            goal not in self._pending
            and goal not in self.proved
            and self._failed.get(goal, (-1, 0))[0] < depth
        )

    def _guesser(self, goal: Goal) -> LemmaGuesser:
        key = frozenset[object](
            terms.signature(x) for x in terms.subterms(goal.claim) if terms.is_function(x)
        )
        key |= {x.type for x in terms.subterms(goal.claim)}
        wider = next((each for known, each in self._guessers.items() if key <= known), None)
        return wider or self._guessers.setdefault(
            key, LemmaGuesser(self.theory, self.solver, [goal.claim])
        )

    def _by_guessing(self, goal: Goal, case: Case, depth: int) -> Closed | None:
        guesser, guesses, seen = self._guesser(goal), list[Goal](), set[Term]()
        if not case.label:  # before any splitting hides what its parts have in common
            whole = Stuck(tuple(terms.conjuncts(goal.premise)), goal.conclusion)
            if (closed := self._by_generalising(guesser, case, [[whole]], depth)) is not None:
                return closed
        for _ in range(_ROUNDS):
            simplify, known = self._simplifier(guesses), len(guesses)
            parts = list(self.stuck(case, guesses))
            parts += [x for each in parts for x in with_hypotheses_used(each, simplify)]
            patterns = [x for x in guesser.patterns(parts) if x not in seen and simplify(x) == x]
            for batch in (
                [x for x in patterns if terms.size(x) <= 4],
                [x for x in patterns if terms.size(x) > 4],
            ):
                seen.update(batch := batch[:_MOST_PATTERNS])
                found = guesser.conjectures(batch)
                if new := [
                    x
                    for x in dict.fromkeys(found)
                    if x not in guesses and self._worth_trying(x, depth)
                ]:
                    guesses += new
                    if (closed := self._by_some_of(guesses, case, depth)) is not None:
                        return closed
            if len(guesses) == known:
                break
        variants = [[*with_hypotheses_used(x, self._simplifier()), x] for x in self.stuck(case)]
        return self._by_generalising(guesser, case, variants, depth)

    def _by_some_of(self, guesses: list[Goal], case: Case, depth: int) -> Closed | None:
        """Prove the guesses that would close the case, and drop those that fail."""
        effort = POINTWISE if case.outline else BRISK
        for _ in range(_RETRIES):
            closed = self.closes(case, effort, assuming=guesses)
            if not (closed or case.outline or stuck_parts(case, self._simplifier(guesses))):
                closed = self.closes(case, effort := FAR, assuming=guesses)  # rewriting closes it
            if closed is None:
                return None
            needed = [x for x in guesses if x in lemmas_in(closed) and x not in self.proved]
            for each in needed[::-1]:
                fewer = [x for x in needed if x != each]
                if (
                    len(needed) > 1
                    and each in needed
                    and (less := self.closes(case, effort, assuming=fewer)) is not None
                ):
                    closed, needed = less, [x for x in fewer if x in lemmas_in(less)]
            failed = next((x for x in needed if not self._lemma(x, depth)), None)
            if failed is None:
                return closed
            if len(self._pending) == 1 and all(x is failed or x in self.proved for x in needed):
                self.wanted[failed] = None
            guesses.remove(failed)
        return None

    def _by_generalising(
        self, guesser: LemmaGuesser, case: Case, parts: list[list[Stuck]], depth: int
    ) -> Closed | None:
        given, used = list(case.given), list[tuple[Hashable, Values]]()
        for variants in parts:
            candidates = (
                x for each in variants for x in guesser.generalisations(each, widely=not case.label)
            )
            tried = 0
            for lemma, values in candidates:
                if tried < _MOST_GENERALISATIONS and (
                    lemma in self.proved or self._worth_trying(lemma, depth)
                ):
                    tried += 1
                    if self._lemma(lemma, depth, hope=(tried == 1) if case.label else 2):
                        given.append(terms.instance(lemma.claim, values))
                        used.append((lemma, values))
                        break
                    # With no new variable, it would be the open case once again.
                    is_new = not all(each.is_variable for each in values.values())
                    if is_new and len(self._pending) == len(parts) == 1 and case.label:
                        self.wanted.setdefault(lemma)
            else:
                return None
        return self.closes(case._replace(given=given, lemmas=used), PATIENT)
