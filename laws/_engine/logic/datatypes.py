"""The types of terms: what they are for a shape, and the constructors that they have.

While a law is read, a type also says what Python can tell apart and logic need not: a list from
a tuple or a str, a claim from a bool, a function on the naturals from any other. `erased` drops it.
"""

import dataclasses
from collections.abc import Callable, Iterable, Sequence
from enum import Enum
from functools import cache, partial
from typing import Any, TypeVar

from laws._engine.language import shapes
from laws._engine.language.annotations import record_shape_of
from laws._engine.language.errors import MalformedLaw
from laws._engine.language.shapes import Shape

from . import terms
from .plain_classes import compares_by_fields, field_names, oddity
from .symbols import Constructor, Field, Op
from .terms import BOOL, INT, NONE, Term, Type, Unsupported

CLAIM, STR = Type("claim"), Type("str", (INT,))
SEQUENCES = ("tuple", "list", "str")
ON_NATURALS = "function on naturals"
_ERASED: dict[Op, str] = {"list": "tuple", "str": "tuple", "claim": "bool", ON_NATURALS: "function"}
_HASHES = (Enum.__hash__, int.__hash__, str.__hash__)

# The enums and records that have been met, by the names of their types.
CLASSES: dict[Op, Any] = {}


def _name_of(cls: type) -> str:
    """Return the name of a class's type: its own, with primes if another class has that already."""
    name = f"<{cls.__name__}>"
    while CLASSES.setdefault(name, cls) is not cls:
        name += "'"
    return name


@cache
def class_type(cls: type) -> Type:
    """Return the type of an enum or a record, with a type variable for each of its parameters."""
    if odd := oddity(cls):
        raise Unsupported(f"the class {cls.__name__}, which {odd}")
    parameters = getattr(cls, "__parameters__", ())
    return Type(_name_of(cls), tuple(terms.type_variable(n) for n in range(len(parameters))))


def is_record(kind: Type) -> bool:
    return kind.name in CLASSES and not issubclass(CLASSES[kind.name], Enum)


def is_a_dataclass(cls: type) -> bool:
    return dataclasses.is_dataclass(cls) and not issubclass(cls, Enum)


def is_checked(cls: type) -> bool:
    """Whether its constructor may refuse some values of its fields."""
    return is_a_dataclass(cls) and hasattr(cls, "__post_init__")


@cache
def _fields(cls: Any) -> dict[str, Type]:
    try:
        shape = record_shape_of(cls)
        shapes.within(shape or shapes.NONE)  # A mistake in a field shows here.
    except MalformedLaw as error:
        raise Unsupported(f"the class {cls.__name__} ({error})") from None
    names = field_names(cls)
    if not isinstance(shape, shapes.Record) or set(shape.fields()) != set(names):
        raise Unsupported(f"the class {cls.__name__}, which is not built from just its fields")
    own = dict(zip(getattr(cls, "__parameters__", ()), class_type(cls).args, strict=True))

    def variable(found: TypeVar) -> Type:
        if found not in own:
            raise Unsupported(f"the class {cls.__name__}, which is not generic in {found}")
        return own[found]

    return {name: type_of(shape.fields()[name], variable) for name in names}


def fields_of(kind: Type) -> dict[str, Type]:
    cls = CLASSES[kind.name]
    types = dict(zip(class_type(cls).args, kind.args, strict=True))
    return {name: terms.specialise(each, types) for name, each in _fields(cls).items()}


def tag(member: Type) -> str:
    """Return the constructor that puts a member into a union."""
    if member == NONE:
        return "None"
    is_dataclass = is_record(member) and not issubclass(CLASSES[member.name], tuple)
    return f"as {member.name}" if is_dataclass else "as value"


def is_member_of_union(op: Op) -> bool:
    """Whether an operation only puts a value into a union, or takes it out."""
    name = (
        op.constructor if isinstance(op, Field) else op.name if isinstance(op, Constructor) else ""
    )
    return name.startswith("as ")


def members(kind: Type) -> tuple[Type, ...]:
    return kind.args if kind.name == "union" else (kind,)


def union(kinds: Iterable[Type]) -> Type:
    """Return the type that holds the values of all these.

    Values of different members are never equal: all but one are None or dataclasses.
    """
    found = sorted({each for kind in kinds for each in members(kind)}, key=tag)
    if len(found) == 1:
        return found[0]
    if len(set(map(tag, found))) < len(found):
        raise Unsupported(f"a mixture of the types {' and '.join(map(readable, found))}")
    if any(each.is_variable or each.is_unknown for each in found):
        raise Unsupported("a union with a type variable, which might itself be None")
    return Type("union", tuple(found))


def constructors(kind: Type) -> dict[str, tuple[Type, ...]]:
    """Return a type's constructors with the types of their fields. Only datatypes have any."""
    if kind.name in SEQUENCES:
        return {"nil": (), "cons": (kind.args[0], kind)}
    if kind.name == "fixed":
        return {"tuple": kind.args}
    if kind.name in ("union", "None"):
        return {tag(each): () if each == NONE else (each,) for each in members(kind)}
    if is_record(kind):
        return {str(kind.name): tuple(fields_of(kind).values())}
    return {f"{kind.name}.{each._name_}": () for each in CLASSES.get(kind.name, ())}


def few_values(kind: Type) -> list[Term]:
    """Return all the values of a bool or a small enum, and none for any other type."""
    options = constructors(kind)
    if kind == BOOL:
        return [terms.TRUE, terms.FALSE]
    return (
        []
        if any(options.values()) or len(options) > 4
        else [Term(Constructor(x), (), kind) for x in options]
    )


@cache
def erased(kind: Type) -> Type:
    return Type(_ERASED.get(kind.name, kind.name), tuple(map(erased, kind.args)))


