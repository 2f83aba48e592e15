"""Choose the facts that bear on a goal, at the types where they do. Z3 has no polymorphism."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache

from laws._engine.logic import terms
from laws._engine.logic.identity_cache import cache_by_identity
from laws._engine.logic.symbols import Op
from laws._engine.logic.terms import Term, Type

# A function at one type: its name, and the types of its arguments and result.
Symbol = tuple[Op, Type]
_ROUNDS = 12  # A fact about lists of lists could bear at ever deeper types.


@cache
def _symbols(term: Term) -> tuple[Symbol, ...]:
    found = (terms.signature(each) for each in terms.subterms(term) if terms.is_function(each))
    return tuple(dict.fromkeys(found))


@cache_by_identity
def _cues(fact: Term) -> tuple[tuple[Symbol, ...], ...]:
    """Return groups of symbols. A fact can be of use only where all of one group occur."""
    if fact.op == "forall" and fact.args[2:]:
        return tuple(map(_symbols, fact.args[2:]))
    claim = fact.args[1] if fact.op == "forall" else fact
    return (_symbols(claim.args[0] if claim.op == "=" else claim),)


@cache
def _instance(fact: Term, types: tuple[tuple[Type, Type], ...]) -> tuple[Term, tuple[Symbol, ...]]:
    instance = terms.retype(fact, dict(types))
    return instance, _symbols(instance)


def _matches(
    cues: Sequence[Symbol], present: dict[Op, dict[Type, None]], types: dict[Type, Type]
) -> Iterator[dict[Type, Type]]:
    if not cues:
        yield types
        return
    op, pattern = cues[0]
    for kind in present.get(op, ()):
        if terms.match_type(pattern, kind, extended := dict(types)):
            yield from _matches(cues[1:], present, extended)


def relevant(
    facts: Sequence[Term], goal: Iterable[Term]
) -> list[tuple[int, tuple[tuple[Type, Type], ...], Term]]:
    """Return the facts at the types where they bear: each one's position, types and instance."""
    present: dict[Op, dict[Type, None]] = {}
    chosen: dict[tuple[int, tuple[tuple[Type, Type], ...]], Term] = {}
    cues = [(index, group) for index, fact in enumerate(facts) for group in _cues(fact)]
    new = [symbol for term in goal for symbol in _symbols(term)]
    for _ in range(_ROUNDS):
        for op, kind in new:
            present.setdefault(op, {})[kind] = None
        new = []
        for index, group in cues:
            for types in _matches(group, present, {}):
                if (key := (index, tuple(sorted(types.items())))) not in chosen:
                    chosen[key], symbols = _instance(facts[index], key[1])
                    new += [(op, kind) for op, kind in symbols if kind not in present.get(op, ())]
        if not new:
            break
    return [(index, types, instance) for (index, types), instance in chosen.items()]
