"""The built-in functions and methods that can be followed, and what each means."""

import ast
import dataclasses
import functools
import inspect
import itertools
import math
import operator
from collections.abc import Callable, Mapping, Sequence
from enum import Enum
from functools import partial, reduce
from typing import Any, Literal, NamedTuple

from laws._engine.language import claims, domains
from laws._engine.language.claims import Reason
from laws._engine.language.law import Application, Law
from laws._engine.language.signatures import signature_of
from laws._engine.language.values import Stream, cons
from laws._engine.logic import datatypes, terms
from laws._engine.logic.datatypes import CLAIM
from laws._engine.logic.inference import retagged
from laws._engine.logic.plain_classes import ARITHMETIC
from laws._engine.logic.symbols import Op
from laws._engine.logic.terms import INT, ZERO, Term, Type, Unsupported, arithmetic

from . import (
    built_in_iterators,
    choices,
    comparisons,
    comprehensions,
    functions,
    modelled,
    naturals,
    operators,
    prelude,
    records,
    sequences,
    special_methods,
    tables,
    texts,
)
from .arguments import Argument, Named, Positional
from .iteration import folded, iterate
from .scopes import CalculationLines, Domain, Scope, bind
from .state import Leaf, Raises, State


def given(run: State, values: Sequence[Any], named: Mapping[str, Any]) -> tuple[Positional, Named]:
    return [Argument(run, x) for x in values], {name: Argument(run, x) for name, x in named.items()}


def written_at(run: State, call: ast.Call, scope: Scope) -> tuple[Positional, Named]:
    if any(each.arg is None for each in call.keywords):
        raise Unsupported("a call with **")
    arguments = []
    for each in call.args:
        if not isinstance(each, ast.Starred):
            arguments.append(Argument(run, each, scope))
            continue
        whole = run.plain(run.evaluate(each.value, scope))
        if run.kind(whole).name != "fixed":
            raise Unsupported("a call with * on a list of any length")
        arguments += [Argument(run, part) for part in run.parts(whole)]
    return arguments, {str(x.arg): Argument(run, x.value, scope) for x in call.keywords}


# Functions. Each has the parameters of the built-in that it reads, as far as those are followed.


def _len(run: State, xs: Argument, /) -> Term:
    """Read `len`, which is the only place where a set is followed."""
    match xs.node, xs.scope:
        case ast.Call(ast.Name("set") as maker, [items], []), Scope() as scope if (
            run.peek(maker, scope) is set
        ):
            found = comprehensions.sequence_at(run, items, scope)
        case ast.SetComp(item, loops) as node, Scope() as scope:
            listed = ast.copy_location(ast.ListComp(item, loops), node)
            found = comprehensions.gather(run, listed, scope, "append")
        case _:
            if special_methods.has(run, "__len__", value := xs.peek()):
                return special_methods.length(run, value)
            return terms.length(run.listed(value))
    run.check_type(found.type, datatypes.refuse_unhashable)
    return functions.from_prelude(run, prelude.different, found)


def _joined(name: str, op: str, run: State, xs: Argument, /) -> Term:
    if isinstance(xs.node, ast.GeneratorExp | ast.ListComp) and xs.scope:
        return comprehensions.gather(run, xs.node, xs.scope, op)
    return folded(run, name, xs.source(), op, run.integer if op == "+" else run.truthy)


def _prod(run: State, xs: Argument, /) -> Term:
    return folded(run, "prod", xs.source(), "*", run.integer)


def _collected(container: str, run: State, xs: Argument | None = None, /) -> Term:
    items = xs.items() if xs else run.display([], container)
    return retagged(items, Type(container, run.kind(items).args))


def _sorted(run: State, xs: Argument, /) -> Term:
    numbers = run.expect(xs.items(), terms.list_of(INT))
    return retagged(functions.from_prelude(run, prelude.in_order, numbers), Type("list", (INT,)))


