"""Make the instances of a query's facts by following their triggers from term to term.

Z3 does this too, but it also follows the equalities that it only tries out, such as that several
lists are empty, and then finds no end of instances. Here a term is only ever taken for what some
equation says of it.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from laws._engine.logic import terms
from laws._engine.logic.matching import match
from laws._engine.logic.symbols import Finishes, Function
from laws._engine.logic.terms import BOOL, INT, Term

from ..cases import Change
from ..simplification.normal_forms import settled
from .ematching import KnownTerms
from .triggers import SUCCESSOR, Premise, claim_of, instance_of, quantifiers

_DEEPEST = 45  # This weight allows a chain of fifteen facts, or one turn of a loop and two facts.
_MOST_INSTANCES, _LARGEST = 700, 400  # Past these Z3 seldom closes a case in time.
_A_MATCH, _AN_INSTANCE, _A_SYMBOL = 200, 400, 12  # These costs are in Z3's units.


def _forwards(quantified: Term) -> list[Term]:
    """Return a formula's triggers, but for those that would make ever larger terms."""
    if not quantified.args[2:]:
        return []
    first, *others = quantified.args[2:]
    wider = (x for x in others if x.args[1:] or match(x.args[0], first.args[0], {}, {}))
    left_out = set() if first.args[1:] else set(wider)
    return [each for each in (first, *others) if each not in left_out]


def _at(pattern: Term, values: Change) -> Term:
    """Return a pattern at some values that are settled already, with the rest settled too."""
    if pattern.is_variable or not pattern.args:
        return values.get(pattern, pattern)
    return settled(pattern.over([_at(each, values) for each in pattern.args]))


class _TriggeredFact(NamedTuple):
    premise: Premise
    path: Sequence[int]  # This leads to its quantifier.
    quantified: Term
    trigger: Sequence[Term]

    @property
    def body(self) -> Term:
        bound, claim = self.quantified.args[:2]
        signs = (terms.arithmetic("<=", terms.ZERO, v) for v in bound.args if v.natural)
        return terms.implies(terms.conjunction(signs), claim)


class _Chainer:
    def __init__(self, goal: Term, premises: Sequence[Premise]) -> None:
        self.known, self.made, self.rules = KnownTerms(), list[Premise](), list[_TriggeredFact]()
        self.work = 0
        self._tried: set[tuple[object, ...]] = set()
        self._said: set[object] = set()  # Two facts may come to the same instance.
        # These are the calls that could be unfolded for ever, and so are not.
        self._deeper: set[Term] = set()
        self._matched: dict[int, tuple[int, int]] = {}
        self.known.meet(terms.rebuilt(goal, settled), 0)
        for premise in premises:
            if terms.is_ground(premise.formula):
                self.made.append(premise)
                plain = terms.rebuilt(premise.formula, settled)
                self.known.meet(plain, premise.weight if premise.fact else 0)
                self.known.learn(plain, given=not premise.fact)
            elif premise.formula != SUCCESSOR.formula:
                self.rules += [
                    _TriggeredFact(premise, path, quantified, trigger.args)
                    for path, quantified in quantifiers(premise.formula)
                    for trigger in _forwards(quantified)
                ]

    def matches(self, index: int) -> Iterator[tuple[Change, int, Term]]:
        rule, known = self.rules[index], self.known
        # A term need not be matched again, unless more has been learnt since.
        count, equations = self._matched.get(index, (0, 0))
        skipped = count if equations == known.equations and not rule.trigger[1:] else 0
        self._matched[index] = len(known.depths.get(rule.trigger[0].op, ())), known.equations
        free = () if rule.premise.fact else terms.variables_of(rule.quantified)
        return known.triggered(rule.trigger, {v: v for v in free}, skipped)

    def apply(self, rule: _TriggeredFact, values: Change, depth: int, met: Term) -> None:
        bound = rule.quantified.args[0].args
        key = (id(rule.quantified), *map(values.get, bound))
        if rule.trigger[0].type not in (INT, BOOL):
            if met in (found := _at(rule.trigger[0], values)).args:
                return  # Where `xs = f(xs)`, this would wrap it in `f` again and again.
            self.known.equate(met, found)
        is_a_definition = rule.premise.fact and not rule.premise.lemma
        unfolds = is_a_definition and isinstance(met.op, Function | Finishes)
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
        made = instance_of(rule.premise, rule.path, {v: values[v] for v in bound})
        said = plain, rule.path and made.formula, claim_of(made.formula)
        if said in self._said or not terms.is_ground(made.formula):
            return
        self.made.append(made)
        self._said.add(said)
        if unfolds and all(each.is_variable for each in rule.trigger[0].args):
            self._deeper.update(x for x in terms.subterms(plain) if x.op == met.op and x != met)
        self.known.meet(plain, depth)
        self.work += _AN_INSTANCE + _A_SYMBOL * terms.size(plain)
        by_signs_alone = guards and rule.quantified.args[1].op != "=>"
        self.known.learn(plain.args[1] if by_signs_alone else plain, given=False)


def chained(goal: Term, premises: Sequence[Premise], spend: Callable[[int], None]) -> list[Premise]:
    """Return the premises with instances in place of their quantifiers."""
    chain, before = _Chainer(goal, premises), None
    while before != (before := (len(chain.made), chain.known.equations)):
        found = [(rule, *x) for n, rule in enumerate(chain.rules) for x in chain.matches(n)]
        spend(_A_MATCH * len(found))
        for rule, values, depth, met in sorted(found, key=lambda x: x[2] + x[0].premise.weight):
            depth += rule.premise.weight
            if depth <= _DEEPEST and len(chain.made) < _MOST_INSTANCES:
                chain.apply(rule, values, depth, met)
        if len(chain.made) >= _MOST_INSTANCES:
            break
    spend(chain.work)
    return [*chain.made, SUCCESSOR]
