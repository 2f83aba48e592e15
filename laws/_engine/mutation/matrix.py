"""Run the laws on every mutant, each mutant in a process of its own under caps."""

import os
import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from functools import partial
from typing import Any, Literal

from laws._engine.checker.hypothesis_context import in_test_context
from laws._engine.checker.profiles import PROFILES, Profile
from laws._engine.checker.recursion import STACK_BYTES
from laws._engine.language.errors import describe
from laws._engine.language.law import Law
from laws._engine.processes.fork import Ended, JobLimits, Send, cores, forked
from laws._engine.processes.guard import Refusal, permitting
from laws._engine.processes.limits import cap_time

from .baseline import Baseline, MutantRunner, verdict_of
from .differences import Difference, difference
from .mutant_import import Imported, forget, import_mutant
from .mutants import Mutant

# For one law on one mutant: processor time, which load does not change.
LEAST_SECONDS, SLOWDOWN = 1.0, 10
MEMORY_BYTES = 512 * 2**20
_SEARCH_SECONDS = 20
_REMEMBERS = re.compile(r"cache|\bglobal\b|\bnonlocal\b")

Fate = Literal["killed", "unloadable", "stopped", "equivalent", "survived", "alike"]


@dataclass
class MutantResult:
    mutant: Mutant
    # This has each law's status on this mutant.
    kills: dict[str, str] = field(default_factory=dict)
    stopped_in: str | None = None  # This law met a limit, so later laws did not run.
    broken: str | None = None  # This says why it could not even be imported.
    difference: Difference | None = None
    compared: bool = False  # This says whether a search for a difference ran to its end.
    recurses: bool = False  # This says whether it recurses for ever, as far as a law could tell.
    refusal: Refusal | None = None  # This is set if it was the guard that stopped it.
    reached: bool = True  # This says whether some law runs its line.
    ran_on_import: bool = False
    searching: bool = False  # This says whether the search for a difference is under way.
    search_refusal: Refusal | None = None  # This is set if the guard ended that search.

    @property
    def reason(self) -> str | None:
        """Return why it is equivalent, or what the guard stopped."""
        if self.refusal:
            return f"it {self.refusal}"
        return self.mutant.excuse

    @property
    def fate(self) -> Fate:
        if self.stopped_in or self.refusal:
            return "stopped"
        if self.broken:
            return "unloadable"
        if self.kills:
            return "killed"
        if self.reason:
            return "equivalent"
        unseen = self.reached and self.compared and not self.difference
        return "alike" if unseen else "survived"

    @property
    def only_raises(self) -> bool:
        """Whether it is killed only by raising, as it would be by any test that ran its line."""
        return self.fate == "killed" and set(self.kills.values()) == {"error"}


