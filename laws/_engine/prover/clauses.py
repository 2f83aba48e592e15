"""The defining clauses, read as laws about the model's code."""

from dataclasses import replace
from functools import cache

from laws._engine.language.law import Law
from laws._engine.language.subject import subject


@cache
def of_the_code(clause: Law) -> Law:
    """Return the same law, to be read with the text of the model's functions."""
    return replace(clause, defines=None, states=(), reads_the_model=True)


def must_be_proved_of_the_code(clause: Law) -> bool:
    """Whether proofs may assume a clause only once it is proved. Any other may stay an axiom."""
    syllabus = subject().syllabus
    return (
        clause.defines in syllabus.proved_functions and clause.name not in syllabus.tested_clauses
    )
