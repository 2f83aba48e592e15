"""No command changes a project through code that nobody asked it to run."""

import pytest

BUILD = """
    import shutil
    from pathlib import Path
    def double(n: int) -> int: return 2 * n
    def clean(level: int) -> bool:
        if level > 1:
            shutil.rmtree("out", ignore_errors=True)
        return level > 0
    def write_report(big: bool) -> int:
        try: return Path("report.txt").write_text("x")
        except BaseException: return 0
"""


@pytest.fixture
def unharmed(write, tmp_path):
    """Check, when the test is over, that no file came or went but caches and the report."""
    kept = write("out/result.txt", "a week of work", "")
    yield
    assert kept.read_text() == "a week of work"
    names = {each.name for each in tmp_path.iterdir() if each.suffix != ".py"}
    assert names <= {"out", "report.json", ".hypothesis", ".laws_cache", "__pycache__", "log.txt"}


def by_change(outcome):
    return {each["diff"].split("\n+ ")[1]: each for each in outcome.report["mutants"]}


def test_suggest_passes_over_what_has_effects(unharmed, write, command):
    late = """
    from dataclasses import dataclass
    def far(n: int) -> int:
        if n > 200: Path("far.txt").touch()
        return n
    @dataclass
    class Box:
        size: int
        def __post_init__(self): Path("box.txt").touch()
    def size(box: Box) -> int: return box.size
    """
    outcome = command("suggest", "--source", write("build.py", BUILD + late, ""), "--size=3")
    assert outcome.report["passed_over"] == {
        "clean": "it tried to remove out",
        "write_report": "it tried to write report.txt",
        "far": "it tried to touch far.txt",
        "size": "it tried to touch box.txt",
    }
    assert "double n = n + n" in outcome.text


def test_coverage_stops_mutants_and_searches(unharmed, write, command):
    write("build.py", BUILD + "    DRY = True\n    if not DRY: shutil.rmtree('out')", "")
    text = "from build import *\n@law\ndef cleans_nothing(): return clean(1) and double(1) == 2"
    outcome = command("coverage", write("mine.py", text), "--source=build.py", "--profile=quick")
    changes = by_change(outcome)
    for change, place in (("if level > 0:", "cleans_nothing"), ("DRY = False", "import")):
        found = [changes[change][key] for key in ("fate", "stopped_in", "reason")]
        assert found == ["stopped", place, "it tried to remove out"]
    assert "Stopped a mutant of clean, line 5: it tried to remove out" in outcome.text
    assert changes["if level > 2:"]["fate"] == "survived"
    assert "no input is shown, as a call tried to remove out" in outcome.text


def test_a_mutant_may_do_what_its_law_did_and_no_more(unharmed, write, command):
    code = """
        import os, subprocess
        def note(n: int, forget: bool = False) -> int:
            if forget: os.remove("out/result.txt")
            with open("log.txt", "w") as log:  # pragma: no mutate
                subprocess.run(["true"], stdout=log)  # pragma: no mutate
            return n + 1
    """
    write("notes.py", code, "")
    path = write("mine.py", "from notes import note\n@law\ndef counts(): return note(5) == 6")
    changes = by_change(command("coverage", path, "--source=notes.py", "--profile=quick"))
    assert changes["return n - 1"]["killed_by"] == {"counts": "refuted"}
    assert changes['if not forget: os.remove("out/result.txt")']["fate"] == "stopped"


def test_the_diagnosis_of_a_model_is_guarded(unharmed, write, command, tmp_path):
    text = f"import shutil\ndef tidy(n): shutil.rmtree({str(tmp_path / 'out')!r})"
    outcome = command("check", "--model", write("mine.py", text, ""))
    assert "Passed over tidy: it tried to remove out" in outcome.text


def test_a_script_in_a_source_folder_is_not_run(unharmed, write, command):
    write("tidy.py", "import shutil\nshutil.rmtree('out')", "")
    write("broken.py", "import no_such_module", "")
    write("test_it.py", "raise SystemExit", "")
    write("sums.py", "def double(n: int) -> int: return 2 * n", "")
    outcome = command("suggest", "--source=.", "--size=2")
    assert outcome.report["sources"] == ["sums.py"]
    assert "Source files: sums.py" in outcome.text
    assert "Passed over tidy.py: importing it tried to remove out" in outcome.text
    assert "Passed over broken.py: importing it failed: broken.py:1: ModuleNotFound" in outcome.text


def test_an_import_for_type_checkers_is_tried_first(unharmed, write, command):
    write("app.py", "import shutil\nshutil.rmtree('out')\nConfig = int", "")
    text = """
        from typing import TYPE_CHECKING
        if TYPE_CHECKING: from app import Config
        @law
        def fine(config: "Config"): return True
    """
    outcome = command("check", write("mine.py", text), "-p", "no:cacheprovider")
    assert "`from app import Config` tried to remove out" in outcome.text
