"""Call a function that proofs know only by its clauses. It stays a symbol."""

import inspect
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any, TypeVar

from laws._engine.language import extensions, shapes
from laws._engine.language.annotations import shape_of
from laws._engine.language.law import Application
from laws._engine.language.signatures import names_seen_by, signature_of, written_annotations
from laws._engine.logic import datatypes, terms
from laws._engine.logic.definitions import closure
from laws._engine.logic.terms import Term, Type

from . import naturals
from .scopes import bind
from .state import State


def _as_modelled(shape: shapes.Shape) -> shapes.Shape:
    """Narrow a parameter to a tuple, which is all that its clauses speak of."""
    if isinstance(shape, shapes.Either) and isinstance(shape.options[0], shapes.Collection):
        shape = shape.options[0]
    if isinstance(shape, shapes.Collection) and shape.abstract:
        return shapes.Collection(tuple, shape.element)
    return shape


@cache
def _shapes_of(function: Any) -> dict[str, shapes.Shape]:
    hints = written_annotations(inspect.unwrap(function))
    return {name: _as_modelled(shape_of(x, names_seen_by(function))) for name, x in hints.items()}


def call_modelled(
    run: State, op: str, function: Any, arguments: Sequence[Any], named: Mapping[str, Any]
) -> Term:
    run.mentioned.add(op)
    unknowns: dict[TypeVar, Type] = {}
    types = {
        name: datatypes.type_of(shape, lambda v: unknowns.setdefault(v, run.unknown()))
        for name, shape in _shapes_of(function).items()
    }
    result, given = types.pop("return"), bind(signature_of(function), arguments, named)
    types = {name: types.get(name) or run.unknown() for name in given}  # `self` has no annotation.
    member = extensions.member(op)
    if function is not member.value:  # A user's function may have the same name.
        member = extensions.member(None)
    if member.on_streams and run.kind(run.term(given["xs"])).name == "Stream":
        op, result = member.on_streams, terms.stream_of(result.args[0])
        types["xs"] = terms.stream_of(types["xs"].args[0])
    found: dict[str, Term] = {}
    # Functions go last: by then the types of their parameters are known.
    for name in sorted(types, key=lambda name: types[name].name == "function"):
        found[name] = argument(run, given[name], types[name])
    if member.natural:
        naturals.demand_natural(run, found[member.natural])
    return naturals.applied(op, [found[name] for name in types], run.resolve(result))


def applied(run: State, lemma: Application) -> Application:
    """Return a lemma's application with a term for each argument. Nothing is called on them."""
    unknowns: dict[TypeVar, Type] = {}
    types = {
        name: datatypes.type_of(
            lemma.law.shapes[name], lambda v: unknowns.setdefault(v, run.unknown())
        )
        for name in lemma.arguments
    }
    types = {
        n: x._replace(name="function") if x.name == datatypes.ON_NATURALS else x
        for n, x in types.items()
    }
    with run.on_empty_path():
        ordered = sorted(types, key=lambda name: types[name].name == "function")
        return Application(
            lemma.law, {x: argument(run, lemma.arguments[x], types[x]) for x in ordered}
        )


def argument(run: State, value: Any, kind: Type) -> Term:
    if kind.name != "function" or type(value) is Term:
        term = run.term(value)
        if run.kind(term).name == "fixed" and run.resolve(kind).name == "tuple":
            term = run.listed(term)
        return run.fitted(term, kind)
    parameters = [run.variable("x", run.resolve(each)) for each in kind.args[:-1]]
    with run.on_empty_path() as obligations:
        body = run.fitted(run.term(run.call(value, parameters, {})), kind.args[-1])
    run.demand(terms.forall(parameters, terms.conjunction(obligations)))
    meaning, function = closure(run, parameters, body)
    run.definitions.append(meaning)
    return function
