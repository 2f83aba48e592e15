"""Everyday laws, and laws of the dragon, that were written after the search was tuned."""

from dataclasses import dataclass

from laws import Model, Nat, Order, equal, law
from model import Curve, L, R, Rot, Turn


def evens(xs):
    return [xs[0], *evens(xs[2:])] if xs else []


def odds(xs):
    return evens(xs[1:])


def dedupe(xs):
    out = []
    for x in xs:
        if x not in out:
            out.append(x)
    return out


def running(xs):
    out, total = [], 0
    for x in xs:
        total += x
        out.append(total)
    return out


def rotate(xs, n):
    return xs[n:] + xs[:n]


def intersperse(s, xs):
    return xs if len(xs) < 2 else [xs[0], s, *intersperse(s, xs[1:])]


def count_down(n):
    out = []
    while n > 0:
        out.append(n)
        n -= 1
    return out


def product(xs):
    p = 1
    for x in xs:
        p *= x
    return p


def smallest(xs):
    best = xs[0]
    for i in range(1, len(xs)):
        if xs[i] < best:
            best = xs[i]
    return best


def rev_onto(xs, acc):
    return rev_onto(xs[1:], [xs[0], *acc]) if xs else acc


def remove_all(x, xs):
    return [y for y in xs if y != x]


def clamp_all(xs):
    return [min(max(x, 0), 9) for x in xs]


def times(a, n):
    return a + times(a, n - 1) if n > 0 else 0


def flatten(xss):
    return xss[0] + flatten(xss[1:]) if xss else []


def stutter(xs):
    return [xs[0], xs[0], *stutter(xs[1:])] if xs else []


def take_while(xs):
    return [xs[0], *take_while(xs[1:])] if xs and xs[0] > 0 else []


def drop_while(xs):
    return drop_while(xs[1:]) if xs and xs[0] > 0 else xs


@dataclass(frozen=True)
class Node:
    left: "Node | None"
    value: int
    right: "Node | None"


def size(t):
    return 0 if t is None else size(t.left) + 1 + size(t.right)


def listed(t):
    return [] if t is None else listed(t.left) + [t.value] + listed(t.right)


def mirrored(t):
    return None if t is None else Node(mirrored(t.right), t.value, mirrored(t.left))


@law
def halves_add_up(xs: list[int]):
    return len(evens(xs)) + len(odds(xs)) == len(xs)


@law
def dedupe_keeps_members(xs: list[int], x: int):
    return (x in dedupe(xs)) == (x in xs)


@law
def dedupe_shrinks(xs: list[int]):
    return len(dedupe(xs)) <= len(xs)


@law
def running_ends_in_sum(xs: list[int]):
    return not xs or running(xs)[-1] == sum(xs)


@law
def rotate_keeps_sum(xs: list[int], n: Nat):
    return sum(rotate(xs, n)) == sum(xs)


@law
def intersperse_length(s: int, xs: list[int]):
    return len(intersperse(s, xs)) == max(0, 2 * len(xs) - 1)


@law
def count_down_length(n: Nat):
    return len(count_down(n)) == n


@law
def product_splits(xs: list[int], ys: list[int]):
    return product(xs + ys) == product(xs) * product(ys)


@law(when=lambda xs: len(xs) > 0)
def smallest_is_min(xs: list[int]):
    return smallest(xs) == min(xs)


@law
def rev_twice(xs: list[int]):
    return rev_onto(rev_onto(xs, []), []) == xs


@law
def removing_commutes(a: int, b: int, xs: list[int]):
    return remove_all(a, remove_all(b, xs)) == remove_all(b, remove_all(a, xs))


@law
def clamp_twice(xs: list[int]):
    return clamp_all(clamp_all(xs)) == clamp_all(xs)


@law
def times_commutes(a: Nat, b: Nat):
    return times(a, b) == times(b, a)


@law
def flatten_length(xss: list[list[int]]):
    return len(flatten(xss)) == sum(len(xs) for xs in xss)


