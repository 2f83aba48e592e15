"""A lemma that is offered to the solver as it is, and proved once a proof turns out to use it."""

from collections.abc import Sequence
from typing import NamedTuple

from laws._engine.logic.definitions import Definition
from laws._engine.logic.symbols import Op
from laws._engine.logic.terms import TRUE, Term
from laws._engine.reader.formulas import Goal

from ..cases import for_all_values


class DeferredLemma(NamedTuple):
    goal: Goal
    # These are the groups of terms that make the solver apply it.
    triggers: Sequence[Sequence[Term]]
    definitions: Sequence[Definition]  # These define the functions that were made up for it.
    # These are the functions that need no unfolding, with this and the others at hand.
    describes: Sequence[Op]


def deferred(
    conclusion: Term,
    premise: Term = TRUE,
    *triggers: Sequence[Term],
    using: Sequence[Definition] = (),
    describes: Sequence[Op] = (),
) -> DeferredLemma:
    """With no triggers, it is applied where its left side is met."""
    goal = for_all_values(premise, conclusion)
    return DeferredLemma(goal, triggers or [conclusion.args[:1]], using, describes)
