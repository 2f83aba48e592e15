"""The lemmas that hold of any fold. Each rule yields those that apply to a fold, if any do."""

from collections.abc import Callable, Iterator

from laws._engine.conjectures.relations import total
from laws._engine.logic import terms
from laws._engine.logic.symbols import Op
from laws._engine.logic.terms import (
    BOOL,
    FALSE,
    INT,
    TRUE,
    ZERO,
    Term,
    arithmetic,
    choice,
    conjunction,
    equals,
    length,
    negation,
    number,
    substitute,
)
from laws._engine.reader import prelude
from laws._engine.reader.iteration import written_out

from ..simplification.normal_forms import linear, settled
from ..theory.operations import called, count, has, is_nth, marked, nth, unwrapped, within
from .deferred_lemmas import DeferredLemma, deferred
from .normal_form import Fold, element_at, options, widths

_WIDEST = 4  # A piece of more elements gives too many cases for each index.
_I = terms.variable("i", INT, "place of a fold")


def _size(fold: Fold) -> Term:
    low, high = fold.ends
    return high if low == ZERO else arithmetic("max", ZERO, arithmetic("-", high, low))


def _by_branches(piece: Term, test: Callable[[Term], bool]) -> Term:
    if piece.op == "ite":
        return choice(piece.args[0], *(_by_branches(each, test) for each in piece.args[1:]))
    return TRUE if test(piece) else FALSE


def _has_plain_pieces(fold: Fold) -> bool:
    return fold.join == "append" and None not in map(written_out, options(fold.piece))


def _amount(fold: Fold, piece: Term) -> int | None:
    """Return what a piece adds to a sum, or to the length of a comprehension, if that is fixed."""
    if fold.join == "append":
        return None if (items := written_out(piece)) is None else len(items)
    return terms.rebuilt(piece, settled).value if fold.join == "+" else None


def _measured(fold: Fold) -> Term:
    return length(fold.call) if fold.join == "append" else fold.call


def _if_a_range(fold: Fold) -> list[Op]:
    """A range would unfold for ever, while a list unfolds only as far as its parts are known."""
    return [fold.call.op] if fold.loop.over_a_range else []


def over_joined_lists(fold: Fold) -> Iterator[DeferredLemma]:
    if fold.loop.over_a_list:
        (xs,) = fold.loop.source
        ys = terms.variable("ys", xs.type, "rest of a fold")
        both = Term(fold.join, (fold.call, fold.of(ys)), fold.call.type)
        yield deferred(equals(fold.of(terms.append(xs, ys)), both))


def copying(fold: Fold) -> Iterator[DeferredLemma]:
    if fold.loop.over_a_list and written_out(fold.piece) == [fold.element]:
        yield deferred(equals(fold.call, fold.loop.source[0]))


def in_any_order(fold: Fold) -> Iterator[DeferredLemma]:
    if fold.loop.over_a_list and fold.join != "append":
        yield deferred(equals(fold.of(called(prelude.backwards, *fold.loop.source)), fold.call))


def bounds(fold: Fold) -> Iterator[DeferredLemma]:
    """A sum, or a length, lies between what its least and its greatest piece would give."""
    amounts = [n for each in options(fold.piece) if (n := _amount(fold, each)) is not None]
    if len(amounts) == len(options(fold.piece)):
        whole = _measured(fold)
        least, most = (arithmetic("*", number(each(amounts)), _size(fold)) for each in (min, max))
        between = conjunction([arithmetic("<=", least, whole), arithmetic("<=", whole, most)])
        yield deferred(equals(whole, least) if least == most else between, TRUE, [whole])


def after_a_write(fold: Fold) -> Iterator[DeferredLemma]:
    if fold.loop.over_a_list and fold.join == "+":
        (xs,) = fold.loop.source
        changed = arithmetic("+", arithmetic("-", fold.call, fold.item(_I)), fold.piece)
        after = fold.of(called(prelude.updated, xs, _I, fold.element))
        yield deferred(equals(after, changed), within(ZERO, _I, length(xs)))


def over_copies(fold: Fold) -> Iterator[DeferredLemma]:
    if fold.loop.over_a_list and fold.join == "+":
        single = terms.cons(fold.element, terms.nil(fold.element.type))
        copies = fold.of(called(prelude.repeated, single, _I))
        yield deferred(equals(copies, arithmetic("*", arithmetic("max", ZERO, _I), fold.piece)))


def _at_an_index(fold: Fold, width: int) -> Term:
    """Return what an element is, if all the pieces are this long."""
    turn = arithmetic("div", _I, number(width)) if width > 1 else _I
    piece = fold.item(turn if fold.ends[0] == ZERO else arithmetic("+", fold.ends[0], turn))
    value = element_at(piece, 0)
    for n in range(1, width):
        here = equals(arithmetic("mod", _I, number(width)), number(n))
        value = choice(here, element_at(piece, n), value)
    return equals(nth(fold.call, _I), value)


