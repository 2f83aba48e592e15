"""The defining clauses, read as laws about the code that they define."""

from dataclasses import replace
from functools import cache

from laws._engine.language.blame import under
from laws._engine.language.law import Law
from laws._engine.language.library import library
from laws._engine.language.papers import declared_for


@cache
def of_the_code(clause: Law) -> Law:
    """Return the same law, to be read with the text of its functions."""
    return replace(clause, defines=None, states=(), required=False, reads_the_code=True)


@cache
def _is_held_to_its_clauses(function: str | None) -> bool:
    clauses = (law for law in library() if law.defines == function)
    return any(law.required or any(x.required for x in law.statements) for law in clauses)


def must_be_proved_of_the_code(clause: Law) -> bool:
    """Whether proofs may assume a clause only once it is proved. Any other may stay an axiom.

    That holds for all the clauses of a function if one is required. The proof of a clause reads all
    the code under it, so a tested function excuses its callers.
    """
    tested = (name for each in declared_for(clause.path) for name in each.only_tested)
    excused = clause.excuse or not under(str(clause.defines)).isdisjoint(tested)
    return _is_held_to_its_clauses(clause.defines) and not excused
