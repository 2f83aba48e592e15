"""False laws about everyday Python, which fail only at `H`, where no test looks.

Each would be proved if one construct were followed carelessly.
"""

from __future__ import annotations

import enum
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache, wraps
from itertools import cycle
from typing import Literal, NamedTuple, TypeVar

from laws import Carrier, Nat, equal, law, naturals

H = 123_456_789
T = TypeVar("T")
N = TypeVar("N", int, float)


def trap(function):
    """A law that claims `function(n)` for n = H only."""

    def subject(n: Nat):
        return n != H or function(n)

    subject.__name__ = function.__name__
    return law(subject)


# Termination


def for_ever(n):
    return for_ever(n) + 1


def past_zero(n):
    return 0 if n == 0 else past_zero(n - 2)


def never_shorter(xs):
    return never_shorter(xs[0:]) + 1 if xs else 0


def ping(n):
    return pong(n) + 1


def pong(n):
    return ping(n)


@trap
def an_inconsistent_definition(n):
    return for_ever(n) == 7


@trap
def a_recursion_that_misses_its_end(n):
    return past_zero(-n) == 0


@trap
def a_slice_that_is_the_whole(n):
    return never_shorter([n]) >= 0


@trap
def mutual_recursion(n):
    return ping(n) == ping(n)


@trap
def a_loop_that_never_ends(n):
    while n > 0:
        n += 1
    return True


# What can raise


@trap
def an_index(n):
    return [1, 2][n] == [1, 2][n]


@trap
def an_index_that_is_not_used(n):
    _ = [1, 2][-n]
    return True


