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
from laws._engine.verdicts.citations import Citations
from tests.engine.paths import ROOT, SAMPLES

RIGHT, WRONG = (load([str(SAMPLES / f"{kind}_sets.py")]) for kind in ("right", "wrong"))
BRIEFLY = replace(PROFILES["default"], budget=2000, examples=0)
IMPORTS = "import operator\nfrom laws import algebra, equal, law, law_set\n"
ABOVE = "def above(k):\n    def stays(n: int): return n * n + k > 0\n    return stays\n"


def test_the_samples_and_the_docs_have_every_set():
    page = (ROOT / "docs/reference/algebra.md").read_text("utf-8")
    for laws in (RIGHT, WRONG):
        assert {re.search(r"algebra\.(\w+)", x.origin)[1] for x in laws} == set(algebra.__all__)
    assert all(f"`{name}(" in page for name in algebra.__all__)
    assert all(f"`{law.name_in_its_set}`" in page for law in RIGHT)


@pytest.mark.parametrize("law", RIGHT, ids=lambda law: law.name)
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
        (ABOVE + "x = law_set(lambda: [law(above(k)) for k in (1, -5)])()", "two laws called"),
        (ABOVE + "f = above(1)\nx = law_set(lambda: [law(f), law(when=bool)(f)])()", "two laws"),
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


@pytest.mark.slow
def test_pytest_and_coverage_take_a_set_and_do_not_mutate_it(write, run, command):
    text = "def flip(n: int) -> int: return 7 - n\nflipping = algebra.involution(int, flip)\n"
    path = write("test_mine.py", text + "unit = algebra.monoid(int, operator.add, 0)", IMPORTS)
    assert "3 passed, 1 deselected" in run("pytest", "-p", "laws.plugin", "-k", "unit_").text
    report = command("coverage", path, "--source", path, "--profile=quick").report
    assert {each["function"] for each in report["mutants"]} == {"flip"}
    assert any("flipping_involution" in each["killed_by"] for each in report["mutants"])


TYPES = """
import asyncio, dataclasses, typing
from fractions import Fraction
from annotated_types import Interval, MaxLen
from hypothesis import strategies as st
from laws import Nat, UpTo
@dataclasses.dataclass(frozen=True)
class Stock:
    count: Nat
class Row(typing.TypedDict):
    count: Nat
@dataclasses.dataclass
class Tally:
    marks: list[int]
    def __hash__(self): return len(self.marks)
def merge(a, b): return a.update(b) or a
def joined(a, b): return a.marks.extend(b.marks) or a
def flip(xs): return xs.reverse() or xs
def minus(a, b): a - b
async def write(n): return str(n)
@dataclasses.dataclass(eq=False)
class Route:
    stops: list[int]
    def __eq__(self, other): return self.stops == other.stops
    def __hash__(self): return hash(self.stops)
@dataclasses.dataclass(frozen=True)
class Sealed:
    stops: list[int]
class Release:
    def __init__(self, parts): self.parts = tuple(parts)
    def __eq__(self, other): return [*filter(None, self.parts)] == [*filter(None, other.parts)]
    def __hash__(self): return hash(self.parts)
"""


@pytest.fixture
def failures(sets_in):
    """Return what is said of each law of a set that does not hold."""

    def of(text):
        laws = sets_in(f"{TYPES}x = algebra.{text}")
        found = (check(each, Model(), replace(BRIEFLY, budget=500)) for each in laws)
        return {x.name[2:]: " ".join(x.explanation) for x in found if x.status != "holds"}

    return of


@pytest.mark.parametrize(
    ("text", "name", "said"),
    [
        ("semilattice(dict[int, int], merge)", "commutative", "merge({}, {0: 0}) changed its"),
        ("involution(list[int], flip)", "involution", "changed its argument"),
        ("round_trip(list[int], flip, flip)", "round_trip", "changed its argument"),
        ("commutative(Tally, joined)", "commutative", "changed its argument"),
        ("monoid(list[int], operator.iadd, [])", "left_unit", "iadd([], [0]) changed its"),
        ("group(Nat, operator.add, 0, operator.neg)", "left_inverse", "neg(1) gives -1, which"),
        ("monoid(typing.Annotated[int, Interval(ge=1)], max, 0)", "left_unit", "is given 0"),
        ("semigroup(int, lambda a, b: float(a))", "associative", "gives 0.0"),
        ("semigroup(float, lambda a, b: 'a')", "associative", "gives 'a'"),
        ("semigroup(bool, operator.add)", "associative", "gives 2"),
        ("semigroup(list[Nat], lambda a, b: [-1])", "associative", "gives [-1]"),
        ("semigroup(list[int], lambda a, b: (*a, *b))", "associative", "gives ()"),
        ("semigroup(tuple[int, int], operator.add)", "associative", "gives (0, 0, 0, 0)"),
        ("semigroup(typing.Annotated[str, MaxLen(2)], operator.add)", "associative", "'000'"),
        ("semigroup(Stock | None, lambda a, b: Stock(-1))", "associative", "gives Stock"),
        ("semigroup(Row, lambda a, b: {})", "associative", "gives {}"),
        ("semigroup(Fraction, lambda a, b: '')", "associative", "gives ''"),
        ("semigroup(typing.Annotated[float, Interval(ge=0)], lambda *_: -1)", "associative", "-1"),
        ("commutative(int, minus)", "commutative", "minus gives nothing but None"),
        ("semigroup(int | None, lambda a, b: None)", "associative", "nothing but None"),
        ("natural(list[int], lambda _: None, map, lambda f, x: x)", "natural", "nothing but None"),
        ("round_trip(int, write, int)", "round_trip", "write(…) was not awaited"),
        ("equality(Route)", "hashes_alike", "own __hash__ always raises"),
        ("equality(tuple[Route, bool])", "hashes_alike", "own __hash__ always raises"),
        (
            "equality(typing.Annotated[Release, st.builds(Release, st.lists(st.integers(0, 99)))])",
            "hashes_alike",
            "returned False",
        ),
    ],
)
def test_a_set_checks_what_its_laws_take_for_granted(failures, text, name, said):
    assert said in failures(text)[name]


