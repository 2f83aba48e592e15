"""Build an object of a plain class, and tell which class an object has."""

import dataclasses
from collections.abc import Mapping, Sequence
from typing import Any

from laws._engine.language.signatures import signature_of
from laws._engine.logic import datatypes
from laws._engine.logic.terms import Term, Unsupported

from . import special_methods
from .scopes import bind
from .state import State


def class_of(run: State, value: Any) -> type:
    cls: type | None = datatypes.CLASSES.get(run.kind(run.term(value)).name)
    if cls is None:
        raise Unsupported("the class of a value, unless it is an object of one known class")
    return cls


def construct(run: State, cls: Any, arguments: Sequence[Any], named: Mapping[str, Any]) -> Term:
    datatypes.class_type(cls)
    signature = signature_of(cls)
    values, given = bind(signature, arguments, named), signature.bind(*arguments, **named).arguments
    for each in dataclasses.fields(cls) if dataclasses.is_dataclass(cls) else ():
        if each.name not in given and each.default_factory is not dataclasses.MISSING:
            values[each.name] = run.call(each.default_factory, [], {})
    made = run.record(cls, values)
    run.demand(special_methods.passes_its_checks(run, made))
    return made
