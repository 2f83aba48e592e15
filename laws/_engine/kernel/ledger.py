"""Which theorems stand, across certificates: those that lead back to axioms without a circle."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from laws._engine.logic.definitions import Definition
from laws._engine.logic.terms import Term

from .checking import Checked, Sentence
from .formulas import closed, plain
from .meanings import text_at


class Claim(NamedTuple):
    """A formula as the reader gave it, with the definitions of its symbols."""

    formula: Term
    definitions: Sequence[Definition]

    def is_said_by(self, sentence: Sentence) -> bool:
        """Whether a sentence is this claim. The domains in it were the search's to choose."""
        same_meanings = all(
            any(
                text_at(x, each.use) == each.text
                for x in self.definitions
                if x.symbol.op == each.symbol
            )
            for each in sentence.meanings
        )
        return sentence.formula == plain(closed(self.formula)) and same_meanings


class Ledger:
    def __init__(self, axioms: Iterable[Claim], checked: Iterable[Checked]) -> None:
        pending, by_formula = list(checked), {plain(closed(x.formula)): x for x in axioms}
        self._standing = {
            sentence
            for each in pending
            for sentence in each.cited
            if sentence.formula in by_formula and by_formula[sentence.formula].is_said_by(sentence)
        }
        while ready := [each for each in pending if each.cited <= self._standing]:
            pending = [each for each in pending if not each.cited <= self._standing]
            self._standing.update(*(each.theorems for each in ready))

    def proves(self, *claims: Claim) -> bool:
        """Whether all the claims stand."""
        formulas = {plain(closed(each.formula)): each for each in claims}
        said = (x for x in self._standing if x.formula in formulas)
        return {x.formula for x in said if formulas[x.formula].is_said_by(x)} == formulas.keys()
