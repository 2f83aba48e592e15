"""What a class is made from, and which other classes can stand for it."""

import dataclasses
import inspect
import sys
import typing
from collections.abc import Callable, Collection, Iterable, Iterator
from typing import Any, Literal, NamedTuple, get_args, get_origin
from weakref import WeakSet

from . import pydantic_models
from .errors import is_machinery
from .signatures import signature_of, written_annotations

_VARIADIC = (inspect.Parameter.VAR_POSITIONAL, inspect.Parameter.VAR_KEYWORD)
_RETIRED: WeakSet[type] = WeakSet()


class ConstructorArgument(NamedTuple):
    """One argument of a constructor."""

    annotation: Any
    written_in: Any  # This is the class or function whose names the annotation can mention.
    declared_by: type  # This is the class whose type parameters it can mention.


def attrs_fields(cls: type) -> dict[str, Any]:
    """Return the fields of an attrs class, by the names that its constructor takes."""
    return {x.alias: x for x in getattr(cls, "__attrs_attrs__", ()) if x.init}


def is_users(cls: type) -> bool:
    """Whether a class is not a library's."""
    if cls.__module__.partition(".")[0] in sys.stdlib_module_names:
        return False
    file = getattr(sys.modules.get(cls.__module__), "__file__", None)
    return file is None or not is_machinery(file)


def is_typed_dict(cls: type) -> bool:
    """Whether a class is a TypedDict, of typing's or of typing_extensions'."""
    return issubclass(cls, dict) and hasattr(cls, "__optional_keys__")


def is_abstract(cls: type) -> bool:
    return inspect.isabstract(cls) or typing.Protocol in cls.__bases__


def _initialiser(cls: Any) -> tuple[type, Any]:
    """Return the function that takes the constructor's arguments, and the class that has it."""
    name = "__new__" if issubclass(cls, tuple) else "__init__"
    # A protocol has only a stand-in.
    owner = next(x for x in cls.__mro__ if name in vars(x) and typing.Protocol not in x.__bases__)
    return owner, getattr(owner, name)


def constructor_of(cls: type) -> dict[str, ConstructorArgument] | None:
    """Return the arguments that make an instance, or None if annotations do not tell them."""
    if (hints := pydantic_models.annotations_of(cls)) is not None and not is_abstract(cls):
        return {keyword: ConstructorArgument(hint, cls, cls) for keyword, hint in hints.items()}
    owners = {name: base for base in cls.__mro__[::-1] for name in written_annotations(base)}
    if is_typed_dict(cls):
        return {
            name: ConstructorArgument(written_annotations(cls)[name], cls, cls) for name in owners
        }
    owner, made_by = _initialiser(cls)
    if is_abstract(cls) or not inspect.isfunction(made_by):
        bare = (
            made_by is object.__init__
            and all("__new__" not in vars(x) for x in cls.__mro__[:-1])
            and is_users(cls)
        )
        return {} if bare and not is_abstract(cls) else None
    declared = dataclasses.is_dataclass(cls) or hasattr(cls, "_fields") or attrs_fields(cls)
    if not declared and is_machinery(made_by.__code__.co_filename):
        return None
    generated = made_by.__code__.co_filename.startswith("<")
    found: dict[str, ConstructorArgument] = {}
    for name, each in list(signature_of(made_by).parameters.items())[1:]:
        by_name = each.kind in (each.POSITIONAL_OR_KEYWORD, each.KEYWORD_ONLY)
        validator = getattr(attrs_fields(cls).get(name), "validator", None)
        if isinstance(options := getattr(validator, "options", None), tuple | list) and options:
            # This is attrs' `in_`, which chance would not meet.
            found[name] = ConstructorArgument(Literal[tuple(options)], cls, cls)
        elif generated and name in owners:
            home = owners[name]
            found[name] = ConstructorArgument(written_annotations(home)[name], home, home)
        elif by_name and each.annotation is not each.empty:
            found[name] = ConstructorArgument(each.annotation, made_by, owner)
        elif each.default is each.empty:
            return None
    return found


def unvaried_arguments(cls: type) -> list[str]:
    """Return the optional arguments of a user's constructor that no annotation describes."""
    declared = is_typed_dict(cls) or pydantic_models.fields_of(cls) is not None
    if declared or is_abstract(cls) or not is_users(cls):
        return []
    made_by = _initialiser(cls)[1]
    if made_by is object.__init__:
        made_by = cls.__new__
    if not inspect.isfunction(made_by):
        return []
    own = list(signature_of(made_by).parameters.values())[1:]
    optional = [x.name for x in own if x.default is not x.empty or x.kind in _VARIADIC]
    if (known := constructor_of(cls)) is None and len(optional) < len(own):
        return []  # It is for Hypothesis to make the required ones, or to fail.
    return [name for name in optional if name not in (known or ())]


def _is_a_draft(cls: type, later: type) -> bool:
    """Whether `slots=True` has made the later class from this one, to take its place."""
    old, new = vars(cls), vars(later)
    if (cls.__module__, cls.__name__) != (later.__module__, later.__name__) or "__slots__" in old:
        return False
    if "__attrs_attrs__" in new:
        return "__slots__" in new and "__attrs_attrs__" not in old
    return old.get("__dataclass_fields__", cls) is new.get("__dataclass_fields__")


def retire(modules: Collection[str]) -> None:
    """Leave out the classes of these modules from now on, as they are to be imported afresh."""
    classes = _below(object) if modules else ()
    _RETIRED.update(each for each in classes if str(vars(each).get("__module__")) in modules)


def _below(cls: type) -> list[type]:
    found, seen = [cls], set[int]()
    for each in found:
        children: list[type] = type.__subclasses__(each)
        children = [x for x in children if id(x) not in seen]
        seen.update(map(id, children))
        found += children
    return found[1:]


def subclasses_of(cls: type) -> list[type]:
    """Return the loaded subclasses at any depth, the nearest first. Some may share a name."""
    return _current(_below(cls))


def _current(classes: Iterable[type]) -> list[type]:
    found = [each for each in classes if each not in _RETIRED]
    return [x for n, x in enumerate(found) if not any(_is_a_draft(x, y) for y in found[n + 1 :])]


def loaded_classes(wanted: Callable[[type], bool]) -> list[type]:
    return _current(filter(wanted, _below(object)))


def _parents(cls: type) -> Iterator[tuple[type, tuple[Any, ...]]]:
    for written in vars(cls).get("__orig_bases__", cls.__bases__):
        if isinstance(parent := get_origin(written) or written, type):
            yield parent, get_args(written)


def path_to(cls: type, base: type) -> list[tuple[type, tuple[Any, ...]]]:
    """Return each class above `cls` up to `base`, with the type arguments that its child gives."""
    if cls is base:
        return []
    above = ((parent, args) for parent, args in _parents(cls) if base in parent.__mro__)
    parent, args = next(above, (base, ()))
    return [(parent, args), *path_to(parent, base)]
