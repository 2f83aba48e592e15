"""Laws that someone might add are proved with no hints, and an unproved one says what to do."""

from dataclasses import replace

import pytest

from laws._engine.checker.profiles import PROFILES
from laws._engine.checker.verdict import check
from laws._engine.language.library import library as catalogue
from laws._engine.language.library import load
from laws._engine.prover.efforts import ALLOWANCE
from laws._engine.prover.explanations.missing_lemmas import first_that_holds
from laws._engine.prover.guessing.invariants import Guesser
from laws._engine.prover.lemmas.built_in import LEMMAS
from laws._engine.prover.strategies.lemma_discovery import Discovery
from laws._engine.prover.workers import Prover
from laws._engine.verdicts.citations import Citations
from tests.engine.paths import ROOT

pytest.importorskip("z3")

FILES = "bench/unhinted/dragon", "bench/unhinted/loops", "bench/unhinted/mixed"
SAMPLES = load([str(ROOT / f"tests/{x}.py") for x in (*FILES, "samples/off_the_path")])
# Between them, these few take most of the ways to find an invariant or a lemma.
# The benchmark proves all the samples.
FEW = """division_by_subtraction each_point_is_near instructions_differ the_largest_is_found facts
    two_runs_with_an_early_return isort_total dedup_short starts_with_a_left_turn
    quicksort_keeps_the_count"""
METHODS = {
    "the_largest_is_found": "loop invariants",
    "each_point_is_near": "induction on the place",
    "instructions_differ": "induction on rs together with ss",
}


@pytest.fixture(scope="module")
def prover(new_prover):
    return new_prover(Citations(SAMPLES))


@pytest.fixture
def verdict(laws_in):
    def of(text, allowance=ALLOWANCE):
        laws = laws_in(text)
        return Prover(Citations(laws.values()), allowance=allowance).verdict(laws["subject"])

    return of


@pytest.mark.parametrize("name", FEW.split())
def test_the_samples_need_no_hints(prover, name):
    found = prover.verdict(next(law for law in SAMPLES if law.name == name))
    assert (found.proof, METHODS.get(name, "") in found.note) == ("proved", True)


def test_every_lemma_about_python_holds_in_python_and_is_proved(new_prover):
    prover, quick = new_prover(Citations()), replace(PROFILES["quick"], examples=0)
    for law in LEMMAS:
        assert prover.judge._conditional(law).proof == "proved", law.name
        assert check(law, None, quick).counterexample is None, law.name
    assert {x.name for x in LEMMAS}.isdisjoint(x.name for x in catalogue())


TOTAL = """
    def total(xs):
        result = 0
        for i in range(len(xs)):
            result += xs[i] if i != {} else 1
        return result
    @law
    def subject(xs: list[int]): return total(xs) == sum(xs)
"""


def test_an_invariant_is_reported_in_the_users_names(verdict):
    assert "result = sum(xs[:i])" in verdict(TOTAL.format(-1)).outcome.invariants


def test_an_invariant_that_only_the_samples_keep_proves_nothing(verdict):
    found = verdict(TOTAL.format(5_000), 3_000_000)
    assert (found.proof, found.outcome.open_goal) == ("unproved", "total xs = sum(xs)")
    assert "no invariant" in found.note


def test_the_guesses_are_not_believed(verdict, monkeypatch):
    monkeypatch.setattr(Guesser, "_holds", lambda *_: True)
    assert verdict(TOTAL.format(0), 3_000_000).proof == "unproved"


def test_a_law_is_proved_as_well_in_the_catalogue(laws_in, new_prover):
    law = laws_in("""
        def flip(xs): return flip(xs[1:]) + [-xs[0]] if xs else xs
        @law
        def subject(xs: list[int]): return flip(flip(xs)) == xs
    """)["subject"]
    for moved in (replace(law), replace(law, induct="xs")):
        moved.path = catalogue()[0].path
        assert new_prover(Citations(library=[*catalogue(), moved])).verdict(moved).proof == "proved"


FLIP = """
    def flip(xs): return flip(xs[1:]) + [-xs[0]] if xs else xs
"""


def test_an_open_case_has_a_line_for_each_hypothesis(verdict):
    found = verdict(f"""{FLIP}
    @law(uses=(), induct="xs")
    def subject(xs: list[int]): return flip(flip(xs)) == xs
    """)
    goal, *given = found.outcome.open_goal.splitlines()
    assert goal.startswith("flip (flip xs")
    assert given == ["given flip (flip xs) = xs"]


