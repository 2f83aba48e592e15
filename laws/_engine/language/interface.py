"""The model as a law sees it."""

from model._interface import Model

__all__ = ["REFERENCE", "Model"]

REFERENCE: dict[str, object] = vars(Model())