def _extreme(
    op: str, run: State, first: Argument, /, *more: Argument, default: Argument | None = None
) -> Term:
    if more and default:
        raise Unsupported(f"{op} of several values with a default")
    if more:
        values = [run.term(each.value()) for each in (first, *more)]
        if special_methods.is_an_object(run, *values):
            return reduce(partial(_better, run, ast.Gt() if op == "max" else ast.Lt()), values)
        return reduce(partial(arithmetic, op), (run.expect(run.plain(x), INT) for x in values))
    otherwise = [(terms.TRUE, run.term(default.value()))] if default else []
    xs = run.expect(first.items(), terms.list_of(INT))
    best = functions.from_prelude(run, prelude.greatest if op == "max" else prelude.least, xs)
    return run.by_cases([(terms.made_by("cons", xs), best), *otherwise])


def _better(run: State, op: ast.cmpop, best: Term, other: Term) -> Term:
    return terms.choice(special_methods.compare(run, op, other, best), *run.alike([other, best]))


def _type(run: State, x: Argument, /) -> type:
    return records.class_of(run, x.peek())


def _abs(run: State, x: Argument, /) -> Term:
    if special_methods.has(run, "__abs__", value := x.peek()):
        return special_methods.unary(run, "__abs__", value)
    return arithmetic("max", n := run.integer(value), naturals.computed(run, "-", ZERO, n))


def _int(_: State, x: Argument, /) -> Term:
    return x.integer()


def _bool(run: State, x: Argument, /) -> Term:
    return run.truthy(x.peek())


def _isinstance(run: State, x: Argument, classes: Argument, /) -> Term:
    return comparisons.instance_of(run, x.peek(), classes.peek())


def _operator(op: ast.operator, run: State, left: Argument, right: Argument, /) -> Term:
    return operators.binary(run, op, left.value(), right.value())


def _sign(op: ast.unaryop, run: State, x: Argument, /) -> Term:
    return operators.unary(run, op, x.value())


def _comparison(op: ast.cmpop, run: State, left: Argument, right: Argument, /) -> Term:
    return special_methods.compare(run, op, left.value(), right.value())


def _not(run: State, x: Argument, /) -> Term:
    return terms.negation(run.truthy(x.peek()))


def _contains(run: State, whole: Argument, x: Argument, /) -> Term:
    value = whole.value()
    return operators.membership(run, run.term(x.value()), value)


def _getitem(run: State, whole: Argument, index: Argument, /) -> Term:
    return operators.item(run, whole.value(), index.value())


def _concat(run: State, left: Argument, right: Argument, /) -> Term:
    return operators.binary(run, ast.Add(), run.listed(left.value()), run.listed(right.value()))


def _divmod(run: State, left: Argument, right: Argument, /) -> Term:
    both = left.integer(), right.integer()
    parts = [operators.binary(run, op, *both) for op in (ast.FloorDiv(), ast.Mod())]
    return run.display(parts, "tuple")


def _reduce(run: State, function: Argument, xs: Argument, first: Argument, /) -> Term:
    step, source = function.value(), xs.source()

    def turn(x: Term | None, old: dict[str, Term]) -> Leaf:
        return Leaf("next", Scope({"so_far": run.call(step, [old["so_far"], x], {})}, {}))

    return iterate(run, "reduce", source, {"so_far": run.term(first.value())}, turn)["so_far"]


def _replace(run: State, record: Argument, /, **changes: Argument) -> Term:
    values = {name: each.value() for name, each in changes.items()}
    return choices.dispatch(run, run.term(record.value()), partial(_replaced, run, values))


def _equal(run: State, left: Argument, right: Argument) -> Term:
    same = special_methods.equal_by_its_class(run, left.value(), right.value(), streams=True)
    return retagged(same, CLAIM)


def _cons(run: State, x: Argument, xs: Argument, /) -> Term:
    first = run.term(x.value())
    rest = run.expect(run.term(xs.value()), terms.stream_of(first.type))
    return Term("stream_cons", (first, rest), run.kind(rest))


