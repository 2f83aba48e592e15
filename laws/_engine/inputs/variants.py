"""All the inputs of a function: a variant for each choice of its type variables."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from itertools import product
from typing import Any, Literal, TypeVar

from laws._engine.language import extensions
from laws._engine.language.copying import copied
from laws._engine.language.errors import MalformedLaw
from laws._engine.language.shapes import Shape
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

    def __init__(
        self, parts: Mapping[str, Space], *, extra: bool = False, brief: bool = False
    ) -> None:
        """An `extra` variant gets fewer cases than the main one, and a `brief` one only a few."""
        self.names, self.extra, self.brief = tuple(parts), extra, brief
        self.space = Product(list(parts.values()))
        self.within = spaces_within(self.space)
        self.labelled = any(isinstance(each, Labels) for each in self.within)
        self.drawn = [each for each in self.within if isinstance(each, FromStrategy)]
        self.mutable = any(each.mutable for each in self.within)

    def case(self, recipe: Recipe) -> Case:
        """Build fresh values from a recipe, or raise `InvalidValue` if it makes none."""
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


# The types at which a type variable with no bound is tried, besides labels that are all different.
# Two labels give long lists with repeats. Five equal-sized values give every pattern of equal
# elements in a short list, and the last are what `if x` mistakes for none.
_TWO_LABELS: Any = Literal[Label("a"), Label("b")]
_REPEATING = Literal[0, 1, 2, 3, 4]
_FALSY: Any = Literal[None, "", (), "a"]


def _type_choices(
    variables: list[TypeVar], elements: list[Any], main: Any
) -> Iterator[tuple[dict[TypeVar, Any], Any]]:
    """Yield a type for each variable, and the one among `elements` that the unbounded ones have."""
    fixed = [each for each in variables if each.__constraints__ or each.__bound__]
    free = [each for each in variables if each not in fixed]
    for element in elements if free else [main]:
        for types in product(*(each.__constraints__ or (each.__bound__,) for each in fixed)):
            yield dict.fromkeys(free, element) | dict(zip(fixed, types, strict=True)), element


def variants_of(
    shapes: Mapping[str, Shape], model: object, order: int, main: Any = None
) -> list[Variant]:
    """`main` is the type at which type variables are tried first and most, if the paper has one."""
    elements = [Label, _TWO_LABELS] if main is None else [main, Label]
    chosen = main is not None
    main = main if chosen else _TWO_LABELS
    interface = extensions.INTERFACES.get(type(model))
    if interface is None or interface.is_the_reference(model):
        elements += [_REPEATING, _FALSY]
    variants = []
    for types, element in _type_choices(variables_in(*shapes.values()), elements, main):
        builder, parts = SpaceBuilder(types, order, model), {}
        for name, shape in shapes.items():
            builder.parameter = name
            try:
                parts[name] = builder.read(shape)
            except MalformedLaw as error:
                raise MalformedLaw(f"parameter {name!r}: {error}") from None
        extra = element is not main
        variants.append(
            Variant(parts, extra=extra, brief=chosen and extra and element is not Label)
        )
    return variants


def snapshot(case: Case) -> Case:
    return tuple(map(copied, case))
