"""Rewrite a term to where it is stuck. This only guides the search."""

from collections import Counter
from collections.abc import Iterable, Sequence

from laws._engine.logic import terms
from laws._engine.logic.datatypes import constructors
from laws._engine.logic.matching import instantiated, match
from laws._engine.logic.symbols import Field, MadeBy, Op
from laws._engine.logic.terms import BOOL, FALSE, INT, TRUE, Term, Type, arithmetic, number
from laws._engine.reader.formulas import Goal

from .theory import Theory

_FUEL, _LARGEST = 120, 200
_A_STEP = 15  # in Z3's units
_CONSTANT = terms.ONE

Sum = Counter[Term]


def linear(term: Term, scale: int = 1, found: Sum | None = None) -> Sum:
    found = Counter() if found is None else found
    match term:
        case Term("+" | "-" as op, (left, right)):
            linear(right, scale if op == "+" else -scale, linear(left, scale, found))
        case Term("succ", (n,)):
            linear(n, scale, found)[_CONSTANT] += scale
        case Term("*", (n, x)) if n.value is not None:
            linear(x, scale * n.value, found)
        case Term("*", (x, n)) if n.value is not None:
            linear(x, scale * n.value, found)
        case _:
            found[term if term.value is None else _CONSTANT] += scale * (
                1 if term.value is None else term.value
            )
    return found


def _sum(parts: Sum) -> Term:
    built = None
    for x, n in sorted(
        parts.items(), key=lambda pair: (pair[1] < 0, pair[0] == _CONSTANT, pair[0])
    ):
        if n:
            part = (
                number(abs(n))
                if x == _CONSTANT
                else x
                if abs(n) == 1
                else arithmetic("*", number(abs(n)), x)
            )
            if built is None and n < 0 and x == _CONSTANT:
                return number(n)
            built = (
                part
                if built is None and n > 0
                else arithmetic("+" if n > 0 else "-", built or terms.ZERO, part)
            )
    return built or terms.ZERO


def _is_natural(term: Term) -> bool:
    if term.op in ("max", "*"):
        return (any if term.op == "max" else all)(map(_is_natural, term.args))
    return term.natural or term.op == "length" or (term.value or 0) > 0 or term == terms.ZERO


def _at_least(parts: Sum, bound: int) -> bool:
    rest = (n > 0 and _is_natural(x) for x, n in parts.items() if n and x != _CONSTANT)
    return parts[_CONSTANT] >= bound and all(rest)


def compared(op: str, left: Term, right: Term) -> Term:
    gap, back = linear(left, -1, linear(right)), linear(right, -1, linear(left))
    if _at_least(gap, op == "<") and (op != "=" or _at_least(back, 0)):
        return TRUE
    if _at_least(back, op != "<") or (op == "=" and _at_least(gap, 1)):
        return FALSE
    return Term(op, (_sum(+back), _sum(+gap)), BOOL)


