"""Guess how a function of a list meets `++`, from the function's own recursion.

Such a function may carry a *state* along, as one that alternates two letters does. Where it is in
its state after part of a list is fitted to samples, for lists of even and of odd length.
"""

from collections.abc import Iterator, Sequence
from itertools import islice, product
from typing import NamedTuple

from laws._engine.kernel.formulas import recursive_calls
from laws._engine.logic import terms
from laws._engine.logic.datatypes import few_values
from laws._engine.logic.terms import INT, ONE, TRUE, Term, append, arithmetic, equals, length
from laws._engine.reader import prelude
from laws._engine.reader.formulas import Goal

from ..cases import for_all_values
from ..simplification.joins import joined, pieces
from ..simplification.normal_forms import tidied
from ..simplification.simplifier import Simplifier
from ..theory.definitions import Theory
from ..theory.operations import symbol
from ..theory.termination import Recursion, moving_parameters
from .samples import Sampler

_LONGEST_CYCLE = 4  # A state may go round so many values.
_MOST_STATES = 3  # Every way to fill the states of an equation is tried.


class Walk(NamedTuple):
    """Which arguments of a call change as it recurs."""

    measured: int  # This is the index of the list or the number that it goes down.
    state: int | None = None
    onward: Term | None = None  # This is the next state, in terms of the function's own parameters.


def walk_of(call: Term, theory: Theory) -> Walk | None:
    if not (recursion := theory.recursions.get(terms.signature(call))):
        return None
    own, inner = recursion.definition.call.args, recursive_calls(recursion.definition)
    measured = terms.variables_in(*recursion.measure)
    moving = moving_parameters(recursion.definition)
    down, states = ([n for n in moving if (own[n] in measured) == x] for x in (True, False))
    if len(down) != 1 or len(states) > 1 or (states and len({x for x, _ in inner}) > 1):
        return None
    return Walk(down[0], states[0], inner[0][0].args[states[0]]) if states else Walk(down[0])


def _with(call: Term, index: int, value: Term) -> Term:
    return call.over(value if n == index else x for n, x in enumerate(call.args))


def _next_state(call: Term, walk: Walk, state: Term, theory: Theory) -> Term:
    recursion: Recursion = theory.recursions[terms.signature(call)]
    return recursion.at(walk.onward or state, _with(call, walk.state or 0, state))


def _cycle(call: Term, walk: Walk, state: Term, sampler: Sampler) -> Term:
    """Return that a number or a string is among the few that a call's state goes through."""
    values, now = dict[Term, None](), call.args[walk.state or 0]
    simplify = Simplifier(sampler.theory, [])
    while not (
        terms.variables_of(now)
        or few_values(now.type)
        or now in values
        or len(values) > _LONGEST_CYCLE
    ):
        values[now] = None
        now = simplify(_next_state(call, walk, now, sampler.theory))
    return terms.disjunction(equals(state, x) for x in values) if now in values else TRUE


def _is_odd(xs: Term) -> Term:
    return equals(arithmetic("mod", length(xs), terms.number(2)), ONE)


def fitted(claim: Term, xs: Term, sampler: Sampler, given: Term = TRUE) -> Goal | None:
    """Return a claim that passes tests, with a variable for the state of the calls on `xs`.

    The states of the other calls are then found in terms of that one.
    """
    theory, own = sampler.theory, terms.variables_of(claim).keys()
    given = terms.conjunction(
        x for x in terms.conjuncts(given) if terms.variables_of(x).keys() <= own
    )
    if given != TRUE and (always_so := fitted(claim, xs, sampler)):
        return always_so
    walks = {
        x: y for x in terms.parts_in(claim) if (y := walk_of(x, theory)) and y.state is not None
    }
    starting = (x for x, walk in walks.items() if _starts_with(x.args[walk.measured], xs))
    first = min(starting, key=terms.size, default=None)
    if first is None:
        return goal if sampler.passes(goal := for_all_values(given, claim)) else None
    start = first.args[walks[first].state or 0]
    state = terms.variable("state", start.type, "of a walk")
    premise, onward = (
        _cycle(first, walks[first], state, sampler),
        _next_state(first, walks[first], state, theory),
    )
    options = [state, *([onward] if set(terms.variables_of(onward)) == {state} else [])]
    if state.type == INT and premise == TRUE:
        options += [arithmetic("+", x, length(xs)) for x in options]
    # Calls on one list from one state, as those of one loop are, stay in step.
    keys = {x: (x.args[walk.measured], x.args[walk.state or 0]) for x, walk in walks.items()}
    others = [
        x for x in dict.fromkeys(keys.values()) if x != keys[first] and x[1].type == state.type
    ]
    if len(others) > _MOST_STATES:
        return None

    def filled(states: Sequence[Term]) -> Term:
        chosen = {keys[first]: state} | dict(zip(others, states, strict=True))
        new = {
            x: _with(x, walks[x].state or 0, chosen[key])
            for x, key in keys.items()
            if key in chosen
        }
        return terms.substitute(claim, new)

    def fitting(also: Term) -> Sequence[Term] | None:
        tries = product(options, repeat=len(others))
        # Samples are seldom a letter of the code, so each value of the state is tried in turn.
        values = [
            {state: x.args[1]}
            for x in (premise.args if premise.op == "or" else [premise])
            if x.args
        ] or [{}]
        passes = sampler.passes
        for states in tries:
            if all(
                passes(
                    for_all_values(
                        terms.conjunction([given, also]), terms.substitute(filled(states), x)
                    )
                )
                for x in values
            ):
                return states
        return None

    whole = terms.conjunction([given, premise])
    if (always := fitting(TRUE)) is not None:
        return for_all_values(whole, filled(always))
    odd, even = fitting(_is_odd(xs)), fitting(terms.negation(_is_odd(xs)))
    if odd is None or even is None:
        return None
    return for_all_values(
        whole, filled([terms.choice(_is_odd(xs), *x) for x in zip(odd, even, strict=True)])
    )


