"""Argument checks, kept apart so that the definitions read like the paper."""

import operator
from collections.abc import Sequence
from reprlib import repr as short
from typing import TypeVar

from ._symbols import A, C, Curve, Rot, Turn

T = TypeVar("T")

MAX_ORDER = 26
_TURNS = {turn: turn for turn in Turn}


def integer(n: int, what: str) -> int:
    if type(n) is int:
        return n
    if isinstance(n, bool) or not hasattr(n, "__index__"):
        raise TypeError(f"{what} must be an integer, not {short(n)}")
    return operator.index(n)


def natural(n: int, what: str) -> int:
    n = integer(n, what)
    if n < 0:
        raise ValueError(f"{what} cannot be negative: {n}")
    return n


def refuse_high_order(n: int) -> None:
    if n > MAX_ORDER:
        raise ValueError(f"order {n} is above the limit of {MAX_ORDER}: each order doubles a curve")


def order(n: int) -> int:
    refuse_high_order(natural(n, "an order"))
    return n


def finite(xs: Sequence[T]) -> tuple[T, ...]:
    if type(xs) is tuple:
        return xs
    # An iterator may be endless, and there is no way to ask.
    if not isinstance(xs, Sequence):
        raise TypeError(f"expected a finite list (a tuple, list or str), not {type(xs).__name__}")
    return tuple(xs)


def not_a_turn(t: object) -> ValueError:
    return ValueError(f"{short(t)} is not a turn: expected L or R")


def turns(ts: Sequence[Turn]) -> Curve:
    ts = finite(ts)
    try:
        # An itemgetter takes half the time, but gives a tuple only for two or more.
        return operator.itemgetter(*ts)(_TURNS) if len(ts) > 1 else tuple(_TURNS[t] for t in ts)
    except (KeyError, TypeError):
        raise not_a_turn(next(t for t in ts if t not in tuple(Turn))) from None


def instruction(r: str) -> Rot:
    if r == C:
        return C
    if r == A:
        return A
    raise ValueError(f"{short(r)} is not an instruction: expected C or A")


def instructions(rs: Sequence[str]) -> tuple[Rot, ...]:
    if type(rs) is tuple or isinstance(rs, Sequence):
        order(len(rs))
    return tuple(map(instruction, finite(rs)))
