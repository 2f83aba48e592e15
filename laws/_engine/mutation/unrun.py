"""The functions and lines of a source that no law runs."""

import ast
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from laws._engine.checker.result import Result
from laws._engine.language.sources import Source

from .matrix import MutantResult
from .sites import LEFT_OUT, MutationSite, sites_in

_NO_COVER = re.compile(r"#\s*pragma:?\s*no cover")


class Unrun(NamedTuple):
    file: str
    function: str
    lines: list[int]
    whole: bool  # This says whether none of the function runs.

    def __str__(self) -> str:
        numbers = f"line{'s' if self.lines[1:] else ''} {', '.join(map(str, self.lines))}"
        return self.function if self.whole else f"{numbers} of {self.function}"


def _counts(site: MutationSite, text: Sequence[str]) -> bool:
    return not any(x.search(text[n - 1]) for n in site.lines for x in (LEFT_OUT, _NO_COVER))


def unrun_in(
    source: Source, results: Sequence[Result], rows: Sequence[MutantResult]
) -> Iterator[Unrun]:
    """Yield each function of a source with the lines of it that no law runs.

    A function that runs on import is left out, since every law may depend on what it did.
    """
    touched = (each.touches.get(source.file, {}) for each in results if each.touches)
    ran = {line for each in touched for line in each.get("lines", ())}
    own = (row for row in rows if row.mutant.source is source and row.mutant.lines)
    on_import = {row.mutant.function for row in own if row.ran_on_import}
    text, functions = source.text.split("\n"), dict[str, list[MutationSite]]()
    for site in sites_in(ast.parse(source.text).body):
        if site.lines and site.owner not in on_import and _counts(site, text):
            functions.setdefault(site.owner, []).append(site)
    for function, sites in functions.items():
        missed = [each for each in sites if ran.isdisjoint(each.lines)]
        if missed:
            lines = sorted({each.node.lineno for each in missed})
            yield Unrun(source.file, function, lines, whole=len(missed) == len(sites))
