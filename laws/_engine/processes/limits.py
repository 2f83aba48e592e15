"""Limits on the memory and the time of a child process."""

import signal
import threading
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from types import FrameType
from typing import TypeVar

T = TypeVar("T")


def cap_memory(more_bytes: int) -> None:
    """Let this process take so many bytes more than it has now."""
    import resource

    in_use = 2 * 2**30  # This is a guess, where the system does not tell.
    with suppress(OSError):
        in_use = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
    with suppress(ValueError, OSError):  # A lower cap is in force, or the system has none.
        hard = resource.getrlimit(resource.RLIMIT_AS)[1]
        resource.setrlimit(resource.RLIMIT_AS, (in_use + more_bytes, hard))


def cap_time(seconds: float) -> None:
    """End this process after so much processor time, even in a loop in C, or after a long sleep."""
    for timer, alarm, limit in (
        (signal.ITIMER_PROF, signal.SIGPROF, seconds),
        (signal.ITIMER_REAL, signal.SIGALRM, 10 * seconds),
    ):
        signal.signal(alarm, signal.SIG_DFL)
        signal.setitimer(timer, limit)


class TooLong(BaseException):
    """A call ran out of time. It is no Exception, so that the interrupted code cannot catch it."""


def _ring(*_: object) -> None:
    raise TooLong


def within_time(seconds: float, job: Callable[[], T]) -> T:
    """Return what `job` does, or raise `TooLong` after so much processor time."""
    if signal.getsignal(signal.SIGVTALRM) is not _ring:
        signal.signal(signal.SIGVTALRM, _ring)
    signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
    try:
        return job()
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)


@contextmanager
def limiting_each_call(function: Callable[..., object], seconds: float) -> Iterator[None]:
    """Raise `TooLong` in a call of a function that takes more processor time than this.

    It may take up to twice as long to notice. Where there are no signals, nothing is limited.
    """
    if (
        not hasattr(signal, "SIGVTALRM")
        or threading.current_thread() is not threading.main_thread()
    ):
        yield
        return
    code, before = getattr(function, "__code__", None), list[FrameType]()

    def look(_: int, frame: FrameType | None) -> None:
        calls = [each for each, _ in traceback.walk_stack(frame) if each.f_code is code]
        if calls and calls[-1:] == before:
            raise TooLong
        before[:] = calls[-1:]

    usual = signal.signal(signal.SIGVTALRM, look)
    signal.setitimer(signal.ITIMER_VIRTUAL, seconds, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, usual)
