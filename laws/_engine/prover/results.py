"""Prove laws that have been tested, and note the verdicts in their results."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from laws._engine.checker.profiles import PROFILES, Profile
from laws._engine.checker.result import Result
from laws._engine.checker.subprocess import check_in_subprocesses
from laws._engine.language.law import Law
from laws._engine.processes.progress import progress
from laws._engine.reader.formulas import is_axiom
from laws._engine.verdicts.citations import Citations, must_be_proved
from laws._engine.verdicts.judge import Judge

from .efforts import ALLOWANCE
from .explanations.losses import Loss, losses
from .explanations.missing_lemmas import first_that_holds
from .workers import Prover

# Few small cases, and all the long ones.
_FOR_CLAUSES = replace(PROFILES["default"], budget=PROFILES["quick"].budget, examples=0)


class Proofs(NamedTuple):
    prover: Prover  # The prover remembers its work.
    # These fail their tests, or have a proof that is required and lost, or wrongly written.
    failed: list[Result]
    losses: list[Loss]  # These are the functions with clauses that account for some of those.
    # For each law that lost its proof, this names the law whose failure is the cause.
    causes: dict[str, str]
    # This says whether the papers of all the laws that fail ask for brief reports.
    brief: bool = False


def _note_verdict(judge: Judge, law: Law, result: Result, model: object) -> None:
    verdict = judge.verdict(law)
    result.proof, result.proof_note = verdict.proof, verdict.note
    result.uses = [each.name for each in verdict.uses]
    if outcome := verdict.outcome:
        result.lemmas, result.invariants = outcome.lemmas, outcome.invariants
        result.open_goal, result.advice = outcome.open_goal, outcome.advice
        result.wrong_steps = outcome.wrong_steps
        result.missing_lemma = first_that_holds(outcome.missing_lemmas, law, model)
    if is_axiom(law):
        result.clause_note = judge.why_only_tested(law)
        result.clause = "tested" if result.clause_note else "proved"
    if verdict.proof == "proved":
        result.assumes = [each.name for each in judge.assumes(law)]


def unreported_crashes(
    prover: Prover, results: Sequence[Result], failed: Sequence[Result]
) -> list[Result]:
    """Note each crash of the prover in its law's result, and return those not among `failed`."""
    named, found = {(x.name, x.location): x for x in (*results, *failed)}, []
    for law, outcome in prover.crashes.items():
        result = named.get((law.name, law.location)) or replace(Result.blank(law), status="holds")
        result.proof, result.proof_note, result.crash = None, outcome.note, outcome.crash
        found += [] if result in failed else [result]
    return found


def _skipped_but_required(
    laws: Sequence[Law], tested: Collection[Law], strict: bool
) -> list[Result]:
    skipped = (x for x in laws if x not in tested)
    note = "its proof is required, and it was skipped"
    asked = (x for x in skipped if must_be_proved(x) or (strict and not x.excuse))
    return [replace(Result.blank(x), status="holds", proof_note=note) for x in asked]


def prove_all(
    laws: Sequence[Law],
    results: Sequence[Result],
    profile: Profile,
    allowance: int = ALLOWANCE,
    *,
    unselected: Sequence[Law] = (),
    keeps_obligations: bool = False,
    model: object = None,
    replaced: Mapping[str, Sequence[Law]] | None = None,
    cache: Path | None = None,
    strict: bool = False,
) -> Proofs:
    """Prove `laws`. One without a result was skipped, and nothing may rest on it.

    A law in `unselected` is proved only if one of them cites it. A `model` is someone's own, and
    `replaced` has the laws that compare its functions with the reference's. With `strict`, each of
    `laws` that has no excuse must be proved.
    """
    named = {each.name: each for each in results}
    tested = {law: named[law.name] for law in laws if law.name in named}
    passed = [law for law, result in tested.items() if result.status == "holds"]
    prover = Prover(
        Citations([*laws, *unselected]),
        set(laws) - set(passed),
        allowance,
        keeps_obligations=keeps_obligations,
        replaced=replaced,
        cache=cache,
    )
    with progress("proofs", len(passed)) as step:
        prover.prepare([(law, None) for law in passed], step)
    judge = prover.judge
    closed = [law for law in passed if not judge.verdict(law).broken]
    clauses = dict.fromkeys(each for law in closed for each in judge.clauses_under(law))
    axioms = [] if profile.clause_lengths else list(filter(judge.why_only_tested, clauses))
    untried = [x for x in clauses if x not in tested or x in axioms]
    tried = zip(untried, check_in_subprocesses(untried, _FOR_CLAUSES, model=model), strict=True)
    doubted = {clause: result for clause, (result, _) in tried if result.status != "holds"}
    prover.judge = judge = judge.doubting(doubted)
    failed = [result for clause, result in doubted.items() if clause not in tested]
    for clause in (x for x in clauses if x not in tested and x not in doubted):
        if (verdict := judge.verdict(clause)).proof == "unproved":
            failed.append(replace(Result.blank(clause), status="holds", proof_note=verdict.note))
    for law, result in tested.items():
        verdict = judge.verdict(law)
        outcome = verdict.outcome
        if refuted := doubted.get(law) or (outcome and outcome.refuted):
            for key in ("status", "counterexample", "explanation", "raised", "pin"):
                setattr(result, key, getattr(refuted, key))
        _note_verdict(judge, law, result, model)
        result.required = must_be_proved(law) or (strict and not (law.excuse or is_axiom(law)))
        missing = verdict.proof == "unproved" and (result.required or is_axiom(law))
        if result.failed or verdict.broken or missing:
            failed.append(result)
    known = {law.name: law for law in (*clauses, *tested)}
    lost = [(known[each.name], each) for each in failed if each.status == "holds"]
    failed += unreported_crashes(prover, results, failed) + _skipped_but_required(
        laws, tested, strict
    )
    causes = {law.name: x.name for law, _ in lost if (x := judge.verdict(law).cause)}
    brief = all(known[each.name].paper.brief for each in failed if each.name in known)
    return Proofs(prover, failed, losses(judge, lost), causes, brief)
