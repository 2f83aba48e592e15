"""The classes that belong to a `Protocol` or an abstract class without inheriting from it."""

import abc
import inspect
import sys
import typing
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from typing import Any

from .classes import constructor_of, is_abstract, is_users, loaded_classes
from .errors import MalformedLaw
from .signatures import evaluated, names_seen_by, signature_of, written_annotations

_METHODS = (classmethod, staticmethod, property)
_NO_MEMBERS = ("__init__", "__subclasshook__", "__class_getitem__", "__annotate_func__")


def is_a_protocol(cls: type) -> bool:
    return typing.Protocol in cls.__bases__


def _members(protocol: type) -> Iterator[str]:
    for base in (x for x in protocol.__mro__ if x not in (object, typing.Generic, typing.Protocol)):
        yield from written_annotations(base)
        for name, part in vars(base).items():
            if (inspect.isfunction(part) or isinstance(part, _METHODS)) and name not in _NO_MEMBERS:
                yield name


def _declared_class(cls: type, name: str) -> Any:
    """Return the class of an attribute, or of a method's result, if an annotation gives one."""
    part = inspect.getattr_static(cls, name, None)
    function = getattr(part, "fget", None) or getattr(part, "__func__", part)
    indices: list[tuple[Any, str]] = [(function, "return")] if inspect.isfunction(function) else []
    for owner, key in indices or [(base, name) for base in cls.__mro__]:
        with suppress(KeyError, MalformedLaw):
            found = evaluated(key, written_annotations(owner)[key], names_seen_by(owner))
            return found if type(found) is type and found is not Any else None
    return None


def _takes_the_same_arguments(method: Any, wanted: Any) -> bool:
    if not (inspect.isfunction(wanted) and inspect.isfunction(method)):
        return callable(method) or isinstance(method, _METHODS) or not inspect.isfunction(wanted)
    by_place = [None] * wanted.__code__.co_argcount
    named = (n for n, x in signature_of(wanted).parameters.items() if x.kind is x.KEYWORD_ONLY)
    try:
        signature_of(method).bind(*by_place, **dict.fromkeys(named))
    except TypeError:
        return False
    return True


def _has(cls: type, name: str, protocol: type) -> bool:
    """Whether a class has a member of a protocol, as far as its signatures and annotations say."""
    if not any(name in vars(x) or name in written_annotations(x) for x in cls.__mro__):
        return name in (constructor_of(cls) or ()) and name not in dir(protocol)
    own, wanted = (_declared_class(each, name) for each in (cls, protocol))
    fits = not (own and wanted) or issubclass(own, wanted) or (own, wanted) == (int, float)
    parts = (inspect.getattr_static(each, name, None) for each in (cls, protocol))
    return fits and _takes_the_same_arguments(*parts)


def _belongs(interface: type, members: set[str], cls: type) -> bool:
    with suppress(Exception):  # Any class may be loaded, and some do not bear looking at.
        if interface in cls.__mro__ or is_abstract(cls):
            return False
        if not is_a_protocol(interface):
            return issubclass(cls, interface)
        return bool(members) and is_users(cls) and all(_has(cls, x, interface) for x in members)
    return False


def unrelated_members(cls: type) -> list[type] | None:
    """Return the loaded classes that fit or are registered, or None if only subclasses belong."""
    if not isinstance(cls, abc.ABCMeta):
        return None
    members = set(_members(cls)) if is_a_protocol(cls) else set()
    found = loaded_classes(partial(_belongs, cls, members))
    # The hooks of typing and collections.abc answer only for their own classes.
    hook = getattr(cls.__subclasshook__, "__module__", None)
    has_a_hook = hook is not None and hook not in sys.stdlib_module_names | {"collections.abc"}
    return found if found or is_a_protocol(cls) or has_a_hook else None
