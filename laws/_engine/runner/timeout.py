"""A law's time limit. pytest-timeout decides how long it is, and this file enforces it.

Its own signal would pass for a `pytest.fail` in the law, and its thread would end the process.
"""

import faulthandler
import os
import signal
import threading
from functools import cache
from time import monotonic
from typing import Any

from laws._engine.checker.pace import Pace

_NEAR_ENOUGH = 0.5  # A case that has had this share of the limit to itself is taken to hang.


class Timeout(BaseException):
    """A law ran out of time. It is no Exception, so that nothing takes it for a failure."""


@cache
def _nowhere() -> int:
    return os.open(os.devnull, os.O_WRONLY)


def can_interrupt() -> bool:
    return hasattr(signal, "pthread_kill") and threading.current_thread() is threading.main_thread()


class Timer:
    def __init__(self, seconds: float, method: str, *, in_worker: bool, patient: Any) -> None:
        """Start the timer. `patient` says whether a debugger is at work."""
        self.rang: Timeout | None = None
        # People choose the thread method when their code needs SIGALRM for itself.
        self._signal = signal.SIGALRM if method == "signal" else signal.SIGUSR2

        self.pace = Pace(seconds)

        def ring(*_: object) -> None:
            # The search keeps itself within the limit, so only one case can be to blame.
            if (left := self.pace.case_started + seconds - monotonic()) > _NEAR_ENOUGH * seconds:
                self._ring_in(left)
            elif not patient():
                self.rang = Timeout(f"the law ran for more than {seconds:g} s")
                raise self.rang

        self._previous = signal.signal(self._signal, ring)
        self._thread: threading.Timer | None = None
        self._ring_in(seconds)
        # A signal cannot stop a loop in C, or a law that swallows it. A worker can be given up.
        if in_worker:
            faulthandler.dump_traceback_later(2 * seconds + 1, exit=True, file=_nowhere())

    def _ring_in(self, seconds: float) -> None:
        if self._signal == signal.SIGALRM:
            signal.setitimer(signal.ITIMER_REAL, seconds)
        else:
            target = threading.get_ident(), self._signal
            self._thread = threading.Timer(seconds, signal.pthread_kill, target)
            self._thread.start()

    def cancel(self) -> None:
        faulthandler.cancel_dump_traceback_later()
        if self._thread:
            self._thread.cancel()
            self._thread.join()
        else:
            signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(self._signal, self._previous or signal.SIG_DFL)
