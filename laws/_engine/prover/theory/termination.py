"""Guess a measure that each recursive call of a function lessens, and where it does."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import combinations, islice, permutations, product
from typing import NamedTuple

from laws._engine.kernel.certificate import Measure
from laws._engine.kernel.formulas import recursive_calls, smaller
from laws._engine.logic import terms
from laws._engine.logic.datatypes import constructors
from laws._engine.logic.definitions import Definition
from laws._engine.logic.matching import instantiated, types_between
from laws._engine.logic.terms import INT, ZERO, Term, arithmetic
from laws._engine.reader.formulas import Goal


@dataclass(frozen=True)
class Recursion:
    """An admitted definition. Outside `domain` it may never end, and nothing is known of it."""

    definition: Definition
    measure: Measure
    domain: Term
    ends: Goal | None = None  # This is the proved claim that the measure falls.

    def at(self, term: Term, call: Term) -> Term:
        """Put the arguments of a call for the parameters in a term."""
        values = dict(zip(self.definition.call.args, call.args, strict=True))
        return instantiated(term, values, types_between(values))

    @property
    def divides_a_list(self) -> bool:
        """Whether it recurs on lists that some function makes, and not just on a list's rest."""
        lists = [x for x in self.measure if x.type.name == "tuple"]
        parts = (self.at(x, call) for call, _ in recursive_calls(self.definition) for x in lists)
        return any(map(terms.is_function, terms.parts_in(*parts)))

    def measure_at(self, call: Term) -> Measure:
        return tuple(self.at(each, call) for each in self.measure)


def moving_parameters(definition: Definition) -> list[int]:
    """Return the indices of the parameters that some recursive call changes."""
    calls, own = recursive_calls(definition), definition.call.args
    return [n for n, x in enumerate(own) if any(call.args[n] != x for call, _ in calls)]


def _changing(definition: Definition) -> list[Term]:
    return [definition.call.args[n] for n in moving_parameters(definition)]


class MeasureParts(NamedTuple):
    """What the guesses of a measure are made of. Each part changes at some call."""

    data: list[Term]  # These are the lists and trees.
    numbers: list[Term]
    gaps: list[Term]  # These are the differences between the two sides of a test, in both orders.
    halved: list[Term]  # These are the numbers that are divided, which brings a negative one up.

    @property
    def sizes(self) -> list[Term]:
        return [terms.length(x) for x in self.data if x.type.name == "tuple"] + self.numbers


class MeasureGuess(NamedTuple):
    name: str
    measures: Callable[[MeasureParts], Iterable[Measure]]
    most: int | None  # Each costs a call of the solver.
    example: str


def _each(parts: Iterable[Term]) -> Iterator[Measure]:
    return ((x,) for x in parts)


def _magnitudes(numbers: Iterable[Term]) -> Iterator[Measure]:
    return _each(arithmetic("max", n, arithmetic("-", ZERO, n)) for n in numbers)


def _sums(parts: Sequence[Term]) -> Iterator[Measure]:
    return _each(arithmetic("+", *pair) for pair in combinations(parts, 2))


# They are tried in this order.
MEASURES = [
    MeasureGuess("a list or a tree", lambda x: _each(x.data), None, "xs, for a call on xs[1:]"),
    MeasureGuess("a number", lambda x: _each(x.numbers), None, "n, for a call on n // 2"),
    MeasureGuess("a gap", lambda x: _each(x.gaps), 8, "high - low, for `while low < high`"),
    MeasureGuess("a magnitude", lambda x: _magnitudes(x.halved), None, "abs(n), for n // 2"),
    MeasureGuess("two sizes", lambda x: _sums(x.sizes), 6, "a + b, if either may fall"),
    MeasureGuess("two gaps", lambda x: _sums(x.gaps[1:6:2]), 3, "the counters of a merge"),
    MeasureGuess(
        "one and then another",
        lambda x: permutations([*x.data, *x.numbers], 2),
        12,
        "(m, n), as for Ackermann's function",
    ),
]


