"""Prove a goal by the invariants of its loops.

All guesses are assumed at first. Those that the goal needs are then checked, with those that they
need in turn. One that fails is dropped, and the search starts again, as in Houdini. What is left
becomes a theorem for each loop, by induction on its turns.
"""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple

from laws._engine.kernel import formulas
from laws._engine.kernel.certificate import Case as KernelCase
from laws._engine.kernel.certificate import Hypothesis, Measure, Theorem, Values
from laws._engine.language.law import Law
from laws._engine.logic import terms
from laws._engine.logic.definitions import called
from laws._engine.logic.symbols import Function, Op
from laws._engine.logic.terms import (
    BOOL,
    TRUE,
    Term,
    Unfollowable,
    arithmetic,
    conjunction,
    conjuncts,
    equals,
    implies,
)
from laws._engine.reader import prelude
from laws._engine.reader.formulas import Formula, Goal, formula_of

from .built_in_lemmas import dropping_all, dropping_none, dropping_one_more
from .candidates import Guesser
from .found import Closed, Found
from .induction import Case, Plan
from .library import Library, at_values
from .machines import Machine, machines, states
from .operations import INTS, needed_by, plus, symbol
from .samples import Samples
from .search import ProofSearch
from .solver import BRISK, LEAN, ONE_TURN, POINTWISE, UNFOLDING
from .theory import tidied

METHOD = "loop invariants"
_MOST_FAILURES = 24

Lemma = tuple[Goal | Law, Values]


class Claim(NamedTuple):
    """A guess about a loop. With `TRUE` for the guess, it is that the loop runs as described."""

    loop: "_Loop"
    guess: Term


class Check(NamedTuple):
    """A closed step of an invariant's proof, with the claims that it assumes."""

    goal: Goal
    found: Found
    assumed: list[Claim]


@dataclass(eq=False)
class _Loop:
    machine: Machine
    around: list["_Loop"]  # the loops that it lies in, from the outside
    earlier: list["_Loop"]  # those that are over when it begins
    guesses: list[Term]
    required: list[Term]  # for its functions to be defined
    last: tuple[Term, ...]  # the state at its last turn, given the state now
    inner: list["_Loop"] = field(default_factory=list)

    @property
    def entered(self) -> Term:
        machine = self.machine
        ordered = arithmetic("<=", *machine.source) if machine.by_last_turn else TRUE
        return conjunction([machine.reached, ordered])

    def from_here(self, guess: Term) -> Term:
        """Return what a claim says of the loop's results, in terms of the state."""
        machine = self.machine
        if machine.by_last_turn:
            start, counter = machine.first[0], machine.state[0]
            if guess != TRUE:
                return implies(arithmetic("<=", start, counter), machine.at(guess, self.last))
            still = conjunction(map(equals, machine.results, machine.first[1:]))
            return conjunction([machine.returns, implies(arithmetic("<=", counter, start), still)])
        if guess != TRUE:
            return machine.at(guess, self.last)
        ends = (machine.at(each, self.last) for each in machine.ends)
        over = terms.negation(machine.at(machine.turning, self.last))
        return conjunction([machine.returns, over, *map(equals, machine.results, ends)])

    @property
    def whole(self) -> dict[Term, Term]:
        """Return the state at which `from_here` speaks of the whole loop."""
        machine = self.machine
        if machine.by_last_turn:
            return {machine.state[0]: machine.source[1]}
        return dict(zip(machine.state, machine.first, strict=True))

    def as_its_state(self) -> dict[Term, Term]:
        """Return a variable of the state for each result, and for each of its name further out."""
        machine, named = self.machine, {(v.name, v.type): v for v in self.machine.state}
        results = (_without_dropping_none(terms.substitute(x, self.whole)) for x in machine.results)
        pairs = zip(map(tidied, results), machine.outputs, strict=True)
        outer = (v for each in self.around for v in each.machine.state)
        found = {result: v for result, v in pairs if v and result.args}
        return found | {v: named[v.name, v.type] for v in outer if (v.name, v.type) in named}

    def afterwards(self, guess: Term) -> Term:
        claim = terms.substitute(self.from_here(guess), self.whole)
        if self.machine.source and not self.machine.source[1:]:
            claim = _without_dropping_none(claim)
        return implies(self.machine.reached, tidied(claim))


