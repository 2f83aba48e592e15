"""Terms, and the way from Python to terms."""
