"""A law holds only on evidence, and what works under `@given` works in a law."""

import ast
import datetime
import itertools
import random
import re
import sys
import uuid
import warnings
from dataclasses import dataclass, replace
from typing import Annotated, NewType
from unittest import mock

import hypothesis
import numpy
import pytest
from hypothesis import Phase, assume, event, example, given, note, reject, seed, settings, target
from hypothesis import strategies as st
from hypothesis.database import InMemoryExampleDatabase

from laws import Model, Nat, by, calculation, equal, law
from laws._engine.checker.assertions.assert_tracing import _checks
from laws._engine.checker.hypothesis_settings import SearchOptions, options_of
from laws._engine.checker.pins import LawDatabase
from laws._engine.checker.profiles import PROFILES
from laws._engine.checker.recursion import runs_away
from laws._engine.checker.verdict import check
from laws._engine.inputs.fingerprints import fingerprint
from laws._engine.language.law import Law
from laws._engine.reports.checks import remarks
from model import Stream, Turn, alts, lr

PROFILE = replace(PROFILES["default"], budget=200, examples=8, lengths=(100,))


def checked(subject, profile=PROFILE):
    subject = subject if hasattr(subject, "pins") else law(subject)
    return check(subject, Model(), profile, options_of(subject, 0))


def said(result):
    return "\n".join(result.explanation)


# Habits, side by side


def assumes(n: int):
    assume(n != 0)
    assert n // n == 1


def rejects(n: int):
    if n % 2:
        reject()
    assert n % 2 == 0


def observes(n: int):
    note(f"twice that is {2 * n}")
    event("odd" if n % 2 else "even")
    target(float(n % 7))
    assert n == n


def notes_a_failure(n: int):
    note(f"twice that is {2 * n}")
    assert n < 5


def expects_an_error(s: str):
    with pytest.raises(ValueError, match="short"):  # noqa: PT012
        if len(s) < 3:
            raise ValueError("short")


def expects_a_warning(n: int):
    with pytest.warns(UserWarning, match="x"):
        warnings.warn("x", stacklevel=1)


def fails_by_hand(n: int):
    if n > 6:
        pytest.fail("too large")


def never_fails_by_hand(n: int):
    if n != n:
        pytest.fail("not itself")


@example(n=3**20)
def has_an_example(n: int):
    assert n != 3**20


@example(3**20).xfail(raises=AssertionError)
def expects_an_example_to_fail(n: int):
    assert n != 3**20


def draws(n: int, data: Annotated[object, st.data()]):
    assert data.draw(st.integers(0, 100), label="k") < 5 or n > 0


def is_seeded(_: Annotated[object, st.random_module()]):
    assert random.random() < 0.5


def under_given(function):
    strategies = {
        name: getattr(hint, "__metadata__", [st.from_type(hint)])[0]
        for name, hint in function.__annotations__.items()
    }
    try:
        settings(max_examples=500, database=None, derandomize=True, deadline=None)(
            given(**strategies)(function)
        )()
    except (AssertionError, pytest.fail.Exception) as error:
        return "refuted", "\n".join(error.__notes__)
    return "holds", ""


@pytest.mark.parametrize(
    ("function", "status", "shown"),
    [
        (assumes, "holds", ""),
        (rejects, "holds", ""),
        (observes, "holds", ""),
        (notes_a_failure, "refuted", "twice that is 10"),
        (expects_an_error, "refuted", "'000'"),
        (expects_a_warning, "holds", ""),
        (fails_by_hand, "refuted", "7"),
        (never_fails_by_hand, "holds", ""),
        (has_an_example, "refuted", ""),
        (expects_an_example_to_fail, "holds", ""),
        (draws, "refuted", "(k): 5"),
        (is_seeded, "refuted", "RandomSeeder("),
    ],
)
@pytest.mark.slow
def test_a_habit_works_as_under_given(function, status, shown):
    result = checked(function)
    assert (result.status, shown in said(result)) == (status, True)
    theirs, notes = under_given(function)
    assert (theirs, shown in notes) == (status, True)


def test_what_is_assumed_away_is_unmet_and_events_are_counted():
    assert checked(assumes).unmet >= 1
    result = checked(observes)
    assert result.events["odd"] + result.events["even"] == result.cases

    def never(s: str):
        return assume(s.upper()[::-1].startswith("//:PTTH")) and False

    assert checked(never).status == "vacuous"


