"""The text of `laws prove`."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby

from laws._engine.checker.result import Result
from laws._engine.inputs.printing import abbreviate

from .checks import headline, listing


def _in_brief(results: Sequence[Result], broken: Sequence[Result]) -> Iterator[str]:
    width = max((len(each.topic) for each in results), default=0)
    for topic, members in groupby(results, lambda each: each.topic):
        counts = Counter(each.proof for each in members)
        yield f"{topic:<{width}}  {', '.join(f'{n} {proof}' for proof, n in counts.items())}"
    lists = {
        "Proved with a quantifier or a stream read as unbounded": [
            x for x in results if (x.proof_note or "").endswith("unbounded")
        ],
        "Clauses that are only tested": [x for x in results if x.clause == "tested"],
        "Proved only if those hold": [x for x in results if x.assumes],
        "Tested only (--json has the reasons)": [
            x for x in results if x.proof == "unproved" and x not in broken
        ],
    }
    for title, chosen in lists.items():
        yield from listing(title, (each.name for each in chosen), len(results))


def _details(result: Result) -> Iterator[str]:
    if result.proof == "definition":
        yield f"only tested: {result.clause_note}" if result.clause_note else "proved of the code"
    yield from (f"lemma: {each}" for each in result.lemmas)
    yield from (f"invariant: {each}" for each in result.invariants)
    if result.assumes:
        yield f"assumes these tested clauses: {', '.join(result.assumes)}"
    if result.open_goal:
        first, *rest = result.open_goal.splitlines()
        yield from [f"left open: {first}", *(f"    {each}" for each in rest)]
    if result.missing_lemma:
        yield "this lemma passes tests and would close it; add it, and name it in uses=:"
        yield from (f"    {each}" for each in result.missing_lemma.splitlines())


def own_functions(differences: Mapping[str, str | None]) -> Iterator[str]:
    """Yield a line for each function of someone's own, given why it may differ from the model's."""
    for name, why in differences.items():
        yield (
            f"Your {name} is only tested. {why}" if why else f"Your {name} is proved for all inputs"
        )


def report(results: Sequence[Result], broken: Sequence[Result], *, brief: bool) -> Iterator[str]:
    """Yield the report: with `brief` a line for each topic, and otherwise one for each law."""
    width = max((len(each.name) for each in results), default=0)
    yield from _in_brief(results, broken) if brief else ()
    for each in () if brief else results:
        yield f"{each.name:<{width}}  {each.proof}: {each.proof_note}"
        yield from (f"    {line}" for line in _details(each))
    for each in broken:
        yield ""
        if each.status == "holds":
            yield from [f"{each.name} has a broken proof", f"  {each.location}: {each.proof_note}"]
            yield from (f"  {line}" for line in _details(each) if brief)
        else:
            yield from [*headline(each), *(f"  {line}" for line in each.explanation)]
            yield from [f"  pin it:  {abbreviate(each.pin, 600)}"] if each.pin else ()
    total = Counter(each.proof for each in results if each not in broken)
    yield ""
    clauses = f", {total['definition']} defining clauses" if total["definition"] else ""
    if clauses:
        of_the_code = sum(each.clause == "proved" for each in results)
        yield f"Clauses proved of the code: {of_the_code} of {total['definition']}"
    yield f"{total['proved']} proved{clauses}, {total['unproved']} unproved, {len(broken)} failed"
