"""Run the laws on the unmutated code, as they will run on mutants, to learn what they need."""

import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

import pytest

from laws._engine.checker.assertions.assert_tracing import always_asserts
from laws._engine.checker.assertions.trivial_asserts import refuse_trivial_asserts
from laws._engine.checker.profiles import PROFILES, Profile
from laws._engine.checker.result import Result
from laws._engine.checker.verdict import check
from laws._engine.language.law import Law
from laws._engine.language.sources import Source
from laws._engine.processes.effects import Effect
from laws._engine.processes.fork import Send, cores, forked
from laws._engine.processes.guard import recording
from laws._engine.processes.limits import cap_time
from laws._engine.processes.permits import Permit

from .argument_types import ArgumentTypes
from .mutant_import import forget, loaded_modules
from .mutants import Mutant
from .swapping import LoadedFunctions, noting_lines


@dataclass(frozen=True)
class MutantRunner:
    """A law that holds of the unmutated code."""

    name: str
    touches: Mapping[str, Any]
    quick_seconds: float | None  # This is None if no case of the quick profile meets its premise.
    full_seconds: float | None = None  # This is None if the full profile was not timed.
    goes_deep: bool = False
    permit: Permit = field(default_factory=Permit)

    def reaches(self, mutant: Mutant) -> bool:
        lines = self.touches.get(mutant.source.file, {}).get("lines", ())
        return any(line in mutant.lines for line in lines)


@dataclass
class Baseline:
    load: Callable[[], Sequence[Law]]  # This imports the laws afresh.
    runners: Sequence[MutantRunner] = ()
    stale: Sequence[str] = ()  # These modules must be forgotten before the laws are imported again.
    import_permit: Permit = field(default_factory=Permit)
    # These are the laws that do not hold without pytest.
    unmeasured: list[str] = field(default_factory=list)
    # These are the laws as they are loaded now.
    laws: Mapping[str, Law] = field(default_factory=dict)
    # Tests were seen to pass these types.
    argument_types: ArgumentTypes = field(default_factory=dict)
    loaded: LoadedFunctions | None = None


def verdict_of(law: Law, profile: Profile, goes_deep: bool) -> Result:
    try:
        return check(law, None, profile, verdict_only=True, goes_deep=goes_deep)
    except (pytest.skip.Exception, pytest.xfail.Exception):
        return Result.blank(law)


class _TimedRun(NamedTuple):
    status: str
    seconds: float
    effects: set[Effect]


def _run(law: Law, profile: Profile) -> _TimedRun:
    cap_time(profile.timeout)
    started = time.process_time()
    with recording() as effects:
        status = verdict_of(law, profile, True).status
    return _TimedRun(status, time.process_time() - started, effects)


def _measure(
    baseline: Baseline,
    sources: Sequence[Source],
    results: Sequence[Result],
    profile: Profile,
    send: Send,
) -> None:
    forget(baseline.stale)
    with recording() as effects, noting_lines(sources) as lines:
        laws = {law.name: law for law in baseline.load()}
        for source in sources:
            source.import_again()
    send(Permit(effects))
    send(lines)
    for result in results:
        # Only pytest can run a law with fixtures, and only pytest knows their parameters' ids.
        if (law := laws.get(result.name)) is None or law.fixtures:
            continue
        quick = _run(law, PROFILES["quick"])
        # It is the effects that the full run is for.
        full = None if law.paper.pure else _run(law, profile)
        if quick.status in ("holds", "vacuous") and (full is None or full.status == "holds"):
            runner = MutantRunner(
                law.name,
                result.touches or {},
                quick.seconds if quick.status == "holds" else None,
                full.seconds if full else None,
                result.overflow_size is not None,
                Permit(quick.effects, full.effects if full else set()),
            )
            send(runner)


def baseline_of(
    load: Callable[[], Sequence[Law]],
    sources: Sequence[Source],
    held: Mapping[Law, Result],
    profile: Profile,
) -> Baseline:
    """Measure the laws that held. One that fails here would seem to kill every mutant."""
    for law in held:  # Their text is read once here, and not in the process of each mutant.
        refuse_trivial_asserts(law)
        always_asserts(law)
    baseline, results = Baseline(load, stale=loaded_modules(sources)), list(held.values())
    shares = [results[n :: cores()] for n in range(max(1, min(cores(), len(results))))]
    jobs = [partial(_measure, baseline, sources, share, profile) for share in shares]
    found, lines = {}, None
    for _, message in forked(jobs, cores()):
        if isinstance(message, MutantRunner):
            found[message.name] = message
        elif isinstance(message, Permit):
            baseline.import_permit = message
        elif isinstance(message, set):
            lines = message
    baseline.runners = [found[x.name] for x in results if x.name in found]
    baseline.unmeasured = [x.name for x in results if x.name not in found]
    baseline.laws = {law.name: law for law in held}
    baseline.loaded = None if lines is None else LoadedFunctions(sources, lines)
    return baseline
