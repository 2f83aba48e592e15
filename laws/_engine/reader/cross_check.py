"""Before a law counts as proved, its formula must agree with Python on concrete cases.

The cases are small random values, values that take each branch of the formula, the code's own
constants with their neighbours, and huge integers. A subclass is a member of its base's union.
"""

import inspect
import re
import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import filterfalse, islice
from random import Random
from typing import Any

from hypothesis.errors import UnsatisfiedAssumption

from laws._engine.inputs.constants import Constants
from laws._engine.language import extensions
from laws._engine.language.claims import Equation
from laws._engine.language.equality import same, streams_by_elements
from laws._engine.language.shapes import Provided
from laws._engine.logic import terms
from laws._engine.logic.datatypes import CLAIM, CLASSES, types_within
from laws._engine.logic.definitions import Definition
from laws._engine.logic.evaluation import CARRIER, Evaluator, from_python, random_value, to_python
from laws._engine.logic.terms import Term
from laws._engine.processes.fork import Job, Send

from .formulas import Formula
from .scopes import Closure, Domain, Group, OneShotIterator
from .state import Probe, Typed

_CASES, _TRIES, _CALLS_OF_ONE = 12, 60, 3
_FUEL = 3000
_HUGE = (2**31, -(2**31) - 1, 2**63, -(2**63) - 1, 10**30, -(10**30))

# Given some conditions and variables, it returns values that may meet them, or None.
Solve = Callable[[Sequence[Term], Sequence[Term]], Sequence[Any] | None]


def _in_python(value: Any) -> Any:
    """Return the Python value for an argument that is not a term."""
    if isinstance(value, Domain):
        return tuple(
            CLASSES.get(value.type.name, (False, True) if value.type == terms.BOOL else CARRIER)
        )
    if isinstance(value, Provided):
        return value.cls()
    return value.function if isinstance(value, Closure) else value


def _results(probe: Probe) -> list[Term]:
    return [each.term for each in (probe.result, *probe.sides)]


def _typed(probe: Probe) -> dict[str, Typed]:
    return {name: each for name, each in probe.arguments.items() if type(each) is Typed}


def _variables(probe: Probe) -> list[Term]:
    parts = probe.path, probe.safe, *(x.term for x in _typed(probe).values()), *_results(probe)
    return list(terms.variables_of(Term("all", parts, terms.BOOL)))


def _at_random(probe: Probe, numbers: Sequence[int] = ()) -> Iterator[list[Any]]:
    rng, variables = Random(0), _variables(probe)
    for n in range(_TRIES if variables else 1):
        yield [
            random_value(v.type, rng, 1 + n % 4, natural=v.natural or n % 3 > 0, numbers=numbers)
            for v in variables
        ]


def _branches(probe: Probe, equations: Sequence[Definition]) -> list[Term]:
    """Return the condition for each way through a call, and through one turn of its recursions."""
    bodies = {terms.signature(each.call): each for each in equations}

    def inside(whole: Term, guards: tuple[Term, ...], *, unfold: bool) -> Iterator[Term]:
        for part, before in terms.guarded_subterms(whole, guards):
            yield terms.conjunction(before)
            if unfold and (found := bodies.get(terms.signature(part))) and part.op != "apply":
                values = dict(zip(found.call.args, part.args, strict=True))
                yield from inside(terms.substitute(found.body, values), before, unfold=False)

    found = dict.fromkeys(inside(probe.result.term, (), unfold=True))
    # A branch may give the same value as the others, and show only in what must not raise.
    found |= dict.fromkeys(inside(probe.safe, (), unfold=False))
    own = set(_variables(probe))
    return [x for x in found if x != terms.TRUE and own.issuperset(terms.variables_of(x))]


def _untaken(
    probe: Probe, equations: Sequence[Definition], evaluator: Evaluator
) -> list[list[Term]]:
    """Return the conditions for each branch that the small random cases miss."""
    variables, inputs = _variables(probe), list(islice(_at_random(probe), _CASES))

    def is_taken(conditions: list[Term]) -> bool:
        takes = evaluator.function(terms.conjunction(conditions), variables, _FUEL)
        for given in inputs:
            with suppress(Exception):
                if takes(*given):
                    return True
        return False

    ways = ([probe.path, probe.safe, each] for each in _branches(probe, equations))
    return list(islice(filterfalse(is_taken, ways), _CASES))


def _cases(
    probe: Probe, evaluator: Evaluator, inputs: Iterable[Sequence[Any]]
) -> Iterator[tuple[dict[str, Any], list[Any]]]:
    """Yield arguments on which the formula says that the call returns, and what it then gives."""
    typed, variables = _typed(probe), _variables(probe)
    parts = [*(each.term for each in typed.values()), *_results(probe)]
    applies = evaluator.function(terms.conjunction([probe.path, probe.safe]), variables, _FUEL)
    values = [evaluator.function(each, variables, _FUEL) for each in parts]
    for given in inputs:
        # It may take too long, or compute a part sooner than Python would.
        with suppress(Exception):
            if applies(*given):
                results = [each(*given) for each in values]
                pairs = zip(typed, results, strict=False)
                yield {n: to_python(x, typed[n].type) for n, x in pairs}, results[len(typed) :]