def test_a_skip_is_left_to_pytest_unless_it_is_outside_the_premise():
    def skips(n: int):
        return n > 0 or pytest.skip("no")

    with pytest.raises(pytest.skip.Exception):
        checked(skips)
    assert checked(law(when=lambda n: n > 0)(skips)).status == "holds"


class TestSettings:
    @staticmethod
    def draws(decorate, run_seed=0):
        seen = []

        def subject(key: uuid.UUID):
            return seen.append(key) is None

        made = decorate(law(subject))
        check(made, Model(), PROFILE, options_of(made, run_seed))
        return seen

    def test_max_examples(self):
        assert len(self.draws(settings(max_examples=7))) == 7

    @pytest.mark.parametrize("fixing", [settings(derandomize=True, max_examples=9), seed("word")])
    def test_derandomize_and_seed(self, fixing):
        assert self.draws(fixing, 1) == self.draws(fixing, 2)
        free = settings(derandomize=False, max_examples=9)
        assert self.draws(free, 1) != self.draws(free, 2)

    def test_phases(self):
        def only_examples(made):
            return settings(phases=[Phase.explicit])(example(uuid.UUID(int=0))(made))

        assert self.draws(only_examples) == [uuid.UUID(int=0)]

    def test_a_deadline_of_its_own(self):
        @settings(deadline=datetime.timedelta(microseconds=1))
        def slow():
            return sum(range(10**4)) > 0

        assert checked(slow).raised == "DeadlineExceeded"

    def test_a_users_own_ci_profile_keeps_its_database(self):
        shipped, before = settings.get_profile("ci"), settings.get_current_profile_name()
        own, subject = InMemoryExampleDatabase(), Law(lambda: True)
        try:
            settings.load_profile("ci")
            assert options_of(subject, 0).database is not None
            settings.register_profile("ci", database=own, derandomize=False)
            assert options_of(subject, 0).database is own
        finally:
            settings.register_profile("ci", shipped)
            settings.load_profile(before)


# Searches that end early


def failing_once(error):
    pending = [error]

    def convert(n):
        if pending and n:
            raise pending.pop()
        return n

    return st.integers().map(convert)


def drifting():
    seen = []

    @st.composite
    def strategy(draw):
        seen.append(draw(st.integers(len(seen), 1000)))
        return seen[-1]

    return strategy()


class TimeIsUp(BaseException):
    pass


@pytest.mark.parametrize("beside", [None, Nat])
@pytest.mark.parametrize(
    "strategy",
    [lambda: failing_once(OSError()), lambda: failing_once(TimeIsUp()), drifting, st.nothing],
)
def test_a_strategy_that_goes_wrong_never_ends_in_holds(strategy, beside):
    def subject(n, k):
        return True

    subject.__annotations__ = {"n": Annotated[int, strategy()], "k": beside}
    assert checked(subject).status == "error"


def test_a_swallowed_timeout_is_still_one():
    result = check(law(lambda: True), Model(), PROFILE, interruption=lambda: TimeIsUp("late"))
    assert (result.status, said(result)) == ("error", "TimeIsUp: late")


@pytest.mark.parametrize(
    ("text", "lines"),
    [
        ("x = 1\nassert (x\n  and y)", [2, 3]),
        ("if x: raise AssertionError('no')", [1]),
        ("if x: pass\nelse: pytest.fail()", [1]),
        ("try: f()\nexcept KeyError: fail()", [1]),
        ("if x: raise ValueError\ntry: f()\nexcept KeyError: print()", []),
    ],
)
def test_which_lines_check_something(text, lines):
    assert [*_checks(ast.parse(text))] == lines


def test_a_case_that_asserts_nothing_does_not_count():
    def subject(n: Nat):
        if n != 3:
            return
        assert n == 3

    result = checked(subject)
    assert (result.status, result.cases <= 3, result.unmet > 100) == ("holds", True, True)
    assert remarks([result])[0].startswith(f"Only {result.cases} of ")


