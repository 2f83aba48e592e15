"""Small facts about ▷ and alternating streams."""

from typing import Annotated

from laws import Claim, Model, Nat, UpTo, equal, law
from laws.catalogue.main_theorem import begins
from laws.catalogue.notation import T, odd_length
from model import Curve, Stream, Turn


@law(induct="xs", uses=("length_interleave", "length_is_natural"))
def last_turn(m: Model, t: Turn, xs: Annotated[Curve, UpTo(6)]) -> Claim:
    return equal(m.interleave(m.alts(t), xs)[-1], m.inv(t) if odd_length(m, xs) else t)


@law(uses=())
def map_inv_alts(m: Model, t: Turn) -> Claim:
    return equal(m.fmap(m.inv, m.alts(t)), m.alts(m.inv(t)))


@law(uses=())
def map_inv_stream_involution(m: Model, zs: Stream[Turn]) -> Claim:
    return equal(m.fmap(m.inv, m.fmap(m.inv, zs)), zs)


@law(induct="n", uses="length_is_natural")
def interleave_begins_streams(m: Model, xs: Stream[T], ys: Stream[T], n: Nat) -> Claim:
    """The two forms of ▷ agree as far as the list goes."""
    return begins(m, m.interleave_streams(xs, ys), m.interleave(xs, ys.take(n)))
