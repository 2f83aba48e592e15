"""The two alphabets: turns and instructions."""

from enum import StrEnum


class _Letter(StrEnum):
    def __repr__(self) -> str:
        return self.name


class Turn(_Letter):
    """A quarter turn to the left or to the right."""

    L = "L"
    R = "R"


class Rot(_Letter):
    """An instruction: rotate the copy clockwise or anticlockwise."""

    C = "C"
    A = "A"


L, R = Turn.L, Turn.R
C, A = Rot.C, Rot.A

Curve = tuple[Turn, ...]
