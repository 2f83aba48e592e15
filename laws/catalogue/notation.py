"""Abbreviations that several topics share."""

from typing import Literal, TypeVar

from laws import Model
from model import Curve, Rot

T = TypeVar("T")
U = TypeVar("U")

# Small types, for laws whose quantifiers the tests must decide.
One = Literal[0]
Two = Literal[0, 1]
Three = Literal[0, 1, 2]

Instructions = tuple[Rot, ...]

# Where a fold starts. A type checker would take a bare () for the type of its result.
NIL: Curve = ()

# The lemmas that most proofs about single elements cite.
LENGTHS = ("length_is_natural", "length_append", "length_map", "reverse_length")


def mirror(m: Model, ts: Curve) -> Curve:
    """The same turns, met from the other end."""
    return m.fmap(m.inv, m.reverse(ts))


def odd_length(m: Model, xs: tuple[T, ...]) -> bool:
    return m.odd(m.length(xs))
