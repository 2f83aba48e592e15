"""The coverage report as text, and as JSON."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict
from itertools import groupby
from typing import Any, get_args

from laws._engine.language.library import library
from laws._engine.language.papers import NO_SECTION
from laws._engine.logic import solver
from laws._engine.mutation import cosmic_ray_operators
from laws._engine.mutation.contributions import (
    Contribution,
    advice_on_lemmas,
    contributions,
    untitled,
)
from laws._engine.mutation.matrix import Fate, MutantResult
from laws._engine.mutation.report import Report, coverage_status

from .checks import counted, excusing, headline, listing, wrapped
from .proofs import crash_lines

_MOST = 4  # So many names or shortfalls fit on a line or two.
_MOST_SHOWN = 20  # So many mutants or laws are shown.
_SCREEN = 40  # A screen has so many lines.
ADDS_NOTHING = "adds no mutant or line of its own, and no proof uses it"
_OUTSIDE_THE_SCORE = {
    "alike": "no input was found on which they differ",
    "equivalent": "they compute the same",
    "unloadable": "they raise on import",
    "stopped": "a limit or the guard ended them",
}


def fraction(part: int, whole: int) -> str:
    """
    >>> fraction(2, 3)
    '2 of 3 (66%)'
    """
    return f"{part} of {whole} ({100 * part // max(1, whole)}%)"


def _statements(report: Report) -> Iterator[str]:
    if report.statements:
        yield "Statements (one counts as proved only if all its laws are)"
    sections = report.sections
    width, wide = (max(map(len, each), default=0) for each in (report.statements, sections))
    for section, members in sections.items():
        statuses = Counter(report.status_of(each.id) for each in members)
        passing = len(members) - statuses["missing"] - statuses["failing"]
        parts = ", ".join(f"{count} {name}" for name, count in statuses.items())
        apart = "  (counted apart)" if report.is_apart(section) else ""
        if headed := [*sections] != [NO_SECTION]:
            yield f"  {section:<{wide}} {passing:>3} of {len(members):<2}  {parts}{apart}"
        for each in () if report.paper.brief and headed else members:
            line = f"{'  ' * (1 + headed)}{each.id:<{width}}  {report.status_of(each.id):<10}"
            notes = [each.place, "theorem" * each.theorem, "required" * each.required]
            yield f"{line}  {', '.join(filter(None, notes))}".rstrip()


def _effort(report: Report) -> Iterator[str]:
    results = [each for each in report.results if each.name not in report.tests]
    cases, unmet = sum(each.cases for each in results), sum(each.unmet for each in results)
    premises = Counter(each.premise for each in results)
    proved = f", {sum(x.proof == 'proved' for x in results)} proved" if report.dependencies else ""
    laws = counted(len(results), "law")
    yield from [f"{laws}{proved}: {cases:,} cases, and {unmet:,} outside a premise"] * bool(results)
    if report.tests:
        skipped = f", and {len(report.skipped)} that pytest skips" * bool(report.skipped)
        yield f"{counted(len(report.tests), 'test')}{skipped}"
    results = list(report.results)
    if premises["needed"] or premises["unneeded"]:
        yield f"  Premises: {premises['needed']} needed, {premises['unneeded']} unneeded"
    touched = [(file, seen) for each in results for file, seen in (each.touches or {}).items()]
    lines = {(file, line) for file, seen in touched for line in seen["lines"]}
    branches = {(file, *branch) for file, seen in touched for branch in seen["branches"]}
    where = ", ".join(each.label for each in report.sources)
    yield f"  They run {counted(len(lines), 'line')} and {len(branches)} branches of {where}"
    if report.dependencies is None and report.laws:
        yield f"  Nothing is proved, since {solver.INSTALL_ADVICE}"


def adding(report: Report, added: Contribution) -> str:
    """Say what a law adds to the others."""
    changed = dict.fromkeys(report.matrix[each].mutant.function for each in added.kills)
    lines = (
        f"{file} line{'s' * (len(x) > 1)} {', '.join(map(str, x))}"
        for file, x in added.lines.items()
    )
    parts = [
        changed and f"alone kills {counted(len(added.kills), 'mutant')} of {', '.join(changed)}",
        added.lines and f"alone runs {' and '.join(lines)}",
        added.used_by and f"is used by {counted(len(added.used_by), 'proof')}",
    ]
    return "; ".join(each for each in parts if each)


def _contributions(report: Report) -> Iterator[str]:
    added = contributions(report)
    own = untitled(report) if report.paper.brief else list(added)
    own = [name for name in own if name not in report.unmeasured]
    idle = [name for name in own if not adding(report, added[name])]
    shown = [name for name in own if name not in idle][:_MOST_SHOWN]
    yield f"What each {report.noun} adds"
    for name in shown:
        said = f"  {name} {adding(report, added[name])}"
        yield from listing(said, added[name].used_by, _MOST) or wrapped(said, "    ")
    yield from listing(
        f"  Each of these {ADDS_NOTHING if report.laws else ADDS_NOTHING.partition(',')[0]}",
        idle,
        _MOST_SHOWN,
    )
    others = {
        name: each
        for name, each in added.items()
        if name not in (*shown, *idle, *report.unmeasured)
    }
    if others:
        alone = sum(bool(each.kills or each.lines) for each in others.values())
        used = sum(bool(each.used_by) for each in others.values())
        many = counted(len(others), "other " * bool(own) + report.noun)
        using = f", and proofs use {used}" * bool(report.laws)
        yield from wrapped(
            f"  Of {many}, {alone} alone kill a mutant or run a line{using}. --html shows each.",
            "    ",
        )


def _lemmas(report: Report) -> Iterator[str]:
    if rows := advice_on_lemmas(report):
        yield "Which lemmas could go"
    for row in rows:
        label = f"  {row.verdict:<8} {len(row.names):>3}  {row.why}"
        first, *rest = listing(label, row.names, _MOST if row.verdict == "could go" else 2)
        yield first
        yield from wrapped(f"{'':<18}{' '.join(map(str.strip, rest))}", " " * 18) if rest else ()


def telling(report: Report, row: MutantResult) -> list[str]:
    """Return how a survivor differs from its original."""
    if found := row.difference:
        return [f"{found.call}", f"  original: {found.original}", f"  mutant:   {found.mutant}"]
    if row.search_refusal:
        said = f"no input is shown, as a call {row.search_refusal}"
    elif row.compared:
        said = "no difference was found"
    else:
        said = "no input is shown: annotate it, or what calls it, so that one can be looked for"
    mutant = row.mutant
    laws = library() if mutant.source.shipped else report.laws
    if not laws:
        return [said, "if it computes the same, end its line with # pragma: no mutate"][
            : 1 + row.reached
        ]
    file, lines = excusing(laws, mutant.function, "Say why.", mutant=mutant.change[1:])
    advice = f"if it computes the same, excuse it at the end of {file}:"
    return [said, advice, *(f"  {each}" for each in lines)] if row.reached else [said]


def _shown(
    report: Report, title: str, rows: list[MutantResult], *, told: bool = False
) -> Iterator[str]:
    for row in rows[:_MOST_SHOWN]:
        mutant = row.mutant
        yield f"  {title} in {mutant.function}, {mutant.source.file} line {mutant.line}:"
        yield from (
            f"    {line}"
            for line in (*row.mutant.diff.splitlines(), *(telling(report, row) if told else []))
        )
    if len(rows) > _MOST_SHOWN:
        yield f"  and {len(rows) - _MOST_SHOWN} more, which --json and --html show"


def _mutation(report: Report) -> Iterator[str]:
    fates = ", ".join(
        f"{report.fates[x]} {x}" for x in get_args(Fate) if report.fates[x] or x != "alike"
    )
    yield f"{counted(len(report.matrix), 'mutant')}: {fates}"
    if not report.general_operators:
        yield f"  These are only this field's own, since {cosmic_ray_operators.INSTALL_ADVICE}"
    score = f"  Score: {fraction(*report.score(with_clauses=True))}"
    if any(each.defines for each in report.results):
        score += f"; without the defining clauses, {fraction(*report.score(with_clauses=False))}"
    left_out = {x: report.fates[x] for x in _OUTSIDE_THE_SCORE if report.fates[x]}
    yield score
    if left_out:
        why = "; ".join(f"{n} {fate} ({_OUTSIDE_THE_SCORE[fate]})" for fate, n in left_out.items())
        yield from listing(
            f"  Left out of it, {sum(left_out.values())} of {len(report.matrix)}", [why]
        )
    endless = sum(row.recurses and row.only_raises for row in report.matrix)
    recursing = f" ({endless} recurse for ever)" if endless else ""
    raising = sum(row.only_raises for row in report.matrix)
    yield f"  Killed only by raising, which any test would notice: {raising}{recursing}"
    stopped = report.with_fate("stopped")
    locations = (f"{x.mutant.function} line {x.mutant.line}" for x in stopped if not x.refusal)
    yield from listing("  Stopped, as they loop for ever or fill the memory", locations, _MOST)
    for row in [each for each in stopped if each.refusal][:_MOST_SHOWN]:
        yield f"  Stopped a mutant of {row.mutant.function}, line {row.mutant.line}: {row.reason}"
    enough = f"  {counted(len(report.sufficient), report.noun)} would kill as many"
    yield from listing(enough, report.sufficient, _MOST if report.paper.brief else _MOST_SHOWN)
    yield from listing(f"  {report.noun.title()}s that kill nothing", report.killing_nothing, _MOST)
    yield from _shown(report, "No difference found for a mutant", report.with_fate("alike"))
    # Those in code that no law runs say nothing new, so they come last.
    survivors = sorted(report.with_fate("survived"), key=lambda row: not row.reached)
    yield from _shown(report, "Survivor", survivors, told=True)


def _findings(report: Report) -> Iterator[str]:
    for name, why in report.unmeasured.items():
        yield from wrapped(f"{name} is not measured: {why}", "  ")
    for file, parts in groupby(report.unrun, lambda each: each.file):
        yield from listing(f"No {report.noun} runs, in {file}", map(str, parts), len(report.unrun))
    for part in (_statements, _effort, _contributions, _lemmas, _mutation):
        yield from part(report)


def screen(report: Report, *, verbose: bool = False) -> Iterator[str]:
    """Yield the verdict and then the findings. If those fill a screen, the verdict comes again."""
    if report.stopped:
        yield "A law fails on the unmutated code, so nothing is measured. Mend that first."
        for each in (x for x in report.results if x.failed):
            yield from ["", *headline(each), *(f"  {line}" for line in each.explanation)]
        return
    shortfalls = dict.fromkeys(report.shortfalls)
    verdict = listing("Coverage falls short", shortfalls, _MOST) or ["Nothing falls short."]
    findings = list(_findings(report))
    findings += (
        x for each in report.failed if each.crash for x in crash_lines(each, verbose=verbose)
    )
    yield from [*verdict, "", *findings]
    yield from ["", *verdict] if len(findings) > _SCREEN else ()


def _mutant(row: MutantResult) -> dict[str, Any]:
    return {
        **{key: getattr(row.mutant, key) for key in ("function", "operator", "line", "diff")},
        **{
            key: getattr(row, key)
            for key in ("fate", "reason", "stopped_in", "broken", "only_raises", "reached")
        },
        "file": row.mutant.source.file,
        "killed_by": row.kills,
        "difference": asdict(row.difference) if row.difference and not row.kills else None,
    }


def as_json(report: Report) -> dict[str, Any]:
    graph, added = report.dependencies, contributions(report)
    laws = [
        asdict(each)
        | {
            "is_a_test": each.name in report.tests,
            "not_measured": report.unmeasured.get(each.name),
            "standing": coverage_status(each),
            "used_by": graph.used_by.get(each.name, []) if graph else [],
            "unneeded_citations": graph.unneeded.get(each.name, []) if graph else [],
            "kills": report.kills(each.name),
            "kills_alone": added[each.name].kills,
            "runs_alone": added[each.name].lines,
        }
        for each in report.results
    ]
    statements = [
        each._asdict()
        | {
            "place": each.place or each.location,
            "beyond_the_paper": report.is_apart(each.section),
            "laws": [result.name for result in report.stating(name)],
            "standing": report.status_of(name),
        }
        for name, each in report.statements.items()
    ]
    scores = {
        name: dict(zip(("killed", "of"), report.score(with_clauses=choice), strict=True))
        for name, choice in (("with_clauses", True), ("without_clauses", False))
    }
    return {
        "laws": laws,
        "statements": statements,
        "sources": [each.file for each in report.sources],
        "unused_lemmas": graph.unused if graph else [],
        "advice_on_lemmas": [each._asdict() for each in advice_on_lemmas(report)],
        "mutants": [*map(_mutant, report.matrix)],
        "score": scores,
        "unrun": [each._asdict() for each in report.unrun],
        "laws_that_kill_nothing": report.killing_nothing,
        "sufficient_laws": report.sufficient,
        "shortfalls": report.shortfalls,
    }
