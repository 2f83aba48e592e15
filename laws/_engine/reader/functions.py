"""Call a function whose text is known. One that calls itself becomes a definition."""

import ast
from collections.abc import Callable
from dataclasses import replace
from types import FunctionType
from typing import Any

from laws._engine.language.papers import notation_for
from laws._engine.language.syntax import statements_of
from laws._engine.logic import terms
from laws._engine.logic.datatypes import SEQUENCES
from laws._engine.logic.definitions import define, finishes
from laws._engine.logic.inference import retagged
from laws._engine.logic.symbols import NIL
from laws._engine.logic.terms import Term, Unsupported

from . import prelude
from .hazards import refuse_raising_annotations
from .iteration import refuse_late_readers, stand_in
from .scopes import YIELDED, Closure, Scope, assigned_in, closure_of, names_in
from .state import Key, OpenRecursion, Probe, Raises, State, collapsed, leaves

_PASSES = 6
_DEEPEST = 24
_BUILT_IN_NAMES = {
    "backwards": "reversed",
    "pairs": "zip",
    "in_order": "sorted",
    "numbered": "enumerate",
    "runs": "groupby",
}


class _CallsItself(Exception):
    def __init__(self, key: Key) -> None:
        self.key = key


def from_prelude(run: State, function: Callable[..., Any], *arguments: Term) -> Term:
    """Call a function of the prelude, to which every list is a tuple."""
    # An element keeps its type, even if it is a list or a string itself.
    given = [
        retagged(x, terms.list_of(run.kind(x).args[0]))
        if wanted == prelude.Items and run.kind(x).name in SEQUENCES
        else x
        for x, wanted in zip(arguments, function.__annotations__.values(), strict=False)
    ]
    with run.on_empty_path():
        return run.term(run.call(function, given, {}))


def result_of(run: State, closure: Closure, values: dict[str, Any]) -> Any:
    before = run.claims, run.function_name
    run.claims, run.function_name = None, closure.name
    body = statements_of(closure.node)
    # A `match` that gives values is taken to cover every case, which then has to be proved.
    if (
        body
        and isinstance(body[-1], ast.Match)
        and any(getattr(x, "value", None) for x in ast.walk(body[-1]) if isinstance(x, ast.Return))
    ):
        body = [*body, ast.copy_location(ast.Raise(), body[-1])]
    if closure.is_a_generator:
        body, values = [*body, ast.Return(None)], values | {YIELDED: run.display([], "list")}
    try:
        tree = run.execute(body, closure.enter(values))
    finally:
        run.claims, run.function_name = before
    if not (ends := leaves(tree)):
        raise Raises
    if len(ends) == 1:
        return ends[0].value
    return collapsed(tree, iter(run.alike([run.term(each.value) for each in ends])))


def enter(run: State, closure: Closure, values: dict[str, Any]) -> Any:
    data = {name: run.term(value) for name, value in values.items() if run.is_data(value)}
    key = (
        closure,
        tuple((name, id(value)) for name, value in values.items() if name not in data),
    )
    if key in run.running:
        return _again(run, key, data)
    if len(run.running) > _DEEPEST:
        raise Unsupported("a recursion that makes new functions as it goes")
    # A lambda runs only on the path to this call, so what it captures is as that path says.
    sees_its_caller = closure.function is None or len(data) < len(values)
    around = (*run.around, *run.path) if sees_its_caller else ()
    known = run.defined.get((key, around, tuple(map(run.kind, data.values()))))
    marks = len(run.obligations), len(run.probes)
    run.running[key] = None
    try:
        try:
            result = _call_of(run, *known, data) if known else result_of(run, closure, values)
        except _CallsItself as found:
            if found.key != key:
                raise
            del run.obligations[marks[0] :], run.probes[marks[1] :]
            before, run.around = run.around, around
            try:
                result = _define(run, key, values, data)
            finally:
                run.around = before
    finally:
        del run.running[key]
    if (
        closure.function
        and type(result) is Term
        and closure.function.__module__ != prelude.__name__
    ):
        path, safe = terms.conjunction([*run.around, *run.path]), terms.conjunction(run.obligations)
        run.probes.append(Probe(closure.function, values, path, safe, result))
    if closure.name == "λ" and type(result) is Term and len(data) == len(values):
        _note_lambda(run, closure, data, result)
    return result


def _note_lambda(run: State, closure: Closure, data: dict[str, Term], result: Term) -> None:
    """Keep what a lambda has given, in terms of its parameters, so that a report can show it."""
    own = {x: terms.variable(name, x.type, f"of a lambda {name}") for name, x in data.items()}
    if len(own) == len(data) and all(map(terms.variables_of, own)):
        parts = (*own.values(), terms.substitute(result, own))
        run.lambdas[closure] = Term("lambda", parts, result.type)


def _as_written(run: State, function: Any) -> Term:
    """Return a function that is an argument, as a term that only serves to show it."""
    closure = (
        closure_of(function)
        if type(function) is FunctionType and function.__name__ == "<lambda>"
        else function
    )
    if isinstance(closure, Closure) and closure in run.lambdas:
        return run.lambdas[closure]
    own = notation_for(function)
    name = getattr(function, "__name__", None) or getattr(function, "name", "…")
    name = name if own is None else f"({own.text})" if own.is_infix else own.text
    return terms.variable(name, terms.BOOL, "shown")


