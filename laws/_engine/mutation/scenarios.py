"""Build an object and call its methods in turn, to reach the states that its constructor cannot."""

import ast
import inspect
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import reduce
from operator import or_
from types import GenericAlias
from typing import Any, Literal

from laws._engine.inputs.printing import source
from laws._engine.language.syntax import class_nodes

_OPERATORS = {"__len__", "__iter__", "__contains__", "__getitem__", "__setitem__", "__delitem__"}
_OPERATORS |= {"__bool__", "__str__", "__repr__", "__call__"}
_LONGEST = 40


def has_hidden_state(cls: type) -> bool:
    """Whether an object has an attribute that is not just an argument of its constructor."""
    nodes = (x for base in cls.__mro__ for each in class_nodes(base) for x in ast.walk(each))
    for node in nodes:
        match node:
            case ast.FunctionDef(name, given, body):
                parameters = (
                    {x.arg for x in (*given.args, *given.kwonlyargs)}
                    if name == "__init__"
                    else set()
                )
                for statement in (x for each in body for x in ast.walk(each)):
                    targets = getattr(statement, "targets", None) or [
                        getattr(statement, "target", None)
                    ]
                    value = getattr(statement, "value", None)
                    is_an_argument = isinstance(value, ast.Name) and value.id in parameters
                    if any(isinstance(x, ast.Attribute) for x in targets) and not is_an_argument:
                        return True
            case ast.keyword("init", ast.Constant(False)):
                return True
    return False


def methods_of(cls: type) -> list[str]:
    found = inspect.getmembers_static(cls, lambda x: inspect.isfunction(x) or type(x) is property)
    return [name for name, _ in found if not name.startswith("_") or name in _OPERATORS]


def _tuple_of(*parts: Any) -> Any:
    return GenericAlias(tuple, parts)


class Scenario:
    def __init__(self, name: str, parameters: Mapping[str, Mapping[str, Any]]) -> None:
        """`parameters` has those of each method, and under "" those of the constructor."""
        self._name, self._parameters = name, parameters
        literal: Any = Literal
        each = {name: _tuple_of(literal[name], *x.values()) for name, x in parameters.items()}
        call = reduce(or_, (x for name, x in each.items() if name))
        self.annotations = {"made": each[""], "calls": GenericAlias(list, call), "last": call}

    def _called(self, function: Any, name: str, values: Sequence[Any]) -> Any:
        given = inspect.signature(function).bind_partial()
        given.arguments.update(zip(self._parameters[name], values, strict=True))
        return function(*given.args, **given.kwargs)

    def play(
        self, cls: type, made: Sequence[Any], calls: Sequence[Any], last: Sequence[Any]
    ) -> Any:
        """Return what the last call gives. An earlier one that raises is passed over."""
        own = self._called(cls, "", made[1:])

        def call(name: str, *values: Any) -> Any:
            found = getattr(own, name)
            is_a_property = type(inspect.getattr_static(cls, name)) is property
            return found if is_a_property else self._called(found, name, values)

        for each in calls[:_LONGEST]:
            with suppress(Exception):
                call(*each)
        result = call(*last)
        return "itself" if result is own else result

    def shown(self, made: Sequence[Any], calls: Sequence[Any], last: Sequence[Any]) -> str:
        def arguments(call: Sequence[Any]) -> str:
            return ", ".join(map(source, call[1:]))

        steps = (f"x.{each[0]}({arguments(each)})" for each in (*calls[:_LONGEST], last))
        return "; ".join([f"x = {self._name}({arguments(made)})", *steps])
