"""A formula computes what its Python does, and raises where that raises. No Z3 is needed."""

import re
from copy import deepcopy
from itertools import islice, product

import pytest

from laws import Model
from laws._engine.inputs.variants import variants_of
from laws._engine.logic.definitions import Definition, finishes
from laws._engine.logic.evaluation import Evaluator, from_python
from laws._engine.logic.terms import Unsupported, forall
from laws._engine.reader.formulas import formula_of

HELPERS = """
import operator
from annotated_types import Ge, Len, Predicate
from collections.abc import Callable, Sequence
from dataclasses import InitVar, dataclass, field, replace
from enum import Enum
from hypothesis import assume, strategies as st
from typing import Annotated, Literal, TypeVar
from laws import lists, naturals

class Coin(Enum):
    SMALL = 1
    LARGE = 5

@dataclass
class Box:
    size: int
    held: list[int] = field(default_factory=list)
    @property
    def room(self): return self.size - len(self.held)

@dataclass
class Lid:
    size: int

@dataclass
class Guarded:
    size: int
    def __setattr__(self, name, value): pass

@dataclass
class Seeded:
    seed: InitVar[int]

@dataclass
class Loose:
    value: TypeVar("T")

Tree = int | list["Tree"]
"""
INPUTS = [([*xs], n) for k in range(4) for xs in product((0, 2), repeat=k) for n in range(-3, 4)]
FUEL = 10_000


@pytest.fixture
def law_with(laws_in):
    def made(parameters, body, helper="pass"):
        indented = (f"\n{text}".replace("\n", "\n    ") for text in (helper, body))
        text = "def f(xs, n):{}\n@law\ndef subject({parameters}):{}"
        return laws_in(HELPERS + text.format(*indented, parameters=parameters))["subject"]

    return made


def evaluator_of(formula):
    returning = [Definition(x.name, finishes(x.call), x.safe) for x in formula.definitions]
    return Evaluator([*formula.definitions, *returning], formula.bounds)


def outcome(function, *arguments):
    try:
        return function(*deepcopy(arguments))
    except (ArithmeticError, AssertionError, AttributeError, LookupError, TypeError, ValueError):
        return "raises"


@pytest.mark.parametrize(
    "body",
    [
        "return (n << 2, n >> 1, n**3, 2**3, 1 << n)",
        "return (*divmod(7, n), operator.mul(n, 2), max(n, 1))",
        "return [*range(0, n, 2), *range(n, -3, -1), *range(3, n, -2)]",
        "return (n in range(-1, 2), n in xs, 0 < n in xs, (n > 0) + True)",
        "return (xs[n::-1], xs[:n:-2], xs[n:], xs[:n], xs[1:n:2])",
        "return (xs[n], xs.index(n), xs.count(n))",
        "return (len(xs) > 1, len(xs) <= 2, len(xs) == 2, xs != [], len(set(xs)))",
        "return ([*filter(None, xs)], [*filter(lambda x: x > n, xs)], [*map(abs, xs)])",
        "return (sum(xs), all(xs), any(xs), sorted(xs), tuple(xs), list() + xs.copy())",
        "return (max(xs), min(xs), [*enumerate(xs, n)], [*zip(xs, xs[1:])])",
        "return (n > 0) == 1 and (n > 1) < (n > 0)",
        "ys = [*xs]\nys.insert(0, n)\nys.reverse()\nys.extend(xs)\nreturn ys",
        "assert n != 1\nreturn n",
        "first, *middle, last = xs\nreturn (last, middle, first)",
        "return (Box(n).room, Box(n, xs).room, replace(Box(1, xs), size=n).size)",
        "return Box(n).missing() if n > 0 else n",
        "return Box(n).missing if n > 0 else n",
        "return (Coin.SMALL if n > 0 else Coin.LARGE).value",
        "match xs:\n    case []: return 0\n    case [x] | [0, x]: return x\n"
        "    case [_, *rest]: return sum(rest)\nreturn n",
        "match (n, 1):\n    case (a, b, c): return a\n    case (1 | 2, b): return b\nreturn 7",
        "match Box(n, xs) if n else Lid(n):\n    case Box(1, held): return len(held)\n"
        "    case Box(size=k) | Lid(k): return k\nreturn 9",
        "for x in xs:\n    if x > n:\n        return x\nreturn -1",
        "total = 0\nfor x in xs:\n    if x == n:\n        break\n    total += x + 1\nreturn total",
        "for x in xs:\n    raise ValueError\nreturn n",
        "found = None\nfor x in xs:\n    if x > n:\n        found = x\nreturn found",
        "k = 0\nwhile n > 0:\n    n, k = n // 2, k + 1\nreturn k",
        "ys = []\nfor x in xs:\n    if not x:\n        continue\n    ys.append(x // n)\nreturn ys",
        "return [x * y for x in xs if x for y in range(n)]",
        "return f(xs[1:], n - 1) + [xs[0] % n] if xs else []",
    ],
)
def test_a_function_is_read_as_it_runs(law_with, body):
    law = law_with("xs: list[int], n: int", "return equal(f(xs, n), f(xs, n))", body)
    formula = formula_of(law)
    value = formula.probes[-1].sides[0]
    returns, gives = (
        evaluator_of(formula).function(each, formula.goal.variables, FUEL)
        for each in (formula.safety.claim, value.term)
    )
    for xs, n in INPUTS:
        python = outcome(law.namespace["f"], xs, n)
        ours = gives(tuple(xs), n) if outcome(returns, tuple(xs), n) is True else "raises"
        assert ours == (python if python == "raises" else from_python(python, value.type)), (xs, n)


