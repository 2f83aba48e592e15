"""False laws come out false, for the smallest reason, and a green result means something."""

import enum
import functools
import random
import sys
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Annotated, NamedTuple, TypeVar

import numpy
import pytest
from hypothesis import assume
from hypothesis import strategies as st
from hypothesis.database import InMemoryExampleDatabase

from laws import Carrier, Model, Nat, Order, UpTo, by, calculation, cons, equal, law
from laws._engine.checker.hypothesis_settings import SearchOptions
from laws._engine.checker.pins import LawDatabase
from laws._engine.checker.profiles import PROFILES
from laws._engine.checker.subprocess import check_in_subprocesses
from laws._engine.checker.verdict import check
from model import Curve, L, R, Rot, Stream, Turn

T = TypeVar("T")
U = TypeVar("U")
PROFILE = replace(PROFILES["default"], budget=2000)


class Colour(enum.Enum):
    RED = 1
    BLUE = 2


@dataclass
class Point:
    x: int
    y: Nat


class Pair(NamedTuple):
    colour: Colour
    weight: float


class Plain:
    def __init__(self, size: Nat):
        self.size = size


class Opaque:
    def __init__(self, size: Nat):
        self._size = size


class Unbuildable:
    def __init__(self, anything):
        pass


def law_of(function, when=None, **annotations):
    function.__annotations__ = annotations
    return law(when=when)(function)


def checked(function, when=None, **annotations):
    return check(law_of(function, when, **annotations), Model(), PROFILE)


def said(result):
    return "\n".join(result.explanation)


FALSE_LAWS = [
    (lambda xs: xs == xs[::-1], {"xs": Curve}, {"xs": "(L, R)"}),
    (lambda a, b: a + b == b + a, {"a": Curve, "b": Curve}, {"a": "(L,)", "b": "(R,)"}),
    (lambda n: n >= 0, {"n": int}, {"n": "-1"}),
    (lambda n: n < 5000, {"n": Nat}, {"n": "5000"}),
    (lambda n: n < 16, {"n": Order}, {"n": "16"}),
    (lambda n, xs: n < 16, {"n": Order, "xs": Curve}, {"n": "16", "xs": "()"}),
    (lambda rs: len(rs) < 16, {"rs": tuple[Rot, ...]}, {"rs": f"({', '.join('C' * 16)})"}),
    (lambda xs: len(xs) < 30, {"xs": Curve}, {"xs": "(L,) * 30"}),
    (lambda xs: len(xs) < 200, {"xs": Curve}, {"xs": "(L,) * 200"}),
    (lambda xs: len(set(xs)) < 3, {"xs": tuple[T, ...]}, {"xs": "('a', 'b', 'c')"}),
    (lambda xs: len(xs) < 2, {"xs": list[T]}, {"xs": "['a', 'b']"}),
    (lambda c: c is Colour.RED, {"c": Colour}, {"c": "Colour.BLUE"}),
    (lambda p: p.y < 3, {"p": Point}, {"p": "Point(x=0, y=3)"}),
    (lambda p: p.size < 3, {"p": Plain}, {"p": "Plain(size=3)"}),
    (lambda p: p.weight == 1, {"p": Pair}, {"p": "Pair(colour=Colour.RED, weight=0.0)"}),
    (lambda x: x == x, {"x": Annotated[float, st.just(float("nan"))]}, {"x": "float('nan')"}),
    (lambda d: not d, {"d": dict[bool, frozenset[int]]}, {"d": "{False: frozenset([])}"}),
    (lambda s: '"' not in s, {"s": Annotated[str, st.text('a"')]}, {"s": "'\"'"}),
    (lambda ss: len(ss) < 2, {"ss": tuple[str, ...]}, {"ss": "('', '')"}),
    (lambda p: not p[1], {"p": tuple[int, str]}, {"p": "(0, '0')"}),
    (lambda s: equal(s, cons(L, s)), {"s": Stream[Turn]}, {"s": "Cycle((), (R,))"}),
    (lambda s: s.take(1) == (0,), {"s": Stream[int]}, {"s": "Cycle((), (1,))"}),
    (lambda f: f(L) == f(R), {"f": Callable[[Turn], Turn]}, {"f": "Table({(L,): L, (R,): R})"}),
    (lambda f: f(0) == 0, {"f": Callable[[int], int]}, {"f": "Table({(0,): 1})"}),
    (lambda f: not f([]), {"f": Callable[[list[int]], bool]}, {"f": "Table({('([],)',): True})"}),
    (lambda xs: xs.append(0) is None and len(xs) < 2, {"xs": list[int]}, {"xs": "[0]"}),
    (lambda ns: len(ns) < 20, {"ns": tuple[Nat, ...]}, {"ns": "(0,) * 20"}),
    (lambda *, b: numpy.bool_(not b), {"b": bool}, {"b": "True"}),
]


