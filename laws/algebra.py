"""The standard sets of laws. Each takes a type, and then plain functions and values.

    adding = algebra.monoid(Vector, operator.add, Vector(0, 0))

They are written as a set of your own would be, except that each function is wrapped in an
`Operation`, which checks what the laws take for granted: that it changes no argument, gives a
result, and stays within the type.
"""

import traceback
from collections.abc import Callable
from typing import Any

from laws import Claim, equal, law, law_set
from laws._engine.language.errors import is_machinery
from laws._engine.language.operations import Operation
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
    op = Operation(op, within=T)

    @law
    def associative(a: T, b: T, c: T) -> Claim:
        return equal(op(op(a, b), c), op(a, op(b, c)))


@law_set
def monoid(T: Any, op: Binary, unit: Any) -> None:
    """A semigroup in which `unit` changes nothing."""
    semigroup(T, op)
    op = Operation(op, within=T)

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
    # These laws make `op` give nothing but the unit, which may be None.
    op, inverse = Operation(op, within=T, if_only_none=None), Operation(inverse, within=T)

    @law
    def left_inverse(a: T) -> Claim:
        return equal(op(inverse(a), a), unit)

    @law
    def right_inverse(a: T) -> Claim:
        return equal(op(a, inverse(a)), unit)


@law_set
def commutative(T: Any, op: Binary) -> None:
    """The order of the operands makes no difference."""
    op = Operation(op)

    @law
    def commutative(a: T, b: T) -> Claim:
        return equal(op(a, b), op(b, a))


@law_set
def semilattice(T: Any, op: Binary) -> None:
    """Neither brackets, nor order, nor repeats make a difference."""
    semigroup(T, op)
    commutative(T, op)
    op = Operation(op, within=T)

    @law
    def idempotent(a: T) -> Claim:
        return equal(op(a, a), a)


_NO_HASH = "no hash"


def _hash_if_any(value: object) -> int | str | None:
    """Return a value's hash, or None if a `__hash__` that its author wrote gives none."""
    try:
        return hash(value)
    except TypeError as error:
        codes = (frame.f_code for frame, _ in traceback.walk_tb(error.__traceback__))
        own = [getattr(type(value).__hash__, "__code__", None), *codes]
        return None if any(x and not is_machinery(x.co_filename) for x in own) else _NO_HASH


@law_set
def equality(T: Any) -> None:
    """`==` is an equivalence, with which `!=` and `hash` agree."""
    hash_of = Operation(_hash_if_any, if_only_none="the class's own __hash__ always raises")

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
        hashes = {hash_of(a), hash_of(b)} - {None, _NO_HASH}
        return len(hashes) < 2 if a == b else True

    for each in (symmetric, transitive, unequal, hashes_alike):
        each.wants_equal_inputs = True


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
    f = Operation(f)

    @law
    def involution(x: T) -> Claim:
        return equal(f(f(x)), x)


@law_set
def round_trip(T: Any, there: Unary, back: Unary) -> None:
    """`back` undoes `there`."""
    there, back = Operation(there), Operation(back)

    @law
    def round_trip(x: T) -> Claim:
        return equal(back(there(x)), x)


@law_set
def homomorphism(T: Any, f: Unary, op: Binary, result_op: Binary) -> None:
    """`f` turns `op` into `result_op`, as `len` turns `++` into `+`."""
    f, op, result_op = Operation(f), Operation(op), Operation(result_op)

    @law
    def homomorphism(a: T, b: T) -> Claim:
        return equal(f(op(a, b)), result_op(f(a), f(b)))


@law_set
def functor(F: Any, fmap: Binary) -> None:
    """`fmap(f, x)` changes the integers in `x`, and nothing else."""
    fmap = Operation(fmap)

    @law
    def identity(x: F) -> Claim:
        return equal(fmap(lambda n: n, x), x)

    @law
    def composition(f: Callable[[int], int], g: Callable[[int], int], x: F) -> Claim:
        return equal(fmap(lambda n: f(g(n)), x), fmap(f, fmap(g, x)))


@law_set
def monad(F: Any, unit: Unary, bind: Binary) -> None:
    """`bind(x, f)` chains steps, and `unit` is the step that does nothing."""
    unit, bind = Operation(unit), Operation(bind)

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
    transform, result_map = Operation(transform), Operation(result_fmap or fmap)
    fmap = Operation(fmap)

    @law
    def natural(f: Callable[[int], int], x: F) -> Claim:
        return equal(transform(fmap(f, x)), result_map(f, transform(x)))


@law_set
def fold_duality(A: Any, B: Any, right: Binary, left: Binary, start: Any) -> None:
    """The second duality theorem: given two conditions, `foldr` and `foldl` agree."""
    right, left = Operation(right), Operation(left)

    @law
    def steps_associate(x: A, y: B, z: A) -> Claim:
        return equal(right(x, left(y, z)), left(right(x, y), z))

    @law
    def steps_start_alike(x: A) -> Claim:
        return equal(right(x, start), left(start, x))

    @law
    def folds_agree(xs: tuple[A, ...]) -> Claim:
        return equal(foldr(right, start, xs), foldl(left, start, xs))
