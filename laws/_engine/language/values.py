"""Streams and functions as data, so that a counterexample can be printed and pinned."""

import itertools
from collections.abc import Callable, Iterable, Mapping
from typing import Any, Self, TypeVar

from model._stream import LoopingStream, Stream

# Streams are a data type of laws, as tuples are. The rest of the engine gets them from here.
__all__ = ["Cycle", "Label", "LoopingStream", "Stream", "Table", "cons"]

T = TypeVar("T")


def cons(x: T, xs: Stream[T]) -> Stream[T]:
    """Return the stream `x : xs`. For a list, write `(x, *xs)`."""
    if not isinstance(xs, Stream):
        raise TypeError("cons puts an element before a Stream; for a list, write (x, *xs)")
    return Stream(lambda: itertools.chain((x,), xs))


class Label(str):
    """An element about which a polymorphic law can know nothing."""

    __slots__ = ()


class Cycle(LoopingStream[T]):
    """A prefix, then a loop for ever. It also serves as a function on the naturals.

    >>> Cycle((0,), (1, 2)).take(5), Cycle((0,), (1, 2))(4)
    ((0, 1, 2, 1, 2), 2)
    """

    __slots__ = ()

    def __init__(self, prefix: tuple[T, ...], loop: tuple[T, ...]) -> None:
        super().__init__(*loop, prefix=tuple(prefix))

    def __call__(self, n: int) -> T:
        if n < 0:
            raise ValueError(f"a function on the naturals was applied to {n}")
        beyond = n - len(self.prefix)
        return self.prefix[n] if beyond < 0 else self.loop[beyond % len(self.loop)]


class Table:
    """A function given by rows of arguments and results. `fresh` supplies missing results.

    Without it, other arguments get the first row's result.

    >>> Table({(0, 1): "a"})(0, 1)
    'a'
    """

    __slots__ = ("fresh", "rows")

    def __init__(
        self,
        rows: Mapping[Any, Any] | Iterable[tuple[Any, Any]],
        fresh: Callable[[], Any] | None = None,
    ) -> None:
        self.rows = dict(rows)
        self.fresh = fresh

    def __call__(self, *args: Any) -> Any:
        try:
            return self.rows[args]
        except TypeError:
            return self(repr(args))  # An argument cannot be hashed.
        except KeyError:
            if self.fresh is None:
                return next(iter(self.rows.values()), None)
        return self.rows.setdefault(args, self.fresh())

    def __deepcopy__(self, memo: object) -> Self:
        return self  # The rows that a law asks for must show in its counterexample.
