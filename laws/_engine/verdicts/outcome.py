"""What came of one attempt at a law, as plain data that can be sent and stored."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from laws._engine.checker.result import Result
from laws._engine.kernel.checking import CheckedCertificate


class Replay(NamedTuple):
    """How to try a proof again, with a citation less."""

    methods: Sequence[str]  # These are the plans that closed its goals, each with its effort.
    most_for_a_call: int


@dataclass
class Outcome:
    """Whether the law is then proved is for the judge to say."""

    closed: bool
    note: str  # This is the method, or why there is no proof.
    # This says what the kernel made of it.
    checked: list[CheckedCertificate] = field(default_factory=list)
    # These are the lemmas that it need not have cited.
    used: list[str] = field(default_factory=list)
    clauses: list[str] = field(default_factory=list)  # The kernel was told to assume these clauses.
    ran: bool = False  # This says whether it was run on every input, and so needs no kernel.
    broken: bool = False  # A broken proof is wrongly written, and not merely out of reach.
    refuted: Result | None = None
    crash: str | None = None  # This is the traceback, if the prover itself failed.

    # The rest is for the report.
    lemmas: list[str] = field(default_factory=list)  # These were found and proved on the way.
    invariants: list[str] = field(default_factory=list)
    open_goal: str | None = None
    advice: str | None = None  # This says how to go on from there.
    wrong_steps: list[dict[str, Any]] = field(default_factory=list)
    # These are guesses, written as laws to paste.
    missing_lemmas: list[str] = field(default_factory=list)
    # These are SMT-LIB files, if they were asked for.
    obligations: list[str] = field(default_factory=list)

    # These are about the search itself.
    replay: Replay | None = None  # This is None if another try would take too long.
    # This says whether it had lemmas at hand that the law does not cite.
    used_default_lemmas: bool = False
    located: bool = False  # This says whether the note names a line.
    # Each name has its tries, its wins and its work.
    tally: dict[str, list[int]] = field(default_factory=dict)
