"""Find equations, drop what is known, check the rest as laws, and try to prove them."""

import inspect
import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from laws._engine.checker.profiles import PROFILES
from laws._engine.checker.result import Result
from laws._engine.checker.subprocess import check_in_subprocesses
from laws._engine.language import shapes
from laws._engine.language.errors import UsageError
from laws._engine.language.law import Law
from laws._engine.language.library import load
from laws._engine.language.sources import Source
from laws._engine.logic import solver
from laws._engine.logic.terms import INT
from laws._engine.processes.fork import Ended, JobLimits, Send, forked
from laws._engine.processes.guard import Refusal
from laws._engine.processes.progress import progress
from laws._engine.prover.efforts import ALLOWANCE
from laws._engine.prover.results import prove_all

from .exploration import Explored, Explorer
from .known_laws import KnownLaws
from .law_file import Draft, LawFileWriter, named
from .signature import Signature, functions_of
from .trial_calls import MEMORY, NATURAL, try_each, with_safe_defaults

MOST_CHECKED = 120
_BRISKLY = replace(PROFILES["default"], timeout=8)
# All suggestions share this much work. `laws prove` tries each far harder.
_PROOF_WORK = 3 * ALLOWANCE
_LEAST_FOR_ONE, _MOST_FOR_ONE = 1_000_000, 6_000_000


@dataclass(frozen=True)
class Request:
    sources: Sequence[Source]
    known: Sequence[Law]
    functions: Sequence[str] = ()
    size: int | None = None
    most: int = 40
    with_background: bool = False
    cache: Path | None = None
    refused: dict[str, str] = field(default_factory=dict)  # This has the reason for each function.


@dataclass
class Suggestions:
    writer: LawFileWriter
    passed_over: dict[str, str]
    found: list[tuple[Draft, Result]] = field(default_factory=list)
    unexplored: int | None = None  # This is the first size that the search did not finish.
    unchecked: int = 0  # This counts the larger equations, which there was no time to check.


class _Refused(Exception):
    """The guard stopped a function, on an input that its trial calls had not met."""

    def __init__(self, signature: Signature, refusal: Refusal) -> None:
        codes = {
            x.name: getattr(inspect.unwrap(x.value), "__code__", None) for x in signature.functions
        }
        names = {(x.co_filename, x.co_firstlineno): name for name, x in codes.items() if x}
        self.function = next((names[x] for x in refusal.callers if x in names), None)
        self.reason = f"it {refusal}"
        if self.function is None:
            raise UsageError(f"making an input {refusal}; leave out what takes it, with --only")


def _equations(
    signature: Signature, explorer: Callable[[], Explorer], size: int | None
) -> Explored:
    def explore(send: Send) -> None:
        # Making the explorer builds values, which runs the user's constructors.
        send(explorer().explore(size, send))

    found, shown = None, 0
    with progress("terms", 100) as step:
        for _, message in forked([explore], 1, JobLimits(4 * MEMORY)):
            if isinstance(message, Ended) and message.refusal:
                raise _Refused(signature, message.refusal)
            if isinstance(message, Explored):
                found = message
            elif isinstance(message, int):
                step(message - shown)
                shown = message
    if found is not None:
        return found
    raise UsageError(
        "the search ran out of memory, or a function ended its process; try --size or --only"
    )


@contextmanager
def _as_laws(writer: LawFileWriter, drafts: Sequence[Draft]) -> Iterator[Sequence[Law]]:
    """Load drafts as laws, from a file that stays while they are in use, since the prover reads
    it.
    """
    if not drafts:
        yield []
        return
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch).resolve() / "suggested.py"
        path.write_text(writer.file(drafts, path.parent), encoding="utf-8")
        yield load([str(path)])


def _news(known: KnownLaws, laws: Sequence[Law], request: Request, send: Send) -> None:
    for each in known.news(laws, with_background=request.with_background):
        send(each)


def _checked(writer: LawFileWriter, drafts: Sequence[Draft]) -> list[tuple[Draft, Result]]:
    with _as_laws(writer, drafts) as laws, progress("checks", len(laws)) as step:
        checked = check_in_subprocesses(laws, _BRISKLY, step)
    for _, refusal in checked:
        if refusal:
            raise _Refused(writer.signature, refusal)
    return [(draft, result) for draft, (result, _) in zip(drafts, checked, strict=True)]


def _holding(tried: Iterable[tuple[Draft, Result]]) -> list[tuple[Draft, Result]]:
    return [(draft, result) for draft, result in tried if result.status == "holds"]


def _signature(request: Request) -> tuple[Signature, set[str], dict[str, str]]:
    functions, passed_over = functions_of(request.sources, request.functions)
    passed_over |= request.refused
    functions = with_safe_defaults([x for x in functions if x.name not in passed_over])
    findings = try_each(Signature(functions))
    passed_over |= findings.passed_over
    signature = Signature([each for each in functions if each.name not in passed_over])
    if not signature.functions:
        reasons = "".join(f"\n  {name}: {why}" for name, why in passed_over.items())
        raise UsageError(f"the source has no annotated function to find laws about{reasons}")
    if findings.needs_naturals and signature.held.get(INT) == shapes.Integer():
        signature.held[INT] = NATURAL
    return signature, findings.doubling, passed_over


def conjectured(request: Request) -> tuple[Suggestions, list[Draft]]:
    """Return an empty set of suggestions, and the equations that are news, simplest first."""
    signature, doubling, passed_over = _signature(request)
    known = KnownLaws(signature, request.known)
    writer = LawFileWriter(signature, doubling, request.sources)
    explorer = partial(
        Explorer, signature, doubling, list(known.equations()), request.with_background
    )
    equations, unexplored = _equations(signature, explorer, request.size)
    drafts = named(equations, {law.name for law in request.known})
    if solver.is_installed():
        with _as_laws(writer, drafts) as laws, progress("pruning", len(drafts)) as step:
            new = []
            for _, each in forked([partial(_news, known, laws, request)], 1):
                if not isinstance(each, Ended):
                    new.append(each)
                step()
        drafts = [draft for n, draft in enumerate(drafts) if n >= len(new) or new[n]]
    return Suggestions(writer, passed_over, unexplored=unexplored), drafts


def confirmed(
    writer: LawFileWriter, drafts: Sequence[Draft], cache: Path | None = None
) -> list[tuple[Draft, Result]]:
    """Return the drafts that hold as laws, each with a proof if one is found soon."""
    tried = _checked(writer, drafts)
    # One that only ran out of time, or of stack, may still hold of small inputs.
    slow = [x for x, r in tried if r.status == "error" and r.raised in (None, "MemoryError")]
    again = dict(zip(slow, _checked(writer, [replace(x, small=True) for x in slow]), strict=True))
    held = _holding(again.get(draft, (draft, result)) for draft, result in tried)
    if solver.is_installed():
        share = min(_MOST_FOR_ONE, max(_LEAST_FOR_ONE, _PROOF_WORK // max(1, len(held))))
        with _as_laws(writer, [draft for draft, _ in held]) as laws:
            prove_all(laws, [result for _, result in held], PROFILES["default"], share, cache=cache)
    return _holding(held)  # Z3 may have refuted some.


def suggest(request: Request) -> Suggestions:
    most = max(request.most, MOST_CHECKED)
    try:
        suggestions, drafts = conjectured(request)
        suggestions.found = confirmed(suggestions.writer, drafts[:most], request.cache)
    except _Refused as found:
        refused = request.refused | {str(found.function): found.reason}
        return suggest(replace(request, refused=refused))
    suggestions.unchecked = len(drafts[most:])
    return suggestions
