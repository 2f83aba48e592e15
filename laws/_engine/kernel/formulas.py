"""The formulas that the kernel builds for itself. The search calls these too, to foresee them."""

from collections.abc import Mapping, Sequence
from functools import cache

from laws._engine.logic import terms
from laws._engine.logic.datatypes import constructors
from laws._engine.logic.definitions import Definition, finishes, undefined
from laws._engine.logic.symbols import CONS, REST, Field
from laws._engine.logic.terms import (
    INT,
    ZERO,
    Term,
    Type,
    arithmetic,
    conjunction,
    equals,
    implies,
    variable,
    variables_of,
)

from .certificate import (
    Define,
    Hypothesis,
    InvalidCertificate,
    Measure,
    Theorem,
    TheoremCase,
    Values,
)
from .well_typed import check_types


def closed(claim: Term) -> Term:
    return terms.forall(list(variables_of(claim)), claim)


@cache
def plain(formula: Term) -> Term:
    """Return an equal formula without triggers, by which two ways to write it are known as one."""

    def step(term: Term) -> Term:
        if term.op == "forall":
            return terms.forall(sorted(term.args[0].args), term.args[1])
        return terms.taken_apart(term)

    return terms.rebuilt(formula, step)


# Substitution


def _substituted(term: Term, values: Values) -> Term:
    if not term.args:
        return values.get(term, term)
    if term.op != "forall":
        return term.over([_substituted(arg, values) for arg in term.args])
    values = {v: values[v] for v in variables_of(term) if v in values}
    taken = {v for each in (term, *values.values()) for v in variables_of(each)}
    for bound in term.args[0].args:
        fresh = bound
        while fresh in taken:
            fresh = fresh.marked("'")
        taken.add(fresh)
        values[bound] = fresh
    return term.over(_substituted(arg, values) for arg in term.args)


def substituted(term: Term, values: Values) -> Term:
    """Put values for free variables. A bound variable that would capture one is renamed."""
    for old, new in values.items():
        check_types(new)
        if not old.is_variable or old.type != new.type:
            raise InvalidCertificate(
                "a value has the wrong type, or stands for something that is no variable"
            )
    return _substituted(term, values)


def _signs(values: Values) -> Term:
    """Return the claim that no natural variable gets a negative value."""
    return conjunction(arithmetic("<=", ZERO, x) for v, x in values.items() if v.natural)


def at_types(fact: Term, types: Mapping[Type, Type]) -> Term:
    variables = {each for each in terms.subterms(fact) if each.is_variable}
    merged = len({terms.retype(each, types) for each in variables}) < len(variables)
    if merged or not all(each.is_variable for each in types):
        raise InvalidCertificate(
            "types are put for what is no type variable, or make two variables one"
        )
    check_types(retyped := terms.retype(fact, types))
    return retyped


def instance(formula: Term, path: Sequence[int], values: Values) -> Term:
    """Return what a formula says of some values, for the quantifier at the end of the path."""
    if path and formula.op == "and":
        return instance(formula.args[path[0]], path[1:], values)
    if path and formula.op == "=>":
        return implies(formula.args[0], instance(formula.args[1], path[1:], values))
    if formula.op != "forall" or not values.keys() <= set(formula.args[0].args):
        raise InvalidCertificate("values are put for variables that are not quantified")
    bound = formula.args[0].args
    rest = terms.forall([each for each in bound if each not in values], formula.args[1])
    return implies(_signs({v: values[v] for v in bound if v in values}), substituted(rest, values))


# Induction


def _is_part(new: Term, old: Term) -> Term | None:
    """Return when `new` is a proper part of `old`, if it is written as a field of a field of it."""
    if not isinstance(new.op, Field):
        return None
    (whole,) = new.args
    outer = terms.TRUE if whole == old else _is_part(whole, old)
    single = len(constructors(whole.type)) == 1
    made = terms.TRUE if single else terms.made_by(new.op.constructor, whole)
    return outer and conjunction([outer, made])


def _is_below(new: Term, old: Term) -> Term:
    """Return when one value is below another, in an order that has no endless descent."""
    if old.type == INT:
        return conjunction([arithmetic("<=", ZERO, old), arithmetic("<", new, old)])
    if old.type.name != "tuple":
        return _is_part(new, old) or terms.FALSE
    # Lists go by length. A part that is a list may be a longer one, unless it is a tail.
    tail, whole = old, new
    while tail.op == CONS and tail != new:
        tail = tail.args[1]
    while whole.op == REST and whole != old:
        whole = whole.args[0]
    if tail == new:
        return terms.TRUE
    return (whole == old and _is_part(new, old)) or _is_below(terms.length(new), terms.length(old))


def smaller(new: Measure, old: Measure) -> Term:
    """Return when one value of a measure is smaller than another."""
    if not old:
        return terms.FALSE
    first, second = new[0], old[0]
    if first.op == "ite" and second.type != INT:
        return terms.choice(first.args[0], *(smaller((x, *new[1:]), old) for x in first.args[1:]))
    if first == second:
        return smaller(new[1:], old[1:])
    later = conjunction([equals(first, second), smaller(new[1:], old[1:])])
    return terms.disjunction([_is_below(first, second), later])


