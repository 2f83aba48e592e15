"""What rests on each lemma."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from laws._engine.language.law import Law
from laws._engine.prover.workers import Prover
from laws._engine.reader.formulas import is_axiom
from laws._engine.verdicts.citations import BadCitation, is_a_default_lemma, reasons_of


@dataclass
class Dependencies:
    used_by: dict[str, list[str]] = field(default_factory=dict)
    # This has the redundant citations of each law.
    unneeded: dict[str, list[str]] = field(default_factory=dict)
    # This has the clauses under each proved law.
    clauses: dict[str, list[str]] = field(default_factory=dict)
    # These are the lemmas that no theorem rests on.
    unused: list[str] = field(default_factory=list)
    # Some law other than a helper rests on each of these.
    needed: set[str] = field(default_factory=set)


def citations_in_doubt(law: Law, prover: Prover) -> list[Law]:
    """Return the citations of a proved law that its proof is tried without."""
    # A proof that goes index by index takes too long to try again without each citation.
    if not ((is_a_default_lemma(law) or law.uses) and prover.outcome(law).replay):
        return []
    # Definitions are cited a statement at a time, so a redundant clause is no finding. Nor is a
    # calculation, which is there to show the paper's own steps.
    cited = prover.judge.citations.cited_by(law)
    return [each for each in cited if not (is_axiom(each) or reasons_of(each))]


def is_a_helper(law: Law) -> bool:
    """Whether a law is there only to serve proofs."""
    paper = law.paper
    return not law.states and (not paper.helpers or bool(paper.part_with(law.path, paper.helpers)))


def dependencies(laws: Sequence[Law], prover: Prover) -> Dependencies:
    found = Dependencies()
    proved = [law for law in laws if prover.verdict(law).proof == "proved"]
    cited = {law: citations_in_doubt(law, prover) for law in proved}
    prover.prepare((law, each) for law, lemmas in cited.items() for each in lemmas)
    for law in proved:
        uses = prover.verdict(law).uses
        found.clauses[law.name] = [each.name for each in prover.judge.clauses_under(law)]
        for lemma in uses:
            found.used_by.setdefault(lemma.name, []).append(law.name)
        if redundant := [each.name for each in cited[law] if prover.outcome(law, each).closed]:
            found.unneeded[law.name] = redundant
    theorems = [law for law in laws if any(each.theorem for each in law.statements)]
    serving = set(theorems).union(*(_under(each, prover) for each in theorems))
    # Laws without a theorem of their paper's beside them are lemmas to nothing.
    with_theorems = {law.paper for law in theorems}
    found.unused = [x.name for x in proved if x not in serving and x.paper in with_theorems]
    stating = (law for law in laws if not is_a_helper(law))
    found.needed = {each.name for law in stating for each in _under(law, prover)}
    # The search itself rewrites with these.
    found.needed.update(each.name for each in prover.judge.citations.list_lemmas)
    return found


def _under(law: Law, prover: Prover) -> list[Law]:
    """Return what a proof rests on. One that does not close yet still needs what it cites."""
    if prover.verdict(law).proof == "proved":
        return prover.judge.rests_on(law)
    with suppress(BadCitation):
        return prover.judge.citations.below(law)
    return []
