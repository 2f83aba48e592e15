"""Open a project as `python -m pytest` would from its root, and find its laws."""

import inspect
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from types import ModuleType

import pytest

from laws._engine.language.errors import UsageError, display_path, is_machinery
from laws._engine.language.importing import import_again, users_modules
from laws._engine.language.law import REGISTRY, Law
from laws._engine.language.loading import in_their_order, laws_in, no_laws_at
from laws._engine.language.name_clashes import clash, is_a_checkout, is_meant, rivals_in
from laws._engine.language.papers import declared_in

from . import configuration
from .law_files import LawFileCollector, as_argument, law_of
from .pytest_runs import COMMAND, LIBRARY, Watcher, run_silently
from .table import ProjectTable


@dataclass
class Project:
    """Some laws, and how to make pytest find them again."""

    arguments: Sequence[str] = LIBRARY
    paths: Sequence[str] = ()
    files: Sequence[str] = ()  # These have laws or declarations, whether selected or not.
    selected: Sequence[Law] = ()
    skipped: dict[str, str] = field(default_factory=dict)  # This has the reason for each file.
    plugins: Sequence[ModuleType] = ()  # These are the project's own, such as each conftest.py.
    config: pytest.Config | None = None
    warnings: list[str] = field(default_factory=list)

    @property
    def laws(self) -> Sequence[Law]:
        return in_their_order(laws_in(self.files))

    @property
    def unselected(self) -> list[Law]:
        selected = {law.stands_for or law for law in self.selected}
        return [law for law in self.laws if law not in selected]

    def reload(self) -> Sequence[Law]:
        """Import the project afresh, in a process that has forgotten its modules."""
        for plugin in self.plugins:
            if configure := getattr(import_again(plugin), "pytest_configure", None):
                configure(**dict.fromkeys(inspect.signature(configure).parameters, self.config))
        return laws_in(self.files)


def _is_within(path: str | Path, folders: Iterable[str]) -> bool:
    return any(Path(path).resolve().is_relative_to(Path(each).resolve()) for each in folders)


def unopened(
    paths: Sequence[str], table: ProjectTable | None, read: tuple[pytest.Config, pytest.Parser]
) -> Project:
    """Return a project whose laws are still to be collected. `read` is pytest's configuration."""
    for path in paths:
        if not Path(path).exists():
            raise UsageError(f"{path}: no such file or folder")
    # A part of a project may cite the rest of it, and goes by what that declares.
    rest = table.paths if table and any(_is_within(x, table.paths) for x in paths) else []
    options = configuration.options_for(*read, [Path.cwd(), *([table.folder] if table else [])])
    options += [f"--laws-path={each}" for each in paths]
    options += [f"--laws-beside={each}" for each in rest if not _is_within(each, paths)]
    return Project([*COMMAND, *map(as_argument, paths), *options], paths)


class ProjectOpener(Watcher):
    """Finds a project's laws at the start of a run of pytest, before any worker is started."""

    def __init__(self, project: Project, *, collects: bool = True) -> None:
        super().__init__()
        self._project, self._collects = project, collects
        self.import_path: list[str] | None = None

    def pytest_collectreport(self, report: pytest.CollectReport) -> None:
        if report.skipped and isinstance(report.longrepr, tuple):
            self._project.skipped[report.nodeid] = report.longrepr[2].removeprefix("Skipped: ")

    @pytest.hookimpl(trylast=True)
    def pytest_configure(self, config: pytest.Config) -> None:
        # Its turn then comes after the terminal's, and before xdist's.
        config.pluginmanager.register(_AtTheStart(self._open))

    @pytest.hookimpl(tryfirst=True)
    def pytest_collection(self, session: pytest.Session) -> bool:
        return True  # It has been done.

    def _open(self, session: pytest.Session) -> None:
        try:
            with naming_clashes(self._project.paths):
                self._collect(session)
            if self._collects:
                _check(self._project)
        except UsageError as error:
            self.mistake = str(error)
            raise pytest.UsageError from None
        self.import_path = list(sys.path)
        if session.config.getoption("numprocesses"):  # A worker without a law would only take time.
            del session.config.option.tx[len(self._project.selected) :]

    def _collect(self, session: pytest.Session) -> None:
        project = self._project
        items = session.perform_collect() if self._collects else ()
        if self.reporter and self.reporter.mistakes:
            raise UsageError(next(iter(self.reporter.mistakes)))
        project.config = session.config
        project.selected = in_their_order(filter(None, map(law_of, items)))
        plugins = [each for _, each in session.config.pluginmanager.list_name_plugin()]
        project.plugins = [
            each
            for each in plugins
            if isinstance(each, ModuleType) and not is_machinery(each.__file__ or "<>")
        ]
        files = (x for each in plugins if isinstance(each, LawFileCollector) for x in each.files)
        project.files = [str(x) for x in files if display_path(x) not in project.skipped]


class _AtTheStart:
    def __init__(self, job: Callable[[pytest.Session], None]) -> None:
        self._job = job

    @pytest.hookimpl(trylast=True)
    def pytest_sessionstart(self, session: pytest.Session) -> None:
        self._job(session)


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


def _passed_over(project: Project) -> list[str]:
    """Return the project's files that were imported and made laws, but are not checked."""
    made = {x.resolve() for n, x in users_modules().items() if vars(sys.modules[n]).get(REGISTRY)}
    unread = made - {Path(each).resolve() for each in project.files}
    return sorted(display_path(x) for x in unread if _is_within(x, project.paths))


def _check(project: Project) -> None:
    for path in project.paths:
        here = [each for each in project.files if _is_within(each, [path])]
        skipped = any(_is_within(each, [path]) for each in project.skipped)
        # A file of declarations may be named beside the files of laws.
        declares = len(project.paths) > 1 and any(map(declared_in, here))
        if not (laws_in(here) or skipped or declares):
            raise no_laws_at(path)
    # Asking for the laws also refuses two of one name.
    if not (project.laws and project.selected):
        reasons = (f"{file} is skipped: {why}" for file, why in project.skipped.items())
        raise UsageError("; ".join(["no law is selected", *reasons]))
    for file in _passed_over(project):
        project.warnings.append(
            f"Warning: {file} makes laws that this run passes over; move them to a file of laws"
        )


def _opened(project: Project, options: Sequence[str], *, collects: bool = True) -> Project:
    opening = ProjectOpener(project, collects=collects)
    output = run_silently([*project.arguments, *options, "--collect-only"], opening)
    if opening.import_path is None:
        raise UsageError(f"pytest could not collect the laws\n{output}".rstrip())
    sys.path[:] = dict.fromkeys(opening.import_path)  # pytest has put the path back by now.
    return project


def enter_project(table: ProjectTable | None) -> None:
    """Make the project importable in this process, and run its conftest.py files."""
    _opened(unopened((), table, configuration.read(COMMAND)), (), collects=False)


def open_project(
    paths: Sequence[str], table: ProjectTable | None, options: Sequence[str] = ()
) -> Project:
    """Return the laws in `paths`, or the library, with those that pytest's `options` select."""
    if not paths:
        return _opened(Project(), options)
    read = configuration.read([*COMMAND, *map(as_argument, paths), *options])
    project = _opened(unopened(paths, table, read), options)
    print(*project.warnings, sep="\n", end="\n" * bool(project.warnings))
    return project