def _of_a_count(call: Term, walk: Walk, sampler: Sampler) -> Iterator[Goal]:
    """Yield that a step which is taken first, on the way in, can as well be taken last."""
    if walk.state is not None and call.args[walk.state].type == call.type:
        n, state = (
            terms.variable("n", INT, "of a walk", natural=True),
            terms.variable("xs", call.type, "of a walk"),
        )
        general = _with(_with(call, walk.measured, n), walk.state, state)
        later = _with(general, walk.measured, terms.succ(n))
        goal = for_all_values(
            TRUE, equals(later, _next_state(general, walk, general, sampler.theory))
        )
        yield from [goal] if sampler.passes(goal) else []


def homomorphisms(call: Term, sampler: Sampler) -> Iterator[Goal]:
    """Yield the first of the usual laws that tests bear out, for the function of a call."""
    if not (walk := walk_of(call, sampler.theory)):
        return
    kind = call.args[walk.measured].type
    if kind.name != "tuple":
        yield from _of_a_count(call, walk, sampler) if kind == INT else ()
        return
    xs, ys = (terms.variable(name, kind, "of a walk") for name in ("xs", "ys"))
    z = terms.variable("z", kind.args[0], "of a walk")
    free = (
        terms.variable("c", x.type, f"of a walk {n}") if terms.variables_of(x) else x
        for n, x in enumerate(call.args)
    )
    general = call.over(free)

    def f(argument: Term) -> Term:
        return _with(general, walk.measured, argument)

    claims = []
    if call.type.name == "tuple":
        # The state that another function reaches may depend on this length.
        same_length = for_all_values(TRUE, equals(length(f(xs)), length(xs)))
        yield from [same_length] if sampler.passes(same_length) else []
        claims += [equals(f(append(xs, ys)), append(*x)) for x in ((f(xs), f(ys)), (f(ys), f(xs)))]
    if call.type == kind:
        claims.append(equals(f(append(xs, terms.cons(z, ys))), append(f(xs), terms.cons(z, f(ys)))))
    if walk.state is not None and call.args[walk.state].type == call.type:
        claims.append(equals(f(append(xs, ys)), f(ys)))  # It may give its last state.
    yield from islice(filter(None, (fitted(x, xs, sampler) for x in claims)), 1)


def last_states(call: Term, sampler: Sampler) -> Iterator[Goal]:
    """Yield that a function which gives its last state only counts the items of its list."""
    walk = walk_of(call, sampler.theory)
    if not walk or walk.state is None or call.args[walk.state].type != call.type:
        return
    if (kind := call.args[walk.measured].type).name == "tuple":
        xs = terms.variable("xs", kind, "of a walk")
        sides = (_with(call, walk.measured, x) for x in (xs, terms.nil(kind.args[0])))
        if found := fitted(equals(*sides), xs, sampler):
            whole, at_the_end = found.conclusion.args
            yield for_all_values(found.premise, equals(whole, at_the_end.args[walk.state]))


def _starts_with(whole: Term, xs: Term) -> bool:
    """Whether a list begins with the items of `xs` in their order, changed or not."""
    first = next(iter(pieces(whole)), whole)
    is_mapped = terms.is_function(first) and first.args and first.op != symbol(prelude.backwards)
    return first == xs or bool(is_mapped and _starts_with(first.args[0], xs))


def aligned(left: Term, right: Term, premise: Term, sampler: Sampler) -> Iterator[Term]:
    """Cut an equation between two joins into the shortest equations that pass tests."""
    ours, theirs = pieces(left), pieces(right)
    while ours and theirs:
        cuts = sorted(product(range(1, len(ours) + 1), range(1, len(theirs) + 1)), key=sum)
        claims = (
            (i, j, equals(tidied(joined(ours[:i])), tidied(joined(theirs[:j])))) for i, j in cuts
        )
        same = (
            x
            for x in claims
            if len(set(x[2].args)) == 1 or sampler.passes(for_all_values(premise, x[2]))
        )
        if not (found := next(same, None)):
            return
        ours, theirs = ours[found[0] :], theirs[found[1] :]
        yield from (
            [found[2]]
            if any(map(terms.is_function, terms.subterms(found[2]))) and len(set(found[2].args)) > 1
            else []
        )
