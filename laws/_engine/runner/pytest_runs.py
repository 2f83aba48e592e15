"""Run pytest in this process, for a command."""

import io
import os
from collections.abc import Callable, Generator, Sequence
from contextlib import redirect_stdout
from tempfile import TemporaryDirectory

import pytest

from laws._engine.language.errors import UsageError

from .reporter import REPORTER, Reporter

# pytest must not rewrite asserts: the prover checks that a law's code is what its text says.
COMMAND = (
    "-p",
    "laws.plugin",
    "--laws-command",
    "--rootdir=.",
    "--assert=plain",
    "--no-header",
    "-q",
)
# The library is no part of the project in whatever folder a command starts.
LIBRARY = (*COMMAND, f"--config-file={os.devnull}", "--noconftest", "--laws-library")


class Watcher:
    """A pytest plugin that keeps hold of how a run went."""

    config: pytest.Config | None = None
    code: int | None = None
    mistake: str | None = None
    interrupted = False

    def __init__(self, on_law: Callable[[], object] = lambda: None) -> None:
        self._on_law = on_law

    @property
    def reporter(self) -> Reporter | None:
        return self.config.stash.get(REPORTER, None) if self.config else None

    @pytest.hookimpl(wrapper=True)
    def pytest_cmdline_main(self, config: pytest.Config) -> Generator[None, object, object]:
        self.config = config
        try:
            return (yield)
        except pytest.UsageError as error:
            if isinstance(error.__context__, UsageError):  # The plugin has passed on one of ours.
                self.mistake = str(error.__context__)
            if self.mistake is None:
                raise
            return pytest.ExitCode.USAGE_ERROR  # The command itself says it.

    def pytest_sessionfinish(self, session: pytest.Session) -> None:
        # Its summary has nothing to say of laws, and would import all of Hypothesis to say it.
        session.config.pluginmanager.set_blocked("hypothesispytest")

    def pytest_keyboard_interrupt(self, excinfo: pytest.ExceptionInfo[BaseException]) -> None:
        # xdist stops for -x with a subclass of KeyboardInterrupt.
        self.interrupted = excinfo.type is KeyboardInterrupt

    def pytest_internalerror(self, excinfo: pytest.ExceptionInfo[BaseException]) -> bool | None:
        # This is how Hypothesis's plugin says that it knows no such profile.
        if (excinfo.type.__module__, excinfo.typename) == ("hypothesis.errors", "InvalidArgument"):
            self.mistake = f"Hypothesis says: {excinfo.value}"
        return True if self.mistake else None

    def pytest_runtest_logfinish(self) -> None:
        self._on_law()


def run(arguments: Sequence[str], watcher: Watcher) -> int:
    """Return pytest's exit code. A file that could not be collected raises `UsageError`."""
    watcher.code = pytest.main(list(arguments), [watcher])
    if watcher.interrupted:
        raise KeyboardInterrupt
    if watcher.mistake:
        raise UsageError(watcher.mistake)
    if watcher.reporter and watcher.reporter.mistakes:
        raise UsageError(next(iter(watcher.reporter.mistakes)))
    return watcher.code


def run_silently(arguments: Sequence[str], watcher: Watcher) -> str:
    """Return what pytest would have printed. The run leaves pytest's cache as it was."""
    with redirect_stdout(io.StringIO()) as output, TemporaryDirectory() as cache:
        run([*arguments, f"--override-ini=cache_dir={cache}"], watcher)
    return output.getvalue()
