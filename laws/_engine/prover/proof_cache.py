"""Remember what came of each search, for as long as nothing that it depended on has changed.

A remembered proof counts only through the kernel's ledger, which ties it to the code as it is read
in this run.
"""

import ast
import inspect
import sys
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import asdict, replace
from functools import cache
from pathlib import Path
from types import FunctionType, ModuleType
from typing import Any

from laws._engine.kernel.checking import CheckedCertificate
from laws._engine.kernel.meanings import Sentence
from laws._engine.language import extensions, shapes
from laws._engine.language.errors import PACKAGE, MalformedLaw, is_machinery
from laws._engine.language.law import Law
from laws._engine.language.library import is_in_the_library
from laws._engine.language.papers import notation_for
from laws._engine.language.syntax import class_nodes, node_of
from laws._engine.logic.digests import digest, of_term
from laws._engine.logic.plain_classes import own_bases
from laws._engine.logic.terms import Unsupported
from laws._engine.processes.disk_cache import DiskCache
from laws._engine.processes.fork import CAN_FORK
from laws._engine.reader.formulas import formula_of, is_axiom
from laws._engine.reader.hints import applications_of
from laws._engine.verdicts.citations import is_a_default_lemma, readable
from laws._engine.verdicts.outcome import Outcome, Replay

from .lemmas.defaults import default_lemmas_for
from .workspace import Problem


@cache
def _engine() -> str:
    import z3

    texts = [each.read_bytes() for each in sorted((PACKAGE / "_engine").rglob("*.py"))]
    # Without `fork` no counterexample is run, so a search may end otherwise.
    return digest([*map(digest, texts)], z3.get_full_version(), sys.version_info[:2], CAN_FORK)


@cache
def _says(law: Law) -> str | None:
    """Name all that a proof which cites a law can know of it."""
    try:
        formula = formula_of(law)
        claims = [of_term(x) for each in formula.claims for x in (each.claim, *each.variables)]
        meanings = [
            (x.name, *map(of_term, (x.call, x.body, x.safe)), repr(x.written))
            for x in formula.definitions
        ]
    except (Unsupported, MalformedLaw):
        return None
    steps = [(of_term(step), repr(reason)) for step, reason in formula.steps]
    role = (
        law.name,
        law.defines,
        is_in_the_library(law),
        law.reads_the_code,
        is_a_default_lemma(law),
    )
    return digest(
        role, claims, meanings, steps, sorted(formula.mentions), [*formula.bounds.values()]
    )


def _named(laws: Iterable[Law]) -> list[str | None]:
    return [*map(_says, laws)]


def _texts(law: Law) -> list[str]:
    """Return the code that was read, without its location in its file."""
    formula = formula_of(law)
    codes = dict.fromkeys(each.function.__code__ for each in formula.probes)
    classes = (x for cls in formula.classes for base in own_bases(cls) for x in class_nodes(base))
    return [ast.dump(each or ast.Pass()) for each in (*map(node_of, codes), *classes)]


def _code_under(roots: Iterable[object]) -> list[str]:
    """Return the text of some functions and of those that they name, with the numbers they name."""
    found, texts = [*roots], []
    for each in found:
        if type(each) is not FunctionType or is_machinery(each.__code__.co_filename):
            texts += [repr(each)] if type(each) in (int, str) else []
            continue
        texts.append(ast.dump(node := node_of(each.__code__) or ast.Pass()))
        words = {x for y in ast.walk(node) for x in (getattr(y, "id", ""), getattr(y, "attr", ""))}
        seen = inspect.getclosurevars(each).nonlocals, each.__globals__
        named = [x[word] for x in seen for word in sorted(words) if word in x]
        named += [vars(x).get(y) for x in named if type(x) is ModuleType for y in sorted(words)]
        found += [x for x in named if not any(x is y for y in found)]
    return texts


def _hints(law: Law) -> list[object]:
    pairs = (*law.invariants, *law.measures)
    applied = [
        (x.law.name, [(name, of_term(y)) for name, y in x.arguments.items()])
        for x, _ in applications_of(law)
    ]
    return [law.uses, applied, _code_under([law.induct, *(x for each in pairs for x in each)])]


def _limits(law: Law) -> list[list[object]]:
    """Return each input's limits. They are in no formula, yet no counterexample may pass them."""
    within = map(shapes.within, law.shapes.values())
    return [
        [(getattr(x, "up_to", None), getattr(x, "order", None)) for x in each] for each in within
    ]


def _as_data(outcome: Outcome) -> dict[str, Any]:
    checked = [[sorted(x) for x in each] for each in outcome.checked]
    return asdict(replace(outcome, checked=[])) | {"checked": checked}


def _from_data(data: dict[str, Any]) -> Outcome:
    parts = ((frozenset(Sentence(*x) for x in part) for part in each) for each in data["checked"])
    checked, replay = (
        [CheckedCertificate(*each) for each in parts],
        data["replay"] and Replay(*data["replay"]),
    )
    return replace(Outcome(**data), checked=checked, replay=replay)


def _key(problem: Problem) -> str:
    """Name all that a search depends on, but for the default lemmas and for locations in files."""
    law, citations, axioms, allowance, dropped, replay = problem
    named = [*citations.resolve(law, formula_of(law).hypotheses), *citations.basics(law)]
    cited = [*citations.cited_by(law), *named, *citations.list_lemmas]
    functions = [x.function for y in (law, *cited) if (z := readable(y)) for x in z.definitions]
    signs = [*map(notation_for, (*functions, *(x.value for x in extensions.MEMBERS.values())))]
    clauses = [*axioms, *filter(is_axiom, citations.clauses_for([law, *cited]))]
    hints = (
        [*map(_hints, (law, *citations.below(law)))],
        dropped and dropped.name,
        allowance,
        replay,
    )
    return digest(
        _engine(), _named([law, *cited, *clauses]), _texts(law), _limits(law), hints, signs
    )


def _rest_of_the_key(problem: Problem, outcome: Outcome) -> list[str | None]:
    """Name what only some searches depend on, so that a change to it leaves the others be."""
    law = problem.law
    defaults = default_lemmas_for(law, problem.citations) if outcome.used_default_lemmas else []
    probes = (each.function.__code__ for each in formula_of(law).probes)
    hints = (x.__code__ for _, x in (*law.invariants, *law.measures))
    locations = law.location, [(x.co_filename, [*x.co_lines()]) for x in (*probes, *hints)]
    return [digest(_named(defaults)), digest(locations) if outcome.located else None]


class ProofCache:
    def __init__(self, folder: Path) -> None:
        self._disk = DiskCache(folder)

    def prepare(self, laws: Iterable[Law]) -> None:
        """Make room, and work out once what forked processes would each work out for themselves."""
        self._disk.tidy()
        _engine()
        _named(laws)

    def recalled(self, problem: Problem, attempt: Callable[[Problem], Outcome]) -> Outcome:
        """Return what came of this problem before, or else attempt it and keep what comes of it."""
        key = _key(problem)
        with suppress(KeyError, TypeError, ValueError):
            rest, data = self._disk.read(key)
            if rest == _rest_of_the_key(problem, outcome := _from_data(data)):
                return outcome
        outcome = attempt(problem)
        # A counterexample is a run of the code, and tests always run.
        if not (outcome.refuted or outcome.broken):
            self._disk.write(key, [_rest_of_the_key(problem, outcome), _as_data(outcome)])
        return outcome
