"""The coverage report as one self-contained HTML page."""

import re
from itertools import groupby
from typing import NamedTuple

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from laws._engine.checker.result import Result
from laws._engine.dragon.drawing import curve_picture, interleaving_picture, mirroring_picture
from laws._engine.language.library import catalogue
from laws._engine.language.subject import subject
from laws._engine.mutation.report import STANDINGS, Report, standing
from laws._engine.mutation.worth import additions, advice_on_lemmas

from .checks import counted
from .coverage import adding, fraction, telling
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


class _Line(NamedTuple):
    name: str
    anchor: str
    title: str
    standing: str
    laws: int
    kills: int


def _overview(report: Report, supporting: list[Result]) -> list[_Line]:
    """Return the lines of the page's first table.

    What is missing or failing comes first. A user's law that states nothing has its own line.
    """
    lines = []
    for name, each in report.statements.items():
        laws = [result.name for result in report.stating(name)]
        title = each.title if each.title != name else ""
        lines.append(
            _Line(name, name, title, report.standing_of(name), len(laws), len(report.kills(*laws)))
        )
    for result in supporting:
        if result.status != "holds" or not report.of_the_paper:
            kills = len(report.kills(result.name))
            lines.append(_Line(result.name, f"law-{result.name}", "", standing(result), 1, kills))
    return sorted(lines, key=lambda line: line.standing not in STANDINGS[-2:])


def _resting(report: Report) -> tuple[dict[str, list[str]], set[str]]:
    """Return what each law rests on, down to the functions of the model, and those functions."""
    clauses = report.dependencies.clauses if report.dependencies else {}
    uses = {
        x.name: [*(n for n in (*x.uses, *clauses.get(x.name, ())) if n != x.name), *x.lemmas]
        for x in report.results
    }
    named = {name for each in uses.values() for name in each} | uses.keys()
    code = {x.name: f"{x.defines}()" for x in catalogue() if x.defines and x.name in named}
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
    chosen = (
        "main_theorem"
        if uses.get("main_theorem")
        else max(uses, key=lambda x: len(uses[x]), default="")
    )
    # Only the drawings, which hold no one's text, go in unescaped.
    page = environment.get_template("coverage.html").render(
        report=report,
        laws={law.name: law for law in report.laws},
        sections={
            name: list(each) for name, each in groupby(statements.values(), lambda x: x.section)
        },
        statements=statements,
        standings=[
            report.standing_of(x)
            for x, each in statements.items()
            if each.section != subject().syllabus.beyond or not report.of_the_paper
        ],
        supporting=supporting,
        others="Supporting laws" if statements else "Laws",
        overview=_overview(report, supporting),
        graph=laid_out(uses, chosen, code | clauses),
        chosen=chosen,
        code=code,
        tested=tested,
        anchors=found | {each.name: f"law-{each.name}" for each in report.results},
        telling=telling,
        added=additions(report),
        adding=adding,
        advice=advice_on_lemmas(report),
        columns=[(function, [place for place, _ in rows]) for function, rows in by_function],
        notation_of=notation_of,
        standing=standing,
        reach=_reach,
        counted=counted,
        fraction=fraction,
        curve=lambda instructions: Markup(curve_picture(instructions)),
        mirroring=lambda order: Markup(mirroring_picture(order)),
        interleaving=lambda order: Markup(interleaving_picture(order)),
    )
    return _UNPRINTABLE.sub(lambda found: ascii(found[0])[1:-1], page)
