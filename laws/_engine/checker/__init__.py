"""Testing a law."""
