"""The lines and branches that a law runs, from coverage.py's contexts."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import TYPE_CHECKING, Any

from laws._engine.language.errors import display_path

if TYPE_CHECKING:
    from coverage import Coverage


def _literally(file: str) -> str:
    """Turn a file's name into a pattern that matches it, as coverage.py wants."""
    return re.sub(r"[][*?]", "?", file)


@cache
def _recorder(files: tuple[str, ...]) -> "Coverage":
    """Return this worker's recorder. Its data stays in memory, since results travel in reports."""
    from coverage import Coverage

    recorder = Coverage(
        data_file=None, config_file=False, branch=True, include=list(map(_literally, files))
    )
    recorder.set_option("run:core", "ctrace")  # The newer core has no contexts.
    quiet = ["no-data-collected", "already-imported", "trace-changed"]
    recorder.set_option("run:disable_warnings", quiet)
    return recorder


@cache
def _branching_lines(files: tuple[str, ...], file: str) -> frozenset[int]:
    return frozenset(_recorder(files).branch_stats(file))


def read_ahead(files: tuple[str, ...]) -> None:
    """Analyse some files now and once, and not in each process that is forked later."""
    for file in files:
        _branching_lines(files, file)


@contextmanager
def tracing(name: str, files: tuple[str, ...]) -> Iterator[dict[str, Any]]:
    """Record what runs. On leaving, the dictionary has the `lines` and `branches` of each file."""
    recorder, touches = _recorder(files), dict[str, Any]()
    recorder.start()
    recorder.switch_context(name)
    try:
        yield touches
    finally:
        recorder.stop()
    data = recorder.get_data()
    for file in sorted(data.measured_files()):
        forks = _branching_lines(files, file)
        data.set_query_context(name)
        if lines := data.lines(file):
            branches = sorted(
                [start, end] for start, end in data.arcs(file) or () if start in forks
            )
            touches[display_path(file)] = {"lines": sorted(lines), "branches": branches}
