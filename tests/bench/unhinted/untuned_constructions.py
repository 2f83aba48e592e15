"""Sequences that can be built in two ways. The search has not been tuned on these."""

from dataclasses import dataclass
from enum import Enum
from typing import Annotated

from laws import Nat, UpTo, equal, law

Depth = Annotated[Nat, UpTo(4)]
SWAP = str.maketrans("01", "10")


def morse_flipped(n):
    word = "0"
    for _ in range(n):
        word += word.translate(SWAP)
    return word


def morse_rewritten(n):
    return "".join({"0": "01", "1": "10"}[c] for c in morse_rewritten(n - 1)) if n else "0"


@law
def thue_morse_of_digits(n: Depth):
    return equal(morse_flipped(n), morse_rewritten(n))


def pell_copies(n):
    return [0] if n == 0 else [0, 0, 1] if n == 1 else pell_copies(n - 1) * 2 + pell_copies(n - 2)


def pell_rewritten(n):
    word = [0]
    for _ in range(n):
        word = [d for c in word for d in ([0, 0, 1] if c == 0 else [0])]
    return word


@law
def pell_word(n: Depth):
    return equal(pell_copies(n), pell_rewritten(n))


def chacon_copies(n):
    block = (0,)
    for _ in range(n):
        block = block + block + (1,) + block
    return block


def chacon_step(word):
    if not word:
        return ()
    return ((0, 0, 1, 0) if word[0] == 0 else (word[0],)) + chacon_step(word[1:])


def chacon_rewritten(n):
    return chacon_step(chacon_rewritten(n - 1)) if n > 0 else (0,)


@law
def chacon(n: Depth):
    return equal(chacon_copies(n), chacon_rewritten(n))


class Bend(Enum):
    UP, DOWN = 1, 2


def opposite(b):
    return Bend.UP if b is Bend.DOWN else Bend.DOWN


def backwards(bends):
    return backwards(bends[1:]) + (opposite(bends[0]),) if bends else ()


def strip_opened(n):
    bends = ()
    while n > 0:
        bends, n = bends + (Bend.DOWN,) + backwards(bends), n - 1
    return bends


def refold(bends):
    out, b = [], Bend.DOWN
    for old in bends:
        out.append(b)
        out.append(old)
        b = opposite(b)
    out.append(b)
    return tuple(out)


def strip_refolded(n):
    return refold(strip_refolded(n - 1)) if n else ()


@law
def dragon_of_bends(n: Depth):
    return equal(strip_opened(n), strip_refolded(n))


def plant_copies(n):
    if n == 0:
        return "F"
    s = plant_copies(n - 1)
    return f"{s}[+{s}][-{s}]{s}"


def plant_rewritten(n):
    word = "F"
    for _ in range(n):
        word = "".join("F[+F][-F]F" if c == "F" else c for c in word)
    return word


@law
def branching_plant(n: Depth):
    return equal(plant_copies(n), plant_rewritten(n))


def subsets_summed(n):
    return subsets_summed(n - 1) + [s + 2 ** (n - 1) for s in subsets_summed(n - 1)] if n else [0]


def counted(n):
    return [m for k in counted(n - 1) for m in (2 * k, 2 * k + 1)] if n else [0]


@law
def counting_in_binary(n: Depth):
    return equal(subsets_summed(n), counted(n))


def signs_doubled(n):
    row = [1]
    for _ in range(n):
        row = row + [-s for s in row]
    return row


def sign(i):
    return 1 if i == 0 else -sign(i // 2) if i % 2 else sign(i // 2)


@law
def signs_by_parity(n: Depth):
    return equal(signs_doubled(n), [sign(i) for i in range(2**n)])


@dataclass(frozen=True)
class Move:
    disc: int
    source: int
    target: int


def towers(n, source, target, spare):
    if not n:
        return []
    first, rest = towers(n - 1, source, spare, target), towers(n - 1, spare, target, source)
    return first + [Move(n, source, target)] + rest


def carries(n):
    marks = []
    for _ in range(n):
        longer = [1]
        for mark in marks:
            longer += [mark + 1, 1]
        marks = longer
    return marks


@law
def discs_moved(n: Depth):
    return equal([move.disc for move in towers(n, 0, 2, 1)], carries(n))


def flips_mirrored(n):
    return flips_mirrored(n - 1) + [n - 1] + flips_mirrored(n - 1)[::-1] if n else []


def flips_spread(n):
    return [0] + [x for f in flips_spread(n - 1) for x in (f + 1, 0)] if n else []


@law
def bits_that_gray_flips(n: Depth):
    return equal(flips_mirrored(n), flips_spread(n))


def arrow_copies(n, turn):
    if n == 0:
        return []
    side = arrow_copies(n - 1, -turn)
    return side + [turn] + arrow_copies(n - 1, turn) + [turn] + side


def arrow_fill(turns, turn):
    return [turn, turn] + ([turns[0]] + arrow_fill(turns[1:], -turn) if turns else [])


def arrow_filled(n, turn):
    return arrow_fill(arrow_filled(n - 1, turn), turn if n % 2 else -turn) if n else []


@law
def arrowhead(n: Depth):
    return equal(arrow_copies(n, 1), arrow_filled(n, 1))


def digits_tripled(n):
    sums = [0]
    for _ in range(n):
        sums = [(s + d) % 3 for d in range(3) for s in sums]
    return sums


def digits_split(n):
    return [(s + d) % 3 for s in digits_split(n - 1) for d in range(3)] if n else [0]


@law
def ternary_thue_morse(n: Depth):
    return equal(digits_tripled(n), digits_split(n))


def nested(n):
    return "(" + nested(n - 1) + nested(n - 1) + ")" if n else "x"


def grown(n):
    return grown(n - 1).replace("x", "(xx)") if n else "x"


@law
def full_trees(n: Depth):
    return equal(nested(n), grown(n))
