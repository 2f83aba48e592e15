"""Natural numbers, which are written as `1 + n` where that lets a defining clause match."""

import operator
from collections.abc import Sequence

from laws._engine.logic import terms
from laws._engine.logic.terms import ZERO, Term, Type, arithmetic

from .state import State

_CONSTANTS = {"+": operator.add, "-": operator.sub, "*": operator.mul}


_LARGEST_UNARY = 32  # Numbers up to this are also written 1 + (1 + …), so that clauses apply.


def successors(n: Term, times: int) -> Term:
    return successors(terms.succ(n), times - 1) if times else n


def is_small(n: Term) -> bool:
    return n.value is not None and 0 <= n.value <= _LARGEST_UNARY


def is_natural(n: Term) -> bool:
    if n.op in ("succ", "+", "*") or (n.op == "div" and (n.args[1].value or 0) > 0):
        return all(map(is_natural, n.args))
    if n.op == "mod":
        return (n.args[1].value or 0) > 0
    return n.natural or n.op == "length" or (n.value is not None and n.value >= 0)


def applied(op: str, arguments: Sequence[Term], result: Type) -> Term:
    unary = (successors(ZERO, x.value or 0) if is_small(x) else x for x in arguments)
    return Term(op, tuple(unary), result)


def demand_natural(run: State, n: Term) -> Term:
    if not is_natural(n):
        run.demand(arithmetic("<=", ZERO, n))
    return n


def computed(run: State, op: str, left: Term, right: Term) -> Term:
    if left.value is not None and right.value is not None:
        return run.term(_CONSTANTS[op](left.value, right.value))
    for small, other in ((left, right), (right, left)):
        if op == "+" and is_small(small):
            return successors(other, small.value or 0)
    return arithmetic(op, left, right)