def guessed_measures(definition: Definition) -> list[Measure]:
    calls, own = recursive_calls(definition), definition.call.op
    changing = _changing(definition)
    tests = (
        x for _, condition in calls for x in terms.subterms(condition) if x.op in ("<", "<=", "=")
    )
    gaps = [
        arithmetic("-", *pair)
        for both in dict.fromkeys(x.args for x in tests if x.args[0].type == INT)
        if not any(x.op == own for side in both for x in terms.subterms(side))
        and any(p in changing for side in both for p in terms.variables_of(side))
        for pair in permutations(both)
    ]
    data = [p for p in changing if any(constructors(p.type).values())]
    halved = [x.args[0] for call, _ in calls for x in call.args if x.op == "div"]
    numbers = [p for p in changing if p.type == INT]
    material = MeasureParts(data, numbers, gaps, [p for p in numbers if p in halved])
    return [x for each in MEASURES for x in islice(each.measures(material), each.most)] or [()]


def admit(
    definition: Definition,
    measures: Sequence[Measure],
    holds: Callable[[Goal, bool], bool],
    *,
    stated: bool = False,
) -> Recursion | None:
    """Find one of these measures that falls, and a domain in which it does.

    `holds` proves a goal, and if asked looks for lemmas too. A `stated` measure is worth that.
    """
    calls, parameters = recursive_calls(definition), definition.call.args

    def ends(measure: Measure, domain: Term, deeply: bool, kept: bool = False) -> Recursion | None:
        """Try a measure. With `kept`, no call may leave the domain."""
        found = Recursion(definition, measure, domain)
        claims = []
        for call, condition in calls:
            less = smaller(found.measure_at(call), measure)
            if not set(terms.conjuncts(less)) <= set(terms.conjuncts(condition)):
                inside = terms.conjunction([condition, found.at(domain, call)])
                claims.append(terms.implies(inside, less))
            claims += [terms.implies(condition, found.at(domain, call))] if kept else []
        goal = Goal(parameters, domain, terms.conjunction(claims))
        if not holds(goal, deeply):
            return None
        # A domain in which it never calls itself would say nothing of the recursion.
        never = terms.negation(terms.disjunction(condition for _, condition in calls))
        idle = domain != terms.TRUE and holds(Goal(parameters, domain, never), False)
        return None if idle else replace(found, ends=goal)

    def weakened(found: Recursion) -> Recursion:
        for bound in terms.conjuncts(found.domain):
            others = [x for x in terms.conjuncts(found.domain) if x != bound]
            least, number = bound.args
            lower = (arithmetic("<=", terms.number(n), number) for n in range(least.value or 0))
            wider = (terms.conjunction([*others, each]) for each in (terms.TRUE, *lower))
            tries = (ends(found.measure, each, False, kept=True) for each in wider)
            found = next(filter(None, tries), found)
        return found

    plain = [each for each in measures if all(part.is_variable for part in each) and len(each) < 2]
    attempts = [(each, terms.TRUE, False) for each in measures if len(each) < 2]
    for each in (*plain, *(x for x in measures if x not in plain)):
        domain = terms.conjunction(arithmetic("<=", ZERO, x) for x in each if x.type == INT)
        attempts += [(each, terms.TRUE, False), (each, domain, False)]
    if found := next(
        filter(None, (ends(*each, kept=stated) for each in dict.fromkeys(attempts))), None
    ):
        return found
    # It may end only for numbers that are large enough, as `while a >= b: a -= b` does.
    numbers = [each for each in parameters if each.type == INT]
    for (moving, fixed), measure in product(((0, 2), (1, 2)) if numbers else (), measures):
        least = (moving if each in _changing(definition) else fixed for each in numbers)
        domain = terms.conjunction(
            map(partial(arithmetic, "<="), map(terms.number, least), numbers)
        )
        if len(measure) == 1 and (found := ends(measure, domain, False, kept=True)):
            return weakened(found)
    lists = measures if stated else [x for x in plain if x and x[0].type.name == "tuple"]
    return next(filter(None, (ends(each, terms.TRUE, True) for each in lists)), None)
