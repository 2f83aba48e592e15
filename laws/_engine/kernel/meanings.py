"""What each defined symbol means. One symbol may be defined at several types."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from laws._engine.logic import terms
from laws._engine.logic.definitions import Definition, called, type_of_use
from laws._engine.logic.symbols import Function, Lambda, Op
from laws._engine.logic.terms import Term, Type

from .certificate import Define, Rejected

# A term's nodes, with their types, and a number in the place of each parameter.
Text = tuple[tuple[Op | int, int, Type], ...]


class Meaning(NamedTuple):
    """What a defined symbol stands for, at the types at which it is used."""

    symbol: Op
    use: Type
    text: Text | None  # of its definition
    domain: Text | None


def parameters_of(definition: Definition) -> tuple[Term, ...]:
    call = definition.call
    return (*definition.symbol.args, *call.args[1:]) if call.op == "apply" else call.args


def _uses(*parts: Term) -> Iterator[tuple[Op, Type]]:
    for each in (x for part in parts for x in terms.subterms(part)):
        if isinstance(op := called(each.op), Function | Lambda):
            yield op, type_of_use(each)


def defined_symbols(*parts: Term) -> set[Op]:
    return {op for op, _ in _uses(*parts)}


def _variables(kind: Type) -> set[Type]:
    return {kind} if kind.is_variable else {x for arg in kind.args for x in _variables(arg)}


def _types_at(definition: Definition, use: Type) -> dict[Type, Type] | None:
    types: dict[Type, Type] = {}
    return types if terms.match_type(type_of_use(definition.symbol), use, types) else None


@cache
def text_at(definition: Definition, use: Type, *parts: Term) -> Text | None:
    """Write out terms, by default a whole definition, at some types, if it covers those."""
    if (types := _types_at(definition, use)) is None:
        return None
    places = {each: place for place, each in enumerate(parameters_of(definition))}
    parts = parts or (definition.call, definition.body, definition.safe)
    nodes = (x for part in parts for x in terms.subterms(part))
    return tuple((places.get(x, x.op), len(x.args), terms.specialise(x.type, types)) for x in nodes)


def _meaning(entry: Define, use: Type) -> Meaning:
    texts = text_at(entry.definition, use), text_at(entry.definition, use, entry.domain)
    return Meaning(entry.definition.symbol.op, use, *texts)


def _common_instance(left: Type, right: Type) -> Type | None:
    """Return the most general type that is an instance of both, if there is one."""
    left, right = (
        terms.specialise(kind, {x: terms.type_variable(f"{side} {x}") for x in _variables(kind)})
        for side, kind in enumerate((left, right))
    )
    while left != right:
        one, other = left, right
        while one.name == other.name and len(one.args) == len(other.args):
            one, other = next(x for x in zip(one.args, other.args, strict=True) if x[0] != x[1])
        one, other = (one, other) if one.is_variable else (other, one)
        if not one.is_variable or one in _variables(other):
            return None
        left, right = (terms.specialise(each, {one: other}) for each in (left, right))
    return left


class Definitions:
    def __init__(self) -> None:
        self._entries: dict[Op, list[Define]] = {}

    def add(self, entry: Define) -> None:
        definition, use = entry.definition, type_of_use(entry.definition.symbol)
        parts = (definition.call, definition.body, definition.safe, entry.domain)
        # A type that no argument shows would give one call several values.
        kinds = {x.type for part in parts for x in terms.subterms(part)}
        if not all(_variables(each) <= _variables(use) for each in kinds):
            raise Rejected("a definition depends on a type that its arguments do not show")
        earlier = self._entries.setdefault(definition.symbol.op, [])
        for other in earlier:
            both = _common_instance(use, type_of_use(other.definition.symbol))
            if both and _meaning(entry, both) != _meaning(other, both):
                raise Rejected("a function is given two meanings")
        earlier.append(entry)
        self.meanings_in(*parts, *entry.measure)

    def meanings_in(self, *parts: Term) -> frozenset[Meaning]:
        """Return the meanings of the symbols in some terms, and of all that define those."""
        found: dict[tuple[Op, Type], Meaning] = {}
        pending = set(_uses(*parts))
        while pending := pending - found.keys():
            op, use = key = pending.pop()
            for entry in self._entries.get(op, ()):
                if (types := _types_at(entry.definition, use)) is not None:
                    break
            else:
                raise Rejected("a function is used before it is defined")
            found[key] = _meaning(entry, use)
            inner = _uses(entry.definition.body, entry.definition.safe, entry.domain)
            pending |= {(each, terms.specialise(kind, types)) for each, kind in inner}
        return frozenset(found.values())
