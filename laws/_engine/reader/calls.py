"""Call a value: a built-in, a class, a method, a function that is an input, or a user's."""

import ast
from collections.abc import Mapping, Sequence
from types import FunctionType, MethodType
from typing import Any

from laws._engine.language import extensions
from laws._engine.language.law import Law
from laws._engine.language.operations import Operation
from laws._engine.language.shapes import Shape
from laws._engine.logic.datatypes import ON_NATURALS
from laws._engine.logic.plain_classes import is_record_class
from laws._engine.logic.terms import BOOL, INT, Term, Type, Unsupported

from . import (
    attributes,
    built_ins,
    caches,
    choices,
    functions,
    iterators,
    modelled,
    naturals,
    records,
    sequences,
)
from .arguments import Argument, Named, Positional
from .iteration import may_read_late
from .scopes import Closure, Lookup, Method, OneShotIterator, Scope, bind, closure_of
from .state import Raises, State


def call_at(run: State, node: ast.Call, scope: Scope) -> Any:
    owned, captured = scope.owned, scope.captured
    function = run.callee(node.func, scope)
    if built_ins.iterator(function):
        return iterators.iterator_at(run, node, scope)
    result = _call(run, function, *built_ins.written_at(run, node, scope))
    # No function here can store what it is given, so only its result could refer to that.
    if type(result) is Term and not may_read_late(run.kind(result)):
        scope.captured = captured
        if run.kind(result) in (BOOL, INT):
            scope.owned = owned - captured
    return result


def call(run: State, function: Any, arguments: Sequence[Any], named: Mapping[str, Any]) -> Any:
    return _call(run, function, *built_ins.given(run, arguments, named))


def _call(run: State, function: Any, given: Positional, keyed: Named) -> Any:
    if type(function) is Operation and function.shape:
        return _call_within(run, function.function, function.shape, given)
    if type(function) in (Law, Operation):
        return _call(run, function.function, given, keyed)
    # This happens only in the proofs of clauses.
    if type(function) is FunctionType and not run.modelled:
        function = extensions.TRUSTED_CHECKS.get(function, function)
    if id(function) not in run.modelled and (known := built_ins.function(function)):
        return known.read(run, given, keyed)
    if type(function) is Method:
        return _call_method(run, function, given, keyed)
    named = {name: each.value() for name, each in keyed.items()}
    arguments = [each.value() for each in given]
    return _call_on_values(run, function, arguments, named)


def _call_on_values(run: State, function: Any, arguments: list[Any], named: dict[str, Any]) -> Any:
    if id(function) in run.modelled and callable(function):
        return modelled.call_modelled(run, run.modelled[id(function)], function, arguments, named)
    if type(function) is caches.CACHED:
        result = call(run, caches.inside(run, function, arguments, named), arguments, {})
        caches.refuse_changeable(run, result)
        return result
    if type(function) is MethodType and function.__func__ is Law.at:
        return modelled.applied(run, function(*arguments, **named))
    if type(function) is MethodType and type(function.__func__) is FunctionType:
        return call(run, function.__func__, [function.__self__, *arguments], named)
    if is_record_class(function):
        return records.construct(run, function, arguments, named)
    if type(function) is Term and not named:
        return _apply(run, function, arguments)
    if type(function) is FunctionType:
        function = closure_of(function)
    if not isinstance(function, Closure):
        raise Unsupported(f"a call to {getattr(function, '__name__', 'this value')}")
    result = functions.enter(run, function, bind(function.signature, arguments, named))
    if function.is_a_generator:
        return OneShotIterator(sequences.source_of(run, result), run.obligations)
    return result


def _call_within(run: State, function: Any, shape: Shape, given: Positional) -> Any:
    """Call a function of a standard set, which fails unless it stays within the set's type."""
    arguments = [each.value() for each in given]
    result = call(run, function, arguments, {})
    for each in (*arguments, result):
        run.demand(run.is_within(shape, run.term(each)))
    return result


def _call_method(run: State, method: Method, given: Positional, keyed: Named) -> Any:
    kind = Type("dict") if type(method.owner) is Lookup else run.kind(method.owner)
    if known := built_ins.method(kind, method.name):
        if method.name != "join":  # It may be given a generator.
            given = [Argument(run, each.value()) for each in given]
        return known.read(run, [Argument(run, method.owner), *given], keyed)
    named = {name: each.value() for name, each in keyed.items()}
    arguments = [each.value() for each in given]

    def on(member: Type, term: Term) -> Any:
        if type(found := attributes.class_attribute(member, method.name)) not in attributes.METHODS:
            raise Raises
        if type(found) is not FunctionType:
            of_the_class = attributes.attribute(run, records.class_of(run, term), method.name)
            return call(run, of_the_class, arguments, named)
        return call(run, found, [term, *arguments], named)

    return choices.dispatch(run, method.owner, on)


def _apply(run: State, function: Term, arguments: Sequence[Any]) -> Term:
    kind = run.kind(function)
    if kind.name not in ("function", ON_NATURALS) or len(arguments) != len(kind.args) - 1:
        raise Unsupported("a call that does not fit the function's type")
    given = [
        run.fitted(run.term(x), wanted) for x, wanted in zip(arguments, kind.args, strict=False)
    ]
    for each in given if kind.name == ON_NATURALS else ():
        if run.kind(each) == INT:
            naturals.demand_natural(run, each)
    return naturals.applied("apply", [function, *given], kind.args[-1])
