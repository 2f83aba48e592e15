"""Fixtures for the tests of the machinery. docs/how-to/contribute.md says when to use which."""

import json
import shutil
import subprocess
import sys
import textwrap
from dataclasses import dataclass

import pytest
from hypothesis.configuration import set_hypothesis_home_dir

from laws._engine.language.library import load
from laws._engine.prover.proof_cache import ProofCache
from laws._engine.prover.workers import CRASH, Prover, is_shipped
from laws._engine.verdicts.judge import Judge
from tests.engine import command_server
from tests.engine.paths import ROOT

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


@pytest.fixture(scope="session", autouse=True)
def _no_examples_from_earlier_runs(tmp_path_factory):
    set_hypothesis_home_dir(tmp_path_factory.mktemp("hypothesis"))


@pytest.fixture
def environment():
    return command_server.users_environment()


@pytest.fixture
def patches():
    """Names in the engine, each with what the test's commands are to find there instead."""
    return {}


@pytest.fixture
def run(request, tmp_path, environment, patches):
    """Run `laws` or `pytest` in the test's folder, as its marks `afresh` and `workers` ask."""
    marked = request.node.get_closest_marker

    def afresh(module, words):
        assert module == "ruff" or not patches, "patches do not reach a new interpreter"
        # -P keeps the folder off the path, as a script does.
        done = subprocess.run(
            [sys.executable, "-P", "-m", module, *words],
            cwd=tmp_path,
            env=environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
        )
        return done.returncode, done.stdout

    def in_a_fork(module, words):
        own = {} if marked("workers") else {"runner.session._workers": command_server.no_workers}
        return command_server.run(module, words, tmp_path, environment, own | patches)

    def run_command(module, *arguments, report=None):
        target = tmp_path / "report.json"
        target.unlink(missing_ok=True)
        words = [*map(str, arguments), *[f"{report}={target}"] * bool(report)]
        how = afresh if marked("afresh") or module == "ruff" else in_a_fork
        code, text = how(module, words)
        written = json.loads(target.read_text("utf-8")) if target.exists() else None
        assert CRASH not in f"{text}{written}", text
        return Outcome(code, text, written)

    return run_command


@pytest.fixture
def command(run):
    return lambda *arguments: run("laws", *arguments, report="--json")


@pytest.fixture
def copy(tmp_path):
    """A copy of the package, whose model and catalogue can be edited."""
    for name in ("laws", "model"):
        shutil.copytree(ROOT / name, tmp_path / "copy" / name)
    for name in ("pyproject.toml", "README.md", ".gitignore"):
        shutil.copy(ROOT / name, tmp_path / "copy")
    return tmp_path / "copy"


@pytest.fixture
def edit_model(copy):
    """Replace some text among the definitions in `copy`."""

    def edit(old, new):
        path = copy / "model/_definitions.py"
        text = path.read_text("utf-8")
        assert old in text
        path.write_text(text.replace(old, new), "utf-8")

    return edit


@pytest.fixture(scope="session")
def proof_folder(tmp_path_factory, worker_id):
    """A proof cache that starts empty, and that all the workers of this run share."""
    own = tmp_path_factory.getbasetemp()
    (folder := (own if worker_id == "master" else own.parent) / "proofs").mkdir(exist_ok=True)
    return folder


@pytest.fixture
def shared_proofs(tmp_path, proof_folder):
    """Let the test's commands use the proofs that other tests have made, in `copy` too."""
    (tmp_path / "copy").mkdir(exist_ok=True)
    for folder in (tmp_path, tmp_path / "copy"):
        (folder / ".laws_cache").symlink_to(proof_folder)


class _CacheOfShippedLemmas(ProofCache):
    def recalled(self, problem, attempt):
        return super().recalled(problem, attempt) if is_shipped(problem.law) else attempt(problem)


@pytest.fixture(scope="session")
def new_prover(proof_folder):
    """Make a `Prover` that searches afresh for a test's own laws, and only for those.

    The lemmas that come with the package are proved once in a run, so do not patch the engine in a
    way that changes their proofs.
    """

    def make(*arguments, **options):
        prover = Prover(*arguments, **options)
        prover._proof_cache = _CacheOfShippedLemmas(proof_folder)
        return prover

    return make


@pytest.fixture
def importing_from(environment):
    """Make an environment that finds the package in a given folder."""
    return lambda folder: environment | {"PYTHONPATH": str(folder)}


@pytest.fixture
def in_the_copy(copy, importing_from):
    """Run `laws` from `copy`, in a new interpreter."""
    return lambda *words: subprocess.run(
        [sys.executable, "-m", "laws", *words],
        cwd=copy,
        env=importing_from(copy),
        capture_output=True,
        encoding="utf-8",
    )


@pytest.fixture(autouse=True)
def _no_crash_passes_for_unproved(request, monkeypatch):
    """A test that expects `unproved` must not pass because the prover has crashed."""
    confirmed = Judge._confirmed

    def watched(judge, law):
        verdict = confirmed(judge, law)
        assert CRASH not in verdict.note, verdict.note
        return verdict

    if not request.node.get_closest_marker("crashes"):
        monkeypatch.setattr(Judge, "_confirmed", watched)
