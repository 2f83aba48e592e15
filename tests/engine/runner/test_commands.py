"""`laws check`, `laws prove` and the plugin, run as a user runs them."""

import json
import os
import re
import shlex
import signal
import socket
import subprocess
import sys
import tomllib
from contextlib import ExitStack

import pytest

from laws._engine.runner.cli import main
from tests.engine.paths import ROOT

MIXED = '''
    @law(states="eq-4")
    def palindrome(m: Model, xs: Curve):
        """Every curve reads the same backwards."""
        return equal(m.reverse(xs), xs)

    @law(when=lambda xs: len(xs) > 1)
    def palindrome_twice(m: Model, xs: Curve):
        return equal(m.reverse(m.reverse(xs)), xs)
'''


def test_a_failure_tells_the_whole_story_and_how_to_repeat_and_pin_it(write, command):
    path = write("my laws.py", MIXED)
    outcome = command("check", "my laws.py")
    assert outcome.code == 1
    assert (
        "palindrome is refuted\n"
        "  eq-4 (§3, equation (4)), my laws.py:3\n"
        "  Every curve reads the same backwards.\n"
        "  reverse xs = xs\n\n"
        "  xs = LR\n  left:  RL\n  right: LR\n"
        "  first difference at index 0: R against L\n"
    ) in outcome.text
    assert not re.search("Traceback|_engine|site-packages", outcome.text)
    assert "No case tried needs the premise of: palindrome_twice" in outcome.text
    assert outcome.report["version"] == 1
    expected = {"states": ["eq-4"], "counterexample": {"xs": "(L, R)"}, "premise": None}
    assert outcome.laws["palindrome"].items() >= (expected | {"cases": 5, "proof": None}).items()

    pin, repeat = (re.search(f"{label}: +(.*)", outcome.text)[1] for label in ("pin it", "repeat"))
    path.write_text(path.read_text().replace("@law(states", f"{pin}\n@law(states"))
    again = command(*shlex.split(repeat)[1:])
    assert again.statuses == {"palindrome": "refuted"}
    assert again.laws["palindrome"]["cases"] == 1


@pytest.mark.slow
@pytest.mark.workers
def test_a_law_that_goes_astray_is_an_error_and_the_others_still_run(write, command):
    text = """
        import itertools, os, pytest, sys
        @law
        def exits(): sys.exit(0)
        @law
        def kills_its_worker(): os._exit(0)
        @law
        @pytest.mark.timeout(1, func_only=True)
        def loops(n: Nat):
            while n == 3: pass
            return True
        @law
        @pytest.mark.timeout(0.1, func_only=True)
        def loops_in_c(): return sum(itertools.repeat(0)) == 0
        @law
        def unannotated(n): return True
        @law
        def fine(): return True
    """
    outcome = command("check", write("astray.py", text))
    assert outcome.code == 1
    assert list(outcome.statuses.values()) == ["error"] * 5 + ["holds"]
    assert outcome.laws["loops"]["counterexample"] == {"n": "3"}
    assert "kills_its_worker ended in an error\n  astray.py:6\n  its process died" in outcome.text
    assert "unannotated ended in an error\n  astray.py:16" in outcome.text


@pytest.mark.workers
def test_one_law_gets_one_worker_and_a_time_limit(write, command):
    text = """
        import os, signal
        @law
        def alone():
            limit = signal.getitimer(signal.ITIMER_REAL)[0]
            return os.environ["PYTEST_XDIST_WORKER_COUNT"] == "1" and 0 < limit <= 60
        @law
        def other(): return False
    """
    write("alone.py", text)
    assert command("check", "-k", "alone", "alone.py").statuses == {"alone": "holds"}


@pytest.mark.parametrize(("word", "count"), [("geo-t", 1), ("FINER-DUALITY", 2), ("catalogue", 0)])
def test_a_word_selects_by_names_and_statements_and_not_by_files(run, word, count):
    assert run("laws", "check", "-k", word, "--collect-only").text.count(".py::") == count


@pytest.mark.parametrize(
    ("name", "other"),
    [
        ("run", "@law"),
        ("slow", "@law(states='slow-start')"),
        ("skip", "import pytest\n@pytest.mark.skipif(False, reason='never')\n@law"),
    ],
)
def test_the_command_to_repeat_a_failure_selects_that_law_alone(write, command, name, other):
    write("mine.py", f"@law\ndef {name}(): return False\n{other}\ndef other(): return True")
    (typed,) = re.findall(r"laws (check mine.py -k .*)", command("check", "mine.py").text)
    assert command(*shlex.split(typed)).statuses == {name: "refuted"}


def test_the_time_limit_can_be_given(write, command):
    write("mine.py", "import time\n@law\ndef sleeps(): return time.sleep(30) is None")
    outcome = command("check", "mine.py", "--timeout", "0.5")
    assert (outcome.code, "ran for more than 0.5 s" in outcome.text) == (1, True)


