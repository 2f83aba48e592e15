"""Laws that say that someone's function is the model's, but for how it spells its result.

Once such a law is proved, whatever is proved of the model's function holds of theirs.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any, TypeVar

import model
from laws._engine.language.domains import Order
from laws._engine.language.law import Function, Law
from laws._engine.processes.fork import CAN_FORK, JobLimits, Send, answers
from model import C, Curve, L, R, Rot, Turn

from .adapters import is_turn

T = TypeVar("T")
Spelling = Callable[[Curve], Any]

_LIMITS = JobLimits(memory=2**30, seconds=5)
# Arguments on which the answer begins with L and ends with R.
_SAMPLES: dict[str, tuple[Any, ...]] = {
    **dict.fromkeys(("dragon_m", "dragon_i"), (2,)),
    **dict.fromkeys(("general_m", "general_i"), ((C, C),)),
    "mirror_step": (C, (L,)),
    "interleave_step": ((L,), C),
}


def _spellings(container: type, left: Any, right: Any) -> list[Spelling]:
    """Return ways to write a curve with these two turns. Each suits another style of code."""

    def as_a_list(ts: Curve) -> list[Any]:
        return [left if t == L else right for t in ts]

    def as_a_tuple(ts: Curve) -> tuple[Any, ...]:
        return tuple(as_a_list(ts))

    def as_a_str(ts: Curve) -> str:
        return "".join(left if t == L else right for t in ts)

    def as_a_joined_list(ts: Curve) -> str:
        return "".join(as_a_list(ts))

    def as_turns(ts: Curve) -> Any:
        return container(ts)

    if not (is_turn(left, L) and is_turn(right, R)):
        return []
    ways: dict[type, list[Spelling]] = {list: [as_a_list], tuple: [as_a_tuple]}
    if container in ways and left is L and right is R:
        return [as_turns]
    ways[str] = [as_a_str, as_a_joined_list]
    return ways.get(container, [])


def _of_a_curve(name: str, theirs: Function, spelt: Spelling) -> Iterator[Function]:
    def of_an_order(ours: Function) -> Function:
        def same(n: Order) -> bool:
            return bool(theirs(n) == spelt(ours(n)))

        return same

    def of_instructions(ours: Function) -> Function:
        def same(rs: tuple[Rot, ...]) -> bool:
            return bool(theirs(rs) == spelt(ours(rs)))

        return same

    def of_a_mirroring(r: Rot, ts: Curve) -> bool:
        return bool(theirs(r, ts) == spelt(model.mirror_step(r, ts)))

    def of_an_interleaving(ts: Curve, r: Rot) -> bool:
        return bool(theirs(ts, r) == spelt(model.interleave_step(ts, r)))

    if name.endswith("_step"):
        yield of_a_mirroring if name == "mirror_step" else of_an_interleaving
    else:
        yield (of_an_order if name.startswith("dragon") else of_instructions)(getattr(model, name))


def _of_inv(theirs: Function, left: Any, right: Any) -> Function:
    def same(t: Turn) -> bool:
        return bool(theirs(t) == (left if model.inv(t) == L else right))

    return same


def _of_a_list(name: str, theirs: Function) -> Function | None:
    def same_reverse(xs: tuple[T, ...]) -> bool:
        return tuple(theirs(xs)) == model.reverse(xs)

    def same_length(xs: tuple[T, ...]) -> bool:
        return bool(theirs(xs) == model.length(xs))

    def same_odd(n: int) -> bool:
        return bool(theirs(n) == model.odd(n))

    ways: dict[str, Function] = {"reverse": same_reverse, "length": same_length, "odd": same_odd}
    return ways.get(name)


def _sample(name: str, theirs: Function, send: Send) -> None:
    found = (theirs(R), theirs(L)) if name == "inv" else theirs(*_SAMPLES[name])
    if type(found) in (tuple, list, str):
        send((type(found), found[0], found[-1]))


def _claims(name: str, theirs: Function) -> list[Function]:
    if name != "inv" and name not in _SAMPLES:
        return list(filter(None, [_of_a_list(name, theirs)]))
    found = answers([partial(_sample, name, theirs)], _LIMITS)[0].value if CAN_FORK else None
    spellings = _spellings(*found) if found else []
    if name == "inv":
        return [_of_inv(theirs, *found[1:])] if found and spellings else []
    return [x for spelt in spellings for x in _of_a_curve(name, theirs, spelt)]


def sameness_laws(name: str, theirs: Function) -> Sequence[Law]:
    """Return laws that compare a function with the model's of that name. Any one is enough."""
    return [*map(Law, _claims(name, theirs))]
