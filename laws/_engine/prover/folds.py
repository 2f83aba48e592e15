"""The lemmas that hold of any fold: a comprehension, a sum or product, `all`, `any` or `in`.

They are offered to the solver as they are, and each is proved once a proof turns out to use it.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from itertools import islice
from typing import NamedTuple

from laws._engine.conjectures.relations import total
from laws._engine.logic import terms
from laws._engine.logic.datatypes import few_values
from laws._engine.logic.definitions import Definition
from laws._engine.logic.symbols import CONS, IS_CONS, NIL, Function, Op
from laws._engine.logic.terms import (
    BOOL,
    FALSE,
    INT,
    ONE,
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
)
from laws._engine.reader import prelude
from laws._engine.reader.formulas import Goal
from laws._engine.reader.iteration import combined, written_out

from .operations import (
    NEEDS,
    called,
    count,
    first_of,
    has,
    is_nth,
    marked,
    nth,
    plus,
    rest_of,
    unwrapped,
    within,
)
from .rewriting import linear

_WIDEST = 4
_PLACE = terms.variable("place", INT, "of a piece")
_JOINS: dict[Op, str] = {NIL: "append", ZERO.op: "+", ONE.op: "*", TRUE.op: "and", FALSE.op: "or"}


class Promise(NamedTuple):
    """A lemma that is not yet proved, and the groups of terms that make the solver apply it."""

    goal: Goal
    triggers: Sequence[Sequence[Term]]


class Fold(NamedTuple):
    """A function that joins a piece for each element of a list, or each number of a range."""

    call: Term
    join: str
    piece: Term  # in terms of `element`, and perhaps of its place
    element: Term
    source: tuple[Term, ...]  # the parameters that are the list, or the two ends of the range

    def at(self, element: Term) -> Term:
        return terms.rebuilt(
            terms.substitute(self.piece, {self.element: element}), terms.taken_apart
        )

    def of(self, xs: Term) -> Term:
        return terms.substitute(self.call, {self.source[0]: xs})

    @property
    def ends(self) -> tuple[Term, ...]:
        return self.source if self.source[1:] else (ZERO, length(self.source[0]))

    def item(self, i: Term) -> Term:
        """Return the piece at a place between its ends."""
        piece = terms.substitute(self.piece, {_PLACE: i})
        return self._replace(piece=piece).at(i if self.source[1:] else nth(self.source[0], i))


def piece_of(body: Term, again: Term, unit: Term, *, after: bool) -> Term | None:
    """Return what a body joins to its recursive call, before it or `after` it."""
    join = _JOINS[unit.op]
    places = [n for n, arg in enumerate(body.args) if again in terms.subterms(arg)]
    if body == again or not places:
        return unit if body == again else body if body == negation(unit) else None
    if body.op == "ite" and 0 not in places:
        yes, no = (piece_of(each, again, unit, after=after) for each in body.args[1:])
        return yes and no and choice(body.args[0], yes, no)
    in_order = join != "append" or places == [0 if after else 1]
    if places[1:] or not in_order or body.op not in (join, *([CONS] if join == "append" else [])):
        return None
    inner = piece_of(body.args[places[0]], again, unit, after=after)
    parts = [*body.args[: places[0]], inner or unit, *body.args[places[0] + 1 :]]
    whole = (
        body.over(parts) if body.op == CONS else reduce(lambda x, y: combined(join, x, y), parts)
    )
    return inner and whole


def _lifted(piece: Term) -> Term:
    """Write a list that is joined from choices as a choice between whole lists."""
    if piece.op == "ite":
        return choice(piece.args[0], *map(_lifted, piece.args[1:]))
    if piece.op not in (CONS, "append"):
        return piece
    parts = [piece.args[0] if piece.op == CONS else _lifted(piece.args[0]), _lifted(piece.args[1])]
    for place in (1,) if piece.op == CONS else (0, 1):
        if (test := parts[place]).op == "ite":
            ways = (piece.over([*parts[:place], x, *parts[place + 1 :]]) for x in test.args[1:])
            return choice(test.args[0], *map(_lifted, ways))
    return piece.over(parts) if piece.op == CONS else combined("append", *parts)


def _as_a_choice(body: Term) -> Term:
    if body.op in ("and", "or"):
        test, *rest = body.args
        if body.op == "and":
            return choice(test, conjunction(rest), FALSE)
        return choice(test, TRUE, terms.disjunction(rest))
    return body


def fold_of(definition: Definition) -> Fold | None:
    call, body = definition.call, _as_a_choice(definition.body)
    if body.op != "ite" or body.args[2].op not in _JOINS:
        return None
    test, turn, unit = body.args
    if not (test.op in (IS_CONS, "<") and all(each in call.args for each in test.args)):
        return None
    moving = test.args[-1]
    if test.op == IS_CONS:
        less, taken = rest_of(moving), first_of(moving)
    else:
        less = taken = plus(moving, -1)
    piece = piece_of(turn, terms.substitute(call, {moving: less}), unit, after=test.op == "<")
    element = terms.variable("x", taken.type, "of a fold")
    piece = piece and terms.substitute(piece, {taken: element})
    if not piece or any(x == moving or x.op == call.op for x in terms.subterms(piece)):
        return None
    return Fold(call, _JOINS[unit.op], _lifted(piece), element, test.args)


def promise(conclusion: Term, premise: Term = TRUE, *triggers: Sequence[Term]) -> Promise:
    variables = tuple(terms.variables_of(terms.implies(premise, conclusion)))
    return Promise(Goal(variables, premise, conclusion), triggers or [[conclusion.args[0]]])


def _options(piece: Term) -> list[Term]:
    return [x for each in piece.args[1:] for x in _options(each)] if piece.op == "ite" else [piece]


def _widths(piece: Term) -> list[int]:
    return [len(written_out(each) or ()) for each in _options(piece)]


def _mapped(piece: Term, place: int) -> Term:
    """Return an element of a piece, wherever the piece is long enough to have it."""
    if piece.op == "ite":
        ways = [_mapped(x, place) for x in piece.args[1:] if max(_widths(x)) > place]
        return choice(piece.args[0], ways[0], ways[-1])
    return (written_out(piece) or [])[place]


def item_of(piece: Term) -> Term | None:
    """Return the only element of a piece, if it always has just one."""
    return _mapped(piece, 0) if set(_widths(piece)) == {1} else None


def _size(fold: Fold) -> Term:
    low, high = fold.ends
    return high if low == ZERO else arithmetic("max", ZERO, arithmetic("-", high, low))


def _between(fold: Fold, total: Term, amounts: Sequence[int]) -> Iterator[Promise]:
    least, most = (arithmetic("*", number(each(amounts)), _size(fold)) for each in (min, max))
    if least == most:
        yield promise(equals(total, least))
    else:
        bounds = [arithmetic("<=", least, total), arithmetic("<=", total, most)]
        yield promise(conjunction(bounds), TRUE, [total])


def _by_counts(fold: Fold, whole: Term, amount: Callable[[Term], Term]) -> Iterator[Promise]:
    """Yield a number as a sum of counts, if it comes from a list whose elements have few values."""
    values = [] if fold.source[1:] else few_values(fold.element.type)
    pieces = [terms.rebuilt(fold.at(each), _computed) for each in values]
    amounts = [terms.rebuilt(amount(each), _computed).value for each in pieces]
    counts = {count(fold.source[0], x): n or 0 for x, n in zip(values, amounts, strict=True)}
    if values and None not in amounts and all(x.op != fold.call.op for x in counts):
        yield promise(equals(whole, total(counts)))


def _computed(term: Term) -> Term:
    if term.op == "length" and (items := written_out(term.args[0])) is not None:
        return number(len(items))
    parts = linear(term) if term.op in ("+", "-", "*") else {term: 1}
    return number(parts[ONE]) if parts.keys() == {ONE} else terms.taken_apart(term)


def _at_a_place(fold: Fold, i: Term, width: int) -> Term:
    """Return what an element is, if all the pieces are this long."""
    turn = arithmetic("div", i, number(width)) if width > 1 else i
    piece = fold.item(turn if fold.ends[0] == ZERO else arithmetic("+", fold.ends[0], turn))
    value = _mapped(piece, 0)
    for n in range(1, width):
        here = equals(arithmetic("mod", i, number(width)), number(n))
        value = choice(here, _mapped(piece, n), value)
    return equals(nth(fold.call, i), value)


def for_a_short_piece(fold: Fold) -> Fold | None:
    """Return the test that no piece is short, for a fold such as an `if` chain with no `else`."""
    widths = _widths(fold.piece)
    if not (min(widths) < max(widths) <= _WIDEST and len([*filter(None, widths)]) > 1):
        return None

    def is_full(piece: Term) -> Term:
        if piece.op == "ite":
            return choice(piece.args[0], *map(is_full, piece.args[1:]))
        return TRUE if _widths(piece) == [max(widths)] else FALSE

    return fold._replace(join="and", piece=is_full(fold.piece))


def _of_a_comprehension(fold: Fold, i: Term) -> Iterator[Promise]:
    options = [written_out(each) for each in _options(fold.piece)]
    if None in options:
        return
    widths = _widths(fold.piece)
    yield from _between(fold, length(fold.call), widths)
    if max(widths) != min(widths):
        yield from _by_counts(fold, length(fold.call), length)
    if 0 < (width := max(widths)) == min(widths) <= _WIDEST:
        inside = within(ZERO, i, arithmetic("*", number(width), _size(fold)))
        yield promise(claim := _at_a_place(fold, i, width), inside)
        if width == 1 and not fold.source[1:]:  # it is of use where the source's item is met, too
            yield promise(claim, within(ZERO, i, _size(fold)), [fold.call, nth(fold.source[0], i)])
    elif search := for_a_short_piece(fold):
        most = arithmetic("*", number(width), _size(fold))
        full = equals(length(fold.call), most)
        yield promise(_decided_somewhere(search), negation(full), [length(fold.call)])
        yield promise(_at_a_place(fold, i, width), conjunction([full, within(ZERO, i, most)]))
    elif all(each in ([], [fold.element]) for each in options) and not fold.source[1:]:
        x, (xs,) = fold.element, fold.source
        kept = terms.rebuilt(terms.made_by("cons", fold.piece), _pushed_in)
        yield promise(equals(count(fold.call, x), choice(kept, count(xs, x), ZERO)))
        yield promise(equals(has(fold.call, x), conjunction([kept, has(xs, x)])))
        dropped = conjunction(
            [within(ZERO, i, length(xs)), negation(terms.substitute(kept, {x: nth(xs, i)}))]
        )
        yield promise(
            arithmetic("<", length(fold.call), length(xs)), dropped, [fold.call, nth(xs, i)]
        )
        chosen, inside = nth(fold.call, i), within(ZERO, i, length(fold.call))
        yield promise(terms.substitute(kept, {x: chosen}), inside, [chosen])


def _pushed_in(test: Term) -> Term:
    if test.op == IS_CONS and test.args[0].op == "ite":
        first, *branches = test.args[0].args
        return choice(first, *(_pushed_in(terms.made_by("cons", each)) for each in branches))
    return test


def witness(fold: Fold) -> Term:
    """Return a place whose piece decides an `all` or an `any`, if there is one."""
    call = Term(Function(f"witness of {fold.call.op}"), fold.call.args, INT)
    moving = fold.source[-1]
    if fold.source[1:]:
        here, more = plus(moving, -1), arithmetic("<", *fold.source)
        piece, further = fold.at(here), terms.substitute(call, {moving: here})
    else:
        here, more = ZERO, terms.made_by("cons", moving)
        piece = fold.at(first_of(moving))
        further = plus(terms.substitute(call, {moving: rest_of(moving)}), 1)
    goes_on = conjunction([more, piece if fold.join == "and" else negation(piece)])
    NEEDS[terms.signature(call)] = (
        Definition("deciding_place", call, choice(goes_on, further, here)),
    )
    return call


def _decided_somewhere(fold: Fold) -> Term:
    place, (low, high) = witness(fold), fold.ends
    decides = negation(fold.item(place)) if fold.join == "and" else fold.item(place)
    return conjunction([within(low, place, high), equals(marked(place), place), decides])


def _of_a_search(fold: Fold, i: Term) -> Iterator[Promise]:
    def as_all(claim: Term) -> Term:
        return claim if fold.join == "and" else negation(claim)

    (low, high), call = fold.ends, fold.call
    premise, claim = conjunction([as_all(call), within(low, i, high)]), as_all(fold.item(i))
    yield promise(claim, premise, [call, marked(i)])
    # Where an item of a list is met, the piece is tried that reads it.
    wraps = [x for x in terms.subterms(claim) if unwrapped(x) != x]
    signs = [negation(x.args[0]) for x in wraps]
    premise, claim = conjunction([premise, *signs]), terms.rebuilt(claim, unwrapped)
    for read in dict.fromkeys(
        x for x in terms.subterms(claim) if is_nth(x) and x.args[0] in call.args
    ):
        parts = linear(read.args[1])
        if (scale := parts.pop(i, 0)) and i not in terms.variables_of(offset := total(parts)):
            there = total({i: 1} | {x: -n for x, n in parts.items()})
            there = there if scale > 0 else arithmetic("-", offset, i)
            there = there if abs(scale) == 1 else arithmetic("div", there, number(abs(scale)))
            moved, inside = (terms.substitute(each, {i: there}) for each in (claim, premise))
            yield promise(moved, inside, [call, nth(read.args[0], i)])
    yield promise(_decided_somewhere(fold), negation(as_all(call)), [call])


def _of_a_list(fold: Fold, i: Term) -> Iterator[Promise]:
    (xs,), x = fold.source, fold.element
    ys = terms.variable("ys", xs.type, "of a fold")
    both = Term(fold.join, (fold.call, fold.of(ys)), fold.call.type)
    yield promise(equals(fold.of(terms.append(xs, ys)), both))
    if fold.join != "append":
        yield promise(equals(fold.of(called(prelude.backwards, xs)), fold.call))
    if fold.join == "+":
        yield from _by_counts(fold, fold.call, lambda piece: piece)
        changed = arithmetic("+", arithmetic("-", fold.call, fold.item(i)), fold.piece)
        after = fold.of(called(prelude.updated, xs, i, x))
        yield promise(equals(after, changed), within(ZERO, i, length(xs)))
        copies = fold.of(called(prelude.repeated, terms.cons(x, terms.nil(x.type)), i))
        yield promise(equals(copies, arithmetic("*", arithmetic("max", ZERO, i), fold.piece)))


def promises(fold: Fold) -> list[Promise]:
    """Return the lemmas of a fold. Each can be proved by induction, given those before it."""
    found: dict[Goal, list[Sequence[Term]]] = {}
    for goal, triggers in _promises(fold):
        found.setdefault(goal, []).extend(triggers)
    return [Promise(*each) for each in found.items()]


def _promises(fold: Fold) -> Iterator[Promise]:
    i = terms.variable("i", INT, "of a fold")
    if not fold.source[1:]:
        yield from _of_a_list(fold, i)
    if fold.call.type == BOOL:
        yield from _of_a_search(fold, i)
    elif fold.join == "append":
        yield from _of_a_comprehension(fold, i)
    elif fold.join == "+" and all(each.value is not None for each in _options(fold.piece)):
        yield from _between(fold, fold.call, [each.value or 0 for each in _options(fold.piece)])


def in_two_stretches(definition: Definition) -> list[Promise]:
    """Return that a loop with one variable can run over two lists in turn, if it is such a loop."""
    call, body = definition.call, definition.body
    if not (body.op == "ite" and body.args[0].op == IS_CONS and body.args[2] in call.args):
        return []
    (xs,), state = body.args[0].args, body.args[2]
    kept = [n for n, each in enumerate(call.args) if each not in (xs, state)]
    turns, rest = _options(body.args[1]), rest_of(xs)
    alike = (
        x.op == call.op and rest in x.args and all(x.args[n] == call.args[n] for n in kept)
        for x in turns
    )
    if xs not in call.args or xs == state or not all(alike):
        return []
    ys = terms.variable("ys", xs.type, "of a fold")
    whole = terms.substitute(call, {xs: terms.append(xs, ys)})
    return [promise(equals(whole, terms.substitute(call, {xs: ys, state: call})))]


def alternating(definition: Definition) -> list[Promise]:
    """Return the lemmas of a loop with a variable that goes back and forth between two values."""
    call, body = definition.call, definition.body
    inner = {x for x in terms.subterms(body) if x.op == call.op}
    if not (body.op == "ite" and body.args[0].op == IS_CONS and len(inner) == 1):
        return []
    ((xs,), turn, last), (again,) = (body.args[0].args, *body.args[1:]), inner
    moving = [(v, x) for v, x in zip(call.args, again.args, strict=True) if v not in (x, xs)]
    if len(moving) != 1 or xs in terms.variables_of(moving[0][1]):
        return []
    ((v, other),) = moving
    if other.op not in ("not", "ite", "-") and not (other.op == "*" and v.type == INT):
        return []
    back = terms.substitute(other, {v: other})  # the same as `v`, but with its shape in sight

    def at(place: Term, term: Term) -> Term:
        even = equals(arithmetic("mod", place, number(2)), ZERO)
        return choice(even, *(terms.substitute(term, {v: each}) for each in (back, other)))

    if turn == again:
        found = [promise(equals(call, at(length(xs), last)))]
    elif last.op == NIL and (piece := piece_of(turn, again, last, after=False)):
        element = terms.variable("x", xs.type.args[0], "of a fold")
        piece = at(_PLACE, terms.substitute(piece, {first_of(xs): element}))
        fold = Fold(call, "append", _lifted(piece), element, (xs,))
        found = [*islice(_of_a_comprehension(fold, terms.variable("i", INT, "of a fold")), 2)]
    else:
        return []
    return [
        promise(goal.conclusion, conjunction([goal.premise, equals(back, v)]), *triggers)
        for goal, triggers in found
        if _PLACE not in goal.variables
    ]
