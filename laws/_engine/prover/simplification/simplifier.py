"""Rewrite a term to where it is stuck. This only guides the search."""

from collections.abc import Iterable, Sequence

from laws._engine.logic import terms
from laws._engine.logic.matching import instantiated, match
from laws._engine.logic.symbols import FIRST, Finishes, Op
from laws._engine.logic.terms import BOOL, FALSE, INT, TRUE, Term, Type
from laws._engine.reader.formulas import Goal

from ..theory.definitions import Theory
from .normal_forms import as_a_term, at_least, atoms, linear, settled

# Steps and symbols are bounded, since rules may go round in circles or double a term.
_FUEL, _LARGEST = 120, 200
_DEEPEST = 40  # With more rewrites within rewrites, Python's own stack would overflow.
_A_STEP = 15  # This cost is in Z3's units.


class Simplifier:
    def __init__(self, theory: Theory, rules: Iterable[Goal]) -> None:
        self._theory, self._fuel, self._depth = theory, 0, 0
        self._rules: dict[Op, list[tuple[Term, Term, Term]]] = {}
        # The calls that the last rewriting met, with their arguments as simple as they get.
        # With each is whether it was rewritten.
        self.met: dict[Term, bool] = {}
        self._facts, self._normals = dict[Term, Term](), dict[Term, Term]()
        self._lambdas = [each for each in theory.equations if each.call.op == "apply"]
        for rule in rules:
            for claim in terms.conjuncts(rule.conclusion):
                left, right = claim.args if claim.op == "=" else (claim, TRUE)
                bound = terms.variables_in(left, right, rule.premise) == terms.variables_of(left)
                circular = left in terms.subterms(right) or match(left, right, {}, {})
                if bound and terms.is_function(left) and not circular:
                    self._rules.setdefault(left.op, []).append((left, right, rule.premise))

    def __call__(self, term: Term, facts: Sequence[Term] = ()) -> Term:
        self._fuel, self._depth = _FUEL, 0
        facts = [x for each in facts for x in _in_other_words(each)]
        self._facts = dict.fromkeys(facts, TRUE) | {terms.negation(each): FALSE for each in facts}
        self._normals, self.met = {}, {}
        try:
            return self._normal(term)
        finally:
            self._theory.solver.spend(_A_STEP * len(self._normals))

    def met_in(self, term: Term) -> list[Term]:
        self(term)
        return list(self.met)

    def first_test(self, call: Term) -> Term | None:
        """Return the test of a number that keeps a call from being unfolded, if that is all."""
        recursion = self._theory.recursions.get(terms.signature(call))
        body = recursion.definition.body if recursion else call
        is_of_a_number = recursion and body.op == "ite" and body.args[0].op in ("=", "<", "<=")
        return self(recursion.at(body.args[0], call)) if recursion and is_of_a_number else None

    def _normal(self, term: Term) -> Term:
        if (found := self._normals.get(term)) is None:
            self._normals[term] = term  # A rule that leads back here stops.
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
        if term.op == "=" and term.args[0].type != INT:
            return self._equation(*term.args)
        if not terms.is_function(term) or term.op == "succ":
            return settled(term)
        self.met[term] = False
        if self._fuel <= 0 or self._depth > _DEEPEST or terms.size(term) > _LARGEST:
            return term
        if (found := self._rewritten(term) or self._unfolded(term)) is None:
            return term
        self.met[term] = True
        self._fuel -= 1
        self._depth += 1
        found = self._normal(found)
        self._depth -= 1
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
        joined = left.op == right.op == "append"
        if joined and (same := [n for n in (0, 1) if left.args[n] == right.args[n]]):
            return self._equation(left.args[1 - same[0]], right.args[1 - same[0]])
        for one, other in ((left, right), (right, left)):
            if other.op in ("true", "false"):
                return one if other == TRUE else terms.negation(one)
        return terms.equals(left, right)

    def _rewritten(self, term: Term) -> Term | None:
        lambdas = ((x.call, x.body, TRUE) for x in self._lambdas if term.op == "apply")
        for left, right, premise in (*self._rules.get(term.op, ()), *lambdas):
            values, types = dict[Term, Term](), dict[Type, Type]()
            if match(left, _counted_like(term, left), values, types):
                self._fuel -= premise != TRUE
                if self._normal(instantiated(premise, values, types)) == TRUE:
                    return instantiated(right, values, types)
        return None

    def _unfolded(self, call: Term) -> Term | None:
        """Unfold a call, if the tests on what its recursion goes down are all decided."""
        recursion = self._theory.recursion_of(call)
        if recursion and isinstance(call.op, Finishes):
            claim = terms.conjunction([recursion.domain, recursion.definition.safe])
            return self._unfolded(recursion.at(recursion.definition.call, call)) and recursion.at(
                claim, call
            )
        if recursion is None or self._normal(recursion.at(recursion.domain, call)) == FALSE:
            return None
        measured = set(terms.variables_in(*recursion.measure))
        deciding = False

        def walk(body: Term) -> Term | None:
            nonlocal deciding
            if body.op != "ite":
                return recursion.at(body, call)
            test = self._normal(recursion.at(body.args[0], call))
            if test in (TRUE, FALSE):
                deciding = True
                return walk(body.args[1 if test == TRUE else 2])
            for atom in atoms(body.args[0]):
                if measured.issuperset(terms.variables_of(atom)) and _is_about_size(atom, call):
                    if self._normal(recursion.at(atom, call)) not in (TRUE, FALSE):
                        return None
                    deciding = True
            yes, no = walk(body.args[1]), walk(body.args[2])
            return yes and no and terms.choice(test, yes, no)

        found = walk(recursion.definition.body)
        opened = any(recursion.at(v, call).is_constructed for v in measured)
        return found if deciding or opened else None


def _in_other_words(fact: Term) -> list[Term]:
    """Return a comparison both as it stands, and as a denial of its opposite."""
    test = fact.args[0] if fact.op == "not" else fact
    if test.op not in ("<", "<="):
        return [fact]
    opposite = Term("<" if test.op == "<=" else "<=", test.args[::-1], BOOL)
    return [fact, opposite if fact.op == "not" else terms.negation(opposite)]


def _is_about_size(test: Term, call: Term) -> bool:
    """Whether a test in a function's body looks at neither an item, nor a result of its own."""
    return all(x.op not in (FIRST, call.op) for x in terms.subterms(test))


def _counted_like(term: Term, pattern: Term) -> Term:
    """Write the term with `succ` wherever the pattern has it, and the number allows."""
    args = list(term.args)
    for index, (arg, wanted) in enumerate(zip(term.args, pattern.args, strict=False)):
        if wanted.op == "succ" and at_least(parts := linear(arg), 1):
            parts[terms.ONE] -= 1
            args[index] = terms.succ(as_a_term(parts))
    return term.over(args)
