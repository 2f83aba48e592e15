"""The library: the laws that any proof may cite, and that a command takes outside a project."""

from collections.abc import Sequence
from functools import cache
from typing import Any

from . import extensions
from .extensions import LIBRARIES, LawLibrary
from .law import Law
from .loading import in_their_order, laws_at, without_duplicates
from .papers import Declarations, Statement, declared_for


def described() -> LawLibrary | None:
    return next(iter(LIBRARIES), None)


@cache
def library() -> tuple[Law, ...]:
    return tuple(in_their_order([x for each in LIBRARIES for x in laws_at(str(each.folder))]))


def is_in_the_library(law: Law) -> bool:
    return any(law.paper.folder == each.folder for each in LIBRARIES)


def library_declarations() -> list[Declarations]:
    return [x for each in LIBRARIES for x in declared_for(each.folder / "__init__.py")]


def library_statements() -> dict[str, Statement]:
    return {name: x for each in library_declarations() for name, x in each.statements.items()}


def known_by_clauses() -> dict[str, Any]:
    """Return the members of interfaces that the library defines by clauses, by their names."""
    return {name: extensions.MEMBERS[name].value for name in _with_clauses()}


@cache
def _with_clauses() -> list[str]:
    defined = {law.defines for law in library()}
    return [name for name in extensions.MEMBERS if name in defined]


def load(paths: Sequence[str]) -> Sequence[Law]:
    """Return the laws in `paths`, or the library if there are none."""
    if not paths:
        return library()
    return in_their_order(without_duplicates(law for path in paths for law in laws_at(path)))
