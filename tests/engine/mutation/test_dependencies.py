"""What rests on each lemma, and which citations a proof can do without."""

import pytest

from laws._engine.mutation.dependencies import dependencies
from laws._engine.verdicts.citations import Citations

pytest.importorskip("z3")


def test_a_citation_that_the_proof_can_do_without_is_named(laws_in, new_prover):
    laws = laws_in("""
        def total(xs): return xs[0] + total(xs[1:]) if xs else 0
        @law(uses=(), induct="xs")
        def adds(xs: list[int], ys: list[int]): return total(xs + ys) == total(xs) + total(ys)
        @law(uses=())
        def doubles(n: int): return n + n == 2 * n
        @law(uses=("adds", "doubles"))
        def commutes(xs: list[int], ys: list[int]): return total(xs + ys) == total(ys + xs)
    """).values()
    found = dependencies(list(laws), new_prover(Citations(laws)))
    assert found.unneeded == {"commutes": ["doubles"]}
    assert found.used_by["adds"] == found.used_by["doubles"] == ["commutes"]
