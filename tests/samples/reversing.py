"""One function, for `laws suggest --background`."""

from typing import TypeVar

T = TypeVar("T")


def reverse(xs: list[T]) -> list[T]:
    return xs[::-1]
