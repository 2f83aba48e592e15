"""Put the search's questions to the solver, and keep those that it closes for the certificate."""

from collections.abc import Container, Hashable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import cache
from typing import Any, NamedTuple

from laws._engine.logic import terms
from laws._engine.logic.definitions import called
from laws._engine.logic.models import values_in
from laws._engine.logic.smtlib import Assertion
from laws._engine.logic.solver import Z3, Answer
from laws._engine.logic.symbols import CONS, Finishes, Function, Op
from laws._engine.logic.terms import Term

from .efforts import Effort, Instances
from .instantiation.relevance import relevant
from .instantiation.triggers import STRUCTURE, Premise, claim_of, with_triggers

_A_CALL = 10_000  # Starting a solver and writing for it cost this much, in Z3's units.
_SQUARING = 13  # Each unfolding doubles a degree, and Z3 does not count the work that this makes.

Lemmas = Mapping[Any, Sequence[Term]]


class OutOfWork(Exception):
    """One law has had its share of work."""


class Query(NamedTuple):
    """A question to the solver: whether the goal follows from the premises."""

    premises: list[Premise]
    goal: Term
    effort: Effort

    @property
    def lemmas(self) -> list[Hashable]:
        return list(dict.fromkeys(x.lemma for x in self.premises if x.lemma is not None))

    @property
    def switches(self) -> list[str | None]:
        """Return a name for each premise of which the solver is to say whether it was used."""
        if self.effort.instances is Instances.BY_CASES:  # Most of them are not, and they are many.
            return [f"instance{n}" if x.fact else None for n, x in enumerate(self.premises)]
        names = {key: f"lemma{n}" for n, key in enumerate(self.lemmas)}
        return [names.get(x.lemma) for x in self.premises]


def _defined_by(fact: Term) -> Op:
    claim = claim_of(fact)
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
    match claim_of(fact):
        case Term("=", (left, right)) if left.type.name == "tuple":
            if right.op == "append" and any(x.op == "-" for x in terms.subterms(right)):
                return 8  # It slices each side of a join.
            return 3 if several or right.op in ("append", CONS) else 1  # It makes a new list.
    return 2 if several else 1


@dataclass
class Solver:
    """The facts at hand for one law, all of which hold at any type, and the work left for it."""

    clauses: list[Term] = field(default_factory=list)
    # Each definition is given whole, and by cases.
    definitions: list[tuple[Term, list[Term]]] = field(default_factory=list)
    allowance: float = float("inf")
    most_for_a_call: int = 10**7  # This is more than any effort asks for.
    most_work: int = 0  # This is the most work that a call took to close its goal.
    spent: int = 0
    _visible: int | None = None
    z3: Z3 = field(default_factory=Z3)

    @contextmanager
    def knowing(self, count: int | None) -> Iterator[None]:
        """Use only the first so many definitions for a while, or else all of them."""
        before, self._visible = self._visible, count
        try:
            yield
        finally:
            self._visible = before

    @contextmanager
    def giving_up_after(self, work: int) -> Iterator[None]:
        """Leave the block once it has spent this much, so that the rest is kept for others."""
        kept = max(0, self.allowance - work)
        if kept == float("inf"):
            yield
            return
        self.allowance -= kept
        try:
            with suppress(OutOfWork):
                yield
        finally:
            self.allowance += kept
        self.spend(0)

    def spend(self, work: int) -> None:
        self.spent += work
        self.allowance -= work
        if self.allowance < 0:
            raise OutOfWork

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
        known = self.definitions[: self._visible]
        shown = (x for x in known if called(_defined_by(x[0])) not in folded)
        defining = [x for whole, cases in shown for x in ([whole] if effort.blindly else cases)]
        others = [*STRUCTURE, *(self.clauses if clauses else ())]
        general: list[tuple[Term, Any]] = [(each, None) for each in (*defining, *others)]
        general += [(each, key) for key, stated in lemmas.items() for each in stated]
        premises, unfolded = [], set[object]()
        for index, types, each in relevant([x for x, _ in general], [*given, goal]):
            unfolds = index < len(defining) and isinstance(_defined_by(each), Function | Finishes)
            if unfolds:  # A function may have been defined at several types that cover this one.
                call = claim_of(each).args[0]
                key = (terms.signature(call), *(x.is_constructed and x.op for x in call.args))
                if key in unfolded:
                    continue
                unfolded.add(key)
            weight = effort.definition_weight if unfolds else effort.fact_weight
            weight = max(weight, _SQUARING) if unfolds and _squares(each) else weight
            fact, lemma = general[index]
            if (effort.pointwise or effort.lean) and lemma is not None:
                weight *= _fertility(fact)
                if effort.lean and _fertility(fact) > 2:
                    continue
            premises.append(Premise(each, weight, fact, types, lemma))
        premises += [Premise(with_triggers(x, both_ways=True), effort.fact_weight) for x in given]
        return Query(premises, with_triggers(goal, both_ways=True), effort)

    def _ask(self, query: Query) -> Answer:
        pairs = zip(query.premises, query.switches, strict=True)
        assertions = [Assertion(x.formula, x.weight, switch) for x, switch in pairs]
        assertions.append(Assertion(terms.negation(query.goal), query.effort.fact_weight))
        limits = query.effort.limits
        limits = limits._replace(resources=min(limits.resources, self.most_for_a_call))
        answer = self.z3.ask(assertions, limits)
        if answer.unsat:
            self.most_work = max(self.most_work, answer.searching)
        self.spend(_A_CALL + answer.work)
        return answer

    def closes(self, query: Query) -> Query | None:
        """Return the query without the lemmas that Z3 did not use, or None if it stays open."""
        if query.goal == terms.TRUE:
            return query._replace(premises=[])
        answer = self._ask(query)
        if not answer.unsat:
            return None
        pairs = zip(query.premises, query.switches, strict=True)
        return query._replace(premises=[x for x, switch in pairs if switch in (None, *answer.core)])

    def follows(self, goal: Term, given: Sequence[Term], effort: Effort) -> bool:
        return self.closes(self.query(goal, given, {}, effort)) is not None

    def guess(
        self, goal: Term, given: Sequence[Term], variables: Sequence[Term], effort: Effort
    ) -> list[Any] | None:
        """Return values on which the goal may be false."""
        marks = [Term(f"value{n}", (), each.type) for n, each in enumerate(variables)]
        marked = [*given, *map(terms.equals, marks, variables)]
        answer = self._ask(self.query(goal, marked, {}, effort))
        return None if answer.unsat else values_in(answer, marks)
