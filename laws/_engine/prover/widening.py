"""Generalise a goal whose recursion starts from a constant, such as a carry or a sum of zero."""

from collections.abc import Iterator

from laws._engine.conjectures.relations import equation, relations
from laws._engine.kernel.formulas import recursive_calls
from laws._engine.logic import terms
from laws._engine.logic.terms import BOOL, INT, ONE, ZERO, Term

from .rewriting import linear
from .samples import NO_VALUE, Samples
from .theory import Theory


def _opened(claim: Term, theory: Theory) -> tuple[Term, dict[Term, Term]]:
    """Put a variable for each constant that a recursion changes, and say what each one was."""
    was: dict[Term, Term] = {}

    def step(call: Term) -> Term:
        if not (recursion := theory.recursions.get(terms.signature(call))):
            return call
        args, inner = list(call.args), recursive_calls(recursion.definition)
        measured = {v for each in recursion.measure for v in terms.variables_of(each)}
        for n, old in enumerate(recursion.definition.call.args):
            moves = old not in measured and any(each.args[n] != old for each, _ in inner)
            if moves and not terms.variables_of(args[n]):
                was[new := terms.variable(old.name, old.type, f"wider{len(was)}")] = args[n]
                args[n] = new
        return call.over(args)

    return terms.rebuilt(claim, step), was


def _as_a_number(v: Term) -> Term:
    if v.type == BOOL:
        return terms.choice(v, ONE, ZERO)
    return terms.length(v) if v.type.name == "tuple" else v


def widenings(
    premise: Term, claim: Term, theory: Theory
) -> Iterator[tuple[Term, dict[Term, Term]]]:
    """Yield the claim with variables for such constants, and the values that give it back.

    An equation between numbers may need a term more for that, which is fitted to some samples.
    """
    wider, was = _opened(claim, theory)
    if was:
        yield wider, was
    if not (was and wider.op == "=" and wider.args[0].type == INT):
        return
    parts = [*map(_as_a_number, was), *linear(terms.arithmetic("-", *wider.args))]
    parts.sort(key=lambda x: terms.is_function(x) and x not in terms.subterms(claim))
    variables = list(terms.variables_of(terms.implies(premise, wider)))
    samples = Samples.at_random(theory, variables, premise)
    for each in parts:
        samples = samples.where(terms.equals(each, each))
    columns = {x: samples.column(x) for x in parts if x.type == INT and x != ONE}
    if samples.rows and not any(NO_VALUE in each for each in columns.values()):
        for found in relations(columns, products=True):
            if parts[-1] in found:
                yield equation({parts[-1]: found[parts[-1]]} | found), was
                return