def _again(run: State, key: Key, data: dict[str, Term]) -> Term:
    if (entry := run.running[key]) is None:
        raise _CallsItself(key)
    # A field that is known not to be None need not make the parameter take None.
    exact = {name: run.narrowed(each) for name, each in data.items()}
    data = data | {
        n: x for n, x in exact.items() if run.kind(x) == run.resolve(entry.parameters[n])
    }
    for name, each in data.items():
        wider = run.join(entry.parameters[name], each.type)
        entry.settled &= wider == run.resolve(entry.parameters[name])
        entry.parameters[name] = wider
    if entry.result is None:  # The other branches will tell.
        entry.settled = False
        raise Raises
    if entry.gives_nothing:
        entry.settled = False
        return Term(NIL, (), entry.result)
    given = (run.coerce(data[name], kind) for name, kind in entry.parameters.items())
    call = Term(entry.op, tuple(given), entry.result)
    run.demand(finishes(call))
    return call


def _gives_a_list_of_unknowns(run: State, entry: OpenRecursion) -> bool:
    kind = entry.result and run.resolve(entry.result)
    return bool(kind and kind.name in SEQUENCES and kind.args[0].is_unknown)


def _body(
    run: State, closure: Closure, entry: OpenRecursion, values: dict[str, Any]
) -> tuple[Term, Term]:
    """Read the body of a recursion once. Return its value, and when it raises nothing."""
    try:
        with run.on_empty_path(defining=True) as obligations:
            return run.term(result_of(run, closure, values)), terms.conjunction(obligations)
    except Unsupported:
        # It may look into the items of its own result, whose type only another branch tells.
        if entry.gives_nothing or not _gives_a_list_of_unknowns(run, entry):
            raise
        entry.gives_nothing, entry.settled = True, False
        found = _body(run, closure, entry, values)
        entry.gives_nothing = False
        entry.result = run.join(entry.result or found[0].type, found[0].type)
        if _gives_a_list_of_unknowns(run, entry):
            raise
        return found


def _define(run: State, key: Key, values: dict[str, Any], data: dict[str, Term]) -> Term:
    closure = key[0]
    entry = OpenRecursion(stand_in(run), {name: x.type for name, x in data.items()})
    run.running[key] = entry
    probes = len(run.probes)
    for _ in range(_PASSES):
        del run.probes[probes:]
        entry.settled, first, before = True, len(run.definitions), dict(entry.parameters)
        parameters = {name: run.variable(name, kind) for name, kind in entry.parameters.items()}
        try:
            body, safe = _body(run, closure, entry, values | parameters)
        except Raises:
            if entry.parameters != before:  # The result may change at the wider types.
                continue
            raise Unsupported(f"{closure.name}, a recursion that never returns") from None
        wider = run.join(entry.result or body.type, body.type)
        if entry.settled and entry.result and wider == run.resolve(entry.result):
            break
        entry.result = wider
    else:
        raise Unsupported(f"{closure.name}, whose types keep changing as it recurs")
    refuse_late_readers(wider, "that a recursion returns")
    own = entry.op, finishes(Term(entry.op, (), wider)).op
    for inner in run.definitions[first:]:
        if any(x.op in own for part in (inner.body, inner.safe) for x in terms.subterms(part)):
            raise Unsupported(f"{closure.name}, which recurs through a loop or another recursion")
    call = Term(entry.op, tuple(parameters.values()), wider)
    name, function = closure.name, closure.function
    if getattr(function, "__module__", "") == prelude.__name__:
        name, function = _BUILT_IN_NAMES.get(name, name), None
    definition, captured = define(run, name, call, run.coerce(body, wider), safe)
    holes = dict(zip(captured, definition.call.args[len(data) :], strict=True))
    given = (parameters.get(name) or _as_written(run, x) for name, x in values.items())
    written = tuple(terms.substitute(x, holes) for x in given) if len(data) < len(values) else ()
    run.definitions.append(
        replace(definition, text=closure.node, function=function, written=written)
    )
    run.defined[key, run.around, tuple(map(run.kind, data.values()))] = definition.call, captured
    run.alive.append(values)
    return _call_of(run, definition.call, captured, data)


def _call_of(run: State, call: Term, captured: tuple[Term, ...], data: dict[str, Term]) -> Term:
    given = (run.coerce(x, each.type) for x, each in zip(data.values(), call.args, strict=False))
    result = call.over([*given, *captured])
    run.demand(finishes(result))
    return result


def capture(run: State, node: ast.FunctionDef | ast.Lambda, scope: Scope) -> Closure:
    given = node.args
    parameters = [*given.posonlyargs, *given.args, *given.kwonlyargs]
    positional = zip([*given.posonlyargs, *given.args][::-1], given.defaults[::-1], strict=False)
    written = [*positional, *zip(given.kwonlyargs, given.kw_defaults, strict=True)]
    defaults = {each.arg: run.evaluate(default, scope) for each, default in written if default}
    scope.share(
        names_in(node) - {each.arg for each in parameters} - assigned_in(node), capture=True
    )
    refuse_raising_annotations(node, scope)
    return Closure(node, scope, defaults)
