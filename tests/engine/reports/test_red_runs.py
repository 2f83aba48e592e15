"""What a user reads after editing the model.

The whole of each output is kept in `expected/`. To renew it, run with LAWS_RENEW=1.
"""

import os
import re
from pathlib import Path

import pytest

pytest.importorskip("z3")
pytestmark = pytest.mark.slow

REVERSE = "    return finite(xs)[::-1]\n"
BY_A_DEQUE = """\
    from collections import deque

    out: deque[T] = deque()
    out.extendleft(finite(xs))
    return tuple(out)
"""


@pytest.fixture
def edited(edit_model, in_the_copy, shared_proofs):
    def run(*words):
        done = in_the_copy(*words)
        return done.returncode, done.stdout

    def edit(old, new):
        edit_model(old, new)
        return run

    return edit


def assert_is_as_kept(name, text):
    # Progress and times differ from run to run, and counts and line numbers with each new law.
    text = re.sub(r"(?m)^[.F]+ *\[ *\d+%\]\n", "", text)
    text = re.sub(r"(?ms)^(Failing as well:).*?\d+ more", r"\1 …", text)
    counting = r"(?m)^(In all|\d+ (failed|proved),|Clauses proved|  \d+ laws lost).*"
    text = re.sub(
        counting, lambda x: re.sub(r"\d+([,.]\d+)*", "N", re.sub(r"(?<=\S) +", " ", x[0])), text
    )
    text = re.sub(r"(\.py:|\.py line | and )\d+", r"\1N", text)
    path = Path(__file__).parent / "expected" / name
    if os.environ.get("LAWS_RENEW"):
        path.write_text(text, "utf-8")
    assert text == path.read_text("utf-8")


def test_a_wrong_edit_fits_on_a_screen_and_ends_with_its_cause(edited):
    code, text = edited(REVERSE, "    return finite(xs)[:0:-1]\n")("check", "--profile=quick")
    assert (code, len(text.splitlines()) <= 70) == (1, True)
    assert_is_as_kept("wrong_edit.txt", text)


def test_a_right_edit_that_loses_a_proof_says_so_once_and_one_line_accepts_it(edited, copy):
    run = edited(REVERSE, BY_A_DEQUE)
    code, text = run("prove")
    assert code == 1
    assert_is_as_kept("right_edit.txt", text)
    with (copy / "laws/catalogue/excuses.py").open("a") as excuses:
        print(re.search(r"excuse\(.*", text)[0], file=excuses)
    code, text = run("prove", "-k", "[main_theorem] or [general_theorem] or foldr")
    assert code == 0
    assert re.search(
        r"main_theorem +proved.*\n +assumes these tested clauses: .*reverse_cons", text
    )
