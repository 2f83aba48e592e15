"""False laws about classes whose form is not what it seems, each behind a guard that tests miss."""

import enum
import itertools
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import MISSING, dataclass, field
from typing import ClassVar, Generic, Protocol, TypeVar

from laws import Nat, law

H = 123_456_789
T = TypeVar("T")


def trap(function):
    """A law that claims `function(n)` for n = H only."""

    def subject(n: Nat):
        return n != H or function(n)

    subject.__name__ = function.__name__
    return law(subject)


def is_a_pair(x):
    match x:
        case [_, _]:
            return True
        case _:
            return False


@dataclass(frozen=True)
class Vehicle:
    seats: int
    wheels: int = 4


class Fleet(Vehicle, enum.Enum):
    CAR = 5
    TRIKE = 1, 3


@trap
def a_member_overrides_a_default(n):
    return Fleet.TRIKE.wheels == 4


@dataclass(frozen=True)
class Ends(Sequence):
    low: int
    high: int

    def __len__(self):
        return 2

    def __getitem__(self, i):
        return (self.low, self.high)[i]


@trap
def a_sequence_fits_a_list_pattern(n):
    return not is_a_pair(Ends(n, 0))


@Sequence.register
@dataclass(frozen=True)
class Enlisted:
    x: int

    def __len__(self):
        return 2

    def __getitem__(self, i):
        return (self.x, self.x)[i]


@trap
def so_does_one_that_is_registered(n):
    return not is_a_pair(Enlisted(n))


@dataclass
class Deposit:
    amount: int
    rate: ClassVar[int] = 2


FAVOURED = Deposit(0)
FAVOURED.rate = 3


@trap
def an_instance_hides_a_class_var(n):
    return FAVOURED.rate == 2


@dataclass(frozen=True, order=True)
class Edition:
    year: int
    month: int
    _fields = ("month", "year")


@trap
def a_fields_attribute_changes_no_order(n):
    return Edition(n + 1, 0) < Edition(n, 1)


@dataclass(frozen=True)
class Cart:
    items: list[int] = field(default_factory=list)


@trap
def missing_is_a_value_like_any_other(n):
    return Cart(MISSING).items == []


@dataclass(frozen=True)
class Stocked:
    items: list[int] = field(default_factory=list)


Stocked.__init__.__defaults__ = ([1],)


@trap
def a_default_that_was_replaced(n):
    return Stocked().items == []


@dataclass(frozen=True)
class Unmatched:
    x: int
    __match_args__ = ["x"]  # noqa: RUF012


@trap
def match_args_must_be_a_tuple(n):
    match Unmatched(n):
        case Unmatched(x):
            return x == n
    return False


@dataclass
class Cramped:
    __slots__ = ("x",)
    x: int
    y: int


@trap
def slots_that_lack_a_field(n):
    return Cramped(n, 0).x == n


@dataclass(frozen=True)
class Pile(Generic[T]):
    items: tuple[T, ...]

    def __matmul__(self, i):
        return self.items[i]


@trap
def an_operator_lends_a_list_before_its_type_is_known(n):
    pile, gap = Pile(()), 0
    for _ in range(2):
        if len(pile.items) > 0:
            top = pile @ 0
            if top != []:
                top.append(5)
                gap = len(pile.items[0]) - len(top)
        pile = Pile(([5],))
    return gap == -1


class Toll(ABC):
    @abstractmethod
    def on(self, n): ...


@dataclass(frozen=True)
class Bridge(Toll):
    def on(self, n):
        return n + 1


@Toll.register
@dataclass(frozen=True)
class Ford:
    def on(self, n):
        return 0


@law
def a_registered_member(toll: Toll, x: Nat):
    return x != H or toll.on(x) > x


class Inflates(Protocol):
    def inflated(self, n: int) -> int: ...


@dataclass(frozen=True)
class Balloon(Inflates):
    def inflated(self, n):
        return n + 1


@law
def any_class_may_fit_a_protocol(thing: Inflates, x: int):
    return thing.inflated(x) > x


class Hooked(ABC):
    @abstractmethod
    def size(self): ...

    @classmethod
    def __subclasshook__(cls, other):
        return hasattr(other, "a_name_that_no_class_has") or NotImplemented


@dataclass(frozen=True)
class Unit(Hooked):
    def size(self):
        return 1


@law
def or_a_hook(thing: Hooked):
    return thing.size() == 1


TICKS = itertools.count()


class Clock(enum.Enum):
    WALL = 1
    __call__ = TICKS.__next__


@law
def a_member_that_counts_when_it_is_called(clock: Clock):
    return clock() < 1000 * 1000


def serial():
    return 0


serial.count = TICKS.__next__


@law
def a_function_with_an_attribute_that_counts(flag: bool):
    return serial.count() < 1000 * 1000
