"""Explore a signature, and keep the equations that are news."""

import keyword
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import islice
from operator import itemgetter
from random import Random
from typing import Any, NamedTuple

from laws._engine.conjectures.pruning import Pruner
from laws._engine.conjectures.term_bank import Conjecture, TermBank
from laws._engine.conjectures.vectors import UNDEFINED, Cases, TypedFunction, Values
from laws._engine.inputs.fingerprints import fingerprint, settled
from laws._engine.inputs.spaces import InvalidValue
from laws._engine.language import shapes
from laws._engine.language.copying import copied
from laws._engine.language.values import Table
from laws._engine.logic import terms
from laws._engine.logic.symbols import Op
from laws._engine.logic.terms import BOOL, INT, Term, Type
from laws._engine.processes.limits import TooLong, within_time

from .budget import Budget
from .signature import LENGTH, Signature
from .trial_calls import CALL_SECONDS, some_value, values_of

_CASES, _FURTHER_CASES, _FEWEST_MET = 40, 150, 6
_MOST_VARIABLES, _MOST_PREMISES, _LARGEST_PREMISE, _LARGEST_GROUND = 3, 10, 3, 3
_LARGEST_REPEATING = 5
_LONGEST_VALUE = 300
# Unless a size is asked for: the largest, which is reached only if those below have so few terms.
USUAL_SIZE, _MOST_TERMS_BELOW = 7, 4_000
_SPARE: dict[Op, str] = {"function": "f g h p q", "Stream": "ss ts", "int": "n k j", "bool": "b c"}


def _key(value: Any) -> Hashable:
    if callable(value):
        return id(value)
    if isinstance(value, tuple | list | str) and len(value) > _LONGEST_VALUE:
        raise OverflowError
    if type(value) is tuple and (not value or isinstance(value[0], str)):
        return value
    return fingerprint(value)


def _time_limited(symbol: TypedFunction) -> TypedFunction:
    """Wrap a function so that it gets copies of its arguments, and has no value where it hangs."""

    def call(*given: Any) -> Any:
        fresh = [x if isinstance(x, int | str | Table) or callable(x) else copied(x) for x in given]
        try:
            return within_time(CALL_SECONDS, lambda: settled(symbol.function(*fresh)))
        except (TooLong, SystemExit):
            raise TimeoutError from None

    return symbol._replace(function=call)


def _variables(signature: Signature) -> list[Term]:
    """Return three variables of each type that some function takes twice, and two of the others."""
    found: dict[str, Term] = {}
    for kind in dict.fromkeys(x for each in signature.symbols for x in each.arguments):
        shape = signature.held[kind]
        classes = [
            getattr(x, "cls", None) or getattr(x, "kinds", [None])[0] for x in shapes.within(shape)
        ]
        stem = next((x.__name__[0].lower() for x in classes if x and x is not type(None)), "x")
        if signature.is_list(kind):
            names = ["xs", "ys", "zs"] if "xs" not in found else [f"{stem}s", "us", "vs", "ws"]
        else:
            names = _SPARE.get(kind.name, " ".join(chr(ord(stem) + n) for n in range(3))).split()
        taken = {*found, *"mlo", *(x.partition(".")[0] for x in signature.spellings.values())}
        free = (
            x
            for x in (*names, *(f"{stem}{n}" for n in range(1, 99)))
            if x not in taken and x.isidentifier() and not keyword.iskeyword(x)
        )
        twice = any(x.arguments.count(kind) > 1 for x in signature.symbols if x.op in signature.own)
        count = 3 if twice or kind == INT or "xs" in names else 2
        found |= {name: terms.variable(name, kind) for name in islice(free, count)}
    return list(found.values())


def _depth(term: Term) -> int:
    return 1 + max(map(_depth, term.args), default=0)


def _generality(equation: Conjecture) -> tuple[int, ...]:
    """Return the order in which equations get their chance. Each may make later ones follow."""
    left = equation.left
    constants = sum(not (x.args or x.is_variable) for x in terms.subterms(left))
    return (
        terms.size(left),
        -len(terms.variables_of(left)),
        constants,
        -len({x.op for x in terms.subterms(left)}),
        _depth(left),
        # Associativity keeps its variables in order, and is the form that people know.
        list(terms.variables_of(left)) != list(terms.variables_of(equation.right)),
    )


