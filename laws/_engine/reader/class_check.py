"""Before a law counts as proved, the reading of each of its classes must agree with Python.

A law may use a class only on inputs that no test reaches. So each class is tried by itself: this
file writes small functions that build it, look into it, match it and apply its operators, has the
reader read them, and compares that with what they do to real instances.
"""

import ast
import inspect
from collections.abc import Iterator, Mapping
from enum import Enum
from functools import cache
from typing import Any

from laws._engine.language.signatures import signature_of
from laws._engine.logic import datatypes, terms
from laws._engine.logic.definitions import Definition, finishes
from laws._engine.logic.evaluation import Evaluator
from laws._engine.logic.plain_classes import ARITHMETIC, is_record_class, look_up, own_bases
from laws._engine.logic.terms import INT, TRUE, Type, Unsupported

from . import calls
from .cross_check import wrong_on_small_inputs
from .formulas import Formula, Run, finished, symbols_by_id, used_definitions
from .scopes import Closure, Scope, names_in
from .state import Probe, Raises

_UNARY = {"neg": "-x", "pos": "+x", "invert": "~x", "abs": "abs(x)", "len": "len(x)"}
_UNARY |= {"getitem": "x[n]", "contains": "n in x"}
_COMPARISONS = ("==", "!=", "<", "<=", ">", ">=")


def _has(cls: type, *words: str) -> bool:
    return any(look_up(cls, f"__{word}__") is not None for word in words)


def _signs(*classes: type) -> Iterator[str]:
    """Yield the arithmetic operators that any of these classes has a method for."""
    for op, word in ARITHMETIC.items():
        if any(_has(cls, word, f"r{word}", f"i{word}") for cls in classes):
            yield ast.unparse(ast.BinOp(ast.Name(""), op(), ast.Name(""))).strip()


def _matching(pattern: str, found: str = "a") -> str:
    return f"match x:\n case {pattern}: return [{found}]\nreturn []"


def _of_its_attributes(cls: type, owner: str) -> Iterator[str]:
    own = [name for base in own_bases(cls) for name in vars(base) if not name.startswith("_")]
    for name in dict.fromkeys([*own, "value"] if issubclass(cls, Enum) else own):
        method = getattr(found := look_up(cls, name), "__func__", found)
        if inspect.isfunction(method):
            count = method.__code__.co_argcount - (not isinstance(found, staticmethod))
            yield from {f"return {owner}.{name}({', '.join([x] * count)})": None for x in "nx"}
        elif name.isidentifier():
            yield f"return {owner}.{name}"


def _of_an_instance(cls: type, fields: list[str]) -> Iterator[str]:
    """Yield bodies of functions of an instance `x` and an integer `n`."""
    yield from ("return bool(x)", "return x == n", _matching("[*_]", "0"))
    yield from (f"return {text}" for word, text in _UNARY.items() if _has(cls, word))
    for sign in _signs(cls):
        yield from (f"return x {sign} n", f"return n {sign} x")
    yield from _of_its_attributes(cls, "x")
    for index, name in enumerate(fields):
        before = "_, " * index
        yield f"return x.{name}"
        yield from map(_matching, (f"[{before}a, *_]", f"cls({before}a)", f"cls({name}=a)"))


def _of_the_class(cls: type, fields: list[str]) -> Iterator[str]:
    """Yield bodies of functions of the class `cls` and a value `field_N` for each field."""
    yield from _of_its_attributes(cls, "cls")
    if is_record_class(cls):
        values = {name: f"field_{n}" for n, name in enumerate(fields)}
        required = [n for n, x in signature_of(cls).parameters.items() if x.default is x.empty]
        yield f"return cls({', '.join(values.values())})"
        for names in (fields, required):
            yield f"return cls({', '.join(f'{n}={values[n]}' for n in fields if n in names)})"


def _of_a_pair(cls: type, other: type) -> Iterator[str]:
    """Yield bodies of functions of two instances, `x` and `y`."""
    yield from (f"return x {sign} y" for sign in (*_COMPARISONS, *_signs(cls, other)))
    yield from (f"z = x\nz {sign}= y\nreturn z" for sign in _signs(cls))


