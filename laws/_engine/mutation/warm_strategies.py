"""Draw a test's examples once before forking, so that each mutant finds its strategies ready.

A strategy may fill caches on first use, as one of time zones does. That can take far longer than
the test, and every forked process would do it again.
"""

import sys
from collections.abc import Iterable
from contextlib import suppress
from functools import partial, wraps
from types import FrameType
from typing import Any

from laws._engine.language.signatures import signature_of
from laws._engine.language.sources import Source
from laws._engine.processes.limits import TooLong, within_time

from .swapping import source_path_of

_MOST_SECONDS = 5


class _EntersTheSource(KeyboardInterrupt):
    """Ends the drawing. Hypothesis lets only this kind of exception through."""


def draw_ahead(tests: Iterable[Any], sources: Iterable[Source]) -> None:
    """Run the strategies of those tests that are `@given`, and none of their bodies.

    No code of the sources may run here. What it remembered would hide a mutant.
    """
    path_of = source_path_of(sources)

    def watch(frame: FrameType, *_: object) -> None:
        if path_of(frame.f_code.co_filename):
            raise _EntersTheSource

    for test in dict.fromkeys(x for x in tests if hasattr(x, "hypothesis")):
        body, tracer = test.hypothesis.inner_test, sys.gettrace()
        # With the body's name and text it gets the body's seed, and so the same examples.
        test.hypothesis.inner_test = wraps(body)(lambda *_, **__: None)
        unused = dict.fromkeys(signature_of(test).parameters)
        sys.settrace(watch)
        try:
            with suppress(Exception, TooLong, _EntersTheSource):
                within_time(_MOST_SECONDS, partial(test, **unused))
        finally:
            sys.settrace(tracer)
            test.hypothesis.inner_test = body
