"""The steps towards showing that the endless curve is productive."""

from typing import Annotated

from laws import Claim, Model, Nat, UpTo, cons, equal, law
from laws.catalogue.sharpenings import Turns, knot_with_guesses

Count = Annotated[Nat, UpTo(5)]


@law(induct="k")
def guesses_come_last(m: Model, zs: Turns, guesses: Turns, k: Count) -> Claim:
    return equal(m.foldr(cons, guesses, zs.take(k)).take(k), zs.take(k))


@law(when=lambda xs, ys, k: xs.take(k + 1) == ys.take(k + 1), induct="k")
def shorter_prefixes_agree(xs: Turns, ys: Turns, k: Count) -> Claim:
    return equal(xs.take(k), ys.take(k))


@law(when=lambda xs, ys, k: xs.take(k) == ys.take(k), induct="k", uses="shorter_prefixes_agree")
def interleaving_runs_ahead(m: Model, zs: Turns, xs: Turns, ys: Turns, k: Count) -> Claim:
    """The first k elements of the right stream are enough for k + 1 of the result."""
    return equal(m.interleave_streams(zs, xs).take(k + 1), m.interleave_streams(zs, ys).take(k + 1))


@law(induct="k", uses=("guesses_come_last", "interleaving_runs_ahead"))
def no_guess_is_used(m: Model, guesses: Turns, k: Count) -> Claim:
    return equal(knot_with_guesses(m, guesses, k), m.dragon.take(k))
