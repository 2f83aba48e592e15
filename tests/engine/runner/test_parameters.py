"""Laws take pytest's parameters and fixtures."""

import re

import pytest

from laws._engine.language.errors import UsageError

MARKS = """
import enum, operator, pytest
class Side(enum.Enum):
    LEFT = 1
@pytest.mark.parametrize("a", [1, "x y", None, 1, Side.LEFT, [0], len, "é", b"b", 1.5])
@pytest.mark.parametrize(("b", "c"), [(0, [1]), pytest.param(1, 2, id="own")])
@pytest.mark.parametrize("d", [0, 1], ids=["no", None])
@pytest.mark.parametrize("e", [2], ids=lambda e: f"e is {e}")
"""
LAWS = """
import operator, pytest
@pytest.mark.parametrize("op", [operator.add, operator.sub, max])
@law
def commutes(op, a: int, b: int): return equal(op(a, b), op(b, a))
@law(when=lambda k, n: n > k)
@pytest.mark.parametrize("k", [0, pytest.param(9, marks=pytest.mark.skip)])
@law.pin("n=7")
def above(n: int, k: int): return n > 0
@law(uses="commutes[add]")
def citing(a: int): return a + 1 == 1 + a
@pytest.fixture
def three(): return 3
@law
def with_fixtures(n: Nat, three, tmp_path): return n + three > 2 and tmp_path.is_dir()
@law
def lost(n: Nat, nothing): return True
"""


def test_each_set_has_the_id_that_pytest_gives_it(laws_in, write, run):
    laws = laws_in(f"{MARKS}@law\ndef test_it(a, b, c, d, e): return True")
    write("test_plain.py", f"{MARKS}def test_it(a, b, c, d, e): pass", imports="")
    theirs = re.findall(
        "::(test_it.*)", run("pytest", "--collect-only", "-q", "test_plain.py").text
    )
    assert [*laws] == theirs


def test_each_set_is_a_law_of_its_own(write, command):
    outcome = command("prove", write("mine.py", LAWS), "--profile=quick")
    found = {name: (x["status"], x["proof"]) for name, x in outcome.laws.items()}
    assert found == {
        **dict.fromkeys(
            ["commutes[add]", "commutes[max]", "above[0]", "citing"], ("holds", "proved")
        ),
        "commutes[sub]": ("refuted", "unproved"),
        "with_fixtures": ("holds", "unproved"),
        "lost": ("error", "unproved"),
    }
    assert outcome.laws["commutes[sub]"]["pin"] == '@law.pin("a=0, b=1")'
    assert [*outcome.report["skipped"]] == ["above[9]"]
    assert "function-scoped fixture three, tmp_path" in outcome.laws["with_fixtures"]["warnings"][0]
    assert "'nothing' has no annotation" in outcome.text


FIXTURES = """
import pytest
from scales import scaled
@pytest.fixture(params=[1, 2], scope="module")
def factor(request): return request.param
@pytest.fixture(scope="module")
def twice(request): return 2 * request.param
@law
def scales(n: Nat, factor): return equal(scaled(n, factor), sum([n] * factor))
@pytest.mark.parametrize("twice", [3], indirect=True)
@pytest.mark.parametrize("k", [0, 1])
@law
def indirectly(twice, k): return equal(scaled(k, twice), 6 * k)
"""


@pytest.mark.parametrize("job", [["check"], ["prove"], ["coverage", "--source=scales.py"]])
def test_each_parameter_of_a_fixture_makes_a_law(write, command, job):
    write("scales.py", "def scaled(n: int, by: int) -> int:\n    return n * by", imports="")
    outcome = command(*job, write("mine.py", FIXTURES), "--profile=quick")
    names = ["scales[1]", "scales[2]", "indirectly[3-0]", "indirectly[3-1]"]
    assert (outcome.code, outcome.statuses) == (0, dict.fromkeys(names, "holds")), outcome.text
    assert job[0] != "coverage" or all(each["kills"] for each in outcome.laws.values())


def test_a_law_fails_for_the_one_parameter_of_a_fixture_that_refutes_it(write, command):
    write("scales.py", "def scaled(n, by):\n    return n * by + (by == 2)", imports="")
    outcome = command("check", write("mine.py", FIXTURES), "-k", "[scales]")
    assert outcome.statuses == {"scales[1]": "holds", "scales[2]": "refuted"}


@pytest.mark.parametrize(("keyword", "count"), [("[commutes[add]]", 1), ("[commutes]", 3)])
def test_a_set_can_be_selected(write, command, keyword, count):
    assert len(command("check", write("mine.py", LAWS), "-k", keyword).laws) == count


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ("'k', []", "nothing would be checked"),
        ("'j', [1]", "'j' must be a parameter"),
        ("'k,n', [(1,)]", "does not have one value for each"),
        ("'k', [1, 2], ids=['a']", "2 sets of values and 1 ids"),
        ("'k,n', [(1, 2)], indirect=['k']", "indirect= takes True or False"),
    ],
)
def test_a_wrong_mark_is_named(laws_in, arguments, said):
    with pytest.raises(UsageError, match=said):
        laws_in(
            f"import pytest\n@law\n@pytest.mark.parametrize({arguments})\ndef f(k, n: int): ..."
        )
