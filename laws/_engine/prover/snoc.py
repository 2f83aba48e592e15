"""What induction from the right end of a list needs. These are proved like any other lemma."""

from functools import cache
from typing import TypeVar

from laws._engine.language.law import Law
from laws._engine.logic import terms
from laws._engine.logic.matching import instantiated
from laws._engine.logic.terms import Term
from laws._engine.reader.formulas import Formula, formula_of

T = TypeVar("T")

METHOD = "from the right"


def _a_list_ends_in_its_last(xs: tuple[T, ...]) -> bool:
    return not xs or xs[:-1] + (xs[-1],) == xs


def _appending_lengthens(xs: tuple[T, ...], x: T) -> bool:
    return len(xs) >= 0 and len(xs) < len(xs + (x,))


@cache
def lemmas() -> tuple[Formula, Formula]:
    return formula_of(Law(_a_list_ends_in_its_last)), formula_of(Law(_appending_lengthens))


def parts_of(xs: Term) -> tuple[Term, Term]:
    """Return all but the last element of a list, and that element."""
    goal = lemmas()[0].goal
    (whole,) = goal.variables
    front, single = next(x for x in terms.subterms(goal.claim) if x.op == "append").args
    values, types = {whole: xs}, {whole.type.args[0]: xs.type.args[0]}
    return instantiated(front, values, types), instantiated(single.args[0], values, types)