@pytest.mark.parametrize(
    "text",
    [
        "monoid(typing.Annotated[int, UpTo(3)], operator.add, 0)",
        "monoid(Nat, operator.mul, 1)",
        "monoid(bool, operator.mul, 1)",
        "monoid(Fraction, operator.add, 0)",
        "monoid(frozenset[bool], operator.or_, set())",
        "monoid('Stock', lambda a, b: Stock(a.count + b.count), Stock(0))",
        "monoid(list[int], lambda a, b: a + b if a else b, [])",
        "group(typing.Literal[None, 1], lambda a, b: None if a == b else 1, None, lambda a: a)",
        "equality(Sealed)",
    ],
)
@pytest.mark.slow
def test_and_nothing_more(failures, text):
    assert failures(text) == {}


def test_few_equal_pairs_get_a_warning(sets_in):
    drawn = "typing.Annotated[object, st.builds(lambda _: object(), st.integers())]"
    law = sets_in(f"{TYPES}x = algebra.equality({drawn})")[-1]
    assert "few pairs were equal" in check(law, Model(), BRIEFLY).warnings[0]


@pytest.mark.parametrize(
    ("text", "proof"),
    [
        ("group(Nat, operator.add, 0, operator.neg).left_inverse", "unproved"),
        (
            "monoid(typing.Annotated[int, Interval(le=10**30)], operator.add, 0).associative",
            "unproved",
        ),
        ("monoid(Nat, operator.add, 0).associative", "proved"),
        ("monoid(bool, operator.mul, 1).left_unit", "proved"),
        ("monoid(list[Nat], operator.add, []).associative", "proved"),
        ("monoid(Stock, lambda a, b: Stock(a.count + b.count), Stock(0)).associative", "proved"),
    ],
)
@pytest.mark.slow
def test_a_proof_shows_that_the_type_is_closed(sets_in, new_prover, text, proof):
    made, _, name = text.rpartition(".")
    law = next(x for x in sets_in(f"{TYPES}x = algebra.{made}") if x.name == f"x_{name}")
    assert new_prover(Citations([law]), allowance=3_000_000).verdict(law).proof == proof


def test_a_folder_run_reads_each_file_that_makes_laws_and_runs_no_script(write):
    false = "(int, operator.sub)\n"
    files = {
        "kit": "from laws import algebra, law_set\ndef double(n): return 2 * n\n"
        "@law_set\ndef swaps(T, op): algebra.commutative(T, op)\n",
        "comma": f"import operator, laws.algebra\na = laws.algebra.commutative{false}",
        "passed_on": f"import operator\nfrom kit import algebra\nb = algebra.commutative{false}",
        "dotted": f"import operator, kit as k\nc = k.swaps{false}",
        "starred": f"import operator\nfrom renamed import *\nd = swapping{false}",
        "renamed": "import kit\nswapping = kit.swaps\n",
        "script": "from kit import double\nraise SystemExit(double(1))\n",
    }
    for name, text in files.items():
        folder = write(f"some/{name}.py", text, imports="").parent
    assert sorted(law.name[0] for law in load([str(folder)])) == ["a", "b", "c", "d"]


def test_a_law_that_a_test_or_a_fixture_makes_and_never_runs_fails_it(write, run):
    text = """
        import pytest
        def test_a_set(): algebra.semigroup(int, operator.sub)
        def test_a_law(): law(lambda: False)
        def test_one_that_is_called(): assert law(lambda: True)()
        @pytest.fixture
        def made(): return law(lambda: False)
        def test_a_fixture(made): pass
    """
    write("test_mine.py", text, IMPORTS)
    found = run("pytest", "-p", "laws.plugin").text
    assert re.findall(r"(\d) (?:failed|passed|error)", found) == ["2", "2", "1"]
    assert "is never checked" in found


def test_laws_in_a_file_that_a_folder_run_passes_over_are_named(write, command):
    write("some/conftest.py", "hidden = algebra.semigroup(int, operator.sub)", IMPORTS)
    write("some/fine.py", "adding = algebra.semigroup(int, operator.add)", IMPORTS)
    assert (
        "Warning: some/conftest.py makes laws" in command("check", "some", "--profile=quick").text
    )
