"""Every well-typed term prints, and each bound variable under a name of its own."""

import random

from laws._engine.language.library import library as catalogue
from laws._engine.logic import terms
from laws._engine.logic.printing import written
from laws._engine.logic.terms import BOOL, INT, Term, Unsupported
from laws._engine.prover.lemmas.built_in import LEMMAS
from laws._engine.reader.formulas import formula_of


def terms_of_the_catalogue():
    for law in (*catalogue(), *LEMMAS):
        try:
            formula = formula_of(law)
        except Unsupported:
            continue
        for whole in (formula.goal.claim, *(each.body for each in formula.definitions)):
            yield from (x for x in terms.subterms(whole) if x.op not in ("variables", "forall"))


def test_random_terms_made_of_every_operation_print():
    rng, by_type, by_op = random.Random(0), {}, {}
    for each in dict.fromkeys(terms_of_the_catalogue()):
        by_type.setdefault(each.type, []).append(each)
        by_op.setdefault(terms.signature(each), each)

    def grown(like, depth):
        return like.over(
            grown(rng.choice(by_type[x.type]), depth - 1) if depth and x.type in by_type else x
            for x in like.args
        )

    assert len(by_op) > 200
    for like in by_op.values():
        assert all(written(grown(like, depth), {}) for depth in (0, 1, 2, 3))
        # A function that is passed to another is shown by its name alone.
        assert not terms.is_function(like) or written(like.over(()), {})


def test_nested_variables_of_one_name_are_told_apart():
    outer, inner = (terms.variable("x", INT, mark) for mark in "ab")
    claim = terms.forall([outer], terms.forall([inner], Term("<", (outer, inner), BOOL)))
    assert written(claim, {}) == "∀ x. ∀ x1. x < x1"
