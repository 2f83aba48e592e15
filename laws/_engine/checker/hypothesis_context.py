"""Run code inside a Hypothesis test, where `assume`, `note`, `event` and `target` work."""

import random
import sys
from collections.abc import Callable
from typing import Any, TypeVar

import hypothesis
from hypothesis import HealthCheck, Phase, Verbosity
from hypothesis import strategies as st

T = TypeVar("T")

# What every search of ours asks of Hypothesis, whatever profile is loaded.
PLAINLY: dict[str, Any] = {
    "deadline": None,
    "derandomize": False,
    "report_multiple_bugs": False,
    "suppress_health_check": list(HealthCheck),
    "verbosity": Verbosity.normal,
    "print_blob": False,
}


class FailureFound(Exception):
    """Ends a Hypothesis test as a failure, which makes it hand over its notes."""


def unseed() -> None:
    """Seed the global random generators afresh.

    Hypothesis fixes the global generators for each case, which would hide a random law.
    """
    random.seed()
    if numpy_random := sys.modules.get("numpy.random"):
        numpy_random.seed()


def _generating(examples: int) -> hypothesis.settings:
    return hypothesis.settings(
        max_examples=examples, database=None, phases=[Phase.generate], **PLAINLY
    )


def _once(test: Callable[[None], None]) -> None:
    _generating(1)(hypothesis.given(st.none())(test))()


def _with_room(job: Callable[[], T]) -> T:
    return job()


# CPython keeps frames in small chunks, and a loop that calls across the end of one allocates a
# chunk for every call. One huge frame makes it take a chunk with room for all the frames above.
_with_room.__code__ = _with_room.__code__.replace(co_stacksize=70_000)


def run_by(runner: Callable[[Callable[[], None]], object], job: Callable[[], T]) -> T:
    """Have `runner` call `job`, and pass on its result or exception, which the runner never
    sees.
    """
    results: list[T] = []
    errors: list[BaseException] = []

    def quietly() -> None:
        try:
            results.append(job())
        except BaseException as error:
            errors.append(error)

    runner(quietly)
    if errors:
        raise errors.pop()
    return results[0]


def _in_one_example(job: Callable[[], None]) -> None:
    def host(_: None) -> None:
        unseed()
        _with_room(job)

    _once(host)


def in_test_context(job: Callable[[], T]) -> T:
    """Run `job` inside a Hypothesis example, and return its result.

    One example holds a whole search: one for each case would be a hundred times slower.
    """
    return job() if hypothesis.currently_in_test_context() else run_by(_in_one_example, job)


def warm_up() -> None:
    """Make Hypothesis read all modules for constants now, so that forked processes need not."""
    # It does so for about one integer in twenty, so hundreds must be drawn.
    _generating(10)(hypothesis.given(st.tuples(*[st.integers()] * 50))(lambda _: None))()


def notes_in(error: BaseException) -> list[str]:
    """Return the lines that the law gave to `note`, from the exception of a failed test.

    The first note is Hypothesis's own account of the inputs.
    """
    return [line for note in getattr(error, "__notes__", ())[1:] for line in note.splitlines()]


def notes_from(job: Callable[[], object]) -> list[str]:
    """Return what `job` says with `note`."""

    def noting(_: None) -> None:
        job()
        raise FailureFound

    try:
        _once(noting)
    except FailureFound as found:
        return notes_in(found)
    return []