class _MutantRun:
    """Tries the laws on one mutant, in its own process. It sends changes to the mutant's row."""

    def __init__(self, row: MutantResult, baseline: Baseline, profile: Profile, send: Send) -> None:
        self._mutant, self._baseline, self._profile, self._send = (
            row.mutant,
            baseline,
            profile,
            send,
        )
        self._kills, self._reached = dict(row.kills), row.reached

    def _is_killed_in_place(self) -> bool:
        """Try the laws as they are loaded. Most mutants need no more, and so no import."""
        mutant, baseline = self._mutant, self._baseline
        if baseline.loaded is None or _REMEMBERS.search(mutant.text):
            return False
        with baseline.loaded.swapping(mutant) as is_swapped:
            asked = [x for x in baseline.runners if is_swapped and x.reaches(mutant)]
            self._send({"reached": self._reached or bool(asked), "stopped_in": None})
            if asked:
                in_test_context(lambda: self._ask_quickly(asked, baseline.laws))
        return is_swapped and bool(self._kills)

    def _ask_quickly(self, runners: Sequence[MutantRunner], laws: Mapping[str, Law]) -> None:
        for runner in runners:
            if runner.quick_seconds is not None:
                limit = LEAST_SECONDS + SLOWDOWN * runner.quick_seconds
                self._ask(laws[runner.name], runner, PROFILES["quick"], limit)

    def run(self, *, searches: bool) -> None:
        if self._is_killed_in_place():
            return
        self._send({"stopped_in": "import"})
        cap_time(5 * LEAST_SECONDS)
        forget(self._baseline.stale)
        try:
            with permitting(self._baseline.import_permit):
                imported = import_mutant(self._mutant, self._baseline.load)
        except Exception as error:
            self._send({"broken": describe(error), "stopped_in": None})
        else:
            self._send({"stopped_in": None})
            in_test_context(lambda: self._ask_all(imported, searches))

    def _ask(self, law: Law, runner: MutantRunner, profile: Profile, seconds: float) -> None:
        self._send({"stopped_in": runner.name})  # This stands if the process ends meanwhile.
        cap_time(seconds)
        with permitting(runner.permit):
            result = verdict_of(law, profile, runner.goes_deep)
        if result.raised == "MemoryError":
            os._exit(0)
        changes: dict[str, Any] = {"stopped_in": None}
        if result.status != "holds":
            self._kills[runner.name] = result.status
            changes["kills"] = self._kills
        if result.raised == "RecursionError":
            changes["recurses"] = True
        self._send(changes)

    def _search(self, imported: Imported) -> bool:
        """Look for an input on which the mutant differs. Return whether it is alike on all."""
        self._send({"searching": True})
        cap_time(_SEARCH_SECONDS)
        found = difference(
            self._mutant,
            imported.module,
            ran_on_import=imported.ran_on_import,
            seen=self._baseline.argument_types,
        )
        differing = found if isinstance(found, Difference) else None
        self._send({"searching": False, "compared": bool(found), "difference": differing})
        return found is True

    def _ask_all(self, imported: Imported, searches: bool) -> None:
        mutant, laws = self._mutant, {law.name: law for law in imported.laws}
        # Code that remembers may have run the line for one law, and answer another from memory.
        everyone = imported.ran_on_import or _REMEMBERS.search(mutant.text)
        runners = self._baseline.runners
        reached = imported.ran_on_import or any(each.reaches(mutant) for each in runners)
        asked = [
            x for x in runners if x.name in laws and reached and (everyone or x.reaches(mutant))
        ]
        self._send({"reached": reached or self._reached, "ran_on_import": imported.ran_on_import})
        self._ask_quickly(asked, laws)
        if self._kills or mutant.excuse or (searches and self._search(imported)):
            return
        # The quick profile is for speed. A mutant survives only if the whole search misses it too.
        for runner in asked:
            if self._profile.name != "quick" or runner.quick_seconds is None:
                usual = runner.full_seconds or 10 * (runner.quick_seconds or 0.1)
                self._ask(
                    laws[runner.name], runner, self._profile, 5 * LEAST_SECONDS + SLOWDOWN * usual
                )


def ask_the_laws(
    rows: Sequence[MutantResult],
    baseline: Baseline,
    profile: Profile,
    on_done: Callable[[], object],
) -> None:
    """Note in each row what the laws make of its mutant, and how a survivor differs."""

    def job(row: MutantResult, send: Send, *, searches: bool = True) -> None:
        _MutantRun(row, baseline, profile, send).run(searches=searches)

    # Tests may have settled a row already.
    row_of = [
        x
        for x in rows
        if x.fate == "survived" or (x.fate in ("killed", "equivalent") and baseline.runners)
    ]
    jobs = [partial(job, row) for row in row_of]
    for _ in range(len(rows) - len(jobs)):
        on_done()
    stack = STACK_BYTES if any(each.goes_deep for each in baseline.runners) else 0
    limits = JobLimits(MEMORY_BYTES + stack, 5 * LEAST_SECONDS)
    # Two mutants that wrote one file at the same time would spoil each other's verdicts.
    shared = baseline.import_permit or any(each.permit for each in baseline.runners)
    with closing(forked(jobs, 1 if shared else cores(), limits)) as messages:
        for number, message in messages:
            row = row_of[number]
            if not isinstance(message, Ended):
                vars(row).update(message)
            elif row.searching:  # The laws have yet to be tried in full.
                row.searching, row.search_refusal = False, message.refusal
                jobs.append(partial(job, row, searches=False))
                row_of.append(row)
            else:
                row.refusal = message.refusal
                on_done()
