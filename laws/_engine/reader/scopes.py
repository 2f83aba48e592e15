"""The values that the reader handles besides terms, and the names they go by."""

import ast
import builtins
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from inspect import Parameter, Signature
from types import CodeType, FunctionType
from typing import Any

from laws._engine.language.claims import Reason
from laws._engine.language.errors import display_path
from laws._engine.language.syntax import FunctionNode, node_of, text_of
from laws._engine.logic.terms import Term, Type, Unsupported

from .plain_syntax import unlisted, yields

_INNER = ast.Lambda | ast.GeneratorExp | ast.ListComp | ast.SetComp | ast.DictComp
# A generator function is read as one that builds a list. A keyword can be no other variable's name.
YIELDED = "yield"

# The file of each piece of text that has been read.
_FILES: dict[ast.AST, str] = {}


def location_of(node: ast.AST) -> str | None:
    """Return the file, the line and the text of a piece of code that has been read."""
    text = ast.unparse(node).splitlines()[0][:80]
    return f"{_FILES[node]} line {getattr(node, 'lineno', '?')}: {text}" if node in _FILES else None


def located(refusal: Unsupported, node: ast.AST) -> Unsupported:
    """Add to a refusal the file and line that it is about, unless it has one."""
    if not hasattr(refusal, "__notes__") and (location := location_of(node)):
        refusal.add_note(location)
    return refusal


@dataclass(frozen=True)
class Domain:
    """The range of a quantifier: every value of a type, or those up to a number or a length."""

    type: Type
    natural: bool = False
    up_to: Term | None = None
    among: Term | None = None  # A list may have only these elements.


@dataclass(frozen=True)
class Span:
    """A `range` with a step of one."""

    start: Term
    stop: Term


@dataclass(frozen=True)
class View:
    """What iterating gives, if that is `element` of each item of a list or a range."""

    source: Term | Span
    element: Callable[[Term], Any]  # This gives a term, a `Group` or a `OneShotIterator`.


Source = Term | Span | View


@dataclass(eq=False)
class OneShotIterator:
    """An iterator as a value. A second reading would find it used up."""

    source: Source
    # This is the run of statements that made it. A loop's body is another run, and repeats.
    made_in: object
    used: bool = False


@dataclass(frozen=True)
class Group:
    """An item of `groupby`. Its iterator is good only until the next item is taken."""

    key: Term
    items: OneShotIterator


@dataclass(frozen=True)
class Lookup:
    """A dict of constants. The first row whose key fits is the one that counts."""

    rows: tuple[tuple[Term, Term], ...]


@dataclass(frozen=True)
class CalculationLines:
    """A calculation."""

    lines: tuple[Term, ...]
    reasons: tuple[Reason, ...]


@dataclass(frozen=True)
class Method:
    """A method of a term or of a table, waiting for its arguments."""

    owner: Any
    name: str


@dataclass(eq=False)
class Scope:
    values: dict[str, Any]
    outer: "Scope | Mapping[str, Any]"
    # These are the local names, with or without a value yet.
    assigned: frozenset[str] = frozenset()
    captured: frozenset[str] = frozenset()  # A lambda or an inner function mentions these names.
    owned: frozenset[str] = frozenset()  # These name lists that nothing else refers to.

    def copy(self) -> "Scope":
        return replace(self, values=dict(self.values))

    def look_up(self, name: str) -> Any:
        if name in self.values:
            return self.values[name]
        if name not in self.assigned:
            if isinstance(self.outer, Scope):
                return self.outer.look_up(name)
            if name in self.outer or hasattr(builtins, name):
                return self.outer.get(name, getattr(builtins, name, None))
        raise Unsupported("a name that has no value yet")

    def assign(self, name: str, value: Any, *, owned: bool = False) -> None:
        # A lambda sees later assignments, and a stream may call it at any time.
        if name in self.captured and name in self.values:
            raise Unsupported("assigning to a name again after a lambda or an inner function")
        self.values[name] = value
        self.owned = self.owned | {name} if owned else self.owned - {name}

    def share(self, names: set[str], *, capture: bool = False) -> None:
        """Note that from here on, something else may refer to what these names do."""
        self.owned -= names
        self.captured |= names if capture else set()
        if isinstance(self.outer, Scope):
            self.outer.share(names - self.assigned, capture=capture)


