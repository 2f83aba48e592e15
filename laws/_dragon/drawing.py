"""Curves as SVG, drawn from the model."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

import model
from laws._engine.language.errors import UsageError

MAX_ORDER = 20
_INK, _ACCENT, _FAINT = "#1d4e89", "#c8552b", "#8a8a8a"
_PUNCTUATION = "[](),;'\""
_SCALE = 20  # A segment is so many units long, so that a cut corner has whole coordinates.


def read_instructions(text: str) -> str:
    """Read an order, or instructions as people copy them.

    >>> read_instructions("3"), read_instructions("[C, a, C]")
    ('CCC', 'CAC')
    """
    text = text.strip()
    if not text:
        raise UsageError("give an order such as 12, or instructions such as CAC")
    if re.fullmatch(r"-[0-9]+", text):
        raise UsageError(f"an order cannot be negative: {text}")
    if re.fullmatch(r"[0-9]+", text):
        digits = text.lstrip("0") or "0"
        letters = "C" * (int(digits) if len(digits) < 3 else MAX_ORDER + 1)
    else:
        letters = "".join(x for x in text if not x.isspace() and x not in _PUNCTUATION)
    if stray := re.search(r"[^CAca0-9]", letters) or re.search(r"[0-9]", letters):
        raise UsageError(f"{stray[0]!r} is not an instruction: use C and A, or give a whole order")
    if len(letters) > MAX_ORDER:
        raise UsageError(f"the limit for a drawing is order {MAX_ORDER}, or that many instructions")
    return letters.upper()


def _points(curve: Sequence[model.Turn], factor: complex = 1) -> list[complex]:
    """Return vertices as SVG text, in which y points down."""
    return [(complex(x, y) * factor * _SCALE).conjugate() for x, y in model.path(curve)]


def _cut_corners(points: Sequence[complex]) -> Iterator[complex]:
    """Return the path with its corners cut, which shows that it touches itself but never
    crosses.
    """
    yield points[0]
    for start, end in pairwise(points):
        yield from (start + (end - start) / 4, end - (end - start) / 4)
    yield points[-1]


def _stroke(points: Sequence[complex], colour: str, width: float, dashed: bool = False) -> str:
    moves = " ".join(f"{(b - a).real:.4g} {(b - a).imag:.4g}" for a, b in pairwise(points))
    dashes = f' stroke-dasharray="{2 * width:g} {3 * width:g}"' * dashed
    start = f"{points[0].real:g} {points[0].imag:g}"
    return f'<path d="M{start}l{moves}" stroke="{colour}" stroke-width="{width:g}"{dashes}/>'


def _svg(title: str, frame: Sequence[complex], strokes: str, pen: float) -> str:
    """Return a picture with all of `frame` in view, and a dot where the curve starts."""
    xs, ys = [p.real for p in frame], [p.imag for p in frame]
    margin = 3 * pen + max(max(xs) - min(xs), max(ys) - min(ys)) / 40
    box = (
        min(xs) - margin,
        min(ys) - margin,
        max(xs) - min(xs) + 2 * margin,
        max(ys) - min(ys) + 2 * margin,
    )
    view = " ".join(f"{n:g}" for n in box)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" role="img" viewBox="{view}">'
        f"<title>{title}</title>"
        f'<g fill="none" stroke-linejoin="round" stroke-linecap="round">{strokes}</g>'
        f'<circle r="{2 * pen:g}" fill="{_ACCENT}"/></svg>\n'
    )


def curve_picture(instructions: str) -> str:
    points = _points(model.general_m(instructions))
    plain = "A" not in instructions
    title = f"The dragon curve of {f'order {len(instructions)}' if plain else instructions}"
    pen = min(5, 0.5 + len(instructions) / 2.5)
    return _svg(title, points, _stroke(list(_cut_corners(points)), _INK, pen), pen)


def mirroring_picture(order: int) -> str:
    """Draw a curve with its rotated copy marked. All orders to 4 share one scale."""
    points = _points(model.dragon_m(order))
    half = max(1, len(points) // 2)
    copy = _stroke(points[half:], _ACCENT, 3) if order else ""
    frame = _points(model.dragon_m(4)) + points
    strokes = _stroke(points[: half + 1], _INK, 1.5) + copy
    return _svg(f"Order {order} by mirroring", frame, strokes, 1.2)


def interleaving_picture(order: int) -> str:
    """Draw a curve over the previous one, dashed.

    Each is shrunk and turned to keep its end points.
    """

    def placed(n: int) -> list[complex]:
        return _points(model.dragon_i(n), 4 / (1 + 1j) ** n)

    previous = _stroke(placed(order - 1), _FAINT, 1, dashed=True) if order else ""
    strokes = previous + _stroke(placed(order), _INK, 1.5)
    return _svg(f"Order {order} by interleaving", placed(4) + placed(order), strokes, 1.2)
