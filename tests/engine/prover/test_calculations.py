"""A step needs a reason that gives it, and a law about any function gives it at each."""

import re

import pytest

from laws._engine.verdicts.citations import Citations
from tests.engine.paths import ROOT

FOLDS = (ROOT / "tests/samples/folds.py").read_text("utf-8")
CALCULATIONS = {"one_pass": 5, "counting": 2, "inner": 4, "backwards": 3}
LISTS = """
from collections.abc import Callable
def flip(xs): return [*flip(xs[1:]), xs[0]] if xs else []
def total(xs): return xs[0] + total(xs[1:]) if xs else 0
def fmap(f, xs): return [f(xs[0]), *fmap(f, xs[1:])] if xs else []
def twice(x): return 2 * x
@law
def flip_length(xs: list[int]): return equal(len(flip(xs)), len(xs))
@law
def flip_twice(xs: list[int]): return equal(flip(flip(xs)), xs)
@law
def total_cons(x: int, xs: list[int]): return equal(total([x, *xs]), x + total(xs))
@law
def commutes(a: int, b: int): return equal(a + b, b + a)
@law
def twice_is(a: int): return equal(twice(a), 2 * a)
@law
def map_append(f: Callable[[int], int], xs: list[int], ys: list[int]):
    return equal(fmap(f, xs + ys), fmap(f, xs) + fmap(f, ys))
"""


@pytest.fixture
def verdicts(laws_in, new_prover):
    def of(text):
        laws = laws_in(text)
        prover = new_prover(Citations([*laws.values()]))
        return lambda name: prover.verdict(laws[name])

    return of


@pytest.mark.parametrize(
    ("step", "note"),
    [
        ("flip(flip(xs)), by(flip_twice), xs", "calculation in 1 step"),
        ("flip(flip(xs)), by(flip_length), xs", "step 1 does not follow from its reason (flip_l"),
        ("flip(flip(xs)), by(), xs", "step 1 does not follow from its reason (definitions)"),
        ("total(xs + xs), by(), total(xs) + total(xs)", "step 1 does not follow"),
        ("[-y for y in xs + xs], by(), [-y for y in xs] + [-y for y in xs]", "step 1 does not"),
        ("total([x, *xs]), by(), x + total(xs)", "calculation"),
        ("total([x, *xs]), by(total_cons), x + total(xs)", "calculation"),
        ("total([x] + xs + xs), by(total_cons), x + total(xs + xs)", "calculation"),
        ("total([x, *xs]), by(flip_length), x + total(xs)", "step 1 follows from the basics, not"),
        ("x + 1, by(commutes), 1 + x", "calculation"),
        ("x * 3, by(commutes), 3 * x", "step 1 follows from the basics, not"),
        ("twice(x), by(twice_is), 2 * x", "calculation"),
        ("twice(x), by(total_cons), 2 * x", "step 1 follows from the basics, not"),
        ("fmap(abs, xs + [x]), by(map_append), fmap(abs, xs) + fmap(abs, [x])", "calculation"),
        ("fmap(abs, xs + xs), by(map_append.at(f=abs)), fmap(abs, xs) + fmap(abs, xs)", "calcul"),
        ("fmap(abs, xs + xs), by(map_append.at(twice)), fmap(abs, xs) + fmap(abs, xs)", "step 1"),
        ("flip(flip(xs)), by(flip_twice.at([x])), xs", "step 1 does not follow from its reason"),
    ],
)
def test_a_step_follows_from_its_reason_or_fails(verdicts, step, note):
    verdict = verdicts(f"{LISTS}@law\ndef step(x: int, xs: list[int]): return calculation({step})")
    assert verdict("step").note.startswith(note)


@pytest.mark.slow
def test_each_right_reason_is_accepted(verdicts):
    verdict = verdicts(FOLDS)
    notes = {name: verdict(name).note for name in CALCULATIONS}
    assert notes == {name: f"calculation in {n} steps" for name, n in CALCULATIONS.items()}


@pytest.mark.slow
def test_each_wrong_reason_is_reported_in_order(verdicts):
    verdict = verdicts(
        re.sub(r"by\(\w*\)", "by('unrelated')", FOLDS)
        + "@law\ndef unrelated(n: int): return n < n + 1"
    )
    for name, count in CALCULATIONS.items():
        assert [x["step"] for x in verdict(name).outcome.wrong_steps] == [*range(1, count + 1)]


def test_a_wrong_step_is_shown_with_the_users_own_functions(verdicts):
    step = "fmap(lambda y: y + x, fmap(twice, xs)), by(), fmap(lambda y: 2 * y + x, xs)"
    verdict = verdicts(f"{LISTS}@law\ndef step(x: int, xs: list[int]): return calculation({step})")
    [wrong] = verdict("step").outcome.wrong_steps
    assert wrong["left"] == "fmap (λy. y + x) (fmap twice xs)"
    assert wrong["open_goal"] == f"{wrong['left']} = fmap (λy. 2 · y + x) xs"


def test_a_general_lemma_serves_an_induction_and_counts_as_used(verdicts):
    verdict = verdicts(f"""{LISTS}
@law(uses=[map_append])
def natural(k: int, xs: list[int]):
    return equal(fmap(lambda x: x * k, flip(xs)), flip(fmap(lambda x: x * k, xs)))
""")("natural")
    assert verdict.proof == "proved"
    assert "map_append" in [each.name for each in verdict.uses]


@pytest.mark.parametrize(
    "step",
    [
        "fmap(lambda y: y + (y == 413), xs + xs), by(map_append), fmap(lambda y: y, xs) + xs",
        "fmap(lambda y: y + (x == 413), xs), by(), fmap(lambda y: y, xs)",
        "fmap(lambda y: y + (y == 413), xs), by(commutes), fmap(lambda y: y + 0, xs)",
    ],
)
def test_functions_that_only_agree_on_samples_are_not_taken_for_one(verdicts, step):
    verdict = verdicts(f"{LISTS}@law\ndef step(x: int, xs: list[int]): return calculation({step})")
    assert verdict("step").proof == "unproved"
