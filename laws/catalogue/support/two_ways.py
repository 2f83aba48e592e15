"""The steps towards the two ways of building other curves."""

from typing import Annotated

from laws import Claim, Model, UpTo, equal, law
from laws.catalogue.beyond.two_ways import (
    KOCH,
    TERDRAGON,
    Angles,
    Shallow,
    Short,
    System,
    backwards,
    copy_and_join,
    generation,
    in_degrees,
    keep,
    mirrored,
    plain,
    replace_segments,
    rewritten,
    turns_before,
)
from laws.catalogue.notation import mirror
from model import Curve


@law(induct="u", uses="append_assoc")
def plain_append(u: Short, t: int, v: Short, w: Short) -> Claim:
    return equal(plain(u + (t,) + v, w), plain(u, w) + (t,) + plain(v, w))


@law(induct="u")
def angles_right_unit(m: Model, u: Angles) -> Claim:
    return equal(plain(u, ()), u) and equal(mirrored(m, u, ()), u)


@law(induct="n", uses=("plain_assoc", "angles_right_unit"))
def plain_powers_commute(m: Model, g: Short, n: Shallow) -> Claim:
    power = copy_and_join(m, keep, g, n)
    return equal(plain(power, g), plain(g, power))


@law(induct="n", uses=("mirrored_assoc", "angles_right_unit"))
def mirrored_powers_commute(m: Model, g: Short, n: Shallow) -> Claim:
    power = copy_and_join(m, lambda copy: backwards(m, copy), g, n)
    return equal(mirrored(m, power, g), mirrored(m, g, power))


Letters = Annotated[str, UpTo(3)]


def draws(system: System, word: str, turned: int) -> Claim:
    rule, angle, g = system
    return equal(
        turns_before(rule + word, angle, turned), (turned, *g, *turns_before(word, angle, 0))
    )


def replaces(system: System, word: str, turned: int) -> Claim:
    rule, angle, g = system
    new = turns_before(rewritten(word, rule), angle, turned)
    return equal((*g, *new), plain(turns_before(word, angle, turned), tuple(g)))


def generates(m: Model, system: System, n: int) -> Claim:
    rule, angle, g = system
    return equal(
        turns_before(generation(rule, n), angle, 0), (0, *replace_segments(m, keep, tuple(g), n))
    )


@law(uses=())
def rules_draw_their_generators(word: Letters, turned: int) -> Claim:
    return draws(KOCH, word, turned) and draws(TERDRAGON, word, turned)


@law(induct="word", uses="rules_draw_their_generators")
def rules_replace_segments(word: Letters, turned: int) -> Claim:
    return replaces(KOCH, word, turned) and replaces(TERDRAGON, word, turned)


@law(induct="n", uses="rules_replace_segments")
def generations_replace_segments(m: Model, n: Shallow) -> Claim:
    return generates(m, KOCH, n) and generates(m, TERDRAGON, n)


@law(induct="ts", uses="map_append")
def mirror_in_degrees(m: Model, ts: Annotated[Curve, UpTo(6)]) -> Claim:
    return equal(in_degrees(m, mirror(m, ts)), backwards(m, in_degrees(m, ts)))
