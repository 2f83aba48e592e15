"""Split a list or a natural by how it is built, and assume the goal of what is smaller."""

from collections.abc import Iterator, Sequence
from itertools import islice

from laws._engine.kernel.certificate import Hypothesis, Values
from laws._engine.logic import terms
from laws._engine.logic.terms import Term
from laws._engine.reader import prelude
from laws._engine.reader.formulas import Goal

from ..cases import Case, Found, Plan, Use, at_values, in_one_case, law_at
from ..efforts import Effort
from ..instantiation.triggers import bindable
from ..lemmas.built_in import front_then_last, one_more_at_the_end
from ..search import Search, Task
from ..theory.operations import called, first_of, plus, rest_of


def _case(goal: Goal, v: Term, label: str, value: Term, witnesses: Values, *lesser: Term) -> Case:
    """Return the goal at `value`, assuming it at each lesser value for all the other variables."""
    others = [each for each in goal.variables if each != v]
    given, hypotheses = [terms.substitute(goal.premise, {v: value})], []
    for each in lesser:
        assumed = terms.substitute(goal.claim, {v: each})
        general = bindable(others, assumed)
        given += [assumed, terms.forall(general, assumed)]
        hypotheses += [Hypothesis({v: each}), Hypothesis({v: each}, general)]
    conclusion = terms.substitute(goal.conclusion, {v: value})
    return Case(given, conclusion, f"{v.name} := {label}", {v: value}, witnesses, hypotheses)


def _element(name: str, goal: Goal, xs: Term) -> Term:
    """Return a variable for an element. The goal has none like it, even after an earlier split."""
    return terms.variable(name, xs.type.args[0], f"of {xs.op} {name} {len(goal.variables)}")


def _empty(goal: Goal, xs: Term) -> Case:
    return _case(goal, xs, "[]", terms.nil(xs.type.args[0]), {})


def _lists(task: Task) -> list[Term]:
    return [v for v in task.variables if v.type.name == "tuple"]


def structural_plan(goal: Goal, v: Term) -> Plan:
    if v.natural:
        return counting_plan(goal, v, 1)
    x, base = _element("x", goal, v), _empty(goal, v)
    step = _case(goal, v, f"x : {v.name}", terms.cons(x, v), {x: first_of(v), v: rest_of(v)}, v)
    return Plan(f"induction on {v.name}", goal, [base, step], (v,), v)


def counting_plan(goal: Goal, n: Term, depth: int) -> Plan:
    """Take the first few naturals one by one, and then assume the goal of so many before."""
    later = [n]
    for _ in range(depth):
        later.append(terms.succ(later[-1]))
    bases = [_case(goal, n, str(k), terms.number(k), {}) for k in range(depth)]
    step = _case(goal, n, f"{depth} + {n.name}", later[-1], {n: plus(n, -depth)}, *later[:-1])
    return Plan(f"induction on {n.name}", goal, [*bases, step], (n,), n)


def with_lemmas_in_its_step(plan: Plan, lemmas: Sequence[Use]) -> Plan:
    *bases, step = plan.cases
    given = [*(at_values(*each) for each in lemmas), *step.given]
    return plan._replace(cases=[*bases, step._replace(lemmas=lemmas, given=given)])


def structural_plans(task: Task) -> list[Plan]:
    return [structural_plan(task.goal, v) for v in task.variables if v.natural or v in _lists(task)]


def _in_twos(goal: Goal, xs: Term) -> Plan:
    x0, x1 = _element("x0", goal, xs), _element("x", goal, xs)
    single, longer = terms.cons(x0, terms.nil(x0.type)), terms.cons(x1, xs)
    parts = {x0: first_of(xs), x1: first_of(rest_of(xs)), xs: rest_of(rest_of(xs))}
    cases = [
        _empty(goal, xs),
        _case(goal, xs, "[x]", single, {x0: first_of(xs)}),
        _case(goal, xs, f"x0 : x1 : {xs.name}", terms.cons(x0, longer), parts, xs, longer),
    ]
    return Plan(f"induction on {xs.name}, two at a time", goal, cases, (xs,))


def from_the_right(goal: Goal, xs: Term) -> Plan:
    x = _element("x0", goal, xs)
    parts = {xs: called(prelude.front, xs), x: called(prelude.last, xs)}
    longer = terms.append(xs, terms.cons(x, terms.nil(x.type)))
    step = _case(goal, xs, f"{xs.name} ++ [x]", longer, parts, xs)
    ends = [law_at(front_then_last, xs), law_at(one_more_at_the_end, xs, x)]
    cases = [_empty(goal, xs), step._replace(lemmas=ends)]
    return Plan(f"induction on {xs.name}, from the right", goal, cases, (xs,), coverage=ends)


def _on_both(task: Task) -> Iterator[Plan]:
    for claim in terms.parts_in(task.goal.conclusion):
        if claim.op == "=" and len({*claim.args} & {*_lists(task)}) == 2:
            xs, ys = claim.args
            tails = Hypothesis({xs: rest_of(xs), ys: rest_of(ys)})
            plan = in_one_case(task.goal, [], (xs,), tails)
            yield plan._replace(method=f"induction on {xs.name} together with {ys.name}")


def structural_induction(search: Search, task: Task, effort: Effort) -> Found | None:
    return search.follow(structural_plans(task), effort)


def two_step_induction(search: Search, task: Task, effort: Effort) -> Found | None:
    return search.follow((_in_twos(task.goal, xs) for xs in _lists(task)[:1]), effort)


def right_induction(search: Search, task: Task, effort: Effort) -> Found | None:
    return search.follow((from_the_right(task.goal, xs) for xs in _lists(task)[:1]), effort)


def double_induction(search: Search, task: Task, effort: Effort) -> Found | None:
    """Go down two lists at once, if the goal compares them."""
    return search.follow(islice(_on_both(task), 1), effort)
