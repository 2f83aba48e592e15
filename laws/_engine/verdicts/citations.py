"""Which laws a proof names. They must exist, and must not lead back to it."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property

from laws._engine.language.errors import MalformedLaw
from laws._engine.language.law import Law
from laws._engine.language.library import catalogue
from laws._engine.language.subject import subject
from laws._engine.logic.terms import Unfollowable
from laws._engine.reader.formulas import Formula, formula_of, is_axiom


class BadCitation(Exception):
    pass


def readable(law: Law) -> Formula | None:
    """Return a law's formula, if it has one."""
    try:
        return formula_of(law)
    except (Unfollowable, MalformedLaw):
        return None


def reasons_of(law: Law) -> list[tuple[str, ...]]:
    """Return what each step of a calculation cites. Any other law has no steps."""
    return [reason.cites for _, reason in formula.steps] if (formula := readable(law)) else []


def must_be_proved(law: Law) -> bool:
    """Whether this is a catalogue law that comes with a proof, or has to."""
    if not law.in_catalogue or is_axiom(law) or law.reads_the_model:
        return False
    guided = law.uses is not None or law.induct is not None or bool(reasons_of(law))
    return guided or not subject().syllabus.must_be_proved.isdisjoint(law.states)


class Citations:
    """Names among some laws and the catalogue. The catalogue's own proofs see only itself."""

    def __init__(self, laws: Sequence[Law] = (), library: Sequence[Law] | None = None) -> None:
        self.library = catalogue() if library is None else library
        self._own = {law.name: law for law in laws if not law.in_catalogue}
        self._answering: dict[str, list[Law]] = {}
        for law in self.library:
            for name in law.names:
                self._answering.setdefault(name, []).append(law)
        self._cited: dict[Law, list[Law]] = {}

    def resolve(self, citing: Law, names: Iterable[str], *, own: bool = True) -> list[Law]:
        found: list[Law] = []
        for name in names:
            if own and name in self._own and not citing.in_catalogue:
                found.append(self._own[name])
                continue
            if name not in self._answering:
                raise BadCitation(f"{citing.name} cites {name!r}, which is no law or statement")
            found += self._answering[name]
        return list(dict.fromkeys(found))

    def cited_by(self, law: Law) -> list[Law]:
        """Return the laws that a proof cites.

        An induction hypothesis is assumed, and is not among them.
        """
        if law not in self._cited:
            names = [*(law.uses or ()), *(name for step in reasons_of(law) for name in step)]
            self._cited[law] = self.resolve(law, names)
        return self._cited[law]

    def below(self, law: Law, under: Callable[[Law], list[Law]] | None = None) -> list[Law]:
        """Return every law that a proof rests on, each after those that it rests on itself."""
        under = under or self.cited_by
        done, trail = dict[Law, None](), {law: iter(under(law))}
        while trail:
            lemma = next(trail[next(reversed(trail))], None)
            if lemma is None:
                done[trail.popitem()[0]] = None
            elif lemma in trail:
                circle = [*list(trail)[list(trail).index(lemma) :], lemma]
                raise BadCitation(
                    f"the citations go in a circle: {' → '.join(x.name for x in circle)}"
                )
            elif lemma not in done:
                trail[lemma] = iter(under(lemma))
        return list(done)[:-1]

    @cached_property
    def axioms(self) -> list[Law]:
        return [law for law in self.library if is_axiom(law) and readable(law)]

    def clauses_for(self, laws: Iterable[Law]) -> list[Law]:
        """Return the clauses of each function of the model that these laws, or those clauses,
        mention.
        """
        found, clauses = list(laws), list(filter(is_axiom, self.library))
        for law in found:
            mentioned = formula.mentions if (formula := readable(law)) else ()
            found += [x for x in clauses if x.defines in mentioned and x not in found]
        return [each for each in found if is_axiom(each)]

    @cached_property
    def list_lemmas(self) -> list[Law]:
        """Return the lemmas that simplify, when read from left to right."""
        return [
            law
            for law in self.library
            if law.name in subject().syllabus.simplifying and readable(law)
        ]
