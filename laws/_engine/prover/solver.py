"""Put the search's questions to the solver, and keep those that it closes for the certificate."""

from collections.abc import Container, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import islice
from typing import Any, NamedTuple

from laws._engine.logic import terms
from laws._engine.logic.datatypes import CLASSES, constructors, erased
from laws._engine.logic.definitions import called
from laws._engine.logic.smtlib import Assertion
from laws._engine.logic.solver import Z3, Answer, Limits
from laws._engine.logic.symbols import CONS, Finishes, Function, Op
from laws._engine.logic.terms import Term, Type

from .facts import STRUCTURE, Premise, with_triggers
from .instances import relevant

_A_CALL = 10_000  # what starting a solver and writing for it cost, in Z3's units
_SQUARING = 13  # each unfolding doubles a degree, and Z3 does not count the work that this makes


class Effort(NamedTuple):
    """How hard the solver tries, and how the facts are put to it."""

    limits: Limits
    fact_weight: int
    definition_weight: int
    blindly: bool  # whether to unfold a call on a list that is not yet known to be empty or not
    ground: bool = False  # whether the instances of all facts are given already
    pointwise: bool = False  # whether lists are compared, and searched, place by place
    chained: bool = False  # whether the instances are made by chaining.py


BRISK = Effort(Limits(60_000, 1_000), 4, 9, blindly=True)
CAREFUL = Effort(Limits(100_000, 2_000), 4, 6, blindly=False)
GROUND = Effort(Limits(300_000, 2_000), 1, 1, blindly=False, ground=True)
PATIENT = Effort(Limits(600_000, 10_000), 1, 4, blindly=False)
FAR = Effort(Limits(300_000, 2_000), 1, 4, blindly=True)
UNFOLDING = Effort(Limits(800_000, 4_000), 4, 15, blindly=True)
POINTWISE = Effort(Limits(400_000, 4_000, eagerness=36), 3, 6, blindly=False, pointwise=True)
CHAINED = POINTWISE._replace(limits=Limits(1_500_000, 4_000), chained=True)
LEAN = CHAINED._replace(limits=Limits(1_000_000, 4_000))  # without the lemmas that build lists
ONE_TURN = Effort(CHAINED.limits, 6, 30, blindly=True, chained=True)
SHALLOW = POINTWISE._replace(limits=Limits(100_000, 1_500, eagerness=18))

Lemmas = Mapping[Any, Sequence[Term]]


class OutOfWork(Exception):
    """One law has had its share of work."""


class Query(NamedTuple):
    """A question to the solver: whether the goal follows from the premises."""

    premises: list[Premise]
    goal: Term
    effort: Effort

    @property
    def goal_weight(self) -> int:
        return 0 if self.effort.ground else self.effort.fact_weight

    @property
    def lemmas(self) -> list[Hashable]:
        return list(dict.fromkeys(x.lemma for x in self.premises if x.lemma is not None))


def _defined_by(fact: Term) -> Op:
    claim = fact.args[1] if fact.op == "forall" else fact
    return claim.args[0].op if claim.op == "=" else claim.op


@cache
def _squares(fact: Term) -> bool:
    calls = (x for x in terms.subterms(fact) if x.op == _defined_by(fact))
    parts = (x for call in calls for x in terms.subterms(call))
    return any(x.op == "*" and x.args[0] == x.args[1] for x in parts)


@cache
def _fertility(fact: Term) -> int:
    """Return how much more a lemma weighs, if it makes terms that would soon crowd out the rest."""
    several = fact.op == "forall" and any(each.args[1:] for each in fact.args[2:])
    while fact.op in ("forall", "=>"):
        fact = fact.args[1]
    if fact.op != "=" or fact.args[0].type.name != "tuple":
        return 2 if several else 1
    if fact.args[1].op == "append" and any(x.op == "-" for x in terms.subterms(fact.args[1])):
        return 8  # it slices each side of a join
    return 3 if several or fact.args[1].op in ("append", CONS) else 1


