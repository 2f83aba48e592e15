"""Run code in child processes, where it cannot hang, swell or change anything of the user's.

Jobs come in as functions, and their messages go out. Start with `forked` in fork.py. It applies
the limits of limits.py and the guard of guard.py, which judges the effects that effects.py names.
"""
