"""Formulas as quantified facts, with the triggers that tell Z3 when to use them.

A trigger can only make a proof fail, never make a falsehood true.
"""

from collections.abc import Iterator, Sequence

from laws._logic import terms
from laws._logic.formulas import Formula
from laws._logic.terms import ARITHMETIC, BOOL, CONSTRUCTORS, INT, LOGIC, Term, Type


def is_function(term: Term) -> bool:
    """Whether the term's operation is known only through facts."""
    known = term.op in LOGIC or term.op in ARITHMETIC or term.op in CONSTRUCTORS
    return not known and term.op[0] not in "$#" and term.op not in ("variables", "trigger")


def _can_trigger(term: Term) -> bool:
    interpreted = (each.args and each.op in LOGIC | ARITHMETIC for each in terms.subterms(term))
    return is_function(term) and not any(interpreted)


def _candidates(term: Term) -> Iterator[Term]:
    if _can_trigger(term):
        yield term
    elif term.op != "forall":
        for arg in term.args:
            yield from _candidates(arg)


def _cover(variables: Sequence[Term], *places: Term) -> tuple[Term, ...] | None:
    """Terms from these places that mention every variable between them."""
    missing, chosen = set(variables), []
    for candidate in (each for place in places for each in _candidates(place)):
        if not missing.isdisjoint(mentioned := terms.variables_of(candidate)):
            missing -= set(mentioned)
            chosen.append(candidate)
    return None if missing else tuple(chosen)


def _flattened(term: Term) -> Term:
    """`(xs ++ [z]) ++ ys` as `xs ++ z : ys`, the other way that such a list turns up."""
    term = term._replace(args=tuple(map(_flattened, term.args)))
    match term:
        case Term("append", (Term("append", (xs, Term("cons", (z, Term("nil"))))), ys)):
            return terms.append(xs, terms.cons(z, ys))
    return term


def _is_abbreviation(left: Term, right: Term) -> bool:
    """Like `general_m rs = foldr … rs`, which is harmless to use in both directions."""
    return all(arg.is_variable for arg in left.args) and right.op in ("foldr", "foldl")


def with_triggers(term: Term, both_ways: bool = False) -> Term:
    """An equation is triggered by its left side, and with `both_ways` by its right side too."""
    term = term._replace(args=tuple(with_triggers(arg, both_ways) for arg in term.args))
    if term.op != "forall":
        return term
    variables, body = term.args[0].args, term.args[1]
    premise, claim = body.args if body.op == "=>" else (terms.TRUE, body)
    left, right = claim.args if claim.op == "=" else (claim, terms.TRUE)
    forwards, backwards = _cover(variables, left), _cover(variables, right)
    found = [forwards or backwards or _cover(variables, left, right, premise)]
    if both_ways or _is_abbreviation(left, right):
        found.append(backwards)
    found += [tuple(map(_flattened, each)) for each in found if each]
    triggers = (Term("trigger", each, BOOL) for each in dict.fromkeys(found) if each)
    return term._replace(args=(*term.args[:2], *triggers))


def _by_observation(variables: list[Term], claim: Term) -> Iterator[tuple[list[Term], Term]]:
    """Restate a clause about `x : xs` for any stream, through its head and its tail.

    As written, such a clause would either never be triggered or unfold for ever.
    """
    if claim.op != "=":
        yield variables, claim
        return
    for arg in claim.args[0].args:
        if arg.op == "stream_cons" and all(each.is_variable for each in arg.args):
            (x, xs), whole = arg.args, Term("$stream.", (), arg.type)
            claim = terms.substitute(
                claim, {arg: whole, x: terms.head(whole), xs: terms.tail(whole)}
            )
            variables = [*variables, whole]
            break
    left, right = claim.args
    if right.op == "stream_cons":
        yield variables, terms.equals(terms.head(left), right.args[0])
        yield variables, terms.equals(terms.tail(left), right.args[1])
    else:
        yield variables, claim


def _conjuncts(variables: list[Term], claim: Term) -> Iterator[tuple[list[Term], Term]]:
    if claim.op == "and":
        for part in claim.args:
            yield from _conjuncts(variables, part)
    elif claim.op == "forall":
        yield from _conjuncts([*variables, *claim.args[0].args], claim.args[1])
    else:
        yield variables, claim


def closure_facts(formula: Formula) -> list[Term]:
    """What the formula's lambdas compute."""
    return list(map(with_triggers, formula.closures))


def facts_of(formula: Formula, *, clause: bool = False, both_ways: bool = False) -> list[Term]:
    parts = list(_conjuncts(list(formula.variables), formula.conclusion))
    if clause and formula.premise == terms.TRUE:
        parts = [each for part in parts for each in _by_observation(*part)]
    return [
        with_triggers(terms.forall(variables, terms.implies(formula.premise, claim)), both_ways)
        for variables, claim in parts
    ] + closure_facts(formula)


def _structure() -> list[Term]:
    """What `succ`, and a stream's head, tail and elements, are."""
    element = Type("'T")
    x, s = Term("$x", (), element), Term("$s", (), terms.stream_of(element))
    i, n = Term("$i", (), INT), Term("$n", (), INT, natural=True)
    built = Term("stream_cons", (x, s), s.type)
    equations = [
        (terms.succ(i), Term("+", (i, terms.number(1)), INT)),
        (terms.head(built), x),
        (terms.tail(built), s),
        (terms.element_at(s, terms.number(0)), terms.head(s)),
        (terms.element_at(s, terms.succ(n)), terms.element_at(terms.tail(s), n)),
    ]
    return [with_triggers(terms.forall([x, s, i, n], terms.equals(*each))) for each in equations]


STRUCTURE = _structure()
