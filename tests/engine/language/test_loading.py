"""Law files as people save them, and their mistakes."""

import codecs

import pytest

from laws import Model
from laws._engine.checker.profiles import PROFILES
from laws._engine.checker.verdict import check
from laws._engine.language.errors import UsageError
from laws._engine.language.library import load
from laws._engine.reader.formulas import formula_of
from laws._engine.reports.notation import notation_of

CLEAN = '''from laws import Model, equal, law
from model import Curve


@law(when=lambda größe: größe != ())
def spiegelgleich_ä(m: Model, größe: Curve):
    """Déjà vu."""
    return equal(m.reverse(größe), größe)
'''
TRUE_LAW = "@law\ndef {}(): return True\n"


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("clean.py", CLEAN.encode()),
        ("bom.py", codecs.BOM_UTF8 + CLEAN.encode()),
        ("crlf.py", CLEAN.replace("\n", "\r\n").encode()),
        ("latin.py", f"# -*- coding: latin-1 -*-\n{CLEAN}".encode("latin-1")),
        ("future.py", f"from __future__ import annotations\n{CLEAN}".encode()),
        ("my laws/für-später.v2.py", CLEAN.encode()),
        ("model.py", CLEAN.encode()),
        ("laws.py", CLEAN.encode()),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_every_way_of_saving_gives_the_same_law(write, name, content):
    write(name, "").write_bytes(content)
    (law,) = load([name])
    result = check(law, Model(), PROFILES["quick"])
    assert (law.name, law.summary) == ("spiegelgleich_ä", "Déjà vu.")
    assert result.counterexample == {"größe": "(L, R)"}
    assert notation_of(law).text() == ["größe ≠ [] ⇒", "  reverse größe = größe"]
    assert formula_of(law).goal.conclusion.op == "="


def test_files_and_helpers_may_share_their_names(write):
    for folder in ("one", "two"):
        write(f"{folder}/shared_helper.py", f"NAME = {folder!r}", imports="")
        body = f"@law\ndef {folder}(): return shared_helper.NAME == {folder!r}"
        write(f"{folder}/same.py", f"import shared_helper\n{body}")
    assert [(law.name, law()) for law in load(["."])] == [("one", True), ("two", True)]


def test_in_a_folder_only_files_that_mention_laws_are_imported(write):
    write("a.py", TRUE_LAW.format("a"))
    write("script.py", "raise SystemExit", imports="")
    write(".hidden/b.py", TRUE_LAW.format("b"))
    write("env/c.py", TRUE_LAW.format("c"))
    write("env/pyvenv.cfg", "")
    assert [law.name for law in load([".", "a.py"])] == ["a"]


def test_a_law_belongs_to_the_file_that_makes_it_not_one_that_imports_it(write):
    write("law_factory.py", "def make():\n    @law\n    def made(): return True")
    text = "from laws.catalogue.duality import second_duality\nfrom law_factory import make\nmake()"
    assert [law.name for law in load([str(write("a.py", text))])] == ["made"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"x = 1\ndef broken(:\n", r"^bad\.py:2: SyntaxError"),
        (b"\nimport no_such_module", r"^bad\.py:2: ModuleNotFoundError: No module named"),
        (b"import sys\nsys.exit(0)", r"^bad\.py:2: SystemExit: 0"),
        (b"from laws import law\nlaw(premise=1)", r"^bad\.py:2: TypeError: .*'premise'"),
        (CLEAN.encode("utf-16"), r"^bad\.py:1: this looks like UTF-16.*save it as UTF-8"),
        (CLEAN.encode("utf-16-le"), r"^bad\.py:1: this looks like UTF-16"),
        (CLEAN.encode("latin-1"), r"^bad\.py:5: .*save it as UTF-8, or name its encoding"),
        (b"", r"^bad\.py: no laws here"),
        ((CLEAN * 2).encode(), r"^bad\.py:13: duplicate law name .* first used at bad\.py:5"),
    ],
    ids=lambda value: value[10:40] if isinstance(value, str) else "",
)
def test_a_wrong_file_gets_its_line_and_cause(write, content, message):
    write("bad.py", "").write_bytes(content)
    with pytest.raises(UsageError, match=message):
        load(["bad.py"])


def test_mistakes_across_files(write, tmp_path):
    write("a.py", TRUE_LAW.format("twin"))
    write("b.py", TRUE_LAW.format("twin"))
    write("wide/c.py", "").write_bytes(CLEAN.encode("utf-16"))
    (tmp_path / "empty").mkdir()
    (tmp_path / "linked").mkdir()
    (tmp_path / "linked/d.py").symlink_to("nowhere")
    for paths, message in [
        (["a.py", "b.py"], r"b\.py:3: duplicate law name 'twin', first used at a\.py:3"),
        (["wide"], "UTF-16"),
        (["empty"], "empty: no laws here"),
        (["linked"], "No such file"),
        (["gone.py"], r"gone\.py: no such file or folder"),
    ]:
        with pytest.raises(UsageError, match=message):
            load(paths)
