"""`laws suggest`: equations that hold of some code, and that its laws do not yet say.

Sources and known laws come in, and checked suggestions go out. Start with `suggest` in run.py.
"""
