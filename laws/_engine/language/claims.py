"""What a law returns: an equation or a calculation."""

import sys
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice, pairwise
from types import CodeType, FrameType
from typing import Any

from .copying import copied
from .equality import refuse_coroutine, same
from .law import Application, Citation, cited_name

# A claim that was let go before anything asked whether it was true: the code and the instruction
# that made it, and those that let it go. It is a bare tuple since it is made in a finaliser.
Unheeded = tuple[CodeType, int, CodeType, int]
# It is a list only while a law is being checked.
unheeded: list[Unheeded] | None = None
_FIRST_FEW = 8


class _Truth:
    """A claim acts as the bool it stands for, so `and`, `not` and `==` mean what they say.

    It is decided when it is made, since the law may go on to change the values.
    """

    __slots__ = ("holds", "maker", "step")
    holds: bool
    maker: CodeType | None  # This becomes None once something has asked whether the claim holds.
    step: int

    def __bool__(self) -> bool:
        self.maker = None
        return self.holds

    def __eq__(self, other: object) -> bool:
        return bool(self) == other

    def __del__(self) -> None:
        if self.maker is not None and unheeded is not None:
            holder = sys._getframe().f_back or sys._getframe()
            unheeded.append((self.maker, self.step, holder.f_code, holder.f_lasti))


def _refuse_coroutines(value: Any) -> None:
    """Fail on a coroutine, or on a list of them. It is equal to nothing, so it refutes nothing."""
    parts = value.values() if type(value) is dict else value if type(value) in (tuple, list) else ()
    for each in (value, *islice(parts, _FIRST_FEW)):
        refuse_coroutine(each)


def _as_it_is(value: Any) -> Any:
    """Return a copy for the report of a failure.

    What has a hash, as a curve does, will not change.
    """
    _refuse_coroutines(value)
    with suppress(Exception):
        if isinstance(value, tuple) and hash(value):
            return value
    return copied(value)


class Equation(_Truth):
    __slots__ = ("left", "right")

    def __init__(self, left: Any, right: Any, holds: bool, maker: FrameType) -> None:
        self.holds = holds
        self.left = left
        self.right = right
        self.maker = maker.f_code
        self.step = maker.f_lasti

    def __repr__(self) -> str:
        return f"equal({self.left!r}, {self.right!r})"


@dataclass(frozen=True)
class Reason:
    cites: tuple[str, ...] = ()
    hypothesis: str | None = None
    applications: tuple[Application, ...] = ()

    @property
    def names(self) -> tuple[str, ...]:
        return *self.cites, *(each.law.name for each in self.applications)

    def said(self, *, has_a_premise: bool) -> str:
        if self.hypothesis:
            return f"induction hypothesis: {self.hypothesis}"
        said = [*self.cites, *(f"{each.law.name}.at(…)" for each in self.applications)]
        return ", ".join(said) or ("the premise" if has_a_premise else "definitions")


class Calculation(_Truth):
    __slots__ = ("lines", "reasons", "wrong_step")

    def __init__(
        self,
        lines: tuple[Any, ...],
        reasons: tuple[Reason, ...],
        wrong_step: int | None,  # This is the first step whose sides differ, counting from 1.
        maker: FrameType,
    ) -> None:
        self.lines, self.reasons, self.wrong_step = lines, reasons, wrong_step
        self.holds, self.maker, self.step = wrong_step is None, maker.f_code, maker.f_lasti


Claim = Equation | Calculation | bool


def equal(left: object, right: object) -> Equation:
    """Claim that two values are equal. A failure shows both, and where they first differ."""
    if same(left, right):
        return Equation(left, right, True, sys._getframe(1))
    return Equation(_as_it_is(left), _as_it_is(right), False, sys._getframe(1))


def by(*laws: Citation | Application) -> Reason:
    """Give the reason for a step: laws, their names, statement ids, or `lemma.at(…)`."""
    applied = tuple(x for x in laws if isinstance(x, Application))
    return Reason(
        tuple(cited_name(x) for x in laws if not isinstance(x, Application)), None, applied
    )


def by_induction(law: Citation) -> Reason:
    """Give as a step's reason that `law` holds at this calculation's variables of the same
    names.
    """
    return Reason(hypothesis=cited_name(law))


def calculation(*lines: object) -> Calculation:
    """Claim a chain of equal values, with a reason between each two.

    >>> bool(calculation((1,) + (2,), by("append_cons"), (1, 2)))
    True
    """
    reasons = tuple(line for line in lines if isinstance(line, Reason))
    alternate = all(isinstance(line, Reason) == bool(i % 2) for i, line in enumerate(lines))
    if not (alternate and reasons and len(lines) % 2):
        raise TypeError("a calculation is a value, then by(...) and a value for each step")
    values = lines[::2]
    wrong = next((n for n, sides in enumerate(pairwise(values), 1) if not same(*sides)), None)
    kept = tuple(map(_as_it_is, values)) if wrong else values
    return Calculation(kept, reasons, wrong, sys._getframe(1))
