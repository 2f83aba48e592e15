"""Find equations that tests do not refute, for lemmas in a proof and for `laws suggest`.

Symbols and test cases come in, and conjectures go out. Start with term_bank.py.
"""
