"""Run jobs in forked processes, each behind the guard and within limits."""

import gc
import os
import signal
import sys
import tempfile
import traceback
from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass
from multiprocessing import Pipe
from multiprocessing.connection import Connection, wait
from typing import Any, NamedTuple, NoReturn

from . import guard
from .effects import add_missing_events
from .guard import Refusal
from .limits import cap_memory, cap_time

CAN_FORK = hasattr(os, "fork")

Send = Callable[[Any], None]
Job = Callable[[Send], object]


class JobLimits(NamedTuple):
    """What a job that runs users' code may use."""

    memory: int  # It may take so many bytes beyond those that it inherits.
    seconds: float = 0  # This is processor time, and 0 means no limit.


@dataclass(frozen=True)
class Ended:
    """The last message of every job, however it ended."""

    refusal: Refusal | None = None  # This is set if the guard ended it.
    overran: bool = False  # This says whether its limit on time ended it.


class _Crash(NamedTuple):
    """A fault of our own in a child, which has nowhere to print it."""

    traceback: str


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _exit() -> NoReturn:
    # coverage.py, when it measures this package, saves its data on the way out.
    with guard.unguarded():
        os._exit(0)


def _work(job: Job, parent: Connection, folder: str, limits: JobLimits | None) -> NoReturn:
    """Be the child. It never returns, so nothing of the parent's is cleaned up or flushed twice."""

    def stop(refusal: Refusal) -> NoReturn:
        try:
            parent.send(refusal)
        finally:
            _exit()

    try:
        # To look for garbage among what it inherits, a child would have to copy it all.
        gc.freeze()
        nowhere = os.open(os.devnull, os.O_RDWR)
        for stream in (0, 1, 2):  # Users' code may print, log, or ask.
            os.dup2(nowhere, stream)
        guard.install(folder, parent.fileno(), stop)
        sys.stdin = open(0, closefd=False)  # noqa: SIM115
        sys.stdout, sys.stderr = (open(n, "w", 1, closefd=False) for n in (1, 2))  # noqa: SIM115
        if limits:
            cap_memory(limits.memory)
            cap_time(limits.seconds)
        job(parent.send)
    except BaseException:
        if not limits:  # With limits it runs users' code, whose failure its parent reports.
            parent.send(_Crash(traceback.format_exc()))
    finally:
        _exit()


class _Child:
    """The parent's hold on one running job."""

    def __init__(self, number: int, job: Job, limits: JobLimits | None) -> None:
        self.number = number
        self._folder = tempfile.TemporaryDirectory(prefix="laws-", ignore_cleanup_errors=True)
        self.pipe, theirs = Pipe(duplex=False)
        # This is done here, since a child would have to copy every module that it looks at.
        add_missing_events()
        with guard.unguarded():
            self._pid = os.fork()
        if not self._pid:
            _work(job, theirs, self._folder.name, limits)
        theirs.close()

    def receive(self) -> Any:
        try:
            message = self.pipe.recv()
        except (EOFError, OSError):
            # OSError comes if the child was killed in the middle of a message.
            return Ended()
        if isinstance(message, _Crash):
            print(message.traceback, end="", file=sys.stderr)
            return Ended()
        return Ended(message) if isinstance(message, Refusal) else message

    def finish(self, *, kill: bool) -> bool:
        """Clear up, and return whether it was a timer that ended the process."""
        with guard.unguarded():
            if kill:
                os.kill(self._pid, signal.SIGKILL)
            _, status = os.waitpid(self._pid, 0)
            self.pipe.close()
            self._folder.cleanup()
        return -os.waitstatus_to_exitcode(status) in (signal.SIGPROF, signal.SIGALRM)


def forked(
    jobs: Sequence[Job], workers: int, limits: JobLimits | None = None
) -> Generator[tuple[int, Any]]:
    """Yield each job's messages, with the job's number. Jobs added meanwhile are run too."""
    started, running = 0, list[_Child]()
    try:
        while started < len(jobs) or running:
            while started < len(jobs) and len(running) < workers:
                # Children keep Ctrl-C blocked, and none can start without being noted for killing.
                mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
                try:
                    running.append(_Child(started, jobs[started], limits))
                finally:
                    signal.pthread_sigmask(signal.SIG_SETMASK, mask)
                started += 1
            ready = wait([each.pipe for each in running])
            for child in [each for each in running if each.pipe in ready]:
                message = child.receive()
                if isinstance(message, Ended):
                    running.remove(child)
                    message = Ended(message.refusal, child.finish(kill=bool(message.refusal)))
                yield child.number, message
    finally:
        for child in running:
            child.finish(kill=True)


class JobResult(NamedTuple):
    """What came of a job that gives one result."""

    value: Any = None  # This is the last message that it sent, or None.
    refusal: Refusal | None = None


def answers(
    jobs: Sequence[Job],
    limits: JobLimits | None = None,
    on_done: Callable[[], object] = lambda: None,
) -> list[JobResult]:
    """Run jobs on all cores, and return an answer for each."""
    found = [JobResult()] * len(jobs)
    for number, message in forked(jobs, cores(), limits):
        if isinstance(message, Ended):
            found[number] = JobResult(found[number].value, message.refusal)
            on_done()
        else:
            found[number] = JobResult(message)
    return found
