"""A description of a loop, from which the search guesses invariants. No proof believes it."""

from collections.abc import Callable, Mapping
from types import MappingProxyType
from typing import Any, NamedTuple

from laws._engine.logic.terms import Term, Type

SOURCE = "source?"  # Among the names of a loop, this stands for the list that a `for` goes through.


class LoopDescription(NamedTuple):
    """All that varies is written in terms of `variables`, `element` and `rest`."""

    # This says when the loop runs, within the turn of the loop around it if there is one.
    reached: Term
    source: tuple[Term, ...]  # These are the ends of a range, a list, or nothing for a `while`.
    element: tuple[Term, ...]  # A `for` takes this from its source.
    rest: tuple[Term, ...]  # This is the part of a list that is still to come.
    variables: tuple[Term, ...]
    first: tuple[Term, ...]  # These are their values before the loop.
    following: tuple[Term, ...]  # These are their values after one turn.
    goes_on: Term  # This says whether that turn does not leave the loop.
    safe: Term  # This says whether it does not raise.
    # The variables after the loop, and what it returns. With `by_last_turn` these are the values
    # once the range has got to `element`, and otherwise those that the turns still to come give.
    results: tuple[Term, ...]
    ends: tuple[Term, ...]  # These are the loop's results, if this turn is the last.
    unchanged: tuple[Term, ...]  # These are its results, if the source has run out.
    returns: Term  # This says that those turns all finish, and raise nothing.
    by_last_turn: bool
    inner: tuple["LoopDescription", ...]
    # For the invariants that a user states: the function that it is in, each name that a turn can
    # see with its value, and the types that those have in Python.
    function: str = ""
    names: tuple[tuple[Term, Term], ...] = ()
    kinds: Mapping[str, Type] = MappingProxyType({})

    def changed(self, change: Callable[[Term], Term]) -> "LoopDescription":
        def part(value: Any) -> Any:
            if isinstance(value, Term | LoopDescription):
                return change(value) if isinstance(value, Term) else value.changed(change)
            return tuple(map(part, value)) if isinstance(value, tuple) else value

        return LoopDescription(*map(part, self))
