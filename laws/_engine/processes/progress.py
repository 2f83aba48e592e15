"""A progress bar on standard error, for runs that turn out to be long."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_QUIET_SECONDS = 2


@contextmanager
def progress(what: str, total: int) -> Iterator[Callable[..., object]]:
    """Give a function to call after each step, or with the number of steps made."""
    from tqdm import tqdm

    tqdm.monitor_interval = 0  # a process that forks should have no other thread
    shape = "{desc:9}{percentage:3.0f}% |{bar}| {elapsed}"
    pause = 0.1 if sys.stderr.isatty() else 5
    with tqdm(
        total=total,
        desc=what,
        bar_format=shape,
        mininterval=pause,
        miniters=1,
        leave=False,
        delay=_QUIET_SECONDS,
    ) as bar:
        yield bar.update
