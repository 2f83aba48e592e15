"""Compare a law's formula with Python, where a large input can do no harm.

That is in a forked process. Where there is no `fork`, this file is run in a new interpreter, which
loads the law again, so that a proof has passed the same comparison on every system.
"""

import faulthandler
import json
import math
import os
import subprocess
import sys
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from laws._engine.language.law import Law
from laws._engine.language.library import load
from laws._engine.logic.terms import FALSE, Term
from laws._engine.processes import fork
from laws._engine.processes.limits import cap_memory
from laws._engine.reader.cross_check import disagreement
from laws._engine.reader.formulas import formula_of
from laws._engine.verdicts.citations import Citations
from laws._engine.verdicts.outcome import Outcome

from .efforts import REFUTING
from .lemmas.built_in import LEMMAS
from .workspace import Problem, Workspace

# Z3 finds values for a branch at once or not at all, so it gets little work.
_FOR_A_BRANCH = 30_000
_LIMITS = fork.JobLimits(memory=2**30, seconds=2)
_ANSWER = "laws-misreading: "  # This marks our lines among those that the user's code prints.


class NotCompared(Exception):
    """The comparison could not be made, so the law cannot count as proved."""


def misread(what: str) -> Outcome:
    return Outcome(False, f"the prover reads {what} otherwise than Python does", broken=True)


def _compared(workspace: Workspace, within_limits: Callable[[fork.Job], Any] | None) -> str | None:
    def solve(conditions: Sequence[Term], variables: Sequence[Term]) -> list[Any] | None:
        apart = replace(workspace.solver, allowance=math.inf, most_for_a_call=_FOR_A_BRANCH)
        return apart.guess(FALSE, conditions, variables, REFUTING)

    return disagreement(workspace.formula, workspace.theory.equations, solve, within_limits)


def _in_a_new_interpreter(law: Law) -> Any:
    done = subprocess.run(
        [sys.executable, "-P", "-m", __name__, law.file, law.name],
        env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        errors="replace",
    )
    said = [x.removeprefix(_ANSWER) for x in done.stdout.splitlines() if x.startswith(_ANSWER)]
    if not said:
        raise NotCompared(
            "this system has no fork, and a new interpreter could not load the law"
            " to compare its formula with Python"
        )
    return json.loads(said[-1])


def misread_call(workspace: Workspace) -> str | None:
    """Return a call whose formula and whose Python give different values, if there is one."""
    law = workspace.problem.law

    def within_limits(job: fork.Job) -> Any:
        return (
            fork.answers([job], _LIMITS)[0].value if fork.CAN_FORK else _in_a_new_interpreter(law)
        )

    if law in LEMMAS:
        return None
    return _compared(workspace, None if law.reads_the_code else within_limits)


def _main(file: str, name: str) -> None:
    def say(answer: str | None) -> None:
        print(f"\n{_ANSWER}{json.dumps(answer)}", flush=True)

    def within_limits(job: fork.Job) -> None:
        say(None)  # As in a fork, nothing is found if the time runs out.
        cap_memory(_LIMITS.memory)
        faulthandler.dump_traceback_later(_LIMITS.seconds, exit=True)  # This stops even code in C.
        job(say)

    citations = Citations(laws := load([file]))
    [law] = [each for each in laws if each.name == name]
    workspace = Workspace(Problem(law, citations, citations.axioms), formula_of(law))
    workspace.define_its_functions()
    if wrong := _compared(workspace, within_limits):
        say(wrong)


if __name__ == "__main__":
    _main(*sys.argv[1:])