@pytest.mark.parametrize(
    ("body", "line"),
    [
        ("equal(n, 0)", 7),
        ("for k in range(2):\n        equal(n, k)", 8),
        ("for k in range(2):\n        last = equal(n, n + 1 - k)\n    assert last", 8),
        ("unused = equal(n, 0)", 7),
        ("claims = []\n    claims.append(equal(n, 0))", 8),
        ("[equal(n, k) for k in range(2)]", 7),
        ("assert [equal(n, n), equal(n, 0)][0]", 7),
        ("calculation(n, by(), 0)", 7),
        ("claims_it(n)", 7),
        ("drops_it(n)", 4),
        ("n == 0", 7),
        ("is_zero(n)", 7),
    ],
)
def test_a_claim_that_is_thrown_away_is_an_error(laws_in, body, line):
    helpers = "def claims_it(n): return equal(n, 0)\ndef drops_it(n): equal(n, 0)\n"
    text = f"{helpers}@law\ndef subject(n: Nat):\n    {body}\n    return True\n"
    result = checked(laws_in(text + "def is_zero(n): return n == 0")["subject"])
    assert (result.status, f"line {line} is thrown away" in said(result)) == ("error", True)


IDLE = """
import re
from dataclasses import dataclass
@dataclass
class Stack:
    items: list[int]
    def is_empty(self): return not self.items
    @property
    def exists(self): return True
async def later(xs): assert not xs
def slip(xs): assert (not xs, "why")
def is_short(xs):
    if len(xs) < 2: return True
def each_is_an_int(xs):
    for x in xs: assert isinstance(x, int)
@law
def subject(xs: list[int], stack: Stack):
"""


@pytest.mark.filterwarnings("ignore:assertion is always true")
@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("assert (not xs, 'why')", "line 19 cannot fail, as a tuple"),
        ("slip(xs)", "line 12 cannot fail, as a tuple"),
        ("assert (x > 0 for x in xs)", "a generator is always true"),
        ("assert [x > 0 for x in [1, *xs]]", "a list is true whatever it holds"),
        ("assert [not xs, not stack.items]", "a list is true whatever it holds"),
        ("assert True and map(bool, xs)", "what map returns"),
        ("return all((x > y for x in xs) for y in xs)", "a generator is always true"),
        ("assert stack.is_empty", "is_empty is a method"),
        ("own = Stack(xs); return own.is_empty and True", "is_empty is a method"),
        ("assert xs.clear", "clear is a method"),
        ("assert is_short", "is_short is a function"),
        ("assert True; later(xs)", "later is a generator or a coroutine"),
        ("try: assert not xs\n    except ValueError: raise\n    except: pass", "caught"),
        ("try: assert not xs\n    except Exception: return True", "caught and ignored"),
        ("assert stack\n    return is_short(xs)", "xs = [0, 0]"),
        ("assert stack\n    ok = re.match('.?$', 'x' * len(xs))\n    return ok and True", "None"),
    ],
)
def test_a_check_that_cannot_fail_is_an_error(laws_in, body, message):
    result = checked(laws_in(f"{IDLE}    {body}")["subject"])
    assert (result.status, message in said(result)) == ("error", True), said(result)


@pytest.mark.parametrize(
    "body",
    [
        "assert stack.exists and [x for x in [1, *xs] if x > 0] and (*xs, 1)",
        "assert is_short and is_short([])",
        "stack = re.match('', ''); assert stack.re",
        "is_short = map = lambda *_: 1; assert is_short and map(xs)",
        "try: assert xs\n    except AssertionError: pass\n    return True",
        "try: assert xs\n    except Exception: return True\n    return len(xs) > 0",
        "try: assert True\n    except ValueError: pass",
        "assert stack\n    return xs.sort()",
        "assert stack\n    return equal(xs, xs) if xs else None",
        "if not xs: return True\n    assert stack\n    return each_is_an_int(xs)",
    ],
)
@pytest.mark.filterwarnings("ignore:assertion is always true")
def test_one_that_only_looks_so_is_not(laws_in, body):
    result = checked(laws_in(f"{IDLE}    {body}")["subject"])
    assert result.status == "holds", said(result)


@pytest.mark.parametrize(
    "claim_of", [equal, lambda a, b: calculation(a, by(), b), lambda a, b: equal((a,), (b,))]
)
def test_a_claim_is_about_the_values_as_they_were(claim_of):
    def claiming(added):
        def subject(xs: list[int]):
            expected = [*xs, *added]
            xs.append(0)
            claim = claim_of(xs, expected)
            xs.pop()
            return claim

        return checked(subject)

    assert claiming([0]).status == "holds"
    assert re.search(r"left:  \(?\[0\](,\))?\nright: \(?\[\]", said(claiming([])))


@dataclass
class Lengths:
    values: object
    unit: str

    def tolist(self):
        return list(self.values)


class Bare:
    def __init__(self, *values):
        self.tolist = lambda: list(values)