def test_the_last_failure_is_replayed_first_in_the_next_process(write, command, tmp_path):
    text = """
        @law
        def small(n: Nat):
            with open("seen", "a") as seen:
                print(n, file=seen)
            return n < 3000
    """
    write("replay.py", text)
    for first in ("0", "3000"):
        assert command("check", "replay.py", "--hypothesis-seed=word").code == 1
        assert (tmp_path / "seen").read_text().split()[0] == first
        (tmp_path / "seen").unlink()


@pytest.mark.workers
def test_stopping_at_the_first_failure_still_exits_1(write, command):
    assert command("check", "-x", "--profile=quick", write("mine.py", MIXED)).code == 1


@pytest.mark.afresh
@pytest.mark.slow
def test_ctrl_c_exits_130_and_reports_no_unfinished_law(write, command):
    text = """
        import os, signal, time
        @law
        def interrupts():
            os.kill(os.getppid(), signal.SIGINT)
            time.sleep(0.5)
    """
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job has none
    try:
        outcome = command("check", write("mine.py", text))
    finally:
        signal.signal(signal.SIGINT, previous)
    assert (outcome.code, outcome.report) == (130, None)


@pytest.mark.workers
def test_a_file_that_workers_cannot_load_exits_2(write, command):
    write(
        "mine.py",
        "import os\nassert 'PYTEST_XDIST_WORKER' not in os.environ\n"
        + "@law\ndef a(): return True",
    )
    for outcome in (command("check", "mine.py"), command("prove", "mine.py")):
        assert outcome.code == 2
        assert "mine.py:4: AssertionError" in outcome.text


def test_a_quiet_check_has_only_the_total(write, command):
    for name in ("one", "two"):
        write(f"mine/{name}.py", f"@law\ndef {name}(b: bool): return b or not b")
    assert "mine/one.py" in command("check", "mine").text
    text = command("check", "mine", "-q").text
    assert ("mine/one.py" in text, "In all    2 of 2" in text) == (False, True), text


def test_json_that_cannot_be_written_exits_2(write, run):
    write("out/keep", "")
    write("mine.py", "import shutil\n@law\ndef tidy(): return shutil.rmtree('out') is None")
    outcome = run("laws", "check", "mine.py", "--json", "out/report.json")
    assert outcome.code == 2
    assert "out/report.json: No such file" in outcome.text


def test_a_closed_pipe_gives_no_traceback():
    reading, writing = os.pipe()
    os.close(reading)
    with open(writing) as closed:
        show = [sys.executable, "-m", "laws", "show"]
        done = subprocess.run(show, stdout=closed, stderr=subprocess.PIPE)
    assert (done.returncode, done.stderr) == (141, b"")


@pytest.mark.parametrize("job", ["coverage", "suggest"])
def test_a_system_that_cannot_fork_is_refused(monkeypatch, capsys, job):
    monkeypatch.setattr("laws._engine.processes.fork.CAN_FORK", False)
    assert main([job]) == 2
    assert "needs Linux or macOS" in capsys.readouterr().err


def test_the_version(capsys):
    with pytest.raises(SystemExit):
        main(["--version"])
    version = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]
    assert capsys.readouterr().out == f"dragon-laws {version}\n"


def test_the_folders_own_pytest_configuration_is_ignored(write, command):
    write("pytest.ini", "[pytest]\naddopts = --no-such-option", imports="")
    write("conftest.py", "raise SystemExit", imports="")
    assert command("check", "-k", "eq-3").statuses == {"interleave_map_inv": "holds"}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("check gone.py", "gone.py: no such file or folder"),
        ("check --model gone.py", "gone.py: no such file"),
        ("check -k no_such_law", "no law is selected"),
        ("check -k not", "Wrong expression"),
        ("check -k inv_left -m afresh", "no law is selected"),
        ("check -k (", "Wrong expression"),
        ("check --no-such-option", "--no-such-option"),
        ("check --json mine.py", "will not write output over a Python file"),
        ("check --json gone/out.json", "its folder does not exist"),
        ("prove --json .", "is a folder"),
        ("prove gone.py", "no such file"),
        ("coverage --model x", "unrecognized arguments: --model"),
        ("coverage --html gone/page.html", "its folder does not exist"),
        ("coverage --source gone.py", "gone.py: no such file"),
        ("suggest --only no_such_function", "no_such_function"),
        ("suggest --size 0", "a number from 1 up"),
        ("show main_theorum", "did you mean main_theorem"),
    ],
)
def test_a_wrong_call_exits_2_with_its_cause(run, arguments, message):
    outcome = run("laws", *arguments.split())
    assert outcome.code == 2
    assert message in outcome.text
    assert "Traceback" not in outcome.text


