"""How a law is written and found, and what its annotations mean.

Files and functions come in; `Law` objects go out, with a shape for each parameter. Start with
law.py and shapes.py. subject.py is all that the general parts of the engine know of the dragon.
"""
