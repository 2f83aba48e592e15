"""What a type is. Tests, proofs and suggestions all start from this one description."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeVar


@dataclass(frozen=True)
class Integer:
    """Integers, perhaps within bounds.

    `low` and `high` belong to the type. `up_to` and `order` only keep tests small.
    """

    low: int | None = None
    high: int | None = None
    up_to: int | None = None
    order: bool = False


@dataclass(frozen=True)
class Choice:
    """A type with finitely many values: a bool, an enum, a `Literal` or `None`."""

    values: tuple[Any, ...]
    # Part of its identity, since (False, True) == (0, 1).
    kinds: tuple[type, ...] = field(init=False, repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "kinds", tuple(map(type, self.values)))


@dataclass(frozen=True)
class Atom:
    """A float, or one element of a `str` or of `bytes`."""

    kind: type


@dataclass(frozen=True)
class Collection:
    """A list, a str, a set or the like. The elements of a `dict` are pairs."""

    container: type
    element: "Shape"
    shortest: int = 0
    longest: int | None = None
    up_to: int | None = None
    # This is a class such as `Sequence`, where other containers would do too.
    interface: type | None = None

    @property
    def abstract(self) -> bool:
        return self.interface is not None


@dataclass(frozen=True)
class Fixed:
    """A tuple with a type for each place."""

    parts: tuple["Shape", ...]


@dataclass(frozen=True)
class Either:
    """A union, or a class together with its subclasses."""

    options: tuple["Shape", ...]
    base: "Shape | None" = None  # This is the class that was named, if this is its family.
    # The subclasses that are not among the options, each with whether it surely belongs there.
    left_out: tuple[tuple[str, bool], ...] = ()
    open: bool = False  # An open class may have members that are no subclasses, as a Protocol has.


@dataclass(frozen=True)
class Record:
    """A class that is built from annotated arguments. They are read late: they may lead back."""

    cls: type
    args: tuple["Shape", ...]
    fields: Callable[[], dict[str, "Shape"]] = field(compare=False, repr=False)
    unvaried: tuple[str, ...] = ()  # Nothing is known of these arguments but their defaults.


@dataclass(frozen=True)
class Alias:
    """A name for a type that may mention itself."""

    name: str
    origin: object = field(repr=False)
    args: tuple["Shape", ...]
    body: Callable[[], "Shape"] = field(compare=False, repr=False)


@dataclass(frozen=True)
class StreamShape:
    element: "Shape"


@dataclass(frozen=True)
class FunctionShape:
    arguments: tuple["Shape", ...] | None  # None stands for any arguments.
    result: "Shape"


@dataclass(frozen=True)
class VariableShape:
    variable: TypeVar


@dataclass(frozen=True)
class Every:
    """A `Carrier`: one tuple, of every value of a type."""

    element: "Shape"


@dataclass(frozen=True)
class Narrowed:
    """The values of `base` that pass a test."""

    base: "Shape"
    test: Callable[[Any], object]
    # Values at its bounds, for a range that holds none of the usual ones.
    edges: tuple[Any, ...] = ()


@dataclass(frozen=True, eq=False)
class Opaque:
    """A type that only Hypothesis can make, by the user's strategy if there is one."""

    annotation: Any
    strategy: Any = None
    registered: bool = False  # This says whether the user has registered a strategy for the type.


@dataclass(frozen=True)
class Provided:
    """An interface. A law is handed one instance of it, and no others are tried."""

    cls: type


@dataclass(frozen=True, eq=False)
class Given(Provided):
    """An argument that pytest supplies: one from `parametrize`, or a fixture."""

    value: Callable[[], Any]
    is_a_fixture: bool = False

    def __eq__(self, other: object) -> bool:
        return self is other

    def __hash__(self) -> int:
        return id(self)


Shape = (
    Integer
    | Choice
    | Atom
    | Collection
    | Fixed
    | Either
    | Record
    | Alias
    | StreamShape
    | FunctionShape
    | VariableShape
    | Every
    | Narrowed
    | Opaque
    | Provided
)


class _Absent:
    def __repr__(self) -> str:
        return "<absent>"


ABSENT = _Absent()  # This is the value of a key that a TypedDict leaves out.
BOOLEAN, NONE = Choice((False, True)), Choice((None,))


def parts_of(shape: Shape) -> tuple[Shape, ...]:
    match shape:
        case Collection(element=part) | StreamShape(part) | Every(part) | Narrowed(part):
            return (part,)
        case Fixed(parts) | Either(parts):
            return parts
        case Record():
            return (*shape.args, *shape.fields().values())
        case Alias():
            return (*shape.args, shape.body())
        case FunctionShape(arguments, result):
            return (*(arguments or ()), result)
    return ()


def within(*shapes: Shape) -> list[Shape]:
    """Return these shapes and all that they are made of, each once."""
    found: dict[Shape, None] = {}
    pending = list(shapes[::-1])
    while pending:
        if (shape := pending.pop()) not in found:
            found[shape] = None
            pending += parts_of(shape)[::-1]
    return list(found)
