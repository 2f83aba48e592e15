"""Laws about loops that leave early or may raise, and about recursions that need a lemma."""

from laws import Nat, law


def while_sum(xs):
    i = s = 0
    while i < len(xs):
        s += xs[i]
        i += 1
    return s


@law
def while_sum_joins(xs: list[int], ys: list[int]):
    return while_sum(xs + ys) == while_sum(xs) + while_sum(ys)


@law
def while_sum_reversed(xs: list[int]):
    return while_sum(xs[::-1]) == while_sum(xs)


def has_negative(xs):
    for i in range(len(xs)):
        if xs[i] < 0:
            return True
    return False


@law
def negative_joins(xs: list[int], ys: list[int]):
    return has_negative(xs + ys) == (has_negative(ys) or has_negative(xs))


@law
def negative_reversed(xs: list[int]):
    return has_negative(xs[::-1]) == has_negative(xs)


def leading(xs):
    n = 0
    for i in range(len(xs)):
        if xs[i] != 0:
            break
        n += 1
    return n


@law
def leading_grows(xs: list[int], ys: list[int]):
    return leading(xs + ys) >= leading(xs)


@law
def leading_one_more(xs: list[int]):
    return leading([0] + xs) == 1 + leading(xs)


def ascending(xs):
    return all(xs[i] <= xs[i + 1] for i in range(len(xs) - 1))


def rising(xs):
    return all(xs[i - 1] <= xs[i] for i in range(1, len(xs)))


@law
def two_ways_to_rise(xs: list[int]):
    return ascending(xs) == rising(xs)


@law(when=lambda xs: ascending(xs))
def tail_ascends(xs: list[int]):
    return ascending(xs[1:])


@law(when=lambda xs: rising(xs))
def shifted_rises(xs: list[int], k: int):
    return rising([x + k for x in xs])


@law
def sorted_rises(xs: list[int]):
    return rising(sorted(xs))


@law
def mirrored(xs: list[int]):
    ys = xs + xs[::-1]
    return all(ys[i] == ys[len(ys) - 1 - i] for i in range(len(ys)))


def halves(xs):
    out = []
    for x in xs:
        out.append(100 // (abs(x) + 1))
    return out


@law
def halves_len(xs: list[int]):
    return len(halves(xs)) == len(xs)


@law
def halves_join(xs: list[int], ys: list[int]):
    return halves(xs + ys) == halves(xs) + halves(ys)


def ratios(xs):
    return [12 // x for x in xs if x != 0]


@law
def ratios_join(xs: list[int], ys: list[int]):
    return ratios(xs + ys) == ratios(xs) + ratios(ys)


def heads(xss):
    t = 0
    for xs in xss:
        if xs:
            t += xs[0]
    return t


@law
def heads_join(a: list[list[int]], b: list[list[int]]):
    return heads(a + b) == heads(a) + heads(b)


def mods(xs):
    s = 1
    for x in xs:
        s = (s + x) % (x * x + 1)
    return s


@law
def mods_natural(xs: list[int]):
    return mods(xs) >= 0


def running(xs):
    out, s = [], 0
    for x in xs:
        s += x
        out.append(s)
    return out


@law
def running_ends(xs: list[int]):
    return not xs or running(xs)[-1] == sum(xs)


def biggest(xs):
    m = 0
    for x in xs:
        if x > m:
            m = x
    return m


@law
def biggest_bounds(xs: list[int]):
    return all(x <= biggest(xs) for x in xs)


def twice(xs):
    out = []
    for x in xs:
        out += [x, x]
    return out


@law
def twice_sum(xs: list[int]):
    return sum(twice(xs)) == 2 * sum(xs)


def rev(xs):
    return rev(xs[1:]) + [xs[0]] if xs else []


def qrev(xs, acc):
    return qrev(xs[1:], [xs[0]] + acc) if xs else acc


@law
def qrev_twice(xs: list[int]):
    return qrev(qrev(xs, []), []) == xs


def ins(x, xs):
    return [x] + xs if not xs or x <= xs[0] else [xs[0]] + ins(x, xs[1:])


def isort(xs):
    return ins(xs[0], isort(xs[1:])) if xs else []


def total(xs):
    return xs[0] + total(xs[1:]) if xs else 0


@law
def isort_total(xs: list[int]):
    return total(isort(xs)) == total(xs)


@law
def rev_total(xs: list[int]):
    return total(rev(isort(xs))) == total(xs)


def dedup(xs):
    return xs if len(xs) < 2 else dedup(xs[1:]) if xs[0] == xs[1] else [xs[0]] + dedup(xs[1:])


@law
def dedup_short(xs: list[int]):
    return len(dedup(rev(xs))) <= len(xs)


def rep(n, x):
    return [x] + rep(n - 1, x) if n > 0 else []


@law
def rep_rev(n: Nat, x: int):
    return rev(rep(n, x)) == rep(n, x)


def fact(n):
    return n * fact(n - 1) if n > 0 else 1


def qfact(n, a):
    return qfact(n - 1, a * n) if n > 0 else a


@law
def facts(n: Nat):
    return qfact(n, 1) == fact(n)
