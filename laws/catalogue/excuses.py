"""What is knowingly left unproved or unkilled, each with its reason.

`laws prove` and `laws coverage` print the line to add at the end of this file.
"""

from laws import excuse

# Clauses that stay tested axioms. A function's name stands for all its clauses, and then those of
# its callers need no proof either. Each proved law lists under `assumes` those that it rests on.
excuse("interleave_streams_cons", "interleave_streams is a generator, which proofs cannot follow")
excuse("dragon_unfolds", "dragon is a generator that reads itself, which proofs cannot follow")

# Mutants that no law can kill, since they compute the same.
excuse(
    "length",
    "Reversing a list keeps its length.",
    mutant=("return len(finite(xs))", "return len(finite(xs)[::-1])"),
)

# These differ only on bad arguments, which laws never give.
CHECK = "It changes only an argument check."
excuse("interleave", CHECK, mutant=("xs = finite(xs)", "pass"))
excuse(
    "odd",
    CHECK,
    mutant=(
        'return integer(n, "the argument of odd") % 2 == 1',
        "return integer(n, 'the argument of oddX') % 2 == 1",
    ),
)
excuse(
    "fold_n",
    CHECK,
    mutant=(
        'for _ in range(natural(n, "the count of fold_n")):',
        "for _ in range(natural(n, 'the count of fold_nX')):",
    ),
)
