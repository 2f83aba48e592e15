"""Distinct labels, the most general input of a polymorphic law.

Inputs are generated with blanks where elements go. Each blank then gets a letter of its own,
and a function gives a new letter for each new argument, so nothing is equal by chance.
"""

from collections.abc import Iterator
from itertools import chain
from typing import Any

from laws._stating.values import Cycle, Label, Table


class Blank:
    """The type that a type variable stands for, when it stands for labels."""


BLANK = Blank()
BLANK_STREAM = Cycle((), (BLANK,) * 14)
BLANK_FUNCTION = Table({}, lambda: BLANK)


def _letters() -> Iterator[Label]:
    # One character each, so that they survive an implementation that returns strings.
    latin, greek, han = range(0x61, 0x7B), range(0x3B1, 0x3CA), range(0x20000, 0x110000)
    return map(Label, map(chr, chain(latin, greek, han)))


def with_labels(case: tuple[Any, ...]) -> tuple[Any, ...]:
    """
    >>> with_labels((BLANK, (BLANK, BLANK), 7))
    ('a', ('b', 'c'), 7)
    """
    letters = _letters()

    def fill(value: Any) -> Any:
        if value is BLANK:
            return next(letters)
        if type(value) is tuple:
            return tuple([fill(each) for each in value])
        if isinstance(value, Cycle):
            return Cycle(fill(value.prefix), fill(value.loop))
        if isinstance(value, Table) and (fresh := value.fresh):
            return Table({}, lambda: fill(fresh()))
        return value

    return tuple([fill(value) for value in case])
