"""The operators and comparisons that an object's class may answer, in Python's order."""

import ast
import sys
from collections.abc import Sequence
from enum import Enum
from functools import partial
from types import FunctionType
from typing import Any

from laws._engine.language.syntax import statements_of
from laws._engine.logic import datatypes, terms
from laws._engine.logic.datatypes import CLAIM, CLASSES, SEQUENCES
from laws._engine.logic.plain_classes import ARITHMETIC, compares_by_fields, is_generated, look_up
from laws._engine.logic.terms import BOOL, INT, Term, Type, Unsupported, arithmetic

from . import choices, comparisons, naturals
from .scopes import Scope, body_of
from .state import Raises, State

# Each comparison's method, and the one that the right side is asked for in its place.
_COMPARISONS: dict[type[ast.cmpop], tuple[str, str]] = {
    ast.Lt: ("__lt__", "__gt__"),
    ast.LtE: ("__le__", "__ge__"),
    ast.Gt: ("__gt__", "__lt__"),
    ast.GtE: ("__ge__", "__le__"),
    ast.Eq: ("__eq__", "__eq__"),
}
_BY_NAME = {own: op for op, (own, _) in _COMPARISONS.items()}

# A method's name, the object that is asked, and the other operand.
Turn = tuple[str, Term, Term]


def _classes(run: State, *values: Any) -> list[type]:
    kinds = (x for each in values for x in datatypes.members(run.kind(run.term(each))))
    return [CLASSES[each.name] for each in kinds if each.name in CLASSES]


def has(run: State, name: str, value: Any) -> bool:
    """Whether a value may be of a class that has written this method."""
    classes = _classes(run, value) if run.is_data(value) else ()
    return any(type(look_up(cls, name)) is FunctionType for cls in classes)


def has_its_own_equality(run: State, *values: Any) -> bool:
    return not all(map(compares_by_fields, _classes(run, *values)))


def is_an_object(run: State, *values: Any) -> bool:
    return bool(_classes(run, *values))


def _called(run: State, method: Any, *arguments: Term) -> Any:
    """Call a method. No list goes in or out, as the reader takes an operator to share none."""
    if type(method) is not FunctionType:
        raise Unsupported("an operator that is not a plain method of its class")
    result = run.call(method, arguments, {})
    for each in [*arguments, *([] if result is NotImplemented else [run.term(result)])]:
        run.check_type(each.type, _refuse_a_list)
    return result


def _refuse_a_list(kind: Type) -> None:
    if any(each.name == "list" for each in datatypes.members(kind)):
        raise Unsupported("a class's own operator that takes or gives a list")


def unary(run: State, name: str, value: Any, *others: Any) -> Term:
    """Call a method that has no reflected form."""

    def on(kind: Type, term: Term) -> Any:
        if (method := look_up(CLASSES.get(kind.name, object), name)) is None:
            raise Raises
        return _called(run, method, term, *map(run.term, others))

    return choices.dispatch(run, run.term(value), on)


def length(run: State, value: Any) -> Term:
    n = naturals.demand_natural(run, run.expect(unary(run, "__len__", value), INT))
    if n.op != "length":  # Python wants it to fit a machine integer, as a real length does.
        run.demand(terms.arithmetic("<=", n, terms.number(sys.maxsize)))
    return n


def truth(run: State, term: Term) -> Term:
    """Return the truth of an object of one dataclass."""
    cls = CLASSES[run.kind(term).name]
    if any("__bool__" in vars(base) for base in cls.__mro__):
        return run.expect(unary(run, "__bool__", term), BOOL)
    if any("__len__" in vars(base) for base in cls.__mro__):
        return terms.negation(terms.equals(length(run, term), terms.ZERO))
    return terms.TRUE


def _class_of(run: State, term: Term) -> type | None:
    """Return an operand's class, or None for a built-in value, which leaves an object to answer."""
    kind = run.kind(term)
    cls: type | None = CLASSES.get(kind.name)
    if cls and issubclass(cls, Enum) and issubclass(cls, int | str | float | bytes | tuple):
        raise Unsupported(f"an operator on {cls.__name__}, whose members are also plain values")
    if not cls and kind.name not in ("int", "bool", "None", "fixed", *SEQUENCES):
        raise Unsupported(f"an operator between an object and {datatypes.readable(kind)}")
    return cls


def _answer(run: State, name: str, asked: Term, other: Term) -> Any:
    cls, its = _class_of(run, asked), _class_of(run, other)
    if not (cls or its):
        raise Unsupported("an operator on values that are only sometimes objects")
    owner = next((x for x in cls.__mro__ if name in vars(x)), object) if cls else object
    if owner is tuple and name in _BY_NAME and its and issubclass(its, tuple):
        return in_order(run, _BY_NAME[name](), run.parts(asked), run.parts(other))
    if not cls and ((its and issubclass(its, tuple) and name in _BY_NAME) or name == "__mod__"):
        raise Unsupported("an operator of a built-in value, on an object")
    if owner is object:
        return NotImplemented
    if cls and name in _BY_NAME and datatypes.is_a_dataclass(cls) and is_generated(cls, name):
        if its is not cls:
            return NotImplemented
        if name == "__eq__":
            return comparisons.equal(run, asked, other)
        return in_order(run, _BY_NAME[name](), run.parts(asked), run.parts(other))
    return _called(run, vars(owner)[name], asked, other)


def _first_answer(run: State, turns: Sequence[Turn]) -> Any:
    answers = (_answer(run, *each) for each in turns)
    return next((each for each in answers if each is not NotImplemented), NotImplemented)


