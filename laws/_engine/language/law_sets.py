"""A set of laws: those that one call of a function defines, named after its variable."""

import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from functools import wraps
from types import FrameType, FunctionType
from typing import Any, ForwardRef, ParamSpec, Self, get_origin

from .errors import UsageError, display_path
from .law import GATHERING, Law, cited_name, register
from .operations import Operation
from .signatures import loading_frame, written_annotations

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
        self._laws: dict[str, Law] = {}  # The keys are their names within the set.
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
                        f"has two laws called {name}; give each law a name of its own, "
                        "and each set that it includes a variable"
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


def _makings(value: Any) -> list[Any] | None:
    """Return all that settles what a law or a function does, or None for any other value."""
    if type(value) is Operation:
        return [value.function, value.within, value.if_only_none]
    if type(value) is Law:
        # The variables of its function give its annotations their meaning.
        given = sorted(x for x in (value.given or {}).items() if not isinstance(x[1], Law | LawSet))
        said = value.states, value.defines, value.uses, value.induct, value.pins
        return [value.function, value.when, repr(said), *(x for pair in given for x in pair)]
    if type(value) is not FunctionType:
        return None
    found = [value.__code__, *(value.__defaults__ or ()), *(value.__kwdefaults__ or {}).values()]
    for cell in value.__closure__ or ():
        with suppress(ValueError):  # The cell is empty.
            found.append(cell.cell_contents)
    return [*found, *written_annotations(value).values()]


def _say_the_same(one: Any, other: Any, around: tuple[Any, ...] = ()) -> bool:
    """Whether two laws are one text about the same things, as when two parents share theirs."""
    if one is other or any(one is x and other is y for x, y in around):
        return True
    ours, theirs = _makings(one), _makings(other)
    if ours is None or theirs is None:
        return type(one) is type(other) and _is_text_or_a_type(one) and bool(one == other)
    pairs = zip(ours, theirs, strict=False)
    return len(ours) == len(theirs) and all(
        _say_the_same(*x, (*around, (one, other))) for x in pairs
    )


def _is_text_or_a_type(value: Any) -> bool:
    """Whether each run of a `def` makes this anew, as it does `list[T]`, and nothing changes it."""
    return type(value) in (str, ForwardRef) or get_origin(value) is not None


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
