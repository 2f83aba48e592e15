"""Which members of an interface a law reaches, and so which one is to blame when many laws fail."""

import inspect
from collections.abc import Collection, Iterator
from functools import cache
from types import CodeType, FunctionType

from .errors import display_path, is_machinery
from .extensions import MEMBERS, member
from .law import Law
from .library import library


def _names_in(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for each in code.co_consts:
        yield from _names_in(each) if isinstance(each, CodeType) else ()


def _is_read(function: FunctionType) -> bool:
    homes = (getattr(each.value, "__globals__", None) for each in MEMBERS.values())
    is_beside_a_member = any(function.__globals__ is each for each in homes)
    return is_beside_a_member or not is_machinery(function.__code__.co_filename)


def named_by(*starts: object) -> set[str]:
    """Return the members that these functions name, or any that they call."""
    found, pending, seen = set[str](), list(starts), set[FunctionType]()
    while pending:
        function = inspect.unwrap(each) if callable(each := pending.pop()) else each
        if isinstance(function, FunctionType) and function not in seen and _is_read(function):
            seen.add(function)
            names = set(_names_in(function.__code__))
            found |= names & MEMBERS.keys()
            pending += (member(name).value or function.__globals__.get(name) for name in names)
    return found


def reached_by(law: Law) -> set[str]:
    return named_by(law.function, law.when, *(law.given or {}).values())


@cache
def under(function: str) -> frozenset[str]:
    """Return the other functions that the clauses of a function run."""
    clauses = (law for law in library() if law.defines == function)
    return frozenset().union(*map(reached_by, clauses)) - {function}


def causes(suspects: Collection[str]) -> list[str]:
    """Return those of some failing functions whose failure no other one explains.

    Of two whose clauses speak of each other, the one that is listed first is the cause.
    """
    order = list(dict.fromkeys([*MEMBERS, *sorted(suspects)]))

    def explains(cause: str, effect: str) -> bool:
        mutual = effect in under(cause)
        return cause in under(effect) and not (mutual and order.index(effect) < order.index(cause))

    failing = [name for name in order if name in suspects]
    return [x for x in failing if not any(explains(other, x) for other in failing)] or failing[:1]


def location_of(function: str) -> str:
    """Return a function's name, with its file and line if it has any."""
    found = member(function).value
    code = getattr(inspect.unwrap(found) if callable(found) else found, "__code__", None)
    where = f" ({display_path(code.co_filename)}:{code.co_firstlineno})" if code else ""
    return function + where
