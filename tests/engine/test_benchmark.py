"""The benchmark takes too long to run here, but it must keep up with the engine's names."""

import os
import subprocess
import sys

import pytest

from tests.engine.paths import ROOT


@pytest.mark.parametrize("name", ["__main__", "hunting", "packages", "probes", "wins"])
def test_each_script_can_be_imported_and_then_does_nothing(importing_from, name):
    done = subprocess.run(
        [sys.executable, "-c", f"import tests.bench.{name}"],
        env=importing_from(f"{ROOT}{os.pathsep}{ROOT / 'tests/bench'}"),
        capture_output=True,
    )
    assert (done.returncode, done.stdout) == (0, b""), done.stderr