def hypothesis(theorem: Theorem, case: TheoremCase, step: Hypothesis) -> Term:
    """Return what may be assumed in a case. That the measure falls is a premise within it."""
    old = tuple(substituted(each, case.patterns) for each in theorem.measure)
    new = tuple(substituted(each, step.values) for each in theorem.measure)
    if any(v in step.general for each in old for v in variables_of(each)):
        raise InvalidCertificate(
            "a hypothesis is for all values of a variable that is being measured"
        )
    changed = {v: x for v, x in step.values.items() if not x.natural}
    claim = substituted(implies(theorem.premise, theorem.conclusion), step.values)
    claim, less = implies(_signs(changed), claim), smaller(new, old)
    if variables_of(less).keys().isdisjoint(step.general):
        return implies(less, terms.forall(step.general, claim))
    return terms.forall(step.general, implies(less, claim))


def coverage(theorem: Theorem) -> Term:
    """Return the claim that any values of the variables match the patterns of some case."""
    parts = (theorem.premise, theorem.conclusion, *theorem.measure)
    variables = {v: v for each in parts for v in variables_of(each)}

    def matches(case: TheoremCase) -> Term:
        kept = variables | dict(case.patterns)
        pairs = ((v, substituted(pattern, case.witnesses)) for v, pattern in kept.items())
        return conjunction([_signs(case.witnesses), *(equals(v, x) for v, x in pairs if v != x)])

    return terms.disjunction(map(matches, theorem.cases))


# Definitions


def recursive_calls(definition: Definition) -> list[tuple[Term, Term]]:
    """Return each call that a function makes of itself, with the condition under which it does."""
    own = definition.call.op, finishes(definition.call).op
    found = (
        (definition.call.over(each.args), conjunction(guards))
        for part in (definition.body, definition.safe)
        for each, guards in terms.guarded_subterms(part)
        if each.op in own
    )
    return list(dict.fromkeys(found))


def termination(entry: Define) -> Term:
    """Return the claim that the measure falls at every call from the domain into the domain."""
    claims = []
    for call, condition in recursive_calls(entry.definition):
        values = dict(zip(entry.definition.call.args, call.args, strict=True))
        new = tuple(substituted(each, values) for each in entry.measure)
        inside = conjunction([condition, substituted(entry.domain, values)])
        claims.append(implies(inside, smaller(new, entry.measure)))
    return implies(entry.domain, conjunction(claims))


def equations(entry: Define) -> list[Term]:
    """Return a function's value, and when it returns.

    Outside its domain, nothing is known of it.
    """
    call, body = entry.definition.call, entry.definition.body
    if call.op == "apply":
        return [equals(call, body)]
    value = terms.choice(entry.domain, body, undefined(call))
    returns = conjunction([entry.domain, entry.definition.safe])
    return [equals(call, value), equals(finishes(call), returns)]


def _axioms() -> dict[str, Term]:
    element = terms.type_variable("T")
    x, i, n = variable("x", element), variable("i", INT), variable("n", INT, natural=True)
    s, t = (variable(name, terms.stream_of(element)) for name in "st")
    built, at = Term("stream_cons", (x, s), s.type), terms.element_at
    xs, ys = (variable(name, terms.list_of(element)) for name in ("xs", "ys"))
    result = terms.type_variable("U")
    f = variable("f", terms.function_of([element], result))
    empty, longer, head, tail = terms.nil(element), terms.cons(x, xs), terms.head, terms.tail
    mapped, looping = (
        Term("mapped", (f, s), terms.stream_of(result)),
        Term("looping", (longer,), s.type),
    )
    taken = Term("take", (s, n), xs.type)
    claims = {
        "succ": equals(terms.succ(i), arithmetic("+", i, terms.ONE)),
        "head": equals(terms.head(built), x),
        "tail": equals(terms.tail(built), s),
        "first": equals(at(s, ZERO), terms.head(s)),
        "later": equals(at(s, terms.succ(n)), at(terms.tail(s), n)),
        "rebuilt": equals(built.over([terms.head(s), terms.tail(s)]), s),
        "pointwise": implies(terms.forall([n], equals(at(s, n), at(t, n))), equals(s, t)),
        "append_nil": equals(terms.append(empty, ys), ys),
        "append_cons": equals(terms.append(longer, ys), terms.cons(x, terms.append(xs, ys))),
        "length_nil": equals(terms.length(empty), ZERO),
        "length_cons": equals(terms.length(longer), terms.succ(terms.length(xs))),
        "take_none": equals(taken.over([s, ZERO]), empty),
        "take_more": equals(
            taken.over([s, terms.succ(n)]), terms.cons(head(s), taken.over([tail(s), n]))
        ),
        "mapped_head": equals(head(mapped), Term("apply", (f, head(s)), result)),
        "mapped_tail": equals(tail(mapped), mapped.over([f, tail(s)])),
        "looping_head": equals(head(looping), x),
        "looping_tail": equals(
            tail(looping), looping.over([terms.append(xs, terms.cons(x, empty))])
        ),
    }
    return {name: terms.forall([x, xs, ys, f, s, t, i, n], claim) for name, claim in claims.items()}


# What `succ` is, what a stream is, and what Python's `+`, `len` and `map` do. The solver knows
# integers and the finite data types.
AXIOMS = _axioms()
