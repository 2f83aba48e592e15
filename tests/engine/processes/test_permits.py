"""What a permit allows, and what the guard makes of it, without a process or a real effect."""

import pytest

from laws._engine.processes.effects import Effect
from laws._engine.processes.guard import _Guard
from laws._engine.processes.permits import Permit


def running(line):
    return Effect("run", tuple(line.split()))


def writing(path, action="write"):
    return Effect(action, (str(path.parent), path.name), on_file=True)


@pytest.mark.parametrize(
    ("line", "allowed"),
    [("echo 1", True), ("echo -3", True), ("echo -r", False), ("echo *", False), ("rm 1", False)],
)
def test_a_word_that_varies_may_be_any_harmless_word(line, allowed):
    assert Permit({running("echo 1")}, {running("echo 2")}).allows(running(line)) == allowed


def test_a_name_that_varies_may_not_be_that_of_a_file_which_is_there(tmp_path):
    permit = Permit({writing(tmp_path / "1")}, {writing(tmp_path / "2")})
    (tmp_path / "mine").touch()
    assert [permit.allows(writing(tmp_path / x)) for x in ("3", "mine")] == [True, False]


def test_the_guard_lets_code_remove_only_what_it_made(tmp_path):
    (old := tmp_path / "old").touch()
    new, private, refused = tmp_path / "new", tmp_path / "private", []
    guard = _Guard(str(private), refused.append, Permit({writing(new), writing(old)}))
    for path in (new, old, private / "any"):
        guard.judge(writing(path))
        guard.judge(writing(path, "remove"))
    assert [each.effect for each in refused] == [writing(old, "remove")]
