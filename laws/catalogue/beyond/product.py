"""Beyond the paper: both steps are one associative product, known from Dekking's work."""

from collections.abc import Callable
from typing import Annotated, TypeVar

from laws import Carrier, Claim, Model, UpTo, algebra, equal, law, notation
from laws.catalogue.notation import NIL, Instructions, T, Three, Two
from model import A, C, Curve, L, R, Rot, fmap, inv, reverse

Flip = Callable[[tuple[T, ...]], tuple[T, ...]]


def lay(flip: Flip[T], u: tuple[T, ...], v: tuple[T, ...]) -> tuple[T, ...]:
    """v, flip v, flip (flip v), …, with the elements of u between them."""
    return v + (u[0],) + lay(flip, u[1:], flip(v)) if u else v


# Products multiply lengths, so tests keep the factors short.
Word = Annotated[tuple[T, ...], UpTo(8)]
Y = TypeVar("Y", Two, Three)


@law(states="folding-product", uses=())
def lay_nil(flip: Flip[T], v: Word[T]) -> Claim:
    return equal(lay(flip, (), v), v)


@law(states="folding-product", uses=())
def lay_cons(flip: Flip[T], t: T, u: Word[T], v: Word[T]) -> Claim:
    return equal(lay(flip, (t, *u), v), v + (t,) + lay(flip, u, flip(v)))


# Associativity, for any way to negate a turn that undoes itself.


def mirror_by(m: Model, neg: Callable[[T], T], v: tuple[T, ...]) -> tuple[T, ...]:
    return m.fmap(neg, m.reverse(v))


def times(m: Model, neg: Callable[[T], T], u: tuple[T, ...], v: tuple[T, ...]) -> tuple[T, ...]:
    return lay(lambda copy: mirror_by(m, neg, copy), u, v)


# The folding product: the case of turns and inv.


def star(m: Model, u: Curve, v: Curve) -> Curve:
    return times(m, m.inv, u, v)


notation(star, infix="⋆")


Short = Annotated[Curve, UpTo(12)]


@law(states="folding-product", uses="times_assoc")
def star_assoc(m: Model, u: Short, v: Short, w: Short) -> Claim:
    return equal(star(m, star(m, u, v), w), star(m, u, star(m, v, w)))


@law(states="folding-product", induct="u")
def star_unit(m: Model, u: Curve) -> Claim:
    return equal(star(m, (), u), u) and equal(star(m, u, ()), u)


def product(u: Curve, v: Curve) -> Curve:
    """`star`, of the model's own functions."""
    return lay(lambda copy: fmap(inv, reverse(copy)), u, v)


folding = algebra.monoid(Short, product, NIL).stating("folding-product")


@law(states="folding-product", uses=())
def mirror_step_is_star(m: Model, ts: Curve) -> Claim:
    """Mirroring multiplies on the left."""
    return equal(m.mirror_step(C, ts), star(m, (L,), ts)) and equal(
        m.mirror_step(A, ts), star(m, (R,), ts)
    )


@law(states="folding-product", induct="ts")
def interleave_step_is_star(m: Model, ts: Curve) -> Claim:
    """Interleaving multiplies on the right."""
    return equal(m.interleave_step(ts, C), star(m, ts, (L,))) and equal(
        m.interleave_step(ts, A), star(m, ts, (R,))
    )


def monoid(a: Carrier[Y], otimes: Callable[[Y, Y], Y], e: Y) -> bool:
    return all(otimes(e, x) == x and otimes(x, e) == x for x in a) and all(
        otimes(otimes(x, y), z) == otimes(x, otimes(y, z)) for x in a for y in a for z in a
    )


@law(when=monoid, uses="second_duality")
def first_duality(
    m: Model, a: Carrier[Y], otimes: Callable[[Y, Y], Y], e: Y, xs: tuple[Y, ...]
) -> Claim:
    """In a monoid it does not matter which end a fold starts from."""
    return equal(m.foldr(otimes, e, xs), m.foldl(otimes, e, xs))


def seeds(m: Model, rs: Instructions) -> tuple[Curve, ...]:
    """[L] for each C, and [R] for each A."""
    return m.fmap(seed, rs)


def seed(r: Rot) -> Curve:
    return (L,) if r == C else (R,)


def stars_from_the_right(m: Model, us: tuple[Curve, ...]) -> Curve:
    return m.foldr(lambda u, v: star(m, u, v), NIL, us)


def stars_from_the_left(m: Model, us: tuple[Curve, ...]) -> Curve:
    return m.foldl(lambda u, v: star(m, u, v), NIL, us)


Few = Annotated[Instructions, UpTo(11)]  # `lay` recurs once for each turn of the product.


@law(states="folding-product", induct="rs", uses="mirror_step_is_star")
def general_m_multiplies(m: Model, rs: Few) -> Claim:
    return equal(m.general_m(rs), stars_from_the_right(m, seeds(m, rs)))


@law(
    states="folding-product",
    induct="rs",
    uses=("interleave_step_is_star", "foldl_snoc", "map_append"),
)
def general_i_multiplies(m: Model, rs: Few) -> Claim:
    return equal(m.general_i(rs), stars_from_the_left(m, seeds(m, rs)))


@law(
    states="folding-product",
    uses=(
        "first_duality",
        "star_assoc",
        "star_unit",
        "general_m_multiplies",
        "general_i_multiplies",
    ),
)
def general_theorem_by_first_duality(m: Model, rs: Instructions) -> Claim:
    """The general theorem again: one product of one-turn curves, bracketed in two ways."""
    return equal(m.general_m(rs), m.general_i(rs))
