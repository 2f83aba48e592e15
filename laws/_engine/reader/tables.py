"""A dict of constants that is only looked into. Any other use of a dict is refused."""

import ast
from collections.abc import Iterable
from typing import Any

from laws._engine.logic import datatypes, terms
from laws._engine.logic.terms import Term, Unsupported

from . import comparisons
from .arguments import Argument
from .scopes import Lookup, Scope
from .state import State

_MOST_ROWS = 64


def of_rows(rows: Iterable[tuple[Term, Term]]) -> Lookup:
    found = tuple(rows)[::-1]  # Of two equal keys, the later one counts.
    if len(found) > _MOST_ROWS or any(terms.variables_of(x) for row in found for x in row):
        raise Unsupported("a dict that is not a small table of constants")
    return Lookup(found)


def _key(run: State, value: Any) -> Term:
    key = run.term(value)
    run.check_type(key.type, datatypes.refuse_unhashable)
    return key


def displayed(run: State, node: ast.Dict, scope: Scope) -> Lookup:
    def row(key: ast.expr | None, value: ast.expr) -> tuple[Term, Term]:
        if key is None:
            raise Unsupported("a dict with **")
        first = _key(run, run.evaluate(key, scope))
        return first, run.term(run.evaluate(value, scope))

    return of_rows(map(row, node.keys, node.values))


def lookup(run: State, value: Any) -> Lookup | None:
    """Return the value as a table, if it is a dict."""
    if type(value) is dict:
        return of_rows((_key(run, key), run.term(each)) for key, each in value.items())
    return value if type(value) is Lookup else None


def _cases(run: State, table: Lookup, key: Any) -> list[tuple[Term, Term]]:
    sought = _key(run, key)
    return [(comparisons.equal(run, sought, each), value) for each, value in table.rows]


def has(run: State, table: Lookup, key: Any) -> Term:
    return terms.disjunction(test for test, _ in _cases(run, table, key))


def value_at(run: State, table: Lookup, key: Any, default: Term | None = None) -> Term:
    return run.by_cases([*_cases(run, table, key), *([(terms.TRUE, default)] if default else [])])


def get(
    run: State,
    table: Argument,
    key: Argument,
    default: Argument | None = None,
    /,
) -> Term:
    return value_at(run, table.value(), key.value(), run.term(default.value() if default else None))
