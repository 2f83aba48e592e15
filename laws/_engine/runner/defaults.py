"""What a command takes when it is given no laws or no code."""

from collections.abc import Sequence

from laws._engine.language.errors import UsageError
from laws._engine.language.library import described
from laws._engine.language.papers import paper_at

from .table import ProjectTable


def paths_or_default(given: Sequence[str], table: ProjectTable | None) -> list[str]:
    """Return the paths of the laws. None at all stand for the library, and the user is told so."""
    if given or (table and table.paths):
        return list(given or (table.paths if table else ()))
    if table:
        raise UsageError(
            f"{table.file}: [tool.laws] has no paths; list your laws there, or name them"
        )
    if (library := described()) is None:
        raise UsageError("name the laws, or list them as paths under [tool.laws] in pyproject.toml")
    title = paper_at(library.folder / "__init__.py").title
    print(f"Taking the laws of '{title}', as no pyproject.toml here has [tool.laws].", flush=True)
    return []


def source_or_default(given: Sequence[str], table: ProjectTable | None) -> list[str]:
    if given or (table and table.source):
        return list(given or (table.source if table else ()))
    if table or (library := described()) is None:
        raise UsageError("name the code with --source, or list it as source under [tool.laws]")
    return [library.source]
