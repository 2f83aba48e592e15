"""Keep a value as it is now, whatever a law goes on to do with it."""

import copy
from typing import Any

from . import extensions
from .values import Stream


def from_hypothesis(value: object) -> bool:
    """Whether a value works only inside the example that drew it, as `st.data()` does."""
    return type(value).__module__.startswith("hypothesis")


def copied(value: Any) -> Any:
    """Return a copy that a law cannot change, as far as the value can be changed and copied."""
    if isinstance(value, (*extensions.INTERFACES, Stream)) or from_hypothesis(value):
        return value
    try:
        return copy.deepcopy(value)
    except Exception:
        return value
