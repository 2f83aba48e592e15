"""Prove a goal by the invariants of its loops.

All guesses are assumed at first. Those that the goal needs are then checked, with those that they
need in turn. One that fails is dropped, and the search starts again, as in Houdini. What is left
becomes a theorem for each loop, by induction on its turns.
"""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple

from laws._engine.kernel.certificate import Hypothesis, Measure, Values
from laws._engine.logic import terms
from laws._engine.logic.definitions import called
from laws._engine.logic.symbols import Op
from laws._engine.logic.terms import TRUE, Term, Unsupported, arithmetic, conjunction, conjuncts
from laws._engine.reader.formulas import Goal, formula_of

from ..cases import Case, Closed, Found, Plan, Use, at_values, for_all_values, in_one_case, law_at
from ..efforts import CONFIRMING, POINTWISE, Effort
from ..guessing.invariants import Guess, Guesser
from ..guessing.samples import Samples
from ..lemmas.built_in import (
    dropping_all,
    dropping_none,
    dropping_one_more,
    taking_all,
    taking_one_more,
)
from ..loops.state_machines import Machine, machines, states
from ..search import Purpose, Search, Task
from ..simplification.normal_forms import tidied
from ..theory.operations import needed_by, plus

_METHOD = "loop invariants"
_MOST_FAILURES = 24  # Guesses pass a hundred runs first, so few of them are false.


class InvariantClaim(NamedTuple):
    """A guess about a loop. With `TRUE` for the guess, it is that the loop runs as described."""

    loop: "_LoopWithGuesses"
    guess: Term


class ProvedStep(NamedTuple):
    """A closed step of an invariant's proof, with the claims that it assumes."""

    goal: Goal
    found: Found
    assumed: list[InvariantClaim]


@dataclass(eq=False)
class _LoopWithGuesses:
    machine: Machine
    around: list["_LoopWithGuesses"]  # These are the loops that it lies in, from the outside.
    earlier: list["_LoopWithGuesses"]  # These are those that are over when it begins.
    guesses: list[Term]
    required: list[Term]  # These must hold for its functions to be defined.
    inner: list["_LoopWithGuesses"] = field(default_factory=list)


def _goal(premises: Iterable[Term], conclusion: Term) -> Goal:
    return for_all_values(conjunction(premises), conclusion)


class _IncompleteProof(Exception):
    """The steps of the invariants do not add up to a theorem."""


