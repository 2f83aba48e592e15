"""Pick the lemmas that bear on a goal, among those about Python's operations and about folds."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from laws._engine.kernel.certificate import Values
from laws._engine.language.law import Law
from laws._engine.logic import terms
from laws._engine.logic.definitions import Definition, called
from laws._engine.logic.matching import instantiated
from laws._engine.logic.symbols import FIRST, REST, TUPLE, Function, Op
from laws._engine.logic.terms import BOOL, INT, Term, Type, variables_of
from laws._engine.reader import prelude
from laws._engine.reader.formulas import Goal, formula_of

from . import built_in_lemmas, folds, operations
from .facts import facts_of
from .induction import Case
from .operations import needed_by
from .restating import as_a_comprehension, one_step_last
from .rewriting import linear
from .termination import Recursion
from .theory import Theory

_MOST_EQUATIONS, _MOST_MARKS, _WIDEST = 4, 6, 8
# These are applied here, since the solver would find no end of places for them.
_DIFFER, _OPENED = built_in_lemmas.lists_differ_somewhere, built_in_lemmas.first_and_rest_by_place
_AS_LONG = built_in_lemmas.equal_lists_are_as_long
# Their products would only slow the solver down where every base is a constant.
_NONLINEAR: set[Hashable] = {built_in_lemmas.power_by_halves, built_in_lemmas.power_of_a_square}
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


@cache
def known_by_places() -> frozenset[Op]:
    """Return the functions whose lemmas give the length and each item of what they return."""
    lefts = (formula_of(x).goal.conclusion.args[:1] for x in built_in_lemmas.LEMMAS)
    lists = (x.args[0] for each in lefts for x in each if operations.is_nth(x))
    return frozenset(x.op for x in lists if isinstance(x.op, Function))


def _power() -> Op:
    return operations.symbol(prelude.power, INT, INT)


def _of_a_loop(recursion: Recursion) -> list[folds.Promise]:
    definition = recursion.definition
    turn = terms.rebuilt(
        definition.body,
        lambda x: terms.TRUE if x.op == definition.call.op else terms.taken_apart(x),
    )
    if definition.call.type == BOOL and turn == terms.TRUE:  # a loop in which nothing can raise
        return [folds.promise(definition.call, recursion.domain, [definition.call])]
    ways = (as_a_comprehension, folds.alternating, folds.in_two_stretches, one_step_last)
    return next(filter(None, (each(definition) for each in ways)), [])


def _described_by(fold: folds.Fold, promises: Sequence[folds.Promise]) -> Iterator[Op]:
    """Yield the functions of which a fold's promises say all, so that they need no unfolding."""
    if fold.join == "append" and (search := folds.for_a_short_piece(fold)):
        yield folds.witness(search).op
        return
    if fold.call.type == BOOL:
        yield folds.witness(fold).op
    if fold.source[1:] and fold.join not in ("+", "*") and promises[1:]:
        yield fold.call.op


