"""The text of `laws show`."""

import difflib
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from pathlib import Path

from laws._engine.language.errors import ProverCrash, UsageError
from laws._engine.language.law import Law
from laws._engine.logic import solver
from laws._engine.reader.formulas import is_axiom
from laws._engine.verdicts.citations import BadCitation, Citations, must_be_proved
from laws._engine.verdicts.clauses import must_be_proved_of_the_code

from .checks import whereabouts
from .notation import notation_of

# It gives the laws that a proof used, and the lemmas that it found, or None if it did not close.
Used = Callable[[Law], tuple[Sequence[Law], Sequence[str]] | None]


def index(laws: Sequence[Law]) -> Iterator[str]:
    width = max(len(law.name) for law in laws)
    for topic, members in groupby(laws, lambda law: law.topic):
        yield topic
        yield from (f"  {law.name:<{width}}  {', '.join(law.states)}".rstrip() for law in members)


def _tree(law: Law, citations: Citations, used: Used, indent: str, seen: set[Law]) -> Iterator[str]:
    cited = citations.cited_by(law)
    laws, found = used(law) or (cited, ())
    branches: list[Law | str] = [*(each for each in laws if not is_axiom(each)), *found]
    for position, each in enumerate(branches, 1):
        stem, below = ("└─", "   ") if position == len(branches) else ("├─", "│  ")
        if isinstance(each, str):
            yield f"{indent}{stem} {each}  (found by the prover)"
            continue
        ids = f" [{', '.join(each.states)}]" if each.states else ""
        notes = " (not named)" * (each not in cited) + " (above)" * (each in seen)
        yield f"{indent}{stem} {each.name}{ids}{notes}"
        if each not in seen:
            seen.add(each)
            yield from _tree(each, citations, used, indent + below, seen)


def _described(law: Law, citations: Citations, used: Used) -> Iterator[str]:
    yield law.name
    yield f"  {whereabouts(law.states, law.location)}"
    yield from (f"  {each}" for each in (law.origin, law.summary) if each)
    yield ""
    yield from (f"    {line}" for line in notation_of(law).text())
    if is_axiom(law):
        required = must_be_proved_of_the_code(law)
        said = "`laws prove` proves it of the code." if required else "It is a tested axiom."
        yield from ["", f"  {said}"]
        return
    try:
        tree = list(_tree(law, citations, used, "  ", under := {law}))
    except BadCitation as mistake:
        raise UsageError(f"{law.location}: {mistake}") from None
    clauses = citations.clauses_for(sorted(under, key=lambda each: each.name))
    besides = ", besides the defining clauses" * bool(clauses)
    if tree:
        heading = "Its proof uses" if used(law) else "It has no proof here, and cites"
        yield from ["", f"  {heading}{besides}:", *tree]
    if clauses and (tree or must_be_proved(law)):
        tested = [each.name for each in clauses if not must_be_proved_of_the_code(each)]
        yield from ["", f"  Tested axioms under it: {', '.join(tested) or 'none'}"]


def _what_proofs_use(laws: Sequence[Law], citations: Citations, cache: Path | None) -> Used:
    """Search for the proofs of these laws, and of their lemmas."""
    if not solver.is_installed():
        return lambda _: None
    from laws._engine.prover.workers import Prover

    prover = Prover(citations, cache=cache)
    prover.prepare([(law, None) for law in laws if not is_axiom(law)], with_clauses=False)

    def used(law: Law) -> tuple[Sequence[Law], Sequence[str]] | None:
        outcome = prover.outcome(law)
        if outcome.crash:
            raise ProverCrash(f"{law.name}: {outcome.note}; `laws prove -v` shows the traceback")
        lemmas = [each for each in prover.judge.uses(law) if each not in prover.judge.built_in]
        return (lemmas, outcome.lemmas) if outcome.closed else None

    return used


def describe(name: str, laws: Sequence[Law], cache: Path | None = None) -> Iterator[str]:
    """Yield the description of each law that has this name, or states this id."""
    chosen = [law for law in laws if name in law.names]
    if not chosen:
        known = {each for law in laws for each in law.names}
        close = difflib.get_close_matches(name, known)
        advice = f"did you mean {' or '.join(close)}?" if close else "`laws show` lists them"
        raise UsageError(f"no law or statement is called {name!r}; {advice}")
    citations = Citations(laws)
    used = _what_proofs_use(chosen, citations, cache)
    for law in chosen:
        yield from _described(law, citations, used)
        if law is not chosen[-1]:
            yield ""
