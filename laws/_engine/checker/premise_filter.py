"""Enumerate around a premise: each part of an `and` is tried as soon as its inputs are chosen."""

import ast
import inspect
from collections.abc import Callable, Iterator
from functools import cache, partial
from types import FunctionType
from typing import Any, NamedTuple

from laws._engine.inputs.spaces import InvalidValue, Product, Recipe
from laws._engine.inputs.variants import Variant
from laws._engine.language.law import Law
from laws._engine.language.syntax import node_of, statements_of


class Condition(NamedTuple):
    names: tuple[str, ...]
    test: Callable[..., Any]
    equation: bool = False  # Few inputs pass one, so it goes first.


class FilterTooCostly(Exception):
    pass


def _by_name(when: Callable[..., Any], names: tuple[str, ...], *values: Any) -> Any:
    return when(**dict(zip(names, values, strict=True)))


def conditions_of(law: Law) -> list[Condition]:
    when, names = law.when, law.premise_parameters
    node = node_of(when.__code__) if isinstance(when, FunctionType) else None
    match statements_of(node) if node and not hasattr(when, "__wrapped__") else None:
        case [ast.Return(ast.BoolOp(ast.And(), parts) as whole)] if when and not any(
            isinstance(each, ast.NamedExpr) for each in ast.walk(whole)
        ):
            scope = when.__globals__ | dict(inspect.getclosurevars(when).nonlocals)
        case _:
            return [Condition(names, partial(_by_name, when, names))] if when else []
    found = []
    for part in parts:
        mentioned = {each.id for each in ast.walk(part) if isinstance(each, ast.Name)}
        used = tuple(name for name in names if name in mentioned)
        test = eval(f"lambda {', '.join(used)}: ({ast.unparse(part)})", scope)
        equation = isinstance(part, ast.Compare) and isinstance(part.ops[0], ast.Eq)
        found.append(Condition(used, test, equation))
    return found


class PremiseFilter:
    """Lists only the cases that could meet a premise.

    It drops only what a part of the premise is false of, so whole sizes are still covered.
    """

    def __init__(self, variant: Variant, conditions: list[Condition], work: int) -> None:
        self._spaces = dict(zip(variant.names, variant.space.children, strict=True))
        self._work = work
        self.dropped = 0
        chosen = [n for n, space in self._spaces.items() if space.count(0) == 1 > space.largest]
        self._tests: dict[int, list[Condition]] = {}
        conditions = list(conditions)
        while conditions:
            best = min(conditions, key=lambda c: (len({*c.names, *chosen}), not c.equation))
            conditions.remove(best)
            wider = list(dict.fromkeys([*chosen, *best.names]))
            if len(wider) < len(self._spaces) and wider:
                chosen = wider
                self._tests.setdefault(len(chosen), []).append(best)
        self._chosen = chosen
        others = [name for name in variant.names if name not in chosen]
        self._rest = Product([self._spaces[name] for name in others])
        self._indices = [[*chosen, *others].index(name) for name in variant.names]
        self._survivors = cache(self._passing)

    def __bool__(self) -> bool:
        return bool(self._tests)

    def _passes(self, length: int, start: tuple[Recipe, ...]) -> bool:
        recipes = dict(zip(self._chosen, start, strict=False))
        for names, test, _ in self._tests.get(length, ()):
            try:
                if not test(*[self._spaces[n].value(recipes[n], iter(())) for n in names]):
                    self.dropped += 1
                    return False
            except InvalidValue:
                return False
            except Exception:  # An earlier part may guard this one; the whole premise will tell.
                continue
        return True

    def _passing(self, length: int, size: int) -> list[tuple[Recipe, ...]]:
        """Return the first `length` chosen inputs, of this size together, that pass so far."""
        if not length:
            return [] if size else [()]
        space = self._spaces[self._chosen[length - 1]]
        shares = [(n, self._survivors(length - 1, size - n)) for n in range(size + 1)]
        shares = [(n, starts) for n, starts in shares if starts and space.count(n)]
        self._work -= sum(space.cost(n) * len(starts) for n, starts in shares)
        if self._work < 0:
            raise FilterTooCostly
        longer = ((*start, x) for n, starts in shares for x in space.level(n) for start in starts)
        return [each for each in longer if self._passes(length, each)]

    def _shares(self, size: int) -> Iterator[tuple[list[tuple[Recipe, ...]], int]]:
        for n in range(size + 1):
            if self._rest.count(size - n) and (starts := self._survivors(len(self._chosen), n)):
                yield starts, size - n

    def cost(self, size: int) -> int:
        return sum(len(starts) * self._rest.cost(left) for starts, left in self._shares(size))

    def level(self, size: int) -> Iterator[Recipe]:
        for starts, left in self._shares(size):
            for whole in (start + rest for start in starts for rest in self._rest.level(left)):
                yield tuple([whole[index] for index in self._indices])
