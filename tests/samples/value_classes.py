"""True laws about small classes with operators. Each is proved without hints."""

from __future__ import annotations

import operator
from dataclasses import dataclass, replace
from functools import total_ordering

from laws import Nat, equal, law


@dataclass(frozen=True, slots=True)
class Offset:
    across: int
    up: int

    def __add__(self, other: Offset) -> Offset:
        if not isinstance(other, Offset):
            return NotImplemented
        return Offset(self.across + other.across, self.up + other.up)

    def __rmul__(self, times: int) -> Offset:
        return type(self)(times * self.across, times * self.up)

    def __neg__(self) -> Offset:
        return -1 * self

    @classmethod
    def none(cls) -> Offset:
        return cls(0, 0)


@law
def offsets_associate(a: Offset, b: Offset, c: Offset):
    return equal(operator.add(a + b, c), a + (b + c))


@law
def an_offset_is_undone(a: Offset):
    a += -a
    return equal(a, Offset.none())


@total_ordering
@dataclass(frozen=True)
class Release:
    major: Nat
    minor: Nat

    def __lt__(self, other: Release) -> bool:
        return (self.major, self.minor) < (other.major, other.minor)


@law
def releases_compare(a: Release, b: Release):
    return a <= b or b <= a


@dataclass(frozen=True, order=True)
class Ticket:
    release: Release
    number: int


@law
def the_next_ticket_is_later(a: Ticket):
    return max(a, replace(a, number=a.number + 1)) > a


@dataclass(frozen=True)
class Stretch:
    low: int
    high: int

    def __post_init__(self) -> None:
        if self.low > self.high:
            raise ValueError("it ends before it starts")

    def __or__(self, other: Stretch) -> Stretch:
        return Stretch(min(self.low, other.low), max(self.high, other.high))

    def __contains__(self, x: int) -> bool:
        return self.low <= x <= self.high


@law(when=lambda a, b, x: x in a or x in b)
def a_hull_holds_both(a: Stretch, b: Stretch, x: int):
    return x in a | b


@law
def each_stretch_holds_its_start(stretches: list[Stretch]):
    return all(each.low in each for each in stretches)


@dataclass(frozen=True)
class Pile:
    items: tuple[int, ...]

    def __len__(self) -> int:
        return len(self.items)

    def __getitem__(self, place: int) -> int:
        return self.items[place]


@law
def a_pile_with_something_has_a_top(pile: Pile):
    return not pile or pile[0] in pile.items


@dataclass(frozen=True, eq=False)
class Hour:
    count: int

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Hour) and (self.count - other.count) % 12 == 0


@law
def hours_come_round(hour: Hour):
    return equal(Hour(hour.count + 12), hour) and hour != Hour(hour.count + 1)


@dataclass(frozen=True)
class Link:
    key: int
    rest: Link | None = None


def last(link: Link) -> Link:
    return link if link.rest is None else last(link.rest)


@law
def nothing_follows_the_last(link: Link):
    return last(link).rest is None
