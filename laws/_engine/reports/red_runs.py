"""Which failures of a red run to show in full, so that it fits on a screen."""

from collections.abc import Sequence
from typing import NamedTuple

from laws._engine.checker.result import Result
from laws._engine.language import blame
from laws._engine.language.library import catalogue

_MOST_IN_FULL = 3  # each takes some fifteen lines


class Leading(NamedTuple):
    shown: list[Result]
    causes: dict[str, Result]  # the functions to blame, each with a clause that it breaks


def leading_failures(failed: Sequence[Result], replaced: Sequence[str] = ()) -> Leading:
    """Return the failures that nothing else explains. A user's own laws are all shown.

    `replaced` has the functions that `--model` gives, each after those that it builds on.
    """
    if replaced:
        clauses = [each for name in replaced for each in failed if each.defines == name]
        return Leading(clauses or list(failed[:_MOST_IN_FULL]), {})
    if not is_of_the_catalogue(failed):
        return Leading(list(failed), {})
    laws = {law.name: law for law in catalogue()}
    broken = {each.defines for each in failed if each.defines}
    by_cause = {x: [each for each in failed if each.defines == x] for x in blame.causes(broken)}
    causes = {name: clauses[0] for name, clauses in by_cause.items()}
    apart = [
        each
        for each in failed
        if not each.defines and broken.isdisjoint(blame.reached_by(laws[each.name]))
    ]
    further = [each for clauses in by_cause.values() for each in clauses[1:]]
    return Leading([*causes.values(), *apart, *further][:_MOST_IN_FULL], causes)


def is_of_the_catalogue(results: Sequence[Result]) -> bool:
    """Whether there are results, and all are of its laws. It is loaded only if they may be."""
    if not (results and all(each.location.startswith("laws/catalogue/") for each in results)):
        return False
    return {(x.name, x.location) for x in results} <= {(x.name, x.location) for x in catalogue()}


def blaming(function: str, clause: Result) -> str:
    return f"The cause is {blame.place_of(function)}, which breaks its clause {clause.name}."
