"""The types that the kernel takes. Each rule keeps out a way to prove a falsehood."""

from functools import cache

from laws._engine.logic import datatypes
from laws._engine.logic.datatypes import CLASSES, constructors, erased
from laws._engine.logic.symbols import Op
from laws._engine.logic.terms import Type, Unsupported

from .certificate import InvalidCertificate

_ARITIES: dict[Op, int] = {"bool": 0, "int": 0, "None": 0, "tuple": 1, "Stream": 1}


def _is_known(kind: Type) -> bool:
    """Whether it is spelt as the reader would. The solver takes other names for other types."""
    if kind.name == "union":
        # `None | T` has two members, but only one where T is None.
        return len(kind.args) > 1 and datatypes.union(kind.args) == kind
    if kind.name in ("function", "fixed"):
        return bool(kind.args)
    if kind.name in CLASSES:
        return len(kind.args) == len(datatypes.class_type(CLASSES[kind.name]).args)
    return len(kind.args) == (0 if kind.is_variable else _ARITIES.get(kind.name))


def _has_a_value(kind: Type, inside: frozenset[Type]) -> bool:
    """Whether a finite value can be built. A claim about all of none would give any claim."""
    if kind in inside:
        return False
    if kind.name in ("function", "Stream"):
        return _has_a_value(kind.args[-1], inside)
    if not (ways := constructors(kind)):
        return kind.name not in CLASSES
    return any(all(_has_a_value(erased(x), inside | {kind}) for x in way) for way in ways.values())


def _within(kind: Type) -> set[Type]:
    return set(map(erased, datatypes.types_within(kind)))


def _is_strictly_positive(kind: Type) -> bool:
    """Whether it is not what a function inside it takes. That would allow Russell's paradox."""
    functions = (each for each in _within(kind) if each.name == "function")
    taken = (x for each in functions for x in each.args[:-1])
    return not (datatypes.is_record(kind) and any(kind in _within(each) for each in taken))


@cache
def check_type(kind: Type) -> None:
    try:
        if not _is_known(kind):
            raise InvalidCertificate(f"the type {datatypes.readable(kind)} is not well formed")
        for each in kind.args:
            check_type(each)
        for each in _within(kind):
            if not _has_a_value(each, frozenset()):
                raise InvalidCertificate(f"the type {datatypes.readable(each)} has no values")
            if not _is_strictly_positive(each):
                raise InvalidCertificate(
                    f"the type {datatypes.readable(each)} holds a function of itself"
                )
    except Unsupported as why:
        raise InvalidCertificate(f"a type is not well formed: {why}") from None
