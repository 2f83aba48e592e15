"""Check laws in processes of their own, where one that hangs or swells harms no other."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from laws._engine.language.law import Law
from laws._engine.processes.fork import CAN_FORK, JobLimits, Send, answers
from laws._engine.processes.guard import Refusal

from .hypothesis_context import warm_up
from .profiles import Profile
from .result import Result
from .verdict import check

_MEMORY = 2**30


class CheckedLaw(NamedTuple):
    result: Result
    refusal: Refusal | None = None


def check_in_subprocesses(
    laws: Sequence[Law],
    profile: Profile,
    on_done: Callable[[], object] = lambda: None,
    model: object = None,
) -> list[CheckedLaw]:
    """Check each law. One that meets a limit or the guard gets a blank result, an error."""

    def result_of(law: Law) -> Result:
        return check(law, model, profile, audits=False)

    def job(law: Law, send: Send) -> None:
        send(result_of(law))

    if not CAN_FORK:
        return [CheckedLaw(result_of(law)) for law in laws]
    if laws and profile.examples:
        warm_up()
    found = answers(
        [partial(job, law) for law in laws], JobLimits(_MEMORY, profile.timeout), on_done
    )
    pairs = zip(laws, found, strict=True)
    return [CheckedLaw(result or Result.blank(law), refusal) for law, (result, refusal) in pairs]
