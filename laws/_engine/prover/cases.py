"""A plan splits a goal into cases, and a proof is a plan whose cases the solver has closed."""

from collections.abc import Hashable, Mapping, Sequence, Set
from itertools import product
from math import prod
from types import MappingProxyType
from typing import Any, NamedTuple

from laws._engine.kernel import certificate, formulas
from laws._engine.kernel.certificate import Hypothesis, Measure, Theorem, Values
from laws._engine.language.law import Law
from laws._engine.logic import terms
from laws._engine.logic.datatypes import few_values
from laws._engine.logic.matching import instantiated, types_between
from laws._engine.logic.symbols import Op
from laws._engine.logic.terms import Term
from laws._engine.reader.formulas import Goal, formula_of

from .queries import Query

_MOST_CASES = 16  # Each is a call of the solver.

Change = dict[Term, Term]
Use = tuple[Law | Goal, Values]  # A use is a lemma at some values.


class Stuck(NamedTuple):
    """A plainer form of a case or of a part of it, by which to see what it lacks."""

    given: tuple[Term, ...]
    goal: Term
    # This gives its new variables in terms of the case's own.
    origins: Values = MappingProxyType({})

    @property
    def plain(self) -> list[Term]:
        return list(filter(terms.is_ground, self.given))


class Case(NamedTuple):
    given: list[Term]
    goal: Term
    label: str = ""
    # For the certificate, these say where `given` comes from.
    patterns: Values = MappingProxyType({})
    witnesses: Values = MappingProxyType({})
    hypotheses: Sequence[Hypothesis] = ()
    lemmas: Sequence[Use] = ()
    # These only guide the search.
    outline: Stuck | None = None
    # These are the calls on numbers, which rewriting is to unfold by cases.
    opening: Sequence[Term] = ()
    assumed: Sequence[Goal] = ()  # These are the lemmas that are at hand, though not yet proved.
    # These are the premises whose use is to be told.
    optional: Mapping[Any, Term] = MappingProxyType({})
    folded: Set[Op] = frozenset()  # These are the functions that are not to be unfolded.

    @property
    def whole(self) -> Stuck:
        return self.outline or Stuck(tuple(self.given), self.goal)


class Plan(NamedTuple):
    method: str  # This name is only shown to people.
    goal: Goal
    cases: list[Case]
    measure: Measure = ()
    variable: Term | None = None  # The induction is on this variable.
    coverage: Sequence[Use] = ()  # These lemmas show that one of the cases always applies.


# The parts of one case, each with the query that closed it.
Closed = list[tuple[Case, Query]]


class Found(NamedTuple):
    """A proof that the search has found, and that the kernel has yet to check."""

    plan: Plan
    closed: Closed

    @property
    def used(self) -> list[Hashable]:
        """The laws, and the goals proved on the way, that it uses."""
        return lemmas_in(self.closed)


def lemmas_in(closed: Closed) -> list[Hashable]:
    return [x for case, query in closed for x in (*query.lemmas, *(key for key, _ in case.lemmas))]


def for_all_values(premise: Term, conclusion: Term) -> Goal:
    return Goal(tuple(terms.variables_in(premise, conclusion)), premise, conclusion)


def law_at(law: Law, *values: Term) -> tuple[Law, Values]:
    return law, dict(zip(formula_of(law).goal.variables, values, strict=False))


def at_values(lemma: Law | Goal, given: Values) -> Term:
    """Return a lemma at some values, and at their types."""
    goal = lemma if isinstance(lemma, Goal) else formula_of(lemma).goal
    values = {v: x for v, x in given.items() if v in goal.variables}
    signs = (terms.arithmetic("<=", terms.ZERO, x) for v, x in values.items() if v.natural)
    claim = instantiated(goal.claim, values, types_between(values))
    return terms.implies(terms.conjunction(signs), claim)


def with_lemmas(case: Case, lemmas: Sequence[Use]) -> Case:
    """Give a case those of some lemmas whose arguments speak only of its own variables."""
    own = terms.variables_in(case.goal, *case.given, *case.patterns).keys() if lemmas else ()
    fitting = (x for x in lemmas if all(v in own for v in terms.variables_in(*x[1].values())))
    new = [
        (key, {v: terms.substitute(x, case.patterns) for v, x in given.items()})
        for key, given in fitting
    ]
    if not (new := [each for each in new if each not in case.lemmas]):
        return case
    given = [*(at_values(*each) for each in new), *case.given]
    return case._replace(given=given, lemmas=[*case.lemmas, *new])


def in_one_case(
    goal: Goal, known: Sequence[Term], measure: Measure = (), *assumed: Hypothesis, **parts: Any
) -> Plan:
    """Plan to get a goal from `known`, and by induction. `parts` are other fields of its case."""
    theorem, whole = (
        Theorem(goal.premise, goal.conclusion, (), measure),
        certificate.TheoremCase(()),
    )
    given = [goal.premise, *(formulas.hypothesis(theorem, whole, x) for x in assumed), *known]
    case = Case([*dict.fromkeys(given)], goal.conclusion, hypotheses=assumed, **parts)
    return Plan("", goal, [case], measure)


def _narrowed(case: Case, values: Change) -> Case:
    """Return the case with constants put for some of its variables."""

    def at(term: Term) -> Term:
        return terms.rebuilt(terms.substitute(term, values), terms.taken_apart)

    def after(first: Values, bound: Sequence[Term] = ()) -> Change:
        free = {v: x for v, x in values.items() if v not in bound}
        return free | {v: terms.substitute(x, free) for v, x in first.items()}

    # A variable that a pattern brought in is not one of the goal's, so it needs no pattern.
    new = case.witnesses.keys() - case.patterns.keys()
    return case._replace(
        given=[*map(at, case.given)],
        goal=at(case.goal),
        patterns={v: x for v, x in after(case.patterns).items() if v not in new},
        hypotheses=[Hypothesis(after(x.values, x.general), x.general) for x in case.hypotheses],
        lemmas=[(lemma, after(given)) for lemma, given in case.lemmas],
    )


def by_values(case: Case) -> list[Case]:
    """Split a case by the values of its turns, bools and the like."""
    options: dict[Term, list[Term]] = {}
    for v in terms.variables_in(case.goal, *case.given):
        values = few_values(v.type)
        if values and prod(map(len, (values, *options.values()))) <= _MOST_CASES:
            options[v] = values
    chosen = (dict(zip(options, each, strict=True)) for each in product(*options.values()))
    return [_narrowed(case, values) for values in chosen]
