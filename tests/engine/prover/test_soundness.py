"""The prover reads Python as Python does. Each safeguard is tried with the others switched off."""

import random
import re
from contextlib import suppress
from functools import reduce
from itertools import pairwise, product
from pathlib import Path

import generated_laws
import pytest

from laws._engine.checker.profiles import PROFILES
from laws._engine.checker.result import Result
from laws._engine.inputs.constants import Constants
from laws._engine.language.library import load
from laws._engine.prover.results import prove_all
from laws._engine.prover.strategies import counterexamples
from laws._engine.prover.workers import Prover
from laws._engine.reader import cross_check, prelude
from laws._engine.reader.class_check import misread_class
from laws._engine.verdicts.citations import Citations, readable
from tests.engine.paths import SAMPLES

pytest.importorskip("z3")

TRAPS = load(
    [
        str(SAMPLES / f"{kind}_traps.py")
        for kind in ("program", "distant", "class", "form", "iterator")
    ]
)
ENDLESS = {"a_loop_that_never_ends"}


@pytest.fixture
def unaided(monkeypatch):
    """No test, no counterexample that is run, and no comparison of the formula with Python."""
    monkeypatch.setattr(counterexamples, "refutation", lambda *_: None)
    monkeypatch.setattr("laws._engine.prover.misread_call", lambda _: None)
    monkeypatch.setattr("laws._engine.prover.workers.misread_class", lambda _: None)


def verdict(law, allowance=300_000):
    return Prover(Citations([law]), allowance=allowance).verdict(law)


@pytest.mark.parametrize("law", TRAPS, ids=lambda law: law.name)
@pytest.mark.filterwarnings("ignore:in 3.12 __contains__")
def test_a_trap_is_false_and_is_not_proved(unaided, law):
    found = verdict(law)
    assert found.proof == "unproved"
    assert not re.search("the prover failed|cannot follow this law", found.note)
    if list(law.parameters) == ["n"] and law.name not in ENDLESS:
        outcome = False
        with suppress(Exception):
            outcome = law(123_456_789)
        assert not outcome


@pytest.mark.parametrize(
    ("hole", "stand_in", "name"),
    [
        ("reader.state.State.demand", lambda *_: None, "an_index_that_is_not_used"),
        ("reader.state.hidden_by", lambda _: None, "an_instance_hides_a_method"),
        ("reader.scopes.unlisted", lambda _: (), "an_async_generator"),
        ("logic.plain_classes.is_generated", lambda *_: True, "a_borrowed_eq"),
        ("logic.datatypes.is_checked", lambda _: False, "a_construction_is_checked"),
    ],
)
def test_that_much_work_is_enough_to_fall_into_a_hole(
    unaided, write, monkeypatch, hole, stand_in, name
):
    monkeypatch.setattr(f"laws._engine.{hole}", stand_in)
    file = next(law.code.co_filename for law in TRAPS if law.name == name)
    afresh = load([str(write("again.py", Path(file).read_text("utf-8"), imports=""))])
    assert verdict(next(law for law in afresh if law.name == name)).proof == "proved"


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("a_slice_that_is_the_whole", "no measure shows that its recursion ends"),
        ("an_index_that_is_not_used", "not shown that nothing raises"),
        ("an_alias", "program_traps.py line 248: ys.append(n))"),
        ("a_member_hides_a_method", "Tariff, which has a member with its own of"),
        ("closures_bind_late", "a function that is kept in a value"),
    ],
)
def test_a_refusal_names_its_cause(unaided, name, reason):
    assert reason in verdict(next(law for law in TRAPS if law.name == name)).note


