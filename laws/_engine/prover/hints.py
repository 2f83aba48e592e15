"""Turn the hints of a law into what the search works with. None of them is trusted."""

import inspect
from collections.abc import Collection, Iterable, Sequence
from typing import TYPE_CHECKING

from laws._engine.language.errors import MalformedLaw
from laws._engine.language.law import Application, Law
from laws._engine.logic import terms
from laws._engine.logic.matching import types_between
from laws._engine.logic.symbols import Op
from laws._engine.logic.terms import Term, Unsupported
from laws._engine.reader.formulas import formula_of, inputs_of
from laws._engine.reader.hints import names_taken_by, read_hint
from laws._engine.verdicts.citations import BadCitation

from .cases import Use, at_values, for_all_values, in_one_case
from .higher_order.bridges import Bridges
from .instantiation.triggers import premise_and_claim
from .search import Purpose, Search, Task

if TYPE_CHECKING:
    from .workspace import Workspace

_ANY = " for all"  # This ends the mark of a variable that an application leaves out.


# A lemma at chosen arguments


def lemma_at(workspace: "Workspace", given: Application) -> Use:
    """Return a lemma with a value for each variable. One that is left out gets a new variable."""
    lemma, *others = workspace.problem.citations.resolve(workspace.problem.law, [given.law.name])
    if others:
        raise BadCitation(f"{given.law.name} is several laws, so cite one of them by its name")
    try:
        own = formula_of(lemma).goal.variables
    except Unsupported as refusal:
        raise BadCitation(
            f"{lemma.name}.at(…) is of no use: the prover cannot follow {refusal}"
        ) from None
    workspace.define(workspace.definitions(lemma))
    workspace.readable[lemma] = None
    values = {v: given.arguments[v.name] for v in own if v.name in given.arguments}
    types = types_between(values)
    return lemma, {v: values.get(v) or terms.retype(v, types).marked(_ANY) for v in own}


def apply_lemmas(search: Search, lemmas: Iterable[Use]) -> list[Term]:
    """Hand a search some lemmas at chosen arguments, and return what they say."""
    said = []
    for each in lemmas:
        said.append(claim := at_values(*each))
        if not any(_ANY in str(v.op) for v in terms.variables_of(claim)):
            search.applied.append(each)
            continue
        goal = for_all_values(*premise_and_claim(claim))
        plan = in_one_case(goal, said[-1:], lemmas=[each])
        if found := search.prove(Purpose.CERTIFICATE, Task(goal, plan=plan)):
            search.keep(goal, found)
            search.offer(goal)
    return said


def bridges_for(
    workspace: "Workspace", search: Search, laws: Sequence[Law], folded: Collection[Op] = ()
) -> Bridges:
    readable = [x for x in laws if x in workspace.readable]
    every = (
        x
        for each in (workspace.problem.law, *workspace.readable)
        for x in workspace.definitions(each)
    )
    return Bridges(search, map(workspace.as_a_lemma, readable), every, folded)


# Induction along a function


def calls_to_follow(workspace: "Workspace") -> list[Term]:
    """Return the calls of the function that `induct` names, unless it names a variable.

    If the law does not call it, it is taken at the law's inputs of the same names as its own.
    """
    law, formula = workspace.problem.law, workspace.formula
    if law.induct in (None, *(variable.name for variable in formula.goal.variables)):
        return []
    function = law.namespace.get(law.induct) if isinstance(law.induct, str) else law.induct
    if not inspect.isfunction(function := function and inspect.unwrap(function)):
        raise MalformedLaw(f"induct={law.induct!r} names none of its variables, and no function")
    name, whole, definitions = function.__name__, formula.goal.claim, formula.definitions
    if not any(x.name.partition(".")[0] == name for x in definitions) and inputs_of(law).keys() >= {
        *names_taken_by(function)
    }:
        whole, definitions = read_hint(law, "the function", function, {})
        workspace.define(definitions)
    own = {x.symbol.op for x in definitions if x.name.partition(".")[0] == name}
    if calls := [
        x for x in terms.parts_in(whole) if x.op in own and any(y.is_variable for y in x.args)
    ]:
        return calls
    raise MalformedLaw(f"induct={name} names no recursion or loop that runs on the law's inputs")
