"""Keep the code in a child process from changing anything outside its private folder.

This guards against accidents. Code that means to get past it can, for example by way of C.
"""

import os
import stat
import sys
import tempfile
import threading
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import PurePath
from typing import Any, NamedTuple, NoReturn

from .effects import EFFECTS_OF, Effect
from .permits import PRIVATE, Permit

_MAKING = ("create", "write", "append to", "open the database")


class Refusal(NamedTuple):
    """An effect that the guard did not let happen."""

    effect: Effect
    # Each caller is a file and a first line, and the outermost comes first.
    callers: tuple[tuple[str, int], ...]

    def __str__(self) -> str:
        return f"tried to {self.effect}"


def _is_hypothesis_cache(path: PurePath) -> bool:
    """Whether a path is in the caches of Hypothesis, which our own searches fill."""
    chosen = os.environ.get("HYPOTHESIS_STORAGE_DIRECTORY")
    return ".hypothesis" in path.parts or bool(
        chosen and path.is_relative_to(os.path.realpath(chosen))
    )


@dataclass
class _Guard:
    folder: str
    stop: Callable[[Refusal], NoReturn]
    permit: Permit = field(default_factory=Permit)
    recorded: set[Effect] | None = None  # While it is a set, effects are noted and let through.
    # This process was permitted to create these files, and has done so.
    made: set[PurePath] = field(default_factory=set)
    trusted_thread: int | None = None

    def _is_private(self, effect: Effect) -> bool:
        path = PurePath(effect.target)
        return effect.on_file and (
            effect.target == os.devnull
            or path.is_relative_to(self.folder)
            or _is_hypothesis_cache(path)
        )

    def _is_own_work(self, effect: Effect) -> bool:
        path = PurePath(effect.target)
        return effect.on_file and not self.made.isdisjoint((path, *path.parents))

    def judge(self, effect: Effect) -> None:
        if self._is_private(effect):
            return
        words = (PRIVATE if self.folder in word else word for word in effect.words)
        effect = effect._replace(words=tuple(words))
        if self.recorded is not None:
            self.recorded.add(effect)
        elif self.permit.allows(effect):
            if effect.action in _MAKING and not os.path.lexists(effect.target):
                self.made.add(PurePath(effect.target))
        elif not self._is_own_work(effect):
            codes = [frame.f_code for frame, _ in traceback.walk_stack(sys._getframe())]
            self.stop(
                Refusal(effect, tuple((x.co_filename, x.co_firstlineno) for x in codes[::-1]))
            )


_guard: _Guard | None = None


def _on_event(event: str, arguments: tuple[Any, ...]) -> None:
    if event in EFFECTS_OF and _guard and _guard.trusted_thread != threading.get_ident():
        for effect in EFFECTS_OF[event](*arguments):
            _guard.judge(effect)


def _seal(descriptor: int) -> None:
    """Make an inherited file read-only and the child's own, and cut off a pipe or socket."""
    import fcntl

    can_reopen = sys.platform == "linux" and stat.S_ISREG(os.fstat(descriptor).st_mode)
    if fcntl.fcntl(descriptor, fcntl.F_GETFL) & os.O_ACCMODE == os.O_RDONLY and not can_reopen:
        return
    stand_in = os.open(os.devnull, os.O_RDONLY)
    if can_reopen:  # All children would share one offset otherwise, and each read a different part.
        with suppress(OSError):
            reopened = os.open(f"/proc/self/fd/{descriptor}", os.O_RDONLY)
            os.lseek(reopened, os.lseek(descriptor, 0, os.SEEK_CUR), os.SEEK_SET)
            os.dup2(reopened, stand_in)
            os.close(reopened)
    os.dup2(stand_in, descriptor, inheritable=False)
    os.close(stand_in)


def install(folder: str, pipe: int, stop: Callable[[Refusal], NoReturn]) -> None:
    """Guard this process for good. Only `folder` and the descriptor `pipe` stay writable.

    `stop` must end the process: an exception could be caught, and something else be tried.
    """
    global _guard
    # A write to a file that was opened before the fork raises no event.
    for descriptor in map(int, os.listdir("/dev/fd")):
        if descriptor > 2 and descriptor != pipe:
            with suppress(OSError):  # The listing's own descriptor is closed by now.
                _seal(descriptor)
    sys.dont_write_bytecode = True
    tempfile.tempdir = os.environ["TMPDIR"] = os.path.realpath(folder)
    if _guard is None:  # A child of a child has the hook already.
        sys.addaudithook(_on_event)
    _guard = _Guard(tempfile.tempdir, stop)


@contextmanager
def _setting(name: str, value: object) -> Iterator[None]:
    guard = _guard
    if guard is None:
        yield
        return
    before = getattr(guard, name)
    setattr(guard, name, value)
    try:
        yield
    finally:
        setattr(guard, name, before)


@contextmanager
def permitting(permit: Permit) -> Iterator[None]:
    """Let the code inside do what the permit allows."""
    with _setting("permit", permit):
        yield


@contextmanager
def recording() -> Iterator[set[Effect]]:
    """Let every effect happen, and collect them. It is for code that the user asked to run."""
    effects: set[Effect] = set()
    with _setting("recorded", effects):
        yield effects


@contextmanager
def unguarded() -> Iterator[None]:
    """Lift the guard for this thread, while it starts or ends a process of our own."""
    with _setting("trusted_thread", threading.get_ident()):
        yield
