"""What a law file imports.

>>> from model import Curve
>>> @law
... def reverse_twice(m: Model, xs: Curve):
...     return equal(m.reverse(m.reverse(xs)), xs)
>>> reverse_twice(Model(), ("a", "b"))
equal(('a', 'b'), ('a', 'b'))
"""

from laws._engine.language.claims import Claim, by, by_induction, calculation, equal
from laws._engine.language.domains import Carrier, Nat, Order, UpTo, lists, naturals
from laws._engine.language.interface import Model
from laws._engine.language.law import law
from laws._engine.language.statements import statement
from laws._engine.language.values import cons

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
