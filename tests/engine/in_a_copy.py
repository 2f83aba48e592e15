"""Run `laws` from a copy of the package, in a new interpreter but without pytest workers."""

import subprocess
import sys

_SCRIPT = """
from laws._engine.runner import cli, session
session._workers = lambda _: []
{}
raise SystemExit(cli.main())
"""


def laws(copy, environment, *words, first=""):
    """`first` is code to run before the command."""
    return subprocess.run(
        [sys.executable, "-c", _SCRIPT.format(first), *words],
        cwd=copy,
        env={"PYTHONHASHSEED": "0"} | environment,
        capture_output=True,
        encoding="utf-8",
    )
