"""The measures that laws state, to show that a recursion or a loop ends."""

from collections.abc import Sequence

from laws._engine.kernel.certificate import Measure
from laws._engine.kernel.formulas import recursive_calls, smaller
from laws._engine.language.errors import MalformedLaw
from laws._engine.language.law import Law
from laws._engine.logic import terms
from laws._engine.logic.definitions import Definition
from laws._engine.logic.symbols import TUPLE
from laws._engine.logic.terms import Term
from laws._engine.reader.formulas import formula_of
from laws._engine.reader.hints import location_of_hint, names_taken_by, read_hint

from ..guessing.samples import Sampler, Samples, random_rows, shown_row
from ..search import WrongHint
from .definitions import Theory


def _is_of(definition: Definition, function: object) -> bool:
    name = definition.owner
    return name == getattr(function, "__name__", None)


def _where_it_fails(definition: Definition, measure: Measure, theory: Theory) -> str | None:
    """Return the smallest arguments that were tried, at which the measure does not fall."""
    own, failures = definition.call.args, list[Term]()
    for call, condition in recursive_calls(definition):
        new = tuple(terms.substitute(x, dict(zip(own, call.args, strict=True))) for x in measure)
        failures.append(terms.conjunction([condition, terms.negation(smaller(new, measure))]))
    samples = Samples(Sampler(theory), own, [*random_rows(own, natural=True)])
    return shown_row(samples.where(terms.disjunction(failures)), own)


class StatedMeasures:
    def __init__(self, laws: Sequence[Law]) -> None:
        self._hints = [(law, *each) for law in laws for each in law.measures]

    def at(self, definition: Definition) -> dict[object, tuple[Measure, Sequence[Definition]]]:
        """Return the measures that fit a function, each with the functions that it calls."""
        found: dict[object, tuple[Measure, Sequence[Definition]]] = {}
        for law, function, hint in self._hints:
            # Like functions are one symbol, so the hint may know this one by another name.
            twins = (x for x in formula_of(law).definitions if x.symbol.op == definition.symbol.op)
            for twin in (x for x in twins if _is_of(x, function)):
                names = {
                    x.name: y for x, y in zip(twin.call.args, definition.call.args, strict=True)
                }
                if names.keys() >= set(names_taken_by(hint)):
                    value, called = read_hint(law, "the measure", hint, names)
                    found[hint] = value.args if value.op == TUPLE else (value,), called
        return found

    def check(self, law: Law, theory: Theory) -> None:
        """Raise if one of a law's own measures has shown nothing to end."""
        for function, hint in law.measures:
            what = f"the measure for {function.__name__} at {location_of_hint(hint)}"
            own = [x for x in formula_of(law).definitions if _is_of(x, function)]
            if not own:
                raise MalformedLaw(f"{what} is for no recursion or loop that the law runs")
            if not any(hint in self.at(x) for x in own):
                known = ", ".join(dict.fromkeys(v.name for x in own for v in x.call.args))
                raise MalformedLaw(f"{what} can have only these names: {known}")
            tried = theory.tried.get(hint, [])
            if tried and not any(falls for *_, falls in tried):
                failing = _where_it_fails(*tried[0][:2], theory)
                how = (
                    f"is negative or does not fall at {failing}"
                    if failing
                    else "is not shown to fall"
                )
                raise WrongHint(f"{what} {how}")
