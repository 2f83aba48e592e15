"""The steps towards the finer duality theorem."""

from laws import Carrier, Claim, Model, by, calculation, equal, law, lists
from laws.catalogue.duality import (
    Oplus,
    Otimes,
    X,
    Y,
    drop_1,
    finer_conditions,
    folds_agree,
    raise_1,
)
from laws.catalogue.notation import One, Three


@law(when=finer_conditions, induct="xs", uses="foldl_snoc")
def foldl_absorbs(
    m: Model, a: Carrier[X], oplus: Oplus[X, Y], otimes: Otimes[Y, X], e: Y, x: X
) -> Claim:
    """Under the finer conditions, foldl satisfies the second clause of foldr."""
    return all(
        oplus(x, m.foldl(otimes, e, xs)) == m.foldl(otimes, e, (x,) + xs) for xs in lists(a, 5)
    )


@law(when=folds_agree)
def agreeing_folds_start_alike(
    m: Model, a: Carrier[X], oplus: Oplus[X, Y], otimes: Otimes[Y, X], e: Y, x: X
) -> Claim:
    return calculation(
        oplus(x, e),
        by("foldr_nil", "foldr_cons"),
        m.foldr(oplus, e, (x,)),
        by(),
        m.foldl(otimes, e, (x,)),
        by("foldl_nil", "foldl_cons"),
        otimes(e, x),
    )


@law(when=folds_agree)
def agreeing_folds_associate(
    m: Model,
    a: Carrier[X],
    oplus: Oplus[X, Y],
    otimes: Otimes[Y, X],
    e: Y,
    x: X,
    ys: tuple[X, ...],
    z: X,
) -> Claim:
    return calculation(
        oplus(x, otimes(m.foldl(otimes, e, ys), z)),
        by("foldl_snoc"),
        oplus(x, m.foldl(otimes, e, ys + (z,))),
        by("foldr_cons"),
        m.foldr(oplus, e, (x, *ys) + (z,)),
        by("foldl_snoc"),
        otimes(m.foldr(oplus, e, (x, *ys)), z),
        by("foldr_cons"),
        otimes(oplus(x, m.foldl(otimes, e, ys)), z),
    )


@law(induct="xs")
def both_folds_stay_at_0(m: Model, xs: tuple[One, ...]) -> Claim:
    e: Three = 0
    return equal(m.foldr(drop_1, e, xs), e) and equal(m.foldl(raise_1, e, xs), e)
