"""A wrong instance of each standard set, which every law of the set refutes."""

import operator
from dataclasses import dataclass

from laws import algebra


@dataclass(frozen=True)
class Muddle:
    n: int

    def __eq__(self, other):
        return other.n - self.n in (1, 2)

    def __hash__(self):
        return self.n

    def __ne__(self, other):
        return self.n < other.n

    __lt__ = __gt__ = __ne__

    def __le__(self, other):
        return abs(self.n - other.n) == 1

    __ge__ = __le__


def askew(a, b):
    return 2 * a + 3 * b + 1


def each(f, xs):
    return [f(x) + 1 for x in xs]


semi = algebra.semigroup(int, operator.sub)
mono = algebra.monoid(int, askew, 0)
grouped = algebra.group(int, askew, 0, operator.neg)
swapped = algebra.commutative(str, operator.add)
lattice = algebra.semilattice(int, askew)
alike = algebra.equality(Muddle)
ordered = algebra.total_order(Muddle)
twice = algebra.involution(int, abs)
halving = algebra.round_trip(int, lambda n: n // 2, lambda n: 2 * n)
sizes = algebra.homomorphism(int, abs, operator.add, operator.add)
mapping = algebra.functor(list[int], each)
chaining = algebra.monad(list[int], lambda n: [n], lambda xs, f: [y + 1 for x in xs for y in f(x)])
sorting = algebra.natural(list[int], sorted, each)
folding = algebra.fold_duality(int, int, askew, askew, 0)
