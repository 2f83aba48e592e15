"""Compare what the reader makes of a function with what Python does, exceptions included."""

import traceback
import warnings
from collections import Counter
from itertools import count, product

from laws._engine.language.library import load
from laws._engine.logic import terms
from laws._engine.logic.definitions import Definition, finishes
from laws._engine.logic.evaluation import Evaluator, OutOfFuel, from_python
from laws._engine.logic.terms import INT, Unsupported
from laws._engine.processes.fork import JobLimits, answers
from laws._engine.reader.formulas import formula_of

from .grammar import HEADER

_LAW = """
def boxed_{0}(n, k, xs):
    return [{0}(n, k, xs)]
@law
def law_{0}(n: int, k: int, xs: list[int]):
    found = boxed_{0}(n, k, xs)
    return equal(found, found)
"""
_LISTS = ([], [0], [1, 0], [2, -1, 2], [0, 1, 3, 1])
_HUGE = 10**30
INPUTS = list(product(range(-2, 4), range(-2, 4), _LISTS))
_EXTREMES = [(_HUGE, 1, [1, 0]), (-_HUGE, 0, []), (2, -_HUGE, [0]), (0, _HUGE, [-_HUGE, 1])]
_FUEL, _REACH = 3000, 150
_LIMITS = JobLimits(memory=2**30, seconds=3)
_files = count()


class _Evaluator(Evaluator):
    def _range(self, variable):
        """Try each integer that a loop over a range is likely to meet."""
        if variable.type == INT and variable.op not in self._bounds:
            return list(range(0 if variable.natural else -_REACH, _REACH))
        return super()._range(variable)


def _compared(python, kind, safe, value, given):
    """Return how Python and the formula compare on one input. Capitals are for a finding."""
    n, k, xs = given
    try:
        expected = value(n, k, tuple(xs)) if safe(n, k, tuple(xs)) else None
    except (OutOfFuel, RecursionError):
        return "too long"
    except Exception:  # logic leaves open what a field of the wrong constructor is
        return "the formula leaves it open"
    if expected is None and given in _EXTREMES:
        return "too long"  # for Python, perhaps
    try:
        found = python(n, k, list(xs))
    except (RecursionError, MemoryError):
        return "too long"
    except Exception as error:
        if "too large to convert" in str(error) or "too many items" in str(error):
            return "too long"  # a range that does not fit in memory
        return "both raise" if expected is None else f"ONLY PYTHON RAISES {error!r}"
    if expected is None:
        return "only the formula may raise"
    try:
        alike = from_python(found, kind) == expected
    except TypeError:
        alike = False
    return "same value" if alike else f"PYTHON GIVES {found!r}, THE FORMULA {expected!r}"


def _refusal(law):
    try:
        formula_of(law)
    except Unsupported as refusal:
        return f"THE READER FAILS: {refusal}" if "this law (" in str(refusal) else "refused"
    return None


def _outcomes(law):
    formula = formula_of(law)
    python = law.function.__globals__[law.name.replace("law_", "boxed_")]
    # There is no probe of a call that always raises.
    results = (each.result for each in formula.probes if each.function is python)
    term, kind = next(results, (terms.TRUE, terms.NONE))
    returning = [
        Definition(x.name, finishes(x.call), x.safe)
        for x in formula.definitions
        if x.call.op != "apply"
    ]
    evaluator = _Evaluator([*formula.definitions, *returning], formula.bounds)
    safe, value = (
        evaluator.function(each, formula.goal.variables, _FUEL)
        for each in (formula.safety.conclusion, term)
    )
    yield "followed"
    # No quantifier is tried as far out as a huge input goes.
    for given in INPUTS + (_EXTREMES if terms.is_ground(formula.safety.conclusion) else []):
        outcome = _compared(python, kind, safe, value, given)
        yield f"{outcome} AT {given}" if is_finding(outcome) else outcome
        if is_finding(outcome):
            return


def is_finding(outcome):
    return outcome[0].isupper()


def laws_about(functions, folder, classes=""):
    """Return a law that calls each function. These are given as text, by their names."""
    path = folder / f"fuzzed_{next(_files)}.py"
    texts = (text + _LAW.format(name) for name, text in functions.items())
    path.write_text("".join([HEADER, classes, *texts]))
    with warnings.catch_warnings(action="ignore"):
        laws = {law.name: law for law in load([str(path)])}
    return [laws[f"law_{name}"] for name in functions]


def compare(functions, folder, classes=""):
    """Return the outcomes for each function. Each has a process, since it may run for ever."""

    def job(law):
        def run(send):
            warnings.simplefilter("ignore")
            outcomes = Counter()
            try:
                for each in _outcomes(law):
                    outcomes[each] += 1
            except MemoryError:
                outcomes["stopped"] += 1
            except Exception:
                outcomes[f"THE COMPARISON FAILS: {traceback.format_exc()}"] += 1
            send(outcomes)

        return run

    laws = laws_about(functions, folder, classes)
    refusals = {law: Counter([said]) for law in laws if (said := _refusal(law))}
    found = iter(answers([job(law) for law in laws if law not in refusals], _LIMITS))
    return [refusals.get(law) or next(found).value or Counter(stopped=1) for law in laws]
