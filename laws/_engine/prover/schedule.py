"""Which strategies are tried for a goal, with what effort, in what order, and why.

The first row that proves the goal wins, so those that win most for their work come first. The
benchmark's section `wins` counts both, and names a proof that is lost without each.
"""

from .efforts import (
    BY_CASES,
    CALCULATING,
    CONFIRMING,
    FOUND_CHAINS,
    LONG_CHAINS,
    MATCHING,
    ONE_TURN,
    POINTWISE,
    POINTWISE_CHAINED,
    REFUTING,
    RESTATING,
    SCREENING,
    STEP_BY_STEP,
    UNFOLDING_ONCE,
    WITH_THE_LIBRARY,
)
from .search import Purpose, Row, Schedule
from .strategies.closed_forms import closed_form
from .strategies.congruence import congruence
from .strategies.constructions import two_constructions
from .strategies.counterexamples import counterexample
from .strategies.duality import two_folds
from .strategies.extensionality import induction_on_the_index, stream_extensionality
from .strategies.induction import likely_inductions
from .strategies.inner_lemmas import totals_and_signs
from .strategies.lemma_discovery import (
    deep_lemma_discovery,
    generalisation,
    generalisation_with_indices,
    lemma_discovery,
    nested_lemma_discovery,
)
from .strategies.loop_invariants import loop_invariants
from .strategies.loop_restatement import loop_restatement
from .strategies.recursion_induction import (
    induction_by_lemmas,
    narrow_induction,
    recursion_induction,
)
from .strategies.rewriting import as_planned, rewriting
from .strategies.structural_induction import (
    double_induction,
    right_induction,
    structural_induction,
    two_step_induction,
)

