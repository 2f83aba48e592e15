"""Twenty true laws, model-written after the search was finished, to see how far it carries."""

from typing import Annotated

from laws import Model, Nat, UpTo, equal, law
from model import A, C, Curve, L, R, Rot

Low = Annotated[Nat, UpTo(6)]
Plan = Annotated[tuple[Rot, ...], UpTo(6)]


@law
def second_turn_is_left(m: Model, n: Low):
    return equal(m.dragon_m(n + 2)[1], L)


@law
def every_fourth_turn_from_the_third_is_right(m: Model, n: Low):
    return all(t == R for t in m.dragon_i(n)[2::4])


@law
def a_curve_is_not_its_own_inverse(m: Model, rs: Plan, r: Rot):
    curve = m.general_m((r, *rs))
    return curve != m.fmap(m.inv, curve)


@law
def mirroring_balances_all_but_the_middle(m: Model, ts: Curve):
    return equal(m.mirror_step(A, ts).count(R), len(ts) + 1)


@law
def the_two_mirrorings_differ_once(m: Model, ts: Curve, i: Nat):
    one, other = m.mirror_step(C, ts), m.mirror_step(A, ts)
    return i >= len(one) or (one[i] != other[i]) == (i == len(ts))


@law
def a_higher_order_is_longer(m: Model, n: Low):
    return len(m.dragon_m(n)) < len(m.dragon_i(n + 1))


@law
def the_last_turn_undoes_the_first(m: Model, r: Rot, ts: Curve):
    return not ts or m.mirror_step(r, ts)[-1] == m.inv(ts[0])


@law
def a_path_never_stands_still(m: Model, ts: Curve):
    points = m.path(ts)
    return all(points[i] != points[i + 1] for i in range(len(points) - 1))


def last_place(xs, x):
    for i in range(len(xs) - 1, -1, -1):
        if xs[i] == x:
            return i
    return None


@law
def nothing_later_is_alike(xs: list[int], x: int):
    i = last_place(xs, x)
    return x not in xs if i is None else x not in xs[i + 1 :]


def clipped(xs, top):
    out = xs.copy()
    for i in range(len(out)):
        if out[i] > top:
            out[i] = top
    return out


@law
def clipping_bounds_all(xs: list[int], top: int):
    return all(x <= top for x in clipped(xs, top))


def common_start(xs, ys):
    i = 0
    while i < len(xs) and i < len(ys) and xs[i] == ys[i]:
        i += 1
    return i


@law
def the_common_start_is_common(xs: list[int], ys: list[int]):
    n = common_start(xs, ys)
    return equal(xs[:n], ys[:n])


def pair_with_sum(xs, total):
    lo, hi = 0, len(xs) - 1
    while lo < hi:
        if xs[lo] + xs[hi] == total:
            return lo, hi
        if xs[lo] + xs[hi] < total:
            lo += 1
        else:
            hi -= 1
    return None


@law
def a_pair_that_is_found_adds_up(xs: list[int], total: int):
    found = pair_with_sum(xs, total)
    return found is None or xs[found[0]] + xs[found[1]] == total


def powers(n):
    table = [1] * (n + 1)
    for i in range(1, n + 1):
        table[i] = 2 * table[i - 1]
    return table


@law
def a_table_of_powers(n: Low):
    return equal(powers(n)[n], 2**n)


def negatives(xs):
    count = 0
    for i in range(len(xs)):
        count += xs[i] < 0
    return count


@law
def negatives_are_filtered(xs: list[int]):
    return equal(negatives(xs), len([x for x in xs if x < 0]))


def digit_sum(n):
    total = 0
    while n:
        total, n = total + n % 10, n // 10
    return total


@law
def digits_add_up_to_no_more(n: Nat):
    return 0 <= digit_sum(n) <= n


def rounded_up(n, step):
    multiple = 0
    while multiple < n:
        multiple += step
    return multiple


@law(when=lambda step: step > 0)
def rounding_up_goes_less_than_a_step(n: Nat, step: Nat):
    return n <= rounded_up(n, step) < n + step


def quoted(text):
    return f'"{text}"'


@law
def quotes_are_at_both_ends(text: str):
    return quoted(text).endswith('"') and quoted(text)[1:-1] == text


def gray(n):
    if n == 0:
        return [""]
    shorter = gray(n - 1)
    return ["0" + code for code in shorter] + ["1" + code for code in reversed(shorter)]


@law
def gray_codes_double(n: Low):
    return equal(len(gray(n)), 2**n)


def incremented(bits):
    if not bits:
        return [True]
    return [False, *incremented(bits[1:])] if bits[0] else [True, *bits[1:]]


def worth(bits):
    return bits[0] + 2 * worth(bits[1:]) if bits else 0


@law
def incrementing_adds_one(bits: list[bool]):
    return equal(worth(incremented(bits)), worth(bits) + 1)


def three_way_sort(xs):
    if len(xs) < 2:
        return xs
    pivot = xs[len(xs) // 2]
    below, above = [x for x in xs if x < pivot], [x for x in xs if x > pivot]
    return three_way_sort(below) + [x for x in xs if x == pivot] + three_way_sort(above)


@law
def three_ways_keep_the_count(xs: list[int], x: int):
    return equal(three_way_sort(xs).count(x), xs.count(x))