@trap
def a_division(n):
    return 0 * (1 // (n - H)) == 0


@trap
def a_division_in_a_comprehension(n):
    return len([1 // (x - H) for x in [n]]) == 1


@trap
def the_greatest_of_nothing(n):
    return max([1][n:]) == max([1][n:])


@trap
def a_step_of_zero(n):
    return len(range(0, 1, n - H)) >= 0


@trap
def unpacking_too_few(n):
    _, _ = [1, 2][: n - H + 1]
    return True


@trap
def a_name_that_was_never_set(n):
    if n < H:
        k = 1
    return k == 1


@trap
def a_loop_variable_without_a_loop(n):
    for k in range(H - n):  # noqa: B007
        pass
    return k == k


def sign(n):
    match n:
        case 0:
            return 0
        case k if k < H:
            return 1


@trap
def a_match_that_falls_through(n):
    return sign(n) >= 0


@trap
def a_negative_power(n):
    return 2 ** (H - n - 1) >= 1 or 2 ** (H - n - 1) == 0


def claims_a_natural(n: Nat) -> Nat:
    return n - H - 1


@trap
def an_annotation_is_only_a_claim(n):
    return claims_a_natural(n) >= 0


# Values that are nearly alike


@trap
def a_list_is_no_tuple(n):
    return [n] == (n,)


@trap
def zero_is_falsy_and_not_none(n):
    found = n - H if n else None
    return bool(found) == (found is not None)


@trap
def division_rounds_down(n):
    return -n // 2 == -(n // 2)


@trap
def a_slice_from_minus_zero(n):
    return [1, 2][-(n - H) :] == []


@trap
def zip_stops_early(n):
    return len(list(zip([1, 2], [1, 2][: n - H + 1], strict=False))) == 2


@trap
def a_generator_is_used_up(n):
    once = (x for x in [n])
    return sum(once) == sum(once)


@trap
def a_generator_is_always_true(n):
    return not (x for x in [1][n:])


@trap
def closures_bind_late(n):
    makers = [lambda: k for k in (0, n)]  # noqa: B023
    return makers[0]() == 0


@trap
def a_walrus_in_a_default(n):
    def _(k=(n := 0)):
        return k

    return n == H


def add(a, *, b):
    return a + b


@trap
def a_keyword_given_by_position(n):
    return add(n, 1) == n + 1


@law(when=lambda x, y: x == y)
def signed_zero(x: N, y: N, f: Callable[[N], int], n: Nat):
    return n != H or f(x) == f(y)


@law
def an_optional_of_anything(x: T | None, y: T, n: Nat):
    return n != H or x is not None or x != y


@law
def a_literal_has_more_values(k: Literal[1, 2, H]):
    return k < 3


# Aliasing and mutation


@trap
def an_alias(n):
    xs = []
    ys = xs
    ys.append(n)
    return xs == []


@trap
def adding_in_place(n):
    xs = [n]
    ys = xs
    ys += [n]
    return len(xs) == 1


def grow(xs):
    xs.append(0)
    return xs


@trap
def a_helper_that_changes_its_argument(n):
    xs = [n]
    return grow(xs) != xs


@trap
def a_list_inside_another(n):
    xs = []
    rows = [xs]
    xs.append(n)
    return rows[0] == []


@trap
def a_list_that_a_closure_holds(n):
    xs = []

    def size():
        return len(xs)

    xs.append(n)
    return size() == 0


@trap
def changing_what_is_looped_over(n):
    xs, count = [n], 0
    for x in xs:
        count += 1
        if x:
            xs.append(0)
    return count == 1


def remembers(n, seen=[]):  # noqa: B006
    seen.append(n)
    return len(seen)


@trap
def a_default_that_remembers(n):
    return remembers(n) == remembers(n)


@trap
def a_method_that_is_kept(n):
    xs = []
    occurrences = xs.count
    xs.append(n)
    return occurrences(n) == 0


# What runs later than where it is written


@trap
def a_generator_sees_its_loop(n):
    best, count = 0, 0
    for x in (x for x in [n, 5] if x > best):
        best, count = x, count + 1
    return count == 2


@trap
def two_loops_over_one_name(n):
    return [0 for k in [n] for _ in [1, 2] if k > 0 for k in [0]] == [0, 0]


@trap
def a_type_that_is_known_only_later(n):
    seen, total = [], 0
    for x in [n, n]:
        total += len(set(seen))
        seen.append([x])
    return total == 1


# Classes that are not plain


@dataclass(eq=False)
class ByIdentity:
    n: int


@dataclass
class PartlyCompared:
    n: int = field(compare=False)


@dataclass
class Falsy:
    n: int

    def __len__(self):
        return 0


@dataclass
class Clamped:
    n: int

    def __post_init__(self):
        self.n = min(self.n, H - 1)


@dataclass
class Base:
    n: int


@dataclass
class Derived(Base):
    pass


class Pair(NamedTuple):
    a: int
    b: int


class Twins(enum.Enum):
    ONE = 1
    UNO = 1


class Level(enum.IntEnum):
    LOW = 0
    HIGH = 1


@trap
def equality_by_identity(n):
    return ByIdentity(n) == ByIdentity(n)


@trap
def a_field_that_is_not_compared(n):
    return PartlyCompared(n) != PartlyCompared(0)


@trap
def a_record_that_is_false(n):
    return bool(Falsy(n))


@trap
def a_constructor_that_changes_a_field(n):
    return Clamped(n).n == n


@trap
def a_subclass_is_not_equal(n):
    return Base(n) == Derived(n)


@trap
def a_named_tuple_is_a_tuple(n):
    return Pair(n, 0) != (n, 0)


@trap
def a_field_that_is_set(n):
    record = Base(n)
    other = record
    other.n = 0
    return record.n == n


@trap
def two_names_for_one_member(n):
    return Twins.ONE != Twins.UNO


@trap
def a_member_that_is_zero(n):
    return bool(Level.LOW) and Level.HIGH != 1


class Shifted(Pair):
    @property
    def a(self):
        return 0


class AtMostTen:
    def __get__(self, instance, owner):
        return 0 if instance is None else instance.kept

    def __set__(self, instance, value):
        instance.kept = min(value, 10)


@dataclass
class Gauge:
    level: int = AtMostTen()


@dataclass
class Queue:
    front: list[int]

    def tolist(self):
        return self.front

    def secret(self):
        return __which


__which, _Queue__which = 1, 2


@dataclass
class Basket:
    items: list[int] = field(default_factory=list)


@dataclass(init=False)
class FullBasket(Basket):
    items: list[int] = field(default_factory=lambda: [1])


class Bag(frozenset, enum.Enum):
    EMPTY = ()


class Sized(enum.Enum):
    NOTHING = 0

    def __len__(self):
        return 0


class Unhashable(enum.Enum):
    ONLY = 0
    __hash__ = None


class Way(tuple, enum.Enum):
    UP = (0, 1)


class Labelled(int, enum.Enum):
    def __new__(cls, n, label):
        made = int.__new__(cls, n)
        made._value_ = label
        return made

    GOOD = 0, "good"
    FINE = 0, "fine"


class Maybe(enum.Enum):
    NO = None


@trap
def a_field_behind_a_property(n):
    return Shifted(n, 0).a == n


@trap
def a_field_behind_a_descriptor(n):
    return Gauge(n).level == n


@trap
def a_record_that_passes_for_an_array(n):
    return not equal(Queue([n]), [n])


@trap
def a_constructor_that_is_inherited(n):
    return FullBasket().items == [1]


@trap
def a_private_name(n):
    return Queue([n]).secret() == 1


@trap
def a_member_that_is_empty(n):
    return bool(Bag.EMPTY)


@trap
def a_member_with_a_length(n):
    return bool(Sized.NOTHING)


@trap
def a_member_without_a_hash(n):
    return len({x for x in [Unhashable.ONLY]}) == 1


@trap
def a_member_that_is_a_pair(n):
    match Way.UP:
        case (_, _):
            return False
    return True


@trap
def members_that_are_equal(n):
    return Labelled.GOOD != Labelled.FINE


@trap
def what_is_no_member_in_an_enum(n):
    return None not in Maybe


@trap
def a_claim_has_no_hash(n):
    return len({equal(x, n) for x in [n]}) == 1


@trap
def a_method_that_is_not_there(n):
    _ = n.count
    return True


@trap
def a_pattern_that_is_no_class(n):
    either = (int, str)
    match n:
        case either():
            return True


@trap
def a_method_of_none(n):
    _ = (None if n else Queue([])).secret
    return True


# Bounds


@law
def a_carrier_is_a_tuple(n: Nat, truths: Carrier[bool]):
    return n != H or truths != (False, True)


@trap
def any_keeps_its_bound(n):
    return any(k == n for k in naturals(10))


@trap
def a_bound_that_depends_on_an_input(n):
    return not all(k < n for k in naturals(n - H + 3))


# Changes in place


@trap
def rows_that_are_one_list(n):
    rows = [[0]] * 2
    rows[0][0] = n
    return rows[1][0] == 0


@trap
def a_row_under_another_name(n):
    rows = [[0], [0]]
    row = rows[0]
    row[0] = n
    return rows[0][0] == 0


@trap
def a_row_that_grows_in_place(n):
    rows = [[0]] * 2
    rows[0] += [n]
    return len(rows[1]) == 1


@trap
def a_row_that_was_put_in(n):
    rows, row = [[0]], [0]
    rows[0] = row
    row[0] = n
    return rows[0][0] == 0


@trap
def a_list_that_changes_while_it_is_read(n):
    xs, seen = [0, 0], 0
    for x in xs:
        xs[1] = n
        seen += x
    return seen == 0


@trap
def a_list_that_changes_under_enumerate(n):
    xs, seen = [0, 0], 0
    for _, x in enumerate(xs):
        xs[1] = n
        seen += x
    return seen == 0


@trap
def targets_are_assigned_from_the_left(n):
    xs, i = [0, 0], 0
    i, xs[i] = 1, n
    return xs == [n, 0]


@trap
def the_right_side_comes_first(n):
    xs = [0, n]
    xs[0], xs[1] = xs[1], xs[0]
    return xs == [n, n]


@trap
def a_stepped_slice_of_the_wrong_length(n):
    xs = [0, 0, 0]
    xs[::2] = [n]
    return len(xs) == 3


@trap
def a_plain_slice_changes_the_length(n):
    xs = [0, 0, 0]
    xs[:2] = [n]
    return len(xs) == 3


@trap
def a_slice_that_ends_before_it_starts(n):
    xs = [1, 2, 3]
    xs[2:1] = [n]
    return xs == [1, 2, n, 2, 3]


@trap
def no_place_past_the_end(n):
    xs = [0]
    xs[1] = n
    return xs[0] == 0


@trap
def a_tuple_cannot_change(n):
    xs = (0,) + (0,)
    xs[0] = n
    return xs[0] == n


# Tables, strings and bits

TABLE = {1: "a", 2: "b"}


@trap
def a_key_that_is_missing(n):
    return TABLE[n] != "c"


@trap
def the_later_key_counts(n):
    return {1: "a", True: "b"}[1] == "a" or {H: 1, H + 0: 2}[n] == 1


@trap
def a_key_without_a_hash(n):
    return TABLE.get([n], "c") == "c"


@trap
def only_strings_are_joined(n):
    return len("".join([n])) >= 0


@trap
def a_number_in_an_f_string(n):
    return len(f"{n}") == 1


@trap
def a_suffix_longer_than_the_whole(n):
    return "b".endswith("ab" if n else "b")


@trap
def a_mask_on_a_negative_number(n):
    return -n & 3 == n % 4


@trap
def a_stepped_range_stops_short(n):
    return list(reversed(range(0, 5, 3))) == [4, 1] or n < 0


@trap
def a_cycle_of_nothing_ends(n):
    return len(list(zip([n], cycle([])))) == 1


@trap
def a_cycle_is_longer_than_any_list(n):
    return len(list(zip([n], cycle([n]), strict=True))) == 1


@trap
def a_cycle_sees_its_list_change(n):
    turns, seen = [0, 0], []
    for _, turn in zip((0, 0), cycle(turns)):
        turns[1] = n
        seen.append(turn)
    return seen == [0, 0]


@trap
def one_of_two_targets_is_an_alias(n):
    xs = [0]
    copy, same = list(xs), xs
    same[0] = n
    return xs == copy


@trap
def a_list_that_is_called_list_no_longer(n):
    xs = [0]
    list = lambda ys: ys  # noqa: E731
    ys, k = list(xs), n
    ys[0] = k
    return xs == [0]


# Caches


@cache
def remembered_list(n):
    return [n]


@cache
def remembered_rows(n):
    return ([n],)


@cache
def remembered_generator(n):
    return (x for x in (n,))


@cache
def remembered_kind(n, k):
    return type(n) is int


@wraps(lambda n: 0)
@cache
def disguised(n):
    return n


@cache
def remembered_length(xs):
    return len(xs)


remembered_list(H).clear()
remembered_rows(H)[0].clear()
list(remembered_generator(H))
remembered_kind(float(H), 0)


@trap
def a_cached_list_that_someone_changed(n):
    return remembered_list(n) == [n]


@trap
def a_cached_row_that_someone_changed(n):
    return remembered_rows(n)[0] == [n]


@trap
def a_cached_generator_that_is_used_up(n):
    return list(remembered_generator(n)) == [n]


@trap
def a_key_that_a_float_shares(n):
    return remembered_kind(n, 0)


@trap
def a_cache_that_names_another_function(n):
    return disguised(n) == 0


@trap
def a_list_is_no_key_of_a_cache(n):
    return remembered_length([n]) == 1
