"""What the built-in iterators and those of itertools give. built_ins.py has their table."""

import ast
import itertools
import operator
from collections.abc import Callable
from functools import reduce
from typing import Any

from laws._engine.logic import datatypes, terms
from laws._engine.logic.inference import retagged
from laws._engine.logic.terms import ONE, ZERO, Term, Type, Unsupported, arithmetic

from . import choices, functions, prelude, sequences
from .arguments import Argument
from .iteration import as_list, folded, iterate, written_out
from .scopes import Group, OneShotIterator, Scope, Source, Span, View
from .state import Leaf, State


def read_range(
    run: State, first: Argument, second: Argument | None = None, step: Argument | None = None, /
) -> Source:
    return _span(run, *(each.integer() for each in (first, second, step) if each))


def read_reversed(run: State, xs: Argument, /) -> Source:
    ranged = (
        isinstance(xs.node, ast.Call) and xs.scope and run.callee(xs.node.func, xs.scope) is range
    )
    return _backwards(run, xs.source() if ranged else sequences.viewed(run, xs.peek()))


def _cycled(run: State, xs: Argument) -> Callable[[Term], Term] | None:
    """If `xs` is `cycle(...)`, return what gives its item at an index."""
    match xs.node:
        case ast.Call(ast.Name() | ast.Attribute(ast.Name()) as name, [inner], []) if (
            xs.scope and run.callee(name, xs.scope) is itertools.cycle
        ):
            loop = written_out(Argument(run, inner, xs.scope).items())
        case _:
            return None
    if not loop:
        raise Unsupported("a cycle of anything but a few values that are written out")

    return lambda i: sequences.one_of(loop, arithmetic("mod", i, terms.number(len(loop))))


def read_zip(
    run: State, left: Argument, right: Argument, /, *, strict: Argument | None = None
) -> Source:
    first = _cycled(run, left)
    found: Source
    if cycled := first or _cycled(run, right):

        def pair(numbered: Term) -> Term:
            i, x = run.parts(numbered)
            return run.display([cycled(i), x] if first else [x, cycled(i)], "tuple")

        ys = (right if first else left).items()
        found = View(functions.from_prelude(run, prelude.numbered, ZERO, ys), pair)
        alike = terms.FALSE  # A cycle is longer than any list.
    else:
        xs, ys = left.items(), right.items()
        found = functions.from_prelude(run, prelude.pairs, xs, ys)
        alike = terms.equals(terms.length(xs), terms.length(ys))
    if strict:
        run.demand(terms.implies(run.truthy(strict.peek()), alike))
    return found


def read_pairwise(run: State, xs: Argument, /) -> Term:
    items = xs.items()
    later = sequences.sliced(run, items, 1, None, None)
    return functions.from_prelude(run, prelude.pairs, items, later)


def read_enumerate(run: State, iterable: Argument, start: Argument | None = None) -> Source:
    first, source = start.integer() if start else ZERO, iterable.source()
    if not (isinstance(view := source, View) and isinstance(view.source, Term)):
        return functions.from_prelude(run, prelude.numbered, first, as_list(run, source))

    def element(pair: Term) -> Term:
        i, x = run.parts(pair)
        return run.display([i, view.element(x)], "tuple")

    return View(functions.from_prelude(run, prelude.numbered, first, view.source), element)


def read_map(run: State, function: Argument, xs: Argument, /) -> Term:
    step = function.value()

    def mapped(x: Term) -> Term:
        return run.display([run.call(step, [x], {})], "tuple")

    return folded(run, "map", xs.source(), "append", mapped)


def flatten(run: State, lists: Argument, /) -> Term:
    def items(xs: Term) -> Term:
        return as_list(run, sequences.source_of(run, xs))

    return folded(run, "comprehension", lists.source(), "append", items)


def read_chain(run: State, /, *parts: Argument) -> Term:
    lists = [each.items() for each in parts] or [run.display([], "tuple")]
    return reduce(
        terms.append, run.alike([retagged(x, terms.list_of(run.kind(x).args[0])) for x in lists])
    )


