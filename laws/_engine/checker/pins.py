"""Cases kept as text: pinned in a law's file, or remembered from the last run."""

import ast
import datetime
import decimal
import fractions
import hashlib
import sys
import uuid
import zoneinfo
from collections import UserDict, UserList, deque
from collections.abc import Iterable, Iterator
from contextlib import suppress
from types import MappingProxyType
from typing import Any, get_args, get_type_hints

from hypothesis.database import ExampleDatabase

from laws._engine.inputs.printing import source
from laws._engine.inputs.variants import Case
from laws._engine.language import extensions, shapes
from laws._engine.language.errors import MalformedLaw, describe
from laws._engine.language.law import Law, Pin
from laws._engine.language.law import law as law_decorator
from laws._engine.language.values import Cycle, Table

_CONTAINERS = {
    "Cycle": Cycle,
    "Table": Table,
    "deque": deque,
    "iter": iter,
    "MappingProxyType": MappingProxyType,
    "UserDict": UserDict,
    "UserList": UserList,
}
_VOCABULARY = {
    **_CONTAINERS,
    "datetime": datetime,
    "Decimal": decimal.Decimal,
    "Fraction": fractions.Fraction,
    "UUID": uuid.UUID,
}
_DATA = (
    ast.Expression,
    ast.Constant,
    ast.Tuple,
    ast.List,
    ast.Dict,
    ast.Name,
    ast.Load,
    ast.keyword,
)
_BUILDERS = ("_", "set", "frozenset", "float", *_CONTAINERS)
_SIGNS = (ast.UnaryOp, ast.USub, ast.BinOp, ast.Mult)


def _classes(hints: Iterable[Any], found: dict[str, Any]) -> dict[str, Any]:
    """Return the classes that these annotations mention, directly or in their fields."""
    for hint in hints:
        _classes(hint if isinstance(hint, list) else get_args(hint), found)
        _classes(getattr(hint, "__constraints__", ()), found)
        if isinstance(hint, type) and hint.__name__ not in found:
            found[hint.__name__] = hint
            with suppress(Exception):
                _classes(get_type_hints(hint).values(), found)
    return found


def _classes_of(law: Law) -> dict[str, Any]:
    """Return the classes that a law's inputs can hold, by name.

    Shapes see through aliases, and annotations into what only Hypothesis can make.
    """
    parts = shapes.within(*law.shapes.values())
    kinds = [each.cls for each in parts if isinstance(each, shapes.Record)]
    kinds += [kind for each in parts if isinstance(each, shapes.Choice) for kind in each.kinds]
    kinds += [each.annotation for each in parts if isinstance(each, shapes.Opaque)]
    return _classes([*law.parameters.values(), *kinds], {})


def _inputs(law: Law) -> list[str]:
    return [name for name, x in law.shapes.items() if not isinstance(x, shapes.Provided)]


def named(law: Law, case: Case) -> dict[str, Any]:
    """Return a case by parameter name, without the model."""
    values = dict(zip(law.parameters, case, strict=True))
    return {name: values[name] for name in _inputs(law)}


def as_text(law: Law, case: Case) -> str:
    return ", ".join(f"{name}={source(value)}" for name, value in named(law, case).items())


def case_of(law: Law, pin: Pin, model: object) -> Case:
    if isinstance(pin, str):
        # The vocabulary comes last: a file may well use A or C for a type variable.
        names = {"zoneinfo": zoneinfo} | law.namespace | _classes_of(law) | _VOCABULARY
        names |= {x.name: x for each in extensions.LETTERS for x in each}
        try:
            pin = eval(f"(lambda **values: values)({pin})", names)
        except Exception as error:
            raise MalformedLaw(f"the pin {pin!r} cannot be read: {describe(error)}") from None
    if not isinstance(pin, dict) or set(pin) != set(_inputs(law)):
        raise MalformedLaw(f"a pin gives ({', '.join(pin)}), not ({', '.join(_inputs(law))})")
    provided = {n: x.cls for n, x in law.shapes.items() if isinstance(x, shapes.Provided)}
    handed = {name: model if isinstance(model, cls) else cls() for name, cls in provided.items()}
    handed |= {n: x.value() for n, x in law.shapes.items() if isinstance(x, shapes.Given)}
    return tuple((handed | pin)[name] for name in law.parameters)


def example_pin(law: Law, example: Any) -> Pin:
    """Turn an `@example` into a pin.

    As under @given, positional values go to the last parameters.
    """
    names = _inputs(law)[::-1]
    if len(example.args) > len(names):
        raise MalformedLaw(f"an @example gives {len(example.args)} values for {len(names)} inputs")
    return dict(zip(names, example.args[::-1], strict=False)) | dict(example.kwargs)


def pin_line(law: Law, case: Case) -> str | None:
    """Return a line that needs no new import, or None if the values cannot be rebuilt from text."""
    text = as_text(law, case)
    try:
        if not text or as_text(law, case_of(law, text, None)) != text:
            return None
    except MalformedLaw:
        return None
    spellings = [name for name, value in law.namespace.items() if value is law_decorator]
    spellings += [
        f"{name}.law" for name, value in law.namespace.items() if value is sys.modules["laws"]
    ]
    literal = repr(text) if '"' in text or "\\" in text else f'"{text}"'
    if law.set_name:
        return f"{law.set_name}.{law.name_in_its_set}.pin({literal})"
    return f"@{[*spellings, 'law'][0]}.pin({literal})"


def _is_data(text: str, records: Iterable[str]) -> bool:
    """Whether stored text only builds values.

    A database may be shared, so what it holds may build values but must not run code.
    """

    def harmless(node: ast.AST) -> bool:
        if isinstance(node, ast.Call):
            return isinstance(node.func, ast.Name) and node.func.id in (*_BUILDERS, *records)
        if isinstance(node, ast.Attribute):
            return isinstance(node.value, ast.Name) and not node.attr.startswith("_")
        return isinstance(node, _DATA + _SIGNS)

    try:
        return all(map(harmless, ast.walk(ast.parse(f"_({text})", mode="eval"))))
    except (SyntaxError, ValueError):
        return False


class LawDatabase(ExampleDatabase):
    """One law's corner of Hypothesis's example database."""

    def __init__(self, law: Law, shared: ExampleDatabase) -> None:
        super().__init__()
        self._law, self._shared = law, shared
        # With the annotations in the key, a law whose types change forgets its old cases.
        parts = shapes.within(*law.shapes.values())
        self._records = [each.cls.__name__ for each in parts if isinstance(each, shapes.Record)]
        fields = [each.fields() for each in parts if isinstance(each, shapes.Record)]
        types = hashlib.sha256(repr(law.parameters).encode() + repr(fields or "").encode())

        self._last = f"last failure {types.hexdigest()[:8]}".encode()
        self._prefix = f"{law.file}::{law.name}::".encode()

    def save(self, key: bytes, value: bytes) -> None:
        self._shared.save(self._prefix + key, value)

    def fetch(self, key: bytes) -> Iterable[bytes]:
        return self._shared.fetch(self._prefix + key)

    def delete(self, key: bytes, value: bytes) -> None:
        self._shared.delete(self._prefix + key, value)

    def last_failures(self, model: object) -> Iterator[Case]:
        for stored in list(self.fetch(self._last)):
            text = stored.decode(errors="replace")
            if _is_data(text, self._records):
                with suppress(MalformedLaw):
                    yield case_of(self._law, text, model)

    def remember(self, case: Case | None) -> None:
        for stored in list(self.fetch(self._last)):
            self.delete(self._last, stored)
        if case is not None and (text := as_text(self._law, case)):
            self.save(self._last, text.encode())
