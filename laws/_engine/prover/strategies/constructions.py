"""Prove that two ways to build a sequence agree, as *Folding the dragon* does.

Each side takes a step from one order to the next. First come lemmas on how each function in those
steps meets `++`. With them the two steps commute, so one side obeys the other's recurrence, and
then the two agree by plain induction.
"""

from collections.abc import Sequence
from itertools import chain, permutations

from laws._engine.logic import terms
from laws._engine.logic.terms import TRUE, Term, conjunction, equals, substitute
from laws._engine.reader.formulas import Goal

from ..cases import Found, Use, at_values, for_all_values, in_one_case
from ..efforts import Effort
from ..guessing.generalisations import tied, with_constants_opened
from ..guessing.homomorphisms import aligned, fitted, homomorphisms, last_states
from ..guessing.recurrences import Recurrence, recurrence_of, shared_properties, symmetries
from ..search import Purpose, Search, Task
from ..simplification.joins import pieces
from ..theory.operations import plus
from .inner_lemmas import calls_under, learnt
from .structural_induction import counting_plan, with_lemmas_in_its_step

_METHOD = "two constructions"


def learn_homomorphisms(search: Search, claim: Term) -> None:
    for call in calls_under(claim, search.theory):
        for lemma in homomorphisms(call, search.shared.sampler):
            counts = lemma.variables[0].natural
            learnt(search, Purpose.STRUCTURE, Task(lemma, "n" if counts else "xs"))


def steps_commute(search: Search, goal: Goal, lists: Sequence[Term]) -> bool:
    """Prove that two steps commute, piece by piece."""
    sampler, claim = search.shared.sampler, goal.conclusion
    left, right = map(search.simplifier(), claim.args)
    parts = [
        fitted(each, xs, sampler, goal.premise)
        for each in aligned(left, right, goal.premise, sampler)
        for xs in [next((v for v in lists if v in terms.variables_of(each)), lists[0])]
    ]
    # These come only now, since to simplify with them would have hidden the states to be fitted.
    last = [x for call in calls_under(claim, search.theory) for x in last_states(call, sampler)]
    for lemma in (*last, *filter(None, parts)):
        down = next(
            (v.name for v in lemma.variables if v.type.name == "tuple" and v.name != "state"), None
        )
        learnt(search, Purpose.STRUCTURE if down else Purpose.PROPERTY, Task(lemma, down))
    task = Task(goal, plan=in_one_case(goal, []))
    return (
        learnt(search, Purpose.CALCULATION, task)
        or learnt(search, Purpose.STRUCTURE, Task(goal, lists[0].name))
        or learnt(search, Purpose.BY_INDEX, task)
    )


def _from_order(search: Search, claim: Term, n: Term) -> tuple[Goal, int] | None:
    """Return a claim from the first order at which it holds, and that order. It is 0 or 1."""
    goals = ((for_all_values(TRUE, substitute(claim, {n: plus(n, k)})), k) for k in (0, 1))
    return next((x for x in goals if search.shared.sampler.passes(x[0])), None)


def _obeys(search: Search, ours: Recurrence, theirs: Recurrence, n: Term) -> int | None:
    """Prove that some lists take another construction's step too, and return from which order."""
    later, step = {n: plus(n, 1)}, theirs.steps[theirs.first]
    stepped = {v: substitute(step, {theirs.first: v}) for v in ours.lists}
    obeyed = conjunction(equals(ours.steps[v], stepped[v]) for v in ours.lists)
    if not (found := _from_order(search, substitute(obeyed, ours.lists), n)):
        return None
    (goal, first), sampler = found, search.shared.sampler
    claims = [
        equals(
            substitute(x, stepped | later), substitute(substitute(step, later), {theirs.first: x})
        )
        for x in ours.steps.values()
    ]
    for premise, definitions in chain([(TRUE, [])], shared_properties(ours, n, sampler)):
        search.library.define(definitions)
        commuting = [for_all_values(premise, each) for each in claims]
        kept = all(map(sampler.passes, commuting)) and _from_order(
            search, substitute(premise, ours.lists), n
        )
        if not kept or (premise != TRUE and not learnt(search, Purpose.PROPERTY, Task(kept[0]))):
            continue
        # The step of the induction needs the property, so the orders before that are base cases.
        order = max(first, kept[1])
        values = {v: substitute(x, {n: plus(n, order)}) for v, x in (ours.lists | {n: n}).items()}
        uses: list[Use] = [(each, values) for each in commuting]
        uses += [(kept[0], {n: plus(n, order - kept[1])})] if premise != TRUE else []
        plan = with_lemmas_in_its_step(counting_plan(goal, n, 1 + order - first), uses)
        do_commute = all(steps_commute(search, each, [*ours.lists]) for each in commuting)
        is_proved = do_commute and learnt(search, Purpose.CALCULATION, Task(goal, plan=plan))
        return first if is_proved else None
    return None


