"""Which laws a proof names. They must exist, and must not lead back to it."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache, cached_property

from laws._engine.language.errors import MalformedLaw
from laws._engine.language.law import Law
from laws._engine.language.library import described, is_in_the_library
from laws._engine.language.library import library as usual_library
from laws._engine.logic.terms import Unsupported
from laws._engine.reader.formulas import Formula, formula_of, is_axiom
from laws._engine.reader.hints import applications_of


class BadCitation(Exception):
    pass


def readable(law: Law) -> Formula | None:
    """Return a law's formula, if it has one."""
    try:
        return formula_of(law)
    except (Unsupported, MalformedLaw):
        return None


def reasons_of(law: Law) -> list[tuple[str, ...]]:
    """Return what each step of a calculation cites. Any other law has no steps."""
    return [reason.names for _, reason in formula.steps] if (formula := readable(law)) else []


@cache
def must_be_proved(law: Law) -> bool:
    """Whether a law, one of its statements or its paper asks for its proof."""
    if is_axiom(law) or law.reads_the_code or law.excuse:
        return False
    asked = law.required or any(each.required for each in law.statements)
    return asked or (law.paper.hints_require_proof and _is_guided(law))


def _is_guided(law: Law) -> bool:
    return law.has_hints or bool(reasons_of(law))


def is_a_default_lemma(law: Law) -> bool:
    """Whether other proofs may turn to a law unasked. Its own must then be spelt out."""
    return is_in_the_library(law) and must_be_proved(law)


def _by_name(laws: Iterable[Law]) -> dict[str, list[Law]]:
    """Return the laws that each name stands for: one law, or all that state an id."""
    found: dict[str, list[Law]] = {}
    for law in laws:
        for name in law.names:
            found.setdefault(name, []).append(law)
    return found


class Citations:
    """Names among some laws and the library. The library's own proofs see only itself."""

    def __init__(self, laws: Sequence[Law] = (), library: Sequence[Law] | None = None) -> None:
        self.library = usual_library() if library is None else library
        self.own = [law for law in laws if not is_in_the_library(law)]
        self._answering = _by_name(self.library)
        # An id that only the library declares still means the library's laws.
        declared = {x.id for law in self.own for x in law.statements}
        self._own = {
            n: x for n, x in _by_name(self.own).items() if n in declared or n not in self._answering
        }
        self._own |= {law.name: [law] for law in self.own}
        self._cited: dict[Law, list[Law]] = {}

    def resolve(self, citing: Law, names: Iterable[str]) -> list[Law]:
        found: list[Law] = []
        own = {} if is_in_the_library(citing) else self._own
        for name in names:
            if not (laws := own.get(name) or self._answering.get(name)):
                raise BadCitation(f"{citing.name} cites {name!r}, which is no law or statement")
            # A law may cite the statement that it helps to state, and then means the others.
            found += [x for x in laws if x is not citing or name == citing.name] or laws
        return list(dict.fromkeys(found))

    def basics(self, law: Law) -> list[Law]:
        """Return what each step of a calculation may use without saying so."""
        if not reasons_of(law):
            return []
        names = (name for each in self.library[:1] for name in each.paper.basics)
        shared = (each for name in names for each in self._answering.get(name, ()))
        own = self.resolve(law, law.paper.basics)
        return [each for each in dict.fromkeys([*shared, *own]) if each is not law]

    def cited_by(self, law: Law) -> list[Law]:
        """Return the laws that a proof cites.

        An induction hypothesis is assumed, and is not among them.
        """
        if law not in self._cited:
            names = [*(law.uses or ()), *(name for step in reasons_of(law) for name in step)]
            try:
                names += [x.lemma.law.name for x in applications_of(law)]
            except MalformedLaw as mistake:
                raise BadCitation(str(mistake)) from None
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
        """Return the clauses of each function that these laws, or those clauses, mention."""
        found, clauses = list(laws), list(filter(is_axiom, self.library))
        for law in found:
            mentioned = formula.mentions if (formula := readable(law)) else ()
            found += [x for x in clauses if x.defines in mentioned and x not in found]
        return [each for each in found if is_axiom(each)]

    @cached_property
    def list_lemmas(self) -> list[Law]:
        """Return the lemmas that simplify, when read from left to right."""
        wanted = found.simplifying if (found := described()) else ()
        return [law for law in self.library if law.name in wanted and readable(law)]