@law
def evens_of_stutter(xs: list[int]):
    return evens(stutter(xs)) == xs


@law
def stutter_reversed(xs: list[int]):
    return stutter(xs[::-1]) == stutter(xs)[::-1]


@law
def span_rejoins(xs: list[int]):
    return take_while(xs) + drop_while(xs) == xs


@law
def mirror_lists_backwards(t: Node | None):
    return listed(mirrored(t)) == listed(t)[::-1]


@law
def size_is_length(t: Node | None):
    return size(mirrored(t)) == len(listed(t))


@law
def evens_of_even_join(xs: list[int], ys: list[int]):
    return len(xs) % 2 == 1 or evens(xs + ys) == evens(xs) + evens(ys)


@law
def lefts_lead_by_one(m: Model, n: Order):
    return m.dragon_m(n + 1).count(L) == m.dragon_m(n + 1).count(R) + 1


@law
def starts_left(m: Model, n: Order):
    return m.dragon_i(n + 1)[0] == L


@law
def interleave_length(m: Model, t: Turn, xs: Curve):
    return len(m.interleave(m.alts(t), xs)) == 2 * len(xs) + 1


@law
def inverting_swaps_counts(m: Model, xs: Curve):
    return m.fmap(m.inv, xs).count(L) == xs.count(R)


@law
def reverse_keeps_counts(m: Model, xs: Curve, t: Turn):
    return m.reverse(xs).count(t) == xs.count(t)


@law
def reverse_is_slicing(m: Model, xs: Curve):
    return equal(m.reverse(xs), xs[::-1])


@law
def odd_places_are_kept(m: Model, t: Turn, xs: Curve):
    return equal(m.interleave(m.alts(t), xs)[1::2], xs)


@law
def a_prefix_of_the_next(m: Model, n: Order):
    return equal(m.dragon_m(n + 1)[: len(m.dragon_m(n))], m.dragon_m(n))


@law
def general_length(m: Model, rs: tuple[Rot, ...]):
    return len(m.general_m(rs)) == 2 ** len(rs) - 1


@law
def both_ways_as_long(m: Model, rs: tuple[Rot, ...]):
    return len(m.general_i(rs)) == len(m.general_m(m.reverse(rs)))


@law
def foldl_counts(m: Model, xs: tuple[int, ...], n: int):
    return m.foldl(lambda a, x: a + 1, n, xs) == n + len(xs)


@law
def foldr_sums(m: Model, xs: tuple[int, ...]):
    return m.foldr(lambda x, a: x + a, 0, xs) == m.foldl(lambda a, x: a + x, 0, xs)


@law
def foldl_reverses(m: Model, xs: tuple[int, ...]):
    return equal(m.foldl(lambda a, x: (x, *a), (), xs), m.reverse(xs))


@law
def fold_n_adds(m: Model, a: Nat, n: Order):
    return m.fold_n(lambda x: x + 2, a, n) == a + 2 * n


@law
def map_keeps_membership(m: Model, xs: Curve, t: Turn):
    return (m.inv(t) in m.fmap(m.inv, xs)) == (t in xs)


@law
def middle_is_left(m: Model, n: Order):
    return m.dragon_m(n + 1)[len(m.dragon_m(n))] == L


@law
def reversed_sum(m: Model, xs: tuple[int, ...]):
    return sum(m.reverse(xs)) == sum(xs)


@law
def last_of_reverse(m: Model, x: int, xs: tuple[int, ...]):
    return m.reverse((x, *xs))[-1] == x


@law
def interleave_is_injective(m: Model, xs: Curve, ys: Curve):
    return xs == ys or m.interleave(m.lr, xs) != m.interleave(m.lr, ys)


@law
def map_then_take(m: Model, xs: Curve, n: Nat):
    return equal(m.fmap(m.inv, xs)[:n], m.fmap(m.inv, xs[:n]))
