"""Equations as an ordinary law file."""

import os
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Enum
from pathlib import Path
from typing import Any

from laws._engine.conjectures.law_text import LawWriter, call
from laws._engine.conjectures.term_bank import Conjecture
from laws._engine.language import shapes
from laws._engine.language.domains import LARGEST_NAT
from laws._engine.language.errors import is_machinery
from laws._engine.language.shapes import Shape
from laws._engine.language.sources import Source
from laws._engine.logic import terms
from laws._engine.logic.printing import written
from laws._engine.logic.symbols import NIL, Op
from laws._engine.logic.terms import INT, Term, Type

from .methods import OPERATORS
from .signature import LENGTH, SINGLE, Signature, name_of, spelling_of

CAVEAT = "These laws describe what the code does, bugs included. Read each before you keep it."
SMALL = 12  # This is the limit of an input that could not be checked without one.
_WORDS: dict[Op, str] = {
    "append": "append",
    "+": "plus",
    NIL: "empty",
    terms.ZERO.op: "zero",
    terms.ONE.op: "one",
    LENGTH: "length",
    **{method: word for method, (word, _) in OPERATORS.items()},
}
_SIGNS: dict[Op, str] = {
    "__add__": "+",
    "__sub__": "-",
    "__mul__": "*",
    "__lt__": "<",
    "__le__": "<=",
}


def _integer_annotation(shape: shapes.Integer) -> str:
    low, high = shape.low, shape.high
    base = "Order" if shape.order else "Nat" if low is not None and low >= 0 else "int"
    if (low or 0) != 0 or high is not None:
        ends = [f"{name}={n}" for name, n in (("ge", low), ("le", high)) if n is not None]
        return f"Annotated[{base}, annotated_types.Interval({', '.join(ends)})]"
    return base if shape.up_to in (None, LARGEST_NAT) else f"Annotated[{base}, UpTo({shape.up_to})]"


def _choice_annotation(shape: shapes.Choice) -> str:
    if shape in (shapes.BOOLEAN, shapes.NONE):
        return "bool" if shape == shapes.BOOLEAN else "None"
    kind: Any = shape.kinds[0]
    if issubclass(kind, Enum) and shape.values == tuple(kind):
        return name_of(kind)
    return f"Literal[{', '.join(map(spelling_of, shape.values))}]"


def _collection_annotation(shape: shapes.Collection) -> str:
    container = shape.container
    text = name_of(container).removeprefix("builtins.")
    if container not in (str, bytes):
        parts = shapes.parts_of(shape.element) if container is dict else [shape.element]
        text += f"[{', '.join(map(_annotation, parts))}{', ...' if container is tuple else ''}]"
    return text if shape.up_to is None else f"Annotated[{text}, UpTo({shape.up_to})]"


def _annotation(shape: Shape) -> str:
    """Return the annotation by which a law file asks for this shape."""
    match shape:
        case shapes.Integer():
            return _integer_annotation(shape)
        case shapes.Choice():
            return _choice_annotation(shape)
        case shapes.Collection():
            return _collection_annotation(shape)
        case shapes.Either(base=shapes.Record(cls) | shapes.Opaque(cls)):
            return name_of(cls)
        case shapes.Fixed(parts):
            return f"tuple[{', '.join(map(_annotation, parts))}]"
        case shapes.Either(options):
            return " | ".join(map(_annotation, sorted(options, key=lambda x: x == shapes.NONE)))
        case shapes.StreamShape(element):
            return f"model.Stream[{_annotation(element)}]"
        case shapes.FunctionShape(arguments, result):
            return (
                f"Callable[[{', '.join(map(_annotation, arguments or ()))}], {_annotation(result)}]"
            )
        case shapes.Record(cls, args):
            return name_of(cls) + (f"[{', '.join(map(_annotation, args))}]" if args else "")
        case shapes.Alias(origin=origin) if hasattr(origin, "__module__"):
            return name_of(origin)
        case shapes.Atom(kind):
            return kind.__name__
    return "object"


@dataclass(frozen=True)
class Draft:
    name: str
    equation: Conjecture
    small: bool = False  # This says whether its numbers and lists are kept small.


def _with_lists(term: Term) -> Term:
    return terms.cons(term.args[0], Term(NIL, (), term.type)) if term.op == SINGLE else term


def notation(equation: Conjecture) -> str:
    def plain(term: Term) -> Term:
        if (method := str(term.op).rpartition(".")[2]) in OPERATORS:
            return term._replace(op=_SIGNS.get(method, _WORDS[method]))
        return term._replace(op="length") if term.op == LENGTH else _with_lists(term)

    left, right, premise = equation
    claim = {"true": left, "false": terms.negation(left)}.get(
        str(right.op), terms.equals(left, right)
    )
    return written(terms.rebuilt(terms.implies(premise, claim), plain), {})


