"""What a shape says of a value beyond its type, such as that each number in it is natural."""

from functools import cache

from laws._engine.language import shapes
from laws._engine.language.shapes import Shape
from laws._engine.logic import datatypes, terms
from laws._engine.logic.datatypes import is_narrower_than_its_type
from laws._engine.logic.terms import BOOL, Term, arithmetic

from . import comparisons, special_methods
from .iteration import call_of, folded, stand_in
from .state import State


def fits(run: State, shape: Shape, x: Term, open_ones: dict[Shape, Term] | None = None) -> Term:
    """Return the claim that a value lies within the bounds of a shape.

    Saying less than the shape does is sound, since it only makes the law harder to prove.
    """
    open_ones = open_ones or {}
    if not is_narrower_than_its_type(shape):
        return terms.TRUE

    def between(low: int | None, n: Term, high: int | None) -> list[Term]:
        above = [arithmetic("<=", run.term(low), n)] if low is not None else []
        return above + ([arithmetic("<=", n, run.term(high))] if high is not None else [])

    match shape:
        case shapes.Integer(low, high):
            return terms.conjunction(between(low, x, high))
        case shapes.Choice(values):
            return terms.disjunction(comparisons.equal(run, x, each) for each in values)
        case shapes.Collection(_, element, shortest, longest):
            each = folded(
                run, "within_bounds", x, "and", lambda y: fits(run, element, y, open_ones)
            )
            return terms.conjunction([*between(shortest or None, terms.length(x), longest), each])
        case shapes.Fixed(parts):
            return terms.conjunction(
                fits(run, *pair, open_ones) for pair in zip(parts, run.parts(x), strict=True)
            )
        case shapes.Alias():
            return fits(run, shape.body(), x, open_ones)
        case shapes.Either(options):
            return terms.disjunction(_as_option(run, each, x, open_ones) for each in options)
        case shapes.Record() if shape in open_ones:
            return open_ones[shape].over([x])
        case shapes.Record():
            whole = run.variable("x", x.type)
            call = Term(stand_in(run), (whole,), BOOL)
            named = dict(zip(datatypes.fields_of(run.kind(x)), run.parts(whole), strict=True))
            fields = (
                fits(run, shape.fields()[n], part, open_ones | {shape: call})
                for n, part in named.items()
            )
            claim = terms.conjunction([*fields, special_methods.passes_its_checks(run, whole)])
            return call_of(run, "within_bounds", call, claim, [x], total=True)
        case shapes.FunctionShape(_, result):
            kind = run.kind(x)
            given = [run.variable("x", each) for each in kind.args[:-1]]
            return terms.forall(given, fits(run, result, Term("apply", (x, *given), kind.args[-1])))
    return terms.TRUE


def is_within(run: State, shape: Shape, x: Term) -> Term:
    """Return the claim that a value, which may be of any type, is of this shape."""
    if isinstance(shape, shapes.Integer):  # A bool is an integer too.
        return fits(run, shape, run.integer(x))
    # The integer 1 passes for True.
    if isinstance(shape, shapes.Choice) and run.kind(x) == terms.INT:
        return terms.disjunction(comparisons.equal(run, x, each) for each in shape.values)
    unknowns = cache(lambda _: run.unknown())
    return fits(run, shape, run.fitted(x, datatypes.type_of(shape, unknowns)))


def _as_option(run: State, option: Shape, x: Term, open_ones: dict[Shape, Term]) -> Term:
    while isinstance(option, shapes.Alias):
        option = option.body()
    if isinstance(option, shapes.Choice | shapes.Either):
        values = option.values if isinstance(option, shapes.Choice) else ()
        parts = option.options if isinstance(option, shapes.Either) else ()
        return terms.disjunction(
            [
                *(comparisons.equal(run, x, v) for v in values),
                *(_as_option(run, p, x, open_ones) for p in parts),
            ]
        )
    wanted = datatypes.tag(datatypes.type_of(option, lambda _: terms.INT))
    return terms.disjunction(
        terms.conjunction([test, fits(run, option, member, open_ones)])
        for test, kind, member in run.alternatives(x)
        if datatypes.tag(kind) == wanted
    )
