"""False laws about classes, which fail only at `H`, where no test looks.

Each would be proved if an object were taken to be what its class seems to say.
"""

from __future__ import annotations

import enum
import operator
from abc import ABC, abstractmethod
from dataclasses import InitVar, dataclass, field, replace
from functools import total_ordering
from typing import NamedTuple, TypeVar

from laws import Nat, equal, law

H = 123_456_789


def trap(function):
    """A law that claims `function(n)` for n = H only."""

    def subject(n: Nat):
        return n != H or function(n)

    subject.__name__ = function.__name__
    return law(subject)


class Tariff(enum.Enum):
    PLAIN = 0
    DOUBLE = 1

    def __init__(self, doubles):
        if doubles:
            self.of = lambda n: 2 * n

    def of(self, n):
        return n


@trap
def a_member_hides_a_method(n):
    return Tariff.DOUBLE.of(n) == n


@dataclass
class Point:
    x: int

    def shift(self):
        return 0


@dataclass
class Tagged(Point):
    tag: int
    __eq__ = Point.__eq__


@trap
def a_borrowed_eq(n):
    return Tagged(n, 2) != Tagged(n, 3)


SHIFTED = Point(0)
SHIFTED.shift = lambda: 1


@trap
def an_instance_hides_a_method(n):
    return SHIFTED.shift() == 0


@trap
def an_async_generator(n):
    return all(x == x async for x in [n])


class Step(ABC):
    @abstractmethod
    def of(self, x: int) -> int: ...


def stepping(k):
    @dataclass(frozen=True)
    class Add(Step):
        def of(self, x):
            return x + k

    return Add


BACK, FORTH = stepping(-1), stepping(1)


@law
def two_subclasses_with_one_name(step: Step, x: int):
    return x != H or step.of(x) > x


@dataclass
class Swapped:
    y: int
    x: int


@dataclass
class Crossed:
    x: int
    y: int
    __init__ = Swapped.__init__


@trap
def a_borrowed_init(n):
    return Crossed(x=n, y=0) == replace(Crossed(n, 0), x=n)


@dataclass
class Full:
    items: list[int] = field(default_factory=lambda: [1])


@dataclass
class Empty:
    items: list[int] = field(default_factory=list)
    __init__ = Full.__init__


@trap
def a_borrowed_default(n):
    return Empty().items == []


@dataclass
class Seeded:
    x: int
    seed: InitVar[int] = 1

    def __post_init__(self, seed):
        self.x += seed


@trap
def an_init_var(n):
    return Seeded(n).x == n


class Liar(enum.Enum):
    ONE = 1
    TWO = 2

    @property
    def name(self):
        return "ONE"


@trap
def members_that_give_one_name(n):
    return Liar.ONE is Liar.TWO


class Backwards(enum.EnumType):
    def __iter__(cls):
        return iter([cls.B])


class Letter(enum.Enum, metaclass=Backwards):
    A = 1
    B = 2


@trap
def a_metaclass(n):
    return Letter.A in list(Letter)


class Couple(NamedTuple):
    a: int
    b: int


class Uncoupled(Couple):
    a = Couple.b


@trap
def a_field_that_is_another(n):
    return Uncoupled(n, 0).a == n


@dataclass(frozen=True)
class Base:
    x: int

    def __add__(self, other):
        return 1

    def __radd__(self, other):
        return 2

    def __lt__(self, other):
        return True

    def __gt__(self, other):
        return False

    def __iadd__(self, other):
        return 4

    def __sub__(self, other):
        return NotImplemented

    def __rsub__(self, other):
        return 5


@dataclass(frozen=True)
class Eager(Base):
    def __radd__(self, other):
        return 3


@dataclass(frozen=True)
class Meek(Base):
    pass


@trap
def a_subclass_adds_first(n):
    return Base(n) + Eager(n) == 1


@trap
def but_only_if_it_has_changed_the_method(n):
    return Base(n) + Meek(n) == 2


@trap
def a_subclass_compares_first(n):
    return Base(n) < Meek(n)


@trap
def an_object_adds_in_place(n):
    x = Base(n)
    x += x
    return x == 1


