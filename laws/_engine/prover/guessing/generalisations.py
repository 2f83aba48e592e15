"""Guess a stronger goal that is easier to prove, with variables for some of its parts."""

from collections.abc import Container, Iterator, Sequence
from functools import cache
from itertools import chain, combinations, permutations
from typing import NamedTuple

from laws._engine.conjectures.relations import equation, relations
from laws._engine.kernel.formulas import recursive_calls
from laws._engine.logic import terms
from laws._engine.logic.symbols import NIL, Field, Function
from laws._engine.logic.terms import BOOL, INT, ONE, ZERO, Term, Type, conjunction
from laws._engine.reader import prelude
from laws._engine.reader.formulas import Goal

from ..cases import Change, Stuck, for_all_values
from ..simplification.normal_forms import linear, tidied
from ..theory.definitions import Theory
from ..theory.operations import is_a_slice, symbol
from .properties import kept, properties
from .samples import NO_VALUE, Sampler

_MOST_PARTS = 4  # Every subset of them is tried.
_MOST_TAKEN_IN_TURN = 12
_NAMES = {"tuple": "xs", "int": "n", "function": "f", "Stream": "zs", "bool": "b"}


class Generalisation(NamedTuple):
    lemma: Goal
    values: Change  # At these values it gives the old goal back.
    # These are its premises at those values, where the old goal lacked them.
    owed: Sequence[Term] = ()


class _Wider(NamedTuple):
    premise: Term
    claim: Term
    was: Change  # This says what each new variable stands for.
    owed: Sequence[Term] = ()


def numbered(number: int, kind: Type, natural: bool = False) -> Term:
    return terms.variable(_NAMES.get(str(kind.name), "x"), kind, f"lemma{number}", natural=natural)


def canonical(premise: Term, conclusion: Term) -> tuple[Goal, Change]:
    """Return a goal with its variables named by their order, and what each of them was."""
    old = terms.variables_in(conclusion, premise)
    new = {v: numbered(n, v.type, v.natural) for n, v in enumerate(old)}
    parts = (tidied(terms.substitute(x, new)) for x in (premise, conclusion))
    return Goal(tuple(new.values()), *parts), {after: before for before, after in new.items()}


def _with_naturals(premise: Term, conclusion: Term, chosen: Sequence[Term] | None = None) -> Goal:
    """Return a goal in which just the chosen numbers are natural, or else all of them."""
    numbers = [v for v in terms.variables_in(premise, conclusion) if v.type == INT]
    signs = {v: v._replace(natural=chosen is None or v in chosen) for v in numbers}
    return for_all_values(*(terms.substitute(each, signs) for each in (premise, conclusion)))


def _is_likely(sampler: Sampler, given: Sequence[Term], conclusion: Term) -> bool:
    return sampler.passes(_with_naturals(conjunction(given), conclusion))


def confirmed(
    sampler: Sampler, premise: Term, conclusion: Term, counts: Container[Term] = ()
) -> Goal | None:
    """Return the goal if tests pass it, with as few of its numbers natural as they allow.

    The `counts` stay natural, which allows an induction on them.
    """
    if not sampler.passes(_with_naturals(premise, conclusion)):
        return None
    needed = numbers = [v for v in terms.variables_in(premise, conclusion) if v.type == INT]
    for v in (x for x in numbers if x not in counts):
        fewer = [each for each in needed if each != v]
        needed = fewer if sampler.passes(_with_naturals(premise, conclusion, fewer)) else needed
    return _with_naturals(premise, conclusion, needed)


def with_constants_opened(claim: Term, theory: Theory) -> tuple[Term, Change]:
    """Put a variable for each constant that a recursion changes, and say what each one was."""
    was = Change()

    @cache  # A call that stands twice gets the same variables.
    def step(call: Term) -> Term:
        if not (recursion := theory.recursions.get(terms.signature(call))):
            return call
        args, inner = list(call.args), recursive_calls(recursion.definition)
        measured = terms.variables_in(*recursion.measure)
        for n, old in enumerate(recursion.definition.call.args):
            moves = old not in measured and any(each.args[n] != old for each, _ in inner)
            if moves and not terms.variables_of(args[n]):
                was[new := terms.variable(old.name, old.type, f"wider{len(was)}")] = args[n]
                args[n] = new
        return call.over(args)

    return terms.rebuilt(claim, step), was


def tied(claim: Term, was: Change) -> Term:
    """Give equal constants one variable again, as the pegs that two runs of Hanoi share need."""
    return terms.substitute(claim, {v: next(x for x in was if was[x] == was[v]) for v in was})


def _as_a_number(v: Term) -> Term:
    if v.type == BOOL:
        return terms.choice(v, ONE, ZERO)
    return terms.length(v) if v.type.name == "tuple" else v


