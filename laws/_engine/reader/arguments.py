"""The arguments of a call, which are read only when they are needed."""

import ast
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from laws._engine.logic.terms import Term

from . import sequences
from .iteration import as_list
from .scopes import Scope, Source
from .state import State


class Argument(NamedTuple):
    """What a call is given. It is read only on request, since a generator has no value."""

    run: State
    given: Any  # This is an expression if there is a scope, and otherwise a value.
    scope: Scope | None = None

    @property
    def node(self) -> ast.expr | None:
        return self.given if self.scope else None

    def value(self) -> Any:
        return self.run.evaluate(self.given, self.scope) if self.scope else self.given

    def peek(self) -> Any:
        return self.run.peek(self.given, self.scope) if self.scope else self.given

    def integer(self) -> Term:
        return self.run.integer(self.peek())

    def source(self) -> Source:
        if self.scope:
            return self.run.iterated(self.given, self.scope)
        return sequences.source_of(self.run, self.given)

    def items(self) -> Term:
        return as_list(self.run, self.source())


Positional = Sequence[Argument]


Named = Mapping[str, Argument]
