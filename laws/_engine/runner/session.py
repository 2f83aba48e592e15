"""Start pytest on some laws, with as many workers as they can keep busy."""

import io
import os
from collections.abc import Callable, Sequence
from contextlib import redirect_stdout

import pytest

from laws._engine.dragon.implementation import implementation
from laws._engine.language.errors import UsageError
from laws._engine.language.library import load
from laws._engine.processes.fork import cores
from laws._engine.processes.progress import progress

from .keywords import plainly_selected
from .reporter import REPORTER, Reporter

# The run must not depend on the pytest configuration of whatever folder it starts in, and a
# worker on another machine finds the suite by its module name.
_ISOLATED = (
    *("-p", "laws.plugin", "--laws-command", f"--config-file={os.devnull}", "--rootdir=."),
    *("--noconftest", "--import-mode=importlib", "--assert=plain", "--no-header", "-q"),
)
_SUITE = ("--pyargs", "laws._engine.runner.suite")


class _Watcher:
    """Keeps hold of a run's configuration, and of how many laws it selected."""

    config: pytest.Config | None = None
    selected = 0
    interrupted = False

    def __init__(
        self, parse_only: bool = False, on_law: Callable[[], object] | None = None
    ) -> None:
        self._parse_only, self._on_law = parse_only, on_law

    @property
    def reporter(self) -> Reporter | None:
        return self.config.stash.get(REPORTER, None) if self.config else None

    @pytest.hookimpl(tryfirst=True)
    def pytest_cmdline_main(self, config: pytest.Config) -> int | None:
        self.config = config
        return 0 if self._parse_only else None

    def pytest_sessionfinish(self, session: pytest.Session) -> None:
        self.selected = session.testscollected
        # Its summary has nothing to say of laws, and would import all of Hypothesis to say it.
        session.config.pluginmanager.set_blocked("hypothesispytest")

    def pytest_keyboard_interrupt(self, excinfo: pytest.ExceptionInfo[BaseException]) -> None:
        # xdist stops for -x with a subclass of KeyboardInterrupt.
        self.interrupted = excinfo.type is KeyboardInterrupt

    def pytest_runtest_logfinish(self) -> None:
        if self._on_law:
            self._on_law()


def _run(arguments: Sequence[str], watcher: _Watcher) -> int:
    code = pytest.main(list(arguments), [watcher])
    if watcher.interrupted:
        raise KeyboardInterrupt
    if watcher.reporter and watcher.reporter.mistakes:
        raise UsageError(next(iter(watcher.reporter.mistakes)))
    return code


def _silently(arguments: Sequence[str], watcher: _Watcher) -> str:
    with redirect_stdout(io.StringIO()) as output:
        _run(arguments, watcher)
    return output.getvalue()


def _without(arguments: Sequence[str], paths: Sequence[str]) -> list[str]:
    """Take the paths out. Where an option has the same word as its value, that one stays."""
    rest = list(arguments)
    for path in paths:
        places = [i for i, word in enumerate(rest) if word == path]
        del rest[min(places, key=lambda i: i > 0 and rest[i - 1].startswith("-"))]
    return rest


def _invocation(paths: Sequence[str]) -> list[str]:
    return [*_ISOLATED, *_SUITE, *(f"--laws-path={path}" for path in paths)]


def _workers(laws: int) -> list[str]:
    # Even one law gets a worker, so that a law that kills its process is still reported.
    return [f"--numprocesses={min(laws, cores())}", "--maxschedchunk=2"]


def check(arguments: Sequence[str]) -> int:
    """Run `laws check`. Only pytest can tell the paths from the values of its own options."""
    _run([*_ISOLATED, *arguments], parser := _Watcher(parse_only=True))
    if parser.config is None:
        raise UsageError("pytest did not accept these options")
    given = parser.config.option
    options, laws = _without(arguments, given.file_or_dir), load(given.file_or_dir)
    implementation(given.model)
    invocation = _invocation(given.file_or_dir)
    count = plainly_selected(laws, given.keyword)
    if not count or given.markexpr or given.deselect:
        _silently([*invocation, *options, "--collect-only"], counter := _Watcher())
        if not (count := counter.selected):
            raise UsageError("no law is selected")
    if given.tx:
        invocation.append("--dist=load")
    elif given.numprocesses is None and not given.usepdb and given.capture != "no":
        invocation += _workers(count)
    code = _run([*invocation, *options], watcher := _Watcher())
    if code == pytest.ExitCode.OK:
        return 0
    failed = watcher.reporter and watcher.reporter.texts
    return 1 if failed and code != pytest.ExitCode.USAGE_ERROR else 2


def results_of(paths: Sequence[str], options: Sequence[str]) -> Reporter:
    """Check laws without printing anything, for a command that goes on to do more."""
    count = len(load(paths))
    arguments = [*_invocation(paths), *_workers(count), "-p", "no:cacheprovider", *options]
    with progress("tests", count) as step:
        output = _silently(arguments, watcher := _Watcher(on_law=step))
    reporter = watcher.reporter
    if reporter is None or len(reporter.results) + len(reporter.skipped) != count:
        raise UsageError(f"pytest did not check every law:\n{output}")
    return reporter
