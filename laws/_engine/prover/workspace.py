"""Set out what one law's proof may use: its functions, the clauses, and the lemmas at hand."""

from collections.abc import Hashable, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from laws._engine.language.law import Law
from laws._engine.logic import terms
from laws._engine.logic.definitions import Definition
from laws._engine.logic.symbols import Lambda
from laws._engine.logic.terms import TRUE, Term, Type, Unsupported
from laws._engine.reader.formulas import Formula, Goal, formula_of, is_axiom
from laws._engine.verdicts.citations import BadCitation, Citations
from laws._engine.verdicts.outcome import Replay

from .cases import Change, Use, at_values
from .efforts import ALLOWANCE
from .guessing.samples import Sampler
from .instantiation.triggers import BUILT_IN, facts_of, parts_of
from .lemmas.built_in import LEMMAS
from .lemmas.defaults import default_lemmas_for
from .lemmas.library import LemmaLibrary
from .queries import Solver
from .schedule import SCHEDULE
from .search import ProofMethods, Purpose, Search, Shared, Task
from .theory.definitions import Theory
from .theory.stated_measures import StatedMeasures

_BUILT_IN_RULES = [Goal((), TRUE, x.args[1] if x.op == "forall" else x) for x in BUILT_IN]


class Problem(NamedTuple):
    law: Law
    citations: Citations
    axioms: Sequence[Law]  # These are the clauses that may be assumed.
    allowance: int = ALLOWANCE
    dropped: Law | None = None  # The proof is to do without this citation.
    replay: Replay | None = None  # This says how the proof went with that citation.


def _is_plain(formula: Formula, known: Iterable[Definition] = ()) -> bool:
    """Whether it defines nothing but lambdas and what is known already."""
    ops = {each.symbol.op for each in known}
    return all(isinstance(x.symbol.op, Lambda) or x.symbol.op in ops for x in formula.definitions)


@cache
def _stated(goal: Goal, clause: bool, both_ways: bool) -> list[Term]:
    return facts_of(goal, clause=clause, both_ways=both_ways and not clause)


