"""Read the text of a law, and of all that it calls, as a formula.

A law comes in. A `Formula` goes out, or `Unfollowable` if some Python has no exact reading. Start
with formulas.py. The other files are functions that call one another as Python's grammar does, and
share one `State`. built_ins.py has the table of built-ins. cross_check.py compares a formula with
Python on concrete cases.
"""