def _stream(run: State, start: Argument, /) -> Term:
    """Read `Stream(lambda: map(f, xs))` for a stream `xs`, which is the only form followed."""
    match start.node, start.scope:
        case ast.Lambda(
            given, ast.Call(ast.Name("map"), [f, xs], [])
        ) as node, Scope() as scope if not ast.unparse(given) and scope.look_up("map") is map:
            functions.capture(run, node, scope)  # It reads these names whenever it starts.
            whole = run.term(run.peek(xs, scope))
            element, result = run.unknown(), run.unknown()
            run.expect(whole, terms.stream_of(element))
            kind = terms.function_of([element], result)
            function = modelled.argument(run, run.peek(f, scope), kind)
            return Term("mapped", (function, whole), terms.stream_of(result))
    raise Unsupported("a Stream that is made in this way")


def _reason(make: Callable[..., Reason], _: State, /, *cited: Argument) -> Reason:
    values = [each.value() for each in cited]
    if not all(type(each) in (str, Law, Application) for each in values):
        raise Unsupported("a reason that is computed")
    return make(*values)


def _calculation(run: State, /, *parts: Argument) -> CalculationLines:
    return _chain_of(run, [each.value() for each in parts])


def _domain(make: Any, run: State, /, *arguments: Argument, **named: Argument) -> Domain:
    values = [x.value() for x in arguments], {name: x.value() for name, x in named.items()}
    return _domain_of(run, bind(signature_of(make), *values))


# Methods


def _count(run: State, xs: Argument, x: Argument, /) -> Term:
    return comparisons.searching(run, "count", run.listed(xs.value()), x.value(), "+", run.integer)


def _index(run: State, xs: Argument, x: Argument, /) -> Term:
    run.demand(comparisons.contains(run, run.listed(xs.value()), x.value()))
    return functions.from_prelude(run, prelude.position, run.term(x.value()), xs.items())


def _of_its_bits(reading: Callable[[int], int], run: State, n: Argument, /) -> Term:
    return functions.from_prelude(run, reading, _abs(run, n))


def _copy(run: State, xs: Argument, /) -> Term:
    return run.term(xs.value())


def _take(run: State, stream: Argument, count: Argument, /) -> Term:
    whole = run.term(stream.value())
    n = naturals.demand_natural(run, run.expect(run.term(count.value()), INT))
    return naturals.applied("take", [whole, n], terms.list_of(run.kind(whole).args[0]))


# Methods that change a list. Each returns the list as it is afterwards.


def followed_by(run: State, xs: Term, ys: Term) -> Term:
    return terms.append(*run.alike([xs, retagged(ys, Type("list", run.kind(ys).args))]))


def _append(run: State, xs: Argument, x: Argument, /) -> Term:
    return followed_by(run, xs.value(), run.display([x.value()], "list"))


def _extend(run: State, xs: Argument, more: Argument, /) -> Term:
    return followed_by(run, xs.value(), more.items())


def _insert(run: State, xs: Argument, index: Argument, x: Argument, /) -> Term:
    if index.integer() != ZERO:
        raise Unsupported("this way to change a list (insert)")
    return followed_by(run, run.display([x.value()], "list"), xs.value())


def _reverse(run: State, xs: Argument, /) -> Term:
    return sequences.sliced(run, xs.value(), None, None, -1)


def _chain_of(run: State, parts: Sequence[Any]) -> CalculationLines:
    reasons = tuple(parts[1::2])
    if not (len(parts) % 2 and reasons and all(isinstance(each, Reason) for each in reasons)):
        raise Unsupported("a calculation whose values and reasons do not alternate")
    lines = run.alike([*map(run.term, parts[::2])])
    # This refuses what cannot be compared.
    comparisons.equal(run, lines[0], lines[-1], streams=True)
    return CalculationLines(tuple(lines), reasons)


