"""pydantic's models are inputs, and its fields are bounds."""

from typing import Annotated

import pydantic
import pytest
from pydantic import AliasChoices, BaseModel, Field, PositiveInt, model_validator

from laws import Model
from laws._engine.checker.profiles import PROFILES
from laws._engine.checker.verdict import check
from laws._engine.language.law import Law


class Basket(BaseModel):
    counts: list[PositiveInt] = Field(default_factory=list)
    code: str = Field("AB", pattern="^[A-Z]{2}$")


class Flight(BaseModel, frozen=True):
    origin: int = Field(alias="from", ge=3)
    stop: "Flight | None" = Field(None, validation_alias=AliasChoices("via", "through"))


class Window(BaseModel):
    opens: int
    closes: int

    @model_validator(mode="after")
    def in_order(self):
        assert self.opens < self.closes
        return self


@pydantic.dataclasses.dataclass
class Seat:
    row: int = Field(gt=4, alias="class")


def checked(annotation, claim, pin=None):
    def subject(x):
        return claim(x)

    subject.__annotations__ = {"x": annotation}
    return check(Law(subject, pins=[pin] if pin else []), Model(), PROFILES["quick"])


@pytest.mark.parametrize(
    ("annotation", "true", "false"),
    [
        (Basket, lambda x: x.code.isupper() and all(x.counts), lambda x: len(x.counts) < 2),
        (Flight, lambda x: x.origin >= 3, lambda x: x.stop is None),
        (Window, lambda x: x.opens < x.closes, lambda x: x.opens >= 0),
        (Seat, lambda x: x.row > 4, lambda x: x.row < 7),
        (Annotated[int, Field(ge=1, strict=True)], lambda n: n >= 1, lambda n: n > 1),
        (Annotated[str, Field(min_length=2)], lambda s: len(s) > 1, lambda s: len(s) > 2),
        (Annotated[str, Field(pattern="^a+$")], lambda s: s[0] == "a", lambda s: s == "a"),
    ],
)
def test_inputs_are_valid_and_varied_and_can_be_pinned(annotation, true, false):
    assert checked(annotation, true).status == "holds"
    found = checked(annotation, false)
    assert (found.status, bool(found.pin)) == ("refuted", True)
    again = checked(annotation, false, f"x={found.counterexample['x']}")
    assert (again.status, again.cases) == ("refuted", 1)


def test_a_rule_that_cannot_be_honoured_is_an_error():
    found = checked(Annotated[float, Field(max_digits=2)], lambda _: True)
    assert "no telling what" in found.explanation[0]
