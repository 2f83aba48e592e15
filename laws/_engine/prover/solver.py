"""Ask Z3 whether a goal follows from some facts."""

import importlib.util
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from laws._engine.language.errors import UsageError
from laws._engine.logic import terms
from laws._engine.logic.datatypes import CLASSES, constructors, erased
from laws._engine.logic.definitions import FINISHES, FUNCTION
from laws._engine.logic.smtlib import script
from laws._engine.logic.terms import Term, Type

from .facts import STRUCTURE, with_triggers
from .instances import relevant

INSTALL_ADVICE = (
    'proofs need Z3: run  pip install ".[prove]"  in the checkout, or pip install z3-solver'
)
_DEPTH = 40.0  # the weights of a chain of instances add up to this at most
_A_CALL = 10_000  # what starting a solver and writing for it cost, in Z3's units


class Effort(NamedTuple):
    """Counts of Z3's own work, not seconds, so that a verdict does not depend on the load."""

    resources: int
    instances: int
    fact_weight: int
    definition_weight: int
    blindly: bool  # whether to unfold a call on a list that is not yet known to be empty or not
    ground: bool = False  # whether the instances of all facts are given already


BRISK = Effort(60_000, 1_000, 4, 9, blindly=True)
CAREFUL = Effort(100_000, 2_000, 4, 6, blindly=False)
GROUND = Effort(300_000, 2_000, 1, 1, blindly=False, ground=True)
PATIENT = Effort(600_000, 10_000, 1, 4, blindly=False)

Lemmas = Mapping[Any, Sequence[Term]]


class OutOfWork(Exception):
    """One law has had its share."""


def is_installed() -> bool:
    return importlib.util.find_spec("z3") is not None


def require() -> None:
    if not is_installed():
        raise UsageError(INSTALL_ADVICE)


def _is_recursive(fact: Term) -> bool:
    claim = fact.args[1] if fact.op == "forall" else fact
    return claim.op == "=" and claim.args[0].op.startswith((FUNCTION, FINISHES))


@dataclass
class Solver:
    # Both hold at any type.
    clauses: list[Term] = field(default_factory=list)
    definitions: list[tuple[Term, list[Term]]] = field(default_factory=list)  # whole, and by cases
    allowance: float = float("inf")
    most_for_a_call: int = PATIENT.resources
    dearest: int = 0  # the most that a call took to close its goal
    _context: Any = None  # one for each law, so that no proof steers the search in another

    def spend(self, work: float) -> None:
        self.allowance -= work
        if self.allowance < 0:
            raise OutOfWork

    def facts(self, *, blindly: bool = True, clauses: bool = True) -> tuple[list[Term], list[Term]]:
        defining = [x for whole, cases in self.definitions for x in ([whole] if blindly else cases)]
        return defining, [*STRUCTURE, *self.clauses * clauses]

    def _check(
        self,
        goal: Term,
        given: Sequence[Term],
        lemmas: Lemmas,
        effort: Effort,
        clauses: bool = True,
    ) -> tuple[Any, Any]:
        import z3

        problem = [*given, terms.negation(goal)]
        defining, others = (
            ([], STRUCTURE)
            if effort.ground
            else self.facts(blindly=effort.blindly, clauses=clauses)
        )
        general = [*defining, *others]
        switches: list[str | None] = [None] * len(general)
        for number, stated in enumerate(lemmas.values()):
            general += stated
            switches += [f"lemma{number}"] * len(stated)
        weights = effort.fact_weight, effort.definition_weight
        if effort.ground:
            # What is left of the facts is that `succ` adds one, wherever it turns up.
            assertions = [
                (switch, each, 0) for switch, each in zip(switches, general, strict=True)
            ][len(STRUCTURE) :]
            assertions += [(None, STRUCTURE[0], 1), *((None, each, 0) for each in problem)]
        else:
            assertions = [
                (switches[place], each, weights[place < len(defining) and _is_recursive(each)])
                for place, each in relevant(general, problem)
            ]
            assertions += [
                (None, with_triggers(each, both_ways=True), weights[0]) for each in problem
            ]

        context = self._context = self._context or z3.Context()
        solver = z3.SimpleSolver(ctx=context)
        solver.set("rlimit", min(effort.resources, self.most_for_a_call))
        solver.set("auto_config", False, "mbqi", False, "ctrl_c", False)
        solver.set("qi.max_instances", effort.instances, "qi.eager_threshold", _DEPTH)
        solver.set("candidate_models", True)
        solver.from_string(text := script(assertions))
        names = dict.fromkeys(switch for switch, _, _ in assertions if switch)
        before = _count(solver)
        closed = solver.check(*(z3.Bool(name, context) for name in names)) == z3.unsat
        work = _count(solver) - before
        self.dearest = max(self.dearest, work * closed)
        self.spend(_A_CALL + len(text) + work)
        return solver, closed

    def follows(
        self,
        goal: Term,
        given: Sequence[Term] = (),
        lemmas: Lemmas | None = None,
        effort: Effort = PATIENT,
        *,
        clauses: bool = True,
    ) -> list[Any] | None:
        """The lemmas that Z3 used to close the goal, or None if it stays open.

        `given` speaks of the goal's own variables and types, and `lemmas` hold at any type.
        """
        if goal == terms.TRUE:
            return []
        solver, closed = self._check(goal, given, lemmas or {}, effort, clauses)
        if not closed:
            return None
        core = {switch.decl().name() for switch in solver.unsat_core()}
        return [key for number, key in enumerate(lemmas or ()) if f"lemma{number}" in core]

    def guess(
        self, goal: Term, given: Sequence[Term], variables: Sequence[Term]
    ) -> list[Any] | None:
        """Values on which the goal may be false. Z3 is often wrong here, so they must be run."""
        import z3

        marks = [Term(f"value{n}", (), each.type) for n, each in enumerate(variables)]
        solver, closed = self._check(
            goal, [*given, *map(terms.equals, marks, variables)], {}, PATIENT
        )
        try:
            model = solver.model()
            found = {each.name().partition(" ")[0]: model[each] for each in model.decls()}
            return None if closed else [_value(found[each.op], each.type) for each in marks]
        except (z3.Z3Exception, KeyError, AttributeError, RecursionError, ValueError):
            return None


def _count(solver: Any) -> int:
    statistics = solver.statistics()
    keys = statistics.keys()
    return int(statistics.get_key_value("rlimit count")) if "rlimit count" in keys else 0


def _value(found: Any, kind: Type) -> Any:
    """As `evaluation` has values. Raises where there is no such value, as for a function."""
    if kind.name in ("int", "bool"):
        return found.as_long() if kind.name == "int" else str(found) == "True"
    if kind.name[0] == "'":
        return int(str(found).rpartition("!")[2])
    place = next(
        n
        for n in range(found.sort().num_constructors())
        if found.sort().constructor(n).eq(found.decl())
    )
    name, kinds = list(constructors(kind).items())[place]
    parts = [_value(x, erased(each)) for x, each in zip(found.children(), kinds, strict=True)]
    if kind.name == "tuple":
        return (parts[0], *parts[1]) if parts else ()
    if kind.name == "fixed":
        return tuple(parts)
    return (
        list(CLASSES[kind.name])[place]
        if kind.name in CLASSES and name != kind.name
        else (name, *parts)
    )
