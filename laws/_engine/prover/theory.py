"""The definitions of a law and of its lemmas, as facts, once they are known to terminate."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace

from laws._engine.kernel.certificate import Measure
from laws._engine.language.subject import subject
from laws._engine.logic import terms
from laws._engine.logic.definitions import SAFE, Definition, finishes, undefined
from laws._engine.logic.printing import names_of
from laws._engine.logic.symbols import Constructor, Finishes, Op
from laws._engine.logic.terms import Term, Unfollowable
from laws._engine.reader.formulas import Goal
from laws._engine.reader.scopes import located

from .solver import Solver
from .termination import Recursion, admit

_COUNTED = (*subject().functions, "take")  # their clauses match on `succ`


def tidied(term: Term, *, counted: bool = False) -> Term:
    """Write `[x] ++ ys` as `x : ys`, and use `succ` just where clauses need it."""
    if counted and term.op == "+" and 0 < (more := term.args[1].value or 0) < 8:
        less = term.over([term.args[0], terms.number(more - 1)])
        term = terms.succ(less if more > 1 else term.args[0])
    inside = (term.op in _COUNTED and term.op != "length") or (counted and term.op == "succ")
    term = term.over([tidied(arg, counted=inside) for arg in term.args])
    match term:
        case Term("succ", (Term("+", (n, step)),)) if not counted and step.value is not None:
            return terms.arithmetic("+", n, terms.number(step.value + 1))
        case Term("succ", (n,)) if not counted:
            return terms.arithmetic("+", n, terms.ONE)
        case Term("append", (Term(Constructor("cons"), (x, xs)), ys)):
            return terms.cons(x, tidied(terms.append(xs, ys)))
        case Term("append", (Term(Constructor("nil")), ys)):
            return ys
    return term


def _fact(equation: Term) -> Term:
    call = equation.args[0]
    fact = terms.forall(list(terms.variables_of(call)), equation)
    return (
        fact.over([*fact.args, Term("trigger", (call,), terms.BOOL)])
        if fact.op == "forall"
        else fact
    )


def _shape(term: Term, of: Recursion) -> list[object]:
    parameters = of.definition.call.args
    return [parameters.index(x) if x in parameters else x.op for x in terms.subterms(term)]


@dataclass
class Admitted:
    """A definition as the reader gave it, and what the search has made of it."""

    original: Definition
    earlier: int  # how many equations the solver had before its own
    recursion: Recursion | None = None  # None for a lambda
    equations: list[Term] = field(default_factory=list)  # as the search states them
    total: Goal | None = None  # the inductive step, if it returns throughout its domain
    always_true: Goal | None = None  # the inductive step, if it is a loop's safety and holds


class Theory:
    """The definitions at hand for one law."""

    def __init__(self, solver: Solver) -> None:
        self.solver = solver
        self.recursions: dict[tuple[Op, terms.Type], Recursion] = {}
        self.equations: list[Definition] = []  # each says no more than is so, on any input
        self.names: dict[Op, str] = {}
        self.admitted: dict[tuple[Op, terms.Type], Admitted] = {}
        self.origins: dict[
            Term, tuple[Admitted, int]
        ] = {}  # of each fact: which of whose equations
        self.pending: set[Op] = set()  # those whose termination is being proved
        self._always: set[tuple[Op, terms.Type]] = set()  # loops that are safe on any input
        self._total: list[Recursion] = []  # those that return everywhere in their domains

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
        """Replace "this call returns" by the plain condition that it comes to, where there
        is one.
        """

        def inline(term: Term) -> Term:
            if terms.signature(term) in self._always:
                return terms.TRUE
            for each in self._total if isinstance(term.op, Finishes) else ():
                if terms.signature(finishes(each.definition.call)) == terms.signature(term):
                    return each.at(each.domain, term)
            if term.op == "=>":
                return terms.implies(*term.args)
            if term.op == "forall":
                return terms.forall(term.args[0].args, term.args[1])
            return terms.conjunction(term.args) if term.op == "and" else term

        return terms.rebuilt(claim, inline)

    def add(self, definitions: Iterable[Definition], holds: Callable[[Goal, bool], bool]) -> None:
        for each in definitions:
            if terms.signature(each.symbol) in self.admitted:
                continue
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

    def _admit(
        self, admitted: Admitted, definition: Definition, holds: Callable[[Goal, bool], bool]
    ) -> None:
        call = definition.call
        found = admit(definition, holds)
        # Facts hold at every type, so one function must have one domain.
        twins = (each for (op, _), each in self.recursions.items() if op == call.op)
        if found and any(
            _shape(each.domain, each) != _shape(found.domain, found) for each in twins
        ):
            found = None
        if found is None:
            name = definition.name.removeprefix(SAFE).partition(".")[0]
            refusal = Unfollowable(f"{name}, as no measure shows that its recursion ends")
            raise located(refusal, definition.text) if definition.text else refusal
        self.recursions[terms.signature(call)] = admitted.recursion = found
        unknown = undefined(call)
        self._assert(
            admitted,
            Definition(definition.name, call, terms.choice(found.domain, definition.body, unknown)),
            found.measure,
        )
        if (
            definition.name.startswith(SAFE)
            and call.type == terms.BOOL
            and found.domain == terms.TRUE
        ):
            rest = terms.rebuilt(definition.body, lambda x: terms.TRUE if x.op == call.op else x)
            if holds(goal := Goal(call.args, terms.TRUE, rest), False):
                admitted.always_true = goal
                self._always.add(terms.signature(call))
        # By induction, it returns throughout its domain if it does whenever its own calls do.
        own = finishes(call).op
        step = terms.rebuilt(
            definition.safe, lambda x: found.at(found.domain, x) if x.op == own else x
        )
        if holds(goal := Goal(call.args, found.domain, self.simplified(step)), False):
            admitted.total = goal
            self._total.append(found)
            returns = found.domain
        else:
            returns = terms.conjunction([found.domain, definition.safe])
        self._assert(
            admitted,
            Definition(definition.name, finishes(call), returns),
            found.measure if returns != found.domain else (),
        )
