"""Give Z3 the instances of facts that rewriting meets, and no quantifiers.

Z3's own matching loses its way among sums and pairs. The simplifier only suggests where to
instantiate, and the kernel makes each instance again.
"""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import islice

from laws._engine.kernel.certificate import Instance
from laws._engine.logic import terms
from laws._engine.logic.matching import instantiated, match
from laws._engine.logic.symbols import Op
from laws._engine.logic.terms import Term, Type, is_ground

from .facts import STRUCTURE, Premise, with_triggers
from .rewriting import Simplifier

_MOST_OF_ONE = 80

Pool = dict[Op, dict[Term, None]]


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


def _instances(whole: Term, pool: Pool, *, general: bool) -> Iterator[Premise]:
    """Yield instances at the pool's terms. Only a `general` formula holds at other types."""

    def made(formula: Term, types: dict[Type, Type], how: Instance | None) -> Premise:
        return Premise(formula, 0, whole if general else None, tuple(types.items()), instance=how)

    def inside(part: Term, path: tuple[int, ...]) -> Iterator[Premise]:
        if part.op == "and":
            yield from (x for n, each in enumerate(part.args) for x in inside(each, (*path, n)))
        elif part.op == "=>":
            for each in inside(part.args[1], (*path, 1)):
                premise = terms.retype(part.args[0], dict(each.types))
                yield each._replace(formula=terms.implies(premise, each.formula))
        elif part.op == "forall":
            bound, body, *triggers = part.args
            fixed = {v: v for v in terms.variables_of(part)}
            found = (
                x for t in triggers for x in islice(_matches(t.args, pool, fixed, {}), _MOST_OF_ONE)
            )
            for values, types in found:
                if general or all(old == new for old, new in types.items()):
                    signs = (
                        terms.arithmetic("<=", terms.ZERO, values[v])
                        for v in bound.args
                        if v.natural
                    )
                    claim = terms.implies(
                        terms.conjunction(signs), instantiated(body, values, types)
                    )
                    chosen = {terms.retype(v, types): values[v] for v in bound.args if v in values}
                    yield made(claim, types, Instance(whole, chosen, path))
        elif general and not terms.variables_of(part):
            left = part.args[0] if part.op == "=" else part
            for _, types in _matches([left], pool, {}, {}):
                yield made(instantiated(part, {}, types), types, None)

    return inside(whole, ())


def grounded(
    goal: Term,
    given: Sequence[Term],
    facts: Sequence[Term],
    lemmas: Mapping[Hashable, Sequence[Term]],
    simplify: Simplifier,
) -> list[Premise]:
    """Return what is given, with instances of itself, of the facts and of the lemmas."""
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
    meet(each.formula for each in assumed)
    cited = [
        x._replace(lemma=key)
        for key, stated in lemmas.items()
        for each in stated
        for x in _instances(each, pool, general=True)
    ]
    meet(each.formula for each in cited)
    known = [x for each in facts for x in _instances(each, pool, general=True)]
    # What is left of the facts is that `succ` adds one, wherever it turns up.
    succ = Premise(STRUCTURE[0], 1, STRUCTURE[0])
    found = [*cited, succ, *(Premise(each, 0) for each in plain), *assumed, *known]
    return [each for each in found if each is succ or is_ground(each.formula)]
