"""A project's `[tool.laws]`, which has the paths for commands that are given none."""

import difflib
import os
import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from laws._engine.language.errors import UsageError

_KEYS = ("paths", "source", "tests")


@dataclass(frozen=True)
class ProjectTable:
    file: str
    folder: Path
    # Each path starts from the current folder.
    paths: list[str]
    source: list[str]
    tests: list[str]


def _paths(file: str, key: str, given: Any) -> list[str]:
    if not (isinstance(given, list) and all(isinstance(each, str) and each for each in given)):
        raise UsageError(f'{file}: {key} in [tool.laws] must be a list of paths, such as ["src"]')
    found = [Path(file).parent / each for each in given]
    for written, path in zip(given, found, strict=True):
        if not os.path.exists(path):
            raise UsageError(f"{file}: {key} in [tool.laws] has {written!r}, which does not exist")
    return [*map(os.path.relpath, found)]


def _written_in(file: str) -> Any:
    try:
        text = Path(file).read_bytes().decode("utf-8-sig", "replace")
        tools = tomllib.loads(text).get("tool")
    except OSError as error:
        raise UsageError(f"{file}: {error.strerror}") from None
    except tomllib.TOMLDecodeError as error:
        if "tool.laws" not in text.replace("\0", ""):  # Then its mistake is none of our business.
            return None
        raise UsageError(f"{file}: {error}") from None
    return tools.get("laws") if isinstance(tools, dict) else None


def nearest_table() -> ProjectTable | None:
    """Return the table in the nearest pyproject.toml, here or above, if that file has one."""
    files = (folder / "pyproject.toml" for folder in (Path.cwd(), *Path.cwd().parents))
    found = next(filter(os.path.isfile, files), None)
    if found is None or (written := _written_in(file := os.path.relpath(found))) is None:
        return None
    if not isinstance(written, dict):
        raise UsageError(f"{file}: [tool.laws] must be a table")
    for key in (each for each in written if each not in _KEYS):
        close = difflib.get_close_matches(key, _KEYS, 1)
        advice = f"did you mean {close[0]}?" if close else f"the keys are {', '.join(_KEYS)}"
        raise UsageError(f"{file}: [tool.laws] has the unknown key {key!r}; {advice}")
    return ProjectTable(file, found.parent, *(_paths(file, x, written.get(x, [])) for x in _KEYS))
