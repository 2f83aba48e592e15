"""Marks, time limits and workers, as pytest users know them."""

import pytest

MARKED = """
    import pytest, time
    @pytest.mark.skip(reason="later")
    @law
    def skipped(): return False
    @law
    @pytest.mark.skipif(True, reason="not here")
    def skipped_if(): return False
    @pytest.mark.skipif(False, reason="here")
    @law
    def not_skipped(): return True
    @law
    def skips_itself(n: Nat): pytest.skip("no")
    @pytest.mark.xfail(reason="known")
    @law
    def known(n: Nat): return n < 3
    @pytest.mark.xfail(raises=ArithmeticError)
    @law
    def known_to_raise(n: Nat): return 1 // n >= 0
    @pytest.mark.xfail(raises=KeyError)
    @law
    def raises_another(n: Nat): return 1 // n >= 0
    @pytest.mark.xfail(strict=True)
    @law
    def mended(): return True
    @pytest.mark.timeout(0.5)
    @law
    def slow(n: Nat):
        with pytest.raises(Exception):
            time.sleep(60 * (n == 2))
            raise ValueError
"""


@pytest.mark.parametrize("method", ["signal", "thread"])
@pytest.mark.slow
def test_marks_work_under_either_method_of_timing(write, command, method):
    outcome = command("check", write("marked.py", MARKED), f"--timeout-method={method}", "-n1")
    skipped = {"skipped": "later", "skipped_if": "not here", "skips_itself": "no"}
    assert outcome.report["skipped"] == skipped
    assert {name: (x["status"], x["xfail"]) for name, x in outcome.laws.items()} == {
        "not_skipped": ("holds", None),
        "known": ("refuted", "known"),
        "known_to_raise": ("error", ""),
        "raises_another": ("error", None),
        "mended": ("holds", None),
        "slow": ("error", None),
    }
    assert outcome.laws["slow"]["counterexample"] == {"n": "2"}
    assert "3 failed, 1 passed, 3 skipped, 2 xfailed" in outcome.text


@pytest.mark.slow
def test_a_law_that_kills_its_worker_runs_once_under_loadgroup(write, run, tmp_path):
    text = """
        import os, pytest
        pytestmark = pytest.mark.xdist_group("one")
        @law
        def before(): return True
        @law
        def kills():
            with open("runs", "a") as runs:
                runs.write("x")
            os._exit(1)
        @law
        def after(): return True
    """
    write("test_mine.py", text)
    outcome = run("pytest", "-p", "laws.plugin", "-n1", "--dist=loadgroup", report="--laws-json")
    assert outcome.statuses == {"before": "holds", "kills": "error", "after": "holds"}
    assert (tmp_path / "runs").read_text() == "x"


@pytest.mark.afresh
def test_without_the_plugin_laws_do_not_pass_in_silence(write, run):
    write("test_mine.py", "@law\ndef wrong(): return False\ndef test_plain(): assert 1")
    outcome = run("pytest")
    assert (outcome.code, "laws.plugin" in outcome.text) == (1, True)


@pytest.mark.slow
@pytest.mark.afresh
def test_optimising_removes_no_assert_and_sets_have_one_order(write, command, environment):
    text = """
        def helper(n): assert n < 3
        def made(name):
            def subject(n: Nat):
                helper(n if name == "e" else 0)
                return True
            subject.__name__ = f"law_{name}"
            law(subject)
        for name in set("abcdefgh"):
            made(name)
    """
    environment["PYTHONOPTIMIZE"] = "1"
    environment.pop("PYTHONHASHSEED", None)
    outcome = command("prove", write("mine.py", text), "--profile=quick")
    assert [name for name, x in outcome.laws.items() if x["proof"] != "proved"] == ["law_e"]
    assert outcome.statuses["law_e"] == "refuted"
    assert "7 proved, 0 unproved, 1 failed" in outcome.text


def test_ctrl_c_during_a_proof_exits_130(write, command):
    text = """
        import os, signal, threading
        from laws._engine import prover
        from laws._engine.processes import guard
        command, run = os.getpid(), prover.attempt
        signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job has none
        def interrupt():
            with guard.unguarded(): os.kill(command, signal.SIGINT)
        def interrupted(problem, **options):
            threading.Timer(0.5, interrupt).start()
            return run(problem, **options)
        prover.attempt = interrupted
        def rev(xs): return [*rev(xs[1:]), xs[0]] if xs else []
        @law
        def hopeless(xs: list[bool]): return len(rev(rev(xs) + xs)) < 10**9
    """
    outcome = command("prove", write("mine.py", text), "--profile=quick")
    assert (outcome.code, outcome.report, "Traceback" in outcome.text) == (130, None, False)


@pytest.mark.afresh
def test_the_workers_of_a_check_agree_on_the_order_of_a_set(write, command, environment):
    text = """
        for name in set("abcdefgh"):
            def subject(): return True
            subject.__name__ = name
            law(subject)
    """
    environment.pop("PYTHONHASHSEED", None)
    outcome = command("check", write("mine.py", text), "-n2")
    assert (outcome.code, sorted(outcome.laws)) == (0, [*"abcdefgh"])