class Workspace:
    def __init__(self, problem: Problem, formula: Formula) -> None:
        law, citations, replay = problem.law, problem.citations, problem.replay
        self.problem, self.formula, self.methods = (
            problem,
            formula,
            ProofMethods(replay and replay.methods),
        )
        self.cited = [each for each in citations.cited_by(law) if each is not problem.dropped]
        about = citations.clauses_for([law, *self.cited])
        # The kernel has its own axioms for Python's operations.
        axioms = [each for each in problem.axioms if each.defines not in ("+", "take", "length")]
        self._axioms = [each for each in axioms if each in about or _is_plain(formula_of(each))]
        self.clauses = {
            x: y for y in self._axioms for x in _stated(formula_of(y).goal, True, False)
        }
        self.solver = Solver([*BUILT_IN, *self.clauses], allowance=problem.allowance)
        if replay:
            self.solver.most_for_a_call = replay.most_for_a_call
        # A lemma's functions must be admitted here as they were in its own proof.
        self.measures = StatedMeasures([law, *citations.below(law)])
        self.theory = theory = Theory(self.solver, self.measures.at)
        earlier = LEMMAS[: LEMMAS.index(law)] if law in LEMMAS else LEMMAS
        # The library's own lemmas rest on those that the search rewrites with.
        library = LemmaLibrary(theory, [] if law in citations.list_lemmas else earlier, self.define)
        # What the law may use is no concern of the proof that its functions finish.
        lengths = [x for x in citations.list_lemmas if formula_of(x).mentions <= {"length"}]
        basics = {x: _stated(formula_of(x).goal, False, False) for x in lengths if x is not law}
        self.shared = Shared(SCHEDULE, law, theory, library, Sampler(theory), basics)
        self.on_the_side = Search(
            self.shared, basics, self.rules(basics), self.methods, unhinted=True
        )
        self.used_on_the_side: list[Hashable] = []
        self.used_default_lemmas = False
        self.applied: list[Use] = []  # These are the lemmas that `uses` gives at chosen arguments.
        # These are the lemmas whose functions have been admitted.
        self.readable: dict[Law, None] = {}

    def _holds(self, goal: Goal, with_lemmas: bool) -> bool:
        """Prove a goal on the side, such as that a recursion ends, and keep its proof."""
        purpose = Purpose.UNHINTED if with_lemmas else Purpose.TERMINATION
        if found := self.on_the_side.prove(purpose, Task(goal)):
            self.on_the_side.keep(goal, found)
            self.used_on_the_side += found.used
        return found is not None

    def define(self, definitions: Iterable[Definition]) -> None:
        try:
            self.theory.add(definitions, self._holds)
        except Unsupported:
            self.measures.check(self.problem.law, self.theory)
            raise

    def define_its_functions(self) -> None:
        for each in (*map(formula_of, (*self.shared.basics, *self._axioms)), self.formula):
            self.define(each.definitions)
        self.measures.check(self.problem.law, self.theory)

    # Laws as lemmas

    def hypothesis(self, law: Law, name: str) -> tuple[Law, Change]:
        """Return a law that a step of a calculation assumes, at the calculation's variables."""
        assumed, *others = self.problem.citations.resolve(law, [name])
        own, types = {v.name: v for v in formula_of(law).goal.variables}, dict[Type, Type]()
        for v in formula_of(assumed).goal.variables:
            mine = own.get(v.name)
            fits = mine and terms.match_type(v.type, mine.type, types) and mine.natural >= v.natural
            if others or not fits:
                raise BadCitation(f"{name} is not one law about this calculation's {v.name}")
        return assumed, {v: own[v.name] for v in formula_of(assumed).goal.variables}

    def hypotheses(self, law: Law) -> list[tuple[Law, Change]]:
        return [self.hypothesis(law, name) for name in formula_of(law).hypotheses]

    def as_a_lemma(self, law: Law) -> Goal:
        """Return a law's goal. That of a calculation has its hypotheses as premises too."""
        goal, assumed = formula_of(law).goal, [at_values(*each) for each in self.hypotheses(law)]
        premise = terms.conjunction([goal.premise, *assumed]) if assumed else goal.premise
        return replace(goal, premise=premise)

    def definitions(self, law: Law) -> list[Definition]:
        laws = (law, *(each for each, _ in self.hypotheses(law)))
        return [x for each in laws for x in formula_of(each).definitions]

    # Searches

    def rules(self, laws: Iterable[Law]) -> list[Goal]:
        goals = (parts_of(formula_of(x).goal, clause=is_axiom(x)) for x in (*self._axioms, *laws))
        return [*_BUILT_IN_RULES, *(x for each in goals for x in each)]

    def search(
        self,
        offered: Iterable[Law],
        *,
        both_ways: bool = False,
        unhinted: bool = False,
        with_clauses: bool = True,
        besides: Sequence[Law] = (),
    ) -> Search:
        """Start a search. All default lemmas `both_ways` would swamp Z3; a few cited lemmas do not.

        The lemmas `besides` are used from left to right only.
        """
        lemmas: dict[Law, list[Term]] = {}
        ways = dict.fromkeys(besides, False) | dict.fromkeys(offered, both_ways)
        for law in ways:
            with suppress(Unsupported):  # Then it is unproved, and so is whatever cites it.
                self.define(self.definitions(law))
                lemmas[law] = _stated(self.as_a_lemma(law), is_axiom(law), ways[law])
                self.readable[law] = None
        simplifying = self.problem.citations.list_lemmas
        rules = self.rules(x for x in lemmas if both_ways or x in simplifying)
        return Search(
            self.shared, lemmas, rules, self.methods, unhinted=unhinted, with_clauses=with_clauses
        )

    def search_without_hints(self) -> Search:
        """Start a search that has those default lemmas at hand which could bear on the law."""
        law, library, self.used_default_lemmas = self.problem.law, self.shared.library, True
        defaults = default_lemmas_for(law, self.problem.citations)
        defaults = [
            x for x in defaults if self.formula.mentions or formula_of(x).mentions <= {"length"}
        ]
        plain = [x for x in defaults if _is_plain(formula_of(x))]
        known = [x for each in (law, *LEMMAS) for x in formula_of(each).definitions]
        others = (x for x in defaults if x not in plain and x not in library.laws)
        library.laws += [x for x in others if _is_plain(formula_of(x), known)]
        return self.search(plain, unhinted=True)
