"""`laws coverage --tests` measures pytest's tests as they stand."""

import pytest

PRICES = """
RATE = 2

def doubled(cents):
    return cents * RATE

def capped(cents: int) -> int:
    return 100 if cents > 100 else cents
"""
TESTS = """
import os, time, unittest
import pytest
from hypothesis import example, given, settings, strategies as st
from hypothesis.stateful import RuleBasedStateMachine, rule
from shop import capped, doubled

@settings(max_examples=10, deadline=1)
@given(st.integers(0, 50))
def test_small_stay(n):
    time.sleep(0.002)
    assert capped(n) == n

class TestDoubling:
    @pytest.mark.parametrize("times", [1, 2])
    @settings(max_examples=5)
    @given(data=st.data())
    def test_adds(self, times, base, data, tmp_path):
        (tmp_path / "note").write_text("mine")
        n = data.draw(st.integers(1, 9)) * times + base
        assert doubled(n) == n + n

class Large(unittest.TestCase):
    @settings(max_examples=3)
    @example(500)
    @given(st.integers(200, 300))
    def test_is_capped(self, n):
        self.assertEqual(capped(n), 100)

class Machine(RuleBasedStateMachine):
    @rule(n=st.integers(0, 3))
    def doubling(self, n):
        assert doubled(n) >= n
TestMachine = Machine.TestCase
TestMachine.settings = settings(max_examples=3, stateful_step_count=3)

def test_wrong():
    assert capped(1) == 2

def test_flaky():
    assert capped(1) and time.time_ns() // 1000 % 2 and os.getpid() % 2

@pytest.mark.skip(reason="later")
def test_later():
    assert False
"""
FILE = "tests/test_shop.py::"


@pytest.fixture
def shop(write):
    write("shop.py", PRICES, imports="")
    write("tests/conftest.py", "import pytest\n@pytest.fixture\ndef base(): return 1", imports="")
    return write("tests/test_shop.py", TESTS, imports="")


@pytest.mark.slow
def test_each_kind_of_test_is_measured_and_two_runs_agree(shop, command, tmp_path):
    words = "coverage", "--tests=tests", "--source=shop.py", "--html=page.html"
    outcome = command(*words)
    tests = {name.removeprefix(FILE): each for name, each in outcome.laws.items()}
    killing = {name for name, each in tests.items() if each["kills"]}
    assert killing == {
        "test_small_stay",
        *(f"TestDoubling::test_adds[{n}]" for n in (1, 2)),
        "Large::test_is_capped",
        "TestMachine::runTest",
    }
    assert "it fails on the unmutated code" in tests["test_wrong"]["not_measured"]
    assert f"{FILE}test_flaky is not measured" in outcome.text
    assert (outcome.code, [*outcome.report["skipped"]]) == (1, [f"{FILE}test_later"])
    mutants = outcome.report["mutants"]
    assert {x["fate"] for x in mutants if x["function"] in ("RATE", "doubled")} == {"killed"}
    survivors = [x["difference"] for x in mutants if x["fate"] == "survived"]
    assert {"cents": "101"} in [x["arguments"] for x in survivors]
    assert "TestMachine::runTest" in (tmp_path / "page.html").read_text("utf-8")
    assert not (tmp_path / ".hypothesis/examples").exists()
    assert command(*words).report["mutants"] == mutants


def test_the_types_that_tests_pass_give_a_survivor_its_input(write, command):
    write(
        "pyproject.toml", '[tool.laws]\ntests = ["test_it.py"]\nsource = ["sizes.py"]', imports=""
    )
    write("sizes.py", "def is_long(xs):\n    return len(xs) > 2", imports="")
    write("test_it.py", "from sizes import *\ndef test_it(): assert is_long([1] * 5)", imports="")
    assert "is_long(xs=[0, 0])" in command("coverage").text


