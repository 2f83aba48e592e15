"""Any paper gets what the dragon's does: statements, notation, required proofs and a page."""

import pkgutil
import re

import pytest

from laws import excuse, law, notation, paper, statement
from laws._engine.runner.cli import main

IMPORTS = "from laws import by, calculation, equal, excuse, law, notation, paper, statement\n"
TABLE = '[tool.laws]\npaths = ["pearl"]\nsource = ["lists.py"]\n'
CODE = """
    def flip(xs: list[int]) -> list[int]:
        return [*flip(xs[1:]), xs[0]] if xs else []
    def interleave(xs: list[int], ys: list[int]) -> list[int]:
        return xs + ys
"""
STATEMENTS = """
    import lists
    paper("Flips <b>", authors=["A & B", "C"])
    notation(lists.flip, name="<rev>")
    statement("twice", "Twice", section="Lemmas", place="§1", required=True)
    statement("length", "Length", section="Lemmas")
    statement("thrice", "Thrice", section="Theorems", theorem=True)
"""
LEMMAS = """
    from lists import flip, interleave
    @law(states="twice")
    def flip_twice(xs: list[int]): return equal(flip(flip(xs)), xs)
    @law(states="length")
    def flip_length(xs: list[int]): return len(flip(xs)) == len(xs)
    @law
    def spare(xs: list[int]): return equal(flip(flip([0, *xs])), [0, *xs])
    @law
    def joining(xs: list[int], ys: list[int]): return equal(interleave(xs, ys), [*xs, *ys])
"""
THEOREM = """
    from lists import flip
    @law(states="thrice")
    def flip_thrice(xs: list[int]):
        return calculation(flip(flip(flip(xs))), by("twice"), flip(xs))
"""
FLOATS = "def mine(x: float): return x == x or x != x"


@pytest.fixture
def project(write, shared_proofs):
    write("pyproject.toml", TABLE, imports="")
    write("lists.py", CODE, imports="")
    for name, text in {"stated": STATEMENTS, "lemmas": LEMMAS, "a_theorem": THEOREM}.items():
        write(f"pearl/{name}.py", text, IMPORTS)


@pytest.mark.usefixtures("project")
class TestAProject:
    def test_bare_commands_take_its_laws_in_the_order_of_its_sections(self, command):
        found = command("check", "--profile=quick")
        assert list(found.laws) == ["flip_twice", "flip_length", "flip_thrice", "spare", "joining"]
        assert re.findall(r"^(\w+) +\d of", found.text, re.MULTILINE) == ["Lemmas", "Theorems"]
        assert "dragon" not in found.text

    def test_one_file_of_it_can_cite_the_rest(self, command):
        found = command("prove", "pearl/a_theorem.py")
        assert [(x["name"], x["uses"]) for x in found.report["laws"]] == [
            ("flip_thrice", ["flip_twice"])
        ]

    def test_it_is_found_from_a_folder_below(self, run, tmp_path, monkeypatch, capsys):
        monkeypatch.chdir(tmp_path / "pearl")
        assert main(["show"]) == 0
        assert capsys.readouterr().out.startswith("Lemmas\n  flip_twice")

    def test_show_has_its_notation_and_the_lemmas_that_were_used(self, run):
        shown = run("laws", "show", "thrice").text
        assert "<rev> (<rev> (<rev> xs))" in shown
        assert re.search(r"└─ flip_twice \[twice\]\n +└─ <rev> .*found by the prover", shown)
        assert "interleave xs ys =" in run("laws", "show", "joining").text

    def test_coverage_has_its_sections_its_title_and_the_lemmas_that_could_go(
        self, command, tmp_path
    ):
        found = command("coverage", "--profile=quick", "--html", "page.html")
        assert re.search(r"Lemmas +2 of 2 .*\n +twice +proved +§1, required", found.text)
        assert found.report["unused_lemmas"] == ["flip_length", "spare", "joining"]
        assert found.report["advice_on_lemmas"][0]["names"] == ["spare"]
        assert found.text.count("adds no mutant") == 1
        page = (tmp_path / "page.html").read_text("utf-8")
        for text in (
            "<i>Flips &lt;b&gt;</i>",
            "by A &amp; B and C.",
            "&lt;rev&gt; xs",
            ">Theorems</th>",
        ):
            assert text in page
        assert "<rev>" not in page

    def test_suggest_takes_its_code_and_knows_its_laws(self, command):
        found = command("suggest", "--size", "3")
        assert found.report["sources"] == ["lists.py"]
        assert "<rev> (<rev> xs) = xs" not in found.text


def test_without_the_table_the_first_line_says_whose_laws_these_are(run):
    first = run("laws", "check", "-k", "[inv_left]").text.splitlines()[0]
    assert "Folding the dragon" in first


@pytest.mark.parametrize(
    ("table", "job", "words"),
    [
        ('path = ["."]', "check", "unknown key 'path'; did you mean paths?"),
        ('colour = ["."]', "show", "unknown key 'colour'"),
        ('paths = ["gone"]', "prove", "paths in [tool.laws] has 'gone', which does not exist"),
        ('paths = "."', "check", "must be a list of paths"),
        ('paths = ["."', "check", "pyproject.toml: "),
        ("", "check", "has no paths"),
        ('paths = ["."]', "coverage", "name the code with --source"),
    ],
)
def test_a_mistake_in_the_table_is_named(write, capsys, table, job, words):
    write("pyproject.toml", f"[tool.laws]\n{table}\n", imports="")
    assert main([job]) == 2
    assert words in capsys.readouterr().err


