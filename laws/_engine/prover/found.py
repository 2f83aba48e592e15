"""What a search has found: closed cases, the plan that they follow, and the ways that it took."""

from collections.abc import Hashable
from dataclasses import dataclass, field

from .built_in_lemmas import front_then_last, one_more_at_the_end
from .induction import FROM_THE_RIGHT, Case, Plan
from .solver import CHAINED, PATIENT, Effort, Query

_LEAST_FOR_A_CALL = 20_000

# The parts of one case, each with the query that closed it.
Closed = list[tuple[Case, Query]]


def lemmas_in(closed: Closed) -> list[Hashable]:
    return [x for case, query in closed for x in (*query.lemmas, *(key for key, _ in case.lemmas))]


@dataclass
class Found:
    """A proof that the search has found, and that the kernel has yet to check."""

    plan: Plan
    closed: Closed = field(default_factory=list)

    @property
    def used(self) -> list[Hashable]:
        """The laws, and the goals proved on the way, that it uses."""
        ends = (front_then_last, one_more_at_the_end) if FROM_THE_RIGHT in self.plan.method else ()
        return [*lemmas_in(self.closed), *ends]


@dataclass
class Ways:
    """The plans and efforts that closed goals. A proof that is only varied keeps to its own."""

    taken: set[tuple[str, Effort]] = field(default_factory=set)
    only: set[tuple[str, Effort]] | None = None
    most_for_a_call: int = CHAINED.limits.resources

    def varied(self, dearest: int) -> "Ways":
        """Return the ways in which to try the same proof with a citation less.

        A call that fails uses all that it is given, and one that succeeds seldom needs more.
        """
        patiently = {(method, PATIENT) for method, _ in self.taken}
        return Ways(
            only=self.taken | patiently, most_for_a_call=max(_LEAST_FOR_A_CALL, 2 * dearest)
        )

    def allows(self, method: str, effort: Effort) -> bool:
        return self.only is None or (method, effort) in self.only
