"""How hard the solver tries on one case, and how the facts are put to it.

A call that fails uses up its whole limit, so the limits are kept low. Z3 adds up the weights along
a chain of instances. It makes the chain at once up to its eagerness, which is 10 unless given, and
never past both that and 20.
"""

from enum import Enum, auto
from typing import NamedTuple

from laws._engine.logic.solver import SolverLimits

# One law gets so many of Z3's units, which take some 15 s. The hardest proofs need nearly all.
ALLOWANCE = 30_000_000


class Instances(Enum):
    """Who picks the terms at which a fact is used."""

    BY_Z3 = auto()
    BY_REWRITING = auto()  # See instantiation/grounding.py.
    # This rewrites too, and splits the case wherever that gets stuck at a choice.
    BY_CASES = auto()
    BY_CHAINING = auto()  # See instantiation/chaining.py.


class Effort(NamedTuple):
    name: str
    limits: SolverLimits
    fact_weight: int
    definition_weight: int
    # This says whether to unfold a call on a list that is not known to be empty or not.
    blindly: bool = False
    instances: Instances = Instances.BY_Z3
    pointwise: bool = False  # This says whether lists are compared, and searched, index by index.
    lean: bool = False  # This says whether the lemmas that build longer lists are left out.
    alone: bool = False  # This says whether the whole library is left out.
    # This says whether it is there even for a law that names its lemmas.
    with_library: bool = False
    sparing: bool = False  # This says whether a call stays folded if rewriting gets stuck at it.
    otherwise: "Effort | None" = None  # That effort is tried on the same case if this one fails.


# Most cases close at once or not at all. A weight of 9 unfolds a call once, and twice at a pinch.
SCREENING = Effort("screening", SolverLimits(60_000, 1_000), 4, 9, blindly=True)

# This is for one unfolding, a lemma about what that brings to light, and the lengths of slices.
WITH_THE_LIBRARY = Effort(
    "with the library",
    SolverLimits(300_000, 2_000),
    3,
    9,
    blindly=True,
    lean=True,
    with_library=True,
)

# Unfolding only on `[]` and `x : xs` cannot run away, so it may go three deep.
MATCHING = Effort("matching", SolverLimits(100_000, 2_000), 4, 6)

# This is for long calculations, in which Z3's own matching loses its way among sums and pairs.
CALCULATING = Effort(
    "calculating",
    SolverLimits(300_000, 2_000),
    1,
    1,
    blindly=True,
    instances=Instances.BY_REWRITING,
)

# This is for a case whose parts have been closed one by one, so that the terms which matter are
# known.
BY_CASES = CALCULATING._replace(
    name="by cases", limits=SolverLimits(800_000, 2_000), instances=Instances.BY_CASES
)

# This is the same, with only those calls unfolded that rewriting itself unfolds.
STEP_BY_STEP = BY_CASES._replace(name="step by step", sparing=True)

# This is for proofs that string up to twenty facts together. It costs ten times what screening
# does.
LONG_CHAINS = Effort("long chains", SolverLimits(600_000, 10_000), 1, 4)

# This is for a long chain of lemmas that have just been found. Those of the library would only
# distract.
FOUND_CHAINS = Effort("found chains", SolverLimits(900_000, 20_000), 1, 3, alone=True)

# Z3 offers values only if it runs out of instances before it runs out of work.
REFUTING = LONG_CHAINS._replace(name="refuting", limits=SolverLimits(150_000, 10_000))

# This is for a case that rewriting has closed already, so that the longer chains are sure to pay.
CONFIRMING = Effort("confirming", SolverLimits(300_000, 2_000), 1, 4, blindly=True)

# This is for large bodies. A weight of 15 unfolds each call just once, and the work goes on its
# branches.
UNFOLDING_ONCE = Effort("unfolding once", SolverLimits(800_000, 4_000), 4, 15, blindly=True)

# This is for the step of a loop. Chains stop at a weight of 45, so 30 allows one turn and two
# facts.
ONE_TURN = Effort(
    "one turn",
    SolverLimits(1_500_000, 4_000),
    6,
    30,
    blindly=True,
    instances=Instances.BY_CHAINING,
    alone=True,
)

# Z3 makes its instances before it thinks, so too many can drown even an easy goal about indices.
# These three therefore go from few instances to many, and the first of them stands for all.
_WITH_EVERY_LEMMA = Effort(
    "pointwise, with every lemma",
    SolverLimits(1_500_000, 4_000),
    3,
    6,
    instances=Instances.BY_CHAINING,
    pointwise=True,
)
POINTWISE_CHAINED = _WITH_EVERY_LEMMA._replace(
    name="pointwise, chained", limits=SolverLimits(1_000_000, 4_000), lean=True
)
POINTWISE = Effort(
    "pointwise",
    SolverLimits(100_000, 1_500, eagerness=18),
    3,
    6,
    pointwise=True,
    otherwise=POINTWISE_CHAINED._replace(otherwise=_WITH_EVERY_LEMMA),
)

# This is for a claim that only restates a known one, whose quantifiers may have no triggers.
RESTATING = SCREENING._replace(
    name="restating", limits=SolverLimits(3_000_000, 10_000, by_models=True)
)
