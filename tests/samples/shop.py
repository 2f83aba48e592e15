"""A hundred lines of ordinary code, to measure laws against."""

from dataclasses import dataclass

FREE_FROM = 50


@dataclass(frozen=True)
class Item:
    price: int
    count: int = 1

    def cost(self) -> int:
        return self.price * self.count


def total(items: list[Item]) -> int:
    amount = 0
    for item in items:
        amount += item.cost()
    return amount


def postage(amount: int) -> int:
    if amount >= FREE_FROM:
        return 0
    return 5


def clamp(x: int, low: int, high: int) -> int:
    if x < low:
        return low
    if x > high:
        return high
    return x


def insert(x: int, xs: list[int]) -> list[int]:
    for place, y in enumerate(xs):
        if x <= y:
            return [*xs[:place], x, *xs[place:]]
    return [*xs, x]


def sort(xs: list[int]) -> list[int]:
    done: list[int] = []
    for x in xs:
        done = insert(x, done)
    return done


def find(x: int, xs: list[int]) -> int | None:
    """The place of x in a sorted list."""
    low, high = 0, len(xs)
    while low < high:
        middle = (low + high) // 2
        if xs[middle] < x:
            low = middle + 1
        else:
            high = middle
    if low < len(xs) and xs[low] == x:
        return low
    return None


def unique(xs: list[int]) -> list[int]:
    seen = []
    for x in xs:
        if x not in seen:
            seen.append(x)
    return seen


def runs(text: str) -> list[tuple[str, int]]:
    found: list[tuple[str, int]] = []
    for letter in text:
        if found and found[-1][0] == letter:
            found[-1] = (letter, found[-1][1] + 1)
        else:
            found.append((letter, 1))
    return found


def expand(pairs: list[tuple[str, int]]) -> str:
    return "".join(letter * count for letter, count in pairs)


def digits(n: int) -> int:
    """How many it has, in base ten."""
    if abs(n) < 10:
        return 1
    return 1 + digits(abs(n) // 10)


def share(amount: int, people: int) -> list[int]:
    if people <= 0:
        raise ValueError("nobody to share with")
    each, left = divmod(amount, people)
    shares = [each + 1] * left
    return shares + [each] * (people - left)  # pragma: no mutate
