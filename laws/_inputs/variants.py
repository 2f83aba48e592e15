"""All the inputs of one law: a variant for each choice of its type variables."""

import copy
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import product
from random import Random
from typing import Any, TypeVar

from laws._stating.domains import LARGEST_NAT
from laws._stating.errors import MalformedLaw
from laws._stating.interface import Model
from laws._stating.law import Law
from model import Stream, Turn

from .annotations import Reader, type_variables
from .labels import Blank, with_labels
from .spaces import Drawn, Finite, Lists, Numbers, Product, Space

# A value for each parameter in order, the model included.
Case = tuple[Any, ...]


@dataclass
class Variant:
    parts: dict[str, Space | Drawn]
    labelled: bool

    def __post_init__(self) -> None:
        spaces = [part for part in self.parts.values() if isinstance(part, Space)]
        self.space = Product(spaces) if len(spaces) == len(self.parts) else None

    def finish(self, case: Case) -> Case:
        return with_labels(case) if self.labelled else case

    def level(self, size: int) -> Iterable[Case]:
        cases = self.space.level(size) if self.space and self.space.count(size) else ()
        return map(with_labels, cases) if self.labelled else cases

    def long_cases(self, lengths: tuple[int, ...], beyond: int) -> Iterator[Case]:
        """Each list or number made long in turn, beside short random values."""
        parts = self.space.parts if self.space else ()
        rng = Random(0)
        for long in parts:
            if not isinstance(long, Lists | Numbers):
                continue
            limit = long.longest if isinstance(long, Lists) else long.largest
            greatest = [limit] if limit <= LARGEST_NAT else []
            for size in sorted({*(range(limit) if long.doubling else lengths), *greatest}):
                if beyond < size <= limit:
                    sizes = [size if part is long else rng.randint(0, 3) for part in parts]
                    picks = zip(parts, sizes, strict=True)
                    yield self.finish(tuple(part.pick(n, rng) for part, n in picks))


def _type_choices(law: Law) -> Iterator[dict[TypeVar, Any]]:
    found = (each for hint in law.parameters.values() for each in type_variables(hint))
    variables = list(dict.fromkeys(found))
    fixed = [each for each in variables if each.__constraints__ or each.__bound__]
    free = [each for each in variables if each not in fixed]
    for element in (Turn, Blank) if free else (Turn,):
        for types in product(*(each.__constraints__ or (each.__bound__,) for each in fixed)):
            yield dict.fromkeys(free, element) | dict(zip(fixed, types, strict=True))


def variants_of(law: Law, model: Model, order: int) -> list[Variant]:
    variants = []
    for types in _type_choices(law):
        reader, parts = Reader(types, order), {}
        for name, hint in law.parameters.items():
            try:
                parts[name] = Finite([model]) if hint is Model else reader.read(hint)
            except MalformedLaw as error:
                raise MalformedLaw(f"parameter {name!r}: {error}") from None
        variants.append(Variant(parts, labelled=Blank in types.values()))
    return variants


def size_of(value: object) -> int:
    """A list's length or a number's magnitude."""
    if type(value) is int:
        return abs(value)
    return len(value) if isinstance(value, tuple | list) else 0


def _copied(value: Any) -> Any:
    try:
        return value if isinstance(value, Model | Stream) else copy.deepcopy(value)
    except Exception:
        return value


def snapshot(case: Case) -> Case:
    """A copy that a law cannot change, as far as the values can be changed and copied."""
    return tuple(map(_copied, case))
