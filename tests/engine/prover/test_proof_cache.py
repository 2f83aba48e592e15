"""A remembered search is used only while all that it depended on is unchanged."""

import json
import os
from dataclasses import replace
from itertools import count

import pytest

from laws._engine import prover as stages
from laws._engine.language.library import library as catalogue
from laws._engine.language.library import load
from laws._engine.processes import disk_cache
from laws._engine.prover import proof_cache
from laws._engine.prover.strategies import counterexamples
from laws._engine.prover.workers import Prover, read_ahead
from laws._engine.verdicts.citations import Citations

pytest.importorskip("z3")

TEXT = """
    import enum
    from dataclasses import dataclass
    STEP = 1
    class Mood(enum.Enum):
        UP = 1
    @dataclass
    class Box:
        size: Nat
    def double(n): return n + n
    def shift(n, by=2): return n + by
    @law
    def callee(n: Nat): return double(n) >= n
    @law
    def a_global(n: Nat): return n + STEP > n
    @law
    def a_default(n: Nat): return shift(n) > n
    @law
    def members(a: Mood, b: Mood, n: int): return a is b
    @law
    def subclasses(box: Box): return type(box) is Box
    @law(uses=())
    def lemma(n: Nat): return n * n >= 0
    @law(uses="lemma")
    def citing(n: Nat): return n * n + 1 > 0
"""


@pytest.fixture
def prove(write, tmp_path, monkeypatch):
    """Return the verdict of each law in a text, and the laws for which a search was made."""
    attempt, numbers, searched = stages.attempt, count(), []
    monkeypatch.setattr(stages, "attempt", lambda x, **k: searched.append(x.law) or attempt(x, **k))
    monkeypatch.setattr(counterexamples, "refutation", lambda *_: None)

    def proved(text=TEXT, allowance=200_000, **options):
        laws = load([str(write(f"mine_{next(numbers)}.py", text))])
        searched.clear()
        prover = Prover(Citations(laws), (), allowance, cache=tmp_path / "kept", **options)
        verdicts = {law.name: prover.verdict(law) for law in laws}
        told = {name: (x.proof, x.note) for name, x in verdicts.items()}
        return told, {law.name for law in searched if law in laws}

    return proved


def test_a_second_run_searches_for_nothing_and_says_the_same(prove):
    text = TEXT.split("    @law\n    def members")[0] + "    @law\n    def no(n: Nat): return n < 9"
    first, searched = prove(text)
    assert (searched, first["no"][0], first["callee"][0]) == (set(first), "unproved", "proved")
    assert prove("\n\n" + text) == (first, set())


@pytest.mark.parametrize(
    ("old", "new", "again"),
    [
        ("return n + n", "return n - n", {"callee"}),
        ("STEP = 1", "STEP = 0", {"a_global"}),
        ("by=2", "by=0", {"a_default"}),
        ("n * n >= 0", "n * n >= 5", {"lemma", "citing"}),
    ],
)
@pytest.mark.slow
def test_an_edit_costs_the_proofs_that_read_it_and_no_others(prove, old, new, again):
    text = TEXT.replace("a: Mood, b: Mood", "a: None, b: None").replace("box: Box", "box: int")
    prove(text)
    verdicts, searched = prove(text.replace(old, new))
    assert searched == again
    assert {verdicts[name][0] for name in again} == {"unproved"}


@pytest.mark.parametrize(
    ("old", "new", "name"),
    [
        ("UP = 1", "UP = 1\n        DOWN = 2", "members"),
        (
            "    def double",
            "    @dataclass\n    class Crate(Box): ...\n    def double",
            "subclasses",
        ),
    ],
)
@pytest.mark.slow
def test_so_does_a_new_member_or_subclass(write, command, old, new, name):
    # Only a rare input refutes it, so that it is the prover that has to notice.
    text = TEXT.replace("return a is b", "return a is b or n * n != 900660121").replace(
        "return type(box) is Box", "return type(box) is Box or box.size * box.size != 900660121"
    )
    found = [
        command("prove", write("mine.py", each), "-k", name, "--profile=quick").laws[name]["proof"]
        for each in (text, text.replace(old, new))
    ]
    assert found == ["proved", "unproved"]


def test_the_text_of_a_class_is_part_of_the_key(write):
    text = "import enum\nclass Mood(enum.Enum):\n    UP = 1\n{}\n@law\ndef it(x: Mood): return True"
    edits = ("", "# a comment", "    def __repr__(self): return 'up'")
    laws = (load([str(write(f"mine_{n}.py", text.format(x)))])[0] for n, x in enumerate(edits))
    plain, commented, edited = map(proof_cache._texts, laws)
    assert plain == commented != edited


@pytest.mark.slow
def test_lifting_an_up_to_shows_the_counterexample_that_it_hid(write, command):
    text = "@law\ndef never(n: {}): return n * 7 + 3 != 86419756"
    imports = "from typing import Annotated\nfrom laws import UpTo, law\n"
    found = [
        command("prove", write("mine.py", text.format(each), imports)).statuses["never"]
        for each in ("Annotated[int, UpTo(10)]", "int")
    ]
    assert found == ["holds", "refuted"]


