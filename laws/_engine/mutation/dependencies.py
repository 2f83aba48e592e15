"""What rests on each lemma."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from laws._engine.language.law import Law
from laws._engine.language.subject import subject
from laws._engine.prover.workers import Prover
from laws._engine.reader.formulas import is_axiom
from laws._engine.verdicts.citations import must_be_proved


@dataclass
class Dependencies:
    used_by: dict[str, list[str]] = field(default_factory=dict)
    unneeded: dict[str, list[str]] = field(default_factory=dict)  # citations, by citing law
    clauses: dict[str, list[str]] = field(default_factory=dict)  # under each proved law
    unused: list[str] = field(default_factory=list)  # lemmas that no theorem rests on
    needed: set[str] = field(default_factory=set)  # what any law but a helper rests on


def citations_in_doubt(law: Law, prover: Prover) -> list[Law]:
    """Return the citations of a proved law that its proof is tried without."""
    # A proof that goes place by place takes too long to try again without each citation.
    if not ((must_be_proved(law) or law.uses) and prover.outcome(law).replay):
        return []
    # Definitions are cited a statement at a time, so a spare clause is no finding.
    return [each for each in prover.judge.citations.cited_by(law) if not is_axiom(each)]


def dependencies(laws: Sequence[Law], prover: Prover) -> Dependencies:
    found, syllabus = Dependencies(), subject().syllabus
    proved = [law for law in laws if prover.verdict(law).proof == "proved"]
    cited = {law: citations_in_doubt(law, prover) for law in proved}
    prover.prepare((law, each) for law, lemmas in cited.items() for each in lemmas)
    for law in proved:
        uses = prover.verdict(law).uses
        found.clauses[law.name] = [each.name for each in prover.judge.clauses_under(law)]
        for lemma in uses:
            found.used_by.setdefault(lemma.name, []).append(law.name)
        if spare := [each.name for each in cited[law] if prover.outcome(law, each).closed]:
            found.unneeded[law.name] = spare
    theorems = [law for law in proved if not syllabus.theorems.isdisjoint(law.states)]
    serving = set(theorems).union(*map(prover.judge.rests_on, theorems))
    found.unused = [
        law.name
        for law in proved
        if law.in_catalogue and law not in serving and syllabus.lemmas >= set(law.states)
    ]
    stating = (law for law in proved if not law.is_a_helper)
    found.needed = {each.name for law in stating for each in prover.judge.rests_on(law)}
    found.needed.update(syllabus.simplifying)  # the search itself rewrites with these
    return found
