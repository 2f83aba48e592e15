"""Make the instances of a query's facts by following their triggers from term to term.

Z3 does this too, but it also follows the equalities that it only tries out, such as that several
lists are empty, and then finds no end of instances. Here a term is only ever taken for what some
equation says of it.
"""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache

from laws._engine.conjectures.relations import total
from laws._engine.kernel.certificate import Instance
from laws._engine.logic import terms
from laws._engine.logic.datatypes import few_values
from laws._engine.logic.matching import instantiated, match
from laws._engine.logic.symbols import NIL, Op
from laws._engine.logic.terms import BOOL, INT, ONE, Term

from .facts import STRUCTURE, Premise
from .rewriting import compared, linear
from .solver import Query

_DEEPEST, _MOST_INSTANCES, _MOST_FORMS, _LARGEST = 45, 1200, 8, 160

Values = dict[Term, Term]


def _normal(parts: Mapping[Term, int]) -> Term:
    return total(dict(sorted(parts.items())))


@cache
def _settled(term: Term) -> Term:
    """Do the arithmetic and the logic that a term's own text decides."""
    op, args = term.op, term.args
    if op in ("+", "-", "*", "succ"):
        return _normal(linear(term))
    if op in ("<", "<=") or (op == "=" and args[0].type == INT):
        return compared(op, *args)
    if op in ("and", "or"):
        return (terms.conjunction if op == "and" else terms.disjunction)(args)
    if op == "=" and args[0] == args[1]:
        return terms.TRUE
    if op == "=>" and args[1].op == "=>":
        return terms.implies(terms.conjunction([args[0], args[1].args[0]]), args[1].args[1])
    return terms.implies(*args) if op == "=>" else terms.taken_apart(term)


def _forwards(quantified: Term) -> list[Term]:
    """Return a formula's triggers, but for those that would make ever larger terms."""
    if not quantified.args[2:]:
        return []
    first, *others = quantified.args[2:]
    wider = (x for x in others if x.args[1:] or match(x.args[0], first.args[0], {}, {}))
    left_out = set() if first.args[1:] else set(wider)
    return [each for each in (first, *others) if each not in left_out]


def _quantifiers(formula: Term) -> Iterator[tuple[tuple[int, ...], Term, Term]]:
    """Yield each quantifier that can be instantiated, with its path and what it depends on."""
    if formula.op == "forall":
        yield (), terms.TRUE, formula
    elif formula.op == "=>" and formula.args[1].op == "forall" and terms.is_ground(formula.args[0]):
        yield (1,), *formula.args


class _Terms:
    def __init__(self) -> None:
        self.depths: dict[Op, dict[Term, int]] = {}  # the weight of the instances that led to each
        self.others: dict[Term, list[Term]] = {}  # what each may be equal to
        self.equations = 0
        self._seen: set[Term] = set()

    def equate(self, term: Term, other: Term) -> None:
        known = self.others.setdefault(term, [])
        if term.type not in (INT, BOOL) and other != term and other not in known:
            known.append(other)
            self.equations += 1

    def meet(self, term: Term, depth: int) -> None:
        if term in self._seen or term.op == "forall":
            return
        self._seen.add(term)
        for each in term.args:
            self.meet(each, depth)
        if terms.is_function(term):
            self.depths.setdefault(term.op, {})[term] = depth

    def learn(self, claim: Term, *, given: bool, surely: bool = True) -> None:
        if claim.op == "=" and claim.args[0].type != BOOL:
            left, right = claim.args
            if surely or not (right.op == NIL or right in left.args):
                self.equate(left, right)
            if given:
                self.equate(right, left)
        elif claim.op in ("and", "or", "=>"):
            for each in claim.args[claim.op == "=>" :]:
                self.learn(each, given=given, surely=surely and (given or claim.op == "and"))

    def forms(self, term: Term) -> list[Term]:
        found = [term]
        for each in found:
            more = [*self.others.get(each, ()), *(each.args[1:] if each.op == "ite" else ())]
            found += [x for x in more if x not in found][: _MOST_FORMS - len(found)]
        return found

    def _matches(self, pattern: Term, term: Term, values: Values) -> Iterator[Values]:
        if pattern.type != term.type:
            return
        if pattern.is_variable and pattern not in values:
            yield values | {pattern: term}
        elif pattern.is_variable:
            bound = values[pattern]
            if term == bound or bound in self.forms(term) or term in self.forms(bound):
                yield values
        elif pattern.op == "succ":
            if (parts := linear(term))[ONE] > 0:
                parts[ONE] -= 1
                yield from self._matches(pattern.args[0], _normal(parts), values)
        elif pattern in few_values(pattern.type) and not term.is_constructed:
            yield values  # it may turn out to be this one
        else:
            for form in self.forms(term):
                if form.op == pattern.op:
                    yield from self.all_match(pattern.args, form.args, values)

    def all_match(
        self, patterns: Sequence[Term], found: Sequence[Term], values: Values
    ) -> Iterator[Values]:
        if not patterns:
            yield values
            return
        for more in self._matches(patterns[0], found[0], values):
            yield from self.all_match(patterns[1:], found[1:], more)

    def triggered(
        self, trigger: Sequence[Term], values: Values, skipped: int = 0
    ) -> Iterator[tuple[Values, int, Term]]:
        """Yield the values at which a trigger is met, how deep that is, and the first term met."""
        for term, depth in list(self.depths.get(trigger[0].op, {}).items())[skipped:]:
            for found in (
                self.all_match(trigger[0].args, term.args, values)
                if term.type == trigger[0].type
                else ()
            ):
                if not trigger[1:]:
                    yield found, depth, term
                    continue
                for more, other, _ in self.triggered(trigger[1:], found):
                    yield more, max(depth, other), term


