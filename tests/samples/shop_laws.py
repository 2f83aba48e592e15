"""Laws about shop.py, with gaps."""

from typing import Annotated

import shop
from shop import Item, clamp, expand, find, runs, sort, total, unique

from laws import Nat, UpTo, equal, law, statement

statement("sorting", "sort gives the same elements in order")
statement("postage", "Postage is free from 50 on")


@law(states="sorting")
def sort_sorts(xs: list[int]):
    return equal(sort(xs), sorted(xs))


@law
def totals_add(a: list[Item], b: list[Item]):
    return equal(total(a + b), total(a) + total(b))


@law(when=lambda low, high: low <= high)
def clamp_stays_inside(x: int, low: int, high: int):
    return low <= clamp(x, low, high) <= high


@law
def find_finds(x: int, xs: list[int]):
    return equal(find(x, sorted(xs)) is not None, x in xs)


@law
def unique_keeps_the_members(x: int, xs: list[int]):
    return equal(x in unique(xs), x in xs)


@law
def runs_expand(text: str):
    return equal(expand(runs(text)), text)


@law
def digits_are_counted(n: Nat):
    return equal(shop.digits(n), len(str(n)))


@law(when=lambda people: people > 0)
def sharing_loses_nothing(amount: int, people: Annotated[Nat, UpTo(20)]):
    return equal(sum(shop.share(amount, people)), amount)
