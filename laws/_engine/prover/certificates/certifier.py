"""Write what the search has found as a certificate, with every step that it took for granted."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import replace

from laws._engine.kernel import certificate as kernel
from laws._engine.kernel import formulas
from laws._engine.kernel.certificate import (
    Citation,
    Consequence,
    Define,
    Entry,
    Hypothesis,
    Instance,
    Theorem,
    Values,
)
from laws._engine.kernel.formulas import AXIOMS, closed, plain
from laws._engine.logic import terms
from laws._engine.logic.definitions import Definition, finishes
from laws._engine.logic.matching import match
from laws._engine.logic.solver import SolverLimits
from laws._engine.logic.terms import Term, Type
from laws._engine.reader.formulas import Goal

from ..cases import Case, Found, Use, in_one_case
from ..instantiation.triggers import STRUCTURE, Premise
from ..queries import Query
from ..search import Purpose, Search, Task
from ..theory.definitions import Admitted
from .steps import Steps, choices


class Gap(Exception):
    """The search took a step that it cannot spell out."""


def _streams_in(term: Term) -> list[Type]:
    return list(dict.fromkeys(x.type for x in terms.subterms(term) if x.type.name == "Stream"))


def _retries(limits: SolverLimits) -> list[SolverLimits]:
    """Return what the kernel may try, should its query differ from the one that Z3 has refuted.

    A difference only changes Z3's luck, so a few times the work and a few seeds make up for it.
    """
    more = limits._replace(resources=8 * limits.resources, instances=4 * limits.instances)
    seeded = (more._replace(by_models=seed % 2 == 0, seed=seed) for seed in range(4))
    return [limits._replace(resources=4 * limits.resources), *seeded]


class Certifier:
    """Builds one certificate. An entry is added when a later one first needs it."""

    def __init__(
        self, search: Search, citation: Callable[[Hashable], tuple[Term, Sequence[Definition]]]
    ) -> None:
        """`search` fills small gaps. `citation` gives the claim of a law, or of a clause's fact."""
        self._search, self._citation = search, citation
        self._theory, self._proofs = search.theory, search.shared.proofs
        self.entries: list[Entry] = []
        self._facts = {plain(each) for each in AXIOMS.values()}
        self._defined: dict[int, Define] = {}

    def _has(self, claim: Term) -> bool:
        return plain(closed(claim)) in self._facts

    def _add(self, entry: Entry, *claims: Term) -> None:
        self.entries.append(entry)
        self._facts |= {plain(closed(each)) for each in claims}

    # Where facts come from

    def cite(self, claim: Term, definitions: Iterable[Definition]) -> Term:
        if not self._has(claim):
            self.define_all(definitions)
            self._add(Citation(claim), claim)
        return closed(claim)

    def _lemma(self, key: Hashable) -> Term:
        """Return the fact that a proved goal, a law or a clause's fact stands for."""
        if not isinstance(key, Goal):
            return self.cite(*self._citation(key))
        if not self._has(key.claim):
            self.theorem(key, self._proofs[key])
        return closed(key.claim)

    def _establish(self, premise: Premise) -> None:
        """Prove a fact in the form that the search gave it, from the form in which it is known."""
        fact = premise.fact
        if fact is None or plain(fact) in self._facts:
            return
        if premise.lemma is None and fact in self._theory.origins:
            source = self._equation(*self._theory.origins[fact])
        else:
            source = self._lemma(fact if premise.lemma is None else premise.lemma)
        if plain(fact) in self._facts:
            return
        claim, steps = plain(fact.args[1] if fact.op == "forall" else fact), Steps()
        for values in choices(source, terms.variables_of(claim)):
            steps.use(source, {**_values_between(source, claim), **values})
        more = [steps.recall(source, {})]
        (whole,) = AXIOMS["rebuilt"].args[0].args
        for stream in (x for x in terms.variables_of(claim) if x.type.name == "Stream"):
            steps.use(AXIOMS["rebuilt"], {whole: stream})
        for kind in _streams_in(claim):
            more += [steps.recall(x, {whole.type.args[0]: kind.args[0]}) for x in STRUCTURE[1:3]]
        steps.restate(claim, *more)
        self._add(Theorem(terms.TRUE, claim, [kernel.TheoremCase(steps.steps)]), claim)

    # Theorems

    def _case(self, theorem: Theorem, case: Case, query: Query) -> kernel.TheoremCase:
        made = kernel.TheoremCase((), case.patterns, case.witnesses)
        steps = Steps(formulas.substituted(theorem.premise, case.patterns))
        for each in case.hypotheses:
            steps.add(each, formulas.hypothesis(theorem, made, each), local=True)
        for key, values in case.lemmas:
            steps.use(self._lemma(key), values)
        for premise in query.premises:
            self._establish(premise)
            how, types = premise.instance, dict(premise.types)
            if premise.fact:
                whole = steps.recall(premise.fact, types)
            else:
                steps.restate(whole := how.formula if how else premise.formula)
            if how:
                steps.add(replace(how, formula=whole), premise.formula)
        given = [(each.formula, each.weight) for each in query.premises]
        limits, weight = _retries(query.effort.limits), query.effort.fact_weight
        steps.add(Consequence(query.goal, given, limits, weight), query.goal, local=True)
        steps.restate(formulas.substituted(theorem.conclusion, case.patterns))
        return replace(made, steps=steps.steps)

    def theorem(self, goal: Goal, found: Found) -> None:
        plan = found.plan
        theorem = Theorem(plan.goal.premise, plan.goal.conclusion, (), plan.measure)
        cases, coverage = [self._case(theorem, *each) for each in found.closed], Steps()
        for key, values in plan.coverage:
            coverage.use(self._lemma(key), values)
        coverage.restate(formulas.coverage(replace(theorem, cases=cases)))
        self._add(replace(theorem, cases=cases, coverage=coverage.steps), plan.goal.claim)
        if plan.goal != goal:
            self._by_elements(goal, plan.goal)

    def _by_elements(self, goal: Goal, pointwise: Goal) -> None:
        """Prove two streams equal, from the theorem that their elements are."""
        steps, axiom = Steps(goal.premise), AXIOMS["pointwise"]
        sides = dict(zip(axiom.args[0].args, goal.conclusion.args, strict=True))
        steps.use(axiom, sides)
        fact = steps.recall(closed(pointwise.claim), {})
        same = {v: v for v in fact.args[0].args if v in goal.variables}
        steps.add(Instance(fact, same), formulas.instance(fact, (), same), local=True)
        steps.restate(goal.conclusion)
        self._add(
            Theorem(goal.premise, goal.conclusion, [kernel.TheoremCase(steps.steps)]), goal.claim
        )

    def bridge(self, goal: Goal, lemmas: Sequence[Use], induction: Define | None = None) -> None:
        """Prove a goal from lemmas that say nearly the same, with the search's help.

        With `induction`, the goal is also assumed for the recursive calls of that definition.
        """
        if self._has(goal.claim):
            return
        calls = formulas.recursive_calls(induction.definition) if induction else ()
        assumed = [Hypothesis(dict(zip(goal.variables, x.args, strict=True))) for x, _ in calls]
        known = [Steps().use(self._lemma(key), values) for key, values in lemmas]
        measure = induction.measure if induction else ()
        plan = in_one_case(goal, known, measure, *assumed, lemmas=lemmas)
        if not (found := self._search.prove(Purpose.CERTIFICATE, Task(goal, plan=plan))):
            raise Gap("the proof that was found cannot be spelt out for the kernel")
        self.theorem(goal, found)

    def export(self, goal: Goal, lemmas: Sequence[Use]) -> None:
        """Prove a goal from lemmas, as a theorem that counts outside this certificate."""
        if goal in self._proofs:
            self._lemma(goal)
        self.bridge(goal, lemmas)
        steps = Steps()
        steps.use(closed(goal.claim), {})
        steps.restate(goal.claim)
        cases = [kernel.TheoremCase(steps.steps)]
        self.entries.append(Theorem(terms.TRUE, goal.claim, cases, exported=True))

    # Definitions

    def define_all(self, definitions: Iterable[Definition]) -> None:
        with self._theory.solver.knowing(None):
            self._search.library.define(definitions := list(definitions))
        for each in definitions:
            self._define(self._theory.admitted[terms.signature(each.symbol)])

    def _before(
        self,
        admitted: Admitted,
        goal: Goal,
        lemmas: Iterable[Goal | None],
        induction: Define | None = None,
    ) -> None:
        """Bridge to a goal without the equations of this definition, or of any later one."""
        with self._theory.solver.knowing(admitted.earlier):
            self.bridge(goal, [(each, {}) for each in lemmas if each], induction)

    def _define(self, admitted: Admitted) -> Define:
        if id(admitted) in self._defined:
            return self._defined[id(admitted)]
        definition, recursion = admitted.original, admitted.recursion
        used = {x.op for part in (definition.body, definition.safe) for x in terms.subterms(part)}
        for each in self._theory.admitted.values():
            symbol = each.original.symbol
            is_called = not used.isdisjoint((symbol.op, finishes(symbol).op))
            if is_called and each.earlier < admitted.earlier and symbol.op != definition.symbol.op:
                self._define(each)
        entry = Define(definition)
        if recursion:
            entry = Define(definition, recursion.measure, recursion.domain)
            self._before(admitted, _goal(formulas.termination(entry), definition), [recursion.ends])
        self._add(entry, *formulas.equations(entry))
        self._defined[id(admitted)] = entry
        return entry

    def _equation(self, admitted: Admitted, number: int) -> Term:
        """Prove one of a definition's equations as the search states it, and return that fact."""
        entry, wanted = self._define(admitted), admitted.equations[number]
        if not self._has(wanted):
            original = _goal(formulas.equations(entry)[number], entry.definition)
            lemmas, by_induction = [original], admitted.total if number == 1 else None
            if by_induction:
                lemmas += [by_induction, _goal(formulas.termination(entry), entry.definition)]
            goal = _goal(wanted, entry.definition)
            self._before(admitted, goal, lemmas, entry if by_induction else None)
        return closed(wanted)


def _goal(claim: Term, about: Definition) -> Goal:
    return Goal(about.call.args, terms.TRUE, claim)


def _values_between(source: Term, claim: Term) -> Values:
    """Guess the values at which a fact gives a claim, from the left sides of their equations."""
    pattern, left = (
        next((x.args[0] for x in terms.subterms(each) if x.op == "="), each)
        for each in (source, claim)
    )
    values: dict[Term, Term] = {}
    fits = match(pattern, left, values, {}) and all(v.type == x.type for v, x in values.items())
    return values if fits else {}
