"""`laws suggest` finds what it must, passes over what it must, and writes a usable file."""

from dataclasses import replace
from types import SimpleNamespace

import pytest

from laws._engine.checker.profiles import PROFILES
from laws._engine.checker.result import Result
from laws._engine.conjectures.term_bank import Conjecture
from laws._engine.language.library import library as catalogue
from laws._engine.logic.symbols import Variable
from laws._engine.logic.terms import INT, Term
from laws._engine.runner.cli import main
from laws._engine.suggestions.law_file import named
from laws._engine.suggestions.run import Suggestions
from tests.engine.paths import ROOT, SAMPLES

CATALOGUE = ROOT / "laws/catalogue"


@pytest.fixture
def briefly(patches):
    """Check suggestions on few cases, where none of them is a near miss."""
    patches["suggestions.run._BRISKLY"] = replace(PROFILES["quick"], timeout=8)


def equations(outcome):
    assert outcome.code == 0, outcome.text
    return {each["equation"]: each["standing"] for each in outcome.report["laws"]}


@pytest.mark.slow
@pytest.mark.usefixtures("briefly")
def test_with_its_own_file_as_known_it_finds_nothing_more(command):
    options = f"--source={SAMPLES / 'reversing.py'}", "--background", "--size=3"
    found = equations(command("suggest", *options, "-o", "found.py"))
    assert found["xs ++ [] = xs"] == found["reverse (reverse xs) = xs"] == "proved"
    assert equations(command("suggest", "found.py", *options)) == {}


def test_forty_are_shown_unless_more_are_asked_for(monkeypatch, capsys):
    x = Term(Variable("x", ""), (), INT)
    (draft,) = named([Conjecture(x, x)], set())
    found = [(draft, Result.blank(catalogue()[0]))] * 43
    writer = SimpleNamespace(law=repr)
    monkeypatch.setattr(
        "laws._engine.suggestions.run.suggest", lambda _: Suggestions(writer, {}, found)
    )
    assert main(["suggest"]) == 0
    assert (
        " 40. tested  x = x\nThere are 3 more, which --most, -o and --json give"
        in capsys.readouterr().out
    )


@pytest.mark.slow
@pytest.mark.usefixtures("briefly")
def test_its_file_passes_check_and_ruff_and_kills_the_mutants(write, command, run, tmp_path):
    text = """
        def total(xs: list[int]) -> int:
            return xs[0] + total(xs[1:]) if xs else 0
    """
    write("sums.py", text, "")
    outcome = command("suggest", "--source=sums", "-o", "sum_laws.py")
    assert "describe what the code does, bugs included" in outcome.text
    written = (tmp_path / "sum_laws.py").read_text("utf-8")
    assert "import sums" in written
    measured = command("coverage", "sum_laws.py", "--source=sums.py", "--profile=quick")
    score = measured.report["score"]["with_clauses"]
    assert (measured.code, score["killed"]) == (0, score["of"])
    assert score["of"] >= 8
    assert run("ruff", "check", "--select=B,E,F,I,UP", "--line-length=100", "sum_laws.py").code == 0

    again = command("suggest", "--source=sums", "-o", "sum_laws.py")
    assert (again.code, "give --force" in again.text) == (2, True)
    assert command("suggest", "--source=sums", "-o", "sums.py", "--force").code == 2
    assert command("suggest", "--source=sums", "-o", "sum_laws.py", "--force").code == 0
    assert (tmp_path / "sum_laws.py").read_text("utf-8") == written


TROUBLE = """
    import random
    def bare(x): return x
    def hangs(n: int) -> int:
        while True: pass
    def raises(n: int) -> int: raise ValueError
    def gambles(n: int) -> int: return random.randrange(10**6)
    def pushes(xs: list[int]) -> list[int]:
        xs.append(0)
        return xs
    def first(xs: list[int]) -> int: return xs[0]
"""


@pytest.fixture
def impatiently(patches):
    """Give up sooner on a call that hangs. The others take microseconds."""
    patches["suggestions.trial_calls.CALL_SECONDS"] = 0.05


@pytest.mark.usefixtures("briefly", "impatiently")
def test_a_troublesome_function_is_handled_or_passed_over_by_name(write, command):
    outcome = command("suggest", "--source", write("mine.py", TROUBLE, ""), "--size=4")
    assert outcome.report["passed_over"].keys() == {"bare", "hangs", "raises", "gambles", "pushes"}
    assert "Passed over gambles: " in outcome.text
    assert "first [n] = n" in equations(outcome), equations(outcome)


def test_nothing_to_work_on_is_a_wrong_call(write, command):
    outcome = command("suggest", "--source", write("mine.py", "def bare(x): return x", ""))
    assert (outcome.code, "no annotated function" in outcome.text) == (2, True)


@pytest.mark.usefixtures("briefly")
def test_records_options_and_functions_as_arguments(write, command):
    text = """
        from collections.abc import Callable
        from dataclasses import dataclass
        @dataclass(frozen=True)
        class Point:
            x: int
            y: int
        def swap(p: Point) -> Point: return Point(p.y, p.x)
        def twice(f: Callable[[Point], Point], p: Point) -> Point: return f(f(p))
        def pair(s: str, o: bool | None) -> tuple[str, bool | None]: return s, o
    """
    outcome = command("suggest", "--source", write("mine.py", text, ""), "--size=3", "--most=1")
    assert "swap (swap p) = p" in equations(outcome), equations(outcome)
    assert "There is 1 more" in outcome.text


@pytest.mark.usefixtures("briefly", "shared_proofs")
@pytest.mark.slow
def test_what_the_known_laws_give_is_left_out(command):
    options = "--only=reverse,length,dragon_m,lr", "--size=3"
    found = equations(command("suggest", CATALOGUE / "list_clauses.py", *options))
    assert "reverse (reverse xs) = xs" in found
    assert "reverse [] = []" not in found


@pytest.mark.parametrize("odd", ["ox", None])
def test_what_fails_only_at_a_constant_is_not_suggested(write, command, odd):
    text = f"""
        ODD = [{odd!r}]
        def plural(word: str) -> str: return word + ("en" if word in ODD else "s")
        def ends_in_s(word: str) -> bool: return word[-1:] == "s"
    """
    found = equations(command("suggest", "--source", write("mine.py", text, ""), "--size=3"))
    assert ("ends_in_s (plural xs)" in found) == (odd is None)


@pytest.mark.slow
@pytest.mark.usefixtures("impatiently")
def test_methods_and_operators_are_taken_and_a_default_is_kept_where_others_hang(
    write, command, patches
):
    patches["suggestions.run._BRISKLY"] = replace(PROFILES["default"], timeout=2)
    text = """
        from dataclasses import dataclass
        from typing import Self
        def steps(n: int, stride: int = 1) -> int:
            n, count = abs(n), 0
            while n > 0:
                n, count = n - stride, count + 1
            return count
        @dataclass(frozen=True)
        class Debt:
            amount: int
            def __add__(self, other: Self) -> Self: return Debt(self.amount + other.amount)
            @property
            def owed(self) -> "Debt": return Debt(-self.amount)
            @classmethod
            def none(cls) -> Self: return cls(0)
    """
    outcome = command("suggest", "--source", write("debts.py", text, imports=""), "--size=4")
    found = {each["equation"] for each in outcome.report["laws"]}
    assert found >= {"d + e = e + d", "owed (owed d) = d", "steps (steps n) = steps n"}
    assert any("debts.Debt.none()" in each["code"] for each in outcome.report["laws"])
