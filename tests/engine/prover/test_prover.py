"""The prover closes what it must, and never a falsehood."""

import os
import re
from dataclasses import replace

import pytest

from laws._engine import prover as stages
from laws._engine.checker.result import Result
from laws._engine.language.library import library as catalogue
from laws._engine.language.library import library_statements, load
from laws._engine.logic import terms
from laws._engine.prover.efforts import MATCHING
from laws._engine.prover.explanations.losses import Loss
from laws._engine.prover.instantiation.triggers import facts_of
from laws._engine.prover.queries import Solver
from laws._engine.prover.results import Proofs
from laws._engine.prover.workers import Prover
from laws._engine.reader.formulas import formula_of, is_axiom
from laws._engine.reports.proofs import report
from laws._engine.verdicts.citations import Citations, must_be_proved
from tests.engine.paths import SAMPLES

pytest.importorskip("z3")


EVERYDAY = load([str(SAMPLES / name) for name in ("everyday.py", "programs.py")])
TRAPS = load([str(SAMPLES / "traps.py")])
LAWS = {law.name: law for law in catalogue()}
BRIEFLY = 600_000  # of Z3's work, where a proof is not expected


def by_name(law):
    return law.name


@pytest.fixture(scope="module")
def prover(new_prover):
    return new_prover(Citations(EVERYDAY))


@pytest.fixture(scope="module")
def doubter():
    """It is told of no failing test, so it must refuse false laws unaided."""
    return Prover(Citations(TRAPS), allowance=BRIEFLY)


@pytest.fixture
def verdict_with(new_prover):
    """The verdict on one law, in a catalogue where a law has been edited."""

    def verdict(name, changed, **changes):
        library = {**LAWS, changed: replace(LAWS[changed], **changes)}
        return new_prover(Citations(library=list(library.values()))).verdict(library[name])

    return verdict


def test_every_required_statement_must_be_proved():
    required = [law for law in catalogue() if must_be_proved(law)]
    sections = ("Lemmas and theorems", "Calculations")
    wanted = {name for name, each in library_statements().items() if each.section in sections}
    assert {name for law in required for name in law.states} >= {*wanted, "eq-5-unconditional"}
    assert LAWS["star_assoc"] in required


def test_the_general_theorem_comes_from_the_duality_theorem(prover):
    assert not prover.outcome(LAWS["general_theorem"], LAWS["finer_duality_if"]).closed


# Between them, these few take most of the prover's ways. The benchmark proves all the samples.
FEW = """swapping_keeps_the_value running_sums_keep_the_length a_loop_finds_the_maximum
    some_turn_inverts an_instance_of_another_law interleave_is_never_empty reverse_thrice"""


@pytest.mark.parametrize("name", FEW.split())
def test_everyday_facts_need_no_hints(prover, name):
    assert prover.verdict(next(law for law in EVERYDAY if law.name == name)).proof == "proved"


@pytest.mark.parametrize("law", TRAPS, ids=by_name)
@pytest.mark.slow
def test_no_falsehood_is_proved(doubter, law):
    assert doubter.verdict(law).proof == "unproved"


@pytest.mark.slow
def test_that_fails_once_nothing_is_held_to_be_safe(doubter, monkeypatch):
    monkeypatch.setattr("laws._engine.reader.state.State.demand", lambda *_: None)
    monkeypatch.setattr("laws._engine.prover.misread_call", lambda _: None)
    assert any(doubter.verdict(replace(law)).proof == "proved" for law in TRAPS)


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("false_when_long", "within the work allowed"),
        ("is_test", "Z3 found a counterexample"),
        ("try_statement", "traps.py line 101: try:)"),
        ("streams_by_identity", "stream"),
        ("assumed_falsehood", "its induction hypothesis plainly_false is unproved"),
        ("cites_a_falsehood", "it rests on plainly_false"),
    ],
)
def test_an_unproved_law_says_why(doubter, name, reason):
    assert reason in doubter.verdict(next(law for law in TRAPS if law.name == name)).note