def _is_worth_saying(equation: Conjecture) -> bool:
    left, right = ([x for x in terms.subterms(side) if x.is_variable] for side in equation[:2])
    repeats = [len(set(side)) < len(side) for side in (left, right)]
    if any(repeats) and equation.premise != terms.TRUE:
        return False
    # That two things are equally long, or the like, follows from how long each is.
    alike = equation.left.op == equation.right.op and len(equation.left.args) == 1
    if (
        alike
        and equation.left.type in (INT, BOOL)
        and (terms.size(equation.left) > 4 or not set(right) <= set(left))
    ):
        return False
    # A variable that stands twice makes a special case, which matters only if it is small.
    if all(repeats) or (repeats[0] and not right):
        return terms.size(equation.left) <= _LARGEST_REPEATING and set(right) <= set(left)
    if any(repeats) and equation.left.type == BOOL and len(set(left)) == 1:
        return False
    # If a variable does not matter, there is a better equation, which does not have it.
    return set(right) <= set(left) or set(left) < set(right)


def size_of(equation: Conjecture) -> tuple[int, ...]:
    """Return a key that sorts the simplest first. More variables say more, so they count for it."""
    left, right, premise = map(terms.size, equation)
    distinct = len(terms.variables_of(Term("both", equation[:2], BOOL)))
    return left + right + premise - distinct, max(left, right)


class Explored(NamedTuple):
    equations: list[Conjecture]
    # This is the first size that the search did not finish, if it stopped itself.
    unexplored: int | None


