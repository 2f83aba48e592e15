"""Random annotations. pydantic says if our values are valid, and Hypothesis if we missed one."""

import dataclasses
import enum
import math
import random
from contextlib import suppress
from datetime import date, datetime
from decimal import Decimal
from typing import Annotated, Any, Literal, NamedTuple, NotRequired, Required

import annotated_types as marks
import hypothesis
import pydantic
import pytest
from hypothesis import strategies as st
from typing_extensions import TypedDict

from laws import Model
from laws._engine.checker.profiles import Profile
from laws._engine.checker.verdict import check
from laws._engine.language.law import Law

pytestmark = pytest.mark.filterwarnings("ignore:Ignoring unsupported")  # as MultipleOf is

BRIEFLY = Profile("brief", 400, 10, 6, (17,), (), 60)
LOOKING_INSIDE = {"revalidate_instances": "always"}  # or pydantic takes any instance for valid
Colour = enum.Enum("Colour", "RED GREEN BLUE")


class Made(NamedTuple):
    annotation: Any
    size: Any  # of a value, as docs/reference/inputs.md gives it
    has_a_hash: bool = True


def unsized(_):
    return math.inf


def leaf(rng):
    low = rng.randint(-3, 3)
    high = low + rng.randint(0, 4)
    finite = [bool, type(None), Colour, Literal["a", "b"], Literal[0, 5, None]]
    only_sampled = [
        *(str, float, Decimal, Annotated[Decimal, marks.Interval(ge=low, lt=high + 1)]),
        Annotated[float, marks.Interval(gt=low, le=high + 1)],
        Annotated[date, marks.Interval(ge=date(2020, 2, 27), le=date(2020, 3, 2))],
        Annotated[datetime, marks.Timezone(...)],
        Annotated[str, pydantic.Field(pattern=rng.choice(["^ab", "c$", "[0-9]"]))],
    ]
    return rng.choice(
        [
            *(Made(each, lambda _: 0) for each in finite * 2),
            Made(int, abs),
            Made(Annotated[int, marks.MultipleOf(2)], abs),
            Made(Annotated[int, marks.Gt(low)], lambda n: abs(n - max(0, low + 1))),
            Made(
                Annotated[int, marks.Interval(ge=low, le=high)],
                lambda n: abs(n - sorted([low, 0, high])[1]),
            ),
            *(Made(each, unsized) for each in rng.sample(only_sampled, 3)),
        ]
    )


def collection(rng, part, key):
    def of_items(items):
        return sum(1 + part.size(each) for each in items)

    def of_a_dict(items):
        return of_items(items.values()) + sum(map(key.size, items))

    options = [
        Made(list[part.annotation], of_items, False),
        Made(tuple[part.annotation, ...], of_items, part.has_a_hash),
        Made(dict[key.annotation, part.annotation], of_a_dict, False),
        *[Made(set[part.annotation], of_items, False)] * part.has_a_hash,
        *[Made(frozenset[part.annotation], of_items)] * part.has_a_hash,
    ]
    made = rng.choice(options)
    if mark := rng.choice([None, None, marks.MaxLen(2), marks.Len(1, 3)]):
        return made._replace(annotation=Annotated[made.annotation, mark])
    return made


def model(rng, hints):
    """Return a model of pydantic's whose first field may be reached in some other way."""
    alias = rng.choice([None, "First", pydantic.AliasChoices(pydantic.AliasPath("in", 0), "A")])
    config = rng.choice([{}, {"validate_by_name": True}])
    fields = {"a": (hints["a"], pydantic.Field(validation_alias=alias)), "b": (hints["b"], ...)}
    return pydantic.create_model("Form", __config__=config, **fields)


