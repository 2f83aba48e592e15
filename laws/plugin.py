"""The pytest plugin. Load it with `-p laws.plugin`, or with `pytest_plugins` in a conftest.py.

Each `@law` in a test module becomes a test of its own.
"""

import faulthandler
import os
from collections.abc import Callable, Generator
from contextlib import nullcontext
from functools import cache
from typing import Any

import pytest

from ._checking.result import Result
from ._library import load
from ._presenting.checks import failure_text
from ._presenting.files import check_writable
from ._running.reporter import REPORTER, Reporter, attach
from ._running.settings import SETTINGS, Settings, add_options
from ._stating.errors import UsageError
from ._stating.law import REGISTRY, Law
from ._stating.loading import laws_of

__all__: list[str] = []

_PLACE = pytest.StashKey[int]()
_RESULT = pytest.StashKey[Result]()


def _law_of(item: pytest.Item) -> Law | None:
    marker = item.get_closest_marker("law")
    return marker.args[0] if marker and marker.args and isinstance(marker.args[0], Law) else None


@cache
def _nowhere() -> int:
    return os.open(os.devnull, os.O_WRONLY)


def pytest_addoption(parser: pytest.Parser) -> None:
    add_options(parser)


@pytest.hookimpl(trylast=True)  # after a conftest.py has chosen the profile
def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line("markers", "law: a law; select them all with -m law")
    try:
        config.stash[SETTINGS] = settings = Settings.read(config)
        if not hasattr(config, "workerinput"):
            check_writable(config.getoption("laws_json"))
            config.stash[REPORTER] = Reporter(settings)
            config.pluginmanager.register(config.stash[REPORTER])
    except UsageError as error:
        raise pytest.UsageError(str(error)) from None


@pytest.hookimpl(optionalhook=True)
def pytest_configure_node(node: Any) -> None:
    node.workerinput.update(node.config.stash[SETTINGS].for_workers())


def pytest_generate_tests(metafunc: pytest.Metafunc) -> None:
    if "each_law" in metafunc.fixturenames:
        try:
            laws = load(metafunc.config.getoption("laws_path"))
        except UsageError as error:
            raise pytest.Collector.CollectError(str(error)) from None
        cases = [pytest.param(x, id=x.name, marks=pytest.mark.law.with_args(x)) for x in laws]
        metafunc.parametrize("each_law", cases)


def _item_for(law: Law, module: pytest.Module) -> pytest.Item:
    def test(check_law: Callable[[Law], None]) -> None:
        check_law(law)

    item = pytest.Function.from_parent(module, name=law.name, callobj=test)
    item.add_marker(pytest.mark.law.with_args(law))
    return item


@pytest.hookimpl(tryfirst=True)
def pytest_pycollect_makeitem(
    collector: object, name: str, obj: object
) -> list[pytest.Item] | None:
    if name == REGISTRY and isinstance(collector, pytest.Module):
        try:
            return [_item_for(law, collector) for law in laws_of(collector.obj)]
        except UsageError as error:
            raise collector.CollectError(str(error)) from None
    return [] if isinstance(obj, Law) else None


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(config: pytest.Config, items: list[pytest.Item]) -> None:
    limited = config.pluginmanager.hasplugin("timeout") and not (
        config.getoption("timeout") is not None
        or config.getini("timeout")
        or os.environ.get("PYTEST_TIMEOUT")
    )
    for place, item in enumerate(items):
        if law := _law_of(item):
            item.stash[_PLACE] = place
            item.extra_keyword_matches |= {f"[{law.name}]", *law.states}
            if limited and not item.get_closest_marker("timeout"):
                item.add_marker(pytest.mark.timeout(config.stash[SETTINGS].profile.timeout))


@pytest.hookimpl(optionalhook=True)
def pytest_timeout_set_timer(item: pytest.Item, settings: Any) -> None:
    # A signal cannot stop a loop in C, or a law that swallows it. A worker can be given up.
    if _law_of(item) and hasattr(item.config, "workerinput"):
        faulthandler.dump_traceback_later(2 * settings.timeout + 1, exit=True, file=_nowhere())


@pytest.hookimpl(optionalhook=True)
def pytest_timeout_cancel_timer(item: pytest.Item) -> None:
    if _law_of(item):
        faulthandler.cancel_dump_traceback_later()


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(
    item: pytest.Item, call: pytest.CallInfo[None]
) -> Generator[None, pytest.TestReport, pytest.TestReport]:
    report = yield
    if (law := _law_of(item)) and call.when != "teardown":
        attach(report, item.stash[_PLACE], item.stash.get(_RESULT, Result.blank(law)))
    return report


@pytest.fixture
def check_law(request: pytest.FixtureRequest) -> Callable[[Law], None]:
    """Check a law, and fail the test with the smallest reason if it does not hold."""
    # Only workers get this far, so the process that starts them is spared these imports.
    import hypothesis

    from ._checking.checker import check
    from ._measuring.tracing import tracing

    settings, item = request.config.stash[SETTINGS], request.node
    # Hypothesis drops its database on CI machines of its own accord; a kept folder should work.
    profile = hypothesis.settings.get_current_profile_name()
    database = hypothesis.settings.get_profile("default" if profile == "ci" else profile).database

    def check_one(law: Law) -> None:
        model = settings.implementation.model
        with tracing(law) if request.config.getoption("laws_trace") else nullcontext() as touches:
            result = check(law, model, settings.profile, seed=settings.seed, database=database)
        result.touches = touches
        item.stash[_RESULT] = result
        if result.status != "holds":
            text = failure_text(law, result, settings.command(item, law, result))
            pytest.fail(text, pytrace=False)

    return check_one
