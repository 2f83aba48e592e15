"""What a law file imports.

>>> from model import Curve
>>> @law
... def reverse_twice(m: Model, xs: Curve):
...     return equal(m.reverse(m.reverse(xs)), xs)
>>> reverse_twice(Model(), ("a", "b"))
equal(('a', 'b'), ('a', 'b'))
"""

from ._dragon.extensions import plug_in as _plug_in
from ._dragon.interface import Model
from ._engine.language.claims import Claim, by, by_induction, calculation, equal
from ._engine.language.domains import Carrier, Nat, Order, UpTo, lists, naturals
from ._engine.language.law import law
from ._engine.language.law_sets import law_set
from ._engine.language.papers import excuse, notation, paper, statement
from ._engine.language.values import cons

__all__ = [
    "Carrier",
    "Claim",
    "Model",
    "Nat",
    "Order",
    "UpTo",
    "algebra",
    "by",
    "by_induction",
    "calculation",
    "cons",
    "equal",
    "excuse",
    "law",
    "law_set",
    "lists",
    "naturals",
    "notation",
    "paper",
    "statement",
]

_plug_in()

# They are written with the names above. Of the catalogue, this loads only what it declares.
from . import algebra, catalogue  # noqa: E402, F401
