"""Give Z3 the instances of facts that rewriting meets, and no quantifiers.

Z3's own matching loses its way among sums and pairs. The simplifier only suggests where to
instantiate; that an instance of a fact is a fact is all that is trusted here.
"""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import islice

from laws._engine.logic import terms
from laws._engine.logic.matching import instantiated, match
from laws._engine.logic.terms import Term, Type

from .facts import with_triggers
from .rewriting import Simplifier

_MOST_OF_ONE = 80

Pool = dict[str, dict[Term, None]]


def _matches(
    patterns: Sequence[Term], pool: Pool, values: dict[Term, Term], types: dict[Type, Type]
) -> Iterator[tuple[dict[Term, Term], dict[Type, Type]]]:
    if not patterns:
        yield values, types
        return
    for term in pool.get(patterns[0].op, ()):
        more, kinds = dict(values), dict(types)
        if match(patterns[0], term, more, kinds):
            yield from _matches(patterns[1:], pool, more, kinds)


def _instances(fact: Term, pool: Pool, *, general: bool) -> Iterator[Term]:
    """Only a `general` fact holds at other types, and only bound variables take values."""
    if fact.op == "and":
        yield from (x for part in fact.args for x in _instances(part, pool, general=general))
    elif fact.op == "=>":
        yield from (
            terms.implies(fact.args[0], x) for x in _instances(fact.args[1], pool, general=general)
        )
    elif fact.op == "forall":
        bound, body, *triggers = fact.args
        fixed = {v: v for v in terms.variables_of(fact)}
        for trigger in triggers:
            for values, types in islice(_matches(trigger.args, pool, fixed, {}), _MOST_OF_ONE):
                if general or all(old == new for old, new in types.items()):
                    signs = (
                        terms.arithmetic("<=", terms.ZERO, values[v])
                        for v in bound.args
                        if v.natural
                    )
                    yield terms.implies(terms.conjunction(signs), instantiated(body, values, types))
    elif general and not terms.variables_of(fact):
        left = fact.args[0] if fact.op == "=" else fact
        yield from (instantiated(fact, {}, types) for _, types in _matches([left], pool, {}, {}))


def is_ground(term: Term) -> bool:
    return all(each.op != "forall" for each in terms.subterms(term))


def grounded(
    goal: Term,
    given: Sequence[Term],
    facts: Sequence[Term],
    lemmas: Mapping[Hashable, Sequence[Term]],
    simplify: Simplifier,
) -> tuple[list[Term], dict[Hashable, list[Term]]]:
    """What is given, with instances of the facts and of itself; and instances of each lemma."""
    pool: Pool = {}

    def meet(claims: Iterable[Term]) -> None:
        for claim in filter(is_ground, claims):
            for term in simplify.met_in(claim):
                pool.setdefault(term.op, {})[term] = None

    plain = [each for each in given if is_ground(each)]
    hypotheses = [with_triggers(each, both_ways=True) for each in given if not is_ground(each)]
    for term in (
        x for each in (goal, *plain) for x in terms.subterms(each) if terms.is_function(x)
    ):
        pool.setdefault(term.op, {})[term] = None
    meet([goal, *plain])
    assumed = [x for each in hypotheses for x in _instances(each, pool, general=False)]
    meet(assumed)
    cited = {
        key: [x for each in stated for x in _instances(each, pool, general=True)]
        for key, stated in lemmas.items()
    }
    meet(x for found in cited.values() for x in found)
    known = [x for each in facts for x in _instances(each, pool, general=True)]
    return [*filter(is_ground, (*plain, *assumed, *known))], {
        key: [*filter(is_ground, found)] for key, found in cited.items()
    }
