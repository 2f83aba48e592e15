"""The points at which a package above the engine can add to it. All of them may stay empty.

A paper declares itself with the public names in papers.py. What is here needs code, or adds to what
proofs trust, and so is not public. `laws/_dragon` uses every one, and docs/layout.md has their
contract.
"""

import ast
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any, Protocol


@dataclass(frozen=True)
class Member:
    """A function or a stream that laws reach through an interface.

    If the library has clauses for it, proofs know it by those alone. Otherwise its code is read.
    """

    value: Any
    natural: str | None = None  # This is the parameter that must not be negative.
    # This is the name that proofs give it when it is handed a stream.
    on_streams: str | None = None
    doubles: bool = False  # This says whether its work doubles with each step of its argument.
    is_a_fold: bool = False
    element: type | None = None  # This says what it holds, if it is a stream.


class Replacement(Protocol):
    """An instance of an interface, with some of its members replaced by someone's own."""

    @property
    def model(self) -> object: ...

    @property
    def replaced(self) -> Sequence[str]:
        """Return the names of those members, each after the ones that it builds on."""

    def remarks(self, broken: Sequence[str]) -> list[str]:
        """Return what to say after a run in which the clauses of these members failed."""

    def sameness_laws(self) -> Mapping[str, Sequence[Any]]:
        """Return, for each of those members, laws that say that it is the reference's."""


@dataclass(frozen=True)
class Interface:
    """A class whose instance a law is handed, where any other annotation has its values tried."""

    constants: Mapping[str, Enum]  # These are the other attributes of the class.
    # This says whether everyone gets the very object that is listed.
    is_handed_out: Callable[[str], bool]
    # An instance that is not the reference may cope with no elements but letters.
    is_the_reference: Callable[[object], bool]
    option: str  # This option of the command line and of pytest names another implementation.
    load: Callable[[str | None], Replacement]


@dataclass(frozen=True)
class ShippedSource:
    """Code that `--source` takes by its name, and that cannot simply be imported afresh."""

    name: str
    module: str  # This module is mutated, and the lines of all modules in its folder are recorded.
    install: Callable[[CodeType], ModuleType]  # This puts a mutant in the place of that module.
    # The name and the new text of each further mutation that fits a node.
    operators: Callable[[ast.AST], Iterable[tuple[str, str]]]
    element: type[Enum]  # This says what its lists hold, for `laws suggest`.


@dataclass(frozen=True)
class LawLibrary:
    """Laws that any proof may cite or turn to, and that commands take outside a project."""

    folder: Path
    source: str  # This says what those laws are about.
    simplifying: Sequence[str] = ()  # These are the laws that the search for a proof rewrites with.
    background: Sequence[str] = ()  # These are the laws that no suggestion should repeat.
    # HTML for the paper's page, by the section that it goes under, or "" for the top.
    figures: Callable[[], Mapping[str, str]] = field(default=dict)


INTERFACES: dict[type, Interface] = {}
MEMBERS: dict[str, Member] = {}
# Argument checks that the proofs of clauses do not read, each with what it is taken to do.
TRUSTED_CHECKS: dict[Callable[..., Any], Callable[..., Any]] = {}
# The members of these enums are written bare, in reports and in pins.
LETTERS: list[type[Enum]] = []
DOUBLING: list[type[Enum]] = []  # The work on a list of these doubles with each one.
SOURCES: list[ShippedSource] = []
LIBRARIES: list[LawLibrary] = []  # There is at most one.
# Each is handed the subparsers of `laws`, and adds to them.
COMMANDS: list[Callable[[Any], None]] = []


def constants() -> dict[str, Enum]:
    return {name: x for each in INTERFACES.values() for name, x in each.constants.items()}


def member(name: object) -> Member:
    """Return the member of this name, or one that has nothing to say."""
    return MEMBERS.get(name, _NO_MEMBER) if isinstance(name, str) else _NO_MEMBER


_NO_MEMBER = Member(None)
