"""What each defined symbol means. One symbol may be defined at several types."""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from laws._engine.logic import terms
from laws._engine.logic.definitions import Definition, called, type_of_use
from laws._engine.logic.digests import digest, of_term, of_type
from laws._engine.logic.symbols import Function, Lambda, Op
from laws._engine.logic.terms import Term, Type, specialise

from .certificate import Define, InvalidCertificate
from .formulas import closed, plain


class Sentence(NamedTuple):
    """A closed formula with the meanings of its symbols, so that it says the same everywhere.

    Each part is a digest, so that a sentence is small enough to keep.
    """

    says: str  # This has the formula, its data types, and the text of each definition under it.
    domains: str  # This says where those definitions hold.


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
def _text_at(definition: Definition, use: Type, *parts: Term) -> str:
    """Name some terms of a definition at some types, whatever its parameters are called."""
    types = _types_at(definition, use) or {}
    indices = {each: index for index, each in enumerate(parameters_of(definition))}
    nodes = (x for part in (definition.call, *parts) for x in terms.subterms(part))
    return digest(
        [
            (repr(indices.get(x, x.op)), len(x.args), of_type(specialise(x.type, types)))
            for x in nodes
        ]
    )


def _meaning(entry: Define, use: Type) -> tuple[str, str]:
    own = entry.definition
    return _text_at(own, use, own.body, own.safe), _text_at(own, use, entry.domain)


def _common_instance(left: Type, right: Type) -> Type | None:
    """Return the most general type that is an instance of both, if there is one."""
    left, right = (
        specialise(kind, {x: terms.type_variable(f"{side} {x}") for x in _variables(kind)})
        for side, kind in enumerate((left, right))
    )
    while left != right:
        one, other = left, right
        while one.name == other.name and len(one.args) == len(other.args):
            one, other = next(x for x in zip(one.args, other.args, strict=True) if x[0] != x[1])
        one, other = (one, other) if one.is_variable else (other, one)
        if not one.is_variable or one in _variables(other):
            return None
        left, right = (specialise(each, {one: other}) for each in (left, right))
    return left


def _meanings(
    parts: Sequence[Term], entries: Sequence[Define], *, with_domains: bool
) -> list[tuple[str, str]]:
    """Return the meanings of the symbols in some terms, and of all that define those."""
    found: dict[tuple[Op, Type], tuple[str, str]] = {}
    pending = set(_uses(*parts))
    while pending := pending - found.keys():
        op, use = key = pending.pop()
        for entry in (each for each in entries if each.definition.symbol.op == op):
            if (types := _types_at(entry.definition, use)) is not None:
                break
        else:
            raise InvalidCertificate("a function is used before it is defined")
        found[key], own = _meaning(entry, use), entry.definition
        inner = _uses(own.body, own.safe, *([entry.domain] if with_domains else []))
        pending |= {(each, specialise(kind, types)) for each, kind in inner}
    return sorted(found.values())


def sentence(claim: Term, entries: Sequence[Define]) -> Sentence:
    texts = [text for text, _ in _meanings([claim], entries, with_domains=False)]
    says = digest(of_term(plain(closed(claim))), texts)
    return Sentence(says, digest(_meanings([claim], entries, with_domains=True)))


def check_meaning(entry: Define, earlier: Sequence[Define]) -> None:
    """Reject a definition that would give some call two values, or that uses a later one."""
    definition, use = entry.definition, type_of_use(entry.definition.symbol)
    parts = (definition.call, definition.body, definition.safe, entry.domain)
    # A type that no argument shows could be chosen in several ways for one call.
    kinds = {x.type for part in parts for x in terms.subterms(part)}
    if not all(_variables(each) <= _variables(use) for each in kinds):
        raise InvalidCertificate("a definition depends on a type that its arguments do not show")
    for other in (x for x in earlier if x.definition.symbol.op == definition.symbol.op):
        both = _common_instance(use, type_of_use(other.definition.symbol))
        if both and _meaning(entry, both) != _meaning(other, both):
            raise InvalidCertificate("a function is given two meanings")
    _meanings([*parts, *entry.measure], [*earlier, entry], with_domains=True)
