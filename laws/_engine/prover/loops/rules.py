"""Which rules are tried on a function, and in what order."""

from collections.abc import Iterator

from laws._engine.logic.terms import TRUE

from ..theory.termination import Recursion
from . import fold_rules, loop_rules
from .deferred_lemmas import DeferredLemma
from .normal_form import fold_of, loop_of

# All that apply are used. Each lemma can be proved by induction, given those before it.
FOR_FOLDS = [
    fold_rules.copying,
    fold_rules.over_joined_lists,
    fold_rules.in_any_order,
    fold_rules.bounds,
    fold_rules.after_a_write,
    fold_rules.over_copies,
    fold_rules.items,
    fold_rules.short_pieces,
    fold_rules.filtering,
    fold_rules.every_index,
    fold_rules.some_index,
]

# Only the first that applies is used, as each says more than those after it.
FOR_OTHER_LOOPS = [
    loop_rules.never_raises,
    loop_rules.at_the_front,
    loop_rules.from_its_own_start,
    loop_rules.alternating,
    loop_rules.in_two_stretches,
    loop_rules.one_step_last,
]


def lemmas_of(recursion: Recursion) -> Iterator[tuple[str, DeferredLemma]]:
    """Yield a function's lemmas, each with the name of its rule."""
    definition = recursion.definition
    if recursion.domain == TRUE and (fold := fold_of(definition)):
        yield from ((rule.__name__, x) for rule in FOR_FOLDS for x in rule(fold))
    elif loop := loop_of(definition):
        loop = loop._replace(domain=recursion.domain)
        each = ([(rule.__name__, x) for x in rule(loop)] for rule in FOR_OTHER_LOOPS)
        yield from next(filter(None, each), [])