@pytest.mark.parametrize(("function", "annotations", "smallest"), FALSE_LAWS)
def test_a_false_law_is_refuted_by_its_smallest_case_which_can_be_pinned(
    function, annotations, smallest
):
    result = checked(function, **annotations)
    assert (result.status, result.counterexample) == ("refuted", smallest)
    pinned = eval(result.pin.removeprefix("@"))(law_of(function, **annotations))
    again = check(pinned, Model(), PROFILE)
    assert (again.status, again.counterexample, again.cases) == ("refuted", smallest, 1)


def test_a_value_that_text_cannot_rebuild_gets_no_pin():
    result = checked(lambda x: False, x=Opaque)
    assert (result.status, result.pin) == ("refuted", None)


def test_a_generated_function_tells_labels_apart():
    result = checked(lambda f, x: f(f(f(x))) == f(x), f=Callable[[T], T], x=T)
    assert result.explanation[:2] == ["f = {a ↦ b, b ↦ c, c ↦ d}", "x = a"]


@pytest.mark.parametrize(
    ("left", "right", "expected"),
    [
        ((L, L, R), (L, R, R), "left:  LLR\nright: LRR\nfirst difference at index 1: L against R"),
        ((L,), (L, R), "first difference at index 1: lengths 1 against 2"),
        ([L], (L,), "the left is of type list, the right tuple"),
        (
            Stream(lambda: range(10**9)),
            Stream(lambda: (n % 999 for n in range(10**9))),
            "index 999",
        ),
        ((L,) * 10**5, (), "LLL (length 100000)"),
        (10**5000, 1, "left:  <int>"),
        (numpy.array([1, 2]), numpy.array([1, 3]), "right: array([1, 3])"),
    ],
    ids=["turn", "length", "type", "stream", "long", "huge", "array"],
)
def test_a_failure_shows_both_sides_and_where_they_differ(left, right, expected):
    result = checked(lambda: equal(left, right))
    assert result.status == "refuted"
    assert expected in said(result)
    assert len(said(result)) < 400


def test_a_wrong_step_is_reported_by_its_number():
    result = checked(lambda xs: calculation(xs, by("a"), xs, by("b"), xs[::-1], by(), xs), xs=Curve)
    assert "xs = LR\nstep 2 (b) is wrong" in said(result)


def test_claims_combine_as_bools():
    assert equal(1, 1) == equal(2, 2)
    assert (equal(1, 1) and equal(1, 2)).right == 2
    assert not calculation(1, by(), 2)


def test_cases_are_counted_as_they_run():
    seen = []
    result = checked(lambda xs: seen.append(xs) is None, xs=Curve)
    assert result.cases == len(seen) == sum(result.stages.values())
    assert (result.exhaustive_size, result.stages["enumerated"]) == (9, 1023)
    assert [len(xs) for xs in seen[:1023]] == sorted(len(xs) for xs in seen[:1023])
    assert result.largest_size == max(map(len, seen)) == 257


def test_a_finite_law_is_exhausted_and_not_sampled():
    result = checked(lambda t, r: True, t=Turn, r=Rot)
    assert (result.cases, result.exhausted) == (4, True)
    assert not checked(lambda n: True, n=Order).exhausted


def test_orders_that_a_law_adds_up_stay_in_range():
    assert checked(lambda a, b: a + b <= 20, a=Order, b=Order).status == "holds"


def test_the_seed_decides_what_is_sampled():
    def sampled(seed):
        seen = []
        check(
            law_of(lambda b: seen.append(b) is None, b=bytes), Model(), PROFILE, SearchOptions(seed)
        )
        return seen

    assert sampled(1) == sampled(1) != sampled(2)


class TestPremises:
    def test_one_that_nothing_meets_is_vacuous(self):
        result = checked(lambda xs: True, lambda xs: len(xs) < 0, xs=Curve)
        assert (result.status, result.cases) == ("vacuous", 0)

    @pytest.mark.parametrize(
        ("premise", "annotation"),
        [
            (lambda x: len(x) > 8 and x == x[::-1], Curve),
            (lambda x: len(x) == 100, Curve),
            (lambda x: len(x) == 6, list[bool]),
        ],
    )
    def test_a_rare_one_does_not_starve_the_law(self, premise, annotation):
        met = []
        result = checked(lambda x: premise(x) and met.append(x) is None, premise, x=annotation)
        assert result.status == "holds"
        assert result.cases == len(met) > 0

    def test_a_needed_one_has_its_smallest_witness(self):
        result = checked(lambda n, t: n % 7 != 3, lambda n: n % 7 > 3, n=Nat, t=Turn)
        assert (result.premise, result.witness) == ("needed", {"n": "3", "t": "L"})

    def test_one_that_guards_against_an_exception_is_needed(self):
        result = checked(lambda xs: xs[0] in xs, lambda xs: xs, xs=Curve)
        assert (result.status, result.premise) == ("holds", "needed")

    def test_an_unneeded_one_is_only_a_remark(self):
        result = checked(lambda n: True, lambda n: n > 0, n=Nat)
        assert (result.status, result.premise, result.witness) == ("holds", "unneeded", None)

    def test_hypothesis_own_assume_skips_a_case(self):
        result = checked(lambda s: assume(s) and len(s) > 0, s=str)
        assert result.status == "holds"


