"""Gather results from pytest's reports, which is how they cross from workers, and present them."""

import json
import re
from collections.abc import Generator
from dataclasses import asdict

import pytest

from laws._engine.checker.result import Result
from laws._engine.language.errors import UsageError
from laws._engine.reports.checks import events, headline, listing, remarks, summary
from laws._engine.reports.files import write_json
from laws._engine.reports.red_runs import blaming, leading_failures

from .pytest_internals import unlisted, why_not_run
from .settings import Settings

_ATTRIBUTE = "law_result"
_LOST = "its process died: the law crashed it, or ran on past twice the time limit"
_NO_START = (
    "a worker died while it imported the files; put what a script runs under a __main__ guard"
)


def attach(report: pytest.TestReport, order: tuple[int, int], brief: bool, result: Result) -> None:
    """`brief` is what the law's paper asks of reports."""
    setattr(report, _ATTRIBUTE, json.dumps([order, brief, asdict(result)]))


def _node(report: pytest.TestReport) -> str:
    """Return a report's test id without the group, which xdist adds only to some reports."""
    return re.sub(r"@[^\]/]*$", "", report.nodeid)


class Reporter:
    def __init__(self, settings: Settings) -> None:
        self._settings, self._used = settings, settings.implementation
        self._replaced = self._used.replaced if self._used else ()
        self._brief: set[str] = set()  # These are the tests whose papers ask for brief reports.
        self._latest: dict[str, tuple[list[int], Result]] = {}
        self._finished: dict[str, tuple[list[int], Result]] = {}
        self._ready: set[object] = set()  # These are the workers that have collected.
        self.texts: dict[str, str] = {}  # This has the text of each failure, by node id.
        self.skipped: dict[str, str] = {}  # This has the reason for each law.
        self.mistakes: dict[str, None] = {}  # These errors kept files from being collected.

    def _in_order(self) -> dict[str, Result]:
        """Return the results by file and by line, however the laws were shared out."""
        nodes = sorted(self._finished, key=lambda node: self._finished[node][0])
        if not self._settings.config.getoption("laws_command"):  # A command goes by topics.
            nodes.sort(key=lambda node: node.partition("::")[0])
        return {node: self._finished[node][1] for node in nodes}

    @property
    def results(self) -> list[Result]:
        return list(self._in_order().values())

    def pytest_collectreport(self, report: pytest.CollectReport) -> None:
        if report.failed:
            self.mistakes[str(report.longrepr)] = None

    @pytest.hookimpl(optionalhook=True)
    def pytest_xdist_node_collection_finished(self, node: object) -> None:
        self._ready.add(node)

    @pytest.hookimpl(optionalhook=True)
    def pytest_testnodedown(self, node: object, error: object) -> None:
        if error and node not in self._ready:  # The next one would die as well.
            self.mistakes[_NO_START] = None
            said_later = self._settings.config.getoption("laws_command")
            pytest.exit("stopped" if said_later else _NO_START, pytest.ExitCode.USAGE_ERROR)

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        node, attached = _node(report), getattr(report, _ATTRIBUTE, None)
        if attached:
            order, brief, fields = json.loads(attached)
            self._brief |= {node} if brief else set()
            self._latest[node] = order, Result(**fields)
        if node not in self._latest or report.when == "teardown":
            return
        result, (skip, xfail) = self._latest[node][1], why_not_run(report)
        if report.skipped and (xfail is None or not result.explanation):
            reason = str(xfail if skip is None else skip)
            self.skipped[result.name] = reason.removeprefix("Skipped").removeprefix(": ")
        elif report.failed or report.when == "call":
            self._finished[node] = self._latest[node]
            result.xfail = xfail if report.skipped else None
        if not attached:  # xdist made this report, so the blank result from setup stands.
            result.explanation = [_LOST]
            self.texts[node] = "\n".join([*headline(result), f"  {_LOST}"])
        elif report.failed and report.when == "call":
            strict = (
                f"{result.name} holds, though it is marked: " if result.status == "holds" else ""
            )
            self.texts[node] = f"{strict}{report.longrepr}"

    def pytest_sessionfinish(self) -> None:
        settings = self._settings
        if not (self._finished or self.skipped):  # Nothing ran, so an earlier report is the latest.
            return
        try:
            write_json(
                settings.config.getoption("laws_json"),
                map(asdict, self.results),
                profile=settings.profile.name,
                replaced=self._replaced,
                skipped=dict(sorted(self.skipped.items())),
            )
        except UsageError as error:
            pytest.exit(str(error), pytest.ExitCode.USAGE_ERROR)

    @pytest.hookimpl(wrapper=True, tryfirst=True)
    def pytest_terminal_summary(self, terminalreporter: pytest.TerminalReporter) -> Generator[None]:
        said_by_the_command = bool(
            self._settings.config.getoption("laws_command") and self.mistakes
        )

        def hides(kind: str, report: pytest.TestReport) -> bool:
            # pytest would print every failing law again, in the order they happened to finish.
            return _node(report) in self.texts if kind == "failed" else said_by_the_command

        with unlisted(terminalreporter, hides):
            yield
        if self._finished:
            terminalreporter.section("laws")
            for line in self._lines():
                terminalreporter.write_line(line)

    def _lines(self) -> list[str]:
        failed = {node: each for node, each in self._in_order().items() if node in self.texts}
        texts = {id(result): self.texts[node] for node, result in failed.items()}
        brief = bool(failed) and self._brief >= failed.keys()
        shown, causes = leading_failures(list(failed.values()), self._replaced, brief=brief)
        config = self._settings.config
        # A command starts pytest with -q, so a user's -v only undoes that.
        verbosity = config.get_verbosity() + bool(config.getoption("laws_command"))
        verbose = verbosity > 0
        shown += [each for each in failed.values() if verbose and each not in shown]
        broken = [each.defines for each in failed.values() if each.defines]
        lines = self._used.remarks(broken) if self._used else []
        lines += [f"{texts[id(result)]}\n" for result in shown]
        rest = [each.name for each in failed.values() if each not in shown]
        lines += listing("Failing as well", rest)
        if config.getoption("hypothesis_show_statistics", False):
            lines += events(self.results)
        is_a_short_red_run = brief and not verbose
        is_quiet = verbosity < 0 and bool(config.getoption("laws_command"))
        lines += summary(self.results, only_the_total=is_a_short_red_run or is_quiet)
        if not is_a_short_red_run:
            is_whole = self._brief >= self._finished.keys() and not config.getoption("keyword")
            lines += remarks(self.results, brief=is_whole and not verbose)
        lines += listing("Skipped", sorted(self.skipped))
        for function, clause in causes.items():
            repeat = re.findall(r"^  repeat: .*", texts[id(clause)], re.MULTILINE)
            lines += [blaming(function, clause), *repeat[-1:]]
        return lines


REPORTER = pytest.StashKey[Reporter]()
