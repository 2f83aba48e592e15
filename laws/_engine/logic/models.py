"""Read the values that Z3 offers against a goal. It is often wrong, so they must be run."""

from collections.abc import Sequence
from itertools import islice
from typing import Any

from .datatypes import CLASSES, constructors, erased
from .solver import Answer, number_of_element
from .terms import Term, Type


def values_in(answer: Answer, constants: Sequence[Term]) -> list[Any] | None:
    import z3

    try:
        model = answer.solver.model()
        # A model may have thousands of other names, and each is slow to fetch.
        named = ((each.name().partition(" ")[0], each) for each in model)
        wanted = {each.op for each in constants}
        found = dict(islice((pair for pair in named if pair[0] in wanted), len(constants)))
        return [_value(model[found[each.op]], each.type) for each in constants]
    except (z3.Z3Exception, KeyError, AttributeError, RecursionError, ValueError):
        return None


def _value(found: Any, kind: Type) -> Any:
    """Convert a value of Z3's to the evaluator's form. It raises where there is none."""
    if kind.name in ("int", "bool"):
        return found.as_long() if kind.name == "int" else str(found) == "True"
    if kind.is_variable:
        return number_of_element(found)
    sort = found.sort()
    index = next(n for n in range(sort.num_constructors()) if sort.constructor(n).eq(found.decl()))
    name, kinds = list(constructors(kind).items())[index]
    parts = [_value(x, erased(each)) for x, each in zip(found.children(), kinds, strict=True)]
    if kind.name == "tuple":
        return (parts[0], *parts[1]) if parts else ()
    if kind.name == "fixed":
        return tuple(parts)
    is_an_enum = kind.name in CLASSES and name != kind.name
    return list(CLASSES[kind.name])[index] if is_an_enum else (name, *parts)
