"""What each law adds to the others, and which lemmas could go."""

from collections import Counter
from typing import NamedTuple

from .dependencies import Dependencies, is_a_helper
from .report import Report


class Contribution(NamedTuple):
    """What would be lost with one law."""

    kills: list[int]  # These are indices into the matrix.
    lines: dict[str, list[int]]  # The keys are files.
    used_by: list[str]


def contributions(report: Report) -> dict[str, Contribution]:
    ran = {x.name: {f: y["lines"] for f, y in (x.touches or {}).items()} for x in report.results}
    runs = Counter((f, n) for files in ran.values() for f, lines in files.items() for n in lines)
    graph = report.dependencies or Dependencies()
    found = {}
    for name, files in ran.items():
        kills = [n for n, row in enumerate(report.matrix) if row.kills.keys() == {name}]
        own = {f: [n for n in lines if runs[f, n] == 1] for f, lines in files.items()}
        # A proof has the clauses at hand without citing them.
        users = [
            *graph.used_by.get(name, ()),
            *(x for x, on in graph.clauses.items() if name in on),
        ]
        found[name] = Contribution(
            kills, {f: x for f, x in own.items() if x}, [*dict.fromkeys(users)]
        )
    return found


def untitled(report: Report) -> list[str]:
    """Return the laws in files without a title, and then those that state and serve nothing."""
    new = [law for law in report.laws if law.topic == law.file]
    loose = (law for law in report.laws if not (law.states or law.defines or is_a_helper(law)))
    return [law.name for law in dict.fromkeys([*new, *loose])]


CITATIONS = "citations, one from each law"


class Advice(NamedTuple):
    verdict: str
    why: str
    names: list[str]


def advice_on_lemmas(report: Report) -> list[Advice]:
    """Sort the lemmas that no theorem rests on by whether they can go, with redundant citations."""
    graph = report.dependencies
    if graph is None:
        return []
    added, laws = contributions(report), {law.name: law for law in report.laws}
    kinds = {
        "idle": Advice("could go", "helpers that no statement needs", []),
        "citation": Advice("could go", CITATIONS, []),
        "needed": Advice("keep", "a proved statement needs them", []),
        "stating": Advice("keep", "they state something that the paper says", []),
        "readers": Advice("keep", "they are there for readers' proofs", []),
        "testing": Advice("keep", "they alone kill a mutant or run a line", []),
        "check": Advice("keep", "regression checks, which stand alone", []),
    }

    def kind_of(name: str) -> str:
        if laws[name].states:
            return "stating"
        if not is_a_helper(laws[name]):
            return "check"
        if name in graph.needed:
            return "needed"
        if laws[name].paper.part_with(laws[name].path, laws[name].paper.for_readers):
            return "readers"
        return "testing" if added[name].kills or added[name].lines else "idle"

    for name in graph.unused:
        kinds[kind_of(name)].names.append(name)
    kinds["citation"].names.extend(
        f"{' or '.join(x)} in {law}" for law, x in graph.unneeded.items()
    )
    return [each for each in kinds.values() if each.names]
