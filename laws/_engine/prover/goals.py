"""Split a law into goals, and search for a proof of each: its claim or steps, and its safety."""

from collections.abc import Hashable, Iterator
from typing import NamedTuple

from laws._engine.language.claims import Reason
from laws._engine.language.errors import MalformedLaw
from laws._engine.language.law import Law
from laws._engine.logic import terms
from laws._engine.logic.terms import TRUE, Term
from laws._engine.reader.formulas import Goal, formula_of
from laws._engine.verdicts.citations import is_a_default_lemma

from .cases import Found, at_values, in_one_case
from .lemmas.built_in import LEMMAS
from .queries import OutOfWork
from .search import Purpose, Search, Task
from .simplification.normal_forms import tidied
from .workspace import Workspace


class Proof(NamedTuple):
    method: str
    parts: list[Goal]  # the proved goals from which the law's claim follows
    safety: Goal
    safety_parts: list[Goal]  # and those from which it follows that nothing in it raises
    used: list[Hashable]  # beyond what it cites
    searches: list[Search]


class OpenGoal(NamedTuple):
    search: Search
    task: Task
    safety: bool
    out_of_work: bool


class WrongStep(Exception):
    """A step of a calculation does not follow from its reason."""


def _step(workspace: Workspace, number: int, step: Term, reason: Reason) -> Goal:
    problem, goal = workspace.problem, workspace.formula.goal
    law, resolve = problem.law, problem.citations.resolve
    cited = [
        x for x in resolve(law, [*reason.cites, *(law.uses or ())]) if x is not problem.dropped
    ]
    basics = [x for x in problem.citations.basics(law) if x not in cited]
    hypotheses = [workspace.hypothesis(law, reason.hypothesis)] if reason.hypothesis else []
    workspace.define(x for each, _ in hypotheses for x in formula_of(each).definitions)

    def follows(laws: list[Law], purpose: Purpose, *given: Term) -> Found | None:
        whole = Goal(goal.variables, terms.conjunction([goal.premise, *given]), step)
        search = workspace.search(laws, both_ways=True, with_clauses=False)
        return search.prove(purpose, Task(whole, plan=in_one_case(whole, [])))

    said = reason.said(has_a_premise=law.when is not None)
    assumed = [at_values(*each) for each in hypotheses]
    if not (found := follows(basics + cited, Purpose.STEP, *assumed)):
        raise WrongStep(f"step {number} does not follow from its reason ({said})")
    has_a_reason = (reason.cites or assumed) and not problem.dropped
    is_basic = has_a_reason and follows(basics, Purpose.BASIC_STEP)
    if is_basic and not follows(cited, Purpose.STEP, *assumed):
        raise WrongStep(f"step {number} follows from the basics, not from its reason ({said})")
    workspace.shared.proofs.setdefault(found.plan.goal, found)
    return found.plan.goal


def _conditions(workspace: Workspace, safety: Goal) -> Iterator[Goal]:
    for claim in terms.conjuncts(workspace.theory.simplified(safety.conclusion)):
        premise, claim = claim.args if claim.op == "=>" else (TRUE, claim)
        yield Goal(safety.variables, terms.conjunction([safety.premise, premise]), claim)


def _found(workspace: Workspace, searches: list[Search], task: Task, hinted: bool) -> Found | None:
    found = searches[0].prove(Purpose.HINTED if hinted else Purpose.UNHINTED, task)
    problem = workspace.problem
    if not found and hinted and problem.law.uses is None and not problem.dropped:
        # A default lemma is first tried with no lemmas, which is far quicker.
        searches.append(wider := workspace.search_without_hints())
        found = wider.prove(Purpose.UNHINTED, task._replace(free=True))
        searches[0].learn(wider.proved)
    return found


def proof_of(workspace: Workspace) -> Proof | OpenGoal:
    law, formula, proofs = workspace.problem.law, workspace.formula, workspace.shared.proofs
    if law.induct not in (None, *(variable.name for variable in formula.goal.variables)):
        raise MalformedLaw(f"induct={law.induct!r} names none of its variables")
    workspace.define_its_functions()
    steps = [_step(workspace, n, *each) for n, each in enumerate(formula.steps, start=1)]
    spelt_out = is_a_default_lemma(law)
    if hinted := spelt_out or law.uses is not None:
        search = workspace.search(workspace.cited, both_ways=law.uses is not None)
    else:
        search = workspace.search_without_hints()
    search.learn(workspace.on_the_side.proved)
    # Only what a lemma of the library claims is cited, and never that it raises nothing.
    safety = Goal((), TRUE, TRUE) if law in LEMMAS else formula.safety
    used: list[Hashable] = [
        x for each in steps for x in proofs[each].used if type(x) is Goal or x in LEMMAS
    ]
    proof = Proof(f"calculation in {len(steps)} steps", steps, safety, [], used, [search])
    refutable = None if spelt_out or law in LEMMAS or law.reads_the_code else law
    claims = [] if steps else [(Task(formula.goal, law.induct, free=not spelt_out), False)]
    for task, is_safety in (*claims, *((Task(x), True) for x in _conditions(workspace, safety))):
        goal = task.goal
        goal = (
            goal if hinted else Goal(goal.variables, tidied(goal.premise), tidied(goal.conclusion))
        )
        task = task._replace(goal=goal, refutable=refutable)
        try:
            found = _found(workspace, proof.searches, task, hinted)
        except OutOfWork:
            return OpenGoal(search, task, is_safety, out_of_work=True)
        if not found:
            return OpenGoal(search, task, is_safety, out_of_work=False)
        search.keep(goal, found)
        used += found.used
        (proof.safety_parts if is_safety else proof.parts).append(goal)
        proof = proof if is_safety else proof._replace(method=found.plan.method)
    return proof
