"""Tell from a file's text whether it may make laws, since it might be a script that must not run.

It may if it imports from `laws`, or if it uses a name of another file's that makes laws: a set that
is defined there, or `algebra` itself, imported by way of that file.
"""

import ast
import re
import sys
import warnings
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

from .errors import is_machinery

_MENTIONS_LAWS = re.compile(rb"\b(from|import)\s+laws\b|@(\w+\.)?law\b")
_OURS = ("law", "law_set", "algebra")
_STAR = "*"


@lru_cache(maxsize=512)
def _parsed(source: bytes) -> ast.Module:
    with (
        suppress(SyntaxError, ValueError, RecursionError),
        warnings.catch_warnings(action="ignore"),
    ):
        return ast.parse(source)
    return ast.Module([], [])


def _source(path: Path) -> bytes:
    with suppress(OSError):
        return path.read_bytes()
    return b""


def _file_of(module: str, level: int, importer: Path) -> Path | None:
    """Return the file that an import would find, without running anything."""
    above = importer.resolve().parents
    roots = above[level - 1 : level] if level else [*above, Path.cwd(), *map(Path, sys.path)]
    if not level and module.partition(".")[0] in sys.stdlib_module_names:
        return None
    stems = (root.joinpath(*module.split(".")) for root in roots)
    files = (x for stem in stems for x in (stem / "__init__.py", Path(f"{stem}.py")))
    return next(filter(Path.is_file, files), None)


def _dotted(node: ast.AST) -> set[str]:
    return {ast.unparse(x) for x in ast.walk(node) if isinstance(x, ast.Name | ast.Attribute)}


class _Makers:
    """The names through which each file can make laws. One that is in a module has dots."""

    def __init__(self) -> None:
        self._known: dict[Path, set[str]] = {}

    def _in_module(self, module: str, level: int, importer: Path) -> set[str]:
        if not level and module.partition(".")[0] == "laws":
            return {"laws": {*_OURS}, "laws.algebra": {_STAR}}.get(module, set())
        file = _file_of(module, level, importer)
        if not file or (is_machinery(str(file)) and not _MENTIONS_LAWS.search(_source(file))):
            return set()
        return self.of(file)

    def _imported(self, node: ast.AST, path: Path) -> Iterator[str]:
        for alias in node.names if isinstance(node, ast.Import | ast.ImportFrom) else ():
            local = alias.asname or alias.name
            if not isinstance(node, ast.ImportFrom):
                inside = self._in_module(alias.name, 0, path)
            else:
                theirs = self._in_module(node.module or "", node.level, path)
                if alias.name == _STAR:
                    yield from theirs
                    continue
                yield from [local] if theirs & {alias.name, _STAR} else []
                inside = {x.partition(".")[2] for x in theirs if x.startswith(f"{alias.name}.")}
                inside |= self._in_module(
                    f"{node.module or ''}.{alias.name}".strip("."), node.level, path
                )
            yield from (local if each == _STAR else f"{local}.{each}" for each in inside)

    def of(self, path: Path) -> set[str]:
        if path not in self._known:
            self._known[path] = found = set[str]()
            tree = _parsed(_source(path))
            found.update([x for node in ast.walk(tree) for x in self._imported(node, path)])
            while found and (new := {x for y in tree.body for x in _made_by(y, found)} - found):
                found.update(new)
        return self._known[path]


def _made_by(statement: ast.stmt, makers: set[str]) -> list[str]:
    """Return the makers of laws that a statement defines. A law or a set is not one itself."""
    match statement:
        case ast.FunctionDef(name, body=body) | ast.ClassDef(name, body=body):
            is_a_set = any("law_set" in ast.unparse(x) for x in statement.decorator_list)
            return [name] if is_a_set or any(_dotted(x) & makers for x in body) else []
        case ast.Assign(targets, value):
            calls_it = isinstance(value, ast.Call) and _dotted(value.func) & makers
            return [*map(ast.unparse, targets)] if _dotted(value) & makers and not calls_it else []
    return []


def may_make_laws(path: Path, source: bytes) -> bool:
    # Without its NULs a UTF-16 file is noticed too, and then refused by name.
    if _MENTIONS_LAWS.search(source.replace(b"\0", b"")):
        return True
    makers = _Makers().of(path)
    return bool(makers) and not makers.isdisjoint(_dotted(_parsed(source)))
