"""Put a proof, or the goal that was left open, into words."""

import textwrap
from collections.abc import Hashable, Iterable, Sequence
from contextlib import suppress
from itertools import islice

from laws._engine.language.law import Law
from laws._engine.language.library import is_in_the_library
from laws._engine.logic import terms
from laws._engine.logic.symbols import Finishes, Op
from laws._engine.logic.terms import Term
from laws._engine.reader.formulas import Goal, formula_of
from laws._engine.verdicts.outcome import Outcome

from ..cases import Stuck
from ..goals import OpenGoal, Proof
from ..lemmas.built_in import LEMMAS
from ..queries import OutOfWork
from ..search import Search, Task
from ..simplification.case_splitting import stuck_parts
from ..strategies.induction import likely_plans
from ..strategies.lemma_discovery import Discovery
from ..strategies.loop_invariants import ByPremise
from ..strategies.rewriting import without_induction
from ..theory.operations import functions_in
from ..workspace import Workspace
from .missing_lemmas import as_a_law
from .notation import Shown

_MOST_GIVEN, _WIDTH = 4, 110  # so that an open goal takes a few lines of a screen
_MOST_GUESSES = 3  # of a missing lemma; each may cost a full check
_FOR_THE_REPORT = 1 / 25  # of the allowance, to find which part of a case is the one left open


def _invariants(proof: Proof, shown: Shown) -> list[str]:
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
    shown, search = Shown(workspace.theory, workspace.formula), proof.searches[0]
    under = search.under([*proof.used, *workspace.used_on_the_side])
    lemmas = [*_about_its_own(workspace, proof.used), *(x for x in search.proved if x in under)]
    return Outcome(
        True,
        proof.method + (", unbounded" if workspace.formula.unbounded else ""),
        used=[
            x.name for x in under if isinstance(x, Law) and (is_in_the_library(x) or x in LEMMAS)
        ],
        lemmas=[shown.lines([x.claim])[0] for x in lemmas],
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


def of_an_open_goal(workspace: Workspace, left: OpenGoal) -> Outcome:
    problem, formula, goal = workspace.problem, workspace.formula, left.task.goal
    workspace.solver.allowance = problem.allowance * _FOR_THE_REPORT
    counted, failing = any(len(each.source) != 1 for each in formula.loops), None
    with suppress(OutOfWork):
        failing = None if problem.dropped or counted else _failing_case(left.search, left.task)
    label, ways = failing or ("", [Stuck((goal.premise,), goal.conclusion)])
    note = f"induction leaves open {label}" if label else "rewriting does not close it"
    note = "no invariant of its loops was found that gives it" if counted else note
    note = "it is not shown that nothing raises and every call returns" if left.safety else note
    name, names = f"{problem.law.name}_lemma", workspace.theory.names
    laws = (as_a_law(name, x, formula, names) for x in left.search.notes(Discovery).wanted)
    return Outcome(
        False,
        note + (", within the work allowed" if left.out_of_work else ""),
        open_goal=_open_case(ways, Shown(workspace.theory, formula), whole_loops=counted),
        missing_lemmas=[*filter(None, laws)][:_MOST_GUESSES],
    )


def _open_case(ways: Sequence[Stuck], shown: Shown, *, whole_loops: bool) -> str:
    """Return a goal, and then the hypotheses that bear on it most, one to a line.

    Of several `ways` to put it, the first is taken that fits in full, or else the shortest.
    """
    texts: list[tuple[int, int, list[str]]] = []
    for each in ways:
        parts = list(dict.fromkeys(x for claim in each.plain for x in terms.conjuncts(claim)))
        parts = [x for x in parts if not any(isinstance(op, Finishes) for op in _calls(x))]
        calls = _calls(each.goal)
        chosen = sorted(parts, key=lambda x: (-len(_calls(x) & calls), terms.size(x)))[:_MOST_GIVEN]
        first, *rest = shown.lines([each.goal, *chosen], whole_loops=whole_loops)
        more = [f"and {len(parts) - len(chosen)} more"] if len(parts) > len(chosen) else []
        lines = [first, *(f"given {x}" for x in rest), *more]
        fits = not more and max(map(len, lines)) <= _WIDTH
        texts.append((0 if fits else len("".join(lines)), len(texts), lines))
    wrapper = textwrap.TextWrapper(_WIDTH, subsequent_indent="    ", break_long_words=False)
    return "\n".join(map(wrapper.fill, min(texts)[-1]))


def _calls(claim: Term) -> set[Op]:
    return {x.op for x in terms.subterms(claim) if terms.is_function(x) and x.op != "length"}
