"""A long run shows its progress in a way that suits where it is written."""

import sys

import pytest

from laws._engine.processes import progress


@pytest.mark.parametrize(("terminal", "shown"), [(False, "proofs: 1 of 4\n"), (True, "% |")])
def test_a_terminal_gets_a_bar_and_a_log_gets_lines(capsys, monkeypatch, terminal, shown):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: terminal)
    monkeypatch.setattr(progress, "_QUIET_SECONDS", 0)
    monkeypatch.setattr(progress, "_SECONDS_BETWEEN_LINES", -1)
    with progress.progress("proofs", 4) as step:
        step()
    assert shown in capsys.readouterr().err