def _from_any_start(stuck: Stuck, sampler: Sampler) -> Iterator[_Wider]:
    """Let a recursion start from anything, and not just from a sum of zero or a carry of none.

    An equation may need a term more for that. Between numbers, it is fitted to some samples.
    """
    premise, (wider, was) = (
        conjunction(stuck.plain),
        with_constants_opened(stuck.goal, sampler.theory),
    )
    if was:
        yield _Wider(premise, wider, was)
        # What starts from a constant may be joined to that constant too, as a running total is.
        yield _Wider(premise, terms.substitute(wider, {x: v for v, x in was.items()}), was)
    if was and wider.op == "=" and wider.args[0].type.name == "tuple":
        for side, other in permutations(tied(wider, was).args):
            for v in (
                x for x in was if was[x].op == NIL and x.type == side.type and x in side.args
            ):
                joins = terms.append(v, other), terms.append(other, v)
                yield from (_Wider(premise, terms.equals(side, x), was) for x in joins)
    if not (was and wider.op == "=" and wider.args[0].type == INT):
        return
    summed = [*linear(terms.arithmetic("-", *wider.args))]
    parts = [
        *map(_as_a_number, was),
        *(x for v in was for y in summed for x in kept(y, v)),
        *summed,
    ]
    parts.sort(key=lambda x: terms.is_function(x) and x not in terms.subterms(stuck.goal))
    samples = sampler.meeting(list(terms.variables_in(premise, wider)), premise)
    for each in parts:
        samples = samples.where(terms.equals(each, each))
    columns = {x: samples.column(x) for x in parts if x.type == INT and x != ONE}
    if samples.rows and not any(NO_VALUE in each for each in columns.values()):
        fitting = (x for x in relations(columns, products=True) if parts[-1] in x)
        if found := next(fitting, None):
            yield _Wider(premise, equation({parts[-1]: found[parts[-1]]} | found), was)


def _of_common_parts(stuck: Stuck, sampler: Sampler) -> Iterator[_Wider]:
    """Put variables for parts that recur, and drop the premises that are not needed."""
    whole = Term("all", (stuck.goal, *stuck.plain), BOOL)
    parts = [x for x in terms.subterms(whole) if x.args and x.type != BOOL and not x.is_constructed]
    repeated = [x for x in terms.parts_in(stuck.goal) if parts.count(x) > 1]
    repeated.sort(key=terms.size, reverse=True)

    def opened(chosen: Sequence[Term]) -> tuple[Term, list[Term], Change]:
        new = {x: terms.variable("part", x.type, f"common{n}") for n, x in enumerate(chosen)}
        goal, *given = terms.substitute(whole, new).args
        return goal, given, {v: x for x, v in new.items()}

    # The boldest guess takes each part in turn, as long as tests bear it out.
    boldest: list[Term] = []
    passed = (
        x for call in terms.parts_in(stuck.goal) if terms.is_function(call) for x in call.args
    )
    single = [
        x for x in passed if isinstance(x.op, Function) and x.type != BOOL and x not in repeated
    ]
    for each in [*repeated, *single][:_MOST_TAKEN_IN_TURN]:
        goal, given, was = opened([*boldest, each])
        boldest += (
            [each]
            if [*was][-1] in terms.variables_of(goal) and _is_likely(sampler, given, goal)
            else []
        )
    largest = repeated[:_MOST_PARTS]
    subsets = (x for n in range(len(largest), -1, -1) for x in combinations(largest, n))
    for goal, given, was in map(opened, chain([boldest] if boldest else [], subsets)):
        if _is_likely(sampler, given, goal):
            yield _Wider(conjunction(_least(sampler, given, goal)), goal, was)


def _blocking(goal: Term, theory: Theory) -> list[Term]:
    """Return the results that a function takes apart in a way of its own, as a sort does.

    No induction can follow such a function unless it is given a variable.
    """
    calls = ((x, theory.recursions.get(terms.signature(x))) for x in terms.parts_in(goal))
    down = (
        x for call, each in calls if each and each.divides_a_list for x in each.measure_at(call)
    )
    return [x for x in down if terms.is_function(x) and x.type.name == "tuple"]


def _openings(stuck: Stuck, theory: Theory, *, whole: bool) -> Iterator[tuple[Stuck, Change]]:
    """Yield a case with variables for some parts, and what each variable stands for."""
    results = {v: v for v in terms.variables_of(stuck.goal) if v in stuck.origins}
    results = {v: v for v in results if terms.is_function(stuck.origins[v])}
    if results:
        yield stuck, results
    if whole and (opened := with_constants_opened(stuck.goal, theory))[1]:
        yield stuck._replace(goal=opened[0]), opened[1]
    for each in _blocking(stuck.goal, theory)[:_MOST_PARTS]:
        v = terms.variable("part", each.type, "blocking")
        goal, *given = (terms.substitute(x, {each: v}) for x in (stuck.goal, *stuck.plain))
        yield Stuck(tuple(given), goal, stuck.origins), {v: each}


