import gc
import importlib
import json
import os
import shutil
import subprocess
import sys
import textwrap
from dataclasses import dataclass
from functools import partial

import pytest

from laws._engine.language.library import library as catalogue
from laws._engine.language.library import load
from laws._engine.prover.proof_cache import ProofCache
from laws._engine.prover.workers import CRASH, read_ahead
from laws._engine.verdicts.citations import Citations
from laws._engine.verdicts.judge import Judge
from tests.engine import in_a_copy, remembering, tracing, warm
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


@pytest.fixture
def environment(request):
    return warm.users_environment(traced=not request.node.get_closest_marker("untraced"))


def pytest_configure(config):
    config.pluginmanager.register(tracing)  # hooks in this file would not reach the doctests


def pytest_collection_modifyitems(items):
    """Prove the catalogue first, and give that time to finish before its proofs are wanted."""
    proving = [x for x in items if x.get_closest_marker("first")]
    resting = [x for x in items if "kept_proofs" in x.fixturenames and x not in proving]
    others = [x for x in items if "kept_proofs" not in x.fixturenames]
    middle = len(others) // 2  # and the short tests that come last keep all workers busy
    items[:] = proving + others[:middle] + resting + others[middle:]


def pytest_collection_finish():
    gc.freeze()  # what is loaded by now stays, and need not be searched for garbage again and again
    gc.set_threshold(50_000)
    # Under coverage.py's own, each fork of this process would write out all that it inherits.
    os._exit = importlib.import_module(os.name)._exit


@pytest.fixture(scope="session")
def server():
    warm.start_server()


@pytest.fixture
def patches():
    """Names in the engine, each with what the test's commands are to find there instead."""
    return {}


@pytest.fixture
def run(request, tmp_path, environment, patches):
    """Run `laws` or `pytest` in the test's folder, as its marks `afresh` and `workers` ask."""
    marked = request.node.get_closest_marker

    def afresh(module, words):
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

    def warmly(module, words):
        request.getfixturevalue("server")
        workers = bool(marked("workers"))
        return warm.run(module, words, tmp_path, environment, workers=workers, patches=patches)

    def run_command(module, *arguments, report=None):
        target = tmp_path / "report.json"
        target.unlink(missing_ok=True)
        words = [*map(str, arguments), *[f"{report}={target}"] * bool(report)]
        code, text = (afresh if marked("afresh") or module == "ruff" else warmly)(module, words)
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
def kept_proofs(tmp_path_factory, worker_id):
    """A folder of remembered proofs that all the workers share."""
    own = tmp_path_factory.getbasetemp()
    return remembering.seeded((own if worker_id == "master" else own.parent) / "proofs")


@pytest.fixture
def remembered(tmp_path, kept_proofs):
    """Let the test's commands use the proofs that others have made, in `copy` too."""
    (tmp_path / "copy").mkdir(exist_ok=True)
    for folder in (tmp_path, tmp_path / "copy"):
        (folder / ".laws_cache").symlink_to(kept_proofs)


@pytest.fixture(scope="session")
def new_prover(kept_proofs):
    """Like `Prover`, but with our own lemmas remembered. It is not for a patched engine."""
    with (
        tracing.untraced()
    ):  # or a traced test might read the default lemmas, several times as slowly
        ProofCache(kept_proofs).prepare(read_ahead(Citations(), catalogue()))
    return partial(remembering.prover_with_lemmas, kept_proofs)


@pytest.fixture
def apart(environment):
    """An environment that finds the package in a given folder."""
    return lambda folder: environment | {"PYTHONPATH": str(folder)}


@pytest.fixture
def in_the_copy(copy, apart):
    return partial(in_a_copy.laws, copy, apart(copy))


@pytest.fixture(autouse=True)
def _no_crash_passes_for_unproved(request, monkeypatch):
    confirmed = Judge._confirmed

    def watched(judge, law):
        verdict = confirmed(judge, law)
        assert CRASH not in verdict.note, verdict.note
        return verdict

    if "crash" not in request.node.name:
        monkeypatch.setattr(Judge, "_confirmed", watched)
