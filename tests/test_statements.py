"""The catalogue states all it must, and its tests reach far enough to mean something."""

from itertools import product

import pytest

from laws import Model, Order
from laws._engine.checker.profiles import PROFILES
from laws._engine.checker.verdict import check
from laws._engine.inputs.variants import variants_of
from laws._engine.language.library import library as catalogue
from laws._engine.language.library import library_statements
from laws._engine.verdicts.citations import reasons_of
from laws.catalogue import duality
from laws.catalogue.beyond import sequence
from model import L, R, dragon_m

LAWS = {law.name: law for law in catalogue()}


def checked(name):
    return check(LAWS[name], Model(), PROFILES["default"])


def test_the_laws_name_exactly_the_statements():
    assert {name for law in catalogue() for name in law.states} == set(library_statements())


def test_each_clause_defines_a_function_of_the_model_or_of_python():
    assert {law.defines for law in catalogue()} - set(vars(Model())) == {None, "+", "take"}


@pytest.mark.parametrize(
    ("name", "premise", "size"),
    [
        ("interleave_append", "needed", 8),
        ("reverse_interleave", "needed", 12),
        ("interleave_mirror", "unneeded", 11),
        ("general_theorem", None, 8),
    ],
)
def test_the_audit_and_the_sizes_reached(name, premise, size):
    result = checked(name)
    assert result.premise == premise
    assert premise != "needed" or result.witness["xs"] == "()"
    assert result.exhaustive_size >= size


def test_laws_on_orders_reach_order_16():
    on_orders = [law.name for law in catalogue() if Order in law.parameters.values()]
    assert "main_theorem" in on_orders
    assert {checked(name).exhaustive_size for name in on_orders} == {16}


def test_calculations_have_the_papers_steps():
    names = ["calc_eq_1", "calc_eq_2_base", "calc_eq_2_step", "calc_eq_4_step"]
    assert [len(reasons_of(LAWS[name])) for name in names] == [7, 2, 3, 6]


def duality_cases(elements, values):
    """The triples of one carrier that the default run gives the finer theorem."""
    seen = []
    spy = type(duality.finer_duality)(
        lambda m, a, oplus, otimes, e: seen.append((a, oplus, otimes, e)) is None
    )
    spy.path = duality.finer_duality.path
    spy.function.__annotations__ = duality.finer_duality.parameters
    enumerated = check(spy, Model(), PROFILES["default"]).stages["enumerated"]
    return [
        c for c in seen[:enumerated] if (len(c[0]), len(c[1].rows)) == (elements, elements * values)
    ]


def test_two_by_two_tables_agree_44_times_of_512_and_all_of_those_associate():
    cases = duality_cases(2, 2)
    agreeing = [case for case in cases if duality.folds_agree(Model(), *case)]
    assert (len(cases), len(agreeing)) == (512, 44)
    assert all(duality.plain_conditions(a, (0, 1), *rest) for a, *rest in agreeing)


def test_generated_tables_of_three_values_show_that_the_finer_theorem_is_finer():
    agreeing = [case for case in duality_cases(1, 3) if duality.folds_agree(Model(), *case)]
    assert not all(duality.plain_conditions(a, (0, 1, 2), *rest) for a, *rest in agreeing)


def test_the_duality_laws_run_on_four_choices_of_carrier():
    assert len(variants_of(duality.second_duality.shapes, Model(), 16)) == 4


def test_the_search_for_squares_agrees_with_the_obvious_one():
    for word in (w for n in range(11) for w in product((L, R), repeat=n)):
        spans = ((i, n) for n in range(1, 6) for i in range(len(word) - 2 * n + 1))
        squares = {n for i, n in spans if word[i : i + n] == word[i + n : i + 2 * n]}
        assert sequence.square_lengths(word) == squares


def test_the_bounds_on_squares_and_palindromes_are_reached():
    assert sequence.square_lengths(dragon_m(8)) == {1, 3, 5}
    assert any(word == word[::-1] for word in sequence.factors(dragon_m(8), 13))