def _domain_of(run: State, given: Mapping[str, Any]) -> Domain:
    up_to, elements = run.integer(given["up_to"]), given.get("elements")
    if "elements" not in given:
        return Domain(INT, True, up_to)
    if isinstance(elements, type(Enum)):
        elements = Domain(datatypes.class_type(elements))
    if type(elements) is tuple and elements:
        among = sequences.elements_of(run, elements)
        return Domain(among.type, False, up_to, among)
    if not isinstance(elements, Domain) or elements.up_to:
        raise Unsupported("lists(...) of something other than a Carrier")
    return Domain(terms.list_of(elements.type), False, up_to)


def _replaced(run: State, changes: Mapping[str, Any], kind: Type, term: Term) -> Term:
    cls = datatypes.CLASSES.get(kind.name)
    if not (cls and dataclasses.is_dataclass(cls)):
        raise Raises
    old = dict(zip(datatypes.fields_of(kind), run.parts(term), strict=True))
    return records.construct(run, cls, [], old | dict(changes))


Role = Literal["function", "iterator", "method", "change"]


class BuiltIn(NamedTuple):
    function: Any
    role: Role
    meaning: Callable[..., Any]

    def read(self, run: State, arguments: Positional, named: Named) -> Any:
        try:
            inspect.signature(self.meaning).bind(run, *arguments, **named)
        except TypeError:
            how = f"with {min(named)}=" if named else "with these arguments"
            raise Unsupported(f"{self.function.__name__} {how}") from None
        return self.meaning(run, *arguments, **named)


