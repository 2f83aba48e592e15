"""Collect the laws in the paths that a `laws` command was given, and nothing else.

pytest walks the folders, so its configuration files, conftest.py files and fixtures take effect.
"""

import os
from collections.abc import Callable, Generator, Iterable, Sequence
from itertools import count
from pathlib import Path
from typing import Any

import pytest

from laws._engine.language.errors import UsageError, display_path
from laws._engine.language.importing import import_file
from laws._engine.language.law import Law
from laws._engine.language.loading import is_law_file, laws_of

from .pytest_internals import without_names

_PLACES = pytest.StashKey["count[int]"]()


def marks_of(law: Law, place: int, *outer: Any) -> list[Any]:
    """Return a law's marks, innermost first. Ours comes first, with its place in reports."""
    groups = [*law.attached("pytestmark"), *outer]
    marks = [x for group in groups for x in (group if isinstance(group, list | tuple) else [group])]
    usable = [x for x in marks if x.name not in ("parametrize", "usefixtures")]
    return [pytest.mark.law.with_args(law, place), *usable]


def marker_of(item: pytest.Item) -> pytest.Mark | None:
    """Return the mark that holds the item's law and its place, if the item is a law."""
    marker = item.get_closest_marker("law")
    return marker if marker and marker.args and isinstance(marker.args[0], Law) else None


def item_for(law: Law, marks: list[Any], module: pytest.Module) -> pytest.Item:
    def test(check_law: Callable[[Law], None]) -> None:
        check_law(law)

    vars(test)["pytestmark"] = marks
    return pytest.Function.from_parent(module, name=law.name, callobj=test)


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
            laws = laws_of(self.obj)
        except UsageError as error:
            raise self.CollectError(str(error)) from None
        super().collect()  # which finds the module's fixtures
        places = self.config.stash.setdefault(_PLACES, count())
        module_marks = getattr(self.obj, "pytestmark", [])
        return [item_for(law, marks_of(law, next(places), module_marks), self) for law in laws]


class LawFileCollector:
    """The pytest plugin that puts a `LawFile` in the place of every other kind of test file."""

    def __init__(self, paths: Sequence[str]) -> None:
        self._paths = [Path(os.path.abspath(each)) for each in paths]
        self.files: dict[Path, None] = {}

    def _is_wanted(self, path: Path) -> bool:
        return any(path.is_relative_to(each) for each in self._paths)

    @pytest.hookimpl(tryfirst=True)
    def pytest_collection(self, session: pytest.Session) -> None:
        # A worker on another machine is given no paths, and has changed its folder by now.
        session.config.args = [as_argument(str(each)) for each in self._paths]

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
        with without_names(node for item in items for node in item.listchain()[:-1]):
            yield
