"""Present results as text, JSON and HTML.

Results come in, and lines or whole files go out. There is a module for each command; start with
checks.py. notation.py prints a law as the paper would.
"""
