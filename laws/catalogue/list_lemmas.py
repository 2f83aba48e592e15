"""The facts about lists and turns that the paper names without proof."""

from laws import Claim, Model, equal, law
from model import Turn

from .notation import T


@law(states="inv-involution", uses=())
def inv_involution(m: Model, t: Turn) -> Claim:
    return equal(m.inv(m.inv(t)), t)


@law(states="append-assoc", induct="xs")
def append_assoc(xs: tuple[T, ...], ys: tuple[T, ...], zs: tuple[T, ...]) -> Claim:
    return equal((xs + ys) + zs, xs + (ys + zs))


@law(states="reverse-length", induct="xs", uses="length_append")
def reverse_length(m: Model, xs: tuple[T, ...]) -> Claim:
    return equal(m.length(m.reverse(xs)), m.length(xs))
