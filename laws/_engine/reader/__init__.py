"""Read the text of a law, and of all that it calls, as a formula.

A law comes in. A `Formula` goes out, or `Unfollowable` if some Python has no exact reading. Start
with formulas.py. cross_check.py compares a formula with Python on concrete cases.
"""
