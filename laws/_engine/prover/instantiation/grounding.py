"""Make the instances of a query's facts at the terms that rewriting meets.

Z3's own matching loses its way among sums and pairs. The simplifier only suggests where to
instantiate, and the kernel makes each instance again.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import islice

from laws._engine.logic import terms
from laws._engine.logic.symbols import Function
from laws._engine.logic.terms import Term, is_ground

from ..simplification.simplifier import Simplifier
from .ematching import KnownTerms
from .triggers import SUCCESSOR, Premise, claim_of, instance_of, quantifiers

_MOST_OF_ONE = 80  # A trigger of two terms would otherwise match every pair.
_AN_INSTANCE = 400  # This cost is in Z3's units.


def _instances(premise: Premise, known: KnownTerms) -> Iterator[Premise]:
    for path, quantified in quantifiers(premise.formula):
        bound, _, *triggers = quantified.args
        fixed = {v: v for v in terms.variables_of(quantified)}
        for trigger in triggers:
            for values, *_ in islice(known.triggered(trigger.args, fixed), _MOST_OF_ONE):
                yield instance_of(premise, path, {v: values[v] for v in bound.args})


def grounded(
    goal: Term,
    premises: Sequence[Premise],
    simplify: Simplifier,
    spend: Callable[[int], None],
    met: Sequence[Term] = (),
) -> list[Premise]:
    """Return the premises with instances in place of their quantifiers. `met` has more terms."""
    known, made = KnownTerms(), [each for each in premises if is_ground(each.formula)]
    for term in met:
        known.meet(term, 0)
    latest = [goal, *(each.formula for each in made if not each.fact)]
    hypotheses = [each for each in premises if not each.fact]
    lemmas = [each for each in premises if each.fact and each.lemma is not None]
    # Each kind of fact is used on what those before it have led to.
    for kind in (hypotheses, lemmas, [x for x in premises if x.fact and x.lemma is None]):
        for term in (x for claim in latest for x in (claim, *simplify.met_in(claim))):
            known.meet(term, 0)
        new = [x for each in kind for x in _instances(each, known) if is_ground(x.formula)]
        made, latest = made + new, [each.formula for each in new]
    spend(_AN_INSTANCE * len(made))
    return [*made, SUCCESSOR]


def without_idle_unfoldings(premises: Sequence[Premise], met: Mapping[Term, bool]) -> list[Premise]:
    """Leave out the definitions at all calls but those that `met` says were rewritten."""

    def is_idle(premise: Premise) -> bool:
        call = claim_of(premise.formula).args[:1] if premise.fact and not premise.lemma else ()
        return any(isinstance(x.op, Function) and not met.get(x) for x in call)

    return [x for x in premises if not is_idle(x)]
