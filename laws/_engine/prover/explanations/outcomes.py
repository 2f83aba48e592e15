"""Put a proof, or the goal that was left open, into words."""

import textwrap
from collections.abc import Hashable, Iterable, Sequence
from contextlib import suppress
from itertools import islice
from typing import Any

from laws._engine.language.law import Law
from laws._engine.language.library import is_in_the_library
from laws._engine.logic import terms
from laws._engine.logic.definitions import SAFE
from laws._engine.logic.matching import match
from laws._engine.logic.symbols import Finishes, Op
from laws._engine.logic.terms import Term
from laws._engine.reader.formulas import Goal, formula_of
from laws._engine.reader.scopes import location_of
from laws._engine.verdicts.outcome import Outcome

from ..calculations import WrongStep
from ..cases import Stuck, Use, at_values
from ..efforts import SCREENING
from ..goals import OpenGoal, Proof
from ..instantiation.triggers import premise_and_claim
from ..lemmas.built_in import LEMMAS
from ..queries import OutOfWork
from ..search import Search, Task
from ..simplification.case_splitting import stuck_parts
from ..simplification.normal_forms import tidied
from ..strategies.induction import likely_plans
from ..strategies.lemma_discovery import Discovery
from ..strategies.loop_invariants import ByPremise
from ..strategies.rewriting import without_induction
from ..theory.operations import functions_in
from ..workspace import Workspace
from .missing_lemmas import as_a_law
from .notation import GoalPrinter

_MOST_GIVEN, _WIDTH = 4, 110  # An open goal should take only a few lines of a screen.
_MOST_GUESSES = 3  # Each guess at a missing lemma may cost a full check.
# This share of the allowance goes on finding which part of a case is left open.
_FOR_THE_REPORT = 1 / 25


def _invariants(proof: Proof, shown: GoalPrinter) -> list[str]:
    """Return them as text. Bounds are many and say little, so they share the last line."""
    found = (x for search in proof.searches for x in search.notes(ByPremise).values())
    texts = {shown.lines([x])[0]: x.op == "<=" for each in found for x in each.used}
    bounds = ", ".join(x for x in texts if texts[x])
    return [x for x in texts if not texts[x]] + ([bounds] if bounds else [])


def _about_its_own(workspace: Workspace, used: Iterable[Hashable]) -> list[Goal]:
    """Return the library's lemmas about a user's function that is just like a built-in."""
    own, names = {x.function.__name__ for x in workspace.formula.probes}, workspace.theory.names
    goals = (formula_of(x).goal for x in LEMMAS if x in used)
    return [x for x in goals if any(names.get(op) in own for op in functions_in(x.claim))]


def of_a_proof(workspace: Workspace, proof: Proof) -> Outcome:
    shown, search = GoalPrinter(workspace.theory, workspace.formula), proof.searches[0]
    under = search.under([*proof.used, *workspace.used_on_the_side])
    lemmas = [*_about_its_own(workspace, proof.used), *(x for x in search.proved if x in under)]
    texts = [shown.lines([x.claim])[0] for x in lemmas]
    return Outcome(
        True,
        proof.method + (", unbounded" if workspace.formula.unbounded else ""),
        used=[
            x.name for x in under if isinstance(x, Law) and (is_in_the_library(x) or x in LEMMAS)
        ],
        # Some only say that a comprehension is the list that it is shown as.
        lemmas=[x for x in texts if x.partition(" = ")[0] != x.partition(" = ")[2]],
        invariants=_invariants(proof, shown),
    )


def _failing_case(search: Search, task: Task) -> tuple[str, list[Stuck]] | None:
    """Return the case at which the likeliest plan failed: what is left of it, and the whole."""
    for plan in (*likely_plans(task, search.theory), *without_induction(task)):
        if case := search.open_cases.get((task.goal, plan.method)):
            parts = stuck_parts(case, search.simplifier())
            with suppress(OutOfWork):
                parts = [*islice(search.stuck(case), 1)] or parts
            return case.label, [*parts[:1], case.whole]
    return None


