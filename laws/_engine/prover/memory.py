"""Remember what came of each search, for as long as nothing that it depended on has changed.

A remembered proof counts only through the kernel's ledger, which ties it to the code as it is read
in this run.
"""

import ast
import sys
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import asdict, replace
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

from laws._engine.kernel.checking import Checked
from laws._engine.kernel.meanings import Sentence
from laws._engine.language.errors import PACKAGE, MalformedLaw
from laws._engine.language.law import Law
from laws._engine.language.subject import subject
from laws._engine.language.syntax import node_of
from laws._engine.logic.digests import digest, of_term
from laws._engine.logic.solver import Limits
from laws._engine.logic.terms import Unfollowable
from laws._engine.processes.shelf import Shelf
from laws._engine.reader.formulas import formula_of, is_axiom

from .attempt import Outcome
from .citations import Citations, must_be_proved, reasons_of
from .found import Ways
from .solver import Effort


@cache
def _engine() -> str:
    texts = [each.read_bytes() for each in sorted((PACKAGE / "_engine").rglob("*.py"))]
    return digest([*map(digest, texts)], version("z3-solver"), sys.version_info[:2])


@cache
def _says(law: Law) -> str | None:
    """Name all that a proof which cites a law can know of it."""
    try:
        formula = formula_of(law)
        claims = [of_term(x) for each in formula.claims for x in (each.claim, *each.variables)]
        meanings = [(x.name, *map(of_term, (x.call, x.body, x.safe))) for x in formula.definitions]
    except (Unfollowable, MalformedLaw):
        return None
    steps = [(of_term(step), repr(reason)) for step, reason in formula.steps]
    role = law.name, law.defines, law.in_catalogue, law.reads_the_model, must_be_proved(law)
    return digest(role, claims, meanings, steps, sorted(formula.mentions), len(formula.bounds))


def _named(laws: Iterable[Law]) -> list[str | None]:
    return [*map(_says, laws)]


def _texts(law: Law) -> list[str]:
    """Return the code that was read, without its place in its file."""
    codes = dict.fromkeys(each.function.__code__ for each in formula_of(law).probes)
    return [ast.dump(node_of(each) or ast.Pass()) for each in codes]


def _as_data(outcome: Outcome) -> dict[str, Any]:
    data = asdict(replace(outcome, checked=[], ways=Ways()))
    data["checked"] = [[sorted(x) for x in each] for each in outcome.checked]
    only = outcome.ways.only
    data["ways"] = None if only is None else sorted(only), outcome.ways.most_for_a_call
    return data


def _from_data(data: dict[str, Any]) -> Outcome:
    only, most = data["ways"]
    efforts = only and {(method, Effort(Limits(*x[0]), *x[1:])) for method, x in only}
    checked = [
        Checked(*(frozenset(Sentence(*x) for x in part) for part in each))
        for each in data["checked"]
    ]
    ways = Ways(only=None if only is None else set(efforts), most_for_a_call=most)
    return replace(Outcome(**data), checked=checked, ways=ways)


class Memory:
    def __init__(self, citations: Citations, folder: Path) -> None:
        self._citations, self._shelf = citations, Shelf(folder)

    def prepare(self) -> None:
        """Make room, and work out once what forked processes would each work out for themselves."""
        self._shelf.tidy()
        _engine()
        _named([*self._citations.axioms, *self._citations.stock])

    def key(
        self,
        law: Law,
        dropped: Law | None,
        axioms: Sequence[Law],
        allowance: int,
        ways: Ways | None,
    ) -> str:
        """Name all that a search depends on, but for the stock and for places in files."""
        citations = self._citations
        named = [
            *formula_of(law).hypotheses,
            *(subject().syllabus.basics if reasons_of(law) else ()),
        ]
        cited = [*citations.cited_by(law), *citations.resolve(law, named), *citations.list_lemmas]
        clauses = [*axioms, *filter(is_axiom, citations.clauses_for([law, *cited]))]
        hints = law.uses, law.induct, dropped and dropped.name
        limits = allowance, ways and (sorted(ways.only or ()), ways.most_for_a_call)
        return digest(_engine(), _named([law, *cited, *clauses]), _texts(law), hints, limits)

    def _rest_of_the_key(self, law: Law, outcome: Outcome) -> list[str | None]:
        """Name what only some searches depend on, so that a change to it leaves the others be."""
        stock = self._citations.stock_for(law) if outcome.used_the_stock else []
        probes = (each.function.__code__ for each in formula_of(law).probes)
        places = law.location, [(x.co_filename, [*x.co_lines()]) for x in probes]
        return [digest(_named(stock)), digest(places) if outcome.located else None]

    def recall(self, key: str, law: Law) -> Outcome | None:
        with suppress(KeyError, TypeError, ValueError):
            rest, data = self._shelf.read(key)
            if rest == self._rest_of_the_key(law, outcome := _from_data(data)):
                return outcome
        return None

    def keep(self, key: str, law: Law, outcome: Outcome) -> None:
        # A counterexample is a run of the code, and tests always run.
        if not (outcome.refuted or outcome.broken):
            self._shelf.write(key, [self._rest_of_the_key(law, outcome), _as_data(outcome)])
