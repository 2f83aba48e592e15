"""Two ways to build a sequence are shown to agree by the paper's method, with no hints."""

import textwrap

import pytest

from laws._engine.language.library import load
from laws._engine.prover.queries import OutOfWork, Solver
from laws._engine.prover.simplification import case_splitting
from laws._engine.prover.strategies import counterexamples
from laws._engine.verdicts.citations import Citations
from tests.engine.paths import ROOT

SETS = ROOT / "tests/bench/unhinted"
PAIRS = SETS / "constructions.py"
# One for each kind of lemma: a loop's state, strings, levels, tail calls, two steps back.
FEW = "dragon_in_loops dragon_of_letters zimin_words cantor period_doubling"


def law_in(path, name):
    [law] = (x for x in load([str(path)]) if x.name == name)
    return law


@pytest.mark.parametrize("name", FEW.split())
def test_two_constructions_agree(new_prover, name):
    law = law_in(PAIRS, name)
    assert new_prover(Citations([law])).verdict(law).proof == "proved"


def winners(verdict):
    rows = (name for name, (_, wins, _) in verdict.outcome.tally.items() if wins)
    return {name.split()[1] for name in rows if name.startswith("unhinted:")}


@pytest.mark.parametrize(
    ("file", "name", "strategy"),
    [
        ("unseen_pairs", "ternary_digit_sums", "closed_form"),
        ("unseen_pairs", "last_row_of_hadamard", "closed_form"),
        ("unseen_pairs", "sums_of_subsets", "two_folds"),
        ("unseen_pairs", "cantor_dust", "two_constructions"),
        ("unseen_pairs", "dragon_by_a_generator", "two_constructions"),
        ("unseen_lists", "differences_telescope", "loop_restatement"),
        ("sorts", "merge_sort_keeps_the_sum", "loop_restatement"),
        ("sorts", "quicksort_sorts", "generalisation"),
    ],
)
def test_each_strategy_proves_a_law_of_its_kind(new_prover, file, name, strategy):
    law = law_in(SETS / f"{file}.py", name)
    verdict = new_prover(Citations([law])).verdict(law)
    assert (verdict.proof, strategy in winners(verdict)) == ("proved", True)


# Each goes wrong only for values that no test reaches, so that every guess passes its tests.
@pytest.mark.parametrize(
    ("file", "name", "right", "wrong"),
    [
        ("unseen_pairs", "ternary_digit_sums", "if i > 0 else 0", "if 0 < i != 3**30 else 0"),
        ("unseen_pairs", "sums_of_subsets", "[s + w for", "[s + w + (s == w * w + 7**30) for"),
        ("sorts", "merge_sort_keeps_the_sum", "append(ys[j])", "append(ys[j] + (j == 7**30))"),
        ("sorts", "quicksort_sorts", "if x < xs[0]]", "if x < xs[0] or x == xs[0] + 7**30]"),
    ],
)
def test_no_strategy_proves_a_near_miss(write, new_prover, monkeypatch, file, name, right, wrong):
    monkeypatch.setattr(counterexamples, "refutation", lambda *_: None)
    text = (SETS / f"{file}.py").read_text("utf-8")
    assert right in text
    path = write("mine.py", text.replace(right, wrong), imports="")
    law = law_in(path, name)
    verdict = new_prover(Citations([law]), allowance=6_000_000).verdict(law)
    assert (verdict.proof, "cannot follow" in verdict.note) == ("unproved", False), verdict.note


def test_a_recursion_that_calls_a_loop_is_proved_from_a_lemma_about_the_loop(laws_in, new_prover):
    text = (SETS / "sorts.py").read_text("utf-8") + textwrap.dedent("""
        @law
        def merging(xs: list[int], ys: list[int]): return len(merge(xs, ys)) == len(xs) + len(ys)
        @law(uses=merging)
        def mine(xs: list[int]): return equal(len(merge_sort(xs)), len(xs))
    """)
    laws = laws_in(text)
    verdict = new_prover(Citations([laws["merging"], laws["mine"]])).verdict(laws["mine"])
    _, wins, _ = verdict.outcome.tally["hinted: induction_by_lemmas at with the library"]
    assert (verdict.proof, wins > 0) == ("proved", True)


def test_a_strategy_that_overspends_leaves_the_rest_of_the_work_to_others():
    solver = Solver(allowance=10)
    with solver.giving_up_after(3):
        solver.spend(4)
        pytest.fail("it has gone on")
    assert solver.allowance == 6
    with pytest.raises(OutOfWork), solver.giving_up_after(100):
        solver.spend(7)


def test_a_case_whose_calls_are_too_many_is_given_up(new_prover, monkeypatch):
    law = law_in(SETS / "sorts.py", "quicksort_sorts")
    monkeypatch.setattr(case_splitting, "MOST_SYMBOLS", 0)
    verdict = new_prover(Citations([law]), allowance=6_000_000).verdict(law)
    tries, wins, _ = verdict.outcome.tally["effort: by cases"]
    assert (tries > 0, wins) == (True, 0)


def test_the_dragon_in_other_words_needs_no_lemma_of_the_paper(new_prover):
    law = law_in(PAIRS, "paper_folding")
    citations = Citations([law])
    verdict = new_prover(citations).verdict(law)
    assert (verdict.proof, set(verdict.uses) <= set(citations.list_lemmas)) == ("proved", True)
    assert any(x.startswith("woven state (xs ++ (z : ys)) = ") for x in verdict.outcome.lemmas)


def test_a_pair_that_parts_only_at_a_high_order_is_not_proved(laws_in, new_prover):
    law = laws_in("""
        from typing import Annotated
        from laws import UpTo
        def copied(n): return copied(n - 1) + [c + 1 for c in copied(n - 1)] if n else [0]
        def split(n):
            return [d for c in split(n - 1) for d in (c, c + 1 + (c == 41))] if n else [0]
        @law
        def agree(n: Annotated[Nat, UpTo(6)]): return equal(copied(n), split(n))
    """)["agree"]
    assert new_prover(Citations([law]), allowance=3_000_000).verdict(law).proof == "unproved"


@pytest.mark.parametrize(
    ("claim", "proof"),
    [
        ("len(runs(xs)) <= len(xs)", "proved"),
        ("len(runs(xs)) <= 1 or len(xs) < 413", "unproved"),
        ("len(doubled(xs)) >= len(xs)", "proved"),
        ("len(doubled(xs)) == len(xs) or len(xs) < 413", "unproved"),
    ],
)
def test_a_list_that_starts_empty_takes_its_type_from_later(laws_in, new_prover, claim, proof):
    law = laws_in(f"""
        def runs(xs):
            out = []
            for x in xs:
                if not out or out[-1][0] != x:
                    out.append((x, 1))
            return out
        def doubled(xs):
            return [not b for b in doubled(xs[1:])] + [True] + doubled(xs[1:]) if xs else []
        @law
        def mine(xs: list[int]): return {claim}
    """)["mine"]
    verdict = new_prover(Citations([law]), allowance=6_000_000).verdict(law)
    assert (verdict.proof, "cannot follow" in verdict.note) == (proof, False), verdict.note
