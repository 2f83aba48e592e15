"""Group lost proofs by their cause, so that a report can say each cause once."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from laws._engine.checker.result import Result
from laws._engine.language import blame
from laws._engine.language.law import Law
from laws._engine.verdicts.judge import Judge


@dataclass
class Loss:
    """A function whose clauses pass their tests, and are no longer proved of its code."""

    function: str
    clause: Law
    why: str
    resting: list[Result] = field(default_factory=list)  # These laws lose their proofs with it.


def losses(judge: Judge, lost: Sequence[tuple[Law, Result]]) -> list[Loss]:
    """Return the functions to blame for lost proofs, each with those that it accounts for."""
    behind = {law: _functions_behind(judge.fallen_under(law)) for law, _ in lost}
    suspects = set[str]().union(*behind.values())
    unproved: dict[str, Loss] = {}
    for clause in judge.citations.axioms:
        name = str(clause.defines)
        if name in suspects and not clause.excuse and (why := judge.why_not_of_the_model(clause)):
            unproved.setdefault(name, Loss(name, clause, why))
    causes = [unproved[name] for name in blame.causes(unproved)]
    for loss in causes:
        loss.resting = [result for law, result in lost if loss.function in behind[law]]
    return [each for each in causes if each.resting]


def _functions_behind(clauses: Sequence[Law]) -> set[str]:
    functions = {str(each.defines) for each in clauses}
    return functions.union(*map(blame.under, functions))
