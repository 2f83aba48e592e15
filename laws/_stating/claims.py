"""What a law returns: an equation or a calculation."""

import sys
from dataclasses import dataclass
from itertools import pairwise
from types import CodeType, FrameType
from typing import Any

from .equality import same
from .law import Citation, cited_name

# Claims that were let go before anything asked whether they were true: the code and instruction
# that made each, and those that let it go. It is a list only while a law is being checked.
unheeded: list[tuple[CodeType, int, CodeType, int]] | None = None


class _Truth:
    """A claim acts as the bool it stands for, so `and`, `not` and `==` mean what they say."""

    __slots__ = ("maker", "step")
    maker: CodeType | None  # None once it has been judged
    step: int

    def __eq__(self, other: object) -> bool:
        return bool(self) == other

    def __del__(self) -> None:
        if self.maker is not None and unheeded is not None:
            holder = sys._getframe().f_back or sys._getframe()
            unheeded.append((self.maker, self.step, holder.f_code, holder.f_lasti))


class Equation(_Truth):
    __slots__ = ("left", "right")

    def __init__(self, left: Any, right: Any, maker: FrameType) -> None:
        self.left = left
        self.right = right
        self.maker = maker.f_code
        self.step = maker.f_lasti

    def __bool__(self) -> bool:
        self.maker = None
        return same(self.left, self.right)

    def __repr__(self) -> str:
        return f"equal({self.left!r}, {self.right!r})"


@dataclass(frozen=True)
class Reason:
    cites: tuple[str, ...] = ()
    hypothesis: str | None = None

    def __str__(self) -> str:
        if self.hypothesis:
            return f"induction hypothesis: {self.hypothesis}"
        return ", ".join(self.cites) or "the premise and the basics"


class Calculation(_Truth):
    __slots__ = ("lines", "reasons")

    def __init__(self, lines: tuple[Any, ...], reasons: tuple[Reason, ...], maker: FrameType):
        self.lines, self.reasons = lines, reasons
        self.maker, self.step = maker.f_code, maker.f_lasti

    def wrong_step(self) -> int | None:
        """The number of the first step whose sides differ, counting from 1."""
        self.maker = None
        steps = enumerate(pairwise(self.lines), start=1)
        return next((number for number, sides in steps if not same(*sides)), None)

    def __bool__(self) -> bool:
        return self.wrong_step() is None


Claim = Equation | Calculation | bool


def equal(left: object, right: object) -> Equation:
    """Claim that two values are equal. A failure shows both, and where they first differ."""
    return Equation(left, right, sys._getframe(1))


def by(*laws: Citation) -> Reason:
    """The reason for a step: laws, their names, or statement ids."""
    return Reason(tuple(map(cited_name, laws)))


def by_induction(law: Citation) -> Reason:
    """The reason for a step: `law`, taken at this calculation's variables of the same names."""
    return Reason(hypothesis=cited_name(law))


def calculation(*lines: object) -> Calculation:
    """A chain of equal values, with a reason between each two.

    >>> bool(calculation((1,) + (2,), by("append_cons"), (1, 2)))
    True
    """
    reasons = tuple(line for line in lines if isinstance(line, Reason))
    alternate = all(isinstance(line, Reason) == bool(i % 2) for i, line in enumerate(lines))
    if not (alternate and reasons and len(lines) % 2):
        raise TypeError("a calculation is a value, then by(...) and a value for each step")
    return Calculation(lines[::2], reasons, sys._getframe(1))
