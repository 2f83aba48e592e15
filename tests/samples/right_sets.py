"""A right instance of each standard set."""

import operator

from laws import algebra


def each(f, xs):
    return [f(x) for x in xs]


def flip(xs):
    return xs[::-1]


def first(xs):
    return xs[0] if xs else None


def maybe(f, x):
    return None if x is None else f(x)


joining = algebra.semigroup(str, operator.add)
multiplying = algebra.monoid(int, operator.mul, 1)
adding = algebra.group(int, operator.add, 0, operator.neg)
differing = algebra.commutative(bool, operator.xor)
greater = algebra.semilattice(int, max)
lists = algebra.equality(list[int])
pairs = algebra.total_order(tuple[int, int])
flipping = algebra.involution(list[int], flip)
halving = algebra.round_trip(int, lambda n: divmod(n, 2), lambda p: 2 * p[0] + p[1])
counting = algebra.homomorphism(list[int], len, operator.add, operator.add)
mapping = algebra.functor(list[int], each)
chaining = algebra.monad(int | None, lambda n: n, lambda x, f: maybe(f, x))
heading = algebra.natural(list[int], first, each, maybe)
summing = algebra.fold_duality(int, int, operator.add, operator.add, 0)
