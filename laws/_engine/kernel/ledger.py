"""Which theorems stand, across certificates: those that lead back to axioms without a circle."""

from collections.abc import Iterable, Sequence
from functools import cache
from typing import NamedTuple

from laws._engine.logic.definitions import Definition
from laws._engine.logic.terms import Term

from .certificate import Define, InvalidCertificate
from .checking import CheckedCertificate
from .meanings import sentence


class LedgerEntry(NamedTuple):
    """A formula as the reader gave it, with the definitions of its symbols."""

    formula: Term
    definitions: Sequence[Definition]


@cache
def _said_by(formula: Term, *definitions: Definition) -> str | None:
    """Return what a sentence must say to be this claim. Its domains were the search's to choose."""
    try:
        return sentence(formula, [*map(Define, definitions)]).says
    except InvalidCertificate:  # It has a symbol with no definition, as no theorem does.
        return None


class Ledger:
    def __init__(
        self, axioms: Iterable[LedgerEntry], checked: Iterable[CheckedCertificate]
    ) -> None:
        pending, given = list(checked), {_said_by(x.formula, *x.definitions) for x in axioms}
        established = {x for each in pending for x in each.cited if x.says in given}
        while ready := [each for each in pending if each.cited <= established]:
            pending = [each for each in pending if not each.cited <= established]
            established.update(*(each.theorems for each in ready))
        self._said = {each.says for each in established}

    def proves(self, *claims: LedgerEntry) -> bool:
        """Whether all the claims stand."""
        return all(_said_by(each.formula, *each.definitions) in self._said for each in claims)
