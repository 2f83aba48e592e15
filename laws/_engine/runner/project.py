"""Open a project as `python -m pytest` would from its root, and find its laws."""

import inspect
import sys
from collections.abc import Generator, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from types import ModuleType

import pytest

from laws._engine.language.errors import UsageError, display_path, is_machinery
from laws._engine.language.importing import import_again, users_modules
from laws._engine.language.law import REGISTRY, Law
from laws._engine.language.library import load
from laws._engine.language.loading import laws_in, no_laws_at
from laws._engine.language.name_clashes import clash, is_a_checkout, is_meant, rivals_in

from .configuration import Configuration, configuration
from .law_files import LawFileCollector, as_argument, marker_of
from .pytest_runs import CATALOGUE, COMMAND, Watcher, run_silently


@dataclass
class Project:
    """Some laws, and how to make pytest find them again. The default is the catalogue."""

    arguments: Sequence[str] = CATALOGUE
    files: Sequence[str] = ()
    selected: Sequence[Law] = ()
    skipped: dict[str, str] = field(default_factory=dict)  # the reasons, by file
    plugins: Sequence[ModuleType] = ()  # the project's own, such as each conftest.py
    config: pytest.Config | None = None

    @property
    def laws(self) -> Sequence[Law]:
        return laws_in(self.files) if self.files or self.skipped else load(())

    @property
    def unselected(self) -> list[Law]:
        return [law for law in self.laws if law not in self.selected]

    def reload(self) -> Sequence[Law]:
        """Import the project afresh, in a process that has forgotten its modules."""
        for plugin in self.plugins:
            if configure := getattr(import_again(plugin), "pytest_configure", None):
                configure(**dict.fromkeys(inspect.signature(configure).parameters, self.config))
        return self.laws


class _Collection(Watcher):
    """Notes what a run of pytest that only collects has found."""

    def __init__(self, configured: Configuration | None = None, *, collects: bool = True) -> None:
        super().__init__()
        self._configured, self._collects = configured, collects
        self.project = Project()
        self.files: list[Path] = []
        self.options: list[str] = []
        self.import_path: list[str] | None = None

    @pytest.hookimpl(wrapper=True)
    def pytest_load_initial_conftests(
        self, parser: pytest.Parser, args: list[str]
    ) -> Generator[None]:
        yield
        if self._configured:
            self.options = self._configured.declared_by_conftests(parser)
            args[:0] = self.options

    @pytest.hookimpl(tryfirst=True)
    def pytest_collection(self) -> bool | None:
        return None if self._collects else True

    def pytest_collectreport(self, report: pytest.CollectReport) -> None:
        if report.skipped and isinstance(report.longrepr, tuple):
            self.project.skipped[report.nodeid] = report.longrepr[2].removeprefix("Skipped: ")

    @pytest.hookimpl(specname="pytest_sessionfinish")
    def pytest_sessionfinish_note(self, session: pytest.Session) -> None:
        project, self.import_path = self.project, list(sys.path)
        project.config = session.config
        project.selected = [x.args[0] for x in map(marker_of, session.items) if x]
        plugins = [each for _, each in session.config.pluginmanager.list_name_plugin()]
        project.plugins = [
            each
            for each in plugins
            if isinstance(each, ModuleType) and not is_machinery(each.__file__ or "<>")
        ]
        for each in plugins:
            if isinstance(each, LawFileCollector):
                self.files = list(each.files)


def _collect(arguments: Sequence[str], collection: _Collection) -> None:
    output = run_silently([*arguments, "--collect-only"], collection)
    if collection.import_path is None or collection.code not in (
        pytest.ExitCode.OK,
        pytest.ExitCode.NO_TESTS_COLLECTED,
    ):
        raise UsageError(f"pytest could not collect the laws\n{output}".rstrip())


@contextmanager
def naming_clashes(paths: Sequence[str] = ()) -> Iterator[None]:
    """Raise if the code imported inside means a `model` or `laws` of its own, and gets ours."""

    def rivals() -> list[Path]:
        folders = {Path(each) for each in sys.path if each and not is_machinery(each)}
        folders |= {Path(x) if Path(x).is_dir() else Path(x).parent for x in paths}
        own = (each for each in folders if not is_a_checkout(each))
        return sorted({x.resolve() for folder in own for x in rivals_in(folder)})

    try:
        yield
    except UsageError as error:
        # A module that failed to import is gone, so there is no telling what it meant.
        given = [Path(each).resolve() for each in paths]
        suspects = [each for each in rivals() if each not in given]
        raise UsageError("\n".join([str(error), *map(clash, suspects)])) from None
    for rival in rivals():
        if is_meant(rival, users_modules().values()):
            raise UsageError(clash(rival))


def _law_files(paths: Sequence[str], collection: _Collection) -> list[str]:
    files = [x for x in collection.files if display_path(x) not in collection.project.skipped]
    for path in paths:
        here = [x for x in collection.files if x.resolve().is_relative_to(Path(path).resolve())]
        if all(x in files for x in here) and not laws_in(map(str, here)):
            raise no_laws_at(path)
    return [*map(str, files)]


def _passed_over(paths: Sequence[str], files: Sequence[str]) -> list[str]:
    """Return the files under `paths` that were imported and made laws, but are not checked."""
    made = {x.resolve() for n, x in users_modules().items() if vars(sys.modules[n]).get(REGISTRY)}
    unread = made - {Path(each).resolve() for each in files}
    within = (x for x in unread if any(x.is_relative_to(Path(each).resolve()) for each in paths))
    return sorted(map(display_path, within))


def enter_project(paths: Sequence[str] = (), options: Sequence[str] = ()) -> Project:
    """Make the project importable in this process, run its conftest.py files, and load `paths`."""
    for path in paths:
        if not Path(path).exists():
            raise UsageError(f"{path}: no such file or folder")
    arguments = [*COMMAND, *map(as_argument, paths)]
    configured = configuration([*arguments, *options])
    arguments += [*configured.options, *(f"--laws-path={path}" for path in paths)]
    collection = _Collection(configured, collects=bool(paths))
    sys.path[:0] = map(str, configured.folders)
    with naming_clashes(paths):
        _collect([*arguments, *options], collection)
        sys.path[:] = dict.fromkeys(collection.import_path or ())
    project = collection.project
    project.arguments = [*arguments, *collection.options]
    project.files = _law_files(paths, collection)
    for file in _passed_over(paths, project.files):
        print(f"Warning: {file} makes laws that this run passes over; move them to a file of laws")
    return project


def open_project(paths: Sequence[str], options: Sequence[str] = ()) -> Project:
    """Return the laws in `paths`, or the catalogue, with those that pytest's `options` select."""
    if paths:
        project = enter_project(paths, options)
    elif options:
        _collect([*CATALOGUE, *options], collection := _Collection())
        project = Project(selected=collection.project.selected)
    else:
        project = Project(selected=load(()))
    # Asking for the laws also refuses two of one name.
    if not (project.laws and project.selected):
        reasons = (f"{file} is skipped: {why}" for file, why in project.skipped.items())
        raise UsageError("; ".join(["no law is selected", *reasons]))
    return project
