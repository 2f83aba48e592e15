"""Run a command in a fork of a server that has imported everything.

A new interpreter takes seconds to import pytest, Hypothesis and Z3 and to read the catalogue, and
hundreds of tests run a command. The server does that once. It keeps nothing from one command for
the next, and reads nothing that an earlier run of the tests has left.
"""

import gc
import importlib
import io
import multiprocessing
import os
import pkgutil
import sys
import tempfile
from contextlib import chdir, redirect_stdout, suppress
from functools import cache
from multiprocessing import forkserver
from pathlib import Path
from unittest import mock

import coverage
import pytest
from hypothesis import strategies
from hypothesis.configuration import set_hypothesis_home_dir

from laws._engine.checker.hypothesis_context import warm_up
from laws._engine.language.importing import users_modules
from laws._engine.language.library import library as catalogue
from laws._engine.logic.terms import TRUE
from laws._engine.prover.proof_cache import ProofCache
from laws._engine.prover.theory.operations import needed_by
from laws._engine.prover.workers import read_ahead
from laws._engine.runner.cli import main
from laws._engine.verdicts.citations import Citations
from tests.engine.paths import ROOT

_SERVING = "LAWS_TESTS_SERVING"
_PATH = [each for each in sys.path if each]
_LIBRARIES = ("z3", "tqdm", "pytest_timeout", "xdist.plugin", "cosmic_ray.mutating")


def users_environment(*left_out):
    """Return this environment, without the variables that would change what a command does."""
    ours = ("PYTEST_", "LAWS_", "HYPOTHESIS_", "PYTHONPATH", *left_out)
    return {name: value for name, value in os.environ.items() if not name.startswith(ours)}


@cache
def _start_server():
    forkserver.set_forkserver_preload([__name__])
    # The server itself is not measured, but each command that it runs is.
    own = users_environment("COVERAGE") | {"PYTHONHASHSEED": "0", _SERVING: "1"}
    # The first test to need it may be in a folder that has a `laws.py` or `model.py` of its own.
    with mock.patch.dict(os.environ, own, clear=True), chdir(ROOT):
        forkserver.ensure_running()


def _prepare_server():
    for each in pkgutil.walk_packages(sys.modules["laws"].__path__, "laws."):
        importlib.import_module(each.name)
    for name in _LIBRARIES:
        with suppress(ImportError):
            importlib.import_module(name)
    read = read_ahead(Citations(), catalogue())
    needed_by(TRUE)  # reads Python's own operations
    with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
        set_hypothesis_home_dir(scratch)
        strategies.text().validate()  # This builds Hypothesis's table of Unicode.
        warm_up()
        with redirect_stdout(io.StringIO()):  # pytest imports much of itself only when it runs
            pytest.main(["--collect-only"])
        ProofCache(Path(scratch)).prepare(read)
    users_modules()
    gc.freeze()


def _run(module, arguments, folder, environment, output, patches, data_file):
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
        measuring = coverage.Coverage(config_file=ROOT / "pyproject.toml", auto_data=True, **own)
        measuring.set_option("run:patch", ["_exit"])  # Forked processes end by `os._exit`.
        measuring.start()
    for name, value in patches.items():
        mock.patch(f"laws._engine.{name}", value).start()
    sys.exit({"laws": main, "pytest": pytest.main}[module](arguments))


def no_workers(_):
    """With this for `runner.session._workers`, a command checks its laws in its own process."""
    return []


def run(module, arguments, folder, environment, patches):
    """Return the exit code, and all that was printed. `patches` replace names in the engine."""
    _start_server()
    measuring = "COVERAGE_PROCESS_CONFIG" in environment and coverage.Coverage.current()
    data_file = measuring and measuring.get_option("run:data_file")
    with tempfile.NamedTemporaryFile("r", encoding="utf-8") as output:
        given = module, arguments, folder, environment, output.name, patches, data_file
        child = multiprocessing.get_context("forkserver").Process(target=_run, args=given)
        child.start()
        child.join()
        return child.exitcode, output.read()


if os.environ.get(_SERVING):
    _prepare_server()
