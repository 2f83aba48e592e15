"""How much work the search for equations may do, and how far it has come."""

import time
from collections.abc import Callable

# Counts, so that the same call gives the same answer: of the source's calls, and of rules tried.
MOST_CALLS, MOST_RULES = 1_000_000, 1_500_000
# Processor time is the last resort, for functions that are slow.
_MOST_SECONDS = 45


class Budget:
    def __init__(
        self, largest: int, on_progress: Callable[[int], object], *, unlimited: bool
    ) -> None:
        self.largest, self._on_progress, self._unlimited = largest, on_progress, unlimited
        self.size = 1  # The terms that are being built have this size.
        self.spent = False
        self._shown = 0
        self._before = 0.0, 0.0, time.process_time()

    def renew(self, calls: int, rules: int) -> None:
        """Allow a third as much again, from this much work on."""
        used = 2 / 3
        seconds = time.process_time() - used * _MOST_SECONDS
        self._before = calls - used * MOST_CALLS, rules - used * MOST_RULES, seconds
        self.spent = False

    def allows(self, calls: int, rules: int, share: float) -> bool:
        """Whether work may go on after so much of it, with this share of the current size done."""
        now, most = (calls, rules, time.process_time()), (MOST_CALLS, MOST_RULES, _MOST_SECONDS)
        shares = ((x - x0) / limit for x, x0, limit in zip(now, self._before, most, strict=True))
        used = 0 if self._unlimited else max(shares)
        # Each size takes about four times as long as the one before it.
        done = (1 + 3 * share) * 4.0 ** (self.size - 1 - self.largest)
        if (percent := int(99 * min(1, max(done, used)))) > self._shown:
            self._shown = percent
            self._on_progress(percent)
        self.spent = used >= 1
        return not self.spent