class TimeIsUp(BaseException):
    pass


def time_out_if(condition):
    if condition:
        raise TimeIsUp("too slow")
    return True


class TestTimeouts:
    @pytest.mark.parametrize("annotation", [Curve, list[Turn]])
    def test_the_running_case_is_reported(self, annotation):
        result = checked(lambda xs: time_out_if(len(xs) > 1), xs=annotation)
        assert result.status == "error"
        assert result.counterexample["xs"].count(",") >= 1
        assert "too slow" in said(result)

    def test_outside_the_premise_it_shows_that_the_premise_is_needed(self):
        result = checked(lambda n: time_out_if(n == 0), lambda n: n > 0, n=Nat)
        assert (result.status, result.premise, result.witness) == ("holds", "needed", {"n": "0"})

    def test_a_case_outside_the_premise_that_never_ends_is_stopped(self, monkeypatch):
        def counts_down(n):
            while n != 1:
                n -= 1
            return True

        monkeypatch.setattr("laws._engine.checker.verdict._ENDLESS", 0.1)
        result = checked(counts_down, lambda n: n > 0, n=Annotated[Nat, UpTo(5)])
        assert (result.status, result.premise, result.witness) == ("holds", "needed", {"n": "0"})

    def test_ctrl_c_is_not_a_result(self):
        def interrupted():
            raise KeyboardInterrupt

        with pytest.raises(KeyboardInterrupt):
            checked(interrupted)


def assert_short(xs):
    assert len(xs) < 10**6


def silent(xs):
    pass


def asserts_only_in_vain(xs):
    if len(xs) < 0:
        assert xs


def forgets_to_return(xs):
    assert xs == xs
    equal(xs, ())


def asserts_itself(xs):
    assert len(xs) < 3, "too long"


@pytest.mark.parametrize(
    ("function", "status", "message"),
    [
        (silent, "error", "returns nothing and asserts nothing"),
        (asserts_only_in_vain, "error", "returns nothing and asserts nothing"),
        (lambda xs: True if xs else None, "error", "returns nothing and asserts nothing"),
        (forgets_to_return, "error", "is thrown away"),
        (lambda xs: 1, "error", "type int, not equal(...) or a bool"),
        (lambda xs: (equal(1, 2),), "error", "type tuple"),
        (lambda xs: xs[0] == L, "error", "IndexError: tuple index out of range"),
        (lambda xs: sys.exit(0), "error", "SystemExit: 0"),
        (lambda xs: calculation(xs, xs), "error", "a calculation is a value, then by"),
        (lambda xs: cons(L, xs), "error", "for a list, write (x, *xs)"),
        (asserts_itself, "refuted", "too long"),
        (lambda xs: assert_short(xs), "holds", ""),
        (lambda xs: numpy.testing.assert_equal(len(xs), len(xs)), "holds", ""),
    ],
)
@pytest.mark.slow
def test_a_law_must_claim_something(function, status, message):
    result = checked(function, xs=Curve)
    assert result.status == status
    assert message in said(result)


@pytest.mark.parametrize(
    ("function", "annotations"),
    [
        (lambda xs: random.random() < 0.97, {"xs": Curve}),
        (lambda xs: random.random() < 0.03, {"xs": Curve}),
        (lambda: random.random() < 0.97, {}),
        (lambda s: random.random() < 0.8, {"s": str}),
        (lambda s: numpy.random.random() < 0.8, {"s": str}),
    ],
)
def test_an_unseeded_random_law_is_flaky(function, annotations):
    result = checked(function, **annotations)
    assert result.status == "error"
    assert "flaky" in said(result)


def test_a_seeded_random_law_is_not():
    assert checked(lambda n: random.Random(n).random() < 0.9, n=Nat).status == "refuted"


