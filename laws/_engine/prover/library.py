"""Pick the lemmas that bear on a goal, among those about Python's operations and about folds."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from laws._engine.kernel.certificate import Values
from laws._engine.language.law import Law
from laws._engine.logic import terms
from laws._engine.logic.definitions import Definition, called
from laws._engine.logic.matching import instantiated
from laws._engine.logic.symbols import Op
from laws._engine.logic.terms import BOOL, INT, Term, Type
from laws._engine.reader.formulas import Goal, formula_of

from . import built_in_lemmas, folds, operations
from .facts import facts_of
from .induction import Case
from .operations import needed_by
from .theory import Theory

_MOST_EQUATIONS, _MOST_MARKS = 4, 6
_MARKED = Goal(
    operations.MARK.call.args, terms.TRUE, terms.equals(operations.MARK.call, operations.MARK.body)
)


class Offer(NamedTuple):
    """A lemma that is of use only where all the functions of one of its cues occur."""

    key: Law | Goal  # a goal is only promised, and has yet to be proved
    facts: Sequence[Term]
    cues: Sequence[frozenset[Op]]
    mentions: frozenset[Op]
    definitions: Sequence[Definition]


@cache
def functions_in(term: Term) -> frozenset[Op]:
    return frozenset(called(x.op) for x in terms.subterms(term) if terms.is_function(x))


def _offer(key: Law | Goal, facts: Sequence[Term], definitions: Sequence[Definition]) -> Offer:
    places = (x for fact in facts for x in (fact.args[2:] if fact.op == "forall" else ()) or [fact])
    mentions = frozenset(op for fact in facts for op in functions_in(fact))
    return Offer(key, facts, [*map(functions_in, places)], mentions, definitions)


@cache
def offer_of(law: Law) -> Offer:
    return _offer(law, facts_of(formula_of(law).goal), formula_of(law).definitions)


def _promised(promise: folds.Promise) -> Offer:
    goal, triggers = promise.goal, (Term("trigger", tuple(x), BOOL) for x in promise.triggers)
    fact = terms.forall(goal.variables, goal.claim)
    fact = fact.over([*fact.args, *triggers])
    return _offer(goal, [fact], needed_by(fact))


class Library:
    def __init__(
        self,
        theory: Theory,
        laws: Iterable[Law],
        define: Callable[[Iterable[Definition]], None],
    ) -> None:
        """Offer these laws, and the lemmas of each fold that the theory comes to have."""
        self._theory, self.define = theory, define
        self.laws = [*laws]
        self._of_folds: dict[tuple[Op, Type], list[Offer]] = {}
        self.promised: set[Hashable] = {_MARKED}
        self.withheld: set[Hashable] = set()  # being proved, or beyond the search
        # Functions whose lemmas say all about them, and which the solver could unfold for ever.
        self.described: set[Op] = {
            operations.symbol(built_in_lemmas.agreed, *[operations.INTS] * 2)
        }

    def _offers(self) -> Iterator[Offer]:
        yield from map(offer_of, self.laws)
        for key, recursion in list(self._theory.recursions.items()):
            if key not in self._of_folds:
                fold = recursion.domain == terms.TRUE and folds.fold_of(recursion.definition)
                self._of_folds[key] = [*map(_promised, folds.promises(fold))] if fold else []
                self.promised.update(each.key for each in self._of_folds[key])
                if fold and fold.call.type == BOOL:
                    self.described.add(folds.witness(fold).op)
                if fold and fold.source[1:] and fold.join != "+" and self._of_folds[key][1:]:
                    self.described.add(key[0])
        keys = list(self._of_folds)
        for key in keys:
            twins = (x for x in keys if x[0] == key[0] and x != key)
            if not any(_covers(x[1], key[1], keys.index(x) < keys.index(key)) for x in twins):
                yield from self._of_folds[key]

    def from_here_on(self, promise: Hashable) -> set[Hashable]:
        """Return a promise, and those about the same fold that come after it."""
        groups = ([x.key for x in each] for each in self._of_folds.values())
        later = (keys[keys.index(promise) :] for keys in groups if promise in keys)
        return {promise, *next(later, ())}

    def bearing_on(
        self, claims: Iterable[Term], known: Iterable[Term]
    ) -> dict[Hashable, Sequence[Term]]:
        """Return the lemmas that the claims may lead to, by way of definitions and known facts."""
        claims = list(claims)
        self.define(needed_by(*claims))
        present = {op for each in claims for op in functions_in(each)}
        found: dict[Hashable, Sequence[Term]] = {}
        leads = [_lead(each) for each in known]
        while True:
            before, pending = (len(present), len(found)), self._theory.pending
            defining = [_lead(whole) for whole, _ in self._theory.solver.definitions]
            for each in (*defining, *leads):
                if any(cue <= present for cue in each.cues):
                    present |= each.mentions
            for each in list(self._offers()):
                fresh = each.key not in found and each.key not in self.withheld
                if fresh and any(cue <= present for cue in each.cues):
                    if all(
                        x.symbol.op not in pending for x in each.definitions
                    ) and pending.isdisjoint(each.mentions):
                        self.define(each.definitions)
                        found[each.key] = each.facts
                        present |= each.mentions
            if before == (len(present), len(found)):
                return found

    def by_elements(self, case: Case) -> Case:
        """Let the solver compare the lists in a case place by place, and try its numbers as such."""
        claims = (case.goal, *case.given)
        parts = dict.fromkeys(x for each in claims for x in terms.subterms(each))
        free = terms.variables_of(Term("all", claims, BOOL))
        compared = dict.fromkeys(
            x for each in (case.goal, *filter(_may_deny, case.given)) for x in terms.subterms(each)
        )
        sides = [
            x.args
            for x in compared
            if x.op == "="
            and x.args[0].type.name == "tuple"
            and terms.variables_of(x).keys() <= free.keys()
        ]
        lemma = built_in_lemmas.lists_differ_somewhere
        used: list[tuple[Hashable, Values]] = []
        given = list(case.given)
        for pair in sides[:_MOST_EQUATIONS] if lemma in self.laws else ():
            self.define(formula_of(lemma).definitions)
            values = dict(zip(formula_of(lemma).goal.variables, pair, strict=True))
            used.append((lemma, values))
            given.append(at_values(formula_of(lemma).goal, values))
        for n in [v for v in free if v.type == INT and v in parts][:_MOST_MARKS]:
            used.append((_MARKED, {_MARKED.variables[0]: n}))
            given.append(terms.equals(operations.marked(n), n))
        return case._replace(given=given, lemmas=[*case.lemmas, *used])


def at_values(goal: Goal, values: dict[Term, Term]) -> Term:
    """Return a lemma at some values, and at their types."""
    types: dict[Type, Type] = {}
    for variable, value in values.items():
        terms.match_type(variable.type, value.type, types)
    signs = (terms.arithmetic("<=", terms.ZERO, x) for v, x in values.items() if v.natural)
    return terms.implies(terms.conjunction(signs), instantiated(goal.claim, values, types))


def _may_deny(given: Term) -> bool:
    """Whether a premise may say that two lists differ, and not only that they are equal."""
    return any(
        x.op != "=" or x.args[0].type == BOOL for x in terms.conjuncts(given) if _compares(x)
    ) and terms.is_ground(given)


def _compares(claim: Term) -> bool:
    negated = claim.op == "not" or claim.op == "="
    return negated and any(
        x.op == "=" and x.args[0].type.name == "tuple" for x in terms.subterms(claim)
    )


@cache
def _lead(fact: Term) -> Offer:
    claim = fact.args[0] if fact.op == "=" else fact
    return _offer(_MARKED, [claim], ())._replace(mentions=functions_in(fact))


def _covers(general: Type, special: Type, earlier: bool) -> bool:
    return terms.match_type(general, special, {}) and (
        earlier or not terms.match_type(special, general, {})
    )
