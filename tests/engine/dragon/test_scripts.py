"""`--model` on dragon scripts as people write them."""

import pytest

from laws._dragon.implementation import implementation
from laws._engine.checker.profiles import PROFILES
from laws._engine.checker.verdict import check
from laws._engine.language.errors import UsageError
from laws._engine.language.library import library as catalogue

CURVE = "import model\ndef curve(n): return [SPELLING[t] for t in model.dragon_m(n + SHIFT)]\n"


def script(left, right, shift=0):
    spelling = {"L": left, "R": right}
    return f"SPELLING, SHIFT = {spelling}, {shift}\n{CURVE}"


def passes(path):
    used = implementation(str(path))
    clauses = [law for law in catalogue() if law.defines in used.replaced]
    return clauses and all(
        check(x, used.model, PROFILES["quick"]).status == "holds" for x in clauses
    )


@pytest.mark.parametrize(
    "text",
    [
        script("l", "r") + "dragon_m = curve",
        "import model\ndef path(xs): return [complex(*each) for each in model.path(xs)]",
    ],
)
def test_what_is_unambiguous_is_accepted(write, text):
    assert passes(write("mine.py", text, ""))


@pytest.mark.parametrize(
    ("text", "diagnosis"),
    [
        (script("L", "R"), "curve gives the curve under another name"),
        (script(1, 0), "with 1 for L and 0 for R"),
        (script(-1, 1), "with -1 for L and 1 for R"),
        (script(True, False, -1), "with True for L and False for R, counting orders from 1"),
        (script("R", "L", 1), "L and R exchanged, counting orders from the curve of one turn"),
        (
            "def spin(n):\n    while True: pass\ndef a(n): return int(n // (n & -n) % 4 == 1)\n",
            "one term at a time, counting terms from 1",
        ),
    ],
)
def test_a_convention_is_named_and_its_adapter_passes(write, text, diagnosis):
    with pytest.raises(UsageError, match=diagnosis) as refusal:
        implementation(str(write("mine.py", text, "")))
    adapter = str(refusal.value).split("\n\n")[1]
    assert passes(write("adapted.py", text + adapter, ""))


def test_a_run_that_checks_no_curve_says_so_first(write, command):
    text = "length = 5\nreverse = lambda s: s[::-1]\ndef build_turns(n): return 'L' * n"
    outcome = command("check", "--model", write("mine.py", text, ""), "-k", "reverse_nil")
    first, second, *rest = outcome.text.partition("= laws =")[2].splitlines()[1:]
    assert (first[:20], second) == ("No curve was checked", "Not checked: build_turns")
    assert "Passed over: length must be a function, not int" in rest


def test_a_guess_never_makes_a_pass(write, command):
    path = write("mine.py", script("R", "L") + "dragon_m = curve", "")
    outcome = command("check", "--model", path, "-k", "dragon_m_next")
    assert (outcome.code, "with L and R exchanged" in outcome.text) == (1, True)


@pytest.mark.parametrize("trouble", ["input('How many folds? ')", "os._exit(3)"])
@pytest.mark.workers
@pytest.mark.slow
def test_a_script_that_a_worker_cannot_import_gets_one_message(write, command, trouble):
    text = f"import os\ndragon_m = lambda n: ''\nif 'PYTEST_XDIST_WORKER' in os.environ: {trouble}"
    outcome = command("check", "--model", write("mine.py", text, ""))
    assert (outcome.code, outcome.text.count("__main__")) == (2, 1), outcome.text
