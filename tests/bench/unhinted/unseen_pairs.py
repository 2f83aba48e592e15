"""Sequences that can be built in two ways. The search has not been tuned on these."""

from itertools import accumulate, chain
from typing import Annotated

from laws import Nat, UpTo, equal, law

Level = Annotated[Nat, UpTo(5)]


def sausage(n):
    if n == 0:
        return []
    s = sausage(n - 1)
    return s + [1] + s + [-1] + s + [-1] + s + [1] + s


def sausage_by_insertion(n):
    turns = []
    for _ in range(n):
        refined = [1, -1, -1, 1]
        for t in turns:
            refined += [t, 1, -1, -1, 1]
        turns = refined
    return turns


@law
def square_koch(n: Level):
    return equal(sausage(n), sausage_by_insertion(n))


def rabbits(n):
    old, new = "a", "ab"
    for _ in range(n):
        old, new = new, new + old
    return old


def rabbits_rewritten(n):
    word = "a"
    for _ in range(n):
        word = "".join("ab" if c == "a" else "a" for c in word)
    return word


@law
def rabbit_word(n: Level):
    return equal(rabbits(n), rabbits_rewritten(n))


def stewart(n):
    if n == 0:
        return [0]
    before = stewart(n - 1)
    return before + before + [1 - b for b in before]


def stewart_expanded(n):
    return list(chain(*([b, b, 1 - b] for b in stewart_expanded(n - 1)))) if n else [0]


@law
def waltz_by_chain(n: Level):
    return equal(stewart(n), stewart_expanded(n))


def ticks(n):
    return ticks(n - 1) + [n] + ticks(n - 1) if n else []


def ticks_refined(n):
    marks = []
    for _ in range(n):
        finer = [1]
        for m in marks:
            finer.append(m + 1)
            finer.append(1)
        marks = finer
    return marks


@law
def ruler_marks(n: Level):
    return equal(ticks(n), ticks_refined(n))


def digit_sums(n):
    sums = [0]
    for _ in range(n):
        sums = sums + [s + 1 for s in sums] + [s + 2 for s in sums]
    return sums


def digit_sum(i):
    return i % 3 + digit_sum(i // 3) if i > 0 else 0


@law
def ternary_digit_sums(n: Level):
    return equal(digit_sums(n), [digit_sum(i) for i in range(3**n)])


def subset_sums(weights):
    sums = [0]
    for w in weights:
        sums = sums + [s + w for s in sums]
    return sums


def subset_sums_split(weights):
    if not weights:
        return [0]
    return [t for s in subset_sums_split(weights[1:]) for t in (s, s + weights[0])]


@law
def sums_of_subsets(weights: Annotated[list[int], UpTo(5)]):
    return equal(subset_sums(weights), subset_sums_split(weights))


def headings(n):
    if n == 0:
        return [0]
    h = headings(n - 1)
    return h + [d + 1 for d in h] + [d - 1 for d in h] + h


def headings_refined(n):
    path = [0]
    for _ in range(n):
        path = [d + turn for d in path for turn in (0, 1, -1, 0)]
    return path


@law
def koch_headings(n: Level):
    return equal(headings(n), headings_refined(n))


def dust(n):
    return dust(n - 1) + " " * 3 ** (n - 1) + dust(n - 1) if n else "#"


def dust_rewritten(n):
    line = "#"
    for _ in range(n):
        line = line.replace(" ", "   ").replace("#", "# #")
    return line


@law
def cantor_dust(n: Level):
    return equal(dust(n), dust_rewritten(n))


def creases(n):
    if n == 0:
        return []
    half = creases(n - 1)
    return [*half, True, *(not c for c in half[::-1])]


def with_creases_between(old):
    up = True
    yield up
    for c in old:
        up = not up
        yield c
        yield up


@law
def dragon_by_a_generator(n: Level):
    folded = []
    for _ in range(n):
        folded = list(with_creases_between(folded))
    return equal(creases(n), folded)


def hadamard_row(n):
    row = [1]
    for _ in range(n):
        row = row + [-x for x in row]
    return row


@law
def last_row_of_hadamard(n: Level):
    return equal(hadamard_row(n), [-1 if i.bit_count() % 2 else 1 for i in range(2**n)])


def odd_numbers(n):
    return [2 * i + 1 for i in range(n)]


@law
def squares_by_sums(n: Nat):
    return equal(list(accumulate(odd_numbers(n))), [(i + 1) * (i + 1) for i in range(n)])


def brackets(n):
    return "(" + brackets(n - 1) + brackets(n - 1) + ")" if n else "x"


def brackets_grown(n):
    text = "x"
    while n > 0:
        text = text.replace("x", "(xx)")
        n -= 1
    return text


@law
def nested_brackets(n: Level):
    return equal(brackets(n), brackets_grown(n))
