"""Prove that two ways to build a sequence agree, as *Folding the dragon* does.

Each side takes a step from one order to the next. First come lemmas on how each function in those
steps meets `++`. With them the two steps commute, so one side obeys the other's recurrence, and
then the two agree by plain induction.
"""

from collections.abc import Sequence

from laws._engine.logic import terms
from laws._engine.logic.matching import match
from laws._engine.logic.terms import TRUE, Term, equals
from laws._engine.reader.formulas import Goal

from ..cases import Found, Use, at_values, for_all_values, in_one_case
from ..efforts import Effort
from ..guessing.generalisations import with_constants_opened
from ..guessing.homomorphisms import aligned, fitted, homomorphisms, last_states
from ..search import Purpose, Search, Task
from ..theory.operations import plus
from .structural_induction import counting_plan

_METHOD = "two constructions"
_MOST_FUNCTIONS = 10


def _calls_under(search: Search, claim: Term) -> list[Term]:
    """Return a call of each function that a claim leads to, those that others call first."""
    calls: dict[object, Term] = {}
    parts = terms.parts_in(claim)
    for each in parts:
        if (
            recursion := search.theory.recursions.get(key := terms.signature(each))
        ) and key not in calls:
            calls[key] = each
            parts += terms.parts_in(recursion.at(recursion.definition.body, each))
    order = [*search.theory.recursions]
    return sorted(calls.values(), key=lambda x: order.index(terms.signature(x)))[:_MOST_FUNCTIONS]


def _learnt(search: Search, goal: Goal, purpose: Purpose, task: Task) -> bool:
    if goal not in search.proved and (found := search.prove(purpose, task)):
        search.keep(goal, found)
        search.learn([goal])
    return goal in search.proved


def _step(search: Search, side: Term, n: Term, xs: Term) -> Term | None:
    """Return a side at the next order, with `xs` for what it is at this one."""
    simplify = search.simplifier()
    now, later = simplify(side), simplify(terms.substitute(side, {n: plus(n, 1)}))

    def named(part: Term) -> Term:
        values: dict[Term, Term] = {}
        return xs if match(now, part, values, {}) and values.get(n) == n else part

    step = terms.rebuilt(later, named)
    is_its_own = set(terms.variables_of(step)) <= {n, xs} and xs in terms.variables_of(step)
    own = {x.op for x in terms.subterms(now) if n in x.args and terms.is_function(x)}
    return step if is_its_own and own.isdisjoint(x.op for x in terms.subterms(step)) else None


def _commute(search: Search, claim: Term, xs: Term) -> Goal | None:
    sampler, goal = search.shared.sampler, for_all_values(TRUE, claim)
    if not sampler.passes(goal):
        return None
    left, right = map(search.simplifier(), claim.args)
    pieces = [fitted(each, xs, sampler) for each in aligned(left, right, sampler)]
    # These come only now, since to simplify with them would have hidden the states to be fitted.
    for lemma in (x for call in _calls_under(search, claim) for x in last_states(call, sampler)):
        _learnt(search, lemma, Purpose.STRUCTURE, Task(lemma, xs.name))
    for lemma in filter(None, pieces):
        _learnt(
            search,
            lemma,
            Purpose.STRUCTURE,
            Task(lemma, xs.name if xs in lemma.variables else None),
        )
    task = Task(goal, plan=in_one_case(goal, []))
    is_proved = _learnt(search, goal, Purpose.CALCULATION, task) or _learnt(
        search, goal, Purpose.STRUCTURE, Task(goal, xs.name)
    )
    return goal if is_proved else None


def _share_a_recurrence(search: Search, sides: Sequence[Term], n: Term) -> bool:
    """Prove that the side which has no other variable takes the other's step too."""
    xs = terms.variable("xs", sides[0].type, "of a construction")
    other, plain = sorted(sides, key=lambda x: -len(terms.variables_of(x)))
    theirs, ours = (_step(search, x, n, xs) for x in (other, plain))
    if not (ours and theirs):
        return False

    def after(step: Term, first: Term) -> Term:
        return terms.substitute(step, {xs: first, n: plus(n, 1)})

    if not (commuting := _commute(search, equals(after(ours, theirs), after(theirs, ours)), xs)):
        return False
    goal = for_all_values(
        TRUE, equals(terms.substitute(ours, {xs: plain}), terms.substitute(theirs, {xs: plain}))
    )
    plan = counting_plan(goal, n, 1)
    use: Use = commuting, {xs: plain}
    step = plan.cases[-1]._replace(lemmas=[use], given=[at_values(*use), *plan.cases[-1].given])
    task = Task(goal, plan=plan._replace(cases=[*plan.cases[:-1], step]))
    return _learnt(search, goal, Purpose.CALCULATION, task)


def _agree(search: Search, goal: Goal, n: Term) -> Found | None:
    sampler = search.shared.sampler
    for lemma in (
        x for call in _calls_under(search, goal.conclusion) for x in homomorphisms(call, sampler)
    ):
        _learnt(
            search,
            lemma,
            Purpose.STRUCTURE,
            Task(lemma, "n" if lemma.variables[0].natural else "xs"),
        )
    # A word that is made of the last two has no single step, so the induction looks further back.
    depths = [1] if _share_a_recurrence(search, goal.conclusion.args, n) else [1, 2, 3]
    plans = (counting_plan(goal, n, each) for each in depths)
    return next(
        filter(None, (search.prove(Purpose.CALCULATION, Task(goal, plan=x)) for x in plans)), None
    )


def _widest(search: Search, goal: Goal) -> tuple[Goal, dict[Term, Term]]:
    """Return the goal with variables for its constants, if it holds so, and their values."""
    wider, was = with_constants_opened(goal.conclusion, search.theory)
    general = for_all_values(goal.premise, wider)
    return (general, was) if was and search.shared.sampler.passes(general) else (goal, {})


def two_constructions(search: Search, task: Task, effort: Effort) -> Found | None:
    goal = task.goal
    sides = goal.conclusion.args if goal.conclusion.op == "=" else ()
    shared = (
        v for v in task.variables if v.natural and all(v in terms.variables_of(x) for x in sides)
    )
    if not (sides and sides[0].type.name == "tuple" and (n := next(shared, None))):
        return None
    if not (_calls_under(search, goal.conclusion) and search.ways.allows(_METHOD, effort)):
        return None
    general, was = _widest(search, goal)
    found = _agree(search, general, n)
    if found and was:
        search.keep(general, found)
        search.learn([general])
        plan = in_one_case(goal, [at_values(general, was)], lemmas=[(general, was)])
        found = search.prove(Purpose.CALCULATION, Task(goal, plan=plan))
    if found:
        search.ways.take(_METHOD, effort)
    return found and found._replace(plan=found.plan._replace(method=f"induction on {n.name}"))