def test_a_strategy_that_calls_the_source_leaves_nothing_there_to_hide_a_mutant(write, command):
    write("halves.py", "import functools\n@functools.cache\ndef half(n):\n    return n // 2", "")
    text = """
        from hypothesis import given, strategies as st
        from halves import half
        @given(st.sampled_from([8]).map(half))
        def test_it(n): assert n == 4
    """
    write("test_it.py", text, imports="")
    mutants = command("coverage", "--tests=test_it.py", "--source=halves.py").report["mutants"]
    assert {x["fate"] for x in mutants if x["diff"].endswith("n // 3")} == {"killed"}


def test_a_survivor_in_a_large_table_is_shown_with_its_key(write, command):
    words = "".join(f"    'word{n}',\n" for n in range(9))
    write("words.py", f"KNOWN = [\n{words}]\ndef knows(x: str):\n    return x in KNOWN", "")
    write("test_it.py", "from words import *\ndef test_it(): assert knows('word0')", imports="")
    assert "knows(x='word7')" in command("coverage", "--tests=test_it.py", "--source=words.py").text


def test_a_mutant_cannot_remove_a_file_through_a_test(write, command):
    kept = write("kept.txt", "mine", imports="")
    write("tidy.py", "import os\ndef tidy(n):\n    if n > 0:\n        os.remove('kept.txt')", "")
    write("test_it.py", "from tidy import *\ndef test_it(): assert tidy(0) is None", imports="")
    report = command("coverage", "--tests=test_it.py", "--source=tidy.py").report
    assert any("kept.txt" in (x["reason"] or "") for x in report["mutants"])
    assert kept.exists()


@pytest.mark.parametrize(
    ("text", "options", "said"),
    [
        ("", ["--tests=nowhere", "--source=shop.py"], "nowhere: no such file"),
        ("import nothing", ["--source=shop.py"], "test_it.py: ModuleNotFoundError"),
        ("def test_it(): assert 1", ["--source=shop.py"], "shop.py: no test imports this code"),
        ("import shop", ["--source=shop.py"], "no test was found"),
        ("import shop", [], "with --source"),
    ],
)
def test_a_wrong_call_exits_2_with_the_cause(write, command, text, options, said):
    write("shop.py", PRICES, imports="")
    write("test_it.py", text, imports="")
    outcome = command("coverage", "--tests=test_it.py", *options)
    assert (outcome.code, said in outcome.text) == (2, True), outcome.text


def test_no_laws_here_points_to_the_option(shop, command):
    assert "laws coverage --tests tests" in command("check", "tests").text


def test_a_law_with_a_fixture_is_measured_and_one_that_cannot_be_is_named(shop, write, command):
    text = """
        from shop import capped, doubled
        SEEN = []
        @law
        def doubles(n: Nat, base): return equal(doubled(n + base), 2 * n + 2)
        @law
        def only_once():
            SEEN.append(0)
            return equal(capped(len(SEEN)), 1)
    """
    outcome = command(
        "coverage", write("tests/mine.py", text), "--source=shop.py", "--profile=quick"
    )
    assert outcome.laws["doubles"]["kills"] != outcome.laws["only_once"]["kills"] == []
    assert "only_once is not measured: it holds once and not when it is run again" in outcome.text


QUEUE = """
class Queue:
    def __init__(self) -> None:
        self._items: list[int] = []
    def push(self, x{annotation}) -> None:
        self._items.append(x)
    def peek(self) -> int:
        return self._items[0]
"""


@pytest.mark.parametrize(
    ("annotation", "shown"),
    [(": int", "x = Queue(); x.push(0); x.push(1); x.peek()"), ("", "no input is shown")],
)
def test_a_method_is_compared_on_sequences_of_calls(write, command, annotation, shown):
    write("queues.py", QUEUE.format(annotation=annotation), imports="")
    text = """
        from queues import Queue
        @law
        def one(x: int):
            (queue := Queue()).push(x)
            return queue.peek() == x
    """
    outcome = command("coverage", write("mine.py", text), "--source=queues.py", "--profile=quick")
    assert (outcome.code, shown in outcome.text) == (1, True), outcome.text
    assert "alike" not in {x["fate"] for x in outcome.report["mutants"]}
