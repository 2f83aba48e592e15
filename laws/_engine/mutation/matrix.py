"""Run the laws on every mutant, each mutant in a process of its own under caps."""

import os
import re
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from functools import partial
from typing import Any, Literal

import pytest

from laws._engine.checker.hypothesis_context import hosted
from laws._engine.checker.profiles import PROFILES, Profile
from laws._engine.checker.recursion import STACK_BYTES
from laws._engine.checker.result import Result
from laws._engine.checker.trivial_asserts import refuse_idle_checks
from laws._engine.checker.verdict import check
from laws._engine.language.errors import describe
from laws._engine.language.interface import Model
from laws._engine.language.law import Law
from laws._engine.processes.fork import Ended, Send, cap_time, confine, cores, forked

from .differences import Difference, difference
from .equivalents import EQUIVALENT
from .mutant_import import plant, users_modules
from .mutants import Mutant

# For one law on one mutant: processor time, which load does not change.
LEAST_SECONDS, SLOWDOWN = 1.0, 10
MEMORY_BYTES = 512 * 2**20
_SEARCH_SECONDS = 20
_REMEMBERS = re.compile(r"cache|\bglobal\b|\bnonlocal\b")

Fate = Literal["killed", "unloadable", "stopped", "equivalent", "survived", "alike"]


@dataclass
class Row:
    mutant: Mutant
    kills: dict[str, str] = field(default_factory=dict)  # law → its status on this mutant
    stopped_in: str | None = None  # the law that met a cap; later laws did not run
    broken: str | None = None  # why it could not even be imported
    difference: Difference | None = None
    compared: bool = False  # whether a search for one was made, to its end
    recurses: bool = False  # for ever, as far as a law could tell

    @property
    def reason(self) -> str | None:
        listed = EQUIVALENT.get((self.mutant.function, self.mutant.after))
        return listed if self.mutant.source.is_model else None

    @property
    def fate(self) -> Fate:
        if self.stopped_in:
            return "stopped"
        if self.broken:
            return "unloadable"
        if self.kills:
            return "killed"
        if self.reason:
            return "equivalent"
        unseen = self.compared and not self.difference and not self.mutant.source.is_model
        return "alike" if unseen else "survived"

    @property
    def only_raises(self) -> bool:
        """Any test that ran its line would kill it."""
        return self.fate == "killed" and set(self.kills.values()) == {"error"}


@dataclass(frozen=True)
class Judge:
    """A law that holds of the unmutated code."""

    name: str
    touches: Mapping[str, Any]
    seconds: float | None  # that the quick profile takes; None if the law does not hold under it
    goes_deep: bool = False

    def reaches(self, mutant: Mutant) -> bool:
        lines = self.touches.get(mutant.source.file, {}).get("lines", ())
        return any(line in mutant.lines for line in lines)


def _try(law: Law, profile: Profile, goes_deep: bool) -> Result:
    try:
        return check(law, Model(), profile, verdict_only=True, goes_deep=goes_deep)
    except (pytest.skip.Exception, pytest.xfail.Exception):
        return Result.blank(law)


def _measure(tested: Sequence[tuple[Law, Result]], send: Send) -> None:
    for law, result in tested:
        started = time.process_time()
        quick = _try(law, PROFILES["quick"], True)
        seconds = time.process_time() - started if quick.status == "holds" else None
        send(Judge(law.name, result.touches or {}, seconds, result.overflow_size is not None))


def judges_of(tested: Sequence[tuple[Law, Result]]) -> list[Judge]:
    for law, _ in tested:
        refuse_idle_checks(law)  # now and once, not in the process of each mutant
    jobs = [partial(_measure, tested[n :: cores()]) for n in range(cores())]
    found = {judge.name: judge for _, judge in forked(jobs, cores()) if judge is not Ended}
    return [found[law.name] for law, _ in tested if law.name in found]


def _try_mutant(
    mutant: Mutant,
    paths: Sequence[str],
    stale: Sequence[str],
    judges: Sequence[Judge],
    profile: Profile,
    send: Send,
) -> None:
    """Announce each law, then its status."""
    confine(MEMORY_BYTES + STACK_BYTES * any(x.goes_deep for x in judges), 5 * LEAST_SECONDS)
    try:
        planted = plant(mutant, paths, stale)
    except Exception as error:
        return send(("broken", describe(error)))
    laws, killed = {law.name: law for law in planted.laws}, False
    # Code that remembers may have run the line for one law, and answer another from memory.
    everyone = planted.ran_on_import or _REMEMBERS.search(mutant.text)

    def ask(judge: Judge, how: Profile, seconds: float) -> None:
        nonlocal killed
        send(("running", judge.name))
        cap_time(seconds)
        result = _try(laws[judge.name], how, judge.goes_deep)
        if result.raised == "MemoryError":
            os._exit(0)
        killed |= result.status != "holds"
        send(("recurses" if result.raised == "RecursionError" else result.status, judge.name))

    def ask_all() -> None:
        asked = [x for x in judges if x.name in laws and (everyone or x.reaches(mutant))]
        for judge in (each for each in asked if each.seconds is not None):
            ask(judge, PROFILES["quick"], LEAST_SECONDS + SLOWDOWN * (judge.seconds or 0))
        send(("searching", None))
        if killed or Row(mutant).reason:
            return
        cap_time(_SEARCH_SECONDS)
        send(("searched", found := difference(mutant, planted.module)))
        # The quick profile is for speed. A mutant survives only if the whole search misses it too.
        for judge in asked if found is not True else ():
            if not killed and (profile.name != "quick" or judge.seconds is None):
                ask(judge, profile, 5 * LEAST_SECONDS + 10 * SLOWDOWN * (judge.seconds or 0.1))

    return hosted(ask_all)


def _note(row: Row, event: str, subject: Any) -> None:
    row.stopped_in = subject if event == "running" else None
    if event == "broken":
        row.broken = subject
    elif event == "searched":
        row.compared, row.difference = (
            bool(subject),
            subject if isinstance(subject, Difference) else None,
        )
    elif event not in ("running", "searching", "holds"):
        row.recurses |= event == "recurses"
        row.kills[subject] = "error" if event == "recurses" else event


def kill_matrix(
    mutants: Sequence[Mutant],
    paths: Sequence[str],
    judges: Sequence[Judge],
    profile: Profile,
    on_done: Callable[[], object],
) -> list[Row]:
    rows = [Row(mutant, stopped_in="import") for mutant in mutants]
    stale = {source: users_modules(source) for source in {each.source for each in mutants}}
    jobs = [partial(_try_mutant, x, paths, stale[x.source], judges, profile) for x in mutants]
    with closing(forked(jobs, cores())) as messages:
        for number, message in messages:
            if message is Ended:
                on_done()
            else:
                _note(rows[number], *message)
    return rows
