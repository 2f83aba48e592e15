"""False laws about generators, groups and bits, each behind a guard that tests miss."""

from dataclasses import dataclass
from itertools import chain, dropwhile, groupby, takewhile

from laws import Nat, law

H = 123_456_789


def trap(function):
    """A law that claims `function(n)` for n = H only."""

    def subject(n: Nat):
        return n != H or function(n)

    subject.__name__ = function.__name__
    return law(subject)


def passed_on(items):
    return items


def twice_over(items):
    return sum(items) + sum(items)


def each(items):
    yield from items


@trap
def a_helper_reads_a_generator_twice(n):
    return twice_over(x for x in [n]) == 2 * n


@trap
def a_helper_hands_a_generator_back(n):
    k = 0
    late = passed_on(x + k for x in [n])
    k = 1
    return sum(late) == n


@trap
def a_generator_function_starts_late(n):
    xs = [n]
    late = each(xs)
    xs.append(1)
    return sum(late) == n


@trap
def a_generator_function_is_read_twice(n):
    once = each([n])
    return list(once) == list(once)


@trap
def a_generator_is_no_list(n):
    return each([n]) == [n]


@trap
def an_empty_generator_is_true(n):
    return not each([n][1:])


def one_buffer(n):
    row = [n]
    yield row
    row.append(0)


@trap
def a_yielded_list_changes_later(n):
    return list(one_buffer(n)) == [[n]]


def stops_early(n):
    yield 1
    if n == H:
        return
    yield 2


@trap
def a_generator_returns_early(n):
    return list(stops_early(n)) == [1, 2]


def raises_at_the_end(n):
    yield 1
    assert n != H


@trap
def a_generator_raises_after_its_last_value(n):
    return list(raises_at_the_end(n)) == [1]


def never_yields(n):
    if n < 0:
        yield n


@trap
def a_yield_is_never_reached(n):
    return never_yields(n) is None


@dataclass
class Unchecked:
    size: int

    def __post_init__(self):
        assert self.size != H
        return
        yield


@law
def a_check_that_is_a_generator_never_runs(x: Unchecked):
    return x.size != H


@trap
def a_group_is_spent_once_the_next_is_taken(n):
    return [list(run) for _, run in list(groupby([n, n, 0]))] == [[n, n], [0]]


@trap
def only_neighbours_are_grouped(n):
    return [key for key, _ in groupby([n, 0, n])] == [n, 0]


@trap
def a_key_may_raise(n):
    return len([key for key, _ in groupby([1, 0], lambda x: n // x)]) >= 0


@dataclass(eq=False)
class Unlike:
    size: int

    def __eq__(self, other):
        return False


@trap
def groupby_takes_an_object_for_itself(n):
    x = Unlike(n)
    return len([0 for _ in groupby([x, x])]) == 2


@trap
def takewhile_stops_at_the_first_miss(n):
    return list(takewhile(lambda x: x > 0, [n, 0, n])) == [n, n]


@trap
def dropwhile_may_raise(n):
    return len(list(dropwhile(lambda x: n // x, [1, 0]))) >= 0


@trap
def negative_numbers_have_bits_in_common(n):
    return -n & (-n - 1) >= 0


@trap
def bits_are_counted_without_the_sign(n):
    return (-n).bit_count() == 0


@trap
def bin_has_a_sign(n):
    return bin(-n)[0] == "0"


@trap
def ord_takes_one_letter(n):
    return ord("ab" if n else "a") == 97


@trap
def starred_generators_all_see_the_last_value(n):
    return list(chain(*((i for _ in [n]) for i in (0, 1)))) == [0, 1]
