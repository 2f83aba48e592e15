"""Have coverage.py look away for a while."""

import sys
from contextlib import contextmanager

import coverage


@contextmanager
def untraced(wanted=True):
    tracer = sys.gettrace()
    if wanted and coverage.Coverage.current():
        sys.settrace(None)
    try:
        yield
    finally:
        sys.settrace(tracer)  # a test that overflows the stack loses it too
