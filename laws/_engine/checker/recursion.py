"""Tell recursion that is only deep from recursion that never ends."""

import sys
import threading
import traceback
from collections.abc import Callable, Iterator, Sized
from itertools import permutations
from types import FrameType
from typing import Any, TypeVar

from .hypothesis_context import in_test_context, run_by

T = TypeVar("T")

HIGHEST_LIMIT = 64_000
STACK_BYTES = 256 * 2**20  # Recursion through C needs a real stack; only what it uses is paid for.
_MOST_BYTES = 128 * 2**20  # Twice the depth may take four times as much.
_LIGHT_FRAME = 1024
_SAMPLES = 50


def _frames(error: BaseException) -> list[FrameType]:
    return [frame for frame, _ in traceback.walk_tb(error.__traceback__)]


def _bytes_a_frame(frames: list[FrameType]) -> float:
    sample = frames[:: max(1, len(frames) // _SAMPLES) | 1]
    held = {id(value): value for frame in sample for value in frame.f_locals.values()}
    return sum(map(sys.getsizeof, held.values())) / len(sample)


def is_heavy(error: RecursionError) -> bool:
    """Whether each call holds a large value of its own, as recursion on slices does."""
    return _bytes_a_frame(_frames(error)) > _LIGHT_FRAME


def can_go_deeper(error: RecursionError, limit: int) -> bool:
    frames = _frames(error)
    return limit < HIGHEST_LIMIT and _bytes_a_frame(frames) * len(frames) < _MOST_BYTES


def _distances(values: dict[str, Any]) -> Iterator[tuple[object, int]]:
    numbers = {
        name: len(value) if isinstance(value, Sized) else value
        for name, value in values.items()
        if isinstance(value, Sized | int)
    }
    yield from ((name, abs(n)) for name, n in numbers.items())
    yield from (((a, b), abs(numbers[a] - numbers[b])) for a, b in permutations(numbers, 2))


def runs_away(error: RecursionError) -> bool:
    """Whether, from the middle of the stack to its end, the calls came no nearer to anything."""
    frames = _frames(error)
    middle = frames[len(frames) // 2]
    last = [each for each in frames if each.f_code is middle.f_code][-2:][0]
    before, after = dict(middle.f_locals), dict(last.f_locals)
    if any(not isinstance(x, Sized | int) and x is not after.get(n) for n, x in before.items()):
        return False  # It may be walking down a structure.
    later = dict(_distances(after))
    return all(later.get(key, distance) >= distance for key, distance in _distances(before))


def _on_a_large_stack(job: Callable[[], None]) -> None:
    usual_stack = threading.stack_size(STACK_BYTES)
    try:
        thread = threading.Thread(target=job, daemon=True)
        thread.start()
    finally:
        threading.stack_size(usual_stack)
    try:
        thread.join()
    except BaseException:  # Only this thread hears the time limit, or Ctrl-C.
        import ctypes  # This is too slow to import for every law.

        stop = ctypes.c_ulong(thread.ident or 0), ctypes.py_object(KeyboardInterrupt)
        ctypes.pythonapi.PyThreadState_SetAsyncExc(*stop)
        raise


def with_limit(limit: int, job: Callable[[], T]) -> T:
    """Run `job` where that much recursion cannot crash the process."""

    def raised() -> T:
        usual = sys.getrecursionlimit()
        sys.setrecursionlimit(limit)
        try:
            return job()
        finally:
            sys.setrecursionlimit(usual)

    return run_by(_on_a_large_stack, lambda: in_test_context(raised))
