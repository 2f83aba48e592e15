"""What can stand at the head of a term or of a type, besides a plain name such as `and`."""

from dataclasses import dataclass, fields
from functools import cache
from typing import Any, ClassVar, Self

_MADE: dict[tuple[object, ...], Any] = {}


@dataclass(frozen=True, eq=False)
class Symbol:
    """Equal symbols are one object, so that comparing and hashing terms stays quick."""

    spelling: ClassVar[str]  # The solver sees this, so it differs for each kind of symbol.

    def __new__(cls, *parts: object) -> Self:
        made: Self = _MADE.setdefault((cls, *parts, *map(type, parts)), super().__new__(cls))
        return made

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return type(self), tuple(vars(self).values())

    def __str__(self) -> str:
        return _spelt(self)

    def __lt__(self, other: object) -> bool:
        return str(self) < str(other)

    def __gt__(self, other: object) -> bool:
        return str(self) > str(other)


def escaped(text: str, signs: str) -> str:
    """Write a name without the signs that stand between names.

    The solver knows a symbol or a type only by its spelling, so no two may share one.
    """
    return "".join(f"%{ord(x)};" if x in signs or x in "%[],:" else x for x in text)


@cache
def _spelt(symbol: Symbol) -> str:
    parts = {}
    for each in fields(symbol):
        part = getattr(symbol, each.name)
        # `1` and `"1"` must differ. A dot may stand only in the last part.
        mark = "" if type(part) is each.type else f"%{type(part).__name__};"
        parts[each.name] = mark + escaped(str(part), "" if each is fields(symbol)[-1] else ".")
    return symbol.spelling.format_map(parts)


@dataclass(frozen=True, eq=False)
class Variable(Symbol):
    name: str  # This is the name that the law uses.
    mark: str  # The mark tells apart variables of one name.
    spelling = "${mark}:{name}"  # The mark comes first, so that names do not decide an order.


@dataclass(frozen=True, eq=False)
class Number(Symbol):
    value: int
    spelling = "#{value}"


@dataclass(frozen=True, eq=False)
class Constructor(Symbol):
    name: str
    spelling = "!{name}"


@dataclass(frozen=True, eq=False)
class MadeBy(Symbol):
    """The test whether a value was made by a constructor."""

    constructor: str
    spelling = "?{constructor}"


@dataclass(frozen=True, eq=False)
class Field(Symbol):
    constructor: str
    index: int
    spelling = "field {constructor}:{index}"


@dataclass(frozen=True, eq=False)
class Function(Symbol):
    """A recursive function or a loop of a law's own."""

    digest: str  # This is a digest of its shape.
    spelling = "f#{digest}"


@dataclass(frozen=True, eq=False)
class Finishes(Symbol):
    """The claim that a call of a function returns, without raising."""

    function: Function
    spelling = "ok#{function}"


@dataclass(frozen=True, eq=False)
class Undefined(Symbol):
    """The value of a function outside its domain, of which nothing is known."""

    digest: str
    spelling = "undefined#{digest}"


@dataclass(frozen=True, eq=False)
class Lambda(Symbol):
    """A function as a value. Its arguments are what it captures."""

    digest: str
    spelling = "lambda#{digest}"


@dataclass(frozen=True, eq=False)
class TypeVariable(Symbol):
    label: str
    spelling = "'{label}"


@dataclass(frozen=True, eq=False)
class Unknown(Symbol):
    """A type that is still being inferred."""

    number: int
    spelling = "?{number}"


Op = str | Symbol
NIL, CONS, TUPLE, NOTHING = map(Constructor, ("nil", "cons", "tuple", "None"))
IS_CONS, FIRST, REST = MadeBy("cons"), Field("cons", 0), Field("cons", 1)
