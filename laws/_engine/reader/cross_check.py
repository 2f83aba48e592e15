"""Before a law counts as proved, its formula must agree with Python on concrete cases."""

import warnings
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from random import Random
from typing import Any

from hypothesis.errors import UnsatisfiedAssumption

from laws._engine.language.claims import Equation
from laws._engine.language.equality import same, streams_by_elements
from laws._engine.language.subject import subject
from laws._engine.logic import terms
from laws._engine.logic.datatypes import CLAIM, CLASSES
from laws._engine.logic.definitions import Definition
from laws._engine.logic.evaluation import CARRIER, Evaluator, from_python, random_value, to_python

from .formulas import Formula
from .scopes import THE_MODEL, Closure, Domain
from .state import Probe, Typed

_CASES, _TRIES, _CALLS_OF_ONE = 12, 60, 3
_FUEL = 3000


def _in_python(value: Any) -> Any:
    """Return the Python value for an argument that is not a term."""
    if isinstance(value, Domain):
        return tuple(
            CLASSES.get(value.type.name, (False, True) if value.type == terms.BOOL else CARRIER)
        )
    return (
        subject().model()
        if value is THE_MODEL
        else value.function
        if isinstance(value, Closure)
        else value
    )


def _cases(probe: Probe, evaluator: Evaluator) -> Iterator[tuple[dict[str, Any], list[Any]]]:
    """Yield arguments on which the formula says that the call returns, and what it says it
    gives.
    """
    typed = {name: each for name, each in probe.arguments.items() if type(each) is Typed}
    parts = [each.term for each in (*typed.values(), probe.result, *probe.sides)]
    variables = list(
        terms.variables_of(terms.Term("all", (probe.path, probe.safe, *parts), terms.BOOL))
    )
    applies = evaluator.function(terms.conjunction([probe.path, probe.safe]), variables, _FUEL)
    values = [evaluator.function(each, variables, _FUEL) for each in parts]
    rng, found = Random(0), 0
    for n in range(_TRIES if variables else 1):
        given = [
            random_value(v.type, rng, 1 + n % 4, natural=v.natural or n % 3 > 0) for v in variables
        ]
        with suppress(Exception):  # too long, or a part that is computed sooner than Python would
            if found < _CASES and applies(*given):
                results = [each(*given) for each in values]
                arguments = {
                    name: to_python(x, typed[name].type)
                    for name, x in zip(typed, results, strict=False)
                }
                found += 1
                yield arguments, results[len(typed) :]


def _agrees(probe: Probe, arguments: dict[str, Any], expected: list[Any], is_law: bool) -> bool:
    given = {name: arguments.get(name, _in_python(each)) for name, each in probe.arguments.items()}
    code = probe.function.__code__
    positional = [given.pop(name) for name in code.co_varnames[: code.co_argcount]]
    try:
        result = probe.function(*positional, **given)
    except (RecursionError, MemoryError):
        return True
    except (AssertionError, UnsatisfiedAssumption) as error:
        return is_law and expected[0] == isinstance(error, UnsatisfiedAssumption)
    found = [
        from_python(result is None or result, CLAIM)
        if is_law
        else from_python(result, probe.result.type)
    ]
    if type(result) is Equation and probe.sides and is_law:
        with suppress(TypeError):  # the formula may speak of another claim in the law
            sides = [*map(from_python, (result.left, result.right), (x.type for x in probe.sides))]
            found += sides
    return all(map(same, found, expected))


def disagreement(formula: Formula, equations: Sequence[Definition]) -> str | None:
    """Return a function, or the law itself, that the formula is wrong about."""
    evaluator, seen = Evaluator(equations, formula.bounds), Counter[Any]()
    with warnings.catch_warnings(action="ignore"), streams_by_elements():
        for probe in formula.probes:
            seen[probe.function] += 1
            is_law = probe is formula.probes[-1]
            made_up = any(
                isinstance(x, Closure) and not x.function for x in probe.arguments.values()
            )
            if made_up or (seen[probe.function] > _CALLS_OF_ONE and not is_law):
                continue
            for arguments, expected in _cases(probe, evaluator):
                try:
                    agrees = _agrees(probe, arguments, expected, is_law)
                except Exception:
                    agrees = False
                if not agrees:
                    shown = ", ".join(f"{name}={value!r}" for name, value in arguments.items())
                    return f"{probe.function.__name__}({shown})"
    return None
