"""Put a function of a list for each loop over its indices, and prove the goal in that form.

A function that has such a loop inside gets a twin, which calls the new function in its place.
"""

from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from laws._engine.kernel.certificate import Hypothesis
from laws._engine.kernel.formulas import recursive_calls
from laws._engine.logic import terms
from laws._engine.logic.terms import TRUE, Term, Unsupported, equals
from laws._engine.reader.formulas import Goal

from ..cases import Change, Found, Use, at_values, for_all_values, in_one_case
from ..efforts import Effort
from ..loops.index_loops import Restatement, counts_up, over_a_range, upwards
from ..loops.normal_form import ITSELF, defined
from ..search import Purpose, Search, Task
from ..theory.operations import needed_by
from ..theory.termination import Recursion
from .congruence import by_way_of


class _ProvedEquation(NamedTuple):
    goal: Goal  # This goal is proved.
    value: Term


def _with_variables(expression: Term, calls: list[Term]) -> tuple[Term, list[Term], Change]:
    """Put variables for what some calls are given, but for constants and the lists' lengths."""
    given = [x for call in calls for x in call.args if terms.variables_of(x)]
    lists = [x for x in given if x.type.name == "tuple"]
    new: Change = {}
    for each in dict.fromkeys([*lists, *given]):
        if not set(new.values()).issuperset(terms.variables_of(terms.substitute(each, new))):
            name = "xs" if each in lists else "c"
            new[each] = terms.variable(name, each.type, f"restated {len(new)}")
        elif each in lists:
            new[each] = terms.variable("xs", each.type, f"restated {len(new)}")
    inside = {call: call.over(terms.substitute(x, new) for x in call.args) for call in calls}
    whole = terms.substitute(expression, inside | new)
    return whole, [*inside.values()], {v: x for x, v in new.items()}


def _around(term: Term, calls: list[Term]) -> Term:
    """Return the smallest part of a term that has all its uses of some calls."""
    parts = [x for x in term.args if any(y in calls for y in terms.subterms(x))]
    return _around(parts[0], calls) if len(parts) == 1 and term not in calls else term


class Restater:
    def __init__(self, search: Search) -> None:
        self._search, self._theory = search, search.theory
        self._equations: dict[Term, _ProvedEquation | None] = {}  # The keys are their left sides.

    def restated(self, term: Term, used: list[Use]) -> Term:
        """Return an equal term with fewer indices. `used` gets the lemmas that say so."""
        for call in terms.parts_in(term):
            recursion = self._theory.recursions.get(terms.signature(call))
            if recursion and terms.is_ground(term) and (new := self._at(call, recursion, term)):
                old, equation, values = new
                used.append((equation.goal, values))
                value = terms.substitute(equation.value, values)
                return self.restated(terms.substitute(term, {old: value}), used)
        return term

    def _at(
        self, call: Term, recursion: Recursion, whole: Term
    ) -> tuple[Term, _ProvedEquation, Change] | None:
        calls = [call]
        if counts_up(recursion):
            calls = [x for x in terms.parts_in(whole) if self._in_lockstep(x, call)]
        old = _around(whole, calls) if calls[1:] else call
        left, general, values = _with_variables(old, calls)
        if left not in self._equations:
            self._equations[left] = None
            with suppress(Unsupported):  # A new function may not be seen to end.
                self._equations[left] = self._by_elements(left, general, recursion)
        if equation := self._equations[left]:
            return old, equation, values
        if (own := recursion.definition.call) not in self._equations:
            self._equations[own] = None
            with suppress(Unsupported):
                self._equations[own] = self._twin(recursion)
        equation = self._equations[own]
        return equation and (call, equation, dict(zip(own.args, call.args, strict=True)))

    def _in_lockstep(self, other: Term, call: Term) -> bool:
        """Whether two calls give results of the same run of a loop."""
        theirs, ours = (self._theory.recursions.get(terms.signature(x)) for x in (other, call))
        same_loop = theirs and ours and theirs.definition.text is ours.definition.text
        return other == call or bool(same_loop and other.args == call.args)

    def _by_elements(
        self, left: Term, calls: list[Term], recursion: Recursion
    ) -> _ProvedEquation | None:
        search, name = self._search, recursion.definition.name
        new: Restatement | None = over_a_range(left, recursion) if left in calls else None
        if not new and counts_up(recursion):
            name = recursion.definition.owner if calls[1:] else name
            new = upwards(left, calls, self._theory, name)
        if not new:
            return None
        lemma = new.lemma.goal, new.values
        search.library.define([*needed_by(lemma[0].claim), *new.lemma.definitions])
        goal, own = for_all_values(TRUE, equals(left, new.value)), {x.op for x in calls}
        folded = own | {x.symbol.op for x in new.lemma.definitions}
        plan = in_one_case(goal, [at_values(*lemma)], lemmas=[lemma], folded=folded)
        is_shown = search.proves_deferred(lemma[0], new.lemmas)
        return self._kept(
            goal, (is_shown and search.prove(Purpose.WHOLE_LOOP, Task(goal, plan=plan))) or None
        )

    def _twin(self, recursion: Recursion) -> _ProvedEquation | None:
        own, used = recursion.definition, list[Use]()
        self._equations[own.call] = None
        body = self.restated(own.body, used)
        if not used:
            return None

        def renamed(term: Term) -> Term:
            return term._replace(op=ITSELF) if term.op == own.call.op else term

        value, twin = defined(own.name, renamed(own.call), terms.rebuilt(body, renamed))
        self._search.library.define([replace(twin, function=own.function)])
        goal = Goal(own.call.args, recursion.domain, equals(own.call, value))
        calls = (dict(zip(own.call.args, x.args, strict=True)) for x, _ in recursive_calls(own))
        used += [(recursion.ends, {})] if recursion.ends else []
        known = [at_values(*each) for each in used]
        folded = {op for op, _ in self._theory.recursions} - {own.call.op, value.op}
        assumed = map(Hypothesis, calls)
        plan = in_one_case(goal, known, recursion.measure, *assumed, lemmas=used, folded=folded)
        return self._kept(goal, self._search.prove(Purpose.BRIDGE, Task(goal, plan=plan)))

    def _kept(self, goal: Goal, found: Found | None) -> _ProvedEquation | None:
        if not found:
            return None
        self._search.keep(goal, found)
        return _ProvedEquation(goal, goal.conclusion.args[1])


def loop_restatement(search: Search, task: Task, effort: Effort) -> Found | None:
    goal, restater, used = task.goal, search.notes(Restater), list[Use]()
    parts = (
        [restater.restated(x, used) for x in terms.conjuncts(y)]
        for y in (goal.premise, goal.conclusion)
    )
    inner = Goal(goal.variables, *map(terms.conjunction, parts))
    found = used and search.prove(Purpose.UNHINTED, Task(inner, task.induct, along=task.along))
    return by_way_of(search, goal, inner, found, effort, used) if found else None
