"""Terms as SMT-LIB text."""

from collections.abc import Iterable
from functools import cache

from laws._logic.terms import ARITHMETIC, LOGIC, Term, Type

_BUILT_IN = {"bool": "Bool", "int": "Int"}
_ENUMS = {"Turn": "(L) (R)", "Rot": "(C) (A)"}

# Declarations, in an order that Z3 can read them in.
Declarations = dict[str, None]


def _quoted(name: str) -> str:
    return f"|{ascii(name)[1:-1].replace(chr(92), '%')}|"


@cache
def _sort(kind: Type) -> tuple[str, Declarations]:
    if kind.name in _BUILT_IN:
        return _BUILT_IN[kind.name], {}
    name = _quoted(str(kind))
    if kind.name in _ENUMS:
        return name, {f"(declare-datatype {name} ({_ENUMS[kind.name]}))": None}
    if kind.name != "tuple":
        return name, {f"(declare-sort {name} 0)": None}
    element, needs = _sort(kind.args[0])
    nil, cons, first, rest = (_quoted(f"{op} {kind}") for op in ("nil", "cons", "first", "rest"))
    shape = f"(({nil}) ({cons} ({first} {element}) ({rest} {name})))"
    return name, needs | {f"(declare-datatype {name} {shape})": None}


def _applied(op: str, args: Iterable[str]) -> str:
    return f"({op} {text})" if (text := " ".join(args)) else op


class _Writer:
    def __init__(self) -> None:
        self.declarations: Declarations = {}

    def sort(self, kind: Type) -> str:
        name, needs = _sort(kind)
        self.declarations |= needs
        return name

    def write(self, term: Term, bound: frozenset[str]) -> str:
        if term.op == "forall":
            return self._quantified(term, bound)
        if term.value is not None:
            return str(term.value) if term.value >= 0 else f"(- {-term.value})"
        args = [self.write(arg, bound) for arg in term.args]
        if term.op in LOGIC or term.op in ARITHMETIC:
            return _applied(term.op, args)
        result = self.sort(term.type)
        if term.op in ("L", "R", "C", "A"):
            return term.op
        if term.op in ("nil", "cons"):
            return _applied(_quoted(f"{term.op} {term.type}"), args)
        if term.op in bound:
            return _quoted(term.op)
        types = [arg.type for arg in term.args]
        name = _quoted(f"{term.op} :: {' '.join(map(str, [*types, term.type]))}")
        self.declarations[f"(declare-fun {name} ({' '.join(map(self.sort, types))}) {result})"] = (
            None
        )
        if term.natural:
            self.declarations[f"(assert (>= {name} 0))"] = None
        return _applied(name, args)

    def _quantified(self, term: Term, bound: frozenset[str]) -> str:
        variables, claim, *triggers = term.args
        bound |= {each.op for each in variables.args}
        body = self.write(claim, bound)
        for each in variables.args:
            body = f"(=> (>= {_quoted(each.op)} 0) {body})" if each.natural else body
        patterns = " ".join(
            f":pattern ({' '.join(self.write(part, bound) for part in trigger.args)})"
            for trigger in triggers
        )
        sorts = " ".join(f"({_quoted(each.op)} {self.sort(each.type)})" for each in variables.args)
        return f"(forall ({sorts}) {f'(! {body} {patterns})' if patterns else body})"


@cache
def _written(term: Term) -> tuple[str, Declarations]:
    writer = _Writer()
    return writer.write(term, frozenset()), writer.declarations


def script(assertions: Iterable[tuple[str | None, Term]]) -> str:
    """Assert each term. One that has a switch counts only when that boolean is assumed."""
    declarations: Declarations = {}
    lines = []
    for switch, term in assertions:
        text, needs = _written(term)
        declarations |= needs
        if switch:
            declarations[f"(declare-const {switch} Bool)"] = None
        lines.append(f"(assert (=> {switch} {text}))" if switch else f"(assert {text})")
    return "\n".join([*declarations, *lines])
