"""A law file as commit 5480f19 took it, with the pins that it printed. Never edit this file."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, TypeVar

from hypothesis import strategies as st

from laws import Model, Nat, Order, UpTo, by, calculation, equal, law
from model import Curve, L, R, Stream, Turn

T = TypeVar("T")


@dataclass
class Bill:
    cents: Nat


@law(states="eq-4", when=lambda m, xs: m.odd(m.length(xs)), uses="reverse_interleave")
def with_a_premise(m: Model, t: Turn, xs: Curve):
    left = m.reverse(m.interleave(m.alts(t), xs))
    return equal(left, m.interleave(m.alts(m.inv(t)), m.reverse(xs)))


@law.pin(xs=(L, R))
@law
def calculated(m: Model, xs: Curve):
    return calculation(m.reverse(m.reverse(xs)), by("reverse_involution"), xs)


@law
def bounded(m: Model, n: Annotated[Order, UpTo(5)], k: Annotated[int, st.integers(1, 9)]):
    assert len(m.dragon_m(n)) < 2**n + k


@law.pin("bill=Bill(cents=1)")
@law
def of_a_record(bill: Bill):
    return equal(2 * (bill.cents // 2), bill.cents)


@law.pin("zs=Cycle((), (L,))")
@law
def of_a_stream(m: Model, zs: Stream[Turn]):
    return equal(m.fmap(m.inv, zs), zs)


@law.pin("f=Table({(L,): L, (R,): L}), t=R")
@law
def of_a_function(f: Callable[[Turn], Turn], t: Turn):
    return equal(f(f(t)), t)


@law.pin("xs=('a', 'b', 'c')")
@law
def of_labels(xs: tuple[T, ...]):
    return len(set(xs)) < 3


@law(when=lambda n: n < 0)
def never_met(n: Nat):
    return False
