"""The parts of pytest that we use and that it does not document, for want of a public way.

Each is checked where it is used. A change would otherwise hide a failure or lose an option.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import pytest

from laws._engine.language.errors import LibraryChanged


def _changed(what: str) -> pytest.UsageError:
    return pytest.UsageError(str(LibraryChanged("pytest", what)))


def early_option(config: pytest.Config, name: str) -> Any:
    """Return an option before pytest has read the conftest.py files, and parsed all options."""
    try:
        return getattr(config.known_args_namespace, name)
    except AttributeError:
        raise _changed("where it keeps options while it starts") from None


def why_not_run(report: pytest.TestReport) -> tuple[str | None, str | None]:
    """Return the reasons for which a test was skipped, and for which it was expected to fail."""
    skip = str(report.longrepr[2]) if isinstance(report.longrepr, tuple) else None
    xfail = getattr(report, "wasxfail", None)
    if report.skipped and skip is None and xfail is None:
        raise _changed("how a report tells a skip from an expected failure")
    return skip, xfail


@contextmanager
def without_names(nodes: Iterable[Any]) -> Iterator[None]:
    """Keep `-k` from matching these files and folders."""
    names = {node: node.name for node in nodes}
    try:
        for node in names:
            node.name = ""
    except AttributeError:
        raise _changed("how its nodes are named") from None
    try:
        yield
    finally:
        for node, name in names.items():
            node.name = name


@contextmanager
def unlisted(terminal: Any, hides: Callable[[str, Any], bool]) -> Iterator[None]:
    """Keep some failures and errors out of pytest's own summary, but not out of its counts."""
    stats = getattr(terminal, "stats", None)
    if not isinstance(stats, dict):
        raise _changed("where it keeps the reports for its summary")
    whole = {kind: stats[kind] for kind in ("failed", "error") if kind in stats}
    stats.update({kind: [x for x in each if not hides(kind, x)] for kind, each in whole.items()})
    try:
        yield
    finally:
        stats.update(whole)
