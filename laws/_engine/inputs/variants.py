"""All the inputs of a function: a variant for each choice of its type variables."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from itertools import product
from typing import Any, Literal, TypeVar

from laws._engine.language.copying import copied
from laws._engine.language.errors import MalformedLaw
from laws._engine.language.shapes import Shape
from laws._engine.language.subject import subject
from laws._engine.language.values import Label

from .containers import Lists
from .drawn import FromStrategy
from .from_shapes import SpaceBuilder, variables_in
from .functions import Answers, Labels, letters
from .spaces import Numbers, Product, Recipe, Space, Sum, spaces_within

# A value for each parameter in order, the model included.
Case = tuple[Any, ...]


class Variant:
    """The inputs of a law at one choice of its type variables."""

    def __init__(self, parts: Mapping[str, Space], *, extra: bool = False) -> None:
        self.names, self.extra = tuple(parts), extra
        self.space = Product(list(parts.values()))
        self.within = spaces_within(self.space)
        self.labelled = any(isinstance(each, Labels) for each in self.within)
        self.drawn = [each for each in self.within if isinstance(each, FromStrategy)]
        self.mutable = any(each.mutable for each in self.within)

    def case(self, recipe: Recipe) -> Case:
        """Build fresh values from a recipe, or raise `Rejected` if it makes none."""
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


# The types at which a type variable with no bound is also tried. Five equal-sized values give
# every pattern of equal elements in a short list, and the others are what `if x` mistakes for none.
_REPEATING = Literal[0, 1, 2, 3, 4]
_FALSY: Any = Literal[None, "", (), "a"]


def _type_choices(
    variables: list[TypeVar], elements: list[Any]
) -> Iterator[tuple[dict[TypeVar, Any], bool]]:
    """Yield a type for each variable, and whether that is an extra choice, beyond the first."""
    fixed = [each for each in variables if each.__constraints__ or each.__bound__]
    free = [each for each in variables if each not in fixed]
    for element in elements if free else elements[:1]:
        for types in product(*(each.__constraints__ or (each.__bound__,) for each in fixed)):
            chosen = dict.fromkeys(free, element) | dict(zip(fixed, types, strict=True))
            yield chosen, element is not elements[0]


def variants_of(shapes: Mapping[str, Shape], model: object, order: int) -> list[Variant]:
    elements = [subject().element, Label]
    # Someone else's dragon may keep its lists in strings, which hold nothing but letters.
    if vars(model) == subject().functions:
        elements += [_REPEATING, _FALSY]
    variants = []
    for types, extra in _type_choices(variables_in(*shapes.values()), elements):
        builder, parts = SpaceBuilder(types, order, model), {}
        for name, shape in shapes.items():
            builder.parameter = name
            try:
                parts[name] = builder.read(shape)
            except MalformedLaw as error:
                raise MalformedLaw(f"parameter {name!r}: {error}") from None
        variants.append(Variant(parts, extra=extra))
    return variants


def snapshot(case: Case) -> Case:
    return tuple(map(copied, case))
