"""Read a hint, which is a small function of some names. No proof believes what this gives."""

from collections.abc import Mapping
from functools import cache
from typing import Any, NamedTuple

from laws._engine.language.errors import MalformedLaw, display_path
from laws._engine.language.law import Application, Function, Law
from laws._engine.language.signatures import signature_of
from laws._engine.logic.definitions import Definition
from laws._engine.logic.terms import Term, Unsupported

from . import calls, modelled
from .formulas import (
    Run,
    finished_application,
    inputs_of,
    settle_hidden_types,
    symbols_by_id,
    used_definitions,
)
from .state import Raises, State


class Hint(NamedTuple):
    value: Term
    definitions: tuple[Definition, ...]


class Applied(NamedTuple):
    lemma: Application
    definitions: tuple[Definition, ...]


def names_taken_by(hint: Function) -> list[str]:
    return [n for n, x in signature_of(hint).parameters.items() if x.default is x.empty]


def location_of_hint(hint: Function) -> str:
    return f"{display_path(hint.__code__.co_filename)}:{hint.__code__.co_firstlineno}"


def _Run(law: Law) -> State:
    return Run({} if law.reads_the_code else symbols_by_id())


def _called(run: State, what: str, hint: Function, names: Mapping[str, Any]) -> Any:
    what = f"{what} at {location_of_hint(hint)}"
    if missing := [x for x in names_taken_by(hint) if x not in names]:
        raise MalformedLaw(f"{what} names {missing[0]!r}; it can have: {', '.join(names)}")
    try:
        return calls.call(run, hint, (), {x: names[x] for x in names_taken_by(hint)})
    except Raises:
        raise MalformedLaw(f"{what} always raises") from None


def read_hint(
    law: Law, what: str, hint: Function, names: Mapping[str, Term], *, is_a_claim: bool = False
) -> Hint:
    """Return what a hint gives when it is called on these terms, or else on the law's inputs."""
    run = _Run(law)
    value = _called(run, what, hint, inputs_of(law) | dict(names))
    term = run.truthy(value) if is_a_claim else run.term(value)
    settle_hidden_types(run)
    return Hint(term := run.finish(term), used_definitions(run, [term]))


def _applied(law: Law, hint: Application | Function) -> Applied:
    run = _Run(law)
    if isinstance(hint, Application):
        lemma = modelled.applied(run, hint)
    elif not isinstance(lemma := _called(run, "the hint", hint, inputs_of(law)), Application):
        raise MalformedLaw(
            f"the function in uses= at {location_of_hint(hint)} must be a law, or give lemma.at(…)"
        )
    settle_hidden_types(run)
    lemma = finished_application(run, lemma)
    return Applied(lemma, used_definitions(run, [*lemma.arguments.values()]))


@cache
def applications_of(law: Law) -> list[Applied]:
    """Return the lemmas that a law's `uses` gives at chosen arguments."""
    try:
        return [_applied(law, each) for each in law.applications]
    except Unsupported as refusal:
        location = "".join(f" ({x})" for x in getattr(refusal, "__notes__", ()))
        raise MalformedLaw(
            f"in a hint of uses=, the prover cannot follow {refusal}{location}"
        ) from None
