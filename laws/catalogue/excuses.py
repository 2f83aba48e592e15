"""What is knowingly left unproved or unkilled, each with its reason.

`laws prove` and `laws coverage` print the line to add at the end of this file.
"""

# Clauses that stay tested axioms. A function's name stands for all its clauses, and then those of
# its callers need no proof either. Each proved law lists under `assumes` those that it rests on.
ONLY_TESTED = {
    "interleave_streams_cons": "interleave_streams is a generator, which proofs cannot follow",
    "dragon_unfolds": "dragon is a generator that reads itself, which proofs cannot follow",
    "path_turns": "the search finds no proof that path's heading is that of its last edge",
}

# Mutants that no law can kill, since they compute the same. A key is a function and its new line.
EQUIVALENT = {
    ("length", "return len(finite(xs)[::-1])"): "Reversing a list keeps its length.",
}
