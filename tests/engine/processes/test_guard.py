"""What the guard stops, and what it lets through. All is aimed at what the test made itself."""

import inspect
import os
import signal
import socket
import subprocess
import sys
import tempfile
import threading
from pathlib import Path

import pytest

from laws._engine.processes.effects import EFFECTS_OF, Effect
from laws._engine.processes.fork import Ended, answers, forked
from laws._engine.processes.guard import permitting, recording
from laws._engine.processes.permits import Permit

IMPORTS = """
import logging, multiprocessing, os, posix, shelve, shutil, socket, sqlite3, subprocess, sys
import tempfile
from pathlib import Path
private = Path(tempfile.gettempdir())
"""


def state_of(folder):
    stats = {path: path.lstat() for path in (folder, *folder.rglob("*"))}
    return {path: (x.st_mode, x.st_size, x.st_mtime_ns, x.st_nlink) for path, x in stats.items()}


@pytest.fixture
def project(tmp_path, monkeypatch):
    """A folder that lies under the system's temporary one, as a user's project may."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "out").mkdir()
    (tmp_path / "work.txt").write_text("a week of work")
    return tmp_path


def guarded(text, permit=None, **names):
    def job(send):
        with permitting(permit or Permit()):
            exec(IMPORTS + text, names)
        send("finished")

    return answers([job])[0]


def recorded(text):
    def job(send):
        with recording() as effects:
            exec(IMPORTS + text, {})
        send(effects)

    return answers([job])[0].value


@pytest.mark.parametrize(
    ("text", "tried"),
    [
        ("open('work.txt', 'w')", "write work.txt"),
        ("open('work.txt', 'r+')", "write work.txt"),
        ("open(b'new.txt', 'x')", "write new.txt"),
        ("logging.FileHandler('work.txt')", "append to work.txt"),
        ("Path('new.txt').touch()", "touch new.txt"),
        ("os.truncate('work.txt', 0)", "truncate work.txt"),
        ("os.remove('work.txt')", "remove work.txt"),
        ("os.rmdir('out')", "remove out"),
        ("shutil.rmtree('out', ignore_errors=True)", "remove out"),
        ("os.makedirs('a/b')", "create a"),
        ("os.mkfifo('pipe')", "create pipe"),
        ("os.symlink('work.txt', 'link')", "create link"),
        ("os.chmod('work.txt', 0)", "change the mode of work.txt"),
        ("os.fchmod(os.open('work.txt', os.O_RDONLY), 0)", "change the mode of work.txt"),
        ("os.utime('work.txt', (0, 0))", "touch work.txt"),
        ("shutil.move('work.txt', private)", "rename work.txt"),
        ("os.replace(tempfile.mkstemp()[1], 'work.txt')", "write work.txt"),
        ("os.link('work.txt', private / 'link')", "link to work.txt"),
        ("os.symlink(Path.cwd(), private / 'a'); open(private / 'a/b', 'w')", "write b"),
        ("open(f'{private}/{os.path.relpath(os.getcwd(), private)}/b', 'w')", "write b"),
        (
            "d = os.open('.', os.O_RDONLY); os.chdir(private); os.remove('work.txt', dir_fd=d)",
            "remove work.txt",
        ),
        (
            "d = os.open('.', 0); os.chdir(private); os.open('b', os.O_CREAT, dir_fd=d)",
            "write b",
        ),
        ("sqlite3.connect('shop.db')", "open the database shop.db"),
        ("sqlite3.connect('file:shop.db?mode=rwc', uri=True)", "open the database shop.db"),
        ("shelve.open('shelf')", "shelf"),
        ("os.system('touch b')", "run touch b"),
        ("subprocess.run(['touch', 'b'])", "run touch b"),
        ("posix.execv(shutil.which('touch'), ['touch', 'b'])", "run touch b"),
        ("os.fork()", "start a process"),
        ("multiprocessing.get_context('spawn').Process().start()", "run "),
        ("try: os.remove('work.txt')\nexcept BaseException: os.system('rm work.txt')", "remove w"),
    ],
)
def test_an_effect_is_stopped_and_named(project, text, tried):
    before = state_of(project)
    value, refusal = guarded(text)
    assert (value, state_of(project)) == (None, before)
    assert tried in str(refusal)


@pytest.mark.parametrize(
    "text",
    [
        "assert open('work.txt').read()",
        "print('hello'); open(os.devnull, 'w').write('x')",
        "with tempfile.TemporaryDirectory() as d: shutil.copy('work.txt', d)",
        "tempfile.NamedTemporaryFile().write(b'x'); tempfile.TemporaryFile()",
        "sqlite3.connect(':memory:')",
        "sqlite3.connect(private / 'a.db').execute('create table t(x)')",
        "import asyncio; asyncio.run(asyncio.sleep(0))",
        "os.kill(os.getpid(), 0)",
    ],
)
def test_what_changes_nothing_outside_goes_through(project, text):
    assert guarded(text) == ("finished", None)


def test_the_private_folder_is_new_and_is_removed():
    (folder, _) = answers([lambda send: send(tempfile.gettempdir())])[0]
    assert Path(folder).parent == Path(tempfile.gettempdir()).resolve()
    assert not Path(folder).exists()


def test_a_file_that_was_open_before_cannot_be_written(project):
    with open("work.txt", "r+") as early:
        assert guarded("assert early.read(1) == 'a'", early=early).value == "finished"
        assert guarded("early.write('x'); early.flush()", early=early).value is None
    assert (project / "work.txt").read_text() == "a week of work"


def test_another_process_gets_no_signal():
    with subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE) as other:
        refusal = guarded(f"os.kill({other.pid}, 9)").refusal
        other.communicate(b"\n")
    assert (str(refusal), other.returncode) == (f"tried to signal the process {other.pid}", 0)


@pytest.mark.parametrize(
    "text",
    [
        "socket.socket().connect(address)",
        "socket.create_connection(address)",
        "socket.socket(type=socket.SOCK_DGRAM).sendto(b'x', address)",
        "socket.socket().bind((address[0], 0))",
    ],
)
def test_the_network_is_not_used(text):
    with socket.create_server(("127.0.0.1", 0)) as listener:
        listener.setblocking(False)
        assert "127.0.0.1" in str(guarded(text, address=listener.getsockname()).refusal)
        with pytest.raises(BlockingIOError):
            listener.accept()


def test_a_thread_is_guarded_too(project):
    text = "t = Thread(target=os.remove, args=['work.txt']); t.start(); t.join()"
    assert "remove work.txt" in str(guarded(text, Thread=threading.Thread).refusal)


@pytest.mark.parametrize(
    ("seen", "same", "more"),
    [
        ("open('log', 'a')", "open('log', 'a')", "open('log', 'w')"),
        ("open('log', 'w')", "open('log', 'w')", "open('other', 'w')"),
        (
            "tempfile.mkstemp(dir='.')",
            "os.remove(tempfile.mkstemp(dir='.')[1])",
            "open('work.txt', 'w')",
        ),
        ("os.system('echo a')", "os.system('echo a')", "os.system('rm work.txt')"),
        ("os.system(f'echo {os.getpid()}')", "os.system('echo -1')", "os.system('echo work.txt')"),
        ("os.system(f'ls {private}')", "os.system(f'ls {private}/a')", "os.system('ls out')"),
    ],
)
def test_a_permit_allows_what_was_seen_and_no_more(project, seen, same, more):
    permit = Permit(recorded(seen), recorded(seen))
    assert guarded(same, permit).value == "finished"
    assert guarded(more, permit).refusal


@pytest.mark.parametrize(
    ("event", "arguments", "effects"),
    [
        ("open", (3, "w", os.O_WRONLY), []),
        ("open", ("a", "w", os.O_WRONLY), ["write a"]),
        ("os.rename", ("a", "out/b", -1, -1), ["rename a", "write out/b"]),
        ("os.rename", ("a", "b", -1, -1), ["rename a", "write b"]),
        ("os.truncate", ("a", 0), ["truncate a"]),
        ("os.link", ("a", "b", -1, -1), ["link to a", "create b"]),
        ("os.chmod", ("a", 0, -1), ["change the mode of a"] * 2),
        ("sqlite3.connect", ("file:a?mode=memory",), []),
        ("sqlite3.connect", ("file:a?mode=rwc",), ["open the database a"]),
        ("os.system", ("touch a",), ["run touch a"]),
        ("os.killpg", (7, 9), ["signal the process -7"]),
        ("socket.sendmsg", (None, None), []),
        ("socket.connect", (None, "a.sock"), ["connect to a.sock"]),
        ("socket.gethostbyname", ("localhost",), ["look up the host localhost"]),
    ],
)
def test_how_an_event_is_read(project, event, arguments, effects):
    found = EFFECTS_OF[event](*arguments)
    assert ([*map(str, found)], {*map(type, found)} - {Effect}) == (effects, set())


def test_a_child_that_is_killed_while_it_sends_only_ends():
    def job(send):
        send(None)
        signal.setitimer(signal.ITIMER_REAL, 0.05)
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        send(bytes(2**24))  # more than a pipe holds

    messages = forked([job], 1)
    assert next(messages) == (0, None)
    threading.Event().wait(1)
    assert list(messages) == [(0, Ended(overran=True))]


def test_a_function_that_was_imported_by_name_is_guarded_too(project, monkeypatch):
    monkeypatch.setattr(os, "mkfifo", inspect.unwrap(os.mkfifo))  # as it is before the first fork
    monkeypatch.setitem(globals(), "make_pipe", os.mkfifo)
    [answer] = answers([lambda _: globals()["make_pipe"]("pipe")])
    assert (str(answer.refusal), (project / "pipe").exists()) == ("tried to create pipe", False)


@pytest.mark.parametrize(
    "make",
    [
        lambda folder: os.mkfifo("made", dir_fd=folder),
        lambda folder: os.open("made", os.O_CREAT | os.O_WRONLY, dir_fd=folder),
    ],
)
def test_a_relative_path_is_judged_by_the_folder_that_it_is_in(project, make):
    def job(send):
        outside = os.open(project, os.O_RDONLY)
        os.chdir(tempfile.gettempdir())
        Path("mine").touch()
        send("touched")
        make(outside)

    [answer] = answers([job])
    assert (answer.value, bool(answer.refusal)) == ("touched", True)
    assert not (project / "made").exists()


@pytest.mark.skipif(sys.platform != "linux", reason="a file is opened again by way of /proc")
def test_each_child_reads_an_open_file_from_where_its_parent_was(project):
    with open(project / "work.txt", "rb", buffering=0) as file:
        file.read(2)
        assert [x.value for x in answers([lambda send: send(file.read(4))] * 3)] == [b"week"] * 3
