"""Test a law, and find the smallest input that refutes it.

A law and a profile come in, and a `Result` goes out. Start with `check` in verdict.py. The stages
of the search are listed in search.py, and trial.py runs the cases.
"""