def record(rng, parts):
    hints = {name: each.annotation for name, each in parts.items()}
    wrapped = {n: rng.choice([x, Required[x], NotRequired[x]]) for n, x in hints.items()}

    def size(value):
        given = value if isinstance(value, dict) else {x: getattr(value, x) for x in parts}
        return sum(parts[name].size(each) for name, each in given.items())

    def of_a_pair(value):
        return size(dict(zip(parts, value, strict=True)))

    has_a_hash = all(each.has_a_hash for each in parts.values())
    own = {"__pydantic_config__": LOOKING_INSIDE}
    options = [
        lambda: Made(tuple[*hints.values()], of_a_pair, has_a_hash),
        lambda: Made(NamedTuple("Pair", hints.items()), size, has_a_hash),
        lambda: Made(dataclasses.make_dataclass("Data", hints.items(), namespace=own), size, False),
        lambda: Made(TypedDict("Keys", wrapped, total=rng.random() < 0.5), size, False),
        lambda: Made(TypedDict("Keys", hints, total=False), size, False),
        lambda: Made(model(rng, hints), size, False),
    ]
    return rng.choice(options)()


def annotation(rng, depth):
    kind = rng.choice(["leaf", "collection", "record", "record", "optional"]) if depth else "leaf"
    if kind == "leaf":
        return leaf(rng)
    part = annotation(rng, depth - 1)
    if kind == "collection":
        return collection(rng, part, leaf(rng))
    if kind == "record":
        return record(rng, {"a": part, "b": annotation(rng, depth - 1)})
    return Made(part.annotation | None, lambda x: 0 if x is None else part.size(x), part.has_a_hash)


def spelt(value):
    """Return a text that tells all values apart, and is the same for a set in any order."""
    if isinstance(value, pydantic.BaseModel) or dataclasses.is_dataclass(value):
        value = vars(value)
    if isinstance(value, dict | set | frozenset):
        return repr(sorted(map(spelt, value.items() if isinstance(value, dict) else value)))
    return repr([*map(spelt, value)]) if isinstance(value, tuple | list) else repr(value)


def is_valid(adapter, value):
    try:
        adapter.validate_python(value, strict=True)
    except pydantic.ValidationError as error:
        # Unlike Python's Decimal, pydantic's is finite.
        return all(each["type"] == "finite_number" for each in error.errors())
    return True


def drawn_by_hypothesis(hint, seed):
    found = []

    @hypothesis.settings(
        max_examples=40,
        database=None,
        deadline=None,
        suppress_health_check=list(hypothesis.HealthCheck),
    )
    @hypothesis.seed(seed)
    @hypothesis.given(st.data())
    def draw(data):
        with suppress(pydantic.ValidationError):  # it does not know all of a model's rules
            found.append(data.draw(st.from_type(hint)))

    draw()
    return found


def faults(seed):
    """Return what we made that is invalid, what we missed, and how many values were looked for."""
    made, tried = annotation(random.Random(seed), 2), []
    hint = made.annotation

    def subject(x):
        tried.append(x)
        return True

    subject.__annotations__["x"] = hint
    result = check(Law(subject), Model(), BRIEFLY)
    assert result.status == "holds", (hint, result.explanation)
    adapter = pydantic.TypeAdapter(hint)
    reach = math.inf if result.exhausted else result.exhaustive_size
    drawn = [] if reach is None else drawn_by_hypothesis(hint, seed)
    wanted = {spelt(x) for x in drawn if is_valid(adapter, x) and made.size(x) <= reach}
    invalid = [each for each in tried if not is_valid(adapter, each)]
    return invalid, wanted - set(map(spelt, tried)), len(wanted)


@pytest.mark.parametrize("first", range(0, 60, 15))
@pytest.mark.slow
def test_all_that_we_make_is_valid_and_nothing_is_missed_that_we_claim(first):
    found = {seed: faults(seed) for seed in range(first, first + 15)}
    assert {seed: x for seed, x in found.items() if x[0] or x[1]} == {}
    assert sum(each[2] for each in found.values()) > 15


@pytest.mark.slow
def test_the_oracles_see_a_value_that_is_missed_and_one_that_is_invalid(monkeypatch):
    monkeypatch.setattr("laws._engine.language.annotations._may_be_absent", lambda *_: False)
    assert any(faults(seed)[1] for seed in range(60))
    monkeypatch.setattr("laws._engine.language.annotations.bounded", lambda shape, _: shape)
    assert any(faults(seed)[0] for seed in range(60))
