"""Make the instances of a query's facts by following their triggers from term to term.

Z3 does this too, but it also follows the equalities that it only tries out, such as that several
lists are empty, and then finds no end of instances. Here a term is only ever taken for what some
equation says of it.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from laws._engine.conjectures.relations import total
from laws._engine.kernel.certificate import Instance
from laws._engine.logic import terms
from laws._engine.logic.datatypes import few_values
from laws._engine.logic.matching import instantiated, match
from laws._engine.logic.symbols import NIL, Finishes, Function, Op
from laws._engine.logic.terms import BOOL, INT, ONE, Term

from .facts import STRUCTURE, Premise
from .rewriting import compared, linear
from .solver import Query

_DEEPEST, _MOST_INSTANCES, _MOST_FORMS, _LARGEST = 45, 700, 16, 400
_A_MATCH, _AN_INSTANCE, _A_SYMBOL = 200, 400, 12  # in Z3's units

Values = dict[Term, Term]


def _normal(parts: Mapping[Term, int]) -> Term:
    return total(dict(sorted(parts.items())))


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
    if formula.op == "forall" and terms.is_ground(formula.args[1]):
        yield (), terms.TRUE, formula
    elif formula.op == "=>" and formula.args[1].op == "forall" and terms.is_ground(formula.args[0]):
        yield from (((1,), formula.args[0], x) for _, _, x in _quantifiers(formula.args[1]))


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
            if given and (surely or right not in left.args):
                self.equate(right, left)
        elif claim.op in ("and", "or", "=>"):
            doubtful = "=>" if given or claim.op == "and" else claim.op
            for each in claim.args[claim.op == "=>" :]:
                self.learn(each, given=given, surely=surely and claim.op != doubtful)

    def forms(self, term: Term) -> list[Term]:
        found = [term]
        for each in found if term.type != INT else ():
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


def _at(pattern: Term, values: Values) -> Term:
    """Return a pattern at some values that are settled already, with the rest settled too."""
    if pattern.is_variable or not pattern.args:
        return values.get(pattern, pattern)
    return _settled(pattern.over([_at(each, values) for each in pattern.args]))


def _counts_down_to_a_base(call: Term, inner: Term) -> bool:
    moved = [pair for pair in zip(call.args, inner.args, strict=True) if pair[0] != pair[1]]
    if len(moved) != 1 or moved[0][0].type != INT:
        return False
    old, new = (linear(each)[ONE] for each in moved[0])
    return old > new >= (moved[0][1].value is None)


class _Rule(NamedTuple):
    premise: Premise
    path: tuple[int, ...]  # to its quantifier
    condition: Term  # under which that holds
    quantified: Term
    trigger: Sequence[Term]

    @property
    def body(self) -> Term:
        bound, claim = self.quantified.args[:2]
        signs = (terms.arithmetic("<=", terms.ZERO, v) for v in bound.args if v.natural)
        return terms.implies(terms.conjunction(signs), claim)


class _Chain:
    def __init__(self, query: Query) -> None:
        self.known, self.made, self.rules = _Terms(), list[Premise](), list[_Rule]()
        self.work = 0
        self._tried: set[tuple[object, ...]] = set()
        self._deeper: set[Term] = set()  # calls that could be unfolded for ever, and so are not
        self._matched: dict[int, tuple[int, int]] = {}
        self.known.meet(terms.rebuilt(query.goal, _settled), 0)
        for premise in query.premises:
            if terms.is_ground(premise.formula):
                self.made.append(premise._replace(weight=0))
                plain = terms.rebuilt(premise.formula, _settled)
                self.known.meet(plain, premise.weight if premise.fact else 0)
                self.known.learn(plain, given=not premise.fact)
            elif premise.formula != STRUCTURE[0]:
                self.rules += [
                    _Rule(premise, path, condition, quantified, trigger.args)
                    for path, condition, quantified in _quantifiers(premise.formula)
                    for trigger in _forwards(quantified)
                ]

    def matches(self, place: int) -> Iterator[tuple[Values, int, Term]]:
        rule, known = self.rules[place], self.known
        # A term need not be matched again, unless more has been learnt since.
        count, equations = self._matched.get(place, (0, 0))
        skipped = count if equations == known.equations and not rule.trigger[1:] else 0
        self._matched[place] = len(known.depths.get(rule.trigger[0].op, ())), known.equations
        free = () if rule.premise.fact else terms.variables_of(rule.quantified)
        return known.triggered(rule.trigger, {v: v for v in free}, skipped)

    def apply(self, rule: _Rule, values: Values, depth: int, met: Term) -> None:
        bound = rule.quantified.args[0].args
        key = (id(rule.quantified), *map(values.get, bound))
        if rule.trigger[0].type not in (INT, BOOL):
            if met in (found := _at(rule.trigger[0], values)).args:
                return  # where `xs = f(xs)`, this would wrap it in `f` again and again
            self.known.equate(met, found)
        unfolds = (
            rule.premise.fact and not rule.premise.lemma and isinstance(met.op, Function | Finishes)
        )
        if key in self._tried or (unfolds and met in self._deeper):
            return
        self._tried.add(key)
        if terms.is_larger(met, _LARGEST):
            return
        plain = _at(rule.body, values)
        guards = terms.conjuncts(plain.args[0]) if plain.op == "=>" else []
        # Most pairs of terms have nothing to do with each other.
        paired = rule.premise.fact and rule.trigger[1:]
        unrelated = paired and any(x.op == "=" and x.args[0].type == INT for x in guards)
        if (plain.op == "true" and rule.body.op == "=>") or unrelated:
            return
        signs = (terms.arithmetic("<=", terms.ZERO, values[v]) for v in bound if v.natural)
        claim = instantiated(rule.quantified.args[1], values, {})
        formula = terms.implies(rule.condition, terms.implies(terms.conjunction(signs), claim))
        how = Instance(rule.premise.formula, {v: values[v] for v in bound}, rule.path)
        self.made.append(rule.premise._replace(formula=formula, weight=0, instance=how))
        if unfolds and all(each.is_variable for each in rule.trigger[0].args):
            calls = (x for x in terms.subterms(plain) if x.op == met.op and x != met)
            self._deeper.update(x for x in calls if not _counts_down_to_a_base(met, x))
        self.known.meet(plain, depth)
        self.work += _AN_INSTANCE + _A_SYMBOL * terms.size(plain)
        by_signs_alone = guards and rule.quantified.args[1].op != "=>"
        self.known.learn(plain.args[1] if by_signs_alone else plain, given=False)


def chained(query: Query, spend: Callable[[int], None]) -> Query:
    """Return a query that has instances in place of its quantifiers."""
    chain, before = _Chain(query), None
    while before != (before := (len(chain.made), chain.known.equations)):
        found = [(rule, *x) for n, rule in enumerate(chain.rules) for x in chain.matches(n)]
        spend(_A_MATCH * len(found))
        for rule, values, depth, met in sorted(found, key=lambda x: x[2] + x[0].premise.weight):
            if (depth := depth + rule.premise.weight) <= _DEEPEST and len(
                chain.made
            ) < _MOST_INSTANCES:
                chain.apply(rule, values, depth, met)
        if len(chain.made) >= _MOST_INSTANCES:
            break
    spend(chain.work)
    return query._replace(premises=[*chain.made, Premise(STRUCTURE[0], 1, STRUCTURE[0])])
