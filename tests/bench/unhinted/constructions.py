"""Sequences that can be built in two ways. The search has been tuned on these."""

from dataclasses import dataclass
from enum import Enum
from typing import Annotated

from laws import Nat, UpTo, equal, law

Depth = Annotated[Nat, UpTo(5)]
SWAP = str.maketrans("01", "10")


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


def doubling_copies(n):
    a, b = "a", "b"
    for _ in range(n):
        a, b = a + b, a + a
    return a


def doubling_rewritten(n):
    return "".join("ab" if c == "a" else "aa" for c in doubling_rewritten(n - 1)) if n else "a"


@law
def period_doubling(n: Depth):
    return equal(doubling_copies(n), doubling_rewritten(n))


def tribonacci(n):
    if n < 3:
        return [[0], [0, 1], [0, 1, 0, 2]][n]
    return tribonacci(n - 1) + tribonacci(n - 2) + tribonacci(n - 3)


def rauzy(word):
    out = []
    for c in word:
        out += [0, c + 1] if c < 2 else [0]
    return out


def rauzy_iterated(n):
    return rauzy(rauzy_iterated(n - 1)) if n else [0]


@law
def tribonacci_word(n: Depth):
    return equal(tribonacci(n), rauzy_iterated(n))


def waltz_copies(n):
    beats = [False]
    for _ in range(n):
        beats = beats + beats + [not b for b in beats]
    return beats


def waltz_rewritten(n):
    return [c for b in waltz_rewritten(n - 1) for c in (b, b, not b)] if n else [False]


@law
def mephisto_waltz(n: Depth):
    return equal(waltz_copies(n), waltz_rewritten(n))


def gray_reflected(n):
    if n == 0:
        return [""]
    codes = gray_reflected(n - 1)
    return ["0" + c for c in codes] + ["1" + c for c in reversed(codes)]


def zigzag(codes, up):
    if not codes:
        return []
    pair = [codes[0] + "0", codes[0] + "1"] if up else [codes[0] + "1", codes[0] + "0"]
    return pair + zigzag(codes[1:], not up)


def gray_split(n):
    return zigzag(gray_split(n - 1), True) if n else [""]


@law
def gray_codes(n: Depth):
    return equal(gray_reflected(n), gray_split(n))


def words_by_prefix(n):
    return [[b, *w] for b in (0, 1) for w in words_by_prefix(n - 1)] if n else [[]]


def words_by_suffix(n):
    words = [[]]
    for _ in range(n):
        words = [[*w, b] for w in words for b in (0, 1)]
    return words


@law
def binary_words(n: Depth):
    return equal(words_by_prefix(n), words_by_suffix(n))


def reversal_halves(n):
    if n == 0:
        return [0]
    half = reversal_halves(n - 1)
    return [2 * x for x in half] + [2 * x + 1 for x in half]


def reversal_pairs(n):
    return [y for x in reversal_pairs(n - 1) for y in (x, x + 2 ** (n - 1))] if n else [0]


@law
def bit_reversal(n: Depth):
    return equal(reversal_halves(n), reversal_pairs(n))


def folds_mirrored(n):
    turns = ""
    for _ in range(n):
        turns = turns + "R" + "".join("L" if t == "R" else "R" for t in turns[::-1])
    return turns


def between(turn, turns):
    if not turns:
        return turn
    return turn + turns[0] + between("L" if turn == "R" else "R", turns[1:])


def folds_filled(n):
    return between("R", folds_filled(n - 1)) if n else ""


@law
def dragon_of_letters(n: Depth):
    return equal(folds_mirrored(n), folds_filled(n))


def bits_mirrored(n):
    return (
        [*bits_mirrored(n - 1), True, *[not b for b in reversed(bits_mirrored(n - 1))]] if n else []
    )


def bits_numbered(n):
    bits = []
    for _ in range(n):
        new = [True]
        for i, b in enumerate(bits):
            new += [b, i % 2 == 1]
        bits = new
    return bits


@law
def dragon_by_index(n: Depth):
    return equal(bits_mirrored(n), bits_numbered(n))


def minkowski_copies(n):
    if n == 0:
        return "F"
    s = minkowski_copies(n - 1)
    return "+".join([s, s]) + "-" + s + "-" + s + "+" + s


def minkowski_rewritten(n, word="F"):
    return word if n == 0 else minkowski_rewritten(n - 1, word.replace("F", "F+F-F-F+F"))


@law
def quadratic_koch(n: Depth):
    return equal(minkowski_copies(n), minkowski_rewritten(n))


def cantor_ends(n):
    return (
        [0] if n == 0 else cantor_ends(n - 1) + [x + 2 * 3 ** (n - 1) for x in cantor_ends(n - 1)]
    )


def cantor_thirds(n):
    points = [0]
    for _ in range(n):
        points = [3 * x + d for x in points for d in (0, 2)]
    return points


@law
def cantor_points(n: Depth):
    return equal(cantor_ends(n), cantor_thirds(n))


class Hand(Enum):
    ROCK, PAPER, SCISSORS = range(3)


def beats(h):
    return Hand.PAPER if h == Hand.ROCK else Hand.SCISSORS if h == Hand.PAPER else Hand.ROCK


def bracket(n, winner):
    return bracket(n - 1, winner) + bracket(n - 1, beats(winner)) if n else [winner]


def bracket_by_rounds(n, winner):
    players = [winner]
    for _ in range(n):
        players = [p for h in players for p in (h, beats(h))]
    return players


@law
def tournament(n: Depth, winner: Hand):
    return equal(bracket(n, winner), bracket_by_rounds(n, winner))


def heights_copies(n):
    if n == 0:
        return [0]
    low = heights_copies(n - 1)
    return low + [h + 1 for h in low] + low


def heights_rewritten(n):
    row = [0]
    while n:
        row = [g for h in row for g in [h, h + 1, h]]
        n = n - 1
    return row


@law
def staircase(n: Depth):
    return equal(heights_copies(n), heights_rewritten(n))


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
