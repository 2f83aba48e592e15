"""Group lost proofs by their cause, so that a report can say each cause once."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from laws._engine.checker.result import Result
from laws._engine.language import blame
from laws._engine.language.law import Law
from laws._engine.language.subject import subject
from laws._engine.verdicts.judge import Judge


@dataclass
class Loss:
    """A function whose clauses pass their tests, and are no longer proved of its code."""

    function: str
    clause: Law
    why: str
    resting: list[Result] = field(default_factory=list)  # what is lost with it


def losses(judge: Judge, lost: Sequence[tuple[Law, Result]]) -> list[Loss]:
    """Return the functions to blame for lost proofs, each with those that it accounts for."""
    fallen = {law: judge.fallen_under(law) for law, _ in lost}
    suspects = {str(each.defines) for clauses in fallen.values() for each in clauses}
    suspects.update(*map(blame.under, list(suspects)))
    unproved: dict[str, Loss] = {}
    for clause in judge.citations.axioms:
        name = str(clause.defines)
        excused = not subject().syllabus.only_tested.keys().isdisjoint((name, clause.name))
        if name in suspects and not excused and (why := judge.why_not_of_the_model(clause)):
            unproved.setdefault(name, Loss(name, clause, why))
    causes = {name: unproved[name] for name in blame.causes(unproved)}
    for law, result in lost:
        for each in _accounting_for(fallen[law], causes):
            each.resting.append(result)
    return [each for each in causes.values() if each.resting]


def _accounting_for(clauses: Sequence[Law], causes: Mapping[str, Loss]) -> list[Loss]:
    functions = {str(each.defines) for each in clauses}
    functions.update(*map(blame.under, list(functions)))
    return [loss for name, loss in causes.items() if name in functions]
