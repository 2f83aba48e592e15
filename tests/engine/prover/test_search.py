"""The parts of the search, each through its own interface."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from laws._engine.language.library import load
from laws._engine.logic import identity_cache, terms
from laws._engine.logic.evaluation import Evaluator
from laws._engine.logic.terms import INT, ONE, TRUE, ZERO, Term, arithmetic, equals
from laws._engine.prover.efforts import SCREENING
from laws._engine.prover.instantiation.chaining import chained
from laws._engine.prover.instantiation.grounding import grounded
from laws._engine.prover.instantiation.triggers import SUCCESSOR, Premise, with_triggers
from laws._engine.prover.queries import Solver
from laws._engine.prover.schedule import SCHEDULE
from laws._engine.prover.search import Purpose, Row
from laws._engine.prover.simplification.normal_forms import settled
from laws._engine.prover.simplification.simplifier import Simplifier
from laws._engine.prover.strategies.rewriting import rewriting
from laws._engine.prover.theory.definitions import Theory
from laws._engine.prover.workers import Prover
from laws._engine.reader.formulas import Goal
from laws._engine.verdicts.citations import Citations

pytest.importorskip("z3")

X, Y, N = (terms.variable(name, INT, name, natural=name == "n") for name in "xyn")
NUMBERS = st.recursive(
    st.sampled_from([X, Y, N]) | st.integers(-3, 3).map(terms.number),
    lambda x: st.builds(arithmetic, st.sampled_from(["+", "-", "*", "max", "min"]), x, x),
    max_leaves=6,
)
TESTS = st.builds(arithmetic, st.sampled_from(["<", "<="]), NUMBERS, NUMBERS)


def f(x):
    return Term("f", (x,), INT)


def g(x):
    return Term("g", (x,), INT)


def fact(claim):
    whole = with_triggers(terms.forall([Y], claim))
    return Premise(whole, 3, whole, lemma="a lemma")


def simplifier(*rules):
    return Simplifier(Theory(Solver()), [Goal((Y,), *each) for each in rules])


@given(NUMBERS | TESTS | st.builds(equals, NUMBERS, NUMBERS), *[st.integers(-9, 9)] * 3)
def test_settling_a_term_keeps_its_value(term, x, y, n):
    values = (Evaluator(()).function(z, [X, Y, N], 9) for z in (term, terms.rebuilt(term, settled)))
    assert len({value(x, y, abs(n)) for value in values}) == 1


def test_equal_sums_settle_to_one_term():
    one = arithmetic("+", arithmetic("+", ONE, Y), X)
    other = arithmetic(
        "-", arithmetic("+", X, arithmetic("+", Y, terms.number(3))), terms.number(2)
    )
    assert terms.rebuilt(one, settled) == terms.rebuilt(other, settled)


def test_a_rule_rewrites_only_where_its_premise_is_known():
    simplify = simplifier((arithmetic("<=", ZERO, Y), equals(f(Y), g(Y))))
    assert (simplify(f(N)), simplify(f(X))) == (g(N), f(X))


def test_rules_that_go_round_in_a_circle_stop():
    simplify = simplifier((TRUE, equals(f(Y), g(Y))), (TRUE, equals(g(Y), f(Y))))
    assert simplify(f(X)) in (f(X), g(X))


def test_chaining_follows_one_fact_to_the_next():
    facts = [fact(equals(f(Y), g(Y))), fact(equals(g(Y), Y))]
    made = chained(equals(f(X), X), facts, lambda _: None)
    assert [x.formula for x in made] == [equals(f(X), g(X)), equals(g(X), X), SUCCESSOR.formula]


def test_chaining_stops_where_a_fact_feeds_itself():
    made = chained(equals(f(X), X), [fact(equals(f(Y), f(g(Y))))], lambda _: None)
    assert len(made) == 45 // 3 + 1


def test_grounding_uses_a_fact_where_only_rewriting_leads():
    simplify, lemma = simplifier((TRUE, equals(f(Y), g(arithmetic("+", Y, Y))))), equals(g(Y), Y)
    made = grounded(equals(f(X), X), [fact(lemma)], simplify, lambda _: None)
    twice = arithmetic("*", terms.number(2), X)
    assert [x.formula for x in made] == [equals(g(twice), twice), SUCCESSOR.formula]


def test_every_purpose_has_rows_and_every_row_a_reason():
    assert SCHEDULE.keys() == set(Purpose)
    assert all(row.why.endswith(".") and row.strategies for x in SCHEDULE.values() for row in x)


def test_a_row_is_all_that_a_new_strategy_needs(laws_in, monkeypatch):
    def mine(search, task, effort):
        return rewriting(search, task, effort)

    monkeypatch.setitem(SCHEDULE, Purpose.UNHINTED, [Row(SCREENING, [mine], "For this test.")])
    law = laws_in("@law\ndef subject(n: int): return n + n == 2 * n")["subject"]
    verdict = Prover(Citations([law])).verdict(law)
    assert verdict.proof == "proved"
    assert verdict.outcome.tally["unhinted: mine at screening"][:2] == [1, 1]


NAMED = """
    def balance({xs}, {bonus}):
        {total} = {best} = 0
        for {i} in range(len({xs})):
            {total} += {xs}[{i}] + {bonus}
            {best} = max({best}, {total} - {i})
        return {total}
    def flip({xs}): return flip({xs}[1:]) + [-{xs}[0]] if {xs} else {xs}
    @law
    def adds({xs}: list[int], {bonus}: int):
        return balance({xs}, {bonus}) == sum({xs}) + {bonus} * len({xs})
    @law
    def flips({xs}: list[int], {bonus}: int):
        return flip(flip({xs} + [{bonus}])) == {xs} + [{bonus}]
"""


@pytest.mark.slow
def test_the_names_of_variables_do_not_steer_the_search(write, new_prover):
    def tallies(file, names):
        text = NAMED.format(**dict(zip(("xs", "bonus", "total", "best", "i"), names, strict=True)))
        prover = new_prover(Citations(laws := load([str(write(file, text))])))
        assert all(prover.verdict(law).proof == "proved" for law in laws)
        return [prover.outcome(law).tally for law in laws]

    assert tallies("one.py", "abcd_") == tallies("other.py", ["zs", "y", "x_longer", "w", "i"])


def test_a_cache_by_identity_works_a_value_out_once_even_when_it_is_full(monkeypatch):
    monkeypatch.setattr(identity_cache, "_MOST_REMEMBERED", 2)
    asked = []
    size = identity_cache.cache_by_identity(lambda term: asked.append(term) or terms.size(term))
    assert [size(x) for _ in range(50) for x in (f(X), X, f(g(X)))] == [2, 1, 3] * 50
    assert asked == [f(X), X, f(g(X))]
