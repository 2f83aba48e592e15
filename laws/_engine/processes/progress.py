"""Show the progress of a long run on standard error: a bar in a terminal, and else a few lines."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_QUIET_SECONDS = 2
_SECONDS_BETWEEN_LINES = 15


def _in_lines(what: str, total: int) -> Callable[..., None]:
    done, last = 0, time.monotonic()

    def step(count: int = 1) -> None:
        nonlocal done, last
        done += count
        if time.monotonic() - last > _SECONDS_BETWEEN_LINES:
            last = time.monotonic()
            print(f"{what}: {done} of {total}", file=sys.stderr, flush=True)

    return step


@contextmanager
def progress(what: str, total: int) -> Iterator[Callable[..., object]]:
    """Give a function to call after each step, or with the number of steps made."""
    if not sys.stderr.isatty():
        yield _in_lines(what, total)
        return
    from tqdm import tqdm

    tqdm.monitor_interval = 0  # A process that forks should have no other thread.
    shape = "{desc:9}{percentage:3.0f}% |{bar}| {elapsed}"
    with tqdm(
        total=total,
        desc=what,
        bar_format=shape,
        miniters=1,
        leave=False,
        delay=_QUIET_SECONDS,
    ) as bar:
        yield bar.update
