"""Hunt the false laws of bugs.py on several seeds, here and with plain `@given`. Prints JSON."""

import json
import time
from contextlib import suppress
from dataclasses import is_dataclass
from typing import Annotated, get_args, get_origin

import bugs
import everyday_bugs
from hypothesis import HealthCheck, assume, given, seed, settings
from hypothesis import strategies as st
from hypothesis.errors import Unsatisfiable

from laws import Model, UpTo
from laws._engine.checker.hypothesis_settings import SearchOptions
from laws._engine.checker.profiles import PROFILES
from laws._engine.checker.verdict import check
from laws._engine.language.loading import laws_of

SEEDS = range(5)
LAWS = [getattr(bugs, name) for name in bugs.SMALLEST]


def strategy(hint):
    if get_origin(hint) is Annotated:
        limits = [mark.limit for mark in get_args(hint) if isinstance(mark, UpTo)]
        return st.integers(0, min(limits, default=None))
    return (
        st.lists(strategy(*get_args(hint)))
        if get_origin(hint) is list
        else st.from_type(hint or type(None))
    )


def plainly(law, number):
    @seed(number)
    @settings(deadline=None, database=None, suppress_health_check=list(HealthCheck))
    @given(st.fixed_dictionaries({name: strategy(hint) for name, hint in law.parameters.items()}))
    def run(case):
        assume(law.when is None or law.when(*(case[name] for name in law.premise_parameters)))
        assert law(**case)

    try:
        with suppress(Unsatisfiable):
            run()
    except (AssertionError, ValueError):
        return True
    return False


def size(value):
    if isinstance(value, str):
        return len(value) + sum(each != "0" for each in value)
    if isinstance(value, float):
        return int(repr(value) != "0.0")
    if isinstance(value, dict):
        return len(value) + sum(map(size, [*value, *value.values()]))
    if isinstance(value, list | set):
        return len(value) + sum(map(size, value))
    return 1 + sum(map(size, vars(value).values())) if is_dataclass(value) else abs(value or 0)


def size_of(result):
    names = vars(bugs) | {"Table": lambda rows: sum(map(abs, rows.values()))}
    return sum(size(eval(text, names)) for text in result.counterexample.values())


def timed(hunt, laws=LAWS):
    started = time.perf_counter()
    return [hunt(law, number) for law in laws for number in SEEDS], time.perf_counter() - started


def hunt(law, number):
    return check(law, Model(), PROFILES["default"], SearchOptions(number))


def main():
    ours, seconds = timed(hunt)
    refuted = [each for each in ours if each.status == "refuted"]
    smallest = [x for x in refuted if size_of(x) == bugs.SMALLEST[x.name]]
    theirs, their_seconds = timed(plainly)
    found = {"ours": (len(refuted), len(smallest), seconds), "given": (sum(theirs), their_seconds)}
    everyday = laws_of(everyday_bugs)
    checked, seconds = timed(hunt, everyday)
    theirs, their_seconds = timed(plainly, everyday)
    caught = sum(each.counterexample is not None for each in checked)
    found["everyday"] = caught, sum(theirs), len(checked), seconds
    print(json.dumps(found | {"tries": len(ours)}))


if __name__ == "__main__":
    main()
