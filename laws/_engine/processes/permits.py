"""What code may do behind the guard, because a law was seen to do it on the unmutated code."""

import os
import re
from collections import defaultdict
from collections.abc import Set

from .effects import Effect

# Stands in a command line for any path in the private folder, which is new for every process.
PRIVATE = "<private>"

_Kind = tuple[str, tuple[str, ...], int]


def _kind(effect: Effect) -> _Kind:
    """Return what similar effects share: the action, and the folder, the program or the host."""
    return effect.action, effect.words[:1], len(effect.words)


def _is_harmless(word: str) -> bool:
    """Whether a word names neither a file that exists nor an option."""
    return not os.path.lexists(word) and not re.match(r"-[^\d]|.*[*?]", word)


class Permit:
    """The effects of two runs of one law.

    A word that keeps changing between the runs, such as a random file name, a port or an input
    on a command line, may also be any other harmless word.
    """

    def __init__(self, first: Set[Effect] = frozenset(), second: Set[Effect] = frozenset()) -> None:
        self._effects = frozenset(first | second)
        self._words: dict[tuple[_Kind, int], set[str]] = defaultdict(set)
        for effect in first ^ second:
            for index, word in enumerate(effect.words):
                self._words[_kind(effect), index].add(word)
        self._patterns = frozenset(map(self._pattern, self._effects))

    def __bool__(self) -> bool:
        return bool(self._effects)

    def _varies(self, effect: Effect, index: int) -> bool:
        return len(self._words.get((_kind(effect), index), ())) > 1

    def _pattern(self, effect: Effect) -> tuple[str | None, ...]:
        """Return the effect's action and words, with None for each word that varies."""
        indices = enumerate(effect.words)
        return effect.action, *(None if self._varies(effect, n) else word for n, word in indices)

    def allows(self, effect: Effect) -> bool:
        if effect in self._effects:
            return True
        if self._pattern(effect) not in self._patterns:
            return False
        if effect.on_file:
            return not os.path.lexists(effect.target)
        changed = (word for n, word in enumerate(effect.words) if self._varies(effect, n))
        return all(map(_is_harmless, changed))
