"""Take an open case apart, to see where it is stuck. It only guides the search."""

from collections.abc import Iterator, Sequence
from itertools import count

from laws._engine.kernel.certificate import Values
from laws._engine.logic import terms
from laws._engine.logic.datatypes import constructors, erased
from laws._engine.logic.symbols import REST, Constructor, MadeBy
from laws._engine.logic.terms import FALSE, TRUE, Term, number

from ..cases import Case, Change, Stuck
from ..theory.operations import is_a_slice, plus
from .joins import regrouped
from .normal_forms import atoms, settled, tidied
from .simplifier import Simplifier

_MOST_SPLITS, _DEEPEST = 14, 7  # Each part that is left costs a call of the solver.
MOST_SYMBOLS = 20_000  # Calls with more symbols than this between them make too large a question.
_WATCHED = "watched"


class TooManyCalls(Exception):
    """The calls that rewriting meets are more than the solver could be asked about."""


def _with_value(stuck: Stuck, variable: Term, value: Term, origins: Change) -> Stuck:
    goal, *given = (terms.substitute(x, {variable: value}) for x in (stuck.goal, *stuck.given))
    traced = {v: terms.substitute(x, stuck.origins) for v, x in origins.items()}
    return Stuck(tuple(given), goal, {**stuck.origins, **traced})


def _looks_into_a_result(test: Term) -> bool:
    """Whether a test is of the rest of what a function gives, which could go on for ever."""
    inner = test.args[0] if isinstance(test.op, MadeBy) else test
    return inner.op == REST and any(map(terms.is_function, terms.subterms(inner)))


def _open_test(stuck: Stuck) -> Term | None:
    """Return a test to split on."""
    conditions = [atoms(each.args[0])[0] for each in stuck.plain if each.op == "=>"]
    parts = terms.parts_in(stuck.goal, *stuck.plain)
    # To split on `xs[1:]` would only lead to the next such choice, and so on for ever.
    choices = (x.args[0] for x in parts if x.op == "ite" and not is_a_slice(x))
    tests = [*(atoms(x)[0] for x in choices), *conditions]
    return next((x for x in tests if x.op != "forall" and not _looks_into_a_result(x)), None)


class _Splitter:
    def __init__(self, simplify: Simplifier) -> None:
        self._simplify, self._serials, self._splits = simplify, count(), _MOST_SPLITS

    def simplified(self, claim: Term, given: list[Term], origins: Values) -> Term:
        return self._simplify(claim, given)

    def _fresh(self, name: str, like: Term) -> Term:
        return terms.variable(name, like.type, f"part{next(self._serials)}", natural=like.natural)

    def _tidy(self, stuck: Stuck) -> Stuck | None:
        """Simplify a case, and return None if nothing is left to prove."""
        given: list[Term] = []
        for each in stuck.given:
            given += terms.conjuncts(self.simplified(each, given, stuck.origins))
        goal = self.simplified(stuck.goal, given, stuck.origins)
        while goal.op == "=>":
            given, goal = given + terms.conjuncts(goal.args[0]), goal.args[1]
        stuck = Stuck(tuple(given), goal, stuck.origins)
        if goal == TRUE or FALSE in given:
            return None
        for each in given:
            for variable, value in (each.args, each.args[::-1]) if each.op == "=" else ():
                simple = not any(map(terms.is_function, terms.subterms(value)))
                if variable.is_variable and simple and variable not in terms.variables_of(value):
                    return self._tidy(_with_value(stuck, variable, value, {}))
        return stuck

    def _branches(self, stuck: Stuck, test: Term) -> Iterator[Stuck]:
        match test:
            case Term(MadeBy(), (v,)) if v.is_variable:
                for name, kinds in constructors(v.type).items():
                    fields = [terms.field(name, n, v, erased(x)) for n, x in enumerate(kinds)]
                    parts = {self._fresh(v.name if x.type.args else "x", x): x for x in fields}
                    value = Term(Constructor(name), tuple(parts), v.type)
                    yield _with_value(stuck, v, value, parts)
            case Term("=" | "<" | "<=", (v, n) | (n, v)) if _is_count(v, n) or _is_count(n, v):
                v, n = (v, n) if _is_count(v, n) else (n, v)
                less = self._fresh(v.name, v)
                yield _with_value(stuck, v, number(0), {})
                yield _with_value(stuck, v, plus(less, 1), {less: plus(v, -1)})
            case _:
                for each in (test, terms.negation(test)):
                    yield stuck._replace(given=(each, *stuck.given))

    def leaves(self, rough: Stuck, depth: int = 0, opening: Sequence[Term] = ()) -> Iterator[Stuck]:
        """Split a case as far as it goes. The calls `opening` are to be unfolded first."""
        if tests := [x for x in map(self._simplify.first_test, opening) if x and x.args]:
            others = [x for x in opening if self._simplify.first_test(x) != tests[0]]
            for each in (tests[0], terms.negation(tests[0])):
                yield from self.leaves(rough._replace(given=(each, *rough.given)), depth, others)
            return
        if (stuck := self._tidy(rough)) is None:
            return
        test = _open_test(stuck)
        if test is None or self._splits <= 0 or depth > _DEEPEST:
            yield from (stuck._replace(goal=each) for each in terms.conjuncts(stuck.goal))
            return
        self._splits -= 1
        for branch in self._branches(stuck, test):
            yield from self.leaves(branch, depth + 1)


