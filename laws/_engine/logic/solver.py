"""Ask Z3 whether some formulas contradict each other. No other file runs it."""

import importlib.util
from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple

from laws._engine.language.errors import LibraryChanged, UsageError

from .smtlib import Assertion, anonymous, script
from .terms import Term

INSTALL_ADVICE = (
    'proofs need Z3: run  pip install ".[prove]"  in the checkout, or pip install z3-solver'
)
TESTED_VERSION = "5.5.0"  # tox.ini holds its environments to this.
# The sets of formulas that Z3 has refuted in this process, less those that it did not need. To ask
# again would take time, and Z3 does not always find a refutation twice.
_REFUTED: set[frozenset[Term]] = set()


def is_installed() -> bool:
    return importlib.util.find_spec("z3") is not None


def require() -> None:
    if not is_installed():
        raise UsageError(INSTALL_ADVICE)


def version_remark() -> str | None:
    """Say so if Z3 is another release than the tested one, since that alone may lose a proof."""
    import z3

    if (found := z3.get_version_string()) == TESTED_VERSION:
        return None
    return (
        f"Z3 is {found} here, and these proofs were found with {TESTED_VERSION}. To rule that out:"
        f'  pip install "z3-solver=={TESTED_VERSION}.*"'
    )


class SolverLimits(NamedTuple):
    """Counts of Z3's own work, not seconds, so that a verdict does not depend on the load."""

    resources: int
    instances: int
    by_models: bool = False  # This says whether quantifiers are also instantiated without triggers.
    seed: int = 0
    # Z3 makes a chain of instances at once if their weights add up to no more than this.
    # It puts off any other, and never makes one that weighs more than both this and 20.
    eagerness: int = 10


class Answer(NamedTuple):
    unsat: bool
    work: int  # Work is in Z3's units, with one for each character that it read.
    searching: int  # This part of the work went on the search.
    core: set[str]  # These are the switches that the refutation needs.
    solver: Any  # This is Z3's own object, which may have a model.


def _work(solver: Any) -> int:
    """Read Z3's count of its own work, which is not part of its public interface."""
    statistics = solver.statistics()
    found = (statistics[n] for n in reversed(range(len(statistics))))  # It comes near the end.
    return next((int(value) for key, value in found if key == "rlimit count"), 0)


def _number_in_name(element: Any) -> int:
    return int(str(element).rpartition("!")[2])


@cache
def _check_names_of_elements() -> None:
    import z3

    sort = z3.DeclareSort("probe", context := z3.Context())
    solver, constants = z3.SimpleSolver(ctx=context), z3.Consts("a b", sort)
    solver.check(z3.Distinct(*constants))
    try:
        found = {_number_in_name(solver.model()[each]) for each in constants}
    except ValueError:
        found = set()
    if found != {0, 1}:
        raise LibraryChanged("z3-solver", "how it names the values of a type variable")


def number_of_element(element: Any) -> int:
    """Return which value of a type variable this is in a model. Only its printed name tells."""
    _check_names_of_elements()
    return _number_in_name(element)


class Z3:
    """One context of Z3's. Each law gets its own, so that no proof steers the search in another."""

    def __init__(self) -> None:
        self._context: Any = None

    def close(self) -> None:
        """Give up the context's megabytes now. What holds it may wait long to be collected."""
        self._context = None

    def ask(self, assertions: Sequence[Assertion], limits: SolverLimits) -> Answer:
        import z3

        z3.set_param("smt.qi.eager_threshold", limits.eagerness)  # A solver's own is ignored.
        context = self._context = self._context or z3.Context()
        solver = z3.SimpleSolver(ctx=context)
        solver.set("rlimit", limits.resources, "random_seed", limits.seed)
        solver.set("auto_config", False, "mbqi", limits.by_models, "ctrl_c", False)
        solver.set("qi.max_instances", limits.instances)
        solver.set("candidate_models", True)
        solver.from_string(text := anonymous(script(assertions)))
        switches = dict.fromkeys(each.switch for each in assertions if each.switch)
        before = _work(solver)
        unsat = solver.check(*(z3.Bool(name, context) for name in switches)) == z3.unsat
        if not (after := _work(solver)):
            raise LibraryChanged("z3-solver", "how it counts its work")
        core = {each.decl().name() for each in solver.unsat_core()} if unsat else set()
        if unsat:
            _REFUTED.add(frozenset(x.formula for x in assertions if x.switch in (None, *core)))
        return Answer(unsat, len(text) + after - before, after - before, core, solver)

    def refutes(self, assertions: Sequence[Assertion], limits: SolverLimits) -> bool:
        known = frozenset(each.formula for each in assertions) in _REFUTED
        return known or self.ask(assertions, limits).unsat
