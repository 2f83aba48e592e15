"""A recursive function may be used only once a measure is found that each of its calls lessens."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, permutations

from laws._engine.logic import terms
from laws._engine.logic.datatypes import constructors
from laws._engine.logic.definitions import Definition, finishes
from laws._engine.logic.matching import instantiated
from laws._engine.logic.terms import INT, ZERO, Term, Type, arithmetic
from laws._engine.reader.formulas import Goal

# Compared in turn, as words are. Each is an integer, a list, or a tree.
Measure = tuple[Term, ...]


@dataclass(frozen=True)
class Recursion:
    """An admitted definition. Outside `domain` it may never end, and nothing is known of it."""

    definition: Definition
    measure: Measure
    domain: Term

    def at(self, term: Term, call: Term) -> Term:
        """Something about the parameters, for the arguments of a call."""
        pairs, types = (
            list(zip(self.definition.call.args, call.args, strict=True)),
            dict[Type, Type](),
        )
        for parameter, argument in pairs:
            terms.match_type(parameter.type, argument.type, types)
        return instantiated(term, dict(pairs), types)


def recursive_calls(definition: Definition) -> list[tuple[Term, Term]]:
    """Each with its condition. Those whose result is not used show in `safe`."""
    own = definition.call.op, finishes(definition.call).op
    found = (
        (definition.call.over(each.args), terms.conjunction(guards))
        for part in (definition.body, definition.safe)
        for each, guards in terms.guarded_subterms(part)
        if each.op in own
    )
    return list(dict.fromkeys(found))


def _is_part(new: Term, old: Term) -> Term | None:
    """When `new` is a proper part of `old`, if its fields say so."""
    if new.op[0] != ".":
        return None
    (whole,) = new.args
    outer = terms.TRUE if whole == old else _is_part(whole, old)
    single = len(constructors(whole.type)) == 1
    return outer and terms.conjunction(
        [outer, terms.TRUE if single else terms.made_by(terms.selected(new)[0], whole)]
    )


def smaller(new: Measure, old: Measure) -> Term:
    """No endless chain of values has each smaller than the last. For a list, that is shorter."""
    if not old:
        return terms.FALSE
    first, second = new[0], old[0]
    if first.op == "ite" and second.type != INT:
        return terms.choice(first.args[0], *(smaller((x, *new[1:]), old) for x in first.args[1:]))
    if first == second:
        return smaller(new[1:], old[1:])
    if second.type == INT:
        less = terms.conjunction([arithmetic("<=", ZERO, second), arithmetic("<", first, second)])
    elif second.type.name == "tuple":
        # A part that is a list may be a longer one, unless it is reached by dropping elements.
        dropped = first
        while dropped.op == ".cons:1":
            dropped = dropped.args[0]
        shorter = smaller((terms.length(first),), (terms.length(second),))
        less = (dropped == second and _is_part(first, second)) or shorter
    else:
        less = _is_part(first, second) or terms.FALSE
    later = terms.conjunction([terms.equals(first, second), smaller(new[1:], old[1:])])
    return terms.disjunction([less, later])


def _measures(definition: Definition, calls: Sequence[tuple[Term, Term]]) -> Iterator[Measure]:
    parameters = definition.call.args
    changing = [p for n, p in enumerate(parameters) if any(call.args[n] != p for call, _ in calls)]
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
    yield from ((each,) for each in (*data, *numbers, *gaps[:8], *sums[:6]))
    yield from list(permutations([*data, *numbers], 2))[:12]


def admit(definition: Definition, holds: Callable[[Goal, bool], bool]) -> Recursion | None:
    """`holds` proves a goal; its second argument asks it to look for lemmas too."""
    calls, parameters = recursive_calls(definition), definition.call.args

    def ends(measure: Measure, domain: Term, deeply: bool) -> Recursion | None:
        found = Recursion(definition, measure, domain)
        claims = []
        for call, condition in calls:
            less = smaller(tuple(found.at(each, call) for each in measure), measure)
            if not set(terms.conjuncts(less)) <= set(terms.conjuncts(condition)):
                claims.append(
                    terms.implies(terms.conjunction([condition, found.at(domain, call)]), less)
                )
        return found if holds(Goal(parameters, domain, terms.conjunction(claims)), deeply) else None

    measures = list(_measures(definition, calls)) or [()]
    plain = [each for each in measures if all(part.is_variable for part in each) and len(each) < 2]
    attempts = [(each, terms.TRUE, False) for each in measures if len(each) < 2]
    for each in (*plain, *(x for x in measures if x not in plain)):
        domain = terms.conjunction(arithmetic("<=", ZERO, x) for x in each if x.type == INT)
        attempts += [(each, terms.TRUE, False), (each, domain, False)]
    attempts += [
        (each, terms.TRUE, True) for each in plain if each and each[0].type.name == "tuple"
    ]
    return next(filter(None, (ends(*each) for each in dict.fromkeys(attempts))), None)
