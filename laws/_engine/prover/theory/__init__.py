"""The functions of one law, as facts for the solver, once they are shown to end."""
