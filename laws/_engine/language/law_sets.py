"""A set of laws: those that one call of a function defines, named after its variable."""

import sys
from collections.abc import Callable, Iterator, Mapping
from functools import wraps
from types import FrameType
from typing import Any, ParamSpec, Self

from .errors import UsageError, display_path
from .law import GATHERING, Law, cited_name, loading_frame, register

# Each module keeps a list of its sets under this name, so that one without a variable is noticed.
SETS = "__law_sets__"

Arguments = ParamSpec("Arguments")


def _variable_of(value: object, names: Mapping[str, Any]) -> str | None:
    return next((name for name, each in names.items() if each is value), None)


class LawSet:
    """Its laws are its attributes, as in `adding.associative`, and what iterating it gives."""

    def __init__(self, maker: str, caller: FrameType) -> None:
        loading = loading_frame()
        self._maker, self._caller = maker, caller
        self._home, self._line = loading.f_globals, loading.f_lineno
        self._laws: dict[str, Law] = {}  # by their names within the set
        self._is_at_the_top = not GATHERING

    def _error(self, what: str) -> UsageError:
        file = display_path(self._home.get("__file__", "?"))
        return UsageError(f"{file}:{self._line}: the set {self._maker}(…) {what}")

    def _take(self, parts: list[Any]) -> None:
        """Take in laws and sets. A set that has a variable puts that before its laws' names."""
        for part in parts:
            laws = {part.name: part} if isinstance(part, Law) else part._laws
            variable = isinstance(part, LawSet) and _variable_of(part, part._caller.f_locals)
            for name, law in laws.items():
                first = self._laws.setdefault(f"{variable}_{name}" if variable else name, law)
                if not _say_the_same(first, law):
                    raise self._error(
                        f"has two laws called {name}; give each set that it includes a variable"
                    )
        if not self._laws:
            raise self._error("has no laws; define them inside it, with @law")
        for name, law in self._laws.items():
            law.siblings = {**self._laws, **law.siblings}
            law.name_in_its_set = name

    def _named(self) -> dict[str, Law]:
        if self._is_at_the_top:
            if (variable := _variable_of(self, self._home)) is None:
                raise self._error(
                    f"has no name, so nothing would check it; write NAME = {self._maker}(…) "
                    "at the top of the file, with a name that is not used again"
                )
            for law in self._laws.values():
                law.set_name = law.set_name or variable
            # Within a set, a short name means another of its laws.
            for law in (each for each in self._laws.values() if each.citations):
                cited = (law.siblings.get(x, x) if isinstance(x, str) else x for x in law.citations)
                law.uses = tuple(map(cited_name, cited))
        return self._laws

    def __iter__(self) -> Iterator[Law]:
        return iter(self._named().values())

    def __getattr__(self, name: str) -> Law:
        if name.startswith("_") or name not in self._laws:
            known = ", ".join(vars(self).get("_laws", ()))
            raise AttributeError(f"this set has no law called {name}; it has {known}")
        return self._named()[name]

    def __repr__(self) -> str:
        return f"<laws {', '.join(self._laws)}>"

    def stating(self, *statements: str) -> Self:
        """Make each of its laws state these, as `states=` does."""
        for law in self._laws.values():
            law.states += statements
        return self


def _say_the_same(one: Law, other: Law) -> bool:
    """Whether two laws are one text about the same things, as when two parents share theirs."""
    ours, theirs = one.given or {}, other.given or {}
    plain = [name for name, each in ours.items() if not isinstance(each, Law | LawSet)]
    alike = all(ours[name] is theirs.get(name) for name in plain)
    return one.code is other.code and ours.keys() == theirs.keys() and alike


def law_set(function: Callable[Arguments, object]) -> Callable[Arguments, LawSet]:
    """Make a function give the set of the laws that it defines, with those of the sets it calls."""

    @wraps(function)
    def make(*args: Arguments.args, **kwargs: Arguments.kwargs) -> LawSet:
        made, parts = LawSet(function.__name__, sys._getframe(1)), list[Any]()
        GATHERING.append(parts)
        try:
            function(*args, **kwargs)
        finally:
            GATHERING.pop()
        made._take(parts)
        if GATHERING:
            GATHERING[-1].append(made)
        else:
            made._home.setdefault(SETS, []).append(made)
            for law in made._laws.values():
                register(law)
        return made

    return make


def name_the_sets(module: Mapping[str, Any]) -> None:
    """Give the laws of a module's sets their names, or raise if a set has no variable."""
    for each in module.get(SETS, ()):
        each._named()
