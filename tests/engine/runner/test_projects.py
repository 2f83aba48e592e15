"""From a project's root, every command sees what `python -m pytest` does."""

import subprocess
import sys

import pytest

TILL = "def change(paid: int, price: int) -> int:\n    return paid - price\n"
LAW = """
from laws import equal, law
@law
def gives_the_rest(n: int, k: int): return equal(change(n + k, n), k)
"""
IN_SRC = {"src/till/__init__.py": TILL, "tests/test_till.py": "from till import change" + LAW}
LAYOUTS = {
    "flat": (
        "till",
        {"till/__init__.py": TILL, "tests/test_till.py": IN_SRC["tests/test_till.py"]},
    ),
    "src": ("src", IN_SRC | {"pyproject.toml": '[tool.pytest.ini_options]\npythonpath = ["src"]'}),
    "relative": (
        "tests/helpers.py",
        {
            "tests/__init__.py": "",
            "tests/helpers.py": TILL,
            "tests/test_till.py": "from .helpers import change" + LAW,
        },
    ),
}
CODES = {
    "tests/deep/codes.py": """
        class Code:
            def __init__(self, text): self.letters, self.digits = text.split("-")
        def size(code): return len(code.letters) + 0 * len(code.digits)
    """,
    "tests/deep/conftest.py": """
        from hypothesis import settings, strategies as st
        from codes import Code
        st.register_type_strategy(Code, st.integers(0, 999).map("ABC-{}".format).map(Code))
        settings.register_profile("few", max_examples=7)
        settings.load_profile("few")
    """,
    "tests/deep/test_codes.py": """
        from codes import Code, size
        from laws import law
        @law
        def three_letters(code: Code): return size(code) == 3
    """,
}


@pytest.fixture
def lay_out(write):
    return lambda files: [write(name, text, "") for name, text in files.items()]


@pytest.mark.parametrize(
    "layout",
    [pytest.param("src", marks=pytest.mark.workers), "flat", "relative"],
)
@pytest.mark.slow
def test_every_command_finds_the_code(lay_out, command, run, layout):
    source, files = LAYOUTS[layout]
    lay_out(files)
    assert command("prove", "tests", "--profile=quick").laws["gives_the_rest"]["proof"] == "proved"
    assert "change (n + k) n = k" in run("laws", "show", "gives_the_rest", "--from=tests").text
    measured = command("coverage", "tests", "--source", source, "--profile=quick")
    assert (measured.code, {x["fate"] for x in measured.report["mutants"]}) == (0, {"killed"})
    if layout != "relative":
        assert "change n n = 0" in command("suggest", "--source=till", "--size=3").text


@pytest.mark.parametrize(
    ("name", "text"),
    [
        (
            "pytest.ini",
            "[pytest]\npythonpath = src\naddopts = --cov=till -m slow --junitxml=no.xml",
        ),
        ("pytest.toml", '[pytest]\npythonpath = ["src"]'),
        ("tox.ini", "[pytest]\npythonpath = src"),
        ("setup.cfg", "[tool:pytest]\naddopts = -o pythonpath=src --import-mode=importlib"),
        ("conftest.py", "import sys\nsys.path.append('src')"),
    ],
)
def test_each_way_to_configure_the_path(lay_out, command, tmp_path, name, text):
    lay_out(IN_SRC | {name: text})
    assert command("check", "tests", "--profile=quick").statuses == {"gives_the_rest": "holds"}
    assert not (tmp_path / "no.xml").exists()


@pytest.mark.workers
@pytest.mark.slow
def test_a_deep_conftest_registers_strategies_and_profiles(lay_out, command):
    lay_out(CODES)
    assert command("check", "tests").laws["three_letters"]["cases"] == 7
    measured = command("coverage", "tests", "--source=tests/deep/codes.py", "--profile=quick")
    # Without its strategy, the law would end in an error on every mutant.
    assert "refuted" in {x["killed_by"].get("three_letters") for x in measured.report["mutants"]}
    assert "survived" in {x["fate"] for x in measured.report["mutants"]}


