"""Annotations as real projects write them."""

from dataclasses import replace

import pytest

from laws import Model
from laws._engine.checker.profiles import PROFILES
from laws._engine.checker.verdict import check


def results(laws):
    return {name: check(law, Model(), PROFILES["quick"]) for name, law in laws.items()}


def test_names_that_only_a_type_checker_imports(write, laws_in):
    shapes = """
        from __future__ import annotations
        import dataclasses, typing
        if typing.TYPE_CHECKING:
            import no_such_module, fractions
        @dataclasses.dataclass
        class Share:
            part: fractions.Fraction
    """
    write("some_shares.py", shapes, "")
    text = """
        from typing import TYPE_CHECKING
        if TYPE_CHECKING:
            from collections.abc import Sequence
            from some_shares import Share as Piece
            Pieces = Sequence[Piece]
        @law
        def few(pieces: "Pieces"): return len(pieces) < 1
        @law
        def lost(x: "Gone"): return True
    """
    found = results(laws_in(text))
    assert found["few"].counterexample == {"pieces": "[Share(part=Fraction(0, 1))]"}
    assert "name 'Gone' is not defined" in found["lost"].explanation[0]


def test_what_an_attrs_validator_rejects_is_outside_the_type(laws_in):
    text = """
        from attrs import define, field, validators
        @define
        class Line:
            _count: int = field(validator=validators.gt(0))
            unit: str = field(validator=validators.in_(["kg", "lb"]))
        @law
        def positive(line: Line): return line._count > 0
        @law
        def metric(line: Line): return line.unit == "kg"
    """
    found = results(laws_in(text))
    assert found["positive"].status == "holds"
    assert found["metric"].pin == """@law.pin("line=Line(count=1, unit='lb')")"""


FAMILY = """
    import abc, typing
    from dataclasses import dataclass
    T = typing.TypeVar("T")
    class Shape(abc.ABC):
        @abc.abstractmethod
        def sides(self): ...
    class Dot(Shape):
        def sides(self): return 0
    @dataclass(slots=True)
    class Polygon(Shape):
        more: Nat
        def sides(self): return 3 + self.more
    @dataclass(slots=True)
    class Star(Polygon):
        def sides(self): return -1
    class Named(typing.Protocol):
        def name(self) -> str: ...
    class Nameless(Named):
        def name(self): return ""
    @dataclass
    class Cell(typing.Generic[T]):
        content: T
    class Word(Cell[str]): pass
    @dataclass
    class Flagged(Cell[int], typing.Generic[T]):
        flag: T
    class Base: pass
    class Odd(Base):
        def __init__(self, unannotated): pass
"""


@pytest.mark.parametrize(
    ("heading", "claim", "counterexample"),
    [
        ("x: Shape", "x.sides() != 0", "Dot()"),
        ("x: Shape", "x.sides() >= 0", "Star(more=0)"),
        (
            "x: dict[bool, Polygon]",
            "all(p.sides() > 0 for p in x.values())",
            "{False: Star(more=0)}",
        ),
        ("x: Named", "x.name() != ''", "Nameless()"),
        ("x: Cell[int]", "type(x.content) is int", None),
        ("x: Cell[str]", "type(x) is Cell", "Word(content='')"),
        ("x: Flagged[Nat]", "x.content >= 0", "Flagged(content=-1, flag=0)"),
    ],
)
def test_a_class_includes_its_subclasses(laws_in, heading, claim, counterexample):
    (found,) = results(
        laws_in(f"{FAMILY}\n    @law\n    def it({heading}): return {claim}")
    ).values()
    assert found.status == ("refuted" if counterexample else "holds")
    assert found.counterexample == (counterexample and {"x": counterexample})
    assert bool(found.pin) == bool(counterexample)


def test_a_subclass_that_nothing_can_make_is_named(laws_in):
    found = results(laws_in(f"{FAMILY}\n    @law\n    def it(x: Base): return True"))["it"]
    assert (found.status, found.exhausted) == ("holds", False)
    assert "no Odd was tried" in found.warnings[0]


WIDE = """
    import datetime as dt, annotated_types as at
    from collections.abc import *
    from dataclasses import dataclass
    from typing import Annotated, TypeVar
    from hypothesis import strategies as st
    T = TypeVar("T")
    @dataclass(frozen=True)
    class Own(at.BaseMetadata): pass
"""


def verdict(laws_in, annotation, claim, premise="None"):
    text = f"{WIDE}\n    @law(when={premise})\n    def it(x: {annotation}): return {claim}"
    return check(laws_in(text)["it"], Model(), replace(PROFILES["default"], examples=0, lengths=()))


@pytest.mark.parametrize(
    ("annotation", "claim", "counterexample"),
    [
        ("T", "bool(x)", "0"),
        ("T", "x is not None", "None"),
        ("list[T]", "len(x) < 5 or len({*x}) != 4", "[0, 0, 1, 2, 3]"),
        ("Iterable[int]", "list(x) == list(x)", "iter([0])"),
        ("list[Iterator[bool]]", "all(next(i, 1) for i in x)", "[iter([False])]"),
        ("Sequence[int]", "x == list(x)", "()"),
        ("Collection[int]", "hasattr(x, '__getitem__')", "frozenset([])"),
        ("Mapping[int, int]", "isinstance(x, dict)", "MappingProxyType({})"),
        ("MutableSequence[int]", "isinstance(x, list)", "UserList([])"),
    ],
)
def test_what_else_a_type_checker_would_accept(laws_in, annotation, claim, counterexample):
    found = verdict(laws_in, annotation, claim)
    assert (found.status, found.counterexample) == ("refuted", {"x": counterexample})
    assert f"x={counterexample}" in found.pin


def test_a_premise_does_not_use_up_an_iterator(laws_in):
    assert verdict(laws_in, "Iterator[bool]", "any(x)", "lambda x: any(x)").status == "holds"


@pytest.mark.parametrize(
    ("annotation", "claim"),
    [
        ("dt.datetime, at.Timezone(...)", "x.utcoffset() is not None"),
        ("dt.time, at.Timezone(None)", "x.tzinfo is None"),
        ("dt.datetime, at.Timezone(dt.UTC)", "x.tzinfo is dt.UTC"),
        ("int, at.Gt(0), st.integers()", "x > 0"),
        ("int, at.Unit('m'), at.doc('a length'), at.Ge(2)", "x >= 2"),
    ],
)
def test_a_mark_is_honoured(laws_in, annotation, claim):
    assert verdict(laws_in, f"Annotated[{annotation}]", claim).status == "holds"


@pytest.mark.parametrize(
    ("annotation", "message"),
    [
        ("int, Own()", "no telling what Own() allows"),
        ("int, at.Timezone(...)", "is for a datetime or a time"),
        ("dt.time, at.Timezone('Nowhere/Land')", "no time zone called"),
        ("__import__('laws').Carrier[bool], at.MinLen(3)", "takes no bounds"),
    ],
)
def test_or_is_refused(laws_in, annotation, message):
    assert message in verdict(laws_in, f"Annotated[{annotation}]", "True").explanation[0]
