"""Which laws a proof names. They must exist, and must not lead back to it."""

from collections.abc import Iterable, Sequence

from laws._library import catalogue
from laws._logic.formulas import formula_of, is_axiom
from laws._logic.terms import Unfollowable
from laws._stating.errors import MalformedLaw
from laws._stating.law import Law
from laws.catalogue.statements import MUST_BE_PROVED


class BadCitation(Exception):
    pass


def reasons_of(law: Law) -> list[tuple[str, ...]]:
    """What each step of a calculation cites. Any other law has no steps."""
    try:
        return [reason.cites for _, reason in formula_of(law).steps]
    except (Unfollowable, MalformedLaw):
        return []


def must_be_proved(law: Law) -> bool:
    """Whether this is a catalogue law that comes with a proof, or has to."""
    if not law.in_catalogue or is_axiom(law):
        return False
    guided = law.uses is not None or law.induct is not None or bool(reasons_of(law))
    return guided or not MUST_BE_PROVED.isdisjoint(law.states)


class Citations:
    """Names among some laws and the catalogue. The catalogue's own proofs see only itself."""

    def __init__(self, laws: Sequence[Law] = (), library: Sequence[Law] | None = None) -> None:
        self.library = catalogue() if library is None else library
        self._own = {law.name: law for law in laws if not law.in_catalogue}

    def resolve(self, citing: Law, names: Iterable[str]) -> list[Law]:
        found: list[Law] = []
        for name in names:
            if name in self._own and not citing.in_catalogue:
                found.append(self._own[name])
                continue
            named = [law for law in self.library if law.answers_to(name)]
            if not named:
                raise BadCitation(f"{citing.name} cites {name!r}, which is no law or statement")
            found += named
        return list(dict.fromkeys(found))

    def cited_by(self, law: Law) -> list[Law]:
        """An induction hypothesis is assumed rather than cited, so it is not among these."""
        names = [*(law.uses or ()), *(name for step in reasons_of(law) for name in step)]
        return self.resolve(law, names)

    def below(self, law: Law, trail: tuple[Law, ...] = ()) -> set[Law]:
        """Every law that a proof rests on."""
        if law in trail:
            circle = " → ".join(each.name for each in (*trail[trail.index(law) :], law))
            raise BadCitation(f"the citations go in a circle: {circle}")
        cited = self.cited_by(law)
        return set(cited).union(*(self.below(each, (*trail, law)) for each in cited))
