"""Three places where the paper can be sharpened."""

from collections.abc import Callable, Iterator
from typing import Annotated

from laws import Claim, Model, Order, UpTo, cons, equal, law
from model import A, C, Curve, L, R, Rot, Stream, Turn

from .notation import NIL, Instructions, mirror, odd_length

# 1. Equation (5) needs no premise.


@law(states="eq-5-unconditional", uses=())
def interleave_append_fails_on_empty(m: Model, t: Turn, z: Turn, ys: Curve) -> Claim:
    """(2) does need its premise."""
    split = m.interleave(m.alts(t), ()) + (z,) + m.interleave(m.alts(t), ys)
    return m.interleave(m.alts(t), () + (z,) + ys) != split


@law(states="eq-5-unconditional", uses=())
def reverse_interleave_fails_on_empty(m: Model, t: Turn) -> Claim:
    """So does (4)."""
    return m.reverse(m.interleave(m.alts(t), ())) != m.interleave(m.alts(m.inv(t)), m.reverse(()))


@law(states="eq-5-unconditional", when=lambda m, xs: not odd_length(m, xs), induct="xs")
def interleave_append_even(m: Model, t: Turn, xs: Curve, z: Turn, ys: Curve) -> Claim:
    """For even lengths, (2) resumes from the other turn."""
    return equal(
        m.interleave(m.alts(t), xs + (z,) + ys),
        m.interleave(m.alts(t), xs) + (z,) + m.interleave(m.alts(m.inv(t)), ys),
    )


@law(
    states="eq-5-unconditional",
    when=lambda m, xs: not odd_length(m, xs),
    induct="xs",
    uses=("eq-2", "eq-4", "reverse_length", "append_assoc"),
)
def reverse_interleave_even(m: Model, t: Turn, xs: Curve) -> Claim:
    """For even lengths, (4) keeps its turn."""
    return equal(m.reverse(m.interleave(m.alts(t), xs)), m.interleave(m.alts(t), m.reverse(xs)))


@law(
    states="eq-5-unconditional",
    uses=("eq-5", "interleave_append_even", "reverse_interleave_even", "eq-3", "map_inv_alts"),
)
def interleave_mirror_always(m: Model, t: Turn, xs: Curve, middle: Turn) -> Claim:
    """For even lengths the two changes cancel, so (5) holds for every list."""
    return equal(
        m.interleave(m.alts(t), xs + (middle,) + mirror(m, xs)),
        m.interleave(m.alts(t), xs) + (middle,) + mirror(m, m.interleave(m.alts(t), xs)),
    )


@law(states="eq-5-unconditional", uses="interleave_mirror_always")
def steps_commute_always(m: Model, r: Rot, ts: Curve, s: Rot) -> Claim:
    """So (7) holds for every ts."""
    return equal(
        m.mirror_step(r, m.interleave_step(ts, s)),
        m.interleave_step(m.mirror_step(r, ts), s),
    )


@law(states="eq-5-unconditional", uses=("second_duality", "eq-6", "steps_commute_always"))
def plain_duality_suffices(m: Model, rs: Instructions) -> Claim:
    """And the general theorem follows from the ordinary second duality theorem."""
    return equal(m.foldr(m.mirror_step, NIL, rs), m.foldl(m.interleave_step, NIL, rs))


# 2. The four expansions are listed by (r, s).


def left_of_7(m: Model, r: Rot, s: Rot, ts: Curve) -> Curve:
    return m.mirror_step(r, m.interleave_step(ts, s))


def displayed(m: Model, stream: Stream[Turn], middle: Turn, ts: Curve) -> Curve:
    return m.interleave(stream, ts) + (middle,) + mirror(m, m.interleave(stream, ts))


@law(states="four-cases-order", uses=())
def expansions_go_by_r_then_s(m: Model, ts: Curve) -> Claim:
    """The four displayed lines are (C, C), (C, A), (A, C), (A, A) read as (r, s)."""
    return (
        equal(left_of_7(m, C, C, ts), displayed(m, m.lr, L, ts))
        and equal(left_of_7(m, C, A, ts), displayed(m, m.rl, L, ts))
        and equal(left_of_7(m, A, C, ts), displayed(m, m.lr, R, ts))
        and equal(left_of_7(m, A, A, ts), displayed(m, m.rl, R, ts))
    )


@law(states="four-cases-order", induct="ts")
def expansions_do_not_go_by_s_then_r(m: Model, ts: Curve) -> Claim:
    """Read as (s, r), the second and third lines are wrong for every ts."""
    second = displayed(m, m.rl, L, ts)
    third = displayed(m, m.lr, R, ts)
    return left_of_7(m, A, C, ts) != second and left_of_7(m, C, A, ts) != third


# 3. The endless curve needs an interleave that yields first.

Weave = Callable[[Stream[Turn], Stream[Turn]], Stream[Turn]]


def as_written(xs: Stream[Turn], ys: Stream[Turn]) -> Stream[Turn]:
    """The paper's ▷, which matches on `y:ys` before it gives `x`."""
    return Stream(lambda: (each for x, y in zip(xs, ys, strict=True) for each in (x, y)))


def tie_knot(weave: Weave, xs: Stream[Turn], count: int) -> Curve | None:
    """Run `knot = xs ▷ knot` for `count` turns. None if a turn depends on itself."""
    made: list[Turn] = []

    def knot() -> Iterator[Turn]:
        yield from made
        raise RecursionError

    turns = iter(weave(xs, Stream(knot)))
    try:
        while len(made) < count:
            made.append(next(turns))
    except RecursionError:
        return None
    return tuple(made)


@law(states="dragon-productive")
def dragon_as_written_loops(m: Model) -> Claim:
    """With the paper's ▷, the first turn of dragon waits for the first turn of dragon."""
    return equal(tie_knot(as_written, m.lr, 1), None)


@law(states="dragon-productive")
def dragon_yielding_first_does_not_loop(m: Model) -> Claim:
    """If ▷ yields first, the same knot never reads a turn that is not yet made."""
    return equal(tie_knot(m.interleave_streams, m.lr, 2**10 - 1), m.dragon_i(10))


def knot_with_guesses(m: Model, guesses: Stream[Turn], count: int) -> Curve:
    """Make `knot = lr ▷ knot` a turn at a time, with guesses for the turns not yet made."""
    made = NIL
    for k in range(count):
        made = m.interleave_streams(m.lr, m.foldr(cons, guesses, made)).take(k + 1)
    return made


Turns = Stream[Turn]


@law(
    states="dragon-productive",
    uses=("no_guess_is_used", "dragon_prefix", "dragon_length", "length_is_natural"),
)
def dragon_yielding_first_is_productive(
    m: Model, n: Annotated[Order, UpTo(6)], guesses: Turns
) -> Claim:
    """If ▷ yields first, each turn needs only earlier ones: the guesses make no difference."""
    return equal(knot_with_guesses(m, guesses, 2**n - 1), m.dragon_i(n))
