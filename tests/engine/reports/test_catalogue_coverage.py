"""`laws coverage`, from one real run, and its page in a browser."""

import json
import os
import re
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from laws._engine.checker.result import Result
from laws._engine.language.library import library as catalogue
from laws._engine.language.library import library_statements
from laws._engine.mutation.dependencies import citations_in_doubt
from laws._engine.mutation.matrix import MutantResult
from laws._engine.mutation.mutants import Mutant
from laws._engine.mutation.report import Report
from laws._engine.reports import coverage, page
from tests.engine import command_server
from tests.engine.paths import MODEL

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("coverage")]

STATEMENTS = library_statements()


def only_of_the_general_theorem(law, prover):
    """To try every proof without each of its citations would take most of the run."""
    return citations_in_doubt(law, prover) if law.name == "general_theorem" else []


@pytest.fixture(scope="module")
def measured(tmp_path_factory, proof_folder):
    folder = tmp_path_factory.mktemp("coverage")
    (folder / ".laws_cache").symlink_to(proof_folder)
    options = ["--profile=quick", "--json=report.json", "--html=report.html"]
    patches = {"mutation.dependencies.citations_in_doubt": only_of_the_general_theorem}
    environment = command_server.users_environment()
    code, text = command_server.run("laws", ["coverage", *options], folder, environment, patches)
    assert code == 0, text
    report = json.loads((folder / "report.json").read_text("utf-8"))
    return text, report, folder / "report.html"


@pytest.fixture(scope="module")
def laws(measured):
    return {each["name"]: each for each in measured[1]["laws"]}


def test_a_log_gets_no_progress_bar_and_one_screen(measured):
    text, _, _ = measured
    assert "% |" not in text
    taking, *report = re.sub(r"(?m)^\w+: \d+ of \d+\n", "", text).splitlines()
    assert taking.startswith("Taking the laws of 'Folding the dragon'")
    assert (report[0], len(report) <= 40) == ("Nothing falls short.", True)


def test_each_statement_has_its_status(measured):
    statuses = {each["id"]: each["standing"] for each in measured[1]["statements"]}
    assert list(statuses) == list(STATEMENTS)
    chosen = [statuses[name] for name in ("def-inv", "eq-5", "geo-mirror", "folding-product")]
    assert chosen == ["definition", "proved", "proved", "proved"]


def test_the_pictures_and_the_sequence_are_proved(laws):
    names = """last_turn_parity finer_duality_is_finer mirroring_rotates_a_copy end_point l_system
        creasing_keeps_the_vertices closed_form dragon_is_a014577 dragon_in_degrees no_edge_twice"""
    assert {laws[name]["proof"] for name in names.split()} == {"proved"}
    tested = {name for name, each in laws.items() if each["proof"] == "unproved"}
    assert tested == {"squares_are_short", "four_n_factors"}
    assert sum(each["clause"] == "proved" for each in laws.values()) >= 39


def test_each_law_has_its_own_lines_and_branches(laws):
    lines = MODEL.path.read_text("utf-8").splitlines()

    def ran(name):
        seen = laws[name]["touches"]["model/_definitions.py"]
        return [lines[n - 1].strip() for n in seen["lines"]], len(seen["branches"])

    assert ran("inv_left") == (["if t == L:", "return R"], 1)
    assert ran("inv_right") == (["if t == L:", "if t == R:", "return L"], 2)
    assert laws["append_assoc"]["touches"] == {}


def test_what_rests_on_each_lemma(measured, laws):
    assert "interleave_map_inv" in laws["naturality"]["used_by"]
    assert laws["general_theorem"]["unneeded_citations"] == ["steps_start_alike"]
    assert "reverse_map" in measured[1]["unused_lemmas"]
    assert not {"naturality", "append_assoc"} & set(measured[1]["unused_lemmas"])


def test_every_mutant_dies_or_is_equivalent(measured, laws):
    mutants = measured[1]["mutants"]
    assert {each["fate"] for each in mutants} == {"killed", "equivalent"}
    assert measured[1]["score"]["with_clauses"]["killed"] >= 143
    assert {mutants[n]["function"] for n in laws["inv_left"]["kills"]} == {"inv"}
    assert "append_assoc" in measured[1]["laws_that_kill_nothing"]


def made_up(changes=None, matrix=()):
    """A report in which every law holds but for these changes, made without Z3."""
    results = [
        replace(Result.blank(law), **{"status": "holds", **(changes or {}).get(law.name, {})})
        for law in catalogue()
    ]
    matrix = matrix or [MutantResult(MUTANT, {"inv_left": "refuted"})]
    failed = [each for each in results if each.status != "holds"]
    return Report(catalogue(), results, STATEMENTS, [MODEL], failed, None, matrix)


MUTANT = Mutant("inv", "L for R", 1, "return R", "return L", "", MODEL)


@pytest.mark.parametrize(
    ("changes", "matrix", "message"),
    [
        ({"naturality": {"states": []}}, [], "no passing law states naturality"),
        ({"naturality": {"status": "vacuous"}}, [], "no passing law states naturality"),
        ({"map_append": {"states": ["eq-9"]}}, [], "names the unknown statement 'eq-9'"),
        ({"map_append": {"status": "refuted"}}, [], "map_append: refuted"),
        ({}, [MutantResult(MUTANT)], "a mutant of inv survives"),
    ],
)
def test_what_falls_short(changes, matrix, message):
    assert not made_up().shortfalls
    assert message in made_up(changes, matrix).shortfalls[0]


