"""Mutants, and the caps that they run under."""

import os
from dataclasses import replace

import pytest

from laws._dragon.interface import REFERENCE
from laws._engine.checker.profiles import PROFILES
from laws._engine.language.library import library as catalogue
from laws._engine.language.library import library_declarations
from laws._engine.mutation import differences, matrix
from laws._engine.mutation.baseline import Baseline, MutantRunner
from laws._engine.mutation.matrix import MutantResult, ask_the_laws
from laws._engine.mutation.mutants import mutants
from tests.engine.paths import MODEL

pytestmark = [
    pytest.mark.slow,
    pytest.mark.xdist_group("mutation"),
]

DEFINITIONS = MODEL.path
SOURCE = DEFINITIONS.read_text("utf-8")
JUDGES = [MutantRunner(name, {MODEL.file: {"lines": [1]}}, 0) for name in ("odd_zero", "odd_next")]
EQUIVALENT = {k: x for each in library_declarations() for k, x in each.equivalent.items()}
BASELINE = Baseline(catalogue, JUDGES)


@pytest.fixture(autouse=True)
def _short_searches_for_a_difference(monkeypatch):
    """No fate here hangs on one."""
    monkeypatch.setattr(differences, "_PROFILE", PROFILES["quick"])


@pytest.fixture(scope="module")
def made():
    return mutants(MODEL, EQUIVALENT)


def with_odd(made, body):
    return replace(made[0], text=f"{SOURCE}\ndef odd(n):\n    {body}\n", lines=range(1, 2))


def test_every_definition_has_mutants_of_both_kinds_and_the_file_is_untouched(made):
    assert {each.function for each in made} == set(REFERENCE)
    assert {each.operator for each in made} >= {
        *("dropped reverse", "dropped inv", "swapped arguments", "R for L", "the other fold"),
        *("changed result", "dropped statement"),
        *("NumberReplacer", "AddNot", "ReplaceBinaryOperator_Add_Sub"),
    }
    assert all(each.text != SOURCE for each in made)
    assert DEFINITIONS.read_text("utf-8") == SOURCE


def test_each_listed_equivalent_is_a_real_mutant(made):
    assert set(EQUIVALENT) <= {each.change for each in made}


def test_each_fate(made, monkeypatch):
    monkeypatch.setattr(matrix, "LEAST_SECONDS", 0.4)
    equivalent = next(each for each in made if each.excuse)
    subjects = [
        with_odd(made, "return n == 1"),
        with_odd(made, "return 1 / 0"),
        with_odd(made, "return bool(n & 1)"),
        equivalent,
        with_odd(made, "while True: pass"),
        with_odd(made, "return sum(__import__('itertools').repeat(0))"),
        with_odd(made, "return bytearray(2**31)"),
        replace(made[0], text="1 / 0"),
    ]
    rows = kill_matrix(subjects, BASELINE, PROFILES["quick"], lambda: None)
    assert [(row.fate, row.kills, row.stopped_in) for row in rows] == [
        ("killed", {"odd_next": "refuted"}, None),
        ("killed", {"odd_zero": "error", "odd_next": "error"}, None),
        ("survived", {}, None),
        ("equivalent", {}, None),
        *[("stopped", {}, "odd_zero")] * 3,
        ("unloadable", {}, None),
    ]


def test_a_law_does_not_run_on_a_line_that_it_never_reaches(made):
    elsewhere = replace(with_odd(made, "return 1 / 0"), lines=range(2, 3))
    (row,) = kill_matrix([elsewhere], BASELINE, PROFILES["quick"], lambda: None)
    assert (row.fate, row.kills) == ("survived", {})


def test_ctrl_c_leaves_nothing_running(made, monkeypatch):
    def interrupt():
        raise KeyboardInterrupt

    started, fork = [], os.fork
    monkeypatch.setattr(os, "fork", lambda: started.append(fork()) or started[-1])
    subjects = [with_odd(made, "__import__('time').sleep(600)"), with_odd(made, "return 1 / 0")]
    with pytest.raises(KeyboardInterrupt):
        kill_matrix(subjects, BASELINE, PROFILES["quick"], interrupt)
    with pytest.raises(ProcessLookupError):
        os.kill(started[0], 0)


def kill_matrix(subjects, *arguments):
    ask_the_laws(rows := [MutantResult(each, reached=False) for each in subjects], *arguments)
    return rows
