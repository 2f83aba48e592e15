"""Beyond the paper: known facts about paper-folding sequences."""

from enum import Enum
from typing import Annotated

from laws import Claim, Model, Nat, Order, UpTo, by, by_induction, calculation, equal, law
from laws.catalogue.notation import Instructions, odd_length
from laws.catalogue.plane import middle
from model import C, Curve, L, R, Rot, Turn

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


# Each turn from its position


def turn_at(last_first: Instructions, i: int) -> Turn:
    """Turn i, counting from 1. Each factor 2 of i passes over one instruction, from the end."""
    if last_first and i % 2 == 0:
        return turn_at(last_first[1:], i // 2)
    return L if (last_first[:1] == (C,)) == (i % 4 == 1) else R


def first_turns(last_first: Instructions, n: int) -> Curve:
    return tuple([turn_at(last_first, i + 1) for i in range(n)])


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


@law(
    states="closed-form", uses=("closed_form_from_the_end", "reverse_involution", "reverse_length")
)
def closed_form(m: Model, rs: Instructions) -> Claim:
    """Turn 2ᵏ·j is the middle turn of instruction k from the end, inverted if j mod 4 = 3."""
    return equal(m.general_i(rs), first_turns(m.reverse(rs), 2 ** len(rs) - 1))


def a014577(n: int) -> int:
    """OEIS A014577 by its recurrence: a(4n) = 1, a(4n+2) = 0, a(2n+1) = a(n)."""
    return a014577(n // 2) if n % 2 else 1 - n % 4 // 2


def terms(n: int) -> Curve:
    return tuple([L if a014577(i) else R for i in range(n)])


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


@law(
    states="closed-form",
    induct="n",
    uses=("interleaving_doubles_terms", "main_theorem", "powers_are_positive"),
)
def dragon_is_a014577(m: Model, n: Order) -> Claim:
    """With L as 1, the curve is the regular paper-folding sequence."""
    return equal(m.dragon_m(n), terms(2**n - 1))


# The Lindenmayer system

Letter = Enum("Letter", "X Y LEFT RIGHT")
X, Y, LEFT, RIGHT = Letter
Word = tuple[Letter, ...]


def rewritten(word: Word) -> Word:
    """X → X L Y and Y → X R Y, for every letter at once."""
    new: list[Letter] = []
    for s in word:
        new += (X, LEFT, Y) if s is X else (X, RIGHT, Y) if s is Y else (s,)
    return tuple(new)


def generation(n: int) -> Word:
    word: Word = (X,)
    for _ in range(n):
        word = rewritten(word)
    return word


def turns_in(word: Word) -> Curve:
    return tuple([L if s is LEFT else R for s in word if s is not X and s is not Y])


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


@law(
    states="l-system",
    uses=("generations_spell_the_curve", "spelling_keeps_the_turns", "main_theorem"),
)
def l_system(m: Model, n: Order) -> Claim:
    """Rewriting X n times, and dropping X and Y, gives the curve of order n."""
    return equal(m.dragon_m(n), turns_in(generation(n)))


# Factors


def square_lengths(ts: Curve) -> set[int]:
    """The lengths of the words w for which ww occurs."""
    word = "".join(ts)
    bits = int("0" + word.replace(L, "1").replace(R, "0"), 2)
    # Where the word agrees with itself shifted by n, for n places on end, there is a square.
    return {
        n
        for n in range(1, len(word) // 2 + 1)
        if "0" * n in format(bits ^ (bits >> n), f"0{len(word)}b")[n:]
    }


def factors(ts: Curve, n: int) -> set[str]:
    word = "".join(ts)
    return {word[i : i + n] for i in range(len(word) - n + 1)}


@law(states="factors")
def squares_are_short(m: Model, rs: Annotated[Instructions, UpTo(11)]) -> Claim:
    """If ww occurs, w has length 1, 3 or 5."""
    return equal(square_lengths(m.general_m(rs)) - {1, 3, 5}, set())


def reads_back(ts: Curve, i: int, n: int) -> bool:
    """Whether the n turns from place i on are a palindrome."""
    return i + n <= len(ts) and all(ts[i + j] == ts[i + n - 1 - j] for j in range(n // 2))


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


@law(
    induct="rs",
    uses=(
        "interleavings_never_zigzag",
        "a_palindrome_of_8_needs_a_zigzag",
        "a_palindrome_of_15_needs_one_of_8",
        "foldl_snoc",
        "length_is_natural",
    ),
)
def creasing_keeps_palindromes_short(m: Model, rs: Few, i: Count) -> Claim:
    ts = m.general_i(rs)
    return not zigzags(ts, i) and not reads_back(ts, i, 8) and not reads_back(ts, i, 15)


@law(
    states="factors",
    uses=(
        "creasing_keeps_palindromes_short",
        "a_palindrome_of_14_holds_one_of_8",
        "general_theorem",
        "length_is_natural",
    ),
)
def palindromes_are_short(
    m: Model, rs: Annotated[Instructions, UpTo(6)], i: Annotated[Nat, UpTo(50)]
) -> Claim:
    """None has length 14 or 15, and any longer one would have such a centre."""
    ts = m.general_m(rs)
    return not reads_back(ts, i, 14) and not reads_back(ts, i, 15)


@law.pin(n=513)
@law(states="factors", when=lambda n: n >= 7)
def four_n_factors(m: Model, n: Annotated[Nat, UpTo(11)]) -> Claim:
    """The curve must be long enough for all of them to turn up, which eight times `n` is."""
    return equal(len(factors(m.dragon_m(max(12, n.bit_length() + 3)), n)), 4 * n)
