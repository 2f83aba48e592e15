"""Guess a stronger goal that is easier to prove, with variables for some of its parts."""

from collections.abc import Iterator, Sequence
from itertools import combinations

from laws._engine.conjectures.relations import equation, relations
from laws._engine.kernel.formulas import recursive_calls
from laws._engine.logic import terms
from laws._engine.logic.terms import BOOL, INT, ONE, ZERO, Term, Type, conjunction
from laws._engine.reader.formulas import Goal

from ..cases import Change, Stuck, for_all_values
from ..simplification.normal_forms import linear, tidied
from ..theory.definitions import Theory
from .samples import NO_VALUE, Sampler

_MOST_PARTS = 4  # every subset of them is tried
_NAMES = {"tuple": "xs", "int": "n", "function": "f", "Stream": "zs", "bool": "b"}


def numbered(number: int, kind: Type, natural: bool = False) -> Term:
    return terms.variable(_NAMES.get(str(kind.name), "x"), kind, f"lemma{number}", natural=natural)


def canonical(premise: Term, conclusion: Term) -> tuple[Goal, Change]:
    """Return a goal with its variables named by their order, and what each of them was."""
    old = terms.variables_in(conclusion, premise)
    new = {v: numbered(n, v.type, v.natural) for n, v in enumerate(old)}
    parts = (tidied(terms.substitute(x, new)) for x in (premise, conclusion))
    return Goal(tuple(new.values()), *parts), {after: before for before, after in new.items()}


def confirmed(sampler: Sampler, premise: Term, conclusion: Term) -> Goal | None:
    """Return the goal if tests pass it, with as few of its numbers natural as they allow."""
    numbers = [v for v in terms.variables_in(premise, conclusion) if v.type == INT]

    def with_natural(chosen: Sequence[Term]) -> Goal:
        signs = {v: v._replace(natural=v in chosen) for v in numbers}
        return for_all_values(*(terms.substitute(each, signs) for each in (premise, conclusion)))

    if not sampler.passes(with_natural(needed := numbers)):
        return None
    for v in numbers:
        fewer = [each for each in needed if each != v]
        needed = fewer if sampler.passes(with_natural(fewer)) else needed
    return with_natural(needed)


def with_constants_opened(claim: Term, theory: Theory) -> tuple[Term, Change]:
    """Put a variable for each constant that a recursion changes, and say what each one was."""
    was = Change()

    def step(call: Term) -> Term:
        if not (recursion := theory.recursions.get(terms.signature(call))):
            return call
        args, inner = list(call.args), recursive_calls(recursion.definition)
        measured = terms.variables_in(*recursion.measure)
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


def _from_any_start(stuck: Stuck, sampler: Sampler) -> Iterator[tuple[Term, Term, Change]]:
    """Let a recursion start from anything, and not just from a sum of zero or a carry of none.

    An equation between numbers may need a term more for that, which is fitted to some samples.
    """
    premise, (wider, was) = (
        conjunction(stuck.plain),
        with_constants_opened(stuck.goal, sampler.theory),
    )
    if was:
        yield premise, wider, was
    if not (was and wider.op == "=" and wider.args[0].type == INT):
        return
    parts = [*map(_as_a_number, was), *linear(terms.arithmetic("-", *wider.args))]
    parts.sort(key=lambda x: terms.is_function(x) and x not in terms.subterms(stuck.goal))
    samples = sampler.meeting(list(terms.variables_in(premise, wider)), premise)
    for each in parts:
        samples = samples.where(terms.equals(each, each))
    columns = {x: samples.column(x) for x in parts if x.type == INT and x != ONE}
    if samples.rows and not any(NO_VALUE in each for each in columns.values()):
        fitting = (x for x in relations(columns, products=True) if parts[-1] in x)
        if found := next(fitting, None):
            yield premise, equation({parts[-1]: found[parts[-1]]} | found), was


def _of_common_parts(stuck: Stuck, sampler: Sampler) -> Iterator[tuple[Term, Term, Change]]:
    """Put variables for parts that recur, and drop the premises that are not needed."""
    whole = Term("all", (stuck.goal, *stuck.plain), BOOL)
    parts = [x for x in terms.subterms(whole) if x.args and x.type != BOOL and not x.is_constructed]
    repeated = [x for x in terms.parts_in(stuck.goal) if parts.count(x) > 1]
    repeated = sorted(repeated, key=terms.size, reverse=True)[:_MOST_PARTS]
    for chosen in (x for n in range(len(repeated), -1, -1) for x in combinations(repeated, n)):
        new = {x: terms.variable("part", x.type, f"common{n}") for n, x in enumerate(chosen)}
        goal, *given = terms.substitute(whole, new).args
        if confirmed(sampler, conjunction(given), goal):
            for each in given[::-1]:
                fewer = [x for x in given if x != each]
                given = fewer if confirmed(sampler, conjunction(fewer), goal) else given
            yield conjunction(given), goal, {v: x for x, v in new.items()}


def generalisations(
    stuck: Stuck, sampler: Sampler, *, whole: bool
) -> Iterator[tuple[Goal, Change]]:
    """Yield stronger goals that pass tests, each with the values that give the old one back."""
    ways = [_from_any_start, _of_common_parts] if whole else [_of_common_parts]
    for premise, claim, was in (x for way in ways for x in way(stuck, sampler)):
        if found := confirmed(sampler, premise, claim):
            lemma, names = canonical(found.premise, found.conclusion)
            old = {v.op: was.get(v, v) for v in terms.variables_in(premise, claim)}
            yield lemma, {v: terms.substitute(old[x.op], stuck.origins) for v, x in names.items()}
