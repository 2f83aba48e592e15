"""Endless sequences."""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain, cycle, islice
from typing import Generic, TypeVar

from ._guards import natural

T_co = TypeVar("T_co", covariant=True)


class Stream(Generic[T_co]):
    """An endless, immutable sequence. `start` is called afresh for each traversal.

    >>> from itertools import count
    >>> Stream(count)
    Stream(0, 1, 2, 3, 4, 5, 6, 7, ...)
    """

    __slots__ = ("_start",)

    def __init__(self, start: Callable[[], Iterable[T_co]]) -> None:
        if not callable(start):
            raise TypeError(f"a Stream needs a function that starts it, not {type(start).__name__}")
        self._start = start

    def __iter__(self) -> Iterator[T_co]:
        return iter(self._start())

    def __length_hint__(self) -> int:
        # list() and tuple() ask for this first, so they fail before they fill the memory.
        raise OverflowError("a Stream is endless: use take(n) for a finite part of it")

    def take(self, n: int) -> tuple[T_co, ...]:
        """The first `n` elements."""
        if type(n) is not int or n < 0:  # The call costs as much as a short prefix.
            n = natural(n, "a length")
        prefix = tuple(islice(self._start(), n))
        if len(prefix) < n:
            raise ValueError(f"a Stream must be endless, but this one has {len(prefix)} elements")
        return prefix

    def __repr__(self) -> str:
        return f"Stream({', '.join(map(repr, islice(self, 8)))}, ...)"


class LoopingStream(Stream[T_co]):
    """A prefix, then a loop for ever. Copying out the first elements is quicker than iterating."""

    __slots__ = ("loop", "prefix")

    def __init__(self, *loop: T_co, prefix: tuple[T_co, ...] = ()) -> None:
        super().__init__(lambda: chain(prefix, cycle(loop)) if prefix else cycle(loop))
        self.prefix, self.loop = prefix, loop

    def take(self, n: int) -> tuple[T_co, ...]:
        if type(n) is not int or n < 0 or not self.loop:
            return super().take(n)
        return (self.prefix + self.loop * (n // len(self.loop) + 1))[:n]


def endless(xs: Stream[T_co]) -> Stream[T_co]:
    """Refuse anything but a stream."""
    if not isinstance(xs, Stream):
        raise TypeError(f"expected an endless Stream, not {type(xs).__name__}")
    return xs
