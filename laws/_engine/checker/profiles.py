"""How hard laws are tried. Every budget is a count, so a slow machine checks no less."""

from dataclasses import dataclass


def _around(*lengths: int) -> tuple[int, ...]:
    return tuple(n + step for n in lengths for step in (-1, 0, 1))


_LONG = _around(16, 32, 64, 100, 128, 256)
# Defining clauses take linear time, so they can afford to hold a model to far longer inputs.
_LONGER = _LONG + _around(512, 1000, 1024, 4096, 10_000)


@dataclass(frozen=True)
class Profile:
    name: str
    budget: int  # So many cases are enumerated.
    examples: int  # Hypothesis must find so many examples that meet the premise.
    order: int  # This is the highest order, and the longest list of instructions.
    lengths: tuple[int, ...]  # The long cases have these lengths.
    clause_lengths: tuple[int, ...]
    timeout: int  # One law gets so many seconds.


PROFILES = {
    profile.name: profile
    for profile in (
        Profile("quick", 300, 0, 6, (), (), 60),
        Profile("default", 17_000, 40, 16, _LONG, _LONGER, 60),
        Profile("thorough", 300_000, 1000, 19, _LONG + _around(1000), _LONGER, 900),
    )
}
