"""Guess a measure that each recursive call of a function lessens, and where it does."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import combinations, permutations, product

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
    ends: Goal | None = None  # the proved claim that the measure falls

    def at(self, term: Term, call: Term) -> Term:
        """Put the arguments of a call for the parameters in a term."""
        values = dict(zip(self.definition.call.args, call.args, strict=True))
        return instantiated(term, values, types_between(values))

    def measure_at(self, call: Term) -> Measure:
        return tuple(self.at(each, call) for each in self.measure)


def _changing(definition: Definition, calls: Sequence[tuple[Term, Term]]) -> list[Term]:
    parameters = definition.call.args
    return [p for n, p in enumerate(parameters) if any(call.args[n] != p for call, _ in calls)]


def _measures(definition: Definition, calls: Sequence[tuple[Term, Term]]) -> Iterator[Measure]:
    changing = _changing(definition, calls)
    data = [p for p in changing if any(constructors(p.type).values())]
    numbers = [p for p in changing if p.type == INT]
    tests = (
        x for _, condition in calls for x in terms.subterms(condition) if x.op in ("<", "<=", "=")
    )
    sides = dict.fromkeys(x.args for x in tests if x.args[0].type == INT)
    own = definition.call.op
    gaps = [
        arithmetic("-", *pair)
        for both in sides
        if not any(x.op == own for side in both for x in terms.subterms(side))
        and any(p in changing for side in both for p in terms.variables_of(side))
        for pair in permutations(both)
    ]
    sizes = [terms.length(p) for p in data if p.type.name == "tuple"] + numbers
    sums = [arithmetic("+", *pair) for pair in combinations(sizes, 2)]
    # A loop with two counters, as in a merge, moves one or the other towards its end.
    sums += [arithmetic("+", *pair) for pair in combinations(gaps[1:6:2], 2)]
    # Each costs a call of the solver, so only the first few of each kind are tried.
    yield from ((each,) for each in (*data, *numbers, *gaps[:8], *sums[:6], *sums[6:][-3:]))
    yield from list(permutations([*data, *numbers], 2))[:12]


def admit(definition: Definition, holds: Callable[[Goal, bool], bool]) -> Recursion | None:
    """Guess a measure and a domain. `holds` proves a goal, and if asked looks for lemmas too."""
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

    measures = list(_measures(definition, calls)) or [()]
    plain = [each for each in measures if all(part.is_variable for part in each) and len(each) < 2]
    attempts = [(each, terms.TRUE, False) for each in measures if len(each) < 2]
    for each in (*plain, *(x for x in measures if x not in plain)):
        domain = terms.conjunction(arithmetic("<=", ZERO, x) for x in each if x.type == INT)
        attempts += [(each, terms.TRUE, False), (each, domain, False)]
    if found := next(filter(None, (ends(*each) for each in dict.fromkeys(attempts))), None):
        return found
    # It may end only for numbers that are large enough, as `while a >= b: a -= b` does.
    numbers = [each for each in parameters if each.type == INT]
    for (moving, fixed), measure in product(((0, 2), (1, 2)) if numbers else (), measures):
        least = (moving if each in _changing(definition, calls) else fixed for each in numbers)
        domain = terms.conjunction(
            map(partial(arithmetic, "<="), map(terms.number, least), numbers)
        )
        if len(measure) == 1 and (found := ends(measure, domain, False, kept=True)):
            return weakened(found)
    lists = (each for each in plain if each and each[0].type.name == "tuple")
    return next(filter(None, (ends(each, terms.TRUE, True) for each in lists)), None)
