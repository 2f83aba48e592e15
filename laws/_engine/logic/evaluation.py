"""Compute terms on concrete values, by turning them into Python.

A list or a pair is a tuple, an enum's member is itself, and any other datatype is a tuple that
starts with the name of its constructor.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from enum import Enum
from functools import cache
from itertools import islice, product
from random import Random
from typing import Any

from laws._engine.language import extensions
from laws._engine.language.values import Cycle, Stream, cons

from . import datatypes, terms
from .datatypes import CLASSES, ON_NATURALS, SEQUENCES, STR, constructors
from .definitions import Definition
from .symbols import (
    CONS,
    FIRST,
    IS_CONS,
    NIL,
    REST,
    Constructor,
    Field,
    MadeBy,
    Number,
    Op,
    Undefined,
    Variable,
)
from .terms import BOOL, INT, Term, Type

CARRIER = (0, 1, 2)  # A type variable takes these values.
_INFIX: dict[Op, str] = {"=": "=="}
_INFIX |= {op: op for op in ("+", "-", "*", "<", "<=", "and", "or")}
_FORMS: dict[Op, str] = {
    **{"true": "True", "false": "False", "not": "(not {0})", "=>": "(not {0} or {1})"},
    **{"ite": "({1} if {0} else {2})", "max": "max({0}, {1})", "min": "min({0}, {1})"},
    **{"div": "({0} // abs({1}) * (1 if {1} > 0 else -1))", "mod": "({0} % abs({1}))"},
    **{"succ": "({0} + 1)", "length": "len({0})", "take": "taken({0}, {1})"},
    "append": "joined({0}, {1})",
    **{NIL: "()", CONS: "(({0},) + {1})", IS_CONS: "({0} != ())"},
    **{FIRST: "{0}[0]", REST: "({0} or None)[1:]"},
}
_STREAMS: dict[str, Callable[..., Any]] = {
    "stream_cons": cons,
    "head": lambda xs: xs.take(1)[0],
    "tail": lambda xs: Stream(lambda: islice(xs, 1, None)),
    "mapped": lambda f, xs: Stream(lambda: map(f, xs)),
    "looping": lambda xs: Cycle((), xs),
}
_DEPTH, _LONGEST, _HIGHEST_ORDER = 64, 20_000, 12


class OutOfFuel(Exception):
    """A computation is too long to be worth finishing."""


def _enum_member(name: str) -> Enum | None:
    cls, _, member = name.partition(".")
    return CLASSES[cls][member] if member and cls in CLASSES else None


def _modelled(op: str) -> Any:
    """Return the Python for an operation that has no definition, or None if there is none."""
    known = (x for name, x in extensions.MEMBERS.items() if op in (name, x.on_streams))
    found = next(known, extensions.member(None))

    def of_a_low_order(order: Any) -> Any:
        if (order if type(order) is int else len(order)) > _HIGHEST_ORDER:
            raise OutOfFuel
        return found.value(order)

    return _STREAMS.get(op) or (of_a_low_order if found.doubles else found.value)


def _joined(xs: tuple[Any, ...], ys: tuple[Any, ...]) -> tuple[Any, ...]:
    if len(xs) + len(ys) > _LONGEST:
        raise OutOfFuel
    return xs + ys


def _taken(stream: Stream[Any], n: int) -> tuple[Any, ...]:
    if n > _LONGEST:
        raise OutOfFuel
    return stream.take(n)


def _field(value: Any, constructor: str, index: int) -> Any:
    if value[0] != constructor:
        raise ValueError(constructor)
    return value[1 + index]


def _undefined(*_: object) -> Any:
    raise ValueError("undefined")


class Evaluator:
    """An operation that has no value raises."""

    def __init__(
        self, definitions: Iterable[Definition], bounds: Mapping[Op, int] | None = None
    ) -> None:
        self._bounds, self._symbols = bounds or {}, dict[Any, str]()
        self._names: dict[str, Any] = {
            "field": _field,
            "joined": _joined,
            "taken": _taken,
            "fuel": 0,
            "OutOfFuel": OutOfFuel,
        }
        self.define(definitions)

    @property
    def fuel_left(self) -> int:
        """Return how many more calls the function that ran last could have made."""
        return int(self._names["fuel"])

    def define(self, definitions: Iterable[Definition]) -> None:
        for each in definitions:
            name, own = self._name(each.symbol.op), each.symbol.args
            if name in self._names:
                continue
            lines = [
                f"def {name}({self._listed(own)}):",
                "global fuel",
                "fuel -= 1",
                "if fuel < 0: raise OutOfFuel",
            ]
            made = f"lambda {self._listed(each.call.args[1:])}: " if each.call.op == "apply" else ""
            exec("\n ".join([*lines, f"return {made}{self._text(each.body)}"]), self._names)

    def _name(self, key: Any, value: Any = None) -> str:
        name = self._symbols.setdefault(key, f"v{len(self._symbols)}")
        if value is not None:
            self._names[name] = value
        return name

    def _listed(self, parts: Sequence[Term]) -> str:
        return "".join(f"{self._text(each)}, " for each in parts)

    def _text(self, term: Term) -> str:
        op = term.op
        if op == "forall":
            loops = (f"for {self._text(v)} in {self._all(v)}" for v in term.args[0].args)
            return f"all({self._text(term.args[1])} {' '.join(loops)})"
        args = [self._text(arg) for arg in term.args]
        if op == "=" and term.args[0].type.name == "Stream":
            args = [f"{each}.take({_DEPTH})" for each in args]
        if op in _INFIX:
            return f"({f' {_INFIX[op]} '.join(args)})"
        if op in _FORMS:
            return _FORMS[op].format(*args)
        return self._applied(op, args)

    def _applied(self, op: Op, args: list[str]) -> str:
        listed = ", ".join(args)
        match op:
            case Variable():
                return self._name(op)
            case Number(value):
                return f"({value})"
            case Constructor("tuple"):
                return f"({listed})"
            case Field("tuple", index):
                return f"{args[0]}[{index}]"
            case Constructor(name):
                member = _enum_member(name)
                return f"({name!r}, {listed})" if member is None else self._name(op, member)
            case MadeBy(name):
                return f"({args[0]}[0] == {name!r})"
            case Field(name, index):
                return f"field({args[0]}, {name!r}, {index})"
            case Undefined():
                return f"{self._name(op, _undefined)}()"
            case "undefined":
                return self._name("junk", object())
            case "apply":
                return f"{args[0]}({', '.join(args[1:])})"
        name = self._name(op, known := _modelled(op) if isinstance(op, str) else None)
        return name if isinstance(known, Stream) else f"{name}({listed})"

    def _all(self, variable: Term) -> str:
        if (name := self._name(("all", variable))) not in self._names:
            self._names[name] = self._range(variable)
        return name

    def _range(self, variable: Term) -> list[Any]:
        """Return what Python would try, where that is known, and otherwise some values."""
        bound, kind = self._bounds.get(variable.op), variable.type
        if kind.is_variable or (kind.name in CLASSES and not datatypes.is_record(kind)):
            return list(CLASSES.get(kind.name, CARRIER))
        if bound is not None and variable.natural:
            return list(range(bound + 1))
        if bound is not None:
            elements = self._range(terms.variable("element", kind.args[0]))
            return [xs for n in range(bound + 1) for xs in product(elements, repeat=n)]
        rng = Random(0)
        return [random_value(kind, rng, 4, natural=variable.natural) for _ in range(12)]

    def function(self, term: Term, variables: Sequence[Term], fuel: int) -> Callable[..., Any]:
        name = self._name(("function", term, tuple(variables), fuel))
        if name not in self._names:
            lines = [f"def {name}({self._listed(variables)}):", "global fuel", f"fuel = {fuel}"]
            exec("\n ".join([*lines, f"return {self._text(term)}"]), self._names)
        made: Callable[..., Any] = self._names[name]
        return made


def _depth_of(kind: Type, around: tuple[Type, ...] = ()) -> float:
    """Return how deep the shallowest value is."""
    if kind in around:
        return float("inf")
    depths = (
        max((_depth_of(x, (*around, kind)) for x in parts), default=0)
        for parts in constructors(kind).values()
    )
    return 1 + min(depths, default=0)


def random_value(
    kind: Type, rng: Random, scale: int, *, natural: bool = False, numbers: Sequence[int] = ()
) -> Any:
    """Return a random value of a type. With `natural`, no number in it is negative.

    If there are `numbers`, most of its integers are among them.
    """

    def smaller(part: Type, by: int = 1) -> Any:
        return random_value(part, rng, scale - by, natural=natural, numbers=numbers)

    if kind == BOOL or kind.is_variable:
        return rng.choice((False, True) if kind == BOOL else CARRIER)
    if kind == INT and numbers and rng.random() < 0.6:
        return abs(rng.choice(numbers)) if natural else rng.choice(numbers)
    if kind == INT:
        return rng.randint(0 if natural else -max(1, scale - 1), max(2, scale))
    if kind.name in SEQUENCES:
        flat = not constructors(kind.args[0])
        return tuple(
            smaller(kind.args[0], 1 if flat else 2) for _ in range(rng.randint(0, max(0, scale)))
        )
    if kind.name == "Stream":
        return Cycle(*(tuple(smaller(kind.args[0]) for _ in range(n)) for n in (2, 3)))
    if kind.name in ("function", ON_NATURALS):
        seed = rng.random()
        answer = cache(lambda text: random_value(kind.args[-1], Random(text), 2, natural=natural))
        return lambda *given: answer(f"{seed}{given}")
    options = list(constructors(kind).items())
    if scale <= 0:
        options = (
            [min(options, key=lambda option: max(map(_depth_of, option[1]), default=0))]
            if any(x for _, x in options)
            else options
        )
    name, parts = rng.choices(
        options, [1 + scale * bool(parts) if scale > 0 else 1 for _, parts in options]
    )[0]
    if (member := _enum_member(name)) is not None:
        return member
    return (
        tuple(smaller(x, 0) for x in parts)
        if kind.name == "fixed"
        else (name, *map(smaller, parts))
    )


def from_python(value: Any, kind: Type) -> Any:
    """Convert a Python value, or raise TypeError if it is not exactly of this type."""
    wanted = {"int": int, "bool": bool, "tuple": tuple, "fixed": tuple, "list": list, "str": str}
    cls = (
        CLASSES.get(kind.name)
        or wanted.get(str(kind.name))
        or (type(None) if kind == terms.NONE else None)
    )
    if kind.name == "union":
        for member in kind.args:
            try:
                inside = from_python(value, member)
            except TypeError:
                continue
            return inside if value is None else (datatypes.tag(member), inside)
    if (
        kind.name == "union"
        or (cls and type(value) is not cls)
        or (kind.name == "fixed" and len(value) != len(kind.args))
    ):
        raise TypeError(f"{value!r} is not of type {datatypes.readable(kind)}")
    if kind.name in SEQUENCES:
        return tuple(
            ord(each) if kind == STR else from_python(each, kind.args[0]) for each in value
        )
    if kind.name in ("fixed", "None"):
        return ("None",) if value is None else tuple(map(from_python, value, kind.args))
    if datatypes.is_record(kind):
        return (
            kind.name,
            *(from_python(getattr(value, n), x) for n, x in datatypes.fields_of(kind).items()),
        )
    if kind.name == "Stream":
        return Stream(lambda: (from_python(each, kind.args[0]) for each in value))
    return bool(value) if kind == datatypes.CLAIM else value


def to_python(value: Any, kind: Type) -> Any:
    if kind == STR:
        return "".join(map(chr, value))
    if kind.name in SEQUENCES:
        return (list if kind.name == "list" else tuple)(
            to_python(each, kind.args[0]) for each in value
        )
    if kind.name == "Stream":
        return Stream(lambda: (to_python(each, kind.args[0]) for each in value))
    if kind.name in ("function", ON_NATURALS):
        return lambda *given: to_python(value(*map(from_python, given, kind.args)), kind.args[-1])
    if kind.name == "fixed":
        return tuple(map(to_python, value, kind.args))
    if isinstance(value, Enum) or not constructors(kind):
        return value
    parts = list(map(to_python, value[1:], constructors(kind)[value[0]]))
    if datatypes.is_record(kind):
        return CLASSES[kind.name](**dict(zip(datatypes.fields_of(kind), parts, strict=True)))
    return parts[0] if parts else None
