"""When a foldr is a foldl, for any two operators."""

from collections.abc import Callable
from typing import TypeVar

from laws import Carrier, Claim, Model, equal, law, lists

from .notation import One, Three, Two

# Tests take X and Y to be these small types, and run through tables for ⊕ and ⊗. Each fold is
# then a linear machine of dimension at most 3, and two such machines that agree on all lists
# shorter than 3 + 3 agree on every list. So lists up to length 5 decide "for all lists".
X = TypeVar("X", One, Two)
Y = TypeVar("Y", Two, Three)

Oplus = Callable[[X, Y], Y]
Otimes = Callable[[Y, X], Y]


def folds_agree(m: Model, a: Carrier[X], oplus: Oplus[X, Y], otimes: Otimes[Y, X], e: Y) -> bool:
    return all(m.foldr(oplus, e, xs) == m.foldl(otimes, e, xs) for xs in lists(a, 5))


def start_alike(a: Carrier[X], oplus: Oplus[X, Y], otimes: Otimes[Y, X], e: Y) -> bool:
    """Condition (6)."""
    return all(oplus(x, e) == otimes(e, x) for x in a)


def associate(a: Carrier[X], oplus: Oplus[X, Y], otimes: Otimes[Y, X], y: Y) -> bool:
    """Condition (7), at one y."""
    return all(oplus(x, otimes(y, z)) == otimes(oplus(x, y), z) for x in a for z in a)


def plain_conditions(
    a: Carrier[X], b: Carrier[Y], oplus: Oplus[X, Y], otimes: Otimes[Y, X], e: Y
) -> bool:
    return start_alike(a, oplus, otimes, e) and all(associate(a, oplus, otimes, y) for y in b)


def finer_conditions(
    m: Model, a: Carrier[X], oplus: Oplus[X, Y], otimes: Otimes[Y, X], e: Y
) -> bool:
    # Of three values, any that the fold reaches it reaches within two steps.
    return start_alike(a, oplus, otimes, e) and all(
        associate(a, oplus, otimes, m.foldl(otimes, e, ys)) for ys in lists(a, 2)
    )


@law(states="finer-duality", when=finer_conditions, induct="xs", uses="foldl_absorbs")
def finer_duality_if(
    m: Model, a: Carrier[X], oplus: Oplus[X, Y], otimes: Otimes[Y, X], e: Y
) -> Claim:
    """(7) is needed only where foldl can reach."""
    return folds_agree(m, a, oplus, otimes, e)


@law(states="second-duality", when=plain_conditions, uses="finer_duality_if")
def second_duality(
    m: Model, a: Carrier[X], b: Carrier[Y], oplus: Oplus[X, Y], otimes: Otimes[Y, X], e: Y
) -> Claim:
    """Operators that start alike and associate give the same fold from either end."""
    return folds_agree(m, a, oplus, otimes, e)


@law(
    states="finer-duality",
    uses=("finer_duality_if", "agreeing_folds_start_alike", "agreeing_folds_associate"),
)
def finer_duality(m: Model, a: Carrier[X], oplus: Oplus[X, Y], otimes: Otimes[Y, X], e: Y) -> Claim:
    """The finer conditions are necessary as well as sufficient."""
    return equal(folds_agree(m, a, oplus, otimes, e), finer_conditions(m, a, oplus, otimes, e))


def drop_1(x: One, y: Three) -> Three:
    return 0 if y == 1 else y


def raise_1(y: Three, x: One) -> Three:
    return 2 if y == 1 else y


@law(uses="both_folds_stay_at_0")
def finer_duality_is_finer(m: Model, a: Carrier[One], b: Carrier[Three]) -> Claim:
    """With three values, the folds can agree though (7) fails at 1, where foldl never goes."""
    e = b[0]
    return folds_agree(m, a, drop_1, raise_1, e) and not plain_conditions(a, b, drop_1, raise_1, e)
