"""Find the functions at which one definition is another."""

from collections.abc import Callable, Sequence
from itertools import count
from typing import NamedTuple

from laws._engine.logic import terms
from laws._engine.logic.definitions import Definition, closure, define
from laws._engine.logic.matching import instantiated, types_between
from laws._engine.logic.symbols import NIL, Function, Op
from laws._engine.logic.terms import ONE, ZERO, Term, Type
from laws._engine.reader.formulas import Run

from ..theory.termination import Recursion, moving_parameters

# Writes a call as one of the given function, if it is known to be one.
View = Callable[[Term, Op], Term | None]
_NUMBERS = count()


class Frame(NamedTuple):
    """A call that has a variable for each argument that changes as it recurs."""

    call: Term
    moving: tuple[Term, ...]
    body: Term
    recursion: Recursion


def frame_of(call: Term, original: Definition, recursion: Recursion, level: object) -> Frame:
    """Two frames of one `level` have the same variables, if those have the same types."""
    indices = moving_parameters(original)
    moving = {
        n: terms.variable("p", call.args[n].type, f"moving {level} {k}")
        for k, n in enumerate(indices)
    }
    call = call.over(moving.get(n, x) for n, x in enumerate(call.args))
    values = dict(zip(original.call.args, call.args, strict=True))
    body = instantiated(original.body, values, types_between(values))
    return Frame(call, tuple(moving.values()), body, recursion)


def on_variables(call: Term, mark: str) -> Term:
    return call.over(terms.variable("c", x.type, f"{mark} {n}") for n, x in enumerate(call.args))


class Accumulating(NamedTuple):
    definition: Definition
    call: Term  # The call is on a frame's own variables, and one more for the result so far.
    value: Term  # This is what that call gives, in terms of the frame's call.
    at_first: Term  # This call gives just what the frame's does.


_JOINS: dict[Op, str] = {NIL: "append", ZERO.op: "+", ONE.op: "*", "true": "and", "false": "or"}


def with_accumulator(frame: Frame) -> Accumulating | None:
    """Write `f (x : xs) = g x + f xs` as `f (x : xs) so_far = f xs (so_far + g x)`."""
    inner = {x for x in terms.subterms(frame.body) if x.op == frame.call.op}
    if not (frame.body.op == "ite" and len(inner) == len(frame.moving) == 1):
        return None
    (test, turn, unit), [again] = frame.body.args, inner
    if not (join := _JOINS.get(unit.op)):
        return None
    so_far = terms.variable("p", unit.type, "moving accumulating 1")
    added = Term(join, (so_far, terms.substitute(turn, {again: unit})), unit.type)
    call = Term(Function("accumulating"), (*frame.moving, so_far), unit.type)
    onward = again.args[frame.call.args.index(frame.moving[0])]
    body = terms.choice(test, call.over([onward, added]), so_far)
    definition, captured = define(Run({}), frame.recursion.definition.name, call, body)
    call = definition.call.over([*call.args, *captured])
    value = Term(join, (so_far, frame.call), unit.type)
    return Accumulating(definition, call, value, terms.substitute(call, {so_far: unit}))


