"""Random class definitions, each with a function that builds, reads, compares and matches them.

Most are not plain, and must be refused. Whatever is followed must be read as Python runs it.
"""

import re
import sys
import types
import warnings
from functools import cache

from .grammar import HEADER, defined

# `@` stands for the class's name, and `^` for that of the class that is defined before it.
_OPTIONS = [
    *("frozen=True", "frozen=True", "order=True", "order=True", "slots=True", "eq=False"),
    *("kw_only=True", "match_args=False", "unsafe_hash=True", "init=False"),
]
_BASES = ["Sequence", "Sized", "Generic[T]", "ABC", "Protocol", "Mixin", "^", "^", "list", "int"]
_FIRST_FIELDS = ["x: int", "x: int", "x: int", "x: int = 2", "x: int = field(compare=False)"]
_SECOND_FIELDS = [
    *("y: int", "y: int", "y: int = 4", "y: int = 4", "y: int = field(default_factory=int)"),
    *("y: ClassVar[int] = 5", "y: InitVar[int] = 6", "y: int = field(default=7, init=False)"),
    *("y: int = field(default=1, kw_only=True)", "y: list[int] = field(default_factory=list)"),
    *("y: Final[int] = 8", "y = 9", "y: ClassVar[int] = 5", "y: int | None = None", "y: T = 3"),
]
_SEQUENCE = "def __len__(self): return 2\ndef __getitem__(self, i): return (self.x, self.y)[i]"
_MEMBERS = [
    _SEQUENCE,
    *(
        f"{name} = {value}"
        for name in ("_fields", "__slots__", "__match_args__")
        for value in ("('y', 'x')", "('x',)", "['x', 'y']", "('x', 'x')", "()", "'x'")
    ),
    *(f"__{name}__ = None" for name in ("hash", "bool", "len", "eq", "lt", "add", "contains")),
    *("z = 3", "z: ClassVar[int] = 3", "z = None", "z = (1, 2)", "z = staticmethod(abs)"),
    *(f"{x}def z(self): return self.x + 1" for x in ("", "@property\n", "@cached_property\n")),
    *("@classmethod\ndef z(cls): return cls.y", "@abstractmethod\ndef z(self): return 0"),
    "@property\ndef y(self): return -self.x",
    "@property\ndef value(self): return 11",
    "def __bool__(self): return self.x > 1",
    "def __len__(self): return self.x",
    "def __index__(self): return self.x",
    "def __iter__(self): return iter([self.x])",
    "def __contains__(self, n): return n == self.x",
    "def __call__(self): return self.x",
    "def __neg__(self): return -self.x",
    "def __eq__(self, other): return self.x == other.x",
    "def __ne__(self, other): return self.x == other.x",
    "def __lt__(self, other): return self.x > other.x",
    "def __ge__(self, other): return NotImplemented",
    "def __add__(self, other): return self.x + 1",
    "def __radd__(self, other): return self.x + 2",
    "def __iadd__(self, other): return self.x + 3",
    "def __getattr__(self, name): return 12",
    "def __setattr__(self, name, value): object.__setattr__(self, name, 1)",
    "def __post_init__(self): assert self.x != 1",
    "def __post_init__(self, *_): object.__setattr__(self, 'x', 0)",
    "def __new__(cls, *_, **__): return 13",
    "def __init_subclass__(cls): cls.z = 14",
]
_AFTERWARDS = [
    *(f"object.__setattr__(ONE_@, {name!r}, 15)" for name in "xyyyzzz"),
    *("Sequence.register(@)", "@.z = 16", "@.y = 17", "@.register(Pair)", "@.__name__ = 'Pair'"),
    *("@.__init__.__defaults__ = (18,)", "@.__new__.__defaults__ = (19,)", "@.__eq__ = ^.__eq__"),
    *("@ = total_ordering(@)", "@.__match_args__ = ('y',)", "del @.__init__"),
]
_RECORDS = [
    *("@(n, k)", "@(n, k)", "@(k, n)", "@(n)", "@(x=k, y=n)", "@(x=n)", "ONE_@", "ONE_@"),
    *("@(n, xs)", "@(n, MISSING)", "@(n, None)", "replace(@(n, k), x=k)", "replace(ONE_@, x=n)"),
]
_ENUM_MEMBERS = ["@.A", "@.B", "ONE_@", "(@.A if n > k else @.B)"]
_USES = [
    *(f"return <O>{x}" for x in (".x", ".y", ".y", ".z", ".z", ".z()", ".value", "[k]", "()")),
    *(f"return <O> {x} <O>" for x in ("==", "!=", "<", "<", "<=", ">", ">=", "+", "is")),
    *(f"return {x}(<O>)" for x in ("bool", "len", "-", "list", "xs.count")),
    *("return n + <O>", "return n in <O>", "return xs[<O>]", "return [<O>] == [<O>]"),
    *(f"return ONE_@.{x}" for x in "xyyyzz"),
    *("return @.z", "return @.y", "return @.z()", "return <O> == (n, k)", "return <O>"),
    *(f"return isinstance(<O>, {x})" for x in ("@", "^", "tuple", "int", "Sequence")),
    *("a, b = <O>\nreturn a - b", "a = <O>\na += <O>\nreturn a"),
    *(
        f"match <O>:\n    case {x}:\n        return [a]\nreturn []"
        for x in ("[a, _]", "[*_, a]", "@(a)", "@(a)", "@(_, a)", "^(a)", "@(y=a)", "int(a)")
    ),
]


