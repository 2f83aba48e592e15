"""Run a `match` statement: test each pattern, and bind its names."""

import ast
from collections.abc import Sequence
from functools import partial
from typing import Any

from laws._engine.logic import datatypes, terms
from laws._engine.logic.terms import Term, Unsupported

from . import choices, comparisons, hazards, sequences
from .scopes import Scope
from .state import Leaf, State, Tree

Bindings = list[tuple[str, Term]]


def match_cases(run: State, subject: Term, cases: Sequence[ast.match_case], scope: Scope) -> Tree:
    if not cases:
        return Leaf("next", scope)
    case, otherwise = cases[0], partial(match_cases, run, subject, cases[1:])
    with run.at(case.pattern):
        test, bindings = _pattern(run, case.pattern, subject, scope)

    def matched(inner: Scope) -> Tree:
        for name, value in bindings:
            inner.assign(name, value)
        guard = run.truth(case.guard, inner) if case.guard else terms.TRUE
        return choices.branch(run, guard, inner, partial(run.execute, case.body), otherwise)

    return choices.branch(run, test, scope, matched, otherwise)


def _pattern(run: State, node: ast.pattern, subject: Term, scope: Scope) -> tuple[Term, Bindings]:
    match node:
        case ast.MatchValue(value):
            return comparisons.equal(run, subject, run.peek(value, scope)), []
        case ast.MatchSingleton(value):
            return comparisons.identical(run, subject, value), []
        case ast.MatchAs(inner, name):
            test, bindings = _pattern(run, inner, subject, scope) if inner else (terms.TRUE, [])
            return test, bindings + [(name, subject)] if name else bindings
        case ast.MatchStar(name):
            return terms.TRUE, [(name, subject)] if name else []
        case ast.MatchOr(options):
            found = [_pattern(run, each, subject, scope) for each in options]
            found = [each for each in found if each[0] != terms.FALSE] or found[:1]
            with run.on_empty_path():  # One of them has matched by the time a name is used.
                bound = [
                    (n, run.by_cases([(t, dict(b)[n]) for t, b in found])) for n, _ in found[0][1]
                ]
            return terms.disjunction(test for test, _ in found), bound
        case ast.MatchSequence(parts):
            return _parts(run, node, subject, (tuple, list), parts, scope)
        case ast.MatchClass(named, parts, _, keyed):
            if isinstance(cls := run.peek(named, scope), type):
                return _parts(run, node, subject, cls, parts + keyed, scope)
    raise hazards.refusal(node)


def _parts(
    run: State, node: ast.pattern, subject: Term, cls: Any, parts: list[ast.pattern], scope: Scope
) -> tuple[Term, Bindings]:
    fitting = [
        (t, x)
        for t, _, x in run.alternatives(subject)
        if comparisons.instance_of(run, x, cls) == terms.TRUE
    ]
    if (not parts and isinstance(node, ast.MatchClass)) or not fitting:
        return terms.disjunction(test for test, _ in fitting), []
    if len(fitting) > 1:
        raise Unsupported("a pattern with parts that fits several classes")
    tests, whole = [fitting[0][0]], fitting[0][1]
    if isinstance(node, ast.MatchClass) and cls in (int, bool, str, tuple, list):
        if node.kwd_attrs or len(parts) > 1:
            raise Unsupported("this kind of pattern")
        values = [whole]
    elif isinstance(node, ast.MatchClass):
        names = [*getattr(cls, "__match_args__", ())[: len(node.patterns)], *node.kwd_attrs]
        fields = (
            list(datatypes.fields_of(run.kind(whole)))
            if datatypes.is_record(run.kind(whole))
            else []
        )
        if len(set(names)) != len(parts) or not set(names) <= set(fields):
            raise Unsupported("a pattern that does not name each of its fields once")
        values = [run.parts(whole)[fields.index(name)] for name in names]
    else:
        star = next((n for n, x in enumerate(parts) if isinstance(x, ast.MatchStar)), None)
        length, unpack = sequences.unpacked(run, whole, len(parts), star)
        if length == terms.FALSE:
            return length, []
        tests, values = [*tests, length], unpack()
    found = [_pattern(run, *pair, scope) for pair in zip(parts, values, strict=True)]
    return terms.conjunction([*tests, *(test for test, _ in found)]), [
        x for _, b in found for x in b
    ]