FLATTEN = itertools.chain.from_iterable  # Each look-up makes a new object, so this one is kept.
_COMPARISONS = {
    **{operator.eq: ast.Eq(), operator.ne: ast.NotEq(), operator.lt: ast.Lt()},
    **{operator.le: ast.LtE(), operator.gt: ast.Gt(), operator.ge: ast.GtE()},
}
_SIGNS = {operator.neg: ast.USub(), operator.pos: ast.UAdd(), operator.invert: ast.Invert()}
TABLE = [
    BuiltIn(abs, "function", _abs),
    BuiltIn(all, "function", partial(_joined, "all", "and")),
    BuiltIn(any, "function", partial(_joined, "any", "or")),
    BuiltIn(bin, "function", texts.binary),
    BuiltIn(bool, "function", _bool),
    BuiltIn(divmod, "function", _divmod),
    BuiltIn(int, "function", _int),
    BuiltIn(isinstance, "function", _isinstance),
    BuiltIn(len, "function", _len),
    BuiltIn(list, "function", partial(_collected, "list")),
    BuiltIn(max, "function", partial(_extreme, "max")),
    BuiltIn(min, "function", partial(_extreme, "min")),
    BuiltIn(math.prod, "function", _prod),
    BuiltIn(ord, "function", texts.code_of),
    BuiltIn(sorted, "function", _sorted),
    BuiltIn(sum, "function", partial(_joined, "sum", "+")),
    BuiltIn(tuple, "function", partial(_collected, "tuple")),
    BuiltIn(str.maketrans, "function", texts.maketrans),
    BuiltIn(Stream, "function", _stream),
    BuiltIn(dataclasses.replace, "function", _replace),
    BuiltIn(functools.reduce, "function", _reduce),
    BuiltIn(type, "function", _type),
    *(
        BuiltIn(getattr(operator, f"__{name}__"), "function", partial(_operator, op()))
        for op, name in ARITHMETIC.items()
    ),
    *(BuiltIn(f, "function", partial(_comparison, op)) for f, op in _COMPARISONS.items()),
    *(BuiltIn(f, "function", partial(_sign, op)) for f, op in _SIGNS.items()),
    BuiltIn(operator.abs, "function", _abs),
    BuiltIn(operator.concat, "function", _concat),
    BuiltIn(operator.contains, "function", _contains),
    BuiltIn(operator.getitem, "function", _getitem),
    BuiltIn(operator.not_, "function", _not),
    BuiltIn(operator.truth, "function", _bool),
    BuiltIn(claims.by, "function", partial(_reason, claims.by)),
    BuiltIn(claims.by_induction, "function", partial(_reason, claims.by_induction)),
    BuiltIn(claims.calculation, "function", _calculation),
    BuiltIn(claims.equal, "function", _equal),
    BuiltIn(cons, "function", _cons),
    BuiltIn(domains.lists, "function", partial(_domain, domains.lists)),
    BuiltIn(domains.naturals, "function", partial(_domain, domains.naturals)),
    BuiltIn(enumerate, "iterator", built_in_iterators.read_enumerate),
    BuiltIn(filter, "iterator", built_in_iterators.read_filter),
    BuiltIn(map, "iterator", built_in_iterators.read_map),
    BuiltIn(range, "iterator", built_in_iterators.read_range),
    BuiltIn(reversed, "iterator", built_in_iterators.read_reversed),
    BuiltIn(zip, "iterator", built_in_iterators.read_zip),
    BuiltIn(itertools.accumulate, "iterator", built_in_iterators.read_accumulate),
    BuiltIn(itertools.chain, "iterator", built_in_iterators.read_chain),
    BuiltIn(FLATTEN, "iterator", built_in_iterators.flatten),
    BuiltIn(
        itertools.dropwhile,
        "iterator",
        partial(built_in_iterators.read_by_a_test, prelude.dropwhile),
    ),
    BuiltIn(itertools.groupby, "iterator", built_in_iterators.read_groupby),
    BuiltIn(
        itertools.takewhile,
        "iterator",
        partial(built_in_iterators.read_by_a_test, prelude.takewhile),
    ),
    BuiltIn(itertools.pairwise, "iterator", built_in_iterators.read_pairwise),
    BuiltIn(int.bit_count, "method", partial(_of_its_bits, prelude.bit_count)),
    BuiltIn(int.bit_length, "method", partial(_of_its_bits, prelude.bit_length)),
    BuiltIn(list.copy, "method", _copy),
    BuiltIn(list.count, "method", _count),
    BuiltIn(list.index, "method", _index),
    BuiltIn(tuple.count, "method", _count),
    BuiltIn(tuple.index, "method", _index),
    BuiltIn(dict.get, "method", tables.get),
    BuiltIn(str.count, "method", texts.count),
    BuiltIn(str.endswith, "method", texts.endswith),
    BuiltIn(str.join, "method", texts.join),
    BuiltIn(str.replace, "method", texts.replace),
    BuiltIn(str.startswith, "method", texts.startswith),
    BuiltIn(str.translate, "method", texts.translate),
    BuiltIn(Stream.take, "method", _take),
    BuiltIn(list.append, "change", _append),
    BuiltIn(list.extend, "change", _extend),
    BuiltIn(list.insert, "change", _insert),
    BuiltIn(list.reverse, "change", _reverse),
]
# A user's object may mean anything by ==, so these are told apart by identity.
_BY_IDENTITY = {(id(each.function), each.role): each for each in TABLE}
_CLASSES: dict[Op, type] = {"fixed": tuple, "tuple": tuple, "list": list, "Stream": Stream}
_CLASSES |= {"str": str, "dict": dict, "int": int}


def function(value: Any) -> BuiltIn | None:
    return _BY_IDENTITY.get((id(value), "function"))


def iterator(value: Any) -> BuiltIn | None:
    return _BY_IDENTITY.get((id(value), "iterator"))


def class_of(kind: Type) -> type | None:
    return {**_CLASSES, "bool": bool}.get(kind.name)


def method(kind: Type, name: str) -> BuiltIn | None:
    return _BY_IDENTITY.get((id(getattr(_CLASSES.get(kind.name), name, None)), "method"))


def change(name: str) -> BuiltIn | None:
    return _BY_IDENTITY.get((id(getattr(list, name, None)), "change"))