def _is_exact(probe: Probe, definitions: tuple[Definition, ...]) -> bool:
    """Whether the evaluator can tell exactly when the call returns, and with what."""
    parts = [probe.safe, probe.result.term, *(x for y in definitions for x in (y.safe, y.body))]
    kinds = datatypes.types_within(datatypes.erased(probe.result.type))
    endless = any(each.name in ("function", "Stream") for each in kinds)
    return not endless and all(map(terms.is_ground, parts))


def _misread(body: str, inputs: Mapping[str, Type], constants: dict[str, Any]) -> str | None:
    """Return the inputs on which a function with this body is misread, if there are any."""
    run, lines = Run(symbols_by_id()), body.replace("\n", "\n ")
    try:
        mentioned = names_in(ast.parse(f"def _():\n {lines}"))
        symbols = {x: terms.variable(x, kind, x) for x, kind in inputs.items() if x in mentioned}
        module = ast.parse(f"def trial({', '.join(symbols)}):\n {lines}")
        exec(compile(module, "<a trial of a class>", "exec"), constants)
        node: Any = module.body[0]
        result = run.term(calls.call(run, Closure(node, Scope({}, constants)), [], symbols))
        run.check_types_again()
        safe = terms.conjunction(run.obligations)
        probe = finished(run, Probe(constants["trial"], symbols, TRUE, safe, result))
        definitions = used_definitions(run, [probe.safe, probe.result.term])
        if not _is_exact(probe, definitions):
            return None
    except (Unsupported, Raises, RecursionError, SyntaxError):  # No proof rests on such a reading.
        return None
    ends = [
        Definition(x.name, finishes(x.call), x.safe) for x in definitions if x.call.op != "apply"
    ]
    return wrong_on_small_inputs(probe, Evaluator([*definitions, *ends], run.bounds))


def _first_misread(
    bodies: Iterator[str], inputs: Mapping[str, Type], cls: type, **constants: Any
) -> str | None:
    for body in dict.fromkeys(bodies):
        if (shown := _misread(body, {**inputs, "n": INT}, {"cls": cls, **constants})) is not None:
            given = ", ".join(filter(None, [*(f"{n}={x!r}" for n, x in constants.items()), shown]))
            text = " ".join(body.removeprefix("return ").removesuffix("return []").split())
            return f"`{text}` for the class {cls.__name__}" + f" at {given}" * bool(given)
    return None


def _fields(cls: type) -> dict[str, Type]:
    return datatypes.fields_of(datatypes.class_type(cls)) if is_record_class(cls) else {}


@cache
def _of_a_class(cls: type) -> str | None:
    try:
        fields, instance = _fields(cls), {"x": datatypes.class_type(cls)}
    except Unsupported:  # Then only the class was used, and no instance.
        return _first_misread(_of_its_attributes(cls, "cls"), {}, cls)
    values = {f"field_{n}": kind for n, kind in enumerate(fields.values())}
    return _first_misread(_of_the_class(cls, [*fields]), values | instance, cls) or _first_misread(
        _of_an_instance(cls, [*fields]), instance, cls
    )


@cache
def _of_two_classes(cls: type, other: type) -> str | None:
    inputs = {"x": datatypes.class_type(cls), "y": datatypes.class_type(other)}
    return _first_misread(_of_a_pair(cls, other), inputs, cls)


def _misreadings(formula: Formula) -> Iterator[str | None]:
    yield from map(_of_a_class, formula.classes)
    for cls in formula.classes:
        # Python asks a subclass first, so each class also meets those above and below it.
        related = (x for x in formula.classes if x in cls.__mro__ or cls in x.__mro__)
        yield from (_of_two_classes(cls, each) for each in related)
    for each in formula.objects:
        yield _first_misread(_of_its_attributes(type(each), "x"), {}, type(each), x=each)


def misread_class(formula: Formula) -> str | None:
    """Return a use of one of a law's classes that the reader is wrong about, if there is one."""
    return next(filter(None, _misreadings(formula)), None)
