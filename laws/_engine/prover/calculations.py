"""Get each step of a calculation from its reason, with no induction and no new lemma."""

from collections.abc import Collection, Sequence
from contextlib import suppress
from typing import NamedTuple

from laws._engine.language.claims import Reason
from laws._engine.language.law import Law
from laws._engine.logic import terms
from laws._engine.logic.symbols import Op
from laws._engine.logic.terms import Term
from laws._engine.reader.formulas import Goal, formula_of

from .cases import Found, Use, at_values, in_one_case
from .higher_order.frames import Matcher
from .hints import apply_lemmas, bridges_for, lemma_at
from .instantiation.triggers import parts_of
from .queries import OutOfWork
from .search import Purpose, Search, Task
from .theory.operations import functions_in
from .workspace import Workspace

# What these do is written by the user, so no fact about them is a fact about Python.
_WITH_A_BODY = ("comprehension", "map", "filter", "reduce")


class WrongStep(NamedTuple):
    number: int
    equation: Term
    note: str
    left_open: tuple[Search, Task] | None = None  # This is the try that failed.
    applied: Sequence[Use] = ()


class _StepLemmas(NamedTuple):
    """What one try at a step may use."""

    laws: Sequence[Law] = ()
    applied: Sequence[Use] = ()
    assumed: Sequence[Term] = ()

    def besides(self, laws: Sequence[Law]) -> "_StepLemmas":
        return self._replace(laws=[*dict.fromkeys([*laws, *self.laws])])


def _as_a_sum(term: Term) -> Term:
    return terms.arithmetic("+", term.args[0], terms.ONE) if term.op == "succ" else term


class _Step:
    def __init__(self, workspace: Workspace, equation: Term, reason: Reason) -> None:
        law, citations, dropped = (
            workspace.problem.law,
            workspace.problem.citations,
            workspace.problem.dropped,
        )
        self._workspace, self._equation = workspace, equation
        hypotheses = [workspace.hypothesis(law, reason.hypothesis)] if reason.hypothesis else []
        workspace.define(x for each, _ in hypotheses for x in formula_of(each).definitions)
        self.reason = _StepLemmas(
            [x for x in citations.resolve(law, reason.cites) if x is not dropped],
            [lemma_at(workspace, x) for x in reason.applications if x.law is not dropped],
            [at_values(*each) for each in hypotheses],
        )
        shared = [x for x in citations.resolve(law, law.uses or ()) if x is not dropped]
        self.basics = [x for x in (*citations.basics(law), *shared) if x not in self.reason.laws]
        self.last_try: tuple[Search, Task] | None = None

    def follows(
        self, given: _StepLemmas, purpose: Purpose = Purpose.STEP, folded: Collection[Op] = ()
    ) -> Found | None:
        workspace, goal = self._workspace, self._workspace.formula.goal
        whole = Goal(
            goal.variables, terms.conjunction([goal.premise, *given.assumed]), self._equation
        )
        search = workspace.search(given.laws, both_ways=True, with_clauses=False)
        instances = apply_lemmas(search, [*given.applied, *workspace.applied])
        self.last_try = search, Task(whole, plan=in_one_case(whole, [], folded=set(folded)))
        bridges_for(workspace, search, given.laws, folded).join(
            [*self._equation.args, *instances], whole.premise
        )
        return search.prove(purpose, self.last_try[1])

    @property
    def _cited(self) -> list[Law]:
        return [*self.reason.laws, *(x for x, _ in self.reason.applied if isinstance(x, Law))]

    def needs_its_reason(self, found: Found) -> bool:
        search, _ = self.last_try or (None, None)
        is_sure = self.reason.laws and not (self.reason.applied or self.reason.assumed)
        if search and is_sure and set(self._cited).isdisjoint(search.under(found.used)):
            return False
        return not self.follows(_StepLemmas(self.basics), Purpose.BASIC_STEP)

    def is_given_by_its_reason(self) -> bool:
        """Whether the reason gives a step that also follows without it.

        It must then do so where the functions that it speaks of cannot be unfolded.
        """
        own = [
            x for each in self._cited for x in formula_of(each).definitions if x.call.op != "apply"
        ]
        every = (*own, *self._workspace.formula.definitions)
        folded = {x.symbol.op for x in every if x.name in {each.name for each in own}}
        if self.follows(_StepLemmas(), Purpose.BASIC_STEP, folded):
            return bool(self.reason.assumed) or self._speaks_of_what_changes()
        if self.follows(self.reason, folded=folded):
            return (
                bool(self.reason.assumed)
                or self._speaks_of_what_changes()
                or not self.follows(_StepLemmas(), folded=folded)
            )
        helped = self.follows(self.reason.besides(self.basics), folded=folded)
        return bool(helped) and not self.follows(_StepLemmas(self.basics), folded=folded)

    def _parts_of(self, line: Term) -> set[Term]:
        """Return the parts of a line, with those of the lambdas in it."""
        parts = set(terms.subterms(line))
        for each in reversed(self._workspace.formula.definitions):
            if (each.written or not each.function) and any(x.op == each.symbol.op for x in parts):
                parts.update(terms.subterms(each.body))
        return {terms.rebuilt(x, _as_a_sum) for x in parts}

    def _speaks_of_what_changes(self) -> bool:
        """Whether a side of the reason has the form of something that only one line has.

        Nothing else can tell a right reason for a step that is plain arithmetic, or that only
        unfolds a function which does not recur.
        """
        left, right = map(self._parts_of, self._equation.args)
        claims = [x.conclusion for each in self._cited for x in parts_of(formula_of(each).goal)]
        if left == right:  # The reader has taken the step, as it does with arithmetic.
            claims = [x for x in claims if len(set(x.args)) == 1 or functions_in(x) <= {"succ"}]
        sides = [terms.rebuilt(x, _as_a_sum) for each in claims for x in each.args if x.args]
        parts = left ^ right or left
        return any(Matcher(lambda *_: None).fits(side, x) for side in sides for x in parts)


def _checked(workspace: Workspace, number: int, equation: Term, reason: Reason) -> Goal | WrongStep:
    step, problem = _Step(workspace, equation, reason), workspace.problem
    said = reason.said(has_a_premise=problem.law.when is not None)
    note = f"step {number} does not follow from its reason ({said})"
    with suppress(OutOfWork):
        if not (found := step.follows(step.reason.besides(step.basics))):
            return WrongStep(number, equation, note, step.last_try, step.reason.applied)
        is_questioned = any(step.reason) and not problem.dropped
        if is_questioned and not step.needs_its_reason(found) and not step.is_given_by_its_reason():
            note = f"step {number} follows from the basics, not from its reason ({said})"
            return WrongStep(number, equation, note)
        workspace.shared.proofs.setdefault(found.plan.goal, found)
        return found.plan.goal
    return WrongStep(number, equation, f"{note}, within the work allowed")


def checked_steps(workspace: Workspace) -> list[Goal | WrongStep]:
    """Return each step as a proved goal, or with what is wrong with it."""
    formula, solver, found = workspace.formula, workspace.solver, list[Goal | WrongStep]()
    own = frozenset(
        x.symbol.op
        for x in formula.definitions
        if x.function or "." in x.name or x.name in _WITH_A_BODY
    )
    allowance = solver.allowance
    with workspace.shared.library.only_about_python(own):
        for number, each in enumerate(formula.steps, start=1):
            found.append(_checked(workspace, number, *each))
            solver.allowance = allowance  # One wrong step must not fail those after it.
    return found