def test_fixtures_and_options_of_a_conftest_take_effect(lay_out, command):
    conftest = """
        import pytest
        collect_ignore = ["broken.py"]
        def pytest_addoption(parser): parser.addoption("--shop")
        @pytest.fixture(autouse=True)
        def shop(monkeypatch, request): monkeypatch.setenv("SHOP", request.config.option.shop)
    """
    text = "import os, laws\n@laws.law\ndef is_set(): return os.environ.get('SHOP') == 'corner'"
    ini = "[pytest]\naddopts = --shop corner"
    lay_out({"conftest.py": conftest, "pytest.ini": ini, "a.py": text, "broken.py": "@law"})
    lay_out({"till.py": TILL, "b.py": "import laws, pytest\npytest.importorskip('no_such')"})
    assert command("check", ".").statuses == {"is_set": "holds"}
    measured = command("coverage", ".", "--source=till.py", "--profile=quick")
    assert measured.laws["is_set"]["not_measured"] is None  # pytest gives it its fixture
    assert list(measured.report["skipped"]) == ["b.py"]


@pytest.mark.parametrize(
    ("files", "options", "message"),
    [
        ({}, ["--hypothesis-profile=nope"], "Profile 'nope' is not registered"),
        ({"conftest.py": "1 / 0"}, [], "ZeroDivisionError"),
        ({"pytest.ini": "[pytest]\naddopts = -p gone"}, [], "gone"),
        ({"pyproject.toml": "[["}, [], "pyproject.toml"),
    ],
)
def test_a_wrong_configuration_exits_2(lay_out, command, files, options, message):
    lay_out(LAYOUTS["flat"][1] | files)
    outcome = command("check", "tests", *options)
    assert (outcome.code, message in outcome.text, "Traceback" in outcome.text) == (2, True, False)


@pytest.mark.parametrize("path", ["laws/a.py", "odd [1]/a.py", "plain/deep/a.py"])
def test_a_relative_import_works_in_a_folder_of_any_name(lay_out, command, path):
    folder = path.rpartition("/")[0]
    lay_out({path: "from .helpers import change" + LAW, f"{folder}/helpers.py": TILL})
    lay_out({"laws/__init__.py": ""} if folder == "laws" else {})
    assert command("check", folder, "--profile=quick").statuses == {"gives_the_rest": "holds"}


@pytest.mark.parametrize(
    ("rival", "using"),
    [
        ("model.py", "from model import change"),
        ("laws.py", "from laws import change"),
        ("model.py", "import model\ndef change(a, b): return model.change(a, b)"),
        ("model.py", "from model import reverse as change"),
        ("model/till.py", "from model.till import change"),
    ],
)
def test_a_clash_of_names_is_named(lay_out, command, rival, using):
    lay_out({rival: TILL + "reverse = change", "tests/test_till.py": using + LAW})
    outcome = command("check", "tests")
    assert outcome.code == 2
    assert f"{rival.partition('/')[0]} clashes with the package" in outcome.text
    assert "rename yours" in outcome.text


@pytest.mark.afresh
def test_a_model_py_that_no_law_means_does_no_harm(lay_out, command):
    lay_out(LAYOUTS["flat"][1] | {"model.py": "raise SystemExit"})
    assert command("check", "tests", "--profile=quick").code == 0


def test_under_python_m_the_clash_is_named_too(lay_out):
    lay_out({"model.py": TILL})
    done = subprocess.run([sys.executable, "-m", "laws", "show"], capture_output=True, text=True)
    assert "model.py clashes with the package `model`" in done.stderr


@pytest.mark.parametrize("job", [["prove"], ["coverage", "--source=till.py"]])
def test_k_selects_laws(lay_out, command, job):
    more = """
@law(uses="gives_the_rest")
def exact(n: int): return equal(change(n, n), 0)
@law
def wrong(): return False
"""
    lay_out({"till.py": TILL, "exact.py": "from till import change" + LAW + more})
    outcome = command(*job, "exact.py", "-k", "exact", "--profile=quick")
    assert {name: x["proof"] for name, x in outcome.laws.items()} == {"exact": "proved"}
    assert "no law is selected" in command(*job, "exact.py", "-k", "gone").text


@pytest.mark.usefixtures("shared_proofs")
def test_k_proves_a_catalogue_law_with_its_lemmas(command):
    outcome = command("prove", "-k", "[interleave_map_inv]")
    assert (outcome.code, [x["proof"] for x in outcome.laws.values()]) == (0, ["proved"])
