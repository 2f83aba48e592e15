"""`laws draw`, and how files are written."""

import re
from itertools import accumulate
from xml.etree import ElementTree

import pytest

from laws._dragon.drawing import interleaving_picture, mirroring_picture
from laws._engine.runner.cli import main


@pytest.fixture
def draw(tmp_path):
    def drawn(*words, code=0):
        assert main(["draw", *words, "-o", str(tmp_path / "out.svg")]) == code
        return (tmp_path / "out.svg").read_text() if code == 0 else None

    return drawn


def strokes(svg):
    """Each path's points, in segments and with y pointing up."""
    for path in ElementTree.fromstring(svg).iterfind(".//{*}path"):
        numbers = [float(n) / 20 for n in re.split("[Ml ]", path.get("d")) if n]
        yield list(accumulate(map(complex, numbers[::2], (-y for y in numbers[1::2]))))


@pytest.mark.parametrize(
    ("curve", "end"), [("12", -64), ("ACAACAAACCCC", 64), ("1", 1 + 1j), ("0", 1)]
)
def test_the_drawing_ends_where_the_path_does(draw, curve, end):
    (points,) = strokes(draw(curve))
    assert (points[0], points[-1]) == (0, pytest.approx(end))


@pytest.mark.parametrize("words", [["[C, A, C]"], ["c a c"], ["c", "a", "c"], ["('C','A','C')"]])
def test_instructions_may_be_typed_as_people_copy_them(draw, words):
    assert draw(*words) == draw("CAC")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("CXC", "'X' is not an instruction"),
        ("CАC", "'А' is not an instruction"),
        ("2.5", "'.' is not an instruction"),
        ("C3", "'3' is not an instruction"),
        ("-3", "cannot be negative"),
        ("", "give an order"),
        ("21", "the limit for a drawing is order 20"),
        ("9" * 5000, "the limit"),
        ("CA" * 11, "the limit"),
    ],
    ids=lambda text: text[:12],
)
def test_anything_else_is_refused_and_the_old_file_is_kept(draw, tmp_path, capsys, text, message):
    before = draw("2")
    draw(text, code=2)
    assert message in capsys.readouterr().err
    assert (tmp_path / "out.svg").read_text() == before


def test_a_failed_write_leaves_the_old_file_and_no_other(draw, tmp_path, monkeypatch, capsys):
    def full(*_):
        raise OSError(28, "No space left on device")

    before = draw("2")
    monkeypatch.setattr("os.replace", full)
    draw("3", code=2)
    assert "No space left" in capsys.readouterr().err
    assert [path.read_text() for path in tmp_path.iterdir()] == [before]


def test_the_marked_copy_starts_where_the_previous_curve_ends():
    old, copy = strokes(mirroring_picture(3))
    assert (len(old), len(copy), copy[0]) == (5, 5, old[-1])


def test_the_dashed_curve_runs_through_every_other_vertex():
    dashed, solid = strokes(interleaving_picture(3))
    assert dashed == pytest.approx(solid[::2])
