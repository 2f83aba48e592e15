"""Which failures of a red run to show in full, so that it fits on a screen."""

from collections.abc import Sequence
from typing import NamedTuple

from laws._engine.checker.result import Result
from laws._engine.language import blame
from laws._engine.language.library import library

_MOST_IN_FULL = 3  # Each takes some fifteen lines.


class LeadingFailures(NamedTuple):
    shown: list[Result]
    causes: dict[str, Result]  # Each function to blame comes with a clause that it breaks.


def leading_failures(
    failed: Sequence[Result], replaced: Sequence[str] = (), *, brief: bool
) -> LeadingFailures:
    """Return all the failures, or with `brief`, a few that nothing else explains.

    `replaced` has the functions of someone's implementation, each after those that it builds on.
    """
    if replaced:
        clauses = [each for name in replaced for each in failed if each.defines == name]
        return LeadingFailures(clauses or list(failed[:_MOST_IN_FULL]), {})
    if not brief:
        return LeadingFailures(list(failed), {})
    laws = {(law.name, law.location): law for law in library()}
    broken = {x.defines for x in failed if x.defines and (x.name, x.location) in laws}
    by_cause = {x: [each for each in failed if each.defines == x] for x in blame.causes(broken)}
    causes = {name: clauses[0] for name, clauses in by_cause.items()}

    def is_explained(result: Result) -> bool:
        law = laws.get((result.name, result.location))
        return bool(law and (law.defines or not broken.isdisjoint(blame.reached_by(law))))

    apart = [each for each in failed if not is_explained(each)]
    further = [each for clauses in by_cause.values() for each in clauses[1:]]
    return LeadingFailures([*causes.values(), *apart, *further][:_MOST_IN_FULL], causes)


def blaming(function: str, clause: Result) -> str:
    return f"The cause is {blame.location_of(function)}, which breaks its clause {clause.name}."
