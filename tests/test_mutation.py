"""Mutants, and the caps that they run under."""

import multiprocessing
from dataclasses import replace

import pytest

from laws._library import catalogue
from laws._measuring.equivalents import EQUIVALENT
from laws._measuring.matrix import kill_matrix
from laws._measuring.mutants import DEFINITIONS, mutants
from laws._stating.interface import REFERENCE

pytestmark = [
    pytest.mark.xdist_group("mutation"),
    pytest.mark.filterwarnings("ignore:.*use of fork:DeprecationWarning"),  # xdist's own threads
]

SOURCE = DEFINITIONS.read_text("utf-8")
LAWS = [law for law in catalogue() if law.name in ("inv_left", "odd_zero", "odd_next")]


@pytest.fixture(scope="module")
def made():
    return mutants()


def with_odd(made, body):
    return replace(made[0], source=f"{SOURCE}\ndef odd(n):\n    {body}\n")


def test_every_definition_has_mutants_of_both_kinds_and_the_file_is_untouched(made):
    assert {each.function for each in made} == set(REFERENCE)
    assert {each.operator for each in made} >= {
        *("dropped reverse", "dropped inv", "swapped arguments", "R for L", "the other fold"),
        *("NumberReplacer", "AddNot", "ReplaceBinaryOperator_Add_Sub"),
    }
    assert all(each.source != SOURCE for each in made)
    assert DEFINITIONS.read_text("utf-8") == SOURCE


def test_each_listed_equivalent_is_a_real_mutant(made):
    assert set(EQUIVALENT) <= {(each.function, each.after) for each in made}


def test_each_fate(made):
    equivalent = next(each for each in made if (each.function, each.after) in EQUIVALENT)
    subjects = [
        with_odd(made, "return n == 1"),
        with_odd(made, "return 1 / 0"),
        with_odd(made, "return bool(n & 1)"),
        equivalent,
        with_odd(made, "while True: pass"),
        with_odd(made, "return sum(__import__('itertools').repeat(0))"),
        with_odd(made, "return bytearray(2**31)"),
        replace(made[0], source="1 / 0"),
    ]
    rows = kill_matrix(subjects, LAWS, 2, lambda: None, seconds=1)
    assert [(row.fate, row.kills, row.stopped_in) for row in rows] == [
        ("killed", {"odd_next": "refuted"}, None),
        ("killed", {"odd_zero": "error", "odd_next": "error"}, None),
        ("survived", {}, None),
        ("equivalent", {}, None),
        *[("stopped", {}, "odd_zero")] * 3,
        ("unloadable", {}, None),
    ]


def test_ctrl_c_leaves_nothing_running(made):
    def interrupt():
        assert multiprocessing.active_children()
        raise KeyboardInterrupt

    subjects = [with_odd(made, "while True: pass"), with_odd(made, "return False")]
    with pytest.raises(KeyboardInterrupt):
        kill_matrix(subjects, LAWS, 2, interrupt, seconds=600)
    assert not multiprocessing.active_children()