class TestThePlugin:
    def test_collects_laws_in_a_users_own_suite(self, write, run):
        write("conftest.py", 'pytest_plugins = ["laws.plugin"]', imports="")
        plain = "\n    def test_plain(): assert 1 == 2\n"
        skipped = "import pytest\npytestmark = pytest.mark.skip\n@law\ndef off(): return False"
        write("test_mine.py", MIXED + plain)
        write("test_skipped.py", skipped)
        outcome = run("pytest", "--laws-profile=quick", report="--laws-json")
        assert outcome.statuses == {"palindrome": "refuted", "palindrome_twice": "holds"}
        assert "repeat:  pytest test_mine.py::palindrome --laws-profile=quick" in outcome.text
        assert "FAILED test_mine.py::test_plain" in outcome.text
        assert "2 failed, 1 passed, 1 skipped" in outcome.text

    def test_takes_a_model(self, write, run):
        write("mine.py", MIXED)
        write("same.py", "reverse = lambda xs: xs")
        options = "--model", "same.py", "--laws-profile=quick"
        assert run("pytest", "-p", "laws.plugin", "mine.py", *options).code == 0

    def test_refuses_a_duplicate_name(self, write, run):
        outcome = run("pytest", "-p", "laws.plugin", write("twice.py", MIXED * 2))
        assert outcome.code == 2
        assert "duplicate law name 'palindrome'" in outcome.text

    @pytest.mark.afresh
    def test_is_not_loaded_into_other_peoples_runs(self, write, run):
        text = "import sys\ndef test_it(): assert not {'laws', 'model'} & set(sys.modules)"
        assert run("pytest", write("test_theirs.py", text, imports="")).code == 0

    def test_gives_each_catalogue_law_a_readable_id(self, run):
        outcome = run("pytest", ROOT / "tests/test_catalogue.py", "--co", "-q", "-k", "naturality")
        assert "tests/test_catalogue.py::naturality\n" in outcome.text

    def test_takes_its_profile_from_the_environment_in_the_checkout(self, run, environment):
        environment["LAWS_PROFILE"] = "thoruogh"
        outcome = run("pytest", ROOT / "tests/test_catalogue.py")
        assert "no profile is called 'thoruogh'" in outcome.text


@pytest.mark.slow
@pytest.mark.workers
def test_socket_workers_give_the_same_json(write, command, tmp_path, environment):
    write("mine.py", MIXED)
    arguments = [
        "check",
        "mine.py",
        ROOT / "laws/catalogue/distributivity.py",
        "--hypothesis-seed=1",
        "-k",
        "palindrome or naturality",
    ]
    local, remote = command(*arguments), []
    with ExitStack() as servers:
        for name in ("first", "second"):
            (home := tmp_path / name).mkdir()
            with socket.create_server(("127.0.0.1", 0)) as free:
                address = f"127.0.0.1:{free.getsockname()[1]}"
            start = [sys.executable, "-u", "-m", "execnet.script.socketserver", address]
            server = subprocess.Popen(start, cwd=home, env=environment, stdout=subprocess.PIPE)
            servers.enter_context(server)
            servers.callback(server.kill)
            assert any(b"Entering Accept loop" in line for line in server.stdout)
            remote += ["--tx", f"socket={address}"]
        outcome = command(*arguments, *remote)
    assert outcome.code == 1
    assert len(outcome.laws) == 3
    assert outcome.report == local.report
    assert (tmp_path / "first/pyexecnetcache").exists(), "the server was never used"


class TestProve:
    def test_an_unproved_law_is_reported_and_exits_0(self, write, command):
        text = """
            @law
            def twice(m: Model, xs: Curve): return equal(m.reverse(m.reverse(xs)), xs)
            @law
            def as_a_set(m: Model, xs: Curve): return equal({*m.reverse(xs)}, {*xs})
        """
        outcome = command("prove", write("mine.py", text), "--timeout", "50")
        assert outcome.code == 0
        assert [each["proof"] for each in outcome.laws.values()] == ["proved", "unproved"]
        assert "as_a_set  unproved: the prover cannot follow" in outcome.text

    @pytest.mark.parametrize(
        ("text", "message"),
        [
            ("@law\ndef wrong(xs: Curve): return len(xs) < 2", "wrong is refuted"),
            ("@law\ndef late(n: int): return n < 10**30", f"n = {10**30}"),
            ("@law(uses='gone')\ndef lost(): return True", "lost has a broken proof"),
        ],
    )
    def test_a_refuted_law_or_a_broken_citation_exits_1(self, write, command, text, message):
        outcome = command("prove", write("mine.py", text), "--profile=quick")
        assert outcome.code == 1
        assert message in outcome.text

    def test_without_z3_it_says_how_to_get_it(self, monkeypatch, capsys):
        monkeypatch.setitem(sys.modules, "z3", None)
        assert main(["prove"]) == 2
        assert 'pip install ".[prove]"' in capsys.readouterr().err


@pytest.mark.afresh
def test_json_can_go_down_a_pipe(run):
    outcome = run("laws", "check", "-k", "inv_left", "--json", "/dev/stderr")
    report, _ = json.JSONDecoder().raw_decode(outcome.text[outcome.text.index("{") :])
    assert report["laws"][0]["name"] == "inv_left"
