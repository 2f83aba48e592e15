"""`--model`: right implementations pass in any form, and wrong ones break their own clauses."""

from dataclasses import replace
from enum import Enum

import numpy
import pytest

from laws import Model
from laws._dragon.adapters import BadResult, adapt
from laws._dragon.implementation import implementation
from laws._engine.checker.profiles import PROFILES
from laws._engine.checker.verdict import check
from laws._engine.language.errors import UsageError
from laws._engine.language.library import library as catalogue
from model import L

IMPORTS = "import enum, itertools, numpy, model\nfrom model import L, R\n"
Side = Enum("Side", "L R")
CLAUSES = [law for law in catalogue() if law.defines]


@pytest.fixture
def loaded(write):
    return lambda text: implementation(str(write("mine.py", text, IMPORTS)))


def failures(laws, model, profile):
    results = (check(law, model, profile) for law in laws if Model in law.parameters.values())
    return [each for each in results if each.status != "holds"]


def wrapping(names, expression):
    """Source that returns each of these functions' results in another form."""
    return "\n".join(
        f"def {name}(*args):\n    result = model.{name}(*args)\n    return {expression}"
        for name in names.split()
    )


CURVES = "dragon_m dragon_i general_m general_i mirror_step interleave_step"
RIGHT = {
    "lists": wrapping(f"{CURVES} reverse interleave path", "list(result)"),
    "strings": wrapping(f"{CURVES} interleave inv", "''.join(result)"),
    "arrays": wrapping(f"{CURVES} reverse interleave path", "numpy.array(result)"),
    "generators": wrapping(f"{CURVES} reverse interleave path fmap alts", "(x for x in result)"),
    "scalars": wrapping("length odd", "numpy.int64(result)"),
    "own enum": "Side = enum.Enum('Side', 'L R')\n" + wrapping(CURVES, "[Side[t] for t in result]"),
    "folds": wrapping("foldr foldl fold_n", "result"),
    "streams": """
        lr = itertools.cycle("LR")
        def rl():
            return itertools.cycle("RL")
        dragon = model.Stream(lambda: model.dragon)
        fmap = lambda f, xs: map(f, xs)
        def interleave_streams(xs, ys):
            xs, ys = iter(xs), iter(ys)
            while True:
                yield next(xs)
                xs, ys = ys, xs
    """,
}


@pytest.fixture(scope="module")
def bearing_on():
    """The laws that look at any of some parts of the model. No other could tell them replaced."""

    class Watched(Model):
        def __getattribute__(self, name):
            seen.add(name)
            return super().__getattribute__(name)

    looks = {}
    for law in catalogue():
        looks[law] = seen = set()
        assert failures([law], Watched(), PROFILES["quick"]) == []
    return lambda names: [law for law in looks if looks[law].intersection(names)]


@pytest.mark.xdist_group("forms")
@pytest.mark.parametrize("form", RIGHT)
@pytest.mark.slow
def test_what_people_really_return_is_accepted(loaded, bearing_on, form):
    used = loaded(RIGHT[form])
    laws = bearing_on(used.replaced)
    assert {law.defines for law in laws} >= set(used.replaced)
    assert failures(laws, used.model, PROFILES["quick"]) == []


@pytest.mark.slow
def test_the_shipped_example_passes_the_laws_about_dragons_in_full(command):
    """The test of the docs has it pass all the others, with the quick profile."""
    outcome = command("check", "--model", "laws.examples.closed_form", "-k", "dragon or general")
    assert (outcome.code, set(outcome.statuses.values())) == (0, {"holds"})
    assert "Replaced in the model: dragon_m, dragon_i, general_m, general_i, dragon" in outcome.text


WRONG = [
    (wrapping("dragon_m dragon_i", "model.fmap(model.inv, result)"), "dragon_m_next"),
    ("general_m = general_i = lambda rs: model.general_m(rs[::-1])", "general_m_is_foldr"),
    ("reverse = lambda xs: xs if len(xs) > 5000 else xs[::-1]", "reverse_cons"),
    ("length = lambda xs: min(len(xs), 4096)", "length_cons"),
    ("dragon_i = lambda n: model.dragon_i(min(n, 15))", "dragon_i_next"),
    ("general_i = lambda rs: model.general_i(rs[:15])", "general_i_is_foldl"),
    (wrapping("interleave", "result if len(args[1]) % 2 else result[:-1]"), "interleave_nil"),
    (wrapping("mirror_step", "result if len(args[1]) != 100 else ()"), "mirror_step_clockwise"),
    ("foldl = lambda f, e, xs: model.foldl(f, e, xs[:1000])", "foldl_cons"),
    ("rl = lambda: itertools.chain('RL' * 5000, itertools.repeat('R'))", "rl_alternates"),
    (
        "interleave = lambda s, xs: model.interleave(s, [x if x in 'LR' else L for x in xs])",
        "interleave_cons",
    ),
]


