"""Search for proofs of laws.

Laws that have passed their tests come in, and a verdict for each goes out. Start with run.py.
attempt.py handles one law, search.py one goal, and direct_search.py the cases of one plan.
certifying.py writes what was found as a certificate for the kernel, so the search may guess freely.
"""