def _unmet_premises(workspace: Workspace, applied: Sequence[Use]) -> list[str]:
    """Return the lemmas whose premises hold on no input that is tried, at the arguments given."""
    goal, found = workspace.formula.goal, []
    for lemma, values in applied:
        premise, _ = premise_and_claim(at_values(lemma, values))
        if isinstance(lemma, Law) and set(goal.variables).issuperset(terms.variables_of(premise)):
            samples = workspace.shared.sampler.meeting(goal.variables, goal.premise)
            found += [lemma.name] if samples.rows and not samples.where(premise).rows else []
    return [f"the arguments of {name}.at(…) never meet its premise" for name in found]


def _described(workspace: Workspace, step: WrongStep, shown: GoalPrinter) -> dict[str, Any]:
    left, right = shown.lines(step.equation.args)
    found = {
        "step": step.number,
        "note": step.note,
        "left": left,
        "right": right,
        "open_goal": None,
    }
    if step.left_open and (plan := step.left_open[1].plan):
        search, [case] = step.left_open[0], plan.cases
        workspace.solver.allowance = workspace.problem.allowance * _FOR_THE_REPORT
        ways = [case.whole]
        with suppress(OutOfWork):
            ways = [*stuck_parts(case, search.simplifier())[:1], *ways]
            ways = [*islice(search.stuck(case), 1), *ways[1:]]
        found["open_goal"] = _open_case([x for x in ways if shown.can_show(x.goal)] or ways, shown)
    return found


def of_wrong_steps(workspace: Workspace, steps: Sequence[WrongStep]) -> Outcome:
    if workspace.problem.dropped:
        return Outcome(False, steps[0].note)
    shown = GoalPrinter(workspace.theory, workspace.formula)
    described = [_described(workspace, each, shown) for each in steps]
    workspace.solver.allowance = workspace.problem.allowance
    unmet = _unmet_premises(workspace, [x for each in steps for x in each.applied])
    goals = [x["open_goal"] for x in described if x["open_goal"]]
    advice = "cite a law that gives the step, or give its arguments with lemma.at(…)"
    return Outcome(
        False,
        "; ".join([*(each.note for each in steps), *unmet]),
        open_goal=next(iter(goals), None),
        advice=advice if goals else "write by() there, or cite a law that gives the step",
        wrong_steps=described,
    )


def _where_it_may_raise(workspace: Workspace, goal: Goal) -> str | None:
    """Return the line that is likeliest to be why a claim of safety is open."""
    theory, solver, found = workspace.theory, workspace.solver, list[tuple[bool, str]]()
    doubted = {
        x.original.owner
        for x in theory.admitted.values()
        if not x.total or x.original.name.startswith(SAFE)
    }
    for risk in workspace.formula.risks:
        claim, location = theory.simplified(risk.claim), location_of(risk.node)
        is_direct = set(goal.variables).issuperset(terms.variables_of(claim))
        is_a_call = any(isinstance(x.op, Finishes) for x in terms.subterms(claim))
        if location and terms.is_ground(claim) and not is_a_call:
            if is_direct and solver.follows(goal.claim, [claim], SCREENING):
                return location
            if not is_direct and not solver.follows(claim, [], SCREENING):
                found.append((risk.function not in doubted, location))
    return min(found, key=lambda x: x[0])[1] if found else None


def _is_the_goal(lemma: Goal, goal: Goal) -> bool:
    claim = tidied(goal.conclusion)
    turned = claim.over(claim.args[::-1]) if claim.op == "=" else claim
    own = tidied(lemma.conclusion)
    return any(match(own, x, {}, {}) and match(x, own, {}, {}) for x in (claim, turned))


def _about_invariants(workspace: Workspace, search: Search, shown: GoalPrinter) -> tuple[str, str]:
    """Return why its loops stand in the way of a law, and how to go on."""
    for each in search.notes(ByPremise).values():
        for claim, hint in each.unkept().items():
            [text] = shown.lines([claim])
            note = f"{hint} holds on the runs tried, but is not shown to hold on all: {text}"
            return note, "add to the invariant what makes a turn keep it, or name a lemma in uses="
    if workspace.problem.law.invariants:
        return (
            "its invariants do not give it",
            "state more in invariants=, or name a lemma in uses=",
        )
    function = next((x.function for x in workspace.formula.loops if x.function), "FUNCTION")
    advice = f"say what holds before each turn: invariants={{{function}: lambda …: …}}"
    return "no invariant of its loops was found that gives it", advice


