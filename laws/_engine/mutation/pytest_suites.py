"""Let pytest run some tests, on the unmutated code and then on each mutant.

One process collects the tests, and forks for each run of them. A mutant of code that runs on import
needs a new collection, and so gets a whole run of pytest to itself.
"""

import random
import sys
import time
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import hypothesis
import pytest
from hypothesis import HealthCheck, Phase

from laws._engine.checker.hypothesis_context import warm_up
from laws._engine.language.errors import UsageError, describe, display_path
from laws._engine.language.hypothesis_internals import change_settings
from laws._engine.language.importing import users_modules
from laws._engine.language.sources import Source
from laws._engine.processes.effects import Effect
from laws._engine.processes.fork import Ended, JobLimits, Send, cores, forked
from laws._engine.processes.guard import permitting, recording
from laws._engine.processes.limits import cap_time
from laws._engine.processes.permits import Permit

from .argument_types import ArgumentTypes, noting_arguments
from .baseline import MutantRunner
from .line_coverage import read_ahead, tracing
from .matrix import LEAST_SECONDS, MEMORY_BYTES, SLOWDOWN, MutantResult
from .mutant_import import forget, import_mutant, loaded_modules
from .mutants import Mutant
from .swapping import Lines, LoadedFunctions, noting_lines
from .warm_strategies import draw_ahead

# The same examples in every run, and no verdict that depends on time or on earlier runs.
_STEADY: dict[str, Any] = {
    "derandomize": True,
    "database": None,
    "deadline": None,
    "phases": [Phase.explicit, Phase.generate],
    "suppress_health_check": list(HealthCheck),
    "report_multiple_bugs": False,
}
_OPTIONS = ("--capture=sys", "--tb=no", "-p", "no:cacheprovider", "-p", "no:faulthandler")
_ONLY_ONCE = "it holds once and not when it is run again, so it depends on earlier runs"
_LONGEST = 600  # One test gets so many seconds on the unmutated code.
_QUICK, _REPEATS = 0.02, 8  # A test this quick is run so many more times, to see if it is flaky.


class Suite(NamedTuple):
    """Some tests, and how to make pytest find them."""

    arguments: Sequence[str]
    # This gives None for an item that is not to be run.
    name_of: Callable[[pytest.Item], str | None]
    # This says whether each must pass again in the same process, as a law must.
    repeats: bool = False


class ItemOutcome(NamedTuple):
    status: str  # The status is `holds`, `refuted`, `error` or `skipped`.
    why: str = ""
    seconds: float = 0


@dataclass
class SuiteFindings:
    """What a suite does on the unmutated code."""

    # This has the file and line of each test.
    locations: dict[str, str] = field(default_factory=dict)
    runners: list[MutantRunner] = field(default_factory=list)
    # This says why a test cannot judge mutants.
    unmeasured: dict[str, str] = field(default_factory=dict)
    skipped: dict[str, str] = field(default_factory=dict)
    # These are the source files that the tests import.
    imported: set[Path] = field(default_factory=set)
    argument_types: ArgumentTypes = field(default_factory=dict)
    permit: Permit = field(default_factory=Permit)
    seconds_to_collect: float = 0


class _Driver:
    """The pytest plugin that hands the collected tests to a job, in place of running them all."""

    def __init__(self, suite: Suite, job: Callable[["_Driver"], None]) -> None:
        self.suite, self._job = suite, job
        self.items: dict[str, pytest.Item] = {}
        self.functions: list[Any] = []  # These are the test functions behind the items.
        # This has the error for each file that could not be collected.
        self.mistakes: dict[str, str] = {}
        self.has_collected = False
        self._ran = ItemOutcome("holds")

    def main(self) -> None:
        try:
            pytest.main([*self.suite.arguments, *_OPTIONS], [self])
        except pytest.UsageError as error:
            self.mistakes[""] = str(error)

    def pytest_collectreport(self, report: pytest.CollectReport) -> None:
        if report.failed:
            lines = [x.removeprefix("E").strip() for x in str(report.longrepr).splitlines() if x]
            self.mistakes[report.nodeid] = lines[-1]

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtestloop(self, session: pytest.Session) -> bool:
        # Its work is to explain failures, and to check health.
        session.config.pluginmanager.set_blocked("hypothesispytest")
        self.items = {name: x for x in session.items if (name := self.suite.name_of(x))}
        self.has_collected = True
        hypothesis.settings.register_profile("laws", hypothesis.settings(), **_STEADY)
        hypothesis.settings.load_profile("laws")
        for item in self.items.values():
            if isinstance(item, pytest.Function):
                # The class goes first, as a unittest's method is looked up on an instance.
                self.functions.append(getattr(item.cls, item.originalname, None) or item.obj)
                change_settings(item.cls, **_STEADY)
                change_settings(self.functions[-1], **_STEADY)
        self._job(self)
        return True

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_makereport(self, call: pytest.CallInfo[None]) -> Any:
        report: pytest.TestReport = yield
        error = call.excinfo.value if call.excinfo else None
        if report.skipped or hasattr(report, "wasxfail"):
            self._ran = ItemOutcome(
                "skipped", getattr(report, "wasxfail", None) or str(error or "xfail")
            )
        elif report.failed and self._ran.status == "holds":
            refutes = error is None or isinstance(error, AssertionError | pytest.fail.Exception)
            why = describe(error).partition("\n")[0] if error else str(report.longrepr)
            self._ran = ItemOutcome("refuted" if refutes else "error", why)
        return report

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        if report.failed and self._ran.status == "holds":  # A subtest fails in this way.
            self._ran = ItemOutcome("refuted", "a subtest fails")

    def run(self, name: str, following: str | None = None, seed: int = 0) -> ItemOutcome:
        item, started, self._ran = self.items[name], time.process_time(), ItemOutcome("holds")
        random.seed(seed)
        item.ihook.pytest_runtest_protocol(item=item, nextitem=self.items.get(following or ""))
        return self._ran._replace(seconds=time.process_time() - started)

    def run_all(
        self, names: Sequence[str], before: Callable[[str], object], seed: int = 0
    ) -> Iterator[tuple[str, ItemOutcome]]:
        for name, following in zip(names, [*names[1:], None], strict=False):
            before(name)
            yield name, self.run(name, following, seed)