@pytest.mark.parametrize(
    ("body", "true_of"),
    [
        ("assume(n > 0)\nreturn n > 1", lambda n: n != 1),
        ("assert n < 2\nassert n > -2", lambda n: abs(n) < 2),
        ("return all(len(ts) != n for ts in lists(Turn, 2))", lambda n: n not in (0, 1, 2)),
    ],
)
def test_a_claim_is_read_as_it_is_meant(law_with, body, true_of):
    formula = formula_of(law_with("n: int", body))
    n, *others = formula.goal.variables
    claim = evaluator_of(formula).function(forall(others, formula.goal.claim), [n], FUEL)
    assert [claim(n) for n in range(-3, 4)] == [true_of(n) for n in range(-3, 4)]


@pytest.mark.parametrize(
    ("annotation", "outside"),
    [
        ("tuple[Nat, Literal[1, 2]]", (0, 3)),
        ("Annotated[list[Nat], Len(1, 2)]", [0, -1]),
        ("Annotated[int, Ge(2)] | None", 1),
        ("Literal[3, 4] | None", 5),
    ],
)
def test_bounds_leave_out_no_input_that_is_tested(law_with, annotation, outside):
    law = law_with(f"x: {annotation}", "return True")
    formula = formula_of(law)
    (x,), (variant,) = formula.goal.variables, variants_of(law.shapes, Model(), 4)
    within = evaluator_of(formula).function(formula.goal.premise, [x], FUEL)
    kind = formula.probes[-1].arguments["x"].type
    recipes = islice((each for size in range(5) for each in variant.level(size)), 40)
    assert {within(from_python(*variant.case(each), kind)) for each in recipes} == {True}
    assert not within(from_python(outside, kind))


@pytest.mark.parametrize(
    ("body", "reason"),
    [
        ("return 7**10**6", "so large a constant"),
        ("return n is n", "`is`, but for None"),
        ("return xs[::n]", "a slice whose step"),
        ("return [*range(0, 9, n)]", "a range whose step"),
        ("return isinstance(n, Sequence)", "isinstance with anything but plain classes"),
        ("return n > 0 or None", "between a bool and something else"),
        ("return n in xs == xs", "`in` in a chain"),
        ("return len(set([xs]))", "may have no hash"),
        ("return sorted(xs, key=abs)", "sorted with key="),
        ("return xs.index(n, 1)", "index with these arguments"),
        ("return xs if n else (n,)", "a mixture of the types"),
        ("return [*lists(Turn, 2)]", "outside all(...) and any(...)"),
        ("ys = [[n]]\nys[0][0] = 1\nreturn ys", "changing part of a value"),
        ("ys = [n]\nys.insert(1, n)\nreturn ys", "this way to change a list"),
        ("for x in xs:\n    pass\nelse:\n    n = 0\nreturn n", "a loop with `else`"),
        ("for x in xs:\n    n = [n]\nreturn n", "type"),
        ("match Box(n):\n    case Box(a, size=b): return a\nreturn n", "each of its fields once"),
        ("match n:\n    case {1: a}: return a\nreturn n", "line"),
        ("return Guarded(n)", "has its own __setattr__"),
    ],
)
def test_what_has_no_exact_reading_is_refused(law_with, body, reason):
    law = law_with("xs: list[int], n: int", "return equal(f(xs, n), f(xs, n))", body)
    with pytest.raises(Unsupported, match=re.escape(reason)):
        formula_of(law)


@pytest.mark.parametrize(
    ("annotation", "reason"),
    [
        ("float", "a value of type float"),
        ("Literal[b'a']", "a value of type bytes"),
        ("Sequence[int]", "an abstract container"),
        ("Annotated[int, st.integers()]", "a strategy of its own"),
        ("Annotated[int, Predicate(bool)]", "narrowed by a test"),
        ("Tree", "a recursive alias"),
        ("Seeded", "changes how it is constructed"),
        ("Loose", "not generic in"),
        ("Callable[[int, int], int]", "does not fit the function's type"),
    ],
)
def test_so_is_an_input_that_has_none(law_with, annotation, reason):
    with pytest.raises(Unsupported, match=reason):
        formula_of(law_with(f"x: {annotation}", "return x(1) == 1"))
