"""What a term's own text decides, with no definition or lemma: its arithmetic and its logic."""

from collections import Counter
from collections.abc import Mapping
from math import gcd

from laws._engine.conjectures.relations import total
from laws._engine.language import extensions
from laws._engine.logic import terms
from laws._engine.logic.symbols import NIL, Constructor
from laws._engine.logic.terms import BOOL, FALSE, INT, ONE, TRUE, Term, number

_MOST_SUCCESSORS = 7  # A larger number is better left a number.

Sum = Counter[Term]  # A sum has a factor for each term, and its constant under `ONE`.


def linear(term: Term, scale: int = 1, found: Sum | None = None) -> Sum:
    """Return a number as a sum, times `scale` and added to `found`."""
    found = Counter() if found is None else found
    match term:
        case Term("+" | "-" as op, (left, right)):
            linear(right, scale if op == "+" else -scale, linear(left, scale, found))
        case Term("succ", (n,)):
            linear(n, scale, found)[ONE] += scale
        case Term("*", (n, x)) if n.value is not None:
            linear(x, scale * n.value, found)
        case Term("*", (x, n)) if n.value is not None:
            linear(x, scale * n.value, found)
        case _ if term.value is not None:
            found[ONE] += scale * term.value
        case _:
            found[term] += scale
    return found


def as_a_term(parts: Mapping[Term, int]) -> Term:
    """Write a sum in the one way that all equal sums share."""
    if not any(n for x, n in parts.items() if x != ONE):
        return number(parts.get(ONE, 0))
    return total(dict(sorted(parts.items())))


def _is_natural(term: Term) -> bool:
    if term.op in ("max", "*"):
        return (any if term.op == "max" else all)(map(_is_natural, term.args))
    return term.natural or term.op == "length" or (term.value is not None and term.value >= 0)


def at_least(parts: Sum, bound: int) -> bool:
    rest = (n > 0 and _is_natural(x) for x, n in parts.items() if n and x != ONE)
    return parts[ONE] >= bound and all(rest)


def _compared(op: str, left: Term, right: Term) -> Term:
    gap, back = linear(left, -1, linear(right)), linear(right, -1, linear(left))
    if at_least(gap, op == "<") and (op != "=" or at_least(back, 0)):
        return TRUE
    stride = gcd(*(n for x, n in gap.items() if x != ONE))
    never_meet = at_least(gap, 1) or (stride > 1 and gap[ONE] % stride)
    if at_least(back, op != "<") or (op == "=" and never_meet):
        return FALSE
    return Term(op, (as_a_term(+back), as_a_term(+gap)), BOOL)


def _of_numbers(term: Term) -> Term:
    op, (left, right) = term.op, term.args
    if op in ("max", "min"):
        for low, high in ((left, right), (right, left)):
            if _compared("<=", low, high) == TRUE:
                return high if op == "max" else low
    elif right.value and right.value > 0:
        parts = linear(left)
        whole, rest = divmod(parts.pop(ONE, 0), right.value)
        if not any(n % right.value for n in parts.values()):
            quotient = {x: n // right.value for x, n in parts.items()} | {ONE: whole}
            return number(rest) if op == "mod" else as_a_term(quotient)
    return term


def settled(term: Term) -> Term:
    """Simplify the outermost operation of a term whose parts are settled."""
    op, args = term.op, term.args
    if op in ("+", "-", "*", "succ"):
        return as_a_term(linear(term))
    if op in ("<", "<=") or (op == "=" and args[0].type == INT):
        return _compared(op, *args)
    if op in ("max", "min", "div", "mod"):
        return _of_numbers(term)
    if op in ("and", "or"):
        return (terms.conjunction if op == "and" else terms.disjunction)(args)
    match term:
        case Term("=", (left, right)) if left == right:
            return TRUE
        case Term("=>", (first, Term("=>", (second, claim)))):
            return terms.implies(terms.conjunction([first, second]), claim)
    return terms.implies(*args) if op == "=>" else terms.taken_apart(term)


def atoms(test: Term) -> list[Term]:
    """Return the tests that a test is made of."""
    if test.op in ("and", "or", "not", "ite"):
        return [x for part in test.args for x in atoms(part)]
    return [test]


def tidied(term: Term, *, counted: bool = False) -> Term:
    """Write `[x] ++ ys` as `x : ys`, and use `succ` just where clauses need it."""
    if counted and term.op == "+" and 0 < (more := term.args[1].value or 0) <= _MOST_SUCCESSORS:
        less = term.over([term.args[0], number(more - 1)])
        term = terms.succ(less if more > 1 else term.args[0])
    # Defining clauses match on `succ`.
    has_clauses = term.op == "take" or (term.op in extensions.MEMBERS and term.op != "length")
    inside = has_clauses or (counted and term.op == "succ")
    term = term.over([tidied(arg, counted=inside) for arg in term.args])
    match term:
        case Term("succ", (Term("+", (n, step)),)) if not counted and step.value is not None:
            return terms.arithmetic("+", n, number(step.value + 1))
        case Term("succ", (n,)) if not counted:
            return terms.arithmetic("+", n, ONE)
        case Term("append", (Term(Constructor("cons"), (x, xs)), ys)):
            return terms.cons(x, tidied(terms.append(xs, ys)))
        case Term("append", (Term(Constructor("nil")), ys)):
            return ys
        case Term("=", (Term(Constructor("cons"), (x, xs)), Term(Constructor("cons"), (y, ys)))):
            # Two letters of a string are compared in the same way.
            return terms.equals(x, y) if xs.op == ys.op == NIL else term
    return term