def _least(sampler: Sampler, given: list[Term], goal: Term) -> list[Term]:
    """Drop the premises that tests do not miss, the last first."""
    own = terms.variables_of(goal).keys()
    # Most have nothing to do with the goal, and one test can rule them all out.
    close = [x for x in given if terms.variables_of(x).keys() <= own]
    given = close if _is_likely(sampler, close, goal) else given
    for each in given[::-1]:
        fewer = [x for x in given if x != each]
        given = fewer if _is_likely(sampler, fewer, goal) else given
    return given


def _with_properties(stuck: Stuck, sampler: Sampler, *, whole: bool) -> Iterator[_Wider]:
    """Put variables for parts where that alone is too bold, and keep something true of them."""
    context = terms.substitute(conjunction(stuck.plain), stuck.origins)
    for wider, was in _openings(stuck, sampler.theory, whole=whole):
        if _is_likely(sampler, wider.plain, wider.goal):
            continue
        guesses = {
            x: terms.substitute(terms.substitute(x, was), stuck.origins)
            for v in was
            for x in properties(v, wider.goal, wider.plain, sampler.theory)
            if x != wider.goal
        }
        samples = sampler.meeting(list(terms.variables_in(context, *guesses.values())), context)
        true = [x for x, own in guesses.items() if {*samples.column(own)} - {NO_VALUE} == {True}]
        if true and _is_likely(sampler, given := [*wider.plain, *true], wider.goal):
            given = _least(sampler, given, wider.goal)
            owed = [guesses[x] for x in given if x not in wider.plain]
            yield _Wider(conjunction(given), wider.goal, was, owed)


def _unshifted(wider: _Wider) -> _Wider:
    """Write `f(n + 1)` as `f(n)` where `n` is only passed along, so that induction can vary it."""
    given = (
        x for call in terms.parts_in(wider.claim) if terms.is_function(call) for x in call.args
    )
    sums = [x for x in given if x.op == "+" and x.args[0].is_variable and x.args[1].value]
    if len(set(sums)) != 1 or (v := sums[0].args[0]).natural or wider.premise != terms.TRUE:
        return wider
    claim = terms.substitute(wider.claim, {sums[0]: v, v: sums[0]._replace(op="-")})
    return wider._replace(claim=claim, was=wider.was | {v: terms.substitute(sums[0], wider.was)})


def _is_a_count(term: Term) -> bool:
    is_a_power = term.op == symbol(prelude.power) and (term.args[0].value or 0) > 0
    return term.natural or term.op == "length" or is_a_power


def generalisations(stuck: Stuck, sampler: Sampler, *, whole: bool) -> Iterator[Generalisation]:
    """Yield stronger goals that pass tests. Only a `whole` goal has its constants opened."""
    ways = chain(
        _from_any_start(stuck, sampler) if whole else (),
        _with_properties(stuck, sampler, whole=whole),
        _of_common_parts(stuck, sampler),
    )
    seen = set[Goal]()
    for premise, claim, was, owed in map(_unshifted, ways):
        counts = [v for v in terms.variables_of(claim) if _is_a_count(was.get(v, v))]
        # An equation between lists is a hypothesis that has yet to be used, and no premise.
        is_rough = any(
            x.op == "=" and x.args[0].type.name == "tuple" for x in terms.conjuncts(premise)
        )
        if not is_rough and (found := confirmed(sampler, premise, claim, counts)):
            lemma, names = canonical(found.premise, found.conclusion)
            old = {v.op: was.get(v, v) for v in terms.variables_in(premise, claim)}
            values = {v: terms.substitute(old[x.op], stuck.origins) for v, x in names.items()}
            yield from [] if lemma in seen else [Generalisation(lemma, values, owed)]
            seen.add(lemma)


def without_selectors(stuck: Stuck) -> Stuck:
    """Put variables for parts such as `xs[0]`, which have no value if `xs` is empty."""
    new: Change = {}

    def opened(term: Term) -> Term:
        parts = terms.subterms(term)
        if term.args and all(isinstance(x.op, Field) or x.is_variable for x in parts):
            return new.setdefault(term, terms.variable("part", term.type, f"field{len(new)}"))
        is_whole = is_a_slice(term) and term.args[2].is_variable
        return term if is_whole else term.over(map(opened, term.args))

    goal, *given = map(opened, (stuck.goal, *stuck.plain))
    origins = {v: terms.substitute(x, stuck.origins) for x, v in new.items()}
    return Stuck(tuple(given), goal, {**stuck.origins, **origins})


def by_its_impossible_premise(stuck: Stuck, sampler: Sampler) -> Stuck:
    """If no sample meets what a case is given, make it the goal that one such claim is false."""
    variables = list(terms.variables_in(*stuck.plain))
    if not sampler.meeting(variables, conjunction(stuck.plain)).rows:
        for each in stuck.plain:
            others, opposite = [x for x in stuck.plain if x != each], terms.negation(each)
            if each.op == "not" and sampler.passes(for_all_values(conjunction(others), opposite)):
                return Stuck(tuple(others), opposite, stuck.origins)
    return stuck
