"""Every law of the catalogue, as one parametrised test."""

from laws._engine.runner.suite import test_law

__all__ = ["test_law"]