@dataclass
class Explorer:
    signature: Signature
    doubling: set[str]
    known: Sequence[Conjecture]
    with_background: bool = False

    def __post_init__(self) -> None:
        own = self.signature.own
        # The background goes first, so that it is what the source's functions are said to equal.
        self._symbols = [
            _time_limited(x)
            if x.op in own and x.arguments and not self.signature.spellings[x.op].startswith("m.")
            else x
            for x in sorted(self.signature.symbols, key=lambda each: each.op in own)
        ]
        self._values, self._pruner = Values(_key), Pruner()
        self._bank = TermBank(self._cases(_CASES, 0), self._is_wanted)
        self._further = self._cases(_FURTHER_CASES, 1)
        for each in self.known:
            self._pruner.assume(each)

    def _cases(self, count: int, seed: int) -> Cases:
        rng, columns = Random(seed), {}
        for v in _variables(self.signature):
            large = 12 if v.type == INT and not self.doubling else 6
            scales = [(2, 3, 4, 3, 5, large)[n % 6] for n in range(count)]
            try:
                space = values_of(self.signature.held[v.type])
                columns[v] = [some_value(space, scale, rng) for scale in scales]
            except InvalidValue:
                continue
        return Cases(self._values, self._symbols, columns, count)

    def _is_wanted(self, term: Term) -> bool:
        parts = list(terms.subterms(term))
        variables = [each for each in parts if each.is_variable]
        if term.op in self.doubling:  # It must not be given anything that may be large.
            inner = (x.op in self.signature.own or x.op == LENGTH for x in parts[1:])
            return len(variables) <= 1 and not any(inner) and len(parts) <= 5
        # A number makes a special case, and large special cases are seldom worth reading.
        numbers = (x for each in parts if each.op != "+" for x in each.args if x.value is not None)
        if len(parts) > _LARGEST_GROUND and any(numbers):
            return False
        return (
            len(set(variables)) <= _MOST_VARIABLES if variables else len(parts) <= _LARGEST_GROUND
        )

    def _is_confirmed(self, equation: Conjecture) -> bool:
        cases = self._further
        left, right = cases.vector(equation.left), cases.vector(equation.right)
        met = (
            range(cases.count)
            if equation.premise == terms.TRUE
            else cases.where(cases.vector(equation.premise))
        )
        # A value that is too long to keep is no evidence either way, but most must be there.
        both = [n for n in met if left[n] != UNDEFINED != right[n]]
        return 10 * len(both) >= 9 * len(met) and all(left[n] == right[n] for n in both)

    def _news(
        self, equations: Sequence[Conjecture], goes_on: Callable[[float], bool]
    ) -> Iterator[Conjecture]:
        """Yield the equations that do not follow from earlier ones, while `goes_on` allows."""
        for done, each in enumerate(sorted(equations, key=_generality)):
            if not goes_on(done / len(equations)):
                return
            if _is_worth_saying(each) and not self._pruner.follows(each):
                if not self._is_confirmed(each):
                    continue
                self._pruner.assume(each)
                ops = {x.op for side in each for x in terms.subterms(side)}
                if self.with_background or not ops.isdisjoint(self.signature.own):
                    yield self._turned(each)
            if each.premise == terms.TRUE:
                self._pruner.merge(each)

    def _turned(self, equation: Conjecture) -> Conjecture:
        """Put the source's function outermost on the left, as in `f (xs ++ ys) = …`."""
        left, right, premise = equation
        own = self.signature.own
        return (
            Conjecture(right, left, premise)
            if right.args and right.op in own and left.op not in own
            else equation
        )

    def _premises(self) -> Iterator[Term]:
        """Yield premises about the first variables of their types.

        Others would only repeat them.
        """
        for entry in self._bank.entries(BOOL, _LARGEST_PREMISE):
            letters = self._first_letters(entry.term)
            first = letters and all(old == new for old, new in letters.items())
            plain = all(x.is_variable or x.op in (LENGTH, "length") for x in entry.term.args)
            if first and entry.term.args and plain and UNDEFINED not in entry.vector:
                yield entry.term

    def _conditional(self, premise: Term, met: list[int]) -> list[Conjecture]:
        pick, found = itemgetter(*met), []
        least: dict[tuple[Type, Any], Term] = {}
        kept: set[Term] = set()
        about = terms.variables_of(premise).keys()
        for term, vector in (
            x for level in self._bank.levels for entries in level.values() for x in entries
        ):
            if kept.issuperset(term.args) and UNDEFINED not in (values := pick(vector)):
                first = least.setdefault((term.type, values), term)
                if first == term:
                    kept.add(term)
                elif (
                    terms.variables_of(term).keys() >= about
                    and term != premise
                    and (term.args != premise.args or first.is_variable)
                ):
                    found.append(Conjecture(term, first, premise))
        return found

    def explore(self, size: int | None, on_progress: Callable[[int], object]) -> Explored:
        """Return the equations, simplest first. `on_progress` is told each new percentage."""
        bank, found = self._bank, list[Conjecture]()
        budget = Budget(size or USUAL_SIZE, on_progress, unlimited=size is not None)

        def goes_on(stage: int, share: float) -> bool:
            return budget.allows(self._values.work, self._pruner.work, (stage + share) / 2)

        while len(bank.levels) <= budget.largest and not budget.spent:
            budget.size = len(bank.levels)
            if not size and budget.size == USUAL_SIZE and bank.built > _MOST_TERMS_BELOW:
                break
            equations = bank.grow(goes_on=partial(goes_on, 0))
            total = [x for x in equations if UNDEFINED not in bank.cases.vector(x.right)]
            found += self._news(total, partial(goes_on, 1))
        unexplored = budget.size if budget.spent or len(bank.levels) <= budget.largest else None
        # Laws with a premise get a budget of their own, so that they are never crowded out.
        budget.renew(self._values.work, self._pruner.work)
        for premise in islice(self._premises(), _MOST_PREMISES):
            met = bank.cases.where(bank.cases.vector(premise))
            if _FEWEST_MET <= len(met) < bank.cases.count:
                found += self._news(self._conditional(premise, met), lambda _: goes_on(1, 1))
        return Explored([*map(self._relettered, sorted(found, key=size_of))], unexplored)

    def _relettered(self, equation: Conjecture) -> Conjecture:
        """Rename the variables, so that `xs` is met before `ys`."""
        left, right, premise = equation
        new = self._first_letters(Term("all", (premise, left, right), BOOL))
        return Conjecture(*(terms.substitute(each, new) for each in equation))

    def _first_letters(self, term: Term) -> dict[Term, Term]:
        """Map each of a term's variables in turn to the first of its type that is still free."""
        letters, new = self._bank.cases.variables, dict[Term, Term]()
        for old in terms.variables_of(term):
            new[old] = next(x for x in letters if x.type == old.type and x not in new.values())
        return new
