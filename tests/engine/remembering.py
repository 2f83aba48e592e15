"""Prove the catalogue and the built-in lemmas once, for all the tests that only rest on them."""

import shutil
from dataclasses import replace

from laws._engine.prover.proof_cache import ProofCache
from laws._engine.prover.workers import Prover, is_shipped
from tests.engine.paths import ROOT
from tests.engine.tracing import untraced


def seeded(folder):
    """Start from what `tox -e catalogue` has proved, if it has run. Tests write to a copy."""
    folder.mkdir(exist_ok=True)
    for each in ROOT.glob(".laws_cache/*.json"):
        shutil.copy(each, folder)
    return folder


class _OfOurLemmas(ProofCache):
    def recalled(self, problem, attempt):
        if not is_shipped(problem.law):
            return attempt(problem)
        with untraced():  # so that coverage does not depend on what was remembered
            return super().recalled(problem, attempt)


def prover_with_lemmas(folder, *arguments, **options):
    """Return a prover that searches afresh for a test's own laws, and only for those."""
    prover = Prover(*arguments, **options)
    prover._proof_cache = _OfOurLemmas(folder)
    return prover


class _WriteOnly(ProofCache):
    def recalled(self, problem, attempt):
        outcome = attempt(problem)
        super().recalled(problem, lambda _: replace(outcome, obligations=[]))
        return outcome


def prover_that_shares(folder, *arguments, **options):
    """Return a prover that searches afresh for every law, and leaves its proofs for others."""
    prover = Prover(*arguments, **options)
    prover._proof_cache = _WriteOnly(folder)
    return prover
