"""Share a law's time limit among the stages of its search, if its cases will not all fit."""

import math
from collections.abc import Hashable, Iterable, Iterator
from time import monotonic
from typing import TypeVar

Case = TypeVar("Case")
_LAST_MOMENT = 0.95  # No case starts that is expected to end after this share of the limit.
_SLOW = 0.001  # A case that takes fewer seconds than this is not worth remembering.


class StageIsOver(BaseException):
    """A stage has used its share. It is no Exception, so that nothing takes it for a failure."""


class Pace:
    def __init__(self, limit: float = math.inf) -> None:
        """Start the clock. `limit` is in seconds."""
        self.limit, self.started = limit, monotonic()
        self.case_started = self.started
        self._stage_ends, self._case_takes, self._is_first = math.inf, 0.0, True
        self._left, self._done = math.inf, 0
        self._slow: set[Hashable] = set()  # These are the slow cases that have been run.
        self._is_short_of_time = False

    def start_stage(self, share: float, whole: float = math.inf) -> None:
        """Let the next stage go on until this share of the limit has gone.

        If its cases are all that the law has, `whole` is their number. It then goes on for as long
        as they all seem to fit the limit.
        """
        self._stage_ends, self._is_first = self.started + share * self.limit, True
        self._left, self._done = whole, 0

    def has_time_for(self, cases: int) -> bool:
        """Whether so many more cases would end within the limit."""
        return monotonic() + cases * self._case_takes <= self.started + _LAST_MOMENT * self.limit

    def of(self, cases: Iterable[Case], kind: Hashable = None) -> Iterable[Case]:
        """Yield cases while there is time. Once it is short, none of a `kind` is run twice."""
        return cases if self.limit == math.inf else self._in_time(cases, kind)

    def _all_would_fit(self, now: float) -> bool:
        each = min(self._case_takes, (now - self.started) / max(1, self._done))
        return self._left < math.inf and now + self._left * each <= self.started + self.limit

    def _in_time(self, cases: Iterable[Case], kind: Hashable) -> Iterator[Case]:
        for each in cases:
            if self._is_short_of_time and kind and _key(kind, each) in self._slow:
                continue
            self.case_started = now = monotonic()
            # A stage that starts late still gets one case, while there is time for it.
            if now > self._stage_ends and not (
                (self._is_first and self.has_time_for(1)) or self._all_would_fit(now)
            ):
                self._is_short_of_time = True
                raise StageIsOver
            self._is_first = False
            try:
                yield each
            finally:  # It is closed here if the case fails.
                self._case_takes = monotonic() - now
            self._left, self._done = self._left - 1, self._done + 1
            if self._case_takes > _SLOW and kind:
                self._slow.add(_key(kind, each))


def _key(kind: Hashable, case: object) -> Hashable:
    """Return what tells a case from others. One that has no hash is taken to be new."""
    try:
        hash(case)
    except Exception:
        return object()
    return kind, case