@pytest.mark.parametrize(
    ("function", "when", "annotations", "message"),
    [
        (lambda x: True, None, {}, "'x' has no annotation"),
        (lambda *xs: True, None, {"xs": int}, "cannot take *xs"),
        (lambda x: True, None, {"x": "Missing"}, "annotation of 'x': NameError"),
        (lambda x: True, None, {"x": Unbuildable}, "nothing can generate parameter 'x'"),
        (
            lambda x: True,
            None,
            {"x": Annotated[int, st.builds(st.integers, 1, 0).flatmap(lambda s: s)]},
            "nothing can generate",
        ),
        (lambda x: True, None, {"x": Stream}, "say what the stream holds"),
        (lambda x: True, None, {"x": Annotated[float, UpTo(3)]}, "UpTo limits integers and the"),
        (lambda x: True, None, {"x": Carrier[int]}, "a Carrier needs a finite type"),
        (lambda x: True, lambda y: True, {"x": int}, "the premise names 'y'"),
        (lambda x: True, False, {"x": int}, "when= takes a function"),
        (lambda x: True, lambda x: 1 / x, {"x": int}, "ZeroDivisionError"),
        (lambda h: h(-1), None, {"h": Callable[[Nat], bool]}, "applied to -1"),
    ],
)
def test_a_malformed_law_is_an_error_that_names_its_cause(function, when, annotations, message):
    result = checked(function, when, **annotations)
    assert result.status == "error"
    assert message in said(result)


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda: law(functools.partial(max, 1)), "@law goes on a function"),
        (lambda: law(uses=[3])(silent), "expected a law"),
        (lambda: law.pin("n=1", n=1), "either keywords or one string"),
        (lambda: UpTo(-1), "natural number"),
        (lambda: Model(dragonM=None), "no function 'dragonM'"),
    ],
)
def test_a_misused_decorator_fails_at_once(mistake, message):
    with pytest.raises((TypeError, ValueError), match=message):
        mistake()


class TestPins:
    def test_one_finds_what_no_search_would_above_or_below_the_decorator(self):
        @law.pin(n=987654321)
        @law
        def above(n: int):
            return n != 987654321

        @law
        @law.pin("n=987654321")
        def below(m: Model, n: int):
            return n != 987654321

        for each in (above, below):
            assert check(each, Model(), PROFILE).counterexample == {"n": "987654321"}

    @pytest.mark.parametrize(("pin", "message"), [("k=1", "gives (k), not (n)"), ("n=", "be read")])
    def test_a_wrong_one_is_an_error(self, pin, message):
        result = check(law.pin(pin)(law_of(lambda n: True, n=int)), Model(), PROFILE)
        assert result.status == "error"
        assert message in said(result)


class TestTheLastFailure:
    @pytest.mark.parametrize("annotation", [Curve, list[Turn]])
    def test_is_replayed_first_and_only_for_its_own_law(self, annotation):
        database, seen = InMemoryExampleDatabase(), []

        def short(xs):
            seen.append(len(xs))
            return len(xs) < 7

        def first_length(name, seed):
            seen.clear()
            short.__name__ = name
            result = check(
                law_of(short, xs=annotation), Model(), PROFILE, SearchOptions(seed, database)
            )
            assert result.status == "refuted"
            return seen[0]

        assert [first_length("one", 1), first_length("one", 2), first_length("two", 3)] == [0, 7, 0]

    def test_does_not_hide_a_smaller_one_and_is_forgotten_once_it_passes(self):
        database, bound = InMemoryExampleDatabase(), [50]
        below = law_of(lambda n: n < bound[0], n=Nat)
        for bound[0], smallest in [(50, {"n": "50"}), (5, {"n": "5"}), (10**6, None)]:
            assert (
                check(below, Model(), PROFILE, SearchOptions(0, database)).counterexample
                == smallest
            )
        assert not any(database.data.values())

    @pytest.mark.parametrize("text", [b"n=sys.exit(1)", b"n=print(1)", b"n=L.__class__", b"\xff("])
    def test_is_data_and_never_code(self, text):
        database = InMemoryExampleDatabase()
        subject = law_of(lambda n: True, n=int)
        assert subject(3)
        memory = LawDatabase(subject, database)
        memory.remember((3,))
        assert list(memory.last_failures(Model())) == [(3,)]
        database.save(next(iter(database.data)), text)
        assert list(memory.last_failures(Model())) == [(3,)]


def test_a_law_that_is_checked_apart_harms_no_other(laws_in):
    laws = laws_in("""
        import itertools
        @law
        def hangs(): return sum(itertools.repeat(0)) == 0
        @law
        def swells(): return len(bytearray(2**32)) > 0
        @law
        def fine(): return True
    """)
    checked = check_in_subprocesses([*laws.values()], replace(PROFILES["quick"], timeout=0.5))
    results = [each.result for each in checked]
    assert [each.status for each in results] == ["error", "error", "holds"]
