"""Write the certificates of one law, whose exported theorems are just what the judge asks for."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import NamedTuple, cast

from laws._engine.kernel.certificate import Certificate
from laws._engine.language.law import Law
from laws._engine.logic.definitions import Definition
from laws._engine.logic.terms import Term
from laws._engine.reader.formulas import is_axiom

from ..cases import Use
from ..goals import Proof
from ..search import Search
from ..workspace import Workspace
from .certifier import Certifier


class Certified(NamedTuple):
    certificates: list[Certificate]
    clauses: list[str]  # The certificates assume these clauses.


def certified(workspace: Workspace, proof: Proof) -> Certified:
    law, formula, clauses = workspace.problem.law, workspace.formula, dict[str, None]()
    steps = replace(formula.every_step, premise=workspace.as_a_lemma(law).premise)

    def citation(key: Hashable) -> tuple[Term, Sequence[Definition]]:
        cited = key if isinstance(key, Law) else workspace.clauses[cast(Term, key)]
        clauses.update({cited.name: None} if is_axiom(cited) else {})
        return workspace.as_a_lemma(cited).claim, workspace.definitions(cited)

    # The search's choices are made by now, and what is left is never to fail for want of work.
    workspace.solver.allowance = math.inf
    helper = Search(workspace.shared, {}, workspace.rules(()))
    parts: list[Use] = [(each, {}) for each in proof.parts]
    first, second = Certifier(helper, citation), Certifier(helper, citation)
    first.define_all(workspace.definitions(law))
    first.export(workspace.as_a_lemma(law), parts)
    first.export(proof.safety, [(x, {}) for x in proof.safety_parts])
    if formula.steps:
        first.export(steps, parts)
    if assumed := workspace.hypotheses(law):  # They may cite the first certificate.
        second.export(formula.goal, [(law, {}), *assumed])
        second.cite(steps.claim, workspace.definitions(law))
        second.export(formula.every_step, [(steps, {}), *assumed])
    return Certified([each.entries for each in (first, second) if each.entries], list(clauses))
