"""What a law file imports.

>>> from model import Curve
>>> @law
... def reverse_twice(m: Model, xs: Curve):
...     return equal(m.reverse(m.reverse(xs)), xs)
>>> reverse_twice(Model(), ("a", "b"))
equal(('a', 'b'), ('a', 'b'))
"""

from ._engine.dragon.subject import DRAGON as _DRAGON
from ._engine.dragon.subject import Model
from ._engine.language.claims import Claim, by, by_induction, calculation, equal
from ._engine.language.domains import Carrier, Nat, Order, UpTo, lists, naturals
from ._engine.language.law import law
from ._engine.language.law_sets import law_set
from ._engine.language.statements import statement
from ._engine.language.subject import hand_over as _hand_over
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
    "law",
    "law_set",
    "lists",
    "naturals",
    "statement",
]

_hand_over(_DRAGON)

from . import algebra  # noqa: E402  (it is written with the names above)
