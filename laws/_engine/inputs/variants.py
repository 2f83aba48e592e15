"""All the inputs of a function: a variant for each choice of its type variables."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from itertools import product
from random import Random
from typing import Any, TypeVar

from laws._engine.language.copying import copied
from laws._engine.language.domains import LARGEST_NAT
from laws._engine.language.errors import MalformedLaw
from laws._engine.language.shapes import Shape
from laws._engine.language.subject import subject
from laws._engine.language.values import Label

from .containers import Lists
from .drawn import FromStrategy
from .from_shapes import SpaceBuilder, variables_in
from .functions import Answers, Labels, letters
from .spaces import Mapped, Numbers, Product, Recipe, Space, Sum, spaces_within

# A value for each parameter in order, the model included.
Case = tuple[Any, ...]


class Variant:
    def __init__(self, parts: Mapping[str, Space]) -> None:
        self.names = tuple(parts)
        self.space = Product(list(parts.values()))
        self.within = spaces_within(self.space)
        self.labelled = any(isinstance(each, Labels) for each in self.within)
        self.drawn = [each for each in self.within if isinstance(each, FromStrategy)]
        self.mutable = any(each.mutable for each in self.within)

    def case(self, recipe: Recipe) -> Case:
        """Fresh values. Raises `Rejected` if the recipe makes none."""
        case: Case = self.space.value(recipe, letters() if self.labelled else iter(()))
        return case

    def level(self, size: int) -> Iterator[Recipe]:
        return iter(self.space.level(size) if self.space.count(size) else ())

    @cached_property
    def wide(self) -> bool:
        """Whether sizes are spent on more than lengths, so that enumeration does not get far."""
        return any(
            isinstance(each, Sum | Answers)
            or (isinstance(each, Numbers) and not each.doubling)
            or (isinstance(each, Lists) and bool(each.element.largest))
            for each in self.within
        )

    def long_cases(self, lengths: tuple[int, ...], beyond: int) -> Iterator[Recipe]:
        """Each list or number, at any depth, made long in turn beside short random values."""
        return _long_ones(self.space, lengths, beyond, Random(0), frozenset())


def _long_ones(
    space: Space, lengths: tuple[int, ...], beyond: int, rng: Random, around: frozenset[Space]
) -> Iterator[Recipe]:
    def inside(part: Space) -> Iterator[Recipe]:
        if part not in around:
            yield from _long_ones(part, lengths, beyond, rng, around | {space})

    def sizes(limit: int) -> list[int]:
        greatest = [limit] * (
            limit <= LARGEST_NAT or (isinstance(space, Numbers) and space.bounded)
        )
        wanted = {*(range(limit) if space.doubling else lengths), *greatest}
        return sorted(size for size in wanted if beyond < size <= limit)

    if isinstance(space, Numbers):
        yield from (n for size in sizes(space.largest) for n in space.level(size))
    elif isinstance(space, Lists):
        scale = 1 if space.element.children else 3
        for length in sizes(space.longest):
            if length >= space.shortest:
                yield space.of_length(length, scale, rng)
        if space.longest:
            others = space.of_length(max(0, space.shortest - 1), scale, rng)
            yield from ((each, *others) for each in inside(space.element))
    elif isinstance(space, Product):
        for place, long in enumerate(space.children):
            for each in inside(long):
                yield tuple(
                    each if n == place else part.pick(rng.randint(0, 3), rng)
                    for n, part in enumerate(space.children)
                )
    elif isinstance(space, Sum):
        yield from ((n, each) for n, part in enumerate(space.children) for each in inside(part))
    elif isinstance(space, Mapped) and not space.partial:
        yield from inside(space.children[0])


def _type_choices(variables: list[TypeVar]) -> Iterator[dict[TypeVar, Any]]:
    fixed = [each for each in variables if each.__constraints__ or each.__bound__]
    free = [each for each in variables if each not in fixed]
    for element in (subject().element, Label) if free else (subject().element,):
        for types in product(*(each.__constraints__ or (each.__bound__,) for each in fixed)):
            yield dict.fromkeys(free, element) | dict(zip(fixed, types, strict=True))


def variants_of(shapes: Mapping[str, Shape], model: object, order: int) -> list[Variant]:
    variants = []
    for types in _type_choices(variables_in(*shapes.values())):
        reader, parts = SpaceBuilder(types, order, model), {}
        for name, shape in shapes.items():
            reader.parameter = name
            try:
                parts[name] = reader.read(shape)
            except MalformedLaw as error:
                raise MalformedLaw(f"parameter {name!r}: {error}") from None
        variants.append(Variant(parts))
    return variants


def snapshot(case: Case) -> Case:
    return tuple(map(copied, case))
