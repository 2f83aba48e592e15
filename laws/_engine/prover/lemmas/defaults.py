"""The library's lemmas that are offered to a law that cites none."""

from contextlib import suppress
from functools import cache

from laws._engine.language.law import Law
from laws._engine.reader.formulas import is_axiom
from laws._engine.verdicts.citations import BadCitation, Citations, is_a_default_lemma, readable

from .built_in import LEMMAS


@cache
def default_lemmas(citations: Citations) -> list[Law]:
    """Return the lemmas whose own proofs are all spelt out."""
    defaults = []
    for law in filter(is_a_default_lemma, citations.library):
        with suppress(BadCitation):
            spelt_out = all(is_a_default_lemma(x) or is_axiom(x) for x in citations.below(law))
            defaults += (
                [law] if spelt_out and (formula := readable(law)) and not formula.steps else []
            )
    return defaults


def default_lemmas_for(law: Law, citations: Citations) -> list[Law]:
    """Return the default lemmas, less what might lead back to a law that is itself among it."""
    if law in LEMMAS or law.reads_the_code:
        return citations.list_lemmas
    if law not in (defaults := default_lemmas(citations)):
        # The most general come first, wherever their files are.
        return sorted(defaults, key=lambda each: each not in citations.list_lemmas)
    later = [x for x in defaults[defaults.index(law) :] if x.file == law.file]
    return [x for x in defaults if {x, *citations.below(x)}.isdisjoint(later)]
