"""Name the effects on the outside world that Python's audit events announce."""

import importlib
import os
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial, wraps
from types import ModuleType
from typing import Any, NamedTuple
from urllib.parse import unquote, urlsplit

_WRITING = os.O_WRONLY | os.O_RDWR | os.O_CREAT | os.O_TRUNC | os.O_APPEND
_calling = threading.local()  # This has the `dir_fd` of a call of os.open that is under way.
_replacements: set[Callable[..., Any]] = set()


class Effect(NamedTuple):
    """One thing that code does outside its process, such as to remove a file."""

    action: str
    # The words are a file's folder and name, a command line, or a host and a port.
    words: tuple[str, ...]
    on_file: bool = False

    @property
    def target(self) -> str:
        return os.path.join(*self.words) if self.on_file else " ".join(self.words)

    def __str__(self) -> str:
        shown = self.target.removeprefix(os.getcwd() + os.sep)
        return f"{self.action} {shown}".strip()


def _path_of_descriptor(descriptor: int) -> str:
    try:
        return os.readlink(f"/proc/self/fd/{descriptor}")
    except OSError:
        if sys.platform != "darwin":
            return f"/dev/fd/{descriptor}"
    import fcntl

    return os.fsdecode(fcntl.fcntl(descriptor, fcntl.F_GETPATH, bytes(1024)).rstrip(b"\0"))


def _on_file(action: str, path: Any, folder: int | None = None, *, follow: bool = True) -> Effect:
    """Return an effect on a file, by its real path.

    With `follow`, the effect is on what a link leads to, and otherwise on the link itself.
    """
    name = _path_of_descriptor(path) if isinstance(path, int) else os.fsdecode(path)
    name = name.replace("\0", "")  # The system will refuse it, but the attempt still counts.
    if folder is not None and folder >= 0:
        name = os.path.join(_path_of_descriptor(folder), name)
    parent, last = os.path.split(name)
    if follow or last in ("", os.curdir, os.pardir):
        parent, last = os.path.split(os.path.realpath(name))
    return Effect(action, (os.path.realpath(parent), last), on_file=True)


def _opening(path: Any, mode: str | None, flags: int) -> list[Effect]:
    if isinstance(path, int) or not flags & _WRITING:
        return []  # A descriptor was judged when it was opened.
    action = "append to" if flags & os.O_APPEND and not flags & os.O_TRUNC else "write"
    if mode is None and not os.path.isabs(path):
        # The event of os.open leaves out `dir_fd`. Unless that was noted, this could lead anywhere.
        if hasattr(_calling, "dir_fd"):
            return [_on_file(action, path, _calling.dir_fd)]
        return [Effect(action, ("", os.fsdecode(path)), on_file=True)]
    return [_on_file(action, path)]


def _changing(action: str, path: Any, *_: Any) -> list[Effect]:
    return [_on_file(action, path)]


def _changing_in_folder(action: str, path: Any, *rest: Any) -> list[Effect]:
    """Return the effects of changing a file's mode, owner or times.

    The event does not say whether links are followed, so both a link and its file count.
    """
    return [_on_file(action, path, rest[-1], follow=each) for each in (True, False)]


def _on_entry(action: str, path: Any, *rest: Any) -> list[Effect]:
    return [_on_file(action, path, rest[-1] if rest else None, follow=False)]


def _renaming(old: Any, new: Any, old_folder: int, new_folder: int) -> list[Effect]:
    return _on_entry("rename", old, old_folder) + _on_entry("write", new, new_folder)


def _linking(old: Any, new: Any, old_folder: int, new_folder: int) -> list[Effect]:
    """Return the effects of making a hard link.

    A write through a hard link changes the file that it was made from.
    """
    return [_on_file("link to", old, old_folder), *_on_entry("create", new, new_folder)]


def _opening_database(database: Any) -> list[Effect]:
    name = os.fsdecode(database)
    if name.startswith("file:"):
        address = urlsplit(name)
        name = "" if "mode=memory" in address.query else unquote(address.path)
    return [] if name in ("", ":memory:") else [_on_file("open the database", name)]


def _starting(command: Any) -> list[Effect]:
    parts = [command] if isinstance(command, str | bytes | os.PathLike) else command
    return [Effect("run", tuple(word for part in parts for word in os.fsdecode(part).split()))]


def _is_own_process(pid: int) -> bool:
    """Whether this is the calling process, or one that it started."""
    if pid > 0 and hasattr(os, "waitid"):
        with suppress(ChildProcessError):
            os.waitid(os.P_PID, pid, os.WEXITED | os.WNOHANG | os.WNOWAIT)
            return True
    return pid == os.getpid()


def _signalling(pid: int, _: int) -> list[Effect]:
    return [] if _is_own_process(pid) else [Effect("signal the process", (str(pid),))]


