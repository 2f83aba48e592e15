"""Guess lemmas for a goal that is stuck. Tests throw out the false ones; none is trusted."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import chain, combinations, islice, permutations, product
from random import Random
from typing import Any

from laws._engine.conjectures.term_bank import Bank
from laws._engine.conjectures.vectors import UNDEFINED, Cases, Symbol, Values, Vector
from laws._engine.logic import terms
from laws._engine.logic.datatypes import constructors
from laws._engine.logic.evaluation import Evaluator, OutOfFuel, random_value
from laws._engine.logic.matching import match
from laws._engine.logic.symbols import CONS, NIL, Finishes, Function
from laws._engine.logic.terms import BOOL, INT, TRUE, Term, Type, arithmetic
from laws._engine.reader.formulas import Goal

from .case_splitting import Stuck
from .solver import Solver
from .theory import Theory, tidied
from .widening import widenings

_CASES, _CHECKS, _FEWEST_MET = 48, 160, 6
_FUEL = 300
_MOST_VARIABLES, _LARGEST_LEFT, _LARGEST_RIGHT, _MOST_TERMS = 4, 7, 5, 2500
_LARGEST_VALUE = 10**9
# What a call in a test, and building a term, cost in Z3's units.
_A_CALL, _A_TERM, _A_TEST = 10, 60, 60


def _small(value: Any) -> Any:
    if (type(value) is int and abs(value) > _LARGEST_VALUE) or (
        type(value) is tuple and len(value) > 64
    ):
        raise OverflowError
    if type(value) is object:  # what a search gives where it finds nothing
        raise ValueError
    return value


def _variable(number: int, kind: Type, natural: bool = False) -> Term:
    name = {"tuple": "xs", "int": "n", "function": "f", "Stream": "zs", "bool": "b"}.get(
        str(kind.name), "x"
    )
    return terms.variable(name, kind, f"lemma{number}", natural=natural)


def canonical(premise: Term, conclusion: Term) -> tuple[Goal, dict[Term, Term]]:
    """Return a goal with its variables named by their order, and what each of them was."""
    old = terms.variables_of(Term("both", (conclusion, premise), BOOL))
    new = {v: _variable(n, v.type, v.natural) for n, v in enumerate(old)}
    goal = Goal(
        tuple(new.values()), *(tidied(terms.substitute(x, new)) for x in (premise, conclusion))
    )
    return goal, {after: before for before, after in new.items()}


def _cuts(term: Term, depth: int) -> Iterator[Term]:
    """Yield the term with some of its parts marked to become variables."""
    if depth < 3:
        yield Term("cut", (term,), term.type)
    usable = terms.is_function(term) or term.op in (CONS, NIL)
    if (depth and usable) or (not term.args and term.is_constructed):
        for parts in islice(product(*(_cuts(arg, max(0, depth - 1)) for arg in term.args)), 60):
            yield term.over(parts)
    elif term.op == "+" and term.args[1] == terms.ONE and depth:
        yield term.over([Term("cut", (term.args[0],), INT), terms.ONE])


def _patterns(term: Term) -> Iterator[Term]:
    """Yield generalisations of a term. Equal parts become one variable, and then each its own."""
    for cut in _cuts(term, 3):
        for sharing in (True, False):
            found: dict[object, Term] = {}

            def fill(
                part: Term, sharing: bool = sharing, found: dict[object, Term] = found
            ) -> Term:
                if part.op != "cut":
                    return part.over(map(fill, part.args))
                key = part if sharing else len(found)
                return found.setdefault(key, terms.variable("cut", part.type, len(found)))

            pattern = fill(cut)
            if 0 < len(found) <= _MOST_VARIABLES and terms.size(pattern) <= _LARGEST_LEFT:
                order = sorted(found.values(), key=lambda v: v.type)
                yield terms.substitute(
                    pattern, {v: _variable(n, v.type) for n, v in enumerate(order)}
                )


class LemmaGuesser:
    def __init__(self, theory: Theory, solver: Solver, about: Sequence[Term]) -> None:
        """Guess with the functions of `about`, and those that they call."""
        self._theory, self._solver = theory, solver
        self._evaluator, self._values = Evaluator(theory.equations), Values(_small)
        self._symbols = self._signature(about)
        self.bank, self.equations, self.true = (
            cache(self._bank),
            cache(self._equations),
            cache(self._true),
        )

    def _signature(self, about: Sequence[Term]) -> list[Symbol]:
        parts = [x for each in about for x in terms.subterms(each)]
        for each in parts:
            if recursion := self._theory.recursions.get(terms.signature(each)):
                parts += [x for x in terms.subterms(recursion.definition.body) if x not in parts]
        kinds = list(dict.fromkeys(each.type for each in parts))
        n, b = _variable(0, INT), _variable(0, BOOL)
        chosen = [
            x
            for x in parts
            if terms.is_function(x) and x.op != "succ" and not isinstance(x.op, Finishes)
        ]
        chosen += [x for x in parts if x.op in ("*", "max", "min", "-") or x.is_constructed]
        chosen += [terms.ZERO, terms.ONE, arithmetic("+", n, n), TRUE, terms.FALSE]
        chosen += [Term(op, (b, b), BOOL) for op in ("or", "and")] + [terms.negation(b)]
        chosen += [arithmetic("<=", n, n)] + [
            terms.equals(*[_variable(0, x)] * 2) for x in kinds if x == INT or x.is_variable
        ]
        for xs in (_variable(0, kind) for kind in kinds if kind.name == "tuple"):
            x = _variable(0, xs.type.args[0])
            chosen += [terms.nil(x.type), terms.cons(x, xs), terms.append(xs, xs), terms.length(xs)]
            chosen += [arithmetic("-", n, n)] if any(each.type == INT for each in parts) else []
        found = []
        for each in {terms.signature(x): x for x in chosen}.values():
            given = [_variable(place, arg.type) for place, arg in enumerate(each.args)]
            function = self._evaluator.function(each.over(given), given, _FUEL)
            found.append(Symbol(each.op, tuple(v.type for v in given), each.type, function))
        return found

    def _bank(self, variables: tuple[Term, ...]) -> Bank:
        rng = Random(0)
        columns = {
            v: [random_value(v.type, rng, 2 + n % 3, natural=True) for n in range(_CASES)]
            for v in variables
        }
        bank, work = Bank(Cases(self._values, self._symbols, columns, _CASES)), self._values.work
        while len(bank.levels) <= _LARGEST_RIGHT and bank.built < _MOST_TERMS:
            bank.grow(_MOST_TERMS - bank.built)
        self._solver.spend(_A_TERM * bank.built + _A_CALL * (self._values.work - work))
        return bank

    def _vector(self, term: Term, bank: Bank) -> Vector:
        cases, found = bank.cases, []
        function = self._evaluator.function(term, list(cases.variables), _FUEL)
        for given in zip(*cases.variables.values(), strict=True):
            try:
                found.append(
                    self._values.number(
                        function(*(self._values.known[n] for n in given)), term.type
                    )
                )
            except Exception:
                found.append(UNDEFINED)
        self._solver.spend(_A_TEST * _CASES)
        return tuple(found)

    def _true(self, goal: Goal) -> bool:
        premise, conclusion = (
            self._evaluator.function(x, goal.variables, 10 * _FUEL)
            for x in (goal.premise, goal.conclusion)
        )
        rng, met = Random(1), 0
        for n in range(4 * _CHECKS):
            self._solver.spend(_A_TEST)
            given = [
                random_value(v.type, rng, 1 + n % 6, natural=v.natural) for v in goal.variables
            ]
            try:
                if premise(*given):
                    if not conclusion(*given):
                        return False
                    met += 1
            except (OutOfFuel, RecursionError):
                continue
            except Exception:
                return False
            if met >= _CHECKS:
                break
        return met >= 2 * _FEWEST_MET

    def confirmed(self, premise: Term, conclusion: Term) -> Goal | None:
        """Return the goal if tests pass it, with as few of its numbers natural as they allow."""
        claim = Term("both", (premise, conclusion), BOOL)
        numbers = [v for v in terms.variables_of(claim) if v.type == INT]

        def with_natural(chosen: Sequence[Term]) -> Goal:
            changed = terms.substitute(claim, {v: v._replace(natural=v in chosen) for v in numbers})
            return Goal(tuple(terms.variables_of(changed)), *changed.args)

        if not self.true(with_natural(numbers)):
            return None
        needed = list(numbers)
        for v in numbers:
            if self.true(with_natural([each for each in needed if each != v])):
                needed.remove(v)
        return with_natural(needed)

    # Equations

    def _premises(self, variables: Sequence[Term]) -> Iterator[Term]:
        lists = [v for v in variables if v.type.name == "tuple"]
        numbers = [v for v in variables if v.type == INT]
        for n, xs in product(numbers, lists):
            yield from (arithmetic("<=", *pair) for pair in permutations((n, terms.length(xs))))
        yield from (terms.equals(*map(terms.length, pair)) for pair in combinations(lists, 2))
        yield from (terms.made_by("cons", xs) for xs in lists)
        for a, b in combinations(variables, 2):
            if a.type == b.type and not constructors(a.type) and a.type.name != "function":
                yield terms.negation(terms.equals(a, b))
        yield from (arithmetic("<=", *pair) for pair in permutations(numbers, 2))
        for symbol in self._symbols:
            if symbol.result == BOOL and terms.is_function(symbol.of(())):
                for given in product(
                    *([v for v in variables if v.type == x] for x in symbol.arguments)
                ):
                    yield from (symbol.of(given), terms.negation(symbol.of(given)))

    def _equations(self, left: Term) -> list[Goal]:
        """Return what a term equals: always, or else under a premise."""
        bank = self.bank(
            tuple(sorted(terms.variables_of(left), key=lambda v: str(v.op).rpartition("lemma")[2]))
        )
        target = self._vector(left, bank)

        def under(premise: Term, largest: int, most: int) -> list[Goal]:
            chosen = bank.cases.where(self._vector(premise, bank))
            if len(chosen) < _FEWEST_MET or any(target[n] == UNDEFINED for n in chosen):
                return []
            self._solver.spend(2 * bank.built)
            rights = chain(
                islice(bank.equal_on(chosen, left.type, target, largest), 8),
                islice(bank.composed(chosen, left.type, target, largest), 2),
            )
            usable = sorted(
                (x for x in rights if _is_progress(left, x) and x != premise),
                key=lambda x: _weight(x, left),
            )
            usable = [x for x in usable if x == usable[0] or usable[0] not in terms.subterms(x)]
            goals = (
                self.confirmed(premise, left if x == TRUE else terms.equals(left, x))
                for x in usable[:4]
            )
            return list(islice(filter(None, goals), most))

        found = under(TRUE, _LARGEST_RIGHT, 2)
        if not found:
            premises = (
                x
                for x in self._premises(list(bank.cases.variables))
                if left not in terms.subterms(x)
            )
            found = [goal for premise in islice(premises, 16) for goal in under(premise, 3, 1)][:4]
        if left.type == INT and terms.size(left) <= 4:
            bounds = [arithmetic("<=", terms.ZERO, left)] if left.op != "length" else []
            bounds += [
                arithmetic("<=", left, terms.length(v))
                for v in bank.cases.variables
                if v.type.name == "tuple"
            ]
            found += filter(
                None,
                (self.confirmed(TRUE, each) for each in bounds if each.args[0] != each.args[1]),
            )
        return found

    def patterns(self, stuck: Sequence[Stuck]) -> list[Term]:
        """Return the left sides worth an equation, smallest first."""
        parts = (
            x for each in stuck for term in (each.goal, *each.plain) for x in terms.subterms(term)
        )
        calls = dict.fromkeys(
            x for x in parts if terms.is_function(x) and x.args and not isinstance(x.op, Finishes)
        )
        found = dict.fromkeys(x for call in calls for x in _patterns(call))
        found = {x: None for x in found if x.op != "append" and not _is_background(x)}
        if any(
            x.op == "length"
            for each in stuck
            for part in (each.goal, *each.plain)
            for x in terms.subterms(part)
        ):
            lists = [
                x
                for x in found
                if x.type.name == "tuple" and all(arg.is_variable for arg in x.args)
            ]
            found |= dict.fromkeys(map(terms.length, lists))
        return sorted(found, key=terms.size)

    def conjectures(self, patterns: Sequence[Term]) -> Iterator[Goal]:
        """Yield equations for the patterns, but for those that a more general one covers."""
        always: list[Term] = []
        sometimes: list[Term] = []
        for left in patterns:
            # Under a premise, an instance with more parts may still have an equation of its own.
            joins = [x.op for x in terms.subterms(left)].count("append")
            general = [
                *always,
                *(
                    x
                    for x in sometimes
                    if joins == [y.op for y in terms.subterms(x)].count("append")
                ),
            ]
            if not any(match(each, left, {}, {}) for each in general):
                found = self.equations(left)
                yield from (canonical(each.premise, each.conclusion)[0] for each in found)
                for each in (x for x in found if x.conclusion.op == "="):
                    if each.premise == TRUE or not all(x.is_variable for x in left.args):
                        (always if each.premise == TRUE else sometimes).append(left)

    # Generalisations

    def generalisations(
        self, stuck: Stuck, *, widely: bool = False
    ) -> Iterator[tuple[Goal, dict[Term, Term]]]:
        """Yield the goal with variables for parts that recur, and the values that give it back.

        With `widely`, the constants that its recursions start from become variables first.
        """
        premise = terms.conjunction(stuck.plain)
        for claim, was in widenings(premise, stuck.goal, self._theory) if widely else ():
            if found := self.confirmed(premise, claim):
                lemma, names = canonical(found.premise, found.conclusion)
                old = {
                    v.op: was.get(v, v) for v in terms.variables_of(terms.implies(premise, claim))
                }
                yield lemma, {v: old[x.op] for v, x in names.items()}
        whole = Term("all", (stuck.goal, *stuck.plain), BOOL)
        parts = [
            x for x in terms.subterms(whole) if not x.is_constructed and x.type != BOOL and x.args
        ]
        repeated = [
            x
            for x in dict.fromkeys(parts)
            if parts.count(x) > 1 and x in terms.subterms(stuck.goal)
        ]
        repeated = sorted(repeated, key=terms.size, reverse=True)[:4]
        for count in range(len(repeated), -1, -1):
            for chosen in combinations(repeated, count):
                new = {x: terms.variable("part", x.type, n) for n, x in enumerate(chosen)}
                goal, *given = terms.substitute(whole, new).args
                if not self.confirmed(terms.conjunction(given), goal):
                    continue
                for each in given[::-1]:
                    fewer = [x for x in given if x != each]
                    given = fewer if self.confirmed(terms.conjunction(fewer), goal) else given
                if found := self.confirmed(terms.conjunction(given), goal):
                    lemma, was = canonical(found.premise, found.conclusion)
                    old = {v.op: v for v in terms.variables_of(whole)} | {
                        v.op: x for x, v in new.items()
                    }
                    yield (
                        lemma,
                        {v: terms.substitute(old[x.op], stuck.origins) for v, x in was.items()},
                    )


def _is_background(term: Term) -> bool:
    return all(x.op in ("append", "length") for x in terms.subterms(term) if terms.is_function(x))


def _is_progress(left: Term, right: Term) -> bool:
    """Whether the right side is more than an unfolding, or the left side once again."""
    again = [x for x in terms.subterms(right) if x.op == left.op]
    if all(arg.is_variable for arg in left.args):
        # Nor a function of more arguments, whose own equation would lead back here.
        if any(
            isinstance(x.op, Function) and len(x.args) > len(left.args)
            for x in terms.subterms(right)
        ):
            return False
        return left not in again and all(not arg.args for x in again for arg in x.args)
    return all(terms.size(x) <= terms.size(left) and x != left for x in again)


def _weight(right: Term, left: Term) -> int:
    """Return how complex a right side is. Functions weigh most if they have many arguments."""
    return sum(
        1 + terms.is_function(x) + (x.op == left.op) + len(x.args) * isinstance(x.op, Function)
        for x in terms.subterms(right)
    )
