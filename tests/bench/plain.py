"""The baseline: the catalogue as someone would test it with `@given` alone."""

import collections.abc
import os
from pathlib import Path
from typing import Annotated, Literal, TypeVar, get_args, get_origin

import pytest
from hypothesis import HealthCheck, assume, given, settings
from hypothesis import strategies as st

from laws import Model, Nat, UpTo
from laws._engine.language.domains import CARRIER, DEFAULT_ORDER, Natural
from laws._engine.language.library import library as catalogue
from laws._engine.language.values import Cycle
from model import Rot, Stream, Turn

MODEL = Model()


def concrete(hint):
    return (hint.__constraints__ or [Turn])[0] if isinstance(hint, TypeVar) else hint


def strategy(hint, limit=None):
    hint = concrete(hint)
    origin, args = get_origin(hint), get_args(hint)
    if hint is Model:
        return st.just(MODEL)
    if origin is Annotated:
        if CARRIER in args:
            return st.just(get_args(concrete(get_args(args[0])[0])))
        limits = [mark.limit for mark in args if isinstance(mark, UpTo)]
        limits += [mark.largest for mark in args if isinstance(mark, Natural)]
        return st.integers(0, min(limits)) if args[0] is int else strategy(args[0], min(limits))
    if origin is tuple and ... not in args:
        return st.tuples(*map(strategy, args))
    if origin is tuple:
        longest = limit or (DEFAULT_ORDER if args[0] is Rot else None)
        return st.lists(strategy(args[0]), max_size=longest).map(tuple)
    if origin is Stream or args[:1] == ([Nat],):  # the universal property needs `h` to repeat
        loops = st.lists(strategy(args[-1]), min_size=1, max_size=8).map(tuple)
        return loops.map(lambda loop: Cycle((), loop))
    if origin is collections.abc.Callable:
        return st.functions(like=lambda *args: None, returns=strategy(args[1]), pure=True)
    return st.sampled_from(args) if origin is Literal else st.from_type(hint)


@pytest.fixture(scope="session")
def evaluated():
    names = []
    yield names
    Path(os.environ["CASES_FILE"]).write_text(str(len(names)))


@pytest.mark.parametrize("law", catalogue(), ids=lambda law: law.name)
def test_plainly(law, evaluated):
    @settings(
        max_examples=100, deadline=None, database=None, suppress_health_check=list(HealthCheck)
    )
    @given(st.fixed_dictionaries({name: strategy(hint) for name, hint in law.parameters.items()}))
    def run(case):
        assume(law.when is None or law.when(*(case[name] for name in law.premise_parameters)))
        evaluated.append(law.name)
        assert law(**case)

    run()
