"""The plane, for laws about paths. A point (x, y) is the Gaussian integer x + iy."""

from typing import Annotated

from laws import Model, UpTo
from model import C, Curve, L, R, Rot, Turn

Point = tuple[int, int]
ORIGIN, EAST = (0, 0), (1, 0)

# Lemmas are proved for all inputs, so their tests can keep to a few.
Near = tuple[Annotated[int, UpTo(1)], Annotated[int, UpTo(1)]]
Bends = Annotated[Curve, UpTo(2)]


def plus(p: Point, q: Point) -> Point:
    return p[0] + q[0], p[1] + q[1]


def minus(p: Point, q: Point) -> Point:
    return p[0] - q[0], p[1] - q[1]


def turned(d: Point, t: Turn) -> Point:
    """Times i for L, and times −i for R."""
    return (-d[1], d[0]) if t == L else (d[1], -d[0])


def middle(r: Rot) -> Turn:
    return L if r == C else R


def creased(p: Point, r: Rot) -> Point:
    """Times 1+i for C, and times 1−i for A."""
    return plus(p, turned(p, middle(r)))


def rotated(p: Point, centre: Point, r: Rot) -> Point:
    """A quarter turn about the centre: clockwise for C."""
    return minus(centre, turned(minus(p, centre), middle(r)))


def extended(points: tuple[Point, ...], t: Turn) -> tuple[Point, ...]:
    """With one more vertex, after a turn."""
    return (*points, plus(points[-1], turned(minus(points[-1], points[-2]), t)))


def rotated_backwards(
    m: Model, points: tuple[Point, ...], centre: Point, r: Rot
) -> tuple[Point, ...]:
    return m.fmap(lambda p: rotated(p, centre, r), m.reverse(points))


# A walk sets off from any point p, in any direction d.


def walk(p: Point, d: Point, ts: Curve) -> tuple[Point, ...]:
    """The vertices after p."""
    return (plus(p, d), *(walk(plus(p, d), turned(d, ts[0]), ts[1:]) if ts else ()))


def end(p: Point, d: Point, ts: Curve) -> Point:
    return end(plus(p, d), turned(d, ts[0]), ts[1:]) if ts else plus(p, d)


def heading(d: Point, ts: Curve) -> Point:
    """The direction of the last edge."""
    return heading(turned(d, ts[0]), ts[1:]) if ts else d
