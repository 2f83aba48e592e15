"""Take one law through its stages: read, search, certify, check and explain.

Nothing here is believed. The search may guess freely, since the kernel checks what it writes, and
the judge in `verdicts` says what that amounts to. schedule.py has what is tried and in what order,
and results.py is where a command comes in.
"""

from collections.abc import Sequence
from dataclasses import replace

from laws._engine.kernel.certificate import InvalidCertificate
from laws._engine.kernel.checking import check
from laws._engine.logic.smtlib import Assertion, standard_script
from laws._engine.logic.terms import Unsupported
from laws._engine.reader.formulas import formula_of
from laws._engine.verdicts.outcome import Outcome, Replay

from .certificates.certifier import Gap
from .certificates.laws import certified
from .explanations import outcomes
from .explanations.refusals import refusal_note
from .goals import OpenGoal, proof_of
from .misreadings import misread, misread_call
from .queries import OutOfWork
from .search import WrongHint
from .strategies.counterexamples import Refuted
from .workspace import Problem, Workspace

_LEAST_FOR_A_CALL = 20_000  # Below this, Z3 may stop before it has read the question.


def attempt(problem: Problem, *, keeps_obligations: bool = False) -> Outcome:
    workspace = Workspace(problem, formula_of(problem.law))
    try:
        outcome = _through_the_stages(workspace, keeps_obligations)
    except Unsupported as refusal:  # A recursion that is not shown to end is refused in this way.
        outcome = Outcome(False, refusal_note(refusal, problem.law.location), located=True)
    except OutOfWork:
        outcome = Outcome(False, "it ran out of work before its functions were shown to finish")
    except (WrongHint, Gap) as mistake:
        outcome = Outcome(False, str(mistake), located=True)
    except Refuted as found:
        outcome = Outcome(False, "Z3 found a counterexample", refuted=found.result)
    except InvalidCertificate as error:
        outcome = Outcome(False, f"the kernel rejects the proof that was found: {error}")
    workspace.solver.z3.close()
    return replace(
        outcome, used_default_lemmas=workspace.used_default_lemmas, tally=workspace.shared.tally
    )


def _through_the_stages(workspace: Workspace, keeps_obligations: bool) -> Outcome:
    proof = proof_of(workspace)
    if isinstance(proof, list):
        return outcomes.of_wrong_steps(workspace, proof)
    if isinstance(proof, OpenGoal):
        return outcomes.of_an_open_goal(workspace, proof)
    if workspace.problem.dropped:  # It was only asked whether a citation is redundant.
        return Outcome(True, proof.method)
    if wrong := misread_call(workspace):
        return misread(wrong)
    replay, asked = _replay(workspace), list[Sequence[Assertion]]()
    certificates, clauses = certified(workspace, proof)
    checked = [check(each, asked.append) for each in certificates]
    files = [*map(standard_script, asked)] if keeps_obligations else []
    outcome = outcomes.of_a_proof(workspace, proof)
    return replace(outcome, checked=checked, clauses=clauses, obligations=files, replay=replay)


def _replay(workspace: Workspace) -> Replay | None:
    """A call that fails uses all that it is given, and one that succeeds seldom needs more."""
    most = max(_LEAST_FOR_A_CALL, 2 * workspace.solver.most_work)
    return None if workspace.methods.pointwise else Replay(sorted(workspace.methods.taken), most)