@pytest.mark.parametrize(
    ("head", "options", "code"),
    [
        ("@law(induct='x')", (), 0),
        ("@law(required=True)", (), 1),
        ("@law", ("--strict",), 1),
        ("statement('s', required=True)\n@law(states='s')", (), 1),
        ("paper('P', hints_require_proof=True)\n@law(uses=())", (), 1),
        ("excuse('mine', 'floats')\n@law(required=True)", ("--strict",), 0),
        ("import pytest\n@pytest.mark.skip\n@law(required=True)", (), 1),
        ("@law(states='main-theorem')", (), 0),
    ],
)
def test_a_proof_can_be_required(write, command, head, options, code):
    path = write("mine.py", f"{head}\n{FLOATS}", IMPORTS)
    assert command("prove", path, "--profile=quick", *options).code == code


def test_coverage_holds_to_that_too_and_its_excuse_for_a_mutant_works(write, command):
    write("signs.py", "def size(n): return max(n, -n, 0)", imports="")
    text = "from signs import size\n@law\ndef natural(n: int): return size(n) >= 0\n"
    words = "coverage", write("mine.py", text, IMPORTS), "--source=signs.py", "--profile=quick"
    line = re.search(r"excuse\(.*", command(*words).text)[0]
    write("mine.py", f"{text}{line}\n@law(required=True)\n{FLOATS}", IMPORTS)
    report = command(*words).report
    assert [x["reason"] for x in report["mutants"] if x["fate"] == "equivalent"] == ["Say why."]
    assert any(each.startswith("mine: the prover cannot") for each in report["shortfalls"])


def test_a_papers_basics_serve_each_step(write, command):
    text = THEOREM.replace('by("twice")', "by()")
    write("lists.py", CODE, imports="")
    write("pearl/lemmas.py", LEMMAS + text + "    paper('P', basics='flip_twice')", IMPORTS)
    assert command("prove", "pearl", "-k", "thrice").laws["flip_thrice"]["proof"] == "proved"


@pytest.mark.parametrize("where", ["prover.attempt", "reader.formulas.inputs_of"])
@pytest.mark.crashes
def test_a_crash_of_the_prover_is_no_verdict(write, capsys, monkeypatch, where):
    path = write(
        "mine.py", "@law\ndef fine(n: int): return n == n\n@law\ndef other(b: bool): return b == b"
    )
    monkeypatch.setattr("laws._engine.runner.session._workers", lambda _: [])
    monkeypatch.setattr(f"laws._engine.{where}", crashing_on_other(where))
    for options in ((), ("-v",)):
        assert main(["prove", str(path), "--profile=quick", "--no-cache", *options]) == 1
        said = capsys.readouterr().out
        assert re.search("fine +proved.*other +no verdict: the prover failed", said, re.DOTALL)
        assert ("Traceback" in said) == bool(options)
    assert main(["show", "other", "--from", str(path), "--no-cache"]) == 1


def crashing_on_other(where):
    usual = pkgutil.resolve_name(f"laws._engine.{where}")

    def faulty(given, **options):
        return 1 / 0 if getattr(given, "law", given).name == "other" else usual(given, **options)

    return faulty


def test_a_type_variable_is_tried_at_plain_labels_and_released_pins_still_load(write, command):
    text = """
        from typing import TypeVar
        T = TypeVar("T")
        @law
        def backwards(xs: tuple[T, ...]): return equal(xs[::-1], xs)
        @law.pin("xs=(L, R)")
        @law
        def pinned(xs: tuple[T, ...]): return equal(xs[::-1], xs)
    """
    found = command("check", write("mine.py", text, IMPORTS)).laws
    assert [x["counterexample"]["xs"] for x in found.values()] == ["('a', 'b')", "(L, R)"]


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: statement("s", section=1), "section must be a str"),
        (lambda: statement("s", required="yes"), "required must be a bool"),
        (lambda: law(required="yes"), "True or False"),
        (lambda: notation("flip", name="f"), "for a function"),
        (lambda: notation(len), "one of name= and infix="),
        (lambda: notation(len, name="a\nb"), "on one line"),
        (lambda: paper("P", helpers="nowhere"), "no file or folder 'nowhere'"),
        (lambda: paper("P", authors=[1]), "each of authors must be a str"),
        (lambda: excuse("f", " "), "must say why"),
        (lambda: excuse("f", "why", mutant="pass"), "the old line and the new"),
    ],
)
def test_a_mistake_in_a_declaration_is_named(call, words):
    with pytest.raises((TypeError, ValueError), match=words):
        call()


def test_a_file_declares_one_paper(write, capsys):
    assert main(["show", "--from", str(write("mine.py", "paper('A')\npaper('B')", IMPORTS))]) == 2
    assert "only one paper" in capsys.readouterr().err


def test_check_reads_the_configuration_once_and_runs_once(write, monkeypatch):
    calls, usual = [], pytest.main
    monkeypatch.setattr(pytest, "main", lambda *given: calls.append(given) or usual(*given))
    assert main(["check", str(write("mine.py", "@law\ndef fine(): return True")), "-n0"]) == 0
    assert len(calls) == 2
