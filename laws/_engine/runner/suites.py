"""Say which of pytest's tests `laws coverage` is to run on mutants."""

from collections.abc import Sequence
from pathlib import Path

import pytest

from laws._engine.language.errors import UsageError
from laws._engine.mutation.pytest_suites import Suite

from . import configuration
from .law_files import as_argument, law_of
from .project import Project
from .pytest_runs import COMMAND
from .table import ProjectTable

_PLAINLY = ("-p", "laws.plugin", "--assert=plain", "-q")


def of_tests(paths: Sequence[str], table: ProjectTable | None, options: Sequence[str]) -> Suite:
    """Return the tests in some paths. A law among them is measured only as a law."""
    for path in paths:
        if not Path(path.partition("::")[0]).exists():
            raise UsageError(f"{path}: no such file or folder")
    read = configuration.read([*COMMAND, *map(as_argument, paths)])
    followed = configuration.options_for(*read, [Path.cwd(), *([table.folder] if table else [])])
    return Suite(
        [*_PLAINLY, *paths, *followed, *options], lambda x: None if law_of(x) else x.nodeid
    )


def of_laws(project: Project, profile: str, names: Sequence[str]) -> Suite:
    def name_of(item: pytest.Item) -> str | None:
        return law.name if (law := law_of(item)) and law.name in names else None

    return Suite(
        [*project.arguments, f"--laws-profile={profile}", "--hypothesis-seed=0"],
        name_of,
        repeats=True,
    )