def _on_network(action: str, address: Any) -> list[Effect]:
    if address is None:  # The socket is connected, which was judged before.
        return []
    if isinstance(address, str | bytes):
        return [_on_file(action, address)]
    return [Effect(action, tuple(map(str, address[:2])))]


def _looking_up(host: Any, *_: Any) -> list[Effect]:
    return [Effect("look up the host", (str(host),))]


# For each audit event that can change something, how its arguments give the effects.
EFFECTS_OF: dict[str, Callable[..., list[Effect]]] = {
    "open": _opening,
    "os.truncate": partial(_changing, "truncate"),
    "os.chflags": partial(_changing, "change the flags of"),
    "os.setxattr": partial(_changing, "change the attributes of"),
    "os.removexattr": partial(_changing, "change the attributes of"),
    "os.chmod": partial(_changing_in_folder, "change the mode of"),
    "os.chown": partial(_changing_in_folder, "change the owner of"),
    "os.utime": partial(_changing_in_folder, "touch"),
    "os.mkdir": partial(_on_entry, "create"),
    "os.remove": partial(_on_entry, "remove"),
    "os.rmdir": partial(_on_entry, "remove"),
    "shutil.rmtree": partial(_on_entry, "remove"),
    "os.rename": _renaming,
    "os.link": _linking,
    "os.symlink": lambda _, new, folder: _on_entry("create", new, folder),
    "sqlite3.connect": _opening_database,
    "subprocess.Popen": lambda _, command, *__: _starting(command),
    "os.posix_spawn": lambda _, command, *__: _starting(command),
    "os.exec": lambda _, command, *__: _starting(command),
    "os.system": _starting,
    "os.fork": lambda: [Effect("start a process", ())],
    "os.forkpty": lambda: [Effect("start a process", ())],
    "os.kill": _signalling,
    "os.killpg": lambda group, signal: _signalling(-group, signal),
    "socket.bind": lambda _, address: _on_network("listen on", address),
    "socket.connect": lambda _, address: _on_network("connect to", address),
    "socket.sendto": lambda _, address: _on_network("send to", address),
    "socket.sendmsg": lambda _, address: _on_network("send to", address),
    "socket.getaddrinfo": _looking_up,
    "socket.gethostbyname": _looking_up,
    "socket.gethostbyaddr": _looking_up,
    "socket.getnameinfo": _looking_up,
    "syslog.syslog": lambda *_: [Effect("write to the system log", ())],
}

# Python raises no event for these functions, or not a whole one. Each is given one, with its
# first argument.
_UNAUDITED: dict[str, Callable[..., list[Effect]]] = {
    "os.mkfifo": lambda path: _on_entry("create", path, _calling.dir_fd),
    "os.mknod": lambda path: _on_entry("create", path, _calling.dir_fd),
    "os.open": lambda _: [],  # It has an event, which lacks the folder.
    "dbm.gnu.open": _opening_database,
    "dbm.ndbm.open": _opening_database,
    "_posixsubprocess.fork_exec": _starting,
    "signal.pidfd_send_signal": lambda _: [Effect("signal a process", ())],
}
EFFECTS_OF |= {f"laws.{name}": effects for name, effects in _UNAUDITED.items()}


def _audited(event: str, function: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(function)
    def call(*given: Any, **named: Any) -> Any:
        _calling.dir_fd = named.get("dir_fd")
        try:
            sys.audit(event, given[0] if given else named.get("path", ""))
            return function(*given, **named)
        finally:
            vars(_calling).pop("dir_fd", None)

    return call


@cache
def _homes() -> dict[str, ModuleType]:
    """Return the module of each such function. Not every system has them all."""
    found = {}
    for name in _UNAUDITED:
        with suppress(ImportError):
            found[name] = importlib.import_module(name.rpartition(".")[0])
    return found


def add_missing_events() -> None:
    """Make the functions that Python does not audit raise events too, from now on.

    They do nothing else, so a parent can do this once for all its children.
    """
    audited = {}
    for name, home in _homes().items():
        function = getattr(home, name.rpartition(".")[2], None)
        if function and function not in _replacements:
            _replacements.add(replacement := _audited(f"laws.{name}", function))
            audited[id(function)] = replacement
            if function in os.supports_dir_fd:
                os.supports_dir_fd.add(replacement)
    if not audited:
        return
    # A module may have imported one by name already. Only a user's is searched for an alias.
    usual = {each.__name__ for each in audited.values()}
    for name, module in list(sys.modules.items()):
        names = vars(module) if type(module) is ModuleType else {}
        standard = name.partition(".")[0] in sys.stdlib_module_names
        installed = standard or "-packages" in str(names.get("__file__"))
        for key in usual & names.keys() if installed else list(names):
            if id(names[key]) in audited:
                names[key] = audited[id(names[key])]
