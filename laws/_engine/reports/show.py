"""The text of `laws show`."""

import difflib
from collections.abc import Iterator, Sequence
from itertools import groupby

from laws._engine.language.errors import UsageError
from laws._engine.language.law import Law
from laws._engine.language.library import topic_of
from laws._engine.reader.formulas import is_axiom
from laws._engine.verdicts.citations import BadCitation, Citations, must_be_proved
from laws._engine.verdicts.clauses import must_be_proved_of_the_code

from .checks import whereabouts
from .notation import notation_of


def index(laws: Sequence[Law]) -> Iterator[str]:
    width = max(len(law.name) for law in laws)
    for topic, members in groupby(laws, topic_of):
        yield topic
        yield from (f"  {law.name:<{width}}  {', '.join(law.states)}".rstrip() for law in members)


def _tree(law: Law, citations: Citations, indent: str, seen: set[Law]) -> Iterator[str]:
    lemmas = [each for each in citations.cited_by(law) if not each.defines]
    for lemma in lemmas:
        last, again = lemma is lemmas[-1], lemma in seen
        seen.add(lemma)
        ids = f" [{', '.join(lemma.states)}]" if lemma.states else ""
        yield f"{indent}{'└─' if last else '├─'} {lemma.name}{ids}{' (above)' if again else ''}"
        if not again:
            yield from _tree(lemma, citations, indent + ("   " if last else "│  "), seen)


def _described(law: Law, citations: Citations) -> Iterator[str]:
    yield law.name
    yield f"  {whereabouts(law.states, law.location)}"
    yield from (f"  {each}" for each in (law.origin, law.summary) if each)
    yield ""
    yield from (f"    {line}" for line in notation_of(law).text())
    try:
        tree = list(_tree(law, citations, "  ", {law}))
    except BadCitation as mistake:
        raise UsageError(f"{law.location}: {mistake}") from None
    if tree:
        yield from ["", "  Its proof cites, besides the defining clauses:", *tree]
    if is_axiom(law):
        required = must_be_proved_of_the_code(law)
        yield from [
            "",
            "  `laws prove` proves it of the code." if required else "  It is a tested axiom.",
        ]
    elif tree or must_be_proved(law):
        under = citations.clauses_for([law, *citations.below(law)])
        tested = [each.name for each in under if not must_be_proved_of_the_code(each)]
        yield from ["", f"  Tested axioms under it: {', '.join(tested) or 'none'}"]


def describe(name: str, laws: Sequence[Law]) -> Iterator[str]:
    """Yield the description of each law that has this name, or states this id."""
    chosen = [law for law in laws if name in law.names]
    if not chosen:
        known = {each for law in laws for each in law.names}
        close = difflib.get_close_matches(name, known)
        advice = f"did you mean {' or '.join(close)}?" if close else "`laws show` lists them"
        raise UsageError(f"no law or statement is called {name!r}; {advice}")
    for law in chosen:
        yield from _described(law, Citations(laws))
        if law is not chosen[-1]:
            yield ""
