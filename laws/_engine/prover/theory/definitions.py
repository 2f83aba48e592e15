"""The definitions of a law and of its lemmas, as facts, once they are known to terminate."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from laws._engine.kernel.certificate import Measure
from laws._engine.logic import terms
from laws._engine.logic.definitions import Definition, finishes, undefined
from laws._engine.logic.printing import names_of
from laws._engine.logic.symbols import Finishes, Op
from laws._engine.logic.terms import Term, Unsupported
from laws._engine.reader.formulas import Goal
from laws._engine.reader.scopes import located

from ..instantiation.relevance import Symbol
from ..queries import Solver
from ..simplification.normal_forms import tidied
from .termination import Recursion, admit, guessed_measures

# Such a function proves a goal, and if asked looks for lemmas too.
Holds = Callable[[Goal, bool], bool]
# Gives the measures that laws state for a function, by their hints, with the functions they call.
Stated = Callable[[Definition], Mapping[object, tuple[Measure, Sequence[Definition]]]]


def _fact(equation: Term) -> Term:
    call = equation.args[0]
    fact = terms.forall(list(terms.variables_of(call)), equation)
    trigger = Term("trigger", (call,), terms.BOOL)
    return fact.over([*fact.args, trigger]) if fact.op == "forall" else fact


def _shape(term: Term, of: Recursion) -> list[object]:
    parameters = of.definition.call.args
    return [parameters.index(x) if x in parameters else x.op for x in terms.subterms(term)]


@dataclass
class Admitted:
    """A definition as the reader gave it, and what the search has made of it."""

    original: Definition
    earlier: int  # The solver had so many equations before its own.
    recursion: Recursion | None = None  # This is None for a lambda.
    # These are its equations, as the search states them.
    equations: list[Term] = field(default_factory=list)
    total: Goal | None = None  # This is the inductive step, if it returns throughout its domain.


class Theory:
    """The definitions at hand for one law."""

    def __init__(self, solver: Solver, stated: Stated = lambda _: {}) -> None:
        self.solver, self._stated = solver, stated
        # The key is the hint that stated the measure.
        self.tried: dict[object, list[tuple[Definition, Measure, bool]]] = {}
        self.recursions: dict[Symbol, Recursion] = {}
        self.equations: list[Definition] = []  # Each says no more than is so, on any input.
        self.names: dict[Op, str] = {}
        self.admitted: dict[Symbol, Admitted] = {}
        # For each fact, this says which equation of which function it is.
        self.origins: dict[Term, tuple[Admitted, int]] = {}
        self.pending: set[Op] = set()  # The termination of these functions is being proved.
        # The key is the claim that the function returns.
        self._returning: dict[Symbol, Admitted] = {}

    def recursion_of(self, call: Term) -> Recursion | None:
        """Return the function that a term calls, or of which it says that it returns."""
        admitted = self._returning.get(symbol := terms.signature(call))
        return admitted.recursion if admitted else self.recursions.get(symbol)

    def _assert(self, admitted: Admitted, equation: Definition, measure: Measure = ()) -> None:
        self.equations.append(equation)
        whole = terms.equals(equation.call, equation.body)
        cases = [whole]
        for xs in (each for each in measure[:1] if each.is_variable and each.type.name == "tuple"):
            x = terms.variable("first", xs.type.args[0], "of a list")
            shapes = terms.nil(x.type), terms.cons(x, xs)
            cases = [
                terms.rebuilt(terms.substitute(whole, {xs: each}), terms.taken_apart)
                for each in shapes
            ]
        self.solver.definitions.append((_fact(whole), [*map(_fact, cases)]))
        self.origins |= {_fact(x): (admitted, len(admitted.equations)) for x in (whole, *cases)}
        admitted.equations.append(whole)

    def simplified(self, claim: Term) -> Term:
        """Replace "this call returns" by the plain condition that it comes to, if there is one."""

        def inline(term: Term) -> Term:
            found = isinstance(term.op, Finishes) and self._returning.get(terms.signature(term))
            if found and found.recursion and found.total:
                return found.recursion.at(found.recursion.domain, term)
            if term.op == "=>":
                return terms.implies(*term.args)
            if term.op == "forall":
                return terms.forall(term.args[0].args, term.args[1])
            return terms.conjunction(term.args) if term.op == "and" else term

        return terms.rebuilt(claim, inline)

    def add(self, definitions: Iterable[Definition], holds: Holds) -> None:
        for each in definitions:
            if terms.signature(each.symbol) in self.admitted:
                continue
            for _, called in self._stated(each).values():
                self.add((x for x in called if x.symbol.op != each.symbol.op), holds)
            admitted = Admitted(each, len(self.solver.definitions))
            self.admitted[terms.signature(each.symbol)] = admitted
            self.names = names_of(x.original for x in self.admitted.values())
            if each.call.op == "apply":
                self._assert(admitted, each)
            else:
                body, safe = (tidied(self.simplified(x)) for x in (each.body, each.safe))
                self.pending.add(each.call.op)
                try:
                    self._admit(admitted, replace(each, body=body, safe=safe), holds)
                finally:
                    self.pending.discard(each.call.op)

    def _recursion(self, definition: Definition, holds: Holds) -> Recursion | None:
        found = None
        for hint, (measure, _) in self._stated(definition).items():
            shown = admit(definition, [measure], holds, stated=True)
            self.tried.setdefault(hint, []).append((definition, measure, shown is not None))
            found = found or shown
        if found and found.domain == terms.TRUE:
            return found
        guessed = admit(definition, guessed_measures(definition), holds)
        return guessed if guessed and guessed.domain == terms.TRUE else found or guessed

    def _admit(self, admitted: Admitted, definition: Definition, holds: Holds) -> None:
        call = definition.call
        found = self._recursion(definition, holds)
        # Facts hold at every type, so one function must have one domain.
        twins = (each for (op, _), each in self.recursions.items() if op == call.op)
        if found and any(_shape(x.domain, x) != _shape(found.domain, found) for x in twins):
            found = None
        if found is None:
            name = definition.owner
            refusal = Unsupported(f"{name}, as no measure shows that its recursion ends")
            raise located(refusal, definition.text) if definition.text else refusal
        self.recursions[terms.signature(call)] = admitted.recursion = found
        self._returning.setdefault(terms.signature(finishes(call)), admitted)
        body = terms.choice(found.domain, definition.body, undefined(call))
        self._assert(admitted, Definition(definition.name, call, body), found.measure)
        # By induction, it returns throughout its domain if it does whenever its own calls do.
        own = finishes(call).op
        step = terms.rebuilt(
            definition.safe, lambda x: found.at(found.domain, x) if x.op == own else x
        )
        if holds(goal := Goal(call.args, found.domain, self.simplified(step)), False):
            admitted.total, returns = goal, found.domain
        else:
            returns = terms.conjunction([found.domain, definition.safe])
        measure = found.measure if returns != found.domain else ()
        self._assert(admitted, Definition(definition.name, finishes(call), returns), measure)
