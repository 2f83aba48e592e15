"""Write what the search has found as a certificate, with every step that it took for granted."""

from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import product

from laws._engine.kernel import certificate as kernel
from laws._engine.kernel import formulas
from laws._engine.kernel.certificate import (
    Citation,
    Consequence,
    Define,
    Entry,
    Hypothesis,
    Instance,
    Recall,
    Step,
    Theorem,
    Values,
)
from laws._engine.kernel.formulas import AXIOMS, closed, plain
from laws._engine.logic import terms
from laws._engine.logic.datatypes import few_values
from laws._engine.logic.definitions import Definition, finishes
from laws._engine.logic.matching import match
from laws._engine.logic.solver import Limits
from laws._engine.logic.terms import Term, Type, is_ground
from laws._engine.reader.formulas import Goal, formula_of

from . import built_in_lemmas
from .facts import STRUCTURE, Premise
from .found import Found
from .induction import FROM_THE_RIGHT, Case, Plan
from .search import ProofSearch
from .solver import BRISK, CAREFUL, GROUND, PATIENT, Query
from .theory import Admitted, Theory

# For a step that only restates what is known. The solver may have to find instances by itself.
_RESTATING = (Limits(300_000, 2_000), Limits(3_000_000, 10_000, by_models=True))
_BY_MODELS = BRISK._replace(limits=_RESTATING[1])


class Gap(Exception):
    """The search took a step that it cannot spell out."""


def _types_in(term: Term, name: str) -> list[Type]:
    return list(dict.fromkeys(x.type for x in terms.subterms(term) if x.type.name == name))


def _quantifiers(formula: Term, path: tuple[int, ...] = ()) -> Iterator[tuple[Sequence[int], Term]]:
    """Yield the quantifiers that the kernel can instantiate, each with the path to it."""
    if formula.op == "forall":
        yield path, formula
    elif formula.op == "=>":
        yield from _quantifiers(formula.args[1], (*path, 1))
    elif formula.op == "and":
        yield from (x for n, arg in enumerate(formula.args) for x in _quantifiers(arg, (*path, n)))


def _choices(fact: Term, kept: Collection[Term]) -> Iterator[Values]:
    """Yield all values for those variables of a fact that have few and are not kept."""
    bound = fact.args[0].args if fact.op == "forall" else ()
    options = {v: values for v in bound if v not in kept and (values := few_values(v.type))}
    return (dict(zip(options, each, strict=True)) for each in product(*options.values()))


class _Steps:
    """The steps of one proof, and the formulas that the kernel will know after them."""

    def __init__(self, premise: Term = terms.TRUE) -> None:
        self.steps: list[Step] = []
        self._known = {terms.TRUE}
        self._local: list[Term] = []  # what a restatement may use
        self._learn(premise, local=True)

    def _learn(self, formula: Term, *, local: bool) -> None:
        self._known |= {plain(formula), *terms.conjuncts(plain(formula))}
        if local:
            self._local.append(plain(formula))

    def knows(self, formula: Term) -> bool:
        return plain(formula) in self._known

    def add(self, step: Step, formula: Term, *, local: bool = False) -> None:
        if not self.knows(formula):
            self.steps.append(step)
        self._learn(formula, local=local)

    def recall(self, fact: Term, types: dict[Type, Type], *, local: bool = False) -> Term:
        self.add(Recall(fact, types), formula := terms.retype(fact, types), local=local)
        return formula

    def use(self, fact: Term, values: Values, types: dict[Type, Type] | None = None) -> None:
        """Recall a fact at some values. Its other variables stand for themselves."""
        formula = self.recall(fact, types or {}, local=fact.op != "forall")
        if formula.op == "forall":
            chosen = {v: values.get(v, v) for v in formula.args[0].args}
            self.add(Instance(formula, chosen), formulas.instance(formula, (), chosen), local=True)

    def _write_out(self, wanted: Term) -> None:
        """Instantiate known formulas at the values that `wanted` has in place of variables."""
        goals = [x for x in terms.subterms(plain(wanted)) if x.op == "forall"]
        for known in list(self._local):
            for path, quantified in _quantifiers(known):
                for kept in dict.fromkeys(each.args[0].args for each in goals):
                    for values in filter(None, _choices(quantified, kept)):
                        made = formulas.instance(known, path, values)
                        self.add(Instance(known, values, path), made, local=True)

    def restate(self, formula: Term, *more: Term) -> None:
        """Get a formula from the case's own, of which it is only another form."""
        if self.knows(formula):
            return
        self._write_out(formula)
        given = [*dict.fromkeys([*self._local, *map(plain, more)])]
        if any(x.op == "succ" for each in (formula, *given) for x in terms.subterms(each)):
            given.append(self.recall(STRUCTURE[0], {}))
        self.add(Consequence(plain(formula), [(x, 1) for x in given], _RESTATING), formula)


