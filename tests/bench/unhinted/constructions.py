"""Sequences that can be built in two ways. The search has been tuned on these."""

from enum import Enum
from typing import Annotated

from laws import Nat, UpTo, equal, law

Depth = Annotated[Nat, UpTo(5)]


class Crease(Enum):
    VALLEY = 0
    RIDGE = 1


def other(c):
    return Crease.RIDGE if c == Crease.VALLEY else Crease.VALLEY


def unfolded(n):
    if n == 0:
        return []
    half = unfolded(n - 1)
    return half + [Crease.VALLEY] + [other(c) for c in reversed(half)]


def woven(c, creases):
    return [c, creases[0], *woven(other(c), creases[1:])] if creases else [c]


def creased(n):
    return woven(Crease.VALLEY, creased(n - 1)) if n else []


@law
def paper_folding(n: Depth):
    return equal(unfolded(n), creased(n))


def signs_by_mirror(n):
    signs = []
    for _ in range(n):
        signs = signs + [1] + [-s for s in signs[::-1]]
    return signs


def signs_by_gaps(n):
    signs = []
    for _ in range(n):
        longer, new = [], 1
        for s in signs:
            longer += [new, s]
            new = -new
        signs = longer + [new]
    return signs


@law
def dragon_in_loops(n: Depth):
    return equal(signs_by_mirror(n), signs_by_gaps(n))


def terdragon_copies(n):
    if n == 0:
        return ""
    part = terdragon_copies(n - 1)
    return part + "L" + part + "R" + part


def terdragon_gaps(n):
    return "LR" + "".join(c + "LR" for c in terdragon_gaps(n - 1)) if n else ""


@law
def terdragon(n: Depth):
    return equal(terdragon_copies(n), terdragon_gaps(n))


def cantor_copies(n):
    return cantor_copies(n - 1) + gap(n - 1) + cantor_copies(n - 1) if n else "#"


def gap(n):
    return gap(n - 1) + gap(n - 1) + gap(n - 1) if n else "."


def cantor_rewritten(n, row):
    return cantor_rewritten(n - 1, "".join("#.#" if c == "#" else "..." for c in row)) if n else row


@law
def cantor(n: Depth):
    return equal(cantor_copies(n), cantor_rewritten(n, "#"))


def ones_by_doubling(n):
    counts = [0]
    for _ in range(n):
        counts = counts + [c + 1 for c in counts]
    return counts


def ones_by_splitting(n):
    return [d for c in ones_by_splitting(n - 1) for d in (c, c + 1)] if n else [0]


@law
def counts_of_ones(n: Depth):
    return equal(ones_by_doubling(n), ones_by_splitting(n))


def levy_copies(n):
    if n == 0:
        return "F"
    side = levy_copies(n - 1)
    return "+" + side + "--" + side + "+"


def levy_rewritten(n):
    word = "F"
    while n > 0:
        word = word.replace("F", "+F--F+")
        n -= 1
    return word


@law
def levy(n: Depth):
    return equal(levy_copies(n), levy_rewritten(n))


def stern_copies(n):
    return [1] if n == 0 else stern_copies(n - 1) + [2 * x for x in stern_copies(n - 1)]


def stern_split(n):
    row = [1]
    for _ in range(n):
        new = []
        for x in row:
            new.append(x)
            new.append(2 * x)
        row = new
    return row


@law
def goulds_sequence(n: Depth):
    return equal(stern_copies(n), stern_split(n))


def zimin(n):
    return zimin(n - 1) + [n] + zimin(n - 1) if n else []


def zimin_by_gaps(n):
    marks = []
    for _ in range(n):
        marks = [m for mark in marks for m in (1, mark + 1)] + [1]
    return marks


@law
def zimin_words(n: Depth):
    return equal(zimin(n), zimin_by_gaps(n))
