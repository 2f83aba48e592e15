"""Beyond the paper: known facts about paper-folding sequences."""

from enum import Enum
from typing import Annotated

from laws import Claim, Model, Nat, Order, UpTo, equal, law
from laws.catalogue.notation import Instructions
from model import C, Curve, L, R, Turn

# Each turn from its position


def turn_at(last_first: Instructions, i: int) -> Turn:
    """Turn i, counting from 1. Each factor 2 of i passes over one instruction, from the end."""
    if last_first and i % 2 == 0:
        return turn_at(last_first[1:], i // 2)
    return L if (last_first[:1] == (C,)) == (i % 4 == 1) else R


def first_turns(last_first: Instructions, n: int) -> Curve:
    return tuple([turn_at(last_first, i + 1) for i in range(n)])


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
