"""The pytest plugin. Load it with `-p laws.plugin`, or with `pytest_plugins` in a conftest.py.

Each `@law` in a test module becomes a test of its own.
"""

import gc
import os
from collections.abc import Callable, Generator
from typing import Any

import pytest

from laws._engine.checker.result import Result
from laws._engine.language.errors import UsageError
from laws._engine.language.law import GUARD, REGISTRY, Law
from laws._engine.language.library import load
from laws._engine.language.loading import laws_of
from laws._engine.reports.files import check_writable
from laws._engine.runner.reporter import REPORTER, Reporter, attach
from laws._engine.runner.settings import SETTINGS, Settings, add_options
from laws._engine.runner.timeout import Timer, can_interrupt

__all__: list[str] = []

_RESULT = pytest.StashKey[Result]()
_TIMER = pytest.StashKey[Timer]()
_RESTARTS = 1000  # every law may kill a worker


def _marker_of(item: pytest.Item) -> pytest.Mark | None:
    marker = item.get_closest_marker("law")
    return marker if marker and marker.args and isinstance(marker.args[0], Law) else None


def _marks(law: Law, place: int, *outer: Any) -> list[Any]:
    """Innermost first, as pytest keeps them. Ours says where the law goes in reports."""
    groups = [*law.attached("pytestmark"), *outer]
    marks = [x for group in groups for x in (group if isinstance(group, list | tuple) else [group])]
    usable = [x for x in marks if x.name not in ("parametrize", "usefixtures")]
    return [pytest.mark.law.with_args(law, place), *usable]


def pytest_addoption(parser: pytest.Parser) -> None:
    add_options(parser)


@pytest.hookimpl(tryfirst=True)
def pytest_cmdline_main(config: pytest.Config) -> None:
    if config.getoption("maxworkerrestart", "absent") is None:
        config.option.maxworkerrestart = str(_RESTARTS)


@pytest.hookimpl(trylast=True)  # after a conftest.py has chosen the profile
def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line("markers", "law: a law; select them all with -m law")
    try:
        config.stash[SETTINGS] = settings = Settings.read(config)
        if not hasattr(config, "workerinput"):
            check_writable(config.getoption("laws_json"))
            config.stash[REPORTER] = Reporter(settings, settings.implementation)
            config.pluginmanager.register(config.stash[REPORTER])
    except UsageError as error:
        raise pytest.UsageError(str(error)) from None


@pytest.hookimpl(tryfirst=True)
def pytest_unconfigure(config: pytest.Config) -> None:
    if config.getoption("laws_command"):
        gc.freeze()  # or pytest would go on to search the whole heap for garbage, five times over


@pytest.hookimpl(optionalhook=True)
def pytest_configure_node(node: Any) -> None:
    node.workerinput.update(node.config.stash[SETTINGS].for_workers())


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_make_scheduler(config: pytest.Config, log: Any) -> Any:
    from laws._engine.runner.xdist_scheduler import scheduler

    return scheduler(config, log)


def _collected(config: pytest.Config, find: Callable[[], Any]) -> list[Law]:
    """A worker that raised while it was configured would only be started again."""
    try:
        config.stash[SETTINGS].implementation  # noqa: B018
        return list(find())
    except UsageError as error:
        raise pytest.Collector.CollectError(str(error)) from None


def pytest_generate_tests(metafunc: pytest.Metafunc) -> None:
    if "each_law" in metafunc.fixturenames:
        config = metafunc.config
        laws = _collected(config, lambda: load(config.getoption("laws_path")))
        cases = [
            pytest.param(x, id=x.name, marks=_marks(x, place, x.home.get("pytestmark", [])))
            for place, x in enumerate(laws)
        ]
        metafunc.parametrize("each_law", cases)


def _item_for(law: Law, place: int, module: pytest.Module) -> pytest.Item:
    def test(check_law: Callable[[Law], None]) -> None:
        check_law(law)

    vars(test)["pytestmark"] = _marks(law, place)
    return pytest.Function.from_parent(module, name=law.name, callobj=test)


@pytest.hookimpl(tryfirst=True)
def pytest_pycollect_makeitem(
    collector: object, name: str, obj: object
) -> list[pytest.Item] | None:
    if name == REGISTRY and isinstance(collector, pytest.Module):
        laws = _collected(collector.config, lambda: laws_of(collector.obj))
        return [_item_for(law, place, collector) for place, law in enumerate(laws)]
    return [] if isinstance(obj, Law) or name == GUARD else None


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(config: pytest.Config, items: list[pytest.Item]) -> None:
    limited = config.pluginmanager.hasplugin("timeout") and not (
        config.getoption("timeout") is not None
        or config.getini("timeout")
        or os.environ.get("PYTEST_TIMEOUT")
    )
    for item in items:
        if marker := _marker_of(item):
            item.extra_keyword_matches |= marker.args[0].keywords
            if limited and not item.get_closest_marker("timeout"):
                item.add_marker(pytest.mark.timeout(config.stash[SETTINGS].profile.timeout))


@pytest.hookimpl(optionalhook=True)
def pytest_timeout_set_timer(item: pytest.Item, settings: Any) -> bool | None:
    if not (_marker_of(item) and can_interrupt()):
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


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(
    item: pytest.Item, call: pytest.CallInfo[None]
) -> Generator[None, pytest.TestReport, pytest.TestReport]:
    report = yield
    if (marker := _marker_of(item)) and call.when != "teardown":
        law, place = marker.args
        attach(report, place, item.stash.get(_RESULT, Result.blank(law)))
    return report


@pytest.fixture
def check_law(request: pytest.FixtureRequest) -> Callable[[Law], None]:
    """Check a law, and fail the test with the smallest reason if it does not hold."""
    # Only workers get this far, so the process that starts them is spared these imports.
    from laws._engine.runner.law_item import fail, judge

    item = request.node

    def check_one(law: Law) -> None:
        item.stash[_RESULT] = result = judge(law, item, item.stash.get(_TIMER, None))
        if result.status != "holds":
            fail(law, item, result)

    return check_one
