# pearl/loop.py
from typing import Annotated

from segments import extend, kadane, mss, mss_linear, scanr

from laws import UpTo, equal, law


def has_scanned(done: list[int], here: int, best: int) -> bool:
    tail = done[::-1]  # The loop goes from the right.
    return here == scanr(extend, 0, tail)[0] and best == mss_linear(tail)


@law(states="kadane", uses="derivation", invariants={kadane: has_scanned})
def kadane_is_right(xs: Annotated[list[int], UpTo(12)]):
    return equal(kadane(xs), mss(xs))
