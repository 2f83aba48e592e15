"""`laws suggest`: equations that hold of some code, and that its laws do not yet say."""
