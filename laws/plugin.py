"""The pytest plugin. Load it with `-p laws.plugin`, or with `pytest_plugins` in a conftest.py.

Each `@law` in a test module becomes a test of its own.
"""

import gc
import json
import os
import sys
from collections.abc import Callable, Generator
from contextlib import suppress
from typing import Any

import pytest

from laws._engine.checker.result import Result
from laws._engine.language.errors import UsageError
from laws._engine.language.extensions import LIBRARIES
from laws._engine.language.law import GUARD, REGISTRY, Law, never_run, noting_strays
from laws._engine.language.loading import laws_of
from laws._engine.reports.files import check_writable
from laws._engine.runner.configuration import declared_by_conftests
from laws._engine.runner.pytest_internals import early_option
from laws._engine.runner.reporter import REPORTER, Reporter, attach
from laws._engine.runner.settings import SETTINGS, Settings, add_options
from laws._engine.runner.timeout import Timer, can_interrupt

from ._engine.runner.law_files import (
    LawFile,
    LawFileCollector,
    items_for,
    law_of,
    order_of,
    stands_for_a_law,
)

__all__: list[str] = []

_RESULT = pytest.StashKey[Result]()
_TIMER = pytest.StashKey[Timer]()
# These are the fixtures of function scope that a test has set up.
_PER_TEST = pytest.StashKey[list[str]]()
_RESTARTS = 1000  # Every law may kill a worker.


def pytest_addoption(parser: pytest.Parser) -> None:
    add_options(parser)


@pytest.hookimpl(tryfirst=True)
def pytest_cmdline_main(config: pytest.Config) -> None:
    if config.getoption("maxworkerrestart", "absent") is None:
        config.option.maxworkerrestart = str(_RESTARTS)


@pytest.hookimpl(wrapper=True)
def pytest_load_initial_conftests(
    early_config: pytest.Config, parser: pytest.Parser, args: list[str]
) -> Generator[None]:
    sys.path[:0] = early_option(early_config, "laws_import_from")
    yield
    if written := early_option(early_config, "laws_addopts"):
        addopts, unknown = json.loads(written)
        args[:0] = declared_by_conftests(addopts, unknown, parser)


@pytest.hookimpl(trylast=True)  # This must come after a conftest.py has chosen the profile.
def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line("markers", "law: a law; select them all with -m law")
    try:
        config.stash[SETTINGS] = settings = Settings.read(config)
        library = [each.folder for each in LIBRARIES if config.getoption("laws_library")]
        if paths := config.getoption("laws_path") or library:
            config.pluginmanager.register(LawFileCollector(paths, config.getoption("laws_beside")))
        if not hasattr(config, "workerinput"):
            check_writable(config.getoption("laws_json"))
            config.stash[REPORTER] = Reporter(settings)
            config.pluginmanager.register(config.stash[REPORTER])
    except UsageError as error:
        raise pytest.UsageError(str(error)) from None


@pytest.hookimpl(tryfirst=True)
def pytest_unconfigure(config: pytest.Config) -> None:
    if config.getoption("laws_command"):
        # pytest would otherwise go on to search the whole heap for garbage, five times over.
        gc.freeze()


@pytest.hookimpl(optionalhook=True)
def pytest_configure_node(node: Any) -> None:
    node.workerinput.update(node.config.stash[SETTINGS].for_workers())


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_make_scheduler(config: pytest.Config, log: Any) -> Any:
    from laws._engine.runner.xdist_scheduler import scheduler

    return scheduler(config, log)


@pytest.hookimpl(tryfirst=True)
def pytest_pycollect_makeitem(
    collector: object, name: str, obj: object
) -> list[pytest.Item] | None:
    if name == REGISTRY and isinstance(collector, pytest.Module):
        try:
            # A worker that raised while it was configured would only be started again.
            collector.config.stash[SETTINGS].implementation  # noqa: B018
            return [item for law in laws_of(collector.obj) for item in items_for(law, collector)]
        except UsageError as error:
            raise collector.CollectError(str(error)) from None
    if stands_for_a_law(obj):
        return None
    # A command runs no other tests.
    return [] if isinstance(obj, Law) or name == GUARD or isinstance(collector, LawFile) else None


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(config: pytest.Config, items: list[pytest.Item]) -> None:
    limited = config.pluginmanager.hasplugin("timeout") and not (
        config.getoption("timeout") is not None
        or config.getini("timeout")
        or os.environ.get("PYTEST_TIMEOUT")
    )
    for item in items:
        if law_of(item) and limited and not item.get_closest_marker("timeout"):
            item.add_marker(pytest.mark.timeout(config.stash[SETTINGS].profile.timeout))


@pytest.hookimpl(optionalhook=True)
def pytest_timeout_set_timer(item: pytest.Item, settings: Any) -> bool | None:
    if not (law_of(item) and can_interrupt()):
        return None
    from pytest_timeout import is_debugging

    item.stash[_TIMER] = Timer(
        settings.timeout,
        settings.method,
        in_worker=hasattr(item.config, "workerinput"),
        patient=lambda: not settings.disable_debugger_detection and is_debugging(),
    )
    return True


@pytest.hookimpl(optionalhook=True)
def pytest_timeout_cancel_timer(item: pytest.Item) -> bool | None:
    if timer := item.stash.get(_TIMER, None):
        timer.cancel()
    return True if timer else None


def _refuse_unrun(made: list[Law]) -> None:
    if unrun := [law for law in made if not law.has_run]:
        pytest.fail(never_run(unrun), pytrace=False)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call() -> Generator[None]:
    with noting_strays() as made:
        yield
    _refuse_unrun(made)


@pytest.hookimpl(wrapper=True)
def pytest_fixture_setup(request: pytest.FixtureRequest) -> Generator[None, object, object]:
    if request.scope == "function":
        request.node.stash.setdefault(_PER_TEST, []).append(request.fixturename)
    with noting_strays() as made:
        value = yield
    if made:  # Any test that takes the fixture may yet run them.
        request.addfinalizer(lambda: _refuse_unrun(made))
    return value


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(
    item: pytest.Item, call: pytest.CallInfo[None]
) -> Generator[None, pytest.TestReport, pytest.TestReport]:
    report = yield
    if (law := law_of(item)) and call.when != "teardown":
        attach(report, order_of(item), law.paper.brief, item.stash.get(_RESULT, Result.blank(law)))
    return report


@pytest.fixture
def check_law(request: pytest.FixtureRequest) -> Callable[[Law], None]:
    """Check a law, and fail the test with the smallest reason if it does not hold."""
    # Only workers get this far, so the process that starts them is spared these imports.
    from laws._engine.runner.law_item import fail, run_law, shared_by_its_cases

    item = request.node

    def check_one(law: Law) -> None:
        for name in law.fixtures:
            with suppress(pytest.FixtureLookupError):  # The law's own error says more.
                law.fixture_values[name] = request.getfixturevalue(name)
        try:
            item.stash[_RESULT] = result = run_law(law, item, item.stash.get(_TIMER, None))
        finally:
            law.fixture_values.clear()
        result.warnings += shared_by_its_cases(law, item.stash.get(_PER_TEST, []))
        if result.status != "holds":
            fail(law, item, result)

    return check_one
