"""Guess the invariants of a loop: claims about its state that hold on every run that was tried.

They are bounds, equations, parts of the goal with the counter in place of the end, and claims
about every index in a range.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import islice, permutations, product
from typing import Any, NamedTuple

from laws._engine.conjectures.relations import equation, relations, total
from laws._engine.logic import terms
from laws._engine.logic.definitions import Definition
from laws._engine.logic.symbols import CONS, TUPLE, Finishes, Op
from laws._engine.logic.terms import (
    BOOL,
    INT,
    TRUE,
    ZERO,
    Term,
    arithmetic,
    conjunction,
    equals,
    length,
    negation,
    parts_in,
)
from laws._engine.reader import prelude

from ..cases import Change
from ..loops.normal_form import ITSELF, defined, only_element
from ..loops.state_machines import Machine
from ..simplification.normal_forms import atoms, linear
from ..theory.operations import (
    INTS,
    drop,
    functions_in,
    is_nth,
    needed_by,
    nth,
    plus,
    symbol,
    take,
    unwrapped,
    within,
)
from .samples import NO_VALUE, Samples

# Every guess that is left goes into each query, and slows it down. For the same reason, each list
# below whose members are combined with each other is cut to its first few.
_LARGEST, _MOST_TERMS, _MOST_RANGED = 60, 250, 6
_LONGEST_RANGE = 99  # A number past this is a sum or a product, and no index into a sample.
_J = terms.variable("j", INT, "in a range")
_COMPARISONS = ("<", "<=", "=")

Spans = dict[tuple[Term, ...], list[range]]  # For each two ends, this has the range in each sample.


class Guess(NamedTuple):
    claim: Term
    shown: Term
    rank: int = 0  # The solver is first tried without those of a higher rank.
    definitions: Sequence[Definition] = ()


def plainer(term: Term) -> Term:
    """Write an item of `enumerate` or `zip` as a pair, and an index as one that is not negative."""
    if is_nth(term) and (whole := term.args[0]).args:
        i = term.args[1]
        if whole.op == symbol(prelude.numbered):
            position = i if whole.args[0] == ZERO else arithmetic("+", whole.args[0], i)
            return Term(TUPLE, (position, nth(whole.args[1], i)), term.type)
        if whole.op == symbol(prelude.pairs):
            return Term(TUPLE, tuple(nth(each, i) for each in whole.args), term.type)
    return terms.taken_apart(unwrapped(term))


def _everywhere(low: Term, high: Term, claim: Term, rank: int) -> Guess:
    """Guess that a claim about `j` holds throughout a range, as `all` would be read."""
    start, n = (terms.variable(name, INT, f"{name} of a range") for name in ("start", "n"))
    call, before = Term(ITSELF, (start, n), BOOL), plus(n, -1)
    turn = conjunction([call.over([start, before]), terms.substitute(claim, {_J: before})])
    body = terms.choice(arithmetic("<", start, n), turn, TRUE)
    call, definition = defined("all", call, body)
    whole = terms.substitute(call, {start: low, n: high})
    shown = terms.forall([_J], terms.implies(within(low, _J, high), claim))
    return Guess(whole, shown, rank, [*needed_by(claim), definition])


def _sizes(among: Iterable[Term]) -> list[Term]:
    found = (length(x) if x.type.name == "tuple" else x for x in among if not x.is_constructed)
    return [x for x in dict.fromkeys(found) if x.type == INT]


def _mentions(term: Term, variables: Iterable[Term]) -> bool:
    return not terms.variables_of(term).keys().isdisjoint(variables)


class Guesser:
    def __init__(
        self, machine: Machine, samples: Samples, aims: Sequence[Term], barred: set[Op]
    ) -> None:
        """`aims` are the goals, with the state for what the loop gives.

        Those parts of them are left out that mention a `barred` function.
        """
        self._machine, self._samples, self._state = machine, samples, machine.state
        # With a counter alone, a claim says nothing of what the loop computes.
        self._computed = machine.state[1:] if machine.source else machine.state
        self._aims = [
            x
            for x in parts_in(*(terms.rebuilt(each, plainer) for each in aims))
            if (x.args or x.is_variable)
            and terms.size(x) <= _LARGEST
            and x.op not in ("variables", "forall")
            and set(samples.variables).issuperset(terms.variables_of(x))
            and barred.isdisjoint(functions_in(x))
            and not any(isinstance(part.op, Finishes) for part in terms.subterms(x))
        ]
        self._turning = terms.rebuilt(machine.turning, plainer)
        self._body = parts_in(*(terms.rebuilt(each, plainer) for each in machine.parts))
        updated = symbol(prelude.updated)
        self._writes = [x for x in self._body if x.op == updated]
        indices = [x.args[1] for x in self._body if is_nth(x) or x.op == updated]
        steering = parts_in(*indices, self._turning)
        self._counters = [v for v in self._state if v.type == INT and v in steering][:3]
        self._indices = list(dict.fromkeys([*self._counters, *filter(self._varies, indices)]))[:5]
        known = dict.fromkeys((*machine.first, *machine.source, *self._body, *self._aims))
        fixed = (x for x in known if x.value is None and not self._varies(x))
        self._fixed = list(filter(self._is_total, fixed))
        self._so_far = self._parts_so_far()
        self._solved: Change = {}  # This gives some variables in terms of the others.

    def _varies(self, term: Term) -> bool:
        return _mentions(term, self._state)

    def _is_computed(self, term: Term) -> bool:
        return _mentions(term, self._computed) and term not in self._so_far

    def _is_total(self, term: Term) -> bool:
        return not any(each is NO_VALUE for each in self._samples.column(term))

    def _holds(self, claim: Term) -> bool:
        return all(each is True for each in self._samples.column(claim))

    def guesses(self) -> list[Guess]:
        pool = list(dict.fromkeys([*self._state, *self._about_the_state(), *self._so_far]))
        found = [*self._sums(pool), *self._bounds(), *self._alike(pool, self._samples)]
        if self._machine.source:  # The greatest of no elements, for one, has no value.
            started = arithmetic("<", self._machine.first[0], self._state[0])
            later = self._alike(pool, self._samples.where(started))
            found += (terms.implies(started, x) for x in later if not self._holds(x))
        spans, ranged = self._spans(), dict[Term, Guess]()
        sources = self._from_the_goal(), self._from_the_body(), self._of_two_values()
        for rank, claims in enumerate(sources, start=1):
            made = (x for claim in dict.fromkeys(claims) for x in self._ranged(claim, spans, rank))
            ranged |= islice(((x.claim, x) for x in made if x.claim not in ranged), _MOST_RANGED)
        return [*(Guess(x, x) for x in dict.fromkeys(found)), *ranged.values()]

    # Terms

    def _wanted(self) -> list[Term]:
        calls = (x for x in self._aims if terms.is_function(x) and x.op != "length")
        return [*calls, *(x for x in self._aims if x.type == BOOL or x.is_variable)]

    def _about_the_state(self) -> Iterator[Term]:
        """Yield parts of the goal as they are now, and as they were at the start."""
        pairs = list(zip(self._machine.first, self._state, strict=True))
        current = {old: v for old, v in pairs if terms.variables_of(old)}
        changes = [{}, current, *({old: v} for old, v in current.items()), {v: x for x, v in pairs}]
        # Two ends that meet are equal at last, so the goal may speak of either.
        changes += ({a: b} for a, b in permutations(self._counters, 2))
        return (terms.substitute(x, change) for change in changes for x in self._wanted())

    def _parts_so_far(self) -> dict[Term, Term]:
        """Return parts of the goal that go only as far as some index, each with that index."""
        read = [*self._body, *self._machine.first, *parts_in(*self._machine.source)]
        lists = [x for x in self._fixed if x.type.name == "tuple" and terms.variables_of(x)]
        lists = [x for x in lists if x in read or (x in self._aims and not x.is_variable)]
        lists.sort(key=terms.size, reverse=True)
        parts = set(parts_in(*read))
        numbers = [v for v in self._fixed if v.is_variable and v.type == INT and v in parts]
        changes: list[tuple[Change, Term]] = []
        for part, more, position in product((take, drop), (0, 1), self._indices):
            changes += [({xs: part(plus(position, more), xs)}, position) for xs in lists]
        for more, position, n in product((0, -1, 1), self._indices, numbers):
            changes.append(({n: plus(position, more)}, position))
        for position, n in product(self._counters, numbers):  # It may count down the turns to come.
            if self._machine.first[self._state.index(position)] == n:
                changes.append(({n: arithmetic("-", n, position)}, position))
        made = (
            (new, position)
            for change, position in changes
            for old in self._wanted()
            if (new := terms.substitute(old, change)) != old
            and new.args
            and (old.type == BOOL or not self._varies(old))
        )
        return dict(islice(made, _MOST_TERMS))

    # Claims about the state

    def _bounds(self) -> Iterator[Term]:
        own, ends = _sizes(self._state), (*self._machine.source, *self._machine.first)
        others = _sizes(x for x in self._fixed if x.is_variable or x in ends or x.op == "length")
        for a, b in permutations([*own, ZERO, *others[:6]], 2):
            if (a in own or b in own) and not (a == ZERO and b.op == "length"):
                tries = (arithmetic("<=", a, plus(b, more)) for more in (-1, 0, 1))
                yield from islice(filter(self._holds, tries), 2)

    def _sums(self, pool: Sequence[Term]) -> Iterator[Term]:
        """Yield equations that give a number of the state by those that come before it here."""
        numbers = [
            *_sizes(x for x in self._fixed if x.is_variable or x.op == "length"),
            *(x for x in pool if x.type == INT and not self._varies(x)),
            *self._counters,
            *(x for x in self._so_far if x.type == INT),
            *_sizes(self._state),
            *(x for x in pool if x.type == INT),
        ]
        columns = {x: self._samples.column(x) for x in numbers if self._is_total(x)}
        for relation in relations(columns):
            (first, factor), *others = relation.items()
            if self._is_computed(first):
                yield equation(relation)
                if factor == 1:
                    self._solved[first] = total({x: -n for x, n in others})
        unsolved = [v for v in self._computed if v.type == INT and v not in self._solved]
        if any(v not in self._counters for v in unsolved) or any(x.op == "*" for x in self._body):
            fewer = sorted((x for x in columns if x not in self._solved), key=terms.size)[:12]
            found = relations({x: each for x, each in columns.items() if x in fewer}, products=True)
            curved = (equation(x) for x in found if next(iter(x)) not in columns)
            several = (x for x in curved if len(terms.variables_of(x)) > 1)
            yield from islice((x for x in several if _mentions(x, unsolved)), 3)

    def _alike(self, pool: Sequence[Term], samples: Samples) -> Iterator[Term]:
        """Yield the claims that are always true or always false, and equations between the rest."""
        groups: dict[tuple[Any, ...], list[Term]] = {}
        for term in pool if samples.rows else ():
            column = samples.column(term)
            if term.type == BOOL and set(column) in ({True}, {False}):
                compares_lists = term.op == "=" and term.args[0].type != INT
                if self._varies(term) and (column[0] or not compares_lists):
                    yield term if column[0] else negation(term)
            elif term.type.name not in ("function", "Stream") and NO_VALUE not in column:
                groups.setdefault((term.type, column), []).append(term)
        for group in groups.values():
            own = [x for x in group if self._is_computed(x) and x.op not in terms.LOGIC]
            others = [x for x in group if not self._is_computed(x)]
            yield from (equals(*pair) for pair in product(own[:2], others[:2]))

    # Claims about every index

    def _from_the_goal(self) -> Iterator[Term]:
        for claim in (x for x in self._aims if x.op in _COMPARISONS and self._is_computed(x)):
            for index in (x.args[1] for x in terms.subterms(claim) if is_nth(x)):
                if index.is_variable and index not in self._state:
                    yield terms.substitute(claim, {index: _J})
        for xs in (v for v in self._state if v.type.name == "tuple"):
            alike = (x for x in self._fixed if x.type == xs.type and not x.is_constructed)
            yield from (equals(nth(xs, _J), nth(each, _J)) for each in alike)
            for value, position in self._so_far.items():
                if value.type == xs.type.args[0] and position in self._counters:
                    yield equals(nth(xs, _J), terms.substitute(value, {position: _J}))

    def _from_the_body(self) -> Iterator[Term]:
        claims, lists = [], [v for v in self._state if v.type.name == "tuple"]
        for xs, write in product(lists, self._writes):
            _, index, value = write.args
            earlier = terms.substitute(value, {xs: self._machine.first[self._state.index(xs)]})
            claims += [equals(nth(xs, index), x) for x in (value, earlier) if xs.type == write.type]
        for xs, more in (x.args for x in self._body if x.op == "append" and x.args[0] in lists):
            item = more.args[0] if more.op == CONS else only_element(more)
            claims += [equals(nth(xs, length(xs)), item)] if item else []
        tests = [self._turning, *(x.args[0] for x in self._body if x.op == "ite")]
        for atom in (x for each in tests for x in atoms(each) if x.args):
            claims += [atom, negation(atom), *([atom._replace(op="<=")] if atom.op == "<" else [])]
        for claim, position in product(claims, self._indices):
            solved = terms.substitute(
                claim, {v: x for v, x in self._solved.items() if v != position}
            )
            for each in (terms.substitute(x, {position: _J}) for x in (solved, claim)):
                first = next(filter(is_nth, terms.subterms(each)), None)
                # With two ends that move, what counts down says no more than what counts up.
                slope = linear(first.args[1])[_J] if first else 1
                if slope > 0 or (slope < 0 and not self._counters[1:]):
                    yield each

    def _of_two_values(self) -> Iterator[Term]:
        """Yield that a list holds only bits, or only signs, or the like."""
        for xs in (v for v in self._state if v.type == INTS):
            values = sorted({x for each in self._samples.column(xs) for x in each})
            if len(values) == 2:
                yield terms.disjunction(equals(nth(xs, _J), terms.number(x)) for x in values)

    def _spans(self) -> Spans:
        """Return the ranges that the state marks out, the longest first."""
        machine, column = self._machine, self._samples.column
        ends = [ZERO, *(x for x in machine.first if x.type == INT), *machine.source[1:]]
        ends += _sizes(x for x in (*self._state, *self._fixed) if x.type.name == "tuple")
        ends += [plus(x, more) for x in self._indices for more in (0, 1)]
        ends = [*{column(x): x for x in ends[::-1] if self._is_total(x)}.values()]
        spans = {pair: [*map(range, *map(column, pair))] for pair in permutations(ends, 2)}
        sizes = {
            pair: sum(map(len, each))
            for pair, each in spans.items()
            if all(0 <= x.start < x.stop < _LONGEST_RANGE for x in each if x)
        }
        return {x: spans[x] for x in sorted(sizes, key=lambda x: -sizes[x]) if sizes[x] > 1}

    def _ranged(self, claim: Term, spans: Spans, rank: int) -> Iterator[Guess]:
        """Yield a claim about `j` for the longest ranges in which it holds."""
        if not _says_much(claim):
            return
        value, rows = self._samples.function(claim, _J), self._samples.rows
        holds = cache(lambda n, j: value(*rows[n], j) is True)
        chosen: list[list[range]] = []
        for (low, high), span in spans.items():
            shorter = any(all(map(_is_inside, span, each)) for each in chosen)
            if not shorter and all(holds(n, j) for n, each in enumerate(span) for j in each):
                chosen.append(span)
                if self._varies((guess := _everywhere(low, high, claim, rank)).shown):
                    yield guess


def _is_inside(one: range, other: range) -> bool:
    return not one or (other.start <= one.start and one.stop <= other.stop)


def _says_much(claim: Term) -> bool:
    """Whether a claim is about `j`, and more than a bound on it."""
    atom = claim.args[0] if claim.op == "not" else claim
    if atom.op not in _COMPARISONS or atom.args[0].type != INT:
        return _mentions(claim, [_J])
    parts = linear(arithmetic("-", *atom.args))
    return any(n and x != _J and _mentions(x, [_J]) for x, n in parts.items())