@pytest.mark.parametrize(
    ("body", "reason"),
    [
        ("return endless(xs) == xs", "recursion"),
        ("return doubled(doubled(doubled(doubled(xs)))) == xs", "so large a value"),
        (
            "f = lambda a: busy(a, lambda b: busy(b, lambda c: busy(c, same)))\n"
            "    return busy(xs, lambda y: busy(y, lambda z: busy(z, f))) == xs",
            "so long a computation",
        ),
        ("return made(xs) == xs", "whose source cannot be found"),
        ("return (lambda *a: True)(xs)", "*args"),
        ("return same(**xs)", "a call with **"),
        ("return same(xs, xs) == xs", "each parameter exactly once"),
        ("a, b = xs, xs, xs\n    return True", "Z3 found a counterexample"),
        ("xs = later\n    later = xs\n    return True", "no value yet"),
        ("ys = xs", "returns nothing"),
        ("return all(ys == xs for ys in lists(xs, 2))", "other than a Carrier"),
        ("return unset(xs)", "no value yet"),
        ("return xs.__class__ == tuple", "attribute"),
        ("return {xs: 1} != {}", "cannot follow"),
        ("return not calculation(xs, by(), xs)", "not the law's whole result"),
        ("return calculation(xs, xs)", "do not alternate"),
        ("return calculation(xs, by(xs), xs)", "a reason that is computed"),
        ("return m.fmap(lambda t: all(u == t for u in Turn), xs) == ()", "a quantifier inside"),
    ],
)
@pytest.mark.slow
def test_other_python_is_refused(laws_in, body, reason):
    helpers = (
        "made = eval('lambda xs: xs')\n"
        "from laws import lists\n"
        "def maker():\n    return lambda xs: never\n    never = 1\nunset = maker()\n"
        "def same(xs): return xs\n"
        "def endless(xs): return endless(xs)\n"
        "def doubled(xs): return xs + xs + xs + xs + xs + xs + xs + xs\n"
        "def busy(xs, f): return f(f(f(f(f(f(f(f(f(f(xs))))))))))\n"
    )
    law = laws_in(f"{helpers}@law\ndef subject(m: Model, xs: Curve):\n    {body}\n")["subject"]
    verdict = Prover(Citations([law]), allowance=BRIEFLY).verdict(law)
    assert verdict.proof == "unproved"
    assert reason in verdict.note


@pytest.mark.parametrize(
    ("decorator", "reason"),
    [
        ("functools.cache", "wrapped in an object"),
        ("(lambda f: functools.wraps(f)(lambda k: f(k + 1)))", "changes its parameters"),
    ],
)
def test_a_decorator_cannot_hide_what_a_law_does(laws_in, decorator, reason):
    text = f"import functools\n@law\n@{decorator}\ndef subject(n: Nat): return n >= 0"
    law = laws_in(text)["subject"]
    assert reason in Prover(Citations([law])).verdict(law).note


def test_a_file_that_changed_after_it_was_loaded_is_not_trusted(laws_in, write):
    law = laws_in("@law\ndef subject(n: Nat): return n < 10000000")["subject"]
    write("my_laws.py", "@law\ndef subject(n: Nat): return n >= 0")
    assert "whose source cannot be found" in Prover(Citations([law])).verdict(law).note


@pytest.mark.slow
class TestTheAxioms:
    @staticmethod
    def prove_false(*extra):
        """E-matching needs terms to work on, so every law of the catalogue lends its own."""
        axioms = [law for law in catalogue() if is_axiom(law) and law.defines != "path"]
        stated = (formula_of(law).goal for law in (*axioms, *extra))
        facts = [fact for goal in stated for fact in facts_of(goal, clause=True)]
        for law in catalogue():
            if must_be_proved(law) and not formula_of(law).definitions:
                mention = terms.Term("mention", (formula_of(law).goal.conclusion,), terms.BOOL)
                yield Solver(clauses=facts).follows(terms.FALSE, [mention], MATCHING)

    def test_do_not_prove_false(self):
        assert not any(self.prove_false())

    def test_would_with_one_wrong_clause(self, laws_in):
        wrong = laws_in("""
            @law
            def wrong(m: Model, x: Turn, xs: Curve):
                return equal(m.length((x, *xs)), m.length(xs))
        """)
        assert any(self.prove_false(wrong["wrong"]))

    def test_do_not_include_a_clause_that_fails_its_tests(self):
        doubting = Prover(Citations(), failing=[LAWS["reverse_cons"]])
        assert doubting.verdict(LAWS["reverse_cons"]).proof == "unproved"
        assert doubting.verdict(LAWS["reverse_length"]).proof == "unproved"


@pytest.mark.parametrize(
    "name", ["reverse_length", "interleave_mirror", "main_theorem", "finer_duality", "times_assoc"]
)
@pytest.mark.slow
def test_a_proof_breaks_without_its_lemmas(verdict_with, name):
    assert verdict_with(name, name, uses=()).proof == "unproved"


@pytest.mark.parametrize(
    "name",
    ["interleave_append", "reverse_interleave", "dragon_odd", "second_duality", "fold_n_is_unique"],
)
@pytest.mark.slow
def test_a_proof_breaks_without_its_premise(verdict_with, name):
    assert verdict_with(name, name, when=None).proof == "unproved"


def test_a_step_needs_the_premise_of_the_lemma_it_cites(verdict_with):
    assert verdict_with("calc_eq_1", "calc_eq_1", when=None).note.startswith("step 3 ")


