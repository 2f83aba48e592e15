"""What only a `str` can do. A `str` is read as the list of its code points."""

import ast
from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any

from laws._engine.logic import terms
from laws._engine.logic.datatypes import STR
from laws._engine.logic.inference import retagged
from laws._engine.logic.symbols import NIL
from laws._engine.logic.terms import INT, Term, Unsupported, arithmetic

from . import comparisons, comprehensions, functions, prelude, tables
from .arguments import Argument
from .iteration import folded, written_out
from .scopes import Lookup, Scope
from .state import State

_EMPTY = Term(NIL, (), STR)


def concatenated(parts: Sequence[Term]) -> Term:
    return reduce(lambda right, left: terms.append(left, right), parts[::-1]) if parts else _EMPTY


def formatted(run: State, parts: Sequence[ast.expr], scope: Scope) -> Term:
    """Read an f-string."""

    def piece(node: ast.expr) -> Term:
        if not isinstance(node, ast.FormattedValue):
            return run.term(run.peek(node, scope))
        found = run.term(run.peek(node.value, scope))
        if node.conversion != -1 or node.format_spec or run.kind(found) != STR:
            raise Unsupported("an f-string of anything but plain strings")
        return found

    return concatenated([*map(piece, parts)])


def _letter(run: State, value: Any, what: str) -> Term:
    codes = written_out(comparisons.text(run, value))
    if not codes or codes[1:]:
        raise Unsupported(f"{what} of anything but a single letter")
    return codes[0]


def _each_letter(run: State, name: str, whole: Term, new: Callable[[Term], Term]) -> Term:
    def piece(code: Term) -> Term:
        return retagged(new(code), terms.list_of(INT))

    return retagged(folded(run, name, whole, "append", piece), STR)


def code_of(run: State, letter: Argument, /) -> Term:
    """Read `ord`."""
    codes = comparisons.text(run, letter.value())
    if not ((items := written_out(codes)) and len(items) == 1):
        run.demand(terms.equals(terms.length(codes), terms.ONE))
    return terms.field("cons", 0, codes, INT)


def binary(run: State, value: Argument, /) -> Term:
    """Read `bin`."""
    n = value.integer()
    negative = arithmetic("<", n, terms.ZERO)
    size = terms.choice(negative, arithmetic("-", terms.ZERO, n), n)
    digits = retagged(functions.from_prelude(run, prelude.binary_digits, size), STR)
    return terms.append(terms.choice(negative, run.term("-0b"), run.term("0b")), digits)


# Methods


def join(run: State, between: Argument, parts: Argument, /) -> Term:
    glue = run.term(between.value())

    def piece(value: Any) -> Term:
        glued = (
            [comparisons.text(run, value)]
            if glue.op == NIL
            else [glue, comparisons.text(run, value)]
        )
        return retagged(concatenated(glued), terms.list_of(INT))

    if isinstance(parts.node, ast.GeneratorExp | ast.ListComp) and parts.scope:
        whole = comprehensions.gather(run, parts.node, parts.scope, "append", spread=piece)
    else:
        whole = folded(run, "join", parts.source(), "append", piece)
    if glue.op != NIL:
        whole = functions.from_prelude(run, prelude.drop, terms.length(glue), whole)
    return retagged(whole, STR)


def _one_of(run: State, value: Any, test: Callable[[Term], Term]) -> Term:
    term = run.term(value)
    options = run.parts(term) if run.kind(term).name == "fixed" else [term]
    return terms.disjunction(test(comparisons.text(run, each)) for each in options)


def _begins(xs: Term, codes: Sequence[Term]) -> Term:
    if not codes:
        return terms.TRUE
    first, rest = terms.field("cons", 0, xs, INT), terms.field("cons", 1, xs, xs.type)
    here = [terms.made_by("cons", xs), terms.equals(first, codes[0])]
    return terms.conjunction([*here, _begins(rest, codes[1:])])


def startswith(run: State, whole: Argument, start: Argument, /) -> Term:
    xs = run.term(whole.value())

    def test(part: Term) -> Term:
        if (codes := written_out(part)) is not None:
            return _begins(xs, codes)
        front = functions.from_prelude(run, prelude.take, terms.length(part), xs)
        return terms.equals(retagged(front, STR), part)

    return _one_of(run, start.value(), test)


def endswith(run: State, whole: Argument, end: Argument, /) -> Term:
    xs = run.term(whole.value())

    def test(part: Term) -> Term:
        before = arithmetic("-", terms.length(xs), terms.length(part))
        back = functions.from_prelude(run, prelude.drop, before, xs)
        return terms.equals(retagged(back, STR), part)

    return _one_of(run, end.value(), test)


def count(run: State, whole: Argument, letter: Argument, /) -> Term:
    codes = retagged(run.term(whole.value()), terms.list_of(INT))
    sought = _letter(run, letter.value(), "count")
    return comparisons.searching(run, "count", codes, sought, "+", run.integer)


def replace(run: State, whole: Argument, old: Argument, new: Argument, /) -> Term:
    sought, put = _letter(run, old.value(), "replace"), comparisons.text(run, new.value())

    def replaced(code: Term) -> Term:
        return terms.choice(terms.equals(code, sought), put, terms.cons(code, _EMPTY))

    return _each_letter(run, "replace", run.term(whole.value()), replaced)


def maketrans(run: State, old: Argument, new: Argument, /) -> Lookup:
    keys, values = (written_out(comparisons.text(run, each.value())) for each in (old, new))
    if keys is None or values is None or len(keys) != len(values):
        raise Unsupported("maketrans of anything but two constants of one length")
    return tables.of_rows(zip(keys, values, strict=True))


def translate(run: State, whole: Argument, table: Argument, /) -> Term:
    if not (found := tables.lookup(run, table.value())):
        raise Unsupported("translate with anything but a constant dict")

    def letters(value: Term) -> Term:
        if value.value in range(0x110000):
            return terms.cons(value, _EMPTY)
        return _EMPTY if value.type == terms.NONE else comparisons.text(run, value)

    rows = Lookup(tuple((run.expect(key, INT), letters(value)) for key, value in found.rows))
    return _each_letter(
        run,
        "translate",
        run.term(whole.value()),
        lambda code: tables.value_at(run, rows, code, terms.cons(code, _EMPTY)),
    )