@pytest.mark.parametrize(
    ("body", "proof"),
    [
        ("def f(xs: list[int] | None) -> 'Anything': return xs", "proved"),
        ("def f(x: Missing): return x", "unproved"),
        ("def f(x) -> 'Tree' | None: return x", "unproved"),
        ("def f(x: xs[0]): return x", "unproved"),
        ("ys = []; k = ys.count(1); zs = ys.copy(); ys.append(k); zs.append(k)", "proved"),
        ("_ = [k for _ in xs for _ in xs for k in map(xs.count, xs)]", "proved"),
        ("for x in (x for x in xs): xs_seen = x", "proved"),
        ("assert L and L in Turn and len({t for t in [L, R]}) == 2", "proved"),
        ("match [1]:\n        case [x] | [x, _]: assert x == 1", "proved"),
    ],
)
def test_only_what_is_hazardous_is_refused(laws_in, body, proof):
    law = laws_in(f"@law\ndef subject(xs: list[int]):\n    {body}\n    return True")["subject"]
    found = verdict(law)
    assert (found.proof, "which may raise" in found.note) == (proof, proof == "unproved")


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.slow
def test_no_generated_falsehood_is_proved(unaided, write, seed):
    laws = load([str(write("made.py", generated_laws.source(random.Random(seed), 8), ""))])
    prover = Prover(Citations(laws), allowance=150_000)
    proved = [law for law in laws if prover.verdict(law).proof == "proved"]
    assert proved
    assert not all(map(generated_laws.holds_everywhere, laws))
    assert [law.name for law in proved if not generated_laws.holds_everywhere(law)] == []


def fields_by_attribute(cls):
    return list(getattr(cls, "_fields", None) or cls.__dataclass_fields__)


@pytest.mark.parametrize(
    ("hole", "stand_in", "name", "said"),
    [
        ("logic.datatypes.oddity", lambda _: None, "a_sequence_fits_a_list_pattern", "case [*_]"),
        ("logic.datatypes.oddity", lambda _: None, "match_args_must_be_a_tuple", "case cls(a)"),
        ("logic.datatypes.oddity", lambda _: None, "slots_that_lack_a_field", "cls(field_0, "),
        ("logic.datatypes.oddity", lambda _: None, "a_member_hides_a_method", "x.of(n)"),
        ("reader.state.hidden_by", lambda _: None, "an_instance_hides_a_class_var", "x.rate"),
        (
            "logic.datatypes.field_names",
            fields_by_attribute,
            "a_fields_attribute_changes_no_order",
            "x < y",
        ),
    ],
)
def test_a_misread_class_is_caught_whatever_guard_stands_before_it(
    write, monkeypatch, hole, stand_in, name, said
):
    monkeypatch.setattr(f"laws._engine.{hole}", stand_in)
    file = next(law.code.co_filename for law in TRAPS if law.name == name)
    afresh = load([str(write("again.py", Path(file).read_text("utf-8"), imports=""))])
    assert said in misread_class(readable(next(law for law in afresh if law.name == name)))


def test_it_costs_the_proof_even_if_that_is_remembered(laws_in, monkeypatch, tmp_path):
    law = laws_in("@law\ndef subject(x: Turn): return x is x")["subject"]
    found = [Prover(Citations([law]), cache=tmp_path / "kept").verdict(law).proof]
    monkeypatch.setattr("laws._engine.prover.workers.misread_class", lambda _: "`x`")
    assert (found, Prover(Citations([law]), cache=tmp_path / "kept").verdict(law).broken) == (
        ["proved"],
        True,
    )


@pytest.mark.slow
def test_without_fork_large_inputs_are_compared_in_a_new_interpreter(laws_in, monkeypatch):
    monkeypatch.setattr("laws._engine.processes.fork.CAN_FORK", False)
    monkeypatch.setattr(counterexamples, "refutation", lambda *_: None)
    monkeypatch.setattr(prelude, "least", prelude.least)  # the file's own change is undone after
    laws = laws_in("""
        from laws._engine.reader import prelude
        prelude.least = prelude.greatest
        @law
        def misread(n: int): return n != 123_456_790 or min([0, 1]) == 1
        @law
        def right(n: int): return n + 1 > n
    """)
    assert "otherwise than Python does" in verdict(laws["misread"], 3_000_000).note
    assert verdict(laws["right"]).proof == "proved"
    Path("my_laws.py").write_text("")
    assert "could not load the law" in verdict(laws["right"]).note


