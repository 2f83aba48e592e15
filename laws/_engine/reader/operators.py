"""Python's arithmetic, and `+` and `*` on lists."""

import ast
import re
import sys
from enum import Enum
from functools import partial, reduce
from typing import Any

from laws._engine.logic import datatypes, terms
from laws._engine.logic.datatypes import SEQUENCES
from laws._engine.logic.inference import retagged
from laws._engine.logic.plain_classes import ARITHMETIC
from laws._engine.logic.terms import ONE, ZERO, Term, Unsupported, arithmetic, number

from . import comparisons, functions, naturals, prelude, sequences, special_methods, tables
from .scopes import Domain
from .state import State

_EXACT = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*"}
_UNARY: dict[type, str] = {ast.USub: "__neg__", ast.UAdd: "__pos__", ast.Invert: "__invert__"}


def unary(run: State, op: ast.unaryop, value: Any) -> Term:
    if special_methods.has(run, name := _UNARY[type(op)], value):
        return special_methods.unary(run, name, value)
    if isinstance(op, ast.UAdd):
        return run.integer(value)
    return naturals.computed(
        run, "-", ZERO if isinstance(op, ast.USub) else number(-1), run.integer(value)
    )


def item(run: State, whole: Any, index: Any) -> Term:
    if special_methods.has(run, "__getitem__", whole):
        return special_methods.unary(run, "__getitem__", whole, index)
    return sequences.indexed(run, whole, index)


def binary(run: State, op: ast.operator, left: Any, right: Any, *, in_place: bool = False) -> Term:
    word = ARITHMETIC[type(op)]
    asked = {f"__{word}__": left, f"__i{word}__": left, f"__r{word}__": right}
    if any(special_methods.has(run, *each) for each in asked.items()):
        return special_methods.binary(run, op, left, right, in_place=in_place)
    left, right = run.plain(left), run.plain(right)
    listlike = [run.kind(each).name in (*SEQUENCES, "fixed") for each in (left, right)]
    if isinstance(op, ast.Add) and any(listlike):
        return terms.append(*run.alike([run.listed(left), run.listed(right)]))
    if isinstance(op, ast.Mult) and any(listlike):
        xs, n = (left, right) if listlike[0] else (right, left)
        xs = run.listed(xs)
        return retagged(
            functions.from_prelude(run, prelude.repeated, xs, _times(run, xs, n)), xs.type
        )
    if isinstance(op, ast.BitAnd | ast.BitOr | ast.BitXor):
        if run.kind(left) == run.kind(right) == terms.BOOL:
            return _on_bools(op, left, right)
        return _bitwise(run, op, run.expect(left, terms.INT), run.expect(right, terms.INT))
    left, right = run.integer(left), run.integer(right)
    if type(op) in _EXACT:
        return naturals.computed(run, _EXACT[type(op)], left, right)
    if isinstance(op, ast.FloorDiv | ast.Mod):
        return _divided(run, "div" if isinstance(op, ast.FloorDiv) else "mod", left, right)
    if isinstance(op, ast.Pow):
        return _power(run, left, right)
    if isinstance(op, ast.LShift | ast.RShift):
        scale = _power(run, number(2), right)
        return arithmetic("*" if isinstance(op, ast.LShift) else "div", left, scale)
    raise Unsupported(f"the operator `{'/' if isinstance(op, ast.Div) else '@'}`")


def _on_bools(op: ast.operator, left: Term, right: Term) -> Term:
    if isinstance(op, ast.BitXor):
        return terms.negation(terms.equals(left, right))
    return (terms.conjunction if isinstance(op, ast.BitAnd) else terms.disjunction)([left, right])


def _masked(n: Term, mask: int) -> Term:
    """Return `n & mask`, as a sum with a part for each run of ones in the mask."""
    if mask < 0:
        return arithmetic("-", n, _masked(n, ~mask))
    parts = []
    for ones in re.finditer("1+", f"{mask:b}"[::-1]):
        scale, width = number(2 ** ones.start()), number(2 ** len(ones[0]))
        bits = arithmetic("mod", n if scale == ONE else arithmetic("div", n, scale), width)
        parts.append(bits if scale == ONE else arithmetic("*", scale, bits))
    return reduce(partial(arithmetic, "+"), parts) if parts else ZERO


def _bitwise(run: State, op: ast.operator, left: Term, right: Term) -> Term:
    n, mask = (left, right) if left.value is None else (right, left)
    if mask.value is None:
        both = functions.from_prelude(run, prelude.common_bits, left, right)
    else:
        both = _masked(n, mask.value)
    if isinstance(op, ast.BitAnd):
        return both
    either = arithmetic("-", arithmetic("+", n, mask), both)
    return either if isinstance(op, ast.BitOr) else arithmetic("-", either, both)


def _times(run: State, xs: Term, value: Any) -> Term:
    """Return how often a list is repeated. Python wants that to fit a machine integer.

    More copies than that of a list with elements would pass the limit of memory, which proofs
    do not see.
    """
    n = run.integer(value)
    if n.op != "length":
        if not naturals.is_natural(n):
            run.demand(arithmetic("<=", number(-sys.maxsize - 1), n))
        fits = arithmetic("<=", n, number(sys.maxsize))
        run.demand(terms.disjunction([terms.made_by("cons", xs), fits]))
    return n


def _divided(run: State, op: str, left: Term, right: Term) -> Term:
    """Divide as Python does, whose remainder has the divisor's sign. Z3's is never negative."""
    if left.value is not None and right.value:
        return number(divmod(left.value, right.value)[op == "mod"])
    found = arithmetic(op, left, right)
    if (right.value or 0) > 0:
        return found
    run.demand(terms.negation(terms.equals(right, ZERO)))
    exact = terms.equals(arithmetic("mod", left, right), ZERO)
    other = arithmetic("-", found, ONE) if op == "div" else arithmetic("+", found, right)
    return terms.choice(terms.disjunction([arithmetic("<", ZERO, right), exact]), found, other)


def _power(run: State, base: Term, n: Term) -> Term:
    naturals.demand_natural(run, n)  # A negative one gives a float.
    if base.value is not None and n.value is not None and n.value >= 0:
        if base.value.bit_length() * n.value > 10**5:
            raise Unsupported("so large a constant")
        return run.term(base.value**n.value)
    if n.value is not None and 0 < n.value <= sequences.NEAR:
        return reduce(lambda so_far, x: arithmetic("*", so_far, x), [base] * n.value)
    return functions.from_prelude(run, prelude.power, base, n)


def membership(run: State, sought: Term, value: Any) -> Term:
    if special_methods.has(run, "__contains__", value):
        return run.truthy(special_methods.unary(run, "__contains__", value, sought))
    if table := tables.lookup(run, value):
        return tables.has(run, table, sought)
    if isinstance(value, type(Enum)):
        if type(value) is not type(Enum) or run.kind(sought) != datatypes.class_type(value):
            raise Unsupported("`in` on an enum, but for its own members")
    elif not isinstance(value, Domain) and (whole := run.listed(value)).type == datatypes.STR:
        return comparisons.occurs(run, sought, whole)
    return comparisons.contains(run, sequences.source_of(run, value), sought)
