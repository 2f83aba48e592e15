"""Each standard set has a right instance that is proved, and each of its laws can be refuted."""

import re
from dataclasses import replace

import pytest

from laws import Model, algebra
from laws._engine.checker.profiles import PROFILES
from laws._engine.checker.verdict import check
from laws._engine.language.errors import UsageError
from laws._engine.language.library import load
from laws._engine.reports.notation import notation_of
from tests.engine.places import ROOT, SAMPLES

RIGHT, WRONG = (load([str(SAMPLES / f"{kind}_sets.py")]) for kind in ("right", "wrong"))
BRIEFLY = replace(PROFILES["default"], budget=2000, examples=0)
IMPORTS = "import operator\nfrom laws import algebra, equal, law, law_set\n"


def test_the_samples_and_the_docs_have_every_set():
    page = (ROOT / "docs/sets.md").read_text("utf-8")
    for laws in (RIGHT, WRONG):
        assert {re.search(r"algebra\.(\w+)", x.origin)[1] for x in laws} == set(algebra.__all__)
    assert all(f"`{name}(" in page for name in algebra.__all__)
    assert all(f"`{law.name_in_its_set}`" in page for law in RIGHT)


@pytest.mark.parametrize("law", RIGHT, ids=lambda law: law.name)
@pytest.mark.untraced
def test_a_right_instance_holds(law):
    """The benchmark's section `unhinted` proves them."""
    assert check(law, Model(), PROFILES["quick"]).status == "holds"


@pytest.mark.parametrize("law", WRONG, ids=lambda law: law.name)
def test_each_law_refutes_a_wrong_instance(law):
    assert check(law, Model(), BRIEFLY).status == "refuted"


@pytest.fixture
def sets_in(write):
    return lambda text, top="": load([str(write("mine.py", text, top + IMPORTS))])


@pytest.mark.parametrize("top", ["", "from __future__ import annotations\n"])
def test_names_come_from_the_variables_and_citations_follow_them(sets_in, top):
    text = """
        @law_set
        def both(T, op):
            algebra.semilattice(T, op)
            algebra.semigroup(T, op)
            outer = algebra.commutative(T, op)
            @law(uses=["idempotent", outer.commutative])
            def absorbs(a: T, b: list[T]): return op(a, op(a, a)) == a
        low, high = both(int, min), both(bool, operator.or_)
        @law(uses=[low.absorbs, "high_absorbs"])
        def plain(): return True
    """
    laws = {law.name: law for law in sets_in(text, top)}
    short = ["associative", "commutative", "idempotent", "outer_commutative", "absorbs"]
    assert list(laws) == [*(f"{x}_{name}" for x in ("high", "low") for name in short), "plain"]
    assert laws["low_absorbs"].uses == ("low_idempotent", "low_outer_commutative")
    assert laws["plain"].uses == ("low_absorbs", "high_absorbs")
    assert laws["high_absorbs"].parameters == {"a": bool, "b": list[bool]}


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("algebra.semigroup(int, max)", r"mine.py:3: the set semigroup\(…\) has no name"),
        ("sets = [algebra.semigroup(int, max)]", "has no name"),
        ("x = algebra.semigroup(int, max)\nx = algebra.commutative(int, max)", ":3: .*has no name"),
        ("x = law_set(lambda: None)()", "has no laws"),
        ("x = law_set(lambda: [algebra.semigroup(int, f) for f in (min, max)])()", "two laws"),
        ("x = algebra.semigroup(int, max)\nx.assoc", "no law called assoc; it has associative"),
        ("for _ in 'ab':\n    @law\n    def same(): return True", "duplicate law name.*@law_set"),
    ],
)
def test_a_mistake_is_an_error(sets_in, text, words):
    with pytest.raises(UsageError, match=words):
        sets_in(text)


def test_a_law_is_written_in_its_users_terms(sets_in):
    text = "def mean(a, b): return a + b\nx = algebra.homomorphism(int, abs, operator.sub, mean)"
    [law] = sets_in(text)
    assert (law.location, law.origin) == ("mine.py:4", text.splitlines()[1])
    assert notation_of(law).text()[0] == "abs (a − b) = mean (abs a) (abs b)"


def test_the_pin_that_is_printed_works_and_the_users_constants_are_tried(sets_in):
    text = "x = algebra.involution(int, lambda n: 0 if n == 987_654 else n)\n"
    found = check(*sets_in(text), Model(), BRIEFLY)
    assert found.pin == 'x.involution.pin("x=987654")'
    [pinned] = sets_in(text)
    exec(found.pin, pinned.home)
    assert check(pinned, Model(), PROFILES["quick"]).counterexample == {"x": "987654"}


@pytest.mark.untraced
def test_pytest_and_coverage_take_a_set_and_do_not_mutate_it(write, run, command):
    text = "def flip(n: int) -> int: return 7 - n\nflipping = algebra.involution(int, flip)\n"
    path = write("test_mine.py", text + "unit = algebra.monoid(int, operator.add, 0)", IMPORTS)
    assert "3 passed, 1 deselected" in run("pytest", "-p", "laws.plugin", "-k", "unit_").text
    report = command("coverage", path, "--source", path, "--profile=quick").report
    assert {each["function"] for each in report["mutants"]} == {"flip"}
    assert any("flipping_involution" in each["killed_by"] for each in report["mutants"])
