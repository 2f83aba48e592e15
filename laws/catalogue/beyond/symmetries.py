"""Beyond the paper: what `laws suggest` finds in the model."""

from typing import Annotated

from laws import Claim, Model, Nat, UpTo, equal, law
from laws.catalogue.notation import Instructions, mirror
from model import A, C, Curve, Rot, Turn

# All of these are proved, so their tests can keep to a few inputs.
Short = Annotated[Curve, UpTo(8)]
Few = Annotated[Instructions, UpTo(7)]


@law(
    states="symmetries",
    uses=(
        "reverse_append",
        "reverse_involution",
        "reverse_map",
        "map_inv_involution",
        "append_assoc",
    ),
)
def reversing_a_mirroring_inverts_it(m: Model, r: Rot, ts: Short) -> Claim:
    """Reversing leaves the middle turn alone, and inverts both halves."""
    return equal(m.reverse(m.mirror_step(r, ts)), m.mirror_step(r, m.fmap(m.inv, ts)))


@law(
    states="symmetries",
    uses=("reversing_a_mirroring_inverts_it", "map_append", "reverse_map", "map_inv_involution"),
)
def the_other_end_turns_the_other_way(m: Model, ts: Short) -> Claim:
    """So the two instructions give one curve, walked from its two ends."""
    return equal(mirror(m, m.mirror_step(C, ts)), m.mirror_step(A, ts))


@law(states="symmetries", uses=("general_theorem", "foldl_snoc"))
def a_last_instruction_interleaves(m: Model, rs: Few, r: Rot) -> Claim:
    """The mirrored curve can be grown at the other end of its instructions too."""
    return equal(m.general_m(rs + (r,)), m.interleave_step(m.general_m(rs), r))


@law(states="symmetries", induct="n")
def inverting_goes_by_parity(m: Model, t: Turn, n: Annotated[Nat, UpTo(100)]) -> Claim:
    return equal(m.fold_n(m.inv, t, n), m.inv(t) if m.odd(n) else t)
