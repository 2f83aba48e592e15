"""Start pytest on some laws, with as many workers as they can keep busy."""

import os
from collections.abc import Sequence

import pytest

from laws._engine.language.errors import UsageError
from laws._engine.processes.fork import cores
from laws._engine.processes.progress import progress

from . import configuration
from .defaults import paths_or_default
from .law_files import as_argument
from .project import Project, ProjectOpener, unopened
from .pytest_runs import COMMAND, LIBRARY, Watcher, run, run_silently
from .reporter import Reporter
from .table import ProjectTable


def _without(arguments: Sequence[str], paths: Sequence[str]) -> list[str]:
    """Take the paths out. Where an option has the same word as its value, that one stays."""
    rest = list(arguments)
    for path in paths:
        indices = [i for i, word in enumerate(rest) if word == path]
        del rest[min(indices, key=lambda i: i > 0 and rest[i - 1].startswith("-"))]
    return rest


def _workers(laws: int) -> list[str]:
    # Even one law gets a worker, so that a law that kills its process is still reported.
    return [f"--numprocesses={min(laws, cores())}", "--maxschedchunk=2"]


def check(arguments: Sequence[str], table: ProjectTable | None) -> int:
    """Run `laws check`. Only pytest can tell the paths from the values of its own options."""

    def read(paths: Sequence[str]) -> tuple[pytest.Config, pytest.Parser]:
        return configuration.read([*COMMAND, *map(as_argument, paths), *arguments])

    if may_have_paths := any(map(os.path.exists, arguments)):
        found = read(())
    else:
        found = read(table.paths) if table else configuration.read([*LIBRARY, *arguments])
    given = found[1].parse_known_args(arguments)
    options = _without(arguments, given.file_or_dir)
    paths = paths_or_default(given.file_or_dir, table)
    if paths and may_have_paths and not given.file_or_dir:  # It was the value of an option.
        found = read(paths)
    project = unopened(paths, table, found) if paths else Project()
    invocation = list(project.arguments)
    if given.tx:
        # xdist will not send a path to another machine, so its workers meet each conftest.py late,
        # which --pyargs lets them do. They start one folder down from the server's.
        invocation = _without(invocation, [*map(as_argument, paths)])
        invocation += ["--dist=load", "--pyargs", "--confcutdir=.."]
    elif given.numprocesses is None and not given.usepdb and given.capture != "no":
        invocation += _workers(cores())
    code = run([*invocation, *options], watcher := ProjectOpener(project))
    print(*project.warnings, sep="\n", end="\n" * bool(project.warnings))
    if code == pytest.ExitCode.OK:
        return 0
    failed = watcher.reporter and watcher.reporter.texts
    return 1 if failed and code != pytest.ExitCode.USAGE_ERROR else 2


def results_of(project: Project, options: Sequence[str]) -> Reporter:
    """Check the selected laws without printing anything, for a command that goes on to do more."""
    count = len(project.selected)
    with progress("tests", count) as step:
        arguments = [*project.arguments, *_workers(count), *options]
        output = run_silently(arguments, watcher := Watcher(on_law=step))
    reporter = watcher.reporter
    if reporter is None or len(reporter.results) + len(reporter.skipped) != count:
        raise UsageError(f"pytest did not check every law:\n{output}")
    reporter.skipped |= project.skipped
    return reporter
