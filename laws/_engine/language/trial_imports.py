"""Try an import behind the guard, before making it for real."""

from collections.abc import Callable, Sequence
from functools import partial

from .errors import describe

_MEMORY, _SECONDS = 4 * 2**30, 20


def _attempt(job: Callable[[], object], send: Callable[[str], None]) -> None:
    try:
        job()
    except BaseException as error:
        send(f"failed: {describe(error)}")
    else:
        send("")


def trial_runs(jobs: Sequence[Callable[[], object]]) -> list[str]:
    """Return for each job what went wrong in a child process, or "" if it did no harm."""
    # Every law file imports this module, and few need another process.
    from laws._engine.processes.fork import CAN_FORK, JobLimits, answers

    if not CAN_FORK:  # Only `check` and `prove` run then, on what the user's laws name.
        return [""] * len(jobs)
    found = answers([partial(_attempt, job) for job in jobs], JobLimits(_MEMORY, _SECONDS))
    return [
        str(refusal) if refusal else "did not finish" if value is None else value
        for value, refusal in found
    ]
