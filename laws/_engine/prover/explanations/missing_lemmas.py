"""Write a guessed lemma as a law that its user can paste, if Python has words for all of it."""

import linecache
from collections.abc import Mapping, Sequence
from typing import Any

from laws._engine.checker.profiles import PROFILES
from laws._engine.checker.subprocess import check_in_subprocesses
from laws._engine.conjectures.law_text import LawWriter, call
from laws._engine.language import extensions
from laws._engine.language.domains import Nat
from laws._engine.language.law import REGISTRY, Law, law
from laws._engine.logic import terms
from laws._engine.logic.datatypes import CLASSES, is_member_of_union
from laws._engine.logic.printing import PYTHONS
from laws._engine.logic.symbols import TUPLE, Constructor, Op
from laws._engine.logic.terms import Term, Type
from laws._engine.reader.formulas import Formula, Goal
from laws._engine.reader.state import Typed


class _LemmaWriter(LawWriter):
    def __init__(self, goal: Goal, formula: Formula, names: Mapping[Op, str]) -> None:
        self._names, self._variables = names, dict[Term, str]()
        self._arities = {
            x.function.__name__: x.function.__code__.co_argcount for x in formula.probes
        }
        given = (x for each in formula.probes for x in each.arguments.values())
        self._lists = any(type(x) is Typed and x.type.name == "list" for x in given)
        for v in goal.variables:
            numbered = (f"{v.name}{n or ''}" for n in range(len(goal.variables)))
            self._variables[v] = next(x for x in numbered if x not in self._variables.values())

    def _annotation(self, kind: Type) -> str:
        if kind.name == "tuple":
            element = self._annotation(kind.args[0])
            return f"list[{element}]" if self._lists else f"tuple[{element}, ...]"
        if kind.name == "union":
            return " | ".join(map(self._annotation, kind.args))
        if kind.args:
            raise KeyError(kind)
        return (
            str(kind.name) if kind.name in ("int", "bool", "None") else CLASSES[kind.name].__name__
        )

    def parameter(self, variable: Term) -> tuple[str, str]:
        kind = "Nat" if variable.natural else self._annotation(variable.type)
        return self._variables[variable], kind

    def container(self, kind: Type) -> type:
        return list if self._lists else tuple

    def word(self, term: Term) -> str | None:
        op, name = term.op, self._names.get(term.op, str(term.op))
        if isinstance(op, Constructor):
            bare = op == TUPLE or is_member_of_union(op)
            name = "" if bare else op.name.replace("<", "").replace(">", "")
            return call(name, term) if term.args else name
        if isinstance(op, str):  # A member may be a stream, which is no function.
            is_modelled = callable(extensions.member(op).value) and op != "length"
            return call(f"m.{op}", term) if is_modelled else None
        is_its_own = self._arities.get(name) == len(term.args)
        return call(name, term) if is_its_own else PYTHONS.get((name, len(term.args)))


def as_a_law(name: str, goal: Goal, formula: Formula, names: Mapping[Op, str]) -> str | None:
    for each in terms.conjuncts(goal.premise):  # A premise that only names a value is seldom met.
        for v, value in (each.args, each.args[::-1]) if each.op == "=" else ():
            if v.is_variable and not v.natural and v not in terms.variables_of(value):
                others = terms.conjunction(x for x in terms.conjuncts(goal.premise) if x != each)
                parts = (terms.substitute(x, {v: value}) for x in (others, goal.conclusion))
                return as_a_law(name, Goal(goal.variables, *parts), formula, names)
    try:
        return _LemmaWriter(goal, formula, names).law(name, goal.premise, goal.conclusion)
    except (KeyError, SyntaxError):
        return None


def _pasted(text: str, beside: Law) -> Law:
    """Return the law that a text makes, where another law stands."""
    classes = (*CLASSES.values(), *extensions.INTERFACES)
    names: dict[str, Any] = {cls.__name__: cls for cls in classes} | beside.namespace
    names |= {"law": law, "Nat": Nat, "__name__": "offered", REGISTRY: []}
    file = f"offered for {beside.name} {hash(text)}"
    linecache.cache[file] = len(text), None, text.splitlines(keepends=True), file
    exec(compile(text, file, "exec", dont_inherit=True), names)
    made: Law = names[REGISTRY][0]
    return made


def first_that_holds(texts: Sequence[str], beside: Law, model: object) -> str | None:
    """Return the first lemma that passes the check that its user will put it to."""
    for text in texts:
        try:
            guess = _pasted(text, beside)
        except (NameError, TypeError):  # It names something that its user's file lacks.
            continue
        [checked] = check_in_subprocesses([guess], PROFILES["default"], model=model)
        if checked.result.status == "holds":
            return text
    return None
