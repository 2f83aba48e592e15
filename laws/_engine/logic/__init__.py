"""Typed terms, and what can be done with them without knowing where they came from.

Terms come in, and go out as values, as the paper's notation, or as SMT-LIB text for the solver.
Start with terms.py and datatypes.py.
"""
