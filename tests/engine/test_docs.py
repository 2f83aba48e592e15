"""The examples in the README and the docs run, and print what they say."""

import re
import shlex

import pytest

from laws._dragon.drawing import curve_picture
from laws._engine.language.library import library as catalogue
from tests.engine.paths import ROOT

DOCS = ROOT / "docs"
PAGES = {
    path: path.read_text("utf-8") for path in [ROOT / "README.md", *sorted(DOCS.rglob("*.md"))]
}


def all_blocks(page):
    return re.findall(r"^```(\w+)\n(.*?)^```", PAGES[page], re.DOTALL | re.MULTILINE)


def blocks(page, language):
    return [text for kind, text in all_blocks(page) if kind == language]


def is_a_file(kind, text):
    """The first line of a file is a comment with its name."""
    return kind in ("python", "toml") and text.startswith("# ")


def examples(page):
    return [text for kind, text in all_blocks(page) if is_a_file(kind, text)]


def pages_with(language):
    pages = [page for page in PAGES if blocks(page, language)]
    return pytest.mark.parametrize("page", pages, ids=lambda page: str(page.relative_to(ROOT)))


def check_session(session, run):
    typed, *shown = session.splitlines()
    outcome = run(*shlex.split(typed))
    failing = re.search("is refuted|falls short:", session)
    assert outcome.code == (2 if "\nlaws: " in session else bool(failing)), outcome.text
    parts = (re.escape(part.strip()) for line in shown for part in line.split("…"))
    assert re.search(".*?".join(parts), outcome.text, re.DOTALL), outcome.text


@pages_with("console")
@pytest.mark.slow
@pytest.mark.usefixtures("shared_proofs")
def test_each_command_prints_the_lines_shown(page, write, run, environment):
    environment["PYTHONDONTWRITEBYTECODE"] = "1"  # A page may rewrite a file within a second.
    for kind, text in all_blocks(page):
        if is_a_file(kind, text):
            write(text.split()[1], text, imports="")
        elif kind == "console":
            for session in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:]:
                check_session(session, run)


@pages_with("pycon")
def test_each_example_gives_the_result_shown(page, write, run):
    write("examples.txt", "\n".join(blocks(page, "pycon")), imports="")
    outcome = run("pytest", "--doctest-glob=examples.txt", "examples.txt")
    assert (outcome.code, "1 passed" in outcome.text) == (0, True), outcome.text


@pages_with("py")
def test_each_excerpt_is_in_a_file_that_its_page_links_to(page):
    files = [page.parent / each for each in re.findall(r"\]\(([^#)]*\.py)\)", PAGES[page])]
    code = " ".join(" ".join(each.read_text("utf-8") for each in files).split())
    assert [x for x in blocks(page, "py") if " ".join(x.split()) not in code] == []


def test_the_index_lists_every_page():
    listed = {DOCS / each for each in re.findall(r"\]\(([^#)]+)", PAGES[DOCS / "index.md"])}
    assert set(PAGES) - listed == {ROOT / "README.md", DOCS / "index.md"}


def test_the_tutorial_builds_the_paper_that_is_shipped():
    folder = ROOT / "laws/examples/segment_sum"
    shipped = {x.read_text("utf-8") for x in folder.rglob("*.*") if x.suffix in (".py", ".toml")}
    assert set(examples(DOCS / "tutorials/second-paper.md")) == shipped


def test_ci_runs_the_readmes_test_command():
    assert blocks(ROOT / "README.md", "sh")[1] in (ROOT / ".ci/run").read_text()


def test_the_picture_is_what_laws_draw_makes():
    assert (ROOT / "docs/dragon.svg").read_text() == curve_picture("C" * 10)


def anchors(page):
    titles = re.findall(r"^#+ (.*)", re.sub(r"(?s)```.*?```", "", PAGES[page]), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in titles}


def test_links_lead_to_files_and_to_their_headings():
    links = [
        ((page.parent / file).resolve() if file else page, anchor)
        for page in PAGES
        for file, anchor in re.findall(r"\]\(([^#)]*)#?([^)]*)\)", PAGES[page])
    ]
    assert any(anchor for _, anchor in links)
    assert [x for x, at in links if not x.exists() or (at and at not in anchors(x))] == []


@pytest.mark.parametrize("name", ["sharpenings.md", "folding-product.md"])
def test_the_laws_that_a_page_names_exist(name):
    named = set(re.findall(r"`([a-z]+_\w+)`", PAGES[DOCS / "explanation" / name]))
    assert named - {law.name for law in catalogue()} <= {"interleave_streams"} != named


def test_the_trusted_files_are_listed_with_their_size():
    page, engine = PAGES[DOCS / "explanation/proofs.md"], ROOT / "laws/_engine"
    trusted = set()
    for patterns, lines in re.findall(r"\| (`\w+/[\w*]+\.py`.*) \| ([\d,]+) \|", page):
        files = {path for each in re.findall("`(.+?)`", patterns) for path in engine.glob(each)}
        files = {
            x for x in files if x.stem not in ("cross_check", "class_check", "hints", "__init__")
        }
        size = sum(len(path.read_text("utf-8").splitlines()) for path in files)
        assert int(lines.replace(",", "")) == pytest.approx(size, rel=0.05), patterns
        trusted |= files
    core = (x for x in trusted if x.parent.name in ("kernel", "logic", "reader"))
    found = re.findall(
        r"from laws\._engine\.(\S+) import", "".join(x.read_text("utf-8") for x in core)
    )
    imported = {engine / f"{each.replace('.', '/')}.py" for each in found if "." in each}
    assert imported - trusted == {engine / "language/errors.py"}  # which holds only exceptions