def of_an_open_goal(workspace: Workspace, left: OpenGoal) -> Outcome:
    problem, formula, goal = workspace.problem, workspace.formula, left.task.goal
    workspace.solver.allowance, shown = (
        problem.allowance * _FOR_THE_REPORT,
        GoalPrinter(workspace.theory, formula),
    )
    by_loops = any(len(each.source) != 1 for each in formula.loops) or left.task.by_invariants
    failing, whole = None, Stuck((goal.premise,), goal.conclusion)
    with suppress(OutOfWork):
        skips = problem.dropped or (by_loops and not left.task.along)
        failing = None if skips else _failing_case(left.search, left.task)
    label, ways = failing or ("", [whole])
    note = f"induction leaves open {label}" if label else "rewriting does not close it"
    advice = "state a stronger law that gives this and name it in uses=, or try induct=FUNCTION"
    ways = [x for x in ways if shown.can_show(x.goal)]
    if (by_loops or not ways) and not left.task.along:
        note, advice = _about_invariants(workspace, left.search, shown)
    elif any(each.function for each in formula.loops) and not left.task.along:
        _, advice = _about_invariants(workspace, left.search, shown)
    workspace.solver.allowance, location, unmet = problem.allowance, None, list[str]()
    with suppress(OutOfWork):
        unmet = [] if problem.dropped else _unmet_premises(workspace, workspace.applied)
        location = _where_it_may_raise(workspace, goal) if left.safety else None
    if left.safety:
        note = "it is not shown that nothing raises and every call returns"
        note += f"; it may raise at {location}" if location else ""
        advice = "state a law that rules this out and name it in uses=, or add a premise"
    name, names = f"{problem.law.name}_lemma", workspace.theory.names
    wanted = (x for x in left.search.notes(Discovery).wanted if not _is_the_goal(x, goal))
    return Outcome(
        False,
        "; ".join([note + (", within the work allowed" if left.out_of_work else ""), *unmet]),
        open_goal=_open_case(ways or [whole], shown),
        advice=advice,
        missing_lemmas=[*filter(None, (as_a_law(name, x, formula, names) for x in wanted))][
            :_MOST_GUESSES
        ],
        located=bool(location or problem.law.invariants),
    )


def _open_case(ways: Sequence[Stuck], shown: GoalPrinter) -> str:
    """Return a goal, and then the hypotheses that bear on it most, one to a line.

    Of several `ways` to put it, the first is taken that fits in full, or else the shortest.
    """
    texts: list[tuple[int, int, list[str]]] = []
    for each in ways:
        parts = list(dict.fromkeys(x for claim in each.plain for x in terms.conjuncts(claim)))
        parts = [x for x in parts if not any(isinstance(op, Finishes) for op in _calls(x))]
        parts = list(filter(shown.can_show, parts))
        calls = _calls(each.goal)
        chosen = sorted(parts, key=lambda x: (-len(_calls(x) & calls), terms.size(x)))[:_MOST_GIVEN]
        first, *rest = shown.lines([each.goal, *chosen])
        more = [f"and {len(parts) - len(chosen)} more"] if len(parts) > len(chosen) else []
        lines = [first, *(f"given {x}" for x in rest), *more]
        fits = not more and max(map(len, lines)) <= _WIDTH
        texts.append((0 if fits else len("".join(lines)), len(texts), lines))
    wrapper = textwrap.TextWrapper(_WIDTH, subsequent_indent="    ", break_long_words=False)
    return "\n".join(map(wrapper.fill, min(texts)[-1]))


def _calls(claim: Term) -> set[Op]:
    return {x.op for x in terms.subterms(claim) if terms.is_function(x) and x.op != "length"}
