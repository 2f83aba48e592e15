"""Make a long counterexample short. Hypothesis shrinks only what it generated itself."""

from collections.abc import Iterator
from typing import Any

from laws._inputs.labels import with_labels
from laws._inputs.spaces import Drawn, Lists, Numbers, Space
from laws._inputs.variants import Case, Variant

from .trial import Failure, Trial

_ATTEMPTS = 2000
_SHORT = 64


def _lesser(n: int) -> Iterator[int]:
    """Big steps first. Each keeps the parity or not in turn, since premises often ask for one."""
    step = n
    while step:
        yield from range(n - step, min(n - step + 2, n))
        step //= 2
    if n >= 2:
        yield n - 2


def _smaller(space: Space | Drawn, value: Any) -> Iterator[Any]:
    if isinstance(space, Numbers):
        yield from (n if value > 0 else -n for n in _lesser(abs(value)))
    elif isinstance(space, Lists):
        for n in _lesser(len(value)):
            yield value[:n]
            yield value[len(value) - n :]
        if len(value) <= _SHORT:
            yield from (value[:i] + value[i + 1 :] for i in range(len(value)))
        yield with_labels((next(iter(space.element.level(0))),)) * len(value)


def _neighbours(variant: Variant, case: Case) -> Iterator[Case]:
    for i, part in enumerate(variant.parts.values()):
        for value in _smaller(part, case[i]):
            if value != case[i]:
                yield (*case[:i], value, *case[i + 1 :])


def shrink(trial: Trial, variant: Variant, failure: Failure) -> Failure:
    candidates = _neighbours(variant, failure.case)
    for _ in range(_ATTEMPTS):
        case = next(candidates, None)
        if case is None:
            break
        if smaller := trial.retry(case):
            failure, candidates = smaller, _neighbours(variant, case)
    return failure
