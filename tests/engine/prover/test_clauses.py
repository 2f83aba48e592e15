"""The clauses are proved of the model's code, and of other people's."""

import re
from functools import partial

import pytest

from laws._dragon.implementation import implementation
from laws._engine.language.library import library as catalogue
from laws._engine.prover.results import prove_all
from laws._engine.prover.workers import Prover
from laws._engine.verdicts.citations import Citations
from tests.engine.paths import ROOT

pytest.importorskip("z3")

LAWS = {law.name: law for law in catalogue()}
SCRIPTS = ROOT / "tests/bench/unhinted/scripts"


def by_name(outcome):
    return {each["name"]: each for each in outcome.report["laws"]}


@pytest.mark.slow
@pytest.mark.usefixtures("shared_proofs")
def test_the_two_theorems_assume_nothing_and_others_say_what_they_do(command):
    chosen = "[main_theorem] or [general_theorem] or [dragon_prefix] or def-dragon"
    found = by_name(command("prove", "-k", chosen))
    assert found["main_theorem"]["assumes"] == found["general_theorem"]["assumes"] == []
    assert set(found["dragon_prefix"]["assumes"]) == {"dragon_unfolds", "interleave_streams_cons"}
    for name, each in found.items():
        status = (
            "tested"
            if name in ("interleave_streams_cons", "dragon_unfolds", "path_turns")
            else "proved"
        )
        assert each["clause"] == (status if each["defines"] else None)
        assert each["proof"] == ("definition" if each["defines"] else "proved")


BUG_IN_DRAGON_M = "(), order(n))\n\n\ndef dragon_i", "(), order(n) - (n == 23))\n\n\ndef dragon_i"
BUG_IN_LENGTH = "return len(finite(xs))", "return min(len(finite(xs)), 10**7)"
UNREADABLE_DRAGON_I = "(lr, ts), (), order(n))", "(lr, ts), (), round(order(n)))"


@pytest.fixture
def proved_after(edit_model, in_the_copy, shared_proofs):
    """Edit the model, and return what `laws prove` prints of some laws as it fails."""

    def prove(keyword, *edits):
        for old, new in edits:
            edit_model(old, new)
        done = in_the_copy("prove", "-k", keyword)
        assert (done.returncode, "are no longer proved" in done.stdout) == (1, True)
        return done.stdout

    return prove


@pytest.mark.slow
def test_a_bug_beyond_the_tests_loses_the_proofs_above_it(proved_after):
    text = proved_after("[main_theorem]", BUG_IN_DRAGON_M)
    assert "main_theorem  unproved: it rests on" in text
    told = "clauses of dragon_m .*That proof also reads the code of fmap, fold_n, inv, reverse"
    assert re.search(told, text, re.DOTALL)


@pytest.mark.slow
def test_each_function_that_loses_its_proof_is_named_with_what_it_calls(proved_after):
    text = proved_after("[length_append] or dragon_i_", BUG_IN_LENGTH, UNREADABLE_DRAGON_I)
    assert re.search("length_append +unproved: it rests on length_", text)
    assert "clauses of length" in text
    assert "clauses of dragon_i (" in text
    assert "That proof also reads the code of fold_n, interleave." in text


# One for each kind of result. The benchmark's section `unhinted` proves all the others.
@pytest.mark.slow
@pytest.mark.parametrize(
    ("script", "function"),
    [
        ("toggled", "dragon_i"),
        ("slices", "dragon_i"),
        ("cached", "dragon_m"),
        ("mirror_strings", "dragon_m"),
    ],
)
def test_someones_function_is_proved_to_be_the_models(new_prover, script, function):
    replaced = implementation(str(SCRIPTS / f"{script}.py")).sameness_laws()
    assert new_prover(Citations(), replaced=replaced).judge.why_different(function) is None


@pytest.mark.slow
@pytest.mark.usefixtures("shared_proofs")
def test_one_that_is_wrong_beyond_the_tests_stays_tested(command, patches):
    # The benchmark's section `unhinted` gives it all the allowance.
    patches["prover.results.prove_all"] = partial(prove_all, allowance=3_000_000)
    chosen = "[main_theorem] or [dragon_m_next] or [dragon_i_next] or [extent_of_order_12]"
    outcome = command("prove", "--model", SCRIPTS / "wrong_at_order_21.py", "-k", chosen)
    found = by_name(outcome)
    assert (found["dragon_m_next"]["clause"], found["dragon_i_next"]["clause"]) == (
        "tested",
        "proved",
    )
    for name in ("main_theorem", "extent_of_order_12"):
        assert set(found[name]["assumes"]) >= {"dragon_m_zero", "dragon_m_next"}
    assert "Your dragon_m is only tested" in outcome.text


@pytest.mark.parametrize(
    ("text", "function", "reason"),
    [
        ("def dragon_m(n): return list(m(n)) * (n / 2 >= 0)", "dragon_m", "the operator `/`"),
        ("def dragon_m(n): return iter(m(n))", "dragon_m", "its kind of result"),
        (
            "def dragon_m(n): return [{L: 'R', R: 'L'}[t] for t in m(n)]",
            "dragon_m",
            "its kind of result",
        ),
        ("def foldl(f, e, xs): return e", "foldl", "no law compares"),
    ],
)
def test_one_that_cannot_be_compared_stays_tested_with_the_reason(write, text, function, reason):
    path = write("theirs.py", f"from model import dragon_i as m\n{text}")
    prover = Prover(Citations(), replaced=implementation(str(path)).sameness_laws())
    clause = next(law for law in LAWS.values() if law.defines == function)
    assert reason in prover.judge.why_only_tested(clause)
