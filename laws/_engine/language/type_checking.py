"""Give a value to a name that a module binds only under `if TYPE_CHECKING:`."""

import ast
import sys
from collections.abc import Iterator
from typing import Any

from .errors import MalformedLaw
from .syntax import bound_name, tree_of
from .trial_imports import trial_runs

# The imports that have been seen to do no harm, each with its file.
_harmless: set[tuple[str, str]] = set()


def _guarded_statements(file: str) -> Iterator[ast.stmt]:
    for node in ast.walk(tree_of(file)):
        if isinstance(node, ast.If) and ast.unparse(node.test).endswith("TYPE_CHECKING"):
            inner = (each for statement in node.body for each in ast.walk(statement))
            yield from (each for each in inner if isinstance(each, ast.stmt))


def _bindings_of(name: str, file: str) -> Iterator[ast.stmt]:
    """Yield each import or alias that binds the name, cut down to that name alone."""
    for node in _guarded_statements(file):
        match node:
            case ast.Import(aliases):
                if chosen := [x for x in aliases if (bound_name(x) or "").split(".")[0] == name]:
                    yield ast.Import(chosen)
            case ast.ImportFrom(module, aliases, level):
                if chosen := [x for x in aliases if bound_name(x) in (name, "*")]:
                    yield ast.ImportFrom(module, chosen, level)
            case ast.Assign([ast.Name(bound)]) | ast.AnnAssign(ast.Name(bound)) if bound == name:
                yield node


def _is_standard(node: ast.stmt) -> bool:
    """Whether running the statement will run no module of the user's."""
    if isinstance(node, ast.Import):
        modules = [alias.name for alias in node.names]
    elif isinstance(node, ast.ImportFrom):
        modules = ["." * node.level + (node.module or "")]
    else:
        return True
    return all(each.partition(".")[0] in sys.stdlib_module_names for each in modules)


def _run(node: ast.stmt, names: dict[str, Any], pending: tuple[str, ...]) -> None:
    text = ast.unparse(node)
    if not _is_standard(node) and (key := (names["__file__"], text)) not in _harmless:
        if trouble := trial_runs([lambda: exec(text, dict(names))])[0]:
            raise MalformedLaw(f"under TYPE_CHECKING, `{text}` {trouble}")
        _harmless.add(key)
    for each in ast.walk(node):  # An alias may mention other such names.
        if isinstance(each, ast.Name) and each.id not in (*names, *pending):
            bind_for_type_checker(each.id, names, pending)
    exec(text, names)


def bind_for_type_checker(name: str, names: dict[str, Any], pending: tuple[str, ...] = ()) -> bool:
    """Add the name to `names`, a copy of a module's, and say whether that module binds it."""
    for node in _bindings_of(name, str(names.get("__file__"))):
        _run(node, names, (*pending, name))
    return name in names
