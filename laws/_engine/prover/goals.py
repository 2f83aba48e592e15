"""Split a law into goals, and search for a proof of each: its claim or steps, and its safety."""

from collections.abc import Hashable, Iterator
from typing import NamedTuple

from laws._engine.logic import terms
from laws._engine.logic.terms import TRUE
from laws._engine.reader.formulas import Goal
from laws._engine.reader.hints import applications_of
from laws._engine.verdicts.citations import is_a_default_lemma

from .calculations import WrongStep, checked_steps
from .cases import Found
from .hints import apply_lemmas, bridges_for, calls_to_follow, lemma_at
from .lemmas.built_in import LEMMAS
from .loops.stated_invariants import stated_invariants
from .queries import OutOfWork
from .search import Purpose, Search, Task
from .simplification.normal_forms import tidied
from .workspace import Workspace


class Proof(NamedTuple):
    method: str
    parts: list[Goal]  # These are the proved goals from which the law's claim follows.
    safety: Goal
    safety_parts: list[Goal]  # It follows from these goals that nothing in the law raises.
    used: list[Hashable]  # The proof uses these, beyond what the law cites.
    searches: list[Search]


class OpenGoal(NamedTuple):
    search: Search
    task: Task
    safety: bool
    out_of_work: bool


def _conditions(workspace: Workspace, safety: Goal) -> Iterator[Goal]:
    for claim in terms.conjuncts(workspace.theory.simplified(safety.conclusion)):
        premise, claim = claim.args if claim.op == "=>" else (TRUE, claim)
        yield Goal(safety.variables, terms.conjunction([safety.premise, premise]), claim)


def _found(workspace: Workspace, searches: list[Search], task: Task, hinted: bool) -> Found | None:
    problem, search = workspace.problem, searches[0]
    found = search.prove(Purpose.STATED_INVARIANTS, task) if task.by_invariants else None
    found = found or search.prove(Purpose.HINTED if hinted else Purpose.UNHINTED, task)
    if not found and hinted and problem.law.uses is None and not problem.dropped:
        # A default lemma is first tried with no lemmas, which is far quicker.
        searches.append(wider := workspace.search_without_hints())
        found = wider.prove(Purpose.UNHINTED, task._replace(free=True))
        search.learn(wider.proved)
    return found


def _search_with_hints(workspace: Workspace) -> Search:
    problem, formula = workspace.problem, workspace.formula
    law, citations = problem.law, problem.citations
    applied = {lemma for lemma, _ in workspace.applied} - {*citations.resolve(law, law.uses or ())}
    cited = [x for x in workspace.cited if x not in applied]
    if is_a_default_lemma(law):
        search = workspace.search(cited, both_ways=law.uses is not None)
    else:
        search = workspace.search(cited, both_ways=True, besides=citations.list_lemmas)
    if not formula.steps:
        instances, bridges = (
            apply_lemmas(search, workspace.applied),
            bridges_for(workspace, search, cited),
        )
        bridges.view_all(formula.definitions)
        bridges.join([formula.goal.conclusion, *instances], formula.goal.premise)
    return search


def proof_of(workspace: Workspace) -> Proof | OpenGoal | list[WrongStep]:
    law, formula, proofs = workspace.problem.law, workspace.formula, workspace.shared.proofs
    workspace.define_its_functions()
    along = calls_to_follow(workspace)
    for lemma, definitions in applications_of(law):
        workspace.define(definitions)
        workspace.applied += [lemma_at(workspace, lemma)] * (
            lemma.law is not workspace.problem.dropped
        )
    workspace.shared.invariants = stated_invariants(workspace.shared)
    checked = checked_steps(workspace)
    if wrong := [x for x in checked if isinstance(x, WrongStep)]:
        return wrong
    steps, spelt_out = [x for x in checked if isinstance(x, Goal)], is_a_default_lemma(law)
    hinted = spelt_out or law.uses is not None
    search = _search_with_hints(workspace) if hinted else workspace.search_without_hints()
    search.learn(workspace.on_the_side.proved)
    # Only what a lemma of the library claims is cited, and never that it raises nothing.
    safety = Goal((), TRUE, TRUE) if law in LEMMAS else formula.safety
    used: list[Hashable] = [
        x for each in steps for x in proofs[each].used if type(x) is Goal or x in LEMMAS
    ]
    proof = Proof(
        f"calculation in {len(steps)} step{'s' * (len(steps) != 1)}",
        steps,
        safety,
        [],
        used,
        [search],
    )
    refutable = None if spelt_out or law in LEMMAS or law.reads_the_code else law
    induct = law.induct if isinstance(law.induct, str) and not along else None
    main = Task(
        formula.goal, induct, not spelt_out, along=along, by_invariants=bool(law.invariants)
    )
    claims = [] if steps else [(main, False)]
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