def _without_dropping_none(claim: Term) -> Term:
    dropping = symbol(prelude.drop, terms.INT, INTS)
    return terms.rebuilt(
        claim, lambda x: x.args[1] if x.op == dropping and x.args[0] == terms.ZERO else x
    )


def _goal(premises: Iterable[Term], conclusion: Term) -> Goal:
    premise = conjunction(premises)
    return Goal(tuple(terms.variables_of(implies(premise, conclusion))), premise, conclusion)


class _Stuck(Exception):
    """The steps of the invariants do not add up to a theorem."""


class Invariants:
    def __init__(
        self,
        formula: Formula,
        premise: Term,
        search: ProofSearch,
        plain: ProofSearch,
        library: Library,
    ) -> None:
        """Guess invariants where `premise` holds. `plain` is a search with few lemmas."""
        self._premise, self._search, self._plain, self._library = premise, search, plain, library
        self._theory, self._own = search.theory, set[Op]()
        self._checks: dict[Claim, list[Check]] = {}
        self._failed: set[Claim] = set()
        self._shown: dict[Term, Term] = {}
        self._ranks: dict[Term, int] = {}
        self.used: dict[Term, None] = {}  # the invariants in the proofs so far
        variables = formula.goal.variables
        found = machines(formula.loops, self._theory, variables)
        self._hidden = {op for x in found if len(x.source) != 1 for op in x.functions()}
        samples = Samples.at_random(self._theory, variables, premise) if found else None
        aims = [tidied(formula.goal.conclusion)]
        self._loops = self._guessed(found, samples, aims, [], []) if samples else []

    def _guessed(
        self,
        found: Sequence[Machine],
        outside: Samples,
        aims: Sequence[Term],
        around: list[_Loop],
        earlier: list[_Loop],
    ) -> list[_Loop]:
        loops: list[_Loop] = []
        for machine in found:
            with suppress(Unfollowable):  # the function for its last state may not be seen to end
                loops.append(self._loop(machine, outside, aims, around, [*earlier, *loops]))
        return loops

    def _loop(
        self,
        machine: Machine,
        outside: Samples,
        aims: Sequence[Term],
        around: list[_Loop],
        earlier: list[_Loop],
    ) -> _Loop:
        last = machine.last_state()
        self._library.define(needed_by(*machine.parts, *machine.results, *last))
        own = machine.functions(*last)
        self._own |= own
        self._hidden |= own if len(machine.source) != 1 else set()
        loop = _Loop(machine, around, earlier, [], self._required(machine, last, own), last)
        in_its_state = loop.as_its_state()
        aims = [terms.substitute(each, in_its_state) for each in aims]
        samples = states(machine, outside)
        guesses = Guesser(machine, samples, aims, self._hidden | own).guesses()
        loop.guesses = list(dict.fromkeys([*loop.required, *(each.claim for each in guesses)]))
        self._shown |= {each.claim: each.shown for each in guesses}
        self._ranks |= {each.claim: each.rank for each in guesses}
        loop.inner = self._guessed(
            machine.inner, samples.where(machine.inside), aims, [*around, loop], earlier
        )
        return loop

    def _required(self, machine: Machine, last: Sequence[Term], own: set[Op]) -> list[Term]:
        """Return what must hold of the state for the functions of a loop to be defined there."""
        found = [arithmetic("<=", machine.first[0], machine.state[0])] if machine.source else []
        recursions = {op: each for (op, _), each in self._theory.recursions.items() if op in own}
        for call in terms.subterms(Term("all", (*machine.results, machine.returns, *last), BOOL)):
            if recursion := recursions.get(called(call.op)):
                found += conjuncts(recursion.at(recursion.domain, call))
        return list(dict.fromkeys(found))

    # Checking the guesses

    def _standing(self, loop: _Loop) -> list[Claim]:
        claims = [Claim(loop, each) for each in (TRUE, *loop.guesses)]
        return [] if claims[0] in self._failed else [x for x in claims if x not in self._failed]

    def _context(self, loop: _Loop) -> list[Term]:
        outer = (x for each in loop.around for x in (each.entered, each.machine.inside))
        return conjuncts(conjunction([self._premise, *outer, loop.machine.reached]))

    def _closes(
        self,
        given: list[Term],
        goal: Term,
        running: Sequence[_Loop],
        over: Sequence[_Loop],
        rank: int = 0,
    ) -> tuple[Closed, dict[Claim, Term]] | None:
        """Close a goal from the guesses about these loops. Return those that it took, too."""
        offered = {x: tidied(x.guess) for each in running for x in self._standing(each)[1:]}
        offered |= {x: each.afterwards(x.guess) for each in over for x in self._standing(each)}
        ranks = {x: self._ranks.get(x.guess, 0) for x in offered}
        case, closed = Case("", given, goal), None
        for most in sorted({rank, *(x for x in ranks.values() if x > rank)}):
            some = {x: each for x, each in offered.items() if ranks[x] <= most}
            if closed := self._search.closes(case, POINTWISE, optional=some, folded=self._hidden):
                break
        if closed is None:
            return None
        ((case, query),) = closed
        taken = {x: offered[x] for x in offered if x in query.lemmas}
        premises = [x._replace(lemma=None) if x.lemma in taken else x for x in query.premises]
        return [(case, query._replace(premises=premises))], taken

    def _check(self, claim: Claim) -> list[Check] | None:
        (loop, guess), checks = claim, []
        machine, context = loop.machine, [*self._context(loop), loop.entered]
        midway = [*loop.around, loop], [*loop.earlier, *loop.inner]
        steps = [([*context, machine.inside], machine.safe, *midway)]
        if guess != TRUE:
            steps = [
                (context, machine.at(guess, machine.first), loop.around, loop.earlier),
                ([*context, machine.turning], machine.at(guess, machine.following), *midway),
            ]
        for given, aim, running, over in steps:
            if not (
                answer := self._closes(
                    given, tidied(aim), running, over, min(1, self._ranks.get(guess, 0))
                )
            ):
                return None
            closed, taken = answer
            goal = _goal([*given, *taken.values()], tidied(aim))
            checks.append(Check(goal, Found(Plan("", goal, [closed[0][0]]), closed), list(taken)))
        return checks

    def _closure(self, claims: Iterable[Claim]) -> list[Claim] | None:
        """Return these claims with all that they need, or None once one of them has failed."""
        needed = list(claims)
        for claim in needed:
            known = self._checks.get(claim)
            if known is None or any(not self._failed.isdisjoint(each.assumed) for each in known):
                known = None if claim in self._failed else self._check(claim)
            if known is None:
                self._failed |= {
                    claim,
                    *([Claim(claim.loop, TRUE)] if claim.guess in claim.loop.required else []),
                }
                return None
            self._checks[claim] = known
            more = [Claim(claim.loop, each) for each in (TRUE, *claim.loop.required)]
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
                except _Stuck:
                    return None
                self.used |= {
                    self._shown.get(x.guess, x.guess): None for x in needed if x.guess != TRUE
                }
                case = case._replace(lemmas=[*case.lemmas, *((each, {}) for each in lemmas)])
                return Found(Plan(METHOD, goal, [case]), [(case, query)])
        return None

    # Putting the steps together

    def _summaries(self, claims: Iterable[Claim], needed: Sequence[Claim]) -> list[Goal]:
        return [self._summary(each, needed) for each in dict.fromkeys(x.loop for x in claims)]

    def _at(
        self, checks: Iterable[Check], loop: _Loop, values: Values, needed: Sequence[Claim]
    ) -> list[Lemma]:
        """Return some steps at a state, with the theorems of the other loops that they speak of."""
        found: list[Goal] = []
        for check in checks:
            self._search.keep(check.goal, check.found)
            others = (x for x in check.assumed if x.loop not in (loop, *loop.around))
            found += [check.goal, *self._summaries(others, needed)]
        return [(each, values) for each in dict.fromkeys(found)]

    def _summary(self, loop: _Loop, needed: Sequence[Claim]) -> Goal:
        """Prove what the needed claims say of a whole loop."""
        machine, claims = loop.machine, [x for x in needed if x.loop is loop]
        context = [
            *self._context(loop),
            *(tidied(x.guess) for x in needed if x.loop in loop.around),
        ]
        summary = _goal(context, conjunction(loop.afterwards(x.guess) for x in claims))
        if self._search.has_proved(summary):
            return summary
        starts = self._at((self._checks[x][0] for x in claims if x.guess != TRUE), loop, {}, needed)
        steps = [self._checks[x][-1] for x in claims]
        conclusion = conjunction(loop.from_here(x.guess) for x in claims)
        if machine.by_last_turn:
            counter, (start, stop) = machine.state[0], machine.source
            theorem = _goal([*context, arithmetic("<=", counter, stop)], conclusion)
            change: dict[Term, Term] = {counter: plus(counter, -1)}
            before = {
                v: terms.substitute(x, change)
                for v, x in zip(machine.state, loop.last, strict=True)
            }
            measure: Measure = (arithmetic("-", counter, start),)
            self._glue(theorem, [*starts, *self._at(steps, loop, before, needed)], measure, change)
            self._glue(summary, [(theorem, loop.whole)])
            return summary
        theorem = _goal([*context, *(x.guess for x in claims)], conclusion)
        call = next(x for x in terms.subterms(loop.last[0]) if isinstance(x.op, Function))
        measure = self._theory.recursions[terms.signature(call)].measure
        lemmas, at_first = self._at(steps, loop, {}, needed), list[Lemma]()
        if len(machine.source) == 1:
            xs, i = machine.source[0], machine.state[0]
            lemmas += [
                self._cited(dropping_one_more, xs, i, plus(i, 1)),
                self._cited(dropping_all, i, xs),
            ]
            at_first.append(self._cited(dropping_none, terms.ZERO, xs))
        self._glue(
            theorem, lemmas, measure, dict(zip(machine.state, machine.following, strict=True))
        )
        self._glue(summary, [(theorem, loop.whole), *starts, *at_first])
        return summary

    def _cited(self, law: Law, *values: Term) -> Lemma:
        self._library.define(formula_of(law).definitions)
        return law, dict(zip(formula_of(law).goal.variables, values, strict=True))

    def _glue(
        self,
        goal: Goal,
        lemmas: Sequence[Lemma],
        measure: Measure = (),
        change: Values | None = None,
    ) -> None:
        """Prove a goal from instances of lemmas, and from itself after `change` if there is one."""
        given, hypotheses = [goal.premise], [Hypothesis(change)] if change else []
        theorem = Theorem(goal.premise, goal.conclusion, (), measure)
        given += [formulas.hypothesis(theorem, KernelCase(()), each) for each in hypotheses]
        given += [at_values(*each) for each in lemmas]
        case = Case("", given, goal.conclusion, hypotheses=hypotheses, lemmas=lemmas)
        others = {op for op, _ in self._theory.recursions} - self._own
        tries = (
            self._plain.closes(case, each, folded=others) for each in (ONE_TURN, BRISK, UNFOLDING)
        )
        # To see the measure fall can take a lemma, such as that a write keeps a list's length.
        closed = next(filter(None, tries), None) or self._search.closes(case, LEAN, folded=others)
        if not closed:
            raise _Stuck
        self._search.keep(goal, Found(Plan("", goal, [case], measure), closed))
