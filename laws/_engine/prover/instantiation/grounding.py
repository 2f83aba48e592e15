"""Make the instances of a query's facts at the terms that rewriting meets.

Z3's own matching loses its way among sums and pairs. The simplifier only suggests where to
instantiate, and the kernel makes each instance again.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice

from laws._engine.logic import terms
from laws._engine.logic.matching import match
from laws._engine.logic.symbols import Op
from laws._engine.logic.terms import Term, Type, is_ground

from ..simplification.simplifier import Simplifier
from .triggers import SUCCESSOR, Premise, instance_of, quantifiers

_MOST_OF_ONE = 80  # a trigger of two terms would otherwise match every pair
_AN_INSTANCE = 400  # in Z3's units

Pool = dict[Op, dict[Term, None]]
Values = dict[Term, Term]


def _matches(patterns: Sequence[Term], pool: Pool, values: Values) -> Iterator[Values]:
    if not patterns:
        yield values
    for term in pool.get(patterns[0].op, ()) if patterns else ():
        more, types = dict(values), dict[Type, Type]()
        if match(patterns[0], term, more, types) and all(x == y for x, y in types.items()):
            yield from _matches(patterns[1:], pool, more)


def _instances(premise: Premise, pool: Pool) -> Iterator[Premise]:
    for path, quantified in quantifiers(premise.formula):
        bound, _, *triggers = quantified.args
        fixed = {v: v for v in terms.variables_of(quantified)}
        for trigger in triggers:
            for values in islice(_matches(trigger.args, pool, fixed), _MOST_OF_ONE):
                yield instance_of(premise, path, {v: values[v] for v in bound.args})


def grounded(
    goal: Term, premises: Sequence[Premise], simplify: Simplifier, spend: Callable[[int], None]
) -> list[Premise]:
    """Return the premises with instances in place of their quantifiers."""
    pool = Pool()

    def meet(found: Iterable[Term]) -> None:
        for term in filter(terms.is_function, found):
            pool.setdefault(term.op, {})[term] = None

    made = [each._replace(weight=0) for each in premises if is_ground(each.formula)]
    latest = [goal, *(each.formula for each in made if not each.fact)]
    meet(terms.parts_in(*latest))
    hypotheses = [each for each in premises if not each.fact]
    lemmas = [each for each in premises if each.fact and each.lemma is not None]
    # Each kind of fact is used on what those before it have led to.
    for kind in (hypotheses, lemmas, [x for x in premises if x.fact and x.lemma is None]):
        meet(x for claim in latest for x in simplify.met_in(claim))
        new = [x for each in kind for x in _instances(each, pool) if is_ground(x.formula)]
        made, latest = made + new, [each.formula for each in new]
    spend(_AN_INSTANCE * len(made))
    return [*made, SUCCESSOR]
