"""Each law is false only at a value that is easy to leave out, or true of all that is valid."""

from dataclasses import replace

import pytest

from laws import Model
from laws._engine.checker.profiles import PROFILES
from laws._engine.checker.verdict import check

TYPES = """
from abc import ABC, abstractmethod
from dataclasses import dataclass
from datetime import UTC, datetime
from decimal import Decimal
from typing import Annotated, Final, NotRequired, Protocol, TypedDict
from annotated_types import Interval, MultipleOf, Timezone
from pydantic import AliasPath, BaseModel, ConfigDict, Field
class Switches(TypedDict, total=False):
    loud: bool
class Quoted(TypedDict):
    loud: "NotRequired[bool]"
@dataclass
class Fixed:
    size: "Final[int]" = 0
class Point:
    def __init__(self, x=0, y=0): self.x, self.y = x, y
class Spread:
    def __init__(self, *parts): self.parts = parts
class Half:
    def __init__(self, x: bool, y=0): self.x, self.y = x, y
class Link(BaseModel):
    url: str = Field(pattern="^https://")
class Box(BaseModel):
    model_config = ConfigDict(validate_by_alias=False, validate_by_name=True)
    size: int = Field(0, alias="Size")
class Deep(BaseModel):
    size: int = Field(0, validation_alias=AliasPath("sizes", 1, "of"))
class Swells(Protocol):
    def swollen(self, n: int) -> int: ...
@dataclass
class Stone:
    def swollen(self, n): return n
class WithOtherArguments:
    def swollen(self): return 1 / 0
class WithAnotherResult:
    def swollen(self, n) -> str: return 1 / 0
class Priced(ABC):
    @abstractmethod
    def price(self): ...
@dataclass
class Dear(Priced):
    def price(self): return 1
@Priced.register
@dataclass
class Free:
    def price(self): return 0
def comes_back(x): return not 10 < x.year < 9000 or x.astimezone(UTC) == x
"""


@pytest.fixture
def checked(laws_in):
    def of(hint, claim, pin=""):
        law = laws_in(f"{TYPES}{pin}\n@law\ndef subject(x: {hint}): return {claim}")["subject"]
        return check(law, Model(), replace(PROFILES["default"], budget=300))

    return of


@pytest.mark.parametrize(
    ("hint", "claim", "found"),
    [
        ("Switches", "'loud' in x", "{}"),
        ("Quoted", "'loud' in x", "{}"),
        ("Fixed", "x.size == 0", "Fixed(size=1)"),
        ("Link", "len(x.url) == 8", "Link(url='https://"),
        ("Box", "x.size == 0", "Box(size=1)"),
        ("Deep", "x.size == 0", "Deep(sizes=(None, {'of': 1}))"),
        ("Swells", "x.swollen(0) > 0", "Stone()"),
        ("Priced", "x.price() > 0", "Free()"),
        ("Annotated[datetime, Timezone(...)]", "comes_back(x)", "ZoneInfo"),
        ("Annotated[datetime, Timezone('Europe/Paris')]", "comes_back(x)", "Paris"),
        ("Annotated[Decimal, Interval(gt=700, lt=701)]", "x > 701", "Decimal('700."),
    ],
)
def test_the_value_is_tried(checked, hint, claim, found):
    result = checked(hint, claim)
    assert (result.status, found in result.counterexample["x"]) == ("refuted", True)


@pytest.mark.parametrize(
    ("hint", "claim"),
    [
        ("set[Decimal]", "len(x | x) == len(x)"),
        ("Annotated[Decimal, Interval(ge=0, le=1000)]", "0 <= x <= 1000"),
        ("Annotated[Decimal, MultipleOf(2)]", "x.is_finite()"),
        ("Annotated[str, Field(pattern='c$')]", "x.endswith('c')"),
        ("Swells", "x.swollen(0) == 0"),
    ],
)
def test_no_invalid_value_is_tried(checked, hint, claim):
    result = checked(hint, claim)
    assert (result.status, result.exhausted) == ("holds", False)


@pytest.mark.parametrize("hint", ["Point", "list[Spread]"])
def test_a_class_that_would_have_one_value_is_an_error(checked, hint):
    result = checked(hint, "True")
    assert (result.status, "annotate each argument" in result.explanation[0]) == ("error", True)


def test_an_argument_that_never_varies_is_named_and_nothing_is_called_exhaustive(checked):
    result = checked("Half", "x.y == 0")
    assert (result.exhausted, result.exhaustive_size) == (False, None)
    assert "Half was only tried with the default of y" in result.warnings[0]
