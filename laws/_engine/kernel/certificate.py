"""What the search hands to the kernel. None of it is believed.

A certificate is a list of entries, each of which may use only those before it. Every entry adds
*facts*: formulas without free variables, which hold at every type.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from laws._engine.logic.definitions import Definition
from laws._engine.logic.solver import SolverLimits
from laws._engine.logic.terms import TRUE, Term, Type

Values = Mapping[Term, Term]  # Each variable maps to its value.
# Its parts are compared in turn, as words are. Each is an integer, a list or a tree.
Measure = tuple[Term, ...]


class InvalidCertificate(Exception):
    """A certificate does not prove what it claims. The message says which rule it breaks."""


# The steps of a proof. Each adds one formula to those that are known within that proof.


@dataclass(frozen=True)
class Recall:
    """A fact, with types for its type variables."""

    fact: Term
    types: Mapping[Type, Type] = field(default_factory=dict)


@dataclass(frozen=True)
class Instance:
    """A known formula, with values for some variables of one of its quantifiers."""

    formula: Term
    values: Values
    path: Sequence[int] = ()  # This leads to that quantifier, through conjuncts and conclusions.


@dataclass(frozen=True)
class Hypothesis:
    """The theorem itself at other values, provided that its measure is smaller there."""

    values: Values
    # It holds for all values of these variables, which those values mention.
    general: Sequence[Term] = ()


@dataclass(frozen=True)
class Consequence:
    """A formula that the solver gets from known ones.

    Weights, triggers and limits only guide it.
    """

    formula: Term
    premises: Sequence[tuple[Term, int]]  # Each comes with the weight of its quantifiers.
    limits: Sequence[SolverLimits]  # These are tried in turn.
    weight: int = 1


Step = Recall | Instance | Hypothesis | Consequence


@dataclass(frozen=True)
class TheoremCase:
    """A proof of the conclusion from the premise, with patterns such as `x : xs` for variables."""

    steps: Sequence[Step]
    patterns: Values = field(default_factory=dict)
    # These give the patterns' variables their values, such as `xs[0]`.
    witnesses: Values = field(default_factory=dict)


# The entries


@dataclass(frozen=True)
class Citation:
    """A claim that is assumed here: an axiom, or a theorem of another certificate."""

    claim: Term


@dataclass(frozen=True)
class Theorem:
    """That the premise implies the conclusion, by well-founded induction on the measure."""

    premise: Term
    conclusion: Term
    cases: Sequence[TheoremCase]
    measure: Measure = ()
    coverage: Sequence[Step] = ()  # These steps prove that one of the cases always applies.
    exported: bool = False  # This says whether it is wanted outside this certificate.


@dataclass(frozen=True)
class Define:
    """A function. An earlier theorem must say that its measure falls within its domain."""

    definition: Definition
    measure: Measure = ()
    domain: Term = TRUE


Entry = Citation | Theorem | Define
Certificate = Sequence[Entry]
