"""All that a class or an object may have, if proofs are to take it for just its fields.

Whatever is not listed here is refused.
"""

import abc
import ast
import dataclasses
import enum
import inspect
import typing
from collections import namedtuple
from collections.abc import Iterator
from functools import cache, cached_property
from itertools import combinations
from typing import Any

_METACLASSES = (type, abc.ABCMeta, enum.EnumType, type(typing.Protocol))
_BASES = (object, abc.ABC, typing.Generic, typing.Protocol)
_ENUM_BASES = (enum.Enum, enum.IntEnum, enum.StrEnum, enum.ReprEnum, int, str, float, bytes, tuple)

ARITHMETIC: dict[type[ast.operator], str] = {
    **{ast.Add: "add", ast.Sub: "sub", ast.Mult: "mul", ast.MatMult: "matmul", ast.Pow: "pow"},
    **{ast.Div: "truediv", ast.FloorDiv: "floordiv", ast.Mod: "mod", ast.LShift: "lshift"},
    **{ast.RShift: "rshift", ast.BitAnd: "and", ast.BitOr: "or", ast.BitXor: "xor"},
}
# Python's flags for a class that is made at run time, for one that is written in C, and for one
# whose instances fit a pattern such as `[x, y]`.
_HEAP_TYPE, _IMMUTABLE_TYPE, _SEQUENCE = 1 << 9, 1 << 8, 1 << 5
_OF_A_FIELD = ("default", "default_factory", "kw_only")


def _special(words: str) -> set[str]:
    return {f"__{each}__" for each in words.split()}


# Python keeps these for its own books, or calls them only from code that the reader refuses.
_INERT = _special(
    """module qualname doc dict weakref annotations annotate annotate_func annotations_cache
    firstlineno static_attributes classcell classdictcell orig_bases parameters type_params
    abstractmethods protocol_attrs non_callable_proto_members subclasshook init_subclass
    class_getitem dataclass_fields dataclass_params slotnames new_member
    repr str format bytes hash dir sizeof rich rich_repr pretty call enter exit reversed next
    getstate setstate getnewargs reduce reduce_ex copy deepcopy replace setitem delitem
    int float complex index round floor ceil trunc divmod rdivmod"""
)
# The reader calls these where Python would.
_OPERATORS = {
    *_special("neg pos abs invert contains lt le gt ge"),
    *(f"__{form}{name}__" for name in ARITHMETIC.values() for form in ("", "r", "i")),
}
# These change what an instance can hold and how it is matched, so their values are checked.
_LAYOUT = _special("slots match_args")
# An enum's members are made once, before any law runs.
_OF_AN_ENUM = _special("new init")
_OF_A_DATACLASS = _special("init post_init eq bool len getitem iter")
_OF_A_FROZEN_ONE = _special("setattr delattr")  # Its constructor goes round them.


def look_up(cls: type, name: str) -> Any:
    """Return what a class or its bases have under a name, without running anything."""
    return next((vars(base)[name] for base in cls.__mro__ if name in vars(base)), None)


def is_record_class(value: Any) -> bool:
    """Whether this is a dataclass or a named tuple. An enum is neither, whatever it inherits."""
    if not isinstance(value, type) or issubclass(value, enum.Enum):
        return False
    is_a_tuple = issubclass(value, tuple)
    return (
        not is_a_tuple
        if dataclasses.is_dataclass(value)
        else is_a_tuple and hasattr(value, "_fields")
    )


def field_names(cls: Any) -> list[str]:
    """Return the fields of a record, in the order in which Python compares them."""
    return [*cls._fields] if issubclass(cls, tuple) else [x.name for x in dataclasses.fields(cls)]


def own_bases(cls: type) -> list[type]:
    known = (*_BASES, *(_ENUM_BASES if issubclass(cls, enum.Enum) else (tuple,)))
    return [base for base in cls.__mro__ if not any(base is each for each in known)]


@cache
def _twin(cls: Any) -> type:
    """Return the class that Python makes from the same fields."""
    if not dataclasses.is_dataclass(cls):
        return namedtuple("Twin", cls._fields, rename=True)
    fields = [
        (x.name, object, dataclasses.field(**{key: getattr(x, key) for key in _OF_A_FIELD}))
        for x in dataclasses.fields(cls)
    ]
    checks = {"__post_init__": print} if hasattr(cls, "__post_init__") else {}
    slots = "__slots__" in vars(cls)
    return dataclasses.make_dataclass(
        "Twin", fields, namespace=checks, order=True, frozen=_is_frozen(cls), slots=slots
    )


def _is_frozen(cls: Any) -> bool:
    return bool(getattr(look_up(cls, "__dataclass_params__"), "frozen", False))


