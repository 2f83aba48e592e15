"""The text of `laws prove`."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby

from laws._engine.checker.result import Result
from laws._engine.inputs.printing import abbreviate

from .checks import headline, listing


def report(results: Sequence[Result], broken: Sequence[Result], *, brief: bool) -> Iterator[str]:
    """Yield the report: with `brief` a line for each topic, and otherwise one for each law."""
    width = max((len(each.topic if brief else each.name) for each in results), default=0)
    if brief:
        for topic, members in groupby(results, lambda each: each.topic):
            counts = Counter(each.proof for each in members)
            yield f"{topic:<{width}}  {', '.join(f'{n} {proof}' for proof, n in counts.items())}"
        yield from listing(
            "Proved with a quantifier or a stream read as unbounded",
            (x.name for x in results if (x.proof_note or "").endswith("unbounded")),
            len(results),
        )
        tested = (each.name for each in results if each.proof == "unproved" and each not in broken)
        yield from listing("Tested only (--json has the reasons)", tested, len(results))
    else:
        for each in results:
            yield f"{each.name:<{width}}  {each.proof}: {each.proof_note}"
            yield from (f"    lemma: {lemma}" for lemma in each.lemmas)
            yield from (
                [f"    left open: {abbreviate(each.open_goal, 400)}"] if each.open_goal else ()
            )
    for each in broken:
        yield ""
        if each.status == "holds":
            yield from [f"{each.name} has a broken proof", f"  {each.location}: {each.proof_note}"]
            yield from [f"  left open: {each.open_goal}"] if each.open_goal and brief else ()
        else:
            yield from [*headline(each), *(f"  {line}" for line in each.explanation)]
            yield from [f"  pin it:  {abbreviate(each.pin, 600)}"] if each.pin else ()
    total = Counter(each.proof for each in results if each not in broken)
    yield ""
    clauses = f", {total['definition']} defining clauses" if total["definition"] else ""
    yield f"{total['proved']} proved{clauses}, {total['unproved']} unproved, {len(broken)} failed"
