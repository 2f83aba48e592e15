"""What laws say already, with the source's functions as symbols of which nothing else is known."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from laws._engine.conjectures.term_bank import Conjecture
from laws._engine.language import extensions
from laws._engine.language.errors import MalformedLaw
from laws._engine.language.law import Law
from laws._engine.language.library import described, library
from laws._engine.logic import terms
from laws._engine.logic.symbols import NIL, Constructor
from laws._engine.logic.terms import Term, Unsupported
from laws._engine.prover.efforts import SCREENING
from laws._engine.prover.instantiation.triggers import facts_of, parts_of
from laws._engine.prover.queries import Solver
from laws._engine.reader.formulas import Formula, Goal, translated

from .signature import LENGTH, SINGLE, Signature


class KnownLaws:
    def __init__(self, signature: Signature, laws: Sequence[Law]) -> None:
        self._signature = signature
        self._symbols = {id(x.value): name for name, x in extensions.MEMBERS.items()}
        self._symbols |= {id(each.value): each.name for each in signature.functions}
        self._formulas = [(law, found) for law in laws if (found := self._formula(law))]

    def _formula(self, law: Law) -> Formula | None:
        with suppress(Unsupported, MalformedLaw):
            return translated(law, self._symbols)
        return None

    def _as_explored(self, term: Term, formula: Formula) -> Term:
        def changed(part: Term) -> Term:
            match part:
                case Term(Constructor("cons"), (x, rest)):
                    single = Term(SINGLE, (x,), part.type)
                    return single if rest.op == NIL else terms.append(single, rest)
                case Term("succ", (n,)):
                    return terms.ONE if n == terms.ZERO else terms.arithmetic("+", n, terms.ONE)
                case Term("length") if "length" not in self._signature.own:
                    return part._replace(op=LENGTH)
            for each in formula.definitions:  # A function of the source may be given as a value.
                if (
                    each.symbol.op == part.op
                    and not part.args
                    and each.body.args == each.call.args[1:]
                ):
                    return part._replace(op=each.body.op)
            return part

        return terms.rebuilt(term, changed)

    def equations(self) -> Iterator[Conjecture]:
        for _, formula in self._formulas:
            for part in parts_of(formula.goal):
                sides = (
                    part.conclusion.args
                    if part.conclusion.op == "="
                    else (part.conclusion, terms.TRUE)
                )
                if part.conclusion.op == "not":
                    sides = part.conclusion.args[0], terms.FALSE
                yield Conjecture(*(self._as_explored(x, formula) for x in (*sides, part.premise)))

    def news(self, candidates: Sequence[Law], *, with_background: bool) -> Iterator[bool]:
        """Yield for each candidate whether Z3 fails to get it from what is known and those before
        it.
        """
        solver = Solver()

        def learn(formula: Formula, *, clause: bool = False) -> None:
            solver.clauses += facts_of(formula.goal, clause=clause)
            meanings = (
                terms.equals(x.call, x.body) for x in formula.definitions if x.call.op == "apply"
            )
            solver.clauses += [
                x
                for each in meanings
                for x in facts_of(Goal(tuple(terms.variables_of(each)), terms.TRUE, each))
            ]

        names = found.background if (found := described()) else ()
        background = [x for x in library() if x.defines in ("+", "take") or x.name in names]
        for law, formula in (
            *((x, self._formula(x)) for x in (background if not with_background else [])),
            *self._formulas,
        ):
            if formula and not formula.steps:
                learn(formula, clause=law.defines is not None)
        for law in candidates:
            formula = self._formula(law)
            if formula is None:
                yield True
                continue
            learn(Formula(Goal((), terms.TRUE, terms.TRUE), formula.safety, formula.definitions))
            follows = solver.follows(formula.goal.conclusion, [formula.goal.premise], SCREENING)
            if not follows:
                learn(formula)
            solver.clauses = list(dict.fromkeys(solver.clauses))
            yield not follows
