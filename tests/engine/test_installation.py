"""The package away from the checkout: installed, and copied so that its catalogue can be edited."""

import configparser
import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from laws._engine.language.library import library as catalogue
from tests.engine.paths import ROOT

pytestmark = pytest.mark.slow


def call(*words, **options):
    return subprocess.run(list(map(str, words)), capture_output=True, text=True, **options)


def wheel(copy):
    call(sys.executable, "-m", "build", "--wheel", "--no-isolation", cwd=copy, check=True)
    return next(copy.glob("dist/*.whl"))


def git_url(copy):
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for words in (["init"], ["add", "."], [*identity, "commit", "--no-gpg-sign", "-m", "Copy"]):
        call("git", *words, cwd=copy, check=True)
    return f"git+{copy.as_uri()}"


def installed(source, site):
    offline = ["--no-deps", "--no-index", "--no-build-isolation", "--no-compile", "--target", site]
    call(sys.executable, "-m", "pip", "install", *offline, source, check=True)
    files = (x for x in site.rglob("*") if x.is_file() and ".dist-info" not in str(x))
    return {each.relative_to(site): each.read_bytes() for each in files}


def test_installed_either_way_it_checks_the_whole_catalogue_from_any_folder(
    copy, tmp_path, importing_from
):
    site, elsewhere = tmp_path / "site", tmp_path / "elsewhere"
    assert installed(git_url(copy), tmp_path / "from git") == installed(wheel(copy), site)
    elsewhere.mkdir()
    there = {"cwd": elsewhere, "env": importing_from(site), "check": True}
    assert str(site) in call(sys.executable, "-c", "import laws; print(laws)", **there).stdout
    call(sys.executable, site / "bin/laws", "check", "--profile=quick", "--json=out.json", **there)
    results = json.loads((elsewhere / "out.json").read_text("utf-8"))["laws"]
    assert [(x["name"], x["status"]) for x in results] == [(x.name, "holds") for x in catalogue()]
    shipped = ("laws/py.typed", "model/py.typed", "laws/_engine/reports/templates/coverage.html")
    assert all((site / name).exists() for name in shipped)


def test_a_new_file_in_the_catalogue_needs_no_registering(copy, in_the_copy):
    text = "from laws import law\n@law\ndef my_regression(n: int): return n < 3\n"
    (copy / "laws/catalogue/regressions.py").write_text(text)
    done = in_the_copy("check", "-k", "my_reg")
    assert done.returncode == 1
    assert "my_regression is refuted\n  laws/catalogue/regressions.py:2" in done.stdout


@pytest.mark.usefixtures("shared_proofs")
def test_a_catalogue_proof_that_no_longer_closes_exits_1(copy, in_the_copy):
    path = copy / "laws/catalogue/calculations.py"
    path.write_text(path.read_text("utf-8").replace('by("eq-3")', 'by("eq-2")'), encoding="utf-8")
    done = in_the_copy("prove", "-k", "calc_eq_1 or main_theorem")
    assert done.returncode == 1
    assert "step 4 does not follow from its reason (eq-2)" in done.stdout
    assert re.search(r"Resting on these, and so unproved:[\w\s,]*main_theorem", done.stdout)


def apply_diff(diff, root):
    """Each run of added lines goes after the line above it, or makes a new file."""
    for name, body in re.findall(r"^--- (.*)\n((?:[ +].*\n)+)", diff, re.MULTILINE):
        path = root / name
        text = path.read_text("utf-8") if path.exists() else ""
        for above, added in re.findall(r"^(?: (.*\n))?((?:\+.*\n)+)", body, re.MULTILINE):
            assert above in text
            text = text.replace(above, above + re.sub(r"(?m)^\+", "", added), 1)
        path.write_text(text, encoding="utf-8")


def run_as_tox_would(copy, environment, *names):
    """Run the commands of some of tox's environments, with the packages that are at hand."""
    shutil.copy(ROOT / "conftest.py", copy)
    (copy / "tests").mkdir()
    for each in ROOT.glob("tests/*.py"):
        shutil.copy(each, copy / "tests")
    tox, path = (
        configparser.ConfigParser(),
        f"{Path(sys.executable).parent}{os.pathsep}{os.defpath}",
    )
    tox.read(ROOT / "tox.ini")
    for line in (x for name in names for x in tox[f"testenv:{name}"]["commands"].split("\n") if x):
        program, *words = line.split()
        own = {"PATH": path, "COVERAGE_FILE": str(copy / ".coverage")}
        done = call(program, *words, cwd=copy, env=environment | own)
        assert done.returncode == 0, line + done.stdout + done.stderr


@pytest.mark.usefixtures("shared_proofs")
def test_following_the_readme_and_the_steps_for_extending_the_model_leaves_tox_green(
    copy, importing_from, in_the_copy
):
    page = (ROOT / "docs/how-to/extending.md").read_text("utf-8")
    apply_diff(page, copy)
    first_law = re.search("```python\n([^`]*)", (ROOT / "README.md").read_text("utf-8"))[1]
    (copy / first_law.split()[1]).write_text(first_law, "utf-8")
    # Every core is busy with other tests, so workers would only add their start-up.
    run_as_tox_would(
        copy, importing_from(copy) | {"PYTEST_XDIST_AUTO_NUM_WORKERS": "0"}, "model", "lint"
    )
    typed, shown = re.search(r"^\$ (.*)\n([^`]*)", page, re.MULTILINE).groups()
    done = in_the_copy(*typed.split()[1:])
    assert done.returncode == 0, done.stdout + done.stderr
    assert shown.partition("…")[0] in done.stdout
    (copy / "wrong.py").write_text("def lefts(xs): return len(xs) + 1")
    done = in_the_copy("check", "--model=wrong.py", "-k", "lefts")
    assert "lefts_append is refuted" in done.stdout
    # This one passes the tests, and the proof is about other code than its own.
    (copy / "other.py").write_text("def lefts(xs): return len(xs)")
    done = in_the_copy("prove", "--model=other.py", "-k", "lefts")
    assert "it is proved only of the reference's lefts" in done.stdout
