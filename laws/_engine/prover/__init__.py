"""Search for proofs of laws.

Laws that have passed their tests come in, and a verdict for each goes out. Start with run.py.
attempt.py handles one law, and search.py one goal. certifying.py writes what was found as a
certificate for the kernel, so the search may guess freely.
"""