def test_the_key_needs_no_record_of_z3s_version_and_tells_systems_without_fork(monkeypatch):
    usual = proof_cache._engine.__wrapped__()
    monkeypatch.setattr("importlib.metadata.version", lambda _: 1 / 0)
    assert proof_cache._engine.__wrapped__() == usual
    monkeypatch.setattr(proof_cache, "CAN_FORK", False)
    assert proof_cache._engine.__wrapped__() != usual


SMALL = "@law\ndef one(n: Nat): return n >= 0\n@law\ndef other(n: Nat): return n > 5"


@pytest.mark.slow
def test_so_does_another_allowance_or_engine_and_obligations_are_always_made(prove, monkeypatch):
    prove(SMALL)
    assert (
        len(prove(SMALL, allowance=200_001)[1]) == len(prove(SMALL, keeps_obligations=True)[1]) == 2
    )
    monkeypatch.setattr(proof_cache, "_engine", lambda: "another")
    assert len(prove(SMALL)[1]) == 2


def test_a_change_to_the_stock_costs_only_the_searches_that_had_it(prove, monkeypatch):
    text = SMALL.replace("@law", "@law(uses=())", 1)
    prove(text)
    monkeypatch.setattr("laws._engine.verdicts.citations.usual_library", lambda: catalogue()[:-1])
    assert prove(text)[1] == {"other"}


def test_the_ledger_refuses_the_entry_of_another_law(prove, monkeypatch):
    monkeypatch.setattr(proof_cache, "_key", lambda *_: "0" * 64)
    verdicts, searched = prove(SMALL)
    assert searched == {"one"}
    assert verdicts["other"] == (
        "unproved",
        "the kernel cannot trace its proof back to the clauses",
    )


def test_a_proof_with_a_citation_less_is_remembered_apart(tmp_path, monkeypatch):
    laws = {law.name: replace(law) for law in catalogue()}
    theorem, library = laws["general_theorem"], list(laws.values())

    def spare():
        prover = Prover(Citations(library=library), cache=tmp_path)
        return [
            prover.outcome(theorem, laws[x]).closed
            for x in ("steps_start_alike", "finer_duality_if")
        ]

    assert spare() == [True, False]
    monkeypatch.setattr(stages, "attempt", lambda *_, **__: 1 / 0)
    assert spare() == [True, False]


@pytest.mark.parametrize(
    "damage", [lambda x: x[:40], lambda x: x.replace(b"false", b"true"), lambda _: b"\xff"]
)
@pytest.mark.slow
def test_a_damaged_entry_costs_only_time(prove, tmp_path, damage):
    first = prove(SMALL)
    for each in (tmp_path / "kept").glob("*.json"):
        each.write_bytes(damage(each.read_bytes()))
    assert prove(SMALL) == first


@pytest.mark.slow
def test_so_does_a_folder_that_cannot_be_written(prove, tmp_path):
    (tmp_path / "kept").write_text("mine")
    assert prove(SMALL) == prove(SMALL)
    assert (tmp_path / "kept").read_text() == "mine"


def test_the_entries_longest_unused_are_dropped_and_nothing_else(tmp_path, monkeypatch):
    kept, keys = disk_cache.DiskCache(tmp_path), [digit * 64 for digit in "123"]
    (tmp_path / "notes.json").write_text("mine")
    for age, key in enumerate(keys):
        kept.write(key, age)
        os.utime(tmp_path / f"{key}.json", (age, age))
    kept.read(keys[0])
    monkeypatch.setattr(disk_cache, "MOST_ENTRIES", 2)
    kept.tidy()
    assert [kept.read(key) for key in keys] == [0, None, 2]
    assert (tmp_path / "notes.json").exists()


@pytest.mark.slow
def test_the_command_keeps_data_that_git_ignores_and_reports_the_same(write, command, tmp_path):
    words = "prove", write("mine.py", TEXT), "--profile=quick"
    without = command(*words, "--no-cache").report
    assert not (tmp_path / ".laws_cache").exists()
    assert command(*words).report == command(*words).report == without
    assert (tmp_path / ".laws_cache/.gitignore").read_text() == "*\n"
    entries = [x.read_text().partition("\n")[2] for x in tmp_path.glob(".laws_cache/*.json")]
    assert len([*map(json.loads, entries)]) >= len(without["laws"])


@pytest.mark.slow
def test_the_stock_is_read_ahead_only_for_a_law_that_starts_from_it(laws_in):
    named = {law.name: law for law in catalogue()}
    mine = laws_in("@law\ndef mine(n: int): return n <= n")["mine"]
    required = [named["main_theorem"]]
    assert named["map_append"] not in read_ahead(Citations(), required)
    assert named["map_append"] in read_ahead(Citations([mine]), [*required, mine])