def items(fold: Fold) -> Iterator[DeferredLemma]:
    """Where all pieces are as long, each element of a comprehension is known by its index."""
    width, *others = set(widths(fold.piece))
    if _has_plain_pieces(fold) and 0 < width <= _WIDEST and not others:
        claim, whole = _at_an_index(fold, width), arithmetic("*", number(width), _size(fold))
        yield deferred(claim, within(ZERO, _I, whole), describes=_if_a_range(fold))
        # It is of use where the source's item is met, too.
        if width == 1 and fold.loop.over_a_list:
            met = [fold.call, nth(fold.loop.source[0], _I)]
            yield deferred(claim, within(ZERO, _I, _size(fold)), met)


def _decided_somewhere(fold: Fold, premise: Term, trigger: Term) -> DeferredLemma:
    witness, (low, high) = fold.witness, fold.ends
    position = witness.call
    decides = negation(fold.item(position)) if fold.join == "and" else fold.item(position)
    claim = conjunction([within(low, position, high), equals(marked(position), position), decides])
    return deferred(claim, premise, [trigger], using=[witness], describes=[position.op])


def short_pieces(fold: Fold) -> Iterator[DeferredLemma]:
    """For an `if` chain with no `else`: some piece is short, or each element has its index."""
    sizes = widths(fold.piece)
    width, several = max(sizes), len([*filter(None, sizes)]) > 1
    if _has_plain_pieces(fold) and several and min(sizes) < width <= _WIDEST:
        most = arithmetic("*", number(width), _size(fold))
        full = equals(length(fold.call), most)
        is_full = _by_branches(fold.piece, lambda each: widths(each) == [width])
        search = fold._replace(join="and", piece=is_full)
        yield _decided_somewhere(search, negation(full), length(fold.call))
        yield deferred(_at_an_index(fold, width), conjunction([full, within(ZERO, _I, most)]))


def filtering(fold: Fold) -> Iterator[DeferredLemma]:
    """What a filter keeps passes its test, as often as it was there, and the rest shortens it."""
    x, call, xs = fold.element, fold.call, fold.loop.source[0]
    pieces = {tuple(written_out(each) or ()) for each in options(fold.piece)}
    if _has_plain_pieces(fold) and fold.loop.over_a_list and pieces == {(), (x,)}:
        kept = _by_branches(fold.piece, lambda each: widths(each) == [1])
        yield deferred(equals(count(call, x), choice(kept, count(xs, x), ZERO)))
        yield deferred(equals(has(call, x), conjunction([kept, has(xs, x)])))
        dropped = [within(ZERO, _I, length(xs)), negation(substitute(kept, {x: nth(xs, _I)}))]
        shorter = arithmetic("<", length(call), length(xs))
        yield deferred(shorter, conjunction(dropped), [call, nth(xs, _I)])
        chosen = nth(call, _I)
        yield deferred(substitute(kept, {x: chosen}), within(ZERO, _I, length(call)), [chosen])


def _as_all(fold: Fold, claim: Term) -> Term:
    return claim if fold.join == "and" else negation(claim)


def every_index(fold: Fold) -> Iterator[DeferredLemma]:
    """An `all` holds at each marked index, and at the index of each item that it reads."""
    if fold.call.type != BOOL:
        return
    (low, high), call = fold.ends, fold.call
    premise = conjunction([_as_all(fold, call), within(low, _I, high)])
    claim = _as_all(fold, fold.item(_I))
    triggers = {(claim, premise): [[call, marked(_I)]]}
    signs = [negation(x.args[0]) for x in terms.subterms(claim) if unwrapped(x) != x]
    premise, claim = conjunction([premise, *signs]), terms.rebuilt(claim, unwrapped)
    for xs, index in (x.args for x in terms.parts_in(claim) if is_nth(x)):
        if xs in call.args and (there := _solved(index)):
            moved, inside = (substitute(each, {_I: there}) for each in (claim, premise))
            triggers.setdefault((moved, inside), []).append([call, nth(xs, _I)])
    for (claim, premise), indices in triggers.items():
        yield deferred(claim, premise, *indices, describes=_if_a_range(fold))


def _solved(index: Term) -> Term | None:
    """Return the turn at which this index is `i`, where the index is in terms of the turn `i`."""
    parts = linear(index)
    if not (scale := parts.pop(_I, 0)) or _I in terms.variables_of(offset := total(parts)):
        return None
    there = total({_I: 1} | {x: -n for x, n in parts.items()})
    there = there if scale > 0 else arithmetic("-", offset, _I)
    return there if abs(scale) == 1 else arithmetic("div", there, number(abs(scale)))


def some_index(fold: Fold) -> Iterator[DeferredLemma]:
    """An `all` that fails, fails somewhere."""
    if fold.call.type == BOOL:
        yield _decided_somewhere(fold, negation(_as_all(fold, fold.call)), fold.call)
