"""Beyond the paper: known facts about paper-folding sequences and their paths."""

import re
from functools import reduce
from itertools import pairwise
from typing import Annotated

from laws import Claim, Model, Nat, Order, UpTo, equal, law
from laws.catalogue.notation import Instructions
from laws.catalogue.pictures import crease_factor, times
from model import C, Curve, L, R, Turn


def turn_at(rs: Instructions, i: int) -> Turn:
    """Turn i = 2ᵏ·j, counting from 1, with j odd."""
    k = (i & -i).bit_length() - 1
    j = i >> k
    return L if (rs[-1 - k] == C) == (j % 4 == 1) else R


@law(states="closed-form")
def closed_form(m: Model, rs: Instructions) -> Claim:
    """Turn 2ᵏ·j is the middle turn of instruction k from the end, inverted if j mod 4 = 3."""
    return equal(m.general_i(rs), tuple(turn_at(rs, i) for i in range(1, 2 ** len(rs))))


def a014577(n: int) -> int:
    """OEIS A014577 by its recurrence: a(4n) = 1, a(4n+2) = 0, a(2n+1) = a(n)."""
    return a014577(n // 2) if n % 2 else 1 - n % 4 // 2


@law(states="closed-form")
def dragon_is_a014577(m: Model, n: Order) -> Claim:
    """With L as 1, the curve is the regular paper-folding sequence."""
    return equal(m.dragon_m(n), tuple(L if a014577(i) else R for i in range(2**n - 1)))


def rewrite(rules: dict[str, str], word: str, n: int) -> str:
    """Apply the rules to every letter at once, n times."""
    for _ in range(n):
        word = word.translate(str.maketrans(rules))
    return word


@law(states="l-system")
def l_system(m: Model, n: Order) -> Claim:
    word = rewrite({"X": "XLY", "Y": "XRY"}, "X", n)
    return equal("".join(m.dragon_m(n)), re.sub("[XY]", "", word))


@law(states="end-point")
def end_point(m: Model, rs: Instructions) -> Claim:
    """The path ends at the product of 1+i for each C and 1−i for each A."""
    return equal(m.path(m.general_m(rs))[-1], reduce(times, map(crease_factor, rs), (1, 0)))


@law(states="no-edge-twice")
def no_edge_twice(m: Model, rs: Instructions) -> Claim:
    """The 2ⁿ edges have 2ⁿ different midpoints."""
    edges = pairwise(m.path(m.general_m(rs)))
    return equal(len({(x0 + x1, y0 + y1) for (x0, y0), (x1, y1) in edges}), 2 ** len(rs))


def square_lengths(ts: Curve) -> set[int]:
    """The lengths of the words w for which ww occurs."""
    word = "".join(ts)
    bits = int("0" + word.replace(L, "1").replace(R, "0"), 2)
    # Where the word agrees with itself shifted by n, for n places on end, there is a square.
    return {
        n
        for n in range(1, len(word) // 2 + 1)
        if "0" * n in format(bits ^ (bits >> n), f"0{len(word)}b")[n:]
    }


def factors(ts: Curve, n: int) -> set[str]:
    word = "".join(ts)
    return {word[i : i + n] for i in range(len(word) - n + 1)}


@law(states="factors")
def squares_are_short(m: Model, rs: Annotated[Instructions, UpTo(11)]) -> Claim:
    """If ww occurs, w has length 1, 3 or 5."""
    return equal(square_lengths(m.general_m(rs)) - {1, 3, 5}, set())


@law(states="factors")
def palindromes_are_short(m: Model, rs: Instructions) -> Claim:
    """None has length 14 or 15, and any longer one would have such a centre."""
    ts = m.general_m(rs)
    return equal({w for n in (14, 15) for w in factors(ts, n) if w == w[::-1]}, set())


@law(states="factors", when=lambda n: n >= 7)
def four_n_factors(m: Model, n: Annotated[Nat, UpTo(11)]) -> Claim:
    return equal(len(factors(m.dragon_m(12), n)), 4 * n)
