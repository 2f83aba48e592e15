"""The coverage report as one self-contained HTML page."""

import re
from functools import partial
from itertools import groupby
from typing import NamedTuple

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from laws._engine.checker.result import Result
from laws._engine.language.library import described, library
from laws._engine.mutation.contributions import CITATIONS, advice_on_lemmas, contributions
from laws._engine.mutation.report import STATUSES, Report, coverage_status

from .checks import counted
from .coverage import ADDS_NOTHING, adding, fraction, telling
from .graph import laid_out
from .notation import notation_of

# Control characters, those that turn the direction of text, and those that HTML does not allow.
_UNPRINTABLE = re.compile(
    "[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)


def _reach(result: Result) -> str:
    if result.exhausted:
        return "every input"
    return "sampled" if result.exhaustive_size is None else f"all to size {result.exhaustive_size}"


_OTHERS, _WANTING = "Supporting laws", "Missing or failing"


class _Line(NamedTuple):
    name: str
    anchor: str
    title: str
    status: str
    laws: int
    kills: int
    section: str


def _overview(report: Report, supporting: list[Result]) -> list[_Line]:
    """Return the lines of the page's first table.

    What is missing or failing comes first. A law that states nothing has its own line, unless the
    paper asks for brief reports.
    """
    lines = []
    for section, members in report.sections.items():
        for each in members:
            laws = [result.name for result in report.stating(each.id)]
            title, status = each.title if each.title != each.id else "", report.status_of(each.id)
            kills = len(report.kills(*laws))
            lines.append(_Line(each.id, each.id, title, status, len(laws), kills, section))
    for x in (x for x in supporting if x.status != "holds" or not report.paper.brief):
        kills = len(report.kills(x.name))
        lines.append(_Line(x.name, f"law-{x.name}", "", coverage_status(x), 1, kills, _OTHERS))
    wanting = [x._replace(section=_WANTING) for x in lines if x.status in STATUSES[-2:]]
    return [*wanting, *(each for each in lines if each.status not in STATUSES[-2:])]


def _figures(report: Report) -> dict[str, Markup]:
    """Return the library's drawings, if the page is about it. Only they go in unescaped."""
    found = described()
    is_its_page = found and found.folder == report.paper.folder
    return {name: Markup(x) for name, x in found.figures().items()} if found and is_its_page else {}


def _resting(report: Report) -> tuple[dict[str, list[str]], set[str]]:
    """Return what each law rests on, down to the functions with clauses, and those functions."""
    clauses = report.dependencies.clauses if report.dependencies else {}
    uses = {
        x.name: [*(n for n in (*x.uses, *clauses.get(x.name, ())) if n != x.name), *x.lemmas]
        for x in report.results
    }
    named = {name for each in uses.values() for name in each} | uses.keys()
    code = {x.name: f"{x.defines}()" for x in library() if x.defines and x.name in named}
    return uses | {name: [each] for name, each in code.items()}, set(code.values())


def render(report: Report) -> str:
    environment = Environment(
        loader=PackageLoader("laws._engine.reports"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    by_function = groupby(enumerate(report.matrix), lambda entry: entry[1].mutant.function)
    statements = report.statements
    supporting = [each for each in report.results if statements.keys().isdisjoint(each.states)]
    # A lemma that was found on the way is shown in the card of its law, and leads there.
    found = {lemma: f"law-{each.name}" for each in report.results for lemma in each.lemmas}
    uses, code = _resting(report)
    under = report.dependencies.clauses.values() if report.dependencies else ()
    clauses = {name for each in under for name in each} | {
        x.name for x in report.results if x.clause
    }
    tested = {x.name for x in report.results if x.clause == "tested"}
    tested.update(*(each.assumes or () for each in report.results))
    theorems = [law.name for law in report.laws if any(x.theorem for x in law.statements)]
    stated = [x.name for y in statements for x in report.stating(y) if x.name in theorems]
    # The graph opens at the first theorem that rests on another of the paper's statements.
    stating = {x.name for x in report.results if x.states and not x.defines}
    widest = max(uses, key=lambda x: len(uses[x]), default="")
    chosen = next((x for x in stated if stating.intersection(uses[x])), widest)
    added, lines = contributions(report), _overview(report, supporting)
    page = environment.get_template("coverage.html").render(
        report=report,
        laws={law.name: law for law in report.laws},
        paper=report.paper,
        files=[*dict.fromkeys(x.location.rpartition(":")[0] for x in report.results)],
        sections=report.sections,
        figures=_figures(report),
        statements=statements,
        statuses=[
            report.status_of(x)
            for x, each in statements.items()
            if each.section not in report.paper.apart
        ],
        supporting=supporting,
        others=_OTHERS if statements else f"{report.noun.title()}s",
        overview=[(name, [*each]) for name, each in groupby(lines, lambda x: x.section)],
        graph=laid_out(uses, chosen, code | clauses),
        chosen=chosen,
        code=code,
        tested=tested,
        anchors=found | {each.name: f"law-{each.name}" for each in report.results},
        telling=partial(telling, report),
        added=added,
        idle=[name for name, each in added.items() if not adding(report, each)],
        adds_nothing=ADDS_NOTHING,
        citations=CITATIONS,
        adding=adding,
        advice=advice_on_lemmas(report),
        columns=[(function, [index for index, _ in rows]) for function, rows in by_function],
        notation_of=notation_of,
        coverage_status=coverage_status,
        reach=_reach,
        counted=counted,
        fraction=fraction,
    )
    return _UNPRINTABLE.sub(lambda found: ascii(found[0])[1:-1], page)
