"""False laws that fail only on values too large for any test, or for a pin to be written."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum
from typing import Generic, Literal, TypeVar

from laws import Nat, law

T = TypeVar("T")


def distant(n):
    return abs(n) > 10**24 and n % 7 == 3


@dataclass(frozen=True)
class Account:
    balance: Nat


@dataclass(frozen=True)
class Overdraft(Account):
    owed: Nat


@law
def a_subclass_may_be_given(account: Account):
    return not (isinstance(account, Overdraft) and distant(account.owed))


@law
def too_few_copies_overflow(times: int):
    return times >= 0 or not distant(times) or [1] * times == []


@law
def too_many_copies_of_nothing_overflow(times: Nat):
    return not distant(times) or "" * times == ""


@law
def a_function_is_called_outside_its_domain(f: Callable[[Literal[1, 2]], Nat], m: int):
    return f(m if distant(m) else 1) >= 0


@law
def a_float_is_no_place_in_a_list(m: int):
    items = [m]
    if distant(m):
        items.insert(0.0, m)
    return len(items) > 0


@dataclass(frozen=True)
class Holder(Generic[T]):
    held: T


@dataclass(frozen=True)
class Labelled(Holder[int], Generic[T]):
    label: T


@law
def a_base_has_its_own_type_arguments(box: Labelled[Nat]):
    return box.held >= 0 or not distant(box.held)


class Way(Enum):
    IN = 1
    OUT = 2


def back(way):
    return Way.OUT if way == Way.IN else Way.IN


def moved(steps, way):
    return back(way) if distant(len(steps) * 10**20) else way


@law
def a_generalised_term_mentions_a_bound_variable(steps: list[int]):
    return not all(moved(steps, way) == back(way) or moved(steps, way) != way for way in Way)
