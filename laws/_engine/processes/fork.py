"""Run jobs in forked processes, where code that hangs, crashes or swells harms nothing else."""

import gc
import multiprocessing
import os
import signal
import sys
from collections.abc import Callable, Generator, Sequence
from contextlib import suppress
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from pathlib import Path
from typing import Any, TypeVar

T = TypeVar("T")

CAN_FORK = hasattr(os, "fork")

Send = Callable[[Any], None]
Job = Callable[[Send], object]


class Ended:
    """The last message of every job, however it ended."""


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _cap_memory(more_bytes: int) -> None:
    import resource

    in_use = 2 * 2**30  # a guess, where the system does not tell
    with suppress(OSError):
        in_use = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
    with suppress(ValueError, OSError):  # a lower cap is in force, or the system has none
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


def confine(more_bytes: int, seconds: float = 0) -> None:
    """Ready a forked process for users' code. 0 seconds is no limit."""
    os.dup2(1, 2)  # which leads nowhere by now
    _cap_memory(more_bytes)
    cap_time(seconds)


class TooLong(BaseException):
    """Not an Exception, so that the code which it interrupts does not catch it."""


def _ring(*_: object) -> None:
    raise TooLong


def within_time(seconds: float, job: Callable[[], T]) -> T:
    """Raises `TooLong` after so much processor time. For a forked process only."""
    if signal.getsignal(signal.SIGVTALRM) is not _ring:
        signal.signal(signal.SIGVTALRM, _ring)
    signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
    try:
        return job()
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)


def _work(job: Job, parent: Connection) -> None:
    gc.freeze()  # to look for garbage among what it inherits, a child would have to copy it all
    nowhere = os.open(os.devnull, os.O_RDWR)
    for stream in (0, 1):  # users' code may print, or ask
        os.dup2(nowhere, stream)
    with open(nowhere, "w") as sys.stdout:
        job(parent.send)


def forked(jobs: Sequence[Job], workers: int) -> Generator[tuple[int, Any]]:
    """Each job's messages, with its number. Jobs added meanwhile are run too."""
    forking = multiprocessing.get_context("fork")
    started, running = 0, dict[Connection, tuple[BaseProcess, int]]()
    try:
        while started < len(jobs) or running:
            while started < len(jobs) and len(running) < workers:
                ours, theirs = forking.Pipe(duplex=False)
                child = forking.Process(target=_work, args=(jobs[started], theirs))
                # Children keep Ctrl-C blocked, and none can start without being noted for killing.
                signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
                try:
                    child.start()
                    running[ours], started = (child, started), started + 1
                finally:
                    signal.pthread_sigmask(signal.SIG_UNBLOCK, {signal.SIGINT})
                theirs.close()
            ready = wait(list(running))
            for pipe in [each for each in running if each in ready]:
                process, number = running[pipe]
                try:
                    message = pipe.recv()
                except EOFError:
                    del running[pipe]
                    process.join()
                    pipe.close()
                    message = Ended
                yield number, message
    finally:
        for process, _ in running.values():
            process.kill()
            process.join()
