"""Checking laws under pytest."""
