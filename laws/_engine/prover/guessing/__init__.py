"""Guess lemmas and invariants. Tests throw out the false ones, and none is trusted."""
