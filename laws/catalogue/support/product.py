"""The steps towards the associativity of the folding product."""

from collections.abc import Callable

from laws import Carrier, Claim, Model, equal, law
from laws.catalogue.beyond.product import Word, Y, mirror_by, times
from laws.catalogue.notation import odd_length


def involution(a: Carrier[Y], neg: Callable[[Y], Y]) -> bool:
    return all(neg(neg(y)) == y for y in a)


@law(when=involution, induct="v", uses=("reverse_append", "map_append"))
def mirror_involution(m: Model, a: Carrier[Y], neg: Callable[[Y], Y], v: tuple[Y, ...]) -> Claim:
    return equal(mirror_by(m, neg, mirror_by(m, neg, v)), v)


@law(when=involution, induct="u", uses=("mirror_involution", "append_assoc"))
def times_append(
    m: Model, a: Carrier[Y], neg: Callable[[Y], Y], u: Word[Y], t: Y, v: Word[Y], w: Word[Y]
) -> Claim:
    """After an odd number of turns and one more, the copies of w face forwards again."""
    resumed = w if odd_length(m, u) else mirror_by(m, neg, w)
    return equal(
        times(m, neg, u + (t,) + v, w), times(m, neg, u, w) + (t,) + times(m, neg, v, resumed)
    )


@law(
    when=involution,
    induct="v",
    uses=(
        "times_append",
        "mirror_involution",
        "reverse_append",
        "map_append",
        "append_assoc",
        "reverse_length",
        "length_map",
    ),
)
def mirror_times(m: Model, a: Carrier[Y], neg: Callable[[Y], Y], v: Word[Y], w: Word[Y]) -> Claim:
    """The mirror image of a product begins with the mirror image of its last copy."""
    first = w if odd_length(m, v) else mirror_by(m, neg, w)
    return equal(mirror_by(m, neg, times(m, neg, v, w)), times(m, neg, mirror_by(m, neg, v), first))


@law(when=involution, induct="u", uses=("times_append", "mirror_times"))
def times_assoc(
    m: Model, a: Carrier[Y], neg: Callable[[Y], Y], u: Word[Y], v: Word[Y], w: Word[Y]
) -> Claim:
    return equal(times(m, neg, times(m, neg, u, v), w), times(m, neg, u, times(m, neg, v, w)))
