"""Have coverage.py look away from pytest's own work, and from tests that are marked `untraced`."""

import sys
from contextlib import contextmanager

import coverage
import pytest

_TRACER = pytest.StashKey()


@contextmanager
def _traced_by(tracer):
    before = sys.gettrace()
    if coverage.Coverage.current():
        sys.settrace(tracer)
    try:
        yield
    finally:
        sys.settrace(before)  # a test that overflows the stack loses it too


def untraced():
    return _traced_by(None)


def _as_marked(node):
    return _traced_by(None if node.get_closest_marker("untraced") else node.session.stash[_TRACER])


@pytest.hookimpl(wrapper=True)
def pytest_runtestloop(session):
    session.stash[_TRACER] = sys.gettrace()
    with untraced():
        return (yield)


@pytest.hookimpl(wrapper=True)
def pytest_fixture_setup(request):
    with _as_marked(request.node):
        return (yield)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item):
    with _as_marked(item):
        return (yield)
