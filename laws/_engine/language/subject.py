"""All that the general parts of the engine know of the model and of its catalogue.

They import neither. `laws/__init__.py` hands them the dragon's description, from dragon/subject.py.
"""

import ast
from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from dataclasses import dataclass
from enum import Enum
from types import CodeType, ModuleType
from typing import Any, NamedTuple


class Statement(NamedTuple):
    """Something that laws ought to say."""

    id: str
    section: str
    place: str
    title: str


@dataclass(frozen=True)
class Vocabulary:
    """How the paper writes what the model has."""

    names: Mapping[str, str]  # by the name in Python
    signs: Mapping[str, str]  # of the model's functions that stand between their arguments
    helper_signs: Mapping[str, str]  # the same, for the catalogue's helpers and parameters
    list_valued: Set[str]  # the functions and constants that give a list
    compositions: Mapping[str, tuple[str, str]]  # helpers that are written out as `f (g x)`


@dataclass(frozen=True)
class Syllabus:
    """What the catalogue must state, and what its proofs may use."""

    topics: Mapping[str, str]  # titles by file or folder, in the order of reports
    statements: Mapping[str, Statement]
    sections: Sequence[str]
    beyond: str  # the section of what the paper does not say
    lemmas: Set[str]  # the ids of the statements that exist to serve theorems
    theorems: Set[str]
    must_be_proved: Set[str]
    proved_functions: Set[str]  # those whose clauses must be proved of the code
    only_tested: Mapping[str, str]  # why a clause or a function needs no proof, by its name
    basics: Sequence[str]  # the laws that every step of a calculation may use
    simplifying: Sequence[str]  # the laws that the search rewrites with
    background: Sequence[str]  # the laws that no suggestion should repeat


@dataclass(frozen=True)
class Subject:
    model: type  # what a law's parameter is annotated with, to get the functions under test
    functions: dict[str, Any]  # the reference's, by name
    definitions: str  # the name of the module that has them
    constants: Mapping[str, Enum]
    element: type[Enum]  # what the model's lists hold; a type variable is first tested at it
    instruction: type[Enum]  # the work on a list of these doubles with each one
    takes_natural: Mapping[str, str]  # the parameter that must not be negative, by function
    # The argument checks that proofs do not read, each with what it is taken to do.
    trusted_checks: Mapping[Callable[..., Any], Callable[..., Any]]
    on_streams: Mapping[str, str]  # the name that a function of lists has on streams
    doubling: Set[str]  # the functions whose work doubles with each step of their argument
    folds: Set[str]
    vocabulary: Vocabulary
    syllabus: Syllabus
    slips: Callable[[ast.AST], Iterable[tuple[str, str]]]  # mistakes that only this code invites
    equivalent_mutants: Mapping[tuple[str, str], str]  # reasons, by function and mutated line
    is_handed_out: Callable[
        [str], bool
    ]  # whether `m.NAME` and `model.NAME` are what is listed here
    replace_definitions: Callable[[CodeType], ModuleType]  # puts a mutant in their place

    @property
    def symbols(self) -> tuple[type[Enum], ...]:
        """Return the enums whose members are written as bare letters."""
        return self.element, self.instruction


_subject: Subject


def hand_over(described: Subject) -> None:
    global _subject
    _subject = described


def subject() -> Subject:
    return _subject