class _NotingSplitter(_Splitter):
    """Also notes the calls that the simplifier meets, in the case's own variables."""

    def __init__(self, simplify: Simplifier) -> None:
        super().__init__(simplify)
        self.met: dict[Term, bool] = {}
        self._symbols = 0

    def simplified(self, claim: Term, given: list[Term], origins: Values) -> Term:
        found = super().simplified(claim, given, origins)
        for call, is_rewritten in self._simplify.met.items():
            if call.op == _WATCHED:
                continue
            call = terms.substitute(call, origins) if origins else call
            self._symbols += 0 if call in self.met else terms.size(call)
            if self._symbols > MOST_SYMBOLS:
                raise TooManyCalls
            self.met[call] = is_rewritten or self.met.get(call, False)
        return found


def _is_count(variable: Term, bound: Term) -> bool:
    """Whether a few splits into `0` and `1 + n` would decide a comparison."""
    return variable.natural and bound.value is not None and 0 <= bound.value < 4


def branches(stuck: Stuck) -> list[Stuck]:
    """Split a case at the first choice that is in its goal as it stands, and rewrite nothing."""
    choices = (x for x in terms.parts_in(stuck.goal) if x.op == "ite")
    if not (first := next((x for x in choices if not is_a_slice(x)), None)):
        return [stuck]
    found = []
    for test, value in zip(
        (first.args[0], terms.negation(first.args[0])), first.args[1:], strict=True
    ):
        known = dict.fromkeys([test, *terms.conjuncts(test)], TRUE) | {terms.negation(test): FALSE}
        parts = (terms.substitute(stuck.goal, {first: value}), *stuck.given)
        goal, *given = (terms.rebuilt(terms.substitute(x, known), settled) for x in parts)
        given = terms.conjuncts(terms.conjunction([test, *given]))
        found.append(Stuck(tuple(given), tidied(goal), stuck.origins))
    return found


def stuck_parts(case: Case, simplify: Simplifier) -> list[Stuck]:
    return list(_Splitter(simplify).leaves(case.whole, opening=case.opening))


def met_by_cases(case: Case, simplify: Simplifier) -> dict[Term, bool]:
    """Return the calls that rewriting meets in some part of a case, and which it rewrites."""
    whole, splitter = case.whole, _NotingSplitter(simplify)
    goal, *given = (terms.substitute(x, whole.origins) for x in (whole.goal, *whole.given))
    # What an outline has left out is rewritten too, but nothing is split for its sake.
    rest = (x for x in (case.goal, *case.given) if x not in (goal, *given) and terms.is_ground(x))
    watched = Term(_WATCHED, tuple(rest), terms.BOOL)
    for leaf in splitter.leaves(Stuck((*given, watched), goal), opening=case.opening):
        for each, on_the_way in _by_hypotheses(leaf):
            for claim in (*on_the_way, each.goal):
                splitter.simplified(claim, list(each.given), each.origins)
    return splitter.met


def _replaced(goal: Term, old: Term, new: Term) -> Term:
    """Put one term for another. A variable is put in, unless the other term has calls on it."""
    if old.args:
        return terms.substitute(goal, {old: new})
    calls = {x: x for x in terms.subterms(new) if old in x.args and terms.is_function(x)}
    return terms.substitute(goal, calls | {old: new} if calls else {new: old} if new.args else {})


def _by_hypotheses(stuck: Stuck) -> Iterator[tuple[Stuck, list[Term]]]:
    """Yield what `with_hypotheses_used` does, with the goal as it was bracketed for each use."""
    for direction in (1, -1):
        goal, kept, on_the_way = stuck.goal, list(stuck.plain), []
        # One equation may bring in what an earlier one replaces.
        for each in (x for x in 2 * stuck.plain if x.op == "=" and x in kept):
            old, new = each.args[::direction]
            bracketed = goal if old in terms.subterms(goal) else regrouped(goal, old)
            if (changed := _replaced(bracketed, old, new)) != bracketed:
                goal = changed
                kept.remove(each)
                on_the_way.append(bracketed)
        if goal != stuck.goal:
            yield Stuck(tuple(kept), goal, stuck.origins), on_the_way


def with_hypotheses_used(stuck: Stuck, simplify: Simplifier) -> list[Stuck]:
    """Return the goal with one side of each assumed equation put for the other, either way."""
    return [x._replace(goal=simplify(x.goal, x.given)) for x, _ in _by_hypotheses(stuck)]
