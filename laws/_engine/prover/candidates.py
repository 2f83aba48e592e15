"""Guess the invariants of a loop: claims about its state that hold on every run that was tried.

They are bounds, equations, parts of the goal with the counter in place of the end, and claims
about every place in a range.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import islice, permutations, product
from typing import Any

from laws._engine.conjectures.relations import equation, relations, total
from laws._engine.logic import terms
from laws._engine.logic.definitions import define
from laws._engine.logic.symbols import CONS, Finishes, Function, Op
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
)
from laws._engine.reader import prelude
from laws._engine.reader.state import State

from .library import functions_in
from .machines import Machine
from .operations import INTS, NEEDS, drop, is_nth, needed_by, nth, plus, symbol, take, unwrapped, within
from .rewriting import linear
from .samples import NO_VALUE, Samples

_LARGEST, _MOST_TERMS, _MOST_RANGED = 60, 350, 10
_J = terms.variable("j", INT, "in a range")

Change = dict[Term, Term]


def _parts(wholes: Iterable[Term]) -> list[Term]:
    return list(dict.fromkeys(x for each in wholes for x in terms.subterms(each)))


def everywhere(low: Term, high: Term, claim: Term) -> Term:
    """Return that a claim about `j` holds throughout a range, as `all` would be read."""
    start, n = (terms.variable(name, INT, "of a range") for name in ("start", "n"))
    call, before = Term(Function("all"), (start, n), BOOL), plus(n, -1)
    turn = conjunction([call.over([start, before]), terms.substitute(claim, {_J: before})])
    body = terms.choice(arithmetic("<", start, n), turn, TRUE)
    definition, captured = define(State({}), "all", call, body)
    NEEDS.setdefault(terms.signature(definition.call), (*needed_by(claim), definition))
    return definition.call.over([low, high, *captured])


class Guesser:
    def __init__(
        self, machine: Machine, samples: Samples, aims: Sequence[Term], barred: set[Op]
    ) -> None:
        """`aims` are the goals, with the state for what the loop gives.

        No guess may mention a function that is `barred`.
        """
        self._machine, self._samples, self._state = machine, samples, machine.state
        # With a counter alone, a claim says nothing of what the loop computes.
        self._computed = machine.state[1:] if machine.source else machine.state
        known = set(samples.variables)
        self._aims = [
            x
            for x in _parts(aims)
            if (x.args or x.is_variable)
            and terms.size(x) <= _LARGEST
            and x.op != "variables"
            and terms.is_ground(x)
            and known.issuperset(terms.variables_of(x))
            and barred.isdisjoint(functions_in(x))
            and not any(isinstance(part.op, Finishes) for part in terms.subterms(x))
        ]
        self._body = [x for x in _parts(machine.parts) if terms.is_ground(x)]
        updated = symbol(prelude.updated, INTS, INT, INT)
        self._writes = [x for x in self._body if x.op == updated]
        indices = [unwrapped(x.args[1]) for x in self._body if is_nth(x) or x in self._writes]
        steering = _parts([*indices, machine.turning, *(self._state[:1] if machine.source else ())])
        counters = [v for v in self._state if v.type == INT and v in steering]
        self._places = list(dict.fromkeys([*counters[:3], *filter(self._varies, indices)]))[:5]
        fixed = [
            x
            for x in (*machine.first, *machine.source, *self._body, *self._aims)
            if not self._varies(x)
        ]
        self._fixed = [x for x in dict.fromkeys(fixed) if x.value is None and self._is_total(x)]
        self._solved: Change = {}
        self.shown: Change = {}  # how to print those that are hard to read

    def _varies(self, term: Term) -> bool:
        return not terms.variables_of(term).keys().isdisjoint(self._state)

    def _is_computed(self, term: Term) -> bool:
        return not terms.variables_of(term).keys().isdisjoint(self._computed)

    def _is_total(self, term: Term) -> bool:
        return not any(each is NO_VALUE for each in self._samples.column(term))

    def _holds(self, claim: Term) -> bool:
        return all(each is True for each in self._samples.column(claim))

    def _sizes(self, among: Iterable[Term]) -> list[Term]:
        found = (length(x) if x.type.name == "tuple" else x for x in among if not x.is_constructed)
        return [x for x in dict.fromkeys(found) if x.type == INT]

    def guesses(self) -> list[Term]:
        pool = self._pool()
        found = [*self._sums(pool), *self._bounds(), *self._alike(pool, self._samples)]
        if self._machine.source:  # the greatest of no elements, for one, has no value
            started = arithmetic("<", self._machine.first[0], self._state[0])
            later = self._alike(pool, self._samples.where(started))
            found += (terms.implies(started, x) for x in later if not self._holds(x))
        found += islice(self._ranged(), _MOST_RANGED)
        return list(dict.fromkeys(found))

    # Terms

    def _changes(self) -> Iterator[Change]:
        """Yield ways to turn a part of the goal into one about the turns so far."""
        yield {}
        pairs = zip(self._machine.first, self._state, strict=True)
        current = {old: v for old, v in pairs if terms.variables_of(old)}
        yield from (current, *({old: v} for old, v in current.items()))
        yield {v: old for old, v in zip(self._machine.first, self._state, strict=True)}
        used = [
            x for x in self._fixed if x in self._body or x in self._machine.source or x in current
        ]
        lists = [x for x in used if x.type.name == "tuple" and terms.variables_of(x)]
        lists += [v for x in lists for v in x.args if v.is_variable and v.type.name == "tuple"]
        inputs = [
            v
            for v in self._fixed
            if v.is_variable and v.type == INT and v in self._machine.constants
        ]
        for part, more, place in product((take, lambda n, xs: drop(n, xs)), (0, 1), self._places):
            cut = {xs: part(plus(place, more), xs) for xs in dict.fromkeys(lists)}
            yield from (cut, *({xs: new} for xs, new in cut.items()))
        for more, place, n in product((0, -1, 1), self._places, inputs):
            yield {n: plus(place, more)}

    def _pool(self) -> list[Term]:
        aims = [x for x in self._aims if x.type == BOOL or terms.is_function(x) or x.is_variable]
        made = (terms.substitute(x, change) for change in self._changes() for x in aims)
        return list(islice(dict.fromkeys([*self._state, *made]), _MOST_TERMS))

    # Claims

    def _bounds(self) -> Iterator[Term]:
        own = self._sizes(self._state)
        others = self._sizes(
            x
            for x in self._fixed
            if x.is_variable
            or x in (*self._machine.source, *self._machine.first)
            or x.op == "length"
        )
        for a, b in permutations([*own, ZERO, *others[:6]], 2):
            if (a in own or b in own) and not (a == ZERO and b.op == "length"):
                tries = (arithmetic("<=", a, plus(b, more)) for more in (-1, 0, 1))
                yield from islice(filter(self._holds, tries), 2)

    def _sums(self, pool: Sequence[Term]) -> Iterator[Term]:
        plain = self._sizes(x for x in self._fixed if x.is_variable or x.op == "length")
        numbers = [
            *plain,
            *(x for x in pool if x.type == INT and self._is_total(x)),
            *self._sizes(self._state),
        ]
        numbers = sorted(
            dict.fromkeys(numbers),
            key=lambda x: (self._is_computed(x), self._varies(x), x not in self._state),
        )
        columns = {x: self._samples.column(x) for x in numbers}
        for relation in relations(columns):
            (first, factor), *others = relation.items()
            if self._is_computed(first):
                yield equation(relation)
                if factor == 1:
                    self._solved[first] = total({x: -n for x, n in others})
        if any(v not in self._solved for v in self._computed if v.type == INT):
            fewer = sorted((x for x in numbers if x not in self._solved), key=terms.size)[:12]
            found = relations({x: columns[x] for x in numbers if x in fewer}, products=True)
            curved = (equation(x) for x in found if next(iter(x)) not in columns)
            yield from islice(filter(self._is_computed, curved), 3)

    def _alike(self, pool: Sequence[Term], samples: Samples) -> Iterator[Term]:
        """Yield the claims that are always true or always false, and equations between the rest."""
        groups: dict[tuple[Any, ...], list[Term]] = {}
        for term in pool if samples.rows else ():
            column = samples.column(term)
            if term.type == BOOL and set(column) in ({True}, {False}):
                if self._varies(term):
                    yield term if column[0] else negation(term)
            elif term.type.name not in ("function", "Stream") and NO_VALUE not in column:
                groups.setdefault((term.type, column), []).append(term)
        for group in groups.values():
            own = [x for x in group if self._is_computed(x)]
            others = [x for x in group if x not in own]
            yield from (equals(*pair) for pair in product(own[:2], others[:3]))

    # Claims about every place

    def _about_a_place(self) -> Iterator[Term]:
        lists = [v for v in self._state if v.type.name == "tuple"]
        for claim in (x for x in self._aims if x.type == BOOL and self._is_computed(x)):
            indices = (unwrapped(x.args[1]) for x in terms.subterms(claim) if is_nth(x))
            for v in dict.fromkeys(x for x in indices if x.is_variable and x not in self._state):
                yield terms.substitute(claim, {v: _J})
        claims = []
        for xs, write in product(lists, self._writes):
            if xs.type == write.type:
                earlier = terms.substitute(
                    write.args[2], {xs: self._machine.first[self._state.index(xs)]}
                )
                claims += [equals(nth(xs, write.args[1]), x) for x in (write.args[2], earlier)]
        for added in (x for x in self._body if x.op == "append" and x.args[0] in lists):
            xs, more = added.args
            claims += [equals(nth(xs, length(xs)), more.args[0])] if more.op == CONS else []
        tests = [x.args[0] for x in self._body if x.op == "ite" and unwrapped(x) == x]
        atoms = (x for x in _parts([self._machine.goes_on, *tests]) if x.op in ("<", "<=", "="))
        for atom in (
            x
            for x in atoms
            if x.args[1] != ZERO or x.op != "<" or any(map(is_nth, terms.subterms(x)))
        ):
            claims += [atom, negation(atom)]
            claims += [arithmetic("<=", *atom.args)] if atom.op == "<" else []
        claims += [self._machine.goes_on, *(x for x in tests if x.op not in ("<", "<=", "="))]
        for claim, place in product(claims, self._places):
            solved = terms.substitute(claim, {v: x for v, x in self._solved.items() if v != place})
            yield from (terms.substitute(x, {place: _J}) for x in (solved, claim))
        for xs, whole in product(lists, self._fixed):
            if xs.type == whole.type and not whole.is_constructed:
                yield equals(nth(xs, _J), nth(whole, _J))

    def _ranged(self) -> Iterator[Term]:
        samples, machine = self._samples, self._machine
        fixed = [ZERO, *(x for x in machine.first if x.type == INT), *machine.source[1:]]
        fixed += [
            length(x)
            for x in (*self._state, *self._fixed)
            if x.type.name == "tuple" and x.is_variable
        ]
        ends = [*fixed, *(plus(x, more) for x in self._places for more in (0, 1))]
        ends = list({samples.column(x): x for x in ends[::-1] if self._is_total(x)}.values())[::-1]
        spans = {pair: [*map(range, *map(samples.column, pair))] for pair in permutations(ends, 2)}
        sizes = {
            pair: sum(len(x) for x in each)
            for pair, each in spans.items()
            if all(
                x.stop - x.start < 99
                and (x.start >= 0 or not x)
                and abs(x.start) < 999 > abs(x.stop)
                for x in each
            )
        }
        seen = set()
        for claim in dict.fromkeys(terms.rebuilt(x, unwrapped) for x in self._about_a_place()):
            if _J not in terms.variables_of(claim) or not _says_much(claim):
                continue
            value = samples.function(claim, _J)
            holds = cache(lambda n, j, value=value: value(*samples.rows[n], j) is True)
            chosen: list[list[range]] = []
            for pair in sorted(sizes, key=sizes.__getitem__, reverse=True):
                span = spans[pair]
                if not (sizes[pair] > 4 and (self._varies(claim) or any(map(self._varies, pair)))):
                    continue
                covered = any(
                    all(set(x) <= set(y) for x, y in zip(span, each, strict=True))
                    for each in chosen
                )
                if not covered and all(holds(n, j) for n, each in enumerate(span) for j in each):
                    chosen.append(span)
                    if (made := everywhere(*pair, claim)) not in seen:
                        seen.add(made)
                        self.shown[made] = terms.forall(
                            [_J], terms.implies(within(pair[0], _J, pair[1]), claim)
                        )
                        yield made


def _says_much(claim: Term) -> bool:
    """Whether a claim about `j` is more than a bound on it."""
    atom = claim.args[0] if claim.op == "not" else claim
    if atom.op not in ("<", "<=", "=") or atom.args[0].type != INT:
        return True
    parts = linear(arithmetic("-", *atom.args))
    return any(n and x != _J and _J in terms.variables_of(x) for x, n in parts.items())
