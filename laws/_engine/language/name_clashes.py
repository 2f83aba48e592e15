"""Notice a project's own `model` or `laws`, whose names this package has taken."""

import ast
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path

from .errors import SHIPPED, display_path
from .syntax import bound_name, tree_of

_OURS = {each.name: each for each in SHIPPED}


def rivals_in(folder: Path) -> list[Path]:
    """Return the files and folders there that `import model` or `import laws` could mean."""
    found = []
    for name, ours in _OURS.items():
        if (folder / f"{name}.py").is_file():
            found.append(folder / f"{name}.py")
        elif any((folder / name).glob("*.py")) and (folder / name).resolve() != ours:
            found.append(folder / name)
    return found


def is_a_checkout(folder: Path) -> bool:
    """Whether the `laws` and `model` in a folder are only another copy of ours."""
    return (folder / "laws/_engine").is_dir() and all((folder / name).is_dir() for name in _OURS)


def _names_taken_from(module: str, file: Path) -> Iterator[str]:
    nodes = list(ast.walk(tree_of(str(file))))
    imported = [alias for node in nodes if isinstance(node, ast.Import) for alias in node.names]
    spellings = {alias.asname or module for alias in imported if alias.name == module}
    yield from (x.name.split(".")[1] for x in imported if x.name.startswith(f"{module}."))
    for node in nodes:
        match node:
            case ast.ImportFrom(str(source), names, 0) if source.split(".")[0] == module:
                yield from source.split(".")[1:2] or (alias.name for alias in names)
            case ast.Attribute(ast.Name(owner), name) if owner in spellings:
                yield name


def _names_defined_in(rival: Path) -> set[str | None]:
    file = rival / "__init__.py" if rival.is_dir() else rival
    body = tree_of(str(file)).body
    written = [x for x in body if not isinstance(x, ast.ImportFrom) or x.module not in _OURS]
    targets = [target for x in written for target in getattr(x, "targets", [])]
    aliases = [alias for x in written if isinstance(x, ast.ImportFrom) for alias in x.names]
    inner = {each.stem for each in rival.glob("*.py")}
    own = {*map(bound_name, [*written, *targets, *aliases])} - {None}
    # `import *` takes no file of a folder, so it can mean only one that has names of its own.
    return {*inner, *own, *(["*"] if own else [])}


def is_meant(rival: Path, files: Iterable[Path]) -> bool:
    """Whether one of the files takes a name from that module which is the rival's, or not ours."""
    ours, theirs = sys.modules[rival.stem], _names_defined_in(rival)
    names = (
        name
        for file in files
        for name in _names_taken_from(rival.stem, file)
        if not (file == rival or (name == "*" and file == rival / "__init__.py"))
    )
    return any(name in theirs or not (name == "*" or hasattr(ours, name)) for name in names)


def clash(rival: Path) -> str:
    return (
        f"{display_path(rival)} clashes with the package `{rival.stem}` of dragon-laws, which is "
        f"what `import {rival.stem}` gives here; rename yours, or move it into a package"
    )
