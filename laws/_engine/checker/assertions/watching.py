"""Watch the lines and calls of one run, in the way that is cheapest on this Python.

From 3.12 on, each `sys.settrace` makes Python rewrite the code that is running. `sys.monitoring`
is set up once for a law, and stops reporting whatever is of no interest.
"""

import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import CodeType, FrameType
from typing import Any, NamedTuple

_MONITORING: Any = getattr(sys, "monitoring", None)
_SPARE_TOOLS = (3, 4)  # The others are set aside for debuggers, coverage and the like.


class Interest(NamedTuple):
    file: Callable[[str], bool]  # This says whether any line of a file may matter.
    line: Callable[[CodeType, int], bool]
    call: Callable[[CodeType], bool]


# It is shown each frame of interest, and returns whether it has seen enough.
Watcher = Callable[[FrameType], bool]


class _Monitor:
    def __init__(self, tool: int, interest: Interest) -> None:
        self.tool, self.interest = tool, interest
        self.watcher: Watcher | None = None
        self.thread = 0
        events = _MONITORING.events
        _MONITORING.use_tool_id(tool, "laws")
        _MONITORING.register_callback(tool, events.LINE, self._on_line)
        _MONITORING.register_callback(tool, events.PY_START, self._on_call)
        _MONITORING.restart_events()  # Another law had no interest in some of them.
        _MONITORING.set_events(tool, events.LINE | events.PY_START)

    def _on_line(self, code: CodeType, line: int) -> Any:
        wanted = self.interest.file(code.co_filename) and self.interest.line(code, line)
        return self._show(sys._getframe(1)) if wanted else _MONITORING.DISABLE

    def _on_call(self, code: CodeType, _: int) -> Any:
        return self._show(sys._getframe(1)) if self.interest.call(code) else _MONITORING.DISABLE

    def _show(self, frame: FrameType) -> None:
        if self.watcher and self.thread == threading.get_ident() and self.watcher(frame):
            self.watcher = None


_monitor: _Monitor | None = None


def stop_watching() -> None:
    global _monitor
    if _monitor:
        _MONITORING.set_events(_monitor.tool, 0)
        _MONITORING.free_tool_id(_monitor.tool)
    _monitor = None


def _monitor_for(interest: Interest) -> _Monitor | None:
    global _monitor
    if _MONITORING and not (_monitor and _monitor.interest is interest):
        stop_watching()
        tool = next((x for x in _SPARE_TOOLS if _MONITORING.get_tool(x) is None), None)
        _monitor = None if tool is None else _Monitor(tool, interest)
    return _monitor


def _tracer(interest: Interest, watcher: Watcher) -> Any:
    def trace(frame: FrameType, event: str, _: object) -> Any:
        code = frame.f_code
        on_a_line = event == "line" and interest.line(code, frame.f_lineno)
        if (on_a_line or (event == "call" and interest.call(code))) and watcher(frame):
            sys.settrace(None)
        return trace if interest.file(code.co_filename) else None

    return trace


@contextmanager
def watching(interest: Interest, watcher: Watcher) -> Iterator[None]:
    """Show the watcher what runs inside, in this thread."""
    previous = sys.gettrace()
    if monitor := _monitor_for(interest):
        monitor.watcher, monitor.thread = watcher, threading.get_ident()
    else:
        sys.settrace(_tracer(interest, watcher))
    try:
        yield
    finally:
        if monitor:
            monitor.watcher = None
        else:
            sys.settrace(previous)
