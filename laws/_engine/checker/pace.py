"""Share a law's time limit among the stages of its search, if its cases will not all fit."""

import math
from collections.abc import Iterable, Iterator
from time import monotonic
from typing import TypeVar

Case = TypeVar("Case")
_LAST_MOMENT = 0.95  # of the limit; no case starts that is expected to end after this


class StageIsOver(BaseException):
    """A stage has used its share. It is no Exception, so that nothing takes it for a failure."""


class Pace:
    def __init__(self, limit: float = math.inf) -> None:
        """Start the clock. `limit` is in seconds."""
        self.limit, self.started = limit, monotonic()
        self.case_started = self.started
        self._stage_ends, self._case_takes, self._is_first = math.inf, 0.0, True

    def start_stage(self, share: float) -> None:
        """Let the next stage go on until this share of the limit has gone."""
        self._stage_ends, self._is_first = self.started + share * self.limit, True

    def of(self, cases: Iterable[Case]) -> Iterable[Case]:
        return cases if self._stage_ends == math.inf else self._in_time(cases)

    def _in_time(self, cases: Iterable[Case]) -> Iterator[Case]:
        for each in cases:
            self.case_started = now = monotonic()
            if now > self._stage_ends:
                # A stage that starts late still gets one case, while there is time for it.
                last_start = self.started + _LAST_MOMENT * self.limit - self._case_takes
                if not self._is_first or now > last_start:
                    raise StageIsOver
            self._is_first = False
            yield each
            self._case_takes = monotonic() - now
