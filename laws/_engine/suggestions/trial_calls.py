"""Try each function alone, to see whether equations can speak of it at all."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from random import Random
from typing import Any, NamedTuple

from laws._engine.inputs.containers import Lists
from laws._engine.inputs.fingerprints import fingerprint, settled
from laws._engine.inputs.from_shapes import SpaceBuilder
from laws._engine.inputs.functions import letters
from laws._engine.inputs.spaces import InvalidValue, Numbers, Space
from laws._engine.inputs.variants import snapshot
from laws._engine.language import shapes
from laws._engine.language.domains import LARGEST_NAT
from laws._engine.language.shapes import Shape
from laws._engine.processes.fork import JobLimits, Send, answers
from laws._engine.processes.limits import TooLong, within_time

from .signature import Signature, SourceFunction

NATURAL = shapes.Integer(0, None, LARGEST_NAT)
CALL_SECONDS, MEMORY = 0.2, 2**30
_TRIES, _MOST_HANGS, _ORDER = 60, 3, 5


@dataclass
class TrialFindings:
    passed_over: dict[str, str] = field(default_factory=dict)
    doubling: set[str] = field(default_factory=set)  # Their results double as an argument grows.
    needs_naturals: bool = False
    # This says how often each function raised or hung.
    failures: list[int] = field(default_factory=list)


class _Behaviour(NamedTuple):
    fault: str | None
    only_naturals: bool = False
    doubles: bool = False
    failures: int = _TRIES


def values_of(shape: Shape) -> Space:
    return SpaceBuilder({}, _ORDER).read(shape)


def some_value(space: Space, scale: int, rng: Random) -> Any:
    for _ in range(50):
        try:
            return space.value(space.pick(scale, rng), letters())
        except InvalidValue:
            continue
    raise InvalidValue


def _result(function: Any, given: Sequence[Any]) -> Any:
    return settled(function(*given))


def _fault(function: Any, arguments: Sequence[Shape]) -> tuple[str | None, int]:
    """Return what rules a function out, if anything does, and on how many inputs it raised."""
    rng, raised, hangs = Random(0), 0, 0
    for n in range(_TRIES):
        outcomes = []
        try:
            values = tuple(some_value(values_of(each), 1 + n % 5, rng) for each in arguments)
            for given in (snapshot(values), snapshot(values)):
                call = partial(_result, function, given)
                outcomes.append(fingerprint(within_time(CALL_SECONDS, call)))
                if fingerprint(given) != fingerprint(values):
                    return "it changes its arguments", raised
        except (TooLong, RecursionError, MemoryError):
            if (hangs := hangs + 1) >= _MOST_HANGS:
                return "it does not always finish", _TRIES
        except (Exception, SystemExit):
            raised += 1
        if len(set(outcomes)) > 1:
            return "it gives different results for the same arguments", raised
    return "it raises on every input tried" if raised == _TRIES else None, raised + hangs


def _doubles(function: Any, arguments: Sequence[Shape]) -> bool:
    def result_at(size: int) -> int:
        spaces = [SpaceBuilder({}, size).read(each) for each in arguments]
        given = [
            x.of_length(size, 1, Random(0))
            if isinstance(x, Lists) and not x.build
            else size
            if isinstance(x, Numbers)
            else x.value(x.least(), letters())
            for x in spaces
        ]
        return len(function(*given))

    try:
        return within_time(CALL_SECONDS, lambda: result_at(12) > 8 * result_at(8) > 0)
    except (TooLong, Exception):
        return False


def _try_function(signature: Signature, index: int, send: Send) -> None:
    symbol = signature.symbols[index]
    arguments = [signature.held[each] for each in symbol.arguments]
    fault, raised = _fault(symbol.function, arguments)
    natural = [NATURAL if each == shapes.Integer() else each for each in arguments]
    fewer, fewer_raised = (
        _fault(symbol.function, natural) if raised and natural != arguments else (fault, raised)
    )
    only_naturals = fewer is None and 2 * fewer_raised < raised
    fault, raised = (fewer, fewer_raised) if only_naturals else (fault, raised)
    doubles = _doubles(symbol.function, natural)
    send(_Behaviour(fault, only_naturals, doubles, _TRIES if fault else raised))


def try_each(signature: Signature) -> TrialFindings:
    """Call each function on some inputs, in a process of its own."""
    names, found = [each.name for each in signature.functions], TrialFindings()
    jobs = [partial(_try_function, signature, index) for index in range(len(names))]
    for name, (behaviour, refusal) in zip(names, answers(jobs, JobLimits(MEMORY, 5)), strict=True):
        if refusal or not behaviour:
            behaviour = _Behaviour(f"it {refusal or 'hangs, or ends its process'}")
        if behaviour.fault:
            found.passed_over[name] = behaviour.fault
        found.failures.append(behaviour.failures)
        found.needs_naturals |= behaviour.only_naturals
        if behaviour.doubles:
            found.doubling.add(name)
    return found


def with_safe_defaults(functions: Sequence[SourceFunction]) -> list[SourceFunction]:
    """Leave parameters at their defaults, where other values make a function hang or raise.

    Another function with the same parameter and default keeps to it too, so that they still agree.
    """
    ways = [x.at_defaults(n) for x in functions if x.defaults for n in range(len(x.defaults) + 1)]
    failures = list(zip(ways, try_each(Signature(ways)).failures, strict=True))
    left = set[tuple[str, str]]()
    for each in (x for x in functions if x.defaults):
        best, _ = min((x for x in failures if x[0].name == each.name), key=lambda x: x[1])
        left.update(each.defaults[len(best.defaults) :])

    def count(defaults: Sequence[tuple[str, str]]) -> int:
        return next((len(defaults) - n for n, x in enumerate(defaults) if x in left), 0)

    return [each.at_defaults(count(each.defaults)) for each in functions]
