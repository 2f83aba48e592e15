"""From the kernel's results to "proved", and what a proof assumes. All of this is trusted.

Start with judge.py. Nothing here searches for a proof.
"""
