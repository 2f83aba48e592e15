"""Ask Z3 whether a goal follows from some facts."""

import importlib.util
from collections.abc import Mapping, Sequence

from laws._logic import terms
from laws._logic.terms import Term
from laws._stating.errors import UsageError
from laws._stating.law import Law

from .facts import STRUCTURE, with_triggers
from .instances import relevant
from .smtlib import script

# Counts of Z3's own work, not seconds, so that a verdict does not depend on the machine's load.
RESOURCE_LIMIT = 400_000
_INSTANCE_LIMIT = 5_000
_UNFOLDING_DEPTH = 40.0

INSTALL_ADVICE = (
    'proofs need Z3: run  pip install ".[prove]"  in the checkout, or pip install z3-solver'
)


def is_installed() -> bool:
    return importlib.util.find_spec("z3") is not None


def require() -> None:
    if not is_installed():
        raise UsageError(INSTALL_ADVICE)


def follows(
    goal: Term, given: Sequence[Term], facts: Sequence[Term], lemmas: Mapping[Law, Sequence[Term]]
) -> list[Law] | None:
    """The lemmas that Z3 used to close the goal, or None if it stays open.

    `given` speaks of the goal's own variables and types; `facts` and `lemmas` hold at any type.
    """
    import z3

    problem = [*given, terms.negation(goal)]
    general = [*STRUCTURE, *facts]
    switches: list[str | None] = [None] * len(general)
    for number, stated in enumerate(lemmas.values()):
        general += stated
        switches += [f"lemma{number}"] * len(stated)
    assertions = [(switches[place], each) for place, each in relevant(general, problem)]
    assertions += [(None, with_triggers(each, both_ways=True)) for each in given]
    assertions.append((None, with_triggers(problem[-1], both_ways=True)))

    # A context of its own keeps one proof from steering the search in the next.
    context = z3.Context()
    solver = z3.SimpleSolver(ctx=context)
    solver.set("rlimit", RESOURCE_LIMIT, "auto_config", False, "mbqi", False)
    solver.set("qi.max_instances", _INSTANCE_LIMIT, "qi.eager_threshold", _UNFOLDING_DEPTH)
    solver.from_string(script(assertions))
    names = dict.fromkeys(switch for switch, _ in assertions if switch)
    if solver.check(*(z3.Bool(name, context) for name in names)) != z3.unsat:
        return None
    core = {switch.decl().name() for switch in solver.unsat_core()}
    return [law for number, law in enumerate(lemmas) if f"lemma{number}" in core]