def test_the_screen_shows_survivors_as_diffs_and_both_scores():
    matrix = [
        MutantResult(MUTANT),
        MutantResult(MUTANT, {"inv_left": "refuted"}),
        MutantResult(MUTANT, stopped_in="inv_left"),
    ]
    screen = "\n".join(coverage.screen(made_up(matrix=matrix)))
    assert "    - return R\n    + return L" in screen
    assert "Score: 1 of 2 (50%); without the defining clauses, 0 of 2 (0%)" in screen
    assert "Nothing is proved" in screen


@pytest.fixture(scope="module")
def browser():
    executable = shutil.which("chromium") or shutil.which("chromium-browser")
    if executable is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("there is no chromium on PATH")
    playwright = pytest.importorskip("playwright.sync_api")
    with playwright.sync_playwright() as driver:
        quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
        # Without this, each new window also draws an address bar that nobody sees.
        quiet.append("--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup")
        yield driver.chromium.launch(executable_path=executable, args=quiet)


def visit(browser, path: Path, width=1200):
    tab, trouble = browser.new_page(viewport={"width": width, "height": 800}), []
    tab.on("request", lambda request: request.url == path.as_uri() or trouble.append(request.url))
    tab.on("console", lambda message: trouble.append(message.text))
    tab.goto(path.as_uri())
    assert trouble == []
    return tab


@pytest.mark.parametrize("width", [1200, 360])
@pytest.mark.slow
def test_the_page_stands_alone_and_fits(browser, measured, width):
    _, report, path = measured
    tab = visit(browser, path, width)
    assert tab.evaluate("document.documentElement.scrollWidth") == width
    assert tab.eval_on_selector_all("h3[id]", "all => all.map(h => h.id)") == list(STATEMENTS)
    dead = "all => all.map(a => a.getAttribute('href')).filter(to => !document.querySelector(to))"
    assert tab.eval_on_selector_all("a", dead) == []
    figures = tab.locator("figure svg").evaluate_all("s => s.map(x => x.getBoundingClientRect())")
    assert len(figures) == 14
    assert all(box["width"] > 40 and box["height"] > 20 for box in figures)
    assert tab.locator("#law-calc_eq_1 .step").count() == 7
    cells = sum(len(each["killed_by"]) for each in report["mutants"])
    assert tab.locator("#heat rect:is(.refuted, .error, .vacuous)").count() == cells
    assert tab.locator("#verdict").bounding_box()["y"] < 300
    listed = tab.locator("#resting li:visible > a:first-child").all_inner_texts()
    assert ("naturality" in listed, "second_duality" in listed) == (width == 360, False)
    overview = tab.locator("#overview + div tbody tr")
    assert overview.count() == len(STATEMENTS) + len({x.section for x in STATEMENTS.values()})
    assert overview.first.bounding_box()["y"] < 800
    tab.locator("#graph a[href='#law-naturality']").click()
    tab.locator(":target").get_by_role("link", name="interleave_map_inv").click()
    assert "zs ▷ map inv xs" in tab.locator(":target").inner_text()


@pytest.mark.slow
def test_choosing_a_law_lights_up_what_it_rests_on_with_no_script(browser, measured):
    tab = browser.new_context(java_script_enabled=False).new_page()
    tab.goto(measured[2].as_uri())

    def is_lit(name):
        link = tab.locator(f"#graph g > a[aria-label='{name}']")
        return link.evaluate("link => getComputedStyle(link.parentNode).opacity") == "1"

    about = tab.locator("#choosing .about p:visible")
    assert "main_theorem" in about.inner_text()
    assert "No tested axiom" in about.inner_text()
    assert all(map(is_lit, ("naturality", "interleave_cons", "interleave()", "l_system")))
    assert not any(map(is_lit, ("second_duality", "dragon_unfolds")))
    tab.locator("#graph a[aria-label='dragon_prefix']").click()
    assert (is_lit("dragon_unfolds"), is_lit("l_system")) == (True, False)
    assert "Tested axioms under it" in about.inner_text()
    assert tab.locator("#graph g.tested").count() == 2


def test_the_overview_puts_what_fails_first(browser, tmp_path):
    path = tmp_path / "page.html"
    path.write_text(page.render(made_up({"end_point": {"status": "refuted"}})), encoding="utf-8")
    assert "failing" in visit(browser, path).locator("tbody tr").first.inner_text()


def test_users_text_stays_text_on_the_page(browser, tmp_path):
    markup = '"><img src=x><script>console.log(1)</script>'
    failing = {"status": "error", "explanation": [markup], "states": [markup], "topic": markup}
    matrix = [MutantResult(replace(MUTANT, after=markup))]
    path = tmp_path / "page.html"
    path.write_text(page.render(made_up({"map_append": failing}, matrix)), encoding="utf-8")
    tab = visit(browser, path)
    assert tab.locator("img, script").count() == 0
    tab.evaluate("document.querySelectorAll('details').forEach(each => each.open = true)")
    assert markup in tab.locator("#law-map_append").inner_text()