# The unmutated code


def _in_order(driver: _Driver, names: Sequence[str], seed: int, send: Send) -> None:
    with recording() as effects:
        for name, ran in driver.run_all(names, lambda _: cap_time(_LONGEST), seed):
            if (
                driver.suite.repeats
                and ran.status == "holds"
                and driver.run(name).status != "holds"
            ):
                ran = ItemOutcome("error", _ONLY_ONCE)
            send((name, ran, set(effects)))
            effects.clear()


def _traced(driver: _Driver, name: str, sources: Sequence[Source], send: Send) -> None:
    """Run a test by itself, so that it gets the lines of the fixtures that it shares."""
    cap_time(_LONGEST)
    with (
        recording() as effects,
        tracing(name, _files(sources)) as touches,
        noting_arguments(sources) as types,
    ):
        ran = driver.run(name)
    send((ran, effects, touches, types))


def _files(sources: Sequence[Source]) -> tuple[str, ...]:
    return tuple(str(x) for each in sources for x in each.recorded_files)


def _run_in_order(
    driver: _Driver, names: Sequence[str], effects: set[Effect], seed: int = 0
) -> dict[str, ItemOutcome]:
    found: dict[str, ItemOutcome] = {}
    while left := [x for x in names if x not in found]:
        for _, message in forked(
            [partial(_in_order, driver, left, seed)], 1, JobLimits(4 * MEMORY_BYTES)
        ):
            if not isinstance(message, Ended):
                found[message[0]] = message[1]
                effects |= message[2]
        for name in [x for x in left if x not in found][:1]:
            found[name] = ItemOutcome("error", "it ends its process, or does not finish")
    return found


def _measure(
    driver: _Driver, sources: Sequence[Source], found: SuiteFindings, effects: set[Effect]
) -> None:
    """Learn what each test runs. One that does not always pass would seem to kill mutants."""
    first = _run_in_order(driver, [*driver.items], effects)
    found.skipped = {name: x.why for name, x in first.items() if x.status == "skipped"}
    found.unmeasured = {
        n: x.why if x.why == _ONLY_ONCE else f"it fails on the unmutated code: {x.why}"
        for n, x in first.items()
        if x.status in ("refuted", "error")
    }
    passed = [name for name, x in first.items() if x.status == "holds"]
    read_ahead(_files(sources))
    jobs, touched = [partial(_traced, driver, name, sources) for name in passed], {}
    second = set[Effect]()
    for number, message in forked(jobs, 1 if effects else cores(), JobLimits(4 * MEMORY_BYTES)):
        if not isinstance(message, Ended) and message[0].status == "holds":
            touched[passed[number]], second = message[2], second | message[1]
            for key, each in message[3].items():
                found.argument_types[key] = each | found.argument_types.get(key, {})
    why = "it passes after the other tests and not by itself, or it is flaky"
    found.unmeasured |= {name: why for name in passed if name not in touched}
    quick = [x for x in touched if first[x].seconds < _QUICK]
    for seed in range(1, _REPEATS + 1):
        for name, ran in _run_in_order(driver, quick, set(), seed).items():
            found.unmeasured |= {} if ran.status == "holds" else {name: f"it is flaky: {ran.why}"}
    found.permit = Permit(effects, second)
    found.runners = [
        MutantRunner(x, touched[x], first[x].seconds) for x in passed if x not in found.unmeasured
    ]


# Mutants


def _ask(
    driver: _Driver, runners: Sequence[MutantRunner], found: SuiteFindings, send: Send
) -> None:
    limits = {x.name: 2 * LEAST_SECONDS + SLOWDOWN * (x.quick_seconds or 0) for x in runners}

    def before(name: str) -> None:
        send({"stopped_in": name})  # This stands if the process ends meanwhile.
        cap_time(limits[name])

    with permitting(found.permit):
        for name, ran in driver.run_all([x for x in limits if x in driver.items], before):
            if ran.why.startswith("MemoryError"):
                return
            killed = {name: ran.status} if ran.status in ("refuted", "error") else {}
            send(
                {
                    "stopped_in": None,
                    "kills": killed,
                    **({"recurses": True} if ran.why.startswith("RecursionError") else {}),
                }
            )


