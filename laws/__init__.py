"""What a law file imports.

>>> from model import Curve
>>> @law
... def reverse_twice(m: Model, xs: Curve):
...     return equal(m.reverse(m.reverse(xs)), xs)
>>> reverse_twice(Model(), ("a", "b"))
equal(('a', 'b'), ('a', 'b'))
"""

from ._stating.claims import Claim, by, by_induction, calculation, equal
from ._stating.domains import Carrier, Nat, Order, UpTo, lists, naturals
from ._stating.interface import Model
from ._stating.law import law
from ._stating.statements import statement
from ._stating.values import cons

__all__ = [
    "Carrier",
    "Claim",
    "Model",
    "Nat",
    "Order",
    "UpTo",
    "by",
    "by_induction",
    "calculation",
    "cons",
    "equal",
    "law",
    "lists",
    "naturals",
    "statement",
]