def _learn_symmetries(search: Search, ours: Recurrence, theirs: Recurrence, n: Term) -> None:
    """Prove what each changed copy in the other side's step makes of some lists."""
    xs = theirs.first
    for changed in dict.fromkeys(pieces(theirs.steps[xs])):
        is_a_copy = changed != xs and set(terms.variables_of(changed)) == {xs}
        if is_a_copy and (goal := symmetries(ours, changed, xs, search.shared.sampler)):
            learnt(search, Purpose.CALCULATION, Task(goal, plan=counting_plan(goal, n, 1)))


def _by_some_depth(search: Search, goal: Goal, n: Term, depths: Sequence[int]) -> Found | None:
    tasks = (Task(goal, plan=counting_plan(goal, n, each)) for each in depths)
    return next(filter(None, (search.prove(Purpose.CALCULATION, x) for x in tasks)), None)


def _share_a_recurrence(search: Search, sides: Sequence[Term], n: Term) -> int | None:
    """Prove that one side takes the other's step too, and return from which order it does."""
    # A side with other variables has to set the step, as that does not depend on them.
    ordered = sorted(sides, key=lambda x: -len(terms.variables_of(x)))
    both = [(each, recurrence_of(each, n, search.simplifier())) for each in ordered]
    for (_, theirs), (side, ours) in permutations(both):
        if not theirs or len(theirs.lists) > 1:
            continue
        if ours:
            first = _obeys(search, ours, theirs, n)
            if first is None and len(ours.lists) > 1:
                _learn_symmetries(search, ours, theirs, n)
            return first
        # A word that is made of the last two has no single step, so the induction looks back.
        stepped = substitute(theirs.steps[theirs.first], {theirs.first: side})
        goal = for_all_values(TRUE, equals(stepped, substitute(side, {n: plus(n, 1)})))
        if found := search.shared.sampler.passes(goal) and _by_some_depth(search, goal, n, (2, 3)):
            search.keep(goal, found)
            search.learn([goal])
            return 0
    return None


def _agree(search: Search, goal: Goal, n: Term) -> Found | None:
    learn_homomorphisms(search, goal.conclusion)
    first = _share_a_recurrence(search, goal.conclusion.args, n)
    return _by_some_depth(search, goal, n, (1, 2) if first is None else [1 + first])


def _widest(search: Search, goal: Goal) -> tuple[Goal, dict[Term, Term]]:
    """Return the goal with variables for its constants, if it holds so, and their values."""
    wider, was = with_constants_opened(goal.conclusion, search.theory)
    for claim in (wider, tied(wider, was)) if was else ():
        if search.shared.sampler.passes(general := for_all_values(goal.premise, claim)):
            return general, was
    return goal, {}


def two_constructions(search: Search, task: Task, effort: Effort) -> Found | None:
    goal = task.goal
    sides = goal.conclusion.args if goal.conclusion.op == "=" else ()
    shared = (
        v for v in task.variables if v.natural and all(v in terms.variables_of(x) for x in sides)
    )
    if not (sides and sides[0].type.name == "tuple" and (n := next(shared, None))):
        return None
    if not (calls_under(goal.conclusion, search.theory) and search.methods.allows(_METHOD, effort)):
        return None
    general, was = _widest(search, goal)
    found = _agree(search, general, n)
    if found and was:
        search.keep(general, found)
        search.learn([general])
        plan = in_one_case(goal, [at_values(general, was)], lemmas=[(general, was)])
        found = search.prove(Purpose.CALCULATION, Task(goal, plan=plan))
    if found:
        search.methods.take(_METHOD, effort)
    return found and found._replace(plan=found.plan._replace(method=f"induction on {n.name}"))