def _is_cued(offer: Offer, present: set[Op]) -> bool:
    return any(cue <= present for cue in offer.cues)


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

    def _look_for_folds(self) -> None:
        for key, recursion in list(self._theory.recursions.items()):
            if key not in self._of_folds:
                fold = recursion.domain == terms.TRUE and folds.fold_of(recursion.definition)
                made = folds.promises(fold) if fold else _of_a_loop(recursion)
                self._of_folds[key] = [*map(_promised, made)]
                self.promised.update(each.key for each in self._of_folds[key])
                if fold:
                    self.described.update(_described_by(fold, made))
                elif one_step_last(recursion.definition):
                    self.described.add(key[0])

    def _offers(self) -> Iterator[Offer]:
        yield from (offer_of(x) for x in self.laws if x not in (_DIFFER, _AS_LONG, _OPENED))
        self._look_for_folds()
        keys = list(self._of_folds)
        for key in keys:
            twins = (x for x in keys if x[0] == key[0] and x != key)
            if not any(_covers(x[1], key[1], keys.index(x) < keys.index(key)) for x in twins):
                yield from self._of_folds[key]

    def rewrites(self) -> list[Goal]:
        """Return the promises that take a sum or a count of two joined lists apart."""
        self._look_for_folds()
        firsts = (each[0].key for each in self._of_folds.values() if each)
        sums = (x for x in firsts if isinstance(x, Goal) and x.conclusion.op == "=")
        return [x for x in sums if x.conclusion.args[1].op == "+" and x.premise == terms.TRUE]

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
        bases = (x.args[0] for each in claims for x in terms.subterms(each) if x.op == _power())
        withheld = self.withheld | (_NONLINEAR if all(x.value for x in bases) else set())
        leads = [_lead(each) for each in known]
        while True:
            before, pending = (len(present), len(found)), self._theory.pending
            defining = [_lead(whole) for whole, _ in self._theory.solver.definitions]
            for each in (*defining, *leads):
                if _is_cued(each, present):
                    present |= each.mentions
            for each in list(self._offers()):
                if each.key in found or each.key in withheld or not _is_cued(each, present):
                    continue
                if pending.isdisjoint([*each.mentions, *(x.symbol.op for x in each.definitions)]):
                    self.define(each.definitions)
                    found[each.key] = each.facts
                    present |= each.mentions
            if before == (len(present), len(found)):
                return found

    def by_elements(self, case: Case) -> Case:
        """Let the solver compare the lists in a case place by place, and try numbers as places."""
        self._look_for_folds()
        free = terms.variables_of(Term("all", (case.goal, *case.given), BOOL))
        doubted = [*_doubted(case.goal, True), *(x for y in case.given for x in _doubted(y, False))]
        denied = [x for x in _doubted(case.goal, False) if x not in doubted]
        claims = Term("all", (case.goal, *case.given), BOOL)
        opened = (x.args[0] for x in terms.subterms(claims) if x.op in (FIRST, REST))
        used = list[tuple[Law | Goal, Values]]()
        for law, choices, most in (
            (_DIFFER, (x.args for x in doubted), _MOST_EQUATIONS),
            (_AS_LONG, (x.args for x in denied), _MOST_EQUATIONS),
            (_OPENED, ((xs, terms.ZERO) for xs in opened), _MOST_MARKS),
        ):
            usable = (x for x in choices if all(v in free for y in x for v in variables_of(y)))
            for given in list(dict.fromkeys(usable))[:most] if law in self.laws else ():
                self.define(formula_of(law).definitions)
                used.append((law, dict(zip(formula_of(law).goal.variables, given, strict=True))))
        places = [v for v in free if v.type == INT][:_MOST_MARKS]
        # A short slice or range is looked at in full.
        limiting = self.described | {operations.symbol(prelude.take, INT, operations.INTS)}
        calls = (x for x in terms.subterms(case.goal) if x.op in limiting)
        widths = (linear(x)[terms.ONE] for call in calls for x in call.args[:2] if x.type == INT)
        places += map(terms.number, range(max((x for x in widths if x <= _WIDEST), default=0)))
        used += [(_MARKED, {_MARKED.variables[0]: each}) for each in places]
        more = [at_values(*each) for each in used]
        return case._replace(given=[*case.given, *more], lemmas=[*case.lemmas, *used])


def _doubted(claim: Term, wanted: bool | None) -> Iterator[Term]:
    """Yield the equations between lists whose truth would help to give a claim this value."""
    if claim.op == "=" and claim.args[0].type.name == "tuple":
        yield from [claim] if wanted is not False else []
    if claim.op == "=" and all(each.op == TUPLE for each in claim.args):
        claim = terms.conjunction(map(terms.equals, *(each.args for each in claim.args)))
    for place, part in enumerate(claim.args):
        flipped = claim.op == "not" or (claim.op == "=>" and not place)
        kept = claim.op in ("and", "or", "=>", "forall") or (claim.op == "ite" and place)
        yield from _doubted(
            part, None if wanted is None or not (flipped or kept) else wanted != flipped
        )


def at_values(lemma: Law | Goal, given: Values) -> Term:
    """Return a lemma at some values, and at their types."""
    goal, types = lemma if isinstance(lemma, Goal) else formula_of(lemma).goal, dict[Type, Type]()
    values = {v: x for v, x in given.items() if v in goal.variables}
    for variable, value in values.items():
        terms.match_type(variable.type, value.type, types)
    signs = (terms.arithmetic("<=", terms.ZERO, x) for v, x in values.items() if v.natural)
    return terms.implies(terms.conjunction(signs), instantiated(goal.claim, values, types))


@cache
def _lead(fact: Term) -> Offer:
    claim = fact.args[0] if fact.op == "=" else fact
    return _offer(_MARKED, [claim], ())._replace(mentions=functions_in(fact))


def _covers(general: Type, special: Type, earlier: bool) -> bool:
    return terms.match_type(general, special, {}) and (
        earlier or not terms.match_type(special, general, {})
    )