def named(equations: Sequence[Conjecture], taken: set[str]) -> list[Draft]:
    def words(term: Term) -> list[str]:
        ops = (
            _WORDS.get(x.op) or _WORDS.get(last := str(x.op).rpartition(".")[2], last)
            for x in terms.subterms(term)
            if not x.is_variable
        )
        return [word for op in ops if (word := re.sub(r"\W", "", op).lower())][:4]

    drafts, taken = [], set(taken)
    for each in equations:
        left, right = words(each.left), words(each.right)
        parts = [*left, "is", *(right or ["identity"])]
        if sorted(left) == sorted(right):
            parts = [
                *dict.fromkeys(left),
                "commutes" if len(left) == 1 else "rearranges" if left == right else "commute",
            ]
        stem = "_".join(
            parts + (["if", *words(each.premise)] if each.premise != terms.TRUE else [])
        )[:60].strip("_")
        name = next(
            x
            for n in range(1, len(taken) + 2)
            if (x := stem + (f"_{n}" if n > 1 else "")) not in taken
        )
        taken.add(name)
        drafts.append(Draft(name, each))
    return drafts


@dataclass(frozen=True)
class _EquationWriter(LawWriter):
    signature: Signature
    doubling: set[str]
    draft: Draft

    def parameter(self, variable: Term) -> tuple[str, str]:
        shape, small = self.signature.held[variable.type], self.draft.small
        calls = (x for x in terms.parts_in(*self.draft.equation) if x.op in self.doubling)
        if variable.type == INT and variable in terms.variables_in(*calls):
            shape = shapes.Integer(0, None, SMALL if small else LARGEST_NAT, order=True)
        elif small and isinstance(shape, shapes.Integer | shapes.Collection):
            shape = replace(shape, up_to=SMALL)
        return variable.name, _annotation(shape)

    def container(self, kind: Type) -> type | None:
        return getattr(self.signature.held.get(kind), "container", None)

    def word(self, term: Term) -> str | None:
        if term.op in ("append", "+"):
            return None
        spelling = self.signature.spellings.get(term.op, str(term.op))
        if spelling.endswith("({1})"):
            return call(spelling.removesuffix("({1})"), term, skipped=1)
        functions = (x for x in self.signature.functions if x.name == term.op)
        is_called = term.args or any(callable(x.value) and not x.arguments for x in functions)
        return call(spelling, term) if is_called and "{0}" not in spelling else spelling


@dataclass(frozen=True)
class LawFileWriter:
    signature: Signature
    doubling: set[str]
    sources: Sequence[Source]

    def law(self, draft: Draft) -> str:
        left, right, premise = (terms.rebuilt(each, _with_lists) for each in draft.equation)
        return _EquationWriter(self.signature, self.doubling, draft).law(
            draft.name, premise, left, right
        )

    def _paths(self, folder: Path) -> Iterator[str]:
        """Yield the folders of the sources that a file in this one would not find."""
        for each in self.sources:
            depth = (each.name or "").count(".") + (each.path.stem == "__init__")
            root = each.path.parents[depth]
            if root != folder and not is_machinery(str(each.path)):
                yield Path(os.path.relpath(root, folder)).as_posix()

    def file(self, drafts: Sequence[Draft], folder: Path) -> str:
        body = "\n\n\n".join(map(self.law, drafts))

        def used(*names: str) -> list[str]:
            return [
                name for name in names if re.search(rf"(?<![\w.]){re.escape(name)}\b(?!_)", body)
            ]

        paths = list(dict.fromkeys(self._paths(folder)))
        standard = (["import collections"] if used("collections") else []) + (
            ["import sys"] if paths else []
        )
        standard += ["from collections.abc import Callable"] if used("Callable") else []
        standard += ["from pathlib import Path"] if paths else []
        standard += [
            f"from typing import {', '.join(x)}" for x in [used("Annotated", "Literal")] if x
        ]
        ours = (
            f"from laws import {', '.join(used('Model', 'Nat', 'Order', 'UpTo', 'equal', 'law'))}"
        )
        classes = (
            x.cls.__module__
            for x in shapes.within(*self.signature.held.values())
            if isinstance(x, shapes.Record)
        )
        bases = (
            x.base
            for x in shapes.within(*self.signature.held.values())
            if isinstance(x, shapes.Either)
        )
        abstract = (x.annotation.__module__ for x in bases if isinstance(x, shapes.Opaque))
        enums = (
            x.kinds[0].__module__
            for x in shapes.within(*self.signature.held.values())
            if isinstance(x, shapes.Choice)
        )
        names = sorted(
            {
                "annotated_types",
                "model",
                *(x.name or "" for x in self.sources),
                *classes,
                *abstract,
                *enums,
            }
        )
        modules = [f"import {name}" for name in names if f"{name}." in body and used(name)]
        finding = [f'sys.path.append(str(Path(__file__).parent / "{each}"))' for each in paths]
        # Sorters of imports disagree on whose modules these are, so each stands apart.
        blocks = ["\n".join(standard), ours, "\n".join(finding)]
        blocks += [f"# isort: split\n{each}" for each in modules]
        # The laws are about + itself, which a linter would have written another way.
        head = f'"""Suggested by `laws suggest`.\n\n{CAVEAT}\n"""'
        head += (
            "\n\n# ruff: noqa: RUF005, RUF100"
            if re.search(r"\+ (\[|\([^+]*,\)|\(\))|(\]|,\)|\(\)) \+", body)
            else ""
        )
        return "\n\n".join([head, *filter(None, blocks)]) + f"\n\n\n{body}\n"
