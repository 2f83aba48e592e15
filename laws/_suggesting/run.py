"""Find equations, drop what is known, check the rest as laws, and try to prove them."""

import os
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from laws._checking.checker import check
from laws._checking.profiles import PROFILES
from laws._checking.result import Result
from laws._conjecturing.exploring import Equation
from laws._library import load
from laws._logic.terms import INT
from laws._processes import Ended, Send, cap_memory, cap_time, cores, forked
from laws._progress import progress
from laws._proving import solver
from laws._proving.attempt import ALLOWANCE
from laws._proving.run import prove_all
from laws._stating import shapes
from laws._stating.errors import UsageError
from laws._stating.interface import Model
from laws._stating.law import Law
from laws._stating.sources import Source

from .discovering import USUAL_SIZE, Explorer
from .drafting import Draft, Drafter, named
from .knowing import Knowledge
from .signature import Signature, functions_of
from .vetting import MEMORY, NATURAL, vetted

MOST_CHECKED = 120
_CHECK_SECONDS = 8
_PROOF_WORK = 3 * ALLOWANCE  # for all suggestions together; `laws prove` tries each far harder
_LEAST_FOR_ONE, _MOST_FOR_ONE = 1_000_000, 6_000_000


@dataclass(frozen=True)
class Request:
    sources: Sequence[Source]
    known: Sequence[Law]
    functions: Sequence[str] = ()
    size: int | None = None
    most: int = 40
    with_background: bool = False


@dataclass
class Suggestions:
    drafter: Drafter
    passed_over: dict[str, str]
    found: list[tuple[Draft, Result]] = field(default_factory=list)
    unchecked: int = 0  # larger equations, which there was no time to check


def _explore(explorer: Explorer, size: int | None, send: Send) -> None:
    os.dup2(1, 2)
    cap_memory(4 * MEMORY)
    send(explorer.explore(size, lambda: send(None)))


def _equations(explorer: Explorer, size: int | None) -> list[Equation]:
    found = None
    with progress("terms", size or USUAL_SIZE) as step:
        for _, message in forked([partial(_explore, explorer, size)], 1):
            found = message if isinstance(message, list) else found
            step()
    if found is not None:
        return found
    raise UsageError(
        "the search ran out of memory, or a function ended its process; try --size or --only"
    )


def _as_laws(drafter: Drafter, drafts: Sequence[Draft], folder: Path) -> Sequence[Law]:
    if not drafts:
        return []
    path = folder / f"suggested_{len(list(folder.iterdir()))}.py"
    path.write_text(drafter.file(drafts, folder), encoding="utf-8")
    return load([str(path)])


def _news(knowledge: Knowledge, laws: Sequence[Law], request: Request, send: Send) -> None:
    for each in knowledge.news(laws, with_background=request.with_background):
        send(each)


def _check(law: Law, send: Send) -> None:
    os.dup2(1, 2)
    cap_memory(MEMORY)
    cap_time(_CHECK_SECONDS)
    send(check(law, Model(), PROFILES["default"], audits=False))


def _checked(laws: Sequence[Law]) -> list[Result]:
    results = [Result.blank(law) for law in laws]
    with progress("checks", len(laws)) as step:
        for number, message in forked([partial(_check, law) for law in laws], cores()):
            if message is Ended:
                step()
            else:
                results[number] = message
    return results


def _signature(request: Request) -> tuple[Signature, set[str], dict[str, str]]:
    functions, passed_over = functions_of(request.sources, request.functions)
    findings = vetted(Signature(functions))
    passed_over |= findings.passed_over
    signature = Signature([each for each in functions if each.name not in passed_over])
    if not signature.functions:
        reasons = "".join(f"\n  {name}: {why}" for name, why in passed_over.items())
        raise UsageError(f"the source has no annotated function to find laws about{reasons}")
    if findings.needs_naturals and signature.held.get(INT) == shapes.Integer():
        signature.held[INT] = NATURAL
    return signature, findings.doubling, passed_over


def suggest(request: Request) -> Suggestions:
    signature, doubling, passed_over = _signature(request)
    knowledge, drafter = (
        Knowledge(signature, request.known),
        Drafter(signature, doubling, request.sources),
    )
    explorer = Explorer(signature, doubling, list(knowledge.equations()), request.with_background)
    drafts = named(_equations(explorer, request.size), {law.name for law in request.known})
    with tempfile.TemporaryDirectory() as scratch:
        as_laws = partial(_as_laws, drafter, folder=Path(scratch).resolve())
        if solver.is_installed():
            with progress("pruning", len(drafts)) as step:
                job = partial(_news, knowledge, as_laws(drafts), request)
                new = []
                for _, each in forked([job], 1):
                    new += [each] * (each is not Ended)
                    step()
            drafts = [draft for n, draft in enumerate(drafts) if n >= len(new) or new[n]]
        count = max(request.most, MOST_CHECKED)
        suggestions = Suggestions(drafter, passed_over, unchecked=len(drafts[count:]))
        tried = dict(zip(drafts[:count], _checked(as_laws(drafts[:count])), strict=True))
        # One that only ran out of time, or of stack, may still hold of small inputs.
        slow = [
            x
            for x, result in tried.items()
            if result.status == "error" and result.raised in (None, "MemoryError")
        ]
        smaller = [replace(each, small=True) for each in slow]
        again = dict(zip(slow, zip(smaller, _checked(as_laws(smaller)), strict=True), strict=True))
        held = [again.get(draft, (draft, result)) for draft, result in tried.items()]
        held = [(draft, result) for draft, result in held if result.status == "holds"]
        if solver.is_installed():
            laws = as_laws([draft for draft, _ in held])
            share = min(_MOST_FOR_ONE, max(_LEAST_FOR_ONE, _PROOF_WORK // max(1, len(laws))))
            prove_all(laws, [result for _, result in held], PROFILES["default"], share)
    suggestions.found = [(draft, result) for draft, result in held if result.status == "holds"]
    return suggestions
