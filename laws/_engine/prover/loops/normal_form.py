"""A recursion as a loop, with a name for each of its parts. No other file takes a body apart."""

from functools import cache, reduce
from typing import NamedTuple

from laws._engine.logic import terms
from laws._engine.logic.definitions import Definition, define
from laws._engine.logic.symbols import CONS, IS_CONS, NIL, Function, Op
from laws._engine.logic.terms import FALSE, INT, ONE, TRUE, ZERO, Term, choice, negation, substitute
from laws._engine.reader.formulas import Run
from laws._engine.reader.iteration import combined, written_out

from ..theory.operations import first_of, nth, plus, rest_of

INDEX = terms.variable("place", INT, "of a piece")
# This stands for a function in its own body, until the body gives it a name.
ITSELF = Function("itself")
_JOINS: dict[Op, str] = {NIL: "append", ZERO.op: "+", ONE.op: "*", TRUE.op: "and", FALSE.op: "or"}


class Loop(NamedTuple):
    """`call` is `turn` while `goes_on`, and then `at_end`."""

    name: str
    call: Term
    goes_on: Term
    turn: Term
    at_end: Term
    # The parameters that are its list, or the two ends of its range, if it has either.
    # A list is used up from its start, and a range from its stop.
    source: tuple[Term, ...] = ()
    domain: Term = TRUE  # This says where it is known to end.

    @property
    def over_a_list(self) -> bool:
        return len(self.source) == 1

    @property
    def over_a_range(self) -> bool:
        return len(self.source) == 2

    @property
    def element(self) -> Term:
        return first_of(self.source[0]) if self.over_a_list else plus(self.source[1], -1)

    @property
    def again(self) -> Term:
        """Return the call with one element less, and all else the same."""
        rest = rest_of(self.source[0]) if self.over_a_list else self.element
        return substitute(self.call, {self.source[-1]: rest})

    @property
    def calls(self) -> list[Term]:
        return [x for x in terms.parts_in(self.turn, self.at_end) if x.op == self.call.op]

    @property
    def counters(self) -> list[Term]:
        """Return the parameters that a turn either leaves as they are, or adds one to."""
        steps = map(self.changes, self.calls)
        ups = [(v, new == plus(v, 1)) for each in steps for v, new in each.items() if v.type == INT]
        return [v for v, _ in dict.fromkeys(ups) if (v, False) not in ups]

    def changes(self, call: Term) -> dict[Term, Term]:
        """Return what one of its calls does to the parameters, but for using up the source."""
        usual = self.again if self.source else self.call
        triples = zip(self.call.args, usual.args, call.args, strict=True)
        return {v: new for v, old, new in triples if new != old}


@cache
def loop_of(definition: Definition) -> Loop | None:
    call = definition.call
    match definition.body:
        case Term("ite", (test, yes, no)):
            loop = Loop(definition.name, call, test, yes, no)
        case Term("and", (test, *rest)):
            loop = Loop(definition.name, call, test, terms.conjunction(rest), FALSE)
        case Term("or", (test, *rest)):
            loop = Loop(definition.name, call, negation(test), terms.disjunction(rest), TRUE)
        case _:
            return None
    if all(each.op != call.op for each in terms.subterms(loop.turn)):
        loop = Loop(loop.name, call, negation(loop.goes_on), loop.at_end, loop.turn)
    if loop.goes_on.op in (IS_CONS, "<") and all(x in call.args for x in loop.goes_on.args):
        fed = loop._replace(source=loop.goes_on.args)
        if all(fed.source[-1] not in fed.changes(each) for each in loop.calls):
            return fed
    return loop


def defined(name: str, call: Term, body: Term) -> tuple[Term, Definition]:
    """Make up a function, whose symbol is `ITSELF` so far. Return its call and its definition."""
    definition, captured = define(Run({}), name, call, body)
    return definition.call.over([*call.args, *captured]), definition


def piece_of(body: Term, again: Term, unit: Term, *, after: bool) -> Term | None:
    """Return what a body joins to its recursive call, before it or `after` it."""
    join = _JOINS[unit.op]
    indices = [n for n, arg in enumerate(body.args) if again in terms.subterms(arg)]
    if body == again or not indices:
        return unit if body == again else body if body == negation(unit) else None
    if body.op == "ite" and 0 not in indices:
        yes, no = (piece_of(each, again, unit, after=after) for each in body.args[1:])
        return yes and no and choice(body.args[0], yes, no)
    in_order = join != "append" or indices == [0 if after else 1]
    if indices[1:] or not in_order or body.op not in (join, *([CONS] if join == "append" else [])):
        return None
    inner = piece_of(body.args[indices[0]], again, unit, after=after)
    parts = [*body.args[: indices[0]], inner or unit, *body.args[indices[0] + 1 :]]
    if body.op == CONS:
        return inner and body.over(parts)
    return inner and reduce(lambda x, y: combined(join, x, y), parts)


