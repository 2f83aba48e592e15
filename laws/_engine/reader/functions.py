"""Call a function whose text is known. One that calls itself becomes a definition."""

import ast
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from laws._engine.language.syntax import statements_of
from laws._engine.logic import terms
from laws._engine.logic.definitions import define, finishes
from laws._engine.logic.symbols import Op
from laws._engine.logic.terms import Term, Type, Unfollowable

from . import prelude
from .iteration import refuse_late_readers, stand_in
from .scopes import Closure
from .state import Probe, Raises, collapsed, leaves
from .statements import Statements

_PASSES = 6
_DEEPEST = 24
_BUILT_IN_NAMES = {
    "backwards": "reversed",
    "pairs": "zip",
    "in_order": "sorted",
    "numbered": "enumerate",
}

# A function, and those of its arguments that are not data.
Key = tuple[Closure, tuple[tuple[str, int], ...]]


class _Recursive(Exception):
    def __init__(self, key: Key) -> None:
        self.key = key


@dataclass
class _OpenRecursion:
    """A recursive function whose body is being read, with the types found for it so far."""

    op: Op
    parameters: dict[str, Type]
    result: Type | None = None
    settled: bool = True


class Functions(Statements):
    def __init__(self, modelled: Mapping[int, str]) -> None:
        super().__init__(modelled)
        self._running: dict[Key, _OpenRecursion | None] = {}
        self._defined: dict[tuple[Key, tuple[Type, ...]], tuple[Term, tuple[Term, ...]]] = {}
        self._alive: list[object] = []  # what keys refer to by id

    def result_of(self, closure: Closure, values: dict[str, Any]) -> Any:
        before = self.claims, self.function_name
        self.claims, self.function_name = None, closure.name
        body = statements_of(closure.node)
        # A `match` that gives values is taken to cover every case, which then has to be proved.
        if (
            body
            and isinstance(body[-1], ast.Match)
            and any(
                getattr(x, "value", None) for x in ast.walk(body[-1]) if isinstance(x, ast.Return)
            )
        ):
            body = [*body, ast.copy_location(ast.Raise(), body[-1])]
        try:
            tree = self.run(body, closure.enter(values))
        finally:
            self.claims, self.function_name = before
        if not (ends := leaves(tree)):
            raise Raises
        if len(ends) == 1:
            return ends[0].value
        return collapsed(tree, iter(self.alike([self.term(each.value) for each in ends])))

    def enter(self, closure: Closure, values: dict[str, Any]) -> Any:
        data = {name: self.term(value) for name, value in values.items() if self.is_data(value)}
        key = (
            closure,
            tuple((name, id(value)) for name, value in values.items() if name not in data),
        )
        if key in self._running:
            return self._again(key, data)
        if len(self._running) > _DEEPEST:
            raise Unfollowable("a recursion that makes new functions as it goes")
        known = self._defined.get((key, tuple(map(self.kind, data.values()))))
        marks = len(self.obligations), len(self.probes)
        self._running[key] = None
        try:
            try:
                result = self._call_of(*known, data) if known else self.result_of(closure, values)
            except _Recursive as found:
                if found.key != key:
                    raise
                del self.obligations[marks[0] :], self.probes[marks[1] :]
                result = self._define(key, values, data)
        finally:
            del self._running[key]
        if (
            closure.function
            and type(result) is Term
            and closure.function.__module__ != prelude.__name__
        ):
            path, safe = terms.conjunction(self.path), terms.conjunction(self.obligations)
            self.probes.append(Probe(closure.function, values, path, safe, result))
        return result

    def _again(self, key: Key, data: dict[str, Term]) -> Term:
        if (entry := self._running[key]) is None:
            raise _Recursive(key)
        for name, each in data.items():
            wider = self.join(entry.parameters[name], each.type)
            entry.settled &= wider == self.resolve(entry.parameters[name])
            entry.parameters[name] = wider
        if entry.result is None:  # the other branches will tell
            entry.settled = False
            raise Raises
        given = (self.coerce(data[name], kind) for name, kind in entry.parameters.items())
        call = Term(entry.op, tuple(given), entry.result)
        self.demand(finishes(call))
        return call

    def _define(self, key: Key, values: dict[str, Any], data: dict[str, Term]) -> Term:
        closure = key[0]
        entry = _OpenRecursion(stand_in(self), {name: x.type for name, x in data.items()})
        self._running[key] = entry
        probes = len(self.probes)
        for _ in range(_PASSES):
            del self.probes[probes:]
            entry.settled, first, before = True, len(self.definitions), dict(entry.parameters)
            parameters = {
                name: self.variable(name, kind) for name, kind in entry.parameters.items()
            }
            with self.on_empty_path(defining=True) as obligations:
                try:
                    body = self.term(self.result_of(closure, values | parameters))
                except Raises:
                    if entry.parameters != before:  # at the wider types it may
                        continue
                    raise Unfollowable(f"{closure.name}, a recursion that never returns") from None
            wider = self.join(entry.result or body.type, body.type)
            if entry.settled and entry.result and wider == self.resolve(entry.result):
                break
            entry.result = wider
        else:
            raise Unfollowable(f"{closure.name}, whose types keep changing as it recurs")
        refuse_late_readers(wider, "that a recursion returns")
        own = entry.op, finishes(Term(entry.op, (), wider)).op
        for inner in self.definitions[first:]:
            if any(x.op in own for part in (inner.body, inner.safe) for x in terms.subterms(part)):
                raise Unfollowable(
                    f"{closure.name}, which recurs through a loop or another recursion"
                )
        call = Term(entry.op, tuple(parameters.values()), wider)
        name = closure.name
        if getattr(closure.function, "__module__", "") == prelude.__name__:
            name = _BUILT_IN_NAMES.get(name, name)
        definition, captured = define(
            self, name, call, self.coerce(body, wider), terms.conjunction(obligations)
        )
        self.definitions.append(definition)
        self._defined[key, tuple(map(self.kind, data.values()))] = definition.call, captured
        self._alive.append(values)
        return self._call_of(definition.call, captured, data)

    def _call_of(self, call: Term, captured: tuple[Term, ...], data: dict[str, Term]) -> Term:
        given = (
            self.coerce(x, each.type) for x, each in zip(data.values(), call.args, strict=False)
        )
        result = call.over([*given, *captured])
        self.demand(finishes(result))
        return result
