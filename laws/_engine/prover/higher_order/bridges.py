"""Prove that two readings of one function agree, where the functions that it is given do."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import islice

from laws._engine.kernel.certificate import Hypothesis
from laws._engine.kernel.formulas import recursive_calls
from laws._engine.logic import terms
from laws._engine.logic.definitions import Definition
from laws._engine.logic.matching import instantiated
from laws._engine.logic.symbols import Function, Op
from laws._engine.logic.terms import TRUE, Term
from laws._engine.reader.formulas import Goal

from ..cases import for_all_values, in_one_case
from ..instantiation.triggers import parts_of
from ..search import Purpose, Search, Task
from ..theory.definitions import Admitted
from .frames import Frame, Matcher, frame_of, on_variables, with_accumulator

_ROUNDS, _MOST_FORMS = 3, 24  # A step uses its reason a few times, in a few places.
_DEEPEST = 3  # Lambdas may be nested so deep.


def _calls_in(*parts: Term) -> list[Term]:
    return [x for x in terms.parts_in(*parts) if isinstance(x.op, Function)]


def _functions_given_to(call: Term) -> list[Term]:
    return [x for x in call.args if x.type.name == "function"]


class Bridges:
    """Offers a search the equations that it needs to use some lemmas at a goal's own functions."""

    def __init__(
        self,
        search: Search,
        lemmas: Iterable[Goal],
        definitions: Iterable[Definition],
        folded: Collection[Op] = (),
    ) -> None:
        """The `folded` functions are unfolded only where they are themselves compared."""
        self._search, self._theory, self._folded = search, search.theory, set(folded)
        self._accumulating: dict[object, tuple[Term, Term] | None] = {}
        claims = (x.conclusion for each in lemmas for x in parts_of(each))
        self._claims = [x for x in claims if _calls_in(x)]
        self._names: dict[Op, set[str]] = {}  # Like functions are one symbol.
        for each in definitions:
            self._names.setdefault(each.symbol.op, set()).add(each.name)
        self._views: dict[object, tuple[Term, Term] | None] = {}
        self._tried: dict[frozenset[Term], bool] = {}

    def _admitted(self, call: Term) -> Admitted | None:
        op, kind = terms.signature(call)
        found = (
            x
            for key, x in self._theory.admitted.items()
            if key[0] == op and terms.match_type(key[1], kind, {})
        )
        return next((x for x in found if x.recursion), None)

    def _frame(self, call: Term, level: object) -> Frame | None:
        found = self._admitted(call)
        recursion = found.recursion if found else None
        return frame_of(call, found.original, recursion, level) if found and recursion else None

    def _are_one_function(self, one: Op, other: Op) -> bool:
        return not self._names.get(one, set()).isdisjoint(self._names.get(other, ()))

    # A call as one of a lemma's own functions

    def viewed(self, call: Term, op: Op) -> Term | None:
        """Return a call of `op` that is proved equal to this call, if one is found."""
        if call.op == op or not self._are_one_function(call.op, op):
            return None
        if (key := (terms.signature(call), op)) not in self._views:
            self._views[key] = None
            self._views[key] = self._view(call, op)
        if not (found := self._views[key]):
            other = self._as_written(call)
            return other and self.viewed(other, op)
        special, general = found
        return terms.substitute(general, dict(zip(special.args, call.args, strict=True)))

    def _view(self, call: Term, op: Op) -> tuple[Term, Term] | None:
        level = f"view {len(self._views)}"
        special = self._frame(on_variables(call, level), level)
        for admitted in [x for (each, _), x in self._theory.admitted.items() if each == op]:
            general = self._frame(on_variables(admitted.original.call, "general"), "general")
            if not (special and general):
                continue
            if (matcher := Matcher(self.viewed, special.moving)).frames_fit(general, special):
                self._search.library.define(matcher.lambdas)
                made = self._frame(instantiated(general.call, matcher.values, matcher.types), level)
                if made and self._agree(special, made, TRUE, _DEEPEST):
                    return special.call, made.call
        return None

    def _as_written(self, call: Term) -> Term | None:
        """Return an equal call of a loop that carries its result along, as the user's does.

        The reader takes a running sum or the like out of a loop, unless a variable hides the `+`.
        """
        if not any("." in name for name in self._names.get(call.op, ())):
            return None
        if (key := terms.signature(call)) not in self._accumulating:
            self._accumulating[key] = None
            frame = self._frame(on_variables(call, "accumulating"), "accumulating")
            if frame and (made := with_accumulator(frame)):
                self._search.library.define([made.definition])
                self._names[made.call.op] = self._names[call.op]
                own = self._frame(made.call, "accumulating")
                if own and self._proved(
                    for_all_values(TRUE, terms.equals(own.call, made.value)), own, {call.op}
                ):
                    self._accumulating[key] = frame.call, made.at_first
        found = self._accumulating[key]
        return found and terms.substitute(
            found[1], dict(zip(found[0].args, call.args, strict=True))
        )

    def _forms(self, claims: Sequence[Term]) -> Iterator[Term]:
        """Yield the claims, and what using the lemmas a few times makes of them."""
        seen = latest = list(claims)
        yield from seen
        for _ in range(_ROUNDS):
            made = (x for each in latest for x in self._rewritten(each))
            seen += (latest := [x for x in dict.fromkeys(made) if x not in seen])
            yield from latest

    def _rewritten(self, whole: Term) -> Iterator[Term]:
        for claim in self._claims:
            sides = claim.args if claim.op == "=" else ()
            for old, new in zip(sides, sides[::-1], strict=True):
                for part in terms.parts_in(whole) if _calls_in(old) else ():
                    found = Matcher(self.viewed)
                    if (
                        found.fits(old, part)
                        and found.values.keys() >= terms.variables_of(new).keys()
                    ):
                        yield terms.substitute(
                            whole, {part: instantiated(new, found.values, found.types)}
                        )

    # Two calls of one function

    def _agree(self, one: Frame, other: Frame, premise: Term, depth: int) -> bool:
        """Prove two calls equal, by the one induction that their recursion has in common."""
        key = frozenset([one.call, other.call])
        if one.moving != other.moving or one.call.type != other.call.type or key in self._tried:
            return self._tried.get(key, False)
        self._tried[key], search = False, self._search
        domains = [x.recursion.at(x.recursion.domain, x.call) for x in (one, other)]
        premises = dict.fromkeys(terms.conjunction([*domains, x]) for x in (TRUE, premise))
        for goal in (for_all_values(x, terms.equals(one.call, other.call)) for x in premises):
            if not search.shared.sampler.passes(goal):
                continue
            self.join([one.body, other.body], premise, depth + 1, but=(one.call, other.call))
            if self._proved(goal, one, {other.call.op}):
                self._tried[key] = True
                break
        return self._tried[key]

    def _proved(self, goal: Goal, along: Frame, unfolded: set[Op]) -> bool:
        search, recursion, call = self._search, along.recursion, along.call
        inner = (recursion.at(x, call) for x, _ in recursive_calls(recursion.definition))
        changes = (
            {v: x for v, x in zip(call.args, each.args, strict=True) if v in along.moving}
            for each in inner
        )
        folded = self._folded - unfolded - {call.op}
        plan = in_one_case(
            goal, [], recursion.measure_at(call), *map(Hypothesis, changes), folded=folded
        )
        if found := search.prove(Purpose.BRIDGE, Task(goal, plan=plan)):
            search.keep(goal, found)
            search.offer(goal)
        return found is not None

    def join(
        self, claims: Sequence[Term], premise: Term, depth: int = 0, but: Sequence[Term] = ()
    ) -> None:
        """Offer the equations between the calls in some claims, and in what lemmas make of them."""
        if depth > _DEEPEST or not _calls_in(*claims):
            return
        calls = _calls_in(*islice(self._forms(claims), _MOST_FORMS))
        calls += filter(None, [self._as_written(x) for x in calls] if self._claims else ())
        own = {(x.op, *_functions_given_to(x)) for x in but}
        frames = (
            self._frame(x, depth) for x in calls if (x.op, *_functions_given_to(x)) not in own
        )
        different: list[Frame] = []
        for frame in {x.call: x for x in frames if x}.values():
            rivals = (
                x
                for x in different
                if self._are_one_function(x.call.op, frame.call.op)
                and (x.call.op, _functions_given_to(x.call))
                != (frame.call.op, _functions_given_to(frame.call))
            )
            if not any(self._agree(x, frame, premise, depth) for x in rivals):
                different.append(frame)

    def view_all(self, definitions: Iterable[Definition]) -> None:
        """Offer each of these functions as one of the lemmas', wherever a proof may call it."""
        for each in definitions:
            for op in dict.fromkeys(x.op for x in _calls_in(*self._claims)):
                self.viewed(each.symbol, op)
