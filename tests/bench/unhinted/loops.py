"""True laws about loops and recursions as people write them. Each should be proved with no hints."""

from dataclasses import dataclass
from typing import Annotated

from laws import Nat, UpTo, equal, law

Small = Annotated[Nat, UpTo(8)]


def total(xs):
    result = 0
    for i in range(len(xs)):
        result += xs[i]
    return result


@law
def an_index_loop_sums(xs: list[int]):
    return equal(total(xs), sum(xs))


def position(xs, x):
    i = 0
    while i < len(xs):
        if xs[i] == x:
            return i
        i += 1
    return -1


@law
def linear_search_finds_it(xs: list[int], x: int):
    i = position(xs, x)
    return xs[i] == x if i >= 0 else x not in xs


def insertion_point(xs, x):
    lo, hi = 0, len(xs)
    while lo < hi:
        middle = (lo + hi) // 2
        if xs[middle] < x:
            lo = middle + 1
        else:
            hi = middle
    return lo


@law
def bisection_stays_in_range(xs: list[int], x: int):
    return 0 <= insertion_point(xs, x) <= len(xs)


def index_of_the_largest(xs):
    best = 0
    for i in range(1, len(xs)):
        if xs[i] > xs[best]:
            best = i
    return best


@law(when=lambda xs: len(xs) > 0)
def the_largest_is_found(xs: list[int]):
    return equal(xs[index_of_the_largest(xs)], max(xs))


def reversed_by_swaps(xs):
    out = list(xs)
    i, j = 0, len(out) - 1
    while i < j:
        out[i], out[j] = out[j], out[i]
        i, j = i + 1, j - 1
    return out


@law
def swaps_keep_the_count(xs: list[int], x: int):
    return equal(reversed_by_swaps(xs).count(x), xs.count(x))


def squares(n):
    table = [0] * n
    for i in range(n):
        table[i] = i * i
    return table


@law
def a_filled_table(n: Nat, i: Nat):
    return i >= n or squares(n)[i] == i * i


def neighbours_differ(xs):
    for i in range(1, len(xs)):
        if xs[i] == xs[i - 1]:
            return False
    return True


@law
def a_range_never_repeats(n: Nat):
    return neighbours_differ(list(range(n)))


def divide(a, b):
    quotient = 0
    while a >= b:
        a, quotient = a - b, quotient + 1
    return quotient, a


@law
def division_by_subtraction(a: Nat, extra: Nat):
    return equal(divide(a, extra + 1), divmod(a, extra + 1))


def bit_count(n):
    count = 0
    while n:
        count += n & 1
        n >>= 1
    return count


@law
def doubling_keeps_the_bits(n: Nat):
    return equal(bit_count(2 * n), bit_count(n))


SWAP = {"(": ")", ")": "("}


def mirrored(text):
    return "".join(SWAP.get(c, c) for c in reversed(text))


@law
def mirroring_twice(text: str):
    return equal(mirrored(mirrored(text)), text)


def comment(line):
    return line if line.startswith("#") else f"#{line}"


@law
def commenting_twice(line: str):
    return equal(comment(comment(line)), comment(line))


def hanoi(n, a, b, c):
    return [*hanoi(n - 1, a, c, b), (a, b), *hanoi(n - 1, c, b, a)] if n else []


@law
def moves_double(n: Small):
    return equal(len(hanoi(n, 0, 1, 2)), 2**n - 1)


def quicksort(xs):
    if not xs:
        return []
    pivot, *rest = xs
    return [
        *quicksort([x for x in rest if x < pivot]),
        pivot,
        *quicksort([x for x in rest if x >= pivot]),
    ]


@law
def quicksort_keeps_the_count(xs: list[int], x: int):
    return equal(quicksort(xs).count(x), xs.count(x))


def merge(xs, ys):
    if not xs or not ys:
        return xs + ys
    return [xs[0], *merge(xs[1:], ys)] if xs[0] <= ys[0] else [ys[0], *merge(xs, ys[1:])]


def merge_sort(xs):
    half = len(xs) // 2
    return merge(merge_sort(xs[:half]), merge_sort(xs[half:])) if half else xs


def rises(xs):
    return len(xs) < 2 or (xs[0] <= xs[1] and rises(xs[1:]))


@law
def merge_sort_sorts(xs: list[int]):
    return rises(merge_sort(xs))


def selection_sort(xs):
    if not xs:
        return []
    i = xs.index(min(xs))
    return [xs[i], *selection_sort(xs[:i] + xs[i + 1 :])]


@law
def selection_keeps_the_length(xs: list[int]):
    return equal(len(selection_sort(xs)), len(xs))


def add_bits(xs, ys, carry):
    """Least significant first."""
    if not xs and not ys:
        return [True] if carry else []
    here = (1 if xs and xs[0] else 0) + (1 if ys and ys[0] else 0) + (1 if carry else 0)
    return [here % 2 == 1, *add_bits(xs[1:], ys[1:], here > 1)]


def number(bits):
    return (1 if bits[0] else 0) + 2 * number(bits[1:]) if bits else 0


@law
def an_adder_adds(xs: list[bool], ys: list[bool]):
    return equal(number(add_bits(xs, ys, False)), number(xs) + number(ys))


@dataclass(frozen=True)
class Leaf:
    value: int


@dataclass(frozen=True)
class Fork:
    left: "Leaf | Fork"
    right: "Leaf | Fork"


def leaves(tree):
    if isinstance(tree, Leaf):
        return [tree]
    elif isinstance(tree, Fork):
        return leaves(tree.left) + leaves(tree.right)


@law
def a_tree_has_a_leaf(tree: Leaf | Fork):
    return len(leaves(tree)) > 0
