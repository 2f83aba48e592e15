"""The steps towards the closed form, the Lindenmayer system and palindromes."""

from typing import Annotated

from laws import Claim, Model, Nat, Order, UpTo, by, by_induction, calculation, equal, law
from laws.catalogue.beyond.sequence import (
    LEFT,
    RIGHT,
    Word,
    X,
    Y,
    a014577,
    first_turns,
    generation,
    reads_back,
    rewritten,
    terms,
    turn_at,
    turns_in,
)
from laws.catalogue.notation import Instructions, odd_length
from laws.catalogue.plane import middle
from model import Curve, L, R, Rot, Turn

# Lemmas are proved for all inputs, so their tests can keep to a few.
Few = Annotated[Instructions, UpTo(4)]


Count = Annotated[Nat, UpTo(20)]


Short = Annotated[Curve, UpTo(6)]


@law(induct="xs")
def interleave_snoc(m: Model, t: Turn, xs: Short, x: Turn) -> Claim:
    last = t if odd_length(m, xs) else m.inv(t)
    return equal(m.interleave(m.alts(t), xs + (x,)), m.interleave(m.alts(t), xs) + (x, last))


@law(induct="n")
def powers_are_positive(n: Count) -> Claim:
    return bool(2**n >= 1)


@law(induct="n", uses="length_append")
def count_of_first_turns(rs: Few, n: Count) -> Claim:
    return equal(len(first_turns(rs, n)), n)


@law(uses=("count_of_first_turns", "odd_is_remainder"))
def calc_positions(m: Model, r: Rot, rs: Few, n: Count) -> Claim:
    t = middle(r)
    more = (turn_at(rs, 1 + n), t if n % 2 else m.inv(t))
    return calculation(
        m.interleave(m.alts(t), first_turns(rs, 1 + n)),
        by("interleave_snoc"),
        m.interleave(m.alts(t), first_turns(rs, n)) + more,
        by_induction("creasing_doubles_positions"),
        first_turns((r, *rs), 2 * n + 1) + more,
        by(),
        first_turns((r, *rs), 2 * (1 + n) + 1),
    )


@law(induct="n", uses="calc_positions")
def creasing_doubles_positions(m: Model, r: Rot, rs: Few, n: Count) -> Claim:
    new = m.interleave(m.alts(middle(r)), first_turns(rs, n))
    return equal(new, first_turns((r, *rs), 2 * n + 1))


@law(
    induct="rs",
    uses=("creasing_doubles_positions", "foldl_snoc", "powers_are_positive", "length_is_natural"),
)
def closed_form_from_the_end(m: Model, rs: Few) -> Claim:
    return equal(m.general_i(m.reverse(rs)), first_turns(rs, 2 ** len(rs) - 1))


@law(induct="n", uses="length_append")
def count_of_terms(n: Count) -> Claim:
    return equal(len(terms(n)), n)


@law(uses=("count_of_terms", "odd_is_remainder"))
def calc_terms(m: Model, n: Count) -> Claim:
    more = (L if a014577(n) else R, L if n % 2 else R)
    return calculation(
        m.interleave(m.lr, terms(1 + n)),
        by("interleave_snoc"),
        m.interleave(m.lr, terms(n)) + more,
        by_induction("interleaving_doubles_terms"),
        terms(2 * n + 1) + more,
        by(),
        terms(2 * (1 + n) + 1),
    )


@law(induct="n", uses="calc_terms")
def interleaving_doubles_terms(m: Model, n: Count) -> Claim:
    return equal(m.interleave(m.lr, terms(n)), terms(2 * n + 1))


def spelt(x_first: bool, ts: Curve) -> Word:
    """The turns, with X and Y by turns before, between and after them."""
    rest = (LEFT if ts[0] == L else RIGHT, *spelt(not x_first, ts[1:])) if ts else ()
    return (X if x_first else Y, *rest)


@law(induct="ts")
def spelling_keeps_the_turns(x_first: bool, ts: Short) -> Claim:
    return equal(turns_in(spelt(x_first, ts)), ts)


@law(induct="ts")
def rewriting_interleaves(m: Model, x_first: bool, ts: Short) -> Claim:
    new = m.interleave(m.alts(L if x_first else R), ts)
    return equal(rewritten(spelt(x_first, ts)), spelt(True, new))


@law(induct="n", uses="rewriting_interleaves")
def generations_spell_the_curve(m: Model, n: Annotated[Order, UpTo(6)]) -> Claim:
    return equal(generation(n), spelt(True, m.dragon_i(n)))


def zigzags(ts: Curve, i: int) -> bool:
    """Whether the four turns from place i on alternate."""
    return i + 4 <= len(ts) and all(ts[i + j] != ts[i + j + 1] for j in range(3))


_ITEMS = (
    "odd_item_of_interleave",
    "even_item_of_interleave",
    "length_interleave",
    "length_is_natural",
)


Long = Annotated[Curve, UpTo(8)]


Near = Annotated[Nat, UpTo(3)]


@law(uses=_ITEMS)
def interleavings_never_zigzag(m: Model, t: Turn, ts: Short, i: Near) -> Claim:
    return not zigzags(m.interleave(m.alts(t), ts), i)


@law(uses=_ITEMS)
def a_palindrome_of_8_needs_a_zigzag(m: Model, t: Turn, ts: Short, i: Near) -> Claim:
    return not reads_back(m.interleave(m.alts(t), ts), i, 8) or zigzags(ts, i // 2)


@law(uses=_ITEMS)
def a_palindrome_of_15_needs_one_of_8(m: Model, t: Turn, ts: Long, i: Near) -> Claim:
    return not reads_back(m.interleave(m.alts(t), ts), i, 15) or reads_back(ts, i // 2, 8)


@law(uses="length_is_natural")
def a_palindrome_of_14_holds_one_of_8(ts: Annotated[Curve, UpTo(17)], i: Near) -> Claim:
    return not reads_back(ts, i, 14) or reads_back(ts, i + 3, 8)


_LAST_CREASE = ("foldl_snoc", "length_is_natural")


@law(induct="rs", uses=("interleavings_never_zigzag", *_LAST_CREASE))
def creasing_never_zigzags(m: Model, rs: Few, i: Count) -> Claim:
    return not zigzags(m.general_i(rs), i)


@law(
    induct="rs", uses=("creasing_never_zigzags", "a_palindrome_of_8_needs_a_zigzag", *_LAST_CREASE)
)
def creasing_makes_no_palindrome_of_8(m: Model, rs: Few, i: Count) -> Claim:
    return not reads_back(m.general_i(rs), i, 8)


@law(
    induct="rs",
    uses=(
        "creasing_never_zigzags",
        "creasing_makes_no_palindrome_of_8",
        "a_palindrome_of_15_needs_one_of_8",
        *_LAST_CREASE,
    ),
)
def creasing_keeps_palindromes_short(m: Model, rs: Few, i: Count) -> Claim:
    ts = m.general_i(rs)
    return not zigzags(ts, i) and not reads_back(ts, i, 8) and not reads_back(ts, i, 15)
