"""Terms as SMT-LIB text."""

import re
from collections.abc import Iterable, Sequence
from functools import cache
from typing import NamedTuple

from .datatypes import constructors, erased
from .symbols import Constructor, Field, MadeBy, Number, Op
from .terms import ARITHMETIC, LOGIC, Term, Type, is_ground

_BUILT_IN: dict[Op, str] = {"bool": "Bool", "int": "Int"}
_PRELUDE = (
    "(define-fun max ((a Int) (b Int)) Int (ite (< a b) b a))",
    "(define-fun min ((a Int) (b Int)) Int (ite (< b a) b a))",
)
_VARIABLE = re.compile(r"\|\$[^|]*\|")

# Declarations, in an order that Z3 can read them in.
Declarations = dict[str, None]


@cache
def _quoted(name: str) -> str:
    """Write a name as a symbol. Different names stay different, whatever they hold."""
    safe = (
        x if x.isascii() and x.isprintable() and x not in "|\\%" else f"%{ord(x)};" for x in name
    )
    return f"|{''.join(safe)}|"


def _fields(kind: Type) -> list[Type]:
    return [erased(each) for parts in constructors(kind).values() for each in parts]


@cache
def _reached(kind: Type) -> tuple[Type, ...]:
    found = [kind]
    for each in found:
        found += [part for part in dict.fromkeys(_fields(each)) if part not in found]
    return tuple(found)


@cache
def _name(kind: Type) -> str:
    return _BUILT_IN.get(kind.name) or _quoted(str(kind))


def _datatype(kind: Type) -> str:
    def constructor(name: str, parts: tuple[Type, ...]) -> str:
        fields = (
            f"({_quoted(f'{Field(name, n)} {kind}')} {_name(erased(x))})"
            for n, x in enumerate(parts)
        )
        return f"({_quoted(f'{Constructor(name)} {kind}')} {' '.join(fields)})"

    return f"({' '.join(constructor(*each) for each in constructors(kind).items())})"


@cache
def _needs(kind: Type) -> Declarations:
    if not constructors(kind):
        return {} if kind.name in _BUILT_IN else {f"(declare-sort {_name(kind)} 0)": None}
    # Types that hold each other are declared together.
    knot = sorted(each for each in _reached(kind) if kind in _reached(each))
    needs = {x: None for each in _reached(kind) if each not in knot for x in _needs(each)}
    names, shapes = " ".join(f"({_name(each)} 0)" for each in knot), " ".join(map(_datatype, knot))
    return needs | {f"(declare-datatypes ({names}) ({shapes}))": None}


def _applied(op: str, args: Iterable[str]) -> str:
    return f"({op} {text})" if (text := " ".join(args)) else op


@cache
def _head(
    op: Op, arguments: tuple[Type, ...], result: Type, natural: bool
) -> tuple[str, Declarations, Declarations]:
    """Return an operation's symbol, and what must be declared for its types and for itself."""
    if isinstance(op, Number):
        return str(op.value) if op.value >= 0 else f"(- {-op.value})", {}, {}
    if op in LOGIC or op in ARITHMETIC:
        return str(op), {}, {}
    sorts = {x: None for kind in (*arguments, result) for x in _needs(kind)}
    if isinstance(op, Constructor):
        return _quoted(f"{op} {result}"), sorts, {}
    if isinstance(op, Field):
        return _quoted(f"{op} {arguments[0]}"), sorts, {}
    if isinstance(op, MadeBy):
        return f"(_ is {_quoted(f'{Constructor(op.constructor)} {arguments[0]}')})", sorts, {}
    name = _quoted(
        f"{op} :: {' '.join(map(str, (*arguments, result)))}{' natural' if natural else ''}"
    )
    own = [f"(declare-fun {name} ({' '.join(map(_name, arguments))}) {_name(result)})"]
    return name, sorts, dict.fromkeys(own + ([f"(assert (>= {name} 0))"] if natural else []))


class _SmtWriter:
    def __init__(self, weight: int | None = None) -> None:
        self.declarations: Declarations = {}
        self._weight = weight
        self._seen: dict[int, str] = {}
        self._names: dict[str, str] = {}

    def _head(self, term: Term, *, free: bool) -> str:
        name, sorts, own = _head(
            term.op, tuple([arg.type for arg in term.args]), term.type, term.natural
        )
        self.declarations.update(sorts)
        if free:
            self.declarations.update(own)
        return name

    def write(self, term: Term, bound: frozenset[Term]) -> str:
        if term.op == "forall":
            return self._quantified(term, bound)
        args = [self.write(arg, bound) for arg in term.args]
        return _applied(self._head(term, free=not (term.is_variable and term in bound)), args)

    def shared(self, term: Term) -> str:
        """Write a term without quantifiers. Each part is written once, and then goes by a name."""
        if (name := self._seen.get(id(term))) is None:
            text = name = _applied(self._head(term, free=True), [*map(self.shared, term.args)])
            if term.args and (name := self._names.get(text)) is None:
                name = self._names[text] = f"t{len(self._names)}"
                self.declarations[f"(define-fun {name} () {_name(term.type)} {text})"] = None
            self._seen[id(term)] = name
        return name

    def _quantified(self, term: Term, bound: frozenset[Term]) -> str:
        variables, claim, *triggers = term.args
        bound |= set(variables.args)
        body, names = self.write(claim, bound), {v: self.write(v, bound) for v in variables.args}
        for each, name in names.items():
            body = f"(=> (>= {name} 0) {body})" if each.natural else body
        patterns = "".join(
            f" :pattern ({' '.join(self.write(part, bound) for part in trigger.args)})"
            for trigger in triggers
        )
        sorts = " ".join(f"({name} {_name(each.type)})" for each, name in names.items())
        hints = patterns if self._weight is None else f" :weight {self._weight}{patterns}"
        return f"(forall ({sorts}) {f'(! {body}{hints})' if hints else body})"


@cache
def _written(term: Term, weight: int | None) -> tuple[str, Declarations]:
    writer = _SmtWriter(weight)
    return writer.write(term, frozenset()), writer.declarations


class Assertion(NamedTuple):
    formula: Term
    weight: int  # The heavier its quantifiers are, the fewer instances Z3 makes.
    switch: str | None = None  # If there is one, the formula counts only when that is assumed.


def script(assertions: Sequence[Assertion], *, weighted: bool = True) -> str:
    """Return the declarations and assertions. Weights are Z3's own, and not in the standard."""
    writer = _SmtWriter()
    declarations = writer.declarations = dict.fromkeys(_PRELUDE)
    lines = []
    for term, weight, switch in assertions:
        if not is_ground(term):
            text, needs = _written(term, weight if weighted else None)
            declarations |= needs
        else:
            text = writer.shared(term)
        if switch:
            declarations[f"(declare-const {switch} Bool)"] = None
        lines.append(f"(assert (=> {switch} {text}))" if switch else f"(assert {text})")
    return "\n".join([*declarations, *lines])


def anonymous(text: str) -> str:
    """Number a script's variables as they come, since spellings would steer Z3's choices."""
    numbers: dict[str, str] = {}
    return _VARIABLE.sub(lambda x: numbers.setdefault(x[0], f"v{len(numbers)}"), text)


def standard_script(assertions: Sequence[Assertion]) -> str:
    """Return a whole file for any solver, whose right answer is `unsat`."""
    head = "(set-info :smt-lib-version 2.6)\n(set-logic ALL)\n(set-info :status unsat)"
    return f"{head}\n{script(assertions, weighted=False)}\n(check-sat)\n"
