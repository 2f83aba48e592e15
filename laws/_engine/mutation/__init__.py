"""`laws coverage`: what laws state, which lines they run, and which mutants they kill.

Laws, their results and the sources come in, and a `Report` goes out. Start with `measure` in
report.py. mutants.py makes the mutants, and matrix.py runs the laws on them.
"""
