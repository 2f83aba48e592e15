"""Formulas as quantified facts, with the triggers that tell Z3 when to use them.

A trigger can only make a proof fail, never make a falsehood true.
"""

from collections.abc import Hashable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from laws._engine.kernel.certificate import Instance
from laws._engine.kernel.formulas import AXIOMS, instance
from laws._engine.language import extensions
from laws._engine.logic import terms
from laws._engine.logic.datatypes import few_values
from laws._engine.logic.terms import ARITHMETIC, BOOL, LOGIC, Term, Type, is_function
from laws._engine.reader.formulas import Goal

_LARGEST_TAME = 8  # So many symbols are enough to swap the two halves of a join.


class Premise(NamedTuple):
    """A formula that the solver is given, and where it comes from."""

    formula: Term
    weight: int
    fact: Term | None = None  # This is the general fact, unless it comes from the goal's own case.
    types: tuple[tuple[Type, Type], ...] = ()  # These are the types for the fact's type variables.
    lemma: Hashable = None  # If the fact is a lemma, this is the law or the goal that states it.
    # This says how it is made from a quantified formula, if it is.
    instance: Instance | None = None


def claim_of(fact: Term) -> Term:
    """Return what a fact says, without its quantifiers and its premises."""
    while fact.op in ("forall", "=>"):
        fact = fact.args[1]
    return fact


def premise_and_claim(claim: Term) -> tuple[Term, Term]:
    """Split `a ⇒ b ⇒ c` into `a ∧ b` and `c`."""
    premise = terms.TRUE
    while claim.op == "=>":
        premise, claim = terms.conjunction([premise, claim.args[0]]), claim.args[1]
    return premise, claim


def quantifiers(formula: Term, path: Sequence[int] = ()) -> Iterator[tuple[Sequence[int], Term]]:
    """Yield the quantifiers that the kernel can instantiate, each with the path to it."""
    if formula.op == "forall":
        yield path, formula
    elif formula.op == "=>":
        yield from quantifiers(formula.args[1], (*path, 1))
    elif formula.op == "and":
        yield from (x for n, arg in enumerate(formula.args) for x in quantifiers(arg, (*path, n)))


def instance_of(premise: Premise, path: Sequence[int], values: dict[Term, Term]) -> Premise:
    """Return a premise at some values, as the kernel will make it again."""
    made, how = instance(premise.formula, path, values), Instance(premise.formula, values, path)
    return premise._replace(formula=made, instance=how)


def _can_trigger(term: Term) -> bool:
    interpreted = (each.args and each.op in LOGIC | ARITHMETIC for each in terms.subterms(term))
    return is_function(term) and not any(interpreted)


def _candidates(term: Term) -> Iterator[Term]:
    if _can_trigger(term):
        yield term
    elif term.op != "forall":
        for arg in term.args:
            yield from _candidates(arg)


def _cover(variables: Sequence[Term], *indices: Term) -> tuple[Term, ...] | None:
    """Return terms from these places that mention every variable between them."""
    missing, chosen = set(variables), []
    for candidate in (each for index in indices for each in _candidates(index)):
        if not missing.isdisjoint(mentioned := terms.variables_of(candidate)):
            missing -= set(mentioned)
            chosen.append(candidate)
    return None if missing else tuple(chosen)


def _is_abbreviation(left: Term, right: Term) -> bool:
    """Whether an equation only gives another name, and so is harmless to use in both directions."""
    renames = is_function(right) and left.args and left.args == right.args
    is_flat = all(arg.is_variable for arg in left.args)
    return is_flat and bool(renames or extensions.member(right.op).is_a_fold)


def with_triggers(term: Term, both_ways: bool = False) -> Term:
    """Return the formula with triggers on its quantifiers.

    An equation is triggered by its left side, and with `both_ways` by its right side too.
    """
    if term.op not in LOGIC:
        return term
    term = term.over([with_triggers(arg, both_ways) for arg in term.args])
    if term.op != "forall":
        return term
    variables, body = term.args[0].args, term.args[1]
    premise, claim = premise_and_claim(body)
    # A premise `t == t` says nothing, and only names the terms to wait for.
    named = (x.args[0] for x in terms.conjuncts(premise) if x.op == "=" and x.args[0] == x.args[1])
    if chosen := tuple(dict.fromkeys(x for each in named for x in _candidates(each))):
        return term.over([*term.args[:2], Term("trigger", chosen, BOOL)])
    left, right = claim.args if claim.op == "=" else (claim, terms.TRUE)
    if not _cover(variables, left, right, premise):
        # A variable that no trigger can bind may have so few values that each can be written out.
        for v in (each for each in variables if not _cover([each], left, right, premise)):
            if values := few_values(v.type):
                cases = (terms.forall(variables, terms.substitute(body, {v: x})) for x in values)
                return terms.conjunction(with_triggers(each, both_ways) for each in cases)
    forwards, backwards = _cover(variables, left), _cover(variables, right)
    found = [forwards or backwards or _cover(variables, left, right, premise)]
    if both_ways or _is_abbreviation(left, right):
        found.append(backwards)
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
            (x, xs), whole = arg.args, terms.variable("stream", arg.type, "whole")
            parts = {arg: whole, x: terms.head(whole), xs: terms.tail(whole)}
            claim = terms.substitute(claim, parts)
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


def parts_of(goal: Goal, *, clause: bool = False) -> list[Goal]:
    parts = list(_conjuncts(list(goal.variables), goal.conclusion))
    if clause and goal.premise == terms.TRUE:
        parts = [each for part in parts for each in _by_observation(*part)]
    return [Goal(tuple(variables), goal.premise, claim) for variables, claim in parts]


def facts_of(goal: Goal, *, clause: bool = False, both_ways: bool = False) -> list[Term]:
    facts = (terms.forall(each.variables, each.claim) for each in parts_of(goal, clause=clause))
    return [each for fact in facts for each in terms.conjuncts(with_triggers(fact, both_ways))]


@cache
def is_tame(fact: Term) -> bool:
    """Whether a fact does more than write a list in another, longer way.

    Many such facts about one list would feed each other without end.
    """
    match claim_of(fact):
        case Term("=", (left, right)) if left.type.name == "tuple":
            old, new = ({x.op for x in terms.subterms(y) if is_function(x)} for y in (left, right))
            small = terms.size(right) <= min(terms.size(left) + 2, _LARGEST_TAME)
            return _is_abbreviation(left, right) or (small and new <= old)
    return True


def bindable(variables: Sequence[Term], claim: Term) -> list[Term]:
    """Return those variables that a trigger can bind, or that have few values."""
    calls = [x for each in _candidates(claim) for x in terms.variables_of(each)]
    return [v for v in variables if v in calls or few_values(v.type)]


STRUCTURE = [with_triggers(AXIOMS[name]) for name in ("succ", "head", "tail", "first", "later")]
# These count as clauses: a step of a calculation may use them only if it cites them.
BUILT_IN = [with_triggers(x) for name, x in AXIOMS.items() if "_" in name]
# Where all instances are made beforehand, this is the only quantifier left: that `succ` adds one.
SUCCESSOR = Premise(STRUCTURE[0], 1, STRUCTURE[0])