@pytest.mark.parametrize(("text", "clause"), WRONG)
@pytest.mark.slow
def test_a_wrong_implementation_breaks_its_own_clause(loaded, text, clause):
    used = loaded(text)
    own = [law for law in CLAUSES if law.defines in used.replaced]
    broken = failures(own, used.model, replace(PROFILES["default"], budget=500))
    assert (clause, "refuted") in [(each.name, each.status) for each in broken]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("dragon_m = lambda n: [1] * (2**n - 1)", "from dragon_m: 1 is not a turn"),
        ("dragon_m = lambda n: None", "from dragon_m: None is not a list"),
        ("dragon_m = lambda n: itertools.repeat(L)", "goes on past"),
        ("odd = lambda n: 'yes'", "'yes' is not a bool"),
        ("fmap = lambda f, xs: [f(x) for x in xs]", "read an endless stream to its end"),
        ("lr = 'LRLR'", "must be endless"),
        ("lr = iter('LRLR')", "must be endless"),
    ],
)
def test_a_result_of_the_wrong_kind_is_an_error_that_says_so(loaded, text, message):
    used = loaded(text)
    own = [law for law in CLAUSES if law.defines in used.replaced]
    first = failures(own, used.model, PROFILES["quick"])[0]
    assert first.status == "error"
    assert message in "\n".join(first.explanation)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("def dragonM(n): pass", r"replaces nothing.*dragonM \(did you mean dragon_m\?\)"),
        ("from model import *\nfrom os import path", "replaces nothing"),
        ("def dragon(n): pass", "the curve of one order is dragon_m or dragon_i"),
        ("lr = 3", "lr must be an endless iterable"),
        ("inv = {L: R, R: L}", "inv must be a function, not dict"),
        ("import no_such_module", "mine.py:3: ModuleNotFoundError"),
    ],
)
def test_an_unusable_module_is_refused(loaded, text, message):
    with pytest.raises(UsageError, match=message):
        loaded(text)


@pytest.mark.parametrize(
    ("name", "message"), [("gone.py", "no such file"), ("no.such", "No module named 'no'")]
)
def test_a_missing_module_is_refused(write, name, message):
    with pytest.raises(UsageError, match=message):
        implementation(name)


@pytest.mark.parametrize(
    ("name", "result", "adapted"),
    [
        ("length", numpy.int64(2), 2),
        ("reverse", numpy.array([[1], [2]]), ((1,), (2,))),
        ("reverse", iter([Side.L, 3]), (L, 3)),
        ("path", [1j, (0.9999999, 2)], ((0, 1), (1, 2))),
    ],
)
def test_a_result_is_put_in_the_models_form(name, result, adapted):
    assert repr(adapt(name, lambda xs: result)(())) == repr(adapted)


@pytest.mark.parametrize(
    ("name", "result", "message"),
    [("length", 2.0, "is not an integer"), ("path", ["abc"], "is not a vertex")],
)
def test_or_is_refused(name, result, message):
    with pytest.raises(BadResult, match=message):
        adapt(name, lambda xs: result)(())


def test_a_call_that_ran_out_of_time_is_not_waited_for_again(monkeypatch):
    monkeypatch.setattr("laws._dragon.adapters._HUNG_AFTER", -1)
    odd = adapt("odd", lambda n: pytest.fail("Timeout") if n == 3 else n % 2)
    with pytest.raises(pytest.fail.Exception):
        odd(3)
    with pytest.raises(TimeoutError, match="already ran out of time"):
        odd(3)
    assert odd(5)


def test_the_report_leads_with_the_clause_that_broke(write, command):
    text = "reverse = lambda xs: xs\ndragon_m = lambda n: model.dragon_m(n)\nfoldL = model.foldl"
    write("model.py", text, IMPORTS)
    write("laws.py", "raise SystemExit('the wrong laws.py was imported')")
    outcome = command("check", "--model", "model.py", "--profile", "quick")
    headlines = [line for line in outcome.text.splitlines() if line.endswith(" is refuted")]
    assert outcome.code == 1
    assert headlines == ["reverse_cons is refuted", "dragon_m_next is refuted"]
    assert "Not used: foldL (did you mean foldl?)" in outcome.text
    assert "Failing as well: " in outcome.text
    assert list(outcome.statuses.values()).count("refuted") > 15
    assert outcome.report["replaced"] == ["reverse", "dragon_m"]
