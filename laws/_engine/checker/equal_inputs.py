"""Find values of one type that are equal to each other, though they were made apart."""

import math
from collections import Counter
from contextlib import suppress
from itertools import islice
from typing import Any

from laws._engine.inputs.functions import letters
from laws._engine.inputs.printing import source
from laws._engine.inputs.spaces import Recipe, Space
from laws._engine.inputs.strategies import recipes_of
from laws._engine.inputs.variants import Variant

from .enumeration import LARGEST_SIZE
from .sampling import draws

_LARGEST_GROUP = 5
_SHORT_RUN = 20


def _recipes(space: Space, count: int, seed: int) -> list[Recipe]:
    """Return small values twice over, and many random ones."""
    sizes = (n for n in range(min(space.largest, LARGEST_SIZE) + 1) if space.count(n))
    alone = Variant({"": space})
    small = [] if alone.drawn else [*islice((x for n in sizes for x in space.level(n)), count // 8)]
    # A run of Hypothesis starts with simple values, and then varies some parts of earlier ones.
    lengths = [_SHORT_RUN] * (count // 2 // _SHORT_RUN + 1) + [count // 2]
    runs = (draws(recipes_of(alone), length, seed + n) for n, length in enumerate(lengths))
    return [*small, *small, *(each for run in runs for (each,) in run)]


def by_equality(variant: Variant, budget: int, seed: int) -> list[list[Recipe]]:
    """Return recipes for the first parameter, in groups whose values are equal."""
    space = variant.space.children[0]
    groups: list[tuple[Any, list[Recipe]]] = []
    copies = Counter[str]()
    for recipe in _recipes(space, 4 * math.isqrt(budget), seed):
        with suppress(Exception):  # The law's other cases will meet an `==` that raises.
            text = source(value := space.value(recipe, letters()))
            found = next((group for first, group in groups if first == value), None)
            if found is None:
                groups.append((value, [recipe]))
            # Copies of one value must not crowd out a value that is made otherwise.
            elif copies[text] < 2 and len(found) < _LARGEST_GROUP:
                found.append(recipe)
            copies[text] += 1
    return [group for _, group in groups]
