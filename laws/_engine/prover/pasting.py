"""Write a guessed lemma as a law that its user can paste, if Python has words for all of it."""

import ast
from collections.abc import Mapping

from laws._engine.language.subject import subject
from laws._engine.logic import terms
from laws._engine.logic.datatypes import CLASSES, is_member_of_union
from laws._engine.logic.printing import PYTHONS
from laws._engine.logic.symbols import CONS, NIL, TUPLE, Constructor, Op
from laws._engine.logic.terms import Term, Type
from laws._engine.reader.formulas import Formula, Goal
from laws._engine.reader.iteration import written_out

_FORMS: dict[Op, str] = {
    **{op: f"({{}} {op} {{}})" for op in ("+", "-", "*", "<", "<=")},
    **{"=": "({} == {})", "append": "({} + {})", "div": "({} // {})", "mod": "({} % {})"},
    **{"true": "True", "false": "False", "not": "(not {})", "=>": "(not {} or {})"},
    **{"ite": "({1} if {0} else {2})", "succ": "({} + 1)", "length": "len({})"},
    **{"max": "max({}, {})", "min": "min({}, {})"},
}


class _NoWords(Exception):
    pass


class _Writer:
    def __init__(self, goal: Goal, formula: Formula, names: Mapping[Op, str]) -> None:
        self._names, self.uses_the_model = names, False
        self._functions = {each.function.__name__: each for each in formula.probes}
        given = (x for each in formula.probes for x in each.arguments.values())
        self._lists = any(getattr(getattr(x, "type", None), "name", "") == "list" for x in given)
        self.variables: dict[Term, str] = {}
        for v in goal.variables:
            numbered = (f"{v.name}{n or ''}" for n in range(len(goal.variables)))
            self.variables[v] = next(x for x in numbered if x not in self.variables.values())

    def annotation(self, kind: Type) -> str:
        if kind.name == "tuple":
            element = self.annotation(kind.args[0])
            return f"list[{element}]" if self._lists else f"tuple[{element}, ...]"
        if kind.name == "union":
            return " | ".join(map(self.annotation, kind.args))
        if kind.name in ("int", "bool", "None") or (kind.name in CLASSES and not kind.args):
            return str(getattr(CLASSES.get(kind.name), "__name__", kind.name))
        raise _NoWords

    def code(self, term: Term) -> str:
        op, parts = term.op, [*map(self.code, term.args)]
        if term.is_variable and term not in self.variables:  # a quantifier binds it
            raise _NoWords
        if term.is_variable or term.value is not None:
            return self.variables[term] if term.is_variable else str(term.value)
        if op == "-" and term.args[0] == terms.ZERO:
            return f"(-{parts[1]})"
        if op in _FORMS or op in ("and", "or"):
            return _FORMS[op].format(*parts) if op in _FORMS else f"({f' {op} '.join(parts)})"
        if op in (NIL, CONS):
            items = written_out(term)
            shown = [parts[0], f"*{parts[1]}"] if items is None else map(self.code, items)
            inside = "".join(f"{each}, " for each in shown)
            return f"[{inside}]" if self._lists else f"({inside})"
        if isinstance(op, Constructor):
            name = (
                ""
                if op == TUPLE or is_member_of_union(op)
                else op.name.replace("<", "").replace(">", "")
            )
            return f"{name}({', '.join(parts)})" if parts else name
        name = self._names.get(op, str(op))
        if isinstance(op, str) and callable(subject().functions.get(op)):  # and so not a stream
            self.uses_the_model = True
            return f"m.{op}({', '.join(parts)})"
        if name in self._functions and self._functions[name].function.__code__.co_argcount == len(
            parts
        ):
            return f"{name}({', '.join(parts)})"
        if (name, len(parts)) in PYTHONS:
            return f"({PYTHONS[name, len(parts)].format(*parts)})"
        raise _NoWords

    def whole(self, term: Term) -> str:
        return ast.unparse(ast.parse(self.code(term), mode="eval"))


def as_a_law(name: str, goal: Goal, formula: Formula, names: Mapping[Op, str]) -> str | None:
    for each in terms.conjuncts(goal.premise):  # a premise that only names a value is seldom met
        for v, value in (each.args, each.args[::-1]) if each.op == "=" else ():
            if v.is_variable and not v.natural and v not in terms.variables_of(value):
                others = terms.conjunction(x for x in terms.conjuncts(goal.premise) if x != each)
                premise, claim = (
                    terms.substitute(x, {v: value}) for x in (others, goal.conclusion)
                )
                fewer = Goal(tuple(x for x in goal.variables if x != v), premise, claim)
                return as_a_law(name, fewer, formula, names)
    writer = _Writer(goal, formula, names)
    try:
        body, test = writer.whole(goal.conclusion), writer.whole(goal.premise)
        given = [
            f"{x}: {'Nat' if v.natural else writer.annotation(v.type)}"
            for v, x in writer.variables.items()
        ]
    except (_NoWords, SyntaxError):
        return None
    first = ["m"] * writer.uses_the_model
    asked = ", ".join([*first, *(writer.variables[v] for v in terms.variables_of(goal.premise))])
    when = "" if goal.premise == terms.TRUE else f"(when=lambda {asked}: {test})"
    parameters = ", ".join([*(f"{m}: Model" for m in first), *given])
    return f"@law{when}\ndef {name}({parameters}):\n    return {body}"
