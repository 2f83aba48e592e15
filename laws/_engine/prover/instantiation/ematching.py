"""Match triggers against the terms that have been met, up to the equations that are known."""

from collections.abc import Iterator, Sequence

from laws._engine.logic import terms
from laws._engine.logic.datatypes import few_values
from laws._engine.logic.symbols import NIL, Op
from laws._engine.logic.terms import BOOL, INT, ONE, Term

from ..cases import Change
from ..simplification.normal_forms import as_a_term, linear

_MOST_FORMS = 16  # Each form of a term is matched against every pattern.


class KnownTerms:
    def __init__(self) -> None:
        # This has the weight of the instances that led to each term.
        self.depths: dict[Op, dict[Term, int]] = {}
        self.others: dict[Term, list[Term]] = {}  # This says what each may be equal to.
        self.equations = 0
        self._seen: set[Term] = set()

    def equate(self, term: Term, other: Term) -> None:
        known = self.others.setdefault(term, [])
        if term.type not in (INT, BOOL) and other != term and other not in known:
            known.append(other)
            self.equations += 1

    def meet(self, term: Term, depth: int) -> None:
        if term in self._seen or term.op == "forall":
            return
        self._seen.add(term)
        for each in term.args:
            self.meet(each, depth)
        if terms.is_function(term):
            self.depths.setdefault(term.op, {})[term] = depth

    def learn(self, claim: Term, *, given: bool, surely: bool = True) -> None:
        if claim.op == "=" and claim.args[0].type != BOOL:
            left, right = claim.args
            if surely or not (right.op == NIL or right in left.args):
                self.equate(left, right)
            if given and (surely or right not in left.args):
                self.equate(right, left)
        elif claim.op in ("and", "or", "=>"):
            doubtful = "=>" if given or claim.op == "and" else claim.op
            for each in claim.args[claim.op == "=>" :]:
                self.learn(each, given=given, surely=surely and claim.op != doubtful)

    def forms(self, term: Term) -> list[Term]:
        found = [term]
        for each in found if term.type != INT else ():
            more = [*self.others.get(each, ()), *(each.args[1:] if each.op == "ite" else ())]
            found += [x for x in more if x not in found][: _MOST_FORMS - len(found)]
        return found

    def _matches(self, pattern: Term, term: Term, values: Change) -> Iterator[Change]:
        if pattern.type != term.type:
            return
        if pattern.is_variable and pattern not in values:
            yield values | {pattern: term}
        elif pattern.is_variable:
            bound = values[pattern]
            if term == bound or bound in self.forms(term) or term in self.forms(bound):
                yield values
        elif pattern.op == "succ":
            if (parts := linear(term))[ONE] > 0:
                parts[ONE] -= 1
                yield from self._matches(pattern.args[0], as_a_term(parts), values)
        elif pattern in few_values(pattern.type) and not term.is_constructed:
            yield values  # It may turn out to be this one.
        else:
            for form in self.forms(term):
                if form.op == pattern.op:
                    yield from self.all_match(pattern.args, form.args, values)

    def all_match(
        self, patterns: Sequence[Term], found: Sequence[Term], values: Change
    ) -> Iterator[Change]:
        if not patterns:
            yield values
            return
        for more in self._matches(patterns[0], found[0], values):
            yield from self.all_match(patterns[1:], found[1:], more)

    def triggered(
        self, trigger: Sequence[Term], values: Change, skipped: int = 0
    ) -> Iterator[tuple[Change, int, Term]]:
        """Yield the values at which a trigger is met, how deep that is, and the first term met."""
        for term, depth in list(self.depths.get(trigger[0].op, {}).items())[skipped:]:
            fits = term.type == trigger[0].type
            for found in self.all_match(trigger[0].args, term.args, values) if fits else ():
                if not trigger[1:]:
                    yield found, depth, term
                    continue
                for more, other, _ in self.triggered(trigger[1:], found):
                    yield more, max(depth, other), term
