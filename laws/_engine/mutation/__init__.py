"""Lemma coverage and mutation testing."""
