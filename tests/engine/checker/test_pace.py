"""A slow law is not a wrong law, and neither a thread nor a decorator hides a failure."""

import asyncio
import threading
from dataclasses import replace
from typing import Annotated, Protocol

import pytest
from hypothesis import reproduce_failure

from laws import Model, Nat, UpTo, equal
from laws._engine.checker import pace, threads
from laws._engine.checker.profiles import PROFILES
from laws._engine.checker.verdict import check
from laws._engine.language.law import Law
from laws._engine.reports.checks import remarks
from tests.engine.paths import ROOT


@pytest.fixture
def slowly(monkeypatch):
    """Check a claim that takes 5 ms a case, on a clock that only it moves."""
    now = [0.0]
    monkeypatch.setattr(pace, "monotonic", lambda: now[0])

    def checked(claim, limit=8, *, paper=None, when=None):
        def subject(xs: list[int]):
            now[0] += 0.005
            return claim(xs)

        law = Law(subject, when)
        law.path = paper or law.path
        result = check(law, Model(), PROFILES["default"], pace=pace.Pace(limit))
        assert now[0] < limit or result.failed
        return result

    return checked


def test_a_slow_law_holds_with_every_stage_run_and_says_that_it_was_cut_short(slowly):
    result = slowly(lambda _: True, when=lambda xs: xs != [5])
    assert (result.status, result.cut_short, result.pin) == ("holds", True, None)
    assert all(result.stages.values())
    assert f"subject (at {result.cases:,} cases)" in " ".join(remarks([result]))


@pytest.mark.parametrize("claim", [lambda xs: 987_654 not in xs, lambda xs: len(xs) < 60])
def test_it_is_still_tried_at_its_constants_and_on_long_cases(slowly, claim):
    assert slowly(claim).status == "refuted"


def test_one_that_fits_is_not_cut_short(slowly):
    assert not slowly(lambda _: True, limit=600).cut_short


@pytest.mark.parametrize(("limit", "status"), [(41.5, "refuted"), (30, "holds")])
def test_inputs_that_all_fit_the_limit_are_all_tried_and_none_twice(monkeypatch, limit, status):
    seen = []
    monkeypatch.setattr(pace, "monotonic", lambda: len(seen))

    def subject(n: Annotated[Nat, UpTo(20)], late: bool):
        seen.append((n, late))
        return len(seen) < 41

    found = check(Law(subject), Model(), PROFILES["default"], pace=pace.Pace(limit + 1))
    assert (found.status, len(seen)) == (status, len(set(seen)))


def test_a_law_of_the_catalogue_must_run_all_its_cases(slowly):
    result = slowly(lambda _: True, paper=ROOT / "laws/catalogue/mine.py")
    assert (result.status, "cut short" in result.explanation[0]) == ("error", True)


@pytest.mark.slow
def test_the_command_keeps_to_its_time_limit_and_a_case_that_hangs_is_an_error(write, command):
    text = """
        import time
        @law
        def slow(xs: list[int]): return time.sleep(0.005) is None
        @law
        def hangs(n: Nat): return n != 3 or time.sleep(60) is None
    """
    found = command("check", write("mine.py", text), "--timeout=2").laws
    assert (found["slow"]["status"], found["slow"]["cut_short"]) == ("holds", True)
    assert (found["hangs"]["status"], found["hangs"]["counterexample"]) == ("error", {"n": "3"})


def checked(function):
    return check(Law(function), Model(), replace(PROFILES["default"], budget=100))


def test_an_exception_in_a_thread_refutes_the_case():
    def subject(n: Nat):
        worker = threading.Thread(target=lambda: 1 // (n - 3))
        worker.start()
        worker.join()
        return True

    result = checked(subject)
    assert (result.status, result.counterexample) == ("refuted", {"n": "3"})
    assert "ZeroDivisionError" in result.explanation[1]


def test_so_does_one_that_comes_after_its_case_has_ended():
    def subject(n: Annotated[Nat, UpTo(5)]):
        threading.Timer(0.05, lambda: 1 // (n - 3)).start()
        return True

    result = checked(subject)
    assert (result.status, result.counterexample) == ("refuted", {"n": "3"})


def test_and_one_that_does_not_come_again():
    once = iter([0])

    def subject(flag: bool):
        threading.Timer(0.05, lambda: 1 // next(once, 1)).start()
        return True

    result = checked(subject)
    assert (result.status, "ZeroDivisionError" in result.explanation[0]) == ("refuted", True)


def test_a_thread_that_is_still_running_gets_a_warning(monkeypatch):
    monkeypatch.setattr(threads, "GRACE", 0.01)
    done = threading.Event()

    def subject():
        threading.Thread(target=done.wait, name="saver").start()
        return True

    result = checked(subject)
    done.set()
    assert (result.status, result.warnings[0].endswith("may yet fail: saver")) == ("holds", True)


async def doubled(n):
    await asyncio.sleep(0)
    return n + n


def test_an_async_law_runs_with_its_premise_and_its_asserts():
    async def is_positive(n):
        return await doubled(n) > 0

    async def subject(n: int):
        assert await doubled(n) < 6

    result = check(Law(subject, is_positive), Model(), PROFILES["quick"])
    assert (result.status, result.counterexample, result.cases) == ("refuted", {"n": "3"}, 3)


def test_an_exception_in_a_task_that_no_one_awaits_refutes_it():
    async def subject(flag: bool):
        asyncio.get_running_loop().call_soon(lambda: 1 // flag)
        await asyncio.sleep(0)
        return True

    assert "a task that it started raised ZeroDivisionError" in checked(subject).explanation[1]


@pytest.mark.parametrize(
    "claim",
    [
        lambda n: equal(doubled(n), 2 * n),
        lambda n: equal([2 * n], [doubled(n)]),
        lambda n: doubled(n) == 2 * n,
        lambda n: doubled(n) != 1,
    ],
)
def test_a_coroutine_that_is_compared_is_an_error(claim):
    def subject(n: int):
        return claim(n)

    result = checked(subject)
    assert (result.status, "doubled(…) was not awaited" in result.explanation[1]) == ("error", True)


class Sized(Protocol):
    def girth(self) -> int: ...


def test_an_input_that_nothing_can_generate_is_named_with_what_to_register():
    def subject(n: int, box: Sized):
        return box.girth() >= n

    [said] = checked(subject).explanation
    assert "parameter 'box': call st.register_type_strategy(Sized" in said


@pytest.mark.parametrize("outermost", [True, False])
def test_reproduce_failure_is_refused(outermost):
    def subject(n: int):
        return n == n

    decorate = reproduce_failure("6.0", b"AA")
    made = decorate(Law(subject)) if outermost else Law(decorate(subject))
    assert "@reproduce_failure" in check(made, Model(), PROFILES["quick"]).explanation[0]


def test_a_file_of_given_tests_is_told_how_to_make_laws_of_them(write, command):
    text = "from hypothesis import given, strategies as st\n@given(st.none())\ndef test_it(x): pass"
    outcome = command("check", write("test_mine.py", text, imports=""))
    assert (outcome.code, "put @law in its place" in outcome.text) == (2, True)


@pytest.mark.parametrize("package", [True, False])
def test_a_folder_called_laws_is_no_clash(write, command, package):
    write("tests/laws/test_it.py", "@law\ndef fine(b: bool): return b == b", "from laws import *\n")
    for each in ("tests", "tests/laws") if package else ():
        write(f"{each}/__init__.py", "", imports="")
    assert command("check", "tests").statuses == {"fine": "holds"}
