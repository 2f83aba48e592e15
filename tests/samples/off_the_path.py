"""True laws that plain induction misses, each of which needs one of the rarer strategies."""

from laws import Model, Nat, Order, law
from model import Curve, L, Rot


def bubble(xs):
    a = xs[:]
    for i in range(len(a)):
        for j in range(len(a) - 1 - i):
            if a[j] > a[j + 1]:
                a[j], a[j + 1] = a[j + 1], a[j]
    return a


@law
def nested_loops(xs: list[int]):
    return bubble(xs).count(0) == xs.count(0)


def doubled(xs):
    out = [0] * len(xs)
    for i, x in enumerate(xs):
        out[i] = 2 * x
    return out


@law
def an_enumerate(xs: list[int]):
    return doubled(xs) == [2 * x for x in xs]


def triangular(n):
    total = i = 0
    while i < n:
        i += 1
        total += i
    return total


@law
def a_polynomial(n: Nat):
    return 2 * triangular(n) == n * (n + 1)


def blanked(words):
    out = list(words)
    if out:
        out[0] = "-"
    return out


@law
def a_table_of_strings(words: list[str]):
    return blanked(words)[1:] == words[1:]


def sign(a, b):
    if a < b:
        return -1
    elif a == b:
        return 0
    elif a > b:
        return 1


@law
def no_final_else(a: int, b: int):
    return [sign(a, b)] == [-sign(b, a)]


def increment(bits):
    out, i = list(bits), 0
    while i < len(out) and out[i]:
        out[i] = False
        i += 1
    if i == len(out):
        out.append(True)
    else:
        out[i] = True
    return out


@law
def a_bound_that_is_written_to(bits: list[bool]):
    return len(bits) <= len(increment(bits))


def total(xs):
    s = 0
    for i in range(len(xs)):
        s += xs[i]
    return s


@law
def two_runs_of_a_sum(xs: list[int], ys: list[int]):
    return total(xs + ys) == total(xs) + total(ys)


def number(digits):
    n = 0
    for i in range(len(digits)):
        n = 10 * n + digits[i]
    return n


@law
def two_runs_of_a_running_value(ds: list[int], d: int):
    return number(ds + [d]) == 10 * number(ds) + d


def has(xs, x):
    for i in range(len(xs)):
        if xs[i] == x:
            return True
    return False


@law
def two_runs_with_an_early_return(xs: list[int], ys: list[int]):
    return has(xs + ys, 0) == (has(xs, 0) or has(ys, 0))


def dot(xs, ys):
    s = 0
    for i in range(min(len(xs), len(ys))):
        s += xs[i] * ys[i]
    return s


@law
def two_runs_over_two_lists(xs: list[int], ys: list[int]):
    return dot(xs, ys) == dot(ys, xs)


@law
def each_point_is_near(m: Model, ts: Curve):
    return all(abs(x) + abs(y) <= i for i, (x, y) in enumerate(m.path(ts)))


@law
def instructions_differ(m: Model, rs: tuple[Rot, ...], ss: tuple[Rot, ...]):
    return rs == ss or m.general_i(rs) != m.general_i(ss)


@law
def a_sum_over_turns(m: Model, n: Order):
    return sum(1 if t == L else -1 for t in m.dragon_m(n + 1)) == 1


def is_palindrome(s):
    lo, hi = 0, len(s) - 1
    while lo < hi:
        if s[lo] != s[hi]:
            return False
        lo, hi = lo + 1, hi - 1
    return True


@law
def a_palindrome(xs: list[int]):
    return is_palindrome(xs) == (xs == xs[::-1])
