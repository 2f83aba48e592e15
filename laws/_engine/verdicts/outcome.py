"""What came of one attempt at a law, as plain data that can be sent and stored."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from laws._engine.checker.result import Result
from laws._engine.kernel.checking import CheckedCertificate


class Replay(NamedTuple):
    """How to try a proof again, with a citation less."""

    methods: Sequence[str]  # the plans that closed its goals, each with its effort
    most_for_a_call: int


@dataclass
class Outcome:
    """Whether the law is then proved is for the judge to say."""

    closed: bool
    note: str  # the method, or why there is no proof
    checked: list[CheckedCertificate] = field(default_factory=list)  # what the kernel made of it
    used: list[str] = field(default_factory=list)  # lemmas that it need not have cited
    clauses: list[str] = field(default_factory=list)  # that the kernel was told to assume
    ran: bool = False  # whether it was run on every input, and so needs no kernel
    broken: bool = False  # the proof is wrongly written, not merely out of reach
    refuted: Result | None = None
    crash: str | None = None  # the traceback, if the prover itself failed

    # For the report.
    lemmas: list[str] = field(default_factory=list)  # that were found and proved on the way
    invariants: list[str] = field(default_factory=list)
    open_goal: str | None = None
    advice: str | None = None  # how to go on from there
    wrong_steps: list[dict[str, Any]] = field(default_factory=list)
    missing_lemmas: list[str] = field(default_factory=list)  # guesses, as laws to paste
    obligations: list[str] = field(default_factory=list)  # as SMT-LIB files, if they were asked for

    # About the search itself.
    replay: Replay | None = None  # None if to try again would take too long
    used_default_lemmas: bool = False  # whether it had lemmas at hand that the law does not cite
    located: bool = False  # whether the note names a line
    tally: dict[str, list[int]] = field(default_factory=dict)  # tries, wins and work, by name
