"""Guess equations for the terms at which a case is stuck, from their values on samples."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import chain, combinations, islice, permutations, product
from typing import Any

from laws._engine.conjectures.term_bank import TermBank
from laws._engine.conjectures.vectors import UNDEFINED, Cases, TypedFunction, Values, Vector
from laws._engine.logic import terms
from laws._engine.logic.datatypes import constructors
from laws._engine.logic.matching import match
from laws._engine.logic.symbols import CONS, NIL, Finishes, Function
from laws._engine.logic.terms import BOOL, INT, TRUE, Term, arithmetic, equals, length, negation
from laws._engine.reader.formulas import Goal

from ..cases import Stuck
from .generalisations import canonical, confirmed, numbered
from .samples import Sampler, random_rows

# Thousands of terms are run on each case, so the cases are few, small and short of fuel.
_CASES, _LARGEST_INPUT, _FUEL, _LARGEST_VALUE, _LONGEST_VALUE = 48, 4, 300, 10**9, 64
_FEWEST_MET = 6  # On fewer cases, some term or other agrees by chance.
# The terms multiply with each symbol more. These sizes take in the lemmas of textbooks.
_MOST_VARIABLES, _LARGEST_LEFT, _LARGEST_RIGHT, _MOST_TERMS = 4, 7, 5, 2500
_MOST_PREMISES, _LARGEST_UNDER_A_PREMISE = 16, 3
_DEEPEST_LEFT, _MOST_CUTS = 3, 60
_A_CALL, _A_TERM, _A_TEST = 10, 60, 60  # These costs are in Z3's units.


def _small(value: Any) -> Any:
    long = type(value) is tuple and len(value) > _LONGEST_VALUE
    # A bare object is what a search gives where it finds nothing.
    if long or type(value) is object or (type(value) is int and abs(value) > _LARGEST_VALUE):
        raise OverflowError
    return value


def _cuts(term: Term, depth: int) -> Iterator[Term]:
    """Yield the term with some of its parts marked to become variables."""
    if depth < _DEEPEST_LEFT:
        yield Term("cut", (term,), term.type)
    usable = terms.is_function(term) or term.op in (CONS, NIL)
    if (depth and usable) or (not term.args and term.is_constructed):
        ways = product(*(_cuts(arg, max(0, depth - 1)) for arg in term.args))
        yield from map(term.over, islice(ways, _MOST_CUTS))
    elif term.op == "+" and term.args[1] == terms.ONE and depth:
        yield term.over([Term("cut", (term.args[0],), INT), terms.ONE])


def _filled(part: Term, found: dict[object, Term], sharing: bool) -> Term:
    if part.op != "cut":
        return part.over([_filled(each, found, sharing) for each in part.args])
    key = part if sharing else len(found)
    return found.setdefault(key, terms.variable("cut", part.type, len(found)))


def _patterns(term: Term) -> Iterator[Term]:
    """Yield generalisations of a term. Equal parts become one variable, and then each its own."""
    for cut, sharing in product(_cuts(term, _DEEPEST_LEFT), (True, False)):
        pattern = _filled(cut, found := dict[object, Term](), sharing)
        if 0 < len(found) <= _MOST_VARIABLES and terms.size(pattern) <= _LARGEST_LEFT:
            order = enumerate(sorted(found.values(), key=lambda v: v.type))
            yield terms.substitute(pattern, {v: numbered(n, v.type) for n, v in order})


def _is_a_call(term: Term) -> bool:
    return terms.is_function(term) and not isinstance(term.op, Finishes)


def _is_background(term: Term) -> bool:
    calls = filter(terms.is_function, terms.subterms(term))
    return term.op == "append" or all(x.op in ("append", "length") for x in calls)


def _is_flat(call: Term) -> bool:
    return all(arg.is_variable for arg in call.args)


def left_sides(stuck: Sequence[Stuck]) -> list[Term]:
    """Return the terms worth an equation, smallest first."""
    parts = terms.parts_in(*(x for each in stuck for x in (each.goal, *each.plain)))
    found = [x for call in parts if call.args and _is_a_call(call) for x in _patterns(call)]
    found = [x for x in found if not _is_background(x)]
    if any(x.op == "length" for x in parts):
        found += [length(x) for x in found if x.type.name == "tuple" and _is_flat(x)]
    return sorted(dict.fromkeys(found), key=terms.size)


def _is_progress(left: Term, right: Term) -> bool:
    """Whether the right side is more than an unfolding, or the left side once again."""
    again = [x for x in terms.subterms(right) if x.op == left.op]
    if not _is_flat(left):
        return all(terms.size(x) <= terms.size(left) and x != left for x in again)
    # Nor a function of more arguments, whose own equation would lead back here.
    calls = (x for x in terms.subterms(right) if isinstance(x.op, Function))
    wider = any(len(x.args) > len(left.args) for x in calls)
    return not (wider or left in again or any(arg.args for x in again for arg in x.args))


def _weight(right: Term, left: Term) -> int:
    """Return how complex a right side is. Functions weigh most if they have many arguments."""
    return sum(
        1 + terms.is_function(x) + (x.op == left.op) + len(x.args) * isinstance(x.op, Function)
        for x in terms.subterms(right)
    )


def _joins(term: Term) -> int:
    return sum(x.op == "append" for x in terms.subterms(term))


class EquationGuesser:
    def __init__(self, sampler: Sampler, about: Term) -> None:
        """Guess with the functions of `about`, and those that they call."""
        self._sampler, self._spend = sampler, sampler.theory.solver.spend
        self._values, self._symbols = Values(_small), list(self._signature(about))
        self._bank, self._equations = cache(self._new_bank), cache(self._new_equations)

    def _signature(self, about: Term) -> Iterator[TypedFunction]:
        parts = terms.parts_in(about)
        for each in parts:
            if recursion := self._sampler.theory.recursions.get(terms.signature(each)):
                parts += [x for x in terms.parts_in(recursion.definition.body) if x not in parts]
        kinds = list(dict.fromkeys(each.type for each in parts))
        n, b = numbered(0, INT), numbered(0, BOOL)
        chosen = [x for x in parts if _is_a_call(x) and x.op != "succ"]
        chosen += [x for x in parts if x.op in ("*", "max", "min", "-") or x.is_constructed]
        chosen += [terms.ZERO, terms.ONE, arithmetic("+", n, n), TRUE, terms.FALSE]
        chosen += [*(Term(op, (b, b), BOOL) for op in ("or", "and")), negation(b)]
        chosen += [arithmetic("<=", n, n)]
        chosen += [equals(*[numbered(0, x)] * 2) for x in kinds if x == INT or x.is_variable]
        for xs in (numbered(0, kind) for kind in kinds if kind.name == "tuple"):
            x = numbered(0, xs.type.args[0])
            chosen += [terms.nil(x.type), terms.cons(x, xs), terms.append(xs, xs), length(xs)]
            chosen += [arithmetic("-", n, n)] if INT in kinds else []
        for each in {terms.signature(x): x for x in chosen}.values():
            given = [numbered(index, arg.type) for index, arg in enumerate(each.args)]
            yield self._symbol(each.over(given), given)

    def _symbol(self, term: Term, given: Sequence[Term]) -> TypedFunction:
        function = self._sampler.function(term, given, _FUEL)
        return TypedFunction(term.op, tuple(v.type for v in given), term.type, function)

    def _new_bank(self, variables: tuple[Term, ...]) -> TermBank:
        rows = islice(random_rows(variables, _LARGEST_INPUT, natural=True), _CASES)
        columns = dict(zip(variables, map(list, zip(*rows, strict=True)), strict=True))
        bank, work = (
            TermBank(Cases(self._values, self._symbols, columns, _CASES)),
            self._values.work,
        )
        while len(bank.levels) <= _LARGEST_RIGHT and bank.built < _MOST_TERMS:
            bank.grow(_MOST_TERMS - bank.built)
        self._spend(_A_TERM * bank.built + _A_CALL * (self._values.work - work))
        return bank

    def _vector(self, term: Term, bank: TermBank) -> Vector:
        self._spend(_A_TEST * _CASES)
        columns = bank.cases.variables
        return bank.cases.applied(self._symbol(term, [*columns]), [*columns.values()])

    def _premises(self, variables: Sequence[Term]) -> Iterator[Term]:
        lists = [v for v in variables if v.type.name == "tuple"]
        numbers = [v for v in variables if v.type == INT]
        for n, xs in product(numbers, lists):
            yield from (arithmetic("<=", *pair) for pair in permutations((n, length(xs))))
        yield from (equals(*map(length, pair)) for pair in combinations(lists, 2))
        yield from (terms.made_by("cons", xs) for xs in lists)
        for a, b in combinations(variables, 2):
            if a.type == b.type and not constructors(a.type) and a.type.name != "function":
                yield negation(equals(a, b))
        yield from (arithmetic("<=", *pair) for pair in permutations(numbers, 2))
        for test in (x for x in self._symbols if x.result == BOOL and terms.is_function(x.of(()))):
            for given in product(*([v for v in variables if v.type == x] for x in test.arguments)):
                yield from (test.of(given), negation(test.of(given)))

    def _under(self, premise: Term, left: Term, target: Vector, bank: TermBank) -> Iterator[Goal]:
        """Yield what a term equals under a premise. Each may cost a search, so only a few."""
        chosen = bank.cases.where(self._vector(premise, bank))
        if len(chosen) < _FEWEST_MET or any(target[n] == UNDEFINED for n in chosen):
            return
        self._spend(2 * bank.built)
        largest = _LARGEST_RIGHT if premise == TRUE else _LARGEST_UNDER_A_PREMISE
        rights = chain(
            islice(bank.equal_on(chosen, left.type, target, largest), 8),
            islice(bank.composed(chosen, left.type, target, largest), 2),
        )
        usable = [x for x in rights if _is_progress(left, x) and x != premise]
        usable.sort(key=lambda x: _weight(x, left))
        others = [x for x in usable[1:] if usable[0] not in terms.subterms(x)]
        for right in usable[:1] + others[:3]:
            claim = left if right == TRUE else equals(left, right)
            yield from filter(None, [confirmed(self._sampler, premise, claim)])

    def _new_equations(self, left: Term) -> list[Goal]:
        """Return what a term equals, always or else under a premise, and what bounds it."""
        variables = sorted(terms.variables_of(left))
        target = self._vector(left, bank := self._bank(tuple(variables)))
        if not (found := list(islice(self._under(TRUE, left, target, bank), 2))):
            premises = (x for x in self._premises(variables) if left not in terms.subterms(x))
            for premise in islice(premises, _MOST_PREMISES):
                found += islice(self._under(premise, left, target, bank), len(found) < 4)
        if left.type == INT and terms.size(left) <= 4:
            bounds = [(terms.ZERO, left)] if left.op != "length" else []
            bounds += [(left, length(v)) for v in variables if v.type.name == "tuple"]
            claims = (arithmetic("<=", low, high) for low, high in bounds if low != high)
            found += filter(None, (confirmed(self._sampler, TRUE, each) for each in claims))
        return found

    def conjectures(self, lefts: Sequence[Term]) -> Iterator[Goal]:
        """Yield equations for some left sides, but for those that a more general one covers."""
        always, sometimes = list[Term](), list[Term]()
        for left in lefts:
            # Under a premise, an instance with more parts may still have an equation of its own.
            general = [*always, *(x for x in sometimes if _joins(x) == _joins(left))]
            if not any(match(each, left, {}, {}) for each in general):
                found = self._equations(left)
                yield from (canonical(each.premise, each.conclusion)[0] for each in found)
                premises = {each.premise for each in found if each.conclusion.op == "="}
                always += [left] if TRUE in premises else []
                sometimes += [left] if premises - {TRUE} and not _is_flat(left) else []
