"""The defining clauses, read as laws about the model's code."""

from dataclasses import replace
from functools import cache

from laws._engine.language.blame import under
from laws._engine.language.law import Law
from laws._engine.language.subject import subject


@cache
def of_the_code(clause: Law) -> Law:
    """Return the same law, to be read with the text of the model's functions."""
    return replace(clause, defines=None, states=(), reads_the_model=True)


def excuse_for(clause: Law) -> str | None:
    """Return why a clause is accepted as tested, if it or its function is."""
    only_tested = subject().syllabus.only_tested
    names = (name for name in (clause.name, str(clause.defines)) if name in only_tested)
    return next((only_tested[name] or "it is accepted as tested" for name in names), None)


def must_be_proved_of_the_code(clause: Law) -> bool:
    """Whether proofs may assume a clause only once it is proved. Any other may stay an axiom.

    The proof of a clause reads all the code under it, so a tested function excuses its callers.
    """
    syllabus, function = subject().syllabus, str(clause.defines)
    excused = excuse_for(clause) or not under(function).isdisjoint(syllabus.only_tested)
    return function in syllabus.proved_functions and not excused
