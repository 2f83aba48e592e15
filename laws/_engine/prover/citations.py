"""Which laws a proof names. They must exist, and must not lead back to it."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import cached_property

from laws._engine.language.errors import MalformedLaw
from laws._engine.language.law import Law
from laws._engine.language.library import catalogue
from laws._engine.language.subject import subject
from laws._engine.logic.terms import Unfollowable
from laws._engine.reader.formulas import Formula, formula_of, is_axiom

from .built_in_lemmas import LEMMAS


class BadCitation(Exception):
    pass


def _formula(law: Law) -> Formula | None:
    try:
        return formula_of(law)
    except (Unfollowable, MalformedLaw):
        return None


def reasons_of(law: Law) -> list[tuple[str, ...]]:
    """Return what each step of a calculation cites. Any other law has no steps."""
    return [reason.cites for _, reason in formula.steps] if (formula := _formula(law)) else []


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

    @cached_property
    def _places(self) -> dict[str, tuple[int, Law]]:
        return {law.name: (n, law) for n, law in enumerate((*self.library, *LEMMAS))}

    def called(self, *names: str) -> list[Law]:
        """Return the catalogue's laws and the lemmas about Python of these names, in order."""
        return [law for _, law in sorted(self._places[x] for x in {*names} & self._places.keys())]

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
        return [law for law in self.library if is_axiom(law) and _formula(law)]

    def clauses_for(self, laws: Iterable[Law]) -> list[Law]:
        """Return the clauses of each function of the model that these laws, or those clauses,
        mention.
        """
        found, clauses = list(laws), list(filter(is_axiom, self.library))
        for law in found:
            mentioned = formula.mentions if (formula := _formula(law)) else ()
            found += [x for x in clauses if x.defines in mentioned and x not in found]
        return [each for each in found if is_axiom(each)]

    @cached_property
    def stock(self) -> list[Law]:
        """Return the lemmas offered to a law that cites none.

        Their own proofs are all spelt out.
        """
        stock = []
        for law in filter(must_be_proved, self.library):
            with suppress(BadCitation):
                spelt_out = all(must_be_proved(x) or is_axiom(x) for x in self.below(law))
                stock += (
                    [law] if spelt_out and (formula := _formula(law)) and not formula.steps else []
                )
        return stock

    def stock_for(self, law: Law) -> list[Law]:
        """Return the stock, less what might lead back to a law that is itself among it."""
        if law in LEMMAS or law.reads_the_model:
            return self.list_lemmas
        if law not in self.stock:  # the most general come first, wherever their files are
            return sorted(self.stock, key=lambda each: each not in self.list_lemmas)
        later = [x for x in self.stock[self.stock.index(law) :] if x.file == law.file]
        return [x for x in self.stock if {x, *self.below(x)}.isdisjoint(later)]

    @cached_property
    def list_lemmas(self) -> list[Law]:
        """Return the lemmas of the stock that simplify, when read from left to right."""
        return [
            law
            for law in self.library
            if law.name in subject().syllabus.simplifying and _formula(law)
        ]

    def warm(self, laws: Iterable[Law]) -> None:
        """Translate now, and once, what forked processes would each translate for themselves."""
        for law in (*laws, *self.axioms, *self.stock, *LEMMAS):
            _formula(law)