@pytest.mark.parametrize(
    ("given", "claim", "shown"),
    [
        ("xs: list[int]", "len([x for x in xs if x > 7]) < 900", "[x for x in xs if 7 < x]"),
        ("xs: list[int]", "sum(x * x for x in xs) != 10**9 + 7", "sum(x · x for x in xs)"),
        ("s: str", "s.count('q') < 900", "count('q')"),
        ("s: str", "len(s) < 900 or s.endswith('ab')", '"ab"'),
        (
            "m: Model, xs: tuple[int, ...]",
            "len(xs) < 900 or m.fmap(lambda x: x + 7, xs) == xs",
            "x + 7",
        ),
    ],
)
def test_an_open_case_reads_as_the_code_does(verdict, given, claim, shown):
    found = verdict(f"@law(uses=())\ndef subject({given}): return {claim}", 300_000)
    assert shown in found.outcome.open_goal


def test_a_lemma_that_would_close_it_is_printed_as_a_law(verdict, write, monkeypatch):
    monkeypatch.setattr(Discovery, "_lemma", lambda *_, **__: False)
    text = f"""{FLIP}
    @law
    def subject(xs: list[int]): return flip(flip(xs)) == xs
    """
    lemma = verdict(text, 3_000_000).outcome.missing_lemmas[0]
    (_, pasted) = load([str(write("pasted.py", text + lemma.replace("\n", "\n    ")))])
    assert pasted.name == "subject_lemma"
    assert check(pasted, None, PROFILES["quick"]).status == "holds"


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("xs[0] = 1", ["my_laws.py line 5: xs[0] = 1", "out = list(xs)"]),
        ("while len(xs) != 9: xs = xs + xs", ["my_laws.py line 5: while", "no measure"]),
        ("ys = {x: 1 for x in xs}", ["my_laws.py line 5", "keep the values in a list"]),
        ("ys = xs < [1]", ["my_laws.py line 5", "compare numbers"]),
    ],
)
def test_a_refusal_says_where_and_what_to_write(verdict, body, words):
    note = verdict(f"@law\ndef subject(xs: list[int]):\n    {body}\n    return xs == xs").note
    assert [each for each in words if each not in note] == []


@pytest.mark.parametrize(
    ("given", "body", "proof"),
    [
        ("", "max(map(int, 'a-b'.split('-') and [1])) == 1", "proved"),
        ("t: Turn, b: bool", "len('L R'.split()) == 2 or b", "proved"),
        ("t: Turn", "len('L R'.split()) == 2 and t == L", "unproved"),
        ("n: Annotated[Nat, UpTo(3)]", "n.bit_length() < 9", "unproved"),
        ("", "random.random() < 2", "unproved"),
        ("", "SEEN.append(1) is None", "unproved"),
        ("", "next(iter({'a', 'b'})) in 'ab'.split() * 0 + ['a', 'b']", "unproved"),
        ("m: Model", "'a'.split() == ['a'] and equal(m.lr, m.alts(L))", "unproved"),
    ],
)
def test_only_a_pure_law_with_few_inputs_is_proved_by_running(verdict, given, body, proof):
    head = "import random\nfrom typing import Annotated\nfrom laws import UpTo\nSEEN = []\n"
    found = verdict(f"{head}@law\ndef subject({given}): return {body}")
    assert (found.proof, "by running" in found.note) == (proof, proof == "proved")


@pytest.mark.slow
def test_a_goal_that_passes_a_model_function_by_name_is_shown_whole(verdict):
    text = """
        from model import A
        @law
        def subject(m: Model, n: Order):
            return equal(m.general_m((A,) * n), m.fmap(m.inv, m.dragon_i(n)))
        """
    found = verdict(text, ALLOWANCE // 10)
    assert found.proof == "proved" or "…" not in found.outcome.open_goal


def test_a_lemma_is_offered_only_if_it_passes_the_default_check(laws_in):
    beside = laws_in("@law\ndef subject(n: int): return n == n")["subject"]
    texts = [f"@law\ndef guess(xs: list[int]):\n    return len(xs) {x}\n" for x in ("< 40", ">= 0")]
    assert first_that_holds(texts, beside, None) == texts[1]
