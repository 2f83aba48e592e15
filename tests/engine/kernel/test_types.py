"""Forgeries that rest on a type or on a spelling. None cites anything."""

import enum
from collections.abc import Callable
from dataclasses import dataclass
from itertools import product
from typing import Generic, TypeVar

import pytest

from laws._engine.kernel import formulas
from laws._engine.kernel.certificate import (
    Consequence,
    Define,
    Instance,
    InvalidCertificate,
    Recall,
    Theorem,
    TheoremCase,
)
from laws._engine.kernel.checking import check
from laws._engine.kernel.formulas import AXIOMS, closed
from laws._engine.kernel.ledger import Ledger, LedgerEntry
from laws._engine.logic import terms
from laws._engine.logic.datatypes import class_type
from laws._engine.logic.definitions import Definition
from laws._engine.logic.solver import SolverLimits
from laws._engine.logic.symbols import Field, Function, Number, TypeVariable, Variable
from laws._engine.logic.terms import BOOL, FALSE, INT, NONE, ONE, TRUE, ZERO, Term, Type, equals
from model import Stream

pytest.importorskip("z3")

T, U = terms.type_variable("T"), terms.type_variable("U")
Element = TypeVar("Element")


def so(formula, *premises):
    return Consequence(
        formula, [(x, 1) for x in premises], [SolverLimits(10**6, 1000, by_models=True)]
    )


def theorem(claim, *steps):
    return Theorem(TRUE, claim, [TheoremCase(steps or [so(claim)])], exported=True)


def has_one_value(kind):
    """It is true where the type is None, and false where it is int."""
    return equals(Term("succ", (ZERO,), kind), Term("succ", (ONE,), kind))


def f(*args, kind=BOOL):
    return Term(Function("f"), args, kind)


def defining(call, body, safe=TRUE):
    return Define(Definition("f", call, body, safe))


def about_all(kind):
    x = terms.variable("x", kind)
    return [theorem(equals(x, x))]


@dataclass
class Russell:
    holds: Callable[["Russell"], bool]


@dataclass
class Endless:
    rest: "Endless"


@dataclass
class Judge(Generic[Element]):
    passes: Callable[[Element], bool]


@dataclass
class Wrapped:
    judge: "Judge[Wrapped]"


@dataclass
class Flood:
    more: "Stream[Flood]"


@dataclass
class Branching:
    child: "Callable[[int], Branching | None]"


class Nothing(enum.Enum):
    pass


def of_two(left, right):
    return f(terms.variable("x", left), terms.variable("y", right))


def at_a_bad_type():
    fact = AXIOMS["length_nil"]
    return [theorem(TRUE, Recall(fact, {T: class_type(Endless)}))]


def two_spellings():
    x, y = (Term(Variable("x", mark), (), INT) for mark in (1, "1"))
    fact = closed(equals(x, y))
    steps = Recall(fact), Instance(fact, {x: ZERO, y: ONE}), so(FALSE, equals(ZERO, ONE))
    return [theorem(equals(x, y)), theorem(FALSE, *steps)]


FORGED = {
    "a hidden type": ("do not show", lambda: [defining(f(), has_one_value(T))]),
    "a type that only the result shows": (
        "do not show",
        lambda: [defining(f(kind=terms.list_of(T)), terms.nil(T), has_one_value(T))],
    ),
    "one text at two types": (
        "two meanings",
        lambda: [defining(f(), has_one_value(each)) for each in (NONE, INT)],
    ),
    "two definitions that meet at one type": (
        "two meanings",
        lambda: [
            defining(of_two(T, INT), has_one_value(T)),
            defining(of_two(NONE, U), has_one_value(U)),
        ],
    ),
    "a union with a variable": ("not well formed", lambda: about_all(Type("union", (NONE, T)))),
    "a union with a member twice": ("well formed", lambda: about_all(Type("union", (INT, INT)))),
    "a type that is spelt as another": ("not well formed", lambda: about_all(Type("'T"))),
    "an int with an argument": ("not well formed", lambda: about_all(Type("int", (T,)))),
    "a function of itself": ("function of itself", lambda: about_all(class_type(Russell))),
    "the same, inside another class": ("of itself", lambda: about_all(class_type(Wrapped))),
    "a record with no values": ("no values", lambda: about_all(class_type(Endless))),
    "the same, through a stream": ("no values", lambda: about_all(class_type(Flood))),
    "an enum with no members": ("no values", lambda: about_all(class_type(Nothing))),
    "a fact at a type with no values": ("no values", at_a_bad_type),
    "two variables with one spelling": ("does not confirm", two_spellings),
}


@pytest.mark.parametrize("name", FORGED)
def test_a_forgery_is_rejected(name):
    reason, forge = FORGED[name]
    with pytest.raises(InvalidCertificate, match=reason):
        check([theorem(TRUE), *forge()])


def test_a_record_may_be_what_its_function_gives():
    assert check(about_all(class_type(Branching))).theorems


def test_the_ledger_tells_definitions_apart_by_the_types_inside_them():
    ours, theirs = (defining(f(), has_one_value(each)) for each in (NONE, INT))
    fact = formulas.equations(ours)[0]
    ledger = Ledger([], [check([theorem(TRUE), ours, theorem(f(), Recall(fact), so(f(), fact))])])
    assert [ledger.proves(LedgerEntry(f(), [x.definition])) for x in (ours, theirs)] == [
        True,
        False,
    ]


def test_no_two_symbols_or_types_share_a_spelling():
    parts = ["", "a", "a.", ".a", "a.b", "1", 1, True, "a:1", "%46;", "%int;1", "a, 'b", "a[b]"]
    symbols = [kind(*x) for kind in (Variable, Field) for x in product(parts, repeat=2)]
    symbols += map(Number, parts)
    assert len(set(map(str, symbols))) == len(symbols)
    names = [Type(TypeVariable(each)) for each in (*parts, "b")]
    kinds = [Type("fixed", x) for n in (1, 2) for x in product(names, repeat=n)]
    assert len(set(map(str, kinds))) == len(kinds)