class Simplifier:
    def __init__(self, theory: Theory, rules: Iterable[Goal]) -> None:
        self._theory, self._fuel = theory, 0
        self._rules: dict[Op, list[tuple[Term, Term, Term]]] = {}
        self._met: dict[Term, None] = {}
        self._lambdas = [each for each in theory.equations if each.call.op == "apply"]
        for rule in rules:
            for claim in terms.conjuncts(rule.conclusion):
                left, right = claim.args if claim.op == "=" else (claim, TRUE)
                known = terms.variables_of(left).keys()
                usable = (
                    known
                    >= terms.variables_of(
                        terms.implies(rule.premise, terms.equals(left, right))
                    ).keys()
                )
                if (
                    usable
                    and terms.is_function(left)
                    and left not in terms.subterms(right)
                    and not match(left, right, {}, {})
                ):
                    self._rules.setdefault(left.op, []).append((left, right, rule.premise))

    def __call__(self, term: Term, facts: Sequence[Term] = ()) -> Term:
        self._fuel = _FUEL
        self._facts = dict.fromkeys(facts, TRUE) | {terms.negation(each): FALSE for each in facts}
        self._normals: dict[Term, Term] = {}
        try:
            return self._normal(term)
        finally:
            self._theory.solver.spend(_A_STEP * len(self._normals))

    def met_in(self, term: Term) -> list[Term]:
        """Return the calls that are met on the way, with their arguments as simple as they get."""
        self._met = {}
        self(term)
        return list(self._met)

    def _normal(self, term: Term) -> Term:
        if (found := self._normals.get(term)) is None:
            self._normals[term] = term  # a rule that leads back here stops
            self._normals[term] = found = self._reduced(term)
            self._normals[found] = found
        return found

    def _reduced(self, term: Term) -> Term:
        if term.op == "forall" or not (term.args or terms.is_function(term)):
            return self._facts.get(term, term)
        if term.op == "ite" and (test := self._normal(term.args[0])) in (TRUE, FALSE):
            return self._normal(term.args[1 if test == TRUE else 2])
        found = self._step(term.over([self._normal(arg) for arg in term.args]))
        return self._facts.get(found, found) if found.type == BOOL else found

    def _step(self, term: Term) -> Term:
        op, args = term.op, term.args
        if op in ("+", "-", "*", "succ"):
            return _sum(linear(term))
        if op in ("<", "<=") or (op == "=" and args[0].type == INT):
            return compared(op, *args)
        if op in ("max", "min"):
            for first, second in (args, args[::-1]):
                if compared("<=", first, second) == TRUE:
                    return second if op == "max" else first
        if op in ("div", "mod") and args[0].value is not None and (args[1].value or 0) > 0:
            quotient, remainder = divmod(args[0].value, args[1].value or 1)
            return number(remainder if op == "mod" else quotient)
        if op in ("and", "or"):
            return (terms.conjunction if op == "and" else terms.disjunction)(args)
        if op in ("not", "=>", "ite"):
            return {"not": terms.negation, "=>": terms.implies, "ite": terms.choice}[op](*args)  # type: ignore[operator,no-any-return]
        if isinstance(op, MadeBy | Field):
            return terms.taken_apart(term)
        if op == "=":
            return self._equation(*args)
        if not terms.is_function(term):
            return term
        self._met[term] = None
        if self._fuel <= 0 or terms.size(term) > _LARGEST:
            return term
        if (found := self._rewritten(term) or self._unfolded(term)) is None:
            return term
        self._fuel -= 1
        found = self._normal(found)
        # A recursion that doubles would give a term too large even to look at.
        return term if terms.is_larger(found, 10 * _LARGEST) else found

    def _equation(self, left: Term, right: Term) -> Term:
        if left == right:
            return TRUE
        if left.is_constructed and right.is_constructed:
            parts = (
                self._step(terms.equals(*pair)) for pair in zip(left.args, right.args, strict=True)
            )
            return terms.conjunction(parts) if left.op == right.op else FALSE
        if left.op == right.op == "append" and (
            same := [n for n in (0, 1) if left.args[n] == right.args[n]]
        ):
            return self._equation(left.args[1 - same[0]], right.args[1 - same[0]])
        for one, other in ((left, right), (right, left)):
            if other.op in ("true", "false"):
                return one if other == TRUE else terms.negation(one)
        return terms.equals(left, right)

    def _rewritten(self, term: Term) -> Term | None:
        lambdas = ((x.call, x.body, TRUE) for x in self._lambdas if term.op == "apply")
        for left, right, premise in (*self._rules.get(term.op, ()), *lambdas):
            values, types = dict[Term, Term](), dict[Type, Type]()
            if match(left, counted := _counted_like(term, left), values, types):
                self._met[counted] = None
                self._fuel -= premise != TRUE
                if self._normal(instantiated(premise, values, types)) == TRUE:
                    return instantiated(right, values, types)
        return None

    def _unfolded(self, call: Term) -> Term | None:
        """Unfold a call, if the tests on what its recursion goes down are all decided."""
        recursion = self._theory.recursions.get(terms.signature(call))
        if recursion is None or self._normal(recursion.at(recursion.domain, call)) == FALSE:
            return None
        measured = {v for each in recursion.measure for v in terms.variables_of(each)}
        deciding = False

        def walk(body: Term) -> Term | None:
            nonlocal deciding
            if body.op != "ite":
                return recursion.at(body, call)
            test = self._normal(recursion.at(body.args[0], call))
            if test in (TRUE, FALSE):
                deciding = True
                return walk(body.args[1 if test == TRUE else 2])
            for atom in _atoms(body.args[0]):
                if measured.issuperset(terms.variables_of(atom)) and _on_shape(atom):
                    if self._normal(recursion.at(atom, call)) not in (TRUE, FALSE):
                        return None
                    deciding = True
            yes, no = walk(body.args[1]), walk(body.args[2])
            return yes and no and terms.choice(test, yes, no)

        found = walk(recursion.definition.body)
        return (
            found
            if deciding or any(recursion.at(v, call).is_constructed for v in measured)
            else None
        )


def _atoms(test: Term) -> list[Term]:
    return (
        [x for part in test.args for x in _atoms(part)]
        if test.op in ("and", "or", "not")
        else [test]
    )


def _on_shape(atom: Term) -> bool:
    """Whether a split of the measure would decide a test, as it would not one of an element."""
    if isinstance(atom.op, MadeBy):
        return any(constructors(atom.args[0].type).values())
    return not any(isinstance(each.op, Field) for each in terms.subterms(atom))


def _counted_like(term: Term, pattern: Term) -> Term:
    """Write the term with `succ` wherever the pattern has it, and the number allows."""
    args = list(term.args)
    for place, (arg, wanted) in enumerate(zip(term.args, pattern.args, strict=False)):
        if wanted.op == "succ" and _at_least(parts := linear(arg), 1):
            parts[_CONSTANT] -= 1
            args[place] = terms.succ(_sum(parts))
    return term.over(args)
