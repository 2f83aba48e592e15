"""Offer a guessed lemma only once it has passed the check that its user will put it to."""

import linecache
from collections.abc import Sequence
from typing import Any

from laws._engine.checker.profiles import PROFILES
from laws._engine.checker.subprocess import check_in_subprocesses
from laws._engine.language.domains import Nat
from laws._engine.language.law import REGISTRY, Law, law
from laws._engine.language.subject import subject
from laws._engine.logic.datatypes import CLASSES


def _pasted(text: str, beside: Law) -> Law:
    """Return the law that a text makes, where another law stands."""
    classes = (*CLASSES.values(), subject().model)
    names: dict[str, Any] = {cls.__name__: cls for cls in classes} | beside.namespace
    names |= {"law": law, "Nat": Nat, "__name__": "offered", REGISTRY: []}
    file = f"offered for {beside.name} {hash(text)}"
    linecache.cache[file] = len(text), None, text.splitlines(keepends=True), file
    exec(compile(text, file, "exec", dont_inherit=True), names)
    made: Law = names[REGISTRY][0]
    return made


def first_that_holds(texts: Sequence[str], beside: Law, model: object) -> str | None:
    for text in texts:
        try:
            guess = _pasted(text, beside)
        except (NameError, TypeError):  # it names something that its user's file lacks
            continue
        [checked] = check_in_subprocesses([guess], PROFILES["default"], model=model)
        if checked.result.status == "holds":
            return text
    return None
