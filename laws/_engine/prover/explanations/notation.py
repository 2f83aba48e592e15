"""Write the search's terms as their user would: with comprehensions, lambdas and letters."""

import ast
import json
from collections.abc import Iterable
from itertools import count

from laws._engine.inputs.constants import Constants
from laws._engine.logic import terms
from laws._engine.logic.definitions import SAFE, called
from laws._engine.logic.printing import COMPREHENSION, LAMBDA, written_together
from laws._engine.logic.symbols import CONS, NIL, REST, TUPLE, Function, Lambda
from laws._engine.logic.terms import INT, TRUE, Term
from laws._engine.reader import prelude
from laws._engine.reader.formulas import Formula
from laws._engine.reader.state import Typed

from ..loops.normal_form import Fold, fold_of, only_element
from ..loops.state_machines import is_a_count_of_turns
from ..simplification.normal_forms import tidied
from ..theory.definitions import Theory
from ..theory.operations import symbol, unwrapped

_UNNAMED = ("comprehension", "sum", "all", "any", "map", "filter", "list", "range", "join")
_DONE = terms.variable("done", terms.list_of(INT), "shown")


def _word(text: str, like: Term) -> Term:
    return terms.variable(text, like.type, "shown")


def _text(term: Term) -> str | None:
    """Return the letter or the string that a term is already shown as."""
    if term.is_variable and term.name.startswith(("'", '"')):
        return str(ast.literal_eval(term.name))
    return "" if term.op == NIL else None


def _as_a_comprehension(fold: Fold, name: str) -> Term:
    piece, test, x = fold.piece, TRUE, fold.element
    if piece.op == "ite" and NIL in (piece.args[1].op, piece.args[2].op):
        first, yes, no = piece.args
        test, piece = (first, yes) if no.op == NIL else (terms.negation(first), no)
    if fold.join == "append":
        single = only_element(piece)
        piece, name = (single, "") if single else (piece, "concat")
    ends = Term(TUPLE, fold.loop.source, INT)
    source = Term("range", (ends,), INT) if fold.loop.over_a_range else fold.loop.source[0]
    if piece == x and test == TRUE:
        return Term(name, (source,), fold.call.type) if name else source
    return Term(COMPREHENSION, (_word(name, x), piece, x, source, test), fold.call.type)


