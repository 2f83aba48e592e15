"""Collect the laws in the paths that a `laws` command was given, and nothing else.

pytest walks the folders, so its configuration files, conftest.py files and fixtures take effect.
"""

import os
from collections.abc import Callable, Generator, Iterable, Sequence
from itertools import count
from pathlib import Path
from types import FunctionType
from typing import Any

import pytest

from laws._engine.language.errors import UsageError, display_path
from laws._engine.language.importing import import_file
from laws._engine.language.law import Law
from laws._engine.language.loading import is_law_file, rank_of
from laws._engine.language.parameter_sets import gives_arguments, with_id

from .pytest_internals import without_names

_NUMBERS = pytest.StashKey["count[int]"]()
_LAW = pytest.StashKey[tuple[Law, int]]()
_STANDS_FOR_A_LAW = "_stands_for_a_law"


def _marks_of(law: Law, module: pytest.Module) -> list[Any]:
    """Return a law's marks, innermost first. pytest adds those of the module that has it."""
    own = vars(module.obj).get("pytestmark", [])
    theirs = own if isinstance(own, list | tuple) else [own]
    marks = (x for x in (*law.parameter_marks, *law.marks) if not any(x is y for y in theirs))
    return [pytest.mark.law, *(x for x in marks if not gives_arguments(x))]


def _test_with(marks: list[Any]) -> Callable[..., None]:
    def test(request: pytest.FixtureRequest, check_law: Callable[[Law], None]) -> None:
        check_law(request.node.stash[_LAW][0])

    vars(test).update(pytestmark=marks, __test__=True, **{_STANDS_FOR_A_LAW: True})
    return test


def stands_for_a_law(function: object) -> bool:
    return isinstance(function, FunctionType) and _STANDS_FOR_A_LAW in vars(function)


def _by_fixture_parameters(law: Law, module: pytest.Module) -> dict[pytest.Item, Law]:
    """Let pytest make a test for each parameter of a law's fixtures, if they have any."""
    # pytest would apply a module's own `parametrize` a second time.
    if not law.fixtures or next(module.iter_markers("parametrize"), None):
        return {}
    test = _test_with([*_marks_of(law, module), pytest.mark.usefixtures(*law.fixtures)])
    with pytest.MonkeyPatch.context() as patch:  # pytest looks the function up by its name.
        patch.setitem(vars(module.obj), law.name, test)
        made = module.ihook.pytest_pycollect_makeitem(collector=module, name=law.name, obj=test)
    return {x: with_id(law, x.callspec.id) for x in made if hasattr(x, "callspec")}


def items_for(law: Law, module: pytest.Module) -> list[pytest.Item]:
    """Make a law a test, or several if its fixtures have parameters. No other function does."""
    test = _test_with(_marks_of(law, module))
    items = _by_fixture_parameters(law, module) or {
        pytest.Function.from_parent(module, name=law.name, callobj=test): law
    }
    for item, own in items.items():
        item.stash[_LAW] = own, next(module.config.stash.setdefault(_NUMBERS, count()))
        item.extra_keyword_matches |= own.keywords
    return [*items]


def law_of(item: pytest.Item | pytest.Collector) -> Law | None:
    return item.stash[_LAW][0] if _LAW in item.stash else None


def order_of(item: pytest.Item) -> tuple[int, int]:
    """Return what orders a law's test in reports, however the tests are shared out."""
    law, number = item.stash[_LAW]
    return rank_of(law), number


def as_argument(path: str) -> str:
    """Return the path, or a folder above it if pytest would take part of it for a test's id."""
    while "[" in path or "::" in path:
        path = os.path.dirname(path)
    return path or os.curdir


class LawFile(pytest.Module):
    """A file that we import ourselves, since it may have any name, even `model.py`."""

    def collect(self) -> Iterable[pytest.Item | pytest.Collector]:
        try:
            self.obj = import_file(self.path)
        except UsageError as error:
            raise self.CollectError(str(error)) from None
        return super().collect()


class LawFileCollector:
    """The pytest plugin that puts a `LawFile` in the place of every other kind of test file."""

    def __init__(self, paths: Sequence[str | Path], beside: Sequence[str] = ()) -> None:
        """The files `beside` the paths are loaded too, and their laws are not checked."""
        self._chosen = [Path(os.path.abspath(each)) for each in paths]
        self._paths = [*(Path(os.path.abspath(each)) for each in beside), *self._chosen]
        self.files: dict[Path, None] = {}

    def _is_wanted(self, path: Path) -> bool:
        return any(path.is_relative_to(each) for each in self._paths)

    @pytest.hookimpl(tryfirst=True)
    def pytest_sessionstart(self, session: pytest.Session) -> None:
        # A worker on another machine is given no paths, and has changed its folder by now.
        outermost = (x for x in self._paths if not any(y in x.parents for y in self._paths))
        session.config.args = [as_argument(str(each)) for each in outermost]

    @pytest.hookimpl(tryfirst=True)
    def pytest_ignore_collect(self, collection_path: Path) -> bool | None:
        if any(each.is_relative_to(collection_path) for each in self._paths):
            return False
        return None if self._is_wanted(collection_path) else True

    @pytest.hookimpl(tryfirst=True)
    def pytest_collect_directory(self, path: Path, parent: pytest.Collector) -> pytest.Collector:
        # pytest would import a package under its own name, which may be taken.
        return pytest.Dir.from_parent(parent, path=path)

    @pytest.hookimpl(wrapper=True)
    def pytest_collect_file(
        self, file_path: Path, parent: pytest.Collector
    ) -> Generator[None, object, list[pytest.Collector]]:
        yield
        if not (file_path in self._paths or is_law_file(file_path)):
            return []
        self.files[file_path] = None
        return [LawFile.from_parent(parent, path=file_path, nodeid=display_path(file_path))]

    @pytest.hookimpl(wrapper=True)
    def pytest_collection_modifyitems(self, items: list[pytest.Item]) -> Generator[None]:
        """Let `-k` match laws, and not also the names of their files and folders."""
        items[:] = (x for x in items if any(map(x.path.is_relative_to, self._chosen)))
        with without_names(node for item in items for node in item.listchain()[:-1]):
            yield
