"""Equations that tests do not refute: for lemmas in a proof, and for `laws suggest`."""
