"""Which facts the solver is given, and at what types and terms."""