def chained(query: Query) -> Query:
    """Return a query that has instances in place of its quantifiers."""
    known, made = _Terms(), dict[Term, Premise]()
    general = []
    known.meet(terms.rebuilt(query.goal, _settled), 0)
    for premise in query.premises:
        if terms.is_ground(premise.formula):
            made[premise.formula] = premise._replace(weight=0)
            plain = terms.rebuilt(premise.formula, _settled)
            known.meet(plain, premise.weight if premise.fact else 0)
            known.learn(plain, given=not premise.fact)
        elif premise.formula != STRUCTURE[0]:
            general += [(premise, *each) for each in _quantifiers(premise.formula)]
    done: dict[tuple[int, Term], tuple[int, int]] = {}
    tried, before = set[tuple[object, ...]](), None
    while before != (before := (len(made), known.equations)) and len(made) < _MOST_INSTANCES:
        new = []
        for place, (_, _, _, quantified) in enumerate(general):
            fixed = {v: v for v in terms.variables_of(quantified)}
            for trigger in _forwards(quantified):
                # A term need not be matched again, unless more has been learnt since.
                count, equations = done.get((place, trigger), (0, 0))
                skipped = count if equations == known.equations and not trigger.args[1:] else 0
                done[place, trigger] = (
                    len(known.depths.get(trigger.args[0].op, ())),
                    known.equations,
                )
                new += [(place, trigger, *x) for x in known.triggered(trigger.args, fixed, skipped)]
        for place, trigger, values, depth, met in sorted(new, key=lambda each: each[3]):
            premise, path, condition, quantified = general[place]
            bound, body = quantified.args[0].args, quantified.args[1]
            depth += premise.weight
            key = (place, met, *map(values.get, bound))
            if depth > _DEEPEST or key in tried or len(made) >= _MOST_INSTANCES:
                continue
            tried.add(key)
            if any(terms.size(each) > _LARGEST for each in values.values()):
                continue
            signs = (terms.arithmetic("<=", terms.ZERO, values[v]) for v in bound if v.natural)
            claim = terms.implies(terms.conjunction(signs), instantiated(body, values, {}))
            formula = terms.implies(condition, claim)
            plain = terms.rebuilt(claim, _settled)
            guards = terms.conjuncts(plain.args[0]) if plain.op == "=>" else []
            if trigger.args[1:] and any(x.op == "=" and x.args[0].type == INT for x in guards):
                continue  # most pairs of terms have nothing to do with each other
            known.equate(met, terms.rebuilt(instantiated(trigger.args[0], values, {}), _settled))
            if plain != terms.TRUE and formula not in made and terms.is_ground(formula):
                how = Instance(premise.formula, {v: values[v] for v in bound}, path)
                made[formula] = premise._replace(formula=formula, weight=0, instance=how)
                known.meet(plain, depth)
                known.learn(
                    plain.args[1] if plain.op == "=>" and body.op != "=>" else plain, given=False
                )
    return query._replace(premises=[*made.values(), Premise(STRUCTURE[0], 1, STRUCTURE[0])])
