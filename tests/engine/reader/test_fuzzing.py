"""A short, seeded run of the fuzzer, and the checks that its grammar keeps up with the reader."""

import ast
import random
import re
from collections import Counter
from pathlib import Path

import pytest

from laws._engine import reader
from laws._engine.logic.terms import Unsupported
from laws._engine.reader import built_ins, operators, prelude
from laws._engine.reader.formulas import formula_of
from tests.fuzz import grammar
from tests.fuzz.__main__ import of_classes, outcomes_of
from tests.fuzz.comparison import compare, is_finding, laws_about

# The law about each function compares lists of its results, which a class's own `==` forbids.
FOLLOWED = [
    *(
        f"return ({x}){'.hour' * (kind == 'K')}"
        for kind, each in grammar.FORMS.items()
        for x in each
    ),
    *grammar.STATEMENTS,
]


def functions_of(forms):
    """Return a function for each form, with a plain value in each of its holes."""

    def plainly(form):
        return re.sub("<([A-Z])>", lambda hole: grammar.LEAVES[hole[1]][0], form)

    bodies = ([plainly(x), *["return n + 3 * k"] * (not x.startswith("return"))] for x in forms)
    return {f"f{n}": grammar.defined(f"f{n}", body) for n, body in enumerate(bodies)}


def refusals(forms, folder):
    found = {}
    for form, law in zip(forms, laws_about(functions_of(forms), folder), strict=True):
        try:
            formula_of(law)
        except Unsupported as refusal:
            found[form] = str(refusal)
    return found


def findings(functions, folder):
    outcomes = compare(functions, folder)
    pairs = zip(functions.values(), outcomes, strict=True)
    found = [(text, x) for text, each in pairs for x in each if is_finding(x)]
    return found, sum(outcomes, Counter())


@pytest.fixture
def folder(write, tmp_path):
    return tmp_path


def test_every_form_is_followed_and_together_they_use_every_built_in(folder, monkeypatch):
    used, read = set(), built_ins.BuiltIn.read

    def noting(known, *arguments):
        used.add(known)
        return read(known, *arguments)

    monkeypatch.setattr(built_ins.BuiltIn, "read", noting)
    assert refusals(FOLLOWED, folder) == {}
    assert [each.function for each in built_ins.TABLE if each not in used] == []


def test_the_grammar_has_every_kind_of_syntax_that_the_reader_names():
    sources = (path.read_text("utf-8") for path in Path(reader.__file__).parent.glob("*.py"))
    named = {name for text in sources for name in re.findall(r"\bast\.([A-Z]\w+)", text)}
    texts = functions_of([*FOLLOWED, *grammar.NEAR_MISSES]).values()
    written = {type(node).__name__ for text in texts for node in ast.walk(ast.parse(text))}
    assert named - written == {"AST"}


def test_every_near_miss_is_refused(folder):
    refused = refusals(grammar.NEAR_MISSES, folder)
    assert [each for each in grammar.NEAR_MISSES if each not in refused] == []
    assert [each for each in refused.values() if "this law (" in each] == []


@pytest.mark.slow
@pytest.mark.parametrize("seed", [0, 1])
def test_random_programs_are_read_as_python_runs_them(folder, seed):
    rng = random.Random(seed)
    made = {f"f{n}": grammar.function(f"f{n}", rng, careless=True) for n in range(40)}
    found, totals = findings(made, folder)
    assert found == []
    assert min(totals[each] for each in ("refused", "same value", "both raise")) > 0


def test_the_fuzzer_sees_a_wrong_value_and_a_missed_exception(folder, monkeypatch):
    monkeypatch.setattr(prelude, "least", prelude.greatest)
    monkeypatch.setattr(operators, "_times", lambda run, _, n: run.integer(n))
    found, _ = findings(functions_of(["return min(<T>)", "return <L>[:0] * <I>"]), folder)
    assert [outcome.split()[:2] for _, outcome in found] == [
        ["PYTHON", "GIVES"],
        ["ONLY", "PYTHON"],
    ]


def class_findings(folder, seed, batches):
    rng = random.Random(seed)
    found = [x for _ in range(batches) for x in outcomes_of(of_classes(rng), folder)]
    totals = sum((outcomes for _, outcomes in found), Counter())
    return [text for text, outcomes in found if any(map(is_finding, outcomes))], totals


def test_random_classes_are_refused_or_read_as_python_runs_them(folder):
    found, totals = class_findings(folder, 0, 2)
    assert found == []
    assert min(totals[each] for each in ("refused", "same value", "both raise")) > 0


def test_the_fuzzer_sees_a_class_that_should_have_been_refused(folder, monkeypatch):
    monkeypatch.setattr("laws._engine.logic.datatypes.oddity", lambda _: None)
    assert any(class_findings(folder, seed, 1)[0] for seed in range(30))
