"""Index, slice and unpack a tuple, a list or a str."""

from collections.abc import Callable, Sequence
from enum import Enum
from functools import reduce
from typing import Any

from laws._engine.logic import datatypes, terms
from laws._engine.logic.datatypes import STR
from laws._engine.logic.inference import retagged
from laws._engine.logic.symbols import NIL
from laws._engine.logic.terms import ZERO, Term, Type, Unsupported, arithmetic, number

from . import functions, naturals, prelude
from .iteration import as_list, written_out
from .scopes import Domain, OneShotIterator, Source, Span, View
from .state import State

NEAR = 4  # An index this close to an end of a list is reached by taking the list apart.


def rest_of(xs: Term, times: int = 1) -> Term:
    return rest_of(terms.field("cons", 1, xs, xs.type), times - 1) if times else xs


def at_least(xs: Term, count: int) -> Term:
    return terms.conjunction(terms.made_by("cons", rest_of(xs, n)) for n in range(count))


def _element(xs: Term, element: Term) -> Term:
    """Return an element as Python gives it. That of a str is a str."""
    return terms.cons(element, Term(NIL, (), STR)) if xs.type == STR else element


def viewed(run: State, value: Any) -> Term | View:
    """Return what iterating a list, a tuple or a str gives."""
    xs = run.listed(value)
    items = retagged(xs, terms.list_of(xs.type.args[0]))
    return View(items, lambda code: _element(xs, code)) if xs.type == STR else items


def elements_of(run: State, value: Any) -> Term:
    """Return what iterating gives, as a tuple."""
    return as_list(run, viewed(run, value))


def _is_fixed(run: State, term: Term) -> bool:
    kind = run.kind(term)
    return kind.name == "fixed" or (
        datatypes.is_record(kind) and issubclass(datatypes.CLASSES[kind.name], tuple)
    )


def indexed(run: State, value: Any, index: Any) -> Term:
    whole, i = run.plain(value), run.integer(index)
    n = i.value
    if (
        _is_fixed(run, whole)
        and n is not None
        and -len(parts := run.parts(whole)) <= n < len(parts)
    ):
        return parts[n]
    xs = run.listed(whole)
    if n is not None and 0 <= n < NEAR:
        run.demand(at_least(xs, n + 1))
        found = terms.field("cons", 0, rest_of(xs, n), xs.type.args[0])
    elif n is None and (items := written_out(xs)):
        found = one_of(items, checked_index(run, xs, i))
    elif n is not None and -NEAR <= n < 0:
        run.demand(arithmetic("<=", number(-n), terms.length(xs)))
        found = functions.from_prelude(
            run, prelude.last, sliced(run, xs, None, n + 1 or None, None)
        )
    else:
        found = functions.from_prelude(run, prelude.nth, xs, checked_index(run, xs, i))
    return _element(xs, found)


def one_of(items: Sequence[Term], i: Term) -> Term:
    """Return the item at an index that is known to be within some items."""
    found = items[-1]
    for n in reversed(range(len(items) - 1)):
        found = terms.choice(terms.equals(i, number(n)), items[n], found)
    return found


def _length(xs: Term) -> Term:
    return number(len(items)) if (items := written_out(xs)) else terms.length(xs)


def checked_index(run: State, xs: Term, i: Term) -> Term:
    i = from_the_front(run, xs, i)
    run.demand(arithmetic("<", naturals.demand_natural(run, i), _length(xs)))
    return i


def from_the_front(run: State, xs: Term, i: Term) -> Term:
    if naturals.is_natural(i):
        return i
    wrapped = arithmetic("+", _length(xs), i)
    return wrapped if i.value is not None else terms.choice(arithmetic("<", i, ZERO), wrapped, i)


def sliced(run: State, value: Any, lower: Any, upper: Any, step: Any) -> Term:
    whole = xs = run.listed(value)
    start, stop = (None if each is None else run.integer(each) for each in (lower, upper))
    stride = 1 if step is None else run.integer(step).value
    if not stride:
        raise Unsupported("a slice whose step is zero, or not a constant")
    if stride < 0:
        xs = functions.from_prelude(run, prelude.backwards, xs)
        start, stop = (x and naturals.computed(run, "-", number(-1), x) for x in (start, stop))
    if stop and -NEAR <= (stop.value or 0) < 0:
        xs = reduce(
            lambda so_far, _: functions.from_prelude(run, prelude.front, so_far),
            range(-(stop.value or 0)),
            xs,
        )
    elif stop:
        xs = functions.from_prelude(run, prelude.take, from_the_front(run, whole, stop), xs)
    if start and start.value is not None and 0 <= start.value <= NEAR:
        for _ in range(start.value):
            xs = terms.choice(run.decided(terms.made_by("cons", xs)), rest_of(xs), xs)
    elif start:
        xs = functions.from_prelude(run, prelude.drop, from_the_front(run, whole, start), xs)
    if abs(stride) > 1:
        xs = functions.from_prelude(run, prelude.every, number(abs(stride)), ZERO, xs)
    return retagged(xs, whole.type)


def unpacked(
    run: State, value: Any, count: int, star: int | None
) -> tuple[Term, Callable[[], list[Term]]]:
    """Return the test that a value has `count` parts, one of them starred, and then those
    parts.
    """
    whole = run.plain(value)
    if _is_fixed(run, whole) and star is None:
        return run.term(len(run.parts(whole)) == count), lambda: run.parts(whole)
    xs = run.listed(whole)
    ahead, needed = count if star is None else star, count - (star is not None)
    test = at_least(xs, needed)
    if star is None:
        test = terms.conjunction([test, terms.negation(at_least(rest_of(xs, count), 1))])

    def parts() -> list[Term]:
        firsts = (terms.field("cons", 0, rest_of(xs, n), xs.type.args[0]) for n in range(ahead))
        found = [_element(xs, each) for each in firsts]
        if star is not None:
            middle = elements_of(
                run, sliced(run, rest_of(xs, ahead), None, ahead - needed or None, None)
            )
            found.append(retagged(middle, Type("list", middle.type.args)))
            with run.on_empty_path():  # The test has seen to the length.
                found += [indexed(run, xs, n) for n in range(ahead - needed, 0)]
        return found

    return test, parts


def source_of(run: State, value: Any) -> Source:
    if isinstance(value, OneShotIterator):
        if value.used or value.made_in is not run.obligations:
            raise Unsupported("an iterator that may be read more than once")
        value.used = True
        return value.source
    if isinstance(value, type(Enum)):
        value = list(value)
    if isinstance(value, Domain) and value.natural and value.up_to:
        return Span(terms.ZERO, naturals.computed(run, "+", value.up_to, terms.ONE))
    return viewed(run, value)