class _Invariants:
    def __init__(self, search: Search, premise: Term) -> None:
        """Guess invariants where `premise` holds."""
        shared, formula = search.shared, formula_of(search.shared.law)
        self._premise, self._search, self._library = premise, search, search.library
        self._plain = Search(shared, shared.basics)
        self._theory, self._own = search.theory, set[Op]()
        self._checks: dict[InvariantClaim, list[ProvedStep]] = {}
        self._failed: set[InvariantClaim] = set()
        self._guesses = {TRUE: Guess(TRUE, TRUE)}
        self.used: dict[Term, None] = {}  # These are the invariants in the proofs so far.
        found = machines(formula.loops, self._theory, formula.goal.variables)
        self._hidden = {op for x in found if not x.over_a_list for op in x.functions()}
        samples = shared.sampler.meeting(formula.goal.variables, premise) if found else None
        aims = [tidied(formula.goal.conclusion)]
        self._loops = self._guessed(found, samples, aims, [], []) if samples else []

    def _guessed(
        self,
        found: Sequence[Machine],
        outside: Samples,
        aims: Sequence[Term],
        around: list[_LoopWithGuesses],
        earlier: list[_LoopWithGuesses],
    ) -> list[_LoopWithGuesses]:
        loops: list[_LoopWithGuesses] = []
        for machine in found:
            with suppress(Unsupported):  # The function for its last state may not be seen to end.
                loops.append(self._loop(machine, outside, aims, around, [*earlier, *loops]))
        return loops

    def _loop(
        self,
        machine: Machine,
        outside: Samples,
        aims: Sequence[Term],
        around: list[_LoopWithGuesses],
        earlier: list[_LoopWithGuesses],
    ) -> _LoopWithGuesses:
        self._library.define([*needed_by(*machine.parts, *machine.results), *machine.definitions])
        own = machine.functions(*machine.last)
        self._own |= own
        self._hidden |= set() if machine.over_a_list else own
        in_its_state = machine.as_its_state(each.machine for each in around)
        aims = [terms.substitute(each, in_its_state) for each in aims]
        samples, required = states(machine, outside), self._required(machine, own)
        guesses = Guesser(machine, samples, aims, self._hidden | own).guesses()
        if stated := self._search.shared.invariants.get(machine.state):
            machine.stated = stated
            self._hidden |= own
            # The solver is then first tried with what the user has said, and a counter's bounds.
            counter = set(machine.state[:1] if machine.source else ())
            bounds = [
                x
                for x in guesses
                if x.claim.op == "<="
                and set(machine.state) & {*terms.variables_of(x.claim)} <= counter
            ]
            others = (
                x._replace(rank=x.rank + 1)
                for x in guesses
                if x not in bounds and x.claim not in stated
            )
            guesses = [*(Guess(x, x) for x in stated), *bounds, *others]
        self._guesses |= {x: Guess(x, x) for x in required} | {x.claim: x for x in guesses}
        claims = list(dict.fromkeys([*required, *(each.claim for each in guesses)]))
        loop, inside = _LoopWithGuesses(machine, around, earlier, claims, required), machine.inside
        loop.inner = self._guessed(
            machine.inner, samples.where(inside), aims, [*around, loop], earlier
        )
        return loop

    def _required(self, machine: Machine, own: set[Op]) -> list[Term]:
        """Return what must hold of the state for the functions of a loop to be defined there."""
        found = [arithmetic("<=", machine.first[0], machine.state[0])] if machine.source else []
        recursions = {op: each for (op, _), each in self._theory.recursions.items() if op in own}
        for call in terms.parts_in(*machine.results, machine.returns, *machine.last):
            if recursion := recursions.get(called(call.op)):
                found += conjuncts(recursion.at(recursion.domain, call))
        return list(dict.fromkeys(found))

    # Checking the guesses

    def _unrefuted(self, loop: _LoopWithGuesses) -> list[InvariantClaim]:
        claims = [InvariantClaim(loop, each) for each in (TRUE, *loop.guesses)]
        return [] if claims[0] in self._failed else [x for x in claims if x not in self._failed]

    def _context(self, loop: _LoopWithGuesses) -> list[Term]:
        outer = (x for each in loop.around for x in (each.machine.entered, each.machine.inside))
        return conjuncts(conjunction([self._premise, *outer, loop.machine.reached]))

    def _closes(
        self,
        given: list[Term],
        goal: Term,
        running: Sequence[_LoopWithGuesses],
        over: Sequence[_LoopWithGuesses],
        rank: int = 0,
        lemmas: Sequence[Use] = (),
    ) -> tuple[Closed, dict[InvariantClaim, Term]] | None:
        """Close a goal from the guesses about these loops. Return those that it took, too."""
        offered = {x: tidied(x.guess) for each in running for x in self._unrefuted(each)[1:]}
        offered |= {x: y.machine.afterwards(x.guess) for y in over for x in self._unrefuted(y)}
        guesses, closed = {x: self._guesses[x.guess] for x in offered}, None
        for most in sorted({rank, *(x.rank for x in guesses.values() if x.rank > rank)}):
            some = {x: each for x, each in offered.items() if guesses[x].rank <= most}
            self._library.define(x for each in some for x in guesses[each].definitions)
            case = Case(
                [*given, *(at_values(*x) for x in lemmas)],
                goal,
                lemmas=lemmas,
                optional=some,
                folded=self._hidden,
            )
            plainly = (
                most == rank
                and self._search.shared.invariants
                and self._search.closes(case, CONFIRMING)
            )
            if closed := plainly or self._search.closes(case, POINTWISE):
                break
        if closed is None:
            return None
        ((case, query),) = closed
        taken = {x: offered[x] for x in offered if x in query.lemmas}
        premises = [x._replace(lemma=None) if x.lemma in taken else x for x in query.premises]
        return [(case, query._replace(premises=premises))], taken

    def _check(self, claim: InvariantClaim) -> list[ProvedStep] | None:
        (loop, guess), checks = claim, []
        machine, context = loop.machine, [*self._context(loop), loop.machine.entered]
        midway = [*loop.around, loop], [*loop.earlier, *loop.inner]
        steps = [([*context, machine.inside], machine.safe, *midway)]
        if guess != TRUE:
            steps = [
                (context, machine.at(guess, machine.first), loop.around, loop.earlier),
                ([*context, machine.turning], machine.at(guess, machine.following), *midway),
            ]
        rank = min(1, self._guesses[guess].rank)
        lemmas = []
        if guess in machine.stated and machine.over_a_list:
            xs, i = machine.source[0], machine.state[0]
            lemmas.append(law_at(taking_one_more, xs, i, plus(i, 1)))
            self._library.define(formula_of(taking_one_more).definitions)
        for given, aim, running, over in steps:
            if not (
                answer := self._closes(
                    given, tidied(aim), running, over, rank, lemmas if loop in running else ()
                )
            ):
                return None
            closed, taken = answer
            goal = _goal([*given, *taken.values()], tidied(aim))
            checks.append(
                ProvedStep(goal, Found(Plan("", goal, [closed[0][0]]), closed), list(taken))
            )
        return checks

    def _closure(self, claims: Iterable[InvariantClaim]) -> list[InvariantClaim] | None:
        """Return these claims with all that they need, or None once one of them has failed."""
        needed = list(claims)
        for claim in needed:
            known = self._checks.get(claim)
            if known is None or any(not self._failed.isdisjoint(each.assumed) for each in known):
                known = None if claim in self._failed else self._check(claim)
            if known is None:
                self._failed.add(claim)
                if claim.guess in claim.loop.required:
                    self._failed.add(InvariantClaim(claim.loop, TRUE))
                return None
            self._checks[claim] = known
            more = [InvariantClaim(claim.loop, each) for each in (TRUE, *claim.loop.required)]
            more += [x for each in known for x in each.assumed]
            needed += [x for x in dict.fromkeys(more) if x not in needed]
        return needed

    def prove(self, goal: Goal) -> Found | None:
        for _ in range(_MOST_FAILURES if self._loops else 0):
            if not (answer := self._closes([goal.premise], goal.conclusion, [], self._loops)):
                return None
            ((case, query),), taken = answer
            if (needed := self._closure(taken)) is not None:
                try:
                    lemmas = self._summaries(taken, needed)
                except _IncompleteProof:
                    return None
                self.used |= {self._guesses[x.guess].shown: None for x in needed if x.guess != TRUE}
                case = case._replace(lemmas=[*case.lemmas, *((each, {}) for each in lemmas)])
                return Found(Plan(_METHOD, goal, [case]), [(case, query)])
        return None

    def unkept(self) -> dict[Term, str]:
        """Return the stated invariants whose proofs have failed, each with its hint."""
        stated = self._search.shared.invariants
        pairs = ((x, y) for each in stated.values() for x, y in each.items())
        return {x: hint for x, hint in pairs if any(each.guess == x for each in self._failed)}

    # Putting the steps together

    def _summaries(
        self, claims: Iterable[InvariantClaim], needed: Sequence[InvariantClaim]
    ) -> list[Goal]:
        return [self._summary(each, needed) for each in dict.fromkeys(x.loop for x in claims)]

    def _at(
        self,
        checks: Iterable[ProvedStep],
        loop: _LoopWithGuesses,
        values: Values,
        needed: Sequence[InvariantClaim],
    ) -> list[Use]:
        """Return some steps at a state, with the theorems of the other loops that they speak of."""
        found: list[Goal] = []
        for check in checks:
            self._search.keep(check.goal, check.found)
            others = (x for x in check.assumed if x.loop not in (loop, *loop.around))
            found += [check.goal, *self._summaries(others, needed)]
        return [(each, values) for each in dict.fromkeys(found)]

    def _summary(self, loop: _LoopWithGuesses, needed: Sequence[InvariantClaim]) -> Goal:
        """Prove what the needed claims say of a whole loop."""
        machine, claims = loop.machine, [x for x in needed if x.loop is loop]
        context = self._context(loop) + [tidied(x.guess) for x in needed if x.loop in loop.around]
        summary = _goal(context, conjunction(machine.afterwards(x.guess) for x in claims))
        if summary in self._search.shared.proofs:
            return summary
        starts = self._at((self._checks[x][0] for x in claims if x.guess != TRUE), loop, {}, needed)
        steps = [self._checks[x][-1] for x in claims]
        conclusion = conjunction(machine.from_here(x.guess) for x in claims)
        if machine.by_last_turn:
            counter, (start, stop) = machine.state[0], machine.source
            theorem = _goal([*context, arithmetic("<=", counter, stop)], conclusion)
            back = Hypothesis({counter: plus(counter, -1)})
            earlier = (terms.substitute(each, back.values) for each in machine.last)
            before = dict(zip(machine.state, earlier, strict=True))
            measure: Measure = (arithmetic("-", counter, start),)
            self._glue(theorem, [*starts, *self._at(steps, loop, before, needed)], measure, back)
            self._glue(summary, [(theorem, machine.whole)])
            return summary
        theorem = _goal([*context, *(x.guess for x in claims)], conclusion)
        measure = self._theory.recursions[terms.signature(machine.definitions[-1].call)].measure
        lemmas, at_first = self._at(steps, loop, {}, needed), list[Use]()
        if machine.over_a_list:
            xs, i = machine.source[0], machine.state[0]
            lemmas += [law_at(dropping_one_more, xs, i, plus(i, 1)), law_at(dropping_all, i, xs)]
            at_first.append(law_at(dropping_none, terms.ZERO, xs))
            self._library.define(formula_of(dropping_one_more).definitions)
            if machine.stated:
                at_first.append(
                    law_at(taking_all, terms.substitute(machine.last[0], machine.whole), xs)
                )
                self._library.define(formula_of(taking_all).definitions)
        turn = Hypothesis(dict(zip(machine.state, machine.following, strict=True)))
        self._glue(theorem, lemmas, measure, turn)
        self._glue(summary, [(theorem, machine.whole), *starts, *at_first])
        return summary

    def _glue(
        self, goal: Goal, lemmas: Sequence[Use], measure: Measure = (), *assumed: Hypothesis
    ) -> None:
        """Prove a goal from instances of lemmas, and by induction."""
        others = {op for op, _ in self._theory.recursions} - self._own
        known = [at_values(*each) for each in lemmas]
        plan = in_one_case(goal, known, measure, *assumed, lemmas=lemmas, folded=others)
        if not (found := self._plain.prove(Purpose.INVARIANTS, Task(goal, plan=plan))):
            raise _IncompleteProof
        self._search.keep(goal, found)


class ByPremise(dict[Term, _Invariants]):
    """A law's claim and its safety share their invariants, as far as they share a premise."""

    def __init__(self, _: Search) -> None:
        super().__init__()


def loop_invariants(search: Search, task: Task, effort: Effort) -> Found | None:
    formula, known = formula_of(search.shared.law), search.notes(ByPremise)
    if not (formula.loops and search.methods.allows(_METHOD, effort)):
        return None
    stated = conjuncts(tidied(formula.goal.premise))
    shared = (x for x in conjuncts(tidied(task.goal.premise)) if x in stated)
    if (premise := conjunction(filter(terms.is_ground, shared))) not in known:
        known[premise] = _Invariants(search, premise)
    if found := known[premise].prove(task.goal):
        search.methods.take(_METHOD, effort)
    return found