def test_a_theorem_falls_with_a_lemma_under_it(verdict_with):
    verdict = verdict_with("general_theorem", "naturality", induct=None, uses=())
    assert (verdict.proof, verdict.note[:11]) == ("unproved", "it rests on")


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"uses": ("nothing",)}, "cites 'nothing', which is no law or statement"),
        ({"uses": ("reverse_length",)}, "length_append → reverse_length → length_append"),
        ({"induct": "zs"}, "names none of its variables"),
    ],
)
def test_a_miswritten_proof_is_broken(verdict_with, changes, message):
    verdict = verdict_with("length_append", "length_append", **changes)
    assert verdict.broken
    assert message in verdict.note


@pytest.mark.parametrize(
    ("second", "third", "note"),
    [
        ('by("reverse_involution")', 'by("inv-involution")', "calculation in 3 steps"),
        ('by("reverse_involution")', "by()", "calculation in 3 steps"),
        ('by("naturality")', "by()", "step 2 does not follow from its reason (naturality)"),
        ('by("reverse_append")', "by()", "step 2 does not follow"),
        ('by("reverse_involution")', 'by("naturality")', "step 3 follows from the basics, not"),
        ('by_induction("reverse_involution")', "by()", "step 2 does not follow"),
        ('by_induction("dragon_odd")', "by()", "not one law about this calculation's n"),
    ],
)
def test_a_true_step_needs_the_right_reason(laws_in, new_prover, second, third, note):
    law = laws_in(f"""
        @law
        def steps(m: Model, t: Turn, xs: Curve, ys: Curve):
            front = (m.inv(m.inv(t)),) + m.reverse(xs)
            return calculation(
                (m.inv(m.inv(t)),) + m.reverse(m.reverse(ys) + xs),
                by("reverse_append"),
                front + m.reverse(m.reverse(ys)),
                {second},
                front + ys,
                {third},
                (t,) + m.reverse(xs) + ys,
            )
    """)["steps"]
    assert note in new_prover(Citations([law])).verdict(law).note


def test_a_users_law_can_cite_another_and_cannot_displace_the_catalogues(laws_in):
    own = laws_in("""
        @law(induct="xs", uses=())
        def length_append(m: Model, xs: Curve):
            return equal(m.fmap(lambda t: t, xs), xs)

        @law(uses=[length_append, "reverse_length"])
        def both(m: Model, xs: Curve):
            return equal(m.length(m.reverse(m.fmap(lambda t: t, xs))), m.length(xs))
    """)
    assert Prover(Citations(own.values())).verdict(own["both"]).proof == "proved"


def test_the_catalogues_report_has_a_line_for_each_topic():
    names = "inv_left", "inv_right", "koch_curve", "second_duality"
    results = [replace(Result.blank(LAWS[name]), status="holds") for name in names]
    for each, proof in zip(results, ["definition"] * 2 + ["unproved", "proved"], strict=True):
        each.proof, each.proof_note = proof, "rewriting, unbounded" * (proof == "proved")
    text = "\n".join(report(results, Proofs(None, [], [], {}), brief=True))
    assert re.search("Definitions +2 definition\n", text)
    assert "Laws that are only tested: 1 (-v names them)" in text
    named = "\n".join(report(results, Proofs(None, [], [], {}), brief=True, verbose=True))
    assert "beyond its bound: second_duality\nLaws that are only tested: koch_curve" in named
    quiet = "\n".join(report(results, Proofs(None, [], [], {}), brief=False, quiet=True))
    assert ("Definitions" in quiet, quiet.endswith("1 unproved, 0 failed")) == (False, True)


@pytest.mark.crashes
def test_a_prover_that_crashes_or_dies_costs_only_that_verdict(laws_in, monkeypatch):
    text = "".join(f"@law\ndef {name}(): return True\n" for name in ("raises", "dies", "fine"))
    laws, attempt = list(laws_in(text).values()), stages.attempt

    def faulty(problem, **options):
        if problem.law.name == "dies":
            os._exit(1)
        return attempt(problem, **options) if problem.law.name == "fine" else 1 / 0

    monkeypatch.setattr(stages, "attempt", faulty)
    prover = Prover(Citations(laws))
    prover.prepare((law, None) for law in laws)
    assert [prover.verdict(law).proof for law in laws] == ["unproved", "unproved", "proved"]
    assert set(prover.crashes) == set(laws[:2])


def test_a_lost_function_and_a_broken_clause_are_each_told_once():
    def result(name, **changes):
        return replace(Result.blank(LAWS[name]), **{"status": "holds", **changes})

    def told(failed, *losses):
        return "\n".join(report(failed, Proofs(None, failed, losses, {}, brief=True), brief=True))

    lost = [result("dragon_m_next"), result("main_theorem")]
    text = told(lost, Loss("dragon_m", LAWS["dragon_m_next"], "no invariant", lost))
    assert "1 law lost with them: main_theorem\n  That proof also reads the code of fmap" in text
    assert "has a broken proof" not in text
    text = told([result(x, status="refuted") for x in ("main_theorem", "reverse_cons")])
    assert re.findall(r"(\w+) is refuted", text) == ["reverse_cons"]
    assert "Failing as well: main_theorem\nThe cause is reverse (model/" in text