SCHEDULE: Schedule = {
    Purpose.UNHINTED: [
        Row(SCREENING, [rewriting, stream_extensionality], "Half of all goals need no induction."),
        Row(
            SCREENING,
            [recursion_induction, structural_induction],
            "One quick induction proves half of the other goals.",
        ),
        Row(REFUTING, [counterexample], "A false law should not use up the whole allowance."),
        Row(SCREENING, [congruence], "Congruence costs only tests, and leaves a smaller goal."),
        Row(SCREENING, [closed_form], "Few goals give a formula for a list's items."),
        Row(
            SCREENING,
            [two_constructions, two_folds],
            "These give up at once unless both sides are lists that are built in steps.",
        ),
        Row(SCREENING, [loop_restatement], "More lemmas apply to a loop once it has no indices."),
        Row(SCREENING, [totals_and_signs], "Each guess takes one test, and one induction."),
        Row(SCREENING, [generalisation], "Generalisations are few, and tests rule out most."),
        Row(POINTWISE, [loop_invariants], "Invariants prove most goals about loops."),
        Row(
            SCREENING,
            [generalisation_with_indices],
            "Invariants are tried first, since they serve a loop with indices better.",
        ),
        Row(POINTWISE, [rewriting], "Slices and indices need the lemmas about items."),
        Row(
            POINTWISE,
            [double_induction, likely_inductions],
            "Those lemmas may be needed inside an induction too.",
        ),
        Row(
            POINTWISE,
            [right_induction, induction_on_the_index],
            "A `foldl` is taken apart from the right, and an `all` by its index.",
        ),
        Row(
            SCREENING,
            [lemma_discovery, nested_lemma_discovery],
            "Each guessed lemma costs a whole new search.",
        ),
        Row(
            SCREENING,
            [deep_lemma_discovery],
            "The deepest search may use up all the work that is left.",
        ),
    ],
    Purpose.HINTED: [
        Row(
            MATCHING,
            [rewriting, stream_extensionality],
            "The cited lemmas often give the goal at once.",
        ),
        Row(CALCULATING, [rewriting], "Z3 may not see where a cited lemma applies."),
        Row(MATCHING, [structural_induction], "The model's clauses match on these patterns."),
        Row(REFUTING, [counterexample], "A false law should not use up the whole allowance."),
        Row(CALCULATING, [structural_induction], "An inductive step may have sums and pairs."),
        Row(MATCHING, [right_induction], "`foldl` takes its list apart from the right."),
        Row(
            CALCULATING, [two_step_induction], "A claim about odd lengths goes two items at a time."
        ),
        Row(SCREENING, [recursion_induction], "A user's own function has no clauses to match on."),
        Row(
            WITH_THE_LIBRARY,
            [induction_by_lemmas],
            "A recursion may call a loop, which a lemma describes.",
        ),
        Row(
            LONG_CHAINS,
            [rewriting],
            "With one citation dropped, a proof may need a longer chain of the others.",
        ),
        Row(
            LONG_CHAINS,
            [recursion_induction, structural_induction, right_induction],
            "Induction with long chains is slow, so it comes late.",
        ),
        Row(
            POINTWISE,
            [rewriting, right_induction, structural_induction],
            "Going index by index is slower than all of the above.",
        ),
        Row(
            POINTWISE,
            [recursion_induction, loop_invariants],
            "A user's own function may need that too, or have a loop.",
        ),
    ],
    Purpose.STEP: [
        Row(MATCHING, [as_planned], "A step is mostly one use of its reason."),
        Row(CALCULATING, [as_planned], "A step may have sums and pairs."),
        Row(LONG_CHAINS, [as_planned], "A step may take many of the basics for granted."),
        Row(POINTWISE, [as_planned], "A step may have slices."),
    ],
    Purpose.BASIC_STEP: [
        Row(MATCHING, [as_planned], "Most steps need their reason, so this try must be quick.")
    ],
    Purpose.BRIDGE: [
        Row(SCREENING, [as_planned], "The two bodies are mostly the same."),
        Row(CONFIRMING, [as_planned], "Two bodies may agree only by a cited lemma."),
    ],
    Purpose.STATED_INVARIANTS: [
        Row(POINTWISE, [loop_invariants], "The law has asked for a proof by invariants.")
    ],
    Purpose.STRUCTURE: [
        Row(SCREENING, [structural_induction], "Most lemmas about a step take one unfolding."),
        Row(CALCULATING, [structural_induction], "A step may join many pieces."),
        Row(BY_CASES, [structural_induction], "A step may depend on an index, or on a letter."),
        Row(FOUND_CHAINS, [structural_induction], "A step with a state has several cases."),
    ],
    Purpose.CALCULATION: [
        Row(CALCULATING, [as_planned], "Rewriting finds the instances in a long join."),
        Row(BY_CASES, [as_planned], "A hypothesis may leave a join to be put in order again."),
        Row(CONFIRMING, [as_planned], "A hypothesis may have to be read backwards."),
    ],
    Purpose.PROPERTY: [
        Row(SCREENING, [structural_induction], "Lengths follow from the lemmas at hand."),
        Row(
            SCREENING,
            [generalisation, generalisation_with_indices],
            "Letters take a lemma for each function in the step.",
        ),
    ],
    Purpose.ITEM_BY_ITEM: [
        Row(STEP_BY_STEP, [as_planned], "Each needless unfolding brings in a slow division."),
        Row(BY_CASES, [as_planned], "The formula is unfolded once at each index that is met."),
        Row(CONFIRMING, [as_planned], "At a low order the formula is worked out to the end."),
        Row(LONG_CHAINS, [as_planned], "The formula may go through several functions."),
    ],
    Purpose.BY_INDEX: [
        Row(SCREENING, [as_planned], "The two sides may be the same list in other words."),
        Row(POINTWISE, [as_planned], "Going index by index is slow, so it comes last."),
    ],
    Purpose.BASE_CASE: [
        Row(CALCULATING, [as_planned], "A base case is mostly a calculation, and may be long."),
        Row(POINTWISE, [as_planned], "A base case may have slices."),
    ],
    Purpose.GUESS: [
        Row(SCREENING, [recursion_induction], "Guesses are many, so each gets little work."),
        Row(MATCHING, [structural_induction], "The model's functions have only clauses."),
        Row(CALCULATING, [structural_induction], "A hypothesis may fit only after some rewriting."),
    ],
    Purpose.GENERALISATION: [
        Row(CONFIRMING, [recursion_induction], "Generalisations are few, so each gets more work."),
        Row(UNFOLDING_ONCE, [recursion_induction], "The goal's functions may have large bodies."),
    ],
    Purpose.WHOLE_LOOP: [
        Row(WITH_THE_LIBRARY, [as_planned], "Mostly only the lengths of slices are needed."),
        Row(POINTWISE_CHAINED, [as_planned], "A slice may have to be written in another way."),
    ],
    Purpose.DEFERRED_LEMMA: [
        Row(ONE_TURN, [narrow_induction], "A lemma of a loop's shape follows that loop."),
        Row(
            SCREENING,
            [likely_inductions, rewriting],
            "Such a lemma may need a wider hypothesis, or none.",
        ),
        Row(POINTWISE, [narrow_induction, likely_inductions], "Such a lemma may be about indices."),
    ],
    Purpose.TERMINATION: [Row(SCREENING, [rewriting], "Many measures are tried, and most fail.")],
    Purpose.INVARIANTS: [
        Row(ONE_TURN, [as_planned], "Each step is proved, and only has to be put in its place."),
        Row(POINTWISE_CHAINED, [as_planned], "A measure may fall only by a lemma."),
    ],
    Purpose.CERTIFICATE: [
        Row(RESTATING, [as_planned], "A gap lies between two forms of one claim.")
    ],
}