class GoalPrinter:
    def __init__(self, theory: Theory, formula: Formula) -> None:
        self._theory, self._binders = theory, count()
        # Like functions are one symbol, so the law's own names go before those of its lemmas.
        definitions = (*(x.original for x in theory.admitted.values()), *formula.definitions)
        own = {x.symbol.op: x for x in definitions if x.function}
        self._functions = {op: x.function for op, x in own.items()}
        self._names = theory.names | {
            x.symbol.op: x.name for x in formula.definitions if x.function
        }
        self._written = {x.symbol.op: x for x in definitions if x.written}
        self._names |= {op: x.name for op, x in self._written.items()}
        # What a loop computes has no name in a law, but the call of the function around it has.
        self._calls: dict[Term, Term] = {}
        for each in formula.probes[:-1]:
            given = [x.term for x in each.arguments.values() if type(x) is Typed]
            if not self._is_plain(result := each.result.term) and len(given) == len(each.arguments):
                op = Function(f"call of {each.function.__name__}")
                self._calls[tidied(result)] = Term(op, tuple(given), result.type)
                self._names[op], self._functions[op] = each.function.__name__, each.function
        constants = Constants([formula.probes[-1].function])
        # A letter is a number in a formula. One that the code has only as a letter is shown so.
        letters = {*map(ord, "".join(constants.as_written(str)))}
        self._letters = letters - {*constants.as_written(int)}

    def _apart(self, bound: Term) -> Term:
        """Return a variable like this one, which no other binder has."""
        return terms.variable(bound.name, bound.type, f"bound {next(self._binders)}")

    def _step(self, term: Term) -> Term:
        if term.value in self._letters:
            return _word(repr(chr(term.value or 0)), term)
        if is_a_count_of_turns(term):  # An invariant knows the items so far as `done`.
            return terms.length(_DONE)
        if term.op == symbol(prelude.take) and term.args[0] == terms.length(_DONE):
            return _DONE
        if term.op == CONS and term.args[0].type == INT:
            first, rest = map(_text, term.args)
            if first and rest is not None:
                return _word(json.dumps(first + rest, ensure_ascii=False), term)
        admitted = next((x for (op, _), x in self._theory.admitted.items() if op == term.op), None)
        if admitted and isinstance(term.op, Lambda):
            own = admitted.original
            given = tuple(map(self._apart, own.call.args[1:]))
            body = terms.substitute(own.body, dict(zip(own.call.args[1:], given, strict=True)))
            body = terms.substitute(body, dict(zip(own.symbol.args, term.args, strict=True)))
            is_a_name = body.args == given and terms.is_function(body)
            return body.over(()) if is_a_name else Term(LAMBDA, (*given, body), term.type)
        if (source := self._written.get(called(term.op))) and len(term.args) == len(
            source.call.args
        ):
            values = dict(zip(source.call.args, term.args, strict=True))
            inner = (terms.rebuilt(tidied(x), self._step) if x.args else x for x in source.written)
            return term.over(terms.substitute(x, values) for x in inner)
        recursion = admitted and admitted.recursion
        name = self._theory.names.get(term.op, "").rstrip("′")
        if recursion and name in _UNNAMED and (fold := fold_of(recursion.definition)):
            renamed = {fold.element: self._apart(fold.element)}
            whole = terms.substitute(_as_a_comprehension(fold, name), renamed)
            values = dict(zip(fold.call.args, term.args, strict=True))
            return terms.substitute(terms.rebuilt(whole, self._step), values)
        match term:  # Python's `xs[1:]` is a choice in a formula, since an empty list has no rest.
            case Term("ite", (_, tail, xs)) if tail.op == REST and tail.args == (xs,):
                return tail
            # So are `//` and `%`, as the solver rounds otherwise if the divisor is negative.
            case Term("ite", (Term("or", (_, Term("=", (Term("mod", both), _)))), plain, _)) if (
                plain.op in ("div", "mod") and plain.args == both
            ):
                return plain
        return unwrapped(term)

    def _is_of_a_loop(self, term: Term) -> bool:
        return "." in self._theory.names.get(called(term.op), "")

    def _is_plain(self, term: Term) -> bool:
        return not any(map(self._is_of_a_loop, terms.subterms(term)))

    def _with_calls(self, term: Term) -> Term:
        inner = {
            x: call.over(map(self._with_calls, call.args))
            for x, call in self._calls.items()
            if x in terms.subterms(term) and x not in call.args
        }
        return terms.substitute(term, inner)

    def can_show(self, term: Term) -> bool:
        """Whether a term speaks only of what a law can mention."""
        return self._is_plain(self._with_calls(tidied(term)))

    def _in_words(self, term: Term) -> Term:
        """Write what a loop computes from some state, as in `⟨n after the loop of total⟩ xs`."""
        if not self._is_of_a_loop(term) or term.op != called(term.op):
            return term
        function, _, what = (
            self._theory.names[term.op].rstrip("′").removeprefix(SAFE).partition(".")
        )
        said = "nothing raises in" if what == "loop" else f"{what} after"
        return Term(
            "apply", (_word(f"⟨{said} the loop of {function}⟩", term), *term.args), term.type
        )

    def lines(self, claims: Iterable[Term]) -> list[str]:
        named = (terms.rebuilt(self._with_calls(tidied(x)), self._in_words) for x in claims)
        plainer = (terms.rebuilt(x, self._step) for x in named)
        return written_together(plainer, self._names, self._functions)
