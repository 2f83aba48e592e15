"""Check laws in processes of their own, where one that hangs or swells harms no other."""

from collections.abc import Callable, Sequence
from functools import partial

from laws._engine.language.interface import Model
from laws._engine.language.law import Law
from laws._engine.processes.fork import CAN_FORK, Ended, Send, confine, cores, forked

from .hypothesis_context import warm_up
from .profiles import Profile
from .result import Result
from .verdict import check

_MEMORY = 2**30


def check_apart(
    laws: Sequence[Law], profile: Profile, on_done: Callable[[], object] = lambda: None
) -> list[Result]:
    """A law that meets a cap gets a blank result, which is an error. No premise is audited."""

    def result_of(law: Law) -> Result:
        return check(law, Model(), profile, audits=False)

    def job(law: Law, send: Send) -> None:
        confine(_MEMORY, profile.timeout)
        send(result_of(law))

    if not CAN_FORK:
        return [*map(result_of, laws)]
    if laws and profile.examples:
        warm_up()
    results = [*map(Result.blank, laws)]
    for number, message in forked([partial(job, law) for law in laws], cores()):
        if message is Ended:
            on_done()
        else:
            results[number] = message
    return results
