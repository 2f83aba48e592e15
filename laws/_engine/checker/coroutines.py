"""Run an `async def` law, and notice a coroutine that a law forgets to await."""

import inspect
import re
import warnings
from collections.abc import Awaitable, Callable, Iterator
from contextlib import contextmanager
from typing import Any

from laws._engine.language.equality import not_awaited
from laws._engine.language.errors import PACKAGE

from . import threads

_NEVER_AWAITED = "coroutine '(.*)' was never awaited"


def _run(result: Awaitable[Any]) -> Any:
    import asyncio  # It is slow to import, and few laws need it.

    def note(loop: asyncio.AbstractEventLoop, context: dict[str, Any]) -> None:
        if error := context.get("exception"):
            threads.note("task", error)

    async def main() -> Any:
        asyncio.get_running_loop().set_exception_handler(note)
        return await result

    return asyncio.run(main())


def awaiting(function: Callable[..., Any], wrapped: Callable[..., Any]) -> Callable[..., Any]:
    """Return `function`, with an event loop for each call if what it wraps is an `async def`."""
    if not any(map(inspect.iscoroutinefunction, (wrapped, inspect.unwrap(wrapped)))):
        return function

    def call(*arguments: Any) -> Any:
        result = function(*arguments)
        return _run(result) if inspect.isawaitable(result) else result

    return call


@contextmanager
def watching_coroutines(file: str) -> Iterator[None]:
    """Notice a coroutine that the law in this file drops, as it does one that it only compares."""

    def show(
        message: Warning | str, category: Any, filename: str, *more: Any, **named: Any
    ) -> None:
        dropped = re.match(_NEVER_AWAITED, str(message))
        if dropped and (filename == file or filename.startswith(str(PACKAGE))):
            threads.raised.append(not_awaited(dropped[1]))
        else:
            usual(message, category, filename, *more, **named)

    with warnings.catch_warnings():
        warnings.filterwarnings("always", _NEVER_AWAITED, RuntimeWarning)
        usual, warnings.showwarning = warnings.showwarning, show
        yield