def test_a_class_need_not_have_been_met_before(laws_in):
    law = laws_in("""
        import enum
        Fresh = enum.Enum("Fresh", "ONE")
        ONE = Fresh.ONE
        @law
        def subject(): return isinstance(ONE, Fresh)
    """)["subject"]
    assert verdict(law).proof == "proved"


def test_a_wrong_translation_is_caught_by_running_the_formula(laws_in, monkeypatch):
    law = laws_in("""
        def lowest(xs): return min([0, *xs])
        @law
        def subject(xs: list[int]): return lowest(xs) >= 0
    """)["subject"]
    monkeypatch.setattr(prelude, "least", prelude.greatest)
    found = verdict(law, 3_000_000)
    assert (found.proof, found.broken) == ("unproved", True)
    assert "otherwise than Python does" in found.note


@pytest.mark.parametrize(
    ("hidden", "switched_off"),
    [
        ("n * n > 10**50 and n % 11 == 5", {"_HUGE": (), "Constants": lambda _: Constants([])}),
        ("n == 123_456_789 + 1", {"_HUGE": (), "_branches": lambda *_: []}),
        ("n // 1000 // 1000 // 1000 > 1000", {"_branches": lambda *_: []}),
    ],
    ids=["a branch", "a constant", "a huge number"],
)
@pytest.mark.parametrize("slip", ["min([0, 1]) == 1", "[0][1 - min([0, 1])] == 0"])
def test_so_is_one_that_shows_only_far_from_the_tests(
    laws_in, monkeypatch, hidden, switched_off, slip
):
    law = laws_in(f"""
        @law
        def subject(n: int): return not ({hidden}) or {slip}
    """)["subject"]
    monkeypatch.setattr(prelude, "least", prelude.greatest)
    monkeypatch.setattr(counterexamples, "refutation", lambda *_: None)
    for name, value in switched_off.items():
        monkeypatch.setattr(cross_check, name, value)
    assert "otherwise than Python does" in verdict(law, 3_000_000).note


def test_a_range_that_outgrows_the_memory_is_no_misreading(laws_in):
    law = laws_in("""
        @law
        def subject(n: int): return (list(range(abs(n) // 10**20 * 10**20)), n)[1] == n
    """)
    assert verdict(law["subject"], 3_000_000).proof == "proved"


LISTS = [xs for n in range(4) for xs in product(range(3), repeat=n)]


@pytest.mark.parametrize(
    ("ours", "pythons"),
    [
        (lambda n, xs: prelude.take(n, xs), lambda n, xs: xs[:n]),
        (lambda n, xs: prelude.drop(n, xs), lambda n, xs: xs[n:]),
        (lambda n, xs: prelude.every(2, n, xs), lambda n, xs: xs[n::2]),
        (lambda n, xs: prelude.front(xs), lambda n, xs: xs[:-1]),
        (lambda n, xs: prelude.last((n, *xs)), lambda n, xs: (n, *xs)[-1]),
        (lambda n, xs: prelude.nth((*xs, 7, 8, 9, 10), n), lambda n, xs: (*xs, 7, 8, 9, 10)[n]),
        (lambda n, xs: prelude.backwards(xs), lambda n, xs: xs[::-1]),
        (lambda n, xs: prelude.pairs(xs, xs[n:]), lambda n, xs: (*zip(xs, xs[n:], strict=False),)),
        (lambda n, xs: prelude.numbered(n, xs), lambda n, xs: (*enumerate(xs, n),)),
        (lambda n, xs: prelude.greatest((*xs, n)), lambda n, xs: max((*xs, n))),
        (lambda n, xs: prelude.least((*xs, n)), lambda n, xs: min((*xs, n))),
        (lambda n, xs: prelude.position(n, xs), lambda n, xs: (*xs, n).index(n)),
        (lambda n, xs: prelude.different(xs), lambda n, xs: len(set(xs))),
        (lambda n, xs: prelude.in_order(xs), lambda n, xs: (*sorted(xs),)),
        (lambda n, xs: prelude.repeated(xs, n - 1), lambda n, xs: xs * (n - 1)),
        (lambda n, xs: prelude.power(-2, n), lambda n, xs: (-2) ** n),
        (
            lambda n, xs: prelude.updated((*xs, 0), n, 9)[: n + 1],
            lambda n, xs: (*xs, 0)[:n] + (9,) * (n <= len(xs)),
        ),
        (
            lambda n, xs: prelude.spread(2, n, xs, xs[n::2][::-1])[n::2],
            lambda n, xs: xs[n::2][::-1],
        ),
        (lambda n, xs: prelude.occurs((n, 1), xs), lambda n, xs: (n, 1) in pairwise(xs)),
    ],
)
def test_the_recursion_behind_a_builtin_computes_it(ours, pythons):
    assert all(ours(n, xs) == pythons(n, xs) for n in range(4) for xs in LISTS)