def types_within(kind: Type) -> list[Type]:
    found = [kind]
    for each in found:
        parts = [*each.args, *(fields_of(each).values() if is_record(each) else ())]
        found += [part for part in dict.fromkeys(parts) if part not in found]
        if len(found) > 200:
            raise Unsupported("so large a type")
    return found


def refuse_incomparable(kind: Type) -> None:
    if any(each.name in ("Stream", "function", ON_NATURALS) for each in types_within(kind)):
        raise Unsupported("comparing functions, or streams other than with equal(...)")
    for each in filter(is_record, types_within(kind)):
        refuse_own_equality(each)


def refuse_own_equality(record: Type) -> None:
    if not compares_by_fields(cls := CLASSES[record.name]):
        raise Unsupported(f"comparing values that hold a {cls.__name__}, which has its own `==`")


def refuse_arrays(kind: Type) -> None:
    if any(hasattr(CLASSES.get(each.name), "tolist") for each in members(kind)):
        raise Unsupported("equal(...) on a class with tolist, which may pass for an array")


def refuse_unhashable(kind: Type) -> None:
    for each in types_within(kind):
        plain = each.name in ("int", "bool", "None", "union", "tuple", "fixed", "str")
        enum = each.name in CLASSES and not is_record(each)
        if not (plain or each.is_unknown or (enum and CLASSES[each.name].__hash__ in _HASHES)):
            raise Unsupported("a set of values that may have no hash")


def readable(kind: Type) -> str:
    if kind.name == "union":
        return " | ".join(map(readable, kind.args))
    name = "tuple" if kind.name == "fixed" else str(kind.name).strip("<>'?")
    more = ", ..." if kind.name == "tuple" else ""
    return (
        f"{name}[{', '.join(map(readable, kind.args))}{more}]"
        if kind.args and kind != STR
        else name
    )


def enum_member(value: Enum) -> Term:
    kind = class_type(type(value))
    if not any(value is each for each in type(value)):
        raise Unsupported(f"a value of {type(value).__name__} that is none of its members")
    return Term(Constructor(f"{kind.name}.{value._name_}"), (), kind)


def _choice_type(value: Any) -> Type:
    if isinstance(value, Enum):
        return enum_member(value).type
    simple = {bool: BOOL, int: INT, str: STR, type(None): NONE}
    if type(value) not in simple:
        raise Unsupported(f"a value of type {type(value).__name__}")
    return simple[type(value)]


def _is_bounded(shape: Shape) -> bool:
    match shape:
        case shapes.Integer(low, high):
            return (low, high) != (None, None)
        case shapes.Collection(shortest=shortest, longest=longest):
            return bool(shortest) or longest is not None
        case shapes.Choice(values):
            kinds = set(shape.kinds)
            whole = (
                2 if kind is bool else len(getattr(kind, "__members__", "?")) for kind in kinds
            )
            return not kinds.isdisjoint((int, str)) or len(values) < sum(whole)
        case shapes.Record(cls):
            return is_checked(cls)
    return False


def is_narrower_than_its_type(shape: Shape) -> bool:
    """Whether a shape leaves out some values of its type, as `Nat` and `Literal[0, 1]` do."""
    return any(map(_is_bounded, shapes.within(shape)))


def _function_name(arguments: Sequence[Shape]) -> str:
    """Return the name of a function's type, which must say all about where it may be called."""
    narrow = [each for each in arguments if is_narrower_than_its_type(each)]
    if not all(isinstance(x, shapes.Integer) and (x.low, x.high) == (0, None) for x in narrow):
        raise Unsupported("a function that takes only some values of a type, other than Nat")
    return ON_NATURALS if narrow else "function"


def type_of(shape: Shape, variable: Callable[[TypeVar], Type], depth: int = 0) -> Type:
    """Return the type of a shape. Its bounds are left out, and become premises."""
    if depth > 30:
        raise Unsupported("a recursive alias that is not made of dataclasses")
    of = partial(type_of, variable=variable, depth=depth + 1)
    match shape:
        case shapes.Integer():
            return INT
        case shapes.Choice(values):
            return union(map(_choice_type, values))
        case shapes.VariableShape(found):
            return variable(found)
        case shapes.Collection(container, element, abstract=False) if container in (
            str,
            tuple,
            list,
        ):
            return STR if container is str else Type(container.__name__, (of(element),))
        case shapes.Fixed(parts) if len(parts) > 1:
            return Type("fixed", tuple(map(of, parts)))
        case shapes.Either(options) if not (shape.left_out or shape.open):
            return union(map(of, options))
        case shapes.Record(cls, args) if len(args) == len(class_type(cls).args):
            return Type(class_type(cls).name, tuple(map(of, args)))
        case shapes.Alias():
            return of(shape.body())
        case shapes.StreamShape(element):
            return terms.stream_of(of(element))
        case shapes.FunctionShape(arguments, result) if arguments is not None:
            return Type(_function_name(arguments), (*map(of, arguments), of(result)))
    raise Unsupported(_without_a_type(shape))


def _without_a_type(shape: Shape) -> str:
    match shape:
        case shapes.Either(open=True):
            return "a Protocol, or a class with registered members, as any class might fit it"
        case shapes.Either(left_out=[(name, _), *_]):
            return f"a class whose subclass {name} cannot be followed"
        case shapes.Opaque(strategy=strategy) if strategy is not None:
            return "an input with a strategy of its own"
        case shapes.Collection(abstract=True):
            return "an abstract container: say tuple or list"
        case shapes.Narrowed():
            return "a type that is narrowed by a test"
    keys = (key for key in ("container", "kind", "cls", "annotation") if hasattr(shape, key))
    what = getattr(shape, next(keys, ""), "this kind")
    return f"a value of type {getattr(what, '__name__', what)}"
