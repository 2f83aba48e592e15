"""Only the kernel says `proved`, and another solver can answer what it asked."""

import json
from collections import Counter
from dataclasses import replace

import pytest

from laws._engine.kernel import certificate
from laws._engine.language.errors import LibraryChanged
from laws._engine.logic import solver, terms
from laws._engine.logic.smtlib import Assertion
from laws._engine.prover.certificates.certifier import Certifier
from laws._engine.prover.strategies import counterexamples, structural_induction
from laws._engine.prover.workers import Prover
from laws._engine.verdicts.citations import Citations

pytest.importorskip("z3")

LAWS = """
    def total(xs): return xs[0] + total(xs[1:]) if xs else 0
    @law
    def adds(xs: list[int], ys: list[int]): return equal(total(xs + ys), total(xs) + total(ys))
    @law
    def nothing(xs: list[int]): return len(xs) < 10**6 or total(xs) == 0
"""


def verdict(law):
    return Prover(Citations([law]), allowance=3_000_000).verdict(law)


def test_a_search_that_leaves_out_a_case_proves_nothing(laws_in, monkeypatch):
    usual = structural_induction.structural_plan

    def careless(goal, variable):
        plan = usual(goal, variable)
        return plan._replace(cases=plan.cases[:1])

    monkeypatch.setattr(structural_induction, "structural_plan", careless)
    monkeypatch.setattr(counterexamples, "refutation", lambda *_: None)
    found = verdict(laws_in(LAWS)["nothing"])
    assert (found.proof, "the kernel rejects the proof" in found.note) == ("unproved", True)


def test_nor_does_one_that_assumes_its_goal(laws_in, monkeypatch):
    def assume(certifier, goal, *_):
        certifier._add(certificate.Citation(goal.claim), goal.claim)

    monkeypatch.setattr(Certifier, "theorem", assume)
    found = verdict(laws_in(LAWS)["adds"])
    assert (found.proof, "cannot trace its proof back" in found.note) == ("unproved", True)


def test_nor_one_that_proves_something_else(laws_in, monkeypatch):
    usual = Certifier.export

    def export(certifier, goal, lemmas):
        usual(certifier, replace(goal, conclusion=terms.TRUE), lemmas)

    monkeypatch.setattr(Certifier, "export", export)
    assert "cannot trace its proof back" in verdict(laws_in(LAWS)["adds"]).note


def test_a_z3_that_counts_its_work_otherwise(monkeypatch):
    monkeypatch.setattr(solver, "_work", lambda _: 0)
    with pytest.raises(LibraryChanged, match="z3-solver"):
        solver.Z3().ask([Assertion(terms.FALSE, 1)], solver.SolverLimits(1000, 10))


def test_a_refutation_is_remembered_with_all_that_it_needed():
    x = terms.variable("remembered", terms.BOOL)
    yes, no, idle = x, terms.negation(x), terms.variable("idle", terms.BOOL)
    asked = [Assertion(yes, 1), Assertion(no, 1, "a"), Assertion(idle, 1, "b")]
    z3, limits = solver.Z3(), solver.SolverLimits(10_000, 10)
    assert z3.ask(asked, limits).core == {"a"}
    assert frozenset({yes, no}) in solver._REFUTED
    assert not z3.refutes(asked[:1], limits)


def answer_of_cvc5(path):
    import cvc5

    other = cvc5.Solver(cvc5.TermManager())
    other.setOption("rlimit", "300000")
    other.setOption("incremental", "false")
    other.setOption("cbqi", "false")  # a search for conflicts that here only takes time
    other.setOption("decision", "internal")  # which answers more of them, and sooner
    parser = cvc5.InputParser(other)
    parser.setFileInput(cvc5.InputLanguage.SMT_LIB_2_6, str(path))
    while not (command := parser.nextCommand()).isNull():
        said = command.invoke(other, parser.getSymbolManager())
    return said.split()[0]


@pytest.mark.slow
def test_the_catalogue_is_proved_afresh_and_cvc5_agrees(command, tmp_path):
    outcome = command("prove", "--smtlib", "out")
    assert outcome.code == 0, outcome.text
    index = json.loads((tmp_path / "out/index.json").read_text("utf-8"))["obligations"]
    proved = {name for name, each in outcome.laws.items() if each["proof"] == "proved"}
    assert set(index) == proved
    assert len(proved) >= 186
    files = sorted((tmp_path / "out").glob("*.smt2"))
    assert {each.name for each in files} == {name for each in index.values() for name in each}
    pytest.importorskip("cvc5")
    said = Counter(map(answer_of_cvc5, files))
    assert set(said) <= {"unsat", "unknown"}
    assert said["unsat"] >= 0.98 * len(files), said


def test_the_index_is_by_law_and_other_files_stay(write, command, tmp_path):
    write("out/notes.txt", "mine", "")
    options = "--smtlib=out", "--profile=quick"
    for _ in range(2):
        assert command("prove", write("sums.py", LAWS), "-k", "adds", *options).code == 0
    index = json.loads((tmp_path / "out/index.json").read_text("utf-8"))["obligations"]
    assert "(check-sat)" in (tmp_path / "out" / index["adds"][0]).read_text("utf-8")
    assert (tmp_path / "out/notes.txt").read_text() == "mine"


@pytest.mark.parametrize(
    ("taken", "message"), [("out", "is a file"), ("out/index.json", "of something else")]
)
def test_a_folder_that_is_taken_is_refused(write, command, taken, message):
    mine = write(taken, "[]", "")
    outcome = command("prove", write("sums.py", LAWS), "--smtlib=out")
    assert (outcome.code, message in outcome.text, mine.read_text()) == (2, True, "[]")
