"""`laws coverage PATH --source CODE`: a user's laws against a user's code."""

import pytest

from laws._engine.language.sources import sources_of
from laws._engine.mutation.mutants import mutants
from laws._engine.runner.cli import main

CODE = """
    def clamp(x: int, high: int) -> int:
        if x > high:
            return high
        return x

    def postage(cents: int) -> int:
        return 0 if cents >= 50 else 4

    def count_down(n: int) -> bool:
        while n > 0:  # pragma: no mutate
            n = n - 1
        return n == 0  # pragma: no mutate
"""
LAWS = """
    from laws import statement
    from parcel.prices import clamp
    from parcel import prices

    statement("clamping", "clamp is min")
    statement("postage", "Postage is free from 50 on")

    @law(states="clamping")
    def clamp_is_min(x: int, high: int): return equal(clamp(x, high), min(x, high))
    @law
    def clamp_is_below(x: int, high: int): return clamp(x, high) <= high
    @law
    def counts_down(n: Nat): return prices.count_down(n)
"""


@pytest.fixture
def parcel(write):
    write("parcel/__init__.py", "", "")
    return write("parcel/prices.py", CODE, "")


@pytest.mark.slow
def test_the_whole_report(parcel, write, command, tmp_path, patches):
    patches["mutation.matrix.LEAST_SECONDS"] = 0.4
    patches["mutation.differences._CALL_SECONDS"] = 0.1
    before = parcel.read_bytes(), parcel.stat().st_mtime_ns
    path = write("my_laws.py", LAWS)
    options = "--source", "parcel.prices", "--html=page.html", "--profile=quick"
    outcome = command("coverage", path, *options)
    report, text = outcome.report, outcome.text
    assert (outcome.code, (parcel.read_bytes(), parcel.stat().st_mtime_ns)) == (1, before)

    statuses = {each["id"]: each["standing"] for each in report["statements"]}
    assert statuses == {"clamping": "proved", "postage": "missing"}
    assert outcome.laws["clamp_is_min"]["touches"]["parcel/prices.py"]["lines"] == [2, 3, 4]

    fates = {each["diff"].split("\n+ ")[1]: each for each in report["mutants"]}
    assert fates["if x < high:"]["killed_by"].keys() == {"clamp_is_min", "clamp_is_below"}
    assert fates["if x >= high:"]["fate"] == "alike"
    assert fates["n = n + 1"]["fate"] == "stopped"
    assert "loop for ever or fill the memory: count_down line 11" in text
    assert {each["line"] for each in report["mutants"]}.isdisjoint({10, 12})
    survivor = fates["return 0 if cents > 50 else 4"]["difference"]
    assert [*survivor.values()] == ["postage", {"cents": "50"}, "0", "4", None]
    assert "postage(cents=50)\n      original: 0\n      mutant:   4" in text
    assert sorted(report["sufficient_laws"]) == ["clamp_is_min", "counts_down"]
    assert "postage(cents=50)" in (tmp_path / "page.html").read_text("utf-8")


def test_a_mutant_that_is_alike_does_not_fail_the_run(write, command):
    write("mine.py", CODE.split("\n\n")[0], "")
    text = (
        "from mine import clamp\n@law\ndef is_min(x: int, y: int): return clamp(x, y) == min(x, y)"
    )
    outcome = command("coverage", write("my_laws.py", text), "--source=mine.py", "--profile=quick")
    assert (outcome.code, "1 alike" in outcome.text) == (0, True)


def test_a_law_that_fails_unmutated_stops_the_measurement(parcel, write, command):
    path = write("my_laws.py", "@law\ndef wrong(n: Nat): return n < 2")
    outcome = command("coverage", path, "--source", parcel)
    assert (outcome.code, outcome.report["mutants"]) == (1, [])
    assert "A law fails on the unmutated code" in outcome.text


def test_a_statement_is_declared_once(write, capsys):
    for name in "ab":
        text = (
            f"from laws import statement\nstatement('x', '{name}')\n@law\ndef {name}(): return True"
        )
        write(f"twice_{name}.py", text)
    assert main(["coverage", "twice_a.py", "twice_b.py"]) == 2
    assert "the statement 'x' is declared at" in capsys.readouterr().err


@pytest.mark.afresh
@pytest.mark.slow
def test_without_cosmic_ray_it_still_runs_and_says_what_to_install(write, command, environment):
    write("blocked/sitecustomize.py", "import sys\nsys.modules['cosmic_ray'] = None", "")
    environment["PYTHONPATH"] = "blocked"
    path = write("my_laws.py", "@law\ndef twice(m: Model, t: Turn): return m.inv(m.inv(t)) == t")
    code = write("mine.py", "def size(n: int) -> int:\n    return abs(n)", "")
    outcome = command("coverage", path, "--source", code, "--profile=quick")
    assert [each["operator"] for each in outcome.report["mutants"]] == [
        "dropped abs",
        "changed result",
    ]
    assert 'pip install ".[mutate]"' in outcome.text


def test_comparisons_are_mutated(parcel):
    (source,) = sources_of([str(parcel)]).taken
    changed = {each.after.strip() for each in mutants(source)}
    assert changed >= {f"if x {sign} high:" for sign in ("<", "<=", ">=", "==")}


RECORDS = """
    from dataclasses import dataclass
    from enum import Enum
    from typing import NamedTuple

    LIMIT = 3

    class Kind(Enum):
        PLAIN = "plain"

    class Tag(NamedTuple):
        kind: Kind

    @dataclass
    class Item:
        price: int
        tags: dict[bool, Tag]
        def is_free(self) -> bool:
            return not self.price

    def _size(x):
        return abs(x)

    def note(item: Item, seen: list[int]) -> None:
        if item.tags and item.price not in seen:
            seen.append(_size(item.price))

    def limit() -> int:
        return LIMIT
"""


@pytest.mark.slow
def test_differences_are_found_through_records_methods_helpers_and_constants(write, command):
    write("mine.py", RECORDS, "")
    path = write("my_laws.py", "import mine\n@law\ndef positive(): return mine.limit() > 0")
    outcome = command("coverage", path, "--source=mine.py", "--profile=quick")
    changes = {x["diff"].split("\n+ ")[1]: x["difference"] for x in outcome.report["mutants"]}
    found = {" ".join(text.split()): each for text, each in changes.items()}
    assert found["LIMIT = 4"]["function"] == "limit"
    assert found["return self.price"]["arguments"] == {"self": "Item(price=0, tags={})"}
    assert "price=-1" in found["return (x)"]["arguments"]["item"]
    assert found["pass"]["original"].endswith("seen=[0]")


@pytest.mark.parametrize(
    ("text", "message"),
    [("statement('')", "takes an id and a title"), ("statement('a')\n" * 2, "declared twice")],
)
def test_a_miswritten_statement_is_refused(write, capsys, text, message):
    assert main(["coverage", str(write("mine.py", f"from laws import statement\n{text}"))]) == 2
    assert message in capsys.readouterr().err


def test_a_source_must_be_python(write, capsys):
    assert main(["coverage", "--source=math"]) == 2
    assert "there is no Python source here" in capsys.readouterr().err


def test_no_control_character_reaches_the_page(write, command, tmp_path):
    text = r"""
        def same(n: int): return n
        @law
        def it(n: int):
            "a\x1b\0b"
            return same(n) == n
    """
    path = write("mine.py", text)
    command("coverage", path, "--source", path, "--profile=quick", "--html", "page.html")
    assert "a\\x1b\\x00b" in (tmp_path / "page.html").read_text("utf-8")
