"""Find laws in files and in folders."""

import os
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from types import ModuleType

from .errors import UsageError
from .importing import import_file, read_source
from .law import REGISTRY, Law

_MENTIONS_LAWS = re.compile(rb"\b(from|import)\s+laws\b|@(\w+\.)?law\b")


def laws_of(module: ModuleType) -> list[Law]:
    """In an order that is the same in every process, even for laws made in a loop over a set."""
    made: list[Law] = vars(module).get(REGISTRY, [])
    return without_duplicates(sorted(made, key=lambda law: (law.made_at, law.name)))


def without_duplicates(laws: Iterable[Law]) -> list[Law]:
    named: dict[str, Law] = {}
    for law in laws:
        first = named.setdefault(law.name, law)
        if first is not law:
            raise UsageError(
                f"{law.location}: duplicate law name {law.name!r}, first used at {first.location}"
            )
    return list(named.values())


def _law_files(folder: Path) -> Iterator[Path]:
    """Only files that mention laws are imported: a folder may hold scripts too."""
    for root, folders, files in os.walk(folder):
        folders[:] = sorted(
            name
            for name in folders
            if not name.startswith(".") and not Path(root, name, "pyvenv.cfg").exists()
        )
        for name in sorted(files):
            path = Path(root, name)
            is_python = path.suffix == ".py" and not name.startswith(".")
            # Without its NULs a UTF-16 file is noticed too, and then refused by name.
            if is_python and _MENTIONS_LAWS.search(read_source(path).replace(b"\0", b"")):
                yield path


def modules_at(given: str) -> list[ModuleType]:
    path = Path(given)
    if not path.exists():
        raise UsageError(f"{given}: no such file or folder")
    return [*map(import_file, _law_files(path) if path.is_dir() else [path])]


def laws_at(given: str) -> list[Law]:
    found = [law for module in modules_at(given) for law in laws_of(module)]
    if not found:
        raise UsageError(f"{given}: no laws here; a law is a function marked @law")
    return found
