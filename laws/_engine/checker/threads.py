"""Catch what is raised in the threads that a law starts, which Python would only print."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from time import monotonic
from typing import Any

from laws._engine.language.errors import describe

GRACE = 1.0  # Threads are waited for so many seconds.

# What has been raised since a case last looked.
raised: list[Exception] = []
# Whether a thread has raised at all, and whether each case now waits for its own threads.
has_crashed = is_patient = False
_older: set[threading.Thread] = set()


def note(where: str, error: BaseException) -> None:
    failure = AssertionError(f"a {where} that it started raised {describe(error)}")
    raised.append(failure.with_traceback(error.__traceback__))


def still_running(since: set[threading.Thread] | None = None) -> list[str]:
    """Wait a little for the threads that the law has started, and name those that go on."""
    end, known = monotonic() + GRACE, _older if since is None else since
    while (new := [x for x in threading.enumerate() if _is_new(x, known)]) and monotonic() < end:
        new[0].join(end - monotonic())
    return [each.name for each in new]


def _is_new(thread: threading.Thread, known: set[threading.Thread]) -> bool:
    # A thread that was not started from Python cannot be waited for.
    return thread not in known and thread.is_alive() and not thread.name.startswith("Dummy-")


def waiting(function: Callable[..., Any]) -> Callable[..., Any]:
    """Return a function that ends only when the threads that it starts have."""

    def call(*arguments: Any) -> Any:
        before = set(threading.enumerate())
        try:
            return function(*arguments)
        finally:
            still_running(before)

    return call


@contextmanager
def watching_threads() -> Iterator[None]:
    global has_crashed, is_patient, _older
    usual, _older = threading.excepthook, set(threading.enumerate())

    def hook(crash: threading.ExceptHookArgs) -> None:
        global has_crashed
        if crash.thread in _older or crash.exc_value is None or crash.exc_type is SystemExit:
            usual(crash)
        else:
            has_crashed = True
            note("thread", crash.exc_value)

    raised.clear()
    threading.excepthook, has_crashed, is_patient = hook, False, False
    try:
        yield
    finally:
        threading.excepthook = usual
