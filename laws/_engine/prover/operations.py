"""Python's own operations as terms, for the formulas that the search makes up."""

from collections.abc import Callable
from functools import cache
from typing import Any

from laws._engine.logic import terms
from laws._engine.logic.definitions import Definition
from laws._engine.logic.symbols import FIRST, REST, Function, Op
from laws._engine.logic.terms import INT, Term, Type
from laws._engine.reader import prelude
from laws._engine.reader.formulas import used_definitions
from laws._engine.reader.functions import from_prelude
from laws._engine.reader.state import State

_PLACE = terms.variable("i", INT, "place")
# The identity. The solver tries a fact about every place of a list at each number so marked.
MARK = Definition("place", Term(Function("mark"), (_PLACE,), INT), _PLACE)

# What each call that was made here needs, by its signature.
NEEDS: dict[tuple[Op, Type], tuple[Definition, ...]] = {terms.signature(MARK.call): (MARK,)}


@cache
def _template(function: Callable[..., Any], kinds: tuple[Type, ...]) -> tuple[Term, list[Term]]:
    run = State({})
    given = [terms.variable("x", kind, f"operand{n}") for n, kind in enumerate(kinds)]
    call = run.finish(from_prelude(run, function, *given))
    NEEDS[terms.signature(call)] = used_definitions(run, [call])
    return call, given


def needed_by(*claims: Term) -> list[Definition]:
    """Return the definitions of the calls that the search has made up."""
    calls = dict.fromkeys(terms.signature(x) for each in claims for x in terms.subterms(each))
    found = [x for each in calls for x in NEEDS.get(each, ())]
    return list(dict.fromkeys(found))


def called(function: Callable[..., Any], *arguments: Term) -> Term:
    call, given = _template(function, tuple(each.type for each in arguments))
    return terms.substitute(call, dict(zip(given, arguments, strict=True)))


def first_of(xs: Term) -> Term:
    return Term(FIRST, (xs,), xs.type.args[0])


def rest_of(xs: Term) -> Term:
    return Term(REST, (xs,), xs.type)


def marked(i: Term) -> Term:
    return MARK.call.over([i])


def nth(xs: Term, i: Term) -> Term:
    return called(prelude.nth, xs, i)


def take(n: Term, xs: Term) -> Term:
    return called(prelude.take, n, xs)


def drop(n: Term, xs: Term) -> Term:
    return called(prelude.drop, n, xs)


def _count(xs: tuple[Any, ...], x: Any) -> int:
    return xs.count(x)


def _has(xs: tuple[Any, ...], x: Any) -> bool:
    return x in xs


def count(xs: Term, x: Term) -> Term:
    return called(_count, xs, x)


def has(xs: Term, x: Term) -> Term:
    return called(_has, xs, x)


def unwrapped(index: Term) -> Term:
    """Return `i` from what `xs[i]` makes of it to allow for a negative one."""
    wraps = index.op == "ite" and index.args[0] == terms.arithmetic("<", index.args[2], terms.ZERO)
    return index.args[2] if wraps else index


def within(low: Term, i: Term, high: Term) -> Term:
    return terms.conjunction([terms.arithmetic("<=", low, i), terms.arithmetic("<", i, high)])


def plus(n: Term, more: int) -> Term:
    if n.value is not None or not more:
        return n if n.value is None else terms.number(n.value + more)
    return terms.arithmetic("+" if more > 0 else "-", n, terms.number(abs(more)))


@cache
def symbol(function: Callable[..., Any], *kinds: Type) -> Op:
    return _template(function, kinds)[0].op


INTS = terms.list_of(INT)


def is_nth(term: Term) -> bool:
    return term.op == symbol(prelude.nth, INTS, INT)