def _some(rng, options, *counts):
    return rng.sample(options, rng.choice(counts))


def _statement(name, bases, lines, decorator=""):
    body = "\n".join(lines).replace("\n", "\n    ")
    return f"{decorator}class {name}({', '.join(bases)}):\n    {body}\n"


def _definition(rng, name, earlier):
    """Return the text of one class, and the expressions that give its instances."""
    form = rng.choice(["dataclass"] * 5 + ["named tuple", "enum", "enum"])
    bases, members = _some(rng, _BASES, 0, 0, 1), _some(rng, _MEMBERS, 0, 1, 1, 1, 2)
    fields = [rng.choice(_FIRST_FIELDS), rng.choice(_SECOND_FIELDS)]
    members += [_SEQUENCE] * (bases in (["Sequence"], ["Sized"]))
    if form == "enum":
        mixins = rng.choice([[], ["^"], ["^"], ["int"], ["tuple"], bases])
        lines = ["A = 1", f"B = {rng.choice(['2', '2, 3', '2, 3', '(2, 3),', '1'])}", *members[:1]]
        text, values = _statement(name, [*mixins, "Enum"], lines) + "ONE_@ = @.B\n", _ENUM_MEMBERS
    else:
        options = ", ".join(dict.fromkeys(_some(rng, _OPTIONS, 0, 1, 2)))
        if form == "dataclass":
            text = _statement(name, bases, [*fields, *members], f"@dataclass({options})\n")
        else:
            base = rng.choice(["NamedTuple", "NamedTuple", "namedtuple('P', 'x y')", "Pair"])
            text = _statement(name, [base], [*fields, *members])
        text, values = f"{text}ONE_@ = @({rng.choice(['x=1', 'x=0, y=2'])})\n", _RECORDS
    text += "".join(f"{each}\n" for each in _some(rng, _AFTERWARDS, 0, 0, 1))
    return _named(text, name, earlier), [_named(each, name, earlier) for each in values]


def _named(text, name, earlier):
    # An `@` before a word is a decorator.
    return re.sub(r"@(?![a-z])", name, text).replace("^", earlier)


@cache
def _header():
    module = sys.modules["fuzzed_header"] = types.ModuleType("fuzzed_header")
    exec(HEADER, vars(module))
    return vars(module)


def _loads(text):
    """Whether Python accepts these definitions."""
    try:
        with warnings.catch_warnings(action="ignore"):
            exec(f"from __future__ import annotations\n{text}", dict(_header()))
    except Exception:
        return False
    return True


def program(names, rng):
    """Return the text of one or two classes, and for each name, that of a function of them."""
    text, values, classes = "", [], ["Mixin"]
    while len(classes) < 3 and (len(classes) < 2 or rng.random() < 0.5):
        more, made = _definition(rng, cls := f"{names[0].upper()}_{len(classes)}", classes[-1])
        if _loads(text + more):
            text, values, classes = text + more, values[:2] + made, [*classes, cls]
    functions = {}
    for name in names:
        use = _named(rng.choice(_USES), classes[-1], classes[-2])
        functions[name] = defined(name, [re.sub("<O>", lambda _: rng.choice(values), use)])
    return text, functions
