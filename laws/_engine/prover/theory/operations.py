"""Python's own operations as terms, for the formulas that the search makes up."""

from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import Any

from laws._engine.logic import definitions, terms
from laws._engine.logic.definitions import Definition
from laws._engine.logic.symbols import FIRST, REST, Function, Op
from laws._engine.logic.terms import INT, Term, Type, Unsupported
from laws._engine.reader import prelude
from laws._engine.reader.formulas import Run, used_definitions
from laws._engine.reader.functions import from_prelude

INTS = terms.list_of(INT)
_INDEX = terms.variable("i", INT, "place")
# The identity. The solver tries a fact about every index of a list at each number so marked.
MARK = Definition("place", Term(Function("mark"), (_INDEX,), INT), _INDEX)


def _count(xs: tuple[Any, ...], x: Any) -> int:
    return xs.count(x)


def _has(xs: tuple[Any, ...], x: Any) -> bool:
    return x in xs


def prefixes(xs: tuple[Any, ...]) -> tuple[Any, ...]:
    return ((), *[(xs[0], *ys) for ys in prefixes(xs[1:])]) if xs else (xs,)


def suffixes(xs: tuple[Any, ...]) -> tuple[Any, ...]:
    return (xs, *suffixes(xs[1:])) if xs else (xs,)


def at_most(xs: tuple[Any, ...], bound: int) -> bool:
    return all(x <= bound for x in xs)


def at_least(xs: tuple[Any, ...], bound: int) -> bool:
    return all(bound <= x for x in xs)


# Those that the search may call, each with some types that it takes.
_OPERATIONS: dict[Callable[..., Any], tuple[Type, ...]] = {
    **dict.fromkeys((prelude.front, prelude.last, prelude.backwards, prefixes, suffixes), (INTS,)),
    **dict.fromkeys((prelude.nth, prelude.repeated, _count, _has, at_most, at_least), (INTS, INT)),
    prelude.power: (INT, INT),
    **dict.fromkeys((prelude.take, prelude.drop, prelude.numbered), (INT, INTS)),
    prelude.pairs: (INTS, INTS),
    prelude.updated: (INTS, INT, INT),
}


@cache
def _template(
    function: Callable[..., Any], kinds: tuple[Type, ...]
) -> tuple[Term, list[Term], tuple[Definition, ...]]:
    run = Run({})
    given = [terms.variable("x", kind, f"operand{n}") for n, kind in enumerate(kinds)]
    call = run.finish(from_prelude(run, function, *given))
    return call, given, used_definitions(run, [call])


@cache
def symbol(function: Callable[..., Any], *kinds: Type) -> Op:
    return _template(function, kinds or _OPERATIONS[function])[0].op


@cache
def _needed_by(claim: Term) -> list[Definition]:
    functions, found = {symbol(each): each for each in _OPERATIONS}, list[Definition]()
    for call in terms.parts_in(claim):
        found += [MARK] if call.op == MARK.call.op else []
        if function := functions.get(call.op):
            with suppress(Unsupported):  # A user's own function may have the same shape.
                found += _template(function, tuple(each.type for each in call.args))[2]
    return found


def needed_by(*claims: Term) -> list[Definition]:
    """Return the definitions of the operations in some claims, at their types there."""
    return [x for each in claims for x in _needed_by(each)]


@cache
def functions_in(term: Term) -> frozenset[Op]:
    calls = filter(terms.is_function, terms.subterms(term))
    return frozenset(definitions.called(each.op) for each in calls)


def called(function: Callable[..., Any], *arguments: Term) -> Term:
    call, given, _ = _template(function, tuple(each.type for each in arguments))
    return terms.substitute(call, dict(zip(given, arguments, strict=True)))


def first_of(xs: Term) -> Term:
    return Term(FIRST, (xs,), xs.type.args[0])


def rest_of(xs: Term) -> Term:
    return Term(REST, (xs,), xs.type)


def all_but_first(xs: Term) -> Term:
    """Return `xs[1:]` as the reader writes it. An empty list has no rest, so it is a choice."""
    return terms.choice(terms.made_by("cons", xs), rest_of(xs), xs)


def is_a_slice(term: Term) -> bool:
    return term.op == "ite" and term == all_but_first(term.args[2])


def marked(i: Term) -> Term:
    return MARK.call.over([i])


def nth(xs: Term, i: Term) -> Term:
    return called(prelude.nth, xs, i)


def take(n: Term, xs: Term) -> Term:
    return called(prelude.take, n, xs)


def drop(n: Term, xs: Term) -> Term:
    return called(prelude.drop, n, xs)


def count(xs: Term, x: Term) -> Term:
    return called(_count, xs, x)


def has(xs: Term, x: Term) -> Term:
    return called(_has, xs, x)


def unwrapped(index: Term) -> Term:
    """Return `i` from what `xs[i]` makes of it to allow for a negative one."""
    match index:
        case Term("ite", (test, _, i)) if test == terms.arithmetic("<", i, terms.ZERO):
            return i
    return index


def within(low: Term, i: Term, high: Term) -> Term:
    return terms.conjunction([terms.arithmetic("<=", low, i), terms.arithmetic("<", i, high)])


def plus(n: Term, more: int) -> Term:
    if n.value is not None or not more:
        return n if n.value is None else terms.number(n.value + more)
    return terms.arithmetic("+" if more > 0 else "-", n, terms.number(abs(more)))


def is_nth(term: Term) -> bool:
    return term.op == symbol(prelude.nth)
