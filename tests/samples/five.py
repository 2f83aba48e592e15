"""Five functions to find laws about."""


def insert(x: int, xs: list[int]) -> list[int]:
    if not xs or x <= xs[0]:
        return [x, *xs]
    return [xs[0], *insert(x, xs[1:])]


def sort(xs: list[int]) -> list[int]:
    return insert(xs[0], sort(xs[1:])) if xs else []


def is_sorted(xs: list[int]) -> bool:
    return len(xs) < 2 or (xs[0] <= xs[1] and is_sorted(xs[1:]))


def total(xs: list[int]) -> int:
    amount = 0
    for x in xs:
        amount += x
    return amount


def backwards(xs: list[int]) -> list[int]:
    return [*backwards(xs[1:]), xs[0]] if xs else []