def _lifted(piece: Term) -> Term:
    """Write a list that is joined from choices as a choice between whole lists."""
    if piece.op == "ite":
        return choice(piece.args[0], *map(_lifted, piece.args[1:]))
    if piece.op not in (CONS, "append"):
        return piece
    parts = [piece.args[0] if piece.op == CONS else _lifted(piece.args[0]), _lifted(piece.args[1])]
    for index in (1,) if piece.op == CONS else (0, 1):
        if (test := parts[index]).op == "ite":
            ways = (piece.over([*parts[:index], x, *parts[index + 1 :]]) for x in test.args[1:])
            return choice(test.args[0], *map(_lifted, ways))
    return piece.over(parts) if piece.op == CONS else combined("append", *parts)


class Fold(NamedTuple):
    """A loop that joins a piece for each element: a comprehension, a sum, `all`, `any` or `in`."""

    loop: Loop
    join: str
    piece: Term  # The piece is in terms of `element`, and perhaps of `INDEX`.
    element: Term

    @property
    def call(self) -> Term:
        return self.loop.call

    @property
    def ends(self) -> tuple[Term, ...]:
        source = self.loop.source
        return source if self.loop.over_a_range else (ZERO, terms.length(source[0]))

    def at(self, element: Term) -> Term:
        return terms.rebuilt(substitute(self.piece, {self.element: element}), terms.taken_apart)

    def of(self, xs: Term) -> Term:
        return substitute(self.call, {self.loop.source[0]: xs})

    def item(self, i: Term) -> Term:
        """Return the piece at an index between its ends."""
        element = i if self.loop.over_a_range else nth(self.loop.source[0], i)
        return self._replace(piece=substitute(self.piece, {INDEX: i})).at(element)

    @property
    def witness(self) -> Definition:
        """Return the function that finds the index that decides an `all` or an `any`."""
        loop, piece = self.loop, self.at(self.loop.element)
        call = Term(Function(f"witness of {self.call.op}"), self.call.args, INT)
        further, here = call.over(loop.again.args), loop.element
        if loop.over_a_list:
            further, here = plus(further, 1), ZERO
        goes_on = [loop.goes_on, piece if self.join == "and" else negation(piece)]
        return Definition("deciding_index", call, choice(terms.conjunction(goes_on), further, here))


def as_a_fold(loop: Loop, piece: Term) -> Fold | None:
    """Return the fold that joins this piece, if the element is all that it reads of the source."""
    element = terms.variable("x", loop.element.type, "of a fold")
    piece = substitute(piece, {loop.element: element})
    if any(x == loop.source[-1] or x.op == loop.call.op for x in terms.subterms(piece)):
        return None
    return Fold(loop, _JOINS[loop.at_end.op], _lifted(piece), element)


@cache
def fold_of(definition: Definition) -> Fold | None:
    loop = loop_of(definition)
    if not (loop and loop.source and loop.at_end.op in _JOINS):
        return None
    piece = piece_of(loop.turn, loop.again, loop.at_end, after=loop.over_a_range)
    return piece and as_a_fold(loop, piece)


def folding(name: str, xs: Term, piece: Term, unit: Term) -> tuple[Term, Definition]:
    """Make up the fold of a list. `piece` is in terms of its first element."""
    call = Term(ITSELF, (xs,), unit.type)
    turn = combined(_JOINS[unit.op], piece, call.over([rest_of(xs)]))
    return defined(name, call, choice(terms.made_by("cons", xs), turn, unit))


def options(piece: Term) -> list[Term]:
    """Return what a piece may be, on each of its branches."""
    return [x for each in piece.args[1:] for x in options(each)] if piece.op == "ite" else [piece]


def widths(piece: Term) -> list[int]:
    return [len(written_out(each) or ()) for each in options(piece)]


def element_at(piece: Term, index: int) -> Term:
    """Return an element of a piece, wherever the piece is long enough to have it."""
    if piece.op == "ite":
        ways = [element_at(x, index) for x in piece.args[1:] if max(widths(x)) > index]
        return choice(piece.args[0], ways[0], ways[-1])
    return (written_out(piece) or [])[index]


def only_element(piece: Term) -> Term | None:
    return element_at(piece, 0) if set(widths(piece)) == {1} else None