class Elementwise(Bare):
    def __eq__(self, other):
        return [a == b for a, b in zip(self.tolist(), other.tolist(), strict=True)]


@pytest.mark.parametrize(
    ("left", "right", "holds"),
    [
        (Lengths([1], "m"), Lengths([1], "ft"), False),
        (Lengths([1], "m"), [1], True),
        (Lengths(numpy.ones(2), "m"), Lengths(numpy.ones(2), "m"), True),
        (Lengths(numpy.ones(2), "m"), Lengths(numpy.ones(2), "ft"), False),
        (Bare(1), Bare(1), True),
        (Elementwise(1), Elementwise(2), False),
    ],
)
def test_tolist_does_not_hide_a_difference(left, right, holds):
    assert bool(equal(left, right)) == holds
    assert holds or fingerprint(left) != fingerprint(right) or isinstance(left, Bare)


def test_a_claim_that_another_makes_needless_is_not():
    def subject(n: Nat):
        even, odd = equal(n % 2, 0), calculation(n % 2, by(), 1)
        with pytest.raises(TypeError):
            n < None  # noqa: B015
        return any([equal(n, n), equal(n, 0)]) and (even or odd)

    assert checked(subject).status == "holds"


@dataclass
class Holder:
    stream: object


def anew(stream):
    return Stream(lambda: stream)


@pytest.mark.parametrize(
    ("claim", "status"),
    [
        (lambda t: alts(t) == anew(alts(t)) and alts(t) != 1, "holds"),
        (lambda t: alts(t) != anew(alts(t)), "refuted"),
        (lambda t: anew(lr) not in [lr], "refuted"),
        (lambda t: equal({1: (anew(lr), Holder(anew(lr)))}, {1: (lr, Holder(lr))}), "holds"),
        (lambda t: equal([alts(t)], [lr]), "refuted"),
        (lambda t: len({anew(lr), lr}) == 2, "error"),
    ],
)
def test_no_verdict_rests_on_the_identity_of_streams(claim, status):
    claim.__annotations__ = {"t": Turn}
    assert checked(claim).status == status
    assert len({anew(lr), anew(lr), lr, lr}) == 3


def test_an_array_equals_a_tuple_or_a_list_with_its_elements():
    grid = numpy.array([[1, 2], [3, 4]])
    assert equal(grid, ((1, 2), (3, 4)))
    assert equal({"a": [grid, 1]}, {"a": [grid.copy(), 1]})
    assert not equal(((1, 2), (3, 5)), grid)


def test_without_asserts_there_is_no_verdict(monkeypatch):
    monkeypatch.setattr("laws._engine.checker.verdict.sys", mock.Mock())
    assert "python -O removes asserts" in said(checked(lambda: True))


class TestDecorators:
    def test_one_above_law_that_wraps_it_is_refused(self):
        @mock.patch("os.sep", "/")
        @law
        def subject():
            return True

        assert "put @law outermost" in said(checked(subject.__wrapped__))

    @pytest.mark.parametrize(
        ("decorate", "message"),
        [
            (given(st.integers()), "in place of @given, annotate"),
            (example(1, 2), "gives 2 values for 1 inputs"),
            (example(1).xfail(), "marked xfail, but the law holds"),
        ],
    )
    def test_one_that_cannot_work_says_what_to_write(self, decorate, message):
        def subject(n: int):
            return True

        assert message in said(checked(decorate(subject)))


class TestStrategiesBesideOtherInputs:
    def test_the_others_are_still_enumerated(self):
        def subject(n: Nat, xs: list[Nat], day: datetime.date):
            return equal(xs[n:][n:], xs[n:])

        result = checked(subject, replace(PROFILE, examples=0))
        assert result.counterexample.items() >= {("n", "1"), ("xs", "[0, 0]")}
        assert (result.sampled_only, result.exhaustive_size) == (["day"], None)

    def test_and_what_is_drawn_is_shrunk_and_shown_as_it_was(self):
        def subject(n: Nat, xs: Annotated[list, st.lists(st.integers(0, 10**6), min_size=1)]):
            return xs.pop() < 1000 or n < 2

        assert checked(subject).counterexample == {"n": "2", "xs": "[1000]"}

    def test_a_registered_strategy_wins(self):
        @dataclass
        class Even:
            n: int

        odd = NewType("odd", int)
        st.register_type_strategy(Even, st.integers().map(lambda n: Even(2 * n)))
        st.register_type_strategy(odd, st.integers().map(lambda n: 2 * n + 1))

        def subject(xs: list[Even], k: odd):
            return all(x.n % 2 == 0 for x in xs) and k % 2 == 1

        result = checked(subject)
        assert result.status == "holds"
        assert "xs in subject, k in subject" in remarks([result])[0]
        assert hypothesis.find(st.from_type(odd), bool) == 1


