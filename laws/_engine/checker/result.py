"""What is known about one law. It is plain data, to travel in pytest's reports and in JSON."""

from dataclasses import dataclass, field
from typing import Any, Literal

from laws._engine.language.law import Law

Status = Literal["holds", "refuted", "vacuous", "error"]
Proof = Literal["proved", "definition", "unproved"]


@dataclass
class Result:
    name: str
    states: list[str]
    topic: str
    location: str
    defines: str | None
    status: Status = "error"
    cases: int = 0
    unmet: int = 0
    stages: dict[str, int] = field(default_factory=dict)
    exhaustive_size: int | None = None
    exhausted: bool = False
    largest_size: int = 0
    counterexample: dict[str, str] | None = None
    premise: Literal["needed", "unneeded"] | None = None
    witness: dict[str, str] | None = None
    proof: Proof | None = None
    proof_note: str | None = None
    uses: list[str] = field(default_factory=list)
    raised: str | None = None
    explanation: list[str] = field(default_factory=list)
    pin: str | None = None
    touches: dict[str, Any] | None = None
    sampled_only: list[str] = field(default_factory=list)
    overflow_size: int | None = None
    events: dict[str, int] = field(default_factory=dict)
    xfail: str | None = None  # This says why it is expected to fail, if it is and does.
    lemmas: list[str] = field(default_factory=list)
    open_goal: str | None = None
    warnings: list[str] = field(default_factory=list)
    # This says whether a defining clause is proved of the code.
    clause: Literal["proved", "tested"] | None = None
    clause_note: str | None = None  # This says why it is only tested.
    assumes: list[str] | None = None  # These are the tested clauses under a proved law.
    invariants: list[str] = field(default_factory=list)
    # This says whether it was too slow for all its cases to fit the time limit.
    cut_short: bool = False
    advice: str | None = None
    wrong_steps: list[dict[str, Any]] = field(default_factory=list)
    # This is a law that passes tests, and would close the open goal.
    missing_lemma: str | None = None
    required: bool | None = None  # This says whether it must be proved, in a run that proves.
    crash: str | None = None  # This is the traceback, if the prover itself failed on it.

    @property
    def failed(self) -> bool:
        return self.status != "holds" and self.xfail is None

    @classmethod
    def blank(cls, law: Law) -> "Result":
        return cls(law.name, list(law.states), law.topic, law.location, law.defines)
