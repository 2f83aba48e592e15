"""The laws that compare someone's function with the model's say what they are meant to."""

import pytest

from laws import Model
from laws._dragon.implementation import implementation
from laws._engine.checker.profiles import PROFILES
from laws._engine.checker.verdict import check


@pytest.mark.parametrize(
    ("name", "right", "wrong"),
    [
        ("dragon_m", "list(it)", "list(it[:5])"),
        ("dragon_i", "''.join(it)", "''.join(it[:5])"),
        ("general_m", "[t.value for t in it]", "[t.value for t in it[:5]]"),
        ("mirror_step", "tuple(t.value for t in it)", "tuple(t.value for t in it[:5])"),
        ("interleave_step", "it", "it[:5]"),
        ("reverse", "list(it)", "it[:2]"),
        ("length", "it", "min(it, 2)"),
        ("odd", "it", "True"),
    ],
)
def test_they_hold_of_another_spelling_and_not_of_another_value(write, name, right, wrong):
    def statuses(file, result):
        text = (
            f"import model\ndef {name}(*args):\n    it = model.{name}(*args)\n    return {result}"
        )
        laws = implementation(str(write(file, text))).sameness_laws()[name]
        return {check(law, Model(), PROFILES["quick"]).status for law in laws}

    assert (statuses("right.py", right), statuses("wrong.py", wrong)) == ({"holds"}, {"refuted"})
