"""The examples in the README and the docs run, and print what they say."""

import re
import shlex

import pytest

from laws._engine.dragon.drawing import curve_picture
from laws._engine.language.library import catalogue
from tests.engine.places import ROOT

PAGES = {
    path: path.read_text("utf-8") for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
}


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", PAGES[page], re.DOTALL | re.MULTILINE)


def save_examples(page, write):
    """The first line of an example is a comment with its file's name."""
    return [write(code.split()[1], code, imports="") for code in blocks(page, "python")]


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "console")], ids=lambda p: p.name)
@pytest.mark.untraced
def test_each_command_prints_the_lines_shown(page, write, run):
    save_examples(page, write)
    for session in re.split(r"^\$ ", "".join(blocks(page, "console")), flags=re.MULTILINE)[1:]:
        typed, *shown = session.splitlines()
        outcome = run(*shlex.split(typed))
        failing = re.search("is refuted|falls short:", session)
        assert outcome.code == (2 if "\nlaws: " in session else bool(failing)), outcome.text
        parts = (re.escape(part.strip()) for line in shown for part in line.split("…"))
        assert re.search(".*?".join(parts), outcome.text, re.DOTALL), outcome.text


def test_ci_runs_the_readmes_test_command():
    assert blocks(ROOT / "README.md", "sh")[1] in (ROOT / ".ci/run").read_text()


def test_the_picture_is_what_laws_draw_makes():
    assert (ROOT / "docs/dragon.svg").read_text() == curve_picture("C" * 10)


def test_links_lead_to_files():
    links = [page.parent / to for page in PAGES for to in re.findall(r"\]\(([^#)]+)", PAGES[page])]
    assert links
    assert [link for link in links if not link.exists()] == []


@pytest.mark.parametrize("name", ["sharpenings.md", "folding-product.md"])
def test_the_laws_that_a_page_names_exist(name):
    named = set(re.findall(r"`([a-z]+_\w+)`", PAGES[ROOT / "docs" / name]))
    assert named - {law.name for law in catalogue()} <= {"interleave_streams"} != named
