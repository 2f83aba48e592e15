"""Two ways to build a sequence are shown to agree by the paper's method, with no hints."""

import pytest

from laws._engine.language.library import load
from laws._engine.verdicts.citations import Citations
from tests.engine.places import ROOT

PAIRS = ROOT / "tests/bench/unhinted/constructions.py"
# One for each kind of lemma: a loop's state, strings, levels, tail calls, two steps back.
FEW = "dragon_in_loops dragon_of_letters zimin_words cantor period_doubling"


@pytest.mark.untraced
@pytest.mark.parametrize("name", FEW.split())
def test_two_constructions_agree(new_prover, name):
    [law] = (x for x in load([str(PAIRS)]) if x.name == name)
    assert new_prover(Citations([law])).verdict(law).proof == "proved"


def test_the_dragon_in_other_words_needs_no_lemma_of_the_paper(new_prover):
    [law] = (x for x in load([str(PAIRS)]) if x.name == "paper_folding")
    citations = Citations([law])
    verdict = new_prover(citations).verdict(law)
    assert (verdict.proof, set(verdict.uses) <= set(citations.list_lemmas)) == ("proved", True)
    assert any(x.startswith("woven state (xs ++ (z : ys)) = ") for x in verdict.outcome.lemmas)


@pytest.mark.untraced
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
    verdict = new_prover(Citations([law]), allowance=3_000_000).verdict(law)
    assert (verdict.proof, "cannot follow" in verdict.note) == (proof, False), verdict.note