class Certifier:
    """Builds one certificate. An entry is added when a later one first needs it."""

    def __init__(
        self,
        theory: Theory,
        search: ProofSearch,
        proofs: dict[Goal, Found],
        citation: Callable[[Hashable], tuple[Term, Sequence[Definition]]],
    ) -> None:
        """`search` fills small gaps. `citation` gives the claim of a law, or of a clause's fact."""
        self._theory, self._search, self._proofs, self._citation = theory, search, proofs, citation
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
        claim, steps = plain(fact.args[1] if fact.op == "forall" else fact), _Steps()
        for values in _choices(source, terms.variables_of(claim)):
            steps.use(source, {**_values_between(source, claim), **values})
        more = [steps.recall(source, {})]
        element = _types_in(AXIOMS["rebuilt"], "Stream")[0].args[0]
        for stream in (x for x in terms.variables_of(claim) if x.type.name == "Stream"):
            whole = AXIOMS["rebuilt"].args[0].args[0]._replace(type=stream.type)
            steps.use(AXIOMS["rebuilt"], {whole: stream}, {element: stream.type.args[0]})
        for kind in _types_in(claim, "Stream"):
            more += [steps.recall(each, {element: kind.args[0]}) for each in STRUCTURE[1:3]]
        steps.restate(claim, *more)
        self._add(Theorem(terms.TRUE, claim, [kernel.Case(steps.steps)]), claim)

    # Theorems

    def _case(
        self, theorem: Theorem, case: Case, query: Query, extra: Callable[[_Steps], object]
    ) -> kernel.Case:
        made = kernel.Case((), case.patterns, case.witnesses)
        steps = _Steps(formulas.substituted(theorem.premise, case.patterns))
        for each in case.hypotheses:
            steps.add(each, formulas.hypothesis(theorem, made, each), local=True)
        for key, values in case.lemmas:
            fact = self._lemma(key)
            steps.use(fact, *_at_own_types(fact, values))
        extra(steps)
        for premise in query.premises:
            self._establish(premise)
            how, types = premise.instance, dict(premise.types)
            if premise.fact:
                whole = steps.recall(premise.fact, types)
            else:
                steps.restate(whole := how.formula if how else premise.formula)
            if how:
                steps.add(replace(how, formula=whole), premise.formula)
        given, limits = [(x.formula, x.weight) for x in query.premises], query.effort.limits
        # These matter only if the kernel's query is not one that Z3 has refuted already.
        retries = [limits._replace(resources=4 * limits.resources)]
        retries += [
            Limits(
                8 * limits.resources, 4 * limits.instances, seed % 2 == 0, seed, limits.eagerness
            )
            for seed in range(4)
        ]
        steps.add(
            Consequence(query.goal, given, retries, query.goal_weight), query.goal, local=True
        )
        steps.restate(formulas.substituted(theorem.conclusion, case.patterns))
        return replace(made, steps=steps.steps)

    def _from_the_right(self, case: Case) -> Callable[[_Steps], None]:
        """Return what adds the lemmas about the ends of the list that this case splits."""
        v, pattern = next(each for each in case.patterns.items() if each[1].op == "append")
        lemmas = (built_in_lemmas.front_then_last, built_in_lemmas.one_more_at_the_end)
        facts = [self._lemma(each) for each in lemmas]

        def add(steps: _Steps) -> None:
            for fact, law in zip(facts, lemmas, strict=True):
                given = (v, pattern.args[1].args[0])
                values = dict(zip(formula_of(law).goal.variables, given, strict=False))
                steps.use(fact, *_at_own_types(fact, values))

        return add

    def theorem(self, goal: Goal, found: Found) -> None:
        plan = found.plan
        theorem = Theorem(plan.goal.premise, plan.goal.conclusion, (), plan.measure)
        by_ends = [
            case
            for case, _ in found.closed
            if plan.method.endswith(FROM_THE_RIGHT) and case.hypotheses
        ]
        cases = [
            self._case(
                theorem,
                case,
                query,
                self._from_the_right(case) if case in by_ends else lambda _: None,
            )
            for case, query in found.closed
        ]
        coverage = _Steps()
        for case in by_ends[:1]:
            self._from_the_right(case)(coverage)
        coverage.restate(formulas.coverage(replace(theorem, cases=cases)))
        self._add(replace(theorem, cases=cases, coverage=coverage.steps), plan.goal.claim)
        if plan.goal != goal:
            self._by_elements(goal, plan.goal)

    def _by_elements(self, goal: Goal, pointwise: Goal) -> None:
        """Prove two streams equal, from the theorem that their elements are."""
        steps, axiom = _Steps(goal.premise), AXIOMS["pointwise"]
        sides = dict(zip(axiom.args[0].args, goal.conclusion.args, strict=True))
        steps.use(axiom, *_at_own_types(axiom, sides))
        fact = steps.recall(closed(pointwise.claim), {})
        same = {v: v for v in fact.args[0].args if v in goal.variables}
        steps.add(Instance(fact, same), formulas.instance(fact, (), same), local=True)
        steps.restate(goal.conclusion)
        self._add(Theorem(goal.premise, goal.conclusion, [kernel.Case(steps.steps)]), goal.claim)

    def bridge(
        self,
        goal: Goal,
        lemmas: Sequence[tuple[Hashable, Values]],
        induction: Define | None = None,
    ) -> None:
        """Prove a goal from lemmas that say nearly the same, with the search's help.

        With `induction`, the goal is also assumed for the recursive calls of that definition.
        """
        if self._has(goal.claim):
            return
        measure, hypotheses = induction.measure if induction else (), []
        for call, _ in formulas.recursive_calls(induction.definition) if induction else ():
            hypotheses.append(Hypothesis(dict(zip(goal.variables, call.args, strict=True))))
        theorem = Theorem(goal.premise, goal.conclusion, (), measure)
        given = [
            goal.premise,
            *(formulas.hypothesis(theorem, kernel.Case(()), x) for x in hypotheses),
        ]
        for key, values in lemmas:
            fact = self._lemma(key)
            chosen, types = _at_own_types(fact, values)
            formula = terms.retype(fact, types)
            if fact.op == "forall":
                formula = formulas.instance(
                    formula, (), {v: chosen.get(v, v) for v in formula.args[0].args}
                )
            given.append(formula)
        case = Case("", given, goal.conclusion, hypotheses=hypotheses, lemmas=lemmas)
        efforts = (
            (BRISK, CAREFUL, GROUND, PATIENT)
            if all(map(is_ground, [*given, goal.conclusion]))
            else (BRISK, _BY_MODELS, CAREFUL, PATIENT)
        )
        loops = self._safe_loops([*given, goal.conclusion])
        tries = (self._search.closes(case, each, assuming=loops) for each in efforts)
        found = next(filter(None, tries), None)
        if found is None:
            raise Gap
        self.theorem(goal, Found(Plan("", goal, [case], measure), found))

    def export(self, goal: Goal, lemmas: Sequence[tuple[Hashable, Values]]) -> None:
        """Prove a goal from lemmas, as a theorem that counts outside this certificate."""
        if goal in self._proofs:
            self._lemma(goal)
        self.bridge(goal, lemmas)
        steps = _Steps()
        steps.use(closed(goal.claim), {})
        steps.restate(goal.claim)
        self.entries.append(
            Theorem(terms.TRUE, goal.claim, [kernel.Case(steps.steps)], exported=True)
        )

    # Definitions

    def define_all(self, definitions: Iterable[Definition]) -> None:
        before, self._theory.solver.visible = self._theory.solver.visible, None
        self._theory.add(definitions := list(definitions), self._search.holds)
        self._theory.solver.visible = before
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
        solver = self._theory.solver
        before, solver.visible = solver.visible, admitted.earlier
        try:
            self.bridge(goal, [(each, {}) for each in lemmas if each], induction)
        finally:
            solver.visible = before

    def _define(self, admitted: Admitted) -> Define:
        if id(admitted) in self._defined:
            return self._defined[id(admitted)]
        definition, recursion = admitted.original, admitted.recursion
        used = {x.op for part in (definition.body, definition.safe) for x in terms.subterms(part)}
        for each in self._theory.admitted.values():
            symbol = each.original.symbol
            if (
                each.earlier < admitted.earlier
                and not used.isdisjoint((symbol.op, finishes(symbol).op))
                and symbol.op != definition.symbol.op
            ):
                self._define(each)
        entry = (
            Define(definition, recursion.measure, recursion.domain)
            if recursion
            else Define(definition)
        )
        if recursion:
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
            self._before(
                admitted, _goal(wanted, entry.definition), lemmas, entry if by_induction else None
            )
        return closed(wanted)

    def _always_true(self, admitted: Admitted) -> Goal:
        """Prove that a loop is safe on every input."""
        entry = self._define(admitted)
        known = [formulas.equations(entry)[0], formulas.termination(entry)]
        lemmas = [admitted.always_true, *(_goal(each, entry.definition) for each in known)]
        self._before(
            admitted, goal := _goal(entry.definition.call, entry.definition), lemmas, entry
        )
        return goal

    def _safe_loops(self, claims: Iterable[Term]) -> list[Goal]:
        """Return the lemmas by which the search took the loops in some claims for safe."""
        symbols = dict.fromkeys(terms.signature(x) for each in claims for x in terms.subterms(each))
        found = (self._theory.admitted.get(each) for each in symbols)
        limit = len(self._theory.solver.definitions[: self._theory.solver.visible])
        return [self._always_true(x) for x in found if x and x.always_true and x.earlier < limit]


def _goal(claim: Term, about: Definition) -> Goal:
    return Goal(about.call.args, terms.TRUE, claim)


def _at_own_types(fact: Term, values: Values) -> tuple[Values, dict[Type, Type]]:
    """Return the values by the fact's variables as they are at those values' types, and the
    types.
    """
    types: dict[Type, Type] = {}
    bound = {v: x for v, x in values.items() if fact.op == "forall" and v in fact.args[0].args}
    for variable, value in bound.items():
        terms.match_type(variable.type, value.type, types)
    return {terms.retype(v, types): x for v, x in bound.items()}, types


def _values_between(source: Term, claim: Term) -> Values:
    """Guess the values at which a fact gives a claim, from the left sides of their equations."""
    pattern, left = (
        next((x.args[0] for x in terms.subterms(each) if x.op == "="), each)
        for each in (source, claim)
    )
    values: dict[Term, Term] = {}
    return (
        values
        if match(pattern, left, values, {}) and all(v.type == x.type for v, x in values.items())
        else {}
    )
