"""Write the steps of one proof, and keep track of what the kernel will know after each."""

from collections.abc import Collection, Iterator
from itertools import product

from laws._engine.kernel import formulas
from laws._engine.kernel.certificate import Consequence, Instance, Recall, Step, Values
from laws._engine.kernel.formulas import plain
from laws._engine.logic import terms
from laws._engine.logic.datatypes import few_values
from laws._engine.logic.matching import types_between
from laws._engine.logic.solver import SolverLimits
from laws._engine.logic.terms import Term, Type

from ..efforts import RESTATING
from ..instantiation.triggers import STRUCTURE, quantifiers

# A restatement is easy, but the solver may have to find its instances without triggers.
_LIMITS = (SolverLimits(300_000, 2_000), RESTATING.limits)


def _at_own_types(fact: Term, values: Values) -> tuple[Values, dict[Type, Type]]:
    """Return the values by the fact's variables as they are at those values' types."""
    bound = {v: x for v, x in values.items() if fact.op == "forall" and v in fact.args[0].args}
    types = types_between(bound)
    return {terms.retype(v, types): x for v, x in bound.items()}, types


def choices(fact: Term, kept: Collection[Term]) -> Iterator[Values]:
    """Yield all values for those variables of a fact that have few and are not kept."""
    bound = fact.args[0].args if fact.op == "forall" else ()
    options = {v: values for v in bound if v not in kept and (values := few_values(v.type))}
    return (dict(zip(options, each, strict=True)) for each in product(*options.values()))


class Steps:
    def __init__(self, premise: Term = terms.TRUE) -> None:
        self.steps: list[Step] = []
        self._known = {terms.TRUE}
        self._local: list[Term] = []  # A restatement may use these facts.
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

    def use(self, fact: Term, values: Values) -> Term:
        """Recall a fact at some values and their types. Its other variables stay as they are."""
        values, types = _at_own_types(fact, values)
        formula = self.recall(fact, types, local=fact.op != "forall")
        if formula.op != "forall":
            return formula
        chosen = {v: values.get(v, v) for v in formula.args[0].args}
        made = formulas.instance(formula, (), chosen)
        self.add(Instance(formula, chosen), made, local=True)
        return made

    def _write_out(self, wanted: Term) -> None:
        """Instantiate known formulas at the values that `wanted` has in place of variables."""
        goals = [x for x in terms.subterms(plain(wanted)) if x.op == "forall"]
        for known in list(self._local):
            for path, quantified in quantifiers(known):
                for kept in dict.fromkeys(each.args[0].args for each in goals):
                    for values in filter(None, choices(quantified, kept)):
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
        self.add(Consequence(plain(formula), [(x, 1) for x in given], _LIMITS), formula)
