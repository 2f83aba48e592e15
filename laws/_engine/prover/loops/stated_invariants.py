"""Read the invariants that a law states, find their loops, and try them on runs of those."""

from collections.abc import Iterator, Sequence

from laws._engine.language.errors import MalformedLaw
from laws._engine.language.law import Function
from laws._engine.logic import terms
from laws._engine.logic.terms import Term
from laws._engine.reader.formulas import formula_of, inputs_of
from laws._engine.reader.hints import location_of_hint, names_taken_by, read_hint
from laws._engine.reader.loops import SOURCE

from ..guessing.samples import Samples, shown_row, size_of
from ..search import Shared, WrongHint
from ..simplification.normal_forms import tidied
from ..theory.operations import needed_by, take
from .state_machines import Machine, machines, states

_DONE = "done"
_SMALLEST = 40


def _runs(found: Sequence[Machine], outside: Samples) -> Iterator[tuple[Machine, Samples]]:
    for machine in found:
        samples = states(machine, outside)
        # Only some of the states are kept, so those of the smallest inputs are added.
        small = Samples(
            outside.sampler, outside.variables, sorted(outside.rows, key=size_of)[:_SMALLEST]
        )
        samples.rows = [*states(machine, small).rows, *samples.rows]
        yield machine, samples
        yield from _runs(machine.inner, samples.where(machine.inside))


def _names(machine: Machine, known: Sequence[Term]) -> dict[str, tuple[Term, Term]]:
    """Return, for each name that an invariant can have, a variable to read it as and its value."""
    loop, found = machine.loop, dict[str, tuple[Term, Term]]()
    if machine.over_a_list:
        kind = terms.Type("list", loop.kinds[SOURCE].args)
        found[_DONE] = (
            terms.variable(_DONE, kind, "hint"),
            take(machine.state[0], machine.source[0]),
        )
    for name, value in loop.names:
        if set(known).issuperset(terms.variables_of(value)):
            found[name.name] = name._replace(type=loop.kinds[name.name]), value
    return found


def _claim(shared: Shared, hint: Function, names: dict[str, tuple[Term, Term]]) -> Term:
    given = {name: variable for name, (variable, _) in names.items()}
    claim, definitions = read_hint(shared.law, "the invariant", hint, given, is_a_claim=True)
    values = {variable.op: value for variable, value in names.values()}
    claim = terms.rebuilt(claim, lambda x: values.get(x.op, x))
    shared.library.define([*definitions, *needed_by(claim)])
    return tidied(claim)


def _where_it_fails(
    claim: Term, machine: Machine, samples: Samples, inputs: Sequence[Term]
) -> str | None:
    failing = samples.where(terms.negation(claim))
    if not failing.rows:
        return None
    state = shown_row(failing, machine.state[machine.over_a_list :])
    return f"is false for {shown_row(failing, inputs) or 'the law'}, when the loop has {state}"


def stated_invariants(shared: Shared) -> dict[tuple[Term, ...], dict[Term, str]]:
    """Return the claims of each loop, by its state. One that fails on a run raises `WrongHint`."""
    law, formula, found = (
        shared.law,
        formula_of(shared.law),
        dict[tuple[Term, ...], dict[Term, str]](),
    )
    if not law.invariants:
        return found
    inputs = formula.goal.variables
    loops = machines(formula.loops, shared.theory, inputs)
    runs = [*_runs(loops, shared.sampler.meeting(inputs, formula.goal.premise))]
    for function, hint in law.invariants:
        what = f"the invariant for {function.__name__} at {location_of_hint(hint)}"
        own = [
            (*x, _names(x[0], x[1].variables))
            for x in runs
            if x[0].loop.function == function.__name__
        ]
        if not own:
            raise MalformedLaw(
                f"{what} is for no loop that the law runs, outside a recursion or a comprehension"
            )
        wanted = set(names_taken_by(hint))
        # A name means the loop's own variable, in all the loops that have it.
        fitting = [x for x in own if wanted <= x[2].keys()] or [
            x for x in own if wanted <= {*x[2], *inputs_of(law)}
        ]
        failures = []
        for machine, samples, names in fitting or own[:1]:
            claim = _claim(shared, hint, names)
            failures.append(_where_it_fails(claim, machine, samples, inputs))
            if not failures[-1]:
                found.setdefault(machine.state, {}).update(
                    dict.fromkeys(terms.conjuncts(claim), what)
                )
        if all(failures):
            raise WrongHint(f"{what} {failures[0]}")
    return found