@dataclass
class Solver:
    """The facts at hand for one law, all of which hold at any type, and the work left for it."""

    clauses: list[Term] = field(default_factory=list)
    definitions: list[tuple[Term, list[Term]]] = field(default_factory=list)  # whole, and by cases
    visible: int | None = None  # how many of them count, if not all do
    allowance: float = float("inf")
    most_for_a_call: int = CHAINED.limits.resources
    dearest: int = 0  # the most that a call took to close its goal
    _z3: Z3 = field(default_factory=Z3)

    def spend(self, work: float) -> None:
        self.allowance -= work
        if self.allowance < 0:
            raise OutOfWork

    def facts(
        self, *, blindly: bool = True, clauses: bool = True, folded: Container[Op] = ()
    ) -> tuple[list[Term], list[Term]]:
        """Return the equations of the definitions, and the other facts."""
        defining = [
            x
            for whole, cases in self.definitions[: self.visible]
            if called(_defined_by(whole)) not in folded
            for x in ([whole] if blindly else cases)
        ]
        return defining, [*STRUCTURE, *(self.clauses if clauses else ())]

    def query(
        self,
        goal: Term,
        given: Sequence[Term],
        lemmas: Lemmas,
        effort: Effort,
        *,
        clauses: bool = True,
        folded: Container[Op] = (),
    ) -> Query:
        """Gather the facts that bear on a goal.

        `given` speaks of the goal's own variables and types, and `lemmas` hold at any type.
        The definitions of the `folded` functions are left out.
        """
        defining, others = self.facts(blindly=effort.blindly, clauses=clauses, folded=folded)
        general: list[tuple[Term, Any]] = [(each, None) for each in (*defining, *others)]
        general += [(each, key) for key, stated in lemmas.items() for each in stated]
        premises, unfolded = [], set[object]()
        for place, types, each in relevant([x for x, _ in general], [*given, goal]):
            unfolds = place < len(defining) and isinstance(_defined_by(each), Function | Finishes)
            if unfolds:  # a function may have been defined at several types that cover this one
                call = (each.args[1] if each.op == "forall" else each).args[0]
                if (
                    key := (terms.signature(call), *(x.is_constructed and x.op for x in call.args))
                ) in unfolded:
                    continue
                unfolded.add(key)
            weight = effort.definition_weight if unfolds else effort.fact_weight
            weight = max(weight, _SQUARING) if unfolds and _squares(each) else weight
            fact, lemma = general[place]
            if effort.pointwise and lemma is not None:
                weight *= _fertility(fact)
                if effort is LEAN and _fertility(fact) > 2:
                    continue
            premises.append(Premise(each, weight, fact, types, lemma))
        premises += [Premise(with_triggers(x, both_ways=True), effort.fact_weight) for x in given]
        return Query(premises, with_triggers(goal, both_ways=True), effort)

    def _ask(self, query: Query) -> Answer:
        switches = {key: f"lemma{n}" for n, key in enumerate(query.lemmas)}
        assertions = [Assertion(x.formula, x.weight, switches.get(x.lemma)) for x in query.premises]
        assertions.append(Assertion(terms.negation(query.goal), query.goal_weight))
        limits = query.effort.limits
        limits = limits._replace(resources=min(limits.resources, self.most_for_a_call))
        answer = self._z3.ask(assertions, limits)
        if answer.unsat:
            self.dearest = max(self.dearest, answer.searching)
        self.spend(_A_CALL + answer.work)
        return answer

    def closes(self, query: Query) -> Query | None:
        """Return the query without the lemmas that Z3 did not use, or None if it stays open."""
        if query.goal == terms.TRUE:
            return query._replace(premises=[])
        answer = self._ask(query)
        if not answer.unsat:
            return None
        used = [None, *(key for n, key in enumerate(query.lemmas) if f"lemma{n}" in answer.core)]
        return query._replace(premises=[each for each in query.premises if each.lemma in used])

    def follows(self, goal: Term, given: Sequence[Term], effort: Effort) -> bool:
        return self.closes(self.query(goal, given, {}, effort)) is not None

    def guess(
        self, goal: Term, given: Sequence[Term], variables: Sequence[Term]
    ) -> list[Any] | None:
        """Return values on which the goal may be false. Z3 is often wrong, so they must be run."""
        import z3

        marks = [Term(f"value{n}", (), each.type) for n, each in enumerate(variables)]
        marked = [*given, *map(terms.equals, marks, variables)]
        answer = self._ask(self.query(goal, marked, {}, PATIENT))
        if answer.unsat:
            return None
        try:
            model = answer.solver.model()
            # A model may have thousands of other names, and each is slow to fetch.
            named = ((each.name().partition(" ")[0], each) for each in model)
            wanted = {each.op for each in marks}
            found = dict(islice((pair for pair in named if pair[0] in wanted), len(marks)))
            return [_value(model[found[each.op]], each.type) for each in marks]
        except (z3.Z3Exception, KeyError, AttributeError, RecursionError, ValueError):
            return None


def _value(found: Any, kind: Type) -> Any:
    """Convert a value of Z3's to the evaluator's form. It raises where there is none."""
    if kind.name in ("int", "bool"):
        return found.as_long() if kind.name == "int" else str(found) == "True"
    if kind.is_variable:
        return int(str(found).rpartition("!")[2])
    place = next(
        n
        for n in range(found.sort().num_constructors())
        if found.sort().constructor(n).eq(found.decl())
    )
    name, kinds = list(constructors(kind).items())[place]
    parts = [_value(x, erased(each)) for x, each in zip(found.children(), kinds, strict=True)]
    if kind.name == "tuple":
        return (parts[0], *parts[1]) if parts else ()
    if kind.name == "fixed":
        return tuple(parts)
    return (
        list(CLASSES[kind.name])[place]
        if kind.name in CLASSES and name != kind.name
        else (name, *parts)
    )
