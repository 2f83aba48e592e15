"""Python's `==`, `is`, `in` and `isinstance`, where no class has a say. See special_methods.py."""

from collections.abc import Callable
from enum import Enum
from typing import Any

from laws._engine.language.values import Stream
from laws._engine.logic import datatypes, terms
from laws._engine.logic.datatypes import CLAIM, SEQUENCES, STR
from laws._engine.logic.inference import retagged
from laws._engine.logic.symbols import CONS, NIL, Constructor, Number, Op
from laws._engine.logic.terms import BOOL, INT, NONE, Term, Type, Unsupported, arithmetic

from . import functions, prelude, sequences
from .iteration import as_list, folded, written_out
from .scopes import Source, Span, View
from .state import State


def equal(run: State, left: Any, right: Any, *, streams: bool = False) -> Term:
    left, right = run.term(left), run.term(right)
    if STR in (run.kind(left), run.kind(right)):  # A member of an enum may be a str too.
        left, right = (text(run, x) if is_a_str_enum(run.kind(x)) else x for x in (left, right))
    kinds = {run.kind(left), run.kind(right)}
    names = {"tuple" if each.name == "fixed" else each.name for each in kinds}
    if len(names) == 2 and names <= set(SEQUENCES):
        return terms.FALSE
    if kinds == {BOOL, INT}:
        left, right = run.integer(left), run.integer(right)
    left, right = run.alike([left, right])
    kind = run.kind(left)
    elements = streams and kind.name == "Stream"
    run.check_type(kind.args[0] if elements else kind, datatypes.refuse_incomparable)
    if streams:
        run.check_type(kind, datatypes.refuse_arrays)
    literal = type(left.op) is type(right.op) and type(left.op) in (Number, Constructor)
    if literal and not (left.args and right.args):
        return terms.TRUE if left.op == right.op else terms.FALSE
    return terms.equals(left, right)


def identical(run: State, left: Any, right: Any) -> Term:
    """Read `is`. Only None, bools and enum members are the same whenever they are equal."""
    if isinstance(left, type) and isinstance(right, type):
        return run.term(left is right)
    if right is NotImplemented and (left is right or not run.kind(run.term(left)).is_variable):
        return run.term(left is right)
    left, right = run.term(left), run.term(right)
    for one, other in ((left, right), (right, left)):
        kinds = datatypes.members(run.kind(other))
        if run.kind(one) == NONE and not any(x.is_variable or x.is_unknown for x in kinds):
            cases = run.alternatives(other)
            return terms.disjunction(test for test, kind, _ in cases if kind == NONE)
    for kind in (each for x in (left, right) for each in datatypes.members(run.kind(x))):
        is_enum = issubclass(datatypes.CLASSES.get(kind.name, object), Enum)
        if not (is_enum or kind in (BOOL, NONE)):
            raise Unsupported("`is`, but for None, bools and enums")
    return equal(run, left, right)


def contains(run: State, source: Source, x: Any) -> Term:
    if isinstance(source, View):
        source = as_list(run, source)
    if isinstance(source, Span):
        n = run.expect(run.term(x), INT)
        return terms.conjunction(
            [arithmetic("<=", source.start, n), arithmetic("<", n, source.stop)]
        )
    if source.op == CONS:
        return terms.disjunction([equal(run, x, source.args[0]), contains(run, source.args[1], x)])
    if source.op == NIL:
        return terms.FALSE
    return searching(run, "in", source, x, "or", lambda same: same)


def searching(
    run: State, name: str, xs: Term, x: Any, op: str, worth: Callable[[Term], Term]
) -> Term:
    """Fold a search over a list, with a variable for what is sought, so that all share one
    function.
    """
    sought = run.variable("x", run.term(x).type)
    found = folded(run, name, xs, op, lambda each: worth(equal(run, each, sought)))
    return terms.substitute(found, {sought: run.term(x)})


def structural(run: State, test: Term) -> Term:
    """Write a test of a small length as one of constructors, which a recursion can be split
    on.
    """
    if test.op == "not":
        return terms.negation(structural(run, test.args[0]))
    sides = test.args if test.op in ("=", "<", "<=") else ()
    for flipped, (one, other) in enumerate([sides, sides[::-1]] if sides else []):
        if test.op == "=" and other.op == NIL:
            return terms.negation(terms.made_by("cons", one))
        if one.op == "length" and (n := other.value) is not None and 0 <= n < sequences.NEAR:
            xs = run.listed(one.args[0])
            if test.op == "=":
                return terms.conjunction(
                    [
                        sequences.at_least(xs, n),
                        terms.negation(sequences.at_least(sequences.rest_of(xs, n), 1)),
                    ]
                )
            if flipped:
                return sequences.at_least(xs, n + (test.op == "<"))
            return terms.negation(sequences.at_least(xs, n + (test.op == "<=")))
    return test


def instance_of(run: State, value: Any, classes: Any, *, exactly: bool = False) -> Term:
    """Read `isinstance`, or with `exactly`, `type(value) is cls`."""
    term = run.term(value)  # This comes first, since its class may be new to CLASSES.
    built_in: dict[Op, type] = {
        "fixed": tuple,
        "tuple": tuple,
        "list": list,
        "str": str,
        "None": type(None),
        "Stream": Stream,
    }
    known: dict[Op, type] = {"int": int, "bool": bool, **built_in, **datatypes.CLASSES}
    classes = classes if type(classes) is tuple else (classes,)
    if any(type(each) not in (type, type(Enum)) for each in classes):
        raise Unsupported("isinstance with anything but plain classes")
    if Stream not in classes and any(issubclass(each, Stream) for each in classes):
        raise Unsupported("isinstance with a particular kind of Stream")
    tests = []
    for test, kind, _ in run.alternatives(term):
        if kind.name not in known or kind == CLAIM or (exactly and kind.name == "Stream"):
            raise Unsupported(f"isinstance of a value of type {datatypes.readable(kind)}")
        cls = known[kind.name]
        tests += [test] if (cls in classes if exactly else issubclass(cls, classes)) else []
    return terms.disjunction(tests)


def is_a_str_enum(kind: Type) -> bool:
    cls = datatypes.CLASSES.get(kind.name, object)
    return issubclass(cls, str) and issubclass(cls, Enum) and cls.__hash__ is str.__hash__


def text(run: State, value: Any) -> Term:
    """Return a value that must be a `str`. A member of an enum of strings is its letters."""
    term = run.plain(value)
    if is_a_str_enum(run.kind(term)):
        members = datatypes.CLASSES[run.kind(term).name]
        cases = [(equal(run, term, x), run.term(str.__str__(x))) for x in members]
        with run.on_empty_path():  # It is one of them.
            return run.by_cases(cases)
    return run.expect(term, STR)


def occurs(run: State, part: Any, whole: Term) -> Term:
    """Read `in`."""
    sought = text(run, part)
    if (codes := written_out(sought)) and not codes[1:]:
        return contains(run, retagged(whole, terms.list_of(INT)), codes[0])
    return functions.from_prelude(run, prelude.occurs, sought, whole)
