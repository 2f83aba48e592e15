"""The standard sets of laws. Each takes a type, and then plain functions and values.

    adding = algebra.monoid(Vector, operator.add, Vector(0, 0))

They are written as a set of your own would be.
"""

from collections.abc import Callable
from typing import Any

from laws import Claim, equal, law, law_set
from model import foldl, foldr

__all__ = [
    "commutative",
    "equality",
    "fold_duality",
    "functor",
    "group",
    "homomorphism",
    "involution",
    "monad",
    "monoid",
    "natural",
    "round_trip",
    "semigroup",
    "semilattice",
    "total_order",
]

Unary = Callable[[Any], Any]
Binary = Callable[[Any, Any], Any]


@law_set
def semigroup(T: Any, op: Binary) -> None:
    """Brackets make no difference."""

    @law
    def associative(a: T, b: T, c: T) -> Claim:
        return equal(op(op(a, b), c), op(a, op(b, c)))


@law_set
def monoid(T: Any, op: Binary, unit: Any) -> None:
    """A semigroup in which `unit` changes nothing."""
    semigroup(T, op)

    @law
    def left_unit(a: T) -> Claim:
        return equal(op(unit, a), a)

    @law
    def right_unit(a: T) -> Claim:
        return equal(op(a, unit), a)


@law_set
def group(T: Any, op: Binary, unit: Any, inverse: Unary) -> None:
    """A monoid in which each value can be undone."""
    monoid(T, op, unit)

    @law
    def left_inverse(a: T) -> Claim:
        return equal(op(inverse(a), a), unit)

    @law
    def right_inverse(a: T) -> Claim:
        return equal(op(a, inverse(a)), unit)


@law_set
def commutative(T: Any, op: Binary) -> None:
    """The order of the operands makes no difference."""

    @law
    def commutative(a: T, b: T) -> Claim:
        return equal(op(a, b), op(b, a))


@law_set
def semilattice(T: Any, op: Binary) -> None:
    """Neither brackets, nor order, nor repeats make a difference."""
    semigroup(T, op)
    commutative(T, op)

    @law
    def idempotent(a: T) -> Claim:
        return equal(op(a, a), a)


def _hash_if_any(value: object) -> int | None:
    try:
        return hash(value)
    except TypeError:
        return None


@law_set
def equality(T: Any) -> None:
    """`==` is an equivalence, with which `!=` and `hash` agree."""

    @law
    def reflexive(a: T) -> Claim:
        return bool(a == a)

    @law
    def symmetric(a: T, b: T) -> Claim:
        return equal(a == b, b == a)

    @law
    def transitive(a: T, b: T, c: T) -> Claim:
        return bool(a == c) if a == b and b == c else True

    @law
    def unequal(a: T, b: T) -> Claim:
        return equal(a != b, not a == b)

    @law
    def hashes_alike(a: T, b: T) -> Claim:
        hashes = {_hash_if_any(a), _hash_if_any(b)} - {None}
        return len(hashes) < 2 if a == b else True


@law_set
def total_order(T: Any) -> None:
    """The six comparisons agree with one total order."""

    @law
    def trichotomy(a: T, b: T) -> Claim:
        return equal([a < b, a == b, a > b].count(True), 1)

    @law
    def transitive(a: T, b: T, c: T) -> Claim:
        return bool(a <= c) if a <= b and b <= c else True

    @law
    def converse(a: T, b: T) -> Claim:
        return equal(a < b, b > a)

    @law
    def at_most(a: T, b: T) -> Claim:
        return equal(a <= b, a < b or a == b)

    @law
    def at_least(a: T, b: T) -> Claim:
        return equal(a >= b, a > b or a == b)

    @law
    def unequal(a: T, b: T) -> Claim:
        return equal(a != b, not a == b)


@law_set
def involution(T: Any, f: Unary) -> None:
    """`f` undoes itself."""

    @law
    def involution(x: T) -> Claim:
        return equal(f(f(x)), x)


@law_set
def round_trip(T: Any, there: Unary, back: Unary) -> None:
    """`back` undoes `there`."""

    @law
    def round_trip(x: T) -> Claim:
        return equal(back(there(x)), x)


@law_set
def homomorphism(T: Any, f: Unary, op: Binary, result_op: Binary) -> None:
    """`f` turns `op` into `result_op`, as `len` turns `++` into `+`."""

    @law
    def homomorphism(a: T, b: T) -> Claim:
        return equal(f(op(a, b)), result_op(f(a), f(b)))


@law_set
def functor(F: Any, fmap: Binary) -> None:
    """`fmap(f, x)` changes the integers in `x`, and nothing else."""

    @law
    def identity(x: F) -> Claim:
        return equal(fmap(lambda n: n, x), x)

    @law
    def composition(f: Callable[[int], int], g: Callable[[int], int], x: F) -> Claim:
        return equal(fmap(lambda n: f(g(n)), x), fmap(f, fmap(g, x)))


@law_set
def monad(F: Any, unit: Unary, bind: Binary) -> None:
    """`bind(x, f)` chains steps, and `unit` is the step that does nothing."""

    @law
    def left_unit(n: int, f: Callable[[int], F]) -> Claim:
        return equal(bind(unit(n), f), f(n))

    @law
    def right_unit(x: F) -> Claim:
        return equal(bind(x, unit), x)

    @law
    def associative(x: F, f: Callable[[int], F], g: Callable[[int], F]) -> Claim:
        return equal(bind(bind(x, f), g), bind(x, lambda n: bind(f(n), g)))


@law_set
def natural(F: Any, transform: Unary, fmap: Binary, result_fmap: Binary | None = None) -> None:
    """`transform` does not look at the elements. Its result is mapped by `result_fmap`."""
    result_map = result_fmap or fmap

    @law
    def natural(f: Callable[[int], int], x: F) -> Claim:
        return equal(transform(fmap(f, x)), result_map(f, transform(x)))


@law_set
def fold_duality(A: Any, B: Any, right: Binary, left: Binary, start: Any) -> None:
    """The second duality theorem: given two conditions, `foldr` and `foldl` agree."""

    @law
    def steps_associate(x: A, y: B, z: A) -> Claim:
        return equal(right(x, left(y, z)), left(right(x, y), z))

    @law
    def steps_start_alike(x: A) -> Claim:
        return equal(right(x, start), left(start, x))

    @law
    def folds_agree(xs: tuple[A, ...]) -> Claim:
        return equal(foldr(right, start, xs), foldl(left, start, xs))