def _in_place(
    driver: _Driver, loaded: LoadedFunctions, found: SuiteFindings, mutant: Mutant, send: Send
) -> None:
    with loaded.swapping(mutant) as is_swapped:
        if not is_swapped:
            send({"needs_an_import": True})
            return
        runners = [x for x in found.runners if x.reaches(mutant)]
        send({"reached": True} if runners else {})
        _ask(driver, runners, found, send)


def _afresh(
    suite: Suite, stale: Collection[str], found: SuiteFindings, mutant: Mutant, send: Send
) -> None:
    send({"stopped_in": "import"})
    cap_time(5 * LEAST_SECONDS + SLOWDOWN * found.seconds_to_collect)
    forget([*stale])
    with permitting(found.permit):
        try:
            early = import_mutant(mutant, lambda: ()).ran_on_import
        except Exception as error:
            send({"broken": describe(error), "stopped_in": None})
            return

        def job(driver: _Driver) -> None:
            send({"stopped_in": None, "reached": True, "ran_on_import": early})
            _ask(driver, found.runners, found, send)

        (driver := _Driver(suite, job)).main()
    # A test that can no longer be collected has noticed the mutant.
    files = [x.partition("::")[0] for x in driver.mistakes] if driver.has_collected else [""]
    lost = (
        x.name for x in found.runners if x.name not in driver.items and x.name.startswith((*files,))
    )
    send({"stopped_in": None, "kills": dict.fromkeys(lost, "error")})


def _serve(suite: Suite, sources: Sequence[Source], mutants: Sequence[Mutant], send: Send) -> None:
    """Collect the tests, measure them, and try each mutant that needs no import."""
    forget(loaded_modules(sources))
    found, started = SuiteFindings(), time.process_time()

    def job(driver: _Driver) -> None:
        if driver.mistakes:
            return
        found.imported = {
            x.resolve()
            for x in users_modules({x.module.__name__.partition(".")[0] for x in sources}).values()
        }
        for source in sources:  # A test may import it later.
            source.import_again()
        sys.settrace(None)
        found.seconds_to_collect = time.process_time() - started
        found.locations = {
            n: f"{display_path(x.path)}:{(x.location[1] or 0) + 1}" for n, x in driver.items.items()
        }
        warm_up()
        draw_ahead(driver.functions, sources)
        loaded = LoadedFunctions(sources, lines)
        _measure(driver, sources, found, set(effects))
        send(found)
        jobs = [
            partial(_in_place, driver, loaded, found, each) for each in mutants if found.runners
        ]
        for each in forked(
            jobs, 1 if found.permit else cores(), JobLimits(MEMORY_BYTES, 5 * LEAST_SECONDS)
        ):
            send(each)

    lines: Lines
    with recording() as effects, noting_lines(sources) as lines:
        (driver := _Driver(suite, job)).main()
    if driver.mistakes or not driver.has_collected:
        said = "; ".join(f"{name}: {why}".lstrip(": ") for name, why in driver.mistakes.items())
        send(UsageError(f"pytest cannot collect the tests: {said or 'run pytest to see why'}"))


def _note(row: MutantResult, message: dict[str, Any]) -> None:
    vars(row).update(message | {"kills": row.kills | message.get("kills", {})})


def ask_the_tests(
    suite: Suite,
    sources: Sequence[Source],
    rows: Sequence[MutantResult],
    step: Callable[[], object],
    on_findings: Callable[[SuiteFindings], object] = lambda _: None,
) -> SuiteFindings:
    """Note in each row which of a suite's tests kill its mutant. `step` is called for each row."""
    found, later = None, list[MutantResult]()
    left = [x for x in rows if x.fate in ("survived", "killed", "equivalent")]
    mutants = [x.mutant for x in left]
    with closing(forked([partial(_serve, suite, sources, mutants)], 1)) as messages:
        for _, message in messages:
            if isinstance(message, UsageError):
                raise message
            if isinstance(message, SuiteFindings):
                on_findings(found := message)
            elif type(message) is tuple and isinstance(message[1], Ended):
                left[message[0]].refusal = message[1].refusal
                if not any(left[message[0]] is x for x in later):
                    step()
            elif type(message) is tuple and message[1].get("needs_an_import"):
                later.append(left[message[0]])
            elif type(message) is tuple:
                _note(left[message[0]], message[1])
    if found is None:
        raise UsageError("pytest ended while it collected the tests; run pytest to see why")
    warm_up()
    stale = loaded_modules(sources)
    jobs = [partial(_afresh, suite, stale, found, x.mutant) for x in later]
    with closing(forked(jobs, 1 if found.permit else cores(), JobLimits(MEMORY_BYTES))) as messages:
        for number, message in messages:
            if isinstance(message, Ended):
                later[number].refusal = message.refusal
                step()
            else:
                _note(later[number], message)
    return found
