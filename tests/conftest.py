import json
import os
import subprocess
import sys
import textwrap
from dataclasses import dataclass

import pytest

from laws._library import load

IMPORTS = (
    "from laws import Model, Nat, Order, by, by_induction, calculation, equal, law\n"
    "from model import C, Curve, L, R, Rot, Stream, Turn\n"
)


@dataclass
class Outcome:
    code: int
    text: str
    report: dict | None

    @property
    def laws(self):
        return {each["name"]: each for each in self.report["laws"]}

    @property
    def statuses(self):
        return {name: each["status"] for name, each in self.laws.items()}


@pytest.fixture
def write(tmp_path, monkeypatch):
    """Write a file in a new current folder. Its own text starts on line 3."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))

    def write_file(name, text, imports=IMPORTS):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(imports + textwrap.dedent(text).lstrip("\n"), encoding="utf-8")
        return path

    return write_file


@pytest.fixture
def laws_in(write):
    return lambda text: {law.name: law for law in load([str(write("my_laws.py", text))])}


@pytest.fixture
def environment():
    """As a user has it: nothing of this pytest run is inherited."""
    ours = ("PYTEST_", "LAWS_")
    return {name: value for name, value in os.environ.items() if not name.startswith(ours)}


@pytest.fixture
def untraced(environment):
    """For long runs through code that shorter ones cover: tracing takes three times as long."""
    for name in [each for each in environment if "COVERAGE" in each]:
        del environment[name]


@pytest.fixture
def run(tmp_path, environment):
    """Run `laws` or `pytest` in the test's folder. -P keeps that off the path, as a script does."""

    def run_command(module, *arguments, report=None):
        command = [sys.executable, "-P", "-m", module, *map(str, arguments)]
        target = tmp_path / "report.json"
        target.unlink(missing_ok=True)
        done = subprocess.run(
            command + [f"{report}={target}"] * bool(report),
            cwd=tmp_path,
            env=environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
        )
        written = json.loads(target.read_text("utf-8")) if target.exists() else None
        return Outcome(done.returncode, done.stdout, written)

    return run_command


@pytest.fixture
def command(run):
    return lambda *arguments: run("laws", *arguments, report="--json")
