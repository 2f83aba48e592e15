"""Count the laws that `-k WORD` selects, where that can be told without a run of pytest."""

import re
from collections.abc import Sequence

from laws._engine.language.law import Law

# What pytest calls every law: its test, that test's place, and the marks that all of them get.
_SHARED = "laws/_engine/runner/suite.py test_law[] parametrize timeout"


def plainly_selected(laws: Sequence[Law], word: str) -> int:
    """Count the laws that `-k word` selects. 0 says that pytest must be asked."""
    part = word.lower()
    if not part:
        return len(laws)
    plain = re.fullmatch(r"\[?\w+\]?", part) and part not in ("and", "or", "not")
    marked = any(law.attached("pytestmark") or law.home.get("pytestmark") for law in laws)
    if not plain or marked or part in _SHARED:
        return 0
    return sum(any(part in each.lower() for each in law.keywords) for law in laws)
