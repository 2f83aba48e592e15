"""Let the solver compare the lists in a case index by index, and try its numbers as indices."""

from collections.abc import Iterator

from laws._engine.logic import terms
from laws._engine.logic.symbols import FIRST, REST, TUPLE
from laws._engine.logic.terms import INT, Term
from laws._engine.reader import prelude
from laws._engine.reader.formulas import formula_of

from ..cases import Case, Use, at_values, law_at
from ..simplification.normal_forms import linear
from ..theory.operations import symbol
from .built_in import equal_lists_are_as_long, first_and_rest_by_place, lists_differ_somewhere
from .library import MARKED, LemmaLibrary

# Every fact about every index is tried at each of these, so their numbers multiply.
_MOST_EQUATIONS, _MOST_MARKS, _WIDEST = 4, 6, 8


def _doubted(claim: Term, wanted: bool | None) -> Iterator[Term]:
    """Yield the equations between lists whose truth would help to give a claim this value."""
    if claim.op == "=" and claim.args[0].type.name == "tuple":
        yield from [claim] if wanted is not False else []
    if claim.op == "=" and all(each.op == TUPLE for each in claim.args):
        claim = terms.conjunction(map(terms.equals, *(each.args for each in claim.args)))
    for index, part in enumerate(claim.args):
        flipped = claim.op == "not" or (claim.op == "=>" and not index)
        kept = claim.op in ("and", "or", "=>", "forall") or (claim.op == "ite" and index)
        either = wanted is None or not (flipped or kept)
        yield from _doubted(part, None if either else wanted != flipped)


def made_pointwise(case: Case, library: LemmaLibrary) -> Case:
    library.look_for_loops()
    free, parts = terms.variables_in(case.goal, *case.given), terms.parts_in(case.goal, *case.given)
    doubted = [*_doubted(case.goal, True), *(x for y in case.given for x in _doubted(y, False))]
    denied = [x for x in _doubted(case.goal, False) if x not in doubted]
    opened = (x.args[0] for x in parts if x.op in (FIRST, REST))
    used = list[Use]()
    for law, choices, most in (
        (lists_differ_somewhere, (x.args for x in doubted), _MOST_EQUATIONS),
        (equal_lists_are_as_long, (x.args for x in denied), _MOST_EQUATIONS),
        (first_and_rest_by_place, ((xs, terms.ZERO) for xs in opened), _MOST_MARKS),
    ):
        usable = (x for x in choices if terms.variables_in(*x).keys() <= free.keys())
        for given in list(dict.fromkeys(usable))[:most] if law in library.laws else ():
            library.define(formula_of(law).definitions)
            used.append(law_at(law, *given))
    indices = [v for v in free if v.type == INT][:_MOST_MARKS]
    # A short slice or range is looked at in full.
    limiting = library.described | {symbol(prelude.take)}
    calls = (x for x in terms.subterms(case.goal) if x.op in limiting)
    widths = (linear(x)[terms.ONE] for call in calls for x in call.args[:2] if x.type == INT)
    indices += map(terms.number, range(max((x for x in widths if x <= _WIDEST), default=0)))
    used += [(MARKED, {MARKED.variables[0]: each}) for each in indices]
    more = [at_values(*each) for each in used]
    return case._replace(given=[*case.given, *more], lemmas=[*case.lemmas, *used])