class Matcher:
    """Matches a pattern whose variables may stand for functions."""

    def __init__(self, view: View, bound: Sequence[Term] = ()) -> None:
        """No value but that of a variable in `values` may mention the `bound` variables."""
        self.values: dict[Term, Term] = {}
        self.types: dict[Type, Type] = {}
        self.lambdas: list[Definition] = []  # The values mention these lambdas.
        self._view, self._bound = view, bound
        self._applications: list[tuple[Term, Term]] = []
        self._fixed: list[Term] = []  # These are the arguments that a recursive call passes on.
        self._selves: dict[Op, Callable[[Term], Term]] = {}

    def _is_free(self, term: Term) -> bool:
        return terms.variables_of(term).keys().isdisjoint(self._bound)

    def fits(self, pattern: Term, term: Term) -> bool:
        if not terms.match_type(pattern.type, term.type, self.types):
            return False
        if pattern.is_variable:
            is_allowed = pattern in self.values or self._is_free(term)
            return is_allowed and self.values.setdefault(pattern, term) == term
        if (pattern.op == "apply" and pattern.args[0].is_variable) or pattern.op in self._selves:
            self._applications += [(pattern, term)] if pattern.op == "apply" else []
            return pattern.op == "apply" or self._same_turn(pattern, term)
        if pattern.op != term.op and isinstance(pattern.op, Function):
            term = self._view(term, pattern.op) or term
        return pattern.op == term.op and self._parts_fit(pattern, term)

    def _same_turn(self, pattern: Term, term: Term) -> bool:
        """Match a recursive call. Only the arguments that change count."""
        wanted = self._selves[pattern.op](pattern)
        pairs = zip(wanted.args, term.args, strict=False)
        return wanted.op == term.op and all(
            self.fits(x, y) for x, y in pairs if x in pattern.args and x not in self._fixed
        )

    def _parts_fit(self, pattern: Term, term: Term) -> bool:
        ours, theirs = pattern.args, term.args
        if pattern.op == "ite" and ours[1].op != theirs[1].op and ours[1].op == theirs[2].op:
            theirs = (terms.negation(theirs[0]), theirs[2], theirs[1])  # The test began with `not`.
        if pattern.op in ("and", "or") and (more := len(theirs) - len(ours)) > 0:
            # The test itself was joined in the same way.
            theirs = (term.over(theirs[: more + 1]), *theirs[more + 1 :])
        return len(ours) == len(theirs) and all(map(self.fits, ours, theirs))

    def frames_fit(self, general: Frame, special: Frame) -> bool:
        """Find a value for each fixed argument of `general`, at which it has the other's body."""
        if len(general.moving) != len(special.moving):
            return False
        pairs = list(zip(general.moving, special.moving, strict=True))
        if not all(terms.match_type(x.type, y.type, self.types) for x, y in pairs):
            return False
        self.values |= dict(pairs)
        self._fixed = [
            x
            for x in (*general.call.args, *special.call.args)
            if x not in (*general.moving, *special.moving)
        ]

        def as_special(call: Term) -> Term:
            new = (
                x
                for x, old in zip(call.args, general.call.args, strict=True)
                if old in general.moving
            )
            moved = dict(zip(special.moving, new, strict=True))
            return special.call.over(moved.get(x, x) for x in special.call.args)

        self._selves[general.call.op] = as_special
        if not self.fits(general.body, special.body):
            return False
        for application in self._applications:
            self._solve(*application)
        return all(x in self.values for x in general.call.args)

    def _in_its_terms(self, pattern: Term) -> Term:
        if pattern.op in self._selves:
            return self._selves[pattern.op](pattern.over(map(self._in_its_terms, pattern.args)))
        if pattern.is_variable:
            return self.values.get(pattern, pattern)
        kind = terms.specialise(pattern.type, self.types)
        return Term(pattern.op, tuple(map(self._in_its_terms, pattern.args)), kind)

    def _solve(self, pattern: Term, term: Term) -> None:
        """Take `f` for the function that gives `term`, if `pattern` is `f` of known arguments."""
        function, *arguments = pattern.args
        given = [*map(self._in_its_terms, arguments)]
        own = [terms.variable("x", x.type, f"abstracted {next(_NUMBERS)}") for x in given]
        body = terms.substitute(term, dict(zip(given, own, strict=True)))
        kind = terms.function_of([x.type for x in own], term.type)
        if function in self.values or not self._is_free(body):
            return
        if terms.match_type(function.type, kind, self.types):
            if (
                body.op == "apply"
                and list(body.args[1:]) == own
                and not set(own) & set(terms.variables_of(body.args[0]))
            ):
                self.values[function] = body.args[0]
            else:
                meaning, self.values[function] = closure(Run({}), own, body)
                self.lambdas.append(meaning)
