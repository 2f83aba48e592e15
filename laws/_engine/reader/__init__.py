"""Read the text of a law, and of all that it calls, as a formula.

A law comes in. A `Formula` goes out, or `Unsupported` if some Python has no exact reading. Start
with formulas.py, and go down through statements.py, expressions.py and calls.py to built_ins.py,
which has the table of built-ins. They all share one `State`, and a file that meets a larger piece
of syntax hands it back through that. cross_check.py compares a formula with Python on some cases.
"""