def read_accumulate(
    run: State, iterable: Argument, func: Argument | None = None, *, initial: Argument | None = None
) -> Term:
    xs, step = iterable.items(), func.value() if func else operator.add

    def turn(x: Term | None, old: dict[str, Term]) -> Leaf:
        new = run.term(run.call(step, [old["last"], x], {}))
        so_far = terms.append(*run.alike([old["all"], run.display([new], "tuple")]))
        return Leaf("next", Scope({"last": new, "all": so_far}, {}))

    def after(first: Term, rest: Term) -> Term:
        start = {"last": first, "all": run.display([first], "tuple")}
        return iterate(run, "accumulate", rest, start, turn)["all"]

    if initial:
        kind = run.kind(first := run.term(initial.value()))
        if kind.is_variable or kind.is_unknown or terms.NONE in datatypes.members(kind):
            raise Unsupported("accumulate with an initial= that may be None, which stands for none")
        return after(first, xs)
    kind = run.kind(xs)
    parts = terms.field("cons", 0, xs, kind.args[0]), terms.field("cons", 1, xs, kind)
    return run.term(
        choices.either(run, run.decided(terms.made_by("cons", xs)), lambda: after(*parts), tuple)
    )


def read_filter(run: State, function: Argument, xs: Argument, /) -> Term:
    wanted = function.value()

    def kept(x: Term) -> Term:
        test = run.truthy(x if wanted is None else run.call(wanted, [x], {}))
        return run.term(choices.either(run, test, lambda: run.display([x], "tuple"), tuple))

    return folded(run, "filter", xs.source(), "append", kept)


def read_groupby(run: State, iterable: Argument, key: Argument | None = None) -> Source:
    xs, key_of = iterable.items(), key.value() if key else prelude.identity
    if run.is_data(key_of) and run.kind(run.term(key_of)).name != "function":
        raise Unsupported("groupby with a key that is no function")
    runs = run.term(run.call(prelude.runs, [key_of, xs], {}))
    of_a_key = run.unknown()
    run.expect(runs, terms.list_of(Type("fixed", (of_a_key, run.unknown()))))
    # Python takes an object for equal to itself here, without asking its class.
    run.check_type(of_a_key, datatypes.refuse_incomparable)

    def group(pair: Term) -> Group:
        found, items = run.parts(pair)
        return Group(found, OneShotIterator(sequences.source_of(run, items), run.obligations))

    return View(runs, group)


def read_by_a_test(
    reading: Callable[..., Any], run: State, test: Argument, xs: Argument, /
) -> Term:
    return run.term(run.call(reading, [test.value(), xs.items()], {}))


def _span(run: State, *bounds: Term) -> Source:
    start, stop, step = (*((ZERO,) if len(bounds) == 1 else ()), *bounds, ONE)[:3]
    if step == ONE:
        return Span(start, stop)
    if not step.value:
        raise Unsupported("a range whose step is zero, or not a constant")
    stride, sign = terms.number(abs(step.value)), "+" if step.value > 0 else "-"
    count = arithmetic("-", *((stop, start) if sign == "+" else (start, stop)))
    if stride == ONE:
        return View(Span(ZERO, count), lambda k: arithmetic(sign, start, k))
    count = arithmetic("div", arithmetic("+", count, terms.number(abs(step.value) - 1)), stride)
    return View(Span(ZERO, count), lambda k: arithmetic(sign, start, arithmetic("*", stride, k)))


def _backwards(run: State, source: Source) -> Source:
    if isinstance(source, View):
        inner = _backwards(run, source.source)
        if isinstance(inner, View):
            return View(inner.source, lambda k: source.element(inner.element(k)))
        return View(inner, source.element)
    if isinstance(source, Span):
        before = (arithmetic("-", each, ONE) for each in (source.stop, source.start))
        return _span(run, *before, terms.number(-1))
    return functions.from_prelude(run, prelude.backwards, source)
