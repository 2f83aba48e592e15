"""The rules by which a certificate is checked."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from laws._engine.logic import terms
from laws._engine.logic.definitions import finishes
from laws._engine.logic.smtlib import Assertion
from laws._engine.logic.solver import Z3
from laws._engine.logic.symbols import Function, Lambda
from laws._engine.logic.terms import Term

from . import formulas
from .certificate import (
    Certificate,
    Citation,
    Consequence,
    Define,
    Hypothesis,
    Instance,
    InvalidCertificate,
    Recall,
    Step,
    Theorem,
    TheoremCase,
)
from .formulas import AXIOMS, closed, plain, substituted
from .meanings import Sentence, check_meaning, defined_symbols, parameters_of, sentence
from .well_typed import check_formula, check_types


class CheckedCertificate(NamedTuple):
    """The outcome of a check: if all that was cited is true, then so are the theorems."""

    cited: frozenset[Sentence]
    theorems: frozenset[Sentence]


class _CertificateChecker:
    def __init__(self, on_obligation: Callable[[Sequence[Assertion]], object]) -> None:
        self._solver, self._on_obligation = Z3(), on_obligation
        self.facts = {plain(each) for each in AXIOMS.values()}
        self.defined: list[Define] = []

    def add_fact(self, claim: Term) -> None:
        self.facts.add(plain(closed(check_formula(claim))))

    def define(self, entry: Define) -> None:
        definition, parameters = entry.definition, parameters_of(entry.definition)
        call, symbol = definition.call, definition.symbol.op
        outside = (entry.domain, *entry.measure)
        parts = (definition.body, definition.safe, *outside)
        nodes = [x for part in (call, *parts) for x in terms.subterms(part)]
        if not isinstance(symbol, Lambda if call.op == "apply" else Function):
            raise InvalidCertificate(f"{symbol} already has a meaning")
        for part in (*formulas.equations(entry), *entry.measure):
            check_types(part)
        distinct = len({each for each in parameters if each.is_variable}) == len(parameters)
        if not distinct or any(
            x.op == "forall" or (x.is_variable and x not in parameters) for x in nodes
        ):
            raise InvalidCertificate("a definition is not in terms of its parameters alone")
        # A function may call itself, at its own type. A lambda, a domain and a measure may not.
        own = {terms.signature(call), terms.signature(finishes(call))}
        others = [x for x in nodes if terms.signature(x) not in own and x is not definition.symbol]
        used = {op for x in others for op in defined_symbols(x.over(()))} | defined_symbols(
            *outside
        )
        if symbol in used or (call.op == "apply" and symbol in defined_symbols(*parts)):
            raise InvalidCertificate("a definition goes round in a circle")
        check_meaning(entry, self.defined)
        self.defined.append(entry)
        if call.op != "apply" and plain(closed(formulas.termination(entry))) not in self.facts:
            raise InvalidCertificate("no theorem says that the measure of a recursion falls")
        self.facts.update(plain(closed(each)) for each in formulas.equations(entry))

    def prove(self, theorem: Theorem) -> None:
        claim = terms.implies(check_formula(theorem.premise), check_formula(theorem.conclusion))
        for each in theorem.measure:
            check_types(each)
        covered = formulas.coverage(theorem)
        self._follow(terms.TRUE, theorem.coverage, covered, None)
        for case in theorem.cases:
            premise = substituted(theorem.premise, case.patterns)
            conclusion = substituted(theorem.conclusion, case.patterns)
            self._follow(premise, case.steps, conclusion, (theorem, case))
        self.add_fact(claim)

    def _follow(
        self,
        premise: Term,
        steps: Sequence[Step],
        conclusion: Term,
        within: tuple[Theorem, TheoremCase] | None,
    ) -> None:
        """Check that the steps lead from a premise to a conclusion."""
        known = {terms.TRUE, plain(premise), *terms.conjuncts(plain(premise))}
        for step in steps:
            formula = plain(self._result(step, known, within))
            known |= {formula, *terms.conjuncts(formula)}
        if plain(conclusion) not in known:
            raise InvalidCertificate("a case is not closed" if within else "a case is missing")

    def _result(
        self, step: Step, known: set[Term], within: tuple[Theorem, TheoremCase] | None
    ) -> Term:
        def require(formula: Term) -> Term:
            if plain(check_formula(formula)) not in known:
                raise InvalidCertificate("a step uses a formula that is not known")
            return formula

        match step:
            case Recall(fact, types):
                if plain(check_formula(fact)) not in self.facts:
                    raise InvalidCertificate("a step uses a fact that no earlier entry gives")
                return formulas.at_types(fact, types)
            case Instance(formula, values, path):
                return formulas.instance(require(formula), path, values)
            case Hypothesis() if within:
                return check_formula(formulas.hypothesis(*within, step))
            case Consequence(formula, premises, limits, weight):
                obligation = [Assertion(require(each), n) for each, n in premises]
                obligation.append(Assertion(terms.negation(check_formula(formula)), weight))
                if not any(self._solver.refutes(obligation, each) for each in limits):
                    raise InvalidCertificate("the solver does not confirm a step")
                self._on_obligation(obligation)
                return formula
        raise InvalidCertificate("a hypothesis is used outside an induction")


def check(
    certificate: Certificate,
    on_obligation: Callable[[Sequence[Assertion]], object] = lambda _: None,
) -> CheckedCertificate:
    """Check each entry, or raise `InvalidCertificate`.

    `on_obligation` is shown all that the solver refutes.
    """
    checker, cited, theorems = _CertificateChecker(on_obligation), set[Sentence](), set[Sentence]()
    for entry in certificate:
        match entry:
            case Citation(claim):
                checker.add_fact(claim)
                cited.add(sentence(claim, checker.defined))
            case Define():
                checker.define(entry)
            case Theorem(premise, conclusion):
                checker.prove(entry)
                if entry.exported:
                    theorems.add(sentence(terms.implies(premise, conclusion), checker.defined))
    return CheckedCertificate(frozenset(cited), frozenset(theorems))
