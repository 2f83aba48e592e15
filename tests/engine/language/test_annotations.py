"""Annotations as real projects write them."""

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
