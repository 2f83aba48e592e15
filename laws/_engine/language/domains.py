"""Annotations for inputs, and the ranges of quantifiers inside a law."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import Annotated, TypeVar

T = TypeVar("T")

LARGEST_NAT = 10_000
DEFAULT_ORDER = 16


@dataclass(frozen=True)
class Natural:
    """Marks an `int` as never negative."""

    largest: int

    # Hypothesis unpacks such metadata, so a Nat stays natural inside a type that it infers.
    __is_annotated_types_grouped_metadata__ = True

    def __iter__(self) -> Iterator[object]:
        from hypothesis import strategies

        yield strategies.integers(0, self.largest)


@dataclass(frozen=True)
class UpTo:
    """A mark for `Annotated` that limits the numbers or lengths in tests.

    Proofs still cover all.
    """

    limit: int

    def __post_init__(self) -> None:
        if not isinstance(self.limit, int) or self.limit < 0:
            raise ValueError(f"UpTo takes a natural number, not {self.limit!r}")


NAT, ORDER = Natural(LARGEST_NAT), Natural(DEFAULT_ORDER)
CARRIER = "every value of the type"

Nat = Annotated[int, NAT]
Order = Annotated[int, ORDER]
Carrier = Annotated[tuple[T, ...], CARRIER]


def lists(elements: Carrier[T], up_to: int) -> tuple[tuple[T, ...], ...]:
    """Return the range "all lists". Tests stop at length `up_to`; a proof may cover all.

    >>> lists((0, 1), up_to=1)
    ((), (0,), (1,))
    """
    return tuple(xs for n in range(up_to + 1) for xs in product(elements, repeat=n))


def naturals(up_to: int) -> range:
    """Return the range "all naturals". Tests stop after `up_to`; a proof may cover all."""
    return range(up_to + 1)
