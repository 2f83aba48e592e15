"""The ways to split a goal into cases. Each says how the kernel can check it."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from itertools import islice, product
from math import prod
from types import MappingProxyType
from typing import NamedTuple

from laws._engine.kernel.certificate import Hypothesis, Measure, Values
from laws._engine.kernel.formulas import recursive_calls, smaller
from laws._engine.language.subject import subject
from laws._engine.logic import terms
from laws._engine.logic.datatypes import few_values
from laws._engine.logic.definitions import finishes
from laws._engine.logic.symbols import TUPLE, Finishes, Op
from laws._engine.logic.terms import INT, Term, Type
from laws._engine.reader import prelude
from laws._engine.reader.formulas import Goal

from . import facts, operations
from .termination import Recursion

Recursions = Mapping[tuple[Op, Type], Recursion]
Change = dict[Term, Term]
_MOST_CASES = 16
FROM_THE_RIGHT, IN_TWOS, ON_BOTH = "from the right", "two at a time", "together with"


class Case(NamedTuple):
    label: str
    given: list[Term]
    goal: Term
    # The rest is for the certificate, and says where `given` comes from.
    patterns: Values = MappingProxyType({})
    witnesses: Values = MappingProxyType({})
    hypotheses: Sequence[Hypothesis] = ()
    lemmas: Sequence[tuple[Hashable, Values]] = ()  # laws or proved goals, each at some values
    outline: "Outline | None" = None


class Outline(NamedTuple):
    """A plainer form of a case, by which to see where it is stuck."""

    given: tuple[Term, ...]
    goal: Term
    origins: Change  # of its new variables


class Plan(NamedTuple):
    method: str
    goal: Goal
    cases: list[Case]
    measure: Measure = ()
    variable: Term | None = None  # unless the plan is an unusual one, that of its induction
    along: bool = False  # whether it follows a function's own recursion


def without_induction(goal: Goal) -> Plan:
    return Plan("rewriting", goal, [Case("", [goal.premise], goal.conclusion)])


def _case(
    goal: Goal, variable: Term, label: str, value: Term, witnesses: Values, *lesser: Term
) -> Case:
    """Return the goal at `value`, assuming it at each lesser value for all the other variables."""
    others = [each for each in goal.variables if each != variable]
    given, hypotheses = [terms.substitute(goal.premise, {variable: value})], []
    for each in lesser:
        assumed = terms.substitute(goal.claim, {variable: each})
        general = facts.bindable(others, assumed)
        given += [assumed, terms.forall(general, assumed)]
        hypotheses += [Hypothesis({variable: each}), Hypothesis({variable: each}, general)]
    conclusion = terms.substitute(goal.conclusion, {variable: value})
    return Case(
        f"{variable.name} := {label}", given, conclusion, {variable: value}, witnesses, hypotheses
    )


def _by_constructors(goal: Goal, v: Term) -> Iterator[Plan]:
    method = f"induction on {v.name}"
    if v.natural:
        before = {v: terms.arithmetic("-", v, terms.ONE)}
        cases = [
            _case(goal, v, "0", terms.ZERO, {}),
            _case(goal, v, f"1 + {v.name}", terms.succ(v), before, v),
        ]
        yield Plan(method, goal, cases, (v,), v)
    if v.type.name != "tuple":
        return
    element, serial = v.type.args[0], f"of {v.op} {terms.size(goal.claim)}"
    x0, x1 = (terms.variable(name, element, serial) for name in ("x0", "x"))
    if {x0, x1} & set(goal.variables):
        return
    first, rest = terms.field("cons", 0, v, element), terms.field("cons", 1, v, v.type)
    second, after = terms.field("cons", 0, rest, element), terms.field("cons", 1, rest, v.type)
    single, longer = terms.cons(x0, terms.nil(element)), terms.cons(x1, v)
    empty = _case(goal, v, "[]", terms.nil(element), {})
    by_one = _case(goal, v, f"x : {v.name}", longer, {x1: first, v: rest}, v)
    yield Plan(method, goal, [empty, by_one], (v,), v)
    alone = _case(goal, v, "[x]", single, {x0: first})
    two = {x0: first, x1: second, v: after}
    by_two = _case(goal, v, f"x0 : x1 : {v.name}", terms.cons(x0, longer), two, v, longer)
    yield Plan(f"{method}, {IN_TWOS}", goal, [empty, alone, by_two], (v,))
    front, last = (operations.called(each, v) for each in (prelude.front, prelude.last))
    at_end = _case(goal, v, f"{v.name} ++ [x]", terms.append(v, single), {v: front, x0: last}, v)
    yield Plan(f"{method}, {FROM_THE_RIGHT}", goal, [empty, at_end], (v,))


def _on_two_lists(goal: Goal) -> Iterator[Plan]:
    """Yield an induction on both of two lists that a goal compares."""
    compared = (x.args for x in terms.subterms(goal.conclusion) if x.op == "=")
    for pair in dict.fromkeys(x for x in compared if {*x} <= {*goal.variables} and x[0] != x[1]):
        found = [next(islice(_by_constructors(goal, v), 1), None) for v in pair]
        if pair[0].type.name != "tuple" or not (found[0] and found[1]):
            continue
        cases = []
        for one, other in product(found[0].cases, found[1].cases):
            patterns = {**one.patterns, **other.patterns}
            premise, claim = (
                terms.substitute(x, patterns) for x in (goal.premise, goal.conclusion)
            )
            case = Case(f"{one.label}, {other.label}", [premise], claim, patterns)
            cases.append(case._replace(witnesses={**one.witnesses, **other.witnesses}))
        same = Hypothesis({v: v for v in pair})
        cases[-1] = cases[-1]._replace(given=[*cases[-1].given, goal.claim], hypotheses=[same])
        yield Plan(f"induction on {pair[0].name} {ON_BOTH} {pair[1].name}", goal, cases, pair[:1])


def _by_elements(goal: Goal) -> Iterator[Plan]:
    """Yield plans that show two streams equal by induction on the position of an element."""
    if goal.conclusion.op == "=" and goal.conclusion.args[0].type.name == "Stream":
        position = terms.variable("position", INT, "in a stream", natural=True)
        sides = (terms.element_at(side, position) for side in goal.conclusion.args)
        pointwise = Goal((*goal.variables, position), goal.premise, terms.equals(*sides))
        yield from (plan._replace(variable=None) for plan in _by_constructors(pointwise, position))


def _changes(goal: Goal, recursions: Recursions) -> Iterator[tuple[Measure, Change, str]]:
    """Yield what each recursive call does to the variables that its function is applied to."""
    free = set(goal.variables)
    for call in dict.fromkeys(terms.subterms(goal.claim)):
        recursion = recursions.get(terms.signature(call))
        if recursion is None and isinstance(call.op, Finishes):
            fitting = (
                r
                for r in recursions.values()
                if terms.signature(finishes(r.definition.call)) == terms.signature(call)
            )
            recursion = next(fitting, None)
        if recursion is None or not free.issuperset(terms.variables_of(call)):
            continue
        measure = tuple(recursion.at(each, call) for each in recursion.measure)
        for inner, _ in recursive_calls(recursion.definition):
            pairs = zip(call.args, inner.args, strict=True)
            change = {
                v: recursion.at(new, call) for v, new in reversed(list(pairs)) if v.is_variable
            }
            yield (
                measure,
                {v: new for v, new in change.items() if new != v},
                recursion.definition.name,
            )


def _outline(goal: Goal, recursions: Recursions, measure: Measure) -> Outline | None:
    """Unfold a call that splits its list by some other rule than the list's own constructors.

    Rewriting cannot tell that the parts are shorter, so here the hypotheses take it for granted.
    """
    for call in terms.subterms(goal.conclusion):
        recursion = recursions.get(terms.signature(call))
        if not recursion or measure != tuple(recursion.at(x, call) for x in recursion.measure):
            continue
        given, is_odd, results = [goal.premise], False, Change()
        for inner, condition in recursive_calls(recursion.definition):
            pairs = zip(call.args, inner.args, strict=True)
            change = {v: recursion.at(new, call) for v, new in pairs if v.is_variable}
            results[recursion.at(inner, call)] = terms.variable(
                f"{recursion.definition.name}.result", call.type, f"of a part {len(results)}"
            )
            is_odd |= any(
                v.type.name == "tuple"
                and any(map(terms.is_function, terms.subterms(change.get(v, v))))
                for v in measure
            )
            given.append(
                terms.implies(recursion.at(condition, call), terms.instance(goal.claim, change))
            )
        if is_odd:
            body = recursion.at(recursion.definition.body, call)
            parts = (*given, terms.substitute(goal.conclusion, {call: body}))
            *given, claim = (terms.substitute(each, results) for each in parts)
            return Outline(tuple(given), claim, {v: old for old, v in results.items()})
    return None


def _by_recursion(goal: Goal, recursions: Recursions) -> Iterator[Plan]:
    """Yield plans that assume the goal at the values which a function's own calls lead to.

    That the measure is smaller there is part of each hypothesis, so a poor choice of values can
    do no harm.
    """
    found = list(_changes(goal, recursions))
    changes = [change for _, change, _ in found]
    for first in list(changes):
        for second in changes[: len(found)]:
            shared = first.keys() & second.keys()
            if (
                shared
                and all(first[v] == second[v] for v in shared)
                and first | second not in changes
            ):
                changes.append(first | second)
    for measure, name in {measure: name for measure, _, name in found}.items():
        measured = [v for each in measure for v in terms.variables_of(each)]
        if any(each.type != INT and not each.is_variable for each in measure):
            continue
        given, hypotheses, moving = [goal.premise], [], None
        for change in (each for each in changes if not each.keys().isdisjoint(measured)):
            less = smaller(tuple(terms.substitute(each, change) for each in measure), measure)
            given.append(terms.implies(less, terms.instance(goal.claim, change)))
            # For all values of the others, each under a name that the new values cannot mention.
            others = {v: v.marked(".any") for v in goal.variables if v not in measured}
            step = {v: new for v, new in change.items() if v in measured}
            bound = facts.bindable(list(others.values()), terms.instance(goal.claim, step | others))
            step |= {v: new for v, new in others.items() if new in bound}
            given.append(terms.implies(less, terms.forall(bound, terms.instance(goal.claim, step))))
            hypotheses += [Hypothesis(change), Hypothesis(step, bound)]
            moving = moving or next(iter(step))
        if moving:
            label = f"{moving.name}, along {name}"
            case = Case(label, list(dict.fromkeys(given)), goal.conclusion, hypotheses=hypotheses)
            case = case._replace(outline=_outline(goal, recursions, measure))
            yield Plan(f"induction on {label}", goal, [case], measure, moving, along=True)


def _narrowed(case: Case, values: Change) -> Case:
    """Return the case with values put for some of its variables."""

    def at(term: Term) -> Term:
        return terms.rebuilt(terms.substitute(term, values), terms.taken_apart)

    def after(first: Values, bound: Sequence[Term] = ()) -> Change:
        free = {v: x for v, x in values.items() if v not in bound}
        return free | {v: terms.substitute(x, free) for v, x in first.items()}

    witnesses = {v: x for v, x in case.witnesses.items() if v not in values}
    for v, pair in values.items():
        whole = case.witnesses.get(v, v)
        witnesses |= {x: terms.field("tuple", n, whole, x.type) for n, x in enumerate(pair.args)}
    # A variable that a pattern brought in is not one of the goal's, so it needs no pattern.
    patterns = {
        v: x
        for v, x in after(case.patterns).items()
        if v in case.patterns or v not in case.witnesses
    }
    return Case(
        case.label,
        [*map(at, case.given)],
        at(case.goal),
        patterns,
        witnesses,
        [Hypothesis(after(x.values, x.general), x.general) for x in case.hypotheses],
        [(lemma, after(given)) for lemma, given in case.lemmas],
    )


def by_values(case: Case) -> list[Case]:
    """Split a case by the values of its turns, bools and the like, and write its pairs as pairs."""
    options: dict[Term, list[Term]] = {}
    for v in terms.variables_of(Term("all", (case.goal, *case.given), terms.BOOL)):
        if v.type.name == "fixed":
            parts = (
                v.marked(f".place {n}")._replace(type=kind) for n, kind in enumerate(v.type.args)
            )
            options[v] = [Term(TUPLE, tuple(parts), v.type)]
        elif (values := few_values(v.type)) and prod(
            map(len, (values, *options.values()))
        ) <= _MOST_CASES:
            options[v] = values

    chosen = (dict(zip(options, each, strict=True)) for each in product(*options.values()))
    return [_narrowed(case, values) for values in chosen]


def plans(
    goal: Goal, recursions: Recursions, induct: str | None, *, search: bool
) -> Iterator[Plan]:
    """Yield inductions on `induct`, or else no induction and, with `search`, every other."""
    if induct is None:
        yield without_induction(goal)
        yield from _by_elements(goal)
    chosen = [v for v in goal.variables if v.name == induct or (search and induct is None)]
    yield from (plan for plan in _by_recursion(goal, recursions) if plan.variable in chosen)
    structural = [plan for variable in chosen for plan in _by_constructors(goal, variable)]
    yield from sorted(structural, key=lambda plan: plan.variable is None)
    yield from _on_two_lists(goal) if search and induct is None else ()


def usual_plans(candidates: Sequence[Plan]) -> list[Plan]:
    return [
        plan
        for plan in candidates
        if plan.variable or not plan.cases[0].label or "position" in plan.method
    ]


def promising_plans(goal: Goal, candidates: Sequence[Plan]) -> list[Plan]:
    """Return the plan without induction, and one for each variable that a function goes down."""
    calls = [x for x in terms.subterms(goal.claim) if terms.is_function(x)]
    first: dict[Term | None, Plan] = {}
    for plan in usual_plans(candidates):
        v = plan.variable
        if plan.along and any(
            v in terms.variables_of(x)
            for x in calls
            if x.op in subject().functions and x.op != "length"
        ):
            continue  # the model's clauses need the patterns `1 + n` and `x : xs`
        if (
            v is None
            or plan.along
            or v.natural
            or any(
                v in (x.args[:1] if x.op == "append" else x.args) and isinstance(x.op, str)
                for x in calls
            )
        ):
            first.setdefault(v, plan)
    return list(first.values())[:4] or list(candidates[:1])


def without_quantified_hypotheses(plan: Plan) -> Plan:
    """Keep only the hypotheses at given values. The others may have no end of instances."""
    cases = [
        each._replace(
            given=[*filter(terms.is_ground, each.given)],
            hypotheses=[x for x in each.hypotheses if not x.general],
        )
        for each in plan.cases
    ]
    return plan._replace(cases=cases)