def _behaviour(method: Any) -> object:
    method = getattr(method, "__func__", method)
    if not inspect.isfunction(method):
        return None
    code, cells = method.__code__, [id(x.cell_contents) for x in method.__closure__ or ()]
    constants = [each for each in code.co_consts if not isinstance(each, str) or " " not in each]
    return code.co_code, code.co_names, code.co_varnames, constants, cells


def is_generated(cls: type, name: str) -> bool:
    """Whether a method is what Python writes for this class's fields, and not for another's."""
    theirs = _behaviour(look_up(cls, name))
    return theirs is not None and theirs == _behaviour(look_up(_twin(cls), name))


def compares_by_fields(cls: type) -> bool:
    return issubclass(cls, enum.Enum | tuple) or is_generated(cls, "__eq__")


def _unlisted(cls: type, allowed: set[str]) -> Iterator[str]:
    listed = _INERT | _LAYOUT | _OPERATORS | allowed
    if bool(cls.__flags__ & _SEQUENCE) != issubclass(cls, tuple):
        yield "is a Sequence of its own"
    for base in own_bases(cls):
        if base.__flags__ & (_HEAP_TYPE | _IMMUTABLE_TYPE) != _HEAP_TYPE:
            yield f"extends {base.__name__}"
        for name in vars(base):
            if name.startswith("__") and name.endswith("__") and name not in listed:
                yield f"has its own {name}"
        matched = vars(base).get("__match_args__", ())
        if type(matched) is not tuple or any(type(each) is not str for each in matched):
            yield "has __match_args__ that are not a tuple of names"


def hidden_by(value: object) -> str | None:
    """Return an attribute of an object itself that hides one of its class, other than a field."""
    cls = type(value)
    own = field_names(cls) if is_record_class(cls) else ("_value_", "_name_", "__doc__")
    for name in getattr(value, "__dict__", ()):
        found = look_up(cls, name)
        if name not in own and found is not None and type(found) is not cached_property:
            return str(name)
    return None


def _of_an_enum(cls: Any) -> Iterator[str]:
    mixed_in = (x for x in own_bases(cls) if "__eq__" in vars(x))
    by_fields = all(dataclasses.is_dataclass(x) and is_generated(x, "__eq__") for x in mixed_in)
    yield from _unlisted(cls, _OF_AN_ENUM | (_OF_A_FROZEN_ONE | {"__eq__"} if by_fields else set()))
    for member in cls:
        if name := hidden_by(member):
            yield f"has a member with its own {name}"
        if type(member) is not cls or cls.__members__.get(member._name_) is not member:
            yield "has a member that is made in some other way"
    if any(one == other or one != one for one, other in combinations([*cls, None], 2)):
        yield "has equal members"


def _of_a_named_tuple(cls: Any) -> Iterator[str]:
    yield from _unlisted(cls, {"__new__"} if is_generated(cls, "__new__") else set())
    indices = tuple(range(len(cls._fields)))
    for index, name in enumerate(cls._fields):
        getter = look_up(cls, name)
        if type(getter) is not type(look_up(_twin(cls), name)) or getter.__get__(indices) != index:
            yield f"treats its field {name} specially"


def _defaults(cls: type) -> list[int]:
    made_by = look_up(cls, "__init__")
    return [*map(id, (*(made_by.__defaults__ or ()), *(made_by.__kwdefaults__ or {}).values()))]


def _of_a_dataclass(cls: Any) -> Iterator[str]:
    yield from _unlisted(cls, _OF_A_DATACLASS | (_OF_A_FROZEN_ONE if _is_frozen(cls) else set()))
    has_a_dict = inspect.isgetsetdescriptor(look_up(cls, "__dict__"))
    for each in dataclasses.fields(cls):
        found = look_up(cls, each.name)
        in_its_slot = inspect.ismemberdescriptor(found) and found.__name__ == each.name
        in_its_slot = in_its_slot and found.__objclass__ in cls.__mro__
        in_the_dict = has_a_dict and not inspect.isdatadescriptor(found)
        if not ((in_its_slot or in_the_dict) and each.init and each.compare):
            yield f"treats its field {each.name} specially"
    if "__init__" not in vars(cls) or not is_generated(cls, "__init__"):
        yield "changes how it is constructed"
    elif _defaults(cls) != _defaults(_twin(cls)):
        yield "has other defaults than its fields say"


def oddity(cls: type) -> str | None:
    """Return what keeps a class from being plain."""
    if not any(type(cls) is each for each in _METACLASSES):
        return "has a metaclass of its own"
    if issubclass(cls, enum.Enum):
        return "is a Flag" if issubclass(cls, enum.Flag) else next(_of_an_enum(cls), None)
    if not is_record_class(cls):
        return "is not a dataclass, a named tuple or an enum"
    return next((_of_a_named_tuple if issubclass(cls, tuple) else _of_a_dataclass)(cls), None)
