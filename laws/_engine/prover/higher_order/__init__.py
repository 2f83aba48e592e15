"""Use a law about a higher-order function at particular functions.

The reader makes one definition of `fmap` for a lemma, in which `f` is a variable, and another for
each function that `fmap` is called with. frames.py finds which function turns the one into the
other, and bridges.py proves the two equal. The kernel checks those proofs like any other.
"""
