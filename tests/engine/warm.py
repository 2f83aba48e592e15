"""Run a command in a fork of a server that has imported everything, and so at once."""

import gc
import importlib
import io
import multiprocessing
import os
import pkgutil
import sys
import tempfile
from contextlib import chdir, redirect_stdout, suppress
from multiprocessing import forkserver
from pathlib import Path
from unittest import mock

import coverage
import pytest
from hypothesis.configuration import set_hypothesis_home_dir

from laws._engine.checker.hypothesis_context import warm_up
from laws._engine.language.importing import users_modules
from laws._engine.language.library import library as catalogue
from laws._engine.logic.terms import TRUE
from laws._engine.prover.proof_cache import ProofCache
from laws._engine.prover.theory.operations import needed_by
from laws._engine.prover.workers import read_ahead
from laws._engine.runner import session
from laws._engine.runner.cli import main
from laws._engine.verdicts.citations import Citations
from tests.engine.paths import ROOT

_SERVING = "LAWS_TESTS_SERVING"
_PATH = [each for each in sys.path if each]
_LIBRARIES = ("z3", "tqdm", "pytest_timeout", "xdist.plugin", "cosmic_ray.mutating")


def users_environment(*, traced):
    """Nothing of this pytest run is inherited, but for coverage.py if `traced`."""
    ours = ("PYTEST_", "LAWS_", *(() if traced else ("COVERAGE",)))
    return {name: value for name, value in os.environ.items() if not name.startswith(ours)}


def start_server():
    forkserver.set_forkserver_preload([__name__])
    own = users_environment(traced=False) | {"PYTHONHASHSEED": "0", _SERVING: "1"}
    with mock.patch.dict(os.environ, own, clear=True):
        forkserver.ensure_running()


def _prepare_server():
    gc.set_threshold(50_000)
    for each in pkgutil.walk_packages(sys.modules["laws"].__path__, "laws."):
        importlib.import_module(each.name)
    for name in _LIBRARIES:
        with suppress(ImportError):
            importlib.import_module(name)
    read = read_ahead(Citations(), catalogue())
    needed_by(TRUE)  # reads Python's own operations
    set_hypothesis_home_dir(ROOT / ".hypothesis")  # which has the modules' constants already
    with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
        warm_up()
        with redirect_stdout(io.StringIO()):  # pytest imports much of itself only when it runs
            pytest.main(["--collect-only"])
        ProofCache(Path(scratch)).prepare(read)
    users_modules()
    gc.freeze()


def _run(module, arguments, folder, environment, output, workers, patches, data_file):
    os.chdir(folder)
    sys.path[:] = _PATH
    os.environ.clear()
    os.environ.update(environment, PYTHONHASHSEED="0")
    set_hypothesis_home_dir(folder / ".hypothesis")
    written = os.open(output, os.O_WRONLY | os.O_APPEND)
    for stream in (1, 2):
        os.dup2(written, stream)
    if data_file:
        # With `source`, each fork would search the package for files that it has not run.
        own = {"source_pkgs": [], "include": f"{ROOT}/laws/*", "data_file": data_file}
        coverage.Coverage(config_file=ROOT / "pyproject.toml", auto_data=True, **own).start()
    if not workers:
        session._workers = lambda _: []
    for name, value in patches.items():
        mock.patch(f"laws._engine.{name}", value).start()
    sys.exit({"laws": main, "pytest": pytest.main}[module](arguments))


def run(module, arguments, folder, environment, *, workers, patches):
    """The exit code, and all that was printed. Without `workers`, laws run in that one process."""
    measuring = "COVERAGE_PROCESS_CONFIG" in environment and coverage.Coverage.current()
    data_file = measuring and measuring.get_option("run:data_file")
    with tempfile.NamedTemporaryFile("r", encoding="utf-8") as output:
        given = module, arguments, folder, environment, output.name, workers, patches, data_file
        child = multiprocessing.get_context("forkserver").Process(target=_run, args=given)
        child.start()
        child.join()
        return child.exitcode, output.read()


if os.environ.get(_SERVING):
    _prepare_server()