def _agrees(probe: Probe, arguments: dict[str, Any], expected: list[Any], is_law: bool) -> bool:
    given = {name: arguments.get(name, _in_python(each)) for name, each in probe.arguments.items()}
    code = probe.function.__code__
    positional = [given.pop(name) for name in code.co_varnames[: code.co_argcount]]
    try:
        result = probe.function(*positional, **given)
        result = list(result) if inspect.isgeneratorfunction(probe.function) else result
    except (RecursionError, MemoryError):
        return True
    except OverflowError as error:  # A range too long to hold is a matter of memory too.
        return bool(re.search("too large to convert|too many items", str(error)))
    except (AssertionError, UnsatisfiedAssumption) as error:
        return is_law and expected[0] == isinstance(error, UnsatisfiedAssumption)
    found = [
        from_python(result is None or result, CLAIM)
        if is_law
        else from_python(result, probe.result.type)
    ]
    if type(result) is Equation and probe.sides and is_law:
        with suppress(TypeError):  # The formula may speak of another claim in the law.
            sides = [*map(from_python, (result.left, result.right), (x.type for x in probe.sides))]
            found += sides
    return all(map(same, found, expected))


def _is_made_up(value: Any) -> bool:
    """Whether an argument exists only in the reading. The call around it is compared instead."""
    return isinstance(value, OneShotIterator | Group) or (
        isinstance(value, Closure) and not value.function
    )


def _probes(formula: Formula) -> Iterator[Probe]:
    seen = Counter[Any]()
    for probe in formula.probes:
        seen[probe.function] += 1
        made_up = any(map(_is_made_up, probe.arguments.values()))
        if not made_up and (seen[probe.function] <= _CALLS_OF_ONE or probe is formula.probes[-1]):
            yield probe


def _wrong_call(
    probe: Probe, cases: Iterable[tuple[dict[str, Any], list[Any]]], *, is_law: bool
) -> str | None:
    with warnings.catch_warnings(action="ignore"), streams_by_elements():
        for arguments, expected in cases:
            try:
                agrees = _agrees(probe, arguments, expected, is_law)
            except Exception:  # Python raises where the formula says that it returns.
                agrees = False
            if not agrees:
                return ", ".join(f"{name}={value!r}" for name, value in arguments.items())
    return None


def wrong_on_small_inputs(probe: Probe, evaluator: Evaluator) -> str | None:
    """Return arguments on which a call gives something other than its formula says."""
    return _wrong_call(probe, _cases(probe, evaluator, _at_random(probe)), is_law=False)


def _first_wrong(
    formula: Formula, evaluator: Evaluator, inputs: Callable[[Probe], Iterable[Sequence[Any]]]
) -> str | None:
    for probe in _probes(formula):
        cases = islice(_cases(probe, evaluator, inputs(probe)), _CASES)
        if (shown := _wrong_call(probe, cases, is_law=probe is formula.probes[-1])) is not None:
            return f"{probe.function.__name__}({shown})"
    return None


def disagreement(
    formula: Formula,
    equations: Sequence[Definition],
    solve: Solve,
    within_limits: Callable[[Job], str | None] | None,
) -> str | None:
    """Return a call of a function, or of the law itself, that the formula is wrong about.

    A large input may take Python for ever, so those are tried only by way of `within_limits`.
    """
    evaluator = Evaluator(equations, formula.bounds)
    first_wrong = partial(_first_wrong, formula, evaluator)
    # Such a function may refuse a large number, which its clauses do not say.
    bounded = any(extensions.member(each).natural for each in formula.mentions)
    if (wrong := first_wrong(_at_random)) or bounded or not within_limits:
        return wrong
    untaken = {id(x): _untaken(x, equations, evaluator) for x in _probes(formula)}
    kinds = {k for x in _probes(formula) for v in _variables(x) for k in types_within(v.type)}

    def in_each_branch(probe: Probe) -> Iterator[Sequence[Any]]:
        return filter(None, (solve(each, _variables(probe)) for each in untaken[id(probe)]))

    def far_out(send: Send) -> None:
        pools = [Constants([formula.probes[-1].function]).of_type(int), _HUGE]
        ways = (partial(_at_random, numbers=each) for each in pools if each and terms.INT in kinds)
        send(next(filter(None, map(first_wrong, (in_each_branch, *ways))), None))

    return within_limits(far_out) if terms.INT in kinds or any(untaken.values()) else None
