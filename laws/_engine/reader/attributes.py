"""Read a field, a property or a method of a value, for each class that it may have."""

import inspect
from enum import Enum
from itertools import chain
from types import FunctionType, ModuleType
from typing import Any

from laws._engine.language import extensions
from laws._engine.language.law import Law
from laws._engine.language.shapes import Provided
from laws._engine.language.values import Stream
from laws._engine.logic import datatypes, terms
from laws._engine.logic.plain_classes import is_record_class, look_up
from laws._engine.logic.terms import Term, Type, Unsupported

from . import built_ins, choices, comparisons, records, tables
from .scopes import Method
from .state import Raises, State

METHODS = (FunctionType, classmethod, staticmethod)


def attribute(run: State, owner: Any, name: str) -> Any:
    if type(owner) is Provided:
        return _of_an_interface(run, owner.cls, name)
    if type(owner) is Law and name == "at":
        return owner.at
    if is_record_class(owner) or isinstance(owner, type(Enum)):
        return _of_the_class(run, owner, name)
    if name == "__class__" and run.kind(run.term(owner)).name in datatypes.CLASSES:
        return records.class_of(run, owner)
    if type(owner) is ModuleType and name in vars(owner):
        return vars(owner)[name]
    if owner is str and name == "maketrans":
        return str.maketrans
    if owner is chain and name == "from_iterable":
        return built_ins.FLATTEN
    if name == "get" and (table := tables.lookup(run, owner)):
        return Method(table, name)
    if name.startswith("__") or not (isinstance(owner, Stream) or run.is_data(owner)):
        raise _refusal(owner if isinstance(owner, type | ModuleType) else None, name)
    term = run.term(owner)
    kinds = [each for each in datatypes.members(run.kind(term)) if each != terms.NONE]
    if kinds and all(built_ins.method(each, name) for each in kinds):
        return Method(run.plain(term), name)
    having = [x for x in kinds if type(class_attribute(x, name)) in METHODS]
    if having:
        run.demand(terms.disjunction(t for t, x, _ in run.alternatives(term) if x in having))
        return Method(term, name)
    return choices.dispatch(run, term, lambda kind, x: _field(run, kind, x, name))


def _of_an_interface(run: State, cls: type, name: str) -> Any:
    interface = extensions.INTERFACES[cls]
    found = interface.constants.get(name) or extensions.member(name).value
    if found is None:
        raise _refusal(cls, name)
    # Where its code is read, that must be the code of the object that everyone gets.
    if id(found) not in run.modelled and not interface.is_handed_out(name):
        raise Unsupported(f"m.{name}, as not everyone is given that very object")
    run.reached.add(name)
    return found


def _of_the_class(run: State, cls: Any, name: str) -> Any:
    datatypes.class_type(cls)
    run.classes[cls] = None
    if issubclass(cls, Enum) and name in cls.__members__:
        return cls.__members__[name]
    found = look_up(cls, name)
    if type(found) in METHODS:
        return (
            found.__get__(None, cls)
            if type(getattr(found, "__func__", found)) is FunctionType
            else found
        )
    if not _is_a_constant(run, found) or name.startswith("__"):
        raise _refusal(cls, name)
    return found


def _is_a_constant(run: State, found: Any) -> bool:
    return found is not None and run.is_data(found)


def class_attribute(kind: Type, name: str) -> Any:
    """Return what the class has under a name that is not one of its fields."""
    if datatypes.is_record(kind) and name in datatypes.fields_of(kind):
        return None
    return look_up(datatypes.CLASSES.get(kind.name, object), name)


def _field(run: State, kind: Type, term: Term, name: str) -> Any:
    if datatypes.is_record(kind) and name in (names := list(datatypes.fields_of(kind))):
        return run.parts(term)[names.index(name)]
    found = class_attribute(kind, name)
    if type(found) is property:
        return run.call(found.fget, [term], {})
    cls = datatypes.CLASSES.get(kind.name, object)
    if issubclass(cls, Enum) and name == "value" and type(found).__module__ == "enum":
        values = [(comparisons.equal(run, term, each), run.term(each.value)) for each in cls]
        with run.on_empty_path():  # It is one of them.
            return run.by_cases(values)
    if is_record_class(cls) and _is_a_constant(run, found):
        return found
    if kind == terms.NONE or (is_record_class(cls) and found is None):
        raise Raises
    raise _refusal(datatypes.CLASSES.get(kind.name) or built_ins.class_of(kind), name)


def _refusal(owner: type | ModuleType | None, name: str) -> Unsupported:
    found = inspect.getattr_static(owner, name, None) if owner else None
    what = "method" if callable(found) else "attribute"
    what = type(found).__name__ if isinstance(found, classmethod | staticmethod) else what
    return Unsupported(f"the {what} {owner.__name__ if owner else ''}.{name}")