def test_every_case_gets_fresh_values():
    def subject(a: list[list[bool]], b: list[list[bool]], t: Turn):
        fresh = all(None not in each for each in (*a, *b, a, b))
        for each in (*a, *b, a, b):
            each.append(None)
        return fresh

    assert checked(subject).status == "holds"


def test_a_constructor_that_rejects_everything_makes_no_case():
    class Never:
        def __init__(self, n: bool):
            raise ValueError

    def subject(x: Never):
        return True

    assert said(checked(subject)) == "constructors and bounds rejected all 2 inputs tried"


def test_an_and_in_the_premise_prunes_early():
    def premise(n, xs, ys):
        return n < len(xs) and xs == ys and xs[n] == 1

    def subject(n: Nat, xs: list[Nat], ys: list[Nat]):
        return True

    def opaque(n, xs, ys):
        return bool(premise(n, xs, ys))

    profile = replace(PROFILE, budget=3000, examples=0, lengths=())
    pruned, whole = (checked(law(when=x)(subject), profile) for x in (premise, opaque))
    assert pruned.exhaustive_size > whole.exhaustive_size


class TestDeepRecursion:
    PROFILE = replace(PROFILE, examples=0, budget=20, lengths=(3000, 6000))

    def test_a_last_failure_that_is_now_too_deep_is_forgotten(self):
        def depth(n):
            return depth(n - 1) + 1 if n else 0

        def subject(n: int):
            return depth(abs(n)) == abs(n)

        subject = law(subject)
        options = SearchOptions(database=InMemoryExampleDatabase())
        LawDatabase(subject, options.database).remember((100_000,))
        assert check(subject, Model(), replace(self.PROFILE, lengths=()), options).status == "holds"

    def test_on_numbers_is_no_bug(self):
        def depth(n):
            return sum(depth(k) for k in [n - 1]) + 1 if n else 0

        def subject(n: Nat):
            return depth(n) == n

        result = checked(subject, self.PROFILE)
        # Since 3.12, recursion through a built-in such as `sum` has a limit that cannot be raised.
        reached = 10_000 if sys.version_info < (3, 12) else 3000
        assert (result.status, result.largest_size >= reached) == ("holds", True)
        assert 400 < result.overflow_size < 3000
        assert f"subject (from size {result.overflow_size:,})" in " ".join(remarks([result]))

    def test_on_slices_stops_where_the_stack_does(self):
        longest = [0]

        def count(xs):
            return count(xs[1:]) + 1 if xs else 0

        def subject(xs: list[None]):
            longest[0] = max(longest[0], len(xs))
            return count(xs) == len(xs)

        result = checked(subject, self.PROFILE)
        assert (result.status, longest[0]) == ("holds", 3000)

    @pytest.mark.parametrize(
        ("step", "status"),
        [
            (lambda n: n, "error"),
            (lambda n: n if n > 5000 else 0, "error"),
            (lambda n: n + 1 if n > 5000 else n - 1, "error"),
            (lambda n: 0 if n == 2500 else n - 1, "refuted"),
        ],
    )
    @pytest.mark.slow
    def test_that_never_ends_is_an_error_and_hides_no_refutation(self, step, status, monkeypatch):
        monkeypatch.setattr("laws._engine.checker.recursion.HIGHEST_LIMIT", 8000)

        def depth(n):
            return depth(step(n)) + 1 if n else 0

        def subject(n: Nat):
            return depth(n) in (n, 1)

        assert checked(subject, self.PROFILE).status == status

    @pytest.mark.parametrize(
        ("start", "step", "endless"),
        [
            (0, lambda n: n + 1, True),
            (99, lambda n: n - 1, False),
            ("x" * 99, lambda text: text[1:], False),
            (object(), lambda _: object(), False),
        ],
    )
    def test_is_endless_only_if_it_comes_no_nearer_to_anything(self, start, step, endless):
        def walk(value):
            if next(calls) > 20:
                raise RecursionError
            walk(step(value))

        calls = itertools.count()
        with pytest.raises(RecursionError) as caught:
            walk(start)
        assert runs_away(caught.value) == endless
