"""Catch what is raised in the threads that a law starts, which Python would only print."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

from laws._engine.language.errors import describe

# What has been raised since a case last looked.
raised: list[AssertionError] = []


@contextmanager
def watching_threads() -> Iterator[None]:
    usual, older = threading.excepthook, set(threading.enumerate())

    def note(crash: threading.ExceptHookArgs) -> None:
        if crash.thread in older or crash.exc_value is None or crash.exc_type is SystemExit:
            usual(crash)
        else:
            error = AssertionError(f"a thread that it started raised {describe(crash.exc_value)}")
            raised.append(error.with_traceback(crash.exc_traceback))

    raised.clear()
    threading.excepthook = note
    try:
        yield
    finally:
        threading.excepthook = usual
