"""What a law adds, which lemmas could go, and what the measured code may say."""

import ast
import re
from dataclasses import replace

from laws._engine.checker.result import Result
from laws._engine.language.library import library as catalogue
from laws._engine.language.sources import sources_of
from laws._engine.mutation.contributions import advice_on_lemmas
from laws._engine.mutation.dependencies import Dependencies
from laws._engine.mutation.matrix import MutantResult
from laws._engine.mutation.mutants import Mutant, mutants
from laws._engine.mutation.report import Report
from laws._engine.reports import coverage
from tests.engine.paths import MODEL

MUTANT = Mutant("inv", "L for R", 1, "return R", 'return "L"', "", MODEL)
NOISY = """
    import logging
    def sign(n: int) -> int:
        logging.getLogger("m").warning("the sign of %d", n + 1)
        print("sign", n - 1)
        if n < 0:
            return -1
        return 1
"""


def test_the_verdict_comes_first_and_each_law_says_what_it_adds(write, command):
    write("noisy.py", NOISY, imports="")
    write(
        "my_laws.py",
        """
        from noisy import sign
        @law
        def below(n: Nat): return equal(sign(-1 - n), -1)
        @law
        def above(n: Nat): return equal(sign(n), 1)
        @law
        def idle(n: Nat): return n >= 0
        """,
    )
    outcome = command("coverage", "my_laws.py", "--source=noisy.py")
    assert outcome.text.split("\r")[-1].startswith("Nothing falls short.")
    assert "the sign of" not in outcome.text
    assert re.findall("no mutant or line of .*", outcome.text)[0].endswith(": idle")
    assert "of sign; alone runs noisy.py line 6" in outcome.text
    for name, law in outcome.laws.items():
        alone = [n for n, x in enumerate(outcome.report["mutants"]) if [*x["killed_by"]] == [name]]
        assert (law["kills_alone"], bool(alone)) == (alone, name != "idle")


def test_calls_that_print_or_log_are_not_mutated(write):
    [source] = sources_of([str(write("noisy.py", NOISY, imports=""))]).taken
    assert {each.line for each in mutants(source)} == {5, 6, 7}


def test_lemmas_are_told_apart_by_whether_they_can_go():
    laws = {law.name: law for law in catalogue()}
    laws["main_theorem"] = replace(laws["main_theorem"], states=())
    helpers = (x.name for x in laws.values() if x.path.name == "walks.py" and not x.states)
    idle, killing = next(helpers), next(helpers)
    unused = [idle, killing, "length_map", "reverse_map", "inv_involution", "main_theorem"]
    graph = Dependencies(unneeded={"a": ["b", "c"]}, unused=unused, needed={"length_map"})
    results = [*map(Result.blank, laws.values())]
    matrix = [MutantResult(MUTANT, {killing: "refuted"})]
    report = Report([*laws.values()], results, {}, [], (), graph, matrix)
    assert [(each.verdict, each.names) for each in advice_on_lemmas(report)] == [
        ("could go", [idle]),
        ("could go", ["b or c in a"]),
        *(("keep", [name]) for name in ("length_map", "inv_involution")),
        *(("keep", [name]) for name in ("reverse_map", killing, "main_theorem")),
    ]


def test_a_survivor_in_the_model_comes_with_the_line_that_excuses_it():
    report = Report(catalogue(), [], {}, [MODEL])
    *_, where, line = coverage.telling(report, MutantResult(MUTANT, compared=True))
    assert where.endswith("laws/catalogue/excuses.py:")
    assert ast.literal_eval(ast.parse(line.strip()).body[0].value.keywords[0].value) == (
        "return R",
        'return "L"',
    )
