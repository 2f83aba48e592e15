"""Prove that a formula gives the item at each index of a list that grows with a number.

The list of the formula's values is shown to take the construction's step. If that step replaces
each item, this goes *by parity*: item `i` gives items `2i` and `2i + 1`. If it copies the list, it
goes *by halves*: each later item is given by an earlier one.
"""

from laws._engine.kernel.certificate import Hypothesis
from laws._engine.logic import terms
from laws._engine.logic.terms import INT, TRUE, Term, arithmetic, equals, number, substitute
from laws._engine.reader import prelude
from laws._engine.reader.formulas import Goal

from ..cases import Case, Found, Plan, Use, at_values, for_all_values, in_one_case, law_at
from ..efforts import Effort
from ..guessing.closed_forms import (
    INDEX,
    ClosedForm,
    Stretch,
    claims_by_halves,
    closed_forms,
    listing,
    size_of,
    stretches,
)
from ..guessing.generalisations import with_constants_opened
from ..guessing.recurrences import letters_among, recurrence_of
from ..guessing.samples import Samples
from ..lemmas.built_in import agreed, power_is_positive
from ..search import Purpose, Search, Task
from ..simplification.normal_forms import settled
from ..theory.operations import called, needed_by, plus
from .constructions import learn_homomorphisms
from .inner_lemmas import calls_under, learnt
from .structural_induction import counting_plan, with_lemmas_in_its_step

_INDICES = range(1, 65)  # The formula is tried at these, to see if it has only a few values.


def _learn_its_values(search: Search, form: ClosedForm) -> None:
    """Prove that each function in the formula gives only a few letters, if it seems to."""
    for call in calls_under(form.item, search.theory):
        recursion = search.theory.recursions[terms.signature(call)]
        own = recursion.definition.call
        if len(own.args) == 1 and own.args[0].type == INT:
            values = Samples(search.shared.sampler, own.args, [[i] for i in _INDICES]).column(own)
            letters = letters_among(values, own.type)
            claim = terms.disjunction(equals(own, x) for x in letters)
            goal = Goal(own.args, recursion.domain, claim)
            if len(letters) < 5 and letters and search.shared.sampler.passes(goal):
                learnt(search, Purpose.GUESS, Task(goal))


def _by_parity(search: Search, claim: Term, power: Term) -> Use | None:
    """Prove that the step holds of any length, and not just of a power."""
    m = terms.variable("m", INT, "of a closed form", natural=True)
    for least in (0, 1):
        general = substitute(claim, {power: plus(m, least)})
        goal = for_all_values(TRUE, terms.rebuilt(general, settled))
        task = Task(goal, plan=counting_plan(goal, m, 1))
        if search.shared.sampler.passes(goal) and learnt(search, Purpose.ITEM_BY_ITEM, task):
            return goal, {m: plus(power, -least)}
    return None


def _by_the_last_digit(goal: Goal, n: Term, base: int) -> Plan:
    """Plan an induction that drops the last digit of the index, as a formula's recursion does."""
    plan, rest = counting_plan(goal, n, 2), INDEX.marked("rest")
    *bases, step = plan.cases
    values = {n: terms.succ(n), INDEX: rest}
    witnesses = {**step.witnesses, rest: arithmetic("div", INDEX, number(base))}
    for digit in range(base):
        patterns = {**step.patterns, INDEX: plus(arithmetic("*", number(base), rest), digit)}
        premise, claim = (substitute(x, patterns) for x in (goal.premise, goal.conclusion))
        given = [premise, substitute(goal.claim, values)]
        calls = [x for x in terms.parts_in(claim) if rest in terms.variables_of(x)]
        assumed = [Hypothesis(values)]
        bases.append(Case(given, claim, step.label, patterns, witnesses, assumed, opening=calls))
    return plan._replace(cases=bases)


def _by_halves(
    search: Search, form: ClosedForm, claim: Term, listed: Term, base: int
) -> Use | None:
    item, n = substitute(form.item, {INDEX: arithmetic("+", form.start, INDEX)}), form.n
    known = {listed: Stretch(arithmetic("-", *listed.args[1::-1]), item)}
    if not (parts := stretches(claim.args[0], known, search.theory)):
        return None
    lemmas, differing = list[Use](), arithmetic("+", form.start, called(agreed, *claim.args))
    for where, same in claims_by_halves(form, parts):
        lemma = Goal((n, INDEX), where, same)
        plan = _by_the_last_digit(lemma, n, base)
        if not learnt(search, Purpose.ITEM_BY_ITEM, Task(lemma, plan=plan)):
            return None
        lemmas.append((lemma, {INDEX: differing}))
    goal = for_all_values(TRUE, claim)
    plan = in_one_case(goal, [at_values(*each) for each in lemmas], lemmas=lemmas)
    return (goal, {}) if learnt(search, Purpose.BY_INDEX, Task(goal, plan=plan)) else None


def _listed(search: Search, form: ClosedForm) -> Use | None:
    """Prove that a list is that of its formula's values."""
    sampler, n = search.shared.sampler, form.n
    if not (found := size_of(form, sampler)):
        return None
    stop, base = terms.rebuilt(arithmetic("+", form.start, found[0]), settled), found[1]
    listed, definition = listing(form, stop)
    search.library.define([*needed_by(stop, form.item), definition])
    if not sampler.passes(goal := for_all_values(TRUE, equals(form.built, listed))):
        return None
    opened, was = with_constants_opened(form.built, search.theory)
    general = for_all_values(TRUE, equals(opened, listed))
    goal, was = (general, was) if sampler.passes(general) else (goal, {})
    learn_homomorphisms(search, form.built)
    _learn_its_values(search, form)
    recurrence = recurrence_of(goal.conclusion.args[0], n, simplify := search.simplifier())
    if not recurrence or len(recurrence.lists) > 1:
        return None
    later = listed.over(simplify(substitute(x, {n: plus(n, 1)})) for x in listed.args)
    claim = equals(
        substitute(recurrence.steps[recurrence.first], {recurrence.first: listed}), later
    )
    power = called(prelude.power, number(base), n)
    if not (
        step := _by_parity(search, claim, power) or _by_halves(search, form, claim, listed, base)
    ):
        return None
    plan = with_lemmas_in_its_step(
        counting_plan(goal, n, 1), [step, law_at(power_is_positive, number(base), n)]
    )
    return (goal, was) if learnt(search, Purpose.CALCULATION, Task(goal, plan=plan)) else None


def closed_form(search: Search, task: Task, effort: Effort) -> Found | None:
    for form in closed_forms(task.goal.conclusion, search.theory):
        if lemma := _listed(search, form):
            plan = in_one_case(task.goal, [at_values(*lemma)], lemmas=[lemma])
            named = plan._replace(method=f"induction on {form.n.name}")
            return search.prove(Purpose.BY_INDEX, Task(task.goal, plan=named))
    return None