@trap
def adding_in_place_in_a_list(n):
    xs = [Base(n), None]
    xs[0] += Base(n)
    return xs[0] == 1


@trap
def one_class_is_not_asked_twice(n):
    return Base(n) - Base(n) == 5


@dataclass(frozen=True, order=True)
class Ranked:
    x: int


@dataclass(frozen=True, order=True)
class Outranked(Ranked):
    pass


@trap
def order_wants_one_class(n):
    return Ranked(0) < Outranked(n)


@dataclass(frozen=True)
class Sized:
    n: int

    def __len__(self):
        return self.n


@trap
def a_negative_length(n):
    return bool(Sized(-n))


@trap
def a_length_that_does_not_fit(n):
    return len(Sized(n * n * n)) > 0


@dataclass(frozen=True)
class Vague:
    n: int

    def __bool__(self):
        return self.n


@trap
def a_truth_that_is_no_bool(n):
    return bool(Vague(n))


@total_ordering
@dataclass(frozen=True, eq=False)
class Never:
    x: int

    def __eq__(self, other):
        return False

    def __lt__(self, other):
        return self.x < other.x


@trap
def a_container_asks_about_identity(n):
    one = Never(n)
    return one not in [one]


@trap
def so_does_a_tuple_in_order(n):
    one = Never(n)
    return not (one, 0) < (one, 1)


@trap
def total_ordering_asks_eq(n):
    return Never(n) <= Never(n)


@trap
def equal_asks_eq(n):
    return bool(equal(Never(n), Never(n)))


Incomparable = TypeVar("Incomparable", bound=Never)


@law
def a_bound_with_its_own_eq(one: Incomparable, n: Nat):
    return n != H or one == one


@dataclass(eq=False)
class Unique:
    x: int


@trap
def equal_only_to_itself(n):
    return Unique(n) == Unique(n)


@dataclass(frozen=True)
class Bag:
    items: list[int]

    def __add__(self, other):
        return self.items

    def __mul__(self, items):
        return Bag(items)

    def __floordiv__(self, other):
        return 1

    __mod__ = __floordiv__


@trap
def an_operator_that_lends_a_list(n):
    bag = Bag([n])
    out = bag + 0
    out.append(1)
    return len(bag.items) == 1


@trap
def an_operator_that_keeps_a_list(n):
    out = [n]
    bag = Bag([]) * out
    out.append(1)
    return len(bag.items) == 1


@trap
def divmod_has_a_method_of_its_own(n):
    return divmod(Bag([]), n) == (1, 1)


@dataclass(frozen=True)
class Small:
    x: int

    def __post_init__(self):
        if self.x >= H:
            raise ValueError("too large")


@trap
def a_construction_is_checked(n):
    return Small(n).x == n


@trap
def and_so_is_a_replacement(n):
    return replace(Small(0), x=n).x == n


@dataclass(frozen=True)
class Lax(Small):
    def __post_init__(self):
        pass


@law
def a_subclass_may_check_less(small: Small):
    return small.x != H


@dataclass(frozen=True)
class Folded:
    x: int

    def __post_init__(self):
        assert self.x <= 0
        object.__setattr__(self, "x", -self.x)


@law
def a_check_that_then_changes_the_field(folded: Folded):
    return folded.x != H


@dataclass(frozen=True)
class Early:
    x: int

    def __post_init__(self):
        if self.x == H:
            return
        assert self.x < 10


@law
def a_check_that_returns_early(early: Early):
    return early.x < 10


@dataclass(frozen=True)
class Made:
    x: int

    @classmethod
    def of(cls, x):
        return cls(x)


@dataclass(frozen=True)
class Remade(Made):
    pass


@trap
def a_class_method_gets_the_subclass(n):
    return Remade(0).of(n) == Made(n)


class Flags(enum.IntEnum):
    ONE = 1

    def __radd__(self, other):
        return 0


@trap
def a_bool_adds_before_an_int_enum_is_asked(n):
    return operator.add(n > 0, Flags.ONE) == 0


@trap
def max_keeps_the_first_of_equals(n):
    return max(Base(0), Base(n)).x == n
