"""A score counts all the code, and says what it leaves out."""

import pytest

from laws._engine.language.sources import sources_of
from laws._engine.mutation.mutants import mutants

TOOLS = """
    import sys
    def twice(n: int) -> int:
        if n < 0:
            raise OverflowError
        return n + n
    def slug(title: str) -> str: return title.lower().replace(" ", "-")
    async def retries(failures: int) -> int: return failures + 1
    if sys.version_info >= (3, 8):
        try:
            def same(n: int) -> int: return n * 1
        finally: pass
    def counted(n: bool):
        yield n
        return 7
    class Tally:
        def __init__(self, start: int): self.count = start + 1
"""
WEAK = """
    from text_tools import *
    @law
    def doubles(n: Nat): return equal(twice(n), 2 * n)
    @law
    def is_text(title: str): return isinstance(slug(title), str)
"""


@pytest.mark.slow
def test_weak_laws_fall_short_and_unrun_code_comes_first(write, command):
    write("text_tools.py", TOOLS, "")
    outcome = command(
        "coverage", write("weak.py", WEAK), "--source=text_tools.py", "--profile=quick"
    )
    first = "No law runs, in text_tools.py: line 4 of twice, retries, same, counted, Tally.__init__"
    assert (outcome.code, first in outcome.text.split("2 laws")[0]) == (1, True)
    assert outcome.report["shortfalls"][0] == "no law runs line 4 of twice"
    changes = {
        x["diff"].rpartition(": ")[2].rpartition("+ ")[2]: x for x in outcome.report["mutants"]
    }
    assert changes["return n // 1"]["fate"] == "survived"  # though it computes the same
    assert changes['return title.replace(" ", "-")']["difference"]["arguments"] == {"title": "'A'"}
    assert changes["return failures - 1"]["difference"]["mutant"] == "-1"
    assert "'returns': 8" in changes["return 8"]["difference"]["mutant"]
    assert changes["self.count = start - 1"]["difference"]["function"] == "Tally"


def test_with_no_mutant_in_the_score_nothing_passes(write, command):
    text = "from flags import idle\n@law\ndef idles(): return idle(1) is None"
    write("flags.py", "def idle(n: int) -> None:\n    print(n)", "")
    outcome = command("coverage", write("mine.py", text), "--source=flags.py", "--profile=quick")
    assert (outcome.code, "no mutant is in the score" in outcome.text) == (1, True)


@pytest.fixture
def diffs(write, request):
    name = f"code_{id(request.node)}.py"  # a module is imported once under each name

    def of(text):
        (source,) = sources_of([str(write(name, text, ""))]).taken
        return [each.diff for each in mutants(source)]

    return of


@pytest.mark.parametrize(
    ("line", "changed"),
    [
        ("return s.strip()", {"return s", "return None"}),
        ("s = f'<{s}>'", {"pass", "s = (f'<{s}>' + 'X')"}),
        ("new = b'a'", {"new = b'aX'"}),
        ("s.save()", {"pass"}),
        ("raise KeyError('why')", {"pass"}),
        ("logging.info('hello')", set()),
        ("new = os.getcwd()", set()),
        ("new = reverse(inv(L))", set()),
    ],
)
def test_code_without_operators_has_mutants(diffs, line, changed):
    found = diffs(f"import logging, os\nL = R = None\ndef f(s):\n    {line}")
    assert {each.partition("\n+ ")[2] for each in found} == changed


def test_a_line_that_starts_with_a_number_keeps_its_place(diffs):
    text = "SIZES = [\n    10,  # small\n    -20,\n    30,  # pragma: no mutate\n]\nLAST = None"
    assert sorted(diffs(text)) == [
        "- -20,\n+ -19,",
        "- -20,\n+ -21,",
        "- -20,\n+ 20,",
        "- 10,  # small\n+ 11,  # small",
        "- 10,  # small\n+ 9,  # small",
    ]


def test_a_mutant_in_a_large_table_is_never_alike(write, command):
    table = "CODES = [*range(7), 7, 800]\ndef small(n: bool) -> bool: return CODES[n] < 2\n"
    write("codes.py", table, "")
    laws = write("about.py", "from codes import small\n@law\ndef it(b: bool): return small(b)")
    outcome = command("coverage", laws, "--source=codes.py", "--profile=quick")
    assert {x["fate"] for x in outcome.report["mutants"] if "801" in x["diff"]} == {"survived"}


def test_a_plus_between_strings_is_not_made_arithmetic(write):
    pytest.importorskip("cosmic_ray")
    write("joins.py", "def tag(s, n): return '<' + s + str(n + 1)", "")
    (source,) = sources_of(["joins.py"]).taken
    swapped = [x.diff for x in mutants(source) if x.operator.endswith("Add_Sub")]
    assert [each.endswith("str(n - 1)") for each in swapped] == [True]