def _for_each_pair(run: State, left: Any, right: Any, operation: Any) -> Term:
    def with_right(_: Type, one: Term) -> Term:
        return choices.dispatch(run, run.term(right), lambda _, other: operation(one, other))

    return choices.dispatch(run, run.term(left), with_right)


def binary(run: State, op: ast.operator, left: Any, right: Any, *, in_place: bool) -> Term:
    word = ARITHMETIC[type(op)]
    reflected = f"__r{word}__"

    def on(one: Term, other: Term) -> Any:
        mine, theirs = _class_of(run, one), _class_of(run, other)
        turns = [(f"__{word}__", one, other), *[(reflected, other, one)] * (mine is not theirs)]
        # A subclass goes first, if it has changed the reflected method.
        if mine and theirs and mine in theirs.__mro__:
            turns = turns[:: 1 if look_up(theirs, reflected) is look_up(mine, reflected) else -1]
        found = _first_answer(run, [*[(f"__i{word}__", one, other)] * in_place, *turns])
        if found is NotImplemented:
            raise Raises
        return found

    return _for_each_pair(run, left, right, on)


def compared(run: State, op: ast.cmpop, left: Any, right: Any) -> Term:
    own, reflected = _COMPARISONS[type(op)]

    def on(one: Term, other: Term) -> Any:
        mine, theirs = _class_of(run, one), _class_of(run, other)
        if isinstance(op, ast.Eq) and not has_its_own_equality(run, one, other):
            return comparisons.equal(run, one, other)
        turns = [(own, one, other), (reflected, other, one)]
        is_below = mine and theirs and mine in theirs.__mro__[1:]  # A subclass goes first.
        found = _first_answer(run, turns[::-1] if is_below else turns)
        if found is not NotImplemented:
            return found
        if not isinstance(op, ast.Eq):
            raise Raises
        if mine is theirs:
            raise Unsupported("`==` on objects that are equal only if they are one object")
        return False

    found = _for_each_pair(run, left, right, on)
    if run.kind(found) not in (BOOL, CLAIM):
        raise Unsupported("a comparison that gives something other than a bool")
    return run.expect(found, BOOL)


def passes_its_checks(run: State, record: Term) -> Term:
    """Return exactly when a record's `__post_init__` returns. It may do nothing but check."""
    cls = CLASSES[run.kind(record).name]
    if not datatypes.is_checked(cls):
        return terms.TRUE
    refusal = Unsupported(f"the class {cls.__name__}, whose __post_init__ does more than check")
    method = look_up(cls, "__post_init__")
    if type(method) is not FunctionType or len((body := body_of(method)).signature.parameters) != 1:
        raise refusal

    def passes(statements: Sequence[ast.stmt], scope: Scope) -> Any:
        match statements:
            case [] | [ast.Return(None), *_]:
                return True
            case [ast.Raise(), *_]:
                return False
            case [ast.Assert(test), *rest]:
                ways: list[list[ast.stmt]] = [rest, [ast.Raise()]]
            case [ast.If(test, yes, no), *rest]:
                ways = [[*yes, *rest], [*no, *rest]]
            case _:
                raise refusal
        branches = (partial(passes, each, scope) for each in ways)
        found = choices.either(run, run.truth(test, scope), *branches)
        return choices.connected(run.term(found))

    # An obligation may ask for more than Python does, so an input cannot be taken to meet one.
    with run.on_empty_path() as obligations, run.at(body.node):
        scope = body.enter(dict.fromkeys(body.signature.parameters, record))
        try:
            found = run.term(passes(statements_of(body.node), scope))
        except Raises:
            raise refusal from None
        if obligations:
            raise Unsupported(f"the class {cls.__name__}, whose checks might themselves raise")
    return found


def in_order(run: State, op: ast.cmpop, left: Sequence[Term], right: Sequence[Term]) -> Term:
    """Compare two tuples by the first parts in which they differ."""
    if not (left and right):
        return compare(run, op, len(left), len(right))
    later, here = (
        partial(in_order, run, op, left[1:], right[1:]),
        partial(compare, run, op, left[0], right[0]),
    )
    return run.term(choices.either(run, comparisons.equal(run, left[0], right[0]), later, here))


def equal_by_its_class(run: State, left: Any, right: Any, *, streams: bool = False) -> Term:
    """Read `==` as it is written in the code. Inside a container it also asks about identity."""
    if not has_its_own_equality(run, left, right):
        return comparisons.equal(run, left, right, streams=streams)
    for each in (left, right) if streams else ():
        datatypes.refuse_arrays(run.kind(run.term(each)))
    return compared(run, ast.Eq(), left, right)


def compare(run: State, op: ast.cmpop, left: Any, right: Any) -> Term:
    if isinstance(op, ast.Eq | ast.NotEq | ast.Is | ast.IsNot):
        how = equal_by_its_class if isinstance(op, ast.Eq | ast.NotEq) else comparisons.identical
        same = how(run, left, right)
        return same if isinstance(op, ast.Eq | ast.Is) else terms.negation(same)
    if is_an_object(run, left, right):
        return compared(run, op, left, right)
    left, right = run.term(left), run.term(right)
    if run.kind(left).name == run.kind(right).name == "fixed":
        return in_order(run, op, run.parts(left), run.parts(right))
    if run.kind(left).name in (*SEQUENCES, "fixed"):
        raise Unsupported("`<` or `>` on strings, lists or tuples of any length")
    left, right = run.integer(left), run.integer(right)
    if isinstance(op, ast.Gt | ast.GtE):
        left, right = right, left
    strict = isinstance(op, ast.Lt | ast.Gt)
    if left.value is not None and right.value is not None:
        return run.term(left.value + strict <= right.value)
    return arithmetic("<" if strict else "<=", left, right)
