"""The paper's functions, in its order. Loops stand in for its recursion."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar, overload

from ._guards import finite, instruction, instructions, integer, natural, not_a_turn, order, turns
from ._stream import LoopingStream, Stream, endless
from ._symbols import C, Curve, L, R, Rot, Turn

T = TypeVar("T")
U = TypeVar("U")

# What the paper takes as known


@overload
def fmap(f: Callable[[T], U], xs: Sequence[T]) -> tuple[U, ...]: ...
@overload
def fmap(f: Callable[[T], U], xs: Stream[T]) -> Stream[U]: ...
def fmap(f: Callable[[T], U], xs: Sequence[T] | Stream[T]) -> tuple[U, ...] | Stream[U]:
    """`map f xs`, for a list or a stream.

    >>> fmap(inv, (L, L, R))
    (R, R, L)
    """
    if isinstance(xs, Stream):
        return Stream(lambda: map(f, xs))
    return tuple([f(x) for x in finite(xs)])


def reverse(xs: Sequence[T]) -> tuple[T, ...]:
    """The list from its other end."""
    return finite(xs)[::-1]


def length(xs: Sequence[T]) -> int:
    """How many elements a list has."""
    return len(finite(xs))


def odd(n: int) -> bool:
    """Whether an integer is odd."""
    return integer(n, "the argument of odd") % 2 == 1


def foldr(f: Callable[[T, U], U], e: U, xs: Sequence[T]) -> U:
    """`f(x0, f(x1, ... e))`."""
    for x in reverse(xs):
        e = f(x, e)
    return e


def foldl(f: Callable[[U, T], U], e: U, xs: Sequence[T]) -> U:
    """`f(f(e, x0), x1) ...`."""
    for x in finite(xs):
        e = f(e, x)
    return e


# Formalisation


def inv(t: Turn) -> Turn:
    """The opposite turn."""
    if t == L:
        return R
    if t == R:
        return L
    raise not_a_turn(t)  # pragma: no mutate (laws give it only turns, so a unit test has this)


lr: Stream[Turn] = LoopingStream(L, R)
rl: Stream[Turn] = LoopingStream(R, L)


def alts(t: Turn) -> Stream[Turn]:
    """`t`, `inv t`, `t`, and so on."""
    return lr if inv(t) == R else rl


def interleave(stream: Stream[T], xs: Sequence[T]) -> tuple[T, ...]:
    """`stream ▷ xs`: an element of the stream before, between and after those of `xs`.

    >>> interleave(lr, ("a", "b"))
    (L, 'a', R, 'b', L)
    """
    xs = finite(xs)
    fillers = endless(stream).take(len(xs) + 1)
    woven = [*fillers, *xs]
    woven[::2] = fillers
    woven[1::2] = xs
    return tuple(woven)


def fold_n(f: Callable[[T], T], e: T, n: int) -> T:
    """`f` applied `n` times to `e`."""
    for _ in range(natural(n, "the count of fold_n")):
        e = f(e)
    return e


def dragon_m(n: int) -> Curve:
    """The curve of order `n` (at most 26), by mirroring."""
    return fold_n(lambda ts: ts + (L,) + fmap(inv, reverse(ts)), (), order(n))


def dragon_i(n: int) -> Curve:
    """The curve of order `n` (at most 26), by interleaving."""
    return fold_n(lambda ts: interleave(lr, ts), (), order(n))


# Generalisation


def mirror_step(r: Rot, ts: Sequence[Turn]) -> Curve:
    """`r ⊕M ts`: unfold the curve once."""
    middle = L if instruction(r) == C else R
    return turns(ts) + (middle,) + fmap(inv, reverse(ts))


def interleave_step(ts: Sequence[Turn], r: Rot) -> Curve:
    """`ts ⊕I r`: crease every segment."""
    return interleave(lr if instruction(r) == C else rl, turns(ts))


def general_m(rs: Sequence[Rot] | str) -> Curve:
    """The curve of at most 26 instructions, by mirroring.

    >>> general_m("CA")
    (R, L, L)
    """
    return foldr(mirror_step, (), instructions(rs))


def general_i(rs: Sequence[Rot] | str) -> Curve:
    """The curve of at most 26 instructions, by interleaving."""
    return foldl(interleave_step, (), instructions(rs))


# The endless curve


def interleave_streams(xs: Stream[T], ys: Stream[T]) -> Stream[T]:
    """`▷` on two streams. It yields before it looks at `ys`, which `dragon` depends on."""
    firsts, seconds = endless(xs), endless(ys)

    def weave() -> Iterator[T]:
        rest = None
        for x in firsts:
            yield x
            rest = rest or iter(seconds)
            yield next(rest)

    return Stream(weave)


dragon: Stream[Turn] = Stream(lambda: interleave_streams(lr, dragon))


# Pictures


def path(curve: Sequence[Turn]) -> tuple[tuple[int, int], ...]:
    """The vertices of a curve that sets off east, with `y` pointing up.

    >>> path((L,))
    ((0, 0), (1, 0), (1, 1))
    """
    x, y = dx, dy = 1, 0
    vertices = [(0, 0), (x, y)]
    for t in turns(curve):
        dx, dy = (-dy, dx) if t == L else (dy, -dx)
        x, y = x + dx, y + dy
        vertices.append((x, y))
    return tuple(vertices)