@dataclass(eq=False)
class Closure:
    node: FunctionNode
    scope: Scope
    defaults: dict[str, Any] = field(default_factory=dict)
    function: FunctionType | None = None  # This is the real one, unless it was made on symbols.

    def __post_init__(self) -> None:
        if self.node.args.vararg or self.node.args.kwarg:
            raise located(Unsupported("a function with *args or **kwargs"), self.node)

    @property
    def name(self) -> str:
        return getattr(self.node, "name", "λ")

    @property
    def is_a_generator(self) -> bool:
        return yields(self.node)

    @property
    def signature(self) -> Signature:
        given = self.node.args
        kinds = (
            (Parameter.POSITIONAL_ONLY, given.posonlyargs),
            (Parameter.POSITIONAL_OR_KEYWORD, given.args),
            (Parameter.KEYWORD_ONLY, given.kwonlyargs),
        )
        return Signature(
            [
                Parameter(each.arg, kind, default=self.defaults.get(each.arg, Parameter.empty))
                for kind, group in kinds
                for each in group
            ]
        )

    def enter(self, values: dict[str, Any]) -> Scope:
        return Scope(dict(values), self.scope, assigned_in(self.node) | set(values))


def bind(signature: Signature, arguments: Any, named: Mapping[str, Any]) -> dict[str, Any]:
    try:
        bound = signature.bind(*arguments, **named)
    except TypeError:
        raise Unsupported("a call that does not give each parameter exactly once") from None
    bound.apply_defaults()
    return dict(bound.arguments)


def names_in(node: ast.AST) -> set[str]:
    return {each.id for each in ast.walk(node) if isinstance(each, ast.Name)}


@cache
def assigned_in(node: ast.AST) -> frozenset[str]:
    def walk(part: ast.AST) -> Iterator[str]:
        if isinstance(part, ast.Name) and not isinstance(part.ctx, ast.Load):
            yield part.id
        for child in ast.iter_child_nodes(part):
            name = getattr(child, "asname", None) or getattr(child, "name", None)
            if isinstance(name := name or getattr(child, "rest", None), str):
                yield name.partition(".")[0]
            if not isinstance(child, _INNER | ast.FunctionDef):
                yield from walk(child)

    return frozenset(walk(node))


@cache
def _compiled(filename: str) -> frozenset[CodeType]:
    def walk(code: CodeType) -> Iterator[CodeType]:
        yield code
        for constant in code.co_consts:
            if isinstance(constant, CodeType):
                yield from walk(constant)

    text = text_of(filename)
    return frozenset(walk(compile(text, filename, "exec", dont_inherit=True, optimize=0)))


def _is_private(node: ast.AST) -> bool:
    name = getattr(node, "id", None) or getattr(node, "arg", None) or ""
    return name.startswith("__") and not name.endswith("__")


@cache
def closure_of(function: FunctionType) -> Closure:
    """Return a real function's text, once it is known to be the text of the code that tests run."""
    code = function.__code__
    node = node_of(code)
    if node is None or code not in _compiled(code.co_filename):
        raise Unsupported(f"{function.__name__}, whose source cannot be found")
    written = (each for each in ast.walk(node) if hasattr(each, "lineno"))
    _FILES.update(dict.fromkeys(written, display_path(code.co_filename)))
    if isinstance(node, ast.AsyncFunctionDef):
        raise located(Unsupported("`async def`"), node)
    for construct, part in unlisted(node):
        raise located(Unsupported(construct), part)
    if "." in code.co_qualname and any(map(_is_private, ast.walk(node))):
        raise Unsupported("a name such as __x, which means another inside a class")
    cells = zip(code.co_freevars, function.__closure__ or (), strict=True)
    try:
        free = {name: cell.cell_contents for name, cell in cells}
    except ValueError:
        raise Unsupported("a name that has no value yet") from None
    positional = code.co_varnames[: code.co_argcount]
    defaults = dict(zip(positional[::-1], (function.__defaults__ or ())[::-1], strict=False))
    scope = Scope(free, function.__globals__)
    return Closure(node, scope, defaults | (function.__kwdefaults__ or {}), function)


def body_of(function: FunctionType) -> Closure:
    """Return the text of a function whose statements run as soon as it is called."""
    if (found := closure_of(function)).is_a_generator:
        raise located(Unsupported(f"`yield` in {function.__name__}"), found.node)
    return found