def proved(laws):
    """As `laws prove` does once the tests have passed, in whatever order their results came."""
    results = [Result.blank(law) for law in laws.values()]
    for each in results:
        each.status = "holds"
    prove_all(list(laws.values()), results[::-1], PROFILES["default"], 2_000_000)
    return {each.name: each for each in results}


@pytest.mark.slow
def test_verdicts_land_on_the_right_laws_and_say_what_they_rest_on(laws_in):
    results = proved(
        laws_in("""
        from collections.abc import Callable
        from typing import TypeVar
        from laws import naturals
        from model import dragon_m
        T, BIG, KNOWN = TypeVar("a|b"), 2**20000, dragon_m(9)
        def rev(xs): return [*rev(xs[1:]), xs[0]] if xs else []

        @law
        def past_the_tests(n: Nat): return n * n < 400_000_000
        @law(when=lambda f: all(f(k) == 0 for k in naturals(50)))
        def read_without_bound(f: Callable[[Nat], Nat]): return f(60) == 0
        @law
        def oddly_named(xs: list[T]): return equal(rev(rev(xs)), xs)
        @law
        def append_nil(xs: Curve): return calculation(() + xs, by(), xs)
        @law
        def big(n: Nat): return n < BIG
        @law
        def golden(m: Model): return equal(m.dragon_i(9), KNOWN)
        @law
        def left_open(xs: list[int]): return len(set(rev(xs))) < 10**9
    """)
    )
    small = results["past_the_tests"]
    assert (small.status, small.counterexample) == ("refuted", {"n": "20000"})
    assert results["read_without_bound"].proof_note.endswith(", unbounded")
    assert results["oddly_named"].proof == results["append_nil"].proof == "proved"
    assert "rev" in results["oddly_named"].lemmas[0]
    assert results["big"].proof == "unproved"
    assert "the prover failed" not in results["big"].proof_note + results["golden"].proof_note
    assert "rev xs" in results["left_open"].open_goal


def test_a_clause_under_a_proof_is_tested_on_long_lists(laws_in, monkeypatch):
    laws = laws_in("@law\ndef subject(m: Model, xs: Curve): return len(m.reverse(xs)) == len(xs)")
    assert proved(laws)["subject"].proof == "proved"
    monkeypatch.setattr("model._definitions.reverse", lambda xs: tuple(xs)[::-1][:1000])
    assert "reverse_cons, which does not pass its tests" in proved(laws)["subject"].proof_note


def test_laws_that_each_cite_all_before_them(laws_in):
    def citing(text, n):
        uses = [f"law_{k}" for k in range(n)]
        return f"{text}@law(uses={uses})\ndef law_{n}(n: Nat): return n + {n} >= {n}\n"

    laws = laws_in(reduce(citing, range(26), ""))
    assert Prover(Citations(laws.values())).verdict(laws["law_25"]).proof == "proved"
